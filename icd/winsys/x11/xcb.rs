//! The few requests that the driver sends, through libxcb. Each is checked or has a reply, so its error comes back
//! here and never reaches Xlib's handler, whose default is to end the process.

use super::library::library;
use std::ffi::{c_char, c_int, c_void};
use std::ptr::{NonNull, null, null_mut};

/// The id of a window or another resource of the server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Xid(pub u32);

type Raw = NonNull<c_void>;

#[repr(C)]
struct Cookie(u32);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Geometry {
    response_type: u8,
    pub depth: u8,
    sequence: u16,
    length: u32,
    root: Xid,
    origin: [i16; 2],
    pub width: u16,
    pub height: u16,
}

/// The start of the replies to `GetWindowAttributes` and `GetImage`.
#[repr(C)]
struct Reply {
    type_and_sequence: u32,
    /// How many words follow the first 32 bytes.
    length: u32,
    visual: u32,
}

library! {
    static FUNCTIONS: Functions = ["libxcb.so.1"];
    xcb_connect(*const c_char, *mut c_int) -> Raw;
    xcb_disconnect(Raw) -> ();
    xcb_connection_has_error(Raw) -> c_int;
    xcb_get_setup(Raw) -> *const u16;
    xcb_generate_id(Raw) -> Xid;
    xcb_get_geometry(Raw, Xid) -> Cookie;
    xcb_get_geometry_reply(Raw, Cookie, *mut *mut c_void) -> *mut Geometry;
    xcb_get_file_descriptor(Raw) -> c_int;
    xcb_get_window_attributes(Raw, Xid) -> Cookie;
    xcb_get_window_attributes_reply(Raw, Cookie, *mut *mut c_void) -> *mut Reply;
    xcb_get_image(Raw, u8, Xid, i16, i16, u16, u16, u32) -> Cookie;
    xcb_get_image_reply(Raw, Cookie, *mut *mut c_void) -> *mut Reply;
    xcb_create_gc_checked(Raw, Xid, Xid, u32, *const c_void) -> Cookie;
    xcb_free_gc_checked(Raw, Xid) -> Cookie;
    xcb_put_image_checked(Raw, u8, Xid, Xid, u16, u16, i16, i16, u8, u8, u32, *const u8) -> Cookie;
    xcb_discard_reply(Raw, Cookie) -> ();
    xcb_request_check(Raw, Cookie) -> *mut c_void;
}

const Z_PIXMAP: u8 = 2;

/// An open `xcb_connection_t`.
pub struct Connection {
    raw: Raw,
    xcb: &'static Functions,
}

// SAFETY: libxcb locks a connection itself.
unsafe impl Send for Connection {}
// SAFETY: as above.
unsafe impl Sync for Connection {}

impl Connection {
    /// # Safety
    /// `raw` is null, or a connection that stays open for as long as the result is used.
    pub unsafe fn borrowed(raw: *mut c_void) -> Option<Self> {
        Some(Self { raw: NonNull::new(raw)?, xcb: FUNCTIONS.as_ref()? })
    }

    /// A connection to the server that `DISPLAY` names, and its default screen. It is never closed.
    pub fn open() -> Option<(Self, i32)> {
        let (xcb, mut screen) = (FUNCTIONS.as_ref()?, 0);
        // SAFETY: `xcb_connect` always returns a connection, and one that failed may be disconnected.
        unsafe {
            let raw = (xcb.xcb_connect)(null(), &mut screen);
            if (xcb.xcb_connection_has_error)(raw) != 0 {
                (xcb.xcb_disconnect)(raw);
                return None;
            }
            Some((Self { raw, xcb }, screen))
        }
    }

    /// What the server said of itself when the connection was made. Empty if the connection has failed.
    pub fn setup(&self) -> &[u8] {
        // SAFETY: the setup lives as long as the connection. Its fourth field counts the words after the first two.
        unsafe {
            let setup = (self.xcb.xcb_get_setup)(self.raw);
            if setup.is_null() {
                return &[];
            }
            std::slice::from_raw_parts(setup.cast(), 8 + 4 * usize::from(*setup.add(3)))
        }
    }

    /// An id that no resource of this server has.
    pub fn new_id(&self) -> Xid {
        // SAFETY: the connection is open.
        unsafe { (self.xcb.xcb_generate_id)(self.raw) }
    }

