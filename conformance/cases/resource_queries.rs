//! Attributes, and the program interface queries (GL 4.6 §7.3.1, §11.1.1).

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: active_attributes, attribute_locations, interface_counts, interface_errors, every_name_finds_its_index,
            old_and_new_queries_agree, buffer_variables, inputs_and_outputs, properties_stop_at_the_buffer_size,
            property_errors, name_is_truncated
    ]
}

fn sample() -> u32 {
    let vertex = "#version 450
        layout(location = 2) in mat2 frame;
        in ivec3 cell;
        in float unused;
        uniform Camera { mat4 view; vec2 jitter[2]; };
        void main() { gl_Position = view * vec4(frame[1], cell.xy); }";
    let fragment = "#version 450
        struct Item { vec3 position; float weights[3]; };
        layout(std430, binding = 4) buffer Items { uint count; layout(row_major) mat2x3 basis; Item items[]; };
        uniform float gain[2];
        layout(location = 0, index = 1) out vec4 color;
        void main() { color = vec4(items[count].position + basis[1], items[count].weights[2] * gain[1]); }";
    link(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)])
}

fn interface_value(program: u32, interface: u32, name: u32) -> i32 {
    written::<1>(|out| glGetProgramInterfaceiv(program, interface, name, out))[0]
}

fn name_of(program: u32, interface: u32, index: u32) -> String {
    read_text(|room, out| glGetProgramResourceName(program, interface, index, room, NULL, out))
}

#[track_caller]
fn properties<const N: usize>(program: u32, interface: u32, name: &str, properties: [u32; N]) -> [i32; N] {
    let index = glGetProgramResourceIndex(program, interface, &c_string(name));
    written(|out| glGetProgramResourceiv(program, interface, index, N as i32, &properties, N as i32 + 4, NULL, out))
}

fn active_attributes() {
    let program = sample();
    assert_eq!([GL_ACTIVE_ATTRIBUTES, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH].map(|name| program_value(program, name)), [2, 6]);
    let mut found = [0, 1].map(|index| {
        let (mut size, mut kind) = (0, 0);
        (read_text(|room, out| glGetActiveAttrib(program, index, room, NULL, &mut size, &mut kind, out)), kind, size)
    });
    found.sort();
    assert_eq!(found, [("cell".into(), GL_INT_VEC3, 1), ("frame".into(), GL_FLOAT_MAT2, 1)]);
    refused(GL_INVALID_VALUE, |size| glGetActiveAttrib(program, 2, 0, NULL, size, NULL, NULL));
}

fn attribute_locations() {
    let program = sample();
    glBindAttribLocation(program, 9, c"cell");
    glBindAttribLocation(program, 5, c"frame");
    assert_ne!(glGetAttribLocation(program, c"cell"), 9, "a binding waits for the next link");
    relink(program);
    let names = [c"cell", c"frame", c"unused", c"gl_VertexID"];
    assert_eq!(names.map(|name| glGetAttribLocation(program, name)), [9, 2, -1, -1]);
}

fn interface_counts() {
    let program = sample();
    let interfaces = [GL_UNIFORM, GL_UNIFORM_BLOCK, GL_SHADER_STORAGE_BLOCK, GL_BUFFER_VARIABLE, GL_PROGRAM_OUTPUT];
    assert_eq!(interfaces.map(|it| interface_value(program, it, GL_ACTIVE_RESOURCES)), [3, 1, 1, 4, 1]);
    assert_eq!(interfaces.map(|it| interface_value(program, it, GL_MAX_NAME_LENGTH)), [10, 7, 6, 20, 6]);
    assert_eq!(interface_value(program, GL_SHADER_STORAGE_BLOCK, GL_MAX_NUM_ACTIVE_VARIABLES), 4);
}

fn interface_errors() {
    let program = sample();
    let wrong = [
        (GL_INVALID_ENUM, GL_VERTEX_SHADER, GL_ACTIVE_RESOURCES),
        (GL_INVALID_ENUM, GL_UNIFORM, GL_TYPE),
        (GL_INVALID_OPERATION, GL_ATOMIC_COUNTER_BUFFER, GL_MAX_NAME_LENGTH),
        (GL_INVALID_OPERATION, GL_UNIFORM, GL_MAX_NUM_ACTIVE_VARIABLES),
        (GL_INVALID_OPERATION, GL_UNIFORM, GL_MAX_NUM_COMPATIBLE_SUBROUTINES),
    ];
    for (error, interface, name) in wrong {
        refused(error, |out| glGetProgramInterfaceiv(program, interface, name, out));
    }
    assert_eq!(glGetProgramResourceIndex(program, GL_ATOMIC_COUNTER_BUFFER, c"a"), GL_INVALID_INDEX);
    expect_error(GL_INVALID_ENUM);
    assert_eq!(glGetProgramResourceLocation(program, GL_UNIFORM_BLOCK, c"Camera"), -1);
    expect_error(GL_INVALID_ENUM);
}

