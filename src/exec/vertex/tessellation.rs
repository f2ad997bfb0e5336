//! The tessellation stages (GL 4.6 §11.2). Patches go through them a group at a time.

use super::plan::{ControlPlan, TessellationPlan};
use super::rows::{CornerInputs, lanes_in};
use super::tessellator::{self, Levels, Mesh};
use super::topology::Connectivity;
use super::{Batch, Pipeline, Sink, shape_of};
use crate::exec::allocation::{check_scratch, reserve_scratch, resize_scratch};
use crate::exec::raster::{Primitive, Shape};
use crate::exec::shader::{Fault, Host, Machine, VertexWords};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use std::ops::Range;

/// Takes a batch, the corners of each of its primitives, and their shape.
type Finish<'f> = &'f mut dyn FnMut(&Batch, usize, Shape, &mut Sink) -> Result<(), Fault>;

/// What the control shader made of a group of patches.
#[derive(Default)]
struct ControlOutput {
    vertex_rows: Vec<u32>,
    patch_rows: Vec<u32>,
    /// 0, 1, 2 and so on: the rows of the patches are in order.
    corners: Vec<u32>,
    /// By lane.
    patches: Vec<u32>,
}

/// Vertices that wait for the evaluation shader.
#[derive(Default)]
struct PendingVertices {
    coordinates: Vec<[f32; 3]>,
    /// Within the group.
    patches: Vec<u32>,
}

#[derive(Default)]
pub struct Scratch {
    control_output: ControlOutput,
    /// Of each patch of the group.
    levels: Vec<Levels>,
    mesh: Mesh,
    pending: PendingVertices,
    out: Batch,
}

struct ControlHost<'a> {
    inputs: CornerInputs<'a>,
    plan: &'a ControlPlan,
    vertex_rows: &'a mut [u32],
    patch_rows: &'a mut [u32],
}

impl ControlHost<'_> {
    fn output(&mut self, at: VertexWords, lane: usize) -> Option<&mut u32> {
        let (plan, patch, word) = (self.plan, self.inputs.primitives[lane] as usize, at.word[lane] as usize);
        if let Some(word) = plan.patch_row.places[at.varying as usize].clone().nth(word) {
            return self.patch_rows.get_mut(patch * plan.patch_row.stride + word);
        }
        let word = plan.vertex_row.places[at.varying as usize].clone().nth(word)?;
        let vertex = Some(at.vertex[lane] as usize).filter(|&vertex| vertex < plan.vertices)?;
        self.vertex_rows.get_mut((patch * plan.vertices + vertex) * plan.vertex_row.stride + word)
    }
}

impl Host for ControlHost<'_> {
    fn read_vertex_input(&mut self, from: VertexWords<'_>, out: &mut [u32]) {
        self.inputs.read_vertex_input(from, out);
    }

    fn read_control_output(&mut self, from: VertexWords<'_>, out: &mut [u32]) {
        lanes_in(from.mask).for_each(|lane| out[lane] = self.output(from, lane).map_or(0, |word| *word));
    }

    fn write_control_output(&mut self, to: VertexWords<'_>, values: &[u32]) {
        for lane in lanes_in(to.mask) {
            if let Some(word) = self.output(to, lane) {
                *word = values[lane];
            }
        }
    }
}

fn zeroed(words: &mut Vec<u32>, count: usize) -> &mut [u32] {
    words.clear();
    words.resize(count, 0);
    words
}

impl ControlOutput {
    fn run(
        &mut self,
        machine: &mut Machine,
        plan: &ControlPlan,
        inputs: CornerInputs,
        group: &[Primitive],
    ) -> Result<(), Fault> {
        let lanes = group.len() * plan.vertices;
        self.corners.extend(self.corners.len() as u32..lanes as u32);
        self.patches.clear();
        self.patches.extend((0..lanes).map(|lane| (lane / plan.vertices) as u32));
        machine.begin(lanes);
        for &(builtin, _, slot) in &plan.system {
            for (lane, value) in machine.lanes_mut(slot)[..lanes].iter_mut().enumerate() {
                *value = match builtin {
                    Builtin::InvocationId => (lane % plan.vertices) as u32,
                    Builtin::PatchVerticesIn => inputs.corners_each as u32,
                    _ => group[lane / plan.vertices].id,
                };
            }
        }
        machine.run(&mut ControlHost {
            inputs: CornerInputs { routes: &plan.routes, primitives: &self.patches, ..inputs },
            plan,
            vertex_rows: zeroed(&mut self.vertex_rows, lanes * plan.vertex_row.stride),
            patch_rows: zeroed(&mut self.patch_rows, group.len() * plan.patch_row.stride),
        })
    }

    fn levels(&self, plan: &ControlPlan) -> impl Iterator<Item = Levels> {
        fn floats<const N: usize>(row: &[u32], place: &Range<usize>) -> [f32; N] {
            std::array::from_fn(|index| row[place.clone()].get(index).map_or(0.0, |&bits| f32::from_bits(bits)))
        }
        let rows = self.patch_rows.chunks_exact(plan.patch_row.stride);
        rows.map(|row| Levels { outer: floats(row, &plan.outer_levels), inner: floats(row, &plan.inner_levels) })
    }
}

