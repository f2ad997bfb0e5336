//! Which sizes and types an attribute array may have (GL 4.6 table 10.3).

use crate::exec::state::ComponentType::{self, *};
use crate::exec::state::{Conversion, VertexFormat};
use crate::gl::enums::*;
use crate::gl::state::Named;
use crate::gl::{Api, GlError, GlResult, ensure};
use std::ops::RangeInclusive;

/// A format, as a command takes it.
#[derive(Clone, Copy)]
pub struct FormatArguments {
    /// A count of components, or `GL_BGRA`.
    pub size: i32,
    pub type_name: GLenum,
    pub conversion: Conversion,
}

/// What one command accepts.
pub(super) struct FormatRule {
    pub sizes: RangeInclusive<i32>,
    pub bgra: bool,
    pub types: &'static [ComponentType],
}

impl FormatRule {
    pub fn generic(conversion: Conversion, api: Api) -> Self {
        let types: &[_] = match conversion {
            Conversion::Integer => &[I8, U8, I16, U16, I32, U32],
            Conversion::Double => &[F64],
            _ if api.is_es() => &[I8, U8, I16, U16, I32, U32, Fixed, F16, F32, PackedI10I10I10I2, PackedU10U10U10U2],
            _ => &[
                I8,
                U8,
                I16,
                U16,
                I32,
                U32,
                Fixed,
                F16,
                F32,
                F64,
                PackedI10I10I10I2,
                PackedU10U10U10U2,
                PackedF11F11F10,
            ],
        };
        let bgra = matches!(conversion, Conversion::Float | Conversion::Normalized) && !api.is_es();
        Self { sizes: 1..=4, bgra, types }
    }

    pub fn check(&self, FormatArguments { size, type_name, conversion }: FormatArguments) -> GlResult<VertexFormat> {
        // OES_vertex_half_float has its own name for the type.
        let component_type = if type_name == GL_HALF_FLOAT_OES { F16 } else { ComponentType::named(type_name)? };
        if !self.types.contains(&component_type) {
            return Err(GlError::bad_enum("type for this array", type_name));
        }
        let (bgra, name) = (self.bgra && size == GL_BGRA as i32, EnumName(type_name));
        let packed = matches!(component_type, PackedI10I10I10I2 | PackedU10U10U10U2);
        if bgra {
            ensure!(packed || component_type == U8, InvalidOperation, "GL_BGRA cannot have the type {name}");
            ensure!(conversion == Conversion::Normalized, InvalidOperation, "GL_BGRA must be normalized");
        } else {
            ensure!(self.sizes.contains(&size), InvalidValue, "this array cannot have {size} components");
            // Normals and secondary colours have three components, and leave the last two bits unused.
            ensure!(!packed || size == *self.sizes.end(), InvalidOperation, "{name} cannot have {size} components");
        }
        ensure!(component_type != PackedF11F11F10 || size == 3, InvalidOperation, "{name} has 3 components");
        Ok(VertexFormat { component_type, components: if bgra { 4 } else { size as u8 }, bgra, conversion })
    }
}
