//! The operations on 32-bit lanes, each a loop over a chunk that the compiler turns into vector instructions.
//!
//! Rust never fuses a multiplication with an addition, so every instruction set gives the same bits.

use super::code::{BEYOND, Register};
use super::registers::{Chunk, Registers};
use super::{CHUNK, elementary};

/// A meaning for the bits of a lane.
trait Lane {
    fn from_lane(bits: u32) -> Self;
    fn into_lane(self) -> u32;
}

macro_rules! lane_types {
    ($($type:ty: $from:expr, $into:expr;)*) => {$(
        impl Lane for $type {
            #[inline(always)]
            fn from_lane(bits: u32) -> Self {
                $from(bits)
            }

            #[inline(always)]
            fn into_lane(self) -> u32 {
                $into(self)
            }
        }
    )*};
}

lane_types! {
    u32: u32::from, u32::from;
    i32: u32::cast_signed, i32::cast_unsigned;
    f32: f32::from_bits, f32::to_bits;
    bool: |bits: u32| bits.cast_signed() < 0, |holds| u32::from(holds).wrapping_neg();
}

macro_rules! lane_ops {
    (
        lanes { $($name:ident($($input:ident: $type:ty),+) => $result:expr;)* }
        differences { $($difference:ident($lane:ident) => $after:expr, $before:expr;)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum LaneOp {
            $($name,)*
            $($difference,)*
        }

        impl LaneOp {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name,)* $(Self::$difference,)*];

            #[inline(always)]
            pub fn run(self, registers: &mut Registers, output: Register, inputs: [Register; 3]) {
                match self {
                    $(Self::$name => {
                        let [$($input,)+ ..] = inputs;
                        registers.map(output, [$($input),+], #[inline(always)] |[$($input),+]| {
                            let mut chunk = Chunk::ZERO;
                            for lane in 0..CHUNK {
                                $(let $input = <$type>::from_lane($input.0[lane]);)+
                                chunk.0[lane] = Lane::into_lane($result);
                            }
                            chunk
                        });
                    })*
                    $(Self::$difference => registers.map(output, [inputs[0]], #[inline(always)] |[input]| {
                        let mut chunk = Chunk::ZERO;
                        for $lane in 0..CHUNK {
                            let difference = f32::from_bits(input.0[$after]) - f32::from_bits(input.0[$before]);
                            chunk.0[$lane] = difference.to_bits();
                        }
                        chunk
                    }),)*
                }
            }
        }
    };
}

