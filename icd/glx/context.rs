//! Contexts, and what is current on each thread (GLX 1.4 §3.3.7, GLX_ARB_create_context).

use super::config::FbConfig;
use super::drawable::{self, DrawableHandle, GlxDrawable};
use super::enums::*;
use super::{Attributes, GlxError, GlxResult, Screen, XError, require, server};
use crate::gl::Profile;
use crate::gl::enums::{
    GL_CONTEXT_FLAG_DEBUG_BIT, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT, GL_CONTEXT_FLAG_NO_ERROR_BIT,
    GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT,
};
use crate::icd::winsys::choose::given;
use crate::icd::winsys::x11::{Server, XlibDisplay};
use crate::icd::winsys::{self, ContextRequest, Interface, RenderContext, RequestError};
use parking_lot::Mutex;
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

/// What those handles stood for. An object that is destroyed keeps its handle on this thread until it is released.
#[derive(Clone)]
struct Bound {
    handles: Current,
    /// A new display can have a closed one's address, and its ids.
    server: Arc<Server>,
    context: GlxContext,
    drawables: Option<[Arc<GlxDrawable>; 2]>,
}

static CONTEXTS: Mutex<BTreeMap<ContextHandle, GlxContext>> = Mutex::new(BTreeMap::new());

const MISSING: GlxError = GlxError::Refused(XError::GlxContext, "the context does not exist");
pub const NONE_CURRENT: GlxError = GlxError::Misuse("no context is current");

/// Each bit of `GLX_CONTEXT_FLAGS_ARB`, with its bit in `GL_CONTEXT_FLAGS`.
const FLAGS: [(i32, u32); 3] = [
    (GLX_CONTEXT_DEBUG_BIT_ARB, GL_CONTEXT_FLAG_DEBUG_BIT),
    (GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT),
    (GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
];

fn bound() -> Option<Bound> {
    winsys::record()
}

pub fn current() -> Current {
    bound().map(|bound| bound.handles).unwrap_or_default()
}

pub fn require_current() -> GlxResult {
    bound().map(drop).ok_or(NONE_CURRENT)
}

pub fn current_drawable() -> GlxResult<Arc<GlxDrawable>> {
    bound().and_then(|bound| bound.drawables).map(|[draw, _]| draw).ok_or(NONE_CURRENT)
}

/// The drawable that a handle stands for on this thread, if it is current.
pub fn bound_drawable(display: XlibDisplay, handle: DrawableHandle) -> Option<Arc<GlxDrawable>> {
    let Bound { handles, drawables, .. } =
        bound().filter(|bound| bound.handles.display == display && !bound.server.is_closed())?;
    let mut both = [handles.draw, handles.read].into_iter().zip(drawables?);
    both.find(|(name, _)| *name == handle).map(|(_, found)| found)
}

pub fn lookup(handle: ContextHandle) -> GlxResult<GlxContext> {
    let listed = CONTEXTS.lock().get(&handle).cloned();
    listed.or_else(|| bound().filter(|bound| bound.handles.context == handle).map(|bound| bound.context)).ok_or(MISSING)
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
            (GLX_CONTEXT_PROFILE_MASK_ARB, _) => {
                return Err(GlxError::Refused(XError::GlxProfile, "the profile mask does not name one profile"));
            }
            (
                GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB,
                GLX_NO_RESET_NOTIFICATION_ARB | GLX_LOSE_CONTEXT_ON_RESET_ARB,
            ) => request.lose_on_reset = value == GLX_LOSE_CONTEXT_ON_RESET_ARB,
            (GLX_RENDER_TYPE, GLX_COLOR_INDEX_TYPE) => {
                return Err(GlxError::Refused(XError::Match, "no config has colour indices"));
            }
            (
                GLX_CONTEXT_RELEASE_BEHAVIOR_ARB,
                GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB | GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB,
            )
            | (GLX_RENDER_TYPE, GLX_RGBA_TYPE)
            | (GLX_SCREEN | GLX_CONTEXT_OPENGL_NO_ERROR_ARB, _) => {}
            _ => return Err(GlxError::Refused(XError::Value, "a context attribute or its value is unknown")),
        }
    }
    if given(list, GLX_CONTEXT_OPENGL_NO_ERROR_ARB).is_some_and(|value| value != 0) {
        request.flags |= GL_CONTEXT_FLAG_NO_ERROR_BIT;
    }
    // Programs that ask GLX for 3.1 count on the old commands, which other drivers give them.
    if request.profile == Profile::Core && (request.major, request.minor) < (3, 2) {
        request.profile = Profile::Compatibility;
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
    let number = config.map(|config| config.screen).or(given(list, GLX_SCREEN));
    let number = number.ok_or(GlxError::Refused(XError::Value, "there is neither a config nor GLX_SCREEN"))?;
    let has_stray_type = config.is_none() && given(list, GLX_RENDER_TYPE).is_some();
    require(!has_stray_type, XError::Value, "GLX_RENDER_TYPE is given without a config")?;
    let screen = Screen::new(display, number)?;
    let share = (share != ContextHandle::NONE).then(|| lookup(share)).transpose()?.map(|share| share.context);
    let request = parse_request(list)?;
    let api = request.grant().map_err(|error| {
        GlxError::NotOffered(Some(match error {
            _ if request.profile == Profile::Es => XError::GlxProfile,
            RequestError::Undefined => XError::Match,
            RequestError::Unavailable => XError::GlxFbConfig,
        }))
    })?;
    if let Some(share) = &share {
        let agrees = share.api.reset_notification == api.reset_notification;
        require(agrees, XError::Match, "the context to share with has another reset notification strategy")?;
        let agrees = (share.api.flags ^ api.flags) & GL_CONTEXT_FLAG_NO_ERROR_BIT == 0;
        require(agrees, XError::Match, "only one of the contexts that are to share reports errors")?;
    }
    let flushes = given(list, GLX_CONTEXT_RELEASE_BEHAVIOR_ARB) != Some(GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB);
    let context = RenderContext::new(api, flushes, share.as_deref())
        .or(Err(GlxError::Refused(XError::Alloc, "there is no memory for the context")))?;
    let handle = ContextHandle(NEXT.fetch_add(1, Ordering::Relaxed));
    let mut contexts = CONTEXTS.lock();
    contexts.retain(|_, context| !context.server.is_closed());
    contexts.insert(handle, GlxContext { context, config, server: screen.server, screen: screen.number });
    Ok(handle)
}

