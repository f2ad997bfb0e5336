//! Compute shaders whose results are read back from a storage buffer, and seeded choices for making them.

use super::captures::buffer_of;
use super::prelude::*;

/// Uses a compute program. Its `source` can write `results[]`, at binding 0.
#[track_caller]
pub fn use_compute(source: &str) -> u32 {
    let source = format!("#version 460\nlayout(std430, binding = 0) buffer Results {{ int results[]; }};\n{source}");
    let program = link(&[(GL_COMPUTE_SHADER, &source)]);
    glUseProgram(program);
    program
}

pub fn bound_buffer(target: u32, binding: u32, words: &[i32]) -> u32 {
    let buffer = buffer_of(target, words);
    glBindBufferBase(target, binding, buffer);
    buffer
}

pub fn words_of(buffer: u32, count: usize) -> Vec<i32> {
    let mut words = vec![0; count];
    glGetNamedBufferSubData(buffer, 0, 4 * count as isize, &mut words[..]);
    words
}

/// The first `count` of `results[]`, which start as zeros, after some dispatches.
#[track_caller]
pub fn results_of(count: usize, dispatch: impl FnOnce()) -> Vec<i32> {
    let buffer = bound_buffer(GL_SHADER_STORAGE_BUFFER, 0, &vec![0; count]);
    dispatch();
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    expect_error(GL_NO_ERROR);
    words_of(buffer, count)
}

/// Runs a shader in this many work groups.
#[track_caller]
pub fn computed(source: &str, groups: u32, count: usize) -> Vec<i32> {
    use_compute(source);
    results_of(count, || glDispatchCompute(groups, 1, 1))
}

/// The same choices for the same seed, on every machine.
pub struct Choices(pub u64);

impl Choices {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed >> 33) as usize % limit
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}
