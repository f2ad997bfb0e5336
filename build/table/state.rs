//! Rendering state, its queries, and debug output.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glGetError glGetString glGetStringi glFlush glFinish glGetGraphicsResetStatus \
            glGetGraphicsResetStatusARB"),

        listed("glEnable glDisable glEnablei glDisablei glHint glProvokingVertex glPatchParameteri \
            glPrimitiveBoundingBox glClipControl glViewport glViewportIndexedf glViewportIndexedfv glDepthRange \
            glDepthRangef glDepthRangeIndexed glScissor glScissorIndexed glScissorIndexedv glPointSize \
            glPointParameterf glPointParameteri glLineWidth glLineStipple glCullFace glFrontFace glPolygonMode \
            glPolygonOffset glPolygonOffsetClamp glShadeModel glSampleCoverage glSampleMaski glMinSampleShading \
            glAlphaFunc glStencilFunc glStencilFuncSeparate glStencilOp glStencilOpSeparate glStencilMask \
            glStencilMaskSeparate glDepthFunc glDepthMask glBlendColor glBlendEquation glBlendEquationi \
            glBlendEquationSeparate glBlendEquationSeparatei glBlendFunc glBlendFunci glBlendFuncSeparate \
            glBlendFuncSeparatei glLogicOp glColorMask glColorMaski glClampColor glClearColor glClearColorIiEXT \
            glClearColorIuiEXT glClearDepth glClearDepthf glClearStencil"),
        immediate("glIsEnabled glIsEnabledi glPrimitiveRestartIndex"),
        listed("glPatchParameterfv").reads("values", Values("pname", Family::Patch)),
        listed("glViewportArrayv glScissorArrayv").reads("v", Times("count", 4)),
        listed("glDepthRangeIndexedfOES"),
        listed("glDepthRangeArrayv glDepthRangeArrayfvOES").reads("v", Times("count", 2)),
        listed("glPointParameterfv glPointParameteriv").reads("params", Values("pname", Family::Point)),
        listed("glBlendBarrier glFramebufferFetchBarrierEXT"),

        immediate("glGetBooleanv glGetIntegerv glGetInteger64v glGetFloatv glGetDoublev glGetBooleani_v \
            glGetIntegeri_v glGetInteger64i_v glGetFloati_v glGetDoublei_v")
            .writes("data", Answer),

        immediate("glDebugMessageCallback").reads("userParam", Address),
        immediate("glDebugMessageControl glPopDebugGroup glGetDebugMessageLog glGetObjectLabel glGetPointerv"),
        immediate("glDebugMessageInsert").reads("buf", CountedText("length")),
        immediate("glPushDebugGroup").reads("message", CountedText("length")),
        immediate("glObjectLabel").reads("label", CountedText("length")),
        immediate("glObjectPtrLabel").reads("ptr", Address).reads("label", CountedText("length")),
        immediate("glGetObjectPtrLabel").reads("ptr", Address),
    ]
}
