//! A few lanes at a time, with arithmetic that vectorises and rounds alike on every processor.

pub use crate::exec::shader::CHUNK;

pub type Floats = [f32; CHUNK];
pub type Ints = [i32; CHUNK];
pub type Words = [u32; CHUNK];

/// The chunk of a batch that starts at a lane. An operand that does not apply gives zeroes.
#[inline(always)]
pub fn part<T: bytemuck::Pod, U: bytemuck::Pod>(lanes: &[T], start: usize) -> [U; CHUNK] {
    let chunk = lanes.get(start..).and_then(<[T]>::first_chunk::<CHUNK>);
    chunk.map_or([U::zeroed(); CHUNK], |chunk| bytemuck::cast(*chunk))
}

/// Like `array::from_fn`, but always inlined, so that it takes the caller's instruction set.
#[inline(always)]
pub fn each<T: Copy + Default>(mut value: impl FnMut(usize) -> T) -> [T; CHUNK] {
    let mut values = [T::default(); CHUNK];
    let mut lane = 0;
    while lane < CHUNK {
        values[lane] = value(lane);
        lane += 1;
    }
    values
}

/// `b` if either is NaN, as the vector instruction has it.
#[inline(always)]
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// NaN becomes `low`.
#[inline(always)]
pub fn clamp(value: f32, low: f32, high: f32) -> f32 {
    smaller(larger(value, low), high)
}

/// The largest size of a value that [`floor`] takes.
pub const FLOOR_LIMIT: f32 = (1 << 22) as f32 - 1.0;

/// Rounds down by way of a sum that has no bits left for a fraction. `as i32` saturates, which no vector unit does.
#[inline(always)]
pub fn floor(value: f32) -> i32 {
    const ROUNDER: f32 = (3 << 22) as f32;
    let rounded = (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32;
    rounded.wrapping_sub(i32::from(rounded as f32 > value))
}

/// Exact at powers of two, and within 1e-5 between them. Zero gives -127.
#[inline(always)]
pub fn log2(value: f32) -> f32 {
    let bits = value.to_bits() & !(1 << 31);
    let (exponent, mantissa) = ((bits >> 23) as i32 - 127, f32::from_bits(bits & 0x7f_ffff | 1f32.to_bits()));
    // The series of 2 atanh(x) / ln 2, with the last term raised to stand for the rest.
    let x = (mantissa - 1.0) / (mantissa + 1.0);
    let square = x * x;
    exponent as f32 + x * (2.885_39 + square * (0.961_797 + square * (0.577_078 + square * 0.451)))
}

#[inline(always)]
pub fn mix(a: f32, b: f32, weight: f32) -> f32 {
    a + (b - a) * weight
}
