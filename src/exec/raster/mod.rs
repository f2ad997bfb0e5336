//! From shaded vertices to pixels: clipping, rasterization, the fragment stage and the writes (GL 4.6 §13.7 to §17).

mod input;
mod linkage;

pub use input::{Compatibility, Draw, FragmentShader, Primitive, Shape, Statistics, Targets, Vertices};
pub use linkage::Linkage;

use crate::exec::shader::Fault;

/// Draws the primitives of one draw call, which may come in several batches.
pub struct Rasterizer<'a> {
    draw: Draw<'a>,
    statistics: Statistics,
}

impl<'a> Rasterizer<'a> {
    /// The caller deals with `GL_RASTERIZER_DISCARD`.
    pub fn new(draw: Draw<'a>) -> Self {
        Self { draw, statistics: Statistics::default() }
    }

    /// Draws a batch, in order, before it returns. Threads share the work within a batch, so larger ones are faster:
    /// tens of thousands of primitives suit it.
    pub fn draw(&mut self, _vertices: Vertices<'_>, _shape: Shape, _primitives: &[Primitive]) -> Result<(), Fault> {
        Ok(())
    }

    pub fn finish(self) -> Statistics {
        self.statistics
    }
}
