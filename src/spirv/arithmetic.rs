//! Arithmetic, bit, relational, conversion and derivative instructions.

use spirv::Op;

use super::binary::Instruction;
use super::build::Exprs;
use super::build::Kind::{self, Bool, Floating, Signed, Unsigned};
use super::translator::Translator;
use super::types::basic;
use super::{Result, require};
use crate::glsl::builtins::BuiltinFunction;
use crate::glsl::tree::{BinaryOp as B, ExprId, ExprKind, Statement, UnaryOp};
use crate::glsl::types::{Basic, Scalar, Type};

enum Form {
    Unary(Kind, UnaryOp),
    Binary(Kind, B),
    /// True where the comparison is false, as it is for NaN.
    Unordered(B),
    Shift(Kind, B),
    /// From one kind to the width of the result in another.
    Conversion(Kind, Kind),
    /// A function of GLSL, with the same operands.
    Call(&'static str),
    /// The same, for one whose first operands have this kind and whose others are `int`s.
    Bits(&'static str, Kind, usize),
}

#[rustfmt::skip]
fn form(op: Op) -> Option<Form> {
    use Form::*;
    Some(match op {
        Op::SNegate => Unary(Signed, UnaryOp::Negate), Op::FNegate => Unary(Floating, UnaryOp::Negate),
        Op::Not => Unary(Unsigned, UnaryOp::Complement),
        Op::FAdd => Binary(Floating, B::Add), Op::FSub => Binary(Floating, B::Subtract),
        Op::FMul => Binary(Floating, B::Multiply), Op::FDiv => Binary(Floating, B::Divide),
        Op::UDiv => Binary(Unsigned, B::Divide), Op::SDiv => Binary(Signed, B::Divide),
        Op::UMod => Binary(Unsigned, B::Remainder), Op::SRem => Binary(Signed, B::Remainder),
        Op::ULessThan => Binary(Unsigned, B::Less), Op::ULessThanEqual => Binary(Unsigned, B::LessEqual),
        Op::UGreaterThan => Binary(Unsigned, B::Greater), Op::UGreaterThanEqual => Binary(Unsigned, B::GreaterEqual),
        Op::SLessThan => Binary(Signed, B::Less), Op::SLessThanEqual => Binary(Signed, B::LessEqual),
        Op::SGreaterThan => Binary(Signed, B::Greater), Op::SGreaterThanEqual => Binary(Signed, B::GreaterEqual),
        Op::FOrdEqual => Binary(Floating, B::Equal), Op::FUnordNotEqual => Binary(Floating, B::NotEqual),
        Op::FOrdLessThan => Binary(Floating, B::Less), Op::FOrdLessThanEqual => Binary(Floating, B::LessEqual),
        Op::FOrdGreaterThan => Binary(Floating, B::Greater),
        Op::FOrdGreaterThanEqual => Binary(Floating, B::GreaterEqual),
        Op::FUnordLessThan => Unordered(B::GreaterEqual), Op::FUnordLessThanEqual => Unordered(B::Greater),
        Op::FUnordGreaterThan => Unordered(B::LessEqual), Op::FUnordGreaterThanEqual => Unordered(B::Less),
        Op::LogicalEqual => Binary(Bool, B::Equal), Op::LogicalNotEqual => Binary(Bool, B::NotEqual),
        Op::LogicalAnd => Binary(Bool, B::And), Op::LogicalOr => Binary(Bool, B::Or),
        Op::ShiftLeftLogical => Shift(Unsigned, B::ShiftLeft), Op::ShiftRightLogical => Shift(Unsigned, B::ShiftRight),
        Op::ShiftRightArithmetic => Shift(Signed, B::ShiftRight),
        Op::ConvertFToU => Conversion(Floating, Unsigned), Op::ConvertFToS => Conversion(Floating, Signed),
        Op::ConvertSToF => Conversion(Signed, Floating), Op::ConvertUToF => Conversion(Unsigned, Floating),
        Op::UConvert => Conversion(Unsigned, Unsigned), Op::SConvert => Conversion(Signed, Signed),
        Op::FConvert => Conversion(Floating, Floating),
        Op::FMod => Call("mod"), Op::Dot => Call("dot"), Op::OuterProduct => Call("outerProduct"),
        Op::Transpose => Call("transpose"), Op::Any => Call("any"), Op::All => Call("all"),
        Op::IsNan => Call("isnan"), Op::IsInf => Call("isinf"),
        Op::DPdx => Call("dFdx"), Op::DPdy => Call("dFdy"), Op::Fwidth => Call("fwidth"),
        Op::DPdxFine => Call("dFdxFine"), Op::DPdyFine => Call("dFdyFine"), Op::FwidthFine => Call("fwidthFine"),
        Op::DPdxCoarse => Call("dFdxCoarse"), Op::DPdyCoarse => Call("dFdyCoarse"),
        Op::FwidthCoarse => Call("fwidthCoarse"),
        Op::SubgroupAnyKHR => Call("anyInvocation"), Op::SubgroupAllKHR => Call("allInvocations"),
        Op::SubgroupAllEqualKHR => Call("allInvocationsEqual"),
        Op::BitFieldInsert => Bits("bitfieldInsert", Unsigned, 2),
        Op::BitFieldSExtract => Bits("bitfieldExtract", Signed, 1),
        Op::BitFieldUExtract => Bits("bitfieldExtract", Unsigned, 1),
        Op::BitReverse => Bits("bitfieldReverse", Unsigned, 1), Op::BitCount => Bits("bitCount", Unsigned, 1),
        _ => return None,
    })
}

/// The operations on integers to which the sign makes no difference.
fn signless(op: Op) -> Option<B> {
    Some(match op {
        Op::IAdd => B::Add,
        Op::ISub => B::Subtract,
        Op::IMul => B::Multiply,
        Op::BitwiseAnd => B::BitAnd,
        Op::BitwiseOr => B::BitOr,
        Op::BitwiseXor => B::BitXor,
        Op::IEqual => B::Equal,
        Op::INotEqual => B::NotEqual,
        _ => return None,
    })
}

impl<'m> Translator<'m> {
    pub fn arithmetic(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<Option<ExprId>> {
        if let Some(op) = signless(op) {
            let first = self.operand(it, 0)?;
            let kind = if Kind::of(self.vector_type(first)?.scalar) == Signed { Signed } else { Unsigned };
            return self.apply(Form::Binary(kind, op), it, ty).map(Some);
        }
        if let Some(form) = form(op) {
            return self.apply(form, it, ty).map(Some);
        }
        Ok(Some(match op {
            Op::LogicalNot => self.operand(it, 0).and_then(|x| self.not(x))?,
            Op::Select => self.operands(it).and_then(|[condition, x, y]| self.select(condition, x, y))?,
            Op::VectorTimesScalar
            | Op::MatrixTimesScalar
            | Op::VectorTimesMatrix
            | Op::MatrixTimesVector
            | Op::MatrixTimesMatrix => self.operands(it).and_then(|[x, y]| self.product(x, y))?,
            Op::FOrdNotEqual => self.less_or_greater(it)?,
            Op::FUnordEqual => self.less_or_greater(it).and_then(|differs| self.not(differs))?,
            Op::SMod => self.floored_remainder(it)?,
            Op::FRem => self.truncated_remainder(it)?,
            Op::IAddCarry => self.with_carry("uaddCarry", it, ty)?,
            Op::ISubBorrow => self.with_carry("usubBorrow", it, ty)?,
            Op::UMulExtended => self.wide_product("umulExtended", Unsigned, it, ty)?,
            Op::SMulExtended => self.wide_product("imulExtended", Signed, it, ty)?,
            Op::Bitcast => self.operand(it, 0).and_then(|x| self.bitcast(x, basic(ty)?))?,
            Op::QuantizeToF16 => self.quantize(it)?,
            _ => return Ok(None),
        }))
    }

    fn operands_as<const N: usize>(&mut self, kind: Kind, it: Instruction<'m>) -> Result<[ExprId; N]> {
        let mut operands = self.operands(it)?;
        for operand in &mut operands {
            *operand = self.read_as(kind, *operand)?;
        }
        Ok(operands)
    }

    fn apply(&mut self, form: Form, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        match form {
            Form::Unary(kind, op) => self.operands_as(kind, it).map(|[x]| self.unary(op, x)),
            Form::Binary(kind, op) => self.operands_as(kind, it).and_then(|[x, y]| self.binary(op, x, y)),
            Form::Unordered(op) => self.apply(Form::Binary(Floating, op), it, ty).and_then(|holds| self.not(holds)),
            Form::Shift(kind, op) => {
                let [x, amount] = self.operands_as(kind, it)?;
                let amount = self.convert(amount, self.vector_type(x)?.scalar)?;
                self.binary(op, x, amount)
            }
            Form::Conversion(from, to) => {
                let ([x], result) = (self.operands_as(from, it)?, basic(ty)?);
                let scalar = to.reads(result.scalar).ok_or_else(|| format!("it cannot give {}", ty.with_article()))?;
                self.convert(x, scalar)
            }
            Form::Call(name) => self.arguments(it).and_then(|arguments| self.call(name, &arguments)),
            Form::Bits(name, kind, count) => {
                let mut arguments = self.arguments(it)?;
                for (at, argument) in arguments.iter_mut().enumerate() {
                    *argument = self.read_as(if at < count { kind } else { Signed }, *argument)?;
                }
                self.call(name, &arguments)
            }
        }
    }

    pub fn arguments(&mut self, it: Instruction<'m>) -> Result<Exprs> {
        it.ids(0).map(|id| self.value(id)).collect()
    }

    fn less_or_greater(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        let [x, y] = self.operands_as(Floating, it)?;
        let (less, greater) = (self.binary(B::Less, x, y)?, self.binary(B::Greater, x, y)?);
        self.binary(B::Or, less, greater)
    }

    /// The result has the sign of the divisor.
    fn floored_remainder(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        let [x, y] = self.operands_as(Signed, it)?;
        let (rest, zero) = (self.binary(B::Remainder, x, y)?, self.number_like(x, 0.0)?);
        let rest = self.bind(rest);
        let (signs, moved) = (self.binary(B::BitXor, rest, y)?, self.binary(B::Add, rest, y)?);
        let (signs_differ, is_left) = (self.binary(B::Less, signs, zero)?, self.binary(B::NotEqual, rest, zero)?);
        let needs_moving = self.binary(B::And, is_left, signs_differ)?;
        self.select(needs_moving, moved, rest)
    }

    fn truncated_remainder(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        let [x, y] = self.operands_as(Floating, it)?;
        let quotient = self.binary(B::Divide, x, y)?;
        let whole = self.call("trunc", &[quotient])?;
        let product = self.binary(B::Multiply, y, whole)?;
        self.binary(B::Subtract, x, product)
    }

    fn with_carry(&mut self, name: &str, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        let [x, y] = self.operands_as(Unsigned, it)?;
        let carry = self.temporary(self.ty(x).clone());
        let result = self.call(name, &[x, y, carry])?;
        let result = self.bind(result);
        self.construct(ty, &[result, carry])
    }

    fn wide_product(&mut self, name: &str, kind: Kind, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        let [x, y] = self.operands_as(kind, it)?;
        let [high, low] = [x, x].map(|model| self.temporary(self.ty(model).clone()));
        let call = self.call(name, &[x, y, high, low])?;
        self.emit(Statement::Expr(call));
        self.construct(ty, &[low, high])
    }

    /// Goes through `uint`s, the lowest first.
    fn bitcast(&mut self, x: ExprId, to: Basic) -> Result<ExprId> {
        let from = self.vector_type(x)?;
        let words = |ty: Basic| (ty.scalar != Scalar::Bool).then(|| ty.scalar.words() * ty.components());
        let fits = words(from).is_some() && words(from) == words(to) && !to.is_matrix();
        require!(fits, "{} does not have the bits of {}", from.with_article(), to.with_article());
        if from.scalar.words() == to.scalar.words() {
            return self.reinterpret(x, to.scalar);
        }
        let mut words = Exprs::new();
        for component in self.components(x)? {
            let piece = match from.scalar {
                Scalar::Double => self.call("unpackDouble2x32", &[component])?,
                Scalar::Int64 | Scalar::Uint64 => {
                    self.read_as(Unsigned, component).and_then(|it| self.call("unpackUint2x32", &[it]))?
                }
                _ => self.reinterpret(component, Scalar::Uint)?,
            };
            words.extend(self.components(piece)?);
        }
        let component = |words: &[ExprId]| {
            let piece = self.vector(words)?;
            match to.scalar {
                Scalar::Double => self.call("packDouble2x32", &[piece]),
                Scalar::Int64 | Scalar::Uint64 => self.call("packUint2x32", &[piece]),
                scalar => self.reinterpret(piece, scalar),
            }
        };
        let components = words.chunks(to.scalar.words() as usize).map(component).collect::<Result<Exprs>>()?;
        self.vector(&components)
    }

    /// Between types of one width.
    fn reinterpret(&mut self, x: ExprId, scalar: Scalar) -> Result<ExprId> {
        let from = self.vector_type(x)?;
        if from.scalar.is_floating() == scalar.is_floating() {
            return self.convert(x, scalar);
        }
        let list = self.shader.operands.extend([x]);
        Ok(self.add(ExprKind::Builtin(BuiltinFunction::Bitcast, list), from.with_scalar(scalar).into()))
    }

    /// What is too small to be a normal half becomes zero.
    fn quantize(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        let [x] = self.operands_as(Floating, it)?;
        let mut rounded = Exprs::new();
        for component in self.components(x)? {
            let pair = self.vector(&[component, component])?;
            let packed = self.call("packHalf2x16", &[pair])?;
            let pair = self.call("unpackHalf2x16", &[packed])?;
            rounded.push(self.part(pair, 0)?);
        }
        let (rounded, size) = (self.vector(&rounded)?, self.call("abs", &[x])?);
        let (least, zero) = (self.number_like(x, half::f16::MIN_POSITIVE.into())?, self.number_like(x, 0.0)?);
        let is_tiny = self.binary(B::Less, size, least)?;
        self.select(is_tiny, zero, rounded)
    }
}
