//! Pixel storage, reading pixels, format queries, and clearing buffer objects.

use crate::gl::buffer::BufferName;
use crate::gl::pixels::{PixelSink, PixelSource, PixelType};
use crate::gl::{GLenum, GlResult, ensure};
use crate::icd::pointer::{Count, In, Out, Void};

impl PixelSource for In<'_, Void> {
    fn offset(&self) -> usize {
        self.address()
    }

    fn bytes(&self, size: usize) -> GlResult<&[u8]> {
        self.slice(size)
    }
}

/// A pointer, and the room behind it if the command has a `bufSize`.
pub(super) struct Sink<'call>(pub Out<'call, Void>, pub Option<i32>);

impl PixelSink for Sink<'_> {
    fn offset(&self) -> usize {
        self.0.address()
    }

    fn bytes(&mut self, size: usize) -> GlResult<&mut [u8]> {
        let room = self.1.map_or(usize::MAX, |room| room.max(0) as usize);
        ensure!(size <= room, InvalidOperation, "the pixels take {size} bytes, but bufSize is {room}");
        self.0.slice(size)
    }
}

pub(super) fn typed(format: GLenum, data_type: GLenum) -> PixelType {
    PixelType { format, data_type }
}

/// Writes the value, if there is one and there is room for it.
fn write_property<T: Copy>(value: Option<T>, room: i32, out: Out<T>) -> GlResult {
    out.write_all(&value.as_slice()[..room.checked()?.min(value.iter().len())])
}

commands! {
    glPixelStorei | glPixelStoref (gl, name, value) => gl.set_pixel_store(name, value.into());
    glReadPixels(gl, x, y, w, h, format, ty, out) =>
        gl.read_pixels([x, y, w, h], typed(format, ty), &mut Sink(out, None));
    glReadnPixels(gl, x, y, w, h, format, ty, room, out) =>
        gl.read_pixels([x, y, w, h], typed(format, ty), &mut Sink(out, Some(room)));

    glGetInternalformati64v(gl, target, format, name, room, out) =>
        write_property(gl.internal_format_property(target, format, name)?, room, out);
    glGetInternalformativ(gl, target, format, name, room, out) => {
        let value = gl.internal_format_property(target, format, name)?;
        write_property(value.map(|value| i32::try_from(value).unwrap_or(i32::MAX)), room, out)
    };

    glClearBufferData(gl, target, internal, format, ty, value) =>
        gl.clear_buffer_object(gl.buffer_to_clear(target)?, internal, None, typed(format, ty), &value);
    glClearBufferSubData(gl, target, internal, offset, size, format, ty, value) =>
        gl.clear_buffer_object(gl.buffer_to_clear(target)?, internal, Some((offset, size)), typed(format, ty), &value);
    glClearNamedBufferData(gl, name, internal, format, ty, value) =>
        gl.clear_buffer_object(&*gl.buffer(BufferName(name))?, internal, None, typed(format, ty), &value);
    glClearNamedBufferSubData(gl, name, internal, offset, size, format, ty, value) =>
        gl.clear_buffer_object(
            &*gl.buffer(BufferName(name))?, internal, Some((offset, size)), typed(format, ty), &value,
        );
}
