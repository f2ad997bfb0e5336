//! Expressions, evaluated from left to right.

use super::Node;
use super::builder::{Builder, Operand};
use super::place::{Location, Place};
use super::types::{Shape, UINT};
use crate::glsl::arena::{List, descend, is_due_to_descend};
use crate::glsl::tree::{BinaryOp, Expr, ExprId, ExprKind, Value};
use crate::glsl::types::Basic;
use crate::link::analysis::UsedLength;

/// The type of an expression that is a scalar, a vector, a matrix or a handle.
pub fn basic_type(expr: &Expr) -> Basic {
    expr.ty.as_basic().unwrap_or(UINT)
}

impl<'a> Builder<'_, 'a> {
    /// Evaluates an expression as far as the place that holds its result.
    #[inline]
    pub fn place(&mut self, id: ExprId) -> Place<'a> {
        let mut place = Place::NOTHING;
        self.locate(id, &mut place);
        place
    }

    /// As [`Self::place`]. An access path narrows the one place step by step, which is quicker than passing it back.
    pub fn locate(&mut self, id: ExprId, place: &mut Place<'a>) {
        let expr = &self.shader.exprs[id];
        match expr.kind {
            _ if self.module.is_exhausted() => *place = Place::NOTHING,
            ExprKind::Constant(values) => {
                *place = Place::new(Location::Constant(&self.shader.values[values]), Shape::of(&expr.ty));
            }
            ExprKind::Local(local) => *place = self.local(local),
            ExprKind::Global(global) => {
                self.note_length(global, UsedLength::Whole);
                *place = self.global(global, List::EMPTY);
            }
            _ => self.nested(|this| this.compound(expr, place)),
        }
    }

    #[inline(always)]
    fn nested<R>(&mut self, lower: impl FnOnce(&mut Self) -> R) -> R {
        self.expression_depth += 1;
        let result = if is_due_to_descend(self.expression_depth) { descend(|| lower(self)) } else { lower(self) };
        self.expression_depth -= 1;
        result
    }

    #[inline(never)]
    fn compound(&mut self, expr: &'a Expr, place: &mut Place<'a>) {
        let (shape, operands) = (|| Shape::of(&expr.ty), &self.shader.operands);
        *place = match expr.kind {
            ExprKind::Member(global, indices) => {
                self.note_length(global, UsedLength::Whole);
                self.global(global, indices)
            }
            ExprKind::Field(base, field) => {
                self.locate(base, place);
                return self.narrow(place, field);
            }
            ExprKind::Index(base, index) => return self.index(base, index, place),
            ExprKind::Swizzle(base, pattern) => {
                self.locate(base, place);
                return self.swizzle(place, pattern, basic_type(expr));
            }
            ExprKind::Conditional(condition, accept, reject) => self.conditional(condition, accept, reject, shape()),
            ExprKind::Comma(first, second) => {
                self.effect(first);
                return self.locate(second, place);
            }
            ExprKind::Assign(op, target, value) => return self.assign(op, target, value, place),
            ExprKind::Construct(arguments) => self.construct(shape(), &operands[arguments]),
            ExprKind::Call(function, arguments) => self.call(function, &operands[arguments], expr.span),
            ExprKind::CallSubroutine(arguments) => self.call_subroutine(&operands[arguments], shape()),
            ExprKind::Builtin(function, arguments) => self.builtin(function, &operands[arguments], basic_type(expr)),
            _ => Place::value(self.compute(expr), shape()),
        };
    }

    /// An expression whose result is always a new value.
    #[inline(never)]
    fn compute(&mut self, expr: &'a Expr) -> Node {
        match expr.kind {
            ExprKind::Length(array) => self.length(array),
            ExprKind::Unary(op, operand) => {
                let operand = self.operand(operand);
                self.unary(op, operand)
            }
            ExprKind::Binary(op, left, right) => self.binary_expression(op, left, right),
            ExprKind::Step { op, postfix, target } => self.step(op, postfix, target),
            ExprKind::Convert(operand) => {
                let operand = self.operand(operand);
                self.convert(operand, basic_type(expr).scalar)
            }
            _ => {
                self.module.fail("has an expression with no value");
                self.uint(0)
            }
        }
    }

    /// Evaluates an expression that is not large.
    pub fn value(&mut self, id: ExprId) -> Node {
        let expr = &self.shader.exprs[id];
        match expr.kind {
            ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Convert(_) if !self.module.is_exhausted() => {
                self.nested(|this| this.compute(expr))
            }
            ExprKind::Constant(values) if values.len() == 1 && expr.ty.as_basic().is_some() => {
                self.scalar(self.shader.values[values][0])
            }
            _ => {
                let mut place = Place::NOTHING;
                self.locate(id, &mut place);
                self.load(place)
            }
        }
    }

    #[inline]
    pub fn operand(&mut self, expr: ExprId) -> Operand {
        Operand { node: self.value(expr), ty: basic_type(&self.shader.exprs[expr]) }
    }

    /// Evaluates an expression whose result is not used.
    pub fn effect(&mut self, expr: ExprId) {
        self.locate(expr, &mut { Place::NOTHING });
    }

    pub fn evaluate_into(&mut self, target: Place<'a>, expr: ExprId) {
        let source = self.place(expr);
        self.copy(target, source);
    }

    /// The target is evaluated first, and once (GLSL 4.60 §5.8).
    fn assign(&mut self, op: Option<BinaryOp>, target: ExprId, value: ExprId, place: &mut Place<'a>) {
        let ty = basic_type(&self.shader.exprs[target]);
        self.locate(target, place);
        if place.whole.is_large() {
            return self.evaluate_into(*place, value);
        }
        let value = match op {
            None => self.value(value),
            Some(op) => {
                // As in other drivers, the target is read after the right side has had its effects.
                let right = self.operand(value);
                let left = Operand { node: self.load(*place), ty };
                self.arithmetic(op, left, right)
            }
        };
        self.store(*place, value);
        *place = Place::value(value, place.shape());
    }

    fn step(&mut self, op: BinaryOp, postfix: bool, target: ExprId) -> Node {
        let ty = basic_type(&self.shader.exprs[target]);
        let (target, one) = (self.place(target), self.number(ty.scalar, 1));
        let before = self.load(target);
        let after = self.arithmetic(op, Operand { node: before, ty }, one);
        self.store(target, after);
        if postfix { before } else { after }
    }

    fn length(&mut self, array: ExprId) -> Node {
        let len = if let ExprKind::Instance(block) = self.shader.exprs[array].kind {
            let merged = self.module.merged;
            let member = self.shader.blocks[block].members.first().map(|member| self.object.variables[member.index()]);
            let block = member.and_then(|member| merged.variables[member].block);
            block.and_then(|block| merged.blocks[block].dimensions.first().copied())
        } else {
            let array = self.place(array);
            if let (Location::Buffer(address), None) = (array.location, array.shape().parts()) {
                return self.bound_length(address, array.whole);
            }
            array.shape().parts()
        };
        self.scalar(Value::Int(len.unwrap_or(0).cast_signed()))
    }
}
