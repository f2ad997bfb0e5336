//! Where finished primitives go: queries, transform feedback (GL 4.6 §13.3) and the rasterizer.

use super::{Plan, STREAMS, Statistics};
use crate::exec::raster::{Primitive, Shape, Vertices};
use crate::exec::shader::{BufferView, Fault};
use crate::glsl::limits::FEEDBACK_BUFFERS;

/// Active transform feedback.
pub struct Recording<'a> {
    /// By binding point.
    pub buffers: [BufferView<'a>; FEEDBACK_BUFFERS as usize],
    /// How many each stream has recorded.
    pub vertices: [u64; STREAMS],
}

pub type Rasterize<'a> = &'a mut dyn FnMut(Vertices, Shape, &[Primitive]) -> Result<(), Fault>;

pub struct Sink<'a> {
    pub statistics: Statistics,
    pub recording: Option<Recording<'a>>,
    /// `None` if primitives are discarded.
    pub rasterize: Option<Rasterize<'a>>,
}

impl Sink<'_> {
    pub(super) fn write(
        &mut self,
        plan: &Plan,
        stream: usize,
        shape: Shape,
        rows: &[u32],
        primitives: &[Primitive],
    ) -> Result<(), Fault> {
        let (vertices, count) = (Vertices { words: rows, stride: plan.last_row().stride }, primitives.len() as u64);
        self.statistics.generated[stream] += count;
        if let Some(written) =
            self.recording.as_mut().and_then(|it| it.record(plan, stream, shape, vertices, primitives))
        {
            self.statistics.written[stream] += written;
            self.statistics.overflowed[stream] += count - written;
        }
        match &mut self.rasterize {
            Some(rasterize) if stream == 0 && count > 0 => rasterize(vertices, shape, primitives),
            _ => Ok(()),
        }
    }
}

impl Recording<'_> {
    /// Records the primitives that fit in all of a stream's buffers, and counts them. `None` if it has no buffers.
    fn record(
        &mut self,
        plan: &Plan,
        stream: usize,
        shape: Shape,
        vertices: Vertices,
        primitives: &[Primitive],
    ) -> Option<u64> {
        let corners = match shape {
            Shape::Point => 1,
            Shape::Line => 2,
            Shape::Triangle => 3,
        };
        let records = plan.records.iter().filter(|record| record.stream == stream);
        let capacity = records.clone().map(|record| self.buffers[record.binding].word_len() / record.stride).min()?;
        let first = self.vertices[stream] as usize;
        let fitting = &primitives[..primitives.len().min(capacity.saturating_sub(first) / corners)];
        for record in records {
            let buffer = self.buffers[record.binding];
            for (place, &row) in (first..).zip(fitting.iter().flat_map(|primitive| &primitive.vertices[..corners])) {
                let row = &vertices.words[row as usize * vertices.stride..];
                for &(to, from) in &record.words {
                    buffer.set_word(place * record.stride + to, from.map_or(0, |from| row[from]));
                }
            }
        }
        self.vertices[stream] += (fitting.len() * corners) as u64;
        Some(fitting.len() as u64)
    }
}
