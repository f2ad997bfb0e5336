//! How vertices are read, joined into primitives and clipped.

use super::CLIP_DISTANCES;

/// How one component is stored. A packed type holds all the components in 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComponentType {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    /// Signed 16.16.
    Fixed,
    F16,
    F32,
    F64,
    PackedI10I10I10I2,
    PackedU10U10U10U2,
    PackedF11F11F10,
}

/// What a shader receives for the stored components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Float,
    /// Floats, with an integer type's range mapped to [0, 1] or [-1, 1].
    Normalized,
    Integer,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VertexFormat {
    pub component_type: ComponentType,
    /// From 1 to 4.
    pub components: u8,
    /// The first and third components are stored swapped.
    pub bgra: bool,
    pub conversion: Conversion,
}

impl VertexFormat {
    pub const fn floats(components: u8) -> Self {
        Self { component_type: ComponentType::F32, components, bgra: false, conversion: Conversion::Float }
    }

    /// The bytes of one vertex.
    pub fn size(self) -> u32 {
        use ComponentType::*;
        let components = u32::from(self.components);
        match self.component_type {
            I8 | U8 => components,
            I16 | U16 | F16 => 2 * components,
            I32 | U32 | Fixed | F32 => 4 * components,
            F64 => 8 * components,
            PackedI10I10I10I2 | PackedU10U10U10U2 | PackedF11F11F10 => 4,
        }
    }
}

/// The value of an attribute that has no array.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AttributeValue {
    Float([f32; 4]),
    Int([i32; 4]),
    Uint([u32; 4]),
    Double([f64; 4]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProvokingVertex {
    First,
    Last,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assembly {
    pub restart: bool,
    pub restart_index: u32,
    /// Restarts at the index type's largest value, whatever `restart` says.
    pub restart_at_largest: bool,
    pub patch_vertices: u32,
    /// The tessellation levels when there is no control shader.
    pub outer_levels: [f32; 4],
    pub inner_levels: [f32; 2],
    pub provoking_vertex: ProvokingVertex,
}

impl Default for Assembly {
    fn default() -> Self {
        Self {
            restart: false,
            restart_index: 0,
            restart_at_largest: false,
            patch_vertices: 3,
            outer_levels: [1.0; 4],
            inner_levels: [1.0; 2],
            provoking_vertex: ProvokingVertex::Last,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    LowerLeft,
    UpperLeft,
}

/// The range of z / w inside the clip volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClipDepth {
    #[default]
    NegativeOneToOne,
    ZeroToOne,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clipping {
    pub distances: [bool; CLIP_DISTANCES],
    pub depth_clamp: bool,
    pub origin: Origin,
    pub depth: ClipDepth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// x, y, width and height.
    pub rectangle: [f32; 4],
    /// Near and far.
    pub depth_range: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rectangle: [0.0; 4], depth_range: [0.0, 1.0] }
    }
}
