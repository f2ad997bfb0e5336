//! Built-in functions of constants. Real functions are worked out in double precision and rounded once.

use half::f16;
use smallvec::SmallVec;

use super::{Operand, Values, componentwise, int64, unary};
use crate::glsl::builtins::BuiltinFunction as F;
use crate::glsl::tree::{BinaryOp, UnaryOp, Value};
use crate::glsl::types::{Basic, Scalar};

/// `None` if the function is not allowed in a constant expression.
pub fn call(function: F, result: Basic, arguments: &[Operand<'_>]) -> Option<Values> {
    let first = *arguments.first()?;
    let count = result.components() as usize;
    let comparison = match function {
        F::LessThan => Some(BinaryOp::Less),
        F::LessThanEqual => Some(BinaryOp::LessEqual),
        F::GreaterThan => Some(BinaryOp::Greater),
        F::GreaterThanEqual => Some(BinaryOp::GreaterEqual),
        F::Equal => Some(BinaryOp::Equal),
        F::NotEqual => Some(BinaryOp::NotEqual),
        F::MatrixCompMult => Some(BinaryOp::Multiply),
        _ => None,
    };
    if let Some(op) = comparison {
        return Some(componentwise(op, first, arguments[1]));
    }
    if result.scalar.is_int64() || first.ty.scalar.is_int64() {
        return int64::call(function, result, arguments);
    }
    let component = |index: usize| {
        let argument = |number: usize| arguments.get(number).map(|argument| argument.at(index));
        exact(function, result.scalar, argument).or_else(|| {
            let [x, y, z] = [0, 1, 2].map(|number| argument(number).map_or(0.0, Value::to_f64));
            let real = real(function, x, y, z)?;
            // `ldexp` may flush a denormal result to zero (GLSL 4.60 §8.3), and GPUs do.
            let is_flushed = function == F::Ldexp && result.scalar == Scalar::Float && (real as f32).is_subnormal();
            Some(Value::from_f64(result.scalar, if is_flushed { real * 0.0 } else { real }))
        })
    };
    packing(function, first)
        .or_else(|| {
            Some(linear(function, result, arguments)?.into_iter().map(|x| Value::from_f64(result.scalar, x)).collect())
        })
        .or_else(|| (0..count).map(component).collect())
}

fn real(function: F, x: f64, y: f64, z: f64) -> Option<f64> {
    let truth = |condition: bool| f64::from(u8::from(condition));
    Some(match function {
        F::Radians => x.to_radians(),
        F::Degrees => x.to_degrees(),
        F::Sin => x.sin(),
        F::Cos => x.cos(),
        F::Tan => x.tan(),
        F::Asin => x.asin(),
        F::Acos => x.acos(),
        F::Atan => x.atan(),
        F::Atan2 => x.atan2(y),
        F::Sinh => x.sinh(),
        F::Cosh => x.cosh(),
        F::Tanh => x.tanh(),
        F::Asinh => x.asinh(),
        F::Acosh => x.acosh(),
        F::Atanh => x.atanh(),
        F::Pow => x.powf(y),
        F::Exp => x.exp(),
        F::Log => x.ln(),
        F::Exp2 => x.exp2(),
        F::Log2 => x.log2(),
        F::Sqrt => x.sqrt(),
        F::InverseSqrt => x.sqrt().recip(),
        F::Abs => x.abs(),
        F::Sign => truth(x > 0.0) - truth(x < 0.0),
        F::Floor => x.floor(),
        F::Trunc => x.trunc(),
        F::Round | F::RoundEven => x.round_ties_even(),
        F::Ceil => x.ceil(),
        F::Fract => x - x.floor(),
        F::Mod => x - y * (x / y).floor(),
        F::Min => x.min(y),
        F::Max => x.max(y),
        F::Clamp => x.max(y).min(z),
        F::Mix => x * (1.0 - z) + y * z,
        F::Step => truth(y >= x),
        F::SmoothStep => {
            let t = ((z - x) / (y - x)).clamp(0.0, 1.0);
            t * t * (3.0 - 2.0 * t)
        }
        F::IsNan => truth(x.is_nan()),
        F::IsInf => truth(x.is_infinite()),
        F::Derivative(..) => 0.0,
        F::Fma => x.mul_add(y, z),
        // In two steps, since the power alone can leave the range that the product is in.
        F::Ldexp => x * (y / 2.0).floor().exp2() * (y / 2.0).ceil().exp2(),
        _ => return None,
    })
}

/// Functions of one component that work on its bits.
fn exact(function: F, scalar: Scalar, argument: impl Fn(usize) -> Option<Value>) -> Option<Value> {
    let first = argument(0)?;
    let integer = |number: usize| argument(number).map(Value::to_i64);
    let (x, bits) = (first.to_i64(), first.to_i64() as u32);
    // An offset or width out of range gives no particular value (GLSL 4.60 §8.8).
    let field = |at: usize| Some((integer(at)?.clamp(0, 32), integer(at + 1)?.clamp(0, 32)));
    let result = match (function, first) {
        (F::Select, _) => return argument(usize::from(integer(2)? != 0)),
        (F::Not, _) => return Some(unary(UnaryOp::Not, first)),
        (F::Bitcast, Value::Float(value)) => value.to_bits().into(),
        (F::Bitcast, _) => return Some(Value::Float(f32::from_bits(bits))),
        (F::Abs, Value::Int(_)) => x.abs(),
        (F::BitfieldExtract, _) => match field(1)? {
            (_, 0) => 0,
            (offset, width) if scalar == Scalar::Int => (x >> offset) << (64 - width) >> (64 - width),
            (offset, width) => (x >> offset) & ((1 << width) - 1),
        },
        (F::BitfieldInsert, _) => {
            let (offset, width) = field(2)?;
            let mask = ((1i64 << width) - 1) << offset;
            x & !mask | (integer(1)? << offset) & mask
        }
        (F::BitfieldReverse, _) => bits.reverse_bits().into(),
        (F::BitCount, _) => bits.count_ones().into(),
        (F::FindLsb, _) if bits == 0 => -1,
        (F::FindLsb, _) => bits.trailing_zeros().into(),
        (F::FindMsb, _) => 63 - i64::from(if x < 0 { !x } else { x }.leading_zeros()),
        _ => return None,
    };
    Some(Value::wrapping(scalar, result))
}

fn packing(function: F, argument: Operand<'_>) -> Option<Values> {
    let word = argument.at(0).to_i64() as u32;
    let pack = |width: usize, encode: &dyn Fn(f64) -> i64| {
        let part = |index: usize| (encode(argument.real(index)) & ((1 << width) - 1)) << (index * width);
        Values::from_elem(Value::Uint((0..32 / width).map(part).sum::<i64>() as u32), 1)
    };
    let unpack = |width: usize, decode: &dyn Fn(u32) -> f32| {
        (0..32 / width).map(|index| Value::Float(decode(word >> (index * width) & ((1 << width) - 1)))).collect()
    };
    let normalized = |least: f64, scale: f64| move |x: f64| (x.clamp(least, 1.0) * scale).round_ties_even() as i64;
    Some(match function {
        F::PackUnorm2x16 => pack(16, &normalized(0.0, 65535.0)),
        F::PackSnorm2x16 => pack(16, &normalized(-1.0, 32767.0)),
        F::PackUnorm4x8 => pack(8, &normalized(0.0, 255.0)),
        F::PackSnorm4x8 => pack(8, &normalized(-1.0, 127.0)),
        F::PackHalf2x16 => pack(16, &|x| f16::from_f32(x as f32).to_bits().into()),
        F::UnpackUnorm2x16 => unpack(16, &|bits| bits as f32 / 65535.0),
        F::UnpackSnorm2x16 => unpack(16, &|bits| (f32::from(bits as i16) / 32767.0).max(-1.0)),
        F::UnpackUnorm4x8 => unpack(8, &|bits| bits as f32 / 255.0),
        F::UnpackSnorm4x8 => unpack(8, &|bits| (f32::from(bits as i8) / 127.0).max(-1.0)),
        F::UnpackHalf2x16 => unpack(16, &|bits| f16::from_bits(bits as u16).to_f32()),
        F::PackDouble2x32 => Values::from_elem(
            Value::Double(f64::from_bits((argument.at(1).to_i64() as u64) << 32 | u64::from(word))),
            1,
        ),
        F::UnpackDouble2x32 => {
            [0, 32].into_iter().map(|shift| Value::Uint((argument.real(0).to_bits() >> shift) as u32)).collect()
        }
        _ => return None,
    })
}

type Reals = SmallVec<[f64; 16]>;

/// Functions of whole vectors and matrices.
fn linear(function: F, result: Basic, arguments: &[Operand<'_>]) -> Option<Reals> {
    let [a, b, c] = [0, 1, 2].map(|number| arguments[number.min(arguments.len() - 1)]);
    let (len, rows) = (a.values.len(), usize::from(result.rows));
    let dot = |x: Operand<'_>, y: Operand<'_>| (0..len).map(|i| x.real(i) * y.real(i)).sum::<f64>();
    let each = |component: &dyn Fn(usize) -> f64| (0..result.components() as usize).map(component).collect();
    let matrix = || (0..len).map(|i| a.real(i)).collect::<Reals>();
    Some(match function {
        F::Any => each(&|_| dot(a, a)),
        F::All => each(&|_| (0..len).map(|i| a.real(i)).product()),
        F::Length => each(&|_| dot(a, a).sqrt()),
        F::Distance => each(&|_| (0..len).map(|i| (a.real(i) - b.real(i)).powi(2)).sum::<f64>().sqrt()),
        F::Dot => each(&|_| dot(a, b)),
        F::Cross => each(&|i| a.real((i + 1) % 3) * b.real((i + 2) % 3) - b.real((i + 1) % 3) * a.real((i + 2) % 3)),
        F::Normalize => each(&|i| a.real(i) / dot(a, a).sqrt()),
        F::FaceForward => each(&|i| if dot(c, b) < 0.0 { a.real(i) } else { -a.real(i) }),
        F::Reflect => each(&|i| a.real(i) - 2.0 * dot(b, a) * b.real(i)),
        F::Refract => {
            let (cosine, eta) = (dot(b, a), c.real(0));
            let k = 1.0 - eta * eta * (1.0 - cosine * cosine);
            each(&|i| if k < 0.0 { 0.0 } else { eta * a.real(i) - (eta * cosine + k.sqrt()) * b.real(i) })
        }
        F::OuterProduct => each(&|i| a.real(i % rows) * b.real(i / rows)),
        F::Transpose => each(&|i| a.real(i % rows * usize::from(result.columns) + i / rows)),
        F::Determinant => each(&|_| determinant(&matrix())),
        F::Inverse => each(&|i| cofactor(&matrix(), i % rows, i / rows) / determinant(&matrix())),
        _ => return None,
    })
}

fn determinant(matrix: &[f64]) -> f64 {
    match matrix {
        [only] => *only,
        _ => (0..matrix.len().isqrt()).map(|row| matrix[row] * cofactor(matrix, 0, row)).sum(),
    }
}

fn cofactor(matrix: &[f64], column: usize, row: usize) -> f64 {
    let size = matrix.len().isqrt();
    let minor: Reals = (0..matrix.len()).filter(|i| i / size != column && i % size != row).map(|i| matrix[i]).collect();
    if (column + row).is_multiple_of(2) { determinant(&minor) } else { -determinant(&minor) }
}
