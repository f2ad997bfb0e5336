//! Qualifiers, as they stand on checked declarations.

use crate::glsl::types::Scalar;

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

/// The formats of GLSL 4.60 §4.4.7. Those that GLSL ES has too come first.
#[rustfmt::skip]
const IMAGE_FORMATS: [&str; 39] = [
    "r32f", "r32i", "r32ui", "rgba32f", "rgba16f", "rgba8", "rgba8_snorm", "rgba32i", "rgba16i", "rgba8i", "rgba32ui",
    "rgba16ui", "rgba8ui",
    "rg32f", "rg16f", "r11f_g11f_b10f", "r16f", "rgba16", "rgb10_a2", "rg16", "rg8", "r16", "r8", "rgba16_snorm",
    "rg16_snorm", "rg8_snorm", "r16_snorm", "r8_snorm", "rg32i", "rg16i", "rg8i", "r16i", "r8i", "rgb10_a2ui", "rg32ui",
    "rg16ui", "rg8ui", "r16ui", "r8ui",
];

impl ImageFormat {
    const IN_ES: u8 = 13;

    pub fn named(name: &str) -> Option<Self> {
        IMAGE_FORMATS.iter().position(|&format| format == name).map(|index| Self(index as u8))
    }

    pub fn name(self) -> &'static str {
        IMAGE_FORMATS[usize::from(self.0)]
    }

    pub fn is_in_es(self) -> bool {
        self.0 < Self::IN_ES
    }

    pub fn is_one_word(self) -> bool {
        self.name().starts_with("r32")
    }

    pub fn scalar(self) -> Scalar {
        match self.name().as_bytes() {
            [.., b'u', b'i'] => Scalar::Uint,
            [.., b'i'] => Scalar::Int,
            _ => Scalar::Float,
        }
    }
}
