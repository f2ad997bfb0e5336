//! Assembly programs.

use crate::assembly::Bank::{self, Environment, Local};
use crate::gl::assembly::AssemblyName;
use crate::gl::{Context, GLenum, GlResult};

fn set(gl: &mut Context, target: GLenum, bank: Bank, index: u32, vector: [impl Into<f64>; 4]) -> GlResult {
    gl.set_assembly_parameters(target, bank, index, vector.map(|value| value.into() as f32).into_iter())
}

fn get<T: From<f32>>(gl: &Context, target: GLenum, bank: Bank, index: u32) -> GlResult<[T; 4]> {
    Ok(gl.assembly_parameter(target, bank, index)?.map(T::from))
}

commands! {
    glGenProgramsARB(gl, _, names) => names.fill(|names| gl.shared.assembly_programs.lock().generate(names));
    glDeleteProgramsARB(gl, _, names) => gl.delete_assembly_programs(&names.cast().slice()?);
    glIsProgramARB(gl, name) => Ok(gl.shared.assembly_programs.lock().contains(AssemblyName(name)).into());
    glBindProgramARB(gl, target, name) => gl.bind_assembly_program(target, AssemblyName(name));
    glProgramStringARB(gl, target, format, _, text) => gl.load_assembly_program(target, format, text.values()?);
    glGetProgramivARB(gl, target, name, value) => value.write(gl.assembly_program_value(target, name)?);

    glProgramEnvParameter4fARB | glProgramEnvParameter4dARB (gl, target, index, x, y, z, w) =>
        set(gl, target, Environment, index, [x, y, z, w]);
    glProgramEnvParameter4fvARB | glProgramEnvParameter4dvARB (gl, target, index, vector) =>
        set(gl, target, Environment, index, vector.array()?);
    glProgramEnvParameters4fvEXT(gl, target, first, _, vectors) =>
        gl.set_assembly_parameters(target, Environment, first, vectors.values()?);
    glGetProgramEnvParameterfvARB | glGetProgramEnvParameterdvARB (gl, target, index, vector) =>
        vector.write_all(&get(gl, target, Environment, index)?);

    glProgramLocalParameter4fARB | glProgramLocalParameter4dARB (gl, target, index, x, y, z, w) =>
        set(gl, target, Local, index, [x, y, z, w]);
    glProgramLocalParameter4fvARB | glProgramLocalParameter4dvARB (gl, target, index, vector) =>
        set(gl, target, Local, index, vector.array()?);
    glProgramLocalParameters4fvEXT(gl, target, first, _, vectors) =>
        gl.set_assembly_parameters(target, Local, first, vectors.values()?);
    glGetProgramLocalParameterfvARB | glGetProgramLocalParameterdvARB (gl, target, index, vector) =>
        vector.write_all(&get(gl, target, Local, index)?);
}

answers! {
    glGetProgramStringARB(gl, target, name) => Ok(gl.assembly_program_text(target, name)?.into_iter());
}
