//! The application's Xlib displays.

use super::Server;
use super::library::library;
use super::xcb::Connection;
use crate::exec::fork;
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void};
use std::io::Read;
use std::os::fd::AsRawFd;
use std::sync::Arc;
use x11_dl::xlib::{Display, VisualIDMask, VisualScreenMask, XErrorEvent, XExtCodes, XVisualInfo};

// `x11_dl` would look up all 767 functions, in 80 KB of code.
library! {
    static XLIB: Xlib = ["libX11.so.6", "libX11.so"];
    XAddExtension(*mut Display) -> *mut XExtCodes;
    XESetCloseDisplay(*mut Display, c_int, extern "C" fn(*mut Display, *mut XExtCodes) -> c_int) -> *const c_void;
    XQueryExtension(*mut Display, *const c_char, *mut c_int, *mut c_int, *mut c_int) -> c_int;
    XNoOp(*mut Display) -> c_int;
    XNextRequest(*mut Display) -> c_ulong;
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

/// The numbers that a server gave to an extension.
#[derive(Clone, Copy, Default)]
pub struct ExtensionCodes {
    pub opcode: c_int,
    pub first_event: c_int,
    pub first_error: c_int,
}

type ErrorHandler = unsafe extern "C-unwind" fn(*mut Display, *mut XErrorEvent) -> c_int;

/// The start of a `Display`, which Xlib's own macros fix.
#[repr(C)]
struct DisplayStart {
    extensions_and_private: [usize; 2],
    socket_and_private: [c_int; 2],
    protocol_version: c_int,
}

impl XlibDisplay {
    /// Tells an Xlib display from the other native displays that EGL may be given, without loading Xlib.
    ///
    /// # Safety
    /// If what is there starts as a `Display` does, it must be an open one. Any other address will do.
    pub unsafe fn recognize(address: usize) -> Option<Self> {
        let version = address.checked_add(std::mem::offset_of!(DisplayStart, protocol_version))?;
        let ((mut reader, writer), mut bytes) = (std::io::pipe().ok()?, [0; size_of::<c_int>()]);
        // SAFETY: the kernel reads the bytes, and gives an error where the process cannot.
        let sent = unsafe { libc::write(writer.as_raw_fd(), std::ptr::with_exposed_provenance(version), bytes.len()) };
        let is_read = sent == bytes.len() as isize && reader.read_exact(&mut bytes).is_ok();
        (is_read && c_int::from_ne_bytes(bytes) == 11).then_some(Self(address))
    }

    pub(super) fn pointer(self) -> Option<*mut Display> {
        (self.0 != 0).then(|| std::ptr::with_exposed_provenance_mut(self.0))
    }

    fn with_xlib(self) -> Option<(*mut Display, &'static Xlib, &'static Bridge)> {
        Some((self.pointer()?, XLIB.as_ref()?, BRIDGE.as_ref()?))
    }

    /// `None` if the server lacks it.
    pub fn extension(self, name: &CStr) -> Option<ExtensionCodes> {
        let ((display, xlib, _), mut codes) = (self.with_xlib()?, ExtensionCodes::default());
        let ExtensionCodes { opcode, first_event, first_error } = &mut codes;
        // SAFETY: the display is open.
        (unsafe { (xlib.XQueryExtension)(display, name.as_ptr(), opcode, first_event, first_error) } != 0)
            .then_some(codes)
    }

    /// Calls the application's error handler, as if the server had refused a request with these major and minor
    /// opcodes. The handler may do anything, and Xlib's own ends the process: hold no lock.
    pub fn raise(self, error_code: u8, [request_code, minor_code]: [u8; 2], resourceid: c_ulong) {
        let Some((display, xlib, _)) = self.with_xlib() else { return };
        // SAFETY: the display is open, and the variable is where `XSetErrorHandler` keeps the handler.
        unsafe {
            let Ok(variable) = xlib._library.get::<*const Option<ErrorHandler>>("_XErrorFunction") else { return };
            // Toolkits trap errors by serial number, so this one needs a request of its own.
            (xlib.XNoOp)(display);
            let serial = (xlib.XNextRequest)(display).wrapping_sub(1);
            let mut event = XErrorEvent { type_: 0, display, resourceid, serial, error_code, request_code, minor_code };
            if let Some(handler) = variable.read() {
                handler(display, &mut event);
            }
        }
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
            Server::new(
                Connection::borrowed((bridge.XGetXCBConnection)(display))?,
                (xlib.XDefaultScreen)(display),
                None,
            )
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

/// An open display of the server that `closed` led to.
pub(super) fn other_connection(closed: &Server) -> Option<Arc<Server>> {
    SERVERS.lock().values().find(|server| server.is_same_server(closed)).cloned()
}

extern "C" fn on_close(display: *mut Display, _: *mut XExtCodes) -> c_int {
    let _no_fork = fork::defer();
    let server = SERVERS.lock().remove(&XlibDisplay(display.addr()));
    if let Some(server) = server {
        server.close();
    }
    0
}
