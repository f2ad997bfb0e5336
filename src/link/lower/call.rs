//! Calls: arguments are copied in from left to right, and results copied out (GLSL 4.60 §6.1.1).

use naga::{AddressSpace, Block, Expression, Statement, SwitchCase, SwitchValue};
use smallvec::SmallVec;

use super::builder::Builder;
use super::function::is_passed_by_value;
use super::module::Signature;
use super::place::{Location, Place};
use super::statement::default_case;
use super::types::Shape;
use super::{FunctionHandle, Intrinsic, Node, TypeHandle};
use crate::glsl::source::Span;
use crate::glsl::tree::{Direction, ExprId, FunctionId};
use crate::glsl::types::{Basic, Type};
use crate::link::error::Site;
use crate::link::merge::FunctionRef;

/// An argument of an intrinsic, with its type.
pub type Argument = (Node, TypeHandle);

/// A call whose arguments have been evaluated.
struct Prepared<'a> {
    arguments: Vec<Node>,
    /// Each `out` and `inout` argument, with the variable that the callee gets for it.
    outputs: SmallVec<[(Place<'a>, Place<'a>); 1]>,
    /// The variable that receives a large result.
    result: Option<Place<'a>>,
    returns_value: bool,
}

impl<'a> Builder<'_, 'a> {
    pub fn call(&mut self, function: FunctionId, arguments: &[ExprId], span: Span) -> Place<'a> {
        let declared = &self.shader.functions[function];
        let Some(callee) = self.object.definitions[function.index()] else {
            let shader = self.shader;
            let message = format!("function `{}` is called, but no {} shader defines it", declared.name, shader.stage);
            let error =
                Site { shader, span }.error(message).note("it is declared here", shader.source.place(declared.span));
            self.module.fail_with(Box::new(error));
            return Place::NOTHING;
        };
        let prepared = self.prepare(callee, arguments);
        let handle = self.module.function(callee);
        let value = self.invoke(handle, prepared.arguments, prepared.returns_value);
        self.copy_out(&prepared.outputs);
        let value = value.map(|value| Place::value(value, Shape::of(&declared.result)));
        value.or(prepared.result).unwrap_or(Place::NOTHING)
    }

    /// A switch over every function of the uniform's type. For any other index it does nothing.
    pub fn call_subroutine(&mut self, operands: &[ExprId], shape: Shape<'a>) -> Place<'a> {
        let (merged, uniform) = (self.module.merged, operands[0]);
        let selector = self.value(uniform);
        let Type::Subroutine(name) = &self.shader.exprs[uniform].ty else {
            self.module.fail("calls something that is not a subroutine uniform");
            return Place::NOTHING;
        };
        let mut compatible = merged.subroutines.iter().filter(|candidate| candidate.types.contains(name)).peekable();
        let Some(first) = compatible.peek() else { return self.variable(shape) };
        let prepared = self.prepare(first.function, &operands[1..]);
        let result =
            if prepared.returns_value { self.variable(shape) } else { prepared.result.unwrap_or(Place::NOTHING) };
        let mut cases = Vec::new();
        for subroutine in compatible {
            let handle = self.module.function(subroutine.function);
            let (body, ()) = self.block(|this| {
                if let Some(value) = this.invoke(handle, prepared.arguments.clone(), prepared.returns_value) {
                    this.store(result, value);
                }
            });
            cases.push(SwitchCase { value: SwitchValue::U32(subroutine.index), body, fall_through: false });
        }
        cases.push(default_case(Block::new()));
        self.push(Statement::Switch { selector, cases });
        self.copy_out(&prepared.outputs);
        result
    }

    fn prepare(&mut self, callee: FunctionRef, arguments: &[ExprId]) -> Prepared<'a> {
        let merged = self.module.merged;
        let function = merged.function(callee);
        let parameters = &merged.objects[callee.object].shader.locals[function.parameters];
        let (mut nodes, mut outputs) = (Vec::with_capacity(arguments.len()), SmallVec::new());
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            if is_passed_by_value(parameter) {
                nodes.push(self.value(argument));
                continue;
            }
            let argument = self.place(argument);
            let variable = self.pass_variable(Shape::of(&parameter.ty), &mut nodes);
            if parameter.direction != Direction::Out {
                self.copy(variable, argument);
            }
            if parameter.direction != Direction::In {
                outputs.push((argument, variable));
            }
        }
        let shape = Shape::of(&function.result);
        let result = shape.is_large().then(|| self.pass_variable(shape, &mut nodes));
        let returns_value = result.is_none() && !matches!(function.result, Type::Void);
        Prepared { arguments: nodes, outputs, result, returns_value }
    }

    fn pass_variable(&mut self, shape: Shape<'a>, arguments: &mut Vec<Node>) -> Place<'a> {
        let pointer = self.variable_pointer(shape);
        arguments.push(pointer);
        Place::new(Location::Pointer(pointer, AddressSpace::Function), shape)
    }

    fn copy_out(&mut self, outputs: &[(Place<'a>, Place<'a>)]) {
        outputs.iter().for_each(|&(argument, variable)| self.copy(argument, variable));
    }

    fn invoke(&mut self, function: FunctionHandle, arguments: Vec<Node>, returns_value: bool) -> Option<Node> {
        self.module.operations += arguments.len();
        self.release_if_among(&arguments);
        let result = returns_value.then(|| self.declare(Expression::CallResult(function)));
        self.append(Statement::Call { function, arguments, result });
        result
    }

    pub fn call_intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Argument], result: Basic) -> Node {
        let result = self.module.types.basic(result);
        self.intrinsic(intrinsic, arguments, Some(result)).expect("a call with a result type has a result")
    }

    pub fn run_intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Argument]) {
        self.intrinsic(intrinsic, arguments, None);
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Argument], result: Option<TypeHandle>) -> Option<Node> {
        let signature = Signature { intrinsic, arguments: arguments.iter().map(|&(_, ty)| ty).collect(), result };
        let function = self.module.intrinsic(signature);
        self.invoke(function, arguments.iter().map(|&(node, _)| node).collect(), result.is_some())
    }
}
