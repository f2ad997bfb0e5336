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
    glXChannelRectSGIX glXChannelRectSyncSGIX glXCopyBufferSubDataNV glXCopyImageSubDataNV glXCreateAssociatedContextAMD
    glXCreateAssociatedContextAttribsAMD glXCreateGLXPixmapMESA glXCushionSGI glXDelayBeforeSwapNV
    glXDeleteAssociatedContextAMD glXDestroyHyperpipeConfigSGIX glXEnumerateVideoCaptureDevicesNV
    glXEnumerateVideoDevicesNV glXFreeContextEXT glXFreeMemoryNV glXGetAGPOffsetMESA glXGetContextGPUIDAMD
    glXGetContextIDEXT glXGetCurrentAssociatedContextAMD glXGetCurrentDisplayEXT glXGetDriverConfig glXGetGPUIDsAMD
    glXGetGPUInfoAMD glXGetMscRateOML glXGetRefreshRateSGI glXGetScreenDriver glXGetSyncValuesOML
    glXGetTransparentIndexSUN glXGetVideoDeviceNV glXGetVideoInfoNV glXGetVideoSyncSGI glXHyperpipeAttribSGIX
    glXHyperpipeConfigSGIX glXImportContextEXT glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV
    glXMakeAssociatedContextCurrentAMD glXNamedCopyBufferSubDataNV glXQueryChannelDeltasSGIX glXQueryChannelRectSGIX
    glXQueryContextInfoEXT glXQueryFrameCountNV glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX
    glXQueryHyperpipeConfigSGIX glXQueryHyperpipeNetworkSGIX glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV
    glXQuerySwapGroupNV glXQueryVideoCaptureDeviceNV glXReleaseBuffersMESA glXReleaseTexImageEXT
    glXReleaseVideoCaptureDeviceNV glXReleaseVideoDeviceNV glXReleaseVideoImageNV glXResetFrameCountNV
    glXSendPbufferToVideoNV glXSet3DfxModeMESA glXSwapBuffersMscOML glXWaitForMscOML glXWaitForSbcOML
    glXWaitVideoSyncSGI
}
