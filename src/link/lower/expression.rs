//! Expressions, evaluated from left to right.

use super::builder::{Builder, Operand};
use super::place::{Location, Place};
use super::types::{INT, Shape, UINT};
use super::{Node, Reach};
use crate::glsl::arena::{List, descend};
use crate::glsl::tree::{BinaryOp, Expr, ExprId, ExprKind, Value};
use crate::glsl::types::Basic;

/// The type of an expression that is a scalar, a vector, a matrix or a handle.
pub fn basic_type(expr: &Expr) -> Basic {
    expr.ty.as_basic().unwrap_or(UINT)
}

impl<'a> Builder<'_, 'a> {
    /// Evaluates an expression as far as the place that holds its result.
    pub fn place(&mut self, id: ExprId) -> Place<'a> {
        let expr = &self.shader.exprs[id];
        match expr.kind {
            _ if self.module.is_exhausted() => Place::NOTHING,
            ExprKind::Constant(values) => {
                Place::new(Location::Constant(&self.shader.values[values]), Shape::of(&expr.ty))
            }
            ExprKind::Local(local) => self.local(local),
            ExprKind::Global(global) => {
                self.reach(global, Reach::Whole);
                self.global(global, List::EMPTY)
            }
            _ => descend(|| self.compound(expr)),
        }
    }

    fn compound(&mut self, expr: &'a Expr) -> Place<'a> {
        let (shape, operands) = (Shape::of(&expr.ty), &self.shader.operands);
        let value = match expr.kind {
            ExprKind::Member(global, indices) => {
                self.reach(global, Reach::Whole);
                return self.global(global, indices);
            }
            ExprKind::Field(base, field) => {
                let base = self.place(base);
                return self.part(base, field);
            }
            ExprKind::Index(base, index) => return self.index(base, index),
            ExprKind::Swizzle(base, pattern) => {
                let base = self.place(base);
                return self.swizzle(base, pattern, basic_type(expr));
            }
            ExprKind::Conditional(condition, accept, reject) => {
                return self.conditional(condition, accept, reject, shape);
            }
            ExprKind::Comma(first, second) => {
                self.effect(first);
                return self.place(second);
            }
            ExprKind::Assign(op, target, value) => return self.assign(op, target, value),
            ExprKind::Construct(arguments) => return self.construct(shape, &operands[arguments]),
            ExprKind::Call(function, arguments) => return self.call(function, &operands[arguments], expr.span),
            ExprKind::CallSubroutine(arguments) => return self.call_subroutine(&operands[arguments], shape),
            ExprKind::Builtin(function, arguments) => {
                return self.builtin(function, &operands[arguments], basic_type(expr));
            }
            ExprKind::Length(array) => return Place::value(self.length(array), Shape::Basic(INT)),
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
            ExprKind::Constant(_)
            | ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Instance(_)
            | ExprKind::Error => {
                self.module.fail("has an expression with no value");
                return Place::NOTHING;
            }
        };
        Place::value(value, shape)
    }

    /// Evaluates an expression that is not large.
    pub fn value(&mut self, expr: ExprId) -> Node {
        let place = self.place(expr);
        self.load(place)
    }

    pub fn operand(&mut self, expr: ExprId) -> Operand {
        Operand { node: self.value(expr), ty: basic_type(&self.shader.exprs[expr]) }
    }

    /// Evaluates an expression whose result is not used.
    pub fn effect(&mut self, expr: ExprId) {
        self.place(expr);
    }

    pub fn evaluate_into(&mut self, target: Place<'a>, expr: ExprId) {
        let source = self.place(expr);
        self.copy(target, source);
    }

    /// The target is evaluated first, and once (GLSL 4.60 §5.8).
    fn assign(&mut self, op: Option<BinaryOp>, target: ExprId, value: ExprId) -> Place<'a> {
        let ty = basic_type(&self.shader.exprs[target]);
        let target = self.place(target);
        if target.whole.is_large() {
            self.evaluate_into(target, value);
            return target;
        }
        let value = match op {
            None => self.value(value),
            Some(op) => {
                // As in other drivers, the target is read after the right side has had its effects.
                let right = self.operand(value);
                let left = Operand { node: self.load(target), ty };
                self.arithmetic(op, left, right)
            }
        };
        self.store(target, value);
        Place::value(value, target.shape())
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