/// A context that is current lives until it is released.
pub fn destroy(handle: ContextHandle) -> GlxResult {
    let removed = CONTEXTS.lock().remove(&handle);
    if removed.is_some() || handle == ContextHandle::NONE { Ok(()) } else { lookup(handle).map(drop) }
}

/// `glXMakeContextCurrent`.
pub fn make_current(handles: Current) -> GlxResult {
    let Current { display, draw, read, context } = handles;
    if context == ContextHandle::NONE {
        require([draw, read] == [DrawableHandle::NONE; 2], XError::Match, "a drawable is given without a context")?;
        winsys::release_current(Interface::Glx);
        return Ok(());
    }
    let (server, context) = (server(display)?, lookup(context)?);
    let is_paired = (draw == DrawableHandle::NONE) == (read == DrawableHandle::NONE);
    require(is_paired, XError::Match, "only one drawable is None")?;
    let prepare = |handle| {
        let found = drawable::find(display, handle, context.config)?;
        let is_compatible = context.config.is_none_or(|config| config.is_compatible(&found.config));
        require(is_compatible, XError::Match, "the context and a drawable have different screens or depth buffers")?;
        found.follow_window().and(Ok(found))
    };
    let drawables = match (draw != DrawableHandle::NONE).then(|| prepare(draw)).transpose()? {
        Some(first) => Some([first.clone(), if read == draw { first } else { prepare(read)? }]),
        None => None,
    };
    let surfaces = drawables.as_ref().map(|both| both.each_ref().map(|found| found.drawable.clone()));
    winsys::make_current(Interface::Glx, context.context.clone(), surfaces)
        .or(Err(GlxError::Refused(XError::Access, "the context is current on another thread")))?;
    for pixmap in drawables.iter().flatten().take(if draw == read { 1 } else { 2 }).filter(|found| found.is_pixmap()) {
        pixmap.drawable.surface.exchange_with_native();
    }
    winsys::keep_record(Bound { handles, server, context, drawables });
    Ok(())
}

/// `glXCopyContext`.
pub fn copy(source: ContextHandle, target: ContextHandle, groups: u32) -> GlxResult {
    let (source, target) = (lookup(source)?, lookup(target)?);
    require(source.screen == target.screen, XError::Match, "the contexts are on different screens")?;
    let has_groups = [&source, &target].iter().all(|it| it.context.api.profile == Profile::Compatibility);
    require(has_groups, XError::Match, "only the compatibility profile has groups of attributes")?;
    let copied =
        target.context.with_both(&source.context, |target, source| target.copy_attributes_from(source, groups));
    let busy = GlxError::Refused(XError::Access, "the target is current, or the source is current on another thread");
    copied.or(Err(busy))?.or(Err(GlxError::Misuse("the state could not be copied")))
}

impl GlxContext {
    /// `glXQueryContext`.
    pub fn attribute(&self, name: i32) -> Option<i32> {
        match name {
            GLX_FBCONFIG_ID => Some(self.config.map_or(0, |config| config.id)),
            GLX_VISUAL_ID => Some(self.config.and_then(|config| config.visual).unwrap_or(0) as i32),
            GLX_RENDER_TYPE => Some(GLX_RGBA_TYPE),
            GLX_SCREEN => Some(self.screen),
            _ => None,
        }
    }
}
