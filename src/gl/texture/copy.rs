//! Copies from the read framebuffer to a texture (GL 4.6 §8.6).

use super::{Area, Dimensions, ImageSpec, TextureTarget, Which};
use crate::exec::format::Texel;
use crate::exec::image::{ImageView, Position, Region};
use crate::gl::enums::*;
use crate::gl::framebuffer::ReadSource;
use crate::gl::pixels::InternalFormat;
use crate::gl::{Context, GlError, GlResult, ensure};

impl Context {
    /// `glCopyTexImage1D` and `2D`.
    pub fn copy_tex_image(&mut self, spec: ImageSpec, [x, y]: [i32; 2]) -> GlResult {
        let new = self.check_new_image(&spec)?;
        if new.found.is_proxy {
            return Err(GlError::bad_enum("target for a copy", spec.target));
        }
        // The component counts of OpenGL 1.0 are not accepted here.
        let internal = InternalFormat::find(&self.api, spec.internal).filter(|internal| internal.name > 4);
        let internal = internal.ok_or_else(|| GlError::bad_enum("internal format", spec.internal))?;
        let source = self.copy_source(&internal)?;
        if self.api.is_es() && self.api.version >= (3, 0) {
            internal.check_es_copy_sizes(&source.image.shape.internal)?;
        }
        let Some(shape) = self.admit_image(&new, internal)? else { return Ok(()) };
        let corner = [i64::from(x) + i64::from(new.border[0]), i64::from(y) + i64::from(new.border[1])];
        new.define(shape, |view| self.copy_rows(&source, corner, new.found.target, view, Region::whole(shape.extent)))
    }

    /// `glCopyTexSubImage` and `glCopyTextureSubImage`.
    pub fn copy_tex_sub_image(
        &self,
        (which, dimensions): (Which, Dimensions),
        level: i32,
        area: Area,
        corner: [i32; 2],
    ) -> GlResult {
        let (texture, found) = self.select_images(which, Some(dimensions))?;
        let (image, region) = texture.writable_region(level, found, area)?;
        let source = self.copy_source(&image.shape.internal)?;
        self.copy_rows(&source, corner.map(i64::from), found.target, &image.view, region);
        texture.lock().level_changed(found.target, level as u32)
    }

    fn copy_source(&self, internal: &InternalFormat) -> GlResult<ReadSource> {
        internal.check_encoder()?;
        let source = self.read_source(internal.base())?;
        let (from, to) = (source.image.view.format(), internal.format);
        let mut fits = from.is_integer() == to.is_integer() && (!to.is_integer() || from.encoding() == to.encoding());
        if self.api.is_es() {
            // ES 3.2 table 8.13: a copy may drop components, but cannot add them or change their kind.
            let adds = from.base().components().iter().zip(to.base().components()).any(|(has, needs)| needs && !has);
            fits &= !adds && to.base().is_color() && !to.is_compressed() && from.encoding() == to.encoding();
        }
        let (from, to) = (EnumName(source.image.shape.internal.name), EnumName(internal.name));
        ensure!(fits, InvalidOperation, "a buffer of format {from} cannot be copied to {to}");
        Ok(source)
    }

    /// Texels whose source is outside the framebuffer keep their values, unless they are compressed.
    fn copy_rows(
        &self,
        source: &ReadSource,
        [left, bottom]: [i64; 2],
        target: TextureTarget,
        view: &ImageView,
        region: Region,
    ) {
        let (view, columns) = (view.without_srgb(), source.visible(0, left, region.extent.width));
        let rows = source.visible(1, bottom, region.extent.height.max(region.extent.layers));
        let operations = self.copy_operations(view.format().base(), view.format().is_integer());
        view.write_region(region, |row, layer, texels: &mut [Texel]| {
            view.read_row(Position::new(region.origin.x, region.origin.y + row, region.origin.layer + layer), texels);
            let row = if target == TextureTarget::D1Array { layer } else { row };
            if rows.contains(&row) && !columns.is_empty() {
                let at = Position::new((left + i64::from(columns.start)) as u32, (bottom + i64::from(row)) as u32, 0);
                let texels = &mut texels[columns.start as usize..columns.end as usize];
                source.image.view.without_srgb().read_resolved_row(at, texels);
                source.merge_stencil(at, texels);
                operations.inspect(|operations| operations.apply_to_copy(texels));
            }
        });
    }
}
