//! The fixed-function state of a draw, as plain data. Each `Default` is the initial state (GL 4.6 §23).

mod fragment;
mod raster;
mod vertex;

pub use fragment::*;
pub use raster::*;
pub use vertex::*;

use crate::glsl::limits;

pub const VIEWPORTS: usize = limits::VIEWPORTS as usize;
pub const DRAW_BUFFERS: usize = limits::DRAW_BUFFERS as usize;
pub const CLIP_DISTANCES: usize = limits::CLIP_DISTANCES as usize;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RenderState {
    pub assembly: Assembly,
    pub clipping: Clipping,
    pub viewports: [Viewport; VIEWPORTS],
    pub scissors: [Scissor; VIEWPORTS],
    pub raster: Raster,
    pub multisample: Multisample,
    pub stencil: Stencil,
    pub depth: Depth,
    /// One for each draw buffer.
    pub targets: [ColorTarget; DRAW_BUFFERS],
    pub color: Color,
}
