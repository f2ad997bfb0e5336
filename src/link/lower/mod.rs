//! One merged stage to a naga module, which naga validates and whose use analysis says what is live.
//!
//! The execution engine relies on the contract below. Where it says nothing, naga's meaning holds.
//!
//! # Functions
//!
//! - The module has no entry point. [`LoweredStage::entry`] is a plain function with no argument or result: the
//!   initializers that are not constant, then `main`.
//! - It holds only what the entry reaches once constant conditions are folded. A callee comes before its callers.
//! - An operation that naga lacks is a call to an empty function, which [`LoweredStage::intrinsic`] names.
//! - A call through a subroutine uniform is a `Switch` on its value, a subroutine index.
//! - Local variables have no initializer and start at zero. A pointer argument always points to a whole local
//!   variable of the caller, except in a call of an intrinsic.
//! - Blocks nest no deeper than [`limits::LOWERED_NESTING`](crate::glsl::limits::LOWERED_NESTING).
//!
//! # Data
//!
//! - Every global is in the `Private` space, has no initializer, and has a [`Role`] that says what it really is.
//! - Samplers, images, atomic counters and subroutine uniforms are `u32` handles, which the engine chooses.
//! - No value has more than [`VALUE_COMPONENTS`] scalars. Anything larger stays in memory and is copied and compared
//!   in loops; as an argument it is a pointer to a copy, and as a result a last pointer argument.
//! - `Access` applies only to pointers. Its index, signed or not, can be out of range: then a load gives zero and a
//!   store is dropped. `AccessIndex` is always in range, except in a [`Role::Buffer`].
//! - The strides and offsets of naga's types mean nothing. Where this module gives *words*, they are packed in order
//!   of element, field, column and row: a `bool` is 0 or 1, and a `double` is two words, the low one first.
//!
//! # Operations
//!
//! - Expressions: `Literal`, `ZeroValue`, `Compose`, `Access`, `AccessIndex`, `Splat`, `Swizzle`, `FunctionArgument`,
//!   `GlobalVariable`, `LocalVariable`, `Load`, `Unary`, `Binary`, `Select`, `Derivative`, `Relational`, `Math`, `As`,
//!   `Bitcast` and `CallResult`. None has an effect, and none may trap: both sides of a `Select` are evaluated, an
//!   integer divisor can be zero, and a shift can be too large.
//! - Statements: `Emit`, `If`, `Switch`, `Loop`, `Break`, `Continue`, `Return`, `Kill`, `Store`, `Call`,
//!   `ControlBarrier` and `MemoryBarrier`.
//! - `As` to the same type occurs. It hides from the validator a constant that GLSL allows and WGSL does not.
//! - `Bitcast` also goes between `f64` and `vec2<u32>`.

mod branch;
mod buffer;
mod builder;
mod builtin;
mod call;
mod constant;
mod construct;
mod expression;
mod function;
mod held;
mod intrinsic;
mod memory;
mod module;
mod operator;
mod order;
mod place;
mod shell;
mod stage;
mod statement;
#[cfg(test)]
mod tests;
mod types;
mod validate;

pub use self::intrinsic::Intrinsic;
use self::module::ModuleBuilder;
use self::shell::Shell;
pub use self::stage::{BlockElements, LoweredStage, Reach, Role, VariableUse};
use self::types::Types;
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
    let Shell { types, globals, functions, expressions, stale_spans } = Shell::take();
    let mut builder = ModuleBuilder::new(merged, Types::new(types), globals, functions);
    // Folding decides what is reached, so a function is found only while a caller is lowered.
    let entry = builder.add_function(None);
    descend(|| {
        function::lower_entry(&mut builder, entry, expressions);
        while let Some((source, handle)) = builder.next_pending() {
            function::lower(&mut builder, source, handle);
        }
    });
    stage::with_stack_for(builder.nesting, || validate::finish(builder, entry, stale_spans))
}
