//! Operators (GLSL 4.60 §5.7 to §5.10).

use super::Checker;
use super::access::Write;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::fold::{self, Values};
use crate::glsl::parse::syntax;
use crate::glsl::source::Span;
use crate::glsl::tree::{BinaryOp, ExprId, ExprKind, UnaryOp, Value};
use crate::glsl::types::{Basic, Contents, Scalar, Type};

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Arithmetic,
    Integer,
    Shift,
    Order,
    Equality,
    Logic,
}

fn describe(op: BinaryOp) -> (&'static str, Class) {
    match op {
        BinaryOp::Add => ("+", Class::Arithmetic),
        BinaryOp::Subtract => ("-", Class::Arithmetic),
        BinaryOp::Multiply => ("*", Class::Arithmetic),
        BinaryOp::Divide => ("/", Class::Arithmetic),
        BinaryOp::Remainder => ("%", Class::Integer),
        BinaryOp::BitAnd => ("&", Class::Integer),
        BinaryOp::BitOr => ("|", Class::Integer),
        BinaryOp::BitXor => ("^", Class::Integer),
        BinaryOp::ShiftLeft => ("<<", Class::Shift),
        BinaryOp::ShiftRight => (">>", Class::Shift),
        BinaryOp::Less => ("<", Class::Order),
        BinaryOp::LessEqual => ("<=", Class::Order),
        BinaryOp::Greater => (">", Class::Order),
        BinaryOp::GreaterEqual => (">=", Class::Order),
        BinaryOp::Equal => ("==", Class::Equality),
        BinaryOp::NotEqual => ("!=", Class::Equality),
        BinaryOp::And => ("&&", Class::Logic),
        BinaryOp::Or => ("||", Class::Logic),
        BinaryOp::Xor => ("^^", Class::Logic),
    }
}

