//! Constructors and initializer lists (GLSL 4.60 §5.4, §4.1.11).

use smallvec::SmallVec;

use super::Checker;
use crate::glsl::arena::descend;
use crate::glsl::feature::Feature;
use crate::glsl::parse::syntax::{self, ExprKind as Syntax};
use crate::glsl::source::Span;
use crate::glsl::tree::{ExprId, ExprKind};
use crate::glsl::types::{Basic, Contents, Type};
use crate::glsl::{fold, limits};

pub type Arguments = SmallVec<[ExprId; 8]>;

/// Whether `actual` is `declared` with its missing sizes filled in.
fn completes(declared: &Type, actual: &Type) -> bool {
    match (declared, actual) {
        (Type::Array(a), Type::Array(b)) => {
            b.len.is_some() && (a.len.is_none() || a.len == b.len) && completes(&a.element, &b.element)
        }
        _ => declared == actual,
    }
}

/// The type of the `position`th part of an aggregate, matrix or vector, and how many parts it has if it has a size.
fn part(ty: &Type, position: usize) -> Option<(Type, Option<usize>)> {
    match ty {
        Type::Array(array) => Some((array.element.clone(), array.len.map(|len| len as usize))),
        Type::Struct(definition) => Some((
            definition.fields.get(position).map_or(Type::Error, |field| field.ty.clone()),
            Some(definition.fields.len()),
        )),
        Type::Basic(basic) if !basic.is_scalar() => {
            Some((basic.element().into(), Some(if basic.is_matrix() { basic.columns } else { basic.rows }.into())))
        }
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn construct(&mut self, ty: Type, arguments: &mut [ExprId], span: Span) -> ExprId {
        match ty {
            _ if ty.is_error() || self.any_failed(arguments) => self.failed(span),
            _ if arguments.is_empty() => self.fail(span, format!("the constructor of `{ty}` needs arguments")),
            Type::Basic(basic) => self.construct_basic(basic, arguments, span),
            Type::Array(_) | Type::Struct(_) if !ty.contains(Contents::OPAQUE) => {
                if ty.is_array() {
                    self.require(Feature::Glsl120, span, "an array constructor");
                }
                self.assemble(ty, arguments, span)
            }
            _ => self.fail(span, format!("`{ty}` has no constructor")),
        }
    }

    fn construct_basic(&mut self, ty: Basic, arguments: &mut [ExprId], span: Span) -> ExprId {
        let (mut given, mut has_matrix) = (0, false);
        for &argument in arguments.iter() {
            let Some(basic) = self.ty(argument).as_basic() else {
                return self.fail(
                    self.span(argument),
                    format!("{} cannot be made from {}", ty.with_article(), self.ty(argument).with_article()),
                );
            };
            if given >= ty.components() {
                return self
                    .fail(self.span(argument), format!("this argument is one too many for {}", ty.with_article()));
            }
            (given, has_matrix) = (given + basic.components(), has_matrix || basic.is_matrix());
        }
        if ty.is_matrix() && has_matrix {
            if arguments.len() > 1 {
                return self.fail(span, "a matrix that is made from a matrix takes no other argument");
            }
            self.require(Feature::After110, span, "a matrix made from a matrix");
        } else if given < ty.components() && given > 1 {
            return self.fail(
                span,
                format!("{} needs {} components, but these arguments have {given}", ty.with_article(), ty.components()),
            );
        }
        for argument in arguments.iter_mut() {
            *argument = self.cast(*argument, ty.scalar);
        }
        if arguments.iter().all(|&argument| self.constant_list(argument).is_some()) {
            let operands: SmallVec<[_; 4]> = arguments.iter().filter_map(|&argument| self.operand(argument)).collect();
            let values = fold::construct(ty, &operands);
            drop(operands);
            return self.add_constant(values, ty.into(), span);
        }
        match *arguments {
            // A conversion is already a new value. Anything else must stop being a variable.
            [only]
                if matches!(self.shader.exprs[only].kind, ExprKind::Convert(_))
                    && self.ty(only).as_basic() == Some(ty) =>
            {
                only
            }
            _ => self.add_with(ExprKind::Construct, arguments, ty.into(), span, false),
        }
    }

    /// Makes a value from exactly its parts. An array takes any missing sizes from them.
    fn assemble(&mut self, mut ty: Type, parts: &mut [ExprId], span: Span) -> ExprId {
        if let Some((_, Some(count))) = part(&ty, 0).filter(|&(_, count)| count != Some(parts.len())) {
            return self.fail(span, format!("{} has {count} parts, but {} are given", ty.with_article(), parts.len()));
        }
        if let Some(array) = ty.as_array().filter(|_| ty.contains(Contents::UNSIZED)) {
            let first = self.ty(parts[0]);
            let element = if completes(&array.element, first) { first } else { &array.element };
            ty = self.within_limits(Type::array(element.clone(), Some(parts.len() as u32)), span);
        }
        for (position, argument) in parts.iter_mut().enumerate() {
            let wanted = part(&ty, position).map_or(Type::Error, |part| part.0);
            let fits = !wanted.is_error() && !self.ty(*argument).is_unsized_array();
            *argument = if fits {
                self.expect_type(*argument, &wanted, "this part")
            } else {
                self.refuse_part(*argument, &wanted)
            };
        }
        if self.any_failed(parts) {
            return self.failed(span);
        } else if !parts.iter().all(|&part| self.constant_list(part).is_some()) {
            return self.add_with(ExprKind::Construct, parts, ty, span, false);
        } else if !self.spend_on_constants(ty.components() as usize, span) {
            return self.failed(span);
        }
        let values: Vec<_> = parts.iter().filter_map(|&part| self.constant(part)).flatten().copied().collect();
        self.add_constant(values, ty, span)
    }

    fn refuse_part(&mut self, part: ExprId, wanted: &Type) -> ExprId {
        let span = self.span(part);
        if wanted.is_error() { self.failed(span) } else { self.fail(span, "an array with no size cannot be copied") }
    }

    /// Counts work on whole constant arrays and structs, which can double at each level.
    pub(super) fn spend_on_constants(&mut self, scalars: usize, span: Span) -> bool {
        let was_within = self.constant_work <= limits::CONSTANT_COMPONENTS;
        self.constant_work += scalars;
        let is_within = self.constant_work <= limits::CONSTANT_COMPONENTS;
        if was_within && !is_within {
            self.error(
                span,
                format!("the shader's constants pass the limit of {} scalars", limits::CONSTANT_COMPONENTS),
            );
        }
        is_within
    }

    /// The initial value of a variable declared as `ty`. Its type has the sizes that `ty` leaves out.
    pub(super) fn initializer(&mut self, id: syntax::ExprId, ty: &Type) -> ExprId {
        let syntax::Expr { kind, span } = self.unit.exprs[id];
        let Syntax::List(items) = kind else {
            let value = self.value(id);
            return match self.ty(value) {
                actual if actual.is_unsized_array() => self.refuse_part(value, ty),
                actual if ty.is_array() && completes(ty, actual) => value,
                _ => self.expect_type(value, ty, "the initializer"),
            };
        };
        if ty.is_error() || !self.require(Feature::Pack420, span, "an initializer in braces") {
            return self.failed(span);
        } else if part(ty, 0).is_none() {
            return self.fail(span, format!("{} cannot be initialized with braces", ty.with_article()));
        }
        let mut parts = Arguments::new();
        for (position, &item) in self.unit.operands[items].iter().enumerate() {
            let wanted = part(ty, position).map_or(Type::Error, |part| part.0);
            parts.push(descend(|| self.initializer(item, &wanted)));
        }
        let count = part(ty, 0).and_then(|part| part.1).unwrap_or(parts.len());
        if count == parts.len() && self.any_failed(&parts) {
            self.failed(span)
        } else {
            self.assemble(ty.clone(), &mut parts, span)
        }
    }
}
