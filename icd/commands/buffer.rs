//! Buffer objects.

use crate::gl::buffer::{Buffer, BufferName, Span};
use crate::gl::enums::GL_TRUE;
use crate::gl::{Context, GLenum, GlResult, error};
use crate::icd::pointer::{Count, In};
use std::sync::Arc;

commands! {
    glGenBuffers(gl, _, names) => names.fill(|names| gl.shared.buffers.lock().generate(names));
    glCreateBuffers(gl, _, names) => names.fill(|names| gl.shared.buffers.lock().create(names, Buffer::new));
    glDeleteBuffers(gl, _, names) => names.cast().slice().map(|names| gl.delete_buffers(&names));
    glIsBuffer(gl, buffer) => Ok(gl.shared.buffers.lock().contains(BufferName(buffer)).into());

    glBindBuffer(gl, target, buffer) => gl.bind_buffer(target, BufferName(buffer));
    glBindBufferBase(gl, target, index, buffer) => gl.bind_buffer_range(target, index, BufferName(buffer), None);
    glBindBufferRange(gl, target, index, buffer, offset, size) =>
        gl.bind_buffer_range(target, index, BufferName(buffer), Some((offset, size)));
    glBindBuffersBase(gl, target, first, _, buffers) => bind_several(gl, target, first, buffers, |_| None);
    glBindBuffersRange(gl, target, first, _, buffers, offsets, sizes) => {
        let spans = if buffers.is_null() { None } else { Some((offsets.slice()?, sizes.slice()?)) };
        bind_several(gl, target, first, buffers, |at| spans.as_ref().map(|(offsets, sizes)| (offsets[at], sizes[at])))
    };

    glBufferData(gl, target, size, data, usage) =>
        gl.buffer_at(target)?.set_data(size.checked()?, data.optional_bytes()?, usage);
    glNamedBufferData(gl, buffer, size, data, usage) =>
        named(gl, buffer)?.set_data(size.checked()?, data.optional_bytes()?, usage);
    glBufferStorage(gl, target, size, data, flags) =>
        gl.buffer_at(target)?.set_storage(size.checked()?, data.optional_bytes()?, flags);
    glNamedBufferStorage(gl, buffer, size, data, flags) =>
        named(gl, buffer)?.set_storage(size.checked()?, data.optional_bytes()?, flags);
    glBufferSubData(gl, target, offset, size, data) => gl.buffer_at(target)?.write(offset, size, || data.bytes());
    glNamedBufferSubData(gl, buffer, offset, size, data) => named(gl, buffer)?.write(offset, size, || data.bytes());
    glGetBufferSubData(gl, target, offset, size, out) => gl.buffer_at(target)?.read(offset, size, || out.room(out.capacity()?));
    glGetNamedBufferSubData(gl, buffer, offset, size, out) => named(gl, buffer)?.read(offset, size, || out.room(out.capacity()?));
    glCopyBufferSubData(gl, source, target, from, to, size) =>
        gl.buffer_at(source)?.copy_to(&*gl.buffer_at(target)?, from, to, size);
    glCopyNamedBufferSubData(gl, source, target, from, to, size) =>
        named(gl, source)?.copy_to(&*named(gl, target)?, from, to, size);
    glInvalidateBufferData(gl, buffer) => invalidate(gl, buffer, None);
    glInvalidateBufferSubData(gl, buffer, offset, size) => invalidate(gl, buffer, Some((offset, size)));

    glMapBuffer(gl, target, access) => gl.buffer_at(target)?.map(access);
    glMapNamedBuffer(gl, buffer, access) => named(gl, buffer)?.map(access);
    glMapBufferRange(gl, target, offset, length, access) => gl.buffer_at(target)?.map_range(offset, length, access);
    glMapNamedBufferRange(gl, buffer, offset, length, access) => named(gl, buffer)?.map_range(offset, length, access);
    glFlushMappedBufferRange(gl, target, offset, length) => gl.buffer_at(target)?.flush_range(offset, length);
    glFlushMappedNamedBufferRange(gl, buffer, offset, length) => named(gl, buffer)?.flush_range(offset, length);
    glUnmapBuffer(gl, target) => gl.buffer_at(target)?.unmap().map(|()| GL_TRUE as u8);
    glUnmapNamedBuffer(gl, buffer) => named(gl, buffer)?.unmap().map(|()| GL_TRUE as u8);

    glGetBufferParameteriv(gl, target, name, out) => out.write(saturated(gl.buffer_at(target)?.parameter(name, gl.api.is_es())?));
    glGetNamedBufferParameteriv(gl, buffer, name, out) => out.write(saturated(named(gl, buffer)?.parameter(name, gl.api.is_es())?));
    glGetBufferParameteri64v(gl, target, name, out) => out.write(gl.buffer_at(target)?.parameter(name, gl.api.is_es())?);
    glGetNamedBufferParameteri64v(gl, buffer, name, out) => out.write(named(gl, buffer)?.parameter(name, gl.api.is_es())?);
    glGetBufferPointerv(gl, target, name, out) => out.write(gl.buffer_at(target)?.pointer(name)?);
    glGetNamedBufferPointerv(gl, buffer, name, out) => out.write(named(gl, buffer)?.pointer(name)?);
}

fn named(gl: &Context, buffer: u32) -> GlResult<Arc<Buffer>> {
    gl.buffer(BufferName(buffer))
}

fn saturated(value: i64) -> i32 {
    value.try_into().unwrap_or(i32::MAX)
}

/// Unlike direct state access, this gives `GL_INVALID_VALUE` for a bad name (GL 4.6 §6.5).
fn invalidate(gl: &Context, buffer: u32, span: Span) -> GlResult {
    named(gl, buffer).map_err(|error| error!(InvalidValue, "{}", error.cause()))?.invalidate(span)
}

/// A null list of buffers unbinds.
fn bind_several(
    gl: &mut Context,
    target: GLenum,
    first: u32,
    buffers: In<u32>,
    span: impl Fn(usize) -> Span,
) -> GlResult {
    let names = buffers.cast().optional_slice()?;
    let entries = (0..buffers.count()?).map(|at| (names.as_ref().map_or(BufferName(0), |names| names[at]), span(at)));
    gl.bind_buffer_ranges(target, first, entries)
}
