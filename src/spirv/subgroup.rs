//! SPV_KHR_shader_ballot, whose masks are `uvec4`s where GLSL's are `uint64_t`s.

use spirv::{BuiltIn, Op};

use super::Result;
use super::binary::Instruction;
use super::build::Kind;
use super::memory::{Pointer, Target};
use super::translator::Translator;
use crate::glsl::arena::List;
use crate::glsl::builtins::{BuiltinFunction, SubGroupOp};
use crate::glsl::tree::{ExprId, ExprKind, Storage, Value};
use crate::glsl::types::{Scalar, Type};

impl<'m> Translator<'m> {
    pub fn subgroup(&mut self, op: Op, it: Instruction<'m>, _: &Type) -> Result<Option<ExprId>> {
        Ok(Some(match op {
            Op::SubgroupBallotKHR => {
                let mask = self.operand(it, 0).and_then(|vote| self.call("ballotARB", &[vote]))?;
                self.widened_mask(mask)?
            }
            Op::SubgroupFirstInvocationKHR => {
                self.operand(it, 0).and_then(|value| self.call("readFirstInvocationARB", &[value]))?
            }
            Op::SubgroupReadInvocationKHR => {
                let [value, invocation] = self.operands(it)?;
                let invocation = self.read_as(Kind::Unsigned, invocation)?;
                self.call("readInvocationARB", &[value, invocation])?
            }
            _ => return Ok(None),
        }))
    }

    /// These built-in inputs are functions in the typed tree. `None` for any other.
    pub fn subgroup_input(&mut self, builtin: u32, ty: &Type) -> Result<Option<Pointer>> {
        let (op, scalar) = match BuiltIn::from_u32(builtin) {
            Some(BuiltIn::SubgroupSize) => (SubGroupOp::Size, Scalar::Uint),
            Some(BuiltIn::SubgroupLocalInvocationId) => (SubGroupOp::Invocation, Scalar::Uint),
            Some(BuiltIn::SubgroupEqMask) => (SubGroupOp::EqualMask, Scalar::Uint64),
            Some(BuiltIn::SubgroupGeMask) => (SubGroupOp::GreaterEqualMask, Scalar::Uint64),
            Some(BuiltIn::SubgroupGtMask) => (SubGroupOp::GreaterMask, Scalar::Uint64),
            Some(BuiltIn::SubgroupLeMask) => (SubGroupOp::LessEqualMask, Scalar::Uint64),
            Some(BuiltIn::SubgroupLtMask) => (SubGroupOp::LessMask, Scalar::Uint64),
            _ => return Ok(None),
        };
        let mut value =
            self.add(ExprKind::Builtin(BuiltinFunction::SubGroup(op), List::EMPTY), Type::vector(scalar, 1));
        if scalar == Scalar::Uint64 && ty.components() == 4 {
            value = self.widened_mask(value)?;
        }
        Ok(Some(Pointer::new(Target::Place(self.conform(value, ty)?), Storage::In)))
    }

    fn widened_mask(&mut self, mask: ExprId) -> Result<ExprId> {
        let (low, zero) = (self.call("unpackUint2x32", &[mask])?, self.scalar(Value::Uint(0)));
        self.vector(&[low, zero, zero])
    }
}
