//! The other subroutine commands (GL 4.6 §7.10).

use super::prelude::*;

const STAGE: u32 = GL_FRAGMENT_SHADER;

pub fn cases() -> Vec<Case> {
    cases![
        Core: program_stage_counts, absent_stage_counts_are_zero, indices_and_names, locations, explicit_numbers,
            names_are_truncated, selection_is_read_back, selection_starts_compatible, bad_selection_changes_nothing,
            selection_needs_a_program
    ]
}

fn sample() -> u32 {
    fragment(SUBROUTINES, USE_OF_SUBROUTINES)
}

fn stage_counts(program: u32, stage: u32) -> [i32; 5] {
    let names = [
        GL_ACTIVE_SUBROUTINES,
        GL_ACTIVE_SUBROUTINE_UNIFORMS,
        GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS,
        GL_ACTIVE_SUBROUTINE_MAX_LENGTH,
        GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH,
    ];
    names.map(|name| written::<1>(|out| glGetProgramStageiv(program, stage, name, out))[0])
}

fn program_stage_counts() {
    let program = sample();
    assert_eq!(stage_counts(program, STAGE), [4, 2, 4, 7, 10]);
    refused(GL_INVALID_ENUM, |out| glGetProgramStageiv(program, STAGE, GL_ACTIVE_UNIFORMS, out));
}

fn absent_stage_counts_are_zero() {
    assert_eq!(stage_counts(sample(), GL_GEOMETRY_SHADER), [0; 5]);
}

fn indices_and_names() {
    let program = sample();
    for name in ["square", "same", "cap", "flip"] {
        let index = glGetSubroutineIndex(program, STAGE, &c_string(name));
        assert_eq!(read_text(|room, out| glGetActiveSubroutineName(program, STAGE, index, room, NULL, out)), name);
    }
    assert_eq!([c"main", c"limit"].map(|name| glGetSubroutineIndex(program, STAGE, name)), [GL_INVALID_INDEX; 2]);
    glGetActiveSubroutineName(program, STAGE, 4, 0, NULL, NULL);
    expect_error(GL_INVALID_VALUE);
}

fn locations() {
    let program = sample();
    let location = |name| glGetSubroutineUniformLocation(program, STAGE, name);
    let first = location(c"curves");
    assert_eq!([c"curves[0]", c"curves[2]", c"curves[3]", c"square"].map(location), [first, first + 2, -1, -1]);
    assert!([(0, 3), (1, 0)].contains(&(first, location(c"limit"))));
}

fn explicit_numbers() {
    let declarations = "subroutine float F(); layout(index = 1) subroutine(F) float a() { return 1.0; } \
        layout(index = 0) subroutine(F) float b() { return 2.0; } layout(location = 6) subroutine uniform F f;";
    let program = fragment(declarations, "f()");
    assert_eq!([c"a", c"b"].map(|name| glGetSubroutineIndex(program, STAGE, name)), [1, 0]);
    assert_eq!((glGetSubroutineUniformLocation(program, STAGE, c"f"), stage_counts(program, STAGE)[2]), (6, 7));
}

fn names_are_truncated() {
    let program = fragment(
        "subroutine float F(); subroutine(F) float one() { return 1.0; } subroutine uniform F pick;",
        "pick()",
    );
    check_truncation("one", |room, length, out| glGetActiveSubroutineName(program, STAGE, 0, room, length, out));
    check_truncation("pick", |room, length, out| {
        glGetActiveSubroutineUniformName(program, STAGE, 0, room, length, out)
    });
}

fn selected() -> [u32; 4] {
    std::array::from_fn(|location| new_value(|out| glGetUniformSubroutineuiv(STAGE, location as i32, out)))
}

fn new_value(query: impl FnOnce(&mut u32)) -> u32 {
    let mut value = GL_INVALID_INDEX;
    query(&mut value);
    value
}

/// Uses the sample, and returns a selection of `curve` for the array and `limit` for the single uniform.
fn use_sample() -> impl Fn(&str, &str) -> [u32; 4] {
    let program = sample();
    glUseProgram(program);
    move |curve, limit| {
        let index = |name| glGetSubroutineIndex(program, STAGE, &c_string(name));
        let mut selection = [index(curve); 4];
        selection[glGetSubroutineUniformLocation(program, STAGE, c"limit") as usize] = index(limit);
        selection
    }
}

fn selection_is_read_back() {
    let selection = use_sample()("flip", "cap");
    glUniformSubroutinesuiv(STAGE, 4, &selection);
    assert_eq!(selected(), selection);
    assert_eq!(new_value(|out| glGetUniformSubroutineuiv(STAGE, 4, out)), GL_INVALID_INDEX);
    expect_error(GL_INVALID_VALUE);
}

fn selection_starts_compatible() {
    let select = use_sample();
    let choices = [select("square", "same"), select("same", "cap"), select("flip", "cap")];
    for (location, index) in selected().into_iter().enumerate() {
        assert!(choices.iter().any(|choice| choice[location] == index), "location {location} has {index}");
    }
}

fn bad_selection_changes_nothing() {
    let select = use_sample();
    glUniformSubroutinesuiv(STAGE, 4, &select("flip", "cap"));
    glUniformSubroutinesuiv(STAGE, 3, &select("same", "same"));
    expect_error(GL_INVALID_VALUE);
    glUniformSubroutinesuiv(STAGE, 4, &[99; 4]);
    expect_error(GL_INVALID_VALUE);
    glUniformSubroutinesuiv(STAGE, 4, &select("same", "square"));
    assert_ne!(glGetError(), GL_NO_ERROR, "`square` is not a `Limit`");
    assert_eq!(selected(), select("flip", "cap"));
}

fn selection_needs_a_program() {
    glUniformSubroutinesuiv(STAGE, 1, &0);
    expect_error(GL_INVALID_OPERATION);
}
