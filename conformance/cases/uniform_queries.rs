//! Names, indices and locations of uniforms, blocks and counter buffers (GL 4.6 §7.6, §7.7).

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: indices_by_name, locations_of_elements, malformed_names, no_location_in_blocks_or_for_counters,
            explicit_locations, location_needs_a_link, uniform_name, block_index_and_name, block_binding_errors,
            counter_buffer
    ]
}

fn sample() -> u32 {
    let declarations = "uniform float single, list[4]; uniform Block { float member; } blocks[2]; \
        layout(binding = 2, offset = 4) uniform atomic_uint first; layout(binding = 2) uniform atomic_uint rest[2];";
    fragment(
        declarations,
        "single + list[3] + blocks[0].member + blocks[1].member + atomicCounter(first) + atomicCounter(rest[1])",
    )
}

fn indices_by_name() {
    let program = sample();
    let names = [c"list", c"list[0]", c"list[1]", c"absent", c"blocks[0].member", c""].map(|name| name.as_ptr().cast());
    let mut indices = [7; 6];
    glGetUniformIndices(program, 6, &names, &mut indices);
    assert_eq!(active_uniform(program, indices[0]).0, "list[0]");
    assert_eq!(indices[1..], [indices[0], GL_INVALID_INDEX, GL_INVALID_INDEX, GL_INVALID_INDEX, GL_INVALID_INDEX]);
}

fn locations_of_elements() {
    let program = sample();
    let first = uniform_location(program, "list");
    assert!(first >= 0);
    assert_eq!(["list[0]", "list[3]", "list[4]"].map(|name| uniform_location(program, name)), [first, first + 3, -1]);
}

/// GL 4.6 §7.3.1.1 allows only plain decimal subscripts.
fn malformed_names() {
    let program = sample();
    let subscripts = ["[01]", "[+1]", "[-1]", "[ 1]", "[1] ", "[]", "[", "[0x1]", "[0][0]", "[4294967296]", "\u{e9}"];
    for name in subscripts.map(|tail| format!("list{tail}")).iter().map(String::as_str).chain(["", "single[0]"]) {
        assert_eq!(uniform_location(program, name), -1, "`{name}`");
    }
}

fn no_location_in_blocks_or_for_counters() {
    let program = sample();
    assert_eq!(["Block.member", "Block", "first"].map(|name| uniform_location(program, name)), [-1; 3]);
}

fn explicit_locations() {
    let declarations = "struct S { float a; vec2 b[2]; }; uniform float free[2]; layout(location = 1) uniform S s[2];";
    let program = fragment(declarations, "free[1] + s[0].a + s[0].b[1].x + s[1].a + s[1].b[1].x");
    assert_eq!(["s[0].a", "s[0].b[1]", "s[1].a", "s[1].b"].map(|name| uniform_location(program, name)), [1, 3, 4, 5]);
    assert!(uniform_location(program, "free") > 6);
}

fn location_needs_a_link() {
    for program in [glCreateProgram(), failed_link("uniform float a;", "a")] {
        assert_eq!(uniform_location(program, "a"), -1);
        expect_error(GL_INVALID_OPERATION);
    }
}

fn uniform_name() {
    let program = sample();
    let index = uniform_index(program, "list");
    check_truncation("list[0]", |room, length, out| glGetActiveUniformName(program, index, room, length, out));
    refused(GL_INVALID_VALUE, |length| glGetActiveUniformName(program, 99, 0, length, NULL));
    refused(GL_INVALID_VALUE, |length| glGetActiveUniformName(program, index, -1, length, NULL));
}

fn block_index_and_name() {
    let program = sample();
    let index = glGetUniformBlockIndex(program, c"Block[1]");
    check_truncation("Block[1]", |room, length, out| glGetActiveUniformBlockName(program, index, room, length, out));
    assert_eq!([c"Block[2]", c"blocks[0]"].map(|name| glGetUniformBlockIndex(program, name)), [GL_INVALID_INDEX; 2]);
    refused(GL_INVALID_VALUE, |length| glGetActiveUniformBlockName(program, 2, 0, length, NULL));
}

fn block_binding_errors() {
    let (program, count) = (sample(), integer(GL_MAX_UNIFORM_BUFFER_BINDINGS));
    glUniformBlockBinding(program, 0, count as u32 - 1);
    for (block, binding) in [(2, 0), (0, count as u32)] {
        glUniformBlockBinding(program, block, binding);
        expect_error(GL_INVALID_VALUE);
    }
    assert_eq!(written(|out| glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_BINDING, out)), [count - 1]);
}

fn counter_buffer() {
    let program = sample();
    assert_eq!(program_value(program, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS), 1);
    let query = |name| move |out: &mut [i32]| glGetActiveAtomicCounterBufferiv(program, 0, name, out);
    let expected = [
        (GL_ATOMIC_COUNTER_BUFFER_BINDING, 2),
        (GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, 16),
        (GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, 2),
        (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER, 0),
        (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER, 1),
    ];
    for (name, value) in expected {
        assert_eq!(written(query(name)), [value], "{name:#x}");
    }
    let counters = written(query(GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES));
    assert_eq!(counters.map(|index| active_uniform(program, index as u32).0), ["first", "rest[0]"]);
    refused(GL_INVALID_ENUM, query(GL_UNIFORM_BLOCK_BINDING));
    refused(GL_INVALID_VALUE, |out| {
        glGetActiveAtomicCounterBufferiv(program, 1, GL_ATOMIC_COUNTER_BUFFER_BINDING, out)
    });
}
