//! The resource table: everything that can be asked of a linked program (GL 4.6 §7.3.1). It never changes.
//!
//! A field that is `None` is what GL reports as -1. `Table::default()` is the table of a program that has not linked.

mod resources;

use std::fmt;
use std::ops::Range;

use smol_str::SmolStr;

pub(super) use self::resources::split_subscript;
pub use self::resources::{Names, Resources};
use crate::glsl::layout::Rules;
use crate::glsl::tree::{Packing, Primitive, Spacing, Winding};
use crate::glsl::types::{Basic, Opaque, Type};
use crate::glsl::{Stage, StageSet};

#[derive(Debug, Default)]
pub struct Table {
    pub uniforms: Resources<Uniform>,
    pub uniform_blocks: Resources<Block>,
    /// In order of binding.
    pub counter_buffers: Vec<CounterBuffer>,
    pub buffer_variables: Resources<BufferVariable>,
    pub storage_blocks: Resources<Block>,
    /// Of the first stage. If that is the vertex stage, these are also the active attributes.
    pub inputs: Resources<InOut>,
    /// Of the last stage.
    pub outputs: Resources<InOut>,
    pub feedback_varyings: Resources<FeedbackVarying>,
    /// In order of binding.
    pub feedback_buffers: Vec<FeedbackBuffer>,
    pub feedback_mode: FeedbackMode,
    /// By `Stage as usize`; empty for a stage that is absent.
    pub subroutines: [Subroutines; 6],
    /// By uniform location.
    pub locations: Vec<Location>,
    /// The default block just after the link: uniforms in index order with no padding, matrices by column.
    /// A double takes two words, low first; a bool is 0 or 1; a sampler or an image is its unit; an atomic counter
    /// is its buffer's index << 16 | its byte offset.
    pub initial_words: Vec<u32>,
    pub stages: StageSet,
    pub facts: StageFacts,
}

/// The type of a resource, which is never an array or a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    Basic(Basic),
    Opaque(Opaque),
}

impl Leaf {
    /// Words of one element in the default block.
    #[inline]
    pub fn words(self) -> u32 {
        match self {
            Self::Basic(basic) => basic.components() * basic.scalar.words(),
            Self::Opaque(_) => 1,
        }
    }
}

impl fmt::Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Basic(basic) => basic.fmt(f),
            Self::Opaque(opaque) => opaque.fmt(f),
        }
    }
}

/// Where a resource lies in its buffer, in bytes. A stride that does not apply is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub offset: u32,
    pub array_stride: u32,
    pub matrix_stride: u32,
    /// Only ever true of a matrix.
    pub row_major: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    pub ty: Leaf,
    /// 1 if it is not an array.
    pub array_size: u32,
    pub is_array: bool,
    pub stages: StageSet,
    /// Of the first element; the others follow. `None` for a block's member, an atomic counter or a built-in.
    pub location: Option<u32>,
    /// Where it starts among the default block's words. `None` for a block's member.
    pub word_offset: Option<u32>,
    /// Into [`Table::uniform_blocks`]. Of an array of blocks, the first.
    pub block: Option<u32>,
    /// Into [`Table::counter_buffers`].
    pub counter_buffer: Option<u32>,
    /// Set for a block's member and for an atomic counter.
    pub placement: Option<Placement>,
}

/// What a uniform location, or a subroutine uniform location, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Free,
    /// Explicitly given to a uniform or an element that is not active. Setting it does nothing and is no error.
    Inactive,
    Active {
        uniform: u32,
        element: u32,
    },
}

/// A uniform block or a storage block; an array of blocks has one for each active element.
#[derive(Clone, Debug)]
pub struct Block {
    /// Just after the link.
    pub binding: u32,
    pub data_size: u32,
    /// Indices into [`Table::uniforms`] or [`Table::buffer_variables`].
    pub variables: Range<u32>,
    pub stages: StageSet,
    pub declaration: std::sync::Arc<BlockDeclaration>,
}

/// A block as it was written, before flattening.
#[derive(Debug)]
pub struct BlockDeclaration {
    pub name: SmolStr,
    pub instance: Option<SmolStr>,
    pub packing: Packing,
    pub members: Vec<BlockMember>,
}

#[derive(Debug)]
pub struct BlockMember {
    pub name: SmolStr,
    pub ty: Type,
    pub offset: u32,
    /// Gives every size, stride and offset inside the member.
    pub rules: Rules,
}

#[derive(Clone, Debug)]
pub struct CounterBuffer {
    pub binding: u32,
    pub data_size: u32,
    /// Indices into [`Table::uniforms`].
    pub counters: Vec<u32>,
    pub stages: StageSet,
}

#[derive(Clone, Copy, Debug)]
pub struct BufferVariable {
    pub ty: Basic,
    /// 1 if it is not an array, and 0 if the buffer sizes it.
    pub array_size: u32,
    pub stages: StageSet,
    /// Into [`Table::storage_blocks`]. Of an array of blocks, the first.
    pub block: u32,
    pub placement: Placement,
    pub top_level_array_size: u32,
    pub top_level_array_stride: u32,
}

