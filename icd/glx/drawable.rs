//! Windows, pixmaps and pbuffers (GLX 1.4 §3.3.4 to §3.3.6). Each belongs to a server, so it can be used through any
//! connection to that, and by any number of contexts at once.

use super::config::FbConfig;
use super::enums::*;
use super::{Attributes, GlxError, GlxResult, Screen, XError, context, require, server};
use crate::gl::surface::{ColorBuffers, MAX_SIZE, Surface, SurfaceFormat};
use crate::icd::winsys::Drawable;
use crate::icd::winsys::choose::given;
use crate::icd::winsys::x11::{Server, X11Drawable, Xid, XlibDisplay};
use parking_lot::Mutex;
use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// A `GLXDrawable`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct DrawableHandle(pub c_ulong);

impl DrawableHandle {
    pub const NONE: Self = Self(0);

    fn id(self) -> Xid {
        Xid(self.0.try_into().unwrap_or(0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// An X window that was used without `glXCreateWindow`. Nothing tells us when it is destroyed.
    BareWindow,
    /// With its X window, whose id also stands for it.
    Window(Xid),
    Pixmap,
    Pbuffer {
        largest: bool,
    },
}

/// What a function that destroys a drawable takes.
#[derive(Clone, Copy)]
pub enum Class {
    Window,
    Pixmap,
    Pbuffer,
}

pub struct GlxDrawable {
    pub drawable: Arc<Drawable>,
    pub config: FbConfig,
    pub swap_interval: AtomicU32,
    pub event_mask: AtomicU32,
    /// The connection that made it, with which it ends.
    server: Arc<Server>,
    id: Xid,
    kind: Kind,
}

/// Oldest first.
static DRAWABLES: Mutex<Vec<Arc<GlxDrawable>>> = Mutex::new(Vec::new());

const MISSING: GlxError = GlxError::Refused(XError::GlxDrawable, "the drawable does not exist");

fn lookup(server: &Server, id: Xid) -> Option<Arc<GlxDrawable>> {
    let is_named = |found: &GlxDrawable| found.id == id || found.kind == Kind::Window(id);
    DRAWABLES.lock().iter().rfind(|found| is_named(found) && found.is_of(server)).cloned()
}

fn remove(drawable: &Arc<GlxDrawable>) {
    DRAWABLES.lock().retain(|other| !Arc::ptr_eq(other, drawable));
}

/// Gives it `id`, or else a new one.
fn add(
    server: Arc<Server>,
    id: Option<Xid>,
    config: FbConfig,
    kind: Kind,
    surface: Option<Surface>,
) -> GlxResult<Arc<GlxDrawable>> {
    forget_destroyed(&server);
    let surface = surface.ok_or(GlxError::Refused(XError::Alloc, "there is no memory for the drawable"))?;
    let (drawable, id) = (Drawable::for_any_threads(surface), id.or_else(|| server.new_id()).ok_or(MISSING)?);
    let added =
        Arc::new(GlxDrawable { drawable, config, swap_interval: 1.into(), event_mask: 0.into(), server, id, kind });
    DRAWABLES.lock().push(added.clone());
    Ok(added)
}

/// Frees the images of windows and displays that are gone. Only the caller's connection is used, with no lock held.
fn forget_destroyed(server: &Server) {
    let known = DRAWABLES.lock().clone();
    let is_lost = |it: &GlxDrawable| it.is_of(server) && it.window().is_some_and(|window| !server.has_drawable(window));
    known.iter().filter(|drawable| drawable.server.is_closed() || is_lost(drawable)).for_each(remove);
}

fn surface_of(native: X11Drawable, format: SurfaceFormat) -> GlxResult<Option<Surface>> {
    require(native.has_byte_channels(), XError::Match, "the drawable's depth is not 24 or 32")?;
    Ok(Surface::for_native(format, Arc::new(native)))
}

/// A drawable, or an X window, which gets the buffers of `config`. With none, it keeps those that it has, or gets those
/// of its visual.
pub fn find(display: XlibDisplay, handle: DrawableHandle, config: Option<FbConfig>) -> GlxResult<Arc<GlxDrawable>> {
    let server = server(display)?;
    let known = context::bound_drawable(display, handle).or_else(|| lookup(&server, handle.id()));
    let fits = |found: &&Arc<GlxDrawable>| {
        found.kind != Kind::BareWindow || config.is_none_or(|config| config.format == found.config.format)
    };
    if let Some(found) = known.as_ref().filter(fits) {
        return Ok(found.clone());
    }
    let window = server.window(handle.id()).ok_or(MISSING)?;
    let mut screens = (0..).map_while(|number| Screen::new(display, number).ok());
    let config = config.or_else(|| screens.find_map(|screen| screen.config_of_visual(window.visual?, None)));
    let config = config.ok_or(GlxError::Refused(XError::Match, "the window's visual has no OpenGL"))?;
    let kept = known.as_ref().and_then(|known| known.drawable.surface.seen_as(config.format));
    let surface = if kept.is_some() { kept } else { surface_of(window, config.format)? };
    let added = add(server, Some(handle.id()), config, Kind::BareWindow, surface)?;
    if let Some(replaced) = known {
        added.swap_interval.store(replaced.swap_interval.load(Ordering::Relaxed), Ordering::Relaxed);
        added.event_mask.store(replaced.event_mask.load(Ordering::Relaxed), Ordering::Relaxed);
        remove(&replaced);
    }
    Ok(added)
}

/// `glXCreateWindow`.
pub fn create_window(display: XlibDisplay, config: FbConfig, window: DrawableHandle) -> GlxResult<DrawableHandle> {
    require(config.visual.is_some(), XError::Match, "the config has no GLX_WINDOW_BIT")?;
    let server = server(display)?;
    let native = server.window(window.id()).ok_or(GlxError::Refused(XError::Window, "the window does not exist"))?;
    let is_taken = lookup(&server, window.id()).is_some_and(|found| found.kind == Kind::Window(window.id()));
    require(!is_taken, XError::Alloc, "the window already has a GLXWindow")?;
    Ok(add(server, None, config, Kind::Window(window.id()), surface_of(native, config.format)?)?.handle())
}

/// `glXCreatePixmap`. A pixmap is never swapped, so whatever the config, all drawing goes to the one buffer that it has.
pub fn create_pixmap(display: XlibDisplay, config: FbConfig, pixmap: DrawableHandle) -> GlxResult<DrawableHandle> {
    require(config.visual.is_some(), XError::Match, "the config has no GLX_PIXMAP_BIT")?;
    let server = server(display)?;
    let native = server.pixmap(pixmap.id()).ok_or(GlxError::Refused(XError::Pixmap, "the pixmap does not exist"))?;
    let format = SurfaceFormat { buffers: ColorBuffers::Front, ..config.format };
    Ok(add(server, None, config, Kind::Pixmap, surface_of(native, format)?)?.handle())
}

/// `glXCreatePbuffer`.
pub fn create_pbuffer(display: XlibDisplay, config: FbConfig, list: Attributes) -> GlxResult<DrawableHandle> {
    let largest = given(list, GLX_LARGEST_PBUFFER).is_some_and(|value| value != 0);
    let size = [GLX_PBUFFER_WIDTH, GLX_PBUFFER_HEIGHT].map(|name| given(list, name).unwrap_or(0));
    require(size.iter().all(|&side| side >= 0), XError::Value, "the pbuffer's size is negative")?;
    require(largest || size.iter().all(|&side| side as u32 <= MAX_SIZE), XError::Alloc, "the pbuffer is too large")?;
    let [width, height] = size.map(|side| MAX_SIZE.min(side as u32));
    let mut halvings = 0..if largest { MAX_SIZE.ilog2() } else { 1 };
    let surface = halvings.find_map(|times| Surface::new(config.format, width >> times, height >> times));
    Ok(add(server(display)?, None, config, Kind::Pbuffer { largest }, surface)?.handle())
}

/// A drawable that is current lives until it is released.
pub fn destroy(display: XlibDisplay, handle: DrawableHandle, class: Class) -> GlxResult {
    let server = server(display)?;
    let found = lookup(&server, handle.id());
    match (class, found.as_ref().map(|found| found.kind)) {
        _ if handle == DrawableHandle::NONE => Ok(()),
        (Class::Window, Some(Kind::Window(window))) => {
            found.iter().for_each(remove);
            require(server.has_drawable(window), XError::GlxWindow, "the GLXWindow ended with its X window")
        }
        (Class::Window, Some(Kind::BareWindow))
        | (Class::Pixmap, Some(Kind::Pixmap))
        | (Class::Pbuffer, Some(Kind::Pbuffer { .. })) => {
            found.iter().for_each(remove);
            Ok(())
        }
        (Class::Window, _) => Err(GlxError::Refused(XError::GlxWindow, "there is no such GLXWindow")),
        (Class::Pixmap, _) => Err(GlxError::Refused(XError::GlxPixmap, "there is no such GLXPixmap")),
        (Class::Pbuffer, _) => Err(GlxError::Refused(XError::GlxPbuffer, "there is no such GLXPbuffer")),
    }
}

impl GlxDrawable {
    fn handle(&self) -> DrawableHandle {
        DrawableHandle(self.id.0.into())
    }

    fn is_of(&self, server: &Server) -> bool {
        !self.server.is_closed() && self.server.is_same_server(server)
    }

    fn window(&self) -> Option<Xid> {
        match self.kind {
            Kind::BareWindow => Some(self.id),
            Kind::Window(window) => Some(window),
            Kind::Pixmap | Kind::Pbuffer { .. } => None,
        }
    }

    /// Takes the window's size, or forgets the drawable if that is gone. A pixmap may be freed while it is in use.
    pub fn follow_window(self: &Arc<Self>) -> GlxResult {
        if self.drawable.surface.follow_window() || self.is_pixmap() {
            return Ok(());
        }
        remove(self);
        let error = if self.kind == Kind::BareWindow { XError::GlxDrawable } else { XError::GlxWindow };
        Err(GlxError::Refused(error, "the X window has been destroyed"))
    }

    pub fn is_pixmap(&self) -> bool {
        self.kind == Kind::Pixmap
    }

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
        require(interval >= 0, XError::Value, "the interval is negative")?;
        self.swap_interval.store(interval.min(1) as u32, Ordering::Relaxed);
        Ok(())
    }

    /// `glXWaitX`. Asking for the window's size is a round trip, which waits for the server.
    pub fn wait_for_server(&self) {
        let surface = &self.drawable.surface;
        if surface.follow_window() && !surface.format.is_double_buffered() {
            surface.exchange_with_native();
        }
    }
}
