//! Images of single bits: `glBitmap` and the polygon stipple (GL 4.6 compatibility §14.6.2, §14.8).

use super::points::Fragment;
use super::rectangle::checked_extent;
use crate::exec::allocation;
use crate::exec::buffer::ClientBytes;
use crate::exec::image::Extent;
use crate::gl::enums::GL_BITMAP_TOKEN;
use crate::gl::framebuffer::WhichFramebuffer;
use crate::gl::pixels::{PixelSink, PixelSource};
use crate::gl::{Context, GlResult};

pub const STIPPLE: Extent = Extent::new(32, 32, 1);

impl Context {
    /// `origin` is the place in the bitmap that goes at the raster position, which then moves by `advance`.
    pub fn draw_bitmap(
        &mut self,
        [width, height]: [i32; 2],
        origin: [f32; 2],
        advance: [f32; 2],
        source: &dyn PixelSource,
    ) -> GlResult {
        /// A position that was meant to be whole may have come out of the matrices a little below that.
        const SLACK: f32 = 1.0 / 4096.0;
        let (extent, targets) = (checked_extent(width, height)?, self.draw_targets(WhichFramebuffer::DRAW)?);
        let (bits, position) = (self.pixel_stores.unpack.address_bits(extent)?, self.state.raster_position);
        let corner = [0, 1].map(|axis| (position.window[axis] - origin[axis] + SLACK).floor() as i32);
        let (window, size) = (self.scissored(targets.geometry.extent), [width, height]);
        let [columns, rows] = [0, 1].map(|axis| {
            let end = corner[axis].saturating_add(size[axis]);
            window[axis].start.max(corner[axis].max(0) as u32)..window[axis].end.min(end.max(0) as u32)
        });
        // The source is checked even if nothing is drawn.
        let has_bits = self.with_unpack_bytes(source, &bits, |bytes| Ok(bytes.is_some()))?;
        if has_bits && self.draws_at_raster_position() {
            let mut fragments = Vec::new();
            for y in rows {
                allocation::reserve_scratch(&mut fragments, columns.len())?;
                self.with_unpack_bytes(source, &bits, |bytes| {
                    let is_set = |at: &[u32; 2]| {
                        let (byte, mask) =
                            bits.locate([0, 1].map(|axis| at[axis].wrapping_sub(corner[axis] as u32)), 0);
                        bytes.is_some_and(|bytes| bytes.byte(byte) & mask != 0)
                    };
                    let places = columns.clone().map(|x| [x, y]).filter(is_set);
                    fragments.extend(places.map(|at| Fragment {
                        at,
                        depth: position.window[2],
                        color: position.colors[0],
                    }));
                    Ok(())
                })?;
                self.draw_full_batch(&mut fragments, &targets)?;
            }
            self.draw_fragments(&fragments, &targets)?;
        }
        self.feed_back_raster_position(GL_BITMAP_TOKEN);
        if position.is_valid {
            (0..2).for_each(|axis| self.state.raster_position.window[axis] += advance[axis]);
        }
        Ok(())
    }

    pub fn set_polygon_stipple(&mut self, source: &dyn PixelSource) -> GlResult {
        let bits = self.pixel_stores.unpack.address_bits(STIPPLE)?;
        let row = |bytes: ClientBytes, y: usize| {
            (0..32)
                .map(|x| bits.locate([x, y as u32], 0))
                .fold(0, |row, (byte, mask)| row << 1 | u32::from(bytes.byte(byte) & mask != 0))
        };
        let rows = self
            .with_unpack_bytes(source, &bits, |bytes| Ok(bytes.map(|bytes| std::array::from_fn(|y| row(bytes, y)))))?;
        self.state.legacy.polygon_stipple = rows.unwrap_or(self.state.legacy.polygon_stipple);
        Ok(())
    }

    pub fn get_polygon_stipple(&self, sink: &dyn PixelSink) -> GlResult {
        let bits = self.pixel_stores.pack.address_bits(STIPPLE)?;
        self.with_pack_bytes(sink, &bits, |bytes| {
            for (row, y) in self.state.legacy.polygon_stipple.into_iter().zip(0..) {
                for x in 0..32 {
                    let (byte, mask) = bits.locate([x, y], 0);
                    bytes.write_bits(byte, mask, row << x >> 31 == 1);
                }
            }
        })
    }
}
