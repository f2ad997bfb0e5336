//! X11 windows and pixmaps, for GLX and EGL. Its libraries are opened when an application first hands us a display or
//! asks for a window.

mod drawable;
mod font;
mod library;
mod setup;
mod xcb;
mod xlib;

pub use drawable::X11Drawable;
pub use font::Glyph;
pub use setup::{VisualKind, Visuals};
pub use xcb::Xid;
pub use xlib::{ExtensionCodes, XlibDisplay};

use parking_lot::{Mutex, RwLock};
use setup::Setup;
use std::sync::Arc;
use xcb::Connection;

/// A connection to an X server.
pub struct Server {
    /// `None` once the application has closed it.
    connection: RwLock<Option<Connection>>,
    peer: Vec<u8>,
    /// The process that opened it, if we did and not the application.
    opener: Option<u32>,
    setup: Setup,
    /// The id of a graphics context that exists only while an image is sent, so that nothing needs the connection when
    /// a surface is dropped.
    graphics_context: Mutex<Option<Xid>>,
    pub default_screen: i32,
}

impl Server {
    fn new(connection: Connection, default_screen: i32, opener: Option<u32>) -> Arc<Self> {
        let (setup, peer) = (Setup::parse(connection.setup()).unwrap_or_default(), connection.peer());
        let connection = RwLock::new(Some(connection));
        Arc::new(Self { connection, peer, opener, setup, graphics_context: None.into(), default_screen })
    }

    /// This process's own connection to the server that `DISPLAY` names. The child of a fork makes another.
    pub fn from_environment() -> Option<Arc<Self>> {
        static OWN: Mutex<Option<(u32, Arc<Server>)>> = Mutex::new(None);
        let (mut own, process) = (OWN.lock(), std::process::id());
        own.take_if(|(owner, _)| *owner != process);
        if own.is_none() && std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
            *own =
                Connection::open().map(|(connection, screen)| (process, Self::new(connection, screen, Some(process))));
        }
        own.as_ref().map(|(_, server)| server.clone())
    }

    /// # Safety
    /// `address` is that of an `xcb_connection_t` that stays open until [`Self::close`].
    pub unsafe fn from_xcb(address: usize) -> Option<Arc<Self>> {
        // SAFETY: as the caller promises.
        unsafe { Connection::borrowed(std::ptr::with_exposed_provenance_mut(address)) }
            .map(|xcb| Self::new(xcb, 0, None))
    }

    /// Ends our use of the connection. Surfaces that are still current show nothing from now on.
    pub fn close(&self) {
        *self.connection.write() = None;
    }

    pub fn is_closed(&self) -> bool {
        self.connection.read().is_none()
    }

    /// Whether it is the connection of a parent process, whose requests and replies would mix with ours.
    pub fn is_inherited(&self) -> bool {
        self.opener.is_some_and(|opener| opener != std::process::id())
    }

    /// Whether both lead to one server, so that an id means the same to both.
    pub fn is_same_server(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || !self.peer.is_empty() && self.peer == other.peer
    }

    /// `None` if there is no such screen.
    pub fn visuals(&self, screen: i32) -> Option<&Visuals> {
        self.setup.screens.get(usize::try_from(screen).ok()?)
    }

    pub fn new_id(&self) -> Option<Xid> {
        self.connection.read().as_ref().map(Connection::new_id)
    }

    pub fn has_drawable(&self, id: Xid) -> bool {
        self.connection.read().as_ref().is_some_and(|connection| connection.geometry(id).is_some())
    }
}
