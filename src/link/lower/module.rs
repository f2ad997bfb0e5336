//! What the functions of a stage share: types, globals, one another, and the budget.

use naga::{AddressSpace, Arena, Function, GlobalVariable, Handle, MemoryDecorations, Module, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::buffer;
use super::constant::words;
use super::draft::Draft;
use super::types::{Shape, Types};
use super::{FunctionHandle, Intrinsic, Node, Role, TypeHandle};
use crate::glsl::tree::{Storage, Value};
use crate::glsl::types::{Scalar, Struct};
use crate::glsl::{Diagnostic, limits};
use crate::link::analysis::Uses;
use crate::link::error::{LinkResult, error};
use crate::link::merge::{FunctionRef, MergedStage, VariableId};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    pub intrinsic: Intrinsic,
    pub arguments: SmallVec<[TypeHandle; 6]>,
    pub result: Option<TypeHandle>,
}

/// An expression that one function uses many times. The caches that hold these last for the whole stage.
#[derive(Clone, Copy)]
pub struct Cached {
    /// The serial number of the function that it belongs to.
    pub owner: u32,
    pub node: Node,
}

/// What has been made already.
#[derive(Default)]
pub struct Made {
    /// Where each field starts among the scalars of a constant.
    field_starts: FxHashMap<*const Struct, Box<[usize]>>,
    tables: FxHashMap<(*const Value, TypeHandle), Handle<GlobalVariable>>,
    defined: FxHashMap<FunctionRef, FunctionHandle>,
    intrinsics: FxHashMap<Signature, FunctionHandle>,
    /// By the index of the global.
    pub pointers: Vec<Option<Cached>>,
    pub literals: FxHashMap<(Scalar, u64), Cached>,
}

pub struct ModuleBuilder<'a> {
    pub merged: &'a MergedStage<'a>,
    pub types: Types,

    pub globals: Arena<GlobalVariable>,
    pub roles: Vec<Role>,
    pub uses: Uses,

    /// In order of discovery, so their handles are provisional.
    pub functions: Arena<Function>,
    /// By the index of the function.
    intrinsics: SmallVec<[Option<Intrinsic>; 8]>,
    /// In order of discovery, which keeps the functions in memory in about the order in which naga reads them.
    pending: SmallVec<[(FunctionRef, FunctionHandle); 8]>,
    lowered: usize,

    /// Counts the functions that were begun.
    pub serial: u32,
    pub made: Made,

    /// Expressions and statements so far; those that are slow to validate count as several.
    pub operations: usize,
    /// Of the most deeply nested block so far.
    pub nesting: usize,
    error: Option<Box<Diagnostic>>,
}

impl<'a> ModuleBuilder<'a> {
    pub fn new(merged: &'a MergedStage<'a>) -> Self {
        // Room for most stages, so that the tables seldom grow. A huge one may use little of what it declares.
        const MOST_RESERVED: usize = 256;
        let globals = merged.variables.len().min(MOST_RESERVED);
        let constants: usize = merged.objects.iter().map(|object| object.shader.values.len()).sum();
        let mut made = Made { pointers: Vec::with_capacity(globals), ..Made::default() };
        made.literals.reserve(constants.min(MOST_RESERVED));
        Self {
            merged,
            types: Types::default(),
            globals: Arena::new(),
            roles: Vec::with_capacity(globals),
            uses: Uses::new(merged.variables.len(), merged.blocks.len()),
            functions: Arena::new(),
            intrinsics: SmallVec::new(),
            pending: SmallVec::new(),
            lowered: 0,
            serial: 0,
            made,
            operations: 0,
            nesting: 0,
            error: None,
        }
    }

