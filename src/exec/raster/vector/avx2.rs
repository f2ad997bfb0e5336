//! [`Vector`] in an AVX2 register.

use std::arch::asm;
use std::arch::x86_64::*;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};
use std::sync::atomic::AtomicU32;

use super::{QuadRows, Vector, VectorWork};
use crate::exec::cpu::Avx2;

/// Private, so that code outside this file comes by the type only through [`run`], which takes the proof. None of its
/// functions can therefore be called on a processor that lacks AVX2.
#[derive(Clone, Copy)]
struct Ymm(__m256i);

pub fn run<W: VectorWork>(_proof: Avx2, work: W) -> W::Output {
    work.run::<Ymm>()
}

macro_rules! binary {
    ($($name:ident: $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let [a, b] = [bytemuck::cast(self.0), bytemuck::cast(other.0)];
            // SAFETY: see `Ymm`.
            Self(bytemuck::cast(unsafe { $intrinsic(a, b) }))
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $name:ident: $intrinsic:ident;)*) => {$(
        impl $trait for Ymm {
            type Output = Self;
            binary!($name: $intrinsic;);
        }
    )*};
}

operators! {
    Add add: _mm256_add_ps;
    Sub sub: _mm256_sub_ps;
    Mul mul: _mm256_mul_ps;
    Div div: _mm256_div_ps;
    BitAnd bitand: _mm256_and_si256;
    BitOr bitor: _mm256_or_si256;
    BitXor bitxor: _mm256_xor_si256;
}

/// In assembly, since the compiler never joins atomic accesses. With [`store_quad`], it saves 12% of a frame of
/// glmark2's `pulsar` scene on one thread. Each does only what relaxed accesses to the four cells could.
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
            // SAFETY: see `Ymm`.
            unsafe { $value }
        }
    )*};
}

impl Vector for Ymm {
    #[inline(always)]
    fn kernel<R>(body: impl FnOnce() -> R) -> R {
        // SAFETY: see `Ymm`.
        unsafe { Avx2::assume() }.run(body)
    }

    #[inline(always)]
    fn new(words: [u32; 8]) -> Self {
        Self(bytemuck::cast(words))
    }

    #[inline(always)]
    fn words(self) -> [u32; 8] {
        bytemuck::cast(self.0)
    }

    binary! {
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
        fn square_root(self) -> Self = Self(_mm256_castps_si256(_mm256_sqrt_ps(_mm256_castsi256_ps(self.0))));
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
