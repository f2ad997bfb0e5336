//! The values of uniforms.

use crate::gl::program::{Component, ProgramName, UniformData, stage_of_shader_type};
use crate::gl::{Context, GlResult};
use crate::icd::pointer::In;

commands! {
    glUniform1f | glUniform1d | glUniform1i | glUniform1ui
    | glUniform1i64ARB | glUniform1ui64ARB (gl, at, x) =>
        vector(gl, None, at, &[x]);
    glUniform2f | glUniform2d | glUniform2i | glUniform2ui
    | glUniform2i64ARB | glUniform2ui64ARB (gl, at, x, y) =>
        vector(gl, None, at, &[x, y]);
    glUniform3f | glUniform3d | glUniform3i | glUniform3ui
    | glUniform3i64ARB | glUniform3ui64ARB (gl, at, x, y, z) =>
        vector(gl, None, at, &[x, y, z]);
    glUniform4f | glUniform4d | glUniform4i | glUniform4ui
    | glUniform4i64ARB | glUniform4ui64ARB (gl, at, x, y, z, w) =>
        vector(gl, None, at, &[x, y, z, w]);
    glUniform1fv | glUniform1dv | glUniform1iv | glUniform1uiv
    | glUniform1i64vARB | glUniform1ui64vARB (gl, at, _, v) =>
        array(gl, None, at, [1, 1], 0, v);
    glUniform2fv | glUniform2dv | glUniform2iv | glUniform2uiv
    | glUniform2i64vARB | glUniform2ui64vARB (gl, at, _, v) =>
        array(gl, None, at, [1, 2], 0, v);
    glUniform3fv | glUniform3dv | glUniform3iv | glUniform3uiv
    | glUniform3i64vARB | glUniform3ui64vARB (gl, at, _, v) =>
        array(gl, None, at, [1, 3], 0, v);
    glUniform4fv | glUniform4dv | glUniform4iv | glUniform4uiv
    | glUniform4i64vARB | glUniform4ui64vARB (gl, at, _, v) =>
        array(gl, None, at, [1, 4], 0, v);
    glUniformMatrix2fv | glUniformMatrix2dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [2, 2], transpose, v);
    glUniformMatrix2x3fv | glUniformMatrix2x3dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [2, 3], transpose, v);
    glUniformMatrix2x4fv | glUniformMatrix2x4dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [2, 4], transpose, v);
    glUniformMatrix3x2fv | glUniformMatrix3x2dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [3, 2], transpose, v);
    glUniformMatrix3fv | glUniformMatrix3dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [3, 3], transpose, v);
    glUniformMatrix3x4fv | glUniformMatrix3x4dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [3, 4], transpose, v);
    glUniformMatrix4x2fv | glUniformMatrix4x2dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [4, 2], transpose, v);
    glUniformMatrix4x3fv | glUniformMatrix4x3dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [4, 3], transpose, v);
    glUniformMatrix4fv | glUniformMatrix4dv (gl, at, _, transpose, v) =>
        array(gl, None, at, [4, 4], transpose, v);

    glProgramUniform1f | glProgramUniform1d | glProgramUniform1i | glProgramUniform1ui
    | glProgramUniform1i64ARB | glProgramUniform1ui64ARB (gl, program, at, x) =>
        vector(gl, Some(program), at, &[x]);
    glProgramUniform2f | glProgramUniform2d | glProgramUniform2i | glProgramUniform2ui
    | glProgramUniform2i64ARB | glProgramUniform2ui64ARB (gl, program, at, x, y) =>
        vector(gl, Some(program), at, &[x, y]);
    glProgramUniform3f | glProgramUniform3d | glProgramUniform3i | glProgramUniform3ui
    | glProgramUniform3i64ARB | glProgramUniform3ui64ARB (gl, program, at, x, y, z) =>
        vector(gl, Some(program), at, &[x, y, z]);
    glProgramUniform4f | glProgramUniform4d | glProgramUniform4i | glProgramUniform4ui
    | glProgramUniform4i64ARB | glProgramUniform4ui64ARB (gl, program, at, x, y, z, w) =>
        vector(gl, Some(program), at, &[x, y, z, w]);
    glProgramUniform1fv | glProgramUniform1dv | glProgramUniform1iv | glProgramUniform1uiv
    | glProgramUniform1i64vARB | glProgramUniform1ui64vARB (gl, program, at, _, v) =>
        array(gl, Some(program), at, [1, 1], 0, v);
    glProgramUniform2fv | glProgramUniform2dv | glProgramUniform2iv | glProgramUniform2uiv
    | glProgramUniform2i64vARB | glProgramUniform2ui64vARB (gl, program, at, _, v) =>
        array(gl, Some(program), at, [1, 2], 0, v);
    glProgramUniform3fv | glProgramUniform3dv | glProgramUniform3iv | glProgramUniform3uiv
    | glProgramUniform3i64vARB | glProgramUniform3ui64vARB (gl, program, at, _, v) =>
        array(gl, Some(program), at, [1, 3], 0, v);
    glProgramUniform4fv | glProgramUniform4dv | glProgramUniform4iv | glProgramUniform4uiv
    | glProgramUniform4i64vARB | glProgramUniform4ui64vARB (gl, program, at, _, v) =>
        array(gl, Some(program), at, [1, 4], 0, v);
    glProgramUniformMatrix2fv | glProgramUniformMatrix2dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [2, 2], transpose, v);
    glProgramUniformMatrix2x3fv | glProgramUniformMatrix2x3dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [2, 3], transpose, v);
    glProgramUniformMatrix2x4fv | glProgramUniformMatrix2x4dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [2, 4], transpose, v);
    glProgramUniformMatrix3x2fv | glProgramUniformMatrix3x2dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [3, 2], transpose, v);
    glProgramUniformMatrix3fv | glProgramUniformMatrix3dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [3, 3], transpose, v);
    glProgramUniformMatrix3x4fv | glProgramUniformMatrix3x4dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [3, 4], transpose, v);
    glProgramUniformMatrix4x2fv | glProgramUniformMatrix4x2dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [4, 2], transpose, v);
    glProgramUniformMatrix4x3fv | glProgramUniformMatrix4x3dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [4, 3], transpose, v);
    glProgramUniformMatrix4fv | glProgramUniformMatrix4dv (gl, program, at, _, transpose, v) =>
        array(gl, Some(program), at, [4, 4], transpose, v);

    glUniformSubroutinesuiv(gl, stage, _, indices) =>
        gl.select_subroutines(stage_of_shader_type(stage)?, &indices.slice()?);
    glGetUniformSubroutineuiv(gl, stage, at, out) => out.write(gl.selected_subroutine(stage_of_shader_type(stage)?, at)?);
}

