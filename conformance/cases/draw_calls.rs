//! Which vertices each draw call selects, and when it is refused (GL 4.6 §10.3, §10.4, §10.9).

use super::captures::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: strips_keep_their_winding, restart_comes_before_the_base_vertex, instances_and_draw_parameters,
            indirect_count_is_capped, reads_out_of_range_give_zero, long_draws_cross_batches, shared_vertices_are_shaded_once,
            a_buffer_can_feed_and_be_written, argument_errors, state_errors, conditions_discard_draws;
        Compatibility: client_arrays_and_indices, quads_become_triangles
    ]
}

const ATTRIBUTE: (u32, &str) =
    (GL_VERTEX_SHADER, "#version 460\nlayout(location = 0) in int a; out int v; void main() { v = a; }");

fn use_attribute(values: &[i32]) -> u32 {
    use_capturing(&[ATTRIBUTE], &["v"]);
    let buffer = buffer_of(GL_ARRAY_BUFFER, values);
    glVertexAttribIPointer(0, 1, GL_INT, 0, NULL);
    glEnableVertexAttribArray(0);
    buffer
}

fn strips_keep_their_winding() {
    use_capturing(&[VERTEX_ID], &["v"]);
    assert_eq!(captured(GL_TRIANGLES, || glDrawArrays(GL_TRIANGLE_STRIP, 5, 4)), [5, 6, 7, 7, 6, 8]);
    assert_eq!(captured(GL_TRIANGLES, || glDrawArrays(GL_TRIANGLE_FAN, 0, 4)), [0, 1, 2, 0, 2, 3]);
    assert_eq!(captured(GL_LINES, || glDrawArrays(GL_LINE_LOOP, 1, 3)), [1, 2, 2, 3, 3, 1]);
    assert_eq!(captured(GL_LINES, || glDrawArrays(GL_LINE_STRIP_ADJACENCY, 0, 5)), [1, 2, 2, 3]);
}

fn restart_comes_before_the_base_vertex() {
    use_capturing(&[VERTEX_ID], &["v"]);
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, &[99, 0, 1, 7, 2, 7, 7, 3, 4, 5]);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(7);
    let draw = || glDrawElementsBaseVertex(GL_LINE_STRIP, 9, GL_UNSIGNED_INT, Offset(4), 3);
    assert_eq!(captured(GL_LINES, draw), [3, 4, 6, 7, 7, 8]);
}

fn instances_and_draw_parameters() {
    let source = "#version 460\nlayout(location = 0) in int a; out ivec4 v;
        void main() { v = ivec4(a, gl_InstanceID, gl_BaseInstance + gl_BaseVertex, gl_DrawID); }";
    use_capturing(&[(GL_VERTEX_SHADER, source)], &["v"]);
    buffer_of(GL_ARRAY_BUFFER, &[10, 11, 12]);
    glVertexAttribIPointer(0, 1, GL_INT, 0, NULL);
    glVertexAttribDivisor(0, 2);
    glEnableVertexAttribArray(0);
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, &[0]);
    buffer_of(GL_DRAW_INDIRECT_BUFFER, &[1, 3, 0, 100, 1, 0, 1, 0, 0, 0, 1, 1, 0, 0, 0]);
    let found = captured(GL_POINTS, || glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_INT, NULL, 3, 0));
    assert_eq!(found, [[11, 0, 101, 0], [11, 1, 101, 0], [12, 2, 101, 0], [10, 0, 0, 2]].concat());
}

fn indirect_count_is_capped() {
    use_capturing(&[VERTEX_ID], &["v"]);
    buffer_of(GL_DRAW_INDIRECT_BUFFER, &[1, 1, 4, 0, 1, 1, 5, 0]);
    buffer_of(GL_PARAMETER_BUFFER, &[1, 1000]);
    assert_eq!(captured(GL_POINTS, || glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 2, 0)), [4]);
    assert_eq!(captured(GL_POINTS, || glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 4, 2, 0)), [4, 5]);
    glMultiDrawArraysIndirect(GL_POINTS, NULL, 3, 0);
    expect_error(GL_INVALID_OPERATION);
}

fn reads_out_of_range_give_zero() {
    use_attribute(&[7, 8]);
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, &[1, 2, -1, i32::MAX]);
    assert_eq!(captured(GL_POINTS, || glDrawElements(GL_POINTS, 5, GL_UNSIGNED_INT, NULL)), [8, 0, 0, 0, 7]);
}

fn long_draws_cross_batches() {
    const COUNT: i32 = 40_000;
    use_capturing(&[VERTEX_ID], &["v"]);
    let fan: Vec<_> = (1..COUNT - 1).flat_map(|vertex| [0, vertex, vertex + 1]).collect();
    assert!(captured(GL_TRIANGLES, || glDrawArrays(GL_TRIANGLE_FAN, 0, COUNT)) == fan);
    let indices: Vec<_> = (0..COUNT).map(|at| at % 3 * 65_536 + at / 7).collect();
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, &indices);
    assert!(captured(GL_POINTS, || glDrawElements(GL_POINTS, COUNT, GL_UNSIGNED_INT, NULL)) == indices);
}

