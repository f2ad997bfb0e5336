//! One merged stage to a naga module, which naga validates.
//!
//! The module is in a dialect of naga's IR. `docs/ir.md` defines it, and is the execution engine's contract.

mod branch;
mod buffer;
mod builder;
mod builtin;
mod call;
mod constant;
mod construct;
mod draft;
mod expression;
mod function;
mod held;
mod intrinsic;
mod memory;
mod module;
mod operator;
mod place;
mod stage;
mod statement;
#[cfg(test)]
mod tests;
mod types;

pub use self::intrinsic::Intrinsic;
use self::module::ModuleBuilder;
pub use self::stage::{LoweredStage, Role};
use super::error::LinkResult;
use super::merge::MergedStage;
use crate::glsl::arena::descend;

/// The most scalars in one value.
pub const VALUE_COMPONENTS: u64 = 64;

/// An expression of the function that is being built.
type Node = naga::Handle<naga::Expression>;
type TypeHandle = naga::Handle<naga::Type>;
type FunctionHandle = naga::Handle<naga::Function>;

/// Fails only for a stage that is past one of the limits.
pub fn lower(merged: &MergedStage<'_>) -> LinkResult<LoweredStage> {
    let mut builder = ModuleBuilder::new(merged);
    // Folding decides what is reached, so a function is found only while a caller is lowered.
    let entry = builder.add_function(None);
    descend(|| {
        function::lower_entry(&mut builder, entry);
        while let Some((source, handle)) = builder.next_pending() {
            function::lower(&mut builder, source, handle);
        }
    });
    stage::with_stack_for(builder.nesting, || builder.into_draft(entry)?.finish())
}
