//! Statements. Each block runs under a mask of its own, and is skipped when that is empty.
//!
//! A jump takes its lanes out of its target's mask. Every block between the two then narrows its own mask to the
//! target's, right after the statement that held the jump.

use naga::{Block, Statement, SwitchCase, SwitchValue};

use super::number::words;
use super::{ExpressionHandle, Translator, survey};
use crate::exec::shader::code::{Label, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;
use crate::glsl::arena::descend;

bitflags::bitflags! {
    /// The kinds of jump that can leave a statement.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Jumps: u8 {
        const BREAK = 1;
        const CONTINUE = 1 << 1;
        const RETURN = 1 << 2;
    }
}

/// For each kind of jump, the mask of the lanes that have not taken it.
#[derive(Clone, Copy, Default)]
pub struct Targets {
    pub breaking: Option<Register>,
    pub continuing: Option<Register>,
    pub returning: Option<Register>,
}

impl Targets {
    fn masks(self, jumps: Jumps) -> impl Iterator<Item = Register> {
        let all = [(Jumps::BREAK, self.breaking), (Jumps::CONTINUE, self.continuing), (Jumps::RETURN, self.returning)];
        all.into_iter().filter(move |&(kind, _)| jumps.contains(kind)).filter_map(|(_, mask)| mask)
    }
}

