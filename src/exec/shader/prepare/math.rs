//! The built-in functions of GLSL 4.60 §8.1 to §8.8, in terms of the machine's operations.

use std::f32::consts::{LN_2, LOG2_E, PI};

use naga::{MathFunction as M, Scalar, ScalarKind as Kind, TypeInner};
use smallvec::smallvec;

use super::emit::Emitter;
use super::expression::component;
use super::number::{Number, Value};
use crate::exec::shader::code::Register;
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;

/// How a packed word holds a number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Packing {
    Unsigned,
    Signed,
    Half,
}

impl Emitter {
    /// `ty` is the first argument's. Absent arguments are empty.
    pub fn math(&mut self, function: M, ty: &TypeInner, arguments: &[Value; 4]) -> Value {
        let [a, b, c, _] = arguments;
        let rows = if let TypeInner::Matrix { rows, .. } = *ty { rows as usize } else { a.len() };
        match function {
            M::Dot => smallvec![self.dot(a, b)],
            M::Length => smallvec![self.length(a)],
            M::Distance => {
                let difference: Value = a.iter().zip(b).map(|(&a, &b)| self.subtract(a, b)).collect();
                smallvec![self.length(&difference)]
            }
            M::Normalize => {
                let square = self.dot(a, a);
                let factor = self.inverse_sqrt(square);
                a.iter().map(|&a| self.multiply(a, factor)).collect()
            }
            M::Cross => {
                [(1, 2), (2, 0), (0, 1)].iter().map(|&(i, j)| self.determinant(&[a[i], a[j], b[i], b[j]])).collect()
            }
            M::FaceForward => self.face_forward(a, b, c),
            M::Reflect => {
                let cosine = self.dot(b, a);
                let twice = self.add(cosine, cosine);
                a.iter().zip(b).map(|(&incident, &normal)| self.minus_product(incident, twice, normal)).collect()
            }
            M::Refract => self.refract(a, b, c[0]),
            M::Transpose => (0..rows).flat_map(|row| a[row..].iter().step_by(rows).copied()).collect(),
            M::Determinant => smallvec![self.determinant(a)],
            M::Inverse => self.inverse(a),
            M::Pack2x16unorm | M::Pack4x8unorm => smallvec![self.pack(a, Packing::Unsigned)],
            M::Pack2x16snorm | M::Pack4x8snorm => smallvec![self.pack(a, Packing::Signed)],
            M::Pack2x16float => smallvec![self.pack(a, Packing::Half)],
            M::Unpack2x16unorm => self.unpack(a[0], 16, Packing::Unsigned),
            M::Unpack4x8unorm => self.unpack(a[0], 8, Packing::Unsigned),
            M::Unpack2x16snorm => self.unpack(a[0], 16, Packing::Signed),
            M::Unpack4x8snorm => self.unpack(a[0], 8, Packing::Signed),
            M::Unpack2x16float => self.unpack(a[0], 16, Packing::Half),
            _ => (0..a.len())
                .map(|at| {
                    let given = arguments.iter().take_while(|argument| !argument.is_empty());
                    let operands: Value = given.map(|argument| component(argument, at)).collect();
                    match ty.scalar_kind() {
                        Some(Kind::Float) => self.floating_function(function, &operands),
                        kind if operands[0].high.is_some() => {
                            self.int64_function(function, kind == Some(Kind::Sint), &operands)
                        }
                        kind => self.integer_function(function, kind == Some(Kind::Sint), &operands),
                    }
                })
                .collect(),
        }
    }

    fn integer_function(&mut self, function: M, is_signed: bool, operands: &[Number]) -> Number {
        let (min, max) = if is_signed { (LaneOp::IntMin, LaneOp::IntMax) } else { (LaneOp::UintMin, LaneOp::UintMax) };
        let op = match function {
            M::Abs => return self.narrow(LaneOp::IntAbs, operands),
            M::Min => return self.narrow(min, operands),
            M::Max => return self.narrow(max, operands),
            M::Clamp => {
                let raised = self.narrow(max, &operands[..2]);
                return self.narrow(min, &[raised, operands[2]]);
            }
            M::Sign => {
                let raised = self.with_constant(max, operands[0].low, (-1i32).cast_unsigned());
                return self.with_constant(min, raised, 1).into();
            }
            M::ExtractBits if is_signed => WideOp::IntExtractBits,
            M::ExtractBits => WideOp::UintExtractBits,
            M::InsertBits => WideOp::InsertBits,
            M::ReverseBits => WideOp::ReverseBits,
            M::CountOneBits => WideOp::CountOnes,
            M::FirstTrailingBit => WideOp::LowestBit,
            M::FirstLeadingBit if is_signed => WideOp::IntHighestBit,
            M::FirstLeadingBit => WideOp::UintHighestBit,
            _ => unreachable!("lowering makes no {function:?} of integers"),
        };
        self.wide(op, false, operands)
    }

