//! The reference page of `glGetActiveUniformsiv`. `uniform_types` has its table of types.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: uniform_type, size, name_length, block_index, offset, offset_of_counters, offset_with_qualifiers,
            array_stride, array_stride_of_counters, matrix_stride, is_row_major, row_major_is_inherited,
            atomic_counter_buffer_index, doubles, answers_follow_the_indices, count_may_exceed_the_active_uniforms,
            zero_count, negative_count, one_bad_index_writes_nothing, bad_pname, not_a_program, after_a_failed_link;
        Compatibility: between_begin_and_end_is_refused
    ]
}

fn sample() -> u32 {
    let declarations = "
        uniform mat3 loose_matrix;
        uniform float loose_array[5];
        uniform sampler2D picture;
        layout(std140) uniform First {
            float scalar;
            vec3 vector;
            float array[3];
            mat2x3 columns;
            layout(row_major) mat2x3 rows;
            layout(row_major) vec2 not_a_matrix;
            mat2 matrices[2];
        };
        layout(std140) uniform Second { int other; } second;
        layout(binding = 3, offset = 8) uniform atomic_uint hits;
        layout(binding = 3) uniform atomic_uint bins[4];
        layout(binding = 1) uniform atomic_uint misses;";
    let result = "loose_matrix[0].x + loose_array[2] + texture(picture, vec2(0)).x + scalar + second.other \
        + atomicCounter(hits) + atomicCounter(bins[3]) + atomicCounter(misses)";
    fragment(declarations, result)
}

#[track_caller]
fn check<const N: usize>(program: u32, property: u32, expected: [(&str, i32); N]) {
    let names = expected.map(|row| row.0);
    let found: Vec<_> = names.into_iter().zip(uniform_property(program, names, property)).collect();
    assert_eq!(found, expected);
}

fn uniform_type() {
    let expected =
        [("vector", GL_FLOAT_VEC3), ("rows", GL_FLOAT_MAT2x3), ("array", GL_FLOAT), ("picture", GL_SAMPLER_2D)];
    check(sample(), GL_UNIFORM_TYPE, expected.map(|(name, kind)| (name, kind as i32)));
}

fn size() {
    check(sample(), GL_UNIFORM_SIZE, [("vector", 1), ("array", 3), ("matrices", 2), ("loose_array", 3), ("bins", 4)]);
}

fn name_length() {
    check(sample(), GL_UNIFORM_NAME_LENGTH, [("rows", 5), ("array", 9), ("Second.other", 13)]);
}

fn block_index() {
    let program = sample();
    let [first, second] = [c"First", c"Second"].map(|name| glGetUniformBlockIndex(program, name) as i32);
    assert_eq!([first.min(second), first.max(second)], [0, 1]);
    check(program, GL_UNIFORM_BLOCK_INDEX, [("rows", first), ("Second.other", second), ("picture", -1), ("hits", -1)]);
}

fn offset() {
    let program = sample();
    check(program, GL_UNIFORM_OFFSET, [("scalar", 0), ("vector", 16), ("array", 32), ("columns", 80), ("rows", 112)]);
    check(program, GL_UNIFORM_OFFSET, [("not_a_matrix", 160), ("matrices", 176), ("Second.other", 0)]);
    check(program, GL_UNIFORM_OFFSET, [("loose_matrix", -1), ("loose_array", -1), ("picture", -1)]);
}

fn offset_of_counters() {
    check(sample(), GL_UNIFORM_OFFSET, [("hits", 8), ("bins", 12), ("misses", 0)]);
}

fn offset_with_qualifiers() {
    let block = "layout(std140) uniform B { layout(offset = 20) float a; layout(align = 64) vec2 b; float c; };";
    check(fragment(block, "a"), GL_UNIFORM_OFFSET, [("a", 20), ("b", 64), ("c", 72)]);
}

fn array_stride() {
    let expected = [("array", 16), ("matrices", 32), ("vector", 0), ("rows", 0), ("loose_array", -1), ("picture", -1)];
    check(sample(), GL_UNIFORM_ARRAY_STRIDE, expected);
}

fn array_stride_of_counters() {
    check(sample(), GL_UNIFORM_ARRAY_STRIDE, [("bins", 4), ("hits", 0)]);
}

