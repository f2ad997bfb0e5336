//! Buffers, transform feedback, queries and sync objects.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glGenBuffers glCreateBuffers glDeleteBuffers glIsBuffer glBindBuffer glBindBufferBase \
            glBindBufferRange glBindBuffersBase glBindBuffersRange glBufferData glBufferStorage \
            glNamedBufferStorage glBufferSubData glGetBufferSubData glCopyBufferSubData \
            glCopyNamedBufferSubData glInvalidateBufferData glInvalidateBufferSubData glMapBuffer \
            glMapNamedBuffer glMapBufferRange glMapNamedBufferRange glFlushMappedBufferRange \
            glFlushMappedNamedBufferRange glUnmapBuffer glUnmapNamedBuffer glGetBufferPointerv"),
        immediate("glNamedBufferData glNamedBufferSubData").reads("data", each("size")),
        immediate("glGetNamedBufferSubData").writes("data", each("size")),
        immediate("glGetBufferParameteriv glGetNamedBufferParameteriv glGetBufferParameteri64v \
            glGetNamedBufferParameteri64v glGetNamedBufferPointerv")
            .writes("params", Count(1)),

        immediate("glGenTransformFeedbacks glCreateTransformFeedbacks glDeleteTransformFeedbacks \
            glIsTransformFeedback glBindBufferOffsetEXT glTransformFeedbackBufferBase \
            glTransformFeedbackBufferRange"),
        listed("glBindTransformFeedback glBeginTransformFeedback glPauseTransformFeedback glResumeTransformFeedback \
            glEndTransformFeedback"),
        immediate("glGetTransformFeedbackiv glGetTransformFeedbacki_v glGetTransformFeedbacki64_v")
            .writes("param", Count(1)),

        immediate("glGenQueries glGenQueriesEXT glCreateQueries glDeleteQueries glDeleteQueriesEXT glIsQuery \
            glIsQueryEXT glGetQueryBufferObjectiv glGetQueryBufferObjectuiv glGetQueryBufferObjecti64v \
            glGetQueryBufferObjectui64v"),
        listed("glBeginQuery glBeginQueryEXT glBeginQueryIndexed glEndQuery glEndQueryEXT glEndQueryIndexed \
            glQueryCounter"),
        immediate("glGetQueryiv glGetQueryivEXT glGetQueryIndexediv glGetQueryObjectiv glGetQueryObjectuiv \
            glGetQueryObjectuivEXT glGetQueryObjecti64v glGetQueryObjectui64v")
            .writes("params", Count(1)),

        immediate("glFenceSync glIsSync glDeleteSync glGetSynciv"),
        immediate("glClientWaitSync").fails_with(Failure::WaitFailed),
        listed("glWaitSync"),
    ]
}
