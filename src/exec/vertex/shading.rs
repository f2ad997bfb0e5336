//! Runs the vertex shader on the vertices of a batch.

use super::{Input, Pipeline};
use crate::exec::pool;
use crate::exec::shader::{Fault, Machine, NoHost};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use std::sync::OnceLock;

/// Consecutive vertices of a batch that belong to one instance of one run.
#[derive(Clone, Copy, Default)]
pub struct Segment {
    /// Among the vertices of the batch. It ends where the next one starts.
    pub start: usize,
    pub instance: u32,
    pub base_instance: u32,
    pub base_vertex: i32,
    pub draw_id: u32,
}

/// Fewer vertices than this take less time than waking a thread.
const SHARED_FROM: usize = 2048;

impl Pipeline<'_> {
    /// Fills a row for each vertex.
    pub(super) fn shade(
        &self,
        input: &Input,
        vertices: &[u32],
        segments: &[Segment],
        rows: &mut [u32],
    ) -> Result<(), Fault> {
        let shader = self.shader(Stage::Vertex);
        let lanes = shader.kernel.batch_lanes().min(vertices.len());
        let work = |jobs: &mut dyn Iterator<Item = (usize, &mut [u32])>| {
            let mut machine = Machine::new(shader.kernel, shader.resources, lanes)?;
            for (job, rows) in jobs {
                let start = job * lanes;
                self.load(&mut machine, input, start, &vertices[start..vertices.len().min(start + lanes)], segments);
                machine.run(&mut NoHost)?;
                self.plan.row.store(|slot| machine.lanes(slot), rows);
            }
            Ok(())
        };
        let mut jobs = rows.chunks_mut(lanes * self.plan.row.stride).enumerate();
        if vertices.len() < SHARED_FROM || shader.kernel.facts().has_side_effects {
            return work(&mut jobs);
        }
        let fault = OnceLock::new();
        pool::share(jobs, |jobs| {
            if let Err(found) = work(&mut jobs.take_while(|_| fault.get().is_none())) {
                fault.get_or_init(|| found);
            }
        });
        fault.into_inner().map_or(Ok(()), Err)
    }

    /// Gives a machine the inputs of the vertices that are at `start` in the batch.
    fn load(&self, machine: &mut Machine, input: &Input, start: usize, vertices: &[u32], segments: &[Segment]) {
        machine.begin(vertices.len());
        let end = start + vertices.len();
        let first = segments.partition_point(|segment| segment.start <= start) - 1;
        for (index, segment) in segments.iter().enumerate().skip(first).take_while(|(_, segment)| segment.start < end) {
            let segment_end = segments.get(index + 1).map_or(end, |next| next.start.min(end));
            let lanes = segment.start.max(start) - start..segment_end - start;
            let (vertices, instance) = (&vertices[lanes.clone()], (segment.instance, segment.base_instance));
            for &(data, word, slot) in &self.plan.fetches {
                input.attribute_data[data].read(word, vertices, instance, &mut machine.lanes_mut(slot)[lanes.clone()]);
            }
            for &(builtin, _, slot) in &self.plan.system {
                let out = &mut machine.lanes_mut(slot)[lanes.clone()];
                match builtin {
                    Builtin::VertexId => out.copy_from_slice(vertices),
                    Builtin::InstanceId => out.fill(segment.instance),
                    Builtin::BaseInstance => out.fill(segment.base_instance),
                    Builtin::BaseVertex => out.fill(segment.base_vertex.cast_unsigned()),
                    _ => out.fill(segment.draw_id),
                }
            }
        }
    }
}
