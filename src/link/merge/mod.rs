//! Makes the shader objects of one stage into one whole, which lowering and the resource table both read.

pub(super) mod agree;
mod builtins;
mod calls;
mod functions;
mod globals;
mod sizes;
mod stage_layout;

use smallvec::SmallVec;
use smol_str::SmolStr;

pub(super) use self::builtins::PerVertex;
pub use self::calls::StaticCalls;
use super::error::{Site, report};
use crate::glsl::arena::{Arena, Id};
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::layout::Rules;
use crate::glsl::tree::{Block, Function, FunctionId, Global, Layout, Qualifiers, StageLayout, Storage, Usage, Value};
use crate::glsl::types::Type;
use crate::glsl::{Log, Shader, Stage, Version};

pub type VariableId<'a> = Id<Variable<'a>>;
pub type MergedBlockId<'a> = Id<MergedBlock<'a>>;

/// A stage that has passed every link rule of its own. No function in it is recursive, by any route.
pub struct MergedStage<'a> {
    pub stage: Stage,
    /// In the order of attachment, which is also the order in which their initializers run.
    pub objects: Vec<Object<'a>>,
    /// Every global and block member, once, in order of first declaration.
    pub variables: Arena<Variable<'a>>,
    pub blocks: Arena<MergedBlock<'a>>,
    pub main: FunctionRef,
    /// In order of index.
    pub subroutines: Vec<SubroutineFunction<'a>>,
    /// Its spans can belong to any of the objects.
    pub layout: StageLayout,
}

pub struct Object<'a> {
    pub shader: &'a Shader,
    /// By `GlobalId::index`.
    pub variables: Vec<VariableId<'a>>,
    /// By `FunctionId::index`. `None` if no object defines it, and then nothing that `main`, an initializer or a
    /// subroutine reaches calls it.
    pub definitions: Vec<Option<FunctionRef>>,
}

/// A function that has a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionRef {
    /// Into [`MergedStage::objects`].
    pub object: usize,
    pub function: FunctionId,
}

pub struct Variable<'a> {
    /// The first declaration, for its name, storage, built-in and span. The fields below replace its others.
    pub global: &'a Global,
    /// The object that holds `global`.
    pub shader: &'a Shader,
    /// Final: only the last member of a storage block can still be unsized. A loose per-vertex variable has its
    /// per-vertex dimension here; a member has none of its block's dimensions.
    pub ty: Type,
    pub block: Option<MergedBlockId<'a>>,
    pub qualifiers: Qualifiers,
    pub layout: Layout,
    /// A constant initializer, from whichever object has one.
    pub initial: Option<&'a [Value]>,
    /// Static use, in all the objects.
    pub usage: Usage,
    /// Set for a member of a uniform or storage block.
    pub place: Option<MemberPlace>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemberPlace {
    /// In bytes, from the start of the block.
    pub offset: u32,
    pub rules: Rules,
}

pub struct MergedBlock<'a> {
    /// The first declaration, for its names, storage, packing and span.
    pub block: &'a Block,
    /// The object that holds `block`.
    pub shader: &'a Shader,
    /// Final, outermost first, the per-vertex one included.
    pub dimensions: SmallVec<[u32; 2]>,
    /// The outermost dimension, while objects and stages are still being compared.
    outer: OuterSize,
    pub members: Vec<VariableId<'a>>,
    pub layout: Layout,
    /// Of a uniform or storage block, with one element of any unsized array.
    pub data_size: u32,
}

/// What is known so far of an array's outermost dimension.
#[derive(Clone, Copy)]
struct OuterSize {
    declared: Option<u32>,
    /// The highest constant index, plus one.
    indexed: u32,
}

pub struct SubroutineFunction<'a> {
    pub function: FunctionRef,
    /// The value of a subroutine uniform that selects it.
    pub index: u32,
    pub types: &'a [SmolStr],
}

/// Merges the objects of one stage. Arrays stay unsized, and blocks unplaced, until [`MergedStage::finish`].
pub fn merge<'a>(shaders: &[&'a Shader], version: Version, log: &mut Log) -> Option<MergedStage<'a>> {
    let globals::Merged { mut objects, variables, blocks } = globals::merge(shaders, log);
    let layout = stage_layout::merge(shaders, log);
    let (main, subroutines) = functions::merge(&mut objects, log).map_err(|error| log.push(*error)).ok()?;
    let stage = MergedStage { stage: shaders[0].stage, objects, variables, blocks, main, subroutines, layout };
    report(log, || StaticCalls::of(&stage).refuse_recursion());
    builtins::check(&stage, version, log);
    Some(stage)
}

impl<'a> MergedStage<'a> {
    pub fn function(&self, function: FunctionRef) -> &'a Function {
        &self.objects[function.object].shader.functions[function.function]
    }

    pub(super) fn builtin(&self, builtin: BuiltinVariable, storage: Storage) -> Option<&Variable<'a>> {
        let mut variables = self.variables.iter().map(|(_, variable)| variable);
        variables.find(|variable| variable.global.builtin == Some(builtin) && variable.global.storage == storage)
    }

    /// Whether an input or output has an outer array with one element for each vertex.
    pub(super) fn is_per_vertex(&self, storage: Storage, patch: bool) -> bool {
        let arrayed = match storage {
            Storage::In => self.stage.has_arrayed_inputs(),
            Storage::Out => self.stage == Stage::TessControl,
            _ => false,
        };
        arrayed && !patch
    }
}

impl<'a> Variable<'a> {
    fn new(shader: &'a Shader, global: &'a Global, block: Option<MergedBlockId<'a>>) -> Self {
        Self {
            global,
            shader,
            ty: global.ty.clone(),
            block,
            qualifiers: global.qualifiers,
            layout: global.layout,
            initial: global.initial.map(|values| &shader.values[values]),
            usage: global.usage,
            place: None,
        }
    }

    pub(super) fn name(&self) -> &'a str {
        &self.global.name
    }

    pub(super) fn is_builtin(&self) -> bool {
        self.name().starts_with("gl_")
    }

    pub(super) fn site(&self) -> Site<'a> {
        Site { shader: self.shader, span: self.global.span }
    }
}

impl<'a> MergedBlock<'a> {
    fn new(shader: &'a Shader, block: &'a Block) -> Self {
        Self {
            block,
            shader,
            dimensions: SmallVec::new(),
            outer: OuterSize { declared: block.dimensions.first().copied().flatten(), indexed: block.indexed_len },
            members: Vec::with_capacity(block.members.len()),
            layout: block.layout,
            data_size: 0,
        }
    }

    /// How many blocks the instance is.
    pub fn elements(&self) -> u64 {
        self.dimensions.iter().fold(1, |product, &len| product.saturating_mul(len.into()))
    }

    pub(super) fn site(&self) -> Site<'a> {
        Site { shader: self.shader, span: self.block.span }
    }
}
