//! Constant folding (GLSL 4.60 §4.3.3), on values that the checker has already found well typed.

mod functions;
mod int64;

use smallvec::SmallVec;

pub use self::functions::call;
use super::tree::{BinaryOp, UnaryOp, Value};
use super::types::{Basic, Scalar};

pub type Values = SmallVec<[Value; 4]>;

/// A scalar, vector or matrix constant.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub ty: Basic,
    pub values: &'a [Value],
}

impl Operand<'_> {
    /// A scalar stands for every component.
    fn at(&self, index: usize) -> Value {
        self.values[if self.values.len() == 1 { 0 } else { index }]
    }

    fn real(&self, index: usize) -> f64 {
        self.at(index).to_f64()
    }
}

impl Value {
    pub fn scalar(self) -> Scalar {
        match self {
            Self::Bool(_) => Scalar::Bool,
            Self::Int(_) => Scalar::Int,
            Self::Uint(_) => Scalar::Uint,
            Self::Float(_) => Scalar::Float,
            Self::Int64(_) => Scalar::Int64,
            Self::Uint64(_) => Scalar::Uint64,
            Self::Double(_) => Scalar::Double,
        }
    }

    /// Exact for every kind but the 64-bit integers.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Bool(value) => u8::from(value).into(),
            Self::Int(value) => value.into(),
            Self::Uint(value) => value.into(),
            Self::Float(value) => value.into(),
            Self::Int64(value) => value as f64,
            Self::Uint64(value) => value as f64,
            Self::Double(value) => value,
        }
    }

    /// A `uint64_t` keeps its bits.
    #[inline]
    pub(super) fn to_i64(self) -> i64 {
        match self {
            Self::Int(value) => value.into(),
            Self::Int64(value) => value,
            Self::Uint64(value) => value.cast_signed(),
            _ => self.to_f64() as i64,
        }
    }

    fn from_f64(scalar: Scalar, value: f64) -> Self {
        match scalar {
            Scalar::Bool => Self::Bool(value != 0.0),
            Scalar::Int => Self::Int(value as i32),
            Scalar::Uint => Self::Uint(if value < 0.0 { value as i32 as u32 } else { value as u32 }),
            Scalar::Float => Self::Float(value as f32),
            Scalar::Int64 => Self::Int64(value as i64),
            Scalar::Uint64 => Self::Uint64(if value < 0.0 { value as i64 as u64 } else { value as u64 }),
            Scalar::Double => Self::Double(value),
        }
    }

    /// As many of the low bits as an integer of this kind holds.
    fn wrapping(scalar: Scalar, value: i64) -> Self {
        match scalar {
            Scalar::Int => Self::Int(value as i32),
            Scalar::Int64 => Self::Int64(value),
            Scalar::Uint64 => Self::Uint64(value.cast_unsigned()),
            _ => Self::Uint(value as u32),
        }
    }

    pub fn convert(self, to: Scalar) -> Self {
        match (self, to) {
            (Self::Uint(bits), Scalar::Int) => Self::Int(bits as i32),
            (Self::Int64(_) | Self::Uint64(_), _) if to.is_integer() => Self::wrapping(to, self.to_i64()),
            // By way of a double, these would be rounded twice.
            (Self::Int64(value), Scalar::Float) => Self::Float(value as f32),
            (Self::Uint64(value), Scalar::Float) => Self::Float(value as f32),
            _ => Self::from_f64(to, self.to_f64()),
        }
    }
}

pub fn unary(op: UnaryOp, value: Value) -> Value {
    let scalar = value.scalar();
    match op {
        UnaryOp::Plus => value,
        UnaryOp::Negate if scalar.is_integer() => Value::wrapping(scalar, value.to_i64().wrapping_neg()),
        UnaryOp::Negate => Value::from_f64(scalar, -value.to_f64()),
        UnaryOp::Not => Value::Bool(value == Value::Bool(false)),
        UnaryOp::Complement => Value::wrapping(scalar, !value.to_i64()),
    }
}

