//! Contexts, and what is current on each thread (EGL 1.5 §3.7).

use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle, config, display, require};
use crate::gl::Profile;
use crate::gl::enums::{
    GL_CONTEXT_FLAG_DEBUG_BIT, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT, GL_CONTEXT_FLAG_NO_ERROR_BIT,
    GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT,
};
use crate::gl::surface::ColorBuffers;
use crate::icd::winsys::choose::given;
use crate::icd::winsys::{self, Config, ContextRequest, Interface, RenderContext};
use std::cell::Cell;
use std::sync::Arc;

#[derive(Clone)]
pub struct EglContext {
    pub context: Arc<RenderContext>,
    /// `None` if it can be current with any surface.
    config: Option<Config>,
}

/// The arguments of this thread's last `eglMakeCurrent`.
#[derive(Clone, Copy, Default)]
pub struct Current {
    pub display: Handle,
    pub draw: Handle,
    pub read: Handle,
    pub context: Handle,
}

thread_local! {
    static BOUND_API: Cell<i32> = const { Cell::new(EGL_OPENGL_ES_API) };
    /// OpenGL and OpenGL ES share one current context.
    static CURRENT: Cell<Option<Current>> = const { Cell::new(None) };
}

/// Each context flag: its attribute, its bit in `EGL_CONTEXT_FLAGS_KHR`, and its bit in `GL_CONTEXT_FLAGS`.
const FLAGS: [(i32, i32, u32); 5] = [
    (EGL_CONTEXT_OPENGL_DEBUG, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR, GL_CONTEXT_FLAG_DEBUG_BIT),
    (
        EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE,
        EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR,
        GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT,
    ),
    (EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
    (EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, 0, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
    (EGL_CONTEXT_OPENGL_NO_ERROR_KHR, 0, GL_CONTEXT_FLAG_NO_ERROR_BIT),
];

pub fn current() -> Option<Current> {
    CURRENT.get().filter(|_| winsys::current_interface() == Some(Interface::Egl))
}

pub fn bound_api() -> i32 {
    BOUND_API.get()
}

pub fn bind_api(api: i32) -> EglResult {
    require(matches!(api, EGL_OPENGL_API | EGL_OPENGL_ES_API), EGL_BAD_PARAMETER).map(|()| BOUND_API.set(api))
}

fn flags_of(name: i32, value: i32) -> EglResult<u32> {
    if name == EGL_CONTEXT_FLAGS_KHR {
        require(value & !FLAGS.iter().fold(0, |all, row| all | row.1) == 0, EGL_BAD_ATTRIBUTE)?;
        return Ok(FLAGS.iter().filter(|row| value & row.1 != 0).fold(0, |flags, row| flags | row.2));
    }
    match (FLAGS.iter().find(|row| row.0 == name), value) {
        (Some(row), EGL_TRUE) => Ok(row.2),
        (Some(_), EGL_FALSE) => Ok(0),
        _ => Err(EglError(EGL_BAD_ATTRIBUTE)),
    }
}

fn parse_request(list: Attributes) -> EglResult<ContextRequest> {
    let is_es = bound_api() == EGL_OPENGL_ES_API;
    let mut request = ContextRequest { profile: Profile::Es, major: 1, minor: 0, flags: 0, lose_on_reset: false };
    let mut profile_mask = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;
    for &[name, value] in list {
        match name {
            EGL_CONTEXT_MAJOR_VERSION => request.major = value,
            EGL_CONTEXT_MINOR_VERSION => request.minor = value,
            EGL_CONTEXT_OPENGL_PROFILE_MASK if !is_es => profile_mask = value,
            EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY | EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT => {
                require(matches!(value, EGL_NO_RESET_NOTIFICATION | EGL_LOSE_CONTEXT_ON_RESET), EGL_BAD_ATTRIBUTE)?;
                request.lose_on_reset = value == EGL_LOSE_CONTEXT_ON_RESET;
            }
            EGL_CONTEXT_RELEASE_BEHAVIOR_KHR => {
                let behaviors = [EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR, EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR];
                require(behaviors.contains(&value), EGL_BAD_ATTRIBUTE)?;
            }
            // ES asks for robust access only by an attribute (EGL_KHR_create_context).
            EGL_CONTEXT_FLAGS_KHR if is_es && value & !EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR != 0 => {
                return Err(EglError(EGL_BAD_ATTRIBUTE));
            }
            _ => request.flags |= flags_of(name, value)?,
        }
    }
    require(!is_es || request.flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT == 0, EGL_BAD_ATTRIBUTE)?;
    request.profile = match profile_mask {
        _ if is_es => Profile::Es,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT => Profile::Core,
        EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT => Profile::Compatibility,
        _ if (request.major, request.minor) < (3, 2) => Profile::Compatibility,
        _ => return Err(EglError(EGL_BAD_MATCH)),
    };
    Ok(request)
}

/// `eglCreateContext`.
pub fn create(display: Handle, config: Handle, share: Handle, list: Attributes) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let config = (config != Handle::NONE).then(|| config::lookup(config)).transpose()?;
    let share = (share != Handle::NONE).then(|| display.contexts.get(share)).transpose()?.map(|share| &*share.context);
    let api = parse_request(list)?.grant().map_err(|_| EglError(EGL_BAD_MATCH))?;
    if let Some(share) = share {
        require((share.api.is_es(), share.api.is_es1()) == (api.is_es(), api.is_es1()), EGL_BAD_CONTEXT)?;
        require(share.api.reset_notification == api.reset_notification, EGL_BAD_MATCH)?;
        require((share.api.flags ^ api.flags) & GL_CONTEXT_FLAG_NO_ERROR_BIT == 0, EGL_BAD_MATCH)?;
    }
    let flushes = given(list, EGL_CONTEXT_RELEASE_BEHAVIOR_KHR) != Some(EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR);
    let context = RenderContext::new(api, flushes, share).or(Err(EglError(EGL_BAD_ALLOC)))?;
    Ok(display.contexts.add(EglContext { context, config }))
}

/// `eglMakeCurrent`.
pub fn make_current(wanted: Current) -> EglResult {
    let Current { display, draw, read, context } = wanted;
    if [draw, read, context] == [Handle::NONE; 3] {
        // Releasing works on a terminated display too.
        return display::check_exists(display).map(|()| winsys::release_current(Interface::Egl));
    }
    let display = display::open(display)?;
    require(context != Handle::NONE, EGL_BAD_MATCH)?;
    let EglContext { context, config } = display.contexts.get(context)?.clone();
    let surface = |handle| (handle != Handle::NONE).then(|| display.surfaces.get(handle).cloned()).transpose();
    let surfaces = match (surface(draw)?, surface(read)?) {
        (Some(draw), Some(read)) => Some([draw, read]),
        (None, None) => None,
        _ => return Err(EglError(EGL_BAD_MATCH)),
    };
    drop(display);
    let distinct = || surfaces.iter().flatten().take(if draw == read { 1 } else { 2 });
    for surface in distinct() {
        require(config.is_none_or(|config| config == surface.config), EGL_BAD_MATCH)?;
        surface.follow_window()?;
    }
    let drawables = surfaces.as_ref().map(|both| both.each_ref().map(|surface| surface.drawable.clone()));
    winsys::make_current(Interface::Egl, context, drawables).or(Err(EglError(EGL_BAD_ACCESS)))?;
    CURRENT.set(Some(wanted));
    distinct().filter(|surface| surface.is_pixmap()).for_each(|pixmap| pixmap.drawable.surface.exchange_with_native());
    Ok(())
}

/// `eglReleaseThread`.
pub fn release_thread() {
    winsys::release_current(Interface::Egl);
    BOUND_API.set(EGL_OPENGL_ES_API);
}

/// `eglGetCurrentSurface`.
pub fn current_surface(role: i32) -> EglResult<Handle> {
    match role {
        EGL_DRAW => Ok(current().unwrap_or_default().draw),
        EGL_READ => Ok(current().unwrap_or_default().read),
        _ => Err(EglError(EGL_BAD_PARAMETER)),
    }
}

/// `eglQueryContext`.
pub fn attribute(display: Handle, handle: Handle, name: i32) -> EglResult<i32> {
    let EglContext { context, config } = display::open(display)?.contexts.get(handle)?.clone();
    Ok(match name {
        EGL_CONFIG_ID => config.map_or(0, |config| config.id() as i32),
        EGL_CONTEXT_CLIENT_TYPE if context.api.is_es() || context.api.is_es1() => EGL_OPENGL_ES_API,
        EGL_CONTEXT_CLIENT_TYPE => EGL_OPENGL_API,
        EGL_CONTEXT_CLIENT_VERSION => context.api.version.0.into(),
        EGL_RENDER_BUFFER => match context.drawn_format().map(|format| format.buffers) {
            Some(ColorBuffers::Front) => EGL_SINGLE_BUFFER,
            Some(ColorBuffers::Back | ColorBuffers::FrontAndBack) => EGL_BACK_BUFFER,
            None => EGL_NONE,
        },
        _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
    })
}
