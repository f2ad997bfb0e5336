//! Parts of values: indices, members, swizzles and `.length()`; and which of them can be written.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Checker;
use super::types::Owner;
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::diagnostic::{Diagnostic, nearest};
use crate::glsl::feature::Feature;
use crate::glsl::fold::Values;
use crate::glsl::parse::syntax::{self, Name};
use crate::glsl::source::Span;
use crate::glsl::tree::{BlockId, ExprId, ExprKind, Global, GlobalId, Memory, Storage, Value};
use crate::glsl::types::{Basic, Contents, Opaque, Struct, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Write {
    Replace,
    /// The old value is read too.
    Update,
}

impl Checker<'_> {
    /// The variable, or other expression, that `expr` is a part of.
    pub(super) fn root(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Field(base, _) | ExprKind::Index(base, _) | ExprKind::Swizzle(base, _) =
            self.shader.exprs[expr].kind
        {
            expr = base;
        }
        expr
    }

    pub(super) fn as_global(&self, expr: ExprId) -> Option<GlobalId> {
        if let ExprKind::Global(global) | ExprKind::Member(global, _) = self.shader.exprs[expr].kind {
            Some(global)
        } else {
            None
        }
    }

    pub(super) fn root_global(&self, expr: ExprId) -> Option<&Global> {
        self.as_global(self.root(expr)).map(|global| &self.shader.globals[global])
    }

    #[inline(never)]
    pub(super) fn index(&mut self, base: syntax::ExprId, index: syntax::ExprId, span: Span) -> ExprId {
        let (base, index) = (self.expr(base), self.value(index));
        let (element, len) = match self.ty(base) {
            Type::Basic(basic) if !basic.is_scalar() => {
                (basic.element().into(), Some(if basic.is_matrix() { basic.columns } else { basic.rows }.into()))
            }
            Type::Array(array) => (array.element.clone(), array.len),
            Type::Error => return base,
            other => return self.fail(span, format!("{} cannot be indexed", other.with_article())),
        };
        match self.ty(index) {
            &Type::INT | &Type::UINT => {}
            Type::Error => return index,
            other => return self.fail(self.span(index), format!("an index must be an integer, not `{other}`")),
        }
        if let Some(position) = self.constant(index).map(|values| values[0].to_i64()) {
            let bound = len.unwrap_or_else(|| self.implicit_size_limit(base, &element));
            let Some(position) = u32::try_from(position).ok().filter(|&position| position < bound) else {
                let what = if len.is_some() { "size" } else { "limit" };
                return self.fail(self.span(index), format!("the index {position} is outside the {what} of {bound}"));
            };
            if let Some(values) = self.constant_list(base) {
                let count = element.components() as usize;
                return self.add(
                    ExprKind::Constant(values.part(position as usize * count, count)),
                    element,
                    span,
                    false,
                );
            }
            self.note_index(base, position + 1);
        } else if self.ty(base).is_array() {
            self.check_dynamic_index(base, self.span(index));
        }
        self.add(ExprKind::Index(base, index), element, span, self.have_effects(&[base, index]))
    }

    /// The most elements that an array with no size can come to have.
    fn implicit_size_limit(&self, array: ExprId, element: &Type) -> u32 {
        let builtin = self.as_global(array).and_then(|global| self.builtin_size_limit(global));
        builtin.unwrap_or((crate::glsl::limits::TYPE_COMPONENTS / element.components().max(1)) as u32)
    }

    fn note_index(&mut self, array: ExprId, len: u32) {
        if !self.ty(array).is_array() {
            return;
        }
        let highest = match self.shader.exprs[array].kind {
            ExprKind::Global(global) | ExprKind::Member(global, _) => {
                &mut self.shader.globals[global].usage.indexed_len
            }
            ExprKind::Instance(block) => &mut self.shader.blocks[block].indexed_len,
            ExprKind::Local(local) if self.ty(array).is_unsized_array() => {
                self.body.implicit_sizes.entry(local).or_default()
            }
            _ => return,
        };
        *highest = len.max(*highest);
    }

    fn check_dynamic_index(&mut self, array: ExprId, span: Span) {
        let (ty, is_es) = (self.ty(array).clone(), self.language.is_es());
        let storage = match ty.innermost() {
            Type::Block(block) => Some(self.shader.blocks[*block].storage),
            _ => self.root_global(array).map(|global| global.storage),
        };
        let is_block = matches!(ty.innermost(), Type::Block(_));
        let is_runtime_sized = storage == Some(Storage::Buffer) && !is_block;
        let is_per_vertex =
            self.stage() == Stage::TessControl && storage == Some(Storage::Out) && self.vertex_index_comes_next(array);
        if ty.is_unsized_array() && !is_per_vertex && !is_runtime_sized {
            let error = Diagnostic::error("an array with no size needs a constant index");
            return self.report(span, error.help("declare it with a size first"));
        }
        match ty.innermost() {
            // GLSL 1.10, 1.20 and ES 1.00 leave it to the implementation.
            Type::Opaque(Opaque::Sampler(_)) if self.has(Feature::Glsl130) => {
                self.require(Feature::GpuShader5, span, "a variable index into samplers");
            }
            Type::Opaque(Opaque::Image(_)) if is_es => self.error(span, "GLSL ES needs a constant index into images"),
            _ if is_block && storage == Some(Storage::Buffer) && is_es => {
                self.error(span, "GLSL ES needs a constant index into storage blocks");
            }
            _ if is_block && matches!(storage, Some(Storage::Uniform | Storage::Buffer)) => {
                self.require(Feature::GpuShader5, span, "a variable index into blocks");
            }
            _ if self.language.version.at_least(0, 300)
                && self.stage() == Stage::Fragment
                && storage == Some(Storage::Out)
                && self.root_global(array).is_some_and(|global| global.builtin.is_none()) =>
            {
                self.error(span, "GLSL ES needs a constant index into fragment outputs");
            }
            _ => {}
        }
    }

    /// Whether `array` is a whole input or output that is not `patch`.
    fn vertex_index_comes_next(&self, array: ExprId) -> bool {
        match self.shader.exprs[array].kind {
            ExprKind::Instance(block) => !self.shader.blocks[block].patch,
            ExprKind::Global(global) => !self.shader.globals[global].qualifiers.patch,
            _ => false,
        }
    }

    #[inline(never)]
    pub(super) fn field(&mut self, base: syntax::ExprId, name: Name, span: Span) -> ExprId {
        let base = self.expr(base);
        match self.ty(base) {
            &Type::Basic(vector) if !vector.is_matrix() => self.swizzle(base, vector, name, span),
            Type::Struct(definition) => self.struct_member(base, &definition.clone(), name, span),
            &Type::Block(block) => self.block_member(base, block, name, span),
            Type::Error => base,
            other => self.fail(name.span, format!("{} has no member `{:.64}`", other.with_article(), self.text(name))),
        }
    }

    fn swizzle(&mut self, base: ExprId, vector: Basic, name: Name, span: Span) -> ExprId {
        let letters = self.text(name).as_bytes();
        let set: &[u8; 4] = match letters[0] {
            b'w'..=b'z' => b"xyzw",
            b'p' | b'q' | b's' | b't' => b"stpq",
            _ => b"rgba",
        };
        let mut pattern = [0; 4];
        for (index, letter) in letters.iter().enumerate() {
            match set[..usize::from(vector.rows)].iter().position(|known| known == letter) {
                Some(component) if index < 4 => pattern[index] = component as u8,
                _ => {
                    return self.fail(
                        name.span,
                        format!("`{:.64}` is not a swizzle of {}", self.text(name), vector.with_article()),
                    );
                }
            }
        }
        if vector.is_scalar() {
            self.require(Feature::Pack420, name.span, "a swizzle of a scalar");
        }
        let ty = Type::vector(vector.scalar, letters.len() as u8);
        match self.constant(base) {
            Some(values) => {
                let chosen: Values =
                    pattern[..letters.len()].iter().map(|&component| values[usize::from(component)]).collect();
                self.add_constant(chosen, ty, span)
            }
            None => self.add(ExprKind::Swizzle(base, pattern), ty, span, self.have_effects(&[base])),
        }
    }

    /// Built-in structs and blocks are small, and are not in the map of members.
    fn find_member<'n>(&self, owner: Owner, name: Name, mut names: impl Iterator<Item = &'n str>) -> Option<usize> {
        let known = self.tables.members.get(&(owner, name.symbol)).map(|&position| position as usize);
        known.or_else(|| names.position(|member| member == self.text(name)))
    }

    #[cold]
    fn no_member<'n>(&self, owner: &str, name: Name, names: impl Iterator<Item = &'n str>) -> Diagnostic {
        let mut error = Diagnostic::error(format!("`{owner}` has no member `{:.64}`", self.text(name)));
        error.help.extend(nearest(self.text(name), names).map(|meant| format!("did you mean `{meant}`?")));
        error
    }

    fn struct_member(&mut self, base: ExprId, definition: &Arc<Struct>, name: Name, span: Span) -> ExprId {
        let names = definition.fields.iter().map(|field| field.name.as_str());
        let Some(position) = self.find_member(Owner::Struct(Arc::as_ptr(definition)), name, names.clone()) else {
            self.report(name.span, self.no_member(&self.ty(base).to_string(), name, names));
            return self.failed(span);
        };
        let ty = definition.fields[position].ty.clone();
        match self.constant_list(base) {
            Some(_) if ty.is_error() || !self.spend_on_constants(position, span) => self.failed(span),
            Some(values) => {
                let before: u64 = definition.fields[..position].iter().map(|field| field.ty.components()).sum();
                self.add(ExprKind::Constant(values.part(before as usize, ty.components() as usize)), ty, span, false)
            }
            None => self.add(ExprKind::Field(base, position as u32), ty, span, self.have_effects(&[base])),
        }
    }

    fn block_member(&mut self, instance: ExprId, id: BlockId, name: Name, span: Span) -> ExprId {
        let block = &self.shader.blocks[id];
        let names = block.members.iter().map(|&member| self.shader.globals[member].name.as_str());
        let Some(position) = self.find_member(Owner::Block(id), name, names.clone()) else {
            self.report(name.span, self.no_member(&block.name, name, names));
            return self.failed(span);
        };
        let member = block.members[position];
        let mut indices = SmallVec::<[ExprId; 2]>::new();
        let mut step = instance;
        while let ExprKind::Index(base, index) = self.shader.exprs[step].kind {
            indices.push(index);
            step = base;
        }
        let kind = if indices.is_empty() {
            ExprKind::Global(member)
        } else {
            ExprKind::Member(member, self.shader.operands.extend(indices.into_iter().rev()))
        };
        self.mention(member, kind, span, self.have_effects(&[instance]))
    }

    /// `.length()`
    pub(super) fn length(&mut self, base: syntax::ExprId, span: Span) -> ExprId {
        let base = self.expr(base);
        self.not_read(self.root(base));
        let len = match *self.ty(base) {
            Type::Array(ref array) => array.len,
            Type::Basic(basic) if !basic.is_scalar() => {
                self.require(Feature::VectorLength, span, "the length of a vector or matrix");
                Some(if basic.is_matrix() { basic.columns } else { basic.rows }.into())
            }
            Type::Error => return base,
            ref other => return self.fail(span, format!("{} has no length", other.with_article())),
        };
        self.require(Feature::Glsl120, span, "`.length()`");
        if let Some(len) = len {
            return self.add_constant([Value::Int(len as i32)], Type::INT, span);
        }
        // GLSL 4.30 §4.1.9 leaves the length of an implicitly sized array to the linker.
        let storage = self.root_global(base).map(|global| global.storage);
        let is_per_vertex =
            storage == Some(Storage::In) && self.stage().has_arrayed_inputs() && self.vertex_index_comes_next(base);
        if !self.has(Feature::StorageBlocks) || is_per_vertex || matches!(self.ty(base).innermost(), Type::Block(_)) {
            return self.fail(span, "this array has no size yet, so its length is unknown");
        }
        self.add(ExprKind::Length(base), Type::INT, span, self.have_effects(&[base]))
    }

    /// Takes back the guess that the mention `root` reads its variable's contents.
    fn not_read(&mut self, root: ExprId) {
        if let Some(at) = self.tables.write_only_mentions.iter().rposition(|mention| mention.index() <= root.index())
            && self.tables.write_only_mentions[at] == root
        {
            self.tables.write_only_mentions.remove(at);
        }
    }

    /// Records a write to `target`, or reports why there cannot be one and returns false.
    pub(super) fn write_to(&mut self, target: ExprId, write: Write) -> bool {
        let root = self.root(target);
        let problem = match self.shader.exprs[root].kind {
            _ if self.ty(target).is_error() => return false,
            _ if self.repeats_a_component(target) => Some("a swizzle that repeats a component".to_owned()),
            ExprKind::Local(local) => {
                let local = &mut self.shader.locals[local];
                local.reassigned = true;
                local.read_only.then(|| "a `const` variable".to_owned())
            }
            ExprKind::Global(global) | ExprKind::Member(global, _) => {
                self.shader.globals[global].usage.written = true;
                if write == Write::Replace {
                    self.tables.reads[global.index()] -= 1;
                    self.not_read(root);
                }
                self.why_read_only(global, target)
            }
            ExprKind::Constant(_) => Some("a constant".to_owned()),
            _ => Some("this, since it is not a variable".to_owned()),
        };
        let problem = problem
            .or_else(|| self.ty(target).contains(Contents::OPAQUE).then(|| format!("an opaque `{}`", self.ty(target))));
        let Some(problem) = problem else { return true };
        self.error(self.span(target), format!("cannot write to {problem}"));
        false
    }

    fn repeats_a_component(&self, mut expr: ExprId) -> bool {
        loop {
            match (self.shader.exprs[expr].kind, self.ty(expr)) {
                (ExprKind::Swizzle(_, pattern), Type::Basic(ty))
                    if (1..usize::from(ty.rows)).any(|at| pattern[..at].contains(&pattern[at])) =>
                {
                    return true;
                }
                (ExprKind::Swizzle(base, _) | ExprKind::Index(base, _), _) => expr = base,
                _ => return false,
            }
        }
    }

    fn why_read_only(&self, id: GlobalId, target: ExprId) -> Option<String> {
        let global = &self.shader.globals[id];
        let what = match global.storage {
            Storage::In => "an input",
            Storage::Uniform => "a uniform",
            Storage::Const => "a constant",
            Storage::Buffer if global.qualifiers.memory.contains(Memory::READONLY) => "`readonly`",
            Storage::Out
                if self.stage() == Stage::TessControl && !global.qualifiers.patch && !self.is_own_vertex(target) =>
            {
                "a per-vertex output, with an index other than `gl_InvocationID`"
            }
            _ => return None,
        };
        Some(format!("`{}`, which is {what}", global.name))
    }

    /// Whether the outermost index of `expr` is `gl_InvocationID` itself (GLSL 4.60 §4.3.6).
    fn is_own_vertex(&self, mut expr: ExprId) -> bool {
        let mut outermost = None;
        loop {
            (expr, outermost) = match self.shader.exprs[expr].kind {
                ExprKind::Index(base, index) => (base, Some(index)),
                ExprKind::Field(base, _) | ExprKind::Swizzle(base, _) => (base, None),
                ExprKind::Member(_, indices) => break self.is_invocation_id(self.shader.operands[indices][0]),
                _ => break outermost.is_some_and(|index| self.is_invocation_id(index)),
            };
        }
    }

    fn is_invocation_id(&self, expr: ExprId) -> bool {
        self.as_global(expr)
            .is_some_and(|global| self.shader.globals[global].builtin == Some(BuiltinVariable::InvocationId))
    }
}
