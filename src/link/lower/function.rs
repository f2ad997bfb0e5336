//! A function's signature, parameters and body.

use naga::{AddressSpace, Block, Expression, Statement};

use super::builder::{Builder, Outcome};
use super::module::{self, ModuleBuilder};
use super::place::{Location, Place};
use super::statement::Flow;
use super::types::Shape;
use super::{FunctionHandle, Node, TypeHandle};
use crate::glsl::arena::List;
use crate::glsl::tree::{Direction, Function, Local};
use crate::glsl::types::Type;
use crate::link::merge::FunctionRef;

/// `main`, after every object's initializers. Nothing can call `main`, so they run once.
pub fn lower_entry(module: &mut ModuleBuilder<'_>, handle: FunctionHandle) {
    let merged = module.merged;
    let mut builder = Builder::new(module, &merged.objects[merged.main.object]);
    for object in &merged.objects {
        (builder.object, builder.shader) = (object, object.shader);
        object.shader.initializers.iter().for_each(|&initializer| builder.effect(initializer));
    }
    builder.object = &merged.objects[merged.main.object];
    builder.shader = builder.object.shader;
    builder.define(merged.function(merged.main));
    builder.finish(handle);
}

pub fn lower(module: &mut ModuleBuilder<'_>, source: FunctionRef, handle: FunctionHandle) {
    let merged = module.merged;
    let mut builder = Builder::new(module, &merged.objects[source.object]);
    builder.define(merged.function(source));
    builder.finish(handle);
}

/// Whether the argument is a value. Otherwise it is a pointer to a variable that the caller made for this call.
pub fn is_passed_by_value(parameter: &Local) -> bool {
    parameter.direction == Direction::In && !Shape::of(&parameter.ty).is_large()
}

impl<'a> Builder<'_, 'a> {
    fn define(&mut self, function: &'a Function) {
        let body = function.body.unwrap_or(List::EMPTY);
        if self.function.body.is_empty() {
            // Most statements become an `Emit` and a `Store`.
            self.function.body = Block::with_capacity(body.len().min(256) * 2 + 2);
        }
        self.first_local = function.locals.ids().next().map_or(0, |first| first.index());
        self.locals.resize(function.locals.len(), None);
        self.function.arguments.reserve_exact(function.parameters.len());
        for (slot, parameter) in self.shader.locals[function.parameters].iter().enumerate() {
            self.locals[slot] = Some(self.parameter(parameter));
        }
        let result = Shape::of(&function.result);
        if result.is_large() {
            self.outcome = Outcome::Through(self.pointer_argument(result));
        } else if !matches!(function.result, Type::Void) {
            self.outcome = Outcome::Value;
            self.function.result = Some(module::result(self.module.types.get(result)));
        }
        if let (Flow::GoesOn, Outcome::Value) = (self.statements(body), self.outcome) {
            // GLSL leaves the result undefined. Zero keeps every run the same.
            let value = Some(self.zero(result));
            self.push(Statement::Return { value });
        }
    }

    fn parameter(&mut self, parameter: &'a Local) -> Place<'a> {
        let shape = Shape::of(&parameter.ty);
        if !is_passed_by_value(parameter) {
            return self.pointer_argument(shape);
        }
        let ty = self.module.types.get(shape);
        let value = self.argument(ty);
        if !parameter.reassigned && !parameter.ty.is_array() {
            return Place::value(value, shape);
        }
        let variable = self.variable(shape);
        self.store(variable, value);
        variable
    }

    fn pointer_argument(&mut self, shape: Shape<'a>) -> Place<'a> {
        let pointee = self.module.types.get(shape);
        let ty = self.module.types.pointer(pointee, AddressSpace::Function);
        Place::new(Location::Pointer(self.argument(ty), AddressSpace::Function), shape)
    }

    fn argument(&mut self, ty: TypeHandle) -> Node {
        let index = self.function.arguments.len() as u32;
        self.function.arguments.push(module::argument(ty));
        self.declare(Expression::FunctionArgument(index))
    }
}
