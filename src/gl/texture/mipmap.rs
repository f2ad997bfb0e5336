//! `glGenerateMipmap`, and the compatibility profile's automatic form (GL 4.6 §8.14.4).

use super::{DefinedImage, ImageShape, TextureState, TextureTarget, Which};
use crate::exec::image::{check_row_scratch, downsample};
use crate::gl::enums::*;
use crate::gl::pixels::Traits;
use crate::gl::{Context, GlResult, ensure};

impl Context {
    pub fn generate_mipmap(&self, which: Which) -> GlResult {
        let (texture, _) = self.select_texture(which, |found| found.is_object() && found.target.has_mipmaps())?;
        let mut state = texture.lock();
        let base = state.base_image(texture.target).map(|(base, _)| base);
        let is_cube = matches!(texture.target, TextureTarget::Cube | TextureTarget::CubeArray);
        ensure!(base.is_some() || !is_cube, InvalidOperation, "{} is not cube complete", texture.name);
        // Even an image of no size has a format.
        let Some(base) = base.or_else(|| state.image(state.base_level, None)) else { return Ok(()) };
        let internal = base.shape.internal;
        let in_es = internal.base().is_color() && (internal.is(Traits::UNSIZED) || internal.is_renderable(&self.api));
        let filters = !internal.format.is_integer() && !internal.base().has_stencil() && (in_es || !self.api.is_es());
        ensure!(filters, InvalidOperation, "mipmaps cannot be made for {}", EnumName(internal.name));
        state.generate_levels(texture.target)
    }
}

impl TextureState {
    /// Follows every change to a level's pixels.
    pub(super) fn level_changed(&mut self, target: TextureTarget, level: u32) -> GlResult {
        if self.generates_mipmaps && level == self.base_level { self.generate_levels(target) } else { Ok(()) }
    }

    fn generate_levels(&mut self, target: TextureTarget) -> GlResult {
        let Some((base, chain)) = self.base_image(target) else { return Ok(()) };
        base.shape.internal.check_encoder()?;
        let image_for = |level: u32| {
            let shape = ImageShape { extent: target.shrink(base.shape.extent, level - chain.start()), ..base.shape };
            let existing = self.image(level, None).filter(|image| image.shape == shape);
            Ok((level, existing.map_or_else(|| DefinedImage::allocate(shape), Ok)?))
        };
        let images = chain.clone().skip(1).map(image_for).collect::<GlResult<Vec<_>>>()?;
        check_row_scratch(base.shape.extent.width)?;
        let decodes_srgb = self.sampler.decodes_srgb;
        let view = |image: &DefinedImage| if decodes_srgb { image.view.clone() } else { image.view.without_srgb() };
        let mut above = &base;
        for (level, image) in &images {
            downsample(&view(above), &view(image));
            self.set_image(*level, None, image);
            above = image;
        }
        Ok(())
    }
}
