//! Why a uniform is not active. The link notes only that it is not; the rest is worked out here, on demand.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Place, records};
use crate::glsl::source::Span;
use crate::glsl::tree::{ExprId, ExprKind, Function, LoopTest, Statement, Storage};
use crate::glsl::{Log, Shader, Stage};
use crate::link::Program;
use crate::link::merge::{StaticCalls, merge};
use crate::link::program::Inactivity;

records! {
    /// A declared uniform of the default block that GL leaves out, in whole or in part.
    pub struct InactiveUniform {
        /// As it was declared, with no subscript.
        pub name: String,
        /// As it was declared, with its dimensions.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: String,
        /// Why it is left out.
        pub reason: Reason,
        /// Its first declaration.
        pub place: Place,
        /// A place that reads it but never runs.
        pub read_at: Option<Place>,
    }

    /// Why a uniform is not active. It displays as a phrase, such as "never read".
    #[cfg_attr(feature = "json", serde(tag = "kind"))]
    pub enum Reason {
        /// Nothing reads it.
        NeverRead,
        /// It is read only in functions that `main` does not call.
        UncalledFunction {
            /// The first of them.
            function: String,
        },
        /// It is read only under a constant false condition, or after a jump that is always taken.
        ConstantCondition,
        /// The array ends after the highest index used.
        PastHighestIndex {
            /// The elements that remain.
            active_elements: u32,
        },
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeverRead => f.write_str("never read"),
            Self::UncalledFunction { function } => write!(f, "read only in `{function}`, which `main` does not call"),
            Self::ConstantCondition => f.write_str("read only under a constant false condition, or after a jump"),
            Self::PastHighestIndex { active_elements } => {
                write!(f, "elements from [{active_elements}] on are past the highest index used")
            }
        }
    }
}

impl InactiveUniform {
    /// `shaders` are those that were linked, in the same order.
    pub(crate) fn all(program: &Program, shaders: &[&Shader]) -> Vec<Self> {
        let mut reads = None;
        let explain = |uniform: &crate::link::program::InactiveUniform| {
            let (reason, read_at) = match uniform.reason {
                Inactivity::NeverRead => (Reason::NeverRead, None),
                Inactivity::Trimmed(active_elements) => (Reason::PastHighestIndex { active_elements }, None),
                Inactivity::Unreachable => {
                    let read = reads.get_or_insert_with(|| first_reads(shaders)).get(uniform.name.as_str());
                    read.map_or((Reason::NeverRead, None), Read::explain)
                }
            };
            let place = Place::of(&shaders[uniform.shader].source.place(uniform.span));
            Self { name: uniform.name.to_string(), type_name: uniform.ty.to_string(), reason, place, read_at }
        };
        program.inactive_uniforms.iter().map(explain).collect()
    }
}

struct Read<'a> {
    shader: &'a Shader,
    span: Span,
    /// The function that holds it, if no call leads there from `main`.
    uncalled: Option<&'a Function>,
}

impl Read<'_> {
    fn explain(&self) -> (Reason, Option<Place>) {
        let uncalled = |function: &Function| Reason::UncalledFunction { function: function.name.to_string() };
        let place = Place::of(&self.shader.source.place(self.span));
        (self.uncalled.map_or(Reason::ConstantCondition, uncalled), Some(place))
    }
}

/// One read of each uniform: one that `main` has a chain of calls to, if there is any.
fn first_reads<'a>(shaders: &[&'a Shader]) -> FxHashMap<&'a str, Read<'a>> {
    let mut reads = FxHashMap::default();
    let mut note = |shader: &'a Shader, roots: Vec<ExprId>, uncalled| {
        visit_globals(shader, roots, |name, span| {
            reads.entry(name).or_insert(Read { shader, span, uncalled });
        });
    };
    let defined = |&shader: &&'a Shader| {
        shader.functions.iter().filter(|(_, function)| function.body.is_some()).map(move |(_, it)| (shader, it))
    };
    let functions: Vec<_> = shaders.iter().flat_map(defined).collect();
    let called: FxHashSet<_> = Stage::ALL.into_iter().flat_map(|stage| called_functions(shaders, stage)).collect();
    shaders.iter().for_each(|shader| note(shader, shader.initializers.clone(), None));
    for is_called in [true, false] {
        for &(shader, function) in functions.iter().filter(|it| called.contains(&std::ptr::from_ref(it.1)) == is_called)
        {
            note(shader, expressions(shader, function), (!is_called).then_some(function));
        }
    }
    reads
}