fn every_name_finds_its_index() {
    let program = sample();
    for interface in [GL_UNIFORM, GL_UNIFORM_BLOCK, GL_BUFFER_VARIABLE, GL_PROGRAM_INPUT, GL_PROGRAM_OUTPUT] {
        let count = interface_value(program, interface, GL_ACTIVE_RESOURCES) as u32;
        assert_ne!(count, 0);
        for index in 0..count {
            let name = name_of(program, interface, index);
            assert_eq!(glGetProgramResourceIndex(program, interface, &c_string(&name)), index, "{name}");
        }
    }
}

fn old_and_new_queries_agree() {
    const PAIRS: [(u32, u32); 6] = [
        (GL_TYPE, GL_UNIFORM_TYPE),
        (GL_ARRAY_SIZE, GL_UNIFORM_SIZE),
        (GL_OFFSET, GL_UNIFORM_OFFSET),
        (GL_BLOCK_INDEX, GL_UNIFORM_BLOCK_INDEX),
        (GL_ARRAY_STRIDE, GL_UNIFORM_ARRAY_STRIDE),
        (GL_MATRIX_STRIDE, GL_UNIFORM_MATRIX_STRIDE),
    ];
    let program = sample();
    for name in ["view", "jitter[0]", "gain[0]"] {
        let old = PAIRS.map(|pair| uniform_property(program, [name], pair.1)[0]);
        assert_eq!(properties(program, GL_UNIFORM, name, PAIRS.map(|pair| pair.0)), old, "{name}");
        assert_eq!(properties(program, GL_UNIFORM, name, [GL_LOCATION]), [uniform_location(program, name)]);
    }
}

fn buffer_variables() {
    let program = sample();
    let asked = [
        GL_OFFSET,
        GL_ARRAY_SIZE,
        GL_ARRAY_STRIDE,
        GL_MATRIX_STRIDE,
        GL_TOP_LEVEL_ARRAY_SIZE,
        GL_TOP_LEVEL_ARRAY_STRIDE,
    ];
    assert_eq!(properties(program, GL_BUFFER_VARIABLE, "basis", asked), [8, 1, 0, 8, 1, 0]);
    assert_eq!(properties(program, GL_BUFFER_VARIABLE, "items[0].weights", asked), [44, 3, 4, 0, 0, 32]);
    assert_eq!(
        properties(program, GL_SHADER_STORAGE_BLOCK, "Items", [GL_BUFFER_BINDING, GL_BUFFER_DATA_SIZE]),
        [4, 64]
    );
}

fn inputs_and_outputs() {
    let program = sample();
    let asked = [GL_LOCATION, GL_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER, GL_IS_PER_PATCH];
    assert_eq!(properties(program, GL_PROGRAM_INPUT, "frame", asked), [2, 1, 0, 0]);
    assert_eq!(properties(program, GL_PROGRAM_OUTPUT, "color", asked), [0, 0, 1, 0]);
    assert_eq!(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, c"frame"), 2);
    assert_eq!(glGetProgramResourceLocationIndex(program, GL_PROGRAM_OUTPUT, c"color"), 1);
}

fn properties_stop_at_the_buffer_size() {
    let (program, mut length) = (sample(), 0);
    let asked = [GL_NUM_ACTIVE_VARIABLES, GL_ACTIVE_VARIABLES, GL_BUFFER_BINDING];
    let [count, _, _] =
        written(|out| glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, 0, 3, &asked, 3, &mut length, out));
    assert_eq!((count, length), (4, 3));
}

fn property_errors() {
    let program = sample();
    let wrong: [(u32, u32, &[u32]); 4] = [
        (GL_INVALID_VALUE, 3, &[GL_TYPE]),
        (GL_INVALID_VALUE, 0, &[]),
        (GL_INVALID_ENUM, 0, &[GL_TYPE, GL_UNIFORM_TYPE]),
        (GL_INVALID_OPERATION, 0, &[GL_TYPE, GL_BUFFER_BINDING]),
    ];
    for (error, index, asked) in wrong {
        refused(error, |out| {
            glGetProgramResourceiv(program, GL_UNIFORM, index, asked.len() as i32, asked, 8, NULL, out)
        });
    }
}

fn name_is_truncated() {
    let program = sample();
    check_truncation("Camera", |room, length, out| {
        glGetProgramResourceName(program, GL_UNIFORM_BLOCK, 0, room, length, out)
    });
}