    fn floating_function(&mut self, function: M, operands: &[Number]) -> Number {
        let a = operands[0];
        match function {
            M::Abs => self.abs(a),
            M::Min => self.min(a, operands[1]),
            M::Max => self.max(a, operands[1]),
            M::Clamp => self.clamp(a, operands[1], operands[2]),
            M::Floor => self.floor(a),
            M::Ceil => self.ceil(a),
            M::Trunc => self.trunc(a),
            M::Round => self.round(a),
            M::Fract => self.fract(a),
            M::Sqrt => self.sqrt(a),
            M::InverseSqrt => self.inverse_sqrt(a),
            M::Sign => self.sign(a),
            M::Step => {
                let (is_below, zero, one) = (self.less(operands[1], a), self.like(a, 0.0), self.like(a, 1.0));
                self.select(is_below, zero, one)
            }
            M::SmoothStep => self.smooth_step(a, operands[1], operands[2]),
            M::Fma if a.is_double() => self.wide(WideOp::Fma, true, operands),
            M::Fma => self.narrow(LaneOp::ProductPlus, operands),
            M::Ldexp if a.is_double() => self.wide(WideOp::Ldexp, true, operands),
            M::Ldexp => self.wide(WideOp::FloatLdexp, false, operands),
            _ => self.transcendental(function, operands),
        }
    }

    fn transcendental(&mut self, function: M, operands: &[Number]) -> Number {
        let op = match function {
            M::Radians => return self.scale(operands[0], PI / 180.0),
            M::Degrees => return self.scale(operands[0], 180.0 / PI),
            M::Sin => return self.narrow(LaneOp::Sin, operands),
            M::Cos => return self.narrow(LaneOp::Cos, operands),
            M::Pow => return self.narrow(LaneOp::Pow, operands),
            M::Exp2 => return self.narrow(LaneOp::Exp2, operands),
            M::Log2 => return self.narrow(LaneOp::Log2, operands),
            M::Tan => {
                let [sine, cosine] = [LaneOp::Sin, LaneOp::Cos].map(|op| self.narrow(op, operands));
                return self.divide(sine, cosine);
            }
            M::Exp => {
                let exponent = self.scale(operands[0], LOG2_E);
                return self.narrow(LaneOp::Exp2, &[exponent]);
            }
            M::Log => {
                let logarithm = self.narrow(LaneOp::Log2, operands);
                return self.scale(logarithm, LN_2);
            }
            M::Asin => WideOp::Asin,
            M::Acos => WideOp::Acos,
            M::Atan => WideOp::Atan,
            M::Atan2 => WideOp::Atan2,
            M::Sinh => WideOp::Sinh,
            M::Cosh => WideOp::Cosh,
            M::Tanh => WideOp::Tanh,
            M::Asinh => WideOp::Asinh,
            M::Acosh => WideOp::Acosh,
            M::Atanh => WideOp::Atanh,
            _ => unreachable!("lowering makes no {function:?} of floats"),
        };
        self.wide(op, false, operands)
    }

    pub fn widened(&mut self, a: Number) -> Number {
        if a.is_double() { a } else { self.convert(a, Scalar::F32, Scalar::F64) }
    }

    /// Applies a function of doubles to a float or a double.
    pub fn as_double(&mut self, a: Number, function: impl FnOnce(&mut Self, Number) -> Number) -> Number {
        let wide = self.widened(a);
        let result = function(self, wide);
        if a.is_double() { result } else { self.convert(result, Scalar::F64, Scalar::F32) }
    }

    /// `a - b * c`.
    fn minus_product(&mut self, a: Number, b: Number, c: Number) -> Number {
        let product = self.multiply(b, c);
        self.subtract(a, product)
    }

    fn sign(&mut self, a: Number) -> Number {
        let [minus_one, zero, one] = [-1.0, 0.0, 1.0].map(|value| self.like(a, value));
        let (is_negative, is_positive) = (self.less(a, zero), self.less(zero, a));
        let otherwise = self.select(is_negative, minus_one, zero);
        self.select(is_positive, one, otherwise)
    }

    fn smooth_step(&mut self, low: Number, high: Number, a: Number) -> Number {
        let [zero, one, two, three] = [0.0, 1.0, 2.0, 3.0].map(|value| self.like(a, value));
        let (above, span) = (self.subtract(a, low), self.subtract(high, low));
        let fraction = self.divide(above, span);
        let t = self.clamp(fraction, zero, one);
        let (square, rest) = (self.multiply(t, t), self.minus_product(three, two, t));
        self.multiply(square, rest)
    }

    fn length(&mut self, vector: &[Number]) -> Number {
        if let [only] = *vector {
            return self.abs(only);
        }
        let square = self.dot(vector, vector);
        self.sqrt(square)
    }

