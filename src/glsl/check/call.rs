//! Calls, and the choice among overloads (GLSL 4.60 §6.1).

use smallvec::SmallVec;

use super::Checker;
use super::access::Write;
use super::construct::Arguments;
use super::scope::Meaning;
use crate::glsl::arena::List;
use crate::glsl::builtins::{self, BuiltinFunction, Overload};
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::{Feature, FeatureSet};
use crate::glsl::limits;
use crate::glsl::parse::syntax::{self, ExprKind as Syntax, Name};
use crate::glsl::source::Span;
use crate::glsl::tree::{Direction, ExprId, ExprKind, FunctionId, Memory};
use crate::glsl::types::{Contents, Scalar, Type};

pub type Parameters = [(Direction, Type)];

#[derive(Clone, Copy)]
enum Candidate {
    Own(FunctionId),
    Builtin(&'static Overload),
}

/// How an argument reaches its parameter.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Exact,
    /// To the same kind of number, with more bits.
    Widening,
    IntegerToFloat,
    IntegerToDouble,
    SignChange,
}

impl Fit {
    fn is_better_than(self, other: Self) -> bool {
        match (self, other) {
            (_, Self::Exact) | (Self::Widening, Self::Widening) => false,
            (Self::Exact | Self::Widening, _) | (Self::IntegerToFloat, Self::IntegerToDouble) => true,
            _ => false,
        }
    }
}

