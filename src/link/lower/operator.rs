//! Unary and binary operators. naga's take fewer mixtures of shapes than GLSL's.

use naga::{BinaryOperator, Expression, UnaryOperator};

use super::Node;
use super::builder::{Builder, Operand};
use super::types::Shape;
use crate::glsl::tree::{BinaryOp, ExprId, UnaryOp, Value};
use crate::glsl::types::Scalar;

fn naga_operator(op: BinaryOp) -> BinaryOperator {
    match op {
        BinaryOp::Add => BinaryOperator::Add,
        BinaryOp::Subtract => BinaryOperator::Subtract,
        BinaryOp::Multiply => BinaryOperator::Multiply,
        BinaryOp::Divide => BinaryOperator::Divide,
        BinaryOp::Remainder => BinaryOperator::Modulo,
        BinaryOp::ShiftLeft => BinaryOperator::ShiftLeft,
        BinaryOp::ShiftRight => BinaryOperator::ShiftRight,
        BinaryOp::BitAnd => BinaryOperator::And,
        BinaryOp::BitOr => BinaryOperator::InclusiveOr,
        BinaryOp::BitXor => BinaryOperator::ExclusiveOr,
        BinaryOp::Less => BinaryOperator::Less,
        BinaryOp::LessEqual => BinaryOperator::LessEqual,
        BinaryOp::Greater => BinaryOperator::Greater,
        BinaryOp::GreaterEqual => BinaryOperator::GreaterEqual,
        BinaryOp::Equal => BinaryOperator::Equal,
        BinaryOp::NotEqual | BinaryOp::Xor => BinaryOperator::NotEqual,
        BinaryOp::And => BinaryOperator::LogicalAnd,
        BinaryOp::Or => BinaryOperator::LogicalOr,
    }
}

impl Builder<'_, '_> {
    pub fn unary(&mut self, op: UnaryOp, operand: Operand) -> Node {
        let expr = operand.node;
        match op {
            UnaryOp::Plus => expr,
            UnaryOp::Not => self.not(expr),
            UnaryOp::Complement => self.emit(Expression::Unary { op: UnaryOperator::BitwiseNot, expr }),
            // naga negates neither of these.
            UnaryOp::Negate if operand.ty.is_matrix() || matches!(operand.ty.scalar, Scalar::Uint | Scalar::Uint64) => {
                let minus_one = self.number(operand.ty.scalar, -1);
                self.binary(BinaryOperator::Multiply, expr, minus_one.node)
            }
            UnaryOp::Negate => self.emit(Expression::Unary { op: UnaryOperator::Negate, expr }),
        }
    }

    pub fn not(&mut self, expr: Node) -> Node {
        match self.known_bool(expr) {
            Some(known) => self.scalar(Value::Bool(!known)),
            None => self.emit(Expression::Unary { op: UnaryOperator::LogicalNot, expr }),
        }
    }

    pub fn binary_expression(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Node {
        let is_scalar = |expr: ExprId| self.shader.exprs[expr].ty.as_basic().is_some_and(|ty| ty.is_scalar());
        match op {
            BinaryOp::And | BinaryOp::Or => self.short_circuit(left, right, op == BinaryOp::Or),
            BinaryOp::Equal | BinaryOp::NotEqual if !is_scalar(left) => {
                let mut left = self.place(left);
                if self.shader.exprs[right].has_effects {
                    left = self.snapshot(left);
                }
                let right = self.place(right);
                let equal = self.equal(left, right);
                if op == BinaryOp::Equal { equal } else { self.not(equal) }
            }
            _ => {
                let (left, right) = (self.operand(left), self.operand(right));
                self.arithmetic(op, left, right)
            }
        }
    }

    pub fn arithmetic(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Node {
        let native = match op {
            BinaryOp::Multiply => true,
            BinaryOp::Add | BinaryOp::Subtract => left.ty == right.ty,
            _ => false,
        };
        if native {
            self.binary(naga_operator(op), left.node, right.node)
        } else if left.ty.is_matrix() || right.ty.is_matrix() {
            self.by_columns(op, left, right)
        } else {
            self.by_components(op, left, right)
        }
    }

    /// Applies an operator to each component of a matrix, with another matrix or a scalar.
    pub fn by_columns(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Node {
        let matrix = if left.ty.is_matrix() { left.ty } else { right.ty };
        let sides = [left, right].map(|side| (self.widen(side, matrix.rows), side.ty.is_matrix()));
        self.compose_with(Shape::Basic(matrix), |this, column| {
            let [left, right] =
                sides.map(|(node, is_matrix)| if is_matrix { this.extract(node, column) } else { node });
            this.binary(naga_operator(op), left, right)
        })
    }

    fn by_components(&mut self, op: BinaryOp, left: Operand, mut right: Operand) -> Node {
        right.node = match op {
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => {
                let amount = self.convert(right, Scalar::Uint);
                self.hide_if(amount, Scalar::Uint, |amount| amount >= u32::BITS)
            }
            BinaryOp::Divide | BinaryOp::Remainder if right.ty.scalar.is_integer() => {
                self.hide_if(right.node, right.ty.scalar, |divisor| divisor == 0)
            }
            _ => right.node,
        };
        let rows = left.ty.rows.max(right.ty.rows);
        let (left, right) = (self.widen(left, rows), self.widen(right, rows));
        self.binary(naga_operator(op), left, right)
    }
}
