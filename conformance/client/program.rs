//! Builds programs from text.

use super::gl::*;
use super::{NULL, c_string, text_in};

/// A shader object after `glCompileShader`, whatever the outcome.
pub fn compile(stage: u32, source: &str) -> u32 {
    let shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source.as_ptr(), &(source.len() as i32));
    glCompileShader(shader);
    shader
}

/// A program with these shaders attached, not yet linked. They must compile, and are deleted with the program.
#[track_caller]
pub fn attach(sources: &[(u32, &str)]) -> u32 {
    let program = glCreateProgram();
    for &(stage, source) in sources {
        let shader = compile(stage, source);
        assert_eq!(shader_value(shader, GL_COMPILE_STATUS), 1, "{}\n{source}", shader_log(shader));
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    program
}

/// A linked program.
#[track_caller]
pub fn link(sources: &[(u32, &str)]) -> u32 {
    let program = attach(sources);
    relink(program);
    program
}

/// `glLinkProgram`, which must succeed.
#[track_caller]
pub fn relink(program: u32) {
    glLinkProgram(program);
    assert_eq!(program_value(program, GL_LINK_STATUS), 1, "{}", program_log(program));
}

pub fn shader_value(shader: u32, name: u32) -> i32 {
    let mut value = i32::MIN;
    glGetShaderiv(shader, name, &mut value);
    value
}

pub fn program_value(program: u32, name: u32) -> i32 {
    let mut value = i32::MIN;
    glGetProgramiv(program, name, &mut value);
    value
}

/// The string that a query writes, given a buffer's size and the buffer.
pub fn read_text(query: impl FnOnce(i32, &mut [u8])) -> String {
    let mut buffer = vec![0; 1 << 16];
    query(buffer.len() as i32, &mut buffer);
    text_in(&buffer)
}

pub fn shader_log(shader: u32) -> String {
    read_text(|room, buffer| glGetShaderInfoLog(shader, room, NULL, buffer))
}

pub fn program_log(program: u32) -> String {
    read_text(|room, buffer| glGetProgramInfoLog(program, room, NULL, buffer))
}

pub fn uniform_location(program: u32, name: &str) -> i32 {
    glGetUniformLocation(program, &c_string(name))
}

/// The index of a uniform that must be active.
#[track_caller]
pub fn uniform_index(program: u32, name: &str) -> u32 {
    let (terminated, mut index) = (c_string(name), GL_INVALID_INDEX);
    glGetUniformIndices(program, 1, &terminated.as_ptr().cast::<u8>(), &mut index);
    assert_ne!(index, GL_INVALID_INDEX, "`{name}` is not an active uniform");
    index
}
