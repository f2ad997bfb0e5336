//! Cuts runs of vertices into batches of primitives, in which a vertex that indices share occurs once.

use super::shading::Segment;
use super::topology::{Connectivity, Topology};
use super::{AttributeData, Batch, Input, Pipeline, Sink};
use crate::exec::allocation::{reserve_scratch, resize_scratch};
use crate::exec::shader::{BufferView, Fault};
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexType {
    U8,
    U16,
    U32,
}

impl IndexType {
    pub fn size(self) -> usize {
        1 << self as usize
    }

    pub fn largest(self) -> u32 {
        u32::MAX >> (32 - 8 * self.size())
    }
}

/// The vertices of a simple draw, or of one part of a multiple one.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The first vertex, or the byte at which the indices start.
    pub first: usize,
    pub count: u32,
    pub base_vertex: i32,
    pub instances: u32,
    pub base_instance: u32,
}

/// An index past the end of the bytes is zero.
#[derive(Clone, Copy)]
pub struct Indices<'a> {
    pub bytes: BufferView<'a>,
    pub ty: IndexType,
    /// The index that ends a strip.
    pub restart: Option<u32>,
}

impl Indices<'_> {
    #[inline]
    pub fn at(&self, run: &Run, position: u32) -> u32 {
        fn read<const N: usize>(bytes: BufferView, first: usize, position: u32) -> [u8; N] {
            let mut index = [0; N];
            bytes.read_bytes(first.saturating_add(N * position as usize), &mut index);
            index
        }
        match self.ty {
            IndexType::U8 => u8::from_ne_bytes(read(self.bytes, run.first, position)).into(),
            IndexType::U16 => u16::from_ne_bytes(read(self.bytes, run.first, position)).into(),
            IndexType::U32 if run.first.is_multiple_of(4) && self.bytes.word_len() > 0 => {
                self.bytes.word(run.first / 4 + position as usize)
            }
            IndexType::U32 => u32::from_ne_bytes(read(self.bytes, run.first, position)),
        }
    }

    /// The lowest and the highest index of a run, unless it has only restarts.
    pub fn bounds(&self, run: &Run) -> Option<RangeInclusive<u32>> {
        let indices =
            (0..run.count).map(|position| self.at(run, position)).filter(|&index| Some(index) != self.restart);
        let (low, high) = indices.fold((u32::MAX, 0), |(low, high), index| (low.min(index), high.max(index)));
        (low <= high).then_some(low..=high)
    }

    /// Where the strip that starts at a position ends.
    fn strip_end(&self, run: &Run, start: u32) -> u32 {
        let restart = self.restart.filter(|&restart| restart <= self.ty.largest());
        restart.and_then(|restart| (start..run.count).find(|&at| self.at(run, at) == restart)).unwrap_or(run.count)
    }
}

type Consume<'c> = &'c mut dyn FnMut(&Batch, &mut Sink) -> Result<(), Fault>;

/// About how many positions of a run are taken at a time.
const WINDOW: usize = 384;
const CACHE_ENTRIES: usize = 1 << 16;

#[derive(Default)]
pub struct Assembler {
    batch: Batch,
    /// The number of each vertex of the batch.
    vertices: Vec<u32>,
    segments: Vec<Segment>,
    /// By the low bits of a vertex's number, where it last was in `vertices`. Checked on use, so never cleared.
    cache: Vec<u16>,
    /// The row of each position in the present window.
    window: Vec<u32>,
}

/// One call of [`Assembler::run`].
struct Job<'j, 's> {
    memory: &'j mut Assembler,
    pipeline: &'j Pipeline<'j>,
    input: &'j Input<'j>,
    sink: &'j mut Sink<'s>,
    consume: Consume<'j>,
    segment: Segment,
    /// Counts from the start of the instance.
    primitive_id: u32,
}

