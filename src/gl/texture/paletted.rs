//! The paletted images of OpenGL ES 1.1 (OES_compressed_paletted_texture). They are stored expanded.

use super::ImageSpec;
use crate::exec::buffer::ClientBytes;
use crate::gl::enums::*;
use crate::gl::pixels::{ClientFormat, PixelSource, PixelStore, PixelType};
use crate::gl::{Context, GlResult, ensure, error};

/// The name, the bits of an index, and the format and type of the palette's entries.
pub const PALETTED_FORMATS: [(GLenum, usize, GLenum, GLenum); 10] = [
    (GL_PALETTE4_RGB8_OES, 4, GL_RGB, GL_UNSIGNED_BYTE),
    (GL_PALETTE4_RGBA8_OES, 4, GL_RGBA, GL_UNSIGNED_BYTE),
    (GL_PALETTE4_R5_G6_B5_OES, 4, GL_RGB, GL_UNSIGNED_SHORT_5_6_5),
    (GL_PALETTE4_RGBA4_OES, 4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4),
    (GL_PALETTE4_RGB5_A1_OES, 4, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1),
    (GL_PALETTE8_RGB8_OES, 8, GL_RGB, GL_UNSIGNED_BYTE),
    (GL_PALETTE8_RGBA8_OES, 8, GL_RGBA, GL_UNSIGNED_BYTE),
    (GL_PALETTE8_R5_G6_B5_OES, 8, GL_RGB, GL_UNSIGNED_SHORT_5_6_5),
    (GL_PALETTE8_RGBA4_OES, 8, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4),
    (GL_PALETTE8_RGB5_A1_OES, 8, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1),
];

/// The default `GL_UNPACK_ALIGNMENT`.
const ROW_ALIGNMENT: usize = 4;

/// Rows of pixels, or none for a null pointer.
struct Expanded(Option<Vec<u8>>);

impl PixelSource for Expanded {
    fn offset(&self) -> usize {
        self.0.is_some().into()
    }

    fn bytes(&self, _: usize) -> GlResult<ClientBytes<'_>> {
        Ok(self.0.as_deref().unwrap_or_default().into())
    }
}

impl Context {
    /// `glCompressedTexImage2D`, if its format is one of [`PALETTED_FORMATS`]. The data has the palette, and then the
    /// indices of level 0 and of as many more levels as `spec.level` is below zero.
    pub(super) fn paletted_tex_image(
        &mut self,
        spec: ImageSpec,
        size: i32,
        data: &dyn PixelSource,
    ) -> Option<GlResult> {
        let row = PALETTED_FORMATS.iter().find(|row| self.api.is_es1() && row.0 == spec.internal)?;
        Some(self.expand_levels(spec, (row.1, PixelType { format: row.2, data_type: row.3 }), size, data))
    }

    fn expand_levels(
        &mut self,
        spec: ImageSpec,
        (bits, pixel_type): (usize, PixelType),
        size: i32,
        data: &dyn PixelSource,
    ) -> GlResult {
        let new = self.check_new_image(&ImageSpec { level: 0, ..spec })?;
        let (target, levels) = (new.found.target, spec.level.unsigned_abs() + 1);
        let has_levels = spec.level <= 0 && levels <= target.level_count(new.extent).max(1);
        ensure!(has_levels, InvalidValue, "a paletted image of this size has no level {}", spec.level);
        let entry = ClientFormat::new(&self.api, pixel_type)?.layout.bytes();
        let sizes = (0..levels).map(|level| if level == 0 { new.extent } else { target.shrink(new.extent, level) });
        let sizes = Vec::from_iter(sizes.map(|extent| [extent.width as usize, extent.height as usize]));
        let index_bytes = |&[width, height]: &[usize; 2]| (width * height).div_ceil(8 / bits);
        let needed = (entry << bits) + sizes.iter().map(index_bytes).sum::<usize>();
        ensure!(usize::try_from(size) == Ok(needed), InvalidValue, "the image takes {needed} bytes, not {size}");
        let bytes = (data.offset() != 0).then(|| data.bytes(needed)).transpose()?;

        let mut start = entry << bits;
        for (level, size @ &[width, height]) in (0..).zip(&sizes) {
            let expand = |bytes: ClientBytes| -> GlResult<Vec<u8>> {
                let stride = (width * entry).next_multiple_of(ROW_ALIGNMENT);
                let pixels = bytemuck::try_zeroed_vec(stride * height);
                let mut pixels = pixels.map_err(|()| error!(OutOfMemory, "no memory for {width}x{height} texels"))?;
                for texel in 0..width * height {
                    // The first of two indices is in the high bits.
                    let byte = usize::from(bytes.byte(start + texel * bits / 8));
                    let index = (byte >> (8 - bits - texel * bits % 8)) % (1 << bits);
                    bytes.copy_out(
                        index * entry,
                        &mut pixels[texel / width * stride + texel % width * entry..][..entry],
                    );
                }
                Ok(pixels)
            };
            let pixels = Expanded(bytes.map(expand).transpose()?);
            let spec = ImageSpec { level, internal: pixel_type.format, size: [width as i32, height as i32, 1], ..spec };
            self.with_unpacking(PixelStore::default(), |gl| gl.tex_image(spec, pixel_type, &pixels))?;
            start += index_bytes(size);
        }
        Ok(())
    }
}
