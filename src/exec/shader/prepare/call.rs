//! Calls. GLSL has no recursion, so a function that is not inlined has one fixed set of registers.

use naga::{Expression, Function, Handle, TypeInner};
use rustc_hash::FxHashMap;

use super::emit::Class;
use super::flow::Targets;
use super::number::{Number, Value, words};
use super::variable::Pointer;
use super::{ExpressionHandle, Frame, Item, Translator};
use crate::exec::shader::code::{Label, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;
use crate::glsl::arena::descend;
use crate::link::lower::LoweredStage;

/// A function that is not inlined, with the variables through which it is called.
#[derive(Clone)]
struct Routine {
    label: Label,
    mask: Register,
    parameters: Vec<Item>,
    result: Value,
}

#[derive(Default)]
pub struct Routines {
    known: FxHashMap<Handle<Function>, Routine>,
    /// Called, but not yet translated.
    pending: Vec<Handle<Function>>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(stage: &'a LoweredStage, handle: Handle<Function>, mask: Register) -> Self {
        let (function, info) = (&stage.module.functions[handle], &stage.info[handle]);
        Self { function, info, items: Vec::new(), mask, targets: Targets::default(), result: Value::new() }
    }
}

impl Translator<'_> {
    /// The entry, and then each function that is not inlined.
    pub(super) fn translate_routines(&mut self) {
        let scope = self.code.open_scope();
        self.declare_globals();
        self.expand(self.linked.code.entry, &[], Register::TRUE);
        self.code.push(Op::Return, &[], &[]);
        self.code.close_scope(scope);
        while let Some(function) = self.routines.pending.pop() {
            let (routine, scope) = (self.routines.known[&function].clone(), self.code.open_scope());
            self.variables.forget_values();
            self.code.push(Op::Label(routine.label), &[], &[]);
            let read = |parameter: &Item| match parameter {
                Item::Value(variables) => Item::Value(self.read_all(variables)),
                Item::Pointer(_) => parameter.clone(),
            };
            let arguments: Vec<Item> = routine.parameters.iter().map(read).collect();
            let result = self.expand(function, &arguments, routine.mask);
            self.assign_all(&routine.result, &result);
            self.code.push(Op::Return, &[], &[]);
            self.code.close_scope(scope);
        }
    }

    pub(super) fn call(
        &mut self,
        function: Handle<Function>,
        arguments: &[ExpressionHandle],
        result: Option<ExpressionHandle>,
    ) {
        let value = if let Some(intrinsic) = self.linked.code.intrinsic(function) {
            self.intrinsic(intrinsic, arguments, result)
        } else {
            let arguments: Vec<Item> = arguments.iter().map(|at| self.frame.items[at.index()].clone()).collect();
            match self.survey.function(function).is_inlined {
                true => self.expand(function, &arguments, self.frame.mask),
                false => self.call_routine(function, &arguments),
            }
        };
        if let Some(result) = result {
            self.frame.items[result.index()] = Item::Value(value);
        }
    }

    /// Translates the body of a function here, and gives its result.
    fn expand(&mut self, handle: Handle<Function>, arguments: &[Item], mask: Register) -> Value {
        let caller = std::mem::replace(&mut self.frame, Frame::new(&self.linked.code, handle, mask));
        let function = self.frame.function;
        let locals = self.declare_locals(handle);
        for (_, expression) in function.expressions.iter() {
            let item = match *expression {
                Expression::Literal(literal) => Item::Value(Value::from_slice(&[self.literal(literal)])),
                Expression::ZeroValue(ty) => Item::Value(self.filled(ty, |_| Register::ZERO)),
                Expression::FunctionArgument(at) => arguments[at as usize].clone(),
                Expression::GlobalVariable(global) => Item::Pointer(self.variables.global(global)),
                Expression::LocalVariable(local) => Item::Pointer(locals[local.index()]),
                _ => Item::Value(Value::new()),
            };
            self.frame.items.push(item);
        }
        let result_type = function.result.as_ref().map(|result| result.ty);
        let result = if self.survey.function(handle).returns_early {
            let zero = |this: &mut Self| this.code.variable(LaneOp::Copy, &[Register::ZERO]);
            let variables = result_type.map(|ty| self.filled(ty, zero)).unwrap_or_default();
            let (running, end) = (self.code.variable(LaneOp::Copy, &[mask]), self.code.label());
            (self.frame.result, self.frame.targets.returning) = (variables.clone(), Some(running));
            self.masked(&function.body, running, end, &Self::start_outer_statement);
            self.read_all(&variables)
        } else {
            // It stays zero if the function always discards.
            self.frame.result = result_type.map(|ty| self.filled(ty, |_| Register::ZERO)).unwrap_or_default();
            for statement in &function.body {
                self.start_outer_statement();
                descend(|| self.statement(statement));
            }
            std::mem::take(&mut self.frame.result)
        };
        self.variables.leave_function();
        self.frame = caller;
        result
    }

    fn call_routine(&mut self, function: Handle<Function>, arguments: &[Item]) -> Value {
        let (routine, mask) = (self.routine(function), self.frame.mask);
        let mut copies = Vec::new();
        for pair in routine.parameters.iter().zip(arguments) {
            match pair {
                (Item::Value(variables), Item::Value(value)) => self.assign_all(variables, value),
                (Item::Pointer(own), Item::Pointer(given)) => copies.extend(own.array().zip(given.array())),
                _ => unreachable!("the validator matches arguments with parameters"),
            }
        }
        for (own, given) in &copies {
            self.code.push(Op::CopyArray { to: *own, from: given.first }, &[], &[Register::TRUE]);
        }
        self.code.push(Op::Assign, &[routine.mask], &[mask, Register::TRUE]);
        self.code.push(Op::Call(routine.label), &[], &[]);
        self.variables.forget_values();
        for (own, given) in copies {
            self.code.push(Op::CopyArray { to: given, from: own.first }, &[], &[mask]);
        }
        self.read_all(&routine.result)
    }

    fn routine(&mut self, handle: Handle<Function>) -> Routine {
        if let Some(routine) = self.routines.known.get(&handle) {
            return routine.clone();
        }
        let function = &self.linked.code.module.functions[handle];
        let variable = |this: &mut Self| this.code.register(Class::Variable);
        let parameter = |argument: &naga::FunctionArgument| match *self.shapes.inner(argument.ty) {
            TypeInner::Pointer { base, .. } => {
                Item::Pointer(Pointer::to_array(self.code.reserve(self.shapes.size(base).words)))
            }
            _ => Item::Value(self.filled(argument.ty, variable)),
        };
        let parameters = function.arguments.iter().map(parameter).collect();
        let result = function.result.as_ref().map(|result| self.filled(result.ty, variable)).unwrap_or_default();
        let routine = Routine { label: self.code.label(), mask: variable(self), parameters, result };
        self.routines.pending.push(handle);
        self.routines.known.insert(handle, routine.clone());
        routine
    }

    /// A value of this type, with a register from `word` for each word.
    fn filled(&mut self, ty: Handle<naga::Type>, word: impl Fn(&mut Self) -> Register) -> Value {
        let leaves = self.shapes.leaves(self.shapes.inner(ty));
        leaves.into_iter().map(|scalar| Number::from_words(scalar, || word(self))).collect()
    }

    fn read_all(&mut self, variables: &[Number]) -> Value {
        variables.iter().map(|number| number.map(|variable| self.code.fresh(Op::Read, &[variable]))).collect()
    }

    fn assign_all(&mut self, variables: &[Number], value: &[Number]) {
        for (variable, word) in words(variables).zip(words(value)) {
            self.code.push(Op::Assign, &[variable], &[word, Register::TRUE]);
        }
    }
}
