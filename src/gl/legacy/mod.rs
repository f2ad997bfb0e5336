//! What the compatibility profile does with its state: the fixed functions, as generated GLSL that runs like any other
//! shader; `glBegin` and `glEnd`; display lists; the attribute stacks; drawing at the raster position; evaluators;
//! selection and feedback; and the accumulation buffer.

mod accumulation;
mod attributes;
mod bitmap;
mod clip;
mod color_clamp;
mod elements;
mod evaluator;
mod feedback;
mod fragment;
mod immediate;
mod list;
mod mesh;
mod points;
mod position;
mod raster;
mod rectangle;
mod render_mode;
mod selection;
mod stages;
mod uniforms;
mod vertex;

pub use accumulation::AccumulationOperation;
pub use attributes::ATTRIBUTE_DEPTH;
pub use bitmap::STIPPLE;
pub use evaluator::{EVALUATOR_ORDER, Spacing, control_values};
pub use feedback::FeedbackKind;
pub use list::{Action, LIST_NESTING, ListName, ListedCall, SharedLists, list_name_bytes};
pub use mesh::{GridAxis, Grids};
pub use position::RasterPosition;
pub use render_mode::{RenderMode, Taker};
pub use selection::{NAME_STACK_DEPTH, NameChange};

use super::Context;
use super::pixels::PixelMaps;

#[derive(Default)]
pub struct Legacy {
    immediate: immediate::Immediate,
    stages: stages::Generated,
    pub lists: list::Lists,
    pub stacks: attributes::AttributeStacks,
    route: Route,
    mode: RenderMode,
    pub taker: Taker,
    maps: evaluator::Maps,
    pub pixel_maps: PixelMaps,
}

/// What the primitives of a draw are for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Route {
    #[default]
    Rasterizer,
    /// They are the fragments of a pixel rectangle or a bitmap.
    Pixels,
    RasterPosition,
}

impl Context {
    /// Whether a draw's primitives go to the [`Taker`], and not to the rasterizer.
    pub(in crate::gl) fn takes_primitives(&self) -> bool {
        self.legacy.mode != RenderMode::Render || self.finds_raster_position()
    }

    /// Such a draw needs no framebuffer.
    pub(in crate::gl) fn finds_raster_position(&self) -> bool {
        self.legacy.route == Route::RasterPosition
    }

    /// Whether commands on the whole framebuffer have their effect.
    pub(in crate::gl) fn changes_framebuffer(&self) -> bool {
        self.legacy.mode == RenderMode::Render && !self.state.render.raster.discard && !self.queries.discards()
    }
}
