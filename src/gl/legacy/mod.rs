//! What the compatibility profile does with its state: the fixed functions, as generated GLSL that runs like any other
//! shader; `glBegin` and `glEnd`; display lists; the attribute stacks; and drawing at the raster position.

mod attributes;
mod bitmap;
mod elements;
mod fragment;
mod immediate;
mod list;
mod points;
mod position;
mod raster;
mod rectangle;
mod stages;
mod uniforms;
mod vertex;

pub use attributes::ATTRIBUTE_DEPTH;
pub use bitmap::STIPPLE;
pub use list::{Action, LIST_NESTING, ListName, ListedCall, SharedLists, list_name_bytes};
pub use position::RasterPosition;

use super::Context;
use super::draw::ShadedPrimitive;

#[derive(Default)]
pub struct Legacy {
    immediate: immediate::Immediate,
    stages: stages::Generated,
    pub lists: list::Lists,
    pub stacks: attributes::AttributeStacks,
    route: Route,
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
    /// Whether a draw's primitives go to [`Self::accept_primitives`], and not to the rasterizer.
    pub(in crate::gl) fn takes_primitives(&self) -> bool {
        !matches!(self.legacy.route, Route::Rasterizer | Route::Pixels)
    }

    pub(in crate::gl) fn accept_primitives(&mut self, primitives: &[ShadedPrimitive]) {
        for primitive in primitives {
            self.accept_raster_position(&primitive[0]);
        }
    }
}
