//! Draw calls and conditional rendering.

use crate::gl::draw::{Indirect, Instances};
use crate::gl::feedback::FeedbackName;
use crate::gl::query::QueryName;
use crate::gl::{Context, GLenum, GlResult};
use crate::icd::pointer::{In, Void};

const ONE: Instances = Instances::ONE;

commands! {
    glDrawArrays(gl, mode, first, count) => gl.draw_arrays(client, mode, first, count, ONE);
    glDrawArraysInstanced(gl, mode, first, count, n) => gl.draw_arrays(client, mode, first, count, Instances(n, 0));
    glDrawArraysInstancedBaseInstance(gl, mode, first, count, n, base) =>
        gl.draw_arrays(client, mode, first, count, Instances(n, base));
    glMultiDrawArrays(gl, mode, firsts, counts, n) => gl.multi_draw_arrays(client, mode, firsts.slice(n)?, counts.slice(n)?);

    glArrayElement(gl, index) => gl.array_element(client, index);

    glDrawElements(gl, mode, count, ty, at) => gl.draw_elements(client, (mode, ty), [(at.address(), count, 0)], ONE);
    glDrawElementsBaseVertex(gl, mode, count, ty, at, vertex) =>
        gl.draw_elements(client, (mode, ty), [(at.address(), count, vertex)], ONE);
    glDrawElementsInstanced(gl, mode, count, ty, at, n) =>
        gl.draw_elements(client, (mode, ty), [(at.address(), count, 0)], Instances(n, 0));
    glDrawElementsInstancedBaseVertex(gl, mode, count, ty, at, n, vertex) =>
        gl.draw_elements(client, (mode, ty), [(at.address(), count, vertex)], Instances(n, 0));
    glDrawElementsInstancedBaseInstance(gl, mode, count, ty, at, n, base) =>
        gl.draw_elements(client, (mode, ty), [(at.address(), count, 0)], Instances(n, base));
    glDrawElementsInstancedBaseVertexBaseInstance(gl, mode, count, ty, at, n, vertex, base) =>
        gl.draw_elements(client, (mode, ty), [(at.address(), count, vertex)], Instances(n, base));
    glDrawRangeElements(gl, mode, start, end, count, ty, at) => in_range(gl, (mode, ty), [start, end], (at.address(), count, 0));
    glDrawRangeElementsBaseVertex(gl, mode, start, end, count, ty, at, vertex) =>
        in_range(gl, (mode, ty), [start, end], (at.address(), count, vertex));
    glMultiDrawElements(gl, mode, counts, ty, lists, n) => several(gl, (mode, ty), lists.slice(n)?, counts.slice(n)?, &[]);
    glMultiDrawElementsBaseVertex(gl, mode, counts, ty, lists, n, vertices) =>
        several(gl, (mode, ty), lists.slice(n)?, counts.slice(n)?, vertices.optional_slice(n)?.unwrap_or_default());

    glDrawArraysIndirect(gl, mode, at) => gl.draw_indirect(client, mode, None, Indirect::single(at.address()));
    glDrawElementsIndirect(gl, mode, ty, at) => gl.draw_indirect(client, mode, Some(ty), Indirect::single(at.address()));
    glMultiDrawArraysIndirect(gl, mode, at, count, stride) =>
        gl.draw_indirect(client, mode, None, Indirect { offset: at.address(), count, stride, count_offset: None });
    glMultiDrawElementsIndirect(gl, mode, ty, at, count, stride) =>
        gl.draw_indirect(client, mode, Some(ty), Indirect { offset: at.address(), count, stride, count_offset: None });
    glMultiDrawArraysIndirectCount(gl, mode, at, number, count, stride) =>
        gl.draw_indirect(client, mode, None, Indirect { offset: at.address(), count, stride, count_offset: Some(number) });
    glMultiDrawElementsIndirectCount(gl, mode, ty, at, number, count, stride) =>
        gl.draw_indirect(client, mode, Some(ty), Indirect { offset: at.address(), count, stride, count_offset: Some(number) });

    glDrawTransformFeedback(gl, mode, name) => gl.draw_feedback(client, mode, FeedbackName(name), 0, 1);
    glDrawTransformFeedbackInstanced(gl, mode, name, n) => gl.draw_feedback(client, mode, FeedbackName(name), 0, n);
    glDrawTransformFeedbackStream(gl, mode, name, stream) => gl.draw_feedback(client, mode, FeedbackName(name), stream, 1);
    glDrawTransformFeedbackStreamInstanced(gl, mode, name, stream, n) =>
        gl.draw_feedback(client, mode, FeedbackName(name), stream, n);

    glBeginConditionalRender | glBeginConditionalRenderNV (gl, query, mode) => gl.queries.begin_condition(QueryName(query), mode);
    glEndConditionalRender | glEndConditionalRenderNV (gl) => gl.queries.end_condition();
}

/// The application's memory, for the arrays, indices and commands of a draw. Only the rows above may hand it on.
fn client<'call>(address: usize, length: usize) -> &'call [u8] {
    /// Lower addresses are never mapped: they are offsets into a buffer that the application did not bind.
    const LOWEST_ADDRESS: usize = 1 << 16;
    if address < LOWEST_ADDRESS || address.checked_add(length).is_none_or(|end| end > isize::MAX as usize) {
        return &[];
    }
    // SAFETY: the application gave this address for its data, and promises the bytes that the draw call selects.
    unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address), length) }
}

fn in_range(gl: &mut Context, kind: (GLenum, GLenum), [start, end]: [u32; 2], list: (usize, i32, i32)) -> GlResult {
    gl.check_element_range(start, end)?;
    gl.draw_elements(client, kind, [list], ONE)
}

fn several(gl: &mut Context, kind: (GLenum, GLenum), lists: &[In<Void>], counts: &[i32], vertices: &[i32]) -> GlResult {
    let list = |index: usize| (lists[index].address(), counts[index], vertices.get(index).copied().unwrap_or(0));
    gl.draw_elements(client, kind, (0..lists.len()).map(list), ONE)
}