impl Assembler {
    pub(super) fn run(
        &mut self,
        pipeline: &Pipeline,
        input: &Input,
        runs: &[Run],
        first_id: u32,
        sink: &mut Sink,
        consume: Consume,
    ) -> Result<(), Fault> {
        if input.indices.is_some() && self.cache.is_empty() {
            resize_scratch(&mut self.cache, CACHE_ENTRIES)?;
        }
        self.restart_batch();
        let mut job =
            Job { memory: self, pipeline, input, sink, consume, segment: Segment::default(), primitive_id: 0 };
        for (draw_id, run) in (first_id..).zip(runs).filter(|(_, run)| pipeline.topology.steps(run.count) > 0) {
            for instance in 0..run.instances {
                let (base_instance, base_vertex) = (run.base_instance, run.base_vertex);
                job.instance(run, Segment { start: 0, instance, base_instance, base_vertex, draw_id })?;
            }
        }
        job.flush()
    }

    /// The rows are left as they are, since shading replaces them.
    fn restart_batch(&mut self) {
        self.batch.primitives.clear();
        self.batch.corners.clear();
        self.vertices.clear();
        self.segments.clear();
    }

    /// The row of a vertex, which is new unless the segment that starts at `start` is known to have it.
    #[inline]
    fn cached_row(vertices: &mut Vec<u32>, cache: &mut [u16], start: usize, vertex: u32) -> u32 {
        let entry = &mut cache[vertex as usize % CACHE_ENTRIES];
        if usize::from(*entry) < start || vertices.get(usize::from(*entry)) != Some(&vertex) {
            *entry = vertices.len() as u16;
            vertices.push(vertex);
        }
        (*entry).into()
    }
}

impl Job<'_, '_> {
    fn instance(&mut self, run: &Run, segment: Segment) -> Result<(), Fault> {
        (self.segment, self.primitive_id) = (Segment { start: self.memory.vertices.len(), ..segment }, 0);
        self.memory.segments.pop_if(|last| last.start == self.segment.start);
        reserve_scratch(&mut self.memory.segments, 1)?;
        self.memory.segments.push(self.segment);
        let mut start = 0;
        while start < run.count {
            let end = self.input.indices.map_or(run.count, |indices| indices.strip_end(run, start));
            self.strip(run, start..end)?;
            start = end.saturating_add(1);
        }
        Ok(())
    }

    fn strip(&mut self, run: &Run, positions: Range<u32>) -> Result<(), Fault> {
        let topology = self.pipeline.topology;
        let (total, at_once) = (topology.steps(positions.len() as u32), topology.steps_within(WINDOW));
        self.sink.statistics.vertices_submitted += positions.len() as u64;
        self.sink.statistics.primitives_submitted +=
            u64::from(if topology == Topology::Polygon { total.min(1) } else { total });
        for first in (0..total).step_by(at_once as usize) {
            let steps = first..total.min(first.saturating_add(at_once));
            let window = topology.window(steps.clone(), total);
            self.make_room(window.len() + 1, steps.len())?;
            self.memory.window.clear();
            self.add_rows(run, positions.start + window.start..positions.start + window.end);
            if topology.has_hub() && window.start > 0 {
                self.add_rows(run, positions.start..positions.start + 1);
            }
            self.join(steps, total, window.start);
            let is_full = self.memory.vertices.len() >= Batch::most_vertices(self.pipeline.plan.row.stride)
                || self.memory.batch.primitives.len() >= Batch::MOST_PRIMITIVES;
            if is_full {
                self.flush()?;
            }
        }
        self.primitive_id = self.primitive_id.wrapping_add((topology == Topology::Polygon && total > 0).into());
        Ok(())
    }

    fn make_room(&mut self, positions: usize, steps: usize) -> Result<(), Fault> {
        // A step of quadrilaterals gives two triangles, and the last of a loop two lines.
        let (Assembler { batch, vertices, .. }, plan, primitives) = (&mut *self.memory, self.pipeline.plan, 2 * steps);
        reserve_scratch(vertices, positions)?;
        reserve_scratch(&mut batch.primitives, primitives)?;
        if plan.geometry.is_some() || plan.tessellation.is_some() {
            reserve_scratch(&mut batch.corners, primitives * self.pipeline.topology.corners())?;
        }
        Ok(())
    }

