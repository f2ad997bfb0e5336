//! Eight 32-bit lanes, the pixels of two quads, in an AVX2 register or in an array. Both give the same bits.
//!
//! Code that is generic over [`Vector`] must be inlined into a [`Vector::kernel`] to be compiled with AVX2. So it is
//! `#[inline(always)]`, and uses `each!` where a closure would read better.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};
use std::sync::atomic::Ordering::Relaxed;

use crate::exec::image::QuadRows;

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
pub struct Portable([u32; 8]);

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

/// Made only within code that [`Avx2::is_available`] has allowed.
#[cfg(target_arch = "x86_64")]
pub use x86::Avx2;

#[cfg(target_arch = "x86_64")]
macro_rules! avx2 {
    ($($name:ident: $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            use std::arch::x86_64::*;
            let [a, b] = [bytemuck::cast(self.0), bytemuck::cast(other.0)];
            // SAFETY: the type is used only where the processor has AVX2.
            Self(bytemuck::cast(unsafe { $intrinsic(a, b) }))
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $name:ident: $type:ty, $operator:tt, $intrinsic:ident;)*) => {$(
        impl $trait for Portable {
            type Output = Self;
            portable!($name: $type, |a, b| a $operator b;);
        }

        #[cfg(target_arch = "x86_64")]
        impl $trait for Avx2 {
            type Output = Self;
            avx2!($name: $intrinsic;);
        }
    )*};
}

operators! {
    Add add: f32, +, _mm256_add_ps;
    Sub sub: f32, -, _mm256_sub_ps;
    Mul mul: f32, *, _mm256_mul_ps;
    Div div: f32, /, _mm256_div_ps;
    BitAnd bitand: u32, &, _mm256_and_si256;
    BitOr bitor: u32, |, _mm256_or_si256;
    BitXor bitxor: u32, ^, _mm256_xor_si256;
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::asm;
    use std::arch::x86_64::*;
    use std::sync::atomic::AtomicU32;

    use super::QuadRows;

    #[derive(Clone, Copy)]
    pub struct Avx2(pub(super) __m256i);

    impl Avx2 {
        pub fn is_available() -> bool {
            crate::exec::cpu::uses_avx2() && is_x86_feature_detected!("popcnt")
        }
    }

    /// In assembly, since the compiler would not join atomic loads.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn load_quad(lower: &[AtomicU32; 2], upper: &[AtomicU32; 2]) -> __m128i {
        let quad;
        // SAFETY: it reads exactly the four cells.
        unsafe {
            asm!("vmovq {quad}, [{lower}]", "vmovhps {quad}, {quad}, [{upper}]", quad = out(xmm_reg) quad,
                lower = in(reg) lower, upper = in(reg) upper, options(nostack, preserves_flags, readonly));
        }
        quad
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn store_quad(quad: __m128i, lower: &[AtomicU32; 2], upper: &[AtomicU32; 2]) {
        // SAFETY: it writes exactly the four cells, which a shared reference may change.
        unsafe {
            asm!("vmovq [{lower}], {quad}", "vmovhps [{upper}], {quad}", quad = in(xmm_reg) quad,
                lower = in(reg) lower, upper = in(reg) upper, options(nostack, preserves_flags));
        }
    }

    macro_rules! methods {
        ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $value:expr;)*) => {$(
            #[inline(always)]
            fn $name($($parameters)*) -> $result {
                // SAFETY: the type is used only where the processor has AVX2.
                unsafe { $value }
            }
        )*};
    }

    impl super::Vector for Avx2 {
        #[inline(always)]
        fn kernel<R>(body: impl FnOnce() -> R) -> R {
            #[target_feature(enable = "avx2,popcnt")]
            #[inline(never)]
            fn with_features<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            // SAFETY: the type is used only where the processor has these features.
            unsafe { with_features(body) }
        }

        #[inline(always)]
        fn new(words: [u32; 8]) -> Self {
            Self(bytemuck::cast(words))
        }

        #[inline(always)]
        fn words(self) -> [u32; 8] {
            bytemuck::cast(self.0)
        }

        avx2! {
            add_int: _mm256_add_epi32;
            sub_int: _mm256_sub_epi32;
            mul_int: _mm256_mullo_epi32;
            above_int: _mm256_cmpgt_epi32;
            equal_int: _mm256_cmpeq_epi32;
            above: _mm256_cmp_ps::<_CMP_GT_OQ>;
            min: _mm256_min_ps;
            max: _mm256_max_ps;
        }

        methods! {
            fn splat(word: u32) -> Self = Self(_mm256_set1_epi32(word as i32));
            fn halves(first: u32, second: u32) -> Self =
                Self(_mm256_blend_epi32::<0xf0>(Self::splat(first).0, Self::splat(second).0));
            fn shift_left(self, bits: u32) -> Self = Self(_mm256_sllv_epi32(self.0, Self::splat(bits).0));
            fn shift_right(self, bits: u32) -> Self = Self(_mm256_srlv_epi32(self.0, Self::splat(bits).0));
            fn truncate(self) -> Self = Self(_mm256_cvttps_epi32(_mm256_castsi256_ps(self.0)));
            fn round(self) -> Self = Self(_mm256_cvtps_epi32(_mm256_castsi256_ps(self.0)));
            fn to_float(self) -> Self = Self(_mm256_castps_si256(_mm256_cvtepi32_ps(self.0)));
            fn signs(self) -> u32 = _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) as u32;
            fn load_rows(rows: QuadRows<'_>) -> Self =
                Self(_mm256_set_m128i(load_quad(rows[2], rows[3]), load_quad(rows[0], rows[1])));
            fn store_rows(self, rows: QuadRows<'_>) -> () = {
                store_quad(_mm256_extracti128_si256::<1>(self.0), rows[2], rows[3]);
                store_quad(_mm256_castsi256_si128(self.0), rows[0], rows[1]);
            };
        }
    }
}
