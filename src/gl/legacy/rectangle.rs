//! Rectangles of pixels drawn at the raster position (GL 4.6 compatibility §18.1, §18.3.1).

use super::points::Fragment;
use crate::exec::allocation;
use crate::exec::format::{Base, Format, Texel};
use crate::exec::image::{Extent, ImageView, Position, Region, check_row_scratch};
use crate::gl::enums::*;
use crate::gl::framebuffer::{DrawTargets, WhichFramebuffer};
use crate::gl::pixels::{Arrangement, ClientFormat, PixelSource, PixelType, upload};
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::Stage;
use std::ops::Range;

/// Pixels that are about to be drawn.
struct Rectangle {
    base: Base,
    image: ImageView,
    /// Where the image starts within the rectangle that the command gave.
    skipped: [u32; 2],
}

fn blank(base: Base, extent: Extent) -> GlResult<ImageView> {
    let format = if base.is_color() { Format::Rgba32Float } else { Format::Depth32FloatStencil8 };
    let image = ImageView::allocate(format, extent, 1)?;
    check_row_scratch(extent.width)?;
    Ok(image)
}

pub fn checked_extent(width: i32, height: i32) -> GlResult<Extent> {
    ensure!(width >= 0 && height >= 0, InvalidValue, "the size {width}x{height} is negative");
    Ok(Extent::new(width as u32, height as u32, 1))
}

/// Along one axis: each of the window's pixels whose centre a zoomed pixel covers, and which of `pixels` that is.
fn covered(window: Range<u32>, origin: f32, zoom: f32, pixels: Range<u32>) -> Vec<(u32, u32)> {
    let source = |at: u32| {
        let place = (f64::from(at) + 0.5 - f64::from(origin)) / f64::from(zoom);
        // A centre on the left or bottom edge of a pixel belongs to it.
        let index = if zoom < 0.0 { place.ceil() - 1.0 } else { place.floor() };
        (f64::from(pixels.start)..f64::from(pixels.end)).contains(&index).then(|| (at, index as u32 - pixels.start))
    };
    window.filter_map(source).collect()
}

impl Context {
    fn targets_for(&self, base: Base) -> GlResult<DrawTargets> {
        let targets = self.draw_targets(WhichFramebuffer::DRAW)?;
        ensure!(!base.has_depth() || targets.depth.is_some(), InvalidOperation, "there is no depth buffer to draw to");
        ensure!(
            !base.has_stencil() || targets.stencil.is_some(),
            InvalidOperation,
            "there is no stencil buffer to draw to"
        );
        Ok(targets)
    }

    pub fn draw_pixels(
        &mut self,
        [width, height]: [i32; 2],
        pixel_type: PixelType,
        source: &dyn PixelSource,
    ) -> GlResult {
        let (extent, client) = (checked_extent(width, height)?, ClientFormat::with_indices(&self.api, pixel_type)?);
        ensure!(!client.is_integer, InvalidOperation, "integer pixels cannot be drawn");
        let targets = self.targets_for(client.base)?;
        let addressing = self.pixel_stores.unpack.address(&client, extent, Arrangement::Flat)?;
        let image = self.with_unpack_bytes(source, &addressing, |bytes| {
            let Some(bytes) = bytes.filter(|_| !extent.is_empty()) else { return Ok(None) };
            let image = blank(client.base, extent)?;
            upload(bytes, &addressing, &client, self.client_operations(&client), &image, Region::whole(extent));
            Ok(Some(image))
        })?;
        self.feed_back_raster_position(GL_DRAW_PIXEL_TOKEN);
        image
            .map_or(Ok(()), |image| self.draw_image(&Rectangle { base: client.base, image, skipped: [0; 2] }, &targets))
    }

    pub fn copy_pixels(&mut self, [x, y, width, height]: [i32; 4], kind: GLenum) -> GlResult {
        let wanted = checked_extent(width, height)?;
        let base = match kind {
            GL_COLOR => Base::Rgba,
            GL_DEPTH => Base::Depth,
            GL_STENCIL => Base::Stencil,
            GL_DEPTH_STENCIL => Base::DepthStencil,
            _ => return Err(GlError::bad_enum("kind of pixels to copy", kind)),
        };
        let (targets, source) = (self.targets_for(base)?, self.read_source(base)?);
        ensure!(!source.image.view.format().is_integer(), InvalidOperation, "integer pixels cannot be copied");
        self.feed_back_raster_position(GL_COPY_PIXEL_TOKEN);
        let (columns, rows) = (source.visible(0, x.into(), wanted.width), source.visible(1, y.into(), wanted.height));
        if columns.is_empty() || rows.is_empty() {
            return Ok(());
        }
        let image = blank(base, Extent::new(columns.len() as u32, rows.len() as u32, 1))?;
        let (view, mut texels) = (self.with_srgb_setting(&source.image.view), vec![Texel::default(); columns.len()]);
        let operations = self.copy_operations(base, false);
        for row in rows.clone() {
            let at = Position::new(columns.start.wrapping_add_signed(x), row.wrapping_add_signed(y), 0);
            view.read_resolved_row(at, &mut texels);
            source.merge_stencil(at, &mut texels);
            operations.inspect(|operations| operations.apply_to_copy(&mut texels));
            image.write_row(Position::new(0, row - rows.start, 0), &texels, None);
        }
        self.draw_image(&Rectangle { base, image, skipped: [columns.start, rows.start] }, &targets)
    }