    /// The socket's address at the server, which all connections to one server share. Empty if it is not known.
    pub fn peer(&self) -> Vec<u8> {
        let mut address = vec![0; size_of::<libc::sockaddr_storage>()];
        let mut length = address.len() as libc::socklen_t;
        // SAFETY: the connection is open, and `length` is the room for the address.
        let status = unsafe {
            libc::getpeername((self.xcb.xcb_get_file_descriptor)(self.raw), address.as_mut_ptr().cast(), &mut length)
        };
        address.truncate(if status == 0 { length as usize } else { 0 });
        address
    }

    /// Waits for a reply, and gives what `read` finds in it. `None` if the request failed.
    ///
    /// # Safety
    /// `wait` must be the reply function of the request that gave `cookie`.
    unsafe fn reply<T, R>(
        &self,
        cookie: Cookie,
        wait: unsafe extern "C" fn(Raw, Cookie, *mut *mut c_void) -> *mut T,
        read: impl FnOnce(*const T) -> R,
    ) -> Option<R> {
        let mut error = null_mut();
        // SAFETY: the connection is open. The reply and the error are null or ours to free.
        unsafe {
            let reply = wait(self.raw, cookie, &mut error);
            let found = (!reply.is_null()).then(|| read(reply));
            libc::free(reply.cast());
            libc::free(error);
            found
        }
    }

    /// `None` if there is no such drawable.
    pub fn geometry(&self, drawable: Xid) -> Option<Geometry> {
        let xcb = self.xcb;
        // SAFETY: the connection is open, and the two functions belong together.
        unsafe { self.reply((xcb.xcb_get_geometry)(self.raw, drawable), xcb.xcb_get_geometry_reply, |reply| *reply) }
    }

    /// `None` if there is no such window.
    pub fn visual_of(&self, window: Xid) -> Option<u32> {
        // SAFETY: the connection is open, and the two functions belong together.
        unsafe {
            let cookie = (self.xcb.xcb_get_window_attributes)(self.raw, window);
            self.reply(cookie, self.xcb.xcb_get_window_attributes_reply, |reply| (*reply).visual)
        }
    }

    /// Rows at the left of a drawable, from row `top` down. `None` if they are not all in it, or a window's on screen.
    pub fn pixels(&self, drawable: Xid, width: u16, top: i16, height: u16) -> Option<Vec<[u8; 4]>> {
        // SAFETY: the connection is open, the two functions belong together, and the reply is as long as it says.
        unsafe {
            let cookie = (self.xcb.xcb_get_image)(self.raw, Z_PIXMAP, drawable, 0, top, width, height, u32::MAX);
            self.reply(cookie, self.xcb.xcb_get_image_reply, |reply| {
                std::slice::from_raw_parts(reply.byte_add(32).cast(), (*reply).length as usize).to_vec()
            })
        }
    }

    /// Runs `draw` while `id` names a graphics context for `drawable`, and waits until the server has drawn it.
    pub fn with_graphics_context(&self, id: Xid, drawable: Xid, draw: impl FnOnce()) {
        // SAFETY: the connection is open, and an empty mask needs no values.
        self.ignore_error(unsafe { (self.xcb.xcb_create_gc_checked)(self.raw, id, drawable, 0, null()) });
        draw();
        // SAFETY: the connection is open, and the error is null or ours to free.
        unsafe { libc::free((self.xcb.xcb_request_check)(self.raw, (self.xcb.xcb_free_gc_checked)(self.raw, id))) };
    }

    /// Draws whole rows of `width` pixels, from row `top` down.
    pub fn put_rows(&self, drawable: Xid, context: Xid, depth: u8, width: u16, top: i16, pixels: &[[u8; 4]]) {
        let (height, bytes) = ((pixels.len() / usize::from(width)) as u16, pixels.as_flattened());
        let (put, length) = (self.xcb.xcb_put_image_checked, bytes.len() as u32);
        // SAFETY: the connection is open, and the length is that of the data.
        let cookie = unsafe {
            put(self.raw, Z_PIXMAP, drawable, context, width, height, 0, top, 0, depth, length, bytes.as_ptr())
        };
        self.ignore_error(cookie);
    }

    fn ignore_error(&self, cookie: Cookie) {
        // SAFETY: the cookie came from this connection.
        unsafe { (self.xcb.xcb_discard_reply)(self.raw, cookie) }
    }
}
