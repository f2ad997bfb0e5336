//! Variables at global scope: storage, initializers, uniforms and opaque types (GLSL 4.60 §4.3, §4.4).

use super::Checker;
use super::layout::Ids;
use super::qualifier::Written;
use super::scope::Meaning;
use super::variable::is_resized;
use crate::glsl::arena::List;
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::{Name, Qualifier};
use crate::glsl::source::Span;
use crate::glsl::tree::{ExprId, ExprKind, Global, GlobalId, Memory, Storage};
use crate::glsl::types::{Contents, Opaque, Texture, Type};
use crate::glsl::{Stage, limits};

impl Checker<'_> {
    pub(super) fn add_global(&mut self, global: Global) -> GlobalId {
        self.tables.reads.push(0);
        self.shader.globals.push(global)
    }

    pub(super) fn is_used(&self, global: GlobalId) -> bool {
        self.tables.reads[global.index()] > 0 || self.shader.globals[global].usage.written
    }

    pub(super) fn global(&mut self, name: Name, written: &Written, ty: Type, initializer: Option<ExprId>) {
        let storage = self.storage(written);
        let earlier = self.look_up(name);
        if let Some(Meaning::Global(id)) = earlier.as_ref().filter(|_| self.text(name).starts_with("gl_")) {
            if initializer.is_some() {
                self.error(name.span, "a built-in variable cannot have an initializer");
            }
            return self.redeclare_builtin(*id, name, written, ty);
        }
        let mut global = Global::new(self.text(name).into(), ty, name.span, storage);
        global.qualifiers = written.qualifiers();
        global.qualifiers.precision = self.precision(written, &global.ty, name.span);
        match storage {
            Storage::In | Storage::Out => self.interface_variable(written, &mut global),
            Storage::Uniform => self.uniform(written, &mut global),
            _ => self.unshared_global(written, &global),
        }
        if self.language.is_es() && !self.is_per_vertex(storage, global.qualifiers.patch) {
            global.ty = self.complete(global.ty, name.span, "a variable in GLSL ES");
        }
        if storage == Storage::Const {
            global.initial = initializer.and_then(|value| self.constant_list(value));
            let meaning = self.constant_meaning(name, &global.ty, initializer, true).unwrap_or(Meaning::Unknown);
            self.declare(name, meaning);
            self.add_global(global);
            return;
        }
        let id = match earlier {
            Some(Meaning::Global(id)) if self.can_resize(id, &global) => {
                self.resize_global(id, name, global.ty);
                id
            }
            _ => {
                let id = self.add_global(global);
                self.declare(name, Meaning::Global(id));
                id
            }
        };
        if let Some(value) = initializer.filter(|&value| !self.ty(value).is_error()) {
            self.initialize_global(id, value);
        }
    }

    fn can_resize(&self, id: GlobalId, new: &Global) -> bool {
        let old = &self.shader.globals[id];
        old.block.is_none() && old.storage == new.storage && is_resized(&old.ty, &new.ty)
    }

    pub(super) fn resize_global(&mut self, id: GlobalId, name: Name, ty: Type) {
        let old = &self.shader.globals[id];
        if !old.ty.is_unsized_array() {
            return self.conflict(name.span, format!("`{}` already has a size", old.name), old.span);
        }
        self.check_new_size(name.span, &ty, old.usage.indexed_len);
        self.shader.globals[id].ty = ty;
    }

    fn initialize_global(&mut self, id: GlobalId, value: ExprId) {
        let (span, constant) = (self.span(value), self.constant_list(value));
        let storage = self.shader.globals[id].storage;
        if !matches!(storage, Storage::Private | Storage::Uniform) {
            return self.error(span, "an input, output or shared variable cannot have an initializer");
        } else if storage == Storage::Uniform {
            self.require(Feature::Desktop120, span, "a uniform's initializer");
        }
        let global = &mut self.shader.globals[id];
        (global.initial, global.has_runtime_initializer) = (constant, constant.is_none());
        if constant.is_none() && (storage == Storage::Uniform || self.language.is_es()) {
            let message = format!("the initializer of `{}` must be a constant expression", global.name);
            self.error(span, message);
        } else if constant.is_none() {
            let ty = global.ty.clone();
            let target = self.add(ExprKind::Global(id), ty.clone(), span, false);
            let assignment = self.add(ExprKind::Assign(None, target, value), ty, span, true);
            self.shader.initializers.push(assignment);
        }
    }

    /// A variable that the application and other stages cannot see.
    fn unshared_global(&mut self, written: &Written, global: &Global) {
        let words = Words::CONST | Words::SHARED | Words::BUFFER | Words::PRECISION | Words::PRECISE;
        self.allow(written, words, Ids::empty(), &"a variable that is no input, output or uniform");
        if global.storage == Storage::Buffer {
            self.error(global.span, "a buffer variable must be inside a block");
        } else if global.storage == Storage::Shared && self.stage() != Stage::Compute {
            self.error(global.span, "only a compute shader has `shared` variables");
        } else if global.ty.contains(Contents::OPAQUE) {
            self.error(global.span, format!("an opaque `{}` can only be a uniform or a parameter", global.ty));
        }
    }

    fn uniform(&mut self, written: &Written, global: &mut Global) {
        let (words, ids) = match global.ty.innermost() {
            Type::Opaque(Opaque::Sampler(_)) => (Words::empty(), Ids::LOCATION | Ids::BINDING),
            Type::Opaque(Opaque::Image(_)) => (Words::MEMORY, Ids::LOCATION | Ids::BINDING | Ids::FORMAT),
            Type::Opaque(Opaque::AtomicCounter) => (Words::empty(), Ids::BINDING | Ids::OFFSET),
            Type::Subroutine(_) => (Words::SUBROUTINE, Ids::LOCATION),
            Type::Error => return,
            _ => (Words::empty(), Ids::LOCATION),
        };
        let (layout, elements, span) = (&written.layout, global.ty.elements(), global.span);
        let words = words | Words::UNIFORM | Words::PRECISION | Words::PRECISE;
        if !self.allow(written, words, ids, &format_args!("{} uniform", global.ty.with_article())) {
            return;
        }
        if layout.has(Ids::LOCATION)
            && self.require(Feature::UniformLocation, layout.span(Ids::LOCATION), "a uniform's location")
        {
            self.require(Feature::AttribLocation, layout.span(Ids::LOCATION), "a uniform's location");
            let limit = if written.has(Words::SUBROUTINE) {
                limits::SUBROUTINE_UNIFORM_LOCATIONS
            } else {
                limits::UNIFORM_LOCATIONS
            };
            global.layout.location = self.bounded(layout, Ids::LOCATION, elements, limit);
        }
        match *global.ty.innermost() {
            Type::Opaque(Opaque::Sampler(_)) => {
                global.layout.binding = self.binding(written, elements, limits::COMBINED_TEXTURE_IMAGE_UNITS)
            }
            Type::Opaque(Opaque::Image(texture)) => {
                (global.layout.binding, global.layout.format) =
                    (self.binding(written, elements, limits::IMAGE_UNITS), layout.format());
                self.check_image_format(written, texture, span);
            }
            Type::Opaque(Opaque::AtomicCounter) => {
                global.ty = self.complete(global.ty.clone(), span, "an atomic counter");
                (global.layout.binding, global.layout.offset) = self.counter_offset(written, elements, span).unzip();
            }
            Type::Subroutine(_) if !written.has(Words::SUBROUTINE) || !written.subroutine_types.is_empty() => {
                self.error(span, "a variable of a subroutine type is declared as `subroutine uniform`");
            }
            _ => {}
        }
    }

    pub(super) fn binding(&mut self, written: &Written, elements: u64, limit: u32) -> Option<u32> {
        if written.layout.has(Ids::BINDING) {
            self.require(Feature::Binding, written.layout.span(Ids::BINDING), "`binding`");
        }
        self.bounded(&written.layout, Ids::BINDING, elements, limit)
    }

    fn check_image_format(&mut self, written: &Written, texture: Texture, span: Span) {
        let (memory, is_es) = (written.memory(), self.language.is_es());
        match written.layout.format() {
            Some(format) if format.scalar() != texture.scalar => {
                self.error(
                    span,
                    format!("the format `{}` does not suit an `{}`", format.name(), Opaque::Image(texture)),
                );
            }
            Some(format)
                if is_es && !format.is_one_word() && !memory.intersects(Memory::READONLY | Memory::WRITEONLY) =>
            {
                self.error(span, format!("in GLSL ES, an `{}` image must be `readonly` or `writeonly`", format.name()));
            }
            None if is_es || !memory.contains(Memory::WRITEONLY) => {
                self.report(
                    span,
                    Diagnostic::error("this image needs a format").help("give it one, as in `layout(rgba8)`"),
                );
            }
            _ => {}
        }
    }

    /// The binding and offset of the next `counters` atomic counters (GLSL 4.60 §4.4.6).
    pub(super) fn counter_offset(&mut self, written: &Written, counters: u64, span: Span) -> Option<(u32, u32)> {
        if !written.layout.has(Ids::BINDING) {
            self.error(span, "an atomic counter needs `layout(binding = N)`");
        }
        let binding = self.bounded(&written.layout, Ids::BINDING, 1, limits::ATOMIC_COUNTER_BINDINGS)?;
        let offset = written.layout.number(Ids::OFFSET).unwrap_or(self.defaults.counter_offsets[binding as usize]);
        let end = u64::from(offset) + counters * 4;
        // Counters that only follow one another are left to the linker, which also counts them.
        let most = u64::from(if written.layout.has(Ids::OFFSET) {
            limits::ATOMIC_COUNTER_BUFFER_SIZE
        } else {
            i32::MAX as u32
        });
        if !offset.is_multiple_of(4) {
            self.error(span, format!("an atomic counter's offset must be a multiple of 4, not {offset}"));
        } else if end > most {
            self.error(
                span,
                format!("these counters end past the limit of {} bytes", limits::ATOMIC_COUNTER_BUFFER_SIZE),
            );
        } else {
            self.defaults.counter_offsets[binding as usize] = end as u32;
        }
        Some((binding, offset))
    }

    /// `invariant a, b;` and `precise a, b;`
    pub(super) fn requalify(&mut self, qualifiers: List<Qualifier>, names: List<Name>) {
        let written = self.written(qualifiers);
        let is_invariant = written.has(Words::INVARIANT);
        if let [only] = self.unit.names[names]
            && matches!(self.look_up(only), Some(Meaning::Type(_)))
            && !written.has(Words::INVARIANT | Words::PRECISE)
        {
            return self.report(only.span, Diagnostic::warning("this declares nothing"));
        }
        self.allow(&written, Words::INVARIANT | Words::PRECISE, Ids::empty(), &"a variable that is already declared");
        for &name in &self.unit.names[names] {
            let text = self.text(name);
            match self.look_up(name) {
                None => self.undeclared(name, "variable"),
                Some(Meaning::Unknown) => {}
                Some(_) if is_invariant && !self.scopes.is_global() => {
                    self.error(name.span, "`invariant` can only be used at global scope")
                }
                Some(Meaning::Global(id)) if self.is_used(id) => {
                    self.error(name.span, format!("`{text}` is already used, so it cannot be qualified now"))
                }
                Some(Meaning::Global(_)) if !self.scopes.is_global() && !text.starts_with("gl_") => {
                    self.error(name.span, format!("`{text}` belongs to an outer scope"));
                }
                Some(Meaning::Global(id)) if is_invariant => {
                    let Global { storage, builtin, .. } = self.shader.globals[id];
                    // Nothing before the fragment shader computes it (GLSL ES 1.00 §4.6.4).
                    let is_facing = builtin == Some(BuiltinVariable::FrontFacing) && self.language.is_es();
                    self.check_invariant(if is_facing { Storage::Private } else { storage }, name.span);
                    self.shader.globals[id].qualifiers.invariant = true;
                }
                Some(Meaning::Local(_)) if self.scopes.find_in_innermost(name.symbol).is_none() => {
                    self.error(name.span, format!("`{text}` belongs to an outer scope"));
                }
                Some(Meaning::Local(local)) if self.shader.locals[local].reassigned => {
                    self.error(name.span, format!("`{text}` is already used, so it cannot be qualified now"));
                }
                Some(Meaning::Global(_) | Meaning::Local(_)) => {}
                Some(_) => self.error(name.span, format!("`{text}` is not a variable that can take this qualifier")),
            }
        }
    }
}
