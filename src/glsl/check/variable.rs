//! Declarations of variables: what local and global ones share, and the local ones.

use super::Checker;
use super::layout::Ids;
use super::qualifier::Written;
use super::scope::Meaning;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::{BaseType, Declaration, Declarator, Name};
use crate::glsl::source::Span;
use crate::glsl::tree::{Direction, ExprId, Local, Memory, Statement};
use crate::glsl::types::{Contents, Opaque, Type};

impl Checker<'_> {
    pub(super) fn variables(&mut self, declaration: &Declaration) {
        let written = self.written(declaration.qualifiers);
        let base = self.type_spec(&declaration.ty);
        let is_global = self.scopes.is_global();
        if !is_global && !written.words.is_empty() {
            self.allow(&written, Words::CONST | Words::PRECISION | Words::PRECISE, Ids::empty(), &"a local variable");
        }
        if declaration.declarators.is_empty() {
            self.empty_declaration(declaration, &written, base.clone());
        }
        for declarator in &self.unit.declarators[declaration.declarators] {
            let span = declarator.name.span;
            let mut ty = self.with_sizes(base.clone(), declarator.sizes, span);
            if matches!(ty, Type::Void) {
                ty = self.complete(ty, span, "a variable");
            }
            let initializer = self.checked_initializer(declarator, &mut ty);
            if is_global {
                self.global(declarator.name, &written, ty, initializer);
            } else {
                self.local(declarator.name, &written, ty, initializer);
            }
        }
    }

    fn empty_declaration(&mut self, declaration: &Declaration, written: &Written, ty: Type) {
        let span = declaration.ty.span;
        if written.has(Words::BUFFER) {
            self.report(span, Diagnostic::error("`buffer` is only for blocks and their members").forgivable());
        } else if ty == Type::Opaque(Opaque::AtomicCounter) && written.has(Words::UNIFORM) {
            self.counter_offset(written, 0, span);
        } else if ty.contains(Contents::UNSIZED) && self.language.is_es() {
            self.complete(ty, span, "a declaration in GLSL ES");
        } else if matches!(declaration.ty.base, BaseType::Struct(..)) {
            self.allow(written, !Words::PRECISION, Ids::empty(), &"a struct's definition");
        } else if !ty.is_error() {
            if written.has(Words::PRECISION) {
                self.precision(written, &ty, span);
            }
            self.report(span, Diagnostic::warning("this declares nothing"));
        }
    }

    /// Checks the initializer, and gives `ty` the sizes that come from it.
    fn checked_initializer(&mut self, declarator: &Declarator, ty: &mut Type) -> Option<ExprId> {
        let span = declarator.name.span;
        let Some(initializer) = declarator.initializer else {
            if ty.dimensions().skip(1).any(|len| len.is_none()) {
                *ty = self.complete(ty.clone(), span, "an element of an array");
            }
            return None;
        };
        if ty.contains(Contents::OPAQUE) {
            return Some(self.fail(span, format!("an opaque `{ty}` cannot have an initializer")));
        } else if ty.is_array() && !self.require(Feature::Glsl120, span, "an array's initializer") {
            return Some(self.failed(span));
        }
        let value = self.initializer(initializer, ty);
        if ty.is_array() && (ty.contains(Contents::UNSIZED) || !self.ty(value).is_error()) {
            *ty = self.ty(value).clone();
        }
        Some(value)
    }

    /// The meaning of a `const` whose value is known. Reports one whose value must be known and is not.
    pub(super) fn constant_meaning(
        &mut self,
        name: Name,
        ty: &Type,
        initializer: Option<ExprId>,
        must_fold: bool,
    ) -> Option<Meaning> {
        let Some(value) = initializer else {
            self.error(name.span, format!("the constant `{}` needs an initializer", self.text(name)));
            return Some(Meaning::Unknown);
        };
        match self.constant_list(value) {
            _ if ty.is_error() || self.ty(value).is_error() => Some(Meaning::Unknown),
            Some(values) => Some(Meaning::Constant(ty.clone(), values)),
            None if must_fold => {
                self.error(
                    self.span(value),
                    format!("the initializer of `{}` must be a constant expression", self.text(name)),
                );
                Some(Meaning::Unknown)
            }
            None => None,
        }
    }

    fn local(&mut self, name: Name, written: &Written, mut ty: Type, initializer: Option<ExprId>) {
        let precision = self.precision(written, &ty, name.span);
        let read_only = written.has(Words::CONST);
        // From GLSL 4.20 on, a local `const` can take a value that is known only when it runs.
        if let Some(meaning) =
            read_only.then(|| self.constant_meaning(name, &ty, initializer, !self.has(Feature::Pack420))).flatten()
        {
            return self.declare(name, meaning);
        } else if initializer.is_none() && ty.contains(Contents::OPAQUE) {
            self.error(name.span, format!("an opaque `{ty}` can only be a uniform or a parameter"));
        } else if self.language.is_es() {
            ty = self.complete(ty, name.span, "a variable in GLSL ES");
        }
        if let Some(&Meaning::Local(local)) = self.scopes.find_in_innermost(name.symbol).map(|binding| &binding.meaning)
            && is_resized(&self.shader.locals[local].ty, &ty)
        {
            self.check_new_size(name.span, &ty, self.body.implicit_sizes.get(&local).copied().unwrap_or(0));
            self.shader.locals[local].ty = ty;
            self.shader.locals[local].reassigned = true;
            return self.tables.open_statements.extend(initializer.map(|value| Statement::Initialize(local, value)));
        }
        let is_unsized = ty.is_unsized_array();
        let local = self.shader.locals.push(Local {
            ty,
            direction: Direction::In,
            reassigned: false,
            read_only,
            precision,
            memory: Memory::empty(),
        });
        if is_unsized {
            self.body.implicit_sizes.insert(local, 0);
        }
        self.declare(name, Meaning::Local(local));
        self.tables.open_statements.extend(initializer.map(|value| Statement::Initialize(local, value)));
    }

    pub(super) fn check_new_size(&mut self, span: Span, ty: &Type, indexed_len: u32) {
        if let Some(len) = ty.dimensions().next().flatten().filter(|&len| len < indexed_len) {
            self.error(
                span,
                format!("the size {len} is too small for the index {} that is already used", indexed_len - 1),
            );
        }
    }
}

/// Whether `new` declares again an array that had no size (GLSL 4.60 §4.1.9).
pub fn is_resized(old: &Type, new: &Type) -> bool {
    old.as_array().zip(new.as_array()).is_some_and(|(old, new)| old.len.is_none() && old.element == new.element)
}
