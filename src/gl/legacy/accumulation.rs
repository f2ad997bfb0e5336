//! The accumulation buffer (GL 4.6 compatibility §17.4.5). Only a surface can have one.

use crate::exec::format::{Base, Texel};
use crate::exec::image::{Extent, ImageView, Position, Region, check_row_scratch};
use crate::gl::enums::*;
use crate::gl::framebuffer::WhichFramebuffer;
use crate::gl::state::Named;
use crate::gl::surface::Surface;
use crate::gl::{Context, GlResult, ensure, error};
use std::array::from_fn;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccumulationOperation {
    Accumulate,
    Load,
    Return,
    Multiply,
    Add,
}

impl Context {
    /// The surface that is drawn to, if it has an accumulation buffer.
    pub(in crate::gl) fn accumulating_surface(&self) -> Option<&Arc<Surface>> {
        self.draw_surface.as_ref().filter(|it| it.format.accumulation_bits > 0 && self.framebuffers.draw.0 == 0)
    }

    fn scissored_region(&self, image: &ImageView) -> Region {
        let [columns, rows] = self.scissored(image.extent());
        let extent = Extent::new(columns.len() as u32, rows.len() as u32, 1);
        Region { origin: Position::new(columns.start, rows.start, 0), extent }
    }

    pub(in crate::gl) fn clear_accumulation(&self) -> GlResult {
        if let Some(surface) = self.accumulating_surface().filter(|_| self.changes_framebuffer()) {
            let (image, texel) = (surface.accumulation()?, Texel::from_floats(self.state.legacy.clear_accumulation));
            image.clear(self.scissored_region(&image), texel, &image.format().layout().mask([true; 4]));
        }
        Ok(())
    }

    /// `glAccum`.
    pub fn accumulate(&self, operation: GLenum, value: f32) -> GlResult {
        use AccumulationOperation::*;
        let operation = AccumulationOperation::named(operation)?;
        let surface = self.accumulating_surface();
        let surface = surface.ok_or_else(|| error!(InvalidOperation, "the framebuffer has no accumulation buffer"))?;
        let reads_it = self.read_surface.as_ref().is_some_and(|read| Arc::ptr_eq(read, surface));
        ensure!(reads_it && self.framebuffers.read.0 == 0, InvalidOperation, "the read and draw framebuffers differ");
        let source = matches!(operation, Accumulate | Load).then(|| self.read_source(Base::Rgba)).transpose()?;
        if !self.changes_framebuffer() {
            return Ok(());
        }
        let source = source.map(|source| self.with_srgb_setting(&source.image.view));
        let targets = (operation == Return).then(|| self.draw_targets(WhichFramebuffer::DRAW)).transpose()?;
        let (image, targets) = (surface.accumulation()?, targets.unwrap_or_default().colors);
        // Another thread may have resized the window in between.
        if source.iter().chain(targets.iter().map(|it| &it.1)).any(|view| view.extent() != image.extent()) {
            return Ok(());
        }
        let (region, clamps) = (self.scissored_region(&image), self.clamps_fragment_colors());
        check_row_scratch(region.extent.width)?;
        let [mut sums, mut colors] = from_fn(|_| vec![Texel::default(); region.extent.width as usize]);
        for at in region.rows(1) {
            image.read_row(at, &mut sums);
            source.iter().for_each(|source| source.read_resolved_row(at, &mut colors));
            for (texel, color) in sums.iter_mut().zip(&colors) {
                let (sum, color) = (texel.floats(), color.floats());
                *texel = Texel::from_floats(from_fn(|at| match operation {
                    Accumulate => sum[at] + color[at] * value,
                    Load => color[at] * value,
                    Return if clamps => (sum[at] * value).clamp(0.0, 1.0),
                    Return | Multiply => sum[at] * value,
                    Add => sum[at] + value,
                }));
            }
            if operation != Return {
                image.write_row(at, &sums, None);
            }
            for (buffer, view) in &targets {
                let components = self.state.render.targets[*buffer].write_mask;
                let mask = (components != [true; 4]).then(|| view.format().layout().mask(components));
                (0..view.samples()).for_each(|sample| view.write_row(Position { sample, ..at }, &sums, mask.as_ref()));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
