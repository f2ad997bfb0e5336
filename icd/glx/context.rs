//! Contexts, and what is current on each thread (GLX 1.4 §3.3.7, GLX_ARB_create_context).

use super::config::FbConfig;
use super::drawable::{self, DrawableHandle, GlxDrawable};
use super::enums::*;
use super::{Attributes, GlxError, GlxResult, Screen, require, server};
use crate::gl::Profile;
use crate::gl::enums::{
    GL_CONTEXT_FLAG_DEBUG_BIT, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT,
};
use crate::icd::winsys::x11::{Server, XlibDisplay};
use crate::icd::winsys::{self, BindError, ContextRequest, RenderContext};
use parking_lot::Mutex;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A `GLXContext`. It is a number that is looked up, so a stale one is an error.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct ContextHandle(usize);

impl ContextHandle {
    const NONE: Self = Self(0);
}

#[derive(Clone)]
pub struct GlxContext {
    context: Arc<RenderContext>,
    config: Option<FbConfig>,
    server: Arc<Server>,
    screen: i32,
}

/// The arguments of this thread's last `glXMakeContextCurrent`.
#[derive(Clone, Copy, Default)]
pub struct Current {
    pub display: XlibDisplay,
    pub draw: DrawableHandle,
    pub read: DrawableHandle,
    pub context: ContextHandle,
}

thread_local! {
    static CURRENT: Cell<Option<Current>> = const { Cell::new(None) };
}

static CONTEXTS: Mutex<BTreeMap<ContextHandle, GlxContext>> = Mutex::new(BTreeMap::new());

const MISSING: GlxError = GlxError::Misuse("the context does not exist");

/// Each bit of `GLX_CONTEXT_FLAGS_ARB`, with its bit in `GL_CONTEXT_FLAGS`.
const FLAGS: [(i32, u32); 3] = [
    (GLX_CONTEXT_DEBUG_BIT_ARB, GL_CONTEXT_FLAG_DEBUG_BIT),
    (GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT),
    (GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
];

pub fn current() -> Current {
    CURRENT.get().unwrap_or_default()
}

pub fn require_current() -> GlxResult {
    require(CURRENT.get().is_some(), "no context is current")
}

pub fn current_drawable() -> GlxResult<Arc<GlxDrawable>> {
    require_current().and_then(|()| drawable::lookup(current().display, current().draw))
}

pub fn lookup(handle: ContextHandle) -> GlxResult<GlxContext> {
    CONTEXTS.lock().get(&handle).cloned().ok_or(MISSING)
}

fn parse_request(list: Attributes) -> GlxResult<ContextRequest> {
    let mut request = ContextRequest { profile: Profile::Core, major: 1, minor: 0, flags: 0, lose_on_reset: false };
    for &[name, value] in list {
        match (name, value) {
            (GLX_CONTEXT_MAJOR_VERSION_ARB, _) => request.major = value,
            (GLX_CONTEXT_MINOR_VERSION_ARB, _) => request.minor = value,
            (GLX_CONTEXT_FLAGS_ARB, _) if value & !FLAGS.iter().fold(0, |all, row| all | row.0) == 0 => {
                request.flags = FLAGS.iter().filter(|row| value & row.0 != 0).fold(0, |flags, row| flags | row.1);
            }
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB) => request.profile = Profile::Core,
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) => {
                request.profile = Profile::Compatibility;
            }
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT) => request.profile = Profile::Es,
            (GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_NO_RESET_NOTIFICATION_ARB) => {
                request.lose_on_reset = false
            }
            (GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_LOSE_CONTEXT_ON_RESET_ARB) => {
                request.lose_on_reset = true
            }
            (GLX_RENDER_TYPE, GLX_RGBA_TYPE) | (GLX_SCREEN, _) => {}
            _ => return Err(GlxError::Misuse("a context attribute or its value is unknown")),
        }
    }
    Ok(request)
}

/// `glXCreateContextAttribsARB`. With no config, the list names the screen (GLX_EXT_no_config_context).
pub fn create(
    display: XlibDisplay,
    config: Option<FbConfig>,
    share: ContextHandle,
    list: Attributes,
) -> GlxResult<ContextHandle> {
    static NEXT: AtomicUsize = AtomicUsize::new(0x1_0000);
    let number = config.map(|config| config.screen).or(winsys::choose::given(list, GLX_SCREEN));
    let screen = Screen::new(display, number.ok_or(GlxError::Misuse("there is neither a config nor GLX_SCREEN"))?)?;
    let share = (share != ContextHandle::NONE).then(|| lookup(share)).transpose()?.map(|share| share.context);
    let api = parse_request(list)?.grant().map_err(|_| GlxError::NotOffered)?;
    let agrees = share.as_ref().is_none_or(|share| share.api.reset_notification == api.reset_notification);
    require(agrees, "the context to share with has another reset notification strategy")?;
    let context = RenderContext::new(api, config.map(|config| config.base), share.as_deref());
    let handle = ContextHandle(NEXT.fetch_add(1, Ordering::Relaxed));
    let mut contexts = CONTEXTS.lock();
    contexts.retain(|_, context| !context.server.is_closed());
    contexts.insert(handle, GlxContext { context, config, server: screen.server, screen: screen.number });
    Ok(handle)
}

/// A context that is current lives until it is released.
pub fn destroy(handle: ContextHandle) -> GlxResult {
    let removed = CONTEXTS.lock().remove(&handle);
    if removed.is_some() || handle == ContextHandle::NONE { Ok(()) } else { Err(MISSING) }
}

/// `glXMakeContextCurrent`.
pub fn make_current(wanted: Current) -> GlxResult {
    let Current { display, draw, read, context } = wanted;
    if context == ContextHandle::NONE {
        require([draw, read] == [DrawableHandle::NONE; 2], "a drawable is given without a context")?;
        if CURRENT.take().is_some() {
            winsys::release_current();
        }
        return Ok(());
    }
    server(display)?;
    let GlxContext { context, config, .. } = lookup(context)?;
    require((draw == DrawableHandle::NONE) == (read == DrawableHandle::NONE), "only one drawable is None")?;
    let adopt = |handle| drawable::adopt(display, handle, config).map(|adopted| adopted.drawable.clone());
    let drawables = if draw == DrawableHandle::NONE { None } else { Some([adopt(draw)?, adopt(read)?]) };
    winsys::make_current(context, drawables).map_err(|error| match error {
        BindError::Busy => GlxError::Misuse("the context or a drawable is current on another thread"),
        BindError::Mismatch => GlxError::Misuse("the context and a drawable have different configs"),
    })?;
    CURRENT.set(Some(wanted));
    Ok(())
}

impl GlxContext {
    /// `glXQueryContext`.
    pub fn attribute(&self, name: i32) -> Option<i32> {
        match name {
            GLX_FBCONFIG_ID => Some(self.config.map_or(0, |config| config.id)),
            GLX_RENDER_TYPE => Some(GLX_RGBA_TYPE),
            GLX_SCREEN => Some(self.screen),
            _ => None,
        }
    }
}
