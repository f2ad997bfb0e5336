//! Tessellation, geometry shaders and transform feedback (GL 4.6 §11.2, §11.3, §13.3).

use super::captures::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: invocations_emit_in_order, strips_end_and_stop_at_the_maximum, streams_fill_their_own_buffers,
            control_invocations_share_a_patch, levels_without_a_control_shader, only_whole_primitives_are_recorded,
            feedback_pauses_and_is_drawn_again, separable_stages_meet_by_location
    ]
}

fn use_geometry(body: &str, varyings: &[&str]) {
    use_capturing(&[VERTEX_ID, (GL_GEOMETRY_SHADER, &format!("#version 460\nin int v[];\n{body}"))], varyings);
}

fn invocations_emit_in_order() {
    let body = "layout(lines, invocations = 2) in; layout(points, max_vertices = 2) out; out int g;
        void main() { for (int i = 0; i < 2; i++) { g = v[i] + 10 * gl_InvocationID + 100 * gl_PrimitiveIDIn; EmitVertex(); } }";
    use_geometry(body, &["g"]);
    assert_eq!(captured(GL_POINTS, || glDrawArrays(GL_LINE_STRIP, 0, 3)), [0, 1, 10, 11, 101, 102, 111, 112]);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_TRIANGLES, 0, 3));
}

fn strips_end_and_stop_at_the_maximum() {
    let body = "layout(points) in; layout(triangle_strip, max_vertices = 9) out; out int g;
        void main() { for (int i = 0; i < 12; i++) { g = i; EmitVertex(); if (i == 3 || i == 5) EndPrimitive(); } }";
    use_geometry(body, &["g"]);
    assert_eq!(captured(GL_TRIANGLES, || glDrawArrays(GL_POINTS, 0, 1)), [0, 1, 2, 2, 1, 3, 6, 7, 8]);
}

fn streams_fill_their_own_buffers() {
    let body = "layout(points) in; layout(points, max_vertices = 2) out; out int a; layout(stream = 2) out int b;
        void main() { if (v[0] == 1) { a = 7; EmitStreamVertex(0); } b = v[0]; EmitStreamVertex(2); }";
    use_geometry(body, &["a", "gl_NextBuffer", "gl_SkipComponents1", "b"]);
    let second = feedback_buffer(1, 4);
    let targets =
        [GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW];
    let draw = || assert_eq!(captured(GL_POINTS, || glDrawArrays(GL_POINTS, 0, 3)), [7]);
    assert_eq!(counted(targets.map(|target| (target, 2)), draw), [3, 2, 1]);
    assert_eq!(words_written(second), [UNWRITTEN, 0, UNWRITTEN, 1]);
}

fn control_invocations_share_a_patch() {
    let control = "#version 460\nlayout(vertices = 3) out; in int v[]; out int c[]; patch out int sum;
        void main() {
            c[gl_InvocationID] = v[gl_PatchVerticesIn - 1] + gl_InvocationID;
            barrier();
            sum = c[0] + c[1] + c[2];
            gl_TessLevelOuter[0] = gl_PrimitiveID == 1 ? 0 : 1;
            gl_TessLevelOuter[1] = 1;
        }";
    let evaluation = "#version 460\nlayout(isolines) in; in int c[]; patch in int sum; out int e;
        void main() { e = gl_TessCoord.x == 0 ? sum : c[2]; }";
    use_capturing(&[VERTEX_ID, (GL_TESS_CONTROL_SHADER, control), (GL_TESS_EVALUATION_SHADER, evaluation)], &["e"]);
    glPatchParameteri(GL_PATCH_VERTICES, 2);
    assert_eq!(captured(GL_LINES, || glDrawArrays(GL_PATCHES, 0, 7)), [6, 3, 18, 7]);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_LINES, 0, 2));
}

fn levels_without_a_control_shader() {
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, &[3.5_f32; 4]);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, &[3.5_f32; 2]);
    let rows = [
        ("triangles", 24),
        ("triangles, point_mode", 19),
        ("quads", 32),
        ("quads, fractional_odd_spacing", 50),
        ("isolines, fractional_odd_spacing", 20),
    ];
    for (layout, primitives) in rows {
        let evaluation = format!("#version 460\nlayout({layout}) in; void main() {{}}");
        use_capturing(&[VERTEX_ID, (GL_TESS_EVALUATION_SHADER, &evaluation)], &[]);
        assert_eq!(
            counted([(GL_PRIMITIVES_GENERATED, 0)], || glDrawArrays(GL_PATCHES, 0, 3)),
            [primitives],
            "{layout}"
        );
    }
}

fn only_whole_primitives_are_recorded() {
    use_capturing(&[VERTEX_ID], &["v"]);
    let buffer = feedback_buffer(0, 5);
    glBeginTransformFeedback(GL_TRIANGLES);
    let targets = [(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 0), (GL_TRANSFORM_FEEDBACK_OVERFLOW, 0)];
    assert_eq!(counted(targets, || glDrawArrays(GL_TRIANGLES, 0, 9)), [1, 1]);
    glEndTransformFeedback();
    assert_eq!(words_written(buffer), [0, 1, 2]);
}

fn feedback_pauses_and_is_drawn_again() {
    use_capturing(&[VERTEX_ID], &["v"]);
    let draw = || {
        glDrawArrays(GL_POINTS, 1, 2);
        glPauseTransformFeedback();
        glDrawArrays(GL_LINES, 3, 2);
        glResumeTransformFeedback();
        glDrawArrays(GL_POINTS, 5, 1);
    };
    assert_eq!(captured(GL_POINTS, draw), [1, 2, 5]);
    assert_eq!(captured(GL_POINTS, || glDrawTransformFeedbackInstanced(GL_POINTS, 0, 2)), [0, 1, 2, 0, 1, 2]);
}

fn separable_stages_meet_by_location() {
    let vertex =
        "#version 460\nlayout(location = 3) out int a; layout(location = 1) out int b; void main() { a = 30; b = 10; }";
    let geometry = "#version 460\nlayout(points) in; layout(points, max_vertices = 1) out;
        layout(location = 1) in int a[]; layout(location = 3) in int b[]; layout(xfb_offset = 0) out ivec2 g;
        void main() { g = ivec2(a[0], b[0]); EmitVertex(); }";
    use_capturing(&[VERTEX_ID], &[]);
    glUseProgram(0);
    let pipeline = new_name(|name| glGenProgramPipelines(1, name));
    glBindProgramPipeline(pipeline);
    refused(GL_INVALID_OPERATION, |_| glDrawArrays(GL_POINTS, 0, 1));
    for source in [(GL_VERTEX_SHADER, vertex), (GL_GEOMETRY_SHADER, geometry)] {
        let program = attach(&[source]);
        glProgramParameteri(program, GL_PROGRAM_SEPARABLE, 1);
        relink(program);
        glUseProgramStages(
            pipeline,
            if source.0 == GL_VERTEX_SHADER { GL_VERTEX_SHADER_BIT } else { GL_GEOMETRY_SHADER_BIT },
            program,
        );
    }
    assert_eq!(captured(GL_POINTS, || glDrawArrays(GL_POINTS, 0, 1)), [10, 30]);
}
