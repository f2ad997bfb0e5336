//! From a stage's naga IR to a kernel.
//!
//! [`survey`] decides which functions are inlined and which variables need dynamic indices. The translation then splits
//! every value into scalars and every branch into masks, as a list of nodes over any number of registers, most of which
//! are written once. [`optimize`] thins that list, and [`allocate`] fits it into as few registers as it can.

mod allocate;
mod call;
mod emit;
mod expression;
mod flow;
mod int64;
mod intrinsic;
mod math;
mod number;
mod optimize;
mod shape;
mod sub_group;
mod survey;
mod texture;
mod variable;

use naga::{Expression, Function, Handle};

use self::call::Routines;
use self::emit::Emitter;
use self::flow::Targets;
use self::number::Value;
use self::shape::Shapes;
use self::survey::Survey;
use self::variable::{Pointer, Variables};
use super::code::Register;
use super::{Facts, Kernel, Port};
use crate::glsl::builtins::BuiltinVariable;
use crate::link::program::LinkedStage;

/// What an expression gives.
#[derive(Clone)]
enum Item {
    Value(Value),
    Pointer(Pointer),
}

/// One call of a function, while it is translated.
struct Frame<'a> {
    function: &'a Function,
    info: &'a naga::valid::FunctionInfo,
    /// By expression.
    items: Vec<Item>,
    /// The lanes that run the present statement.
    mask: Register,
    targets: Targets,
    /// The variables that `return` writes if there are several, or else the one value that is returned.
    result: Value,
}

struct Translator<'a> {
    linked: &'a LinkedStage,
    shapes: &'a Shapes<'a>,
    survey: &'a Survey,
    code: Emitter,
    variables: Variables,
    routines: Routines,
    facts: Facts,
    frame: Frame<'a>,
}

type ExpressionHandle = Handle<Expression>;

pub fn prepare(linked: &LinkedStage) -> Kernel {
    let (shapes, survey) = (&Shapes::new(&linked.code.module), &Survey::new(&linked.code));
    let mut translator = Translator {
        linked,
        shapes,
        survey,
        code: Emitter::new(),
        variables: Variables::default(),
        routines: Routines::default(),
        facts: Facts::default(),
        frame: Frame::new(&linked.code, linked.code.entry, Register::TRUE),
    };
    translator.translate_routines();
    let Translator { code, variables, mut facts, .. } = translator;
    let mut draft = code.finish();
    let mut outputs = variables.outputs;
    let is_used = optimize::optimize(&mut draft);
    let is_read = |(_, register): &(Port, Option<Register>)| register.is_none_or(|register| is_used[register.index()]);
    let mut inputs: Vec<Port> = variables.inputs.into_iter().filter(is_read).map(|(port, _)| port).collect();
    for ports in [&mut inputs, &mut outputs] {
        ports.sort_by_key(|port| (port.varying, port.word));
    }
    let depth = linked.outputs.builtin(BuiltinVariable::FragDepth);
    facts.writes_depth = depth.is_some_and(|(varying, _)| outputs.iter().any(|port| port.varying == varying));
    let mut code = allocate::allocate(draft);
    (code.table, code.shared_words) = (variables.table, variables.shared_words as usize);
    Kernel { stage: linked.stage, facts, inputs, outputs, code, has_collided: false.into() }
}
