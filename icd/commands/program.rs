//! Shader, program and program pipeline objects.

use crate::gl::program::pipeline::{Pipeline, PipelineName};
use crate::gl::program::{Handle, ProgramName, ShaderName, binary};
use crate::gl::{GlResult, ensure};
use crate::icd::pointer::{Count, In, Out};

commands! {
    glCreateShader(gl, shader_type) => Ok(gl.create_shader(shader_type)?.0);
    glDeleteShader(gl, shader) => gl.delete_shader(ShaderName(shader));
    glIsShader(gl, shader) => Ok(gl.is_shader(ShaderName(shader)).into());
    glShaderSource(gl, shader, count, strings, lengths) =>
        gl.set_shader_source(ShaderName(shader), || source_strings(strings, count, lengths.optional_slice(count)?));
    glShaderBinary(gl, count, shaders, format, _binary, length) =>
        length.checked().and_then(|_| gl.load_shader_binary(shaders.cast().slice(count)?, format));
    glCompileShader(gl, shader) => gl.compile_shader(ShaderName(shader));
    glGetShaderiv(gl, shader, name, value) => value.write(gl.shader_parameter(ShaderName(shader), name)?);
    glGetShaderSource(gl, shader, capacity, length, text) =>
        text.write_text(&*gl.shader_source(ShaderName(shader))?, capacity, length);
    glGetShaderInfoLog(gl, shader, capacity, length, log) =>
        log.write_text(gl.shader_log(ShaderName(shader))?, capacity, length);
    glGetShaderPrecisionFormat(gl, shader_type, precision_type, range, precision) => {
        let (bounds, bits) = gl.precision_format(shader_type, precision_type)?;
        range.write_all(&bounds).map(|()| precision.write_optional(bits))
    };
    // A hint. The compiler holds nothing between shaders that is worth freeing.
    glReleaseShaderCompiler(_) => Ok(());
    glMaxShaderCompilerThreadsKHR | glMaxShaderCompilerThreadsARB (gl, count) => {
        gl.programs.compiler_threads = count;
        Ok(())
    };

    glCreateProgram(gl) => Ok(gl.create_program().0);
    glCreateShaderProgramv | glCreateShaderProgramvEXT (gl, shader_type, count, strings) =>
        Ok(gl.create_shader_program(shader_type, &source_strings(strings, count, None)?)?.0);
    glDeleteProgram(gl, program) => gl.delete_program(ProgramName(program));
    glIsProgram(gl, program) => Ok(gl.is_program(ProgramName(program)).into());
    glAttachShader(gl, program, shader) => gl.attach_shader(ProgramName(program), ShaderName(shader));
    glDetachShader(gl, program, shader) => gl.detach_shader(ProgramName(program), ShaderName(shader));
    glGetAttachedShaders | glGetAttachedObjectsARB (gl, program, capacity, count, shaders) =>
        write_some(&gl.attached_shaders(ProgramName(program))?, capacity, count, shaders.cast());
    glProgramParameteri(gl, program, name, value) => gl.set_program_parameter(ProgramName(program), name, value);
    glBindAttribLocation(gl, program, location, name) =>
        gl.bind_attribute_location(ProgramName(program), location, &name.text()?);
    glBindFragDataLocation(gl, program, location, name) =>
        gl.bind_output_location(ProgramName(program), location, 0, &name.text()?);
    glBindFragDataLocationIndexed(gl, program, location, index, name) =>
        gl.bind_output_location(ProgramName(program), location, index, &name.text()?);
    glTransformFeedbackVaryings(gl, program, count, names, mode) => {
        let names = names.slice(count)?.iter().map(|name| name.text()).collect::<GlResult<Vec<_>>>()?;
        gl.set_feedback_varyings(ProgramName(program), &names, mode)
    };
    glLinkProgram(gl, program) => gl.link_program(ProgramName(program));
    glUseProgram(gl, program) => gl.use_program(ProgramName(program));
    glValidateProgram(gl, program) => gl.validate_program(ProgramName(program));
    glGetProgramiv(gl, program, name, values) => values.write_all(&gl.program_parameter(ProgramName(program), name)?);
    glGetProgramInfoLog(gl, program, capacity, length, log) =>
        log.write_text(gl.program_log(ProgramName(program))?, capacity, length);
    glGetProgramBinary(gl, program, capacity, length, format, out) => {
        let (capacity, bytes) = (capacity.checked()?, gl.program_binary(ProgramName(program))?);
        ensure!(bytes.len() <= capacity, InvalidOperation, "the binary has {} bytes, not {capacity}", bytes.len());
        out.write_all(&bytes)?;
        length.write_optional(bytes.len() as i32);
        format.write_optional(binary::FORMAT);
        Ok(())
    };
    glProgramBinary(gl, program, format, bytes, length) =>
        gl.load_program_binary(ProgramName(program), format, bytes.slice(length)?);

    glDeleteObjectARB(gl, handle) => gl.delete_object(Handle(handle));
    glGetHandleARB(gl, name) => Ok(gl.current_handle(name)?.0);
    glGetInfoLogARB(gl, handle, capacity, length, log) => log.write_text(gl.object_log(Handle(handle))?, capacity, length);
    glGetObjectParameterivARB(gl, handle, name, values) => values.write_all(&gl.object_parameter(Handle(handle), name)?);
    glGetObjectParameterfvARB(gl, handle, name, values) =>
        values.write_all(&gl.object_parameter(Handle(handle), name)?.iter().map(|&n| n as f32).collect::<Vec<_>>());

    glGenProgramPipelines | glGenProgramPipelinesEXT (gl, n, names) =>
        gl.programs.pipelines.generate(names.cast().slice(n)?);
    glCreateProgramPipelines(gl, n, names) => gl.programs.pipelines.create(names.cast().slice(n)?, |_| Pipeline::default());
    glDeleteProgramPipelines | glDeleteProgramPipelinesEXT (gl, n, names) =>
        names.cast().slice(n).map(|names| gl.delete_pipelines(names));
    glIsProgramPipeline | glIsProgramPipelineEXT (gl, pipeline) =>
        Ok(gl.programs.pipelines.contains(PipelineName(pipeline)).into());
    glBindProgramPipeline | glBindProgramPipelineEXT (gl, pipeline) =>
        gl.bind_pipeline(PipelineName(pipeline));
    glUseProgramStages | glUseProgramStagesEXT (gl, pipeline, stages, program) =>
        gl.use_program_stages(PipelineName(pipeline), stages, ProgramName(program));
    glActiveShaderProgram | glActiveShaderProgramEXT (gl, pipeline, program) =>
        gl.set_active_program(PipelineName(pipeline), ProgramName(program));
    glValidateProgramPipeline | glValidateProgramPipelineEXT (gl, pipeline) =>
        gl.validate_pipeline(PipelineName(pipeline));
    glGetProgramPipelineiv | glGetProgramPipelineivEXT (gl, pipeline, name, value) =>
        value.write(gl.pipeline_parameter(PipelineName(pipeline), name)?);
    glGetProgramPipelineInfoLog | glGetProgramPipelineInfoLogEXT (gl, pipeline, capacity, length, log) =>
        log.write_text(gl.pipeline_log(PipelineName(pipeline))?, capacity, length);
}

fn source_strings<'a>(strings: In<'a, In<'a, u8>>, count: i32, lengths: Option<&[i32]>) -> GlResult<Vec<&'a [u8]>> {
    let length = |index: usize| lengths.map_or(-1, |lengths| lengths[index]);
    strings.slice(count)?.iter().enumerate().map(|(index, string)| string.counted_bytes(length(index))).collect()
}

/// Writes as many names as fit, and how many that is.
fn write_some(names: &[ShaderName], capacity: i32, count: Out<i32>, out: Out<ShaderName>) -> GlResult {
    let names = &names[..names.len().min(capacity.checked()?)];
    out.write_all(names).map(|()| count.write_optional(names.len() as i32))
}
