//! The built-in functions that have `out` parameters.

use naga::{BinaryOperator, MathFunction};
use smallvec::SmallVec;

use crate::glsl::builtins::BuiltinFunction as F;
use crate::glsl::tree::ExprId;
use crate::glsl::types::Scalar;
use crate::link::lower::builder::{Builder, Operand};
use crate::link::lower::{Intrinsic, Node};

impl Builder<'_, '_> {
    pub(super) fn with_outputs(&mut self, function: F, arguments: &[ExprId]) -> Option<Node> {
        let (inputs, outputs) = arguments.split_at(if matches!(function, F::Modf | F::Frexp) { 1 } else { 2 });
        let Operand { node: x, ty } = self.operand(inputs[0]);
        let y = inputs.get(1).map_or(x, |&second| self.value(second));
        let outputs: SmallVec<[_; 2]> = outputs.iter().map(|&output| self.place(output)).collect();
        let handle = self.module.types.basic(ty);
        let (result, output) = match function {
            F::Modf => {
                let whole = self.math(MathFunction::Trunc, &[x]);
                (self.binary(BinaryOperator::Subtract, x, whole), Operand { node: whole, ty })
            }
            F::Frexp => {
                let integer = ty.with_scalar(Scalar::Int);
                let exponent = self.call_intrinsic(Intrinsic::Exponent, &[(x, handle)], integer);
                (
                    self.call_intrinsic(Intrinsic::Significand, &[(x, handle)], ty),
                    Operand { node: exponent, ty: integer },
                )
            }
            F::UaddCarry => {
                let sum = self.binary(BinaryOperator::Add, x, y);
                (sum, Operand { node: self.one_if_less(sum, x), ty })
            }
            F::UsubBorrow => {
                (self.binary(BinaryOperator::Subtract, x, y), Operand { node: self.one_if_less(x, y), ty })
            }
            _ => {
                let high = self.call_intrinsic(Intrinsic::MultiplyHigh, &[(x, handle), (y, handle)], ty);
                let low = self.binary(BinaryOperator::Multiply, x, y);
                self.store_converted(outputs[0], Operand { node: high, ty });
                self.store_converted(outputs[1], Operand { node: low, ty });
                return None;
            }
        };
        self.store_converted(outputs[0], output);
        Some(result)
    }

    fn one_if_less(&mut self, left: Node, right: Node) -> Node {
        let less = self.binary(BinaryOperator::Less, left, right);
        self.cast(less, Scalar::Uint)
    }
}
