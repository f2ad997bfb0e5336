//! Makes expressions of the typed tree. Each step checks its operands' types, and folds constants.

use smallvec::SmallVec;

use super::translator::Translator;
use super::types::{basic, element_type, part_type, parts, same};
use super::{Result, require};
use crate::glsl::builtins::overloads;
use crate::glsl::fold::{self, Operand, Values};
use crate::glsl::tree::{BinaryOp, Expr, ExprId, ExprKind, Statement, UnaryOp, Value};
use crate::glsl::types::{Basic, Scalar, Type};

pub type Exprs = SmallVec<[ExprId; 4]>;

/// How an operation reads its operands. SPIR-V lets an integer of either sign stand for any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Signed,
    Unsigned,
    Floating,
}

impl Kind {
    /// The scalar type that an operand is read as.
    pub fn reads(self, scalar: Scalar) -> Option<Scalar> {
        match (self, scalar) {
            (Self::Signed, Scalar::Int | Scalar::Uint) => Some(Scalar::Int),
            (Self::Unsigned, Scalar::Int | Scalar::Uint) => Some(Scalar::Uint),
            (Self::Signed, Scalar::Int64 | Scalar::Uint64) => Some(Scalar::Int64),
            (Self::Unsigned, Scalar::Int64 | Scalar::Uint64) => Some(Scalar::Uint64),
            (Self::Bool, Scalar::Bool) | (Self::Floating, Scalar::Float | Scalar::Double) => Some(scalar),
            _ => None,
        }
    }

    pub fn of(scalar: Scalar) -> Self {
        let mut kinds = [Self::Signed, Self::Unsigned, Self::Floating].into_iter();
        kinds.find(|kind| kind.reads(scalar) == Some(scalar)).unwrap_or(Self::Bool)
    }
}

