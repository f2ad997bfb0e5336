//! Draws whose results are read back through transform feedback, so that no pixel rule plays a part.

use super::prelude::*;

/// Fills a feedback buffer before a capture.
pub const UNWRITTEN: i32 = -99;

/// Gives `gl_VertexID` as `v`.
pub const VERTEX_ID: (u32, &str) = (GL_VERTEX_SHADER, "#version 460\nout int v; void main() { v = gl_VertexID; }");

/// Uses a program that captures `varyings`, with a new vertex array, a framebuffer and no rasterization.
#[track_caller]
pub fn use_capturing(sources: &[(u32, &str)], varyings: &[&str]) -> u32 {
    let (program, names): (_, Vec<_>) = (attach(sources), varyings.iter().map(|name| c_string(name)).collect());
    let pointers: Vec<_> = names.iter().map(|name| name.as_ptr().cast::<u8>()).collect();
    glTransformFeedbackVaryings(program, pointers.len() as i32, &pointers[..], GL_INTERLEAVED_ATTRIBS);
    relink(program);
    glUseProgram(program);
    glBindVertexArray(new_name(|name| glGenVertexArrays(1, name)));
    glBindFramebuffer(GL_FRAMEBUFFER, new_name(|name| glGenFramebuffers(1, name)));
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 1);
    glEnable(GL_RASTERIZER_DISCARD);
    program
}

/// A new buffer, bound to a target.
pub fn buffer_of(target: u32, words: &[i32]) -> u32 {
    let buffer = new_name(|name| glGenBuffers(1, name));
    glBindBuffer(target, buffer);
    glBufferData(target, size_of_val(words) as isize, words, GL_STATIC_DRAW);
    buffer
}

pub fn feedback_buffer(index: u32, words: usize) -> u32 {
    let buffer = buffer_of(GL_TRANSFORM_FEEDBACK_BUFFER, &vec![UNWRITTEN; words]);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
    buffer
}

/// The words of a buffer, up to the last that was written.
pub fn words_written(buffer: u32) -> Vec<i32> {
    let [size] = written(|out| glGetNamedBufferParameteriv(buffer, GL_BUFFER_SIZE, out));
    let mut words = vec![0; size as usize / 4];
    glGetNamedBufferSubData(buffer, 0, size as isize, &mut words[..]);
    words.truncate(words.iter().rposition(|&word| word != UNWRITTEN).map_or(0, |last| last + 1));
    words
}

/// What some draws record.
#[track_caller]
pub fn captured(mode: u32, draw: impl FnOnce()) -> Vec<i32> {
    let buffer = feedback_buffer(0, 1 << 18);
    glBeginTransformFeedback(mode);
    draw();
    glEndTransformFeedback();
    expect_error(GL_NO_ERROR);
    words_written(buffer)
}

/// What a query of each target and index counts during some draws.
#[track_caller]
pub fn counted<const N: usize>(targets: [(u32, u32); N], draw: impl FnOnce()) -> [i32; N] {
    let queries = targets.map(|(target, index)| {
        let query = new_name(|name| glGenQueries(1, name));
        glBeginQueryIndexed(target, index, query);
        query
    });
    draw();
    targets.into_iter().for_each(|(target, index)| glEndQueryIndexed(target, index));
    queries.map(|query| written::<1>(|out| glGetQueryObjectiv(query, GL_QUERY_RESULT, out))[0])
}
