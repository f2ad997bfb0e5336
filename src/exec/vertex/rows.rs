//! Where a stage's outputs lie in a row, and how the next stage reads them.

use crate::exec::shader::{Host, Kernel, Slot, VertexWords};
use crate::link::varyings::{Interface, Varying};
use std::ops::Range;

/// The words of a row that hold each varying. Empty for one that the row lacks.
pub type Places = Vec<Range<usize>>;

/// The layout of a row.
#[derive(Debug, Default)]
pub struct Row {
    /// By output.
    pub places: Places,
    /// Never 0.
    pub stride: usize,
    /// For each word, where the kernel leaves it, if it ever does.
    slots: Vec<Option<Slot>>,
}

impl Row {
    /// Far above the limits, which outputs that nothing reads do not count against.
    const MOST_WORDS: u64 = 1 << 16;

    /// A row of the live outputs that `keeps` picks.
    pub fn new(outputs: &Interface, kernel: &Kernel, keeps: impl Fn(u32, &Varying) -> bool) -> Self {
        let mut row = Self::default();
        for (index, varying) in (0..).zip(&outputs.varyings) {
            let (start, words) = (row.slots.len(), outputs.words(varying));
            if varying.live && keeps(index, varying) && words.saturating_add(start as u64) <= Self::MOST_WORDS {
                row.slots.extend((0..words as u32).map(|word| kernel.output(index, word)));
            }
            row.places.push(start..row.slots.len());
        }
        row.stride = row.slots.len().max(1);
        row
    }

    /// For each input of the next stage, the place of its source.
    pub fn routes(&self, sources: &[Option<u32>]) -> Places {
        sources.iter().map(|source| source.map_or(0..0, |output| self.places[output as usize].clone())).collect()
    }

    /// Fills a row for each lane.
    pub fn store<'l>(&self, lanes_of: impl Fn(Slot) -> &'l [u32], rows: &mut [u32]) {
        let count = rows.len() / self.stride;
        for (start, slots) in (0..).step_by(4).zip(self.slots.chunks(4)) {
            if let &[Some(a), Some(b), Some(c), Some(d)] = slots {
                let [a, b, c, d] = [a, b, c, d].map(|slot| &lanes_of(slot)[..count]);
                for (row, lane) in rows.chunks_exact_mut(self.stride).zip(0..count) {
                    row.as_chunks_mut().0[start / 4] = [a[lane], b[lane], c[lane], d[lane]];
                }
                continue;
            }
            for (word, slot) in (start..).zip(slots) {
                let rows = rows.chunks_exact_mut(self.stride);
                match slot {
                    Some(slot) => rows.zip(lanes_of(*slot)).for_each(|(row, &value)| row[word] = value),
                    None => rows.for_each(|row| row[word] = 0),
                }
            }
        }
    }

    /// Each word that the kernel writes, with where it does.
    pub fn written(&self) -> impl Iterator<Item = (usize, Slot)> {
        self.slots.iter().enumerate().filter_map(|(word, slot)| Some((word, (*slot)?)))
    }
}

/// The lanes that a mask has.
pub fn lanes_in(mask: &[u32]) -> impl Iterator<Item = usize> {
    mask.iter().enumerate().filter(|(_, bits)| **bits != 0).map(|(lane, _)| lane)
}

/// The vertices of the primitives or patches that a shader reads.
#[derive(Clone, Copy)]
pub struct CornerInputs<'a> {
    pub rows: &'a [u32],
    pub stride: usize,
    /// By input.
    pub routes: &'a [Range<usize>],
    /// The rows of each primitive.
    pub corners: &'a [u32],
    pub corners_each: usize,
    /// By lane.
    pub primitives: &'a [u32],
}

impl Host for CornerInputs<'_> {
    fn read_vertex_input(&mut self, from: VertexWords<'_>, out: &mut [u32]) {
        let place = &self.routes[from.varying as usize];
        for lane in lanes_in(from.mask) {
            let (corner, word) = (from.vertex[lane] as usize, from.word[lane] as usize);
            if corner < self.corners_each && word < place.len() {
                let row = self.corners[self.primitives[lane] as usize * self.corners_each + corner];
                out[lane] = self.rows[row as usize * self.stride + place.start + word];
            }
        }
    }
}