    /// Fails if lowering did, or went past a limit.
    pub fn into_draft(mut self, entry: FunctionHandle) -> LinkResult<Draft> {
        if self.types.overflowed {
            self.fail(format_args!("has a variable past the limit of {} bytes", limits::VARIABLE_BYTES));
        }
        let stage = self.merged.stage;
        if self.is_exhausted() {
            let limit = limits::LOWERED_OPERATIONS;
            let too_large =
                || error(format!("the {stage} shader is past the limit of {limit} operations in one stage"));
            return Err(self.error.unwrap_or_else(too_large));
        }
        let Self { types, globals, roles, uses, functions, intrinsics, nesting, .. } = self;
        let module = Module { types: types.arena, global_variables: globals, functions, ..Module::default() };
        Ok(Draft { stage, module, entry, roles, intrinsics, uses, nesting })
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
    #[inline]
    pub fn global(&mut self, id: VariableId<'a>) -> Handle<GlobalVariable> {
        self.uses.variable(id.index()).global.unwrap_or_else(|| self.new_global(id))
    }

    #[inline(never)]
    fn new_global(&mut self, id: VariableId<'a>) -> Handle<GlobalVariable> {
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
        self.uses.note_global(id.index(), global);
        global
    }

    /// The global that holds a constant, made on first use.
    pub fn table(&mut self, values: &[Value], shape: Shape<'_>) -> Handle<GlobalVariable> {
        // A word of a table costs about this fraction of an expression, in time and in memory.
        const WORDS_PER_OPERATION: usize = 16;
        let ty = self.types.get(shape);
        if let Some(&global) = self.made.tables.get(&(values.as_ptr(), ty)) {
            return global;
        }
        self.operations += values.len() / WORDS_PER_OPERATION;
        let global = self.add_global(ty, Role::Table(words(values)));
        self.made.tables.insert((values.as_ptr(), ty), global);
        global
    }

    fn add_global(&mut self, ty: TypeHandle, role: Role) -> Handle<GlobalVariable> {
        self.roles.push(role);
        self.made.pointers.push(None);
        let (space, memory_decorations) = (AddressSpace::Private, MemoryDecorations::empty());
        let global = GlobalVariable { name: None, space, binding: None, ty, init: None, memory_decorations };
        self.globals.append(global, Span::UNDEFINED)
    }

    pub fn first_component(&mut self, definition: &Struct, field: u32) -> usize {
        let starts = || {
            let sizes = definition.fields.iter().map(|field| field.ty.components() as usize);
            sizes.scan(0, |end, size| Some(std::mem::replace(end, *end + size))).collect()
        };
        self.made.field_starts.entry(definition).or_insert_with(starts)[field as usize]
    }

    /// An empty function.
    pub fn add_function(&mut self, intrinsic: Option<Intrinsic>) -> FunctionHandle {
        // What naga spends on an empty function, in expressions.
        const OPERATIONS_PER_FUNCTION: usize = 8;
        self.operations += OPERATIONS_PER_FUNCTION;
        self.intrinsics.push(intrinsic);
        self.functions.append(Function::default(), Span::UNDEFINED)
    }

    /// The provisional handle of one of the shader's functions. The first request queues it for lowering.
    pub fn function(&mut self, source: FunctionRef) -> FunctionHandle {
        if let Some(&handle) = self.made.defined.get(&source) {
            return handle;
        }
        let handle = self.add_function(None);
        self.made.defined.insert(source, handle);
        self.pending.push((source, handle));
        handle
    }

    pub fn next_pending(&mut self) -> Option<(FunctionRef, FunctionHandle)> {
        self.lowered += 1;
        self.pending.get(self.lowered - 1).copied().filter(|_| !self.is_exhausted())
    }

    pub fn intrinsic(&mut self, signature: Signature) -> FunctionHandle {
        if let Some(&handle) = self.made.intrinsics.get(&signature) {
            return handle;
        }
        let handle = self.add_function(Some(signature.intrinsic));
        let function = &mut self.functions[handle];
        function.arguments = signature.arguments.iter().copied().map(argument).collect();
        function.result = signature.result.map(result);
        self.made.intrinsics.insert(signature, handle);
        handle
    }
}

pub fn argument(ty: TypeHandle) -> naga::FunctionArgument {
    naga::FunctionArgument { name: None, ty, binding: None }
}

pub fn result(ty: TypeHandle) -> naga::FunctionResult {
    naga::FunctionResult { ty, binding: None }
}