impl Translator<'_> {
    /// Runs statements under a mask that they may narrow. `before` is called ahead of each.
    pub(super) fn masked(&mut self, block: &Block, mask: Register, end: Label, before: &dyn Fn(&mut Self)) -> Jumps {
        let (scope, outer) = (self.code.open_scope(), std::mem::replace(&mut self.frame.mask, mask));
        let mut all = Jumps::empty();
        for (at, statement) in block.iter().enumerate() {
            before(self);
            let jumps = descend(|| self.statement(statement));
            all |= jumps;
            self.narrow(mask, jumps);
            if !jumps.is_empty() && at + 1 < block.len() {
                self.code.push(Op::SkipIfNone(end), &[], &[mask]);
            }
        }
        self.code.push(Op::Label(end), &[], &[]);
        self.frame.mask = outer;
        self.code.close_scope(scope);
        all
    }

    /// Runs a block unless its mask is empty.
    fn guarded(&mut self, block: &Block, mask: Register) -> Jumps {
        if block.is_empty() {
            return Jumps::empty();
        }
        let end = self.code.label();
        self.code.push(Op::SkipIfNone(end), &[], &[mask]);
        self.masked(block, mask, end, &|_| {})
    }

    /// Takes the lanes that jumped out of a mask.
    fn narrow(&mut self, mask: Register, jumps: Jumps) {
        for target in self.frame.targets.masks(jumps).filter(|&target| target != mask) {
            self.code.push(Op::Lane(LaneOp::And), &[mask], &[mask, target]);
        }
    }

    fn jump(&mut self, kind: Jumps, lanes: Register) -> Jumps {
        for target in self.frame.targets.masks(kind) {
            self.code.push(Op::Lane(LaneOp::AndNot), &[target], &[target, lanes]);
        }
        kind
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> Jumps {
        let mask = self.frame.mask;
        match *statement {
            Statement::Emit(ref range) => range.clone().for_each(|expression| self.evaluate(expression)),
            Statement::Store { pointer, value } => self.store(pointer, value),
            Statement::Call { function, ref arguments, result } => self.call(function, arguments, result),
            Statement::If { condition, ref accept, ref reject } => return self.branch(condition, accept, reject),
            Statement::Switch { selector, ref cases } => return self.switch(selector, cases),
            Statement::Loop { ref body, ref continuing, break_if } => return self.repeat(body, continuing, break_if),
            Statement::Break => return self.jump(Jumps::BREAK, mask),
            Statement::Continue => return self.jump(Jumps::CONTINUE, mask),
            Statement::Return { value } => return self.leave(value),
            Statement::Kill => {
                self.facts.discards = true;
                self.code.push(Op::Discard, &[], &[mask]);
            }
            // The invocations that a barrier concerns are lanes of one batch, and so already in step.
            Statement::ControlBarrier(_) | Statement::MemoryBarrier(_) => {}
            _ => unreachable!("lowering makes no {statement:?}"),
        }
        Jumps::empty()
    }

    fn leave(&mut self, value: Option<ExpressionHandle>) -> Jumps {
        let value = value.map(|value| self.value(value)).unwrap_or_default();
        if self.frame.targets.returning.is_none() {
            self.frame.result = value;
            return Jumps::empty();
        }
        for (variable, word) in words(&self.frame.result).zip(words(&value)) {
            self.code.push(Op::Assign, &[variable], &[word, self.frame.mask]);
        }
        self.jump(Jumps::RETURN, self.frame.mask)
    }

    fn branch(&mut self, condition: ExpressionHandle, accept: &Block, reject: &Block) -> Jumps {
        let (condition, outer) = (self.value(condition)[0].low, self.frame.mask);
        let mut jumps = Jumps::empty();
        for (block, inside, outside) in [(accept, LaneOp::And, LaneOp::AndNot), (reject, LaneOp::AndNot, LaneOp::And)] {
            match &block[..] {
                [] => {}
                // The test of a loop.
                [Statement::Break] if self.frame.targets.breaking == Some(outer) => {
                    self.code.push(Op::Lane(outside), &[outer], &[outer, condition]);
                    jumps |= Jumps::BREAK;
                }
                _ => {
                    let mask = self.code.variable(inside, &[outer, condition]);
                    jumps |= self.guarded(block, mask);
                }
            }
        }
        jumps
    }

    fn switch(&mut self, selector: ExpressionHandle, cases: &[SwitchCase]) -> Jumps {
        let selector = self.value(selector)[0].low;
        let label = |case: &SwitchCase| match case.value {
            SwitchValue::I32(label) => Some(label.cast_unsigned()),
            SwitchValue::U32(label) => Some(label),
            SwitchValue::Default => None,
        };
        let unbroken = self.code.variable(LaneOp::Copy, &[self.frame.mask]);
        let outer = self.frame.targets.breaking.replace(unbroken);
        let (mut jumps, mut falling) = (Jumps::empty(), None);
        for case in cases {
            let mask = self.code.variable(LaneOp::Copy, &[self.frame.mask]);
            // Each test has a register of its own, so that none stays alive through the other cases.
            let (op, tested) = if label(case).is_some() {
                (LaneOp::IntEqual, std::slice::from_ref(case))
            } else {
                (LaneOp::IntNotEqual, cases)
            };
            for label in tested.iter().filter_map(label) {
                let label = self.code.constant(label);
                let holds = self.code.fresh(Op::Lane(op), &[selector, label]);
                self.code.push(Op::Lane(LaneOp::And), &[mask], &[mask, holds]);
            }
            if let Some(falling) = falling {
                self.code.push(Op::Lane(LaneOp::Or), &[mask], &[mask, falling]);
            }
            jumps |= self.guarded(&case.body, mask);
            falling = case.fall_through.then_some(mask);
        }
        self.frame.targets.breaking = outer;
        jumps - Jumps::BREAK
    }

    fn repeat(&mut self, body: &Block, continuing: &Block, break_if: Option<ExpressionHandle>) -> Jumps {
        let looping = self.code.variable(LaneOp::Copy, &[self.frame.mask]);
        let [start, body_end, continuing_end, exit] = [(); 4].map(|()| self.code.label());
        let (scope, known_since) = (self.code.open_scope(), self.variables.enter_loop());
        self.code.push(Op::Label(start), &[], &[]);
        let round = if survey::continues(body) { self.code.variable(LaneOp::Copy, &[looping]) } else { looping };
        let outer = self.frame.targets;
        self.frame.targets = Targets { breaking: Some(looping), continuing: Some(round), ..outer };
        let jumps = self.masked(body, round, body_end, &|_| {}) & Jumps::RETURN;
        self.narrow(looping, jumps);
        self.code.push(Op::SkipIfNone(exit), &[], &[looping]);
        self.masked(continuing, looping, continuing_end, &|_| {});
        if let Some(done) = break_if {
            let done = self.value(done)[0].low;
            self.jump(Jumps::BREAK, done);
        }
        self.code.push(Op::Repeat(start), &[], &[looping]);
        self.code.push(Op::Label(exit), &[], &[]);
        self.frame.targets = outer;
        self.variables.leave_loop(known_since);
        self.code.close_scope(scope);
        jumps
    }
}