    fn add_rows(&mut self, run: &Run, positions: Range<u32>) {
        let Assembler { vertices, cache, window, .. } = self.memory;
        match &self.input.indices {
            Some(indices) => window.extend(positions.map(|position| {
                let vertex = indices.at(run, position).wrapping_add_signed(run.base_vertex);
                Assembler::cached_row(vertices, cache, self.segment.start, vertex)
            })),
            None => {
                window.extend(vertices.len() as u32..(vertices.len() + positions.len()) as u32);
                vertices.extend(positions.map(|position| position.wrapping_add(run.first as u32)));
            }
        }
    }

    /// Adds the primitives of some steps. The window starts at the position `origin`, and any hub is after it.
    fn join(&mut self, steps: Range<u32>, total: u32, origin: u32) {
        let (pipeline, Assembler { batch, vertices, window, .. }) = (self.pipeline, &mut *self.memory);
        let (topology, first_id) = (pipeline.topology, self.primitive_id);
        let is_read = pipeline.plan.geometry.is_some() || pipeline.plan.tessellation.is_some();
        let edge_flags = self.input.edge_flags.as_ref().filter(|_| topology.has_edge_flags());
        let id_step = u32::from(topology != Topology::Polygon);
        self.primitive_id = first_id.wrapping_add(id_step * steps.len() as u32);
        if topology == Topology::Triangles && !is_read && edge_flags.is_none() {
            let triangles = window.as_chunks::<3>().0.iter().enumerate();
            let id = |index: usize| first_id.wrapping_add(index as u32);
            return batch
                .primitives
                .extend(triangles.map(|(index, rows)| pipeline.primitive(rows, id(index), Connectivity::SEPARATE)));
        }
        let row = |position: u32| window[position.checked_sub(origin).map_or(window.len() - 1, |at| at as usize)];
        for (index, step) in (0..).zip(steps) {
            topology.join(step, total, pipeline.state.provoking_vertex, |positions, mut connectivity| {
                match topology {
                    Topology::Patches(count) => batch.corners.extend((positions[0]..positions[0] + count).map(row)),
                    _ if is_read => batch.corners.extend(positions.iter().map(|&position| row(position))),
                    _ => {}
                }
                let (main, mut rows) = (topology.main_corners(), [0; 3]);
                rows.iter_mut().zip(main).for_each(|(slot, &corner)| *slot = row(positions[corner]));
                if let Some(flags) = edge_flags {
                    connectivity.edges &= boundary_edges(flags, rows.map(|row| vertices[row as usize]));
                }
                batch.primitives.push(pipeline.primitive(
                    &rows[..main.len()],
                    first_id.wrapping_add(index * id_step),
                    connectivity,
                ));
            });
        }
    }

    fn flush(&mut self) -> Result<(), Fault> {
        let Assembler { batch, vertices, segments, .. } = self.memory;
        if !vertices.is_empty() {
            resize_scratch(&mut batch.rows, vertices.len() * self.pipeline.plan.row.stride)?;
            self.sink.statistics.vertex_invocations += vertices.len() as u64;
            self.pipeline.shade(self.input, vertices, segments, &mut batch.rows)?;
            (self.consume)(batch, self.sink)?;
        }
        self.memory.restart_batch();
        self.segment.start = 0;
        self.memory.segments.push(self.segment);
        Ok(())
    }
}

fn boundary_edges(flags: &AttributeData, vertices: [u32; 3]) -> u8 {
    let mut values = [0; 3];
    flags.read(0, &vertices, (0, 0), &mut values);
    values.iter().rev().fold(0, |edges, &value| edges << 1 | u8::from(value != 0))
}
