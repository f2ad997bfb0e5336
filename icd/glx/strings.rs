//! What GLX says of the driver.

use super::enums::*;
use super::{GlxError, GlxResult};
use crate::gl::Profile;
use crate::icd::winsys::ContextRequest;

const NAME: &str = "Glassbox";

pub const EXTENSIONS: &str = "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error \
    GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB \
    GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_copy_sub_buffer \
    GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGIX_pbuffer \
    GLX_SGIX_visual_select_group GLX_SGI_make_current_read GLX_SGI_swap_control";

/// `glXGetClientString` and `glXQueryServerString`.
pub fn string(name: i32) -> GlxResult<&'static str> {
    match name {
        GLX_VENDOR => Ok(NAME),
        GLX_VERSION => Ok("1.4"),
        GLX_EXTENSIONS => Ok(EXTENSIONS),
        _ => Err(GlxError::NOT_OFFERED),
    }
}

/// `glXQueryRendererStringMESA`.
pub fn renderer_string(name: i32) -> GlxResult<&'static str> {
    matches!(name, GLX_RENDERER_VENDOR_ID_MESA | GLX_RENDERER_DEVICE_ID_MESA)
        .then_some(NAME)
        .ok_or(GlxError::NOT_OFFERED)
}

/// `glXQueryRendererIntegerMESA`.
pub fn renderer_integers(name: i32) -> GlxResult<Vec<u32>> {
    let newest = |profile, major, minor| {
        let granted = ContextRequest { profile, major, minor, flags: 0, lose_on_reset: false }.grant();
        granted.map_or(vec![0, 0], |api| vec![api.version.0.into(), api.version.1.into()])
    };
    Ok(match name {
        // It is no PCI device.
        GLX_RENDERER_VENDOR_ID_MESA | GLX_RENDERER_DEVICE_ID_MESA => vec![u32::MAX],
        GLX_RENDERER_VERSION_MESA => {
            env!("CARGO_PKG_VERSION").split(['.', '-']).take(3).map(|part| part.parse().unwrap_or(0)).collect()
        }
        GLX_RENDERER_ACCELERATED_MESA => vec![0],
        GLX_RENDERER_VIDEO_MEMORY_MESA => vec![memory_in_megabytes()],
        GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA => vec![1],
        GLX_RENDERER_PREFERRED_PROFILE_MESA => vec![GLX_CONTEXT_CORE_PROFILE_BIT_ARB as u32],
        GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA => newest(Profile::Core, 3, 2),
        GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA => newest(Profile::Compatibility, 1, 0),
        GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA => newest(Profile::Es, 1, 0),
        GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA => newest(Profile::Es, 2, 0),
        _ => return Err(GlxError::NOT_OFFERED),
    })
}

fn memory_in_megabytes() -> u32 {
    // SAFETY: `sysconf` has no preconditions.
    let [pages, page_size] = [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    ((pages.max(0) as u64 * page_size as u64) >> 20) as u32
}
