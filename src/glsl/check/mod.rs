//! Syntax tree to typed tree: names, types, constants, and every rule that one shader object can break.
//!
//! After an error the checker goes on with [`Type::Error`], which every rule accepts in silence.

mod access;
mod block;
mod builtin_call;
mod builtin_variable;
mod call;
mod construct;
mod expression;
mod fetch;
mod function;
mod global;
mod interface;
mod layout;
mod operator;
mod qualifier;
mod scope;
mod stage_layout;
mod statement;
mod types;
mod variable;

use rustc_hash::FxHashMap;

use self::function::{Body, Functions};
use self::scope::Scopes;
use self::stage_layout::Defaults;
use super::arena::Arena;
use super::diagnostic::{Diagnostic, Log};
use super::feature::{Feature, FeatureSet, Language};
use super::parse::syntax::{Item, Name, Unit};
use super::preprocess::Preprocessed;
use super::source::Span;
use super::stage::Stage;
use super::symbol::{Symbol, Symbols};
use super::tree::{BlockId, ExprId, Shader, StageLayout, Statement, Storage};
use super::types::Type;

struct Checker<'a> {
    unit: &'a Unit,
    symbols: &'a Symbols,
    language: Language,
    log: &'a mut Log,
    shader: Shader,
    scopes: Scopes,
    functions: Functions,
    body: Body,
    defaults: Defaults,
    tables: Tables,
    builtins: builtin_variable::Builtins,
    /// Of the block that was last named.
    last_instance_type: Type,
    expression_depth: usize,
    /// Scalars of constant arrays and structs that have been copied or compared.
    constant_work: usize,
    /// Uses of `,` that have been folded.
    folded_sequences: usize,
}

#[derive(Default)]
struct Tables {
    /// The position of each member in the struct or block that has it.
    members: FxHashMap<(types::Owner, Symbol), u32>,
    /// Every struct that the shader defines.
    structs: Vec<std::sync::Arc<super::types::Struct>>,
    /// Block names have a name space for each interface (GLSL 4.60 §4.3.9).
    block_names: FxHashMap<(Storage, Symbol), BlockId>,
    /// By global, its mentions that are not just the target of a write.
    reads: Vec<u32>,
    /// Mentions of `writeonly` buffer variables that have not proved to be writes.
    write_only_mentions: Vec<ExprId>,
    /// Statements of the open blocks, innermost last.
    open_statements: Vec<Statement>,
}

pub fn check(unit: &Unit, input: Preprocessed, log: &mut Log) -> Shader {
    let Preprocessed { source, ref symbols, language, all_invariant, .. } = input;
    let functions = unit.items.iter().filter(|item| matches!(item, Item::Function(_))).count();
    let globals = unit.items.len() - functions + unit.members.len() + 4;
    // The literals come first among the values, so that their handles stay good.
    let mut values = Arena::with_capacity(unit.literals.len() + unit.operands.len() / 2);
    values.extend(unit.literals.iter().map(|(_, &value)| value));
    let shader = Shader {
        stage: language.stage,
        version: language.version,
        extensions: language.extensions,
        source,
        layout: StageLayout::default(),
        globals: Arena::with_capacity(globals),
        blocks: Arena::default(),
        functions: Arena::with_capacity(functions),
        initializers: Vec::new(),
        calls: Arena::default(),
        locals: Arena::with_capacity(unit.local_items.len() + unit.parameters.len()),
        exprs: Arena::with_capacity(unit.exprs.len()),
        operands: Arena::with_capacity(unit.operands.len()),
        statements: Arena::with_capacity(unit.statements.len()),
        branches: Arena::with_capacity(unit.branches.len()),
        cases: Arena::default(),
        values,
    };
    let mut checker = Checker {
        unit,
        symbols,
        language,
        log,
        shader,
        scopes: Scopes::new(symbols.len(), unit.local_items.len() + unit.parameters.len()),
        functions: Functions::with_capacity(functions, unit.parameters.len()),
        body: Body::default(),
        defaults: Defaults::default(),
        tables: Tables {
            reads: Vec::with_capacity(globals),
            open_statements: Vec::with_capacity(unit.statements.len()),
            ..Tables::default()
        },
        builtins: Default::default(),
        last_instance_type: Type::Error,
        expression_depth: 0,
        constant_work: 0,
        folded_sequences: 0,
    };
    checker.check_stage(all_invariant);
    for item in &unit.items {
        if checker.log.is_full() {
            break;
        }
        checker.item(item);
    }
    checker.finish();
    checker.shader
}

