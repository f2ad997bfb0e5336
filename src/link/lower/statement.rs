//! Statements. Code that cannot be reached is left out, so what only it names is not live.

use std::mem;

use naga::{Block, SwitchCase, SwitchValue};

use super::Node;
use super::builder::{Builder, Outcome};
use super::place::Location;
use crate::glsl::arena::{List, descend};
use crate::glsl::tree::{Case, ExprId, LocalId, LoopTest, Statement};
use crate::glsl::types::Scalar;

/// Whether control can reach the end of some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    GoesOn,
    Ends,
}

impl Flow {
    pub fn or_if(self, reached: bool) -> Self {
        if reached { Self::GoesOn } else { self }
    }

    pub fn or(self, other: Self) -> Self {
        self.or_if(other == Self::GoesOn)
    }
}

/// The jumps that were reached in the innermost loop or switch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jumps {
    broke: bool,
    continued: bool,
}

impl<'a> Builder<'_, 'a> {
    pub fn statements(&mut self, list: List<Statement>) -> Flow {
        let mut statements = self.shader.statements[list].iter();
        let mut lower = || Flow::Ends.or_if(statements.all(|&statement| self.statement(statement) == Flow::GoesOn));
        if list.is_empty() { Flow::GoesOn } else { descend(&mut lower) }
    }

    fn statement(&mut self, statement: Statement) -> Flow {
        match statement {
            _ if self.module.is_exhausted() => return Flow::Ends,
            Statement::Expr(expr) => self.effect(expr),
            Statement::Initialize(local, value) => self.initialize(local, value),
            Statement::If { branches, otherwise } => return self.if_chain(branches, otherwise),
            Statement::Loop { test, body, step } => return self.repetition(test, body, step),
            Statement::Switch { selector, cases } => return self.switch(selector, &self.shader.cases[cases]),
            Statement::Break => {
                self.jumps.broke = true;
                return self.jump(naga::Statement::Break);
            }
            Statement::Continue => {
                self.jumps.continued = true;
                return self.jump(naga::Statement::Continue);
            }
            Statement::Return(value) => {
                let value = value.and_then(|value| self.result(value));
                return self.jump(naga::Statement::Return { value });
            }
            Statement::Discard => return self.jump(naga::Statement::Kill),
        }
        Flow::GoesOn
    }

    fn jump(&mut self, statement: naga::Statement) -> Flow {
        self.push(statement);
        Flow::Ends
    }

    fn result(&mut self, value: ExprId) -> Option<Node> {
        match self.outcome {
            Outcome::Value => return Some(self.value(value)),
            Outcome::Through(target) => self.evaluate_into(target, value),
            Outcome::Nothing => self.effect(value),
        }
        None
    }

    fn initialize(&mut self, id: LocalId, value: ExprId) {
        let (local, slot) = (&self.shader.locals[id], id.index() - self.first_local);
        let source = self.place(value);
        // An array is likely to get a dynamic index, which a value cannot take.
        let is_value = || !local.ty.is_array() && !source.whole.is_large();
        if !local.reassigned
            && self.locals[slot].is_none()
            && (matches!(source.location, Location::Constant(_)) || is_value())
        {
            self.locals[slot] = Some(self.snapshot(source));
        } else {
            let variable = self.local(id);
            self.copy(variable, source);
        }
    }

    fn repetition(&mut self, test: LoopTest, body: List<Statement>, step: Option<ExprId>) -> Flow {
        let outer = mem::take(&mut self.jumps);
        let (body, flow) = self.block(|this| match test {
            LoopTest::Before(condition) if this.leave_unless(condition) == Flow::Ends => Flow::Ends,
            _ => this.statements(body),
        });
        let (continuing, break_if) = match flow.or_if(self.jumps.continued) {
            Flow::GoesOn => self.block(|this| this.continuing(test, step)),
            Flow::Ends => (Block::new(), None),
        };
        self.push(naga::Statement::Loop { body, continuing, break_if });
        Flow::Ends.or_if(mem::replace(&mut self.jumps, outer).broke || break_if.is_some())
    }

    fn leave_unless(&mut self, condition: ExprId) -> Flow {
        let condition = self.value(condition);
        match self.known_bool(condition) {
            Some(true) => Flow::GoesOn,
            Some(false) => self.statement(Statement::Break),
            None => {
                let (reject, _) = self.block(|this| this.statement(Statement::Break));
                self.push(naga::Statement::If { condition, accept: Block::new(), reject });
                Flow::GoesOn
            }
        }
    }

    /// What runs between two rounds of a loop. Gives the condition on which a `do` ends, if it can.
    fn continuing(&mut self, test: LoopTest, step: Option<ExprId>) -> Option<Node> {
        if let Some(step) = step {
            self.effect(step);
        }
        let LoopTest::After(condition) = test else { return None };
        let condition = self.value(condition);
        (self.known_bool(condition) != Some(true)).then(|| self.not(condition))
    }

    fn switch(&mut self, selector: ExprId, cases: &'a [Case]) -> Flow {
        let selector = self.operand(selector);
        self.give_variables(cases);
        let outer_broke = mem::take(&mut self.jumps.broke);
        let (cases, flow) = match self.known_integer(selector.node) {
            Some(label) => self.chosen_case(cases, label),
            None => self.all_cases(cases, selector.ty.scalar),
        };
        self.push(naga::Statement::Switch { selector: selector.node, cases });
        flow.or_if(mem::replace(&mut self.jumps.broke, outer_broke))
    }

    /// What one case declares is in scope in the next, where naga's value from the first is not.
    fn give_variables(&mut self, cases: &[Case]) {
        let shader = self.shader;
        for statement in cases.iter().rev().skip(1).flat_map(|case| &shader.statements[case.body]) {
            if let Statement::Initialize(local, _) = *statement {
                self.local(local);
            }
        }
    }

    /// The one path through a switch on a constant. It stays a `Switch`, for its `break`s.
    fn chosen_case(&mut self, cases: &[Case], label: u32) -> (Vec<SwitchCase>, Flow) {
        let find = |label| cases.iter().position(|case| case.label == label);
        let path = &cases[find(Some(label)).or_else(|| find(None)).unwrap_or(cases.len())..];
        let (body, goes_on) = self.block(|this| path.iter().all(|case| this.statements(case.body) == Flow::GoesOn));
        (vec![default_case(body)], Flow::Ends.or_if(goes_on))
    }

    fn all_cases(&mut self, cases: &[Case], scalar: Scalar) -> (Vec<SwitchCase>, Flow) {
        let mut lowered = Vec::with_capacity(cases.len() + 1);
        let mut flow = Flow::GoesOn;
        for (at, case) in cases.iter().enumerate() {
            let value = match case.label {
                None => SwitchValue::Default,
                Some(label) if scalar == Scalar::Int => SwitchValue::I32(label.cast_signed()),
                Some(label) => SwitchValue::U32(label),
            };
            let body;
            (body, flow) = self.block(|this| this.statements(case.body));
            lowered.push(SwitchCase { value, body, fall_through: flow == Flow::GoesOn && at + 1 < cases.len() });
        }
        self.module.operations += cases.len();
        if cases.iter().all(|case| case.label.is_some()) {
            lowered.push(default_case(Block::new()));
            flow = Flow::GoesOn;
        }
        (lowered, flow)
    }
}

pub fn default_case(body: Block) -> SwitchCase {
    SwitchCase { value: SwitchValue::Default, body, fall_through: false }
}
