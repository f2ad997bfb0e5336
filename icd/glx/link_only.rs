//! The functions of GLX extensions that are not offered. libglvnd exports them, so a program may name them.

use crate::icd::strings::name_as_missing;

macro_rules! missing {
    ($($name:ident)*) => {$(
        /// The C calling convention lets a function ignore its arguments.
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> usize {
            name_as_missing(stringify!($name));
            0
        }
    )*};
}

missing! {
    glXAllocateMemoryNV glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindSwapBarrierNV glXBindSwapBarrierSGIX
    glXBindTexImageEXT glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV glXBindVideoImageNV glXBlitContextFramebufferAMD
    glXChannelRectSGIX glXChannelRectSyncSGIX glXChooseFBConfigSGIX glXCopyBufferSubDataNV glXCopyImageSubDataNV
    glXCopySubBufferMESA glXCreateAssociatedContextAMD glXCreateAssociatedContextAttribsAMD
    glXCreateContextWithConfigSGIX glXCreateGLXPbufferSGIX glXCreateGLXPixmapMESA glXCreateGLXPixmapWithConfigSGIX
    glXCushionSGI glXDelayBeforeSwapNV glXDeleteAssociatedContextAMD glXDestroyGLXPbufferSGIX
    glXDestroyHyperpipeConfigSGIX glXEnumerateVideoCaptureDevicesNV glXEnumerateVideoDevicesNV glXFreeContextEXT
    glXFreeMemoryNV glXGetAGPOffsetMESA glXGetContextGPUIDAMD glXGetContextIDEXT glXGetCurrentAssociatedContextAMD
    glXGetCurrentDisplayEXT glXGetCurrentReadDrawableSGI glXGetDriverConfig glXGetFBConfigAttribSGIX
    glXGetFBConfigFromVisualSGIX glXGetGPUIDsAMD glXGetGPUInfoAMD glXGetMscRateOML glXGetRefreshRateSGI
    glXGetScreenDriver glXGetSelectedEventSGIX glXGetSyncValuesOML glXGetTransparentIndexSUN glXGetVideoDeviceNV
    glXGetVideoInfoNV glXGetVideoSyncSGI glXGetVisualFromFBConfigSGIX glXHyperpipeAttribSGIX glXHyperpipeConfigSGIX
    glXImportContextEXT glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV
    glXMakeAssociatedContextCurrentAMD glXMakeCurrentReadSGI glXNamedCopyBufferSubDataNV glXQueryChannelDeltasSGIX
    glXQueryChannelRectSGIX glXQueryContextInfoEXT glXQueryFrameCountNV glXQueryGLXPbufferSGIX
    glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX glXQueryHyperpipeConfigSGIX glXQueryHyperpipeNetworkSGIX
    glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV glXQuerySwapGroupNV glXQueryVideoCaptureDeviceNV
    glXReleaseBuffersMESA glXReleaseTexImageEXT glXReleaseVideoCaptureDeviceNV glXReleaseVideoDeviceNV
    glXReleaseVideoImageNV glXResetFrameCountNV glXSelectEventSGIX glXSendPbufferToVideoNV glXSet3DfxModeMESA
    glXSwapBuffersMscOML glXWaitForMscOML glXWaitForSbcOML glXWaitVideoSyncSGI
}