/// An input or an output of the program.
#[derive(Clone, Copy, Debug)]
pub struct InOut {
    pub ty: Basic,
    /// 1 if it is not an array.
    pub array_size: u32,
    pub stages: StageSet,
    /// `None` for a built-in, and between stages if the shader gives none.
    pub location: Option<u32>,
    /// From one element's location to the next one's.
    pub location_stride: u32,
    pub component: u32,
    /// Set for a fragment output that has a location.
    pub index: Option<u32>,
    pub patch: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FeedbackMode {
    #[default]
    Interleaved,
    Separate,
}

#[derive(Clone, Copy, Debug)]
pub struct FeedbackVarying {
    /// `None` for `gl_NextBuffer` and `gl_SkipComponents*`.
    pub ty: Option<Basic>,
    /// 0 for `gl_NextBuffer`, and the count for `gl_SkipComponents*`.
    pub array_size: u32,
    pub offset: Option<u32>,
    /// Into [`Table::feedback_buffers`].
    pub buffer: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct FeedbackBuffer {
    pub binding: u32,
    /// In bytes.
    pub stride: u32,
    pub stream: u32,
    /// Indices into [`Table::feedback_varyings`].
    pub varyings: Vec<u32>,
}

/// The two subroutine interfaces of one stage.
#[derive(Debug, Default)]
pub struct Subroutines {
    /// In order of subroutine index. Explicit indices can leave gaps, so a position here need not be that index.
    pub functions: Resources<Subroutine>,
    pub uniforms: Resources<SubroutineUniform>,
    /// Its length is `ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS`.
    pub locations: Vec<Location>,
}

#[derive(Clone, Copy, Debug)]
pub struct Subroutine {
    /// What the application knows it by.
    pub index: u32,
}

#[derive(Clone, Debug)]
pub struct SubroutineUniform {
    /// 1 if it is not an array.
    pub array_size: u32,
    pub location: u32,
    /// Subroutine indices, rising. Never empty.
    pub compatible: Vec<u32>,
}

/// What `glGetProgramiv` tells of single stages. Each is set if the program has that stage.
#[derive(Clone, Copy, Debug, Default)]
pub struct StageFacts {
    /// The output patch size of the tessellation control stage.
    pub patch_vertices: Option<u32>,
    pub tessellation: Option<Tessellation>,
    pub geometry: Option<Geometry>,
    pub local_size: Option<[u32; 3]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Tessellation {
    pub primitive: Primitive,
    pub spacing: Spacing,
    pub winding: Winding,
    pub point_mode: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub input: Primitive,
    pub output: Primitive,
    pub max_vertices: u32,
    pub invocations: u32,
}

impl Table {
    /// Leaves it with no name reflection information (GL 4.6 §7.3.1.1).
    pub fn forget_names(&mut self) {
        self.uniforms.forget_names();
        self.uniform_blocks.forget_names();
        self.buffer_variables.forget_names();
        self.storage_blocks.forget_names();
        self.inputs.forget_names();
        self.outputs.forget_names();
        self.feedback_varyings.forget_names();
    }

    #[inline]
    pub fn uniform_location(&self, name: &[u8]) -> Option<u32> {
        let (index, element) = self.uniforms.names().element_of(name)?;
        let uniform = &self.uniforms[index as usize];
        uniform.location.filter(|_| element < uniform.array_size).map(|first| first + element)
    }

    #[inline]
    pub fn location(&self, location: u32) -> Location {
        self.locations.get(location as usize).copied().unwrap_or(Location::Free)
    }

    pub fn subroutines(&self, stage: Stage) -> &Subroutines {
        &self.subroutines[stage as usize]
    }
}

impl Resources<InOut> {
    /// The variable that has this name or element, and that element's location.
    pub fn locate(&self, name: &[u8]) -> Option<(&InOut, u32)> {
        let (index, element) = self.names().element_of(name)?;
        let variable = &self[index as usize];
        let first = variable.location.filter(|_| element < variable.array_size)?;
        Some((variable, first + element * variable.location_stride))
    }
}

impl Subroutines {
    pub fn index_of(&self, name: &[u8]) -> Option<u32> {
        Some(self.functions[self.functions.names().index_of(name)? as usize].index)
    }

    /// Where the subroutine with this index is in [`Self::functions`].
    pub fn position(&self, index: u32) -> Option<usize> {
        self.functions.binary_search_by_key(&index, |function| function.index).ok()
    }

    pub fn uniform_location(&self, name: &[u8]) -> Option<u32> {
        let (index, element) = self.uniforms.names().element_of(name)?;
        let uniform = &self.uniforms[index as usize];
        (element < uniform.array_size).then(|| uniform.location + element)
    }
}
