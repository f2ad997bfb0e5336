//! The use analysis: what the code that a stage's entry function reaches does with each variable.
//!
//! Whether a variable is read or written comes from the IR. Which elements are used is noted by the front end as it
//! lowers each index, because only its language says which indices count as constant, and because the IR flattens an
//! array of blocks.

use naga::valid::{GlobalUse, ModuleInfo};
use naga::{Expression, Function, GlobalVariable, Handle, Module, Statement};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::walk::{root, statements};
use crate::link::lower::Intrinsic;

/// The uses in one stage. Variables and blocks go by the front end's numbers, as in a
/// [`Role`](crate::link::lower::Role).
#[derive(Debug)]
pub struct Uses {
    variables: Vec<VariableUse>,
    blocks: Vec<BlockElements>,
}

impl Uses {
    /// With nothing used.
    pub fn new(variables: usize, blocks: usize) -> Self {
        Self { variables: vec![VariableUse::default(); variables], blocks: vec![BlockElements::default(); blocks] }
    }

    pub fn variable(&self, variable: usize) -> VariableUse {
        self.variables[variable]
    }

    /// For an array of uniform or storage blocks.
    pub fn block_elements(&self, block: usize) -> &BlockElements {
        &self.blocks[block]
    }

    pub fn note_global(&mut self, variable: usize, global: Handle<GlobalVariable>) {
        self.variables[variable].global = Some(global);
    }

    pub fn note_length(&mut self, variable: usize, length: UsedLength) {
        let known = &mut self.variables[variable].length;
        *known = length.max(*known);
    }

    pub fn note_block_element(&mut self, block: usize, subscripts: Subscripts) {
        self.blocks[block].insert(subscripts);
    }

    /// Finds the reads and writes in a validated module. `intrinsics` is by the index of the function.
    pub fn find_accesses(
        &mut self,
        module: &Module,
        info: &ModuleInfo,
        entry: Handle<Function>,
        intrinsics: &[Option<Intrinsic>],
    ) {
        let atomic_targets = atomic_targets(module, intrinsics);
        for variable in &mut self.variables {
            let Some(global) = variable.global else { continue };
            let found = info[entry][global];
            variable.read = found.contains(GlobalUse::READ);
            variable.written = found.contains(GlobalUse::WRITE) || atomic_targets.contains(&global);
        }
    }
}

/// The globals that atomic operations write. naga takes a pointer that is passed to a function as only read.
fn atomic_targets(module: &Module, intrinsics: &[Option<Intrinsic>]) -> FxHashSet<Handle<GlobalVariable>> {
    let is_atomic = |intrinsic: &Option<Intrinsic>| matches!(intrinsic, Some(Intrinsic::Atomic(_)));
    let mut targets = FxHashSet::default();
    if !intrinsics.iter().any(is_atomic) {
        return targets;
    }
    for (_, caller) in module.functions.iter() {
        for statement in statements(&caller.body) {
            if let Statement::Call { function, arguments, .. } = statement
                && is_atomic(&intrinsics[function.index()])
                && let Expression::GlobalVariable(global) = *root(caller, arguments[0])
            {
                targets.insert(global);
            }
        }
    }
    targets
}

/// What the code that the entry function reaches does with a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VariableUse {
    pub read: bool,
    pub written: bool,
    pub length: UsedLength,
    /// `None` if no such code names it.
    pub global: Option<Handle<GlobalVariable>>,
}

impl VariableUse {
    pub fn is_live(self) -> bool {
        self.read || self.written
    }
}

/// How much is used of the outermost dimension of a variable's own type. More compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum UsedLength {
    /// The highest constant index, plus one.
    Prefix(u32),
    /// An index is dynamic, or the variable is used whole or is no array.
    Whole,
}

impl Default for UsedLength {
    fn default() -> Self {
        Self::Prefix(0)
    }
}

/// One index for each dimension of an array of blocks; `None` if it is dynamic.
pub type Subscripts = SmallVec<[Option<u32>; 2]>;

/// The elements that are used of an array of blocks.
#[derive(Clone, Debug, Default)]
pub struct BlockElements {
    subscripts: FxHashSet<Subscripts>,
    /// Each set of dimensions that were dynamic together, one bit for each dimension.
    dynamic: SmallVec<[u32; 2]>,
}

impl BlockElements {
    fn insert(&mut self, subscripts: Subscripts) {
        let dynamic = subscripts.iter().rev().fold(0, |bits, index| bits << 1 | u32::from(index.is_none()));
        if self.subscripts.insert(subscripts) && !self.dynamic.contains(&dynamic) {
            self.dynamic.push(dynamic);
        }
    }

    /// Whether the element with these indices, outermost first, is used.
    pub fn contains(&self, indices: &[u32]) -> bool {
        self.dynamic.iter().any(|dynamic| {
            let masked = indices.iter().enumerate().map(|(at, &index)| (dynamic >> at & 1 == 0).then_some(index));
            self.subscripts.contains(&masked.collect::<Subscripts>())
        })
    }
}
