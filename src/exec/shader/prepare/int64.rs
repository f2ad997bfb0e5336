//! 64-bit integers, as pairs of words. What takes a few operations on words is done so, for their vector instructions.

use naga::{BinaryOperator as B, MathFunction as M, Scalar};

use super::emit::Emitter;
use super::number::Number;
use crate::exec::shader::code::Register;
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;

const ZERO: Number = Number { low: Register::ZERO, high: Some(Register::ZERO) };

fn high(a: Number) -> Register {
    a.high.unwrap_or(Register::ZERO)
}

impl Emitter {
    /// The amount of a shift has one word.
    pub fn int64_binary(&mut self, op: B, is_signed: bool, a: Number, b: Number) -> Number {
        let by_sign = |signed, unsigned| if is_signed { signed } else { unsigned };
        let op = match op {
            B::Add => {
                let sum = self.each_word(LaneOp::IntAdd, a, b);
                // A mask is minus one.
                let carry = self.lane(LaneOp::UintLess, &[sum.low, a.low]);
                return Number { high: Some(self.lane(LaneOp::IntSubtract, &[high(sum), carry])), ..sum };
            }
            B::Subtract => {
                let difference = self.each_word(LaneOp::IntSubtract, a, b);
                let borrow = self.lane(LaneOp::UintLess, &[a.low, b.low]);
                return Number { high: Some(self.lane(LaneOp::IntAdd, &[high(difference), borrow])), ..difference };
            }
            B::And | B::LogicalAnd => return self.each_word(LaneOp::And, a, b),
            B::InclusiveOr | B::LogicalOr => return self.each_word(LaneOp::Or, a, b),
            B::ExclusiveOr => return self.each_word(LaneOp::Xor, a, b),
            B::Equal | B::NotEqual => {
                let differences = self.each_word(LaneOp::Xor, a, b);
                let any = self.lane(LaneOp::Or, &[differences.low, high(differences)]);
                let test = if op == B::Equal { LaneOp::IntEqual } else { LaneOp::IntNotEqual };
                return self.with_constant(test, any, 0).into();
            }
            B::Less => return self.int64_order(LaneOp::UintLess, is_signed, a, b),
            B::LessEqual => return self.int64_order(LaneOp::UintLessEqual, is_signed, a, b),
            B::Greater => return self.int64_order(LaneOp::UintLess, is_signed, b, a),
            B::GreaterEqual => return self.int64_order(LaneOp::UintLessEqual, is_signed, b, a),
            B::Multiply => WideOp::Int64Multiply,
            B::Divide => by_sign(WideOp::Int64Divide, WideOp::Uint64Divide),
            B::Modulo => by_sign(WideOp::Int64Remainder, WideOp::Uint64Remainder),
            B::ShiftLeft => WideOp::Int64ShiftLeft,
            B::ShiftRight => by_sign(WideOp::Int64ShiftRight, WideOp::Uint64ShiftRight),
        };
        self.wide(op, true, &[a, b])
    }

    fn each_word(&mut self, op: LaneOp, a: Number, b: Number) -> Number {
        Number { low: self.lane(op, &[a.low, b.low]), high: Some(self.lane(op, &[high(a), high(b)])) }
    }

    /// The high words decide. If they are equal, `tie` compares the low ones.
    fn int64_order(&mut self, tie: LaneOp, is_signed: bool, a: Number, b: Number) -> Number {
        let highs = [high(a), high(b)];
        let by_high = self.lane(if is_signed { LaneOp::IntLess } else { LaneOp::UintLess }, &highs);
        let (is_tie, by_low) = (self.lane(LaneOp::IntEqual, &highs), self.lane(tie, &[a.low, b.low]));
        self.lane(LaneOp::Select, &[is_tie, by_low, by_high]).into()
    }

    pub fn int64_function(&mut self, function: M, is_signed: bool, operands: &[Number]) -> Number {
        match (function, operands) {
            (M::Min | M::Max, &[a, b]) => {
                let takes_b = self.int64_binary(if function == M::Min { B::Greater } else { B::Less }, is_signed, a, b);
                self.select(takes_b, b, a)
            }
            (M::Clamp, &[a, least, most]) => {
                let raised = self.int64_function(M::Max, is_signed, &[a, least]);
                self.int64_function(M::Min, is_signed, &[raised, most])
            }
            (M::Abs, &[a]) if !is_signed => a,
            (M::Abs, &[a]) => {
                let opposite = self.int64_binary(B::Subtract, true, ZERO, a);
                self.int64_function(M::Max, true, &[a, opposite])
            }
            (M::Sign, &[a]) => {
                let [minus_one, one] = [u64::MAX, 1].map(|bits| self.wide_constant(bits));
                self.int64_function(M::Clamp, true, &[a, minus_one, one])
            }
            _ => unreachable!("lowering makes no {function:?} of 64-bit integers"),
        }
    }

    pub fn convert_from_int64(&mut self, a: Number, is_signed: bool, target: Scalar) -> Number {
        match target {
            Scalar::BOOL => self.int64_binary(B::NotEqual, is_signed, a, ZERO),
            Scalar::F32 => self.wide(if is_signed { WideOp::Int64ToFloat } else { WideOp::Uint64ToFloat }, false, &[a]),
            Scalar::F64 => self.wide(if is_signed { WideOp::FromInt64 } else { WideOp::FromUint64 }, true, &[a]),
            Scalar::I64 | Scalar::U64 => a,
            _ => a.low.into(),
        }
    }

    /// From any number but a 64-bit integer.
    pub fn convert_to_int64(&mut self, a: Number, source: Scalar, is_signed: bool) -> Number {
        match source {
            Scalar::I32 => Number { high: Some(self.with_constant(LaneOp::IntShiftRight, a.low, 31)), ..a },
            Scalar::U32 => Number { high: Some(Register::ZERO), ..a },
            _ => {
                let double = self.widened(a);
                self.wide(if is_signed { WideOp::ToInt64 } else { WideOp::ToUint64 }, true, &[double])
            }
        }
    }
}
