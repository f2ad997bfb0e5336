//! The flat register program that a kernel is.

use smallvec::SmallVec;

use super::lane_ops::LaneOp;
use super::wide_ops::WideOp;
use crate::glsl::builtins::{AtomicOp, TextureOp};
use crate::glsl::types::Texture;

/// A run of lanes. Preparation numbers them freely at first, and in the end as the machine does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub u32);

impl Register {
    /// The mask of the invocations that may have side effects.
    pub const LIVE: Self = Self(0);
    /// The mask of the lanes whose values matter: the live ones and their helpers. The others follow any branch.
    pub const RUNNING: Self = Self(1);
    /// Where the shared variables of each lane's work group start, in words.
    pub const SHARED_BASE: Self = Self(2);
    /// The mask of the lanes that were discarded, and go on as helpers.
    pub const DEMOTED: Self = Self(3);
    /// How many have a meaning of their own.
    pub const RESERVED: u32 = 4;

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The lanes of a sub-group (ARB_shader_ballot): one for each bit of a word. A batch starts with a new one.
pub const SUB_GROUP: usize = u32::BITS as usize;

/// An offset past the end of any variable or buffer.
pub const BEYOND: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// Memory in which lanes share words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    DefaultBlock,
    Subroutines,
    /// [`Code::table`].
    Table,
    Shared,
    /// These three have several buffers. A *buffer* operand is an index plus one, so that zero means none.
    UniformBlock,
    StorageBlock,
    Counters,
}

impl Space {
    pub fn is_read_only(self) -> bool {
        matches!(self, Self::DefaultBlock | Self::Subroutines | Self::Table | Self::UniformBlock)
    }
}

/// Consecutive registers that hold a variable with a dynamic index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    pub first: u32,
    pub len: u32,
}

impl Array {
    #[inline]
    pub fn get(self, word: u32) -> Option<Register> {
        (word < self.len).then(|| Register(self.first + word))
    }

    pub fn registers(self) -> impl Iterator<Item = Register> {
        (self.first..self.first + self.len).map(Register)
    }
}

/// A varying that the host keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HostedVarying {
    pub varying: u32,
    pub vertices: u32,
    pub words: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LevelOperands {
    None,
    Implicit,
    Bias,
    Explicit,
    Integer,
    Gradients,
}

/// A texture function. Its operands come in the order of these fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureForm {
    pub op: TextureOp,
    pub shape: Texture,
    /// Of a gradient or an offset.
    pub axes: u8,
    pub coordinates: u8,
    pub reference: bool,
    pub level: LevelOperands,
    pub sample: bool,
    pub offsets: u8,
    pub component: u8,
    pub legacy_shadow: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImageAction {
    Load,
    Store,
    Atomic(AtomicOp),
    Size,
    Samples,
}

/// An image function. Its operands are the coordinates, any sample, and the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageForm {
    pub action: ImageAction,
    pub shape: Texture,
    pub coordinates: u8,
}

/// Each comment lists the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Lane(LaneOp),
    Wide(WideOp),
    /// A variable's register, whose present value it keeps.
    Read,
    /// Value, mask. The output keeps its other lanes.
    Assign,

    Label(Label),
    /// Mask.
    SkipIfNone(Label),
    /// Mask. Goes back to the start of a loop, unless the mask is empty.
    Repeat(Label),
    Call(Label),
    /// Ends a routine: the prologue, the entry, or a function that is not inlined.
    Return,
    /// Mask.
    Discard,
    /// Mask, condition. Whether the condition holds in any lane of the mask.
    Vote,
    /// Mask, condition. A bit for each lane of the sub-group that is in the mask, and in which the condition holds.
    Ballot,
    /// Value, and the lane of the sub-group to take it from.
    ReadInvocation,
    /// Each lane's place in its sub-group.
    SubGroupInvocation,

    /// Buffer, mask, index; the word is the index plus `offset`.
    Load {
        space: Space,
        offset: u32,
    },
    /// Buffer, mask, index, value.
    Store {
        space: Space,
        offset: u32,
    },
    /// Buffer, mask, index, two operands.
    Atomic {
        space: Space,
        offset: u32,
        op: AtomicOp,
        signed: bool,
    },
    /// Buffer.
    BufferWords(Space),

    /// Index.
    LoadElement {
        array: Array,
        offset: u32,
    },
    /// Index, mask, value.
    StoreElement {
        array: Array,
        offset: u32,
    },
    /// With zeros, or from this word of the table on.
    FillArray {
        array: Array,
        table: Option<u32>,
    },
    /// Mask.
    CopyArray {
        to: Array,
        from: u32,
    },

    /// Unit, mask, operands.
    Texture(TextureForm),
    /// Unit, mask, operands.
    Image(ImageForm),
    /// Word, mask; then nothing for the centroid, a sample, or two offsets.
    Interpolate {
        varying: u32,
    },
    /// Vertex, mask, word.
    ReadVertexInput(HostedVarying),
    /// Vertex, mask, word.
    ReadControlOutput(HostedVarying),
    /// Vertex, mask, word, value.
    WriteControlOutput(HostedVarying),
    /// Mask.
    EmitVertex {
        stream: u32,
    },
    /// Mask.
    EndPrimitive {
        stream: u32,
    },
}

impl Op {
    /// Whether all that it does is to give its outputs.
    pub fn only_computes(self) -> bool {
        match self {
            Self::Image(form) => !matches!(form.action, ImageAction::Store | ImageAction::Atomic(_)),
            Self::Lane(_) | Self::Wide(_) | Self::Read | Self::Assign | Self::Vote => true,
            Self::Ballot | Self::ReadInvocation | Self::SubGroupInvocation => true,
            Self::Load { .. } | Self::BufferWords(_) | Self::LoadElement { .. } | Self::Texture(_) => true,
            Self::Interpolate { .. } | Self::ReadVertexInput(_) | Self::ReadControlOutput(_) => true,
            _ => false,
        }
    }
}

pub type Inputs = SmallVec<[Register; 4]>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub outputs: SmallVec<[Register; 4]>,
    pub inputs: Inputs,
}

impl Node {
    pub fn new(op: Op, outputs: &[Register], inputs: &[Register]) -> Self {
        Self { op, outputs: SmallVec::from_slice(outputs), inputs: SmallVec::from_slice(inputs) }
    }
}

/// The frequent operations in a compact form. A target is the index of an instruction.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Lane {
        op: LaneOp,
        output: Register,
        inputs: [Register; 3],
    },
    /// If `from` is not needed again, the two registers may trade their storage.
    Assign {
        to: Register,
        from: Register,
        mask: Register,
        is_last_use: bool,
    },
    SkipIfNone {
        mask: Register,
        target: u32,
    },
    Repeat {
        mask: Register,
        target: u32,
    },
    Call {
        target: u32,
    },
    Return,
    Discard {
        mask: Register,
    },
    /// Into [`Code::nodes`].
    Other(u32),
}

#[derive(Debug, Default)]
pub struct Code {
    /// The prologue, which works out what is the same for a whole draw, starts at 0.
    pub instructions: Vec<Instruction>,
    pub entry: usize,
    pub nodes: Vec<Node>,
    /// Registers below this have room for every lane.
    pub full_registers: usize,
    /// The rest only ever hold one value for all lanes, and start as these.
    pub uniform_registers: Vec<u32>,
    pub table: Vec<u32>,
    /// Of one work group.
    pub shared_words: usize,
}
