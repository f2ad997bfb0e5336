//! Queries of a program's resources.

use crate::gl::program::{BlockKind, Interface, ProgramName, Reflection, Value, Variable, stage_of_shader_type};
use crate::gl::{Context, GLenum, GlResult};
use crate::icd::pointer::{Elements, In, Out, Texts};

commands! {
    glGetProgramInterfaceiv(gl, program, interface, name, value) =>
        value.write(reflect(gl, program)?.interface_parameter(Interface::from_gl(interface)?, name)?);
    glGetProgramResourceIndex(gl, program, interface, name) =>
        reflect(gl, program)?.index(Interface::from_gl(interface)?, name.bytes()?);
    glGetProgramResourceName(gl, program, interface, index, _, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::from_gl(interface)?, index)?, length);
    glGetProgramResourceiv(gl, program, interface, index, _, properties, _, length, out) => {
        let values = reflect(gl, program)?.properties(Interface::from_gl(interface)?, index, &properties.slice()?)?;
        write_values(&values, length, out)
    };
    glGetProgramResourceLocation(gl, program, interface, name) => {
        // A bad program is reported before a bad interface.
        reflect(gl, program)?;
        gl.resource_location(ProgramName(program), Interface::from_gl(interface)?, name.bytes()?)
    };
    glGetProgramResourceLocationIndex | glGetProgramResourceLocationIndexEXT (gl, program, interface, name) =>
        reflect(gl, program)?.location_index(Interface::from_gl(interface)?, name.bytes()?);

    glGetActiveUniform(gl, program, index, _, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.uniform(index)?, length, size, ty, name);
    glGetActiveUniformName(gl, program, index, _, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::Uniform, index)?, length);
    glGetActiveUniformsiv(gl, program, _, indices, name, out) =>
        uniform_parameters(reflect(gl, program)?, indices, name, out);
    glGetUniformIndices(gl, program, _, names, indices) => uniform_indices(reflect(gl, program)?, names, indices);
    glGetUniformLocation(gl, program, name) =>
        gl.resource_location(ProgramName(program), Interface::Uniform, name.bytes()?);

    glGetUniformBlockIndex(gl, program, name) => reflect(gl, program)?.index(Interface::UniformBlock, name.bytes()?);
    glGetActiveUniformBlockName(gl, program, index, _, length, name) =>
        name.write_text(reflect(gl, program)?.name(Interface::UniformBlock, index)?, length);
    glUniformBlockBinding(gl, program, index, binding) =>
        reflect(gl, program)?.bind_block(BlockKind::Uniform, index, binding);
    glShaderStorageBlockBinding(gl, program, index, binding) =>
        reflect(gl, program)?.bind_block(BlockKind::Storage, index, binding);

    glGetActiveAttrib(gl, program, index, _, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.attribute(index)?, length, size, ty, name);
    glGetAttribLocation(gl, program, name) => reflect(gl, program)?.attribute_location(name.bytes()?);
    glGetFragDataLocation(gl, program, name) => reflect(gl, program)?.fragment_output_location(name.bytes()?);
    glGetFragDataIndex(gl, program, name) => reflect(gl, program)?.location_index(Interface::Output, name.bytes()?);
    glGetTransformFeedbackVarying(gl, program, index, _, length, size, ty, name) =>
        write_variable(reflect(gl, program)?.feedback_varying(index)?, length, size, ty, name);

    glGetProgramStageiv(gl, program, stage, name, value) =>
        value.write(reflect(gl, program)?.stage_parameter(stage_of_shader_type(stage)?, name)?);
    glGetSubroutineIndex(gl, program, stage, name) => reflect(gl, program)?.index(subroutines(stage)?, name.bytes()?);
    glGetActiveSubroutineName(gl, program, stage, index, _, length, name) =>
        name.write_text(reflect(gl, program)?.name(subroutines(stage)?, index)?, length);
    glGetSubroutineUniformLocation(gl, program, stage, name) =>
        reflect(gl, program)?.location(subroutine_uniforms(stage)?, name.bytes()?);
    glGetActiveSubroutineUniformName(gl, program, stage, index, _, length, name) =>
        name.write_text(reflect(gl, program)?.name(subroutine_uniforms(stage)?, index)?, length);
}

answers! {
    glGetActiveUniformBlockiv(gl, program, index, name) =>
        Ok(reflect(gl, program)?.block_parameter(index, name)?.integers());
    glGetActiveAtomicCounterBufferiv(gl, program, index, name) =>
        Ok(reflect(gl, program)?.counter_buffer_parameter(index, name)?.integers());
    glGetActiveSubroutineUniformiv(gl, program, stage, index, name) =>
        Ok(reflect(gl, program)?.subroutine_uniform_parameter(stage_of_shader_type(stage)?, index, name)?.integers());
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
fn write_variable(variable: Variable, length: Out<i32>, size: Out<i32>, ty: Out<u32>, name: Out<u8>) -> GlResult {
    name.write_text(variable.name, length)?;
    size.write_optional(variable.size);
    ty.write_optional(variable.ty);
    Ok(())
}

fn write_values(values: &[Value], length: Out<i32>, out: Out<i32>) -> GlResult {
    let integers: Elements<i32> = values.iter().flat_map(|value| value.integers()).collect();
    out.write_fitting(&integers, length)
}

/// Element by element, since an application may have the answers replace the indices.
#[inline(always)]
fn uniform_parameters(program: Reflection, indices: In<u32>, name: GLenum, out: Out<i32>) -> GlResult {
    let indices = indices.values()?;
    out.write_each(indices.clone().map(program.uniform_parameter(indices, name)?))
}

fn uniform_indices(program: Reflection, names: Texts, out: Out<u32>) -> GlResult {
    let indices = names.all()?.into_iter().map(|name| program.index(Interface::Uniform, name));
    out.write_all(&indices.collect::<GlResult<Elements<_>>>()?)
}
