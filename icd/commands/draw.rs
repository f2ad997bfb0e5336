//! Draw calls and conditional rendering.

use crate::gl::draw::{ClientArrays, Indirect, Instances};
use crate::gl::feedback::FeedbackName;
use crate::gl::query::QueryName;
use crate::gl::{Context, GLenum, GlResult};

const ONE: Instances = Instances::ONE;

commands! {
    glDrawArrays(gl, client, mode, first, count) => gl.draw_arrays(client, mode, first, count, ONE);
    glDrawArraysInstanced(gl, client, mode, first, count, n) => gl.draw_arrays(client, mode, first, count, Instances(n, 0));
    glDrawArraysInstancedBaseInstance(gl, client, mode, first, count, n, base) =>
        gl.draw_arrays(client, mode, first, count, Instances(n, base));
    glMultiDrawArrays(gl, client, mode, firsts, counts, _) => gl.multi_draw_arrays(client, mode, &firsts.slice()?, &counts.slice()?);

    glArrayElement(gl, client, index) => gl.array_element(client, index);

    glDrawElements(gl, client, mode, count, ty, at) => gl.draw_elements(client, (mode, ty), [(at, count, 0)], ONE);
    glDrawElementsBaseVertex(gl, client, mode, count, ty, at, vertex) =>
        gl.draw_elements(client, (mode, ty), [(at, count, vertex)], ONE);
    glDrawElementsInstanced(gl, client, mode, count, ty, at, n) =>
        gl.draw_elements(client, (mode, ty), [(at, count, 0)], Instances(n, 0));
    glDrawElementsInstancedBaseVertex(gl, client, mode, count, ty, at, n, vertex) =>
        gl.draw_elements(client, (mode, ty), [(at, count, vertex)], Instances(n, 0));
    glDrawElementsInstancedBaseInstance(gl, client, mode, count, ty, at, n, base) =>
        gl.draw_elements(client, (mode, ty), [(at, count, 0)], Instances(n, base));
    glDrawElementsInstancedBaseVertexBaseInstance(gl, client, mode, count, ty, at, n, vertex, base) =>
        gl.draw_elements(client, (mode, ty), [(at, count, vertex)], Instances(n, base));
    glDrawRangeElements(gl, client, mode, start, end, count, ty, at) => in_range(gl, client, (mode, ty), [start, end], (at, count, 0));
    glDrawRangeElementsBaseVertex(gl, client, mode, start, end, count, ty, at, vertex) =>
        in_range(gl, client, (mode, ty), [start, end], (at, count, vertex));
    glMultiDrawElements(gl, client, mode, counts, ty, lists, _) => several(gl, client, (mode, ty), &lists.slice()?, &counts.slice()?, &[]);
    glMultiDrawElementsBaseVertex(gl, client, mode, counts, ty, lists, _, vertices) =>
        several(gl, client, (mode, ty), &lists.slice()?, &counts.slice()?, &vertices.optional_slice()?.unwrap_or_default());

    glDrawArraysIndirect(gl, client, mode, at) => gl.draw_indirect(client, mode, None, Indirect::single(at));
    glDrawElementsIndirect(gl, client, mode, ty, at) => gl.draw_indirect(client, mode, Some(ty), Indirect::single(at));
    glMultiDrawArraysIndirect(gl, client, mode, at, count, stride) =>
        gl.draw_indirect(client, mode, None, Indirect { offset: at, count, stride, count_offset: None });
    glMultiDrawElementsIndirect(gl, client, mode, ty, at, count, stride) =>
        gl.draw_indirect(client, mode, Some(ty), Indirect { offset: at, count, stride, count_offset: None });
    glMultiDrawArraysIndirectCount(gl, client, mode, at, number, count, stride) =>
        gl.draw_indirect(client, mode, None, Indirect { offset: at, count, stride, count_offset: Some(number) });
    glMultiDrawElementsIndirectCount(gl, client, mode, ty, at, number, count, stride) =>
        gl.draw_indirect(client, mode, Some(ty), Indirect { offset: at, count, stride, count_offset: Some(number) });

    glDrawTransformFeedback(gl, client, mode, name) => gl.draw_feedback(client, mode, FeedbackName(name), 0, 1);
    glDrawTransformFeedbackInstanced(gl, client, mode, name, n) => gl.draw_feedback(client, mode, FeedbackName(name), 0, n);
    glDrawTransformFeedbackStream(gl, client, mode, name, stream) => gl.draw_feedback(client, mode, FeedbackName(name), stream, 1);
    glDrawTransformFeedbackStreamInstanced(gl, client, mode, name, stream, n) =>
        gl.draw_feedback(client, mode, FeedbackName(name), stream, n);

    glBeginConditionalRender | glBeginConditionalRenderNV (gl, query, mode) => gl.queries.begin_condition(QueryName(query), mode);
    glEndConditionalRender | glEndConditionalRenderNV (gl) => gl.queries.end_condition();
}

fn in_range(
    gl: &mut Context,
    client: ClientArrays,
    kind: (GLenum, GLenum),
    [start, end]: [u32; 2],
    list: (usize, i32, i32),
) -> GlResult {
    gl.check_element_range(start, end)?;
    gl.draw_elements(client, kind, [list], ONE)
}

fn several(
    gl: &mut Context,
    client: ClientArrays,
    kind: (GLenum, GLenum),
    lists: &[usize],
    counts: &[i32],
    vertices: &[i32],
) -> GlResult {
    let list = |index: usize| (lists[index], counts[index], vertices.get(index).copied().unwrap_or(0));
    gl.draw_elements(client, kind, (0..lists.len()).map(list), ONE)
}
