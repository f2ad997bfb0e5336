//! Loads, stores and atomic operations on the words that lanes share. Lanes take their turns in order.

use crate::exec::shader::code::{Register, Space};
use crate::exec::shader::registers::{Chunk, Registers};
use crate::exec::shader::{BufferView, CHUNK, Machine, atomic_result};
use crate::glsl::builtins::AtomicOp;

/// The buffers of one space.
#[derive(Clone, Copy)]
enum Buffers<'a> {
    One(BufferView<'a>),
    Several(&'a [BufferView<'a>]),
}

impl<'a> Buffers<'a> {
    #[inline]
    fn get(self, operand: u32) -> BufferView<'a> {
        match self {
            Self::One(view) => view,
            Self::Several(views) => views.get(operand.wrapping_sub(1) as usize).copied().unwrap_or_default(),
        }
    }
}

#[inline]
fn word(index: u32, offset: u32) -> usize {
    index.saturating_add(offset) as usize
}

/// The lanes of a chunk that may write, or `None` if there is none.
#[inline(always)]
fn writers(registers: &Registers, mask: Register, chunk: usize) -> Option<Chunk> {
    Some(registers.chunk(mask, chunk).and(registers.chunk(Register::LIVE, chunk))).filter(Chunk::any)
}

impl Machine<'_> {
    #[inline]
    fn buffers(&mut self, space: Space) -> (Buffers<'_>, &mut Registers) {
        let read_only = |words| Buffers::One(BufferView::read_only(bytemuck::cast_slice::<u32, u8>(words)));
        let buffers = match space {
            Space::DefaultBlock => read_only(self.resources.words),
            Space::Subroutines => read_only(self.resources.subroutines),
            Space::Table => read_only(&self.kernel.code.table),
            Space::Shared => Buffers::One(BufferView::writable(&mut self.shared)),
            Space::UniformBlock => Buffers::Several(self.resources.uniform_blocks),
            Space::StorageBlock => Buffers::Several(self.resources.storage_blocks),
            Space::Counters => Buffers::Several(self.resources.counter_buffers),
        };
        (buffers, &mut self.registers)
    }

    #[inline(always)]
    pub(super) fn load(&mut self, space: Space, offset: u32, output: Register, inputs: &[Register]) {
        let (buffer, mask, index) = (inputs[0], inputs[1], inputs[2]);
        let (buffers, registers) = self.buffers(space);
        let Some(view) = registers.uniform(buffer).map(|buffer| buffers.get(buffer)) else {
            return registers.map(output, [buffer, index], |[buffer, index]| {
                Chunk(std::array::from_fn(|lane| buffers.get(buffer.0[lane]).word(word(index.0[lane], offset))))
            });
        };
        if let Some(index) = registers.uniform(index) {
            return registers.set_uniform(output, view.word(word(index, offset)));
        }
        registers.map(
            output,
            [mask, index],
            #[inline(always)]
            |[mask, index]| {
                if !mask.any() {
                    return Chunk::ZERO;
                }
                let run = index.is_consecutive().then(|| view.chunk(word(index.0[0], offset))).flatten();
                Chunk(run.unwrap_or_else(|| std::array::from_fn(|lane| view.word(word(index.0[lane], offset)))))
            },
        );
    }

    #[inline(always)]
    pub(super) fn store(&mut self, space: Space, offset: u32, inputs: &[Register]) {
        let (buffer, mask, index, value) = (inputs[0], inputs[1], inputs[2], inputs[3]);
        let (buffers, registers) = self.buffers(space);
        let only_view = registers.uniform(buffer).map(|buffer| buffers.get(buffer));
        for chunk in 0..registers.chunk_count() {
            let Some(mask) = writers(registers, mask, chunk) else { continue };
            let (index, value) = (registers.chunk(index, chunk), registers.chunk(value, chunk));
            let is_whole = !Chunk([u32::MAX; CHUNK]).and_not(&mask).any() && index.is_consecutive();
            if is_whole && only_view.is_some_and(|view| view.set_chunk(word(index.0[0], offset), &value.0)) {
                continue;
            }
            for lane in (0..CHUNK).filter(|&lane| mask.0[lane] != 0) {
                let view = only_view.unwrap_or_else(|| buffers.get(registers.chunk(buffer, chunk).0[lane]));
                view.set_word(word(index.0[lane], offset), value.0[lane]);
            }
        }
    }

    /// Only this thread has the shared variables, so a load and a store will do. The application may have a buffer.
    pub(super) fn atomic(
        &mut self,
        space: Space,
        offset: u32,
        (op, signed): (AtomicOp, bool),
        output: Register,
        inputs: &[Register],
    ) {
        let (buffers, registers) = self.buffers(space);
        registers.overwrite(output).fill(0);
        for chunk in 0..registers.chunk_count() {
            let Some(mask) = writers(registers, inputs[1], chunk) else { continue };
            let [buffer, index, first, second] = [0, 2, 3, 4].map(|at| registers.chunk(inputs[at], chunk).0);
            let results = &mut registers.overwrite(output)[chunk * CHUNK..];
            for lane in (0..CHUNK).filter(|&lane| mask.0[lane] != 0) {
                let (view, word) = (buffers.get(buffer[lane]), word(index[lane], offset));
                let change = |before| atomic_result(op, signed, before, [first[lane], second[lane]]);
                if space == Space::Shared {
                    results[lane] = view.word(word);
                    view.set_word(word, change(results[lane]));
                } else {
                    results[lane] = view.update_word(word, change);
                }
            }
        }
    }

    pub(super) fn buffer_words(&mut self, space: Space, output: Register, buffer: Register) {
        let (buffers, registers) = self.buffers(space);
        let words = |buffer| buffers.get(buffer).word_len().min(i32::MAX as usize) as u32;
        registers.map(output, [buffer], |[buffer]| Chunk(buffer.0.map(words)));
    }
}
