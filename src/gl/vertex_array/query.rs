//! Reads vertex arrays and current values back (GL 4.6 §10.5).

use super::{Array, Slot, VertexArray};
use crate::exec::state::Conversion;
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::{Context, GlError, GlResult, ensure};

impl VertexArray {
    pub(super) fn attribute_value(&self, slot: Slot, name: GLenum) -> Option<Values> {
        let attribute = &self.attributes[slot.index()];
        let (format, binding) = (attribute.format, &self.bindings[attribute.binding.index()]);
        table!(name {
            GL_VERTEX_ATTRIB_ARRAY_ENABLED => attribute.enabled,
            GL_VERTEX_ATTRIB_ARRAY_SIZE => if format.bgra { GL_BGRA } else { format.components.into() },
            GL_VERTEX_ATTRIB_ARRAY_STRIDE => attribute.given_stride,
            GL_VERTEX_ATTRIB_ARRAY_TYPE => format.component_type,
            GL_VERTEX_ATTRIB_ARRAY_NORMALIZED => format.conversion == Conversion::Normalized,
            GL_VERTEX_ATTRIB_ARRAY_INTEGER => format.conversion == Conversion::Integer,
            GL_VERTEX_ATTRIB_ARRAY_LONG => format.conversion == Conversion::Double,
            GL_VERTEX_ATTRIB_ARRAY_DIVISOR => binding.divisor,
            GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => binding.buffer.as_ref(),
            GL_VERTEX_ATTRIB_BINDING => attribute.binding.index(),
            GL_VERTEX_ATTRIB_RELATIVE_OFFSET => attribute.relative_offset,
        })
    }

    /// `None` if `name` is not a value of a vertex buffer binding.
    pub(in crate::gl) fn binding_value(&self, name: GLenum, index: u32) -> GlResult<Option<Values>> {
        let binding = || Slot::binding(index).map(|slot| &self.bindings[slot.index()]);
        Ok(table!(name {
            GL_VERTEX_BINDING_BUFFER => binding()?.buffer.as_ref(),
            GL_VERTEX_BINDING_OFFSET => binding()?.offset,
            GL_VERTEX_BINDING_STRIDE => binding()?.stride,
            GL_VERTEX_BINDING_DIVISOR => binding()?.divisor,
        }))
    }
}

impl Context {
    /// `glGetVertexAttrib*v`.
    pub fn vertex_attribute_value(&mut self, index: u32, name: GLenum) -> GlResult<Values> {
        let slot = Slot::generic(index)?;
        if name == GL_CURRENT_VERTEX_ATTRIB {
            return Ok(self.current_generic_value(slot)?.into());
        }
        let value = self.vertex_array(Array::Bound)?.attribute_value(slot, name);
        value.ok_or_else(|| GlError::bad_enum("attribute parameter", name))
    }

    pub fn vertex_attribute_pointer(&mut self, index: u32, name: GLenum) -> GlResult<usize> {
        let slot = Slot::generic(index)?;
        ensure!(name == GL_VERTEX_ATTRIB_ARRAY_POINTER, InvalidEnum, "{} is not a pointer", EnumName(name));
        Ok(self.vertex_array(Array::Bound)?.attributes[slot.index()].given_pointer)
    }

    /// `glGetVertexArrayiv`.
    pub fn vertex_array_value(&mut self, which: Array, name: GLenum) -> GlResult<Values> {
        let array = self.vertex_array(which)?;
        let value = table!(name { GL_ELEMENT_ARRAY_BUFFER_BINDING => array.element_buffer.as_ref() });
        value.ok_or_else(|| GlError::bad_enum("vertex array parameter", name))
    }

    /// `glGetVertexArrayIndexediv`. The state tables give it the values of bindings too (GL 4.6 table 23.4).
    pub fn vertex_array_value_at(&mut self, which: Array, index: u32, name: GLenum) -> GlResult<Values> {
        let array = self.vertex_array(which)?;
        let value = array.attribute_value(Slot::generic(index)?, name).or(array.binding_value(name, index)?);
        value.ok_or_else(|| GlError::bad_enum("vertex array parameter", name))
    }

    /// `glGetVertexArrayIndexed64iv`.
    pub fn vertex_binding_offset(&mut self, which: Array, index: u32, name: GLenum) -> GlResult<Values> {
        let value = self.vertex_array_value_at(which, index, name)?;
        ensure!(name == GL_VERTEX_BINDING_OFFSET, InvalidEnum, "{} is not a 64-bit parameter", EnumName(name));
        Ok(value)
    }
}
