//! Expressions, scalar by scalar.

use naga::{
    BinaryOperator as B, DerivativeAxis, DerivativeControl, Expression, Literal, RelationalFunction, Scalar,
    ScalarKind as Kind, TypeInner, UnaryOperator,
};

use super::emit::Emitter;
use super::number::{Number, Value, words};
use super::variable::{Pointer, Root};
use super::{ExpressionHandle, Item, Translator};
use crate::exec::shader::code::{BEYOND, Register};
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;

/// The component of a value, where a scalar stands for all.
pub fn component(value: &[Number], at: usize) -> Number {
    value[if value.len() == 1 { 0 } else { at }]
}

impl<'a> Translator<'a> {
    pub(super) fn type_of(&self, expression: ExpressionHandle) -> &'a TypeInner {
        self.frame.info[expression].ty.inner_with(&self.linked.code.module.types)
    }

    /// Of a scalar, vector or matrix.
    pub(super) fn scalar_of(&self, expression: ExpressionHandle) -> Scalar {
        self.type_of(expression).scalar().unwrap_or(Scalar::U32)
    }

    pub(super) fn value(&self, expression: ExpressionHandle) -> Value {
        match &self.frame.items[expression.index()] {
            Item::Value(value) => Value::from_slice(value),
            Item::Pointer(_) => unreachable!("the validator lets no pointer be an operand"),
        }
    }

    pub(super) fn pointer(&self, expression: ExpressionHandle) -> Pointer {
        match self.frame.items[expression.index()] {
            Item::Pointer(pointer) => pointer,
            Item::Value(_) => unreachable!("lowering loads, stores and indexes only through pointers"),
        }
    }

    pub(super) fn literal(&mut self, literal: Literal) -> Number {
        match literal {
            Literal::F64(value) => self.code.double(value),
            Literal::U64(value) => self.code.wide_constant(value),
            Literal::I64(value) => self.code.wide_constant(value.cast_unsigned()),
            Literal::F32(value) => self.code.float(value),
            Literal::U32(value) => self.code.constant(value).into(),
            Literal::I32(value) => self.code.constant(value.cast_unsigned()).into(),
            Literal::Bool(value) => if value { Register::TRUE } else { Register::ZERO }.into(),
            _ => unreachable!("GLSL has no {literal:?}"),
        }
    }

    pub(super) fn evaluate(&mut self, handle: ExpressionHandle) {
        self.frame.items[handle.index()] = match self.frame.function.expressions[handle] {
            Expression::Access { base, index } => Item::Pointer(self.element(base, index)),
            Expression::AccessIndex { base, index } => self.part(base, index),
            ref expression => Item::Value(self.compute(expression, handle)),
        };
    }

    fn part(&mut self, base: ExpressionHandle, index: u32) -> Item {
        let (start, size) = self.shapes.part(&self.frame.info[base].ty, index);
        match self.frame.items[base.index()] {
            Item::Value(ref value) => Item::Value(value[start.scalars as usize..][..size.scalars as usize].into()),
            Item::Pointer(pointer) if pointer.outer.is_none() => {
                let index = self.code.constant(index);
                Item::Pointer(self.choose_outer(pointer, index))
            }
            Item::Pointer(pointer) => {
                Item::Pointer(Pointer { offset: pointer.offset.saturating_add(start.words).min(BEYOND), ..pointer })
            }
        }
    }

    fn element(&mut self, base: ExpressionHandle, index: ExpressionHandle) -> Pointer {
        let (pointer, subscript) = (self.pointer(base), self.value(index)[0].low);
        if pointer.outer.is_none() {
            return self.choose_outer(pointer, subscript);
        }
        if let Root::Block { .. } = pointer.root {
            // The words of a vector differ only by a constant, so they can share one index.
            let expressions = &self.frame.function.expressions;
            if let Expression::Binary { op: B::Add, left, right } = expressions[index]
                && let Expression::Literal(Literal::U32(offset @ ..BEYOND)) = expressions[right]
            {
                return Pointer { offset, index: self.value(left)[0].low, ..pointer };
            }
            return Pointer { index: subscript, ..pointer };
        }
        let (len, element) = self.shapes.elements(self.type_of(base));
        let offset = self.element_offset(subscript, len, element.words);
        Pointer { index: self.code.lane(LaneOp::OffsetAdd, &[pointer.index, offset]), ..pointer }
    }

    pub(super) fn each(
        &mut self,
        operand: ExpressionHandle,
        compute: impl Fn(&mut Emitter, Number) -> Number,
    ) -> Value {
        self.value(operand).into_iter().map(|number| compute(&mut self.code, number)).collect()
    }

    fn compute(&mut self, expression: &Expression, handle: ExpressionHandle) -> Value {
        match *expression {
            Expression::Compose { ref components, .. } => {
                components.iter().flat_map(|&part| self.value(part)).collect()
            }
            Expression::Splat { size, value } => Value::from_elem(self.value(value)[0], size as usize),
            Expression::Swizzle { size, vector, pattern } => {
                let vector = self.value(vector);
                pattern[..size as usize].iter().map(|&component| vector[component as usize]).collect()
            }
            Expression::Load { pointer } => self.load(self.pointer(pointer), self.type_of(handle)),
            Expression::Unary { op: UnaryOperator::Negate, expr } => match self.scalar_of(expr).kind {
                Kind::Float => self.each(expr, Emitter::negate),
                kind => self.each(expr, |code, a| code.binary(B::Subtract, kind, a.map(|_| Register::ZERO), a)),
            },
            Expression::Unary { expr, .. } => self.each(expr, Emitter::not),
            Expression::Binary { op, left, right } => self.binary(op, left, right),
            Expression::Select { condition, accept, reject } => {
                let (condition, pairs) =
                    (self.value(condition), self.value(accept).into_iter().zip(self.value(reject)));
                pairs.enumerate().map(|(at, (a, b))| self.code.select(component(&condition, at), a, b)).collect()
            }
            Expression::Derivative { axis, ctrl, expr } => {
                self.facts.needs_derivatives = true;
                self.each(expr, |code, a| code.derivative(axis, ctrl, a))
            }
            Expression::Relational { fun, argument } => self.relational(fun, argument),
            Expression::Math { fun, arg, arg1, arg2, arg3 } => {
                let arguments = [Some(arg), arg1, arg2, arg3].map(|at| at.map(|at| self.value(at)).unwrap_or_default());
                let ty = self.type_of(arg);
                self.code.math(fun, ty, &arguments)
            }
            Expression::As { expr, target } => {
                let source = self.scalar_of(expr);
                self.each(expr, |code, a| code.convert(a, source, target))
            }
            Expression::Bitcast { expr, ty } => {
                let (value, leaves) = (self.value(expr), self.shapes.leaves(self.shapes.inner(ty)));
                let mut words = words(&value);
                leaves
                    .into_iter()
                    .map(|scalar| Number::from_words(scalar, || words.next().unwrap_or(Register::ZERO)))
                    .collect()
            }
            _ => unreachable!("lowering emits no {expression:?}"),
        }
    }

    fn binary(&mut self, op: B, left: ExpressionHandle, right: ExpressionHandle) -> Value {
        let (a, b, kind) = (self.value(left), self.value(right), self.scalar_of(left).kind);
        // The length of the sums, if this is a product of linear algebra.
        let inner = match (self.type_of(left), self.type_of(right)) {
            (&TypeInner::Matrix { columns, .. }, TypeInner::Matrix { .. } | TypeInner::Vector { .. }) => Some(columns),
            (&TypeInner::Vector { size, .. }, TypeInner::Matrix { .. }) => Some(size),
            _ => None,
        };
        if let (B::Multiply, Some(inner)) = (op, inner) {
            let rows = a.len() / inner as usize;
            let cells = b.chunks(inner as usize).flat_map(|column| (0..rows).map(move |row| (row, column)));
            let cell = |(row, column): (usize, &[Number])| {
                self.code.sum_of_products(a[row..].iter().step_by(rows).copied().zip(column.iter().copied()))
            };
            return cells.map(cell).collect();
        }
        (0..a.len().max(b.len())).map(|at| self.code.binary(op, kind, component(&a, at), component(&b, at))).collect()
    }

    fn relational(&mut self, function: RelationalFunction, argument: ExpressionHandle) -> Value {
        let op = match function {
            RelationalFunction::All => LaneOp::And,
            RelationalFunction::Any => LaneOp::Or,
            RelationalFunction::IsNan => return self.each(argument, |code, a| code.not_equal(a, a)),
            RelationalFunction::IsInf => {
                return self.each(argument, |code, a| {
                    let (magnitude, infinity) = (code.abs(a), code.like(a, f32::INFINITY));
                    code.equal(magnitude, infinity)
                });
            }
        };
        self.value(argument).into_iter().reduce(|a, b| self.code.narrow(op, &[a, b])).into_iter().collect()
    }
}

