//! Operators and functions of 64-bit integers (ARB_gpu_shader_int64), which a double cannot hold.

use super::{Operand, Values};
use crate::glsl::builtins::BuiltinFunction as F;
use crate::glsl::tree::{BinaryOp, Value};
use crate::glsl::types::{Basic, Scalar};

fn exact(value: Value) -> i128 {
    if let Value::Uint64(value) = value { value.into() } else { value.to_i64().into() }
}

/// The left operand has 64 bits. So has the right, except in a shift.
pub fn binary(op: BinaryOp, left: Value, right: Value) -> Value {
    let (a, b) = (exact(left), exact(right));
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a.wrapping_mul(b),
        BinaryOp::Divide => a.checked_div(b).unwrap_or(0),
        BinaryOp::Remainder => a.checked_rem(b).unwrap_or(0),
        BinaryOp::ShiftLeft => a << (b & 63),
        BinaryOp::ShiftRight => a >> (b & 63),
        BinaryOp::BitAnd | BinaryOp::And => a & b,
        BinaryOp::BitOr | BinaryOp::Or => a | b,
        BinaryOp::BitXor | BinaryOp::Xor => a ^ b,
        BinaryOp::Less => return Value::Bool(a < b),
        BinaryOp::LessEqual => return Value::Bool(a <= b),
        BinaryOp::Greater => return Value::Bool(a > b),
        BinaryOp::GreaterEqual => return Value::Bool(a >= b),
        BinaryOp::Equal => return Value::Bool(a == b),
        BinaryOp::NotEqual => return Value::Bool(a != b),
    };
    Value::wrapping(left.scalar(), result as i64)
}

/// A function that takes or gives 64-bit integers, and is no comparison.
pub fn call(function: F, result: Basic, arguments: &[Operand<'_>]) -> Option<Values> {
    let component = |index: usize| {
        let argument = |number: usize| exact(arguments[number].at(index));
        let value = match function {
            F::Bitcast => return Some(bitcast(arguments[0], result.scalar, index)),
            F::Abs => argument(0).abs(),
            F::Sign => argument(0).signum(),
            F::Min => argument(0).min(argument(1)),
            F::Max => argument(0).max(argument(1)),
            F::Clamp => argument(0).max(argument(1)).min(argument(2)),
            F::Select => argument(usize::from(argument(2) != 0)),
            _ => return None,
        };
        Some(Value::wrapping(result.scalar, value as i64))
    };
    (0..result.components() as usize).map(component).collect()
}

/// One component of the result. Two 32-bit integers are the halves of a 64-bit one, the low half first.
fn bitcast(from: Operand<'_>, to: Scalar, index: usize) -> Value {
    let integer = |at: usize| from.at(at).to_i64();
    match (from.ty.scalar, to) {
        (Scalar::Double, _) => Value::wrapping(to, from.real(index).to_bits().cast_signed()),
        (_, Scalar::Double) => Value::Double(f64::from_bits(integer(index).cast_unsigned())),
        (_, Scalar::Int | Scalar::Uint) => Value::wrapping(to, integer(0) >> (32 * index)),
        _ => Value::wrapping(to, integer(1) << 32 | integer(0) & 0xFFFF_FFFF),
    }
}
