//! Appends expressions and statements to one function.

use std::mem;

use naga::{
    AddressSpace, BinaryOperator, Block, Expression, Function, GlobalVariable, Handle, LocalVariable, Span, Statement,
};
use smallvec::SmallVec;

use super::held::HeldStore;
use super::module::{Cached, ModuleBuilder};
use super::place::{Location, Place};
use super::statement::Jumps;
use super::types::{Shape, naga_scalar, vector_size};
use super::{FunctionHandle, Node};
use crate::glsl::tree::Value;
use crate::glsl::types::{Basic, Scalar};
use crate::glsl::{Shader, limits};
use crate::link::merge::Object;

/// A scalar, vector or matrix that has been evaluated.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub node: Node,
    pub ty: Basic,
}

/// How a function hands back its result.
#[derive(Clone, Copy)]
pub enum Outcome<'a> {
    Nothing,
    Value,
    Through(Place<'a>),
}

pub struct Builder<'m, 'a> {
    pub module: &'m mut ModuleBuilder<'a>,
    /// The shader object whose tree is being read.
    pub object: &'a Object<'a>,
    pub shader: &'a Shader,
    /// Its body is the block that is open.
    pub function: Function,
    pub outcome: Outcome<'a>,
    /// What each parameter and local variable stands for, from the one with the index `first_local`.
    pub locals: SmallVec<[Option<Place<'a>>; 8]>,
    pub first_local: usize,
    pub jumps: Jumps,
    /// The blocks that are open, beside the function's own.
    pub depth: usize,
    /// Expressions from this index on are in no `Emit` yet.
    unemitted: usize,
    /// The last store to a whole local variable, if it is in no statement yet.
    pub held: Option<HeldStore>,
    /// The expressions that are being lowered, one inside another.
    pub expression_depth: usize,
}

impl<'m, 'a> Builder<'m, 'a> {
    pub fn new(module: &'m mut ModuleBuilder<'a>, object: &'a Object<'a>) -> Self {
        module.serial += 1;
        Self {
            module,
            object,
            shader: object.shader,
            function: Function::default(),
            outcome: Outcome::Nothing,
            locals: SmallVec::new(),
            first_local: 0,
            jumps: Jumps::default(),
            depth: 0,
            unemitted: 0,
            held: None,
            expression_depth: 0,
        }
    }

    /// Puts the function in its place in the module.
    pub fn finish(&mut self, handle: FunctionHandle) {
        self.flush();
        mem::swap(&mut self.module.functions[handle], &mut self.function);
    }

    /// An expression that is evaluated here.
    #[inline]
    pub fn emit(&mut self, expression: Expression) -> Node {
        self.module.operations += 1;
        self.function.expressions.append(expression, Span::UNDEFINED)
    }

    /// An expression that no `Emit` may cover: a literal, an argument, a variable or the result of a call.
    pub fn declare(&mut self, expression: Expression) -> Node {
        self.flush();
        self.unemitted += 1;
        self.emit(expression)
    }

    pub fn expression(&self, node: Node) -> &Expression {
        &self.function.expressions[node]
    }

    #[inline]
    fn flush(&mut self) {
        let function = &mut self.function;
        if self.unemitted < function.expressions.len() {
            function.body.push(Statement::Emit(function.expressions.range_from(self.unemitted)), Span::UNDEFINED);
            self.unemitted = function.expressions.len();
            self.module.operations += 1;
        }
    }

    #[inline]
    pub fn push(&mut self, statement: Statement) {
        self.release();
        self.append(statement);
    }

    /// As [`Self::push`], for a statement that neither sees the held store nor jumps.
    pub fn append(&mut self, statement: Statement) {
        self.flush();
        self.module.operations += 1;
        self.function.body.push(statement, Span::UNDEFINED);
    }

    /// Gathers what `fill` appends in a block of its own.
    pub fn block<R>(&mut self, fill: impl FnOnce(&mut Self) -> R) -> (Block, R) {
        self.release();
        self.flush();
        let outer = mem::take(&mut self.function.body);
        self.depth += 1;
        self.module.nesting = self.module.nesting.max(self.depth);
        if self.depth > limits::LOWERED_NESTING {
            self.module.fail(format_args!("nests branches past the limit of {} levels", limits::LOWERED_NESTING));
        }
        let result = fill(self);
        self.release();
        self.flush();
        self.depth -= 1;
        (mem::replace(&mut self.function.body, outer), result)
    }

