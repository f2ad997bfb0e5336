//! Fences (EGL 1.5 §3.8.1). Every GL command is complete when it returns, so a fence is signalled from the start.

use super::enums::*;
use super::{EglError, EglResult, Handle, context, display, require};

fn has_current_context(display: Handle) -> bool {
    context::current().is_some_and(|current| current.display == display)
}

/// `eglCreateSync`.
pub fn create(handle: Handle, kind: i32, has_attributes: bool) -> EglResult<Handle> {
    let mut display = display::open(handle)?;
    require(kind == EGL_SYNC_FENCE, EGL_BAD_PARAMETER)?;
    require(!has_attributes, EGL_BAD_ATTRIBUTE)?;
    require(has_current_context(handle), EGL_BAD_MATCH)?;
    Ok(display.fences.add(()))
}

/// `eglCreateSyncKHR`, which has other names for two errors.
pub fn create_khr(handle: Handle, kind: i32, has_attributes: bool) -> EglResult<Handle> {
    create(handle, kind, has_attributes).map_err(|error| match error.0 {
        EGL_NOT_INITIALIZED => EglError(EGL_BAD_DISPLAY),
        EGL_BAD_PARAMETER => EglError(EGL_BAD_ATTRIBUTE),
        _ => error,
    })
}

/// `eglClientWaitSync`.
pub fn client_wait(display: Handle, fence: Handle) -> EglResult<i32> {
    display::open(display)?.fences.get(fence).map(|()| EGL_CONDITION_SATISFIED)
}

/// `eglWaitSync`.
pub fn server_wait(display: Handle, fence: Handle, flags: i32) -> EglResult {
    client_wait(display, fence)?;
    require(flags == 0, EGL_BAD_PARAMETER)?;
    require(has_current_context(display), EGL_BAD_MATCH)
}

/// `eglGetSyncAttrib`.
pub fn attribute(display: Handle, fence: Handle, name: i32) -> EglResult<i32> {
    display::open(display)?.fences.get(fence)?;
    match name {
        EGL_SYNC_TYPE => Ok(EGL_SYNC_FENCE),
        EGL_SYNC_STATUS => Ok(EGL_SIGNALED),
        EGL_SYNC_CONDITION => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
        _ => Err(EglError(EGL_BAD_ATTRIBUTE)),
    }
}