    /// Whether a fragment's colour reaches every buffer as it is, and nothing else notices it.
    fn writes_colors_unchanged(&mut self, targets: &DrawTargets) -> bool {
        let is_shaded = self.has_shader(Stage::Fragment) || self.fragment_key(false) != Default::default();
        let render = &self.state.render;
        let is_plain = |(buffer, view): &(usize, ImageView)| {
            let target = &render.targets[*buffer];
            !target.blend && target.write_mask == [true; 4] && matches!(view.format(), Format::Rgba8 | Format::Rgb8)
        };
        let is_tested = render.depth.test || render.stencil.test || self.state.legacy.is_on(GL_ALPHA_TEST);
        let is_noticed = render.color.uses_logic || targets.geometry.samples > 0 || self.queries.is_any_active();
        !is_shaded && !is_tested && !is_noticed && targets.colors.iter().all(is_plain)
    }

    fn draw_image(&mut self, rectangle: &Rectangle, targets: &DrawTargets) -> GlResult {
        if !self.draws_at_raster_position() {
            return Ok(());
        }
        let (position, extent) = (self.state.raster_position, rectangle.image.extent());
        let (window, size) = (self.scissored(targets.geometry.extent), [extent.width, extent.height]);
        let [columns, rows] = [0, 1].map(|axis| {
            let pixels = rectangle.skipped[axis]..rectangle.skipped[axis] + size[axis];
            covered(window[axis].clone(), position.window[axis], self.state.legacy.zoom[axis], pixels)
        });
        let Some(&(left, _)) = columns.first() else { return Ok(()) };
        let is_direct = rectangle.base.is_color() && self.writes_colors_unchanged(targets);
        let [least, most] = if self.clamps_fragment_colors() { [0.0, 1.0] } else { [f32::NEG_INFINITY, f32::INFINITY] };
        let clamped = |texel: &Texel| texel.floats().map(|value| value.clamp(least, most));
        let (mut source, mut fragments) = (vec![Texel::default(); extent.width as usize], Vec::new());
        for (y, row) in rows {
            rectangle.image.read_row(Position::new(0, row, 0), &mut source);
            let texels: Vec<_> = columns.iter().map(|&(_, column)| source[column as usize]).collect();
            let at = Position::new(left, y, 0);
            if rectangle.base.has_stencil() {
                self.write_stencil_row(targets, rectangle.base, at, &texels);
            } else if is_direct {
                targets.colors.iter().for_each(|(_, view)| view.write_row(at, &texels, None));
            } else {
                allocation::reserve_scratch(&mut fragments, texels.len())?;
                fragments.extend(texels.iter().zip(left..).map(|(texel, x)| match rectangle.base {
                    Base::Depth => Fragment { at: [x, y], depth: texel.floats()[0], color: position.colors[0] },
                    _ => Fragment { at: [x, y], depth: position.window[2], color: clamped(texel) },
                }));
                self.draw_full_batch(&mut fragments, targets)?;
            }
        }
        self.draw_fragments(&fragments, targets)
    }

    /// Stencil indices, and the depths that come with them, pass only the scissor test and the write masks (§18.1.4).
    fn write_stencil_row(&self, targets: &DrawTargets, base: Base, at: Position, texels: &[Texel]) {
        let render = &self.state.render;
        let write = |view: &ImageView, mask| {
            (0..view.samples()).for_each(|sample| view.write_row(Position { sample, ..at }, texels, Some(&mask)));
        };
        if let Some(view) = targets.depth.as_ref().filter(|_| base.has_depth() && render.depth.write) {
            write(view, view.format().layout().mask(Base::Depth.components()));
        }
        if let Some(view) = &targets.stencil {
            write(view, view.format().layout().encode(Texel([0, render.stencil.faces[0].write_mask & 0xff, 0, 0])));
        }
    }
}
