//! Vertex array objects.

use crate::exec::state::Conversion;
use crate::gl::buffer::BufferName;
use crate::gl::enums::*;
use crate::gl::vertex_array::Array::{self, Bound};
use crate::gl::vertex_array::{FormatArguments, VertexArrayName};
use crate::gl::{Context, GlResult};
use crate::icd::pointer::{Count, In};

fn named(name: u32) -> Array {
    Array::Named(VertexArrayName(name))
}

fn floats(size: i32, type_name: GLenum, normalized: u8) -> FormatArguments {
    FormatArguments {
        size,
        type_name,
        conversion: if normalized != 0 { Conversion::Normalized } else { Conversion::Float },
    }
}

fn integers(size: i32, type_name: GLenum) -> FormatArguments {
    FormatArguments { size, type_name, conversion: Conversion::Integer }
}

fn doubles(size: i32, type_name: GLenum) -> FormatArguments {
    FormatArguments { size, type_name, conversion: Conversion::Double }
}

fn vertex_buffers(
    gl: &mut Context,
    which: Array,
    first: u32,
    count: i32,
    lists: (In<u32>, In<isize>, In<i32>),
) -> GlResult {
    let (buffers, offsets, strides) = lists;
    let count = gl.vertex_binding_run(which, first, count.checked()?)?.len();
    if buffers.is_null() {
        return gl.reset_vertex_buffers(which, first, count);
    }
    let (buffers, offsets, strides) = (buffers.slice()?, offsets.slice()?, strides.slice()?);
    gl.vertex_buffers(
        which,
        first,
        (0..count).map(|index| (BufferName(buffers[index]), offsets[index], strides[index])),
    )
}

