//! Display lists, the attribute stacks, drawing at the raster position, pixel transfer, selection and feedback.

use super::attribute::padded;
use super::pixels::typed;
use crate::gl::legacy::{ListName, NameChange};
use crate::gl::pixels::MapEntry;
use crate::gl::state::Component;
use crate::gl::{Context, GLenum, GlResult};
use crate::icd::pointer::{Count, In, Out};

fn raster<const N: usize>(gl: &mut Context, values: [impl Component; N]) -> GlResult {
    gl.set_raster_position(padded(values.map(Component::plain)))
}

fn window<const N: usize>(gl: &mut Context, values: [impl Component; N]) -> GlResult {
    let [x, y, z, _] = padded(values.map(Component::plain));
    gl.set_window_position([x, y, z])
}

fn set_map<T: MapEntry>(gl: &mut Context, map: GLenum, size: i32, entries: In<T>) -> GlResult {
    gl.set_pixel_map::<T>(map, size, &entries.cast::<u8>())
}

fn get_map<T: MapEntry>(gl: &Context, map: GLenum, capacity: i32, entries: Out<T>) -> GlResult {
    gl.get_pixel_map::<T>(map, capacity, &entries.cast::<u8>())
}

commands! {
    glGenLists(gl, count) => Ok(gl.generate_lists(count.checked()? as u32)?.0);
    glDeleteLists(gl, first, count) => count.checked().map(|count| gl.delete_lists(ListName(first), count as u32));
    glIsList(gl, name) => Ok(gl.shared.lists.lock().contains(ListName(name)).into());
    glNewList(gl, name, mode) => gl.new_list(ListName(name), mode);
    glEndList(gl) => gl.end_list();
    glCallList(gl, name) => {
        gl.call_list(ListName(name));
        Ok(())
    };
    glCallLists(gl, count, kind, names) => count.checked().and_then(|_| gl.call_lists(kind, &names.slice()?));
    glListBase(gl, base) => super::state::set(&mut gl.state.legacy.list_base, base);

    glPushAttrib(gl, groups) => gl.push_attributes(groups);
    glPopAttrib(gl) => gl.pop_attributes();
    glPushClientAttrib(gl, groups) => gl.push_client_attributes(groups);
    glPopClientAttrib(gl) => gl.pop_client_attributes();

    glRasterPos2s | glRasterPos2i | glRasterPos2f | glRasterPos2d (gl, x, y) => raster(gl, [x, y]);
    glRasterPos2sv | glRasterPos2iv | glRasterPos2fv | glRasterPos2dv (gl, v) => raster(gl, v.array::<2>()?);
    glRasterPos3s | glRasterPos3i | glRasterPos3f | glRasterPos3d (gl, x, y, z) => raster(gl, [x, y, z]);
    glRasterPos3sv | glRasterPos3iv | glRasterPos3fv | glRasterPos3dv (gl, v) => raster(gl, v.array::<3>()?);
    glRasterPos4s | glRasterPos4i | glRasterPos4f | glRasterPos4d (gl, x, y, z, w) => raster(gl, [x, y, z, w]);
    glRasterPos4sv | glRasterPos4iv | glRasterPos4fv | glRasterPos4dv (gl, v) => raster(gl, v.array::<4>()?);
    glWindowPos2s | glWindowPos2i | glWindowPos2f | glWindowPos2d (gl, x, y) => window(gl, [x, y]);
    glWindowPos2sv | glWindowPos2iv | glWindowPos2fv | glWindowPos2dv (gl, v) => window(gl, v.array::<2>()?);
    glWindowPos3s | glWindowPos3i | glWindowPos3f | glWindowPos3d (gl, x, y, z) => window(gl, [x, y, z]);
    glWindowPos3sv | glWindowPos3iv | glWindowPos3fv | glWindowPos3dv (gl, v) => window(gl, v.array::<3>()?);

    glPixelZoom(gl, x, y) => super::state::set(&mut gl.state.legacy.zoom, [x, y]);
    glDrawPixels(gl, w, h, format, ty, pixels) => gl.draw_pixels([w, h], typed(format, ty), &pixels);
    glCopyPixels(gl, x, y, w, h, kind) => gl.copy_pixels([x, y, w, h], kind);
    glBitmap(gl, w, h, x, y, right, up, bits) => gl.draw_bitmap([w, h], [x, y], [right, up], &bits);
    glPolygonStipple(gl, bits) => gl.set_polygon_stipple(&bits);
    glGetPolygonStipple(gl, out) => gl.get_polygon_stipple(&out);
    glGetnPolygonStipple | glGetnPolygonStippleARB (gl, _, out) => gl.get_polygon_stipple(&out);

    glPixelTransferf | glPixelTransferi (gl, name, value) => gl.state.legacy.transfer.set(name, value.into());
    glPixelMapfv | glPixelMapuiv | glPixelMapusv (gl, map, size, entries) => set_map(gl, map, size, entries);
    glGetPixelMapfv | glGetPixelMapuiv | glGetPixelMapusv (gl, map, out) => get_map(gl, map, i32::MAX, out);
    glGetnPixelMapfv | glGetnPixelMapuiv | glGetnPixelMapusv (gl, map, size, out) => get_map(gl, map, size, out);

    glAccum(gl, operation, value) => gl.accumulate(operation, value);
    glClearAccum(gl, r, g, b, a) =>
        super::state::set(&mut gl.state.legacy.clear_accumulation, [r, g, b, a].map(|value| value.clamp(-1.0, 1.0)));
    glClearIndex(gl, index) => super::state::set(&mut gl.state.legacy.clear_index, index);
    glIndexMask(gl, mask) => super::state::set(&mut gl.state.legacy.index_mask, mask);

    glRenderMode(gl, mode) => gl.set_render_mode(mode);
    glSelectBuffer(gl, _, room) => gl.set_selection_array(room);
    glFeedbackBuffer(gl, _, kind, room) => gl.set_feedback_array(kind, room);
    glInitNames(gl) => gl.change_names(NameChange::Clear);
    glPushName(gl, name) => gl.change_names(NameChange::Push(name));
    glPopName(gl) => gl.change_names(NameChange::Pop);
    glLoadName(gl, name) => gl.change_names(NameChange::Load(name));
    glPassThrough(gl, marker) => gl.pass_through(marker);
}