lane_ops! {
    lanes {
        Copy(a: u32) => a;
        Select(mask: u32, a: u32, b: u32) => a & mask | b & !mask;
        And(a: u32, b: u32) => a & b;
        AndNot(a: u32, b: u32) => a & !b;
        Or(a: u32, b: u32) => a | b;
        Xor(a: u32, b: u32) => a ^ b;
        ShiftLeft(a: u32, b: u32) => a.wrapping_shl(b);
        IntShiftRight(a: i32, b: u32) => a.wrapping_shr(b);
        UintShiftRight(a: u32, b: u32) => a.wrapping_shr(b);

        IntAdd(a: u32, b: u32) => a.wrapping_add(b);
        IntSubtract(a: u32, b: u32) => a.wrapping_sub(b);
        IntMultiply(a: u32, b: u32) => a.wrapping_mul(b);
        IntAbs(a: i32) => a.wrapping_abs();
        IntMin(a: i32, b: i32) => a.min(b);
        IntMax(a: i32, b: i32) => a.max(b);
        UintMin(a: u32, b: u32) => a.min(b);
        UintMax(a: u32, b: u32) => a.max(b);
        IntDivide(a: i32, b: i32) => signed_quotient(a, b);
        IntRemainder(a: i32, b: i32) => a.wrapping_sub(signed_quotient(a, b).wrapping_mul(b));
        UintDivide(a: u32, b: u32) => quotient(a, b);
        UintRemainder(a: u32, b: u32) => a.wrapping_sub(quotient(a, b).wrapping_mul(b));
        IntEqual(a: u32, b: u32) => a == b;
        IntNotEqual(a: u32, b: u32) => a != b;
        IntLess(a: i32, b: i32) => a < b;
        IntLessEqual(a: i32, b: i32) => a <= b;
        UintLess(a: u32, b: u32) => a < b;
        UintLessEqual(a: u32, b: u32) => a <= b;
        ElementOffset(index: u32, len: u32, stride: u32) =>
            index.min(len).wrapping_mul(stride) | (index >= len).into_lane() & BEYOND;
        OffsetAdd(a: u32, b: u32) => a.saturating_add(b).min(BEYOND);

        Add(a: f32, b: f32) => a + b;
        Subtract(a: f32, b: f32) => a - b;
        Multiply(a: f32, b: f32) => a * b;
        Divide(a: f32, b: f32) => a / b;
        ProductPlus(a: f32, b: f32, c: f32) => a * b + c;
        ProductMinus(a: f32, b: f32, c: f32) => a * b - c;
        MinusProduct(a: f32, b: f32, c: f32) => c - a * b;
        Min(a: f32, b: f32) => min(a, b);
        Max(a: f32, b: f32) => max(a, b);
        Clamp(a: f32, low: f32, high: f32) => min(max(a, low), high);
        Equal(a: f32, b: f32) => a == b;
        NotEqual(a: f32, b: f32) => a != b;
        Less(a: f32, b: f32) => a < b;
        LessEqual(a: f32, b: f32) => a <= b;
        Floor(a: f32) => a.floor();
        Ceil(a: f32) => a.ceil();
        Trunc(a: f32) => a.trunc();
        Round(a: f32) => a.round_ties_even();
        Fract(a: f32) => a - a.floor();
        Sqrt(a: f32) => a.sqrt();
        InverseSqrt(a: f32) => 1.0 / a.sqrt();
        Sin(a: f32) => elementary::sin(a);
        Cos(a: f32) => elementary::cos(a);
        Exp2(a: f32) => elementary::exp2(a);
        Log2(a: f32) => elementary::log2(a);
        Pow(a: f32, b: f32) => elementary::pow(a, b);

        FloatToInt(a: f32) => to_int(a);
        FloatToUint(a: f32) => if a < TWO_TO_31 { to_int(a) } else { to_int(a - TWO_TO_31) | i32::MIN };
        IntToFloat(a: i32) => a as f32;
        UintToFloat(a: u32) => a as f32;
    }
    differences {
        FineX(lane) => lane | 1, lane & !1;
        FineY(lane) => lane | 2, lane & !2;
        CoarseX(lane) => lane & !3 | 1, lane & !3;
        CoarseY(lane) => lane & !3 | 2, lane & !3;
    }
}

const TWO_TO_31: f32 = 2_147_483_648.0;

/// Gives the other operand for a NaN, as GPUs do. Unlike `f32::min`, it is certain which zero it gives.
#[inline(always)]
fn min(a: f32, b: f32) -> f32 {
    if (a < b) | b.is_nan() { a } else { b }
}

#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    if (a > b) | b.is_nan() { a } else { b }
}

/// As `a as i32`, which the compiler does lane by lane.
#[inline(always)]
fn to_int(a: f32) -> i32 {
    let fits = a.abs() < TWO_TO_31;
    // SAFETY: the value is finite and within the range of `i32`.
    let whole = unsafe { if fits { a } else { 0.0 }.to_int_unchecked::<i32>() };
    whole | if a >= TWO_TO_31 { i32::MAX } else { 0 } | if a <= -TWO_TO_31 { i32::MIN } else { 0 }
}

/// Divides as doubles, which is exact for these operands and has a vector instruction. All ones for a divisor of zero.
#[inline(always)]
fn quotient(a: u32, b: u32) -> u32 {
    // Adding this leaves a whole number in the low bits.
    const ALIGNER: f64 = (1u64 << 52) as f64;
    let whole = (f64::from(a) / f64::from(b.max(1))).floor() + ALIGNER;
    whole.to_bits() as u32 | (b == 0).into_lane()
}

#[inline(always)]
fn signed_quotient(a: i32, b: i32) -> i32 {
    let sign = (a ^ b) >> 31;
    (quotient(a.unsigned_abs(), b.unsigned_abs()).cast_signed() ^ sign).wrapping_sub(sign)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotients_and_conversions_are_exact() {
        let edges =
            [0, 1, 2, 3, 7, 65_537, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, u32::MAX - 6, u32::MAX - 1, u32::MAX];
        for (a, b) in edges.into_iter().flat_map(|a| edges[1..].iter().map(move |&b| (a, b))) {
            assert_eq!(quotient(a, b), a / b);
            let [a, b] = [a, b].map(u32::cast_signed);
            assert_eq!(signed_quotient(a, b), a.wrapping_div(b));
        }
        for a in [-0.9, 1.9, -7.5, TWO_TO_31.next_down(), TWO_TO_31, -TWO_TO_31, 1e30, f32::NEG_INFINITY, f32::NAN] {
            assert_eq!(to_int(a), a as i32);
        }
    }
}
