//! Types as they are written: names, structs, array sizes, and the precision of GLSL ES.

use std::fmt::Display;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Checker;
use super::layout::Ids;
use super::qualifier::{Written, precision_of};
use super::scope::Meaning;
use crate::glsl::arena::{List, descend};
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::{self, BaseType, Declaration, Name, Sizes, TypeSpec};
use crate::glsl::source::Span;
use crate::glsl::tree::{BlockId, Precision};
use crate::glsl::types::{Contents, Dimension, Field, Opaque, Scalar, Struct, Texture, Type};
use crate::glsl::{Stage, limits};

/// A struct, by the address of its definition, or a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Struct(*const Struct),
    Block(BlockId),
}

/// The type whose default precision `ty` takes, if it has a precision at all (GLSL ES 3.20 §4.7.4).
fn precision_class(ty: &Type) -> Option<Type> {
    match ty.innermost() {
        Type::Basic(basic) if matches!(basic.scalar, Scalar::Int | Scalar::Uint) => Some(Type::INT),
        Type::Basic(basic) if basic.scalar == Scalar::Float => Some(Type::FLOAT),
        opaque @ Type::Opaque(_) => Some(opaque.clone()),
        _ => None,
    }
}

impl Checker<'_> {
    #[inline]
    pub(super) fn type_spec(&mut self, spec: &TypeSpec) -> Type {
        let base = match spec.base {
            BaseType::Builtin(ty) => ty.into(),
            BaseType::Named(symbol) => self.named_type(Name { symbol, span: spec.span }),
            BaseType::Struct(name, members) => descend(|| self.define_struct(name, members, spec.span)),
        };
        if !spec.sizes.is_empty() {
            self.require(Feature::After110, spec.span, "an array size after a type");
        }
        self.with_sizes(base, spec.sizes, spec.span)
    }

    pub(super) fn named_type(&mut self, name: Name) -> Type {
        match self.look_up(name) {
            Some(Meaning::Type(ty)) => return ty,
            Some(Meaning::Unknown) => {}
            Some(_) => self.error(name.span, format!("`{}` is not a type", self.text(name))),
            None => self.undeclared(name, "type"),
        }
        Type::Error
    }

    #[inline(always)]
    pub(super) fn with_sizes(&mut self, element: Type, sizes: Sizes, span: Span) -> Type {
        if sizes.is_empty() { element } else { self.nest_arrays(element, sizes, span) }
    }

    fn nest_arrays(&mut self, element: Type, sizes: Sizes, span: Span) -> Type {
        self.unit.sizes[sizes].iter().rev().fold(element, |element, &size| self.array_of(element, size, span))
    }

    pub(super) fn array_of(&mut self, element: Type, size: Option<syntax::ExprId>, span: Span) -> Type {
        let len = size.map(|size| self.array_size(size));
        if element.is_error() || len == Some(None) {
            return Type::Error;
        } else if matches!(element, Type::Void) {
            self.error(span, "there are no arrays of `void`");
            return Type::Error;
        } else if element.is_array() {
            self.require(Feature::ArraysOfArrays, span, "an array of arrays");
        }
        self.within_limits(Type::array(element, len.flatten()), span)
    }

    pub(super) fn array_size(&mut self, size: syntax::ExprId) -> Option<u32> {
        let sequences = self.folded_sequences;
        let len = self.constant_integer(size, &"an array's size")?;
        if self.folded_sequences != sequences && self.has(Feature::Glsl120) {
            self.error(self.unit.exprs[size].span, "an array's size cannot use the operator `,`");
        } else if len <= 0 {
            self.error(self.unit.exprs[size].span, format!("an array's size must be above zero, not {len}"));
        }
        u32::try_from(len).ok().filter(|&len| len > 0)
    }

    pub(super) fn within_limits(&mut self, ty: Type, span: Span) -> Type {
        let summary = ty.summary();
        let excess = if summary.components > limits::TYPE_COMPONENTS {
            format!("{} scalars", limits::TYPE_COMPONENTS)
        } else if summary.fields > limits::STRUCT_FIELDS {
            format!("{} members, counting those of nested structs", limits::STRUCT_FIELDS)
        } else if summary.depth as usize > limits::TYPE_DEPTH {
            format!("{} levels of struct and array", limits::TYPE_DEPTH)
        } else if ty.dimensions().count() > limits::ARRAY_DIMENSIONS {
            format!("{} array dimensions", limits::ARRAY_DIMENSIONS)
        } else {
            return ty;
        };
        self.error(span, format!("this type has more than the limit of {excess}"));
        Type::Error
    }

    fn define_struct(&mut self, name: Option<Name>, members: List<Declaration>, span: Span) -> Type {
        let (mut fields, mut names) = (Vec::with_capacity(members.len()), SmallVec::<[Name; 16]>::new());
        for member in &self.unit.members[members] {
            let written = self.written(member.qualifiers);
            self.allow(&written, Words::PRECISION, Ids::empty(), &"a struct's member");
            let base = self.member_type_spec(&member.ty, "a struct");
            for declarator in &self.unit.declarators[member.declarators] {
                let Name { span, .. } = declarator.name;
                let ty = self.with_sizes(base.clone(), declarator.sizes, span);
                let ty = self.complete(ty, span, "a struct's member");
                if ty.contains(Contents::COUNTER | Contents::SUBROUTINE) {
                    self.error(span, format!("a struct cannot hold {}", ty.innermost().with_article()));
                }
                self.check_name(declarator.name);
                let precision = self.precision(&written, &ty, span);
                fields.push(Field { name: self.text(declarator.name).into(), ty, precision });
                names.push(declarator.name);
            }
        }
        let definition = Arc::new(Struct::new(name.map_or("", |name| self.text(name)).into(), fields));
        for (position, &member) in names.iter().enumerate() {
            if let Some(first) =
                self.tables.members.insert((Owner::Struct(Arc::as_ptr(&definition)), member.symbol), position as u32)
            {
                self.duplicate_member(member, names[first as usize].span);
            }
        }
        // Its address must not come round again as another struct's.
        self.tables.structs.push(definition.clone());
        let ty = self.within_limits(Type::Struct(definition), span);
        if let Some(name) = name {
            self.declare(name, Meaning::Type(ty.clone()));
        }
        ty
    }

    pub(super) fn duplicate_member(&mut self, member: Name, first: Span) {
        self.conflict(member.span, format!("there are two members named `{}`", self.text(member)), first);
    }

    /// Only GLSL 1.10 lets a member's declaration define a struct.
    pub(super) fn member_type_spec(&mut self, spec: &TypeSpec, owner: &str) -> Type {
        if self.has(Feature::After110) {
            self.refuse_struct_definition(spec, owner);
        }
        self.type_spec(spec)
    }

    pub(super) fn refuse_struct_definition(&mut self, spec: &TypeSpec, place: &str) {
        if matches!(spec.base, BaseType::Struct(..)) {
            self.error(spec.span, format!("a struct cannot be defined inside {place}"));
        }
    }

    /// `ty`, if `what` can have it: it is not `void`, and every dimension has a size.
    pub(super) fn complete(&mut self, ty: Type, span: Span, what: &str) -> Type {
        if matches!(ty, Type::Void) {
            self.error(span, format!("{what} cannot be `void`"));
        } else if ty.dimensions().any(|len| len.is_none()) {
            self.error(span, format!("{what} cannot be an array with no size"));
        } else {
            return ty;
        }
        Type::Error
    }

    pub(super) fn constant_integer(&mut self, syntax: syntax::ExprId, what: &dyn Display) -> Option<i64> {
        let expr = self.value(syntax);
        match (self.ty(expr), self.constant(expr)) {
            (Type::Error, _) => {}
            (&Type::INT | &Type::UINT, Some(values)) => return Some(values[0].to_i64()),
            (&Type::INT | &Type::UINT, None) => {
                self.error(self.span(expr), format!("{what} must be a constant expression"))
            }
            (ty, _) => self.error(self.span(expr), format!("{what} must be an integer, not `{ty}`")),
        }
        None
    }

    pub(super) fn default_precision(&mut self, words: Words, spec: &TypeSpec) {
        let ty = self.type_spec(spec);
        if precision_class(&ty).as_ref() == Some(&ty) {
            self.check_counter_precision(&ty, precision_of(words), spec.span);
            self.scopes.set_precision(ty, precision_of(words).unwrap_or(Precision::High));
        } else if !ty.is_error() {
            self.error(spec.span, format!("a default precision is for `int`, `float` and opaque types, not `{ty}`"));
        }
    }

    fn check_counter_precision(&mut self, ty: &Type, precision: Option<Precision>, span: Span) {
        if self.language.is_es() && *ty == Type::Opaque(Opaque::AtomicCounter) && precision != Some(Precision::High) {
            self.error(span, "an atomic counter can only be `highp`");
        }
    }

    /// The precision of a declaration in GLSL ES: its own, or the default for its type.
    #[inline]
    pub(super) fn precision(&mut self, written: &Written, ty: &Type, span: Span) -> Option<Precision> {
        let own = precision_of(written.words);
        if own.is_none() && !self.language.is_es() || ty.is_error() {
            return None;
        }
        let Some(class) = precision_class(ty) else {
            if own.is_some() {
                self.error(self.span_of(written, Words::PRECISION), format!("`{ty}` cannot have a precision"));
            }
            return None;
        };
        if !self.language.is_es() {
            return None;
        }
        let is_fragment = self.stage() == Stage::Fragment;
        let precision = own.or_else(|| self.scopes.precision(&class)).or(match class {
            Type::INT if is_fragment => Some(Precision::Medium),
            Type::FLOAT if is_fragment => None,
            Type::Basic(_) | Type::Opaque(Opaque::AtomicCounter) => Some(Precision::High),
            Type::Opaque(Opaque::Sampler(Texture {
                scalar: Scalar::Float,
                dimension: Dimension::D2 | Dimension::Cube,
                arrayed: false,
                shadow: false,
            })) => Some(Precision::Low),
            _ => None,
        });
        self.check_counter_precision(&class, precision, span);
        if precision.is_none() {
            let error = crate::glsl::Diagnostic::error(format!("`{class}` has no default precision here"));
            self.report(
                span,
                error.help(format!("write `precision mediump {class};` before this, or give it a precision")),
            );
            self.scopes.set_global_precision(class, Precision::Medium);
        }
        precision
    }
}
