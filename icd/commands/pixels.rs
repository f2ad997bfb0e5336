//! Pixel storage, reading pixels, format queries, and clearing buffer objects.

use crate::exec::buffer::{ClientBytes, ClientRoom};
use crate::gl::buffer::BufferName;
use crate::gl::pixels::{PixelSink, PixelSource, PixelType};
use crate::gl::{GLenum, GlResult, ensure};
use crate::icd::pointer::{In, Out, Void};

impl PixelSource for In<'_, Void> {
    fn offset(&self) -> usize {
        self.address()
    }

    fn bytes(&self, size: usize) -> GlResult<ClientBytes<'_>> {
        let given = self.count()?;
        ensure!(size <= given, InvalidOperation, "the pixels take {size} bytes, but the arguments describe {given}");
        In::bytes(*self)
    }
}

impl PixelSink for Out<'_, Void> {
    fn offset(&self) -> usize {
        self.address()
    }

    fn room(&self, size: usize) -> GlResult<ClientRoom<'_>> {
        let room = self.capacity().unwrap_or(0);
        ensure!(size <= room, InvalidOperation, "the pixels take {size} bytes, but bufSize is {room}");
        if size == 0 { Ok(ClientRoom::from(&mut [][..])) } else { Out::room(*self, size) }
    }
}

pub(super) fn typed(format: GLenum, data_type: GLenum) -> PixelType {
    PixelType { format, data_type }
}

/// Writes the value, if there is one and there is room for it.
fn write_property<T: Copy>(values: &[T], out: Out<T>) -> GlResult {
    out.write_all(&values[..out.capacity()?.min(values.len())])
}

commands! {
    glPixelStorei | glPixelStoref (gl, name, value) => gl.set_pixel_store(name, value.into());
    glReadPixels(gl, x, y, w, h, format, ty, out) =>
        gl.read_pixels([x, y, w, h], typed(format, ty), &out);
    glReadnPixels(gl, x, y, w, h, format, ty, _, out) =>
        gl.read_pixels([x, y, w, h], typed(format, ty), &out);

    glGetInternalformati64v(gl, target, format, name, _, out) =>
        write_property(&gl.internal_format_property(target, format, name)?, out);
    glGetInternalformativ(gl, target, format, name, _, out) => {
        let values = gl.internal_format_property(target, format, name)?;
        write_property(&Vec::from_iter(values.into_iter().map(|value| value.try_into().unwrap_or(i32::MAX))), out)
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