/// The result of `op`, for operands that have been brought to one scalar kind.
fn result_type(op: BinaryOp, left: Basic, right: Basic) -> Option<Basic> {
    let boolean = Basic::vector(Scalar::Bool, 1);
    let is_product = op == BinaryOp::Multiply && (left.is_matrix() || right.is_matrix());
    match describe(op).1 {
        Class::Equality => (left == right).then_some(boolean),
        Class::Logic => (left == boolean && right == boolean).then_some(boolean),
        _ if left.scalar == Scalar::Bool => None,
        Class::Order => (left.is_scalar() && right.is_scalar()).then_some(boolean),
        Class::Integer | Class::Shift if !left.scalar.is_integer() || !right.scalar.is_integer() => None,
        Class::Shift => (right.is_scalar() || right.rows == left.rows).then_some(left),
        _ if right.is_scalar() => Some(left),
        _ if left.is_scalar() => Some(right),
        _ if is_product && left.is_matrix() => {
            (left.columns == right.rows).then_some(Basic { columns: right.columns, ..left })
        }
        _ if is_product => (left.rows == right.rows).then_some(Basic::vector(left.scalar, right.columns)),
        _ => (left == right).then_some(left),
    }
}

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn unary(&mut self, op: UnaryOp, operand: syntax::ExprId, span: Span) -> ExprId {
        let operand = self.value(operand);
        let ty = self.ty(operand).clone();
        let (spelling, fits) = match op {
            UnaryOp::Plus => ("+", is_numeric(&ty)),
            UnaryOp::Negate => ("-", is_numeric(&ty)),
            UnaryOp::Not => ("!", ty == Type::BOOL),
            UnaryOp::Complement => {
                self.require(Feature::Integers, span, "the operator `~`");
                ("~", ty.as_basic().is_some_and(|basic| basic.scalar.is_integer()))
            }
        };
        match self.constant(operand) {
            _ if ty.is_error() => operand,
            _ if !fits => self.fail(span, format!("`{spelling}` cannot take {}", ty.with_article())),
            Some(values) => {
                self.add_constant(values.iter().map(|&value| fold::unary(op, value)).collect::<Values>(), ty, span)
            }
            None => self.add(ExprKind::Unary(op, operand), ty, span, self.have_effects(&[operand])),
        }
    }

    #[inline(never)]
    pub(super) fn binary(&mut self, op: BinaryOp, left: syntax::ExprId, right: syntax::ExprId, span: Span) -> ExprId {
        let (left, right) = (self.value(left), self.value(right));
        let Some((left, right, ty)) = self.operands(op, left, right, span) else { return self.failed(span) };
        if let (Some(a), Some(b)) = (self.constant_list(left), self.constant_list(right)) {
            let values = match (self.operand(left), self.operand(right)) {
                (Some(a), Some(b)) if describe(op).1 != Class::Equality => fold::binary(op, a, b),
                _ => {
                    let equal =
                        self.spend_on_constants(a.len(), span) && self.shader.values[a] == self.shader.values[b];
                    Values::from_elem(Value::Bool(equal == (op == BinaryOp::Equal)), 1)
                }
            };
            return self.add_constant(values, ty.into(), span);
        }
        self.add(ExprKind::Binary(op, left, right), ty.into(), span, self.have_effects(&[left, right]))
    }

    /// The two operands after conversion, and the result's type. `None` after an error.
    #[inline]
    fn operands(&mut self, op: BinaryOp, left: ExprId, right: ExprId, span: Span) -> Option<(ExprId, ExprId, Basic)> {
        let (spelling, class) = describe(op);
        if matches!(class, Class::Integer | Class::Shift) && !self.has(Feature::Integers) {
            self.require(Feature::Integers, span, &format!("the operator `{spelling}`"));
            return None;
        }
        match (self.ty(left), self.ty(right)) {
            (&Type::Basic(a), &Type::Basic(b)) if class == Class::Shift || a.scalar == b.scalar => {
                if let Some(ty) = result_type(op, a, b) {
                    return Some((left, right, ty));
                }
            }
            (&Type::Basic(a), &Type::Basic(b)) => {
                let scalar = a.scalar.max(b.scalar);
                if self.converts(a.scalar.min(b.scalar), scalar)
                    && let Some(ty) = result_type(op, a.with_scalar(scalar), b.with_scalar(scalar))
                {
                    return Some((self.cast(left, scalar), self.cast(right, scalar), ty));
                }
            }
            (Type::Error, _) | (_, Type::Error) => return None,
            (a, b) if class == Class::Equality && a == b && *a != Type::Void => {
                return self.can_copy(left, span, "compared").then_some((left, right, Basic::vector(Scalar::Bool, 1)));
            }
            _ => {}
        }
        self.refuse_operands(op, left, right, span);
        None
    }

    #[cold]
    fn refuse_operands(&mut self, op: BinaryOp, left: ExprId, right: ExprId, span: Span) {
        let ((spelling, class), a, b) = (describe(op), self.ty(left), self.ty(right));
        let mut error =
            Diagnostic::error(format!("`{spelling}` cannot take {} and {}", a.with_article(), b.with_article()));
        if let (Some(a), Some(b)) = (a.as_basic(), b.as_basic()) {
            if class == Class::Order && a == b && !a.is_matrix() && !a.is_scalar() {
                error = error.help("compare vectors with `lessThan` and its kin");
            } else if op == BinaryOp::Remainder && a.scalar.is_floating() {
                error = error.help("use `mod` for floating-point numbers");
            } else if a.scalar != b.scalar && !self.converts(a.scalar.min(b.scalar), a.scalar.max(b.scalar)) {
                error = error.help(format!(
                    "{} does not convert between these by itself: use a constructor",
                    self.language.version
                ));
            }
        }
        self.report(span, error);
    }

    /// Whether a whole value can be assigned, compared or chosen. If not, says that it cannot be `verb`.
    pub(super) fn can_copy(&mut self, expr: ExprId, span: Span, verb: &str) -> bool {
        let ty = self.ty(expr);
        let contents = ty.summary().contents;
        if contents.intersects(Contents::OPAQUE) {
            self.error(span, format!("{} is opaque, and cannot be {verb}", ty.with_article()));
        } else if contents.contains(Contents::UNSIZED) {
            self.error(span, format!("an array with no size cannot be {verb}"));
        } else if contents.contains(Contents::ARRAY)
            && (ty.is_array() || self.language.is_es())
            && !self.has(Feature::Glsl120)
        {
            self.require(Feature::Glsl120, span, &format!("an array that is {verb} whole"));
        } else {
            return true;
        }
        false
    }

    #[inline(never)]
    pub(super) fn assign(
        &mut self,
        op: Option<BinaryOp>,
        target: syntax::ExprId,
        value: syntax::ExprId,
        span: Span,
    ) -> ExprId {
        let (target, mut value) = (self.value(target), self.value(value));
        let ty = self.ty(target).clone();
        let is_writable = self.write_to(target, if op.is_some() { Write::Update } else { Write::Replace });
        if !is_writable
            || self.any_failed(&[value])
            || ty.as_basic().is_none() && !self.can_copy(target, span, "assigned")
        {
            return self.failed(span);
        }
        if let Some(op) = op {
            let Some((_, operand, result)) = self.operands(op, target, value, span) else { return self.failed(span) };
            if ty.as_basic() != Some(result) {
                return self.fail(
                    span,
                    format!(
                        "`{}=` gives {}, which cannot be stored in {}",
                        describe(op).0,
                        result.with_article(),
                        ty.with_article()
                    ),
                );
            }
            value = operand;
        } else {
            value = self.expect_type(value, &ty, "the value");
        }
        self.add(ExprKind::Assign(op, target, value), ty, span, true)
    }

    #[inline(never)]
    pub(super) fn step(&mut self, op: BinaryOp, postfix: bool, target: syntax::ExprId, span: Span) -> ExprId {
        let target = self.value(target);
        let ty = self.ty(target).clone();
        if !self.write_to(target, Write::Update) {
            return self.failed(span);
        } else if !is_numeric(&ty) {
            return self.fail(span, format!("`{0}{0}` cannot take {1}", describe(op).0, ty.with_article()));
        }
        self.add(ExprKind::Step { op, postfix, target }, ty, span, true)
    }

    #[inline(never)]
    pub(super) fn conditional(
        &mut self,
        condition: syntax::ExprId,
        accept: syntax::ExprId,
        reject: syntax::ExprId,
        span: Span,
    ) -> ExprId {
        let (condition, accept, reject) = (self.condition(condition), self.value(accept), self.value(reject));
        if self.any_failed(&[condition, accept, reject]) {
            return self.failed(span);
        }
        let (first, second) = (self.ty(accept).clone(), self.ty(reject).clone());
        let common = self
            .convert(reject, &first)
            .map(|reject| (accept, reject))
            .or_else(|| Some((self.convert(accept, &second)?, reject)));
        let Some((accept, reject)) = common else {
            return self.fail(span, format!("the two results of `?:` have the types `{first}` and `{second}`"));
        };
        let ty = self.ty(accept).clone();
        match [condition, accept, reject].map(|expr| self.constant_list(expr)) {
            _ if !self.can_copy(accept, span, "chosen by `?:`") => self.failed(span),
            [Some(choice), Some(a), Some(b)] => {
                let chosen = if self.shader.values[choice] == [Value::Bool(true)] { a } else { b };
                self.add(ExprKind::Constant(chosen), ty, span, false)
            }
            _ => self.add(
                ExprKind::Conditional(condition, accept, reject),
                ty,
                span,
                self.have_effects(&[condition, accept, reject]),
            ),
        }
    }

    #[inline(never)]
    pub(super) fn comma(&mut self, first: syntax::ExprId, second: syntax::ExprId, span: Span) -> ExprId {
        let (first, second) = (self.value(first), self.value(second));
        let ty = self.ty(second).clone();
        match (self.constant_list(first), self.constant_list(second)) {
            _ if ty.is_error() || ty.is_unsized_array() && !self.can_copy(second, span, "the value of `,`") => {
                self.failed(span)
            }
            // GLSL 4.30 and GLSL ES 3.00 took `,` out of constant expressions.
            (Some(_), Some(values)) if !self.language.version.at_least(430, 300) => {
                self.folded_sequences += 1;
                self.add(ExprKind::Constant(values), ty, span, false)
            }
            _ => self.add(ExprKind::Comma(first, second), ty, span, self.have_effects(&[first, second])),
        }
    }
}

fn is_numeric(ty: &Type) -> bool {
    ty.as_basic().is_some_and(|basic| basic.scalar != Scalar::Bool)
}
