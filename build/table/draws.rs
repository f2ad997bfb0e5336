//! Draws, dispatches and vertex array objects.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        dereferenced("glDrawArrays"),
        refused("glDrawArraysInstanced glDrawArraysInstancedBaseInstance").draws(),
        dereferenced("glMultiDrawArrays").reads("first", each("drawcount")).reads("count", each("drawcount")),
        dereferenced("glArrayElement").inside_begin_end(),
        dereferenced("glDrawElements glDrawElementsBaseVertex glDrawRangeElements glDrawRangeElementsBaseVertex")
            .reads("indices", Address),
        refused("glDrawElementsInstanced glDrawElementsInstancedBaseVertex").draws().reads("indices", Address),
        refused("glDrawElementsInstancedBaseInstance glDrawElementsInstancedBaseVertexBaseInstance")
            .draws()
            .corrects("indices", Address),
        dereferenced("glMultiDrawElements").reads("count", each("drawcount")).reads("indices", each("drawcount")),
        dereferenced("glMultiDrawElementsBaseVertex")
            .reads("count", each("drawcount"))
            .reads("indices", each("drawcount"))
            .reads("basevertex", each("drawcount")),
        refused("glDrawArraysIndirect glDrawElementsIndirect glMultiDrawArraysIndirect glMultiDrawElementsIndirect \
            glMultiDrawArraysIndirectCount glMultiDrawElementsIndirectCount")
            .draws()
            .reads("indirect", Address),
        dereferenced("glDrawTransformFeedback glDrawTransformFeedbackStream"),
        // Each is a `glDrawArraysInstanced` (GL 4.6 §13.3.3).
        refused("glDrawTransformFeedbackInstanced glDrawTransformFeedbackStreamInstanced").draws(),
        listed("glBeginConditionalRender glBeginConditionalRenderNV glEndConditionalRender glEndConditionalRenderNV"),

        listed("glDispatchCompute"),
        refused("glDispatchComputeIndirect"),
        immediate("glMemoryBarrier glMemoryBarrierByRegion"),

        immediate("glGenVertexArrays glCreateVertexArrays glDeleteVertexArrays glIsVertexArray glBindVertexArray \
            glEnableVertexAttribArray glDisableVertexAttribArray glVertexAttribFormat glVertexAttribIFormat \
            glVertexAttribLFormat glVertexAttribBinding glVertexBindingDivisor glBindVertexBuffer \
            glBindVertexBuffers glEnableVertexArrayAttrib glDisableVertexArrayAttrib glVertexArrayAttribFormat \
            glVertexArrayAttribIFormat glVertexArrayAttribLFormat glVertexArrayAttribBinding \
            glVertexArrayBindingDivisor glVertexArrayVertexBuffer glVertexArrayElementBuffer \
            glGetVertexAttribPointerv glClientActiveTexture glEnableClientState glDisableClientState"),
        immediate("glVertexAttribPointer glVertexAttribIPointer glVertexPointer glInterleavedArrays glNormalPointer \
            glColorPointer glSecondaryColorPointer glFogCoordPointer glIndexPointer glEdgeFlagPointer \
            glTexCoordPointer")
            .reads("pointer", Address),
        immediate("glVertexAttribLPointer").corrects("pointer", Address),
        listed("glVertexAttribDivisor"),
        immediate("glVertexArrayVertexBuffers")
            .reads("buffers", each("count"))
            .reads("offsets", each("count"))
            .reads("strides", each("count")),
        immediate("glGetVertexAttribiv glGetVertexAttribfv glGetVertexAttribdv glGetVertexAttribIiv \
            glGetVertexAttribIuiv")
            .corrects("params", Answer),
        immediate("glGetVertexAttribLdv").writes("params", Answer),
        immediate("glGetVertexArrayiv glGetVertexArrayIndexediv glGetVertexArrayIndexed64iv").writes("param", Answer),
    ]
}
