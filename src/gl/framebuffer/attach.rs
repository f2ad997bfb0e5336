//! Attaches images to framebuffer objects, and sizes those that have none (GL 4.6 §9.2.1, §9.2.7, §9.2.8).

use super::renderbuffer::check_target;
use super::{
    Attachment, COLOR_ATTACHMENTS, DEPTH, Defaults, FramebufferName, RenderbufferName, STENCIL, WhichFramebuffer,
};
use crate::exec::image::SAMPLES;
use crate::gl::enums::*;
use crate::gl::texture::{Dimensions, ImageTarget, MAX_LAYERS, MAX_SIZE, TextureName, TextureTarget};
use crate::gl::{Context, GlError, GlResult, ensure, error};
use std::ops::Range;

/// How a `glFramebufferTexture*` command picks the layers to attach.
#[derive(Clone, Copy)]
pub enum TextureLayers {
    /// `glFramebufferTexture`.
    All,
    /// `glFramebufferTextureLayer`.
    One(i32),
    /// `glFramebufferTexture1D`, `2D` and `3D`: a target or a face, and a slice.
    Of(Dimensions, GLenum, i32),
}

/// The index in a `GL_COLOR_ATTACHMENTi` name: `None` for other names, `GL_INVALID_OPERATION` past the limit.
pub(super) fn color_index(name: GLenum) -> GlResult<Option<usize>> {
    let index =
        (GL_COLOR_ATTACHMENT0..=GL_COLOR_ATTACHMENT31).contains(&name).then(|| (name - GL_COLOR_ATTACHMENT0) as usize);
    let exists = index.is_none_or(|index| index < COLOR_ATTACHMENTS);
    ensure!(exists, InvalidOperation, "{} is past the last of {COLOR_ATTACHMENTS} attachments", EnumName(name));
    Ok(index)
}

/// The places in a framebuffer object that an attachment point's name covers.
pub(super) fn attachment_places(name: GLenum) -> GlResult<Range<usize>> {
    match (name, color_index(name)?) {
        (_, Some(index)) => Ok(index..index + 1),
        (GL_DEPTH_ATTACHMENT, _) => Ok(DEPTH..DEPTH + 1),
        (GL_STENCIL_ATTACHMENT, _) => Ok(STENCIL..STENCIL + 1),
        (GL_DEPTH_STENCIL_ATTACHMENT, _) => Ok(DEPTH..STENCIL + 1),
        _ => Err(GlError::bad_enum("attachment point", name)),
    }
}

fn check_layer(target: TextureTarget, layer: i32) -> GlResult<u32> {
    ensure!(
        (layer as u32) < target.max_extent().layers,
        InvalidValue,
        "{} has no layer {layer}",
        EnumName(target.name())
    );
    Ok(layer as u32)
}

impl Defaults {
    /// A parameter and its largest value.
    pub(super) fn field(&mut self, name: GLenum) -> Option<(&mut u32, u32)> {
        Some(match name {
            GL_FRAMEBUFFER_DEFAULT_WIDTH => (&mut self.width, MAX_SIZE),
            GL_FRAMEBUFFER_DEFAULT_HEIGHT => (&mut self.height, MAX_SIZE),
            GL_FRAMEBUFFER_DEFAULT_LAYERS => (&mut self.layers, MAX_LAYERS),
            GL_FRAMEBUFFER_DEFAULT_SAMPLES => (&mut self.samples, SAMPLES),
            GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS => (&mut self.fixed_sample_locations, 1),
            _ => return None,
        })
    }
}

impl Context {
    fn framebuffer_object(&self, which: WhichFramebuffer) -> GlResult<FramebufferName> {
        let selected = self.select_framebuffer(which)?;
        ensure!(!selected.is_default(), InvalidOperation, "the default framebuffer cannot be changed in this way");
        Ok(selected.name)
    }

