//! The operations that go lane by lane: those on 64-bit numbers, which take two registers, and the rare ones.

use half::f16;

use super::code::Register;
use super::registers::Registers;

/// The words of all inputs, for one lane.
type Words = [u32; 6];

/// A type of input or result.
trait Operand {
    fn take(words: &mut std::slice::Iter<'_, u32>) -> Self;
    fn bits(self) -> u64;
}

macro_rules! operands {
    ($($type:ty: |$words:ident| $take:expr, |$value:ident| $bits:expr;)*) => {$(
        impl Operand for $type {
            #[inline]
            fn take($words: &mut std::slice::Iter<'_, u32>) -> Self {
                $take
            }

            #[inline]
            fn bits(self) -> u64 {
                let $value = self;
                $bits
            }
        }
    )*};
}

operands! {
    u32: |words| words.next().copied().unwrap_or(0), |value| value.into();
    i32: |words| u32::take(words).cast_signed(), |value| value.cast_unsigned().into();
    f32: |words| f32::from_bits(u32::take(words)), |value| value.to_bits().into();
    f64: |words| f64::from_bits(u32::take(words).bits() | u32::take(words).bits() << 32), |value| value.to_bits();
    u64: |words| u32::take(words).bits() | u32::take(words).bits() << 32, |value| value;
    i64: |words| u64::take(words).cast_signed(), |value| value.cast_unsigned();
    bool: |words| u32::take(words) != 0, |value| u64::from(value).wrapping_neg();
}

macro_rules! wide_ops {
    ($($name:ident($($input:ident: $type:ty),+) => $result:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum WideOp {
            $($name,)*
        }

        impl WideOp {
            fn function(self) -> fn(&Words) -> u64 {
                match self {
                    $(Self::$name => |words| {
                        let words = &mut words.iter();
                        $(let $input = <$type>::take(words);)+
                        Operand::bits($result)
                    },)*
                }
            }
        }
    };
}

wide_ops! {
    Add(a: f64, b: f64) => a + b;
    Subtract(a: f64, b: f64) => a - b;
    Multiply(a: f64, b: f64) => a * b;
    Divide(a: f64, b: f64) => a / b;
    Fma(a: f64, b: f64, c: f64) => a.mul_add(b, c);
    Min(a: f64, b: f64) => if a < b || b.is_nan() { a } else { b };
    Max(a: f64, b: f64) => if a > b || b.is_nan() { a } else { b };
    Equal(a: f64, b: f64) => a == b;
    NotEqual(a: f64, b: f64) => a != b;
    Less(a: f64, b: f64) => a < b;
    LessEqual(a: f64, b: f64) => a <= b;
    Floor(a: f64) => a.floor();
    Ceil(a: f64) => a.ceil();
    Trunc(a: f64) => a.trunc();
    Round(a: f64) => a.round_ties_even();
    Fract(a: f64) => a - a.floor();
    Sqrt(a: f64) => a.sqrt();
    InverseSqrt(a: f64) => 1.0 / a.sqrt();
    Ldexp(a: f64, exponent: i32) => ldexp(a, exponent);
    Significand(a: f64) => frexp(a).0;
    Exponent(a: f64) => frexp(a).1;
    FromFloat(a: f32) => f64::from(a);
    FromInt(a: i32) => f64::from(a);
    FromUint(a: u32) => f64::from(a);
    ToFloat(a: f64) => a as f32;
    ToInt(a: f64) => a as i32;
    ToUint(a: f64) => a as i64 as u32;

    Int64Multiply(a: u64, b: u64) => a.wrapping_mul(b);
    Int64Divide(a: i64, b: i64) => if b == 0 { -1 } else { a.wrapping_div(b) };
    Int64Remainder(a: i64, b: i64) => if b == 0 { a } else { a.wrapping_rem(b) };
    Uint64Divide(a: u64, b: u64) => a.checked_div(b).unwrap_or(u64::MAX);
    Uint64Remainder(a: u64, b: u64) => a.checked_rem(b).unwrap_or(a);
    Int64ShiftLeft(a: u64, b: u32) => a.wrapping_shl(b);
    Int64ShiftRight(a: i64, b: u32) => a.wrapping_shr(b);
    Uint64ShiftRight(a: u64, b: u32) => a.wrapping_shr(b);
    Int64ToFloat(a: i64) => a as f32;
    Uint64ToFloat(a: u64) => a as f32;
    FromInt64(a: i64) => a as f64;
    FromUint64(a: u64) => a as f64;
    ToInt64(a: f64) => a as i64;
    ToUint64(a: f64) => if a < 0.0 { a as i64 as u64 } else { a as u64 };

    Asin(a: f32) => a.asin();
    Acos(a: f32) => a.acos();
    Atan(a: f32) => a.atan();
    Atan2(y: f32, x: f32) => y.atan2(x);
    Sinh(a: f32) => a.sinh();
    Cosh(a: f32) => a.cosh();
    Tanh(a: f32) => a.tanh();
    Asinh(a: f32) => f64::from(a).asinh() as f32;
    Acosh(a: f32) => f64::from(a).acosh() as f32;
    Atanh(a: f32) => f64::from(a).atanh() as f32;
    FloatLdexp(a: f32, exponent: i32) => flushed(ldexp(a.into(), exponent) as f32);
    ToHalf(a: f32) => u32::from(f16::from_f32(a).to_bits());
    FromHalf(a: u32) => f16::from_bits(a as u16).to_f32();

    IntMultiplyHigh(a: i32, b: i32) => ((i64::from(a) * i64::from(b)) >> 32) as i32;
    UintMultiplyHigh(a: u32, b: u32) => ((u64::from(a) * u64::from(b)) >> 32) as u32;
    ReverseBits(a: u32) => a.reverse_bits();
    CountOnes(a: u32) => a.count_ones();
    LowestBit(a: u32) => if a == 0 { u32::MAX } else { a.trailing_zeros() };
    UintHighestBit(a: u32) => a.checked_ilog2().unwrap_or(u32::MAX);
    IntHighestBit(a: i32) => (a ^ a >> 31).checked_ilog2().unwrap_or(u32::MAX);
    UintExtractBits(a: u32, offset: u32, count: u32) => a.unbounded_shr(offset) & low_bits(count);
    IntExtractBits(a: i32, offset: u32, count: u32) => sign_extend(a.unbounded_shr(offset), count);
    InsertBits(a: u32, new: u32, offset: u32, count: u32) =>
        a ^ (a ^ new.unbounded_shl(offset)) & low_bits(count).unbounded_shl(offset);
}

impl WideOp {
    /// The second output, if there is one, gets the high word.
    pub fn run(self, registers: &mut Registers, outputs: &[Register], inputs: &[Register]) {
        let function = self.function();
        let compute = |registers: &Registers, lane| {
            let mut words = Words::default();
            words.iter_mut().zip(inputs).for_each(|(word, &input)| *word = registers.lane(input, lane));
            let result = function(&words);
            outputs.iter().copied().zip([result as u32, (result >> 32) as u32])
        };
        if inputs.iter().all(|&input| registers.uniform(input).is_some()) {
            return compute(registers, 0).for_each(|(output, word)| registers.set_uniform(output, word));
        }
        for lane in 0..registers.lane_count() {
            if registers.lane(Register::RUNNING, lane) != 0 {
                compute(registers, lane).for_each(|(output, word)| registers.overwrite(output)[lane] = word);
            }
        }
    }
}

fn low_bits(count: u32) -> u32 {
    !u32::MAX.unbounded_shl(count)
}

fn sign_extend(value: i32, count: u32) -> i32 {
    let spare = 32u32.saturating_sub(count);
    value.unbounded_shl(spare).unbounded_shr(spare)
}

fn ldexp(value: f64, exponent: i32) -> f64 {
    // Three factors, since the whole power of two may not be a double.
    let exponent = exponent.clamp(-3000, 3000);
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(exponent / 3) * power(exponent / 3) * power(exponent - exponent / 3 * 2)
}

/// Zero in place of a subnormal number, which GLSL 4.60 §8.3 allows of `ldexp` and programs have come to expect.
fn flushed(value: f32) -> f32 {
    if value.is_subnormal() { 0f32.copysign(value) } else { value }
}

fn frexp(value: f64) -> (f64, i32) {
    if value == 0.0 || !value.is_finite() {
        return (value, 0);
    }
    let (normal, boost) = if value.is_normal() { (value, 0) } else { (ldexp(value, 64), 64) };
    let exponent = (normal.to_bits() >> 52 & 0x7ff) as i32 - 1022;
    (ldexp(normal, -exponent), exponent - boost)
}