fn scalar_binary(op: BinaryOp, left: Value, right: Value) -> Value {
    let scalar = left.scalar();
    if scalar.is_int64() {
        return int64::binary(op, left, right);
    }
    let (a, b) = (left.to_f64(), right.to_f64());
    let (i, j) = (a as i64, b as i64);
    // A double holds the exact result of a float operation closely enough to round to the same float.
    let arithmetic = |integer: i64, real: f64| {
        if scalar.is_integer() { Value::wrapping(scalar, integer) } else { Value::from_f64(scalar, real) }
    };
    match op {
        BinaryOp::Add => arithmetic(i.wrapping_add(j), a + b),
        BinaryOp::Subtract => arithmetic(i.wrapping_sub(j), a - b),
        BinaryOp::Multiply => arithmetic(i.wrapping_mul(j), a * b),
        // Dividing an integer by zero is allowed, and gives no particular value (GLSL 4.60 §5.9).
        BinaryOp::Divide => arithmetic(i.checked_div(j).unwrap_or(0), a / b),
        BinaryOp::Remainder => Value::wrapping(scalar, i.checked_rem(j).unwrap_or(0)),
        BinaryOp::ShiftLeft => Value::wrapping(scalar, i << (j & 31)),
        BinaryOp::ShiftRight => Value::wrapping(scalar, i >> (j & 31)),
        BinaryOp::BitAnd => Value::wrapping(scalar, i & j),
        BinaryOp::BitOr => Value::wrapping(scalar, i | j),
        BinaryOp::BitXor => Value::wrapping(scalar, i ^ j),
        BinaryOp::Less => Value::Bool(a < b),
        BinaryOp::LessEqual => Value::Bool(a <= b),
        BinaryOp::Greater => Value::Bool(a > b),
        BinaryOp::GreaterEqual => Value::Bool(a >= b),
        BinaryOp::Equal => Value::Bool(a == b),
        BinaryOp::NotEqual | BinaryOp::Xor => Value::Bool(a != b),
        BinaryOp::And => Value::Bool(i & j != 0),
        BinaryOp::Or => Value::Bool(i | j != 0),
    }
}

fn componentwise(op: BinaryOp, left: Operand<'_>, right: Operand<'_>) -> Values {
    (0..left.values.len().max(right.values.len()))
        .map(|index| scalar_binary(op, left.at(index), right.at(index)))
        .collect()
}

/// Any binary operator but `==` and `!=`, which compare whole lists of values.
pub fn binary(op: BinaryOp, left: Operand<'_>, right: Operand<'_>) -> Values {
    let has_matrix = left.ty.is_matrix() || right.ty.is_matrix();
    if op != BinaryOp::Multiply || !has_matrix || left.ty.is_scalar() || right.ty.is_scalar() {
        return componentwise(op, left, right);
    }
    // A vector on the left is a row.
    let (inner, columns) = (usize::from(right.ty.rows), usize::from(right.ty.columns));
    let rows = left.values.len() / inner;
    let entry = |index: usize| {
        let (column, row) = (index / rows, index % rows);
        let sum = (0..inner).map(|k| left.real(k * rows + row) * right.real(column * inner + k)).sum();
        Value::from_f64(left.ty.scalar, sum)
    };
    (0..columns * rows).map(entry).collect()
}

/// A scalar, vector or matrix constructor whose arguments have the result's scalar kind (GLSL 4.60 §5.4.2).
pub fn construct(ty: Basic, arguments: &[Operand<'_>]) -> Values {
    let (count, rows) = (ty.components() as usize, usize::from(ty.rows));
    let number = |value: f64| Value::from_f64(ty.scalar, value);
    match arguments {
        [only] if ty.is_matrix() && (only.ty.is_scalar() || only.ty.is_matrix()) => (0..count)
            .map(|index| match (index / rows, index % rows, usize::from(only.ty.columns), usize::from(only.ty.rows)) {
                (column, row, _, 1) if column == row => only.values[0],
                (column, row, columns, rows) if rows > 1 && column < columns && row < rows => {
                    only.values[column * rows + row]
                }
                (column, row, ..) => number(if column == row { 1.0 } else { 0.0 }),
            })
            .collect(),
        [only] if only.ty.is_scalar() => Values::from_elem(only.values[0], count),
        _ => arguments.iter().flat_map(|argument| argument.values).copied().take(count).collect(),
    }
}
