//! What the functions of a stage share: types, globals, one another, and the budget.

use naga::{AddressSpace, Arena, Function, GlobalVariable, Handle, MemoryDecorations, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::buffer::{self, Layouts};
use super::constant::words;
use super::types::{Shape, Types};
use super::{BlockElements, FunctionHandle, Intrinsic, Node, Role, TypeHandle, VariableUse};
use crate::glsl::tree::{Storage, Value};
use crate::glsl::types::Scalar;
use crate::glsl::{Diagnostic, limits};
use crate::link::error::error;
use crate::link::merge::{FunctionRef, MergedStage, VariableId};

/// A function whose calls name provisional handles, which are in order of discovery.
#[derive(Default)]
pub struct Draft {
    pub function: Function,
    pub intrinsic: Option<Intrinsic>,
    pub callees: SmallVec<[FunctionHandle; 4]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    pub intrinsic: Intrinsic,
    pub arguments: SmallVec<[TypeHandle; 6]>,
    pub result: Option<TypeHandle>,
}

/// An expression that one function uses many times. The caches that hold these are never cleared.
#[derive(Clone, Copy)]
pub struct Cached {
    /// The serial number of the function that it belongs to.
    pub owner: u32,
    pub node: Node,
}

pub struct ModuleBuilder<'a> {
    pub merged: &'a MergedStage<'a>,
    pub types: Types,
    pub layouts: Layouts,

    pub globals: Arena<GlobalVariable>,
    pub roles: Vec<Role>,
    pub uses: Vec<VariableUse>,
    pub elements: Vec<BlockElements>,
    tables: FxHashMap<(*const Value, TypeHandle), Handle<GlobalVariable>>,

    pub functions: Vec<Draft>,
    /// naga makes a handle only by appending to an arena, so this holds an empty function for each draft.
    pub slots: Arena<Function>,
    defined: FxHashMap<FunctionRef, FunctionHandle>,
    intrinsics: FxHashMap<Signature, FunctionHandle>,
    pending: Vec<(FunctionRef, FunctionHandle)>,

    /// Counts the functions that were begun.
    pub serial: u32,
    /// By the index of the global.
    pub pointers: Vec<Option<Cached>>,
    pub literals: FxHashMap<(Scalar, u64), Cached>,

    /// Expressions and statements so far; those that are slow to validate count as several.
    pub operations: usize,
    /// Of the most deeply nested block so far.
    pub nesting: usize,
    pub error: Option<Box<Diagnostic>>,
}

impl<'a> ModuleBuilder<'a> {
    pub fn new(merged: &'a MergedStage<'a>) -> Self {
        let expected_globals = merged.variables.len().min(64);
        Self {
            merged,
            types: Types::default(),
            layouts: Layouts::default(),
            globals: Arena::new(),
            roles: Vec::with_capacity(expected_globals),
            uses: vec![VariableUse::default(); merged.variables.len()],
            elements: vec![BlockElements::default(); merged.blocks.len()],
            tables: FxHashMap::default(),
            functions: Vec::new(),
            slots: Arena::new(),
            defined: FxHashMap::default(),
            intrinsics: FxHashMap::default(),
            pending: Vec::new(),
            serial: 0,
            pointers: Vec::with_capacity(expected_globals),
            literals: FxHashMap::with_capacity_and_hasher(14, Default::default()),
            operations: 0,
            nesting: 0,
            error: None,
        }
    }