type Fits = SmallVec<[Fit; 8]>;

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn call(&mut self, callee: syntax::ExprId, arguments: List<syntax::ExprId>, span: Span) -> ExprId {
        let target = self.unit.exprs[callee];
        if let Syntax::Field(base, method) = target.kind
            && self.text(self.unit.names[method]) == "length"
        {
            return if arguments.is_empty() {
                self.length(base, span)
            } else {
                self.fail(span, "`.length()` takes no arguments")
            };
        }
        let mut values = Arguments::new();
        for &argument in &self.unit.operands[arguments] {
            values.push(self.value(argument));
        }
        if let Syntax::Type(ty) = target.kind {
            return self.construct(ty.into(), &mut values, span);
        } else if let Some(ty) = self.as_type(callee) {
            return self.construct(ty, &mut values, span);
        }
        if let Syntax::Name(symbol) = target.kind {
            let is_variable = |meaning: &Meaning| match meaning {
                Meaning::Function | Meaning::BlockName | Meaning::Unknown => false,
                _ => self.functions_share_names(),
            };
            if !self.scopes.find(symbol).is_some_and(|binding| is_variable(&binding.meaning)) {
                return self.call_by_name(Name { symbol, span: target.span }, &mut values, span);
            }
        }
        let selector = self.value(callee);
        self.call_subroutine(selector, values, span)
    }

    /// The type that a callee spells, if it is a constructor.
    fn as_type(&mut self, callee: syntax::ExprId) -> Option<Type> {
        let (mut inner, mut sizes) = (self.unit.exprs[callee], SmallVec::<[_; 2]>::new());
        let span = inner.span;
        while let Syntax::Index(base, size) = inner.kind {
            sizes.push(size);
            inner = self.unit.exprs[base];
        }
        let element = match inner.kind {
            Syntax::Type(ty) => ty.into(),
            Syntax::Name(symbol) => match &self.scopes.find(symbol)?.meaning {
                Meaning::Type(ty) => ty.clone(),
                _ => return None,
            },
            _ => return None,
        };
        Some(
            sizes
                .into_iter()
                .take(limits::ARRAY_DIMENSIONS + 1)
                .fold(element, |element, size| self.array_of(element, size, span)),
        )
    }

    fn call_by_name(&mut self, name: Name, arguments: &mut [ExprId], span: Span) -> ExprId {
        let own = self.functions.named(name.symbol);
        let is_exact = |&function: &FunctionId| self.is_exact(self.functions.parameters(function), arguments);
        if let Some(function) = own.iter().copied().find(is_exact).filter(|_| !self.any_failed(arguments)) {
            return self.call_own(function, name, arguments, span);
        }
        let builtins = builtins::overloads(self.text(name));
        if builtins.is_empty() && self.functions.named(name.symbol).is_empty() {
            if self.scopes.find(name.symbol).is_none_or(|binding| !matches!(binding.meaning, Meaning::Unknown)) {
                self.undeclared(name, "function");
            }
            return self.failed(span);
        } else if self.any_failed(arguments) {
            return self.failed(span);
        }
        match self.choose(name, builtins, arguments) {
            Some(Candidate::Builtin(overload)) => self.call_builtin(overload, arguments, span),
            Some(Candidate::Own(function)) => self.call_own(function, name, arguments, span),
            None => self.failed(span),
        }
    }

    fn call_own(&mut self, function: FunctionId, name: Name, arguments: &mut [ExprId], span: Span) -> ExprId {
        self.pass_own(self.functions.parameter_list(function), arguments);
        if self.functions.parameters(function).iter().any(|(_, ty)| ty.contains(Contents::IMAGE)) {
            self.check_image_arguments(function, arguments);
        }
        self.shader.calls.push((function, name.span));
        let result = self.shader.functions[function].result.clone();
        self.add_with(|arguments| ExprKind::Call(function, arguments), arguments, result, span, true)
    }

    fn parameters_of(&self, candidate: Candidate) -> &Parameters {
        match candidate {
            Candidate::Own(function) => self.functions.parameters(function),
            Candidate::Builtin(overload) => &overload.parameters,
        }
    }

    #[inline]
    fn is_exact(&self, parameters: &Parameters, arguments: &[ExprId]) -> bool {
        parameters.len() == arguments.len()
            && parameters.iter().zip(arguments).all(|((_, parameter), &argument)| {
                match (parameter, self.ty(argument)) {
                    (Type::Basic(a), Type::Basic(b)) => a == b,
                    (a, b) => a == b,
                }
            })
    }

    fn fits(&self, parameters: &Parameters, arguments: &[ExprId]) -> Option<Fits> {
        let fit = |((direction, parameter), &argument): (&(Direction, Type), &ExprId)| {
            let (from, to) = match direction {
                _ if parameter == self.ty(argument) || parameter.is_error() => return Some(Fit::Exact),
                Direction::In => (self.ty(argument).as_basic()?, parameter.as_basic()?),
                Direction::Out => (parameter.as_basic()?, self.ty(argument).as_basic()?),
                Direction::InOut => return None,
            };
            (from.with_scalar(to.scalar) == to && self.converts(from.scalar, to.scalar)).then_some(
                match (from.scalar, to.scalar) {
                    (Scalar::Float, _) | (Scalar::Int, Scalar::Int64) | (Scalar::Uint, Scalar::Uint64) => Fit::Widening,
                    (_, Scalar::Float) => Fit::IntegerToFloat,
                    (_, Scalar::Double) => Fit::IntegerToDouble,
                    _ => Fit::SignChange,
                },
            )
        };
        (parameters.len() == arguments.len()).then(|| parameters.iter().zip(arguments).map(fit).collect())?
    }

    /// For a call that no function of the shader's own matches exactly. `None` after an error.
    fn choose(&mut self, name: Name, builtins: &'static [Overload], arguments: &[ExprId]) -> Option<Candidate> {
        let own = self.functions.named(name.symbol);
        // Until GLSL 1.30, a function of the shader's own hides the built-ins of its name (GLSL 1.20 §6.1).
        let are_hidden = !own.is_empty() && !self.language.version.at_least(130, 100);
        let available = builtins.iter().filter(|overload| !are_hidden && overload.is_available(&self.language));
        if let Some(overload) = available.clone().find(|overload| self.is_exact(&overload.parameters, arguments)) {
            return Some(Candidate::Builtin(overload));
        }
        let is_replaced = |overload: &Overload| {
            own.iter().any(|&function| *self.functions.parameters(function) == *overload.parameters)
        };
        let builtin_candidates = available.filter(|overload| !is_replaced(overload)).map(Candidate::Builtin);
        let candidates = own.iter().map(|&function| Candidate::Own(function)).chain(builtin_candidates);
        let viable: SmallVec<[_; 4]> = candidates
            .clone()
            .filter_map(|candidate| Some((candidate, self.fits(self.parameters_of(candidate), arguments)?)))
            .collect();
        let best = self.best(&viable);
        if best.is_some() && !self.has(Feature::EarlyIntegerForms) {
            return best;
        }
        let exact = builtins.iter().find(|overload| self.is_exact(&overload.parameters, arguments));
        let tolerated = exact.filter(|overload| self.is_tolerated(overload));
        if best.is_some() && (tolerated.is_none() || are_hidden) {
            return best;
        }
        let forgivable = exact.filter(|overload| self.is_forgivable(overload));
        let error = if viable.is_empty() || best.is_some() {
            self.no_overload(name, builtins, candidates.collect(), arguments)
        } else {
            let error = Diagnostic::error(format!("the call `{}` is ambiguous", self.spell_call(name, arguments)));
            self.with_candidates(error, name, viable.iter().map(|entry| entry.0).collect())
        };
        if !self.unit.skipped_names.contains(&name.symbol) {
            let error = if forgivable.is_some() { error.forgivable() } else { error };
            self.report(name.span, if tolerated.is_some() { error.into_warning() } else { error });
        }
        tolerated.or(forgivable).map(Candidate::Builtin)
    }

    /// Whether all that it lacks is the offset of a `sampler2DArrayShadow`.
    fn is_forgivable(&self, overload: &Overload) -> bool {
        let lacking = self.language.lacking(overload.needs);
        lacking == FeatureSet::of(&[Feature::ShadowArrayOffset])
    }

    /// Desktop drivers take the integer forms of these before GLSL 1.30. In 1.10 the call has no other meaning.
    fn is_tolerated(&self, overload: &Overload) -> bool {
        use BuiltinFunction::{Abs, Clamp, Max, Min, Sign};
        (!self.has(Feature::After110) || self.has(Feature::EarlyIntegerForms))
            && matches!(overload.function, Abs | Sign | Min | Max | Clamp)
    }

    /// The candidate that is better than every other. Before GLSL 4.00 there must be only one.
    fn best(&self, viable: &[(Candidate, Fits)]) -> Option<Candidate> {
        let wins_somewhere = |a: &Fits, b: &Fits| a.iter().zip(b).any(|(a, b)| a.is_better_than(*b));
        let beats = |a: &Fits, b: &Fits| wins_somewhere(a, b) && !wins_somewhere(b, a);
        let ranks = self.has(Feature::IntToUint) || self.has(Feature::Doubles) || self.has(Feature::Int64);
        let leader = viable.iter().reduce(|leader, next| if beats(&leader.1, &next.1) { leader } else { next })?;
        viable
            .iter()
            .all(|other| std::ptr::eq(other, leader) || ranks && beats(&leader.1, &other.1))
            .then_some(leader.0)
    }

    fn spell_call(&self, name: Name, arguments: &[ExprId]) -> String {
        let types: Vec<String> = arguments.iter().take(16).map(|&argument| self.ty(argument).to_string()).collect();
        format!("{}({})", self.text(name), types.join(", "))
    }

    #[cold]
    fn no_overload(
        &self,
        name: Name,
        builtins: &[Overload],
        mut candidates: Vec<Candidate>,
        arguments: &[ExprId],
    ) -> Diagnostic {
        let call = self.spell_call(name, arguments);
        let elsewhere = builtins.iter().filter(|overload| !overload.is_available(&self.language));
        let exact = elsewhere.clone().find(|overload| self.is_exact(&overload.parameters, arguments));
        match exact.or_else(|| elsewhere.clone().next().filter(|_| candidates.is_empty())) {
            Some(overload) if !self.language.has_all(overload.needs) => {
                Diagnostic::error(format!("`{call}` is not available in {}", self.language.version))
                    .help(self.language.how_to_get(overload.needs))
            }
            Some(_) => Diagnostic::error(format!("`{call}` is not available in a {} shader", self.stage())),
            None => {
                candidates.sort_by_cached_key(|&candidate| {
                    let parameters = self.parameters_of(candidate);
                    let wrong = parameters.iter().zip(arguments).map(|((_, ty), &argument)| ty != self.ty(argument));
                    (
                        wrong.clone().next(),
                        parameters.len().abs_diff(arguments.len()),
                        wrong.filter(|&wrong| wrong).count(),
                    )
                });
                self.with_candidates(
                    Diagnostic::error(format!("no overload matches the call `{call}`")),
                    name,
                    candidates,
                )
            }
        }
    }

    fn with_candidates(&self, mut error: Diagnostic, name: Name, candidates: Vec<Candidate>) -> Diagnostic {
        const SHOWN: usize = 6;
        for &candidate in candidates.iter().take(SHOWN) {
            let result = match candidate {
                Candidate::Own(function) => &self.shader.functions[function].result,
                Candidate::Builtin(overload) => &overload.result,
            };
            let spell = |(direction, ty): &(Direction, Type)| match direction {
                Direction::In => ty.to_string(),
                Direction::Out => format!("out {ty}"),
                Direction::InOut => format!("inout {ty}"),
            };
            let parameters: Vec<String> = self.parameters_of(candidate).iter().take(16).map(spell).collect();
            error.help.push(format!("candidate: {result} {}({})", self.text(name), parameters.join(", ")));
        }
        error.help.extend((candidates.len() > SHOWN).then(|| format!("and {} more", candidates.len() - SHOWN)));
        error
    }

    /// Converts the inputs and records the outputs of a call that fits its parameters.
    pub(super) fn pass(&mut self, parameters: &Parameters, arguments: &mut [ExprId]) {
        parameters.iter().zip(arguments).for_each(|(parameter, argument)| self.pass_one(parameter, argument));
    }

    /// As [`Self::pass`], for parameters that the shader declares.
    fn pass_own(&mut self, parameters: List<(Direction, Type)>, arguments: &mut [ExprId]) {
        for (parameter, argument) in parameters.ids().zip(arguments) {
            self.pass_one(&self.functions.all_parameters[parameter].clone(), argument);
        }
    }

    #[inline]
    fn pass_one(&mut self, (direction, ty): &(Direction, Type), argument: &mut ExprId) {
        match direction {
            Direction::In => *argument = self.convert(*argument, ty).unwrap_or(*argument),
            Direction::Out => drop(self.write_to(*argument, Write::Replace)),
            Direction::InOut => drop(self.write_to(*argument, Write::Update)),
        }
    }

    pub(super) fn memory_of(&self, expr: ExprId) -> Memory {
        match self.shader.exprs[self.root(expr)].kind {
            ExprKind::Local(local) => self.shader.locals[local].memory,
            _ => self.root_global(expr).map_or(Memory::empty(), |global| global.qualifiers.memory),
        }
    }

    /// A call can add memory qualifiers to an image, but take away only `restrict` (GLSL 4.60 §4.10).
    fn check_image_arguments(&mut self, function: FunctionId, arguments: &[ExprId]) {
        // ARB_shader_image_load_store makes no such exception.
        let optional = if self.language.version.at_least(420, 310) { Memory::RESTRICT } else { Memory::empty() };
        for (parameter, &argument) in self.shader.functions[function].parameters.ids().zip(arguments) {
            let lost = self.memory_of(argument) - self.shader.locals[parameter].memory - optional;
            if let Some((word, _)) = lost.iter_names().next().filter(|_| self.ty(argument).contains(Contents::IMAGE)) {
                self.error(
                    self.span(argument),
                    format!("this image is `{}`, but the parameter is not", word.to_lowercase()),
                );
            }
        }
    }

    fn call_subroutine(&mut self, selector: ExprId, mut arguments: Arguments, span: Span) -> ExprId {
        let name = match self.ty(selector) {
            Type::Subroutine(name) => (**name).clone(),
            Type::Error => return selector,
            other => return self.fail(self.span(selector), format!("{} cannot be called", other.with_article())),
        };
        let Some(signature) = self.functions.subroutine_type(&name).cloned().filter(|_| !self.any_failed(&arguments))
        else {
            return self.failed(span);
        };
        if self.fits(&self.functions.all_parameters[signature.parameters], &arguments).is_none() {
            return self.fail(span, format!("these arguments do not fit the subroutine type `{name}`"));
        }
        self.pass_own(signature.parameters, &mut arguments);
        arguments.insert(0, selector);
        if !self.body.called_subroutine_types.contains(&name) {
            self.body.called_subroutine_types.push(name);
        }
        self.add_with(ExprKind::CallSubroutine, &arguments, signature.result, span, true)
    }
}
