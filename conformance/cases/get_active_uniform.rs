//! The reference pages of `glGetActiveUniform`, for OpenGL 2 and 4. `uniform_types` has their tables of types.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: indices_cover_the_active_uniforms, unused_uniform_is_not_listed, use_in_a_called_function_counts,
            uniform_of_two_stages_is_listed_once, array_is_one_uniform, array_size_is_highest_index_plus_one,
            dynamic_index_keeps_the_whole_array, struct_is_reduced_to_members, array_of_structs_is_reduced,
            array_inside_struct, array_of_arrays, names_are_valid_for_locations, vector_parts_are_not_names,
            block_members_are_listed, built_in_depth_range, max_length_fits_the_longest_name,
            max_length_is_zero_without_uniforms, name_is_truncated_to_buf_size, null_length, zero_buf_size_and_null_name,
            failed_link_has_no_uniforms, never_linked_has_no_uniforms, relink_replaces_the_list, not_a_program,
            index_past_the_count, negative_buf_size, associated_limits;
        Compatibility: built_in_state, glsl_110_and_120, between_begin_and_end_is_refused
    ]
}

#[track_caller]
fn assert_uniforms(program: u32, expected: &[(&str, u32, i32)]) {
    let count = program_value(program, GL_ACTIVE_UNIFORMS) as u32;
    let mut found: Vec<_> = (0..count).map(|index| active_uniform(program, index)).collect();
    let mut expected: Vec<_> = expected.iter().map(|&(name, kind, size)| (name.to_owned(), kind, size)).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// The call must give `error`, and leave all four outputs alone.
#[track_caller]
fn assert_refused(error: u32, program: u32, index: u32, room: i32, around: fn(&mut dyn FnMut())) {
    let (mut length, mut size, mut kind, mut name) = (UNTOUCHED, UNTOUCHED, 7, [b'#'; 32]);
    around(&mut || glGetActiveUniform(program, index, room, &mut length, &mut size, &mut kind, &mut name));
    expect_error(error);
    assert_eq!((length, size, kind, name), (UNTOUCHED, UNTOUCHED, 7, [b'#'; 32]));
}

fn plainly(call: &mut dyn FnMut()) {
    call();
}

fn tinted() -> u32 {
    fragment("uniform vec4 tint;", "tint.x")
}

fn indices_cover_the_active_uniforms() {
    let program = fragment("uniform float a; uniform ivec2 b; uniform mat3 c;", "a + b.x + c[1].z");
    assert_uniforms(program, &[("a", GL_FLOAT, 1), ("b", GL_INT_VEC2, 1), ("c", GL_FLOAT_MAT3, 1)]);
}

fn unused_uniform_is_not_listed() {
    let program = fragment("uniform float used, unused, uncalled; float never() { return uncalled; }", "used");
    assert_uniforms(program, &[("used", GL_FLOAT, 1)]);
}

fn use_in_a_called_function_counts() {
    let declarations = "uniform bool on; uniform float deep; float inner() { return deep; } \
        float outer() { if (on) return inner(); return 0.0; }";
    assert_uniforms(fragment(declarations, "outer()"), &[("on", GL_BOOL, 1), ("deep", GL_FLOAT, 1)]);
}

fn uniform_of_two_stages_is_listed_once() {
    let vertex = "#version 450\nuniform vec4 both[8]; void main() { gl_Position = both[4]; }";
    let fragment = fragment_source("uniform vec4 both[8];", "both[1].x");
    let program = link(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, &fragment)]);
    assert_uniforms(program, &[("both[0]", GL_FLOAT_VEC4, 5)]);
}

fn array_is_one_uniform() {
    let program = fragment("uniform vec2 taps[3]; uniform float one[1];", "taps[0].x + taps[2].y + one[0]");
    assert_uniforms(program, &[("taps[0]", GL_FLOAT_VEC2, 3), ("one[0]", GL_FLOAT, 1)]);
}

fn array_size_is_highest_index_plus_one() {
    assert_uniforms(fragment("uniform float weights[10];", "weights[1] + weights[6]"), &[("weights[0]", GL_FLOAT, 7)]);
}

fn dynamic_index_keeps_the_whole_array() {
    assert_uniforms(
        fragment("uniform float weights[10];", "weights[int(gl_FragCoord.x)]"),
        &[("weights[0]", GL_FLOAT, 10)],
    );
}

