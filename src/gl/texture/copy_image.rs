//! `glCopyImageSubData` (GL 4.6 §18.3.2).

use super::sub_image::is_block_aligned;
use super::{Area, DefinedImage, TextureName, TextureTarget};
use crate::exec::image::Region;
use crate::gl::enums::*;
use crate::gl::framebuffer::RenderbufferName;
use crate::gl::pixels::InternalFormat;
use crate::gl::{Context, GlResult, ensure, error};

/// One end of a copy: a texture or a renderbuffer, and a corner within it.
#[derive(Clone, Copy)]
pub struct ImagePlace {
    pub name: u32,
    pub target: GLenum,
    pub level: i32,
    pub corner: [i32; 3],
}

/// The same view class, or a texel that is as large as the other's block (table 18.4).
fn are_compatible(a: &InternalFormat, b: &InternalFormat) -> bool {
    let plain = if a.format.is_compressed() { b } else { a };
    let is_mixed = a.format.is_compressed() != b.format.is_compressed();
    a.format == b.format
        || a.format.is_compressed() && a.format.codec() == b.format.codec()
        || a.can_view_as(b)
        || is_mixed && plain.view_class().is_some() && a.element_bits() == b.element_bits()
}

impl Context {
    pub fn copy_image_sub_data(&self, source: ImagePlace, destination: ImagePlace, size: [i32; 3]) -> GlResult {
        let (from, to) = (self.placed_image(&source)?, self.placed_image(&destination)?);
        let (from_format, to_format) = (from.view.format(), to.view.format());
        // Here the layers of a 1D array run along z, like any others.
        let region = Area(source.corner, size).within(TextureTarget::D3, from.shape.extent)?;
        ensure!(
            is_block_aligned(region, from_format, from.shape.extent),
            InvalidValue,
            "the source splits a compressed block"
        );
        let elements = region.in_blocks(from_format.block_size());

        let ([x, y, z], [width, height]) = (destination.corner, to_format.block_size().map(u32::cast_signed));
        ensure!(x % width == 0 && y % height == 0, InvalidValue, "the destination splits a compressed block");
        let grid = Region::whole(to.shape.extent).in_blocks(to_format.block_size()).extent;
        let count = [elements.extent.width, elements.extent.height, elements.extent.layers].map(u32::cast_signed);
        let target = Area([x / width, y / height, z], count).within(TextureTarget::D3, grid)?;

        let (a, b) = (from.shape.internal, to.shape.internal);
        ensure!(
            are_compatible(&a, &b),
            InvalidOperation,
            "{} cannot be copied to {}",
            EnumName(a.name),
            EnumName(b.name)
        );
        ensure!(
            from.shape.samples == to.shape.samples,
            InvalidOperation,
            "the images have different numbers of samples"
        );
        from.view.copy_to(elements, &to.view, target.origin);
        Ok(())
    }

    fn placed_image(&self, &ImagePlace { name, target, level, .. }: &ImagePlace) -> GlResult<DefinedImage> {
        if target == GL_RENDERBUFFER {
            let name = RenderbufferName(name);
            let renderbuffer = self.renderbuffer(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?;
            ensure!(level == 0, InvalidValue, "a renderbuffer has no level {level}");
            return renderbuffer.image().ok_or_else(|| error!(InvalidOperation, "{name} has no storage"));
        }
        let (name, target) = (TextureName(name), TextureTarget::from_gl(&self.api, target)?);
        ensure!(target != TextureTarget::Buffer, InvalidEnum, "a buffer texture cannot be copied");
        let texture = self.texture(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?;
        ensure!(texture.target == target, InvalidEnum, "{name} is a {}", EnumName(texture.target.name()));
        ensure!(texture.is_complete_unfiltered(), InvalidOperation, "{name} is incomplete");
        texture
            .image(target.check_level(level)?, None)
            .ok_or_else(|| error!(InvalidValue, "{name} has no level {level}"))
    }
}
