//! Programs and queries that several groups use.

use crate::client::gl::*;
use crate::client::*;
use crate::harness::*;

pub const VERTEX: &str = "#version 450\nvoid main() { gl_Position = vec4(0); }";

/// A fragment shader that writes the `float` expression `result`.
pub fn fragment_source(declarations: &str, result: &str) -> String {
    format!("#version 450\n{declarations}\nout vec4 color;\nvoid main() {{ color = vec4({result}); }}\n")
}

/// A linked program in which whatever `result` uses is active.
#[track_caller]
pub fn fragment(declarations: &str, result: &str) -> u32 {
    link(&[(GL_VERTEX_SHADER, VERTEX), (GL_FRAGMENT_SHADER, &fragment_source(declarations, result))])
}

/// A program whose link failed because a function has no body.
pub fn failed_link(declarations: &str, result: &str) -> u32 {
    let source = fragment_source(&format!("{declarations} float missing();"), &format!("{result} + missing()"));
    let program = attach(&[(GL_VERTEX_SHADER, VERTEX), (GL_FRAGMENT_SHADER, &source)]);
    glLinkProgram(program);
    assert_eq!(program_value(program, GL_LINK_STATUS), 0);
    program
}

/// The stages that draw, each with what it must declare and a statement that uses the `float` expression `VALUE`.
pub const GRAPHICS_STAGES: [(u32, &str, &str); 5] = [
    (GL_VERTEX_SHADER, "", "gl_Position = vec4(VALUE);"),
    (GL_TESS_CONTROL_SHADER, "layout(vertices = 3) out;", "gl_TessLevelOuter[0] = VALUE;"),
    (GL_TESS_EVALUATION_SHADER, "layout(triangles) in;", "gl_Position = vec4(VALUE);"),
    (
        GL_GEOMETRY_SHADER,
        "layout(triangles) in; layout(points, max_vertices = 1) out;",
        "gl_Position = vec4(VALUE); EmitVertex();",
    ),
    (GL_FRAGMENT_SHADER, "out vec4 color;", "color = vec4(VALUE);"),
];

/// A program with all five [`GRAPHICS_STAGES`], of which only `chosen` has the declarations and uses `result`.
pub fn with_one_stage_using(chosen: u32, declarations: &str, result: &str) -> u32 {
    let sources = GRAPHICS_STAGES.map(|(stage, layout, statement)| {
        let (declarations, result) = if stage == chosen { (declarations, result) } else { ("", "1.0") };
        let statement = statement.replace("VALUE", result);
        (stage, format!("#version 450\n{layout}\n{declarations}\nvoid main() {{ {statement} }}"))
    });
    link(&sources.each_ref().map(|(stage, source)| (*stage, source.as_str())))
}

/// A compute program that stores the `float` expression `result`.
pub fn compute(declarations: &str, result: &str) -> u32 {
    let head = "#version 450\nlayout(local_size_x = 4, local_size_y = 2) in;\nbuffer Result { float result; };";
    link(&[(GL_COMPUTE_SHADER, &format!("{head}\n{declarations}\nvoid main() {{ result = {result}; }}"))])
}

/// Numbers that are not programs, each with the error that it gives (GL 4.6 §7.1).
pub fn not_programs() -> [(u32, u32); 4] {
    let (shader, deleted) = (glCreateShader(GL_VERTEX_SHADER), glCreateProgram());
    glDeleteProgram(deleted);
    [(0, GL_INVALID_VALUE), (9999, GL_INVALID_VALUE), (deleted, GL_INVALID_VALUE), (shader, GL_INVALID_OPERATION)]
}

pub fn between_begin_and_end(call: impl FnOnce()) {
    // `glBegin` needs a complete framebuffer.
    super::canvas::Canvas::new([1, 1], GL_RGBA8, 0);
    glBegin(GL_POINTS);
    call();
    glEnd();
}

/// What `glGetActiveUniform` or `glGetActiveAttrib` says: name, type and size.
pub type Variable = (String, u32, i32);

#[track_caller]
pub fn active_uniform(program: u32, index: u32) -> Variable {
    let (mut length, mut size, mut kind) = (-1, -1, 0);
    let name =
        read_text(|room, name| glGetActiveUniform(program, index, room, &mut length, &mut size, &mut kind, name));
    expect_error(GL_NO_ERROR);
    assert_eq!(length as usize, name.len(), "the length of `{name}`");
    (name, kind, size)
}

/// One property of the named uniforms, from one call of `glGetActiveUniformsiv`.
#[track_caller]
pub fn uniform_property<const N: usize>(program: u32, names: [&str; N], property: u32) -> [i32; N] {
    let indices = names.map(|name| uniform_index(program, name));
    written(|out| glGetActiveUniformsiv(program, N as i32, &indices, property, out))
}

/// Checks a query that returns `expected` as a string, with every size of buffer from none to more than enough.
#[track_caller]
pub fn check_truncation(expected: &str, query: impl Fn(i32, &mut i32, &mut [u8])) {
    for room in 0..expected.len() + 3 {
        let (mut length, mut buffer) = (UNTOUCHED, vec![b'#'; expected.len() + 8]);
        query(room as i32, &mut length, &mut buffer);
        expect_error(GL_NO_ERROR);
        let kept = &expected[..expected.len().min(room.saturating_sub(1))];
        let wanted = if room == 0 { String::new() } else { format!("{kept}\0") };
        let wanted = format!("{wanted:#<width$}", width = buffer.len());
        assert_eq!((String::from_utf8_lossy(&buffer), length), (wanted.into(), kept.len() as i32), "bufSize {room}");
    }
}

/// Four subroutines of two types, an array of subroutine uniforms and a single one.
pub const SUBROUTINES: &str = "
    subroutine float Curve(float x);
    subroutine float Limit(float x);
    subroutine(Curve) float square(float x) { return x * x; }
    subroutine(Curve, Limit) float same(float x) { return x; }
    subroutine(Limit) float cap(float x) { return min(x, 1.0); }
    subroutine(Curve) float flip(float x) { return 1.0 - x; }
    subroutine uniform Curve curves[3];
    subroutine uniform Limit limit;";
pub const USE_OF_SUBROUTINES: &str = "limit(curves[0](0.5))";