    /// Once this holds, every walk gives up at its next step and what was built is thrown away.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.operations > limits::LOWERED_OPERATIONS
    }

    #[cold]
    pub fn fail(&mut self, problem: impl std::fmt::Display) {
        self.fail_with(error(format!("the {} shader {problem}", self.merged.stage)));
    }

    pub fn fail_with(&mut self, error: Box<crate::glsl::Diagnostic>) {
        if !self.is_exhausted() {
            self.error = Some(error);
            self.operations = limits::LOWERED_OPERATIONS + 1;
        }
    }

    /// The global for a variable, made on first use.
    pub fn global(&mut self, id: VariableId<'a>) -> Handle<GlobalVariable> {
        if let Some(global) = self.uses[id.index()].global {
            return global;
        }
        let variable = &self.merged.variables[id];
        let dimensions = variable.block.map_or(&[][..], |block| &self.merged.blocks[block].dimensions);
        let ty = if variable.place.is_some() {
            buffer::view_type(&mut self.types, !dimensions.is_empty())
        } else {
            let own = self.types.get(Shape::of(&variable.ty));
            dimensions.iter().rev().fold(own, |element, &len| self.types.array(element, len))
        };
        let role = match variable.global.storage {
            Storage::Uniform if variable.place.is_none() => Role::Uniform(id.index()),
            Storage::Uniform | Storage::Buffer => Role::Buffer(id.index()),
            Storage::In => Role::Input(id.index()),
            Storage::Out => Role::Output(id.index()),
            Storage::Shared => Role::Shared(id.index()),
            Storage::Private | Storage::Const => Role::Private(variable.initial.map(words)),
        };
        let global = self.add_global(ty, role);
        *self.uses[id.index()].global.insert(global)
    }

    /// The global that holds a constant, made on first use.
    pub fn table(&mut self, values: &[Value], shape: Shape<'_>) -> Handle<GlobalVariable> {
        // A word of a table costs about this fraction of an expression, in time and in memory.
        const WORDS_PER_OPERATION: usize = 16;
        let ty = self.types.get(shape);
        if let Some(&global) = self.tables.get(&(values.as_ptr(), ty)) {
            return global;
        }
        self.operations += values.len() / WORDS_PER_OPERATION;
        let global = self.add_global(ty, Role::Table(words(values)));
        self.tables.insert((values.as_ptr(), ty), global);
        global
    }

    fn add_global(&mut self, ty: TypeHandle, role: Role) -> Handle<GlobalVariable> {
        self.roles.push(role);
        self.pointers.push(None);
        let (space, memory_decorations) = (AddressSpace::Private, MemoryDecorations::empty());
        let global = GlobalVariable { name: None, space, binding: None, ty, init: None, memory_decorations };
        self.globals.append(global, Span::UNDEFINED)
    }

    pub fn add_function(&mut self, draft: Draft) -> FunctionHandle {
        // What naga spends on an empty function, in expressions.
        const OPERATIONS_PER_FUNCTION: usize = 8;
        self.operations += OPERATIONS_PER_FUNCTION;
        self.functions.push(draft);
        self.slots.append(Function::default(), Span::UNDEFINED)
    }

    /// The provisional handle of one of the shader's functions. The first request queues it for lowering.
    pub fn function(&mut self, source: FunctionRef) -> FunctionHandle {
        if let Some(&handle) = self.defined.get(&source) {
            return handle;
        }
        let handle = self.add_function(Draft::default());
        self.defined.insert(source, handle);
        self.pending.push((source, handle));
        handle
    }

    pub fn next_pending(&mut self) -> Option<(FunctionRef, FunctionHandle)> {
        self.pending.pop().filter(|_| !self.is_exhausted())
    }

    pub fn intrinsic(&mut self, signature: Signature) -> FunctionHandle {
        if let Some(&handle) = self.intrinsics.get(&signature) {
            return handle;
        }
        let function = Function {
            arguments: signature.arguments.iter().copied().map(argument).collect(),
            result: signature.result.map(result),
            ..Function::default()
        };
        let handle = self.add_function(Draft { function, intrinsic: Some(signature.intrinsic), ..Draft::default() });
        self.intrinsics.insert(signature, handle);
        handle
    }
}

pub fn argument(ty: TypeHandle) -> naga::FunctionArgument {
    naga::FunctionArgument { name: None, ty, binding: None }
}

pub fn result(ty: TypeHandle) -> naga::FunctionResult {
    naga::FunctionResult { ty, binding: None }
}
