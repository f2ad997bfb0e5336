//! Buffer objects.

use crate::gl::buffer::BufferName;

commands! {
    glGenBuffers(gl, n, names) => gl.shared.buffers.lock().generate(names.cast().slice(n)?);
    glIsBuffer(gl, buffer) => Ok(gl.shared.buffers.lock().contains(BufferName(buffer)).into());
}