impl Emitter {
    fn binary(&mut self, op: B, kind: Kind, a: Number, b: Number) -> Number {
        let by_sign = |signed, unsigned| if kind == Kind::Sint { signed } else { unsigned };
        let op = match (op, kind) {
            (B::Greater, _) => return self.binary(B::Less, kind, b, a),
            (B::GreaterEqual, _) => return self.binary(B::LessEqual, kind, b, a),
            (_, Kind::Sint | Kind::Uint) if a.high.is_some() => return self.int64_binary(op, kind == Kind::Sint, a, b),
            (B::Add, Kind::Float) => return self.add(a, b),
            (B::Subtract, Kind::Float) => return self.subtract(a, b),
            (B::Multiply, Kind::Float) => return self.multiply(a, b),
            (B::Divide, Kind::Float) => return self.divide(a, b),
            (B::Equal, Kind::Float) => return self.equal(a, b),
            (B::NotEqual, Kind::Float) => return self.not_equal(a, b),
            (B::Less, Kind::Float) => return self.less(a, b),
            (B::LessEqual, Kind::Float) => return self.less_equal(a, b),
            (B::Divide | B::Modulo, Kind::Uint) if let Some(result) = self.by_power_of_two(op, a, b) => return result,
            (B::Add, _) => LaneOp::IntAdd,
            (B::Subtract, _) => LaneOp::IntSubtract,
            (B::Multiply, _) => LaneOp::IntMultiply,
            (B::Divide, _) => by_sign(LaneOp::IntDivide, LaneOp::UintDivide),
            (B::Modulo, _) => by_sign(LaneOp::IntRemainder, LaneOp::UintRemainder),
            (B::Equal, _) => LaneOp::IntEqual,
            (B::NotEqual, _) => LaneOp::IntNotEqual,
            (B::Less, _) => by_sign(LaneOp::IntLess, LaneOp::UintLess),
            (B::LessEqual, _) => by_sign(LaneOp::IntLessEqual, LaneOp::UintLessEqual),
            (B::And | B::LogicalAnd, _) => LaneOp::And,
            (B::InclusiveOr | B::LogicalOr, _) => LaneOp::Or,
            (B::ExclusiveOr, _) => LaneOp::Xor,
            (B::ShiftLeft, _) => LaneOp::ShiftLeft,
            (B::ShiftRight, _) => by_sign(LaneOp::IntShiftRight, LaneOp::UintShiftRight),
        };
        self.narrow(op, &[a, b])
    }

