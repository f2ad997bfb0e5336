//! Query objects.

use crate::gl::buffer::{Buffer, BufferName, BufferTarget};
use crate::gl::query::QueryName;
use crate::gl::{Context, GLenum, GlResult, ensure};
use crate::icd::pointer::Out;
use bytemuck::Pod;

commands! {
    glGenQueries | glGenQueriesEXT (gl, _, names) => names.fill(|names| gl.queries.names.generate(names));
    glCreateQueries(gl, target, _, names) => names.fill(|names| gl.queries.create(target, names));
    glDeleteQueries | glDeleteQueriesEXT (gl, _, names) => names.cast().slice().map(|names| gl.queries.delete(&names));
    glIsQuery | glIsQueryEXT (gl, query) => Ok(gl.queries.names.contains(QueryName(query)).into());
    glBeginQuery | glBeginQueryEXT (gl, target, query) => gl.begin_query(target, 0, QueryName(query));
    glBeginQueryIndexed(gl, target, index, query) => gl.begin_query(target, index, QueryName(query));
    glEndQuery | glEndQueryEXT (gl, target) => gl.queries.end(target, 0);
    glEndQueryIndexed(gl, target, index) => gl.queries.end(target, index);
    glQueryCounter(gl, query, target) => gl.queries.record_time(QueryName(query), target);
    glGetQueryiv | glGetQueryivEXT (gl, target, name, out) => out.write(gl.queries.target_parameter(target, 0, name)?);
    glGetQueryIndexediv(gl, target, index, name, out) => out.write(gl.queries.target_parameter(target, index, name)?);

    glGetQueryObjectiv(gl, query, name, out) => deliver(gl, query, name, i32::MAX, out);
    glGetQueryObjectuiv | glGetQueryObjectuivEXT (gl, query, name, out) => deliver(gl, query, name, u32::MAX, out);
    glGetQueryObjecti64v(gl, query, name, out) => deliver(gl, query, name, i64::MAX, out);
    glGetQueryObjectui64v(gl, query, name, out) => deliver(gl, query, name, u64::MAX, out);
    glGetQueryBufferObjectiv(gl, query, buffer, name, at) => store_in(gl, query, buffer, name, i32::MAX, at);
    glGetQueryBufferObjectuiv(gl, query, buffer, name, at) => store_in(gl, query, buffer, name, u32::MAX, at);
    glGetQueryBufferObjecti64v(gl, query, buffer, name, at) => store_in(gl, query, buffer, name, i64::MAX, at);
    glGetQueryBufferObjectui64v(gl, query, buffer, name, at) => store_in(gl, query, buffer, name, u64::MAX, at);
}

/// A value that does not fit its type becomes `largest`.
fn value<T: TryFrom<u64>>(gl: &mut Context, query: u32, name: GLenum, largest: T) -> GlResult<T> {
    Ok(gl.queries.parameter(QueryName(query), name)?.try_into().unwrap_or(largest))
}

/// With a buffer bound to `GL_QUERY_BUFFER`, the pointer is an offset into it.
fn deliver<T: Pod + TryFrom<u64>>(gl: &mut Context, query: u32, name: GLenum, largest: T, out: Out<T>) -> GlResult {
    let value = value(gl, query, name, largest)?;
    match gl.bound_buffer(BufferTarget::Query) {
        Some(buffer) => store(buffer, out.address().cast_signed(), bytemuck::bytes_of(&value)),
        None => out.write(value),
    }
}

fn store_in<T: Pod + TryFrom<u64>>(
    gl: &mut Context,
    query: u32,
    buffer: u32,
    name: GLenum,
    largest: T,
    offset: isize,
) -> GlResult {
    let value = value(gl, query, name, largest)?;
    store(&*gl.buffer(BufferName(buffer))?, offset, bytemuck::bytes_of(&value))
}

fn store(buffer: &Buffer, offset: isize, bytes: &[u8]) -> GlResult {
    ensure!(offset >= 0, InvalidValue, "offset {offset} is negative");
    let (memory, range) = (buffer.memory()?, offset as usize..offset as usize + bytes.len());
    ensure!(range.end <= memory.size(), InvalidOperation, "bytes {range:?} are outside {}", buffer.name);
    memory.write().copy_in(range.start, bytes);
    Ok(())
}
