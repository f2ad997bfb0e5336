//! Makes the shader objects of one stage into one whole, which lowering and the resource table both read.

use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::glsl::arena::{Arena, Id};
use crate::glsl::layout::Rules;
use crate::glsl::tree::{Block, Function, FunctionId, Global, Layout, Qualifiers, StageLayout, Usage, Value};
use crate::glsl::types::Type;
use crate::glsl::{Shader, Stage};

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
    pub members: Vec<VariableId<'a>>,
    pub layout: Layout,
    /// Of a uniform or storage block, with one element of any unsized array.
    pub data_size: u32,
}

pub struct SubroutineFunction<'a> {
    pub function: FunctionRef,
    /// The value of a subroutine uniform that selects it.
    pub index: u32,
    pub types: &'a [SmolStr],
}

impl<'a> MergedStage<'a> {
    pub fn function(&self, function: FunctionRef) -> &'a Function {
        &self.objects[function.object].shader.functions[function.function]
    }
}