fn struct_is_reduced_to_members() {
    let declarations = "struct Cone { vec3 axis; }; struct Light { float power; Cone cone; }; uniform Light light;";
    let program = fragment(declarations, "light.power + light.cone.axis.x");
    assert_uniforms(program, &[("light.power", GL_FLOAT, 1), ("light.cone.axis", GL_FLOAT_VEC3, 1)]);
}

fn array_of_structs_is_reduced() {
    let program = fragment("struct S { int a; }; uniform S s[2];", "s[0].a + s[1].a");
    assert_uniforms(program, &[("s[0].a", GL_INT, 1), ("s[1].a", GL_INT, 1)]);
}

fn array_inside_struct() {
    assert_uniforms(fragment("struct S { uint b[4]; }; uniform S a;", "a.b[3]"), &[("a.b[0]", GL_UNSIGNED_INT, 4)]);
}

fn array_of_arrays() {
    let program = fragment("uniform float grid[2][3];", "grid[0][2] + grid[1][2]");
    assert_uniforms(program, &[("grid[0][0]", GL_FLOAT, 3), ("grid[1][0]", GL_FLOAT, 3)]);
}

fn names_are_valid_for_locations() {
    let declarations = "struct A { vec2 v[2]; mat2 m; }; struct B { A a[2]; }; uniform B b[2]; uniform int i;";
    let program = fragment(declarations, "b[i].a[i].v[i].x + b[i].a[i].m[0].x");
    let names = (0..program_value(program, GL_ACTIVE_UNIFORMS)).map(|index| active_uniform(program, index as u32).0);
    let locations: std::collections::BTreeSet<_> = names.map(|name| uniform_location(program, &name)).collect();
    assert!(locations.len() == 9 && !locations.contains(&-1), "{locations:?}");
}

fn vector_parts_are_not_names() {
    let program = fragment("struct S { vec4 v; mat2 m; }; uniform S s[1];", "s[0].v.x + s[0].m[0].x");
    for name in ["s", "s[0]", "s[0].v.x", "s[0].v[0]", "s[0].m[0]"] {
        assert_eq!(uniform_location(program, name), -1, "{name}");
    }
}

fn block_members_are_listed() {
    let program = fragment("uniform Plain { float a; }; uniform Named { vec2 b[2]; } instance;", "a + instance.b[1].x");
    assert_uniforms(program, &[("a", GL_FLOAT, 1), ("Named.b[0]", GL_FLOAT_VEC2, 2)]);
}

fn built_in_depth_range() {
    let program = fragment("uniform float own;", "own + gl_DepthRange.far");
    let index = uniform_index(program, "gl_DepthRange.far");
    assert_eq!(active_uniform(program, index), ("gl_DepthRange.far".into(), GL_FLOAT, 1));
    assert_eq!(uniform_location(program, "gl_DepthRange.far"), -1);
    assert_ne!(uniform_index(program, "own"), index);
}

fn built_in_state() {
    let vertex = "void main() { gl_Position = gl_ModelViewMatrix * gl_Vertex * gl_Fog.density; }";
    let program = link(&[(GL_VERTEX_SHADER, vertex)]);
    let names = ["gl_ModelViewMatrix", "gl_Fog.density"];
    let found = names.map(|name| active_uniform(program, uniform_index(program, name)));
    assert_eq!(found, [(names[0].into(), GL_FLOAT_MAT4, 1), (names[1].into(), GL_FLOAT, 1)]);
}

fn glsl_110_and_120() {
    let old = "#version 110\nuniform sampler2DShadow s; void main() { gl_FragColor = shadow2D(s, vec3(0.0)); }";
    assert_uniforms(link(&[(GL_FRAGMENT_SHADER, old)]), &[("s", GL_SAMPLER_2D_SHADOW, 1)]);
    let newer = "#version 120\nuniform mat2x4 m; void main() { gl_FragColor = m[1]; }";
    assert_uniforms(link(&[(GL_FRAGMENT_SHADER, newer)]), &[("m", GL_FLOAT_MAT2x4, 1)]);
}

