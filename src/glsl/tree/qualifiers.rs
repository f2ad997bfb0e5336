//! Qualifiers, as they stand on checked declarations.

use crate::glsl::layout::FieldPlace;
use crate::glsl::types::Scalar;
use crate::glsl::types::Scalar::{Float, Int, Uint};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Smooth,
    Flat,
    NoPerspective,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Low,
    Medium,
    High,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Memory: u8 {
        const COHERENT = 1;
        const VOLATILE = 1 << 1;
        const RESTRICT = 1 << 2;
        const READONLY = 1 << 3;
        const WRITEONLY = 1 << 4;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers {
    /// `None` if none is written.
    pub interpolation: Option<Interpolation>,
    pub centroid: bool,
    pub sample: bool,
    pub patch: bool,
    pub invariant: bool,
    /// A fragment output that starts with the framebuffer's colour.
    pub inout: bool,
    /// In GLSL ES, what is written or else the default. Always `None` in desktop GLSL, where it means nothing.
    pub precision: Option<Precision>,
    pub memory: Memory,
}

/// The layout of a variable, member or block. Values are in range and aligned, as far as one shader can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// On a member, only what is written there.
    pub location: Option<u32>,
    pub component: Option<u32>,
    pub index: Option<u32>,
    pub binding: Option<u32>,
    /// As written on a member of a block. On an atomic counter it is always set.
    pub offset: Option<u32>,
    /// A member's own, or else its block's.
    pub align: Option<u32>,
    /// A member's own order, or else its block's, or else the default.
    pub row_major: bool,
    pub format: Option<ImageFormat>,
    /// The output's own, or else its block's, or else the default.
    pub stream: u32,
    pub feedback_buffer: u32,
    /// Set on each captured variable and member, also where the block's `xfb_offset` implies it.
    pub feedback_offset: Option<u32>,
    /// Set on a member of a SPIR-V module's uniform or storage block.
    pub place: Option<FieldPlace>,
    /// Set on such a block.
    pub data_size: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
    Std430,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Points,
    Lines,
    LinesAdjacency,
    Triangles,
    TrianglesAdjacency,
    LineStrip,
    TriangleStrip,
    Quads,
    Isolines,
}

impl Primitive {
    /// The size of a geometry shader's input arrays, if it can take this primitive.
    pub fn input_vertices(self) -> Option<u32> {
        match self {
            Self::Points => Some(1),
            Self::Lines => Some(2),
            Self::Triangles => Some(3),
            Self::LinesAdjacency => Some(4),
            Self::TrianglesAdjacency => Some(6),
            Self::LineStrip | Self::TriangleStrip | Self::Quads | Self::Isolines => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    Clockwise,
    CounterClockwise,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FragCoordLayout {
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthLayout {
    Any,
    Greater,
    Less,
    Unchanged,
}

/// An image's format qualifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageFormat(u8);

/// The formats of GLSL 4.60 §4.4.7, and the type of their components. First come those of one word, and then the others
/// that GLSL ES has too.
#[rustfmt::skip]
const IMAGE_FORMATS: [(&str, Scalar); 39] = [
    ("r32f", Float), ("r32i", Int), ("r32ui", Uint),
    ("rgba32f", Float), ("rgba16f", Float), ("rgba8", Float), ("rgba8_snorm", Float), ("rgba32i", Int),
    ("rgba16i", Int), ("rgba8i", Int), ("rgba32ui", Uint), ("rgba16ui", Uint), ("rgba8ui", Uint),
    ("rg32f", Float), ("rg16f", Float), ("r11f_g11f_b10f", Float), ("r16f", Float), ("rgba16", Float),
    ("rgb10_a2", Float), ("rg16", Float), ("rg8", Float), ("r16", Float), ("r8", Float), ("rgba16_snorm", Float),
    ("rg16_snorm", Float), ("rg8_snorm", Float), ("r16_snorm", Float), ("r8_snorm", Float), ("rg32i", Int),
    ("rg16i", Int), ("rg8i", Int), ("r16i", Int), ("r8i", Int), ("rgb10_a2ui", Uint), ("rg32ui", Uint),
    ("rg16ui", Uint), ("rg8ui", Uint), ("r16ui", Uint), ("r8ui", Uint),
];

impl ImageFormat {
    const OF_ONE_WORD: u8 = 3;
    const IN_ES: u8 = 13;

    pub fn named(name: &str) -> Option<Self> {
        IMAGE_FORMATS.iter().position(|row| row.0 == name).map(|index| Self(index as u8))
    }

    pub fn name(self) -> &'static str {
        IMAGE_FORMATS[usize::from(self.0)].0
    }

    pub fn is_in_es(self) -> bool {
        self.0 < Self::IN_ES
    }

    pub fn is_one_word(self) -> bool {
        self.0 < Self::OF_ONE_WORD
    }

    pub fn scalar(self) -> Scalar {
        IMAGE_FORMATS[usize::from(self.0)].1
    }
}
