//! Loads and stores through pointers. A store to a whole local variable is held back, so that a run of statements such
//! as `sum += ...` passes the value on and stores once.

use naga::{AddressSpace, Expression, Statement};

use super::Node;
use super::builder::Builder;

#[derive(Clone, Copy)]
pub struct HeldStore {
    variable: Node,
    value: Node,
}

impl Builder<'_, '_> {
    #[inline]
    pub fn load_pointer(&mut self, pointer: Node, space: AddressSpace) -> Node {
        match self.held {
            Some(held) if held.variable == pointer => return held.value,
            Some(_) if space == AddressSpace::Function && !self.is_whole_variable(pointer) => self.release(),
            _ => {}
        }
        self.emit(Expression::Load { pointer })
    }

    pub fn store_pointer(&mut self, pointer: Node, space: AddressSpace, value: Node) {
        if space != AddressSpace::Function {
            return self.append(Statement::Store { pointer, value });
        }
        self.held.take_if(|held| held.variable == pointer);
        self.release();
        // A literal that got through to a condition would change what is active.
        let decides = self.known_bool(value).is_some() || self.known_integer(value).is_some();
        if self.is_whole_variable(pointer) && !decides {
            self.held = Some(HeldStore { variable: pointer, value });
        } else {
            self.append(Statement::Store { pointer, value });
        }
    }

    /// Makes the held store, before anything that could see the variable or leave the block.
    #[inline]
    pub fn release(&mut self) {
        if let Some(HeldStore { variable, value }) = self.held.take() {
            self.append(Statement::Store { pointer: variable, value });
        }
    }

    /// A callee sees a local variable only through an argument that points to all of it.
    pub fn release_if_among(&mut self, arguments: &[Node]) {
        if self.held.is_some_and(|held| arguments.contains(&held.variable)) {
            self.release();
        }
    }

    /// A variable has one such expression, so two that differ are different variables.
    #[inline]
    fn is_whole_variable(&self, pointer: Node) -> bool {
        matches!(self.expression(pointer), Expression::LocalVariable(_))
    }
}
