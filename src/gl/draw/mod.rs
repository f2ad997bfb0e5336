//! Draw calls (GL 4.6 §10.4) and compute dispatches.
//!
//! A draw checks everything, gathers its arrays and resources, locks their buffers, and then runs as plain data in
//! [`crate::exec`]. What follows from the programs alone is derived once, as a [`setup::Setup`].

mod arrays;
mod blending;
mod buffers;
mod calls;
mod client;
mod dispatch;
mod fixed;
mod modes;
mod resources;
mod run;
mod setup;
mod shaded;

pub use calls::{Indirect, Instances};
pub use client::ClientArrays;
pub use shaded::{ShadedPrimitive, ShadedVertex};

use super::enums::*;
use super::framebuffer::{DrawTargets, WhichFramebuffer};
use super::vertex_array::Slot;
use super::{Context, GlResult, ensure};
use crate::exec::fork;
use crate::exec::state::VertexFormat;
use crate::exec::vertex::{IndexType, Run, Scratch, Topology};
use crate::glsl::Stage;
use resources::{BoundResources, Stages};
use setup::{Setup, Setups};
use std::sync::Arc;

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
    Arrays(ClientArrays<'a>),
    Own(&'a [OwnArray<'a>]),
}

#[derive(Clone, Copy)]
struct Call<'a> {
    mode: GLenum,
    indices: Option<IndexType>,
    source: Source<'a>,
}

/// What a context keeps from one draw to the next.
#[derive(Default)]
pub struct Draws {
    setups: Setups,
    /// Lent to the draw that is running.
    memory: Option<Box<(BoundResources, Scratch)>>,
}

/// A draw whose mode, programs and framebuffer are valid.
struct CheckedDraw {
    topology: Topology,
    stages: Stages,
    /// `None` if there is no vertex shader.
    setup: Option<Arc<Setup>>,
    targets: DrawTargets,
    has_fixed_vertex_stage: bool,
}

impl Context {
    /// The errors that any draw in this mode would now have. For `glBegin`.
    pub fn check_draw(&mut self, mode: GLenum) -> GlResult {
        let _deferral = fork::defer();
        self.checked(mode).map(drop)
    }

    /// Draws `count` vertices. An attribute that has no array here has its current value. The position may be given
    /// as [`Slot::POSITION`] or as generic attribute 0.
    pub fn draw_own_arrays(&mut self, mode: GLenum, arrays: &[OwnArray], count: u32) -> GlResult {
        let run = Run { first: 0, count, base_vertex: 0, instances: 1, base_instance: 0 };
        self.draw(Call { mode, indices: None, source: Source::Own(arrays) }, &[run])
    }

    fn checked(&mut self, mode: GLenum) -> GlResult<CheckedDraw> {
        let topology = self.topology(mode)?;
        let has_array = !self.api.is_core() || self.vertex_arrays.bound_name().0 != 0;
        ensure!(has_array, InvalidOperation, "the core profile cannot draw without a vertex array: make and bind one");
        let mut stages = self.graphics_stages();
        let has_fixed_vertex_stage =
            stages[Stage::Vertex as usize].is_none() && self.assembly_target(Stage::Vertex).is_none();
        let setup = self.setup(&mut stages)?;
        self.check_mode(mode, &stages)?;
        let targets = if self.finds_raster_position() {
            DrawTargets::default()
        } else {
            self.draw_targets(WhichFramebuffer::DRAW)?
        };
        self.check_blending(&targets, &stages)?;
        Ok(CheckedDraw { topology, stages, setup, targets, has_fixed_vertex_stage })
    }

    fn draw(&mut self, call: Call, runs: &[Run]) -> GlResult {
        if let (true, Source::Arrays(client)) = (self.dereferences(), call.source) {
            return self.topology(call.mode).and_then(|_| self.list_draw(client, call.mode, call.indices, runs));
        }
        let _deferral = fork::defer();
        let checked = self.checked(call.mode)?;
        let lacks_vertices = checked.has_fixed_vertex_stage && self.position_array(call.source).is_none();
        let Some(setup) = checked.setup.as_ref().filter(|_| !lacks_vertices) else { return Ok(()) };
        let mut memory = self.draws.memory.take().unwrap_or_default();
        let outcome = self.run_draw(call, runs, &checked, setup, &mut memory);
        self.draws.memory = Some(memory);
        outcome
    }
}
