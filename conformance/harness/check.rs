//! Assertions and small queries that many cases use.

use crate::client::gl::*;

/// Fills an output before a query, to show what the query left alone.
pub const UNTOUCHED: i32 = 0x5a5a_5a5a;

fn error_name(code: u32) -> String {
    match code {
        GL_NO_ERROR => "no error".into(),
        GL_INVALID_ENUM => "GL_INVALID_ENUM".into(),
        GL_INVALID_VALUE => "GL_INVALID_VALUE".into(),
        GL_INVALID_OPERATION => "GL_INVALID_OPERATION".into(),
        GL_OUT_OF_MEMORY => "GL_OUT_OF_MEMORY".into(),
        other => format!("error {other:#x}"),
    }
}

/// Reads the error flag, which must hold `expected`.
#[track_caller]
pub fn expect_error(expected: u32) {
    let found = glGetError();
    assert!(found == expected, "expected {}, found {}", error_name(expected), error_name(found));
}

/// The values that a query writes, which must be exactly `N` and without an error.
#[track_caller]
pub fn written<const N: usize>(query: impl FnOnce(&mut [i32])) -> [i32; N] {
    let mut values = vec![UNTOUCHED; N + 16];
    query(&mut values);
    expect_error(GL_NO_ERROR);
    assert!(values[N..].iter().all(|&value| value == UNTOUCHED), "more than {N} values were written: {values:?}");
    assert!(!values[..N].contains(&UNTOUCHED), "fewer than {N} values were written: {values:?}");
    std::array::from_fn(|index| values[index])
}

/// A query must give the error `expected`, and write nothing.
#[track_caller]
pub fn refused(expected: u32, query: impl FnOnce(&mut [i32])) {
    expect_error(GL_NO_ERROR);
    let mut values = [UNTOUCHED; 16];
    query(&mut values);
    expect_error(expected);
    assert_eq!(values, [UNTOUCHED; 16], "a refused query wrote to its output");
}

#[track_caller]
pub fn integers<const N: usize>(name: u32) -> [i32; N] {
    written(|out| glGetIntegerv(name, out))
}

#[track_caller]
pub fn integer(name: u32) -> i32 {
    integers::<1>(name)[0]
}

#[track_caller]
pub fn integers_at<const N: usize>(name: u32, index: u32) -> [i32; N] {
    written(|out| glGetIntegeri_v(name, index, out))
}

#[track_caller]
pub fn floats<const N: usize>(name: u32) -> [f32; N] {
    let mut values = [f32::NAN; 16];
    glGetFloatv(name, &mut values);
    expect_error(GL_NO_ERROR);
    std::array::from_fn(|index| values[index])
}

/// One name from a `glGen*` or `glCreate*` command.
pub fn new_name(generate: impl FnOnce(&mut u32)) -> u32 {
    let mut name = 0;
    generate(&mut name);
    assert_ne!(name, 0, "no name was generated");
    name
}
