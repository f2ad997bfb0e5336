//! `if`, `?:`, `&&` and `||`, with constant conditions folded.

use naga::{BinaryOperator, Statement};
use smallvec::SmallVec;

use super::Node;
use super::builder::Builder;
use super::place::Place;
use super::statement::Flow;
use super::types::{BOOL, Shape};
use crate::glsl::arena::List;
use crate::glsl::builtins::BuiltinFunction;
use crate::glsl::tree::{self, Branch, ExprId, ExprKind, Value};

/// A chain that would nest deeper than this is made flat.
const NESTED_CHAIN_DEPTH: usize = 16;
/// The nodes of an expression that costs less to evaluate than to branch around.
const CHEAP_NODES: u32 = 12;

/// Conditions in order, each with what runs if it is the first to hold.
type Arms<A> = SmallVec<[(ExprId, A); 4]>;

impl<'a> Builder<'_, 'a> {
    pub fn if_chain(&mut self, branches: List<Branch>, otherwise: List<tree::Statement>) -> Flow {
        let arms: Arms<_> = self.shader.branches[branches].iter().map(|arm| (arm.condition, arm.body)).collect();
        self.chain(&arms, otherwise, &|this, body| this.statements(body))
    }

    fn chain<A: Copy>(&mut self, arms: &[(ExprId, A)], otherwise: A, run: &impl Fn(&mut Self, A) -> Flow) -> Flow {
        let Some((&(condition, arm), rest)) = arms.split_first() else { return run(self, otherwise) };
        if !rest.is_empty() && self.depth + arms.len() > NESTED_CHAIN_DEPTH {
            return self.flat_chain(arms, otherwise, run);
        }
        let condition = self.value(condition);
        match self.known_bool(condition) {
            Some(true) => run(self, arm),
            Some(false) => self.chain(rest, otherwise, run),
            None => self.either(condition, |this| run(this, arm), |this| this.chain(rest, otherwise, run)),
        }
    }

    fn either(
        &mut self,
        condition: Node,
        accept: impl FnOnce(&mut Self) -> Flow,
        reject: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        let ((accept, first), (reject, second)) = (self.block(accept), self.block(reject));
        self.push(Statement::If { condition, accept, reject });
        first.or(second)
    }

    /// Each arm in turn, under a flag that says that none has run yet.
    fn flat_chain<A: Copy>(&mut self, arms: &[(ExprId, A)], otherwise: A, run: &impl Fn(&mut Self, A) -> Flow) -> Flow {
        let undecided = self.variable(Shape::Basic(BOOL));
        let [yes, no] = [true, false].map(|value| self.scalar(Value::Bool(value)));
        self.store(undecided, yes);
        let mut flow = Flow::Ends;
        for &(condition, arm) in arms {
            let is_open = self.load(undecided);
            let known = self.when(is_open, |this| {
                let condition = this.value(condition);
                let known = this.known_bool(condition);
                if known != Some(false) {
                    flow = flow.or(this.when(condition, |this| {
                        this.store(undecided, no);
                        run(this, arm)
                    }));
                }
                known
            });
            if known == Some(true) || self.module.is_exhausted() {
                return flow;
            }
        }
        let is_open = self.load(undecided);
        flow.or(self.when(is_open, |this| run(this, otherwise)))
    }

    pub fn conditional(&mut self, condition: ExprId, accept: ExprId, reject: ExprId, shape: Shape<'a>) -> Place<'a> {
        let condition = self.value(condition);
        if let Some(known) = self.known_bool(condition) {
            return self.place(if known { accept } else { reject });
        }
        if matches!(shape, Shape::Basic(basic) if !basic.is_matrix()) && self.is_cheap(accept) && self.is_cheap(reject)
        {
            let (accept, reject) = (self.value(accept), self.value(reject));
            return Place::value(self.select(condition, accept, reject), shape);
        }
        let (mut arms, mut otherwise) = (Arms::new(), reject);
        while let ExprKind::Conditional(condition, accept, reject) = self.shader.exprs[otherwise].kind {
            arms.push((condition, accept));
            otherwise = reject;
        }
        let result = self.variable(shape);
        let run = |this: &mut Self, value| {
            this.evaluate_into(result, value);
            Flow::GoesOn
        };
        self.either(condition, |this| run(this, accept), |this| this.chain(&arms, otherwise, &run));
        result
    }

    /// `&&` or `||`. A side that has the value `decisive` gives the result.
    pub fn short_circuit(&mut self, left: ExprId, right: ExprId, decisive: bool) -> Node {
        let left = self.value(left);
        match self.known_bool(left) {
            Some(known) if known == decisive => return left,
            Some(_) => return self.value(right),
            None => {}
        }
        if self.is_cheap(right) {
            let right = self.value(right);
            let op = if decisive { BinaryOperator::LogicalOr } else { BinaryOperator::LogicalAnd };
            return if self.known_bool(right) == Some(decisive) { right } else { self.binary(op, left, right) };
        }
        let result = self.variable(Shape::Basic(BOOL));
        let is_needed = if decisive { self.not(left) } else { left };
        self.store(result, left);
        let right = self.when(is_needed, |this| {
            let right = this.value(right);
            this.store(result, right);
            right
        });
        if self.known_bool(right) == Some(decisive) { right } else { self.load(result) }
    }

    /// Whether it can be evaluated even where its value is not wanted.
    fn is_cheap(&self, expr: ExprId) -> bool {
        !self.shader.exprs[expr].has_effects && self.fits(expr, &mut { CHEAP_NODES })
    }

    fn fits(&self, expr: ExprId, budget: &mut u32) -> bool {
        use BuiltinFunction as F;
        let expr = &self.shader.exprs[expr];
        if *budget == 0 {
            return false;
        }
        *budget -= 1;
        let mut all = |operands: &[ExprId]| operands.iter().all(|&operand| self.fits(operand, budget));
        match expr.kind {
            ExprKind::Constant(_) | ExprKind::Global(_) | ExprKind::Local(_) => true,
            ExprKind::Field(inner, _)
            | ExprKind::Swizzle(inner, _)
            | ExprKind::Unary(_, inner)
            | ExprKind::Convert(inner) => all(&[inner]),
            ExprKind::Index(base, index) => all(&[base, index]),
            ExprKind::Binary(_, left, right) => self.shader.exprs[left].ty.as_basic().is_some() && all(&[left, right]),
            ExprKind::Conditional(condition, accept, reject) => all(&[condition, accept, reject]),
            ExprKind::Member(_, operands)
            | ExprKind::Construct(operands)
            | ExprKind::Builtin(F::Abs | F::Min | F::Max | F::Clamp | F::Dot | F::Floor | F::Fract, operands) => {
                all(&self.shader.operands[operands])
            }
            _ => false,
        }
    }
}
