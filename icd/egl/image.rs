//! EGLImages, which are made of textures and renderbuffers (EGL 1.5 §3.9).

use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle, display, require};
use crate::gl::framebuffer::RenderbufferName;
use crate::gl::texture::{DefinedImage, ImageSource, TextureName, TextureTarget, Unshareable};
use crate::gl::{GlResult, error};

fn parse_source(target: i32, buffer: usize, list: Attributes) -> EglResult<ImageSource> {
    let (kind, mut layer) = match target {
        EGL_GL_TEXTURE_2D => (Some(TextureTarget::D2), 0),
        EGL_GL_TEXTURE_3D => (Some(TextureTarget::D3), 0),
        EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X..=EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            (Some(TextureTarget::Cube), (target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X) as u32)
        }
        EGL_GL_RENDERBUFFER => (None, 0),
        _ => return Err(EglError(EGL_BAD_PARAMETER)),
    };
    let mut level = 0;
    for &[name, value] in list {
        match (name, value) {
            // The pixels are always kept.
            (EGL_IMAGE_PRESERVED, EGL_TRUE | EGL_FALSE) => {}
            (EGL_GL_TEXTURE_LEVEL, _) if kind.is_some() => level = value as u32,
            (EGL_GL_TEXTURE_ZOFFSET, _) if kind == Some(TextureTarget::D3) => layer = value as u32,
            // Applications give the default to any target.
            (EGL_GL_TEXTURE_LEVEL | EGL_GL_TEXTURE_ZOFFSET, _) => require(value == 0, EGL_BAD_MATCH)?,
            _ => return Err(EglError(EGL_BAD_PARAMETER)),
        }
    }
    let name = u32::try_from(buffer).or(Err(EglError(EGL_BAD_PARAMETER)))?;
    Ok(match kind {
        Some(target) => ImageSource::Texture { name: TextureName(name), target, level, layer },
        None => ImageSource::Renderbuffer(RenderbufferName(name)),
    })
}

/// `eglCreateImage`.
pub fn create(display: Handle, context: Handle, target: i32, buffer: usize, list: Attributes) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let context = (context != Handle::NONE).then(|| display.contexts.get(context)).transpose()?;
    let source = parse_source(target, buffer, list)?;
    let shared = &context.ok_or(EglError(EGL_BAD_CONTEXT))?.context.shared;
    let image = shared.image_to_share(source).map_err(|cause| match cause {
        Unshareable::BadObject => EglError(EGL_BAD_PARAMETER),
        Unshareable::NoSuchLevel => EglError(EGL_BAD_MATCH),
    })?;
    let is_taken = display.images.any(|other| other.view.aliases(&image.view))
        || display.surfaces.any(|surface| surface.drawable.surface.images().front.view.aliases(&image.view));
    require(!is_taken, EGL_BAD_ACCESS)?;
    Ok(display.images.add(image))
}

/// The image behind a `GLeglImageOES`.
pub fn shared_image(handle: usize) -> GlResult<DefinedImage> {
    let found = display::search(|display| display.images.get(Handle(handle)).ok().cloned());
    found.ok_or_else(|| error!(InvalidValue, "{handle:#x} is not an EGLImage"))
}
