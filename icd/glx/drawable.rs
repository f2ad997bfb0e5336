//! Windows and pbuffers (GLX 1.4 §3.3.4 and §3.3.6). A `GLXWindow` has the id of its X window.

use super::config::FbConfig;
use super::enums::*;
use super::{Attributes, GlxError, GlxResult, require, server};
use crate::gl::surface::{MAX_SIZE, Surface};
use crate::icd::winsys::Drawable;
use crate::icd::winsys::choose::given;
use crate::icd::winsys::x11::{Server, Xid, XlibDisplay};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// A `GLXDrawable`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct DrawableHandle(c_ulong);

impl DrawableHandle {
    pub const NONE: Self = Self(0);

    fn id(self) -> Xid {
        Xid(self.0.try_into().unwrap_or(0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// An X window that was made current without `glXCreateWindow`. Nothing tells us when it is destroyed.
    BareWindow,
    Window,
    Pbuffer {
        largest: bool,
    },
}

pub struct GlxDrawable {
    pub drawable: Arc<Drawable>,
    pub swap_interval: AtomicU32,
    pub event_mask: AtomicU32,
    server: Arc<Server>,
    config: FbConfig,
    kind: Kind,
}

type Key = (XlibDisplay, DrawableHandle);

static DRAWABLES: Mutex<BTreeMap<Key, Arc<GlxDrawable>>> = Mutex::new(BTreeMap::new());

const MISSING: GlxError = GlxError::Misuse("the drawable does not exist");
const NO_MEMORY: GlxError = GlxError::Misuse("there is no memory for the drawable");

pub fn lookup(display: XlibDisplay, handle: DrawableHandle) -> GlxResult<Arc<GlxDrawable>> {
    DRAWABLES.lock().get(&(display, handle)).filter(|found| !found.server.is_closed()).cloned().ok_or(MISSING)
}

fn add(key: Key, config: FbConfig, kind: Kind, surface: Surface) -> GlxResult<Arc<GlxDrawable>> {
    forget_destroyed();
    let (drawable, server) = (Drawable::new(config.base, surface), server(key.0)?);
    let added = Arc::new(GlxDrawable { drawable, swap_interval: 1.into(), event_mask: 0.into(), server, config, kind });
    DRAWABLES.lock().insert(key, added.clone());
    Ok(added)
}

/// Frees the images of windows and displays that are gone. The servers are asked with no lock held.
fn forget_destroyed() {
    let known = DRAWABLES.lock().clone();
    for (key, drawable) in &known {
        if drawable.server.is_closed() || drawable.kind == Kind::BareWindow && !drawable.server.has_drawable(key.1.id())
        {
            DRAWABLES.lock().remove(key);
        }
    }
}

fn add_window(key: Key, config: FbConfig, kind: Kind) -> GlxResult<Arc<GlxDrawable>> {
    let window = server(key.0)?.window(key.1.id());
    let window = window.ok_or(GlxError::Misuse("the window does not exist, or its depth is not 24 or 32"))?;
    add(key, config, kind, Surface::for_window(config.format, window).ok_or(NO_MEMORY)?)
}

/// A drawable, or an X window, which gets the buffers of `config`. With none, it gets those of the root's visual.
pub fn adopt(display: XlibDisplay, handle: DrawableHandle, config: Option<FbConfig>) -> GlxResult<Arc<GlxDrawable>> {
    let fits =
        |found: &GlxDrawable| found.kind != Kind::BareWindow || config.is_none_or(|config| config == found.config);
    if let Some(found) = lookup(display, handle).ok().filter(|found| fits(found)) {
        return Ok(found);
    }
    let screen = super::Screen::new(display, server(display)?.default_screen)?;
    add_window((display, handle), config.or(screen.configs().next()).ok_or(MISSING)?, Kind::BareWindow)
}

/// `glXCreateWindow`.
pub fn create_window(display: XlibDisplay, config: FbConfig, window: DrawableHandle) -> GlxResult<DrawableHandle> {
    require(config.visual.is_some(), "the config has no GLX_WINDOW_BIT")?;
    add_window((display, window), config, Kind::Window).map(|_| window)
}

/// `glXCreatePbuffer`.
pub fn create_pbuffer(display: XlibDisplay, config: FbConfig, list: Attributes) -> GlxResult<DrawableHandle> {
    let largest = given(list, GLX_LARGEST_PBUFFER).is_some_and(|value| value != 0);
    let size = [GLX_PBUFFER_WIDTH, GLX_PBUFFER_HEIGHT].map(|name| given(list, name).unwrap_or(0));
    require(size.iter().all(|&side| side >= 0), "the pbuffer's size is negative")?;
    require(largest || size.iter().all(|&side| side as u32 <= MAX_SIZE), "the pbuffer is too large")?;
    let [width, height] = size.map(|side| MAX_SIZE.min(side as u32));
    let surface = Surface::new(config.format, width, height).ok_or(NO_MEMORY)?;
    let handle = DrawableHandle(server(display)?.new_id().ok_or(MISSING)?.0.into());
    add((display, handle), config, Kind::Pbuffer { largest }, surface).map(|_| handle)
}

/// A drawable that is current lives until it is released.
pub fn destroy(display: XlibDisplay, handle: DrawableHandle) -> GlxResult {
    DRAWABLES.lock().remove(&(display, handle)).map(drop).ok_or(MISSING)
}

impl GlxDrawable {
    /// `glXQueryDrawable`.
    pub fn attribute(&self, name: i32) -> GlxResult<u32> {
        let surface = &self.drawable.surface;
        surface.follow_window();
        Ok(match name {
            GLX_WIDTH => surface.size().0,
            GLX_HEIGHT => surface.size().1,
            GLX_FBCONFIG_ID => self.config.id as u32,
            GLX_SCREEN => self.config.screen as u32,
            GLX_PRESERVED_CONTENTS => 1,
            GLX_LARGEST_PBUFFER => (self.kind == Kind::Pbuffer { largest: true }).into(),
            GLX_EVENT_MASK => self.event_mask.load(Ordering::Relaxed),
            GLX_SWAP_INTERVAL_EXT => self.swap_interval.load(Ordering::Relaxed),
            GLX_MAX_SWAP_INTERVAL_EXT => 1,
            _ => return Err(GlxError::Misuse("drawables have no such attribute")),
        })
    }

    /// There is no retrace to wait for, so the interval is only kept.
    pub fn set_swap_interval(&self, interval: i32) -> GlxResult {
        require(interval >= 0, "the interval is negative")?;
        self.swap_interval.store(interval.min(1) as u32, Ordering::Relaxed);
        Ok(())
    }
}
