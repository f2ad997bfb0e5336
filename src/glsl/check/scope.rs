//! Scopes (GLSL 4.60 §4.2): what each name means at this point of the text.

use super::Checker;
use crate::glsl::arena::List;
use crate::glsl::builtins;
use crate::glsl::builtins::BuiltinFunction;
use crate::glsl::diagnostic::{Diagnostic, nearest};
use crate::glsl::feature::Feature;
use crate::glsl::keyword::{self, Word};
use crate::glsl::parse::syntax::Name;
use crate::glsl::source::Span;
use crate::glsl::symbol::Symbol;
use crate::glsl::tree::{BlockId, GlobalId, LocalId, Precision, Value};
use crate::glsl::types::Type;

#[derive(Clone)]
pub enum Meaning {
    Global(GlobalId),
    Local(LocalId),
    Constant(Type, List<Value>),
    /// A variable that is read by calling a built-in function.
    Computed(Type, BuiltinFunction),
    Instance(BlockId),
    Type(Type),
    /// The overloads are kept apart, since GLSL 1.10 gives functions a name space of their own.
    Function,
    /// A block's name, which only keeps other declarations from taking it.
    BlockName,
    /// Its declaration, or the lack of one, has been reported.
    Unknown,
}

#[derive(Clone)]
pub struct Binding {
    pub meaning: Meaning,
    pub span: Span,
    depth: u32,
}

#[derive(Default)]
pub struct Scopes {
    /// By symbol, the innermost binding.
    visible: Vec<Option<Binding>>,
    /// What each binding of an open scope has hidden.
    hidden: Vec<(Symbol, Option<Binding>)>,
    /// Default precisions, each with the depth of its scope.
    precisions: Vec<(u32, Type, Precision)>,
    depth: u32,
}

/// Closes the scope that [`Scopes::open`] opened.
#[must_use]
pub struct OpenScope(usize);

impl Scopes {
    pub fn new(symbols: usize, locals: usize) -> Self {
        Self { visible: vec![None; symbols], hidden: Vec::with_capacity(locals), ..Self::default() }
    }

    pub fn is_global(&self) -> bool {
        self.depth == 0
    }

    pub fn open(&mut self) -> OpenScope {
        self.depth += 1;
        OpenScope(self.hidden.len())
    }

    pub fn close(&mut self, scope: OpenScope) {
        for (symbol, binding) in self.hidden.drain(scope.0..).rev() {
            self.visible[symbol.index()] = binding;
        }
        self.depth -= 1;
        while self.precisions.pop_if(|default| default.0 > self.depth).is_some() {}
    }

    #[inline]
    pub fn find(&self, symbol: Symbol) -> Option<&Binding> {
        self.visible[symbol.index()].as_ref()
    }

    pub fn find_in_innermost(&self, symbol: Symbol) -> Option<&Binding> {
        self.find(symbol).filter(|binding| binding.depth == self.depth)
    }

    pub fn bind(&mut self, name: Name, meaning: Meaning) {
        let old = self.visible[name.symbol.index()].replace(Binding { meaning, span: name.span, depth: self.depth });
        if self.depth > 0 {
            self.hidden.push((name.symbol, old));
        }
    }

    /// Binds a name that nothing else has, at global scope, from any depth.
    pub fn bind_global(&mut self, name: Name, meaning: Meaning) {
        self.visible[name.symbol.index()] = Some(Binding { meaning, span: name.span, depth: 0 });
    }

    pub fn set_precision(&mut self, ty: Type, precision: Precision) {
        self.precisions.retain(|default| default.0 != self.depth || default.1 != ty);
        self.precisions.push((self.depth, ty, precision));
    }

    pub fn set_global_precision(&mut self, ty: Type, precision: Precision) {
        self.precisions.insert(0, (0, ty, precision));
    }

    pub fn precision(&self, ty: &Type) -> Option<Precision> {
        self.precisions.iter().rev().find(|default| default.1 == *ty).map(|default| default.2)
    }
}

impl Checker<'_> {
    /// Gives a name of the shader's own its meaning in the innermost scope.
    pub(super) fn declare(&mut self, name: Name, meaning: Meaning) {
        self.check_name(name);
        match self.scopes.find_in_innermost(name.symbol) {
            None | Some(Binding { meaning: Meaning::Unknown, .. }) => {}
            Some(Binding { meaning: Meaning::Function, .. })
                if !self.functions_share_names() && !matches!(meaning, Meaning::Type(_)) => {}
            Some(_) if self.text(name).starts_with("gl_") => return,
            Some(&Binding { span, .. }) => {
                return self.conflict(
                    name.span,
                    format!("`{}` is already declared in this scope", self.text(name)),
                    span,
                );
            }
        }
        self.scopes.bind(name, meaning);
    }

    /// Whether a variable and a function can clash or hide one another, as they can after GLSL 1.10.
    pub(super) fn functions_share_names(&self) -> bool {
        self.has(Feature::After110)
    }

    pub(super) fn check_name(&mut self, name: Name) {
        if self.text(name).starts_with("gl_") {
            self.error(name.span, format!("`{}` starts with `gl_`, which is reserved", self.text(name)));
        }
    }

    /// What a name means, with a built-in declared on its first mention.
    #[inline]
    pub(super) fn look_up(&mut self, name: Name) -> Option<Meaning> {
        if self.scopes.find(name.symbol).is_none() && self.text(name).starts_with("gl_") {
            self.declare_builtin(name);
        }
        self.scopes.find(name.symbol).map(|binding| binding.meaning.clone())
    }

    /// Reports a name with no meaning, once. `kind` says what was wanted: "variable", "function" or "type".
    #[cold]
    pub(super) fn undeclared(&mut self, name: Name, kind: &str) {
        let text = self.text(name);
        if self.unit.skipped_names.contains(&name.symbol) || self.log.is_full() {
            return;
        } else if self.scopes.find(name.symbol).is_none() {
            self.scopes.bind_global(name, Meaning::Unknown);
        }
        if let Some(row) = keyword::row(text).filter(|row| matches!(row.word, Word::Type(_))) {
            return self.unavailable(row.needs, name.span, &format!("the type `{text}`"));
        }
        let is_declared =
            |symbol: Symbol| self.scopes.find(symbol).is_some_and(|found| !matches!(found.meaning, Meaning::Unknown));
        let own = self.symbols.iter().filter(|&(symbol, _)| is_declared(symbol)).map(|(_, text)| text);
        let builtin: Vec<&str> = match kind {
            "function" => builtins::function_names().chain(COMMON_TYPES).collect(),
            "type" => COMMON_TYPES.to_vec(),
            _ => builtins::variables().map(|variable| variable.name).collect(),
        };
        let meant = nearest(text, builtin.into_iter().chain(own));
        let mut error = Diagnostic::error(format!("there is no {kind} named `{text:.64}`"));
        error.help.extend(meant.map(|meant| format!("did you mean `{meant}`?")));
        self.report(name.span, error);
    }
}

#[rustfmt::skip]
const COMMON_TYPES: [&str; 16] = [
    "float", "int", "uint", "bool", "void", "vec2", "vec3", "vec4", "ivec2", "ivec3", "ivec4", "mat2", "mat3", "mat4",
    "sampler2D", "samplerCube",
];
