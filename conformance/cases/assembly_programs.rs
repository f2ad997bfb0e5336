//! ARB_vertex_program and ARB_fragment_program.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Compatibility: instructions, each_stage_stands_alone, relative_addressing, fog_and_clipping, bad_text,
        lists_and_stacks, the_longest_program, any_attribute_can_be_the_position]
}

const VERTEX: u32 = GL_VERTEX_PROGRAM_ARB;
const FRAGMENT: u32 = GL_FRAGMENT_PROGRAM_ARB;

fn load(target: u32, body: &str) {
    let text = format!("!!ARB{}p1.0\n{body}\nEND", if target == VERTEX { 'v' } else { 'f' });
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, text.len() as i32, text.as_bytes());
    glEnable(target);
}

fn pixel() -> Canvas {
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
    Canvas::new([1, 1], GL_RGBA32F, 0)
}

#[track_caller]
fn assert_draws(canvas: &Canvas, expected: [f32; 4]) {
    glClear(GL_COLOR_BUFFER_BIT);
    cover(0.5, [1.0, 2.0, 3.0, 4.0]);
    assert_near(&canvas.colors()[0], &expected, 1e-5);
}

fn program_value(target: u32, name: u32) -> i32 {
    let mut value = -1;
    glGetProgramivARB(target, name, &mut value);
    value
}

fn instructions() {
    let canvas = pixel();
    for (target, instruction, expected) in [
        (VERTEX, "DPH r, a, b", [-7.0; 4]),
        (VERTEX, "DST r, a, b", [1.0, -8.0, 3.0, 0.0]),
        (VERTEX, "EXP r, 2.5.x", [4.0, 0.5, 32f32.sqrt(), 1.0]),
        (VERTEX, "LOG r, -12.0.x", [3.0, 1.5, 12f32.log2(), 1.0]),
        (VERTEX, "LIT r, a", [1.0, 1.0, 16.0, 1.0]),
        (VERTEX, "LIT r, b.xwww", [1.0, 4.0, 1.0, 1.0]),
        (VERTEX, "RSQ r.yw, b.y", [0.0, 0.5, 0.0, 0.5]),
        (VERTEX, "MOV r, a; XPD r.xyz, r, b", [10.0, 13.0, -12.0, 4.0]),
        (VERTEX, "SWZ r, a, -w, 0, -1, x", [-4.0, 0.0, -1.0, 1.0]),
        (FRAGMENT, "CMP r, b, a, 9", [9.0, 2.0, 3.0, 9.0]),
        (FRAGMENT, "LRP r, 0.25, a, b", [3.25, -2.5, 0.0, 1.0]),
        (FRAGMENT, "SUB_SAT r, a.abgr, 2.5", [1.0, 0.5, 0.0, 0.0]),
        (FRAGMENT, "SCS r.xy, a.x", [1f32.cos(), 1f32.sin(), 0.0, 0.0]),
        (FRAGMENT, "KIL b; MOV r, a", [0.0; 4]),
        (FRAGMENT, "KIL b.xxww; SGE r, a, 2", [0.0, 1.0, 1.0, 1.0]),
        (FRAGMENT, "TEX r, a, texture[3], CUBE", [0.0, 0.0, 0.0, 1.0]),
    ] {
        glProgramEnvParameter4fARB(target, 7, 1.0, 2.0, 3.0, 4.0);
        glProgramLocalParameters4fvEXT(target, 6, 2, &[0.0, 0.0, 0.0, 0.0, 4.0, -4.0, -1.0, 0.0]);
        let option = if target == VERTEX { "OPTION ARB_position_invariant;" } else { "" };
        let declarations = "PARAM a = program.env[7]; PARAM b = program.local[7]; TEMP r;";
        load(target, &format!("{option} {declarations} {instruction}; MOV result.color, r;"));
        assert_draws(&canvas, expected);
        glDisable(target);
    }
}

fn any_attribute_can_be_the_position() {
    let canvas = pixel();
    load(VERTEX, "MOV result.position, vertex.attrib[1]; MOV result.color, 0.5;");
    glDisableVertexAttribArray(0);
    draw(GL_POINTS, &[[[9.0; 4], [0.0, 0.0, 0.0, 1.0]]]);
    assert_near(&canvas.colors()[0], &[0.5; 4], 1e-5);
}

