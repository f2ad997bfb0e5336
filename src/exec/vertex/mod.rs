//! From arrays of attributes to shaded primitives (GL 4.6 §10 to §13.3).
//!
//! A [`Plan`] holds what follows from the shaders alone. A [`Pipeline`] runs one draw: it assembles primitives into
//! batches of bounded size, shades each vertex of a batch once, and passes the batch through tessellation, the geometry
//! shader and transform feedback to the rasterizer. Between stages, a vertex is a row of words.

mod assembly;
mod fetch;
mod geometry;
mod output;
mod plan;
mod rows;
mod shading;
mod tessellation;
mod tessellator;
mod topology;

pub use assembly::{IndexType, Indices, Run};
pub use fetch::{Array, AttributeData};
pub use output::{Recording, Sink};
pub use plan::{Attribute, Plan};
pub use topology::Topology;

use super::raster::{Primitive, Shape};
use super::shader::{Fault, Kernel, Resources};
use super::state::Assembly;
use crate::glsl::Stage;
use crate::glsl::limits::VERTEX_STREAMS;

pub const STREAMS: usize = VERTEX_STREAMS as usize;

/// A stage, ready to run.
#[derive(Clone, Copy)]
pub struct Shader<'a> {
    pub kernel: &'a Kernel,
    pub resources: Resources<'a>,
}

/// Where the vertices of some runs come from.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// One for each of [`Plan::attributes`].
    pub attribute_data: &'a [AttributeData<'a>],
    pub indices: Option<Indices<'a>>,
    /// `None` if every edge is a boundary, or if that cannot matter.
    pub edge_flags: Option<AttributeData<'a>>,
}

/// What queries count.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub vertices_submitted: u64,
    pub primitives_submitted: u64,
    pub vertex_invocations: u64,
    pub control_patches: u64,
    pub evaluation_invocations: u64,
    pub geometry_invocations: u64,
    pub geometry_primitives: u64,
    /// Primitives, by stream.
    pub generated: [u64; STREAMS],
    pub written: [u64; STREAMS],
    /// Those that found no room in the feedback buffers.
    pub overflowed: [u64; STREAMS],
}

/// Shaded vertices and the primitives that use them.
#[derive(Default)]
struct Batch {
    rows: Vec<u32>,
    primitives: Vec<Primitive>,
    /// If a shader reads the primitives: the row of every corner of each, the adjacent ones too.
    corners: Vec<u32>,
}

impl Batch {
    const MOST_PRIMITIVES: usize = 1 << 15;

    /// How many vertices make a batch full.
    fn most_vertices(stride: usize) -> usize {
        const WORDS: usize = 1 << 19;
        (WORDS / stride).clamp(64, 1 << 15)
    }

    fn clear(&mut self) {
        self.rows.clear();
        self.primitives.clear();
        self.corners.clear();
    }
}

/// Memory that one draw leaves to the next.
#[derive(Default)]
pub struct Scratch {
    assembler: assembly::Assembler,
    tessellation: tessellation::Scratch,
    geometry: geometry::Scratch,
}

/// All that stays the same during one draw.
pub struct Pipeline<'a> {
    pub plan: &'a Plan,
    /// By stage. There is one for each stage of the plan.
    pub shaders: [Option<Shader<'a>>; Stage::Fragment as usize],
    pub topology: Topology,
    pub state: &'a Assembly,
}

impl<'a> Pipeline<'a> {
    /// Draws runs in order. The first has the `gl_DrawID` of `first_id`.
    pub fn draw(
        &self,
        input: &Input,
        runs: &[Run],
        first_id: u32,
        scratch: &mut Scratch,
        sink: &mut Sink,
    ) -> Result<(), Fault> {
        let Scratch { assembler, tessellation, geometry } = scratch;
        let mut finish = |batch: &Batch, corners: usize, shape: Shape, sink: &mut Sink| match &self.plan.geometry {
            Some(plan) => geometry.run(self, plan, batch, corners, sink),
            None => sink.write(self.plan, 0, shape, &batch.rows, &batch.primitives),
        };
        assembler.run(self, input, runs, first_id, sink, &mut |batch, sink| match &self.plan.tessellation {
            Some(plan) => tessellation.run(self, plan, batch, sink, &mut finish),
            None => finish(batch, self.topology.corners(), shape_of(self.topology.main_corners().len()), sink),
        })
    }

    fn shader(&self, stage: Stage) -> Shader<'a> {
        self.shaders[stage as usize].expect("each stage of the plan has a shader")
    }

    /// A primitive of one, two or three rows.
    #[inline]
    fn primitive(&self, rows: &[u32], id: u32, connectivity: topology::Connectivity) -> Primitive {
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        let provoking = if self.state.provoking_vertex == super::state::ProvokingVertex::First { first } else { last };
        let vertices = [first, rows[rows.len() / 2], last];
        Primitive { vertices, provoking, id, edges: connectivity.edges, continues: connectivity.continues }
    }
}

fn shape_of(corners: usize) -> Shape {
    [Shape::Point, Shape::Line, Shape::Triangle][corners - 1]
}
