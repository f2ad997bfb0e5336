//! Eight 32-bit lanes, the pixels of two quads, in an AVX2 register or in an array. Both give the same bits.
//!
//! Code that is generic over [`Vector`] must be inlined into a [`Vector::kernel`] to be compiled with AVX2. So it is
//! `#[inline(always)]`, and uses `each!` where a closure would read better.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};
use std::sync::atomic::Ordering::Relaxed;

use crate::exec::image::QuadRows;

/// Work that can be done with any kind of vector.
pub trait VectorWork {
    type Output;

    fn run<V: Vector>(self) -> Self::Output;
}

/// Does `work` with the fastest kind of vector that the processor has.
pub fn run<W: VectorWork>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(proof) = crate::exec::cpu::Avx2::detect() {
        return avx2::run(proof, work);
    }
    work.run::<Portable>()
}

/// The arithmetic operators work on floats. A *mask* has all bits of a lane set, or none.
pub trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    /// Runs `body`, which must be `#[inline(always)]`, as one function compiled for this kind of vector.
    fn kernel<R>(body: impl FnOnce() -> R) -> R;
    fn new(words: [u32; 8]) -> Self;
    fn words(self) -> [u32; 8];
    fn splat(word: u32) -> Self;
    /// `first` in the first quad and `second` in the other.
    fn halves(first: u32, second: u32) -> Self;
    fn add_int(self, other: Self) -> Self;
    fn sub_int(self, other: Self) -> Self;
    fn mul_int(self, other: Self) -> Self;
    fn shift_left(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    /// Signed.
    fn above_int(self, other: Self) -> Self;
    fn equal_int(self, other: Self) -> Self;
    fn above(self, other: Self) -> Self;
    /// `other`, if either is NaN.
    fn min(self, other: Self) -> Self;
    /// `other`, if either is NaN.
    fn max(self, other: Self) -> Self;
    fn square_root(self) -> Self;
    /// Floats that are in range, to signed integers.
    fn truncate(self) -> Self;
    /// As [`Self::truncate`], but to the nearest, and in a tie to the even one.
    fn round(self) -> Self;
    /// Signed integers to floats.
    fn to_float(self) -> Self;
    /// The top bit of each lane.
    fn signs(self) -> u32;
    fn load_rows(rows: QuadRows<'_>) -> Self;
    /// If both quads are at one place, the first wins.
    fn store_rows(self, rows: QuadRows<'_>);

    #[inline(always)]
    fn float(value: f32) -> Self {
        Self::splat(value.to_bits())
    }

    /// The mask that has these [`Self::signs`].
    #[inline(always)]
    fn mask(bits: u32) -> Self {
        let lanes = Self::new([1, 2, 4, 8, 16, 32, 64, 128]);
        (Self::splat(bits) & lanes).equal_int(lanes)
    }

    /// The bits of `set` where `self` has ones, and elsewhere those of `clear`.
    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        clear ^ ((set ^ clear) & self)
    }

    /// NaN becomes `low`.
    #[inline(always)]
    fn clamp(self, [low, high]: [f32; 2]) -> Self {
        self.max(Self::float(low)).min(Self::float(high))
    }

    #[inline(always)]
    fn load(lanes: &[u32], at: usize) -> Self {
        let lanes = &lanes[at..at + 8];
        Self::new(each!(lane < 8 => lanes[lane]))
    }

    #[inline(always)]
    fn store(self, lanes: &mut [u32], at: usize) {
        lanes[at..at + 8].as_chunks_mut().0[0] = self.words();
    }
}

/// One lane of [`Vector::round`].
#[inline(always)]
pub fn round(value: f32) -> i32 {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    (f64::from(value) + ROUNDER).to_bits() as i32
}

#[derive(Clone, Copy)]
struct Portable([u32; 8]);

macro_rules! portable {
    ($($name:ident: $type:ty, |$a:ident, $b:ident| $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let [a, b]: [[$type; 8]; 2] = bytemuck::cast([self.0, other.0]);
            let lane = |$a: $type, $b: $type| $value;
            Self(bytemuck::cast(each!(at < 8 => lane(a[at], b[at]))))
        }
    )*};
}

impl Vector for Portable {
    #[inline(never)]
    fn kernel<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn new(words: [u32; 8]) -> Self {
        Self(words)
    }

    #[inline(always)]
    fn words(self) -> [u32; 8] {
        self.0
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self([word; 8])
    }

    #[inline(always)]
    fn halves(a: u32, b: u32) -> Self {
        Self([a, a, a, a, b, b, b, b])
    }

    portable! {
        add_int: u32, |a, b| a.wrapping_add(b);
        sub_int: u32, |a, b| a.wrapping_sub(b);
        mul_int: u32, |a, b| a.wrapping_mul(b);
        above_int: i32, |a, b| -i32::from(a > b);
        equal_int: i32, |a, b| -i32::from(a == b);
        above: f32, |a, b| -i32::from(a > b);
        min: f32, |a, b| if a < b { a } else { b };
        max: f32, |a, b| if a > b { a } else { b };
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(each!(at < 8 => self.0[at] << bits))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(each!(at < 8 => self.0[at] >> bits))
    }

    #[inline(always)]
    fn square_root(self) -> Self {
        Self(each!(at < 8 => f32::from_bits(self.0[at]).sqrt().to_bits()))
    }

    #[inline(always)]
    fn truncate(self) -> Self {
        Self(each!(at < 8 => f32::from_bits(self.0[at]) as i32 as u32))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(each!(at < 8 => round(f32::from_bits(self.0[at])) as u32))
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        Self(each!(at < 8 => (self.0[at] as i32 as f32).to_bits()))
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        (0..8).fold(0, |bits, lane| bits | (self.0[lane] >> 31) << lane)
    }

    #[inline(always)]
    fn load_rows(rows: QuadRows<'_>) -> Self {
        Self(each!(lane < 8 => rows[lane / 2][lane % 2].load(Relaxed)))
    }

    #[inline(always)]
    fn store_rows(self, rows: QuadRows<'_>) {
        (0..8).rev().for_each(|lane| rows[lane / 2][lane % 2].store(self.0[lane], Relaxed));
    }
}

macro_rules! operators {
    ($($trait:ident $name:ident: $type:ty, $operator:tt;)*) => {$(
        impl $trait for Portable {
            type Output = Self;
            portable!($name: $type, |a, b| a $operator b;);
        }
    )*};
}

operators! {
    Add add: f32, +;
    Sub sub: f32, -;
    Mul mul: f32, *;
    Div div: f32, /;
    BitAnd bitand: u32, &;
    BitOr bitor: u32, |;
    BitXor bitxor: u32, ^;
}