fn max_length_fits_the_longest_name() {
    let program = fragment("uniform float a, longest[2], unused_and_longer;", "a + longest[1]");
    assert_eq!(program_value(program, GL_ACTIVE_UNIFORM_MAX_LENGTH) as usize, "longest[0]\0".len());
}

fn max_length_is_zero_without_uniforms() {
    assert_eq!(program_value(fragment("", "1.0"), GL_ACTIVE_UNIFORM_MAX_LENGTH), 0);
}

fn name_is_truncated_to_buf_size() {
    let program = fragment("uniform vec3 colors[2];", "colors[1].x");
    check_truncation("colors[0]", |room, length, name| {
        let (mut size, mut kind) = (0, 0);
        glGetActiveUniform(program, 0, room, length, &mut size, &mut kind, name);
        assert_eq!((size, kind), (2, GL_FLOAT_VEC3));
    });
}

fn null_length() {
    let (program, mut size, mut kind) = (tinted(), 0, 0);
    let name = read_text(|room, name| glGetActiveUniform(program, 0, room, NULL, &mut size, &mut kind, name));
    assert_eq!((&*name, size, kind), ("tint", 1, GL_FLOAT_VEC4));
}

fn zero_buf_size_and_null_name() {
    let (mut length, mut size, mut kind) = (-1, 0, 0);
    glGetActiveUniform(tinted(), 0, 0, &mut length, &mut size, &mut kind, NULL);
    assert_eq!((length, size, kind), (0, 1, GL_FLOAT_VEC4));
}

/// A failed link may leave any list, even an empty one (GL 4.6 §7.3.1). Ours is empty.
fn failed_link_has_no_uniforms() {
    let program = failed_link("uniform float a;", "a");
    assert_eq!([GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORM_MAX_LENGTH].map(|name| program_value(program, name)), [0, 0]);
    assert_refused(GL_INVALID_VALUE, program, 0, 32, plainly);
}

fn never_linked_has_no_uniforms() {
    let program = attach(&[(GL_FRAGMENT_SHADER, &fragment_source("uniform float a;", "a"))]);
    assert_uniforms(program, &[]);
    assert_refused(GL_INVALID_VALUE, program, 0, 32, plainly);
}

fn relink_replaces_the_list() {
    let program = link(&[(GL_FRAGMENT_SHADER, &fragment_source("uniform float first;", "first"))]);
    glAttachShader(
        program,
        compile(GL_VERTEX_SHADER, "#version 450\nuniform vec4 v; void main() { gl_Position = v; }"),
    );
    assert_uniforms(program, &[("first", GL_FLOAT, 1)]);
    relink(program);
    assert_uniforms(program, &[("first", GL_FLOAT, 1), ("v", GL_FLOAT_VEC4, 1)]);
}

fn not_a_program() {
    for (name, error) in not_programs() {
        assert_refused(error, name, 0, 32, plainly);
    }
}

fn index_past_the_count() {
    for index in [1, 2, GL_INVALID_INDEX] {
        assert_refused(GL_INVALID_VALUE, tinted(), index, 32, plainly);
    }
}

fn negative_buf_size() {
    for room in [-1, i32::MIN] {
        assert_refused(GL_INVALID_VALUE, tinted(), 0, room, plainly);
    }
}

fn between_begin_and_end_is_refused() {
    let program = tinted();
    assert_refused(GL_INVALID_OPERATION, program, 0, 32, |call| between_begin_and_end(call));
    assert_eq!(active_uniform(program, 0).0, "tint");
}

/// A program may use as many components as the limit says.
fn associated_limits() {
    let limits = [
        GL_MAX_VERTEX_UNIFORM_COMPONENTS,
        GL_MAX_TESS_CONTROL_UNIFORM_COMPONENTS,
        GL_MAX_TESS_EVALUATION_UNIFORM_COMPONENTS,
        GL_MAX_GEOMETRY_UNIFORM_COMPONENTS,
        GL_MAX_FRAGMENT_UNIFORM_COMPONENTS,
    ];
    for ((stage, ..), limit) in GRAPHICS_STAGES.into_iter().zip(limits) {
        let count = integer(limit) / 4;
        let program =
            with_one_stage_using(stage, &format!("uniform vec4 all[{count}];"), &format!("all[{count} - 1].x"));
        assert_uniforms(program, &[("all[0]", GL_FLOAT_VEC4, count)]);
    }
}