fn matrix_stride() {
    let expected =
        [("columns", 16), ("rows", 16), ("vector", 0), ("array", 0), ("loose_matrix", -1), ("loose_array", -1)];
    check(sample(), GL_UNIFORM_MATRIX_STRIDE, expected);
}

fn is_row_major() {
    check(sample(), GL_UNIFORM_IS_ROW_MAJOR, [("rows", 1), ("columns", 0), ("not_a_matrix", 0), ("loose_matrix", 0)]);
}

fn row_major_is_inherited() {
    let declarations = "struct S { mat2 m; }; layout(std140, row_major) uniform; uniform mat2 loose; \
        uniform B { S s; layout(column_major) S t; mat2 u[2]; };";
    let program = fragment(declarations, "s.m[0].x + loose[0].x");
    check(program, GL_UNIFORM_IS_ROW_MAJOR, [("s.m", 1), ("t.m", 0), ("u", 1), ("loose", 0)]);
}

fn atomic_counter_buffer_index() {
    let (program, property) = (sample(), GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX);
    check(program, property, [("scalar", -1), ("picture", -1)]);
    let bindings = uniform_property(program, ["hits", "bins", "misses"], property).map(|index| {
        written::<1>(|out| {
            glGetActiveAtomicCounterBufferiv(program, index as u32, GL_ATOMIC_COUNTER_BUFFER_BINDING, out)
        })
    });
    assert_eq!(bindings, [[3], [3], [1]]);
}

fn doubles() {
    let block = "layout(std140) uniform B { float a; dvec3 b[2]; dmat2x3 c; layout(row_major) dmat2x3 d; double e; };";
    let program = fragment(block, "a");
    check(program, GL_UNIFORM_OFFSET, [("b", 32), ("c", 96), ("d", 160), ("e", 208)]);
    check(program, GL_UNIFORM_ARRAY_STRIDE, [("b", 32)]);
    check(program, GL_UNIFORM_MATRIX_STRIDE, [("c", 32), ("d", 16)]);
}

fn answers_follow_the_indices() {
    check(sample(), GL_UNIFORM_OFFSET, [("rows", 112), ("scalar", 0), ("rows", 112), ("vector", 16)]);
}

/// The page's error for a large `uniformCount` is a slip: it is the indices that are checked (GL 4.6 §7.6).
fn count_may_exceed_the_active_uniforms() {
    check(fragment("uniform float only;", "only"), GL_UNIFORM_SIZE, [("only", 1); 3]);
}

fn zero_count() {
    let program = sample();
    written::<0>(|out| glGetActiveUniformsiv(program, 0, NULL, GL_UNIFORM_SIZE, out));
}

fn negative_count() {
    let program = sample();
    refused(GL_INVALID_VALUE, |out| glGetActiveUniformsiv(program, -1, &0, GL_UNIFORM_SIZE, out));
}

fn one_bad_index_writes_nothing() {
    let program = sample();
    for bad in [program_value(program, GL_ACTIVE_UNIFORMS) as u32, GL_INVALID_INDEX] {
        refused(GL_INVALID_VALUE, |out| glGetActiveUniformsiv(program, 3, &[0, 1, bad], GL_UNIFORM_SIZE, out));
    }
}

fn bad_pname() {
    let program = sample();
    for name in [GL_NONE, GL_TYPE, GL_OFFSET, GL_LOCATION, GL_UNIFORM_BLOCK_BINDING] {
        refused(GL_INVALID_ENUM, |out| glGetActiveUniformsiv(program, 1, &0, name, out));
    }
}

fn not_a_program() {
    for (name, error) in not_programs() {
        refused(error, |out| glGetActiveUniformsiv(name, 1, &0, GL_UNIFORM_SIZE, out));
    }
}

fn after_a_failed_link() {
    let program = failed_link("uniform float a;", "a");
    refused(GL_INVALID_VALUE, |out| glGetActiveUniformsiv(program, 1, &0, GL_UNIFORM_SIZE, out));
}

fn between_begin_and_end_is_refused() {
    let program = sample();
    refused(GL_INVALID_OPERATION, |out| {
        between_begin_and_end(|| glGetActiveUniformsiv(program, 1, &0, GL_UNIFORM_SIZE, out))
    });
}
