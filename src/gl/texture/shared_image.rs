//! Images that textures share with other objects: EGLImages (EGL 1.5 §3.9, GL_OES_EGL_image,
//! GL_EXT_EGL_image_storage) and pbuffers (EGL 1.5 §3.6).
//!
//! All who share an image hold a view of it. A command that defines an image makes a new one, so it leaves the others
//! theirs.

use super::{DefinedImage, Immutable, Texture, TextureName, TextureState, TextureTarget, Which};
use crate::exec::image::{Position, Region};
use crate::gl::enums::*;
use crate::gl::framebuffer::RenderbufferName;
use crate::gl::{Context, GlResult, ShareGroup, ensure};
use std::sync::Arc;

/// What an EGLImage is made of.
#[derive(Clone, Copy)]
pub enum ImageSource {
    /// `layer` is a cube map's face or a 3D texture's slice.
    Texture {
        name: TextureName,
        target: TextureTarget,
        level: u32,
        layer: u32,
    },
    Renderbuffer(RenderbufferName),
}

#[derive(Clone, Copy, Debug)]
pub enum Unshareable {
    /// There is no such object or layer, or the object is incomplete or multisample.
    BadObject,
    NoSuchLevel,
}

impl ShareGroup {
    pub fn image_to_share(&self, source: ImageSource) -> Result<DefinedImage, Unshareable> {
        let image = match source {
            ImageSource::Renderbuffer(name) => {
                let renderbuffer = self.renderbuffers.lock().get(name).cloned();
                renderbuffer.and_then(|renderbuffer| renderbuffer.image()).filter(|image| image.shape.samples == 0)
            }
            ImageSource::Texture { name, target, level, layer } => {
                let texture = self.textures.lock().get(name).filter(|texture| texture.target == target).cloned();
                texture.ok_or(Unshareable::BadObject)?.level_to_share(level)?.layers(layer, 1)
            }
        };
        image.filter(|image| !image.shape.extent.is_empty()).ok_or(Unshareable::BadObject)
    }
}

impl Texture {
    fn level_to_share(&self, level: u32) -> Result<DefinedImage, Unshareable> {
        let is_complete = self.snapshot(None).is_some();
        let mut state = self.lock();
        let is_alone = level == 0 && state.images.iter().skip(state.faces as usize).all(Option::is_none);
        // Immutable storage has all its levels, whatever the filters are.
        if !is_complete && !is_alone && state.immutable.is_none() {
            return Err(Unshareable::BadObject);
        }
        state.was_shared = true;
        state.image(level, None).ok_or(if is_alone { Unshareable::BadObject } else { Unshareable::NoSuchLevel })
    }

    /// Whether its first level is this very image.
    pub fn shares(&self, image: &DefinedImage) -> bool {
        self.image(0, None).is_some_and(|own| own.view.aliases(&image.view))
    }

    /// `eglReleaseTexImage`.
    pub fn stop_sharing(&self, image: &DefinedImage) {
        if self.shares(image) {
            self.lock().images.clear();
        }
    }

    /// Makes `image` its only level.
    fn share(&self, image: &DefinedImage, immutable: Option<Immutable>) -> GlResult {
        let mut state = self.lock();
        ensure!(state.immutable.is_none(), InvalidOperation, "{} has immutable storage", self.name);
        state.images.clear();
        state.set_image(0, None, image);
        state.immutable = immutable;
        Ok(())
    }
}

impl TextureState {
    /// Gives a level of a cube map pixels of its own, since a face that is defined again stays in its cube's image.
    pub(super) fn unshare_cube(&mut self, level: u32) -> GlResult {
        if let Some(shared) = self.image(level, None).filter(|_| self.was_shared) {
            let own = DefinedImage::allocate(shared.shape)?;
            let whole = Region::whole(shared.shape.extent).in_blocks(shared.view.format().block_size());
            shared.view.copy_to(whole, &own.view, Position::default());
            self.set_image(level, None, &own);
        }
        Ok(())
    }
}

impl Context {
    /// `glEGLImageTargetTexture2DOES` and `eglBindTexImage`. Gives the texture that now has the image.
    pub fn share_as_texture(&self, target: GLenum, image: GlResult<DefinedImage>) -> GlResult<Arc<Texture>> {
        let (texture, _) =
            self.select_texture(Which::Bound(target), |found| found.is_object() && found.target == TextureTarget::D2)?;
        texture.share(&image?, None).map(|()| texture)
    }

    /// `glEGLImageTargetTexStorageEXT` and `glEGLImageTargetTextureStorageEXT`.
    pub fn share_as_storage(&self, which: Which, image: GlResult<DefinedImage>, attribute: Option<i32>) -> GlResult {
        let ((texture, found), image) = (self.select_texture(which, |found| found.is_object())?, image?);
        ensure!(attribute.is_none_or(|name| name == 0), InvalidValue, "the list of attributes is not empty");
        let target = EnumName(found.target.name());
        ensure!(found.target == TextureTarget::D2, InvalidOperation, "an EGLImage is flat, and cannot be a {target}");
        ensure!(texture.name.0 != 0, InvalidOperation, "the default texture cannot be made immutable");
        texture.share(&image, Some(Immutable { storage_levels: 1, levels: 1, layers: 1, ..Immutable::default() }))
    }
}