impl<'a> Checker<'a> {
    fn check_stage(&mut self, all_invariant: Option<Span>) {
        let stage = self.language.stage;
        let feature = match stage {
            Stage::Vertex | Stage::Fragment => Feature::Always,
            Stage::TessControl | Stage::TessEvaluation => Feature::Tessellation,
            // Without `layout`, an older geometry shader cannot link alone, but it can hold functions for a newer one.
            Stage::Geometry if !self.language.is_es() => Feature::Always,
            Stage::Geometry => Feature::Geometry,
            Stage::Compute => Feature::Compute,
        };
        if !self.has(feature) {
            let start = Span { start: self.shader.source.main_start(), end: 0 };
            self.unavailable(FeatureSet::of(&[feature]), start, &format!("a {stage} shader"));
        }
        if let Some(span) = all_invariant {
            self.shader.layout.all_invariant = self.has(Feature::After110);
            if stage == Stage::Fragment && self.language.version.at_least(0, 300) {
                self.error(span, "a GLSL ES fragment shader cannot make all outputs invariant");
            }
        }
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Variables(declaration) => self.variables(declaration),
            Item::Function(function) => self.function(function),
            Item::Block(block) => self.block(block),
            Item::Precision(precision, ty) => self.default_precision(*precision, ty),
            Item::Defaults(qualifiers) => self.stage_defaults(*qualifiers),
            Item::Requalify(qualifiers, names) => self.requalify(*qualifiers, *names),
        }
    }

    fn finish(&mut self) {
        for (index, &reads) in self.tables.reads.iter().enumerate() {
            self.shader.globals[super::arena::Id::from_index(index)].usage.read = reads > 0;
        }
        for mention in std::mem::take(&mut self.tables.write_only_mentions) {
            self.error(self.span(mention), "a `writeonly` buffer variable cannot be read");
        }
        self.check_builtin_use();
    }

    #[inline]
    fn has(&self, feature: Feature) -> bool {
        self.language.has(feature)
    }

    fn stage(&self) -> Stage {
        self.language.stage
    }

    #[inline]
    fn text(&self, name: Name) -> &'a str {
        self.symbols.text(name.symbol)
    }

    #[inline]
    fn ty(&self, expr: ExprId) -> &Type {
        &self.shader.exprs[expr].ty
    }

    fn span(&self, expr: ExprId) -> Span {
        self.shader.exprs[expr].span
    }

    #[cold]
    fn report(&mut self, span: Span, diagnostic: Diagnostic) {
        if self.log.has_room_for(&diagnostic) {
            self.log.push(diagnostic.at(self.shader.source.place(span)));
        }
    }

    #[cold]
    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(span, Diagnostic::error(message));
    }

    /// An error at `span` that also shows the earlier text that it conflicts with.
    #[cold]
    fn conflict(&mut self, span: Span, message: impl Into<String>, earlier: Span) {
        if !self.log.is_full() {
            let earlier = self.shader.source.place(earlier);
            self.report(span, Diagnostic::error(message).note("the earlier one is here", earlier));
        }
    }

    /// Reports `what` unless the language has `feature`, and returns whether it has.
    #[inline]
    fn require(&mut self, feature: Feature, span: Span, what: &str) -> bool {
        let has = self.has(feature);
        if !has {
            self.unavailable(FeatureSet::of(&[feature]), span, what);
        }
        has
    }

    #[cold]
    fn unavailable(&mut self, features: FeatureSet, span: Span, what: &str) {
        let error = Diagnostic::error(format!("{what} is not available in {}", self.language.version));
        self.report(span, error.help(self.language.how_to_get(features)));
    }
}
