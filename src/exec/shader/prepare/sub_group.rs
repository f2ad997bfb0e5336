//! The functions and variables of ARB_shader_ballot. A sub-group's bits fit in one word.

use smallvec::smallvec;

use super::number::{Number, Value};
use super::{ExpressionHandle, Translator};
use crate::exec::shader::code::{Op, Register, SUB_GROUP};
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;
use crate::glsl::builtins::SubGroupOp;

impl Translator<'_> {
    pub(super) fn sub_group(&mut self, op: SubGroupOp, arguments: &[ExpressionHandle]) -> Value {
        (self.facts.votes, self.facts.has_sub_groups) = (true, true);
        let bits = match op {
            SubGroupOp::Size => return smallvec![self.code.constant(SUB_GROUP as u32).into()],
            SubGroupOp::Invocation => return smallvec![self.code.fresh(Op::SubGroupInvocation, &[]).into()],
            SubGroupOp::Read => return self.read_invocation(arguments[0], self.value(arguments[1])[0]),
            SubGroupOp::ReadFirst => {
                let active = self.ballot(Register::TRUE);
                let first = self.code.wide(WideOp::LowestBit, false, &[active.into()]);
                return self.read_invocation(arguments[0], first);
            }
            SubGroupOp::Ballot => self.ballot(self.value(arguments[0])[0].low),
            SubGroupOp::EqualMask => self.shifted_by_invocation(1),
            SubGroupOp::GreaterEqualMask => self.shifted_by_invocation(!0),
            SubGroupOp::GreaterMask => self.shifted_by_invocation(!1),
            SubGroupOp::LessEqualMask | SubGroupOp::LessMask => {
                let others = self.shifted_by_invocation(if op == SubGroupOp::LessMask { !0 } else { !1 });
                self.code.not(others.into()).low
            }
        };
        smallvec![Number { low: bits, high: Some(Register::ZERO) }]
    }

    fn ballot(&mut self, condition: Register) -> Register {
        self.code.fresh(Op::Ballot, &[self.frame.mask, condition])
    }

    fn read_invocation(&mut self, value: ExpressionHandle, invocation: Number) -> Value {
        self.each(value, |code, a| a.map(|word| code.fresh(Op::ReadInvocation, &[word, invocation.low])))
    }

    fn shifted_by_invocation(&mut self, bits: u32) -> Register {
        let inputs = [self.code.constant(bits), self.code.fresh(Op::SubGroupInvocation, &[])];
        self.code.lane(LaneOp::ShiftLeft, &inputs)
    }
}
