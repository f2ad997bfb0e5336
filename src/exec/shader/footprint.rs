//! Which words of storage blocks some batches reached.

use std::ops::Range;

use super::CHUNK;
use super::code::{Node, Op, Register, Space};
use super::registers::Registers;

/// Words that include all that one load or store reached.
#[derive(Clone, Debug)]
pub struct AccessedWords {
    /// Into [`Resources::storage_blocks`](super::Resources::storage_blocks). `None` if it could be any.
    pub block: Option<usize>,
    pub words: Range<usize>,
    pub is_write: bool,
}

#[derive(Default)]
pub struct Footprint {
    /// By the index of the node.
    reaches: Vec<Option<AccessedWords>>,
}

impl Footprint {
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

    fn add(&mut self, index: usize, new: AccessedWords) {
        self.reaches.resize(self.reaches.len().max(index + 1), None);
        let known = self.reaches[index].get_or_insert_with(|| new.clone());
        known.block = known.block.filter(|_| known.block == new.block);
        known.words = known.words.start.min(new.words.start)..known.words.end.max(new.words.end);
    }
}