fn each_stage_stands_alone() {
    let canvas = pixel();
    glMultiTexCoord4f(GL_TEXTURE2, 5.0, 6.0, 7.0, 8.0);
    load(FRAGMENT, "MOV result.color, fragment.texcoord[2];");
    assert_draws(&canvas, [5.0, 6.0, 7.0, 8.0]);
    load(VERTEX, "MOV result.position, vertex.position; MOV result.texcoord[2], vertex.attrib[1];");
    assert_draws(&canvas, [1.0, 2.0, 3.0, 4.0]);
    glUseProgram(link(&[(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = -gl_TexCoord[2]; }")]));
    assert_draws(&canvas, [-1.0, -2.0, -3.0, -4.0]);
    shade("color = value.wzyx;");
    assert_draws(&canvas, [4.0, 3.0, 2.0, 1.0]);
}

fn relative_addressing() {
    let canvas = pixel();
    glMatrixMode(GL_MATRIX3_ARB);
    glTranslatef(7.0, 8.0, 9.0);
    load(
        VERTEX,
        "PARAM rows[] = { 0.5, state.matrix.program[3].inverse }; ADDRESS i; MOV result.position, vertex.position;
        ARL i.x, vertex.attrib[1].z; ADD result.color, rows[i.x - 1], rows[i.x - 3];",
    );
    assert_draws(&canvas, [0.5, 1.5, 0.5, -7.5]);
}

fn fog_and_clipping() {
    let canvas = pixel();
    glFogfv(GL_FOG_COLOR, &[1.0, 0.0, 0.0, 0.0]);
    glFogf(GL_FOG_END, 4.0);
    load(FRAGMENT, "OPTION ARB_fog_linear; MOV result.color, { 0, 1, 0, 1 };");
    glClipPlane(GL_CLIP_PLANE0, &[0.0, 0.0, -1.0, 0.0]);
    glEnable(GL_CLIP_PLANE0);
    load(VERTEX, "MOV result.position, vertex.position; MOV result.fogcoord, 1;");
    assert_draws(&canvas, [0.25, 0.75, 0.0, 1.0]);
    load(VERTEX, "OPTION ARB_position_invariant; MOV result.fogcoord, 1;");
    assert_draws(&canvas, [0.0; 4]);
}

fn bad_text() {
    let canvas = pixel();
    load(FRAGMENT, "MOV result.color, nothing;");
    assert_eq!(glGetError(), GL_INVALID_OPERATION);
    let mut position = 0;
    glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB, &mut position);
    let message = text_at(glGetString(GL_PROGRAM_ERROR_STRING_ARB));
    assert_eq!((position, &*message), (29, "line 2, column 19: expected a declared name, found `nothing`"));
    cover(0.0, [0.0; 4]);
    assert_eq!(glGetError(), GL_INVALID_OPERATION);
    glRasterPos2f(0.0, 0.0);
    assert_eq!(glGetError(), GL_INVALID_OPERATION);

    load(FRAGMENT, "MOV result.color, 2;");
    load(FRAGMENT, "MOV result.color, 3");
    assert_eq!(glGetError(), GL_INVALID_OPERATION);
    assert_draws(&canvas, [2.0; 4]);
    let mut text = [b'*'; 36];
    glGetProgramStringARB(FRAGMENT, GL_PROGRAM_STRING_ARB, &mut text);
    assert_eq!(&text, b"!!ARBfp1.0\nMOV result.color, 2;\nEND*");
}

fn lists_and_stacks() {
    let canvas = pixel();
    glNewList(1, GL_COMPILE);
    glBindProgramARB(FRAGMENT, 5);
    load(FRAGMENT, "MOV result.color, program.local[0];");
    glProgramLocalParameter4dvARB(FRAGMENT, 0, &[3.0; 4]);
    glEndList();
    assert_eq!(glIsProgramARB(5), 0);
    glPushAttrib(GL_ENABLE_BIT);
    glCallList(1);
    assert_draws(&canvas, [3.0; 4]);
    glPopAttrib();
    assert_draws(&canvas, [1.0; 4]);
    glBindProgramARB(VERTEX, 5);
    assert_eq!(glGetError(), GL_INVALID_OPERATION);
    assert_eq!(program_value(FRAGMENT, GL_PROGRAM_BINDING_ARB), 5);
    glDeleteProgramsARB(1, &[5]);
    assert_eq!(program_value(FRAGMENT, GL_PROGRAM_BINDING_ARB), 0);
}

fn the_longest_program() {
    let canvas = pixel();
    let most = program_value(FRAGMENT, GL_MAX_PROGRAM_INSTRUCTIONS_ARB) as usize;
    let sums = |count| format!("TEMP t; {} MOV result.color, t.x;", "ADD t.x, t, fragment.color;".repeat(count));
    load(FRAGMENT, &sums(most));
    assert_eq!(glGetError(), GL_INVALID_OPERATION);
    load(FRAGMENT, &sums(most - 1));
    cover(0.0, [0.0; 4]);
    assert_near(&canvas.reds(), &[most as f32 - 1.0], 0.01);
}
