//! The geometry stage (GL 4.6 §11.3). Each invocation is a lane.

use super::plan::GeometryPlan;
use super::rows::{CornerInputs, lanes_in};
use super::topology::Topology;
use super::{Batch, Pipeline, STREAMS, Sink, shape_of};
use crate::exec::allocation::{check_scratch, reserve_scratch};
use crate::exec::raster::Primitive;
use crate::exec::shader::{Fault, Host, Machine, Outputs, VertexWords};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::tree::Primitive as Layout;

/// What one invocation has emitted.
#[derive(Clone, Copy, Default)]
struct Progress {
    vertices: u32,
    /// The length of its open strip. Only points can go to several streams, so there is one.
    strip: u32,
    /// The last three rows, oldest first.
    recent: [u32; 3],
}

#[derive(Default)]
pub struct Scratch {
    rows: Vec<u32>,
    /// By stream.
    primitives: [Vec<Primitive>; STREAMS],
    /// With the lane and the stream, in the order in which the lanes made them.
    unordered: Vec<(u16, u8, Primitive)>,
    /// By lane.
    progress: Vec<Progress>,
    inputs: Vec<u32>,
    /// The rows that one `EmitVertex` fills.
    emitting: Vec<(usize, usize)>,
}

struct Emitter<'a> {
    inputs: CornerInputs<'a>,
    pipeline: &'a Pipeline<'a>,
    plan: &'a GeometryPlan,
    batch: &'a Batch,
    rows: &'a mut Vec<u32>,
    unordered: &'a mut Vec<(u16, u8, Primitive)>,
    progress: &'a mut [Progress],
    emitting: &'a mut Vec<(usize, usize)>,
}

impl GeometryPlan {
    fn topology(&self) -> Topology {
        match self.mode.output {
            Layout::LineStrip => Topology::LineStrip,
            Layout::TriangleStrip => Topology::TriangleStrip,
            _ => Topology::Points,
        }
    }
}

impl Emitter<'_> {
    /// Adds a row to a lane's strip, and the primitive that it completes.
    fn extend_strip(&mut self, lane: usize, stream: u32, row: u32) {
        let (progress, topology) = (&mut self.progress[lane], self.plan.topology());
        let [_, older, newer] = progress.recent;
        *progress =
            Progress { vertices: progress.vertices + 1, strip: progress.strip + 1, recent: [older, newer, row] };
        let Some(step) = topology.steps(progress.strip).checked_sub(1) else { return };
        let id = self.batch.primitives[self.inputs.primitives[lane] as usize].id;
        topology.join(step, step + 1, self.pipeline.state.provoking_vertex, |positions, connectivity| {
            let mut rows = [0; 3];
            rows.iter_mut()
                .zip(positions)
                .for_each(|(row, at)| *row = progress.recent[(at + 3 - progress.strip) as usize]);
            self.unordered.push((
                lane as u16,
                stream as u8,
                self.pipeline.primitive(&rows[..positions.len()], id, connectivity),
            ));
        });
    }
}

impl Host for Emitter<'_> {
    fn read_vertex_input(&mut self, from: VertexWords<'_>, out: &mut [u32]) {
        self.inputs.read_vertex_input(from, out);
    }

    fn emit_vertex(&mut self, stream: u32, mask: &[u32], outputs: Outputs<'_>) {
        let (stride, start) = (self.plan.row.stride, self.rows.len());
        self.emitting.clear();
        for lane in lanes_in(mask) {
            if self.progress[lane].vertices < self.plan.mode.max_vertices {
                let at = start + self.emitting.len() * stride;
                self.emitting.push((lane, at));
                self.extend_strip(lane, stream, (at / stride) as u32);
            }
        }
        self.rows.resize(start + self.emitting.len() * stride, 0);
        for (word, slot) in self.plan.row.written() {
            let lanes = outputs.lanes(slot);
            self.emitting.iter().for_each(|&(lane, at)| self.rows[at + word] = lanes[lane]);
        }
    }

    fn end_primitive(&mut self, _stream: u32, mask: &[u32]) {
        lanes_in(mask).for_each(|lane| self.progress[lane].strip = 0);
    }
}

impl Scratch {
    pub(super) fn run(
        &mut self,
        pipeline: &Pipeline,
        plan: &GeometryPlan,
        batch: &Batch,
        corners_each: usize,
        sink: &mut Sink,
    ) -> Result<(), Fault> {
        let (shader, each) = (pipeline.shader(Stage::Geometry), plan.mode.invocations.max(1) as usize);
        let total = batch.primitives.len() * each;
        let lanes = shader.kernel.batch_lanes().min(total).max(1);
        let mut machine = Machine::new(shader.kernel, shader.resources, lanes)?;
        let stride = pipeline.plan.tessellation.as_ref().map_or(&pipeline.plan.row, |plan| &plan.row).stride;
        self.clear();
        sink.statistics.geometry_invocations += total as u64;
        for start in (0..total).step_by(lanes) {
            let invocations = start..total.min(start + lanes);
            self.inputs.clear();
            self.inputs.extend(invocations.clone().map(|invocation| (invocation / each) as u32));
            self.progress.clear();
            self.progress.resize(invocations.len(), Progress::default());
            machine.begin(invocations.len());
            for &(builtin, _, slot) in &plan.system {
                for (lane, at) in machine.lanes_mut(slot).iter_mut().zip(invocations.clone()) {
                    *lane = if builtin == Builtin::InvocationId {
                        (at % each) as u32
                    } else {
                        batch.primitives[at / each].id
                    };
                }
            }
            let Self { rows, unordered, progress, inputs, emitting, .. } = self;
            let most_vertices = invocations.len() * plan.mode.max_vertices as usize;
            reserve_scratch(rows, most_vertices * plan.row.stride)?;
            reserve_scratch(unordered, most_vertices)?;
            let (routes, corners) = (&plan.routes, &batch.corners);
            let inputs = CornerInputs { rows: &batch.rows, stride, routes, corners, corners_each, primitives: inputs };
            machine.run(&mut Emitter { inputs, pipeline, plan, batch, rows, unordered, progress, emitting })?;
            check_scratch(size_of_val(&self.unordered[..]))?;
            self.unordered.sort_by_key(|made| made.0);
            for (_, stream, primitive) in self.unordered.drain(..) {
                let primitives = &mut self.primitives[usize::from(stream)];
                reserve_scratch(primitives, 1)?;
                primitives.push(primitive);
            }
            if invocations.end == total || self.rows.len() >= Batch::most_vertices(plan.row.stride) * plan.row.stride {
                self.flush(pipeline, plan, sink)?;
            }
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.rows.clear();
        self.unordered.clear();
        self.primitives.iter_mut().for_each(Vec::clear);
    }

    fn flush(&mut self, pipeline: &Pipeline, plan: &GeometryPlan, sink: &mut Sink) -> Result<(), Fault> {
        for (stream, primitives) in self.primitives.iter().enumerate() {
            sink.statistics.geometry_primitives += primitives.len() as u64;
            sink.write(pipeline.plan, stream, shape_of(plan.topology().corners()), &self.rows, primitives)?;
        }
        self.clear();
        Ok(())
    }
}