impl Scratch {
    pub(super) fn run(
        &mut self,
        pipeline: &Pipeline,
        plan: &TessellationPlan,
        batch: &Batch,
        sink: &mut Sink,
        finish: Finish,
    ) -> Result<(), Fault> {
        const UNCONTROLLED_GROUP: usize = 256;
        let shader = pipeline.shader(Stage::TessEvaluation);
        let mut evaluator = Machine::new(shader.kernel, shader.resources, shader.kernel.batch_lanes())?;
        let (mut controller, mut group_size) = (None, UNCONTROLLED_GROUP);
        if let Some(control) = &plan.control {
            let shader = pipeline.shader(Stage::TessControl);
            group_size = (shader.kernel.batch_lanes() / control.vertices).clamp(1, batch.primitives.len().max(1));
            controller = Some((control, Machine::new(shader.kernel, shader.resources, group_size * control.vertices)?));
            sink.statistics.control_patches += batch.primitives.len() as u64;
        }
        let (corners_each, stride, out_corners) =
            (pipeline.topology.corners(), pipeline.plan.row.stride, tessellator::corners(plan.mode));
        // More than the finest mesh and the control shader's outputs take.
        check_scratch(1 << 20)?;
        let mut meshed = None;
        self.out.clear();
        self.pending.clear();
        for (group, corners) in batch.primitives.chunks(group_size).zip(batch.corners.chunks(group_size * corners_each))
        {
            let inputs = CornerInputs {
                rows: &batch.rows,
                stride,
                routes: &plan.routes,
                corners,
                corners_each,
                primitives: &[],
            };
            self.levels.clear();
            if let Some((control, machine)) = &mut controller {
                self.control_output.run(machine, control, inputs, group)?;
                self.levels.extend(self.control_output.levels(control));
            }
            self.levels
                .resize(group.len(), Levels { outer: pipeline.state.outer_levels, inner: pipeline.state.inner_levels });
            for patch in 0..group.len() {
                if meshed.replace(self.levels[patch]) != meshed {
                    self.mesh.generate(plan.mode, self.levels[patch]);
                }
                let is_full = self.add_mesh(pipeline, plan, patch as u32, group[patch].id)?;
                if is_full || patch + 1 == group.len() {
                    sink.statistics.evaluation_invocations += self.pending.patches.len() as u64;
                    self.evaluate(&mut evaluator, shader.kernel.batch_lanes(), plan, inputs, group)?;
                }
                if is_full {
                    finish(&self.out, out_corners, shape_of(out_corners), sink)?;
                    self.out.clear();
                }
            }
        }
        finish(&self.out, out_corners, shape_of(out_corners), sink)
    }

    /// Adds the vertices and primitives of one patch, and says whether the batch is then full.
    fn add_mesh(&mut self, pipeline: &Pipeline, plan: &TessellationPlan, patch: u32, id: u32) -> Result<bool, Fault> {
        let Self { mesh, pending, out, .. } = self;
        let first = out.rows.len() / plan.row.stride + pending.patches.len();
        reserve_scratch(&mut pending.coordinates, mesh.coordinates.len())?;
        reserve_scratch(&mut pending.patches, mesh.coordinates.len())?;
        reserve_scratch(&mut out.corners, mesh.corners.len())?;
        reserve_scratch(&mut out.primitives, mesh.corners.len() / tessellator::corners(plan.mode))?;
        pending.coordinates.extend_from_slice(&mesh.coordinates);
        pending.patches.resize(pending.coordinates.len(), patch);
        let start = out.corners.len();
        out.corners.extend(mesh.corners.iter().map(|corner| corner + first as u32));
        let primitives = out.corners[start..].chunks_exact(tessellator::corners(plan.mode));
        out.primitives.extend(primitives.map(|rows| pipeline.primitive(rows, id, Connectivity::SEPARATE)));
        Ok(first + mesh.coordinates.len() >= Batch::most_vertices(plan.row.stride)
            || out.primitives.len() >= Batch::MOST_PRIMITIVES)
    }

    /// Shades the pending vertices. `inputs` are the group's patches as the vertex shader left them.
    fn evaluate(
        &mut self,
        machine: &mut Machine,
        lanes: usize,
        plan: &TessellationPlan,
        inputs: CornerInputs,
        group: &[Primitive],
    ) -> Result<(), Fault> {
        let Self { control_output, levels, pending, out, .. } = self;
        let inputs = plan.control.as_ref().map_or(inputs, |control| CornerInputs {
            rows: &control_output.vertex_rows,
            stride: control.vertex_row.stride,
            corners: &control_output.corners,
            corners_each: control.vertices,
            ..inputs
        });
        let patch_stride = plan.control.as_ref().map_or(0, |control| control.patch_row.stride);
        for (coordinates, patches) in pending.coordinates.chunks(lanes).zip(pending.patches.chunks(lanes)) {
            machine.begin(patches.len());
            for &(builtin, word, slot) in &plan.system {
                for ((lane, coordinate), &patch) in machine.lanes_mut(slot).iter_mut().zip(coordinates).zip(patches) {
                    *lane = match builtin {
                        Builtin::TessCoord => coordinate[word].to_bits(),
                        Builtin::TessLevelOuter => levels[patch as usize].outer[word].to_bits(),
                        Builtin::TessLevelInner => levels[patch as usize].inner[word].to_bits(),
                        Builtin::PatchVerticesIn => inputs.corners_each as u32,
                        _ => group[patch as usize].id,
                    };
                }
            }
            for &(word, slot) in &plan.patch_inputs {
                for (lane, &patch) in machine.lanes_mut(slot).iter_mut().zip(patches) {
                    *lane = word.map_or(0, |word| control_output.patch_rows[patch as usize * patch_stride + word]);
                }
            }
            machine.run(&mut CornerInputs { primitives: patches, ..inputs })?;
            let start = out.rows.len();
            resize_scratch(&mut out.rows, start + patches.len() * plan.row.stride)?;
            plan.row.store(|slot| machine.lanes(slot), &mut out.rows[start..]);
        }
        pending.clear();
        Ok(())
    }
}

impl PendingVertices {
    fn clear(&mut self) {
        self.coordinates.clear();
        self.patches.clear();
    }
}
