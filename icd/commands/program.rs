//! Shader, program and program pipeline objects.

use crate::gl::ensure;
use crate::gl::program::pipeline::{Pipeline, PipelineName};
use crate::gl::program::{Handle, ProgramName, ShaderName, binary};
use crate::icd::pointer::Elements;

commands! {
    glCreateShader(gl, shader_type) => Ok(gl.create_shader(shader_type)?.0);
    glDeleteShader(gl, shader) => gl.delete_shader(ShaderName(shader));
    glIsShader(gl, shader) => Ok(gl.is_shader(ShaderName(shader)).into());
    glShaderSource(gl, shader, _, strings, _) =>
        gl.set_shader_source(ShaderName(shader), || strings.all().map(Elements::into_vec));
    glShaderBinary(gl, _, shaders, format, binary, _) =>
        binary.count().and_then(|_| gl.load_shader_binary(&shaders.cast().slice()?, format, || binary.slice().map(Elements::into_vec)));
    glSpecializeShader(gl, shader, entry, _, ids, values) => gl.specialize_shader(ShaderName(shader), || {
        Ok((entry.name()?.into_owned(), ids.values()?.zip(values.values()?).collect()))
    });
    glCompileShader(gl, shader) => gl.compile_shader(ShaderName(shader));
    glCompileShaderIncludeARB(gl, shader, _, paths, _) =>
        gl.compile_shader_including(ShaderName(shader), &paths.all()?);
    glNamedStringARB(gl, string_type, _, name, _, string) => {
        ensure!(!string.is_null(), InvalidValue, "the string is NULL");
        gl.set_named_string(string_type, name.bytes()?, string.bytes()?)
    };
    glDeleteNamedStringARB(gl, _, name) => gl.delete_named_string(name.bytes()?);
    glIsNamedStringARB(gl, _, name) => Ok(name.bytes().and_then(|name| gl.named_string(name)).is_ok().into());
    glGetNamedStringARB(gl, _, name, _, length, text) => text.write_text(&*gl.named_string(name.bytes()?)?, length);
    glGetNamedStringivARB(gl, _, name, parameter, value) =>
        value.write(gl.named_string_parameter(name.bytes()?, parameter)?);
    glGetShaderiv(gl, shader, name, value) => value.write(gl.shader_parameter(ShaderName(shader), name)?);
    glGetShaderSource(gl, shader, _, length, text) =>
        text.write_text(&*gl.shader_source(ShaderName(shader))?, length);
    glGetShaderInfoLog(gl, shader, _, length, log) =>
        log.write_text(gl.shader_log(ShaderName(shader))?, length);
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

    glCreateProgram(gl) => Ok(gl.create_program()?.0);
    glCreateShaderProgramv | glCreateShaderProgramvEXT (gl, shader_type, _, strings) =>
        Ok(gl.create_shader_program(shader_type, &strings.all()?)?.0);
    glDeleteProgram(gl, program) => gl.delete_program(ProgramName(program));
    glIsProgram(gl, program) => Ok(gl.is_program(ProgramName(program)).into());
    glAttachShader(gl, program, shader) => gl.attach_shader(ProgramName(program), ShaderName(shader));
    glDetachShader(gl, program, shader) => gl.detach_shader(ProgramName(program), ShaderName(shader));
    glGetAttachedShaders | glGetAttachedObjectsARB (gl, program, _, count, shaders) =>
        shaders.cast().write_fitting(&gl.attached_shaders(ProgramName(program))?, count);
    glProgramParameteri(gl, program, name, value) => gl.set_program_parameter(ProgramName(program), name, value);
    glBindAttribLocation(gl, program, location, name) =>
        gl.bind_attribute_location(ProgramName(program), location, &name.name()?);
    glBindFragDataLocation(gl, program, location, name) =>
        gl.bind_output_location(ProgramName(program), location, 0, &name.name()?);
    glBindFragDataLocationIndexed(gl, program, location, index, name) =>
        gl.bind_output_location(ProgramName(program), location, index, &name.name()?);
    glTransformFeedbackVaryings(gl, program, _, names, mode) => {
        let names = Vec::from_iter(names.all()?.into_iter().map(String::from_utf8_lossy));
        gl.set_feedback_varyings(ProgramName(program), &names, mode)
    };
    glLinkProgram(gl, program) => gl.link_program(ProgramName(program));
    glUseProgram(gl, program) => gl.use_program(ProgramName(program));
    glValidateProgram(gl, program) => gl.validate_program(ProgramName(program));
    glGetProgramInfoLog(gl, program, _, length, log) =>
        log.write_text(gl.program_log(ProgramName(program))?, length);
    glGetProgramBinary(gl, program, _, length, format, out) => {
        let (capacity, bytes) = (out.capacity()?, gl.program_binary(ProgramName(program))?);
        ensure!(bytes.len() <= capacity, InvalidOperation, "the binary has {} bytes, not {capacity}", bytes.len());
        out.write_all(&bytes)?;
        length.write_optional(bytes.len() as i32);
        format.write_optional(binary::FORMAT);
        Ok(())
    };
    glProgramBinary(gl, program, format, bytes, _) =>
        gl.load_program_binary(ProgramName(program), format, &bytes.slice()?);

    glDeleteObjectARB(gl, handle) => gl.delete_object(Handle(handle));
    glGetHandleARB(gl, name) => Ok(gl.current_handle(name)?.0);
    glGetInfoLogARB(gl, handle, _, length, log) => log.write_text(gl.object_log(Handle(handle))?, length);

    glGenProgramPipelines | glGenProgramPipelinesEXT (gl, _, names) =>
        names.fill(|names| gl.programs.pipelines.generate(names));
    glCreateProgramPipelines(gl, _, names) => names.fill(|names| gl.programs.pipelines.create(names, |_| Pipeline::default()));
    glDeleteProgramPipelines | glDeleteProgramPipelinesEXT (gl, _, names) =>
        names.cast().slice().map(|names| gl.delete_pipelines(&names));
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
    glGetProgramPipelineInfoLog | glGetProgramPipelineInfoLogEXT (gl, pipeline, _, length, log) =>
        log.write_text(gl.pipeline_log(PipelineName(pipeline))?, length);
}

answers! {
    glGetProgramiv(gl, program, name) => Ok(gl.program_parameter(ProgramName(program), name)?.into_iter());
    glGetObjectParameterivARB(gl, handle, name) => Ok(gl.object_parameter(Handle(handle), name)?.into_iter());
    glGetObjectParameterfvARB(gl, handle, name) =>
        Ok(gl.object_parameter(Handle(handle), name)?.into_iter().map(|value| value as f32));
}