    fn face_forward(&mut self, normal: &[Number], incident: &[Number], reference: &[Number]) -> Value {
        let (cosine, zero) = (self.dot(reference, incident), self.like(normal[0], 0.0));
        let faces = self.less(cosine, zero);
        let turn = |&a: &Number| {
            let opposite = self.negate(a);
            self.select(faces, a, opposite)
        };
        normal.iter().map(turn).collect()
    }

    fn refract(&mut self, incident: &[Number], normal: &[Number], ratio: Number) -> Value {
        let [zero, one] = [0.0, 1.0].map(|value| self.like(ratio, value));
        let (cosine, ratio_squared) = (self.dot(normal, incident), self.multiply(ratio, ratio));
        let sine_squared = self.minus_product(one, cosine, cosine);
        let k = self.minus_product(one, ratio_squared, sine_squared);
        let (is_reflected, root, scaled) = (self.less(k, zero), self.sqrt(k), self.multiply(ratio, cosine));
        let along_normal = self.add(scaled, root);
        let bend = |(&incident, &normal): (&Number, &Number)| {
            let scaled = self.multiply(ratio, incident);
            let bent = self.minus_product(scaled, along_normal, normal);
            self.select(is_reflected, zero, bent)
        };
        incident.iter().zip(normal).map(bend).collect()
    }

    /// The determinant of a square matrix without one column and one row.
    fn minor(&mut self, matrix: &[Number], column: usize, row: usize) -> Number {
        let size = matrix.len().isqrt();
        let kept = (0..matrix.len()).filter(|at| at / size != column && at % size != row);
        self.determinant(&kept.map(|at| matrix[at]).collect::<Value>())
    }

    /// By expansion along the first column. Equal minors are computed once, as any equal nodes are.
    fn determinant(&mut self, matrix: &[Number]) -> Number {
        if let [only] = *matrix {
            return only;
        }
        let mut sum = matrix[0];
        for row in 0..matrix.len().isqrt() {
            let minor = self.minor(matrix, 0, row);
            let term = self.multiply(matrix[row], minor);
            sum = match row {
                0 => term,
                2 => self.add(sum, term),
                _ => self.subtract(sum, term),
            };
        }
        sum
    }

    fn inverse(&mut self, matrix: &[Number]) -> Value {
        let (size, determinant) = (matrix.len().isqrt(), self.determinant(matrix));
        let divisors = [determinant, self.negate(determinant)];
        let cell = |at| {
            let (column, row) = (at / size, at % size);
            let minor = self.minor(matrix, row, column);
            self.divide(minor, divisors[(column + row) % 2])
        };
        (0..matrix.len()).map(cell).collect()
    }

    fn pack(&mut self, vector: &[Number], packing: Packing) -> Number {
        let bits = 32 / vector.len() as u32;
        let mut packed = Register::ZERO;
        for (&a, at) in vector.iter().zip(0..) {
            let field = if packing == Packing::Half {
                self.wide(WideOp::ToHalf, false, &[a])
            } else {
                let [low, high] = [if packing == Packing::Signed { -1.0 } else { 0.0 }, 1.0].map(|end| self.float(end));
                let clamped = self.clamp(a, low, high);
                let scaled = self.scale(clamped, packing.largest(bits));
                let rounded = self.round(scaled);
                self.narrow(LaneOp::FloatToInt, &[rounded])
            };
            let field = self.with_constant(LaneOp::And, field.low, (1 << bits) - 1);
            let shifted = self.with_constant(LaneOp::ShiftLeft, field, at * bits);
            packed = self.lane(LaneOp::Or, &[packed, shifted]);
        }
        packed.into()
    }

    fn unpack(&mut self, packed: Number, bits: u32, packing: Packing) -> Value {
        let shift = if packing == Packing::Signed { LaneOp::IntShiftRight } else { LaneOp::UintShiftRight };
        let field = |at: u32| {
            let top = self.with_constant(LaneOp::ShiftLeft, packed.low, 32 - (at + 1) * bits);
            let field = self.with_constant(shift, top, 32 - bits).into();
            if packing == Packing::Half {
                return self.wide(WideOp::FromHalf, false, &[field]);
            }
            let [largest, minus_one] = [packing.largest(bits), -1.0].map(|value| self.float(value));
            let whole = self.narrow(LaneOp::IntToFloat, &[field]);
            let fraction = self.divide(whole, largest);
            if packing == Packing::Signed { self.max(fraction, minus_one) } else { fraction }
        };
        (0..32 / bits).map(field).collect()
    }
}

impl Packing {
    /// The integer that stands for 1.
    fn largest(self, bits: u32) -> f32 {
        ((1 << (bits - u32::from(self == Self::Signed))) - 1) as f32
    }
}