fn shared_vertices_are_shaded_once() {
    use_capturing(&[VERTEX_ID], &["v"]);
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, &[0, 1, 2, 2, 1, 3]);
    let targets =
        [GL_VERTICES_SUBMITTED, GL_PRIMITIVES_SUBMITTED, GL_VERTEX_SHADER_INVOCATIONS].map(|target| (target, 0));
    assert_eq!(counted(targets, || glDrawElementsInstanced(GL_TRIANGLES, 6, GL_UNSIGNED_INT, NULL, 2)), [12, 4, 8]);
}

fn a_buffer_can_feed_and_be_written() {
    let buffer = use_attribute(&[1, 2, 0, 0]);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 8, 8);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    assert_eq!(words_written(buffer), [1, 2, 1, 2]);
}

fn argument_errors() {
    use_capturing(&[VERTEX_ID], &["v"]);
    refused(GL_INVALID_ENUM, |_| glDrawArrays(GL_QUADS, 0, 4));
    refused(GL_INVALID_VALUE, |_| glDrawArrays(GL_POINTS, 0, -1));
    refused(GL_INVALID_VALUE, |_| glDrawArraysInstanced(GL_POINTS, 0, 1, -1));
    refused(GL_INVALID_ENUM, |_| glDrawElements(GL_POINTS, 1, GL_FLOAT, NULL));
    refused(GL_INVALID_VALUE, |_| glDrawRangeElements(GL_POINTS, 2, 1, 1, GL_UNSIGNED_INT, NULL));
    refused(GL_INVALID_OPERATION, |_| glDrawArraysIndirect(GL_POINTS, NULL));
    refused(GL_INVALID_VALUE, |_| glDrawTransformFeedback(GL_POINTS, 77));
    refused(GL_INVALID_OPERATION, |_| glDrawTransformFeedback(GL_POINTS, 0));
}

fn state_errors() {
    let buffer = use_attribute(&[1]);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_PATCHES, 0, 3));
    glMapNamedBuffer(buffer, GL_READ_ONLY);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1));
    glUnmapNamedBuffer(buffer);
    captured(GL_LINES, || refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1)));
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 0);
    refused(GL_INVALID_FRAMEBUFFER_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1));

    let source = "#version 460\nuniform sampler2D a; uniform sampler3D b[2]; out vec4 v;
        void main() { v = texture(a, vec2(0)) + texture(b[1], vec3(0)); }";
    let program = use_capturing(&[(GL_VERTEX_SHADER, source)], &["v"]);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1));
    // `b[0]` stays on the unit of `a`, but is never read.
    glUniform1i(uniform_location(program, "b[1]"), 1);
    glDrawArrays(GL_POINTS, 0, 1);
    glBindVertexArray(0);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1));
}

fn conditions_discard_draws() {
    use_capturing(&[VERTEX_ID], &["v"]);
    let no_samples = new_name(|name| glGenQueries(1, name));
    glBeginQuery(GL_SAMPLES_PASSED, no_samples);
    glEndQuery(GL_SAMPLES_PASSED);
    let draw = || {
        for (first, mode) in [(1, GL_QUERY_WAIT), (2, GL_QUERY_WAIT_INVERTED)] {
            glBeginConditionalRender(no_samples, mode);
            glDrawArrays(GL_POINTS, first, 1);
            glEndConditionalRender();
        }
    };
    assert_eq!(captured(GL_POINTS, draw), [2]);
    refused(GL_INVALID_OPERATION, |_| glEndConditionalRender());
}

fn client_arrays_and_indices() {
    use_capturing(&[ATTRIBUTE], &["v"]);
    glBindVertexArray(0);
    let values: [i16; 4] = [-5, 6, -7, 8];
    glVertexAttribIPointer(0, 1, GL_SHORT, 0, &values);
    glEnableVertexAttribArray(0);
    assert_eq!(
        captured(GL_POINTS, || glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, &[4_u8, 2], -1)),
        [8, 6]
    );
    assert_eq!(captured(GL_POINTS, || glMultiDrawArrays(GL_POINTS, &[2, 0], &[2, 1], 2)), [-7, 8, -5]);
    assert_eq!(captured(GL_POINTS, || glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, NULL)), [0; 0]);
}

fn quads_become_triangles() {
    use_capturing(&[VERTEX_ID], &["v"]);
    assert_eq!(captured(GL_TRIANGLES, || glDrawArrays(GL_QUADS, 0, 7)), [0, 1, 3, 1, 2, 3]);
}
