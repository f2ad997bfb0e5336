//! Displays, the objects that each owns, and the one device.

use super::context::EglContext;
use super::enums::*;
use super::platform::{Platform, Screen, X11Source};
use super::surface::EglSurface;
use super::{Attributes, EglError, EglResult, Handle, require};
use crate::exec::fork::{MappedMutexGuard, Mutex, MutexGuard};
use crate::gl::texture::DefinedImage;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

macro_rules! platform_extensions {
    () => {
        "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_EXT_platform_xcb EGL_KHR_platform_x11 \
        EGL_MESA_platform_surfaceless"
    };
}

pub const PLATFORM_EXTENSIONS: &str = platform_extensions!();
pub const CLIENT_EXTENSIONS: &str = concat!(
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query \
    EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses ",
    platform_extensions!()
);
pub const DISPLAY_EXTENSIONS: &str = "EGL_EXT_create_context_robustness EGL_EXT_pixel_format_float \
    EGL_KHR_config_attribs EGL_KHR_context_flush_control EGL_KHR_create_context EGL_KHR_create_context_no_error \
    EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image \
    EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base \
    EGL_KHR_no_config_context EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context \
    EGL_MESA_query_driver";
const VERSION: &str = concat!("1.5 Glassbox ", env!("CARGO_PKG_VERSION"));

/// The only `EGLDeviceEXT`. Its handle is below those of all other objects.
pub const DEVICE: Handle = Handle(0x1000);

impl Handle {
    fn unused() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(DEVICE.0 + 1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The objects of one kind on a display. `BAD` is the error for a handle that names none.
pub struct Objects<T, const BAD: i32>(BTreeMap<Handle, T>);

impl<T, const BAD: i32> Default for Objects<T, BAD> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T, const BAD: i32> Objects<T, BAD> {
    pub fn add(&mut self, object: T) -> Handle {
        let handle = Handle::unused();
        self.0.insert(handle, object);
        handle
    }

    pub fn get(&self, handle: Handle) -> EglResult<&T> {
        self.0.get(&handle).ok_or(EglError(BAD))
    }

    pub fn any(&self, test: impl Fn(&T) -> bool) -> bool {
        self.0.values().any(test)
    }

    pub fn destroy(&mut self, handle: Handle) -> EglResult {
        self.0.remove(&handle).map(drop).ok_or(EglError(BAD))
    }
}

/// An initialised display.
pub struct Display {
    platform: Platform,
    screen: OnceCell<Option<Screen>>,
    pub contexts: Objects<EglContext, EGL_BAD_CONTEXT>,
    pub surfaces: Objects<Arc<EglSurface>, EGL_BAD_SURFACE>,
    pub fences: Objects<(), EGL_BAD_PARAMETER>,
    pub images: Objects<DefinedImage, EGL_BAD_PARAMETER>,
}

impl Display {
    fn new(platform: Platform) -> EglResult<Self> {
        let (screen, contexts, surfaces, fences, images) = Default::default();
        let display = Self { platform, screen, contexts, surfaces, fences, images };
        require(!matches!(platform, Platform::X11(..)) || display.screen().is_some(), EGL_NOT_INITIALIZED)?;
        Ok(display)
    }

    /// Where its windows are. The default display connects to X11 here, so only what concerns windows may ask.
    pub fn screen(&self) -> Option<Screen> {
        let first = self.screen.get_or_init(|| self.platform.connect()).as_ref()?;
        if first.server.is_inherited() { self.platform.connect() } else { Some(first.clone()) }
    }

    pub fn is_xcb(&self) -> bool {
        matches!(self.platform, Platform::X11(X11Source::Xcb(_), _))
    }

    /// Whether the application closed its native display, whose address a new one may now have.
    fn is_stale(&self) -> bool {
        self.screen.get().and_then(Option::as_ref).is_some_and(|screen| screen.server.is_closed())
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some(Some(screen)) = self.screen.get() {
            self.platform.disconnect(screen);
        }
    }
}

/// A display's handle lasts as long as the process, initialised or not (EGL 1.5 §3.2).
struct Connection {
    handle: Handle,
    platform: Platform,
    display: Option<Display>,
}

static CONNECTIONS: Mutex<Vec<Connection>> = Mutex::new(Vec::new());

fn connect(platform: Platform) -> Handle {
    let mut connections = CONNECTIONS.lock();
    if let Some(connection) = connections.iter().find(|connection| connection.platform == platform) {
        return connection.handle;
    }
    let handle = Handle::unused();
    connections.push(Connection { handle, platform, display: None });
    handle
}

fn connection(handle: Handle) -> EglResult<MappedMutexGuard<'static, Connection>> {
    MutexGuard::try_map(CONNECTIONS.lock(), |all| all.iter_mut().find(|connection| connection.handle == handle))
        .map_err(|_| EglError(EGL_BAD_DISPLAY))
}

/// Locks an initialised display.
pub fn open(handle: Handle) -> EglResult<MappedMutexGuard<'static, Display>> {
    MappedMutexGuard::try_map(connection(handle)?, |connection| connection.display.as_mut())
        .map_err(|_| EglError(EGL_NOT_INITIALIZED))
}

