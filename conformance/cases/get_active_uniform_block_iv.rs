//! The reference page of `glGetActiveUniformBlockiv`.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: binding_starts_at_zero, binding_from_the_shader, binding_last_selected, binding_is_reset_by_a_link,
            data_size_of_std140, data_size_holds_every_member, name_length, active_uniforms, active_uniform_indices,
            array_of_blocks, referenced_by_each_graphics_stage, referenced_by_two_stages, referenced_by_compute,
            index_past_the_count, bad_pname, not_a_program, never_linked, after_a_failed_link;
        Compatibility: between_begin_and_end_is_refused
    ]
}

const REFERENCED_BY: [u32; 6] = [
    GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER,
];
const SMALL: &str = "uniform Small { float small; };";

fn sample() -> u32 {
    let declarations = "
        uniform float loose;
        struct Light { vec3 position; float power; };
        layout(std140) uniform Scene { mat4 view; Light lights[2]; float fog[2]; vec2 last; };
        layout(std140, binding = 5) uniform Material { vec4 tint; } materials[2];";
    fragment(declarations, "loose + last.x + materials[0].tint.x + materials[1].tint.x")
}

#[track_caller]
fn values<const N: usize>(program: u32, block: &str, name: u32) -> [i32; N] {
    let index = glGetUniformBlockIndex(program, &c_string(block));
    written(|out| glGetActiveUniformBlockiv(program, index, name, out))
}

#[track_caller]
fn value(program: u32, block: &str, name: u32) -> i32 {
    values::<1>(program, block, name)[0]
}

fn binding_starts_at_zero() {
    assert_eq!(value(sample(), "Scene", GL_UNIFORM_BLOCK_BINDING), 0);
}

fn binding_from_the_shader() {
    let program = sample();
    assert_eq!(["Material[0]", "Material[1]"].map(|block| value(program, block, GL_UNIFORM_BLOCK_BINDING)), [5, 6]);
}

fn binding_last_selected() {
    let program = sample();
    for binding in [9, 2] {
        glUniformBlockBinding(program, glGetUniformBlockIndex(program, c"Material[1]"), binding);
    }
    let bindings = ["Scene", "Material[0]", "Material[1]"].map(|block| value(program, block, GL_UNIFORM_BLOCK_BINDING));
    assert_eq!(bindings, [0, 5, 2]);
}

fn binding_is_reset_by_a_link() {
    let program = fragment(SMALL, "small");
    glUniformBlockBinding(program, 0, 9);
    relink(program);
    assert_eq!(value(program, "Small", GL_UNIFORM_BLOCK_BINDING), 0);
}

fn data_size_of_std140() {
    let program = sample();
    assert_eq!(["Scene", "Material[1]"].map(|block| value(program, block, GL_UNIFORM_BLOCK_DATA_SIZE)), [144, 16]);
}

fn data_size_holds_every_member() {
    for layout in ["shared", "packed"] {
        let program = fragment(&format!("layout({layout}) uniform B {{ float a; vec3 b[3]; }};"), "a + b[2].z");
        let [[offset], [stride]] =
            [GL_UNIFORM_OFFSET, GL_UNIFORM_ARRAY_STRIDE].map(|it| uniform_property(program, ["b"], it));
        assert!(
            stride >= 12 && value(program, "B", GL_UNIFORM_BLOCK_DATA_SIZE) >= offset + 2 * stride + 12,
            "{layout}"
        );
    }
}

fn name_length() {
    let program = sample();
    assert_eq!(["Scene", "Material[1]"].map(|block| value(program, block, GL_UNIFORM_BLOCK_NAME_LENGTH)), [6, 12]);
    assert_eq!(program_value(program, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH), 12);
}

fn active_uniforms() {
    assert_eq!(value(sample(), "Scene", GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS), 7);
}

fn active_uniform_indices() {
    let program = sample();
    let indices = values::<7>(program, "Scene", GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES);
    let mut names = indices.map(|index| active_uniform(program, index as u32).0);
    names.sort();
    let lights = ["lights[0].position", "lights[0].power", "lights[1].position", "lights[1].power"];
    assert_eq!(names[..], [&["fog[0]", "last"], &lights[..], &["view"]].concat());
}

fn array_of_blocks() {
    let program = sample();
    assert_eq!(program_value(program, GL_ACTIVE_UNIFORM_BLOCKS), 3);
    let member = uniform_index(program, "Material.tint") as i32;
    for block in ["Material[0]", "Material[1]"] {
        assert_eq!(value(program, block, GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES), member);
    }
}

fn references(program: u32) -> [i32; 6] {
    REFERENCED_BY.map(|name| value(program, "Small", name))
}

fn referenced_by_each_graphics_stage() {
    for (place, (stage, ..)) in GRAPHICS_STAGES.into_iter().enumerate() {
        let expected: [i32; 6] = std::array::from_fn(|index| (index == place).into());
        assert_eq!(references(with_one_stage_using(stage, SMALL, "small")), expected);
    }
}

fn referenced_by_two_stages() {
    let vertex = format!("#version 450\n{SMALL} void main() {{ gl_Position = vec4(small); }}");
    let program = link(&[(GL_VERTEX_SHADER, &vertex), (GL_FRAGMENT_SHADER, &fragment_source(SMALL, "small"))]);
    assert_eq!((program_value(program, GL_ACTIVE_UNIFORM_BLOCKS), references(program)), (1, [1, 0, 0, 0, 1, 0]));
}

fn referenced_by_compute() {
    assert_eq!(references(compute(SMALL, "small")), [0, 0, 0, 0, 0, 1]);
}

#[track_caller]
fn assert_refused(error: u32, program: u32, index: u32) {
    for name in [GL_UNIFORM_BLOCK_DATA_SIZE, GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES] {
        refused(error, |out| glGetActiveUniformBlockiv(program, index, name, out));
    }
}

fn index_past_the_count() {
    for index in [3, GL_INVALID_INDEX] {
        assert_refused(GL_INVALID_VALUE, sample(), index);
    }
}

fn bad_pname() {
    let program = sample();
    for name in [GL_NONE, GL_BUFFER_BINDING, GL_UNIFORM_BLOCK_INDEX, GL_ATOMIC_COUNTER_BUFFER_BINDING] {
        refused(GL_INVALID_ENUM, |out| glGetActiveUniformBlockiv(program, 0, name, out));
    }
}

fn not_a_program() {
    for (name, error) in not_programs() {
        assert_refused(error, name, 0);
    }
}

fn never_linked() {
    assert_refused(GL_INVALID_OPERATION, attach(&[(GL_FRAGMENT_SHADER, &fragment_source(SMALL, "small"))]), 0);
}

fn after_a_failed_link() {
    let program = failed_link(SMALL, "small");
    assert_eq!(program_value(program, GL_ACTIVE_UNIFORM_BLOCKS), 0);
    assert_refused(GL_INVALID_VALUE, program, 0);
}

fn between_begin_and_end_is_refused() {
    let program = sample();
    let query = |out: &mut [i32]| glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_BINDING, out);
    refused(GL_INVALID_OPERATION, |out| between_begin_and_end(|| query(out)));
}
