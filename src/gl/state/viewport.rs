//! Viewports, depth ranges and scissors (GL 4.6 §13.8.1, §14.9.2).

use super::{Named, State, Which, run_of, saturate};
use crate::exec::state::{ClipDepth, Origin, VIEWPORTS};
use crate::gl::{Context, GlResult, ensure};

/// The largest width or height of a viewport.
pub const VIEWPORT_SIZE: f32 = 16_384.0;
/// The least and greatest x or y of a viewport's corner.
pub const VIEWPORT_BOUNDS: [f32; 2] = [-32_768.0, 32_767.0];

fn clamp_viewport([x, y, width, height]: [f32; 4]) -> [f32; 4] {
    let clamp = |value: f32, [low, high]: [f32; 2]| if value.is_nan() { 0.0 } else { value.clamp(low, high) };
    let sizes = [0.0, VIEWPORT_SIZE];
    [clamp(x, VIEWPORT_BOUNDS), clamp(y, VIEWPORT_BOUNDS), clamp(width, sizes), clamp(height, sizes)]
}

fn check_sizes<T: Copy + Default + PartialOrd + std::fmt::Display>(rectangles: &[[T; 4]]) -> GlResult {
    for &[_, _, width, height] in rectangles {
        let negative = width < T::default() || height < T::default();
        ensure!(!negative, InvalidValue, "the size {width} x {height} is negative");
    }
    Ok(())
}

impl State {
    /// The first surface that a context draws to gives the viewports and scissors their size.
    pub fn fit_first_surface(&mut self, (width, height): (u32, u32)) {
        if std::mem::replace(&mut self.sized, true) {
            return;
        }
        for (viewport, scissor) in self.render.viewports.iter_mut().zip(&mut self.render.scissors) {
            viewport.rectangle = clamp_viewport([0.0, 0.0, width as f32, height as f32]);
            scissor.rectangle = [0, 0, width as i32, height as i32];
        }
    }
}

impl Context {
    pub fn set_all_viewports(&mut self, rectangle: [i32; 4]) -> GlResult {
        self.set_viewports(0, &[rectangle.map(|value| value as f32); VIEWPORTS])
    }

    pub fn set_viewports(&mut self, first: u32, rectangles: &[[f32; 4]]) -> GlResult {
        let viewports = run_of(&mut self.state.render.viewports, first, rectangles.len(), "viewport")?;
        check_sizes(rectangles)?;
        for (viewport, &rectangle) in viewports.iter_mut().zip(rectangles) {
            viewport.rectangle = clamp_viewport(rectangle);
        }
        Ok(())
    }

    pub fn set_depth_range(&mut self, which: Which, range: [f64; 2]) -> GlResult {
        for viewport in which.of(&mut self.state.render.viewports, "viewport")? {
            viewport.depth_range = range.map(saturate);
        }
        Ok(())
    }

    pub fn set_depth_ranges<T: Copy + Into<f64>>(&mut self, first: u32, ranges: &[[T; 2]]) -> GlResult {
        let viewports = run_of(&mut self.state.render.viewports, first, ranges.len(), "viewport")?;
        for (viewport, range) in viewports.iter_mut().zip(ranges) {
            viewport.depth_range = range.map(|depth| saturate(depth.into()));
        }
        Ok(())
    }

    pub fn set_all_scissors(&mut self, rectangle: [i32; 4]) -> GlResult {
        self.set_scissors(0, &[rectangle; VIEWPORTS])
    }

    pub fn set_scissors(&mut self, first: u32, rectangles: &[[i32; 4]]) -> GlResult {
        let scissors = run_of(&mut self.state.render.scissors, first, rectangles.len(), "viewport")?;
        check_sizes(rectangles)?;
        for (scissor, &rectangle) in scissors.iter_mut().zip(rectangles) {
            scissor.rectangle = rectangle;
        }
        Ok(())
    }

    pub fn clip_control(&mut self, origin: u32, depth: u32) -> GlResult {
        let clipping = &mut self.state.render.clipping;
        (clipping.origin, clipping.depth) = (Origin::named(origin)?, ClipDepth::named(depth)?);
        Ok(())
    }
}