    pub fn attach_renderbuffer(
        &mut self,
        which: WhichFramebuffer,
        point: GLenum,
        target: GLenum,
        name: RenderbufferName,
    ) -> GlResult {
        check_target(target)?;
        let (framebuffer, places) = (self.framebuffer_object(which)?, attachment_places(point)?);
        let renderbuffer = (name.0 != 0).then(|| self.renderbuffer(name)).transpose()?;
        self.framebuffers.get_mut(framebuffer).attachments[places].fill(renderbuffer.map(Attachment::Renderbuffer));
        Ok(())
    }

    pub fn attach_texture(
        &mut self,
        which: WhichFramebuffer,
        point: GLenum,
        name: TextureName,
        level: i32,
        layers: TextureLayers,
    ) -> GlResult {
        let (framebuffer, places) = (self.framebuffer_object(which)?, attachment_places(point)?);
        let attachment = (name.0 != 0).then(|| self.texture_attachment(name, level, layers)).transpose()?;
        self.framebuffers.get_mut(framebuffer).attachments[places].fill(attachment);
        Ok(())
    }

    fn texture_attachment(&self, name: TextureName, level: i32, layers: TextureLayers) -> GlResult<Attachment> {
        let texture = match layers {
            TextureLayers::All => self.texture(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?,
            _ => self.texture(name)?,
        };
        let (target, kind) = (texture.target, EnumName(texture.target.name()));
        ensure!(target != TextureTarget::Buffer, InvalidOperation, "{name} is a buffer texture");
        let layer = match layers {
            TextureLayers::All => (!target.has_layers()).then_some(0),
            TextureLayers::One(layer) => {
                ensure!(target.has_layers(), InvalidOperation, "{name} is a {kind}, which has no layers");
                Some(check_layer(target, layer)?)
            }
            TextureLayers::Of(dimensions, given, slice) => {
                let found =
                    ImageTarget::find(&self.api, given).ok_or_else(|| GlError::bad_enum("texture target", given))?;
                let is_one_image = found.face.is_some() || !target.has_layers() || target == TextureTarget::D3;
                let fits =
                    found.target == target && !found.is_proxy && is_one_image && target.dimensions() == dimensions;
                ensure!(fits, InvalidOperation, "this command cannot attach {name}, a {kind}, as {}", EnumName(given));
                Some(found.face.unwrap_or(check_layer(target, slice)?))
            }
        };
        let level = target.check_level(level)?;
        ensure!(
            texture.immutable_levels().is_none_or(|levels| level < levels),
            InvalidValue,
            "{name} has no level {level}"
        );
        Ok(Attachment::Texture { texture, level, layer })
    }

    pub fn set_framebuffer_parameter(&mut self, which: WhichFramebuffer, name: GLenum, value: i32) -> GlResult {
        let framebuffer = self.framebuffer_object(which)?;
        let field = self.framebuffers.get_mut(framebuffer).defaults.field(name);
        let (field, most) = field.ok_or_else(|| GlError::bad_enum("framebuffer parameter", name))?;
        let value = if name == GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS { i32::from(value != 0) } else { value };
        ensure!(value as u32 <= most, InvalidValue, "{} must be from 0 to {most}, not {value}", EnumName(name));
        *field = value as u32;
        Ok(())
    }

    /// `glInvalidateFramebuffer` and its kin. Keeping the contents is allowed, and costs nothing.
    pub fn invalidate_framebuffer(
        &self,
        which: WhichFramebuffer,
        points: &[GLenum],
        [width, height]: [i32; 2],
    ) -> GlResult {
        let selected = self.select_framebuffer(which)?;
        ensure!(width >= 0 && height >= 0, InvalidValue, "the size {width}x{height} is negative");
        points.iter().try_for_each(|&point| match point {
            _ if !selected.is_default() => attachment_places(point).map(drop),
            GL_COLOR | GL_DEPTH | GL_STENCIL => Ok(()),
            GL_FRONT_LEFT..=GL_BACK_RIGHT if !selected.is_es => Ok(()),
            _ => Err(GlError::bad_enum("buffer of the default framebuffer", point)),
        })
    }
}
