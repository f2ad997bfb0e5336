//! Draw calls (GL 4.6 §10.4).

mod calls;
mod fixed;

pub use calls::{Indirect, Instances};

use super::enums::*;
use super::vertex_array::Slot;
use super::{Context, GlError, GlResult, error};
use crate::exec::state::VertexFormat;
use crate::exec::vertex::{IndexType, Run, Topology};

/// Gives a number of bytes of the application's memory at an address, or none if there cannot be any there.
pub type ClientMemory<'a> = &'a dyn Fn(usize, usize) -> &'a [u8];

/// An attribute of vertices that the driver itself collected.
#[derive(Clone, Copy)]
pub struct OwnArray<'a> {
    pub slot: Slot,
    pub format: VertexFormat,
    /// From the first vertex's value on.
    pub bytes: &'a [u8],
    pub stride: u32,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    /// The bound vertex array.
    Arrays(ClientMemory<'a>),
    Own(&'a [OwnArray<'a>]),
}

#[derive(Clone, Copy)]
struct Call<'a> {
    mode: GLenum,
    indices: Option<IndexType>,
    source: Source<'a>,
}

impl Context {
    /// The errors that any draw in this mode would now have. For `glBegin`.
    pub fn check_draw(&mut self, mode: GLenum) -> GlResult {
        self.topology(mode).map(drop)
    }

    /// Draws `count` vertices. An attribute that has no array here has its current value. The position may be given
    /// as [`Slot::POSITION`] or as generic attribute 0.
    pub fn draw_own_arrays(&mut self, mode: GLenum, arrays: &[OwnArray], count: u32) -> GlResult {
        let run = Run { first: 0, count, base_vertex: 0, instances: 1, base_instance: 0 };
        self.draw(Call { mode, indices: None, source: Source::Own(arrays) }, &mut [run].into_iter())
    }

    fn topology(&self, mode: GLenum) -> GlResult<Topology> {
        (mode <= GL_PATCHES).then_some(Topology::Points).ok_or_else(|| GlError::bad_enum("primitive mode", mode))
    }

    fn draw(&mut self, _call: Call, _runs: &mut dyn Iterator<Item = Run>) -> GlResult {
        Err(error!(InvalidOperation, "not implemented"))
    }
}
