//! A machine's lanes.
//!
//! At any time a register is either *spread*, with a value for each lane, or *uniform*, with one chunk that stands for
//! all. An operation on uniform registers computes one chunk, so loop counters, coherent branches and whatever else
//! turns out to be the same in all lanes costs the same for any size of batch, with no analysis.

use bytemuck::{Pod, Zeroable};

use super::CHUNK;
use super::code::Register;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Chunk(pub [u32; CHUNK]);

impl Chunk {
    pub const ZERO: Self = Self([0; CHUNK]);

    #[inline(always)]
    pub fn any(&self) -> bool {
        let mut any = 0;
        for lane in 0..CHUNK {
            any |= self.0[lane];
        }
        any != 0
    }

    #[inline(always)]
    fn combine(mut self, other: &Self, op: impl Fn(u32, u32) -> u32) -> Self {
        for lane in 0..CHUNK {
            self.0[lane] = op(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn and(self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    #[inline(always)]
    pub fn and_not(self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }

    #[inline(always)]
    pub fn or(self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    /// Whether each lane is one more than the last, as indices often are in a compute shader.
    #[inline(always)]
    pub fn is_consecutive(&self) -> bool {
        let mut stray = 0;
        for lane in 0..CHUNK {
            stray |= self.0[lane] ^ self.0[0].wrapping_add(lane as u32);
        }
        stray == 0
    }
}

/// The most memory for the registers of one machine.
const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Copy)]
struct Row {
    /// In chunks. At least `capacity` chunks of the memory follow.
    start: u32,
    /// All ones if the register is spread, and zero if it is uniform: a mask for the index of a chunk.
    spread: u32,
}

pub struct Registers {
    memory: Vec<Chunk>,
    rows: Vec<Row>,
    /// In chunks.
    capacity: usize,
    /// Of the present batch: from 1 to `capacity`.
    chunks: usize,
}

impl Registers {
    /// `full` registers of zeros, which is at least one, and then one that stays uniform for each of `uniform`.
    pub fn new(full: usize, uniform: &[u32], lanes: usize) -> Option<Self> {
        let capacity = lanes.div_ceil(CHUNK).max(1);
        // An odd stride keeps registers from competing for the same cache sets.
        let stride = capacity | 1;
        let total = full.max(1).checked_mul(stride)?.checked_add(uniform.len())?;
        if total > MAX_BYTES / size_of::<Chunk>() {
            return None;
        }
        let mut memory: Vec<Chunk> = bytemuck::try_zeroed_vec(total).ok()?;
        let mut rows = Vec::new();
        rows.try_reserve_exact(full + uniform.len()).ok()?;
        let starts = (0..full).map(|row| uniform.len() + row * stride).chain(0..uniform.len());
        for (start, &word) in starts.zip(std::iter::repeat_n(&0, full).chain(uniform)) {
            memory[start] = Chunk([word; CHUNK]);
            rows.push(Row { start: start as u32, spread: 0 });
        }
        Some(Self { memory, rows, capacity, chunks: 1 })
    }

    pub fn set_lane_count(&mut self, lanes: usize) {
        self.chunks = lanes.div_ceil(CHUNK).clamp(1, self.capacity);
    }

    #[inline]
    pub fn chunk_count(&self) -> usize {
        self.chunks
    }

    #[inline]
    pub fn lane_count(&self) -> usize {
        self.chunks * CHUNK
    }

    /// The value of every lane, if the register is uniform.
    #[inline]
    pub fn uniform(&self, register: Register) -> Option<u32> {
        let row = self.rows[register.index()];
        (row.spread == 0).then(|| self.memory[row.start as usize].0[0])
    }

    #[inline]
    pub fn set_uniform(&mut self, register: Register, word: u32) {
        let row = &mut self.rows[register.index()];
        row.spread = 0;
        self.memory[row.start as usize] = Chunk([word; CHUNK]);
    }

    #[inline]
    pub fn chunk(&self, register: Register, chunk: usize) -> &Chunk {
        let row = self.rows[register.index()];
        &self.memory[row.start as usize + (chunk & row.spread as usize)]
    }

    #[inline]
    pub fn lane(&self, register: Register, lane: usize) -> u32 {
        self.chunk(register, lane / CHUNK).0[lane % CHUNK]
    }

    /// The lanes of a register that is spread.
    #[inline]
    pub fn lanes(&self, register: Register) -> &[u32] {
        bytemuck::cast_slice(&self.memory[self.rows[register.index()].start as usize..][..self.chunks])
    }

    /// Spreads a register, and keeps its values.
    #[inline]
    pub fn spread(&mut self, register: Register) -> &mut [u32] {
        let row = self.rows[register.index()];
        if row.spread == 0 {
            let chunks = &mut self.memory[row.start as usize..][..self.capacity];
            chunks.fill(chunks[0]);
        }
        self.overwrite(register)
    }

    /// Spreads a register whose lanes are all about to be written.
    #[inline]
    pub fn overwrite(&mut self, register: Register) -> &mut [u32] {
        let row = &mut self.rows[register.index()];
        row.spread = u32::MAX;
        bytemuck::cast_slice_mut(&mut self.memory[row.start as usize..][..self.chunks])
    }

    /// Both must have room for every lane.
    #[inline]
    pub fn swap(&mut self, first: Register, second: Register) {
        self.rows.swap(first.index(), second.index());
    }

    /// Computes each chunk of `output` from the same chunks of `inputs`, which may include it.
    #[inline(always)]
    pub fn map<const N: usize>(
        &mut self,
        output: Register,
        inputs: [Register; N],
        mut compute: impl FnMut([&Chunk; N]) -> Chunk,
    ) {
        let memory = self.memory.as_mut_ptr();
        let (mut sources, mut spread) = ([(memory, 0); N], 0);
        for at in 0..N {
            let row = self.rows[inputs[at].index()];
            sources[at] = (memory.wrapping_add(row.start as usize), row.spread as i32 as usize);
            spread |= row.spread;
        }
        let row = &mut self.rows[output.index()];
        row.spread = spread;
        let target = memory.wrapping_add(row.start as usize);
        let mut offset = if spread == 0 { 1 } else { self.chunks } * size_of::<Chunk>();
        // Backwards, since the first chunk of a uniform input that is also the output is needed to the end.
        while offset != 0 {
            offset -= size_of::<Chunk>();
            let mut chunks = [&Chunk::ZERO; N];
            for at in 0..N {
                // SAFETY: `capacity` chunks follow the start of every row, and the offset is within that many.
                chunks[at] = unsafe { &*sources[at].0.byte_add(offset & sources[at].1) };
            }
            let result = compute(chunks);
            // SAFETY: in bounds as above, and the references to the inputs are not used again.
            unsafe { target.byte_add(offset).write(result) };
        }
    }

    /// Whether a mask has any running lane. One that has them all becomes uniform.
    #[inline(always)]
    pub fn settle_mask(&mut self, mask: Register) -> bool {
        if let Some(all) = self.uniform(mask) {
            return all != 0;
        }
        let (mut inside, mut outside) = (0, 0);
        let (masks, running) = (self.lanes(mask), self.lanes(Register::RUNNING));
        for lane in 0..masks.len() {
            inside |= running[lane] & masks[lane];
            outside |= running[lane] & !masks[lane];
        }
        let any = inside != 0;
        if !any || outside == 0 {
            self.set_uniform(mask, if any { u32::MAX } else { 0 });
        }
        any
    }
}
