//! The reference page of `glGetActiveSubroutineUniformiv`.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: num_compatible_subroutines, compatible_subroutines, size_is_the_declared_size, name_length,
            each_graphics_stage_has_its_own, compute_stage, not_among_the_uniforms, bad_shadertype, bad_pname,
            index_is_checked_against_the_uniforms, absent_stage, not_a_program, after_a_failed_link;
        Compatibility: between_begin_and_end_is_refused
    ]
}

fn sample() -> u32 {
    fragment(SUBROUTINES, USE_OF_SUBROUTINES)
}

#[track_caller]
fn values<const N: usize>(program: u32, stage: u32, uniform: &str, name: u32) -> [i32; N] {
    let name_at =
        |index| read_text(|room, out| glGetActiveSubroutineUniformName(program, stage, index, room, NULL, out));
    let [count] = written(|out| glGetProgramStageiv(program, stage, GL_ACTIVE_SUBROUTINE_UNIFORMS, out));
    let index = (0..count as u32).find(|&index| name_at(index) == uniform).expect("the uniform is listed");
    written(|out| glGetActiveSubroutineUniformiv(program, stage, index, name, out))
}

/// The value for the array, and for the single uniform.
#[track_caller]
fn both(program: u32, stage: u32, name: u32) -> [i32; 2] {
    ["curves[0]", "limit"].map(|uniform| values::<1>(program, stage, uniform, name)[0])
}

fn num_compatible_subroutines() {
    assert_eq!(both(sample(), GL_FRAGMENT_SHADER, GL_NUM_COMPATIBLE_SUBROUTINES), [3, 2]);
}

fn compatible_names<const N: usize>(program: u32, uniform: &str) -> [String; N] {
    let mut names = values(program, GL_FRAGMENT_SHADER, uniform, GL_COMPATIBLE_SUBROUTINES).map(|index| {
        read_text(|room, out| glGetActiveSubroutineName(program, GL_FRAGMENT_SHADER, index as u32, room, NULL, out))
    });
    names.sort();
    names
}

fn compatible_subroutines() {
    assert_eq!(compatible_names(sample(), "curves[0]"), ["flip", "same", "square"]);
    assert_eq!(compatible_names(sample(), "limit"), ["cap", "same"]);
}

fn size_is_the_declared_size() {
    assert_eq!(both(sample(), GL_FRAGMENT_SHADER, GL_UNIFORM_SIZE), [3, 1]);
}

fn name_length() {
    assert_eq!(both(sample(), GL_FRAGMENT_SHADER, GL_UNIFORM_NAME_LENGTH), [10, 6]);
}

#[track_caller]
fn assert_refused(error: u32, program: u32, stage: u32, index: u32) {
    for name in [GL_UNIFORM_SIZE, GL_COMPATIBLE_SUBROUTINES] {
        refused(error, |out| glGetActiveSubroutineUniformiv(program, stage, index, name, out));
    }
}

fn each_graphics_stage_has_its_own() {
    for (chosen, ..) in GRAPHICS_STAGES {
        let program = with_one_stage_using(chosen, SUBROUTINES, USE_OF_SUBROUTINES);
        assert_eq!(both(program, chosen, GL_NUM_COMPATIBLE_SUBROUTINES), [3, 2]);
        for (other, ..) in GRAPHICS_STAGES.into_iter().filter(|row| row.0 != chosen) {
            assert_refused(GL_INVALID_VALUE, program, other, 0);
        }
    }
}

fn compute_stage() {
    assert_eq!(both(compute(SUBROUTINES, USE_OF_SUBROUTINES), GL_COMPUTE_SHADER, GL_UNIFORM_SIZE), [3, 1]);
}

fn not_among_the_uniforms() {
    let program = sample();
    assert_eq!((program_value(program, GL_ACTIVE_UNIFORMS), uniform_location(program, "limit")), (0, -1));
}

fn bad_shadertype() {
    for stage in [GL_NONE, GL_FRAGMENT_SUBROUTINE_UNIFORM, GL_FRAGMENT_SHADER_BIT] {
        assert_refused(GL_INVALID_ENUM, sample(), stage, 0);
    }
}

fn bad_pname() {
    let program = sample();
    for name in [GL_NONE, GL_UNIFORM_TYPE, GL_ARRAY_SIZE, GL_ACTIVE_SUBROUTINES] {
        refused(GL_INVALID_ENUM, |out| glGetActiveSubroutineUniformiv(program, GL_FRAGMENT_SHADER, 0, name, out));
    }
}

/// The page names `GL_ACTIVE_SUBROUTINES`, which is a slip. Here there are two uniforms and four subroutines.
fn index_is_checked_against_the_uniforms() {
    for index in [2, 3, 4, GL_INVALID_INDEX] {
        assert_refused(GL_INVALID_VALUE, sample(), GL_FRAGMENT_SHADER, index);
    }
}

fn absent_stage() {
    assert_refused(GL_INVALID_VALUE, sample(), GL_GEOMETRY_SHADER, 0);
}

fn not_a_program() {
    for (name, error) in not_programs() {
        assert_refused(error, name, GL_FRAGMENT_SHADER, 0);
    }
}

fn after_a_failed_link() {
    assert_refused(GL_INVALID_VALUE, failed_link(SUBROUTINES, USE_OF_SUBROUTINES), GL_FRAGMENT_SHADER, 0);
}

fn between_begin_and_end_is_refused() {
    let program = sample();
    let query = |out: &mut [i32]| glGetActiveSubroutineUniformiv(program, GL_FRAGMENT_SHADER, 0, GL_UNIFORM_SIZE, out);
    refused(GL_INVALID_OPERATION, |out| between_begin_and_end(|| query(out)));
}
