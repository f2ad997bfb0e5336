//! Walks over the IR that every analysis needs. None recurses.

use naga::{Block, Expression, Function, Handle, Statement};
use smallvec::SmallVec;

/// The statements of a block at every depth, in the order of the text. A branch or loop comes before its contents.
pub fn statements(block: &Block) -> impl Iterator<Item = &Statement> {
    let mut current = block.iter();
    let mut waiting = SmallVec::<[std::slice::Iter<'_, Statement>; 8]>::new();
    std::iter::from_fn(move || {
        let statement = loop {
            match current.next() {
                Some(statement) => break statement,
                None => current = waiting.pop()?,
            }
        };
        match statement {
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                waiting.extend([std::mem::replace(&mut current, first.iter()), second.iter()]);
            }
            Statement::Block(inner) => waiting.push(std::mem::replace(&mut current, inner.iter())),
            Statement::Switch { cases, .. } => {
                waiting.push(std::mem::take(&mut current));
                waiting.extend(cases.iter().rev().map(|case| case.body.iter()));
            }
            _ => {}
        }
        Some(statement)
    })
}

/// What a chain of indices starts from. For a pointer that is a global, a local variable or an argument.
pub fn root(function: &Function, mut pointer: Handle<Expression>) -> &Expression {
    while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } = function.expressions[pointer] {
        pointer = base;
    }
    &function.expressions[pointer]
}
