//! Values of uniforms are stored, converted and read back (GL 4.6 §7.6.1, §7.14).

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: values_start_at_zero, initializers, binding_sets_opaque_uniforms, each_base_type, reading_converts,
            booleans_take_any_type, matrices_and_transpose, arrays_from_an_element, wrong_type_changes_nothing,
            locations_that_are_not_valid, sampler_unit_is_checked, program_uniform_needs_no_use, link_resets_values,
            bounded_read
    ]
}

/// A program in use with one uniform, `u`, and that uniform's location. `suffix` makes it a scalar.
fn one_uniform(declaration: &str, suffix: &str) -> (u32, i32) {
    let program = fragment(&format!("uniform {declaration};"), &format!("float(u{suffix})"));
    glUseProgram(program);
    (program, uniform_location(program, "u"))
}

fn read<const N: usize>((program, location): (u32, i32)) -> [f32; N] {
    let mut values = [f32::NAN; 20];
    glGetUniformfv(program, location, &mut values);
    assert!(values[N..].iter().all(|value| value.is_nan()), "more than {N} values: {values:?}");
    std::array::from_fn(|index| values[index])
}

fn values_start_at_zero() {
    assert_eq!(read(one_uniform("mat2x3 u", "")), [0.0; 6]);
}

fn initializers() {
    assert_eq!(read(one_uniform("mat2 u = mat2(3.0) + 1.0", "")), [4.0, 1.0, 1.0, 4.0]);
    let program =
        fragment("struct S { int a; vec2 b[2]; }; uniform S s = S(7, vec2[](vec2(1), vec2(2, 3)));", "s.a + s.b[1].x");
    assert_eq!(read((program, uniform_location(program, "s.a"))), [7.0]);
    assert_eq!(read((program, uniform_location(program, "s.b[1]"))), [2.0, 3.0]);
}

fn binding_sets_opaque_uniforms() {
    let declarations = "layout(binding = 3) uniform sampler2D s[2]; layout(binding = 6) writeonly uniform image2D i;";
    let program = fragment(declarations, "textureSize(s[1], 0).x + imageSize(i).x");
    let unit = |name| written(|out| glGetUniformiv(program, uniform_location(program, name), out));
    assert_eq!(["s[0]", "s[1]", "i"].map(unit), [[3], [4], [6]]);
}

fn each_base_type() {
    let vector = one_uniform("vec3 u", "");
    glUniform3f(vector.1, 1.5, -2.0, 3.0);
    assert_eq!(read(vector), [1.5, -2.0, 3.0]);
    let (program, location) = one_uniform("ivec2 u", "");
    glUniform2i(location, i32::MIN, i32::MAX);
    assert_eq!(written(|out| glGetUniformiv(program, location, out)), [i32::MIN, i32::MAX]);
    let ((program, location), mut unsigned) = (one_uniform("uint u", ""), 0);
    glUniform1ui(location, u32::MAX);
    glGetUniformuiv(program, location, &mut unsigned);
    let ((program, location), mut doubles) = (one_uniform("dvec2 u", ""), [0.0; 2]);
    glUniform2d(location, 0.1, 1e300);
    glGetUniformdv(program, location, &mut doubles);
    assert_eq!((unsigned, doubles), (u32::MAX, [0.1, 1e300]));
}

fn reading_converts() {
    let (program, location) = one_uniform("vec2 u", "");
    glUniform2f(location, 2.75, -1.25);
    assert_eq!(written(|out| glGetUniformiv(program, location, out)), [3, -1]);
    let mut unsigned = [9; 2];
    glGetUniformuiv(program, location, &mut unsigned);
    assert_eq!(unsigned, [3, 0]);
}

fn booleans_take_any_type() {
    let flags = one_uniform("bvec3 u", "");
    glUniform3f(flags.1, 0.25, -0.0, -7.0);
    assert_eq!(read(flags), [1.0, 0.0, 1.0]);
    glUniform3ui(flags.1, 0, 256, 0);
    assert_eq!(written(|out| glGetUniformiv(flags.0, flags.1, out)), [0, 1, 0]);
}

