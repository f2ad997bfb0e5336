//! Which words of the default block a stage can read. The table lists whole arrays, so it says less.

use std::ops::Range;

use naga::{ArraySize, Expression, Function, Handle, Module, Type, TypeInner};

use crate::link::lower::Role;
use crate::link::program::{Binding, LinkedStage};

/// The words that a pointer can reach, and their type if it is known to reach them all.
type Target = (Range<u32>, Option<Handle<Type>>);

fn words(module: &Module, ty: Handle<Type>) -> u32 {
    match module.types[ty].inner {
        TypeInner::Scalar(scalar) => u32::from(scalar.width).div_ceil(4),
        TypeInner::Vector { size, scalar } => size as u32 * u32::from(scalar.width).div_ceil(4),
        TypeInner::Matrix { columns, rows, scalar } => columns as u32 * rows as u32 * u32::from(scalar.width / 4),
        TypeInner::Array { base, size: ArraySize::Constant(length), .. } => length.get() * words(module, base),
        TypeInner::Struct { ref members, .. } => members.iter().map(|member| words(module, member.ty)).sum(),
        _ => 0,
    }
}

impl LinkedStage {
    /// The words behind each load from a uniform.
    pub fn uniform_reads(&self) -> impl Iterator<Item = Range<u32>> {
        self.code.module.functions.iter().flat_map(move |(_, function)| {
            function.expressions.iter().filter_map(move |(_, expression)| match *expression {
                Expression::Load { pointer } => Some(self.target(function, pointer)?.0),
                _ => None,
            })
        })
    }

    fn target(&self, function: &Function, pointer: Handle<Expression>) -> Option<Target> {
        let module = &self.code.module;
        match function.expressions[pointer] {
            Expression::GlobalVariable(global) => {
                let &Role::Uniform(variable) = self.code.role(global) else { return None };
                let Binding::Words(range) = &self.bindings[variable] else { return None };
                Some((range.clone(), Some(module.global_variables[global].ty)))
            }
            Expression::Access { base, .. } => Some((self.target(function, base)?.0, None)),
            Expression::AccessIndex { base, index } => {
                let (whole, ty) = self.target(function, base)?;
                let (skipped, part) = match ty.map(|ty| &module.types[ty].inner) {
                    Some(&TypeInner::Array { base, .. }) => (index * words(module, base), base),
                    Some(TypeInner::Struct { members, .. }) => {
                        let before = &members[..index as usize];
                        (before.iter().map(|member| words(module, member.ty)).sum(), members[index as usize].ty)
                    }
                    _ => return Some((whole, None)),
                };
                let start = whole.start + skipped;
                Some((start..start + words(module, part), Some(part)))
            }
            _ => None,
        }
    }
}
