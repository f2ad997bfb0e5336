//! Expressions: the walk, names, constants and implicit conversions.

use super::Checker;
use super::scope::Meaning;
use crate::glsl::arena::{Id, List, descend, is_due_to_descend};
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::fold::{Operand, Values};
use crate::glsl::limits;
use crate::glsl::parse::syntax::{self, ExprKind as Syntax, Name};
use crate::glsl::source::Span;
use crate::glsl::symbol::Symbol;
use crate::glsl::tree::{BlockId, Expr, ExprId, ExprKind, GlobalId, LocalId, Memory, Storage, Value};
use crate::glsl::types::{Scalar, Type};

impl Checker<'_> {
    /// An expression that is not a block's instance name.
    #[inline]
    pub(super) fn value(&mut self, syntax: syntax::ExprId) -> ExprId {
        let expr = self.expr(syntax);
        if matches!(self.ty(expr), Type::Basic(_)) { expr } else { self.unless_block(expr) }
    }

    #[inline(never)]
    fn unless_block(&mut self, expr: ExprId) -> ExprId {
        if matches!(self.ty(expr).innermost(), Type::Block(_)) {
            return self.fail(self.span(expr), "a block cannot be used whole: name one of its members");
        }
        expr
    }

    #[inline(never)]
    pub(super) fn expr(&mut self, id: syntax::ExprId) -> ExprId {
        let syntax = &self.unit.exprs[id];
        match syntax.kind {
            Syntax::Name(symbol) => self.name(symbol, syntax.span),
            Syntax::Literal(value) => self.literal(value, syntax.span),
            _ => self.nested(syntax),
        }
    }

    #[inline(never)]
    fn literal(&mut self, value: Id<Value>, span: Span) -> ExprId {
        self.add(ExprKind::Constant(value.into()), Type::vector(self.shader.values[value].scalar(), 1), span, false)
    }

    #[inline(never)]
    fn nested(&mut self, syntax: &syntax::Expr) -> ExprId {
        if self.expression_depth >= limits::EXPRESSION_DEPTH {
            return self.too_long(syntax.span);
        }
        self.expression_depth += 1;
        let is_due = is_due_to_descend(self.expression_depth);
        let expr = if is_due { self.compound_on_checked_stack(syntax) } else { self.compound(syntax) };
        self.expression_depth -= 1;
        expr
    }

    #[cold]
    fn compound_on_checked_stack(&mut self, syntax: &syntax::Expr) -> ExprId {
        descend(|| self.compound(syntax))
    }

    #[inline(always)]
    fn compound(&mut self, &syntax::Expr { ref kind, span }: &syntax::Expr) -> ExprId {
        match *kind {
            Syntax::Unary(op, operand) => self.unary(op, operand, span),
            Syntax::Binary(op, left, right) => self.binary(op, left, right, span),
            Syntax::Assign(op, target, value) => self.assign(op, target, value, span),
            Syntax::Step { op, postfix, target } => self.step(op, postfix, target, span),
            Syntax::Conditional(condition, accept, reject) => self.conditional(condition, accept, reject, span),
            Syntax::Comma(first, second) => self.comma(first, second, span),
            Syntax::Index(base, Some(index)) => self.index(base, index, span),
            Syntax::Index(_, None) => self.fail(span, "expected an index between the brackets"),
            Syntax::Field(base, name) => self.field(base, self.unit.names[name], span),
            Syntax::Call(callee, arguments) => self.call(callee, arguments, span),
            Syntax::Type(ty) => self.fail(span, format!("expected a value, found the type `{}`", Type::from(ty))),
            Syntax::List(_) | Syntax::Name(_) | Syntax::Literal(_) => {
                self.fail(span, "braces can only initialize a declaration")
            }
        }
    }

    #[cold]
    fn too_long(&mut self, span: Span) -> ExprId {
        let message = format!("this expression is deeper than the limit of {} operators", limits::EXPRESSION_DEPTH);
        if self.log.diagnostics().last().is_none_or(|last| last.message != message) {
            self.error(span, message);
        }
        self.failed(span)
    }

    #[inline(never)]
    fn name(&mut self, symbol: Symbol, span: Span) -> ExprId {
        match self.scopes.find(symbol).map(|binding| &binding.meaning) {
            Some(&Meaning::Local(local)) => self.local_use(local, span),
            Some(&Meaning::Global(global)) => self.mention(global, ExprKind::Global(global), span, false),
            _ => self.other_name(Name { symbol, span }),
        }
    }

    #[inline(always)]
    pub(super) fn local_use(&mut self, local: LocalId, span: Span) -> ExprId {
        self.add(ExprKind::Local(local), self.shader.locals[local].ty.clone(), span, false)
    }

    /// Making the type takes an allocation for each dimension, and shaders name one instance many times in a row.
    fn instance_type(&mut self, block: BlockId) -> Type {
        let dimensions = self.shader.blocks[block].dimensions.iter().copied();
        let last = &mut self.last_instance_type;
        if *last.innermost() != Type::Block(block) || !last.dimensions().eq(dimensions.clone()) {
            *last = dimensions.rev().fold(Type::Block(block), Type::array);
        }
        last.clone()
    }

    #[inline(never)]
    fn other_name(&mut self, name: Name) -> ExprId {
        let span = name.span;
        match self.look_up(name) {
            Some(Meaning::Local(local)) => self.local_use(local, span),
            Some(Meaning::Global(global)) => self.mention(global, ExprKind::Global(global), span, false),
            Some(Meaning::Constant(ty, values)) => self.add(ExprKind::Constant(values), ty, span, false),
            Some(Meaning::Computed(ty, function)) => {
                self.add(ExprKind::Builtin(function, List::EMPTY), ty, span, false)
            }
            Some(Meaning::Instance(block)) => {
                let ty = self.instance_type(block);
                self.add(ExprKind::Instance(block), ty, span, false)
            }
            Some(Meaning::Type(_)) => {
                self.fail(span, format!("expected a value, found the type `{}`", self.text(name)))
            }
            Some(Meaning::Function) => {
                self.fail(span, format!("`{}` is a function, and can only be called", self.text(name)))
            }
            Some(Meaning::BlockName) => {
                let error =
                    Diagnostic::error(format!("`{}` is a block's name, which only the API uses", self.text(name)));
                self.report(span, error.help("use its instance name, or the member's name alone if it has none"));
                self.failed(span)
            }
            Some(Meaning::Unknown) => self.failed(span),
            None => {
                self.undeclared(name, "variable");
                self.failed(span)
            }
        }
    }

    /// A use of a global, which counts as a read until it proves to be something else.
    #[inline(always)]
    pub(super) fn mention(&mut self, global: GlobalId, kind: ExprKind, span: Span, has_effects: bool) -> ExprId {
        self.tables.reads[global.index()] += 1;
        let variable = &self.shader.globals[global];
        let is_write_only =
            variable.storage == Storage::Buffer && variable.qualifiers.memory.contains(Memory::WRITEONLY);
        let expr = self.add(kind, variable.ty.clone(), span, has_effects);
        if is_write_only {
            self.tables.write_only_mentions.push(expr);
        }
        expr
    }

    #[inline(always)]
    pub(super) fn add(&mut self, kind: ExprKind, ty: Type, span: Span, has_effects: bool) -> ExprId {
        self.shader.exprs.push(Expr { kind, ty, span, has_effects })
    }

    #[inline(always)]
    pub(super) fn add_constant(&mut self, values: impl IntoIterator<Item = Value>, ty: Type, span: Span) -> ExprId {
        let values = self.shader.values.extend(values);
        self.add(ExprKind::Constant(values), ty, span, false)
    }

    /// Adds an expression whose operands are a list.
    #[inline]
    pub(super) fn add_with(
        &mut self,
        kind: impl FnOnce(List<ExprId>) -> ExprKind,
        operands: &[ExprId],
        ty: Type,
        span: Span,
        acts: bool,
    ) -> ExprId {
        let (has_effects, start) = (acts || self.have_effects(operands), self.shader.operands.len());
        operands.iter().for_each(|&operand| _ = self.shader.operands.push(operand));
        self.add(kind(self.shader.operands.since(start)), ty, span, has_effects)
    }

    #[inline]
    pub(super) fn have_effects(&self, exprs: &[ExprId]) -> bool {
        exprs.iter().any(|&expr| self.shader.exprs[expr].has_effects)
    }

    #[inline]
    pub(super) fn any_failed(&self, exprs: &[ExprId]) -> bool {
        exprs.iter().any(|&expr| self.ty(expr).is_error())
    }

    /// Stands for an expression whose error has been reported.
    #[cold]
    #[inline(never)]
    pub(super) fn failed(&mut self, span: Span) -> ExprId {
        self.add(ExprKind::Error, Type::Error, span, false)
    }

    #[cold]
    pub(super) fn fail(&mut self, span: Span, message: impl Into<String>) -> ExprId {
        self.error(span, message);
        self.failed(span)
    }

    #[inline]
    pub(super) fn constant_list(&self, expr: ExprId) -> Option<List<Value>> {
        if let ExprKind::Constant(values) = self.shader.exprs[expr].kind { Some(values) } else { None }
    }

    #[inline]
    pub(super) fn constant(&self, expr: ExprId) -> Option<&[Value]> {
        self.constant_list(expr).map(|values| &self.shader.values[values])
    }

    #[inline]
    pub(super) fn operand(&self, expr: ExprId) -> Option<Operand<'_>> {
        Some(Operand { values: self.constant(expr)?, ty: self.ty(expr).as_basic()? })
    }

    /// Whether `from` converts to a different kind `to` without a constructor (GLSL 4.60 §4.1.10).
    pub(super) fn converts(&self, from: Scalar, to: Scalar) -> bool {
        from < to
            && from != Scalar::Bool
            && self.has(match to {
                Scalar::Uint => Feature::IntToUint,
                Scalar::Double => Feature::Doubles,
                Scalar::Int64 | Scalar::Uint64 => {
                    return from == Scalar::Int || to == Scalar::Uint64 && from.is_integer();
                }
                _ => Feature::IntegerToFloat,
            })
    }

    /// `expr` as a `to`, by an implicit conversion if it needs one.
    #[inline]
    pub(super) fn convert(&mut self, expr: ExprId, to: &Type) -> Option<ExprId> {
        match (self.ty(expr), to) {
            (Type::Basic(from), Type::Basic(to)) if from != to => (from.with_scalar(to.scalar) == *to
                && self.converts(from.scalar, to.scalar))
            .then(|| self.cast(expr, to.scalar)),
            (Type::Basic(_), Type::Basic(_)) | (Type::Error, _) | (_, Type::Error) => Some(expr),
            (from, to) => (from == to).then_some(expr),
        }
    }

    /// As [`Self::convert`], with an error that calls the expression `what`.
    #[inline]
    pub(super) fn expect_type(&mut self, expr: ExprId, to: &Type, what: &str) -> ExprId {
        self.convert(expr, to).unwrap_or_else(|| self.mismatch(expr, to, what))
    }

    #[cold]
    pub(super) fn mismatch(&mut self, expr: ExprId, to: &Type, what: &str) -> ExprId {
        let (from, span) = (self.ty(expr), self.span(expr));
        let mut error = Diagnostic::error(format!("{what} has the type `{from}`, but `{to}` is needed"));
        if let (Some(from), Some(to)) = (from.as_basic(), to.as_basic())
            && (from.components() >= to.components() || from.is_scalar())
        {
            error = error.help(format!("convert it with `{to}(...)`"));
        }
        self.report(span, error);
        self.failed(span)
    }

    /// A scalar, vector or matrix with each component made a `scalar`.
    #[inline]
    pub(super) fn cast(&mut self, expr: ExprId, scalar: Scalar) -> ExprId {
        let Expr { ty: Type::Basic(from), span, has_effects, .. } = self.shader.exprs[expr] else { return expr };
        if from.scalar == scalar {
            return expr;
        }
        let ty = from.with_scalar(scalar).into();
        match self.constant(expr) {
            Some(values) => {
                self.add_constant(values.iter().map(|value| value.convert(scalar)).collect::<Values>(), ty, span)
            }
            None => self.add(ExprKind::Convert(expr), ty, span, has_effects),
        }
    }

    pub(super) fn condition(&mut self, syntax: syntax::ExprId) -> ExprId {
        let condition = self.value(syntax);
        self.expect_type(condition, &Type::BOOL, "the condition")
    }
}
