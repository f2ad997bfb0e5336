//! Writes the GL functions that are exported only so that programs start.
//!
//! libglvnd's `libGL.so.1` exports every extension's commands, and a program linked to it may name any of them, whether
//! or not it calls them. `GetProcAddress` does not know these.

use super::commands::Commands;
use super::entry_points::exports;
use super::registry::Registry;
use std::collections::BTreeSet;

/// Those of libglvnd 1.6 that the packaged gl.xml lacks.
const UNREGISTERED: &str = "glAsyncCopyBufferSubDataNVX glAsyncCopyImageSubDataNVX glBindANCCaptureStreamBufferNVX \
    glBindTransformFeedbackEXT glBufferDataSysmem glClientWaitSemaphoreui64NVX glClientWaitSyncValueuiNVX glColor3x \
    glCompressedTexImage3DNV glCompressedTexSubImage3DNV glCopyTexSubImage3DNV glCreateProgressFenceNVX \
    glDebugMessageCallbackOES glDebugMessageControlOES glDebugMessageInsertOES glDeleteTransformFeedbacksEXT \
    glDepthRangeArraydvNV glDepthRangeIndexeddNV glDevtoolsCorrelationIdNVX glDevtoolsInvokeStreamedCallbackNVX \
    glDrawMeshNV glFenceValueuiNVX glFramebufferParameteriMESA glFramebufferTextureLayerNV \
    glGenTransformFeedbacksEXT glGetCompressedTexImageNV glGetDebugMessageLogOES glGetFramebufferParameterivMESA \
    glGetNamedBufferParameteri64vEXT glGetObjectLabelOES glGetObjectPtrLabelOES glGetPointervOES \
    glGetQueryObjectui64vNV glGetSyncv64NVX glGetTexImageNV glGetTexLevelParameterfvNV glGetTexLevelParameterivNV \
    glGetVideoCaptureANCStreamivNVX glGpuSyncAcquireNVX glGpuSyncCreateNVX glGpuSyncDestroyNVX glGpuSyncReleaseNVX \
    glIsTransformFeedbackEXT glLoadTransformEXT glMultTransformEXT glMultiTexCoord1x glMultiTexCoord1xv \
    glMultiTexCoord2x glMultiTexCoord2xv glMultiTexCoord3x glMultiTexCoord3xv glMultiTexCoord4xv \
    glMulticastScissorArrayvNVX glMulticastViewportArrayvNVX glMulticastViewportPositionWScaleNVX \
    glNVENCInterOpFunctionNVX glObjectLabelOES glObjectPtrLabelOES glPatchParameterfvEXT glPatchParameterfvNV \
    glPatchParameteriNV glPauseTransformFeedbackEXT glPopDebugGroupOES glPrimitiveRestart glPushDebugGroupOES \
    glQueryCounterNV glResumeTransformFeedbackEXT glSignalSemaphoreui64NVX glTexImage3DNV glTexSubImage3DNV \
    glUploadGpuMaskNVX glValidBackBufferHintAutodesk glWaitSemaphoreui64NVX glWaitSyncValueuiNVX \
    glWindowBackBufferHintAutodesk";

pub fn functions(registry: &Registry, commands: &Commands) -> String {
    let served = exports(registry, commands);
    let names =
        BTreeSet::from_iter(registry.commands.keys().map(String::as_str).chain(UNREGISTERED.split_whitespace()));
    names.into_iter().filter(|name| !served.contains_key(name)).map(missing_function).collect()
}

/// The C calling convention lets a function ignore its arguments.
pub fn missing_function(name: &str) -> String {
    format!("#[unsafe(no_mangle)] extern \"C-unwind\" fn {name}() -> usize {{ missing({name:?}) }}\n")
}
