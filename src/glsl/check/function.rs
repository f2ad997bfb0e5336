//! Function prototypes and definitions, and subroutine types (GLSL 4.60 §6.1).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Checker;
use super::call::Parameters;
use super::layout::Ids;
use super::qualifier::Written;
use super::scope::Meaning;
use crate::glsl::arena::{Arena, List};
use crate::glsl::feature::Feature;
use crate::glsl::keyword::{BuiltinType, Words};
use crate::glsl::parse::syntax::{self, BaseType, Name};
use crate::glsl::symbol::Symbol;
use crate::glsl::tree::{Direction, Function, FunctionId, Local, LocalId, Precision};
use crate::glsl::types::{Contents, Type};
use crate::glsl::{builtins, limits};

type Parameter = (Direction, Type);

#[derive(Clone)]
pub struct Signature {
    pub result: Type,
    pub parameters: List<Parameter>,
}

pub struct Functions {
    by_name: FxHashMap<Symbol, SmallVec<[FunctionId; 2]>>,
    /// By function, with the precision of its result.
    parameters: Vec<(List<Parameter>, Option<Precision>)>,
    /// Of every prototype and definition.
    pub all_parameters: Arena<Parameter>,
    subroutine_types: FxHashMap<SmolStr, Signature>,
}

impl Functions {
    pub fn with_capacity(functions: usize, parameters: usize) -> Self {
        Self {
            by_name: FxHashMap::with_capacity_and_hasher(functions, rustc_hash::FxBuildHasher),
            parameters: Vec::with_capacity(functions),
            all_parameters: Arena::with_capacity(parameters),
            subroutine_types: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn named(&self, name: Symbol) -> &[FunctionId] {
        self.by_name.get(&name).map_or(&[], |functions| functions)
    }

    pub fn parameters(&self, function: FunctionId) -> &Parameters {
        &self.all_parameters[self.parameter_list(function)]
    }

    pub fn parameter_list(&self, function: FunctionId) -> List<Parameter> {
        self.parameters[function.index()].0
    }

    fn is_same(&self, a: &Signature, b: &Signature) -> bool {
        a.result == b.result && self.all_parameters[a.parameters] == self.all_parameters[b.parameters]
    }

    pub fn subroutine_type(&self, name: &str) -> Option<&Signature> {
        self.subroutine_types.get(name)
    }
}

/// What is known of the function whose body is being checked.
#[derive(Default)]
pub struct Body {
    pub result: Option<Type>,
    pub is_main: bool,
    pub has_return: bool,
    /// Enclosing `if`, loop and `switch` statements; and of them, those that `break` and `continue` can leave.
    pub control_depth: u32,
    pub breakable_depth: u32,
    pub loop_depth: u32,
    pub called_subroutine_types: Vec<SmolStr>,
    /// For local arrays with no size, the highest index used plus one.
    pub implicit_sizes: FxHashMap<LocalId, u32>,
}

impl Checker<'_> {
    pub(super) fn function(&mut self, syntax: &syntax::Function) {
        let name = syntax.name;
        if !self.scopes.is_global() && self.has(Feature::After110) {
            return self.error(name.span, "a function can only be declared at global scope");
        }
        let written = self.written(syntax.qualifiers);
        let is_subroutine = !written.subroutine_types.is_empty();
        let ids = if is_subroutine { Ids::INDEX } else { Ids::empty() };
        self.allow(&written, Words::PRECISION | Words::PRECISE | Words::SUBROUTINE, ids, &"a function's result");
        let result = self.result_type(&syntax.result);
        let precision = self.precision(&written, &result, name.span);
        let parameters = self.parameters(syntax);
        let types = self.shader.locals[parameters].iter().map(|local| (local.direction, local.ty.clone()));
        let signature = Signature { result, parameters: self.functions.all_parameters.extend(types) };
        if written.has(Words::SUBROUTINE) && !is_subroutine {
            return self.declare_subroutine_type(syntax, signature);
        }
        if self.text(name) == "main" && (signature.result != Type::Void || !parameters.is_empty()) {
            self.error(name.span, "`main` takes no parameters and returns `void`");
        }
        let Some(id) = self.declare_function(syntax, &signature, parameters, precision) else { return };
        if is_subroutine {
            self.declare_subroutine(id, syntax, &written, &signature);
        }
        if let Some(statements) = syntax.body {
            self.define(id, syntax, parameters, statements);
        }
    }

    fn result_type(&mut self, spec: &syntax::TypeSpec) -> Type {
        if self.language.version.at_least(0, 300) {
            self.refuse_struct_definition(spec, "a function's result");
        }
        let ty = self.type_spec(spec);
        if ty.contains(Contents::OPAQUE) {
            self.error(spec.span, format!("a function cannot return an opaque `{ty}`"));
        } else if ty.is_array() || ty.contains(Contents::ARRAY) && self.language.is_es() {
            self.require(Feature::Glsl120, spec.span, "a result that holds an array");
        }
        if ty == Type::Void { ty } else { self.complete(ty, spec.span, "a function's result") }
    }

    fn parameters(&mut self, function: &syntax::Function) -> List<Local> {
        let list = match &self.unit.parameters[function.parameters] {
            [
                syntax::Parameter {
                    ty: syntax::TypeSpec { base: BaseType::Builtin(BuiltinType::Void), sizes, .. },
                    name: None,
                    qualifiers,
                    ..
                },
            ] if sizes.is_empty() && qualifiers.is_empty() => &[],
            list => list,
        };
        let start = self.shader.locals.len();
        for parameter in list {
            let local = self.parameter(parameter);
            self.shader.locals.push(local);
        }
        self.shader.locals.since(start)
    }

    fn parameter(&mut self, parameter: &syntax::Parameter) -> Local {
        let span = parameter.name.map_or(parameter.ty.span, |name| name.span);
        let written = self.written(parameter.qualifiers);
        self.refuse_struct_definition(&parameter.ty, "a parameter list");
        let base = self.type_spec(&parameter.ty);
        let ty = self.with_sizes(base, parameter.sizes, span);
        let ty = self.complete(ty, span, "a parameter");
        let memory = if ty.contains(Contents::IMAGE) { Words::MEMORY } else { Words::empty() };
        let words = Words::CONST | Words::DIRECTION | Words::PRECISION | Words::PRECISE | memory;
        self.allow(&written, words, Ids::empty(), &format_args!("{} parameter", ty.with_article()));
        let direction = match written.words & Words::DIRECTION {
            Words::OUT => Direction::Out,
            words if words.intersects(Words::OUT | Words::INOUT) => Direction::InOut,
            _ => Direction::In,
        };
        if written.words.contains(Words::IN | Words::OUT) {
            self.error(span, "write `inout`, not `in` and `out`");
        } else if direction != Direction::In && written.has(Words::CONST) {
            self.error(span, "an output parameter cannot be `const`");
        } else if direction != Direction::In && ty.contains(Contents::OPAQUE) || ty.contains(Contents::SUBROUTINE) {
            self.error(span, format!("this parameter cannot be an opaque `{ty}`"));
        } else if direction != Direction::In && ty.is_array() {
            self.require(Feature::After110, span, "an array as an output parameter");
        }
        let precision = self.precision(&written, &ty, span);
        Local {
            ty,
            direction,
            reassigned: false,
            read_only: written.has(Words::CONST),
            precision,
            memory: written.memory(),
        }
    }

    /// Finds the function's earlier prototype, or adds it. `None` if it cannot be declared.
    fn declare_function(
        &mut self,
        syntax: &syntax::Function,
        signature: &Signature,
        parameters: List<Local>,
        precision: Option<Precision>,
    ) -> Option<FunctionId> {
        let (name, text) = (syntax.name, self.text(syntax.name));
        if self.language.is_es() {
            let mut builtins =
                builtins::overloads(text).iter().filter(|overload| overload.is_available(&self.language));
            if builtins
                .any(|overload| self.language.version.number >= 300 || self.has_types(&overload.parameters, signature))
            {
                self.error(name.span, format!("GLSL ES does not let a shader declare the built-in function `{text}`"));
            }
        }
        let overloads = self.functions.named(name.symbol);
        if let Some(&id) = overloads.iter().find(|&&id| self.has_types(self.functions.parameters(id), signature)) {
            return self.check_against_prototype(id, syntax, signature, parameters, precision).then_some(id);
        } else if overloads.len() >= limits::OVERLOADS {
            self.error(name.span, format!("`{text}` has more than the limit of {} overloads", limits::OVERLOADS));
            return None;
        } else if let Some(&other) =
            overloads.iter().find(|&&id| !self.shader.functions[id].subroutine_types.is_empty())
        {
            self.conflict(
                name.span,
                format!("the subroutine `{text}` cannot be overloaded"),
                self.shader.functions[other].span,
            );
        } else if overloads.is_empty() {
            let is_taken = self
                .scopes
                .find_in_innermost(name.symbol)
                .is_some_and(|binding| !matches!(binding.meaning, Meaning::Type(_)));
            if self.functions_share_names() || !is_taken {
                self.declare(name, Meaning::Function);
            }
        }
        let id = self.shader.functions.push(Function {
            name: text.into(),
            span: name.span,
            result: signature.result.clone(),
            parameters,
            body: None,
            locals: parameters,
            calls: List::EMPTY,
            subroutine_types: Vec::new(),
            called_subroutine_types: Vec::new(),
            subroutine_index: None,
        });
        self.functions.parameters.push((signature.parameters, precision));
        self.functions.by_name.entry(name.symbol).or_default().push(id);
        Some(id)
    }

    fn has_types(&self, parameters: &Parameters, signature: &Signature) -> bool {
        parameters.iter().map(|p| &p.1).eq(self.functions.all_parameters[signature.parameters].iter().map(|p| &p.1))
    }

    fn check_against_prototype(
        &mut self,
        id: FunctionId,
        syntax: &syntax::Function,
        signature: &Signature,
        parameters: List<Local>,
        precision: Option<Precision>,
    ) -> bool {
        let earlier = &self.shader.functions[id];
        let qualifiers = |list: List<Local>| {
            self.shader.locals[list].iter().map(|p| (p.direction, p.read_only, p.memory, p.precision))
        };
        let problem = if self.shader.locals[parameters].iter().any(|parameter| parameter.ty.is_error())
            || signature.result.is_error()
        {
            return false;
        } else if earlier.result != signature.result || self.functions.parameters[id.index()].1 != precision {
            "is declared again with another result type"
        } else if !qualifiers(earlier.parameters).eq(qualifiers(parameters)) {
            "is declared again with other parameter qualifiers"
        } else if earlier.body.is_some() && syntax.body.is_some() {
            "is defined twice"
        } else if syntax.body.is_none()
            && earlier.body.is_none()
            && self.language.is_es()
            && !self.has(Feature::Glsl120)
        {
            // GLSL ES 1.00 §4.2.7.
            "has two prototypes"
        } else {
            return true;
        };
        self.conflict(syntax.name.span, format!("`{}` {problem}", earlier.name), earlier.span);
        false
    }

    fn declare_subroutine_type(&mut self, syntax: &syntax::Function, signature: Signature) {
        if syntax.body.is_some() {
            self.error(
                syntax.name.span,
                "a subroutine type has no body; a subroutine names its types, as in `subroutine(Type)`",
            );
        }
        let name = SmolStr::new(self.text(syntax.name));
        self.declare(syntax.name, Meaning::Type(Type::Subroutine(name.clone().into())));
        self.functions.subroutine_types.insert(name, signature);
    }

    fn declare_subroutine(
        &mut self,
        id: FunctionId,
        syntax: &syntax::Function,
        written: &Written,
        signature: &Signature,
    ) {
        let Name { span, symbol } = syntax.name;
        if syntax.body.is_none() {
            self.error(span, "a prototype cannot have `subroutine(...)`");
        } else if self.functions.named(symbol).len() > 1 {
            self.error(span, format!("the subroutine `{}` cannot be overloaded", self.text(syntax.name)));
        }
        for &name in &self.unit.names[written.subroutine_types] {
            match self.named_type(name) {
                Type::Subroutine(ty)
                    if !self
                        .functions
                        .subroutine_type(&ty)
                        .is_some_and(|known| self.functions.is_same(known, signature)) =>
                {
                    self.error(
                        name.span,
                        format!("`{}` does not have the signature of `{ty}`", self.text(syntax.name)),
                    );
                }
                Type::Subroutine(ty) if self.shader.functions[id].subroutine_types.contains(&ty) => {}
                Type::Subroutine(ty) => self.shader.functions[id].subroutine_types.push((*ty).clone()),
                Type::Error => {}
                other => self.error(name.span, format!("`{other}` is not a subroutine type")),
            }
        }
        if written.layout.has(Ids::INDEX) {
            self.require(Feature::UniformLocation, written.layout.span(Ids::INDEX), "a subroutine's index");
        }
        self.shader.functions[id].subroutine_index = self.bounded(&written.layout, Ids::INDEX, 1, limits::SUBROUTINES);
    }

    fn define(
        &mut self,
        id: FunctionId,
        syntax: &syntax::Function,
        parameters: List<Local>,
        statements: List<syntax::Statement>,
    ) {
        let (name, result) = (syntax.name, self.shader.functions[id].result.clone());
        (self.body.result, self.body.is_main) = (Some(result), self.text(name) == "main");
        // A global's initializer can have called through a subroutine uniform.
        self.body.called_subroutine_types.clear();
        let (first_local, first_call) = (self.shader.locals.len() - parameters.len(), self.shader.calls.len());
        let scope = self.scopes.open();
        for (local, parameter) in parameters.ids().zip(&self.unit.parameters[syntax.parameters]) {
            match parameter.name {
                Some(parameter) => self.declare(parameter, Meaning::Local(local)),
                None if self.has(Feature::Desktop) && !self.has(Feature::Glsl120) => {
                    self.error(name.span, "each parameter of a definition needs a name")
                }
                None => {}
            }
        }
        // Only in GLSL ES 1.00 is the body a scope inside that of the parameters (§4.2.2).
        let inner = (self.language.is_es() && !self.has(Feature::Glsl120)).then(|| self.scopes.open());
        let statements = self.gather(|this| this.statements(statements));
        if let Some(inner) = inner {
            self.scopes.close(inner);
        }
        self.scopes.close(scope);
        self.body.is_main = false;
        let has_return = std::mem::take(&mut self.body.has_return);
        if let Some(result) =
            self.body.result.take().filter(|result| !matches!(result, Type::Void | Type::Error) && !has_return)
        {
            self.error(
                name.span,
                format!("`{}` must return {}, but it has no `return`", self.text(name), result.with_article()),
            );
        }
        for (local, len) in std::mem::take(&mut self.body.implicit_sizes) {
            let local = &mut self.shader.locals[local];
            if let Some(array) = local.ty.as_array().filter(|array| array.len.is_none()) {
                local.ty = Type::array(array.element.clone(), Some(len.max(1)));
            }
        }
        let locals = self.shader.locals.since(first_local);
        let function = &mut self.shader.functions[id];
        (function.span, function.parameters, function.locals, function.body) =
            (name.span, parameters, locals, Some(statements));
        function.calls = self.shader.calls.since(first_call);
        function.called_subroutine_types = std::mem::take(&mut self.body.called_subroutine_types);
    }
}