/// What `find` gives for the first initialised display for which it gives anything.
pub fn search<T>(find: impl Fn(&Display) -> Option<T>) -> Option<T> {
    CONNECTIONS.lock().iter().filter_map(|connection| connection.display.as_ref()).find_map(find)
}

/// Checks that a display exists, initialised or not.
pub fn check_exists(handle: Handle) -> EglResult {
    connection(handle).map(drop)
}

/// `eglGetDisplay`. Having no display for a native one is not an error.
///
/// # Safety
/// As for [`Platform::parse`].
pub unsafe fn for_native(native: Handle) -> Handle {
    // SAFETY: by this function's contract.
    unsafe { Platform::guess(native) }.map_or(Handle::NONE, connect)
}

/// `eglGetPlatformDisplay`.
///
/// # Safety
/// As for [`Platform::parse`].
pub unsafe fn for_platform(platform: i32, native: Handle, list: Attributes) -> EglResult<Handle> {
    // SAFETY: by this function's contract.
    unsafe { Platform::parse(platform, native, list) }.map(connect)
}

pub fn initialize(handle: Handle) -> EglResult {
    let mut connection = connection(handle)?;
    if connection.display.as_ref().is_none_or(Display::is_stale) {
        connection.display = Some(Display::new(connection.platform)?);
    }
    Ok(())
}

/// `eglTerminate`. Whatever is current on some thread lives until it is released.
pub fn terminate(handle: Handle) -> EglResult {
    let ended = connection(handle)?.display.take();
    // Freeing contexts takes a while, and needs no lock.
    drop(ended);
    Ok(())
}

/// `eglQueryString`.
pub fn string(handle: Handle, name: i32) -> EglResult<&'static str> {
    match (handle, name) {
        (Handle::NONE, EGL_EXTENSIONS) => return Ok(CLIENT_EXTENSIONS),
        (Handle::NONE, EGL_VERSION) => return Ok(VERSION),
        _ => drop(open(handle)?),
    }
    match name {
        EGL_CLIENT_APIS => Ok("OpenGL OpenGL_ES"),
        EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
        EGL_VENDOR => Ok("Glassbox"),
        EGL_VERSION => Ok(VERSION),
        _ => Err(EglError(EGL_BAD_PARAMETER)),
    }
}

/// `eglGetDisplayDriverConfig`: the options that could be set, of which there are none. The application frees it.
pub fn driver_options(handle: Handle) -> EglResult<usize> {
    drop(open(handle)?);
    // SAFETY: the text is a C string.
    let copy = unsafe { libc::strdup(c"<?xml version=\"1.0\" standalone=\"yes\"?>\n<driinfo></driinfo>\n".as_ptr()) };
    require(!copy.is_null(), EGL_BAD_ALLOC).map(|()| copy.expose_provenance())
}

/// `eglQueryDisplayAttribEXT`.
pub fn attribute(handle: Handle, name: i32) -> EglResult<Handle> {
    drop(open(handle)?);
    require(name == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE).map(|()| DEVICE)
}

/// `eglQueryDeviceStringEXT`.
pub fn device_string(device: Handle, name: i32) -> EglResult<&'static str> {
    require(device == DEVICE, EGL_BAD_DEVICE_EXT)?;
    require(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER).map(|()| "EGL_MESA_device_software")
}
