//! One viewport: from clip coordinates to the window (GL 4.6 §13.8), and the pixels that may be drawn.

use crate::exec::raster::Draw;
use crate::exec::raster::vector::round;
use crate::exec::raster::window_primitive::{Bounds, Fixed, PIXEL, Values};
use crate::exec::state::{ClipDepth, Origin};

/// Window coordinates within these need no clipping in x and y. They hold the largest framebuffer, and are so close
/// that edge functions fit their integers.
pub const GUARD_BAND: [f32; 2] = [-8000.0, 24_000.0];

/// A vertex in the window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    pub at: Fixed,
    pub values: Values,
}

impl Corner {
    #[inline]
    pub fn pixels(&self) -> [f32; 2] {
        each!(axis < 2 => self.at[axis] as f32 / PIXEL as f32)
    }
}

pub struct View {
    pub scale: [f32; 3],
    pub offset: [f32; 3],
    /// The range of z / w that is not clipped.
    pub depths: [f32; 2],
    /// The part of the framebuffer that passes the scissor test.
    pub scissored: Bounds,
    /// The part of that within the viewport.
    pub bounds: Bounds,
}

impl View {
    pub fn new(draw: &Draw<'_>, index: usize) -> Self {
        let (viewport, scissor, clipping) =
            (draw.state.viewports[index], draw.state.scissors[index], &draw.state.clipping);
        let ([x, y, width, height], [near, far]) = (viewport.rectangle, viewport.depth_range);
        let (depth_scale, depth_offset, nearest) = match clipping.depth {
            ClipDepth::NegativeOneToOne => ((far - near) / 2.0, (near + far) / 2.0, -1.0),
            ClipDepth::ZeroToOne => (far - near, near, 0.0),
        };
        let up = if clipping.origin == Origin::UpperLeft { -1.0 } else { 1.0 };

        let extent = draw.targets.extent;
        let mut scissored = Bounds { low: [0; 2], high: [extent.width as i32, extent.height as i32] };
        if scissor.enabled {
            let [x, y, width, height] = scissor.rectangle;
            let high = [x.saturating_add(width), y.saturating_add(height)];
            scissored = scissored.intersection(Bounds { low: [x, y], high });
        }
        let first_centre = |edge: f32| (edge - 0.5).ceil() as i32;
        let inside = Bounds { low: [x, y].map(first_centre), high: [x + width, y + height].map(first_centre) };
        Self {
            scale: [width / 2.0, up * height / 2.0, depth_scale as f32],
            offset: [x + width / 2.0, y + height / 2.0, depth_offset as f32],
            depths: if clipping.depth_clamp { [f32::MIN, f32::MAX] } else { [nearest, 1.0] },
            scissored,
            bounds: scissored.intersection(inside),
        }
    }

    /// The corner for a position and its weights, and whether the position needs no clipping.
    #[inline]
    pub fn project(&self, position: [f32; 4], weights: [f32; 2]) -> (Corner, bool) {
        let w = position[3];
        let [x, y, z, inverse_w] = each!(at < 4 => [position[0], position[1], position[2], 1.0][at] / w);
        let window = [x * self.scale[0] + self.offset[0], y * self.scale[1] + self.offset[1]];
        let within = |value: f32, [low, high]: [f32; 2]| (value >= low) & (value <= high);
        let is_inside =
            (w > 0.0) & within(window[0], GUARD_BAND) & within(window[1], GUARD_BAND) & within(z, self.depths);
        let values = [z * self.scale[2] + self.offset[2], inverse_w, weights[0] * inverse_w, weights[1] * inverse_w];
        (Corner { at: [snap(window[0]), snap(window[1])], values }, is_inside)
    }
}

/// The nearest fixed-point coordinate in the guard band.
#[inline]
fn snap(coordinate: f32) -> i32 {
    let above = if coordinate > GUARD_BAND[0] { coordinate } else { GUARD_BAND[0] };
    let within = if above < GUARD_BAND[1] { above } else { GUARD_BAND[1] };
    round(within * PIXEL as f32)
}
