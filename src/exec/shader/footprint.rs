//! Which words of storage blocks some batches reached.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::CHUNK;
use super::code::{Node, Op, Register, Space};
use super::registers::{Chunk, Registers};

/// Words that include all that one load or store reached.
#[derive(Clone, Debug)]
pub struct AccessedWords {
    /// Into [`Resources::storage_blocks`](super::Resources::storage_blocks). `None` if it could be any.
    pub block: Option<usize>,
    pub words: Range<usize>,
    pub is_write: bool,
}

/// For each word of a storage block, whether a shader has stored to it.
pub type StoredWords = Box<[AtomicBool]>;

pub struct Footprint<'a> {
    /// By storage block.
    stored: &'a [StoredWords],
    /// By the index of the node.
    reaches: Vec<Option<AccessedWords>>,
}

impl<'a> Footprint<'a> {
    pub fn new(stored: &'a [StoredWords]) -> Self {
        Self { stored, reaches: Vec::new() }
    }

    pub fn reaches(self) -> impl Iterator<Item = AccessedWords> {
        self.reaches.into_iter().flatten()
    }

    #[inline(always)]
    pub(super) fn record(&mut self, index: u32, node: &Node, registers: &Registers) {
        let (Op::Load { space: Space::StorageBlock, offset } | Op::Store { space: Space::StorageBlock, offset }) =
            node.op
        else {
            return;
        };
        let (mut lowest, mut highest) = ([u32::MAX; CHUNK], [0; CHUNK]);
        for chunk in 0..registers.chunk_count() {
            let mask = registers.chunk(node.inputs[1], chunk).and(registers.chunk(Register::LIVE, chunk));
            let words = registers.chunk(node.inputs[2], chunk);
            if node.outputs.is_empty() {
                self.mark_stored(registers.chunk(node.inputs[0], chunk), words, offset, &mask);
            }
            for lane in 0..CHUNK {
                lowest[lane] = lowest[lane].min(words.0[lane] | !mask.0[lane]);
                highest[lane] = highest[lane].max(words.0[lane] & mask.0[lane]);
            }
        }
        let [lowest, highest] = [lowest.into_iter().fold(u32::MAX, u32::min), highest.into_iter().fold(0, u32::max)];
        if lowest <= highest {
            let block = registers.uniform(node.inputs[0]).map(|operand| operand.wrapping_sub(1) as usize);
            let words = lowest as usize + offset as usize..highest as usize + offset as usize + 1;
            self.add(index as usize, AccessedWords { block, words, is_write: node.outputs.is_empty() });
        }
    }

    #[inline]
    fn mark_stored(&self, blocks: &Chunk, words: &Chunk, offset: u32, mask: &Chunk) {
        for lane in (0..CHUNK).filter(|&lane| mask.0[lane] != 0) {
            let block = self.stored.get(blocks.0[lane].wrapping_sub(1) as usize);
            if let Some(mark) = block.and_then(|marks| marks.get(words.0[lane].saturating_add(offset) as usize)) {
                mark.store(true, Relaxed);
            }
        }
    }

    fn add(&mut self, index: usize, new: AccessedWords) {
        self.reaches.resize(self.reaches.len().max(index + 1), None);
        let known = self.reaches[index].get_or_insert_with(|| new.clone());
        known.block = known.block.filter(|_| known.block == new.block);
        known.words = known.words.start.min(new.words.start)..known.words.end.max(new.words.end);
    }
}
