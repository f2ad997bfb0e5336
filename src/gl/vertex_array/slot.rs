//! One numbering for generic attributes and the compatibility profile's own.

use crate::exec::state::{ComponentType, VertexFormat};
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure};
use crate::glsl::limits::{TEXTURE_COORDS, VERTEX_ATTRIBS};

/// The place of an attribute, or of a vertex buffer binding. The generic ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    pub const FIRST_GENERIC: Self = Self(0);
    pub const POSITION: Self = Self::legacy(0);
    pub const NORMAL: Self = Self::legacy(1);
    pub const COLOR: Self = Self::legacy(2);
    pub const SECONDARY_COLOR: Self = Self::legacy(3);
    pub const FOG_COORDINATE: Self = Self::legacy(4);
    pub const COLOR_INDEX: Self = Self::legacy(5);
    pub const EDGE_FLAG: Self = Self::legacy(6);
    pub const FIRST_TEXTURE: Self = Self::legacy(7);
    pub const COUNT: usize = Self::FIRST_TEXTURE.index() + TEXTURE_COORDS as usize;

    const fn legacy(place: u8) -> Self {
        Self(VERTEX_ATTRIBS as u8 + place)
    }

    pub fn all() -> [Self; Self::COUNT] {
        std::array::from_fn(|index| Self(index as u8))
    }

    #[inline(never)]
    pub fn generic(index: u32) -> GlResult<Self> {
        ensure!(
            index < VERTEX_ATTRIBS,
            InvalidValue,
            "there is no attribute {index}: the last is {}",
            VERTEX_ATTRIBS - 1
        );
        Ok(Self(index as u8))
    }

    /// There are as many vertex buffer bindings as generic attributes.
    pub fn binding(index: u32) -> GlResult<Self> {
        ensure!(
            index < VERTEX_ATTRIBS,
            InvalidValue,
            "there is no binding {index}: the last is {}",
            VERTEX_ATTRIBS - 1
        );
        Ok(Self(index as u8))
    }

    /// The coordinates of `GL_TEXTUREi`.
    pub fn texture(unit: GLenum) -> GlResult<Self> {
        match unit.wrapping_sub(GL_TEXTURE0) {
            index @ 0..TEXTURE_COORDS => Ok(Self(Self::FIRST_TEXTURE.0 + index as u8)),
            _ => Err(GlError::bad_enum("texture coordinate set", unit)),
        }
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn initial_format(self) -> VertexFormat {
        match self {
            Self::NORMAL | Self::SECONDARY_COLOR => VertexFormat::floats(3),
            Self::FOG_COORDINATE | Self::COLOR_INDEX => VertexFormat::floats(1),
            Self::EDGE_FLAG => VertexFormat { component_type: ComponentType::U8, ..VertexFormat::floats(1) },
            _ => VertexFormat::floats(4),
        }
    }
}
