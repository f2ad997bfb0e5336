//! What lowering gives to the resource table and to the execution engine.

use naga::valid::ModuleInfo;
use naga::{Function, GlobalVariable, Handle, Module};
use smallvec::SmallVec;

use super::Intrinsic;
use crate::link::analysis::{BlockElements, CallGraph, Uses, VariableUse};
use crate::link::merge::{MergedBlockId, VariableId};

/// A validated module, with what its globals and functions mean.
#[derive(Debug)]
pub struct LoweredStage {
    pub module: Module,
    /// The validator's findings, which include the type of every expression.
    pub info: ModuleInfo,
    pub entry: Handle<Function>,
    /// By the index of the global.
    pub(super) roles: Vec<Role>,
    /// By the index of the function.
    pub(super) intrinsics: SmallVec<[Option<Intrinsic>; 8]>,
    pub(super) uses: Uses,
    /// Of the most deeply nested block.
    pub(super) nesting: usize,
}

impl LoweredStage {
    pub fn role(&self, global: Handle<GlobalVariable>) -> &Role {
        &self.roles[global.index()]
    }

    /// `None` for a function of the shader's own.
    pub fn intrinsic(&self, function: Handle<Function>) -> Option<Intrinsic> {
        self.intrinsics[function.index()]
    }

    pub fn call_graph(&self) -> CallGraph<Handle<Function>> {
        CallGraph::of_ir(&self.module.functions)
    }

    pub fn variable_use(&self, variable: VariableId<'_>) -> VariableUse {
        self.uses.variable(variable.index())
    }

    /// For an array of uniform or storage blocks.
    pub fn block_elements(&self, block: MergedBlockId<'_>) -> &BlockElements {
        self.uses.block_elements(block.index())
    }
}

/// Dropping nested blocks recurses, and the host's thread may have little stack.
impl Drop for LoweredStage {
    fn drop(&mut self) {
        with_stack_for(self.nesting, || drop(self.module.functions.take()));
    }
}

/// Runs one of naga's recursive walks over blocks that nest this deeply.
pub(super) fn with_stack_for<R>(nesting: usize, walk: impl FnOnce() -> R) -> R {
    // The validator's frames are far larger without optimisation.
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 64 << 10 } else { 8 << 10 };
    let bytes = (nesting + 8) * BYTES_PER_LEVEL;
    stacker::maybe_grow(bytes, bytes, walk)
}

/// What a global stands for. Each `usize` is the index of a variable of the merged stage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// A uniform of the default block, with its declared type even where the resource table trims it.
    Uniform(usize),
    /// A variable, or one member of a block wrapped in the block's dimensions.
    Input(usize),
    /// As [`Role::Input`].
    Output(usize),
    Shared(usize),
    /// The words of the *whole* uniform or storage block that holds this member: `array<u32>`, or for an array of
    /// blocks `array<array<u32>>` by flattened element. The members of a block are views of the same memory, so that
    /// naga finds the use of each. The lengths in the type mean nothing: the number of blocks, and what is bound to
    /// each, decide what is in range.
    Buffer(usize),
    /// One for each invocation. It starts as these words, or else as zero.
    Private(Option<Box<[u32]>>),
    /// The words of a constant that is too large for a value or has a dynamic index. It is never written.
    Table(Box<[u32]>),
}