    /// Runs what `fill` appends only if the condition holds.
    pub fn when<R>(&mut self, condition: Node, fill: impl FnOnce(&mut Self) -> R) -> R {
        let (accept, result) = self.block(fill);
        self.push(Statement::If { condition, accept, reject: Block::new() });
        result
    }

    /// Runs what `fill` appends for each `uint` below `count`, which is not zero.
    pub fn repeat(&mut self, count: u32, fill: impl FnOnce(&mut Self, Node)) {
        let counter = self.variable_pointer(Shape::Basic(super::types::UINT));
        let [zero, one, count] = [0, 1, count].map(|value| self.uint(value));
        self.push(Statement::Store { pointer: counter, value: zero });
        let (body, done) = self.block(|this| {
            let index = this.emit(Expression::Load { pointer: counter });
            let next = this.binary(BinaryOperator::Add, index, one);
            let done = this.binary(BinaryOperator::GreaterEqual, next, count);
            fill(this, index);
            this.push(Statement::Store { pointer: counter, value: next });
            done
        });
        self.push(Statement::Loop { body, continuing: Block::new(), break_if: Some(done) });
    }

    pub fn variable_pointer(&mut self, shape: Shape<'_>) -> Node {
        let variable = LocalVariable { name: None, ty: self.module.types.get(shape), init: None };
        let variable = self.function.local_variables.append(variable, Span::UNDEFINED);
        self.declare(Expression::LocalVariable(variable))
    }

    pub fn variable(&mut self, shape: Shape<'a>) -> Place<'a> {
        Place::new(Location::Pointer(self.variable_pointer(shape), AddressSpace::Function), shape)
    }

    pub fn global_pointer(&mut self, global: Handle<GlobalVariable>) -> Node {
        let owner = self.module.serial;
        if let Some(cached) = self.module.made.pointers[global.index()].filter(|cached| cached.owner == owner) {
            return cached.node;
        }
        let node = self.declare(Expression::GlobalVariable(global));
        self.module.made.pointers[global.index()] = Some(Cached { owner, node });
        node
    }

    pub fn uint(&mut self, value: u32) -> Node {
        self.scalar(Value::Uint(value))
    }

    #[inline]
    pub fn binary(&mut self, op: BinaryOperator, left: Node, right: Node) -> Node {
        self.emit(Expression::Binary { op, left, right })
    }

    #[inline]
    pub fn extract(&mut self, base: Node, index: u32) -> Node {
        self.emit(Expression::AccessIndex { base, index })
    }

    pub fn select(&mut self, condition: Node, accept: Node, reject: Node) -> Node {
        self.emit(Expression::Select { condition, accept, reject })
    }

    pub fn compose(&mut self, shape: Shape<'_>, components: Vec<Node>) -> Node {
        let ty = self.module.types.get(shape);
        self.emit(Expression::Compose { ty, components })
    }

    /// Composes a value from what `part` gives for each field, element, column or component.
    pub fn compose_with(&mut self, shape: Shape<'_>, mut part: impl FnMut(&mut Self, u32) -> Node) -> Node {
        if matches!(shape, Shape::Basic(basic) if basic.is_scalar()) {
            return part(self, 0);
        }
        let components = (0..shape.parts().unwrap_or(0)).map(|index| part(self, index)).collect();
        self.compose(shape, components)
    }

    /// Repeats a scalar to make a vector with this many rows. Anything else stays as it is.
    #[inline]
    pub fn widen(&mut self, operand: Operand, rows: u8) -> Node {
        if rows == 1 || !operand.ty.is_scalar() {
            return operand.node;
        }
        self.emit(Expression::Splat { size: vector_size(rows), value: operand.node })
    }

    /// An `As`, even to the type that the value has.
    pub fn cast(&mut self, expr: Node, scalar: Scalar) -> Node {
        self.emit(Expression::As { expr, target: naga_scalar(scalar) })
    }

    #[inline]
    pub fn convert(&mut self, operand: Operand, scalar: Scalar) -> Node {
        if operand.ty.scalar == scalar {
            return operand.node;
        }
        match self.known_integer(operand.node) {
            Some(bits) if scalar == Scalar::Uint => self.uint(bits),
            _ => self.cast(operand.node, scalar),
        }
    }

    pub fn bitcast(&mut self, expr: Node, ty: Basic) -> Node {
        let ty = self.module.types.basic(ty);
        self.emit(Expression::Bitcast { expr, ty })
    }
}
