//! Renderbuffer objects (GL 4.6 §9.2.4 to §9.2.6).

use super::Attachment;
use crate::exec::fork::Mutex;
use crate::exec::image::Extent;
use crate::gl::enums::*;
use crate::gl::namespace::object_name;
use crate::gl::pixels::{Component, InternalFormat, Traits};
use crate::gl::texture::{DefinedImage, ImageShape, MAX_SIZE, sample_count};
use crate::gl::{Context, GlError, GlResult, ensure, error};
use std::sync::Arc;

object_name!(RenderbufferName, "renderbuffer");

pub struct Renderbuffer {
    pub name: RenderbufferName,
    image: Mutex<Option<DefinedImage>>,
}

const SIZES: [GLenum; 6] = [
    GL_RENDERBUFFER_RED_SIZE,
    GL_RENDERBUFFER_GREEN_SIZE,
    GL_RENDERBUFFER_BLUE_SIZE,
    GL_RENDERBUFFER_ALPHA_SIZE,
    GL_RENDERBUFFER_DEPTH_SIZE,
    GL_RENDERBUFFER_STENCIL_SIZE,
];

impl Renderbuffer {
    pub fn new(name: RenderbufferName) -> Arc<Self> {
        Arc::new(Self { name, image: Mutex::new(None) })
    }

    pub fn image(&self) -> Option<DefinedImage> {
        self.image.lock().clone()
    }
}

#[derive(Clone, Copy)]
pub enum WhichRenderbuffer {
    Bound(GLenum),
    Named(RenderbufferName),
}

pub(super) fn check_target(target: GLenum) -> GlResult {
    if target == GL_RENDERBUFFER { Ok(()) } else { Err(GlError::bad_enum("renderbuffer target", target)) }
}

impl Context {
    /// An existing renderbuffer, or `GL_INVALID_OPERATION`.
    pub fn renderbuffer(&self, name: RenderbufferName) -> GlResult<Arc<Renderbuffer>> {
        self.shared.renderbuffers.lock().existing(name).cloned()
    }

    fn select_renderbuffer(&self, which: WhichRenderbuffer) -> GlResult<Arc<Renderbuffer>> {
        match which {
            WhichRenderbuffer::Named(name) => self.renderbuffer(name),
            WhichRenderbuffer::Bound(target) => {
                check_target(target)?;
                self.framebuffers
                    .renderbuffer
                    .clone()
                    .ok_or_else(|| error!(InvalidOperation, "no renderbuffer is bound"))
            }
        }
    }

    /// `allow_unreserved` is for `glBindRenderbufferEXT`, which takes names that were never generated.
    pub fn bind_renderbuffer(&mut self, target: GLenum, name: RenderbufferName, allow_unreserved: bool) -> GlResult {
        check_target(target)?;
        let find = || {
            self.shared.renderbuffers.lock().get_or_create(name, allow_unreserved, || Renderbuffer::new(name)).cloned()
        };
        self.framebuffers.renderbuffer = (name.0 != 0).then(find).transpose()?;
        Ok(())
    }

    pub fn delete_renderbuffers(&mut self, names: &[RenderbufferName]) -> GlResult {
        for renderbuffer in names.iter().filter_map(|name| self.shared.renderbuffers.lock().remove(*name)) {
            self.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &renderbuffer));
            self.framebuffers.detach(&Attachment::Renderbuffer(renderbuffer));
        }
        Ok(())
    }

    pub fn renderbuffer_storage(
        &self,
        which: WhichRenderbuffer,
        samples: i32,
        format: GLenum,
        [width, height]: [i32; 2],
    ) -> GlResult {
        let renderbuffer = self.select_renderbuffer(which)?;
        let is_refused =
            |internal: &InternalFormat| internal.name <= 4 || self.api.is_es() && internal.is(Traits::UNSIZED);
        let internal = InternalFormat::find(&self.api, format)
            .filter(|internal| internal.is_renderable(&self.api) && !is_refused(internal))
            .ok_or_else(|| GlError::bad_enum("renderable format", format))?;
        let extent = Extent::new(width as u32, height as u32, 1);
        ensure!(
            extent.width.max(extent.height) <= MAX_SIZE,
            InvalidValue,
            "{width}x{height} is not within 0 to {MAX_SIZE}"
        );
        let shape = ImageShape { samples: sample_count(samples)?, ..ImageShape::new(internal, extent) };
        *renderbuffer.image.lock() = Some(DefinedImage::allocate(shape)?);
        Ok(())
    }

    /// `glEGLImageTargetRenderbufferStorageOES`.
    pub fn share_as_renderbuffer(&self, target: GLenum, image: GlResult<DefinedImage>) -> GlResult {
        let (renderbuffer, image) = (self.select_renderbuffer(WhichRenderbuffer::Bound(target))?, image?);
        let internal = InternalFormat::of(image.shape.internal.format);
        ensure!(internal.is_renderable(&self.api), InvalidOperation, "{} is not renderable", EnumName(internal.name));
        *renderbuffer.image.lock() = Some(DefinedImage { shape: ImageShape { internal, ..image.shape }, ..image });
        Ok(())
    }

    pub fn renderbuffer_parameter(&self, which: WhichRenderbuffer, name: GLenum) -> GlResult<i32> {
        let shape = self.select_renderbuffer(which)?.image().map(|image| image.shape);
        let initial_format = if self.api.is_es() { GL_RGBA4 } else { GL_RGBA };
        let value = match name {
            GL_RENDERBUFFER_WIDTH => shape.map_or(0, |shape| shape.extent.width),
            GL_RENDERBUFFER_HEIGHT => shape.map_or(0, |shape| shape.extent.height),
            GL_RENDERBUFFER_SAMPLES => shape.map_or(0, |shape| shape.samples),
            GL_RENDERBUFFER_INTERNAL_FORMAT => shape.map_or(initial_format, |shape| shape.internal.name),
            _ => {
                let component = Component::asked_by(name, &SIZES);
                let component = component.ok_or_else(|| GlError::bad_enum("renderbuffer parameter", name))?;
                shape.map_or(0, |shape| shape.internal.bits(component))
            }
        };
        Ok(value as i32)
    }
}