commands! {
    glGenVertexArrays(gl, _, names) => names.fill(|names| gl.vertex_arrays.names.generate(names));
    glCreateVertexArrays(gl, _, names) => names.fill(|names| gl.create_vertex_arrays(names));
    glDeleteVertexArrays(gl, _, names) => gl.delete_vertex_arrays(&names.cast().slice()?);
    glIsVertexArray(gl, name) => Ok(gl.vertex_arrays.names.contains(VertexArrayName(name)).into());
    glBindVertexArray(gl, name) => gl.bind_vertex_array(VertexArrayName(name));

    glEnableVertexAttribArray(gl, index) => gl.enable_attribute(Bound, index, true);
    glDisableVertexAttribArray(gl, index) => gl.enable_attribute(Bound, index, false);
    glVertexAttribPointer(gl, index, size, kind, normalized, stride, pointer) =>
        gl.attribute_pointer(index, floats(size, kind, normalized), stride, pointer);
    glVertexAttribIPointer(gl, index, size, kind, stride, pointer) =>
        gl.attribute_pointer(index, integers(size, kind), stride, pointer);
    glVertexAttribLPointer(gl, index, size, kind, stride, pointer) =>
        gl.attribute_pointer(index, doubles(size, kind), stride, pointer);
    glVertexAttribDivisor(gl, index, divisor) => gl.attribute_divisor(index, divisor);

    glVertexAttribFormat(gl, index, size, kind, normalized, offset) =>
        gl.attribute_format(Bound, index, floats(size, kind, normalized), offset);
    glVertexAttribIFormat(gl, index, size, kind, offset) => gl.attribute_format(Bound, index, integers(size, kind), offset);
    glVertexAttribLFormat(gl, index, size, kind, offset) => gl.attribute_format(Bound, index, doubles(size, kind), offset);
    glVertexAttribBinding(gl, index, binding) => gl.attribute_binding(Bound, index, binding);
    glVertexBindingDivisor(gl, binding, divisor) => gl.binding_divisor(Bound, binding, divisor);
    glBindVertexBuffer(gl, binding, buffer, offset, stride) =>
        gl.vertex_buffer(Bound, binding, BufferName(buffer), offset, stride);
    glBindVertexBuffers(gl, first, count, buffers, offsets, strides) =>
        vertex_buffers(gl, Bound, first, count, (buffers, offsets, strides));

    glEnableVertexArrayAttrib(gl, array, index) => gl.enable_attribute(named(array), index, true);
    glDisableVertexArrayAttrib(gl, array, index) => gl.enable_attribute(named(array), index, false);
    glVertexArrayAttribFormat(gl, array, index, size, kind, normalized, offset) =>
        gl.attribute_format(named(array), index, floats(size, kind, normalized), offset);
    glVertexArrayAttribIFormat(gl, array, index, size, kind, offset) =>
        gl.attribute_format(named(array), index, integers(size, kind), offset);
    glVertexArrayAttribLFormat(gl, array, index, size, kind, offset) =>
        gl.attribute_format(named(array), index, doubles(size, kind), offset);
    glVertexArrayAttribBinding(gl, array, index, binding) => gl.attribute_binding(named(array), index, binding);
    glVertexArrayBindingDivisor(gl, array, binding, divisor) => gl.binding_divisor(named(array), binding, divisor);
    glVertexArrayVertexBuffer(gl, array, binding, buffer, offset, stride) =>
        gl.vertex_buffer(named(array), binding, BufferName(buffer), offset, stride);
    glVertexArrayVertexBuffers(gl, array, first, count, buffers, offsets, strides) =>
        vertex_buffers(gl, named(array), first, count, (buffers, offsets, strides));
    glVertexArrayElementBuffer(gl, array, buffer) => gl.element_buffer(named(array), BufferName(buffer));

    glGetVertexAttribPointerv(gl, index, name, out) => out.write(gl.vertex_attribute_pointer(index, name)?);

    glClientActiveTexture(gl, unit) => gl.set_client_active_texture(unit);
    glEnableClientState(gl, array) => gl.enable_client_array(array, true);
    glDisableClientState(gl, array) => gl.enable_client_array(array, false);
    glVertexPointer(gl, size, kind, stride, at) => gl.client_pointer(GL_VERTEX_ARRAY, size, kind, stride, at);
    glInterleavedArrays(gl, format, stride, at) => gl.interleaved_arrays(format, stride, at);
    glNormalPointer(gl, kind, stride, at) => gl.client_pointer(GL_NORMAL_ARRAY, 3, kind, stride, at);
    glColorPointer(gl, size, kind, stride, at) => gl.client_pointer(GL_COLOR_ARRAY, size, kind, stride, at);
    glSecondaryColorPointer(gl, size, kind, stride, at) =>
        gl.client_pointer(GL_SECONDARY_COLOR_ARRAY, size, kind, stride, at);
    glFogCoordPointer(gl, kind, stride, at) => gl.client_pointer(GL_FOG_COORD_ARRAY, 1, kind, stride, at);
    glIndexPointer(gl, kind, stride, at) => gl.client_pointer(GL_INDEX_ARRAY, 1, kind, stride, at);
    glEdgeFlagPointer(gl, stride, at) => gl.client_pointer(GL_EDGE_FLAG_ARRAY, 1, GL_UNSIGNED_BYTE, stride, at);
    glTexCoordPointer(gl, size, kind, stride, at) =>
        gl.client_pointer(GL_TEXTURE_COORD_ARRAY, size, kind, stride, at);

    glVertexPointerEXT(gl, size, kind, stride, n, at) =>
        gl.counted_pointer((GL_VERTEX_ARRAY, size, kind), [stride, n], at);
    glNormalPointerEXT(gl, kind, stride, n, at) => gl.counted_pointer((GL_NORMAL_ARRAY, 3, kind), [stride, n], at);
    glColorPointerEXT(gl, size, kind, stride, n, at) =>
        gl.counted_pointer((GL_COLOR_ARRAY, size, kind), [stride, n], at);
    glIndexPointerEXT(gl, kind, stride, n, at) => gl.counted_pointer((GL_INDEX_ARRAY, 1, kind), [stride, n], at);
    glEdgeFlagPointerEXT(gl, stride, n, at) =>
        gl.counted_pointer((GL_EDGE_FLAG_ARRAY, 1, GL_UNSIGNED_BYTE), [stride, n], at);
    glTexCoordPointerEXT(gl, size, kind, stride, n, at) =>
        gl.counted_pointer((GL_TEXTURE_COORD_ARRAY, size, kind), [stride, n], at);
    glLockArraysEXT(gl, first, count) => gl.lock_arrays(first, count);
    glUnlockArraysEXT(gl) => gl.unlock_arrays();
}

answers! {
    glGetVertexAttribiv | glGetVertexAttribfv | glGetVertexAttribdv
    | glGetVertexAttribIiv | glGetVertexAttribIuiv | glGetVertexAttribLdv (gl, index, name) =>
        Ok(gl.vertex_attribute_value(index, name)?.converted());
    glGetVertexArrayiv(gl, array, name) => Ok(gl.vertex_array_value(named(array), name)?.converted());
    glGetVertexArrayIndexediv(gl, array, index, name) =>
        Ok(gl.vertex_array_value_at(named(array), index, name)?.converted());
    glGetVertexArrayIndexed64iv(gl, array, index, name) =>
        Ok(gl.vertex_binding_offset(named(array), index, name)?.converted());
}
