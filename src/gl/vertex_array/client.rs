//! The compatibility profile's own arrays: positions, normals, colours and the rest.

use super::format::FormatRule;
use super::{FormatArguments, Slot};
use crate::exec::state::ComponentType::{self, *};
use crate::exec::state::Conversion;
use crate::gl::enums::*;
use crate::gl::get::Values;
use crate::gl::{Context, GlError, GlResult, Profile};

/// One kind of array: what it accepts, and the enums that query it.
pub(super) struct ClientArray {
    slot: Slot,
    rule: FormatRule,
    conversion: Conversion,
    capability: GLenum,
    /// The queries for size, type, stride, buffer and pointer. `GL_NONE` where there is no choice to query.
    queries: [GLenum; 5],
}

const COORDINATE_TYPES: &[ComponentType] = &[I16, I32, F16, F32, F64, PackedI10I10I10I2, PackedU10U10U10U2];
const NORMAL_TYPES: &[ComponentType] = &[I8, I16, I32, F16, F32, F64, PackedI10I10I10I2, PackedU10U10U10U2];
const COLOR_TYPES: &[ComponentType] =
    &[I8, U8, I16, U16, I32, U32, F16, F32, F64, PackedI10I10I10I2, PackedU10U10U10U2];

#[rustfmt::skip]
static ARRAYS: [ClientArray; 8] = [
    ClientArray {
        slot: Slot::POSITION, capability: GL_VERTEX_ARRAY, conversion: Conversion::Float,
        rule: FormatRule { sizes: 2..=4, bgra: false, types: COORDINATE_TYPES },
        queries: [GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_STRIDE,
            GL_VERTEX_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::NORMAL, capability: GL_NORMAL_ARRAY, conversion: Conversion::Normalized,
        rule: FormatRule { sizes: 3..=3, bgra: false, types: NORMAL_TYPES },
        queries: [GL_NONE, GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_STRIDE,
            GL_NORMAL_ARRAY_BUFFER_BINDING, GL_NORMAL_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::COLOR, capability: GL_COLOR_ARRAY, conversion: Conversion::Normalized,
        rule: FormatRule { sizes: 3..=4, bgra: true, types: COLOR_TYPES },
        queries: [GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_STRIDE,
            GL_COLOR_ARRAY_BUFFER_BINDING, GL_COLOR_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::SECONDARY_COLOR, capability: GL_SECONDARY_COLOR_ARRAY, conversion: Conversion::Normalized,
        rule: FormatRule { sizes: 3..=3, bgra: true, types: COLOR_TYPES },
        queries: [GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE, GL_SECONDARY_COLOR_ARRAY_STRIDE,
            GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING, GL_SECONDARY_COLOR_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::FOG_COORDINATE, capability: GL_FOG_COORD_ARRAY, conversion: Conversion::Float,
        rule: FormatRule { sizes: 1..=1, bgra: false, types: &[F16, F32, F64] },
        queries: [GL_NONE, GL_FOG_COORD_ARRAY_TYPE, GL_FOG_COORD_ARRAY_STRIDE,
            GL_FOG_COORD_ARRAY_BUFFER_BINDING, GL_FOG_COORD_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::COLOR_INDEX, capability: GL_INDEX_ARRAY, conversion: Conversion::Float,
        rule: FormatRule { sizes: 1..=1, bgra: false, types: &[U8, I16, I32, F32, F64] },
        queries: [GL_NONE, GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_STRIDE,
            GL_INDEX_ARRAY_BUFFER_BINDING, GL_INDEX_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::EDGE_FLAG, capability: GL_EDGE_FLAG_ARRAY, conversion: Conversion::Float,
        rule: FormatRule { sizes: 1..=1, bgra: false, types: &[U8] },
        queries: [GL_NONE, GL_NONE, GL_EDGE_FLAG_ARRAY_STRIDE,
            GL_EDGE_FLAG_ARRAY_BUFFER_BINDING, GL_EDGE_FLAG_ARRAY_POINTER],
    },
    ClientArray {
        slot: Slot::FIRST_TEXTURE, capability: GL_TEXTURE_COORD_ARRAY, conversion: Conversion::Float,
        rule: FormatRule { sizes: 1..=4, bgra: false, types: COORDINATE_TYPES },
        queries: [GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_STRIDE,
            GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING, GL_TEXTURE_COORD_ARRAY_POINTER],
    },
];

/// OpenGL ES 1.1 has no fog coordinates, so its point sizes take their slot.
#[rustfmt::skip]
static POINT_SIZES: ClientArray = ClientArray {
    slot: Slot::FOG_COORDINATE, capability: GL_POINT_SIZE_ARRAY_OES, conversion: Conversion::Float,
    rule: FormatRule { sizes: 1..=1, bgra: false, types: &[F32] },
    queries: [GL_NONE, GL_POINT_SIZE_ARRAY_TYPE_OES, GL_POINT_SIZE_ARRAY_STRIDE_OES,
        GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES, GL_POINT_SIZE_ARRAY_POINTER_OES],
};

const ES1_TYPES: &[ComponentType] = &[I8, U8, I16, Fixed, F32];

/// The generic queries that match the first four of [`ClientArray::queries`].
const GENERIC_QUERIES: [GLenum; 4] = [
    GL_VERTEX_ATTRIB_ARRAY_SIZE,
    GL_VERTEX_ATTRIB_ARRAY_TYPE,
    GL_VERTEX_ATTRIB_ARRAY_STRIDE,
    GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
];

impl Context {
    /// The kind of array that `matches`, and its slot for the client's active texture unit.
    fn client_array(&self, matches: impl Fn(&ClientArray) -> bool) -> Option<(&'static ClientArray, Slot)> {
        let mut kinds = ARRAYS.iter().chain(self.api.is_es1().then_some(&POINT_SIZES));
        let kind = kinds.find(|kind| self.api.profile == Profile::Compatibility && matches(kind))?;
        let is_texture = kind.slot == Slot::FIRST_TEXTURE;
        Some((kind, if is_texture { Slot::texture(self.client_active_texture()).ok()? } else { kind.slot }))
    }

    pub(super) fn client_array_of(&self, capability: GLenum) -> GlResult<(&'static ClientArray, Slot)> {
        self.client_array(|kind| kind.capability == capability).ok_or_else(|| GlError::bad_enum("array", capability))
    }

    pub fn client_active_texture(&self) -> GLenum {
        GL_TEXTURE0 + self.vertex_arrays.client_unit
    }

    pub fn set_client_active_texture(&mut self, unit: GLenum) -> GlResult {
        Slot::texture(unit)?;
        self.vertex_arrays.client_unit = unit - GL_TEXTURE0;
        Ok(())
    }

    pub fn enable_client_array(&mut self, capability: GLenum, enabled: bool) -> GlResult {
        let (_, slot) = self.client_array_of(capability)?;
        self.vertex_arrays.bound_mut().attributes[slot.index()].enabled = enabled;
        Ok(())
    }

    pub fn client_pointer(
        &mut self,
        array: GLenum,
        size: i32,
        type_name: GLenum,
        stride: i32,
        pointer: usize,
    ) -> GlResult {
        let (kind, slot) = self.client_array_of(array)?;
        let types = if self.api.is_es1() { ES1_TYPES } else { kind.rule.types };
        self.set_pointer(
            slot,
            &FormatRule { sizes: kind.rule.sizes.clone(), types, ..kind.rule },
            FormatArguments { size, type_name, conversion: kind.conversion },
            stride,
            pointer,
        )
    }

    pub(in crate::gl) fn is_client_array_enabled(&self, capability: GLenum) -> Option<bool> {
        let (_, slot) = self.client_array(|kind| kind.capability == capability)?;
        Some(self.vertex_arrays.bound().attributes[slot.index()].enabled)
    }

    pub(in crate::gl) fn client_array_value(&self, name: GLenum) -> Option<Values> {
        let place_in =
            |kind: &ClientArray| kind.queries[..4].iter().position(|&query| query == name && name != GL_NONE);
        let (kind, slot) = self.client_array(|kind| place_in(kind).is_some())?;
        self.vertex_arrays.bound().attribute_value(slot, GENERIC_QUERIES[place_in(kind)?])
    }

    /// `glGetPointerv`, if `name` is the pointer of an array.
    pub fn client_array_pointer(&self, name: GLenum) -> Option<usize> {
        let (_, slot) = self.client_array(|kind| kind.queries[4] == name)?;
        Some(self.vertex_arrays.bound().attributes[slot.index()].given_pointer)
    }
}
