//! The application's Xlib displays.

use super::Server;
use super::library::library;
use super::xcb::Connection;
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::ffi::{c_int, c_long, c_void};
use std::sync::Arc;
use x11_dl::xlib::{Display, VisualIDMask, VisualScreenMask, XExtCodes, XVisualInfo};

// `x11_dl` would look up all 767 functions, in 80 KB of code.
library! {
    static XLIB: Xlib = ["libX11.so.6", "libX11.so"];
    XAddExtension(*mut Display) -> *mut XExtCodes;
    XESetCloseDisplay(*mut Display, c_int, extern "C" fn(*mut Display, *mut XExtCodes) -> c_int) -> *const c_void;
    XDefaultScreen(*mut Display) -> c_int;
    XGetVisualInfo(*mut Display, c_long, *mut XVisualInfo, *mut c_int) -> *mut XVisualInfo;
}

library! {
    static BRIDGE: Bridge = ["libX11-xcb.so.1", "libX11-xcb.so"];
    XGetXCBConnection(*mut Display) -> *mut c_void;
}

static SERVERS: Mutex<BTreeMap<XlibDisplay, Arc<Server>>> = Mutex::new(BTreeMap::new());

/// A `Display *`. Like the pointers of [`crate::icd::pointer`], it stands for the application's promise: it is null
/// or open.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct XlibDisplay(usize);

/// The start of a `Display`, which Xlib's own macros fix.
#[repr(C)]
struct DisplayStart {
    extensions_and_private: [usize; 2],
    socket_and_private: [c_int; 2],
    protocol_version: c_int,
}

impl XlibDisplay {
    /// Tells an Xlib display from the other native displays that EGL may be given, without loading Xlib.
    pub fn recognize(address: usize) -> Option<Self> {
        let start = std::ptr::with_exposed_provenance::<DisplayStart>(address);
        // SAFETY: `sysconf` has no preconditions, and `mincore` writes one byte for the one page.
        let is_mapped = unsafe {
            let page = address - address % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::mincore(page as _, 1, &mut 0) == 0
        };
        // SAFETY: the memory is mapped, and the native displays of all platforms are larger than this.
        (is_mapped && start.is_aligned() && unsafe { (*start).protocol_version } == 11).then_some(Self(address))
    }

    fn with_xlib(self) -> Option<(*mut Display, &'static Xlib, &'static Bridge)> {
        (self.0 != 0)
            .then(|| Some((std::ptr::with_exposed_provenance_mut(self.0), XLIB.as_ref()?, BRIDGE.as_ref()?)))?
    }

    /// `None` if the display is null, or if X11's libraries are missing.
    pub fn server(self) -> Option<Arc<Server>> {
        let (display, xlib, bridge) = self.with_xlib()?;
        if let Some(server) = SERVERS.lock().get(&self) {
            return Some(server.clone());
        }
        // SAFETY: the display is open, and `on_close` ends the use of its connection before it closes.
        let server = unsafe {
            let codes = (xlib.XAddExtension)(display).cast::<c_int>().as_ref()?;
            (xlib.XESetCloseDisplay)(display, *codes, on_close);
            Server::new(Connection::borrowed((bridge.XGetXCBConnection)(display))?, (xlib.XDefaultScreen)(display))
        };
        Some(SERVERS.lock().entry(self).or_insert(server).clone())
    }

    /// The address of an `XVisualInfo` that the application frees with `XFree`, or 0.
    pub fn visual_info(self, screen: i32, id: u32) -> usize {
        let Some((display, xlib, _)) = self.with_xlib() else { return 0 };
        // SAFETY: zeroes are a valid `XVisualInfo`, and the display is open.
        unsafe {
            let mut wanted = XVisualInfo { visualid: id.into(), screen, ..std::mem::zeroed() };
            (xlib.XGetVisualInfo)(display, VisualIDMask | VisualScreenMask, &mut wanted, &mut 0).expose_provenance()
        }
    }
}

extern "C" fn on_close(display: *mut Display, _: *mut XExtCodes) -> c_int {
    let server = SERVERS.lock().remove(&XlibDisplay(display.addr()));
    if let Some(server) = server {
        server.close();
    }
    0
}