    /// An unsigned quotient or remainder without a division, which has no vector instruction.
    fn by_power_of_two(&mut self, op: B, a: Number, b: Number) -> Option<Number> {
        let divisor = self.constant_value(b.low).filter(|divisor| divisor.is_power_of_two())?;
        let (op, bits) =
            if op == B::Divide { (LaneOp::UintShiftRight, divisor.ilog2()) } else { (LaneOp::And, divisor - 1) };
        Some(self.with_constant(op, a.low, bits).into())
    }

    fn derivative(&mut self, axis: DerivativeAxis, control: DerivativeControl, a: Number) -> Number {
        let is_coarse = control == DerivativeControl::Coarse;
        match axis {
            DerivativeAxis::X => self.narrow(if is_coarse { LaneOp::CoarseX } else { LaneOp::FineX }, &[a]),
            DerivativeAxis::Y => self.narrow(if is_coarse { LaneOp::CoarseY } else { LaneOp::FineY }, &[a]),
            DerivativeAxis::Width => {
                let [x, y] = [DerivativeAxis::X, DerivativeAxis::Y].map(|axis| {
                    let slope = self.derivative(axis, control, a);
                    self.abs(slope)
                });
                self.add(x, y)
            }
        }
    }

    pub fn convert(&mut self, a: Number, source: Scalar, target: Scalar) -> Number {
        match (source, target) {
            _ if source == target => a,
            (Scalar::BOOL, _) => {
                let one = match target {
                    Scalar::F64 => self.double(1.0),
                    Scalar::F32 => self.float(1.0),
                    Scalar::I64 | Scalar::U64 => self.wide_constant(1),
                    _ => self.constant(1).into(),
                };
                one.map(|word| self.lane(LaneOp::And, &[a.low, word]))
            }
            (Scalar::I64 | Scalar::U64, _) => self.convert_from_int64(a, source == Scalar::I64, target),
            (_, Scalar::I64 | Scalar::U64) => self.convert_to_int64(a, source, target == Scalar::I64),
            (Scalar::F32 | Scalar::F64, Scalar::BOOL) => self.not_equal(a, a.map(|_| Register::ZERO)),
            (_, Scalar::BOOL) => self.with_constant(LaneOp::IntNotEqual, a.low, 0).into(),
            (Scalar::F64, Scalar::F32) => self.wide(WideOp::ToFloat, false, &[a]),
            (Scalar::F64, Scalar::I32) => self.wide(WideOp::ToInt, false, &[a]),
            (Scalar::F64, _) => self.wide(WideOp::ToUint, false, &[a]),
            (Scalar::F32, Scalar::F64) => self.wide(WideOp::FromFloat, true, &[a]),
            (Scalar::I32, Scalar::F64) => self.wide(WideOp::FromInt, true, &[a]),
            (_, Scalar::F64) => self.wide(WideOp::FromUint, true, &[a]),
            (Scalar::F32, Scalar::I32) => self.narrow(LaneOp::FloatToInt, &[a]),
            (Scalar::F32, _) => self.narrow(LaneOp::FloatToUint, &[a]),
            (Scalar::I32, Scalar::F32) => self.narrow(LaneOp::IntToFloat, &[a]),
            (_, Scalar::F32) => self.narrow(LaneOp::UintToFloat, &[a]),
            _ => a,
        }
    }
}
