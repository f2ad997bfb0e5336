//! Shaders, programs, their resources and their uniforms.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glCreateShader glDeleteShader glIsShader glShaderBinary glCompileShader glGetShaderSource \
            glGetShaderInfoLog glGetShaderPrecisionFormat glReleaseShaderCompiler \
            glMaxShaderCompilerThreadsKHR glMaxShaderCompilerThreadsARB glCreateProgram glDeleteProgram \
            glIsProgram glAttachShader glDetachShader glGetAttachedShaders glGetAttachedObjectsARB \
            glProgramParameteri glLinkProgram glValidateProgram glGetProgramInfoLog glGetProgramBinary \
            glProgramBinary glDeleteObjectARB glGetHandleARB glGetInfoLogARB glGenProgramPipelines \
            glGenProgramPipelinesEXT glCreateProgramPipelines glDeleteProgramPipelines \
            glDeleteProgramPipelinesEXT glIsProgramPipeline glIsProgramPipelineEXT glBindProgramPipeline \
            glBindProgramPipelineEXT glValidateProgramPipeline glValidateProgramPipelineEXT \
            glGetProgramPipelineInfoLog glGetProgramPipelineInfoLogEXT"),
        immediate("glShaderSource").reads("string", Texts("count", Some("length"))),
        immediate("glCompileShaderIncludeARB").reads("path", Texts("count", Some("length"))),
        immediate("glNamedStringARB")
            .corrects("name", CountedText("namelen"))
            .corrects("string", CountedText("stringlen")),
        immediate("glDeleteNamedStringARB glIsNamedStringARB glGetNamedStringARB")
            .corrects("name", CountedText("namelen")),
        immediate("glGetNamedStringivARB").corrects("name", CountedText("namelen")).writes("params", Count(1)),
        immediate("glGetShaderiv glGetProgramPipelineiv glGetProgramPipelineivEXT").writes("params", Count(1)),
        immediate("glCreateShaderProgramv glCreateShaderProgramvEXT").reads("strings", Texts("count", None)),
        immediate("glBindAttribLocation glBindFragDataLocation glBindFragDataLocationIndexed").reads("name", Text),
        immediate("glTransformFeedbackVaryings").reads("varyings", Texts("count", None)),
        listed("glUseProgram glUseProgramStages glUseProgramStagesEXT glActiveShaderProgram glActiveShaderProgramEXT"),
        immediate("glGetProgramiv glGetObjectParameterivARB glGetObjectParameterfvARB").writes("params", Answer),
        immediate("glSpecializeShader").reads("pEntryPoint", Text).reads("pConstantIndex", each("numSpecializationConstants")).reads("pConstantValue", each("numSpecializationConstants")),

        query("glGetProgramInterfaceiv").writes("params", Count(1)),
        query("glGetProgramResourceIndex glGetSubroutineIndex").reads("name", Text).fails_with(Failure::InvalidIndex),
        query("glGetProgramResourceName glGetProgramResourceiv glGetActiveUniform glGetActiveUniformName \
            glGetActiveUniformBlockName glGetActiveAttrib glGetTransformFeedbackVarying glGetProgramStageiv \
            glGetActiveSubroutineName glGetActiveSubroutineUniformName"),
        query("glGetProgramResourceLocation glGetProgramResourceLocationIndex glGetProgramResourceLocationIndexEXT \
            glGetUniformLocation glGetAttribLocation glGetFragDataLocation glGetFragDataIndex \
            glGetSubroutineUniformLocation")
            .reads("name", Text)
            .fails_with(Failure::MinusOne),
        query("glGetActiveUniformsiv").writes("params", each("uniformCount")),
        query("glGetUniformIndices")
            .reads("uniformNames", Texts("uniformCount", None))
            .writes("uniformIndices", each("uniformCount")),
        query("glGetUniformBlockIndex").reads("uniformBlockName", Text).fails_with(Failure::InvalidIndex),
        query("glGetActiveUniformBlockiv glGetActiveAtomicCounterBufferiv").writes("params", Answer),
        listed("glUniformBlockBinding glShaderStorageBlockBinding"),
        query("glGetActiveSubroutineUniformiv").writes("values", Answer),

        listed("glUniform1f glUniform1d glUniform1i glUniform1ui glUniform2f glUniform2d glUniform2i glUniform2ui \
            glUniform3f glUniform3d glUniform3i glUniform3ui glUniform4f glUniform4d glUniform4i glUniform4ui \
            glUniform1fv glUniform1dv glUniform1iv glUniform1uiv glUniform2fv glUniform2dv glUniform2iv \
            glUniform2uiv glUniform3fv glUniform3dv glUniform3iv glUniform3uiv glUniform4fv glUniform4dv \
            glUniform4iv glUniform4uiv glUniformMatrix2fv glUniformMatrix2dv glUniformMatrix2x3fv \
            glUniformMatrix2x3dv glUniformMatrix2x4fv glUniformMatrix2x4dv glUniformMatrix3x2fv \
            glUniformMatrix3x2dv glUniformMatrix3fv glUniformMatrix3dv glUniformMatrix3x4fv glUniformMatrix3x4dv \
            glUniformMatrix4x2fv glUniformMatrix4x2dv glUniformMatrix4x3fv glUniformMatrix4x3dv \
            glUniformMatrix4fv glUniformMatrix4dv glProgramUniform1f glProgramUniform1d glProgramUniform1i \
            glProgramUniform1ui glProgramUniform2f glProgramUniform2d glProgramUniform2i glProgramUniform2ui \
            glProgramUniform3f glProgramUniform3d glProgramUniform3i glProgramUniform3ui glProgramUniform4f \
            glProgramUniform4d glProgramUniform4i glProgramUniform4ui glProgramUniform1fv glProgramUniform1dv \
            glProgramUniform1iv glProgramUniform1uiv glProgramUniform2fv glProgramUniform2dv glProgramUniform2iv \
            glProgramUniform2uiv glProgramUniform3fv glProgramUniform3dv glProgramUniform3iv glProgramUniform3uiv \
            glProgramUniform4fv glProgramUniform4dv glProgramUniform4iv glProgramUniform4uiv \
            glProgramUniformMatrix2fv glProgramUniformMatrix2dv glProgramUniformMatrix2x3fv \
            glProgramUniformMatrix2x3dv glProgramUniformMatrix2x4fv glProgramUniformMatrix2x4dv \
            glProgramUniformMatrix3x2fv glProgramUniformMatrix3x2dv glProgramUniformMatrix3fv \
            glProgramUniformMatrix3dv glProgramUniformMatrix3x4fv glProgramUniformMatrix3x4dv \
            glProgramUniformMatrix4x2fv glProgramUniformMatrix4x2dv glProgramUniformMatrix4x3fv \
            glProgramUniformMatrix4x3dv glProgramUniformMatrix4fv glProgramUniformMatrix4dv \
            glUniformSubroutinesuiv"),
        listed("glUniform1i64ARB glUniform1ui64ARB glUniform2i64ARB glUniform2ui64ARB glUniform3i64ARB \
            glUniform3ui64ARB glUniform4i64ARB glUniform4ui64ARB glUniform1i64vARB glUniform1ui64vARB \
            glUniform2i64vARB glUniform2ui64vARB glUniform3i64vARB glUniform3ui64vARB glUniform4i64vARB \
            glUniform4ui64vARB glProgramUniform1i64ARB glProgramUniform1ui64ARB glProgramUniform2i64ARB \
            glProgramUniform2ui64ARB glProgramUniform3i64ARB glProgramUniform3ui64ARB glProgramUniform4i64ARB \
            glProgramUniform4ui64ARB glProgramUniform1i64vARB glProgramUniform1ui64vARB glProgramUniform2i64vARB \
            glProgramUniform2ui64vARB glProgramUniform3i64vARB glProgramUniform3ui64vARB \
            glProgramUniform4i64vARB glProgramUniform4ui64vARB"),
        immediate("glGetUniformfv glGetUniformdv glGetUniformiv glGetUniformuiv glGetUniformi64vARB \
            glGetUniformui64vARB")
            .writes("params", Answer),
        immediate("glGetnUniformfv glGetnUniformdv glGetnUniformiv glGetnUniformuiv glGetnUniformfvARB \
            glGetnUniformdvARB glGetnUniformivARB glGetnUniformuivARB glGetnUniformi64vARB glGetnUniformui64vARB")
            .corrects("params", Answer),
        immediate("glGetUniformSubroutineuiv"),
    ]
}