/// The functions of a stage that static calls lead to from `main` or an initializer, whatever the conditions.
fn called_functions(shaders: &[&Shader], stage: Stage) -> Vec<*const Function> {
    let objects: Vec<_> = shaders.iter().copied().filter(|shader| shader.stage == stage).collect();
    // A program keeps no merged stage. These objects have linked, so the log has no news.
    let Some(merged) = objects.first().and_then(|first| merge(&objects, first.version, &mut Log::default())) else {
        return Vec::new();
    };
    let mut roots = vec![merged.main];
    for object in &merged.objects {
        visit(object.shader, object.shader.initializers.clone(), &mut |kind, _| {
            if let ExprKind::Call(callee, _) = kind {
                roots.extend(object.definitions[callee.index()]);
            }
        });
    }
    StaticCalls::of(&merged).reachable(roots).map(|function| std::ptr::from_ref(merged.function(function))).collect()
}

/// The outermost expressions of a function's statements, in the order of the text.
fn expressions(shader: &Shader, function: &Function) -> Vec<ExprId> {
    let (mut roots, mut bodies) = (Vec::new(), Vec::from_iter(function.body));
    while let Some(body) = bodies.pop() {
        for statement in &shader.statements[body] {
            match *statement {
                Statement::Expr(root) | Statement::Initialize(_, root) | Statement::Return(Some(root)) => {
                    roots.push(root);
                }
                Statement::If { branches, otherwise } => {
                    roots.extend(shader.branches[branches].iter().map(|branch| branch.condition));
                    bodies.extend(shader.branches[branches].iter().map(|branch| branch.body).chain([otherwise]));
                }
                Statement::Loop { test, body, step } => {
                    if let LoopTest::Before(root) | LoopTest::After(root) = test {
                        roots.push(root);
                    }
                    roots.extend(step);
                    bodies.push(body);
                }
                Statement::Switch { selector, cases } => {
                    roots.push(selector);
                    bodies.extend(shader.cases[cases].iter().map(|case| case.body));
                }
                Statement::Break | Statement::Continue | Statement::Return(None) | Statement::Discard => {}
            }
        }
    }
    roots.sort_by_key(|root| root.index());
    roots
}

fn visit_globals<'a>(shader: &'a Shader, roots: Vec<ExprId>, mut found: impl FnMut(&'a str, Span)) {
    visit(shader, roots, &mut |kind, span| {
        if let ExprKind::Global(id) = kind
            && let global = &shader.globals[id]
            && global.storage == Storage::Uniform
            && global.block.is_none()
        {
            found(&global.name, span);
        }
    });
}

/// Every expression under the roots.
fn visit(shader: &Shader, mut pending: Vec<ExprId>, found: &mut dyn FnMut(ExprKind, Span)) {
    use ExprKind::*;
    pending.reverse();
    while let Some(id) = pending.pop() {
        let expression = &shader.exprs[id];
        found(expression.kind, expression.span);
        match expression.kind {
            Field(a, _) | Swizzle(a, _) | Unary(_, a) | Convert(a) | Step { target: a, .. } => pending.push(a),
            Index(a, b) | Binary(_, a, b) | Comma(a, b) | Assign(_, a, b) => pending.extend([b, a]),
            Conditional(a, b, c) => pending.extend([c, b, a]),
            Member(_, list) | Construct(list) | Call(_, list) | CallSubroutine(list) | Builtin(_, list) => {
                pending.extend(shader.operands[list].iter().rev());
            }
            // To take an array's length is not to read it.
            Length(_) | Constant(_) | Global(_) | Local(_) | Instance(_) | Error => {}
        }
    }
}