impl Translator<'_> {
    pub fn ty(&self, expr: ExprId) -> &Type {
        &self.shader.exprs[expr].ty
    }

    /// The type of a scalar or vector.
    pub fn vector_type(&self, expr: ExprId) -> Result<Basic> {
        let ty = self.ty(expr);
        ty.as_basic().filter(|it| !it.is_matrix()).ok_or_else(|| format!("it cannot take {}", ty.with_article()))
    }

    pub fn add(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        let kind = self.folded(kind, &ty).map_or(kind, |values| ExprKind::Constant(self.shader.values.extend(values)));
        // Every effect is a statement of its own, so no operand has one.
        let expr = Expr { kind, ty, span: self.span(), has_effects: false };
        self.shader.exprs.push(expr)
    }

    fn folded(&self, kind: ExprKind, ty: &Type) -> Option<Values> {
        let ty = ty.as_basic()?;
        let operand = |expr| Some(Operand { values: self.constant_values(expr)?, ty: self.ty(expr).as_basic()? });
        Some(match kind {
            ExprKind::Unary(op, x) => operand(x)?.values.iter().map(|&value| fold::unary(op, value)).collect(),
            ExprKind::Binary(op, x, y) => fold::binary(op, operand(x)?, operand(y)?),
            ExprKind::Convert(x) => operand(x)?.values.iter().map(|value| value.convert(ty.scalar)).collect(),
            ExprKind::Swizzle(x, pattern) => {
                let values = operand(x)?.values;
                pattern[..ty.rows.into()].iter().map(|&at| values[usize::from(at)]).collect()
            }
            ExprKind::Builtin(function, list) => {
                let operands = self.shader.operands[list].iter().map(|&expr| operand(expr));
                fold::call(function, ty, &operands.collect::<Option<SmallVec<[_; 4]>>>()?)?
            }
            _ => return None,
        })
    }

    pub fn convert(&mut self, expr: ExprId, scalar: Scalar) -> Result<ExprId> {
        let ty = self.vector_type(expr)?;
        Ok(if ty.scalar == scalar { expr } else { self.add(ExprKind::Convert(expr), ty.with_scalar(scalar).into()) })
    }

    /// A scalar or vector, as an operation of this kind sees it.
    pub fn read_as(&mut self, kind: Kind, expr: ExprId) -> Result<ExprId> {
        let ty = self.vector_type(expr)?;
        let scalar = kind.reads(ty.scalar).ok_or_else(|| format!("it cannot take {}", ty.with_article()))?;
        self.convert(expr, scalar)
    }

    /// Gives a value a type from which it differs at most in sign.
    pub fn conform(&mut self, expr: ExprId, ty: &Type) -> Result<ExprId> {
        let expr = match (self.ty(expr).as_basic(), ty.as_basic()) {
            (Some(from), Some(to)) if from.scalar.is_integer() && to.scalar.is_integer() => {
                self.read_as(Kind::of(to.scalar), expr)?
            }
            _ => expr,
        };
        let found = self.ty(expr);
        require!(same(found, ty), "it has {} where {} is needed", found.with_article(), ty.with_article());
        Ok(expr)
    }

    pub fn unary(&mut self, op: UnaryOp, expr: ExprId) -> ExprId {
        self.add(ExprKind::Unary(op, expr), self.ty(expr).clone())
    }

    /// On each component of two scalars or vectors of one type.
    pub fn binary(&mut self, op: BinaryOp, x: ExprId, y: ExprId) -> Result<ExprId> {
        let (ty, other) = (self.vector_type(x)?, self.vector_type(y)?);
        require!(ty == other, "it cannot take {} and {}", ty.with_article(), other.with_article());
        let (name, operands) = match op {
            BinaryOp::Less => ("lessThan", &[x, y][..]),
            BinaryOp::LessEqual => ("lessThanEqual", &[x, y][..]),
            BinaryOp::Greater => ("greaterThan", &[x, y][..]),
            BinaryOp::GreaterEqual => ("greaterThanEqual", &[x, y][..]),
            BinaryOp::Equal => ("equal", &[x, y][..]),
            BinaryOp::NotEqual => ("notEqual", &[x, y][..]),
            BinaryOp::And => ("mix", &[x, y, x][..]),
            BinaryOp::Or => ("mix", &[y, x, x][..]),
            _ => return Ok(self.add(ExprKind::Binary(op, x, y), ty.into())),
        };
        if ty.is_scalar() { Ok(self.add(ExprKind::Binary(op, x, y), Type::BOOL)) } else { self.call(name, operands) }
    }

    pub fn not(&mut self, expr: ExprId) -> Result<ExprId> {
        if *self.ty(expr) == Type::BOOL { Ok(self.unary(UnaryOp::Not, expr)) } else { self.call("not", &[expr]) }
    }

    pub fn select(&mut self, condition: ExprId, accept: ExprId, reject: ExprId) -> Result<ExprId> {
        let ty = self.ty(accept).clone();
        let reject = self.conform(reject, &ty)?;
        if *self.ty(condition) != Type::BOOL {
            let condition = self.read_as(Kind::Bool, condition)?;
            return self.call("mix", &[reject, accept, condition]);
        }
        Ok(match self.constant_values(condition) {
            Some([Value::Bool(true)]) => accept,
            Some(_) => reject,
            None => self.add(ExprKind::Conditional(condition, accept, reject), ty),
        })
    }

    /// Calls the overload of a GLSL function that takes exactly these arguments, so that the one table of built-in
    /// functions decides what is well typed, and in which stages.
    pub fn call(&mut self, name: &str, arguments: &[ExprId]) -> Result<ExprId> {
        let types = || arguments.iter().map(|&argument| self.ty(argument));
        let found = overloads(name).iter().find(|it| {
            it.parameters.len() == arguments.len() && it.parameters.iter().zip(types()).all(|(a, b)| same(&a.1, b))
        });
        let Some(overload) = found else {
            let types = Vec::from_iter(types().map(Type::to_string)).join(", ");
            return Err(format!("its operands do not suit it: there is no `{name}({types})`"));
        };
        require!(overload.stages.contains(self.shader.stage), "it cannot be in a {} shader", self.shader.stage);
        let list = self.shader.operands.extend(arguments.iter().copied());
        Ok(self.add(ExprKind::Builtin(overload.function, list), overload.result.clone()))
    }

    /// A field, element, column or component, of a value or of a variable.
    pub fn part(&mut self, whole: ExprId, index: u32) -> Result<ExprId> {
        let (outer, ty) = (self.ty(whole).clone(), part_type(self.ty(whole), index)?);
        let len = ty.components() as usize;
        let kind = match (self.constant_list(whole), &outer) {
            (Some(values), Type::Struct(definition)) => {
                self.spend(index as usize / 16)?;
                let start: u64 = definition.fields[..index as usize].iter().map(|field| field.ty.components()).sum();
                ExprKind::Constant(values.part(start as usize, len))
            }
            (Some(values), _) => ExprKind::Constant(values.part(index as usize * len, len)),
            (None, Type::Struct(_)) => ExprKind::Field(whole, index),
            (None, _) => ExprKind::Index(whole, self.scalar(Value::Uint(index))),
        };
        Ok(self.add(kind, ty))
    }

    pub fn index(&mut self, index: ExprId) -> Result<ExprId> {
        let ty = self.vector_type(index)?;
        require!(ty.is_scalar() && ty.scalar.is_integer(), "an index cannot be {}", ty.with_article());
        if ty.scalar == Scalar::Int { Ok(index) } else { self.convert(index, Scalar::Uint) }
    }

    /// By an index that need not be constant or in range.
    pub fn element(&mut self, whole: ExprId, index: ExprId) -> Result<ExprId> {
        let (ty, index) = (element_type(self.ty(whole))?, self.index(index)?);
        Ok(self.add(ExprKind::Index(whole, index), ty))
    }

    /// Each component of a scalar or vector.
    pub fn components(&mut self, expr: ExprId) -> Result<Exprs> {
        match self.vector_type(expr)?.rows {
            1 => Ok(Exprs::from_slice(&[expr])),
            rows => (0..rows.into()).map(|index| self.part(expr, index)).collect(),
        }
    }

    /// The first components of a scalar or vector.
    pub fn leading(&mut self, expr: ExprId, count: u8) -> Result<ExprId> {
        let ty = self.vector_type(expr)?;
        require!(ty.rows >= count, "it has {} where {count} components are needed", ty.with_article());
        let swizzle = ExprKind::Swizzle(expr, [0, 1, 2, 3]);
        Ok(if ty.rows == count { expr } else { self.add(swizzle, Type::vector(ty.scalar, count)) })
    }

    /// The scalar or vector that has the components of these, in order.
    pub fn vector(&mut self, pieces: &[ExprId]) -> Result<ExprId> {
        let rows = pieces.iter().map(|&piece| Ok(u32::from(self.vector_type(piece)?.rows))).sum::<Result<u32>>()?;
        require!((1..=4).contains(&rows), "a vector cannot have {rows} components");
        let scalar = self.vector_type(pieces[0])?.scalar;
        let conform = |&piece| self.conform(piece, &self.vector_type(piece)?.with_scalar(scalar).into());
        match pieces.iter().map(conform).collect::<Result<Exprs>>()?[..] {
            [only] => Ok(only),
            ref pieces => self.join(pieces, &Type::vector(scalar, rows as u8)),
        }
    }

    /// From one value for each field, element, column or component.
    pub fn construct(&mut self, ty: &Type, pieces: &[ExprId]) -> Result<ExprId> {
        let count = pieces.len() as u32;
        require!(parts(ty) == Some(count), "{} does not have {count} parts", ty.with_article());
        let conform = |(index, &piece)| self.conform(piece, &part_type(ty, index)?);
        let pieces = (0..).zip(pieces).map(conform).collect::<Result<Exprs>>()?;
        self.join(&pieces, ty)
    }

    fn join(&mut self, pieces: &[ExprId], ty: &Type) -> Result<ExprId> {
        if pieces.iter().all(|&piece| self.constant_list(piece).is_some()) {
            self.make_room_for_constant(ty)?;
            let values = pieces.iter().filter_map(|&piece| self.constant_values(piece)).flatten();
            return Ok(self.constant(Vec::from_iter(values.copied()), ty.clone()));
        }
        let list = self.shader.operands.extend(pieces.iter().copied());
        Ok(self.add(ExprKind::Construct(list), ty.clone()))
    }

    /// A product in which one side is a scalar or a matrix.
    pub fn product(&mut self, x: ExprId, y: ExprId) -> Result<ExprId> {
        let (left, right) = (basic(self.ty(x))?, basic(self.ty(y))?);
        let ty = match (left.is_matrix(), right.is_matrix()) {
            _ if left.scalar != right.scalar || !left.scalar.is_floating() => None,
            _ if right.is_scalar() => Some(left),
            (true, _) => (left.columns == right.rows).then_some(Basic { columns: right.columns, ..left }),
            (false, true) => (left.rows == right.rows).then_some(Basic::vector(left.scalar, right.columns)),
            (false, false) => None,
        };
        let ty = ty.ok_or_else(|| format!("it cannot take {} and {}", left.with_article(), right.with_article()))?;
        Ok(self.add(ExprKind::Binary(BinaryOp::Multiply, x, y), ty.into()))
    }

    pub fn assignment(&mut self, target: ExprId, value: ExprId) -> Result<Statement> {
        let ty = self.ty(target).clone();
        let value = self.conform(value, &ty)?;
        Ok(Statement::Expr(self.add(ExprKind::Assign(None, target, value), ty)))
    }

    pub fn assign(&mut self, target: ExprId, value: ExprId) -> Result {
        self.assignment(target, value).map(|statement| self.emit(statement))
    }
}
