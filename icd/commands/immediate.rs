//! Vertices given one at a time.

use super::attribute::{packed, plain};
use crate::gl::state::Component;
use crate::gl::vertex_array::Slot;

commands! {
    glBegin(gl, mode) => gl.begin(mode);
    glEnd(gl) => gl.end();
    glVertex2s | glVertex2i | glVertex2f | glVertex2d (gl, x, y) => plain(gl, Slot::POSITION, [x, y]);
    glVertex2sv | glVertex2iv | glVertex2fv | glVertex2dv (gl, v) => plain(gl, Slot::POSITION, v.array::<2>()?);
    glVertex3s | glVertex3i | glVertex3f | glVertex3d (gl, x, y, z) => plain(gl, Slot::POSITION, [x, y, z]);
    glVertex3sv | glVertex3iv | glVertex3fv | glVertex3dv (gl, v) => plain(gl, Slot::POSITION, v.array::<3>()?);
    glVertex4s | glVertex4i | glVertex4f | glVertex4d (gl, x, y, z, w) => plain(gl, Slot::POSITION, [x, y, z, w]);
    glVertex4sv | glVertex4iv | glVertex4fv | glVertex4dv (gl, v) => plain(gl, Slot::POSITION, v.array::<4>()?);
    glVertexP2ui(gl, kind, bits) => packed::<2>(gl, Slot::POSITION, kind, false, bits);
    glVertexP2uiv(gl, kind, bits) => packed::<2>(gl, Slot::POSITION, kind, false, bits.read()?);
    glVertexP3ui(gl, kind, bits) => packed::<3>(gl, Slot::POSITION, kind, false, bits);
    glVertexP3uiv(gl, kind, bits) => packed::<3>(gl, Slot::POSITION, kind, false, bits.read()?);
    glVertexP4ui(gl, kind, bits) => packed::<4>(gl, Slot::POSITION, kind, false, bits);
    glVertexP4uiv(gl, kind, bits) => packed::<4>(gl, Slot::POSITION, kind, false, bits.read()?);
    glRects | glRecti | glRectf | glRectd (gl, x0, y0, x1, y1) =>
        gl.draw_rectangle([x0.plain(), y0.plain()], [x1.plain(), y1.plain()]);
    glRectsv | glRectiv | glRectfv | glRectdv (gl, from, to) =>
        gl.draw_rectangle(from.array()?.map(Component::plain), to.array()?.map(Component::plain));
}
