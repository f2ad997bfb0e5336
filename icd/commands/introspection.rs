//! Queries of a program's resources.

use crate::gl::program::{BlockKind, Interface, ProgramName, Reflection, Value, Variable, stage_of_shader_type};
use crate::gl::{Context, GLenum, GlResult};
use crate::icd::pointer::{Count, In, Out};

commands! {
    glGetProgramInterfaceiv(gl, program, interface, name, value) =>
        value.write(reflect(gl, program)?.interface_parameter(Interface::from_gl(interface)?, name)?);
    glGetProgramResourceIndex(gl, program, interface, name) =>
        reflect(gl, program)?.index(Interface::from_gl(interface)?, name.c_bytes()?);
    glGetProgramResourceName(gl, program, interface, index, capacity, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::from_gl(interface)?, index)?, capacity, length);
    glGetProgramResourceiv(gl, program, interface, index, count, properties, capacity, length, out) => {
        let values = reflect(gl, program)?.properties(Interface::from_gl(interface)?, index, properties.slice(count)?)?;
        write_values(&values, capacity, length, out)
    };
    glGetProgramResourceLocation(gl, program, interface, name) => {
        // A bad program is reported before a bad interface.
        reflect(gl, program)?;
        gl.resource_location(ProgramName(program), Interface::from_gl(interface)?, name.c_bytes()?)
    };
    glGetProgramResourceLocationIndex | glGetProgramResourceLocationIndexEXT (gl, program, interface, name) =>
        reflect(gl, program)?.location_index(Interface::from_gl(interface)?, name.c_bytes()?);

    glGetActiveUniform(gl, program, index, capacity, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.uniform(index)?, capacity, length, size, ty, name);
    glGetActiveUniformName(gl, program, index, capacity, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::Uniform, index)?, capacity, length);
    glGetActiveUniformsiv(gl, program, count, indices, name, out) =>
        uniform_parameters(reflect(gl, program)?, count, indices, name, out);
    glGetUniformIndices(gl, program, count, names, indices) =>
        uniform_indices(reflect(gl, program)?, names.slice(count)?, indices.slice(count)?);
    glGetUniformLocation(gl, program, name) =>
        gl.resource_location(ProgramName(program), Interface::Uniform, name.c_bytes()?);

    glGetUniformBlockIndex(gl, program, name) => reflect(gl, program)?.index(Interface::UniformBlock, name.c_bytes()?);
    glGetActiveUniformBlockName(gl, program, index, capacity, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::UniformBlock, index)?, capacity, length);
    glGetActiveUniformBlockiv(gl, program, index, name, out) =>
        write_value(reflect(gl, program)?.block_parameter(index, name)?, out);
    glGetActiveAtomicCounterBufferiv(gl, program, index, name, out) =>
        write_value(reflect(gl, program)?.counter_buffer_parameter(index, name)?, out);
    glUniformBlockBinding(gl, program, index, binding) =>
        reflect(gl, program)?.bind_block(BlockKind::Uniform, index, binding);
    glShaderStorageBlockBinding(gl, program, index, binding) =>
        reflect(gl, program)?.bind_block(BlockKind::Storage, index, binding);

    glGetActiveAttrib(gl, program, index, capacity, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.attribute(index)?, capacity, length, size, ty, name);
    glGetAttribLocation(gl, program, name) => reflect(gl, program)?.attribute_location(name.c_bytes()?);
    glGetFragDataLocation(gl, program, name) => reflect(gl, program)?.fragment_output_location(name.c_bytes()?);
    glGetFragDataIndex(gl, program, name) => reflect(gl, program)?.location_index(Interface::Output, name.c_bytes()?);
    glGetTransformFeedbackVarying(gl, program, index, capacity, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.feedback_varying(index)?, capacity, length, size, ty, name);

    glGetProgramStageiv(gl, program, stage, name, value) =>
        value.write(reflect(gl, program)?.stage_parameter(stage_of_shader_type(stage)?, name)?);
    glGetSubroutineIndex(gl, program, stage, name) => reflect(gl, program)?.index(subroutines(stage)?, name.c_bytes()?);
    glGetActiveSubroutineName(gl, program, stage, index, capacity, length, name) =>
        name.write_text(reflect(gl, program)?.name(subroutines(stage)?, index)?, capacity, length);
    glGetSubroutineUniformLocation(gl, program, stage, name) =>
        reflect(gl, program)?.location(subroutine_uniforms(stage)?, name.c_bytes()?);
    glGetActiveSubroutineUniformName(gl, program, stage, index, capacity, length, name) =>
        name.write_text(reflect(gl, program)?.name(subroutine_uniforms(stage)?, index)?, capacity, length);
    glGetActiveSubroutineUniformiv(gl, program, stage, index, name, out) =>
        write_value(reflect(gl, program)?.subroutine_uniform_parameter(stage_of_shader_type(stage)?, index, name)?, out);
}

#[inline(always)]
fn reflect(gl: &mut Context, program: u32) -> GlResult<Reflection<'_>> {
    gl.reflect(ProgramName(program))
}

fn subroutines(shader_type: GLenum) -> GlResult<Interface> {
    stage_of_shader_type(shader_type).map(Interface::Subroutine)
}

fn subroutine_uniforms(shader_type: GLenum) -> GlResult<Interface> {
    stage_of_shader_type(shader_type).map(Interface::SubroutineUniform)
}

#[inline(always)]
fn write_variable(
    variable: Variable,
    capacity: i32,
    length: Out<i32>,
    size: Out<i32>,
    ty: Out<u32>,
    name: Out<u8>,
) -> GlResult {
    name.write_text(variable.name, capacity, length)?;
    size.write_optional(variable.size);
    ty.write_optional(variable.ty);
    Ok(())
}

fn write_value(value: Value, out: Out<i32>) -> GlResult {
    value.write(out.slice(value.len())?);
    Ok(())
}

fn write_values(values: &[Value], capacity: i32, length: Out<i32>, out: Out<i32>) -> GlResult {
    let total: usize = values.iter().map(|value| value.len()).sum();
    let out = out.slice(total.min(capacity.checked()?))?;
    let written = values.iter().fold(0, |written, value| written + value.write(&mut out[written..]));
    length.write_optional(written as i32);
    Ok(())
}

#[inline(always)]
fn uniform_parameters(program: Reflection, count: i32, indices: In<u32>, name: GLenum, out: Out<i32>) -> GlResult {
    let value = program.uniform_parameter(indices.slice(count)?, name)?;
    // Element by element, since an application may have the answers replace the indices.
    for at in 0..count.checked()? {
        let index = indices.slice(count)?[at];
        out.slice(count)?[at] = value(index);
    }
    Ok(())
}

fn uniform_indices(program: Reflection, names: &[In<u8>], indices: &mut [u32]) -> GlResult {
    names.iter().try_for_each(|name| name.c_bytes().map(drop))?;
    for (name, index) in names.iter().zip(indices) {
        *index = program.index(Interface::Uniform, name.c_bytes()?)?;
    }
    Ok(())
}