answers! {
    glGetUniformfv | glGetUniformdv | glGetUniformiv | glGetUniformuiv
    | glGetUniformi64vARB | glGetUniformui64vARB (gl, program, at) =>
        Ok(gl.uniform(ProgramName(program), at, i32::MAX)?.into_iter());
    glGetnUniformfv | glGetnUniformdv | glGetnUniformiv | glGetnUniformuiv
    | glGetnUniformfvARB | glGetnUniformdvARB | glGetnUniformivARB | glGetnUniformuivARB
    | glGetnUniformi64vARB | glGetnUniformui64vARB (gl, program, at, size) =>
        Ok(gl.uniform(ProgramName(program), at, size)?.into_iter());
}

fn vector<T: Component>(gl: &mut Context, program: Option<u32>, location: i32, values: &[T]) -> GlResult {
    gl.set_uniform(program.map(ProgramName), location, UniformData::new(1, values.len() as u8, false, values))
}

#[inline(never)]
fn array<T: Component>(
    gl: &mut Context,
    program: Option<u32>,
    location: i32,
    [columns, rows]: [u8; 2],
    transpose: u8,
    values: In<T>,
) -> GlResult {
    let (program, each) = (program.map(ProgramName), usize::from(columns * rows));
    // Applications give counts past the end of their own array as well as the uniform's, and no data for location -1.
    let is_plain = values.count()? <= each && location != -1;
    let values = if is_plain { values } else { values.first(gl.uniform_elements(program, location) * each) }.slice()?;
    gl.set_uniform(program, location, UniformData::new(columns, rows, transpose != 0, &values))
}