fn matrices_and_transpose() {
    let (matrix, values) = (one_uniform("mat2x3 u", ""), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    glUniformMatrix2x3fv(matrix.1, 1, 0, &values);
    assert_eq!(read(matrix), values);
    glUniformMatrix2x3fv(matrix.1, 1, 1, &values);
    assert_eq!(read(matrix), [1.0, 3.0, 5.0, 2.0, 4.0, 6.0]);
    glUniformMatrix3x2fv(matrix.1, 1, 0, &values);
    expect_error(GL_INVALID_OPERATION);
}

fn arrays_from_an_element() {
    let program = fragment("uniform float u[3], after;", "u[2] + after");
    glUseProgram(program);
    glUniform1fv(uniform_location(program, "u[1]"), 4, &[1.0, 2.0, 3.0, 4.0]);
    let values = ["u[0]", "u[1]", "u[2]", "after"].map(|name| read((program, uniform_location(program, name))));
    assert_eq!(values, [[0.0], [1.0], [2.0], [0.0]]);
}

fn wrong_type_changes_nothing() {
    let uniform = one_uniform("vec4 u = vec4(1)", "");
    let calls: [(fn(i32), u32); 6] = [
        (|at| glUniform3f(at, 2.0, 2.0, 2.0), GL_INVALID_OPERATION),
        (|at| glUniform4i(at, 2, 2, 2, 2), GL_INVALID_OPERATION),
        (|at| glUniform4d(at, 2.0, 2.0, 2.0, 2.0), GL_INVALID_OPERATION),
        (|at| glUniformMatrix2fv(at, 1, 0, &[2.0; 4]), GL_INVALID_OPERATION),
        (|at| glUniform4fv(at, 2, &[2.0; 8]), GL_INVALID_OPERATION),
        (|at| glUniform4fv(at, -1, &[2.0; 4]), GL_INVALID_VALUE),
    ];
    for (call, error) in calls {
        call(uniform.1);
        expect_error(error);
        assert_eq!(read(uniform), [1.0; 4]);
    }
}

fn locations_that_are_not_valid() {
    let (program, _) = one_uniform("float u", "");
    glUniform1f(-1, 1.0);
    expect_error(GL_NO_ERROR);
    for location in [-2, 500, i32::MAX] {
        glUniform1f(location, 1.0);
        expect_error(GL_INVALID_OPERATION);
    }
    refused(GL_INVALID_OPERATION, |out| glGetUniformiv(program, -1, out));
}

fn sampler_unit_is_checked() {
    let program = fragment("uniform sampler2D s[2];", "textureSize(s[1], 0).x");
    let location = uniform_location(program, "s");
    glProgramUniform1iv(program, location, 2, &[5, integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)]);
    expect_error(GL_INVALID_VALUE);
    glProgramUniform1f(program, location, 1.0);
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(read((program, location)), [0.0]);
}

fn program_uniform_needs_no_use() {
    let uniform = one_uniform("float u", "");
    glUseProgram(0);
    glUniform1f(uniform.1, 1.0);
    expect_error(GL_INVALID_OPERATION);
    glProgramUniform1f(uniform.0, uniform.1, 2.0);
    assert_eq!(read(uniform), [2.0]);
}

fn link_resets_values() {
    let uniform = one_uniform("float u = 4.0", "");
    glUniform1f(uniform.1, 1.0);
    relink(uniform.0);
    assert_eq!(read(uniform), [4.0]);
}

fn bounded_read() {
    let (program, location) = one_uniform("ivec3 u = ivec3(1, 2, 3)", "");
    assert_eq!(written(|out| glGetnUniformiv(program, location, 12, out)), [1, 2, 3]);
    refused(GL_INVALID_OPERATION, |out| glGetnUniformiv(program, location, 11, out));
}
