//! X11 windows, for GLX and EGL. Its libraries are opened when an application first hands us a display or asks for a
//! window.

mod library;
mod setup;
mod xcb;
mod xlib;

pub use xcb::Xid;
pub use xlib::XlibDisplay;

use crate::exec::image::ImageView;
use crate::gl::surface::{Window, read_rgba};
use parking_lot::{Mutex, RwLock};
use setup::Setup;
use std::sync::Arc;
use xcb::Connection;

/// The most pixels in one request, which is below what servers take without the BIG-REQUESTS extension.
const PIXELS_PER_REQUEST: usize = 60_000;

/// A connection to an X server.
pub struct Server {
    /// `None` once the application has closed it.
    connection: RwLock<Option<Connection>>,
    setup: Setup,
    pub default_screen: i32,
}

impl Server {
    fn new(connection: Connection, default_screen: i32) -> Arc<Self> {
        let setup = Setup::parse(connection.setup()).unwrap_or_default();
        Arc::new(Self { connection: RwLock::new(Some(connection)), setup, default_screen })
    }

    /// Our own connection to the server that `DISPLAY` names.
    pub fn from_environment() -> Option<Arc<Self>> {
        static OWN: Mutex<Option<Arc<Server>>> = Mutex::new(None);
        let mut own = OWN.lock();
        if own.is_none() && std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
            *own = Connection::open().map(|(connection, screen)| Self::new(connection, screen));
        }
        own.clone()
    }

    /// # Safety
    /// `address` is that of an `xcb_connection_t` that stays open until [`Self::close`].
    pub unsafe fn from_xcb(address: usize) -> Option<Arc<Self>> {
        // SAFETY: as the caller promises.
        unsafe { Connection::borrowed(std::ptr::with_exposed_provenance_mut(address)) }.map(|xcb| Self::new(xcb, 0))
    }

    /// Ends our use of the connection. Surfaces that are still current show nothing from now on.
    pub fn close(&self) {
        *self.connection.write() = None;
    }

    pub fn is_closed(&self) -> bool {
        self.connection.read().is_none()
    }

    /// The ids of the visuals that our windows can have. `None` if there is no such screen.
    pub fn visuals(&self, screen: i32) -> Option<&[u32]> {
        self.setup.visuals.get(usize::try_from(screen).ok()?).map(Vec::as_slice)
    }

    pub fn new_id(&self) -> Option<Xid> {
        self.connection.read().as_ref().map(Connection::new_id)
    }

    /// `None` unless `id` is a window whose pixels have 8 bits a channel.
    pub fn window(self: &Arc<Self>, id: Xid) -> Option<Box<dyn Window>> {
        let depth = self.connection.read().as_ref()?.geometry(id)?.depth;
        let graphics_context = Mutex::new(self.new_id()?);
        matches!(depth, 24 | 32).then(|| Box::new(X11Window { server: self.clone(), id, depth, graphics_context }) as _)
    }

    pub fn has_drawable(&self, id: Xid) -> bool {
        self.connection.read().as_ref().is_some_and(|connection| connection.geometry(id).is_some())
    }
}

struct X11Window {
    server: Arc<Server>,
    id: Xid,
    depth: u8,
    /// It exists only while an image is sent, so that nothing needs the connection when a surface is dropped.
    graphics_context: Mutex<Xid>,
}

impl Window for X11Window {
    fn size(&self) -> Option<(u32, u32)> {
        let geometry = self.server.connection.read().as_ref()?.geometry(self.id)?;
        Some((geometry.width.into(), geometry.height.into()))
    }

    fn show(&self, image: &ImageView) {
        let (connection, context) = (self.server.connection.read(), self.graphics_context.lock());
        let Some(connection) = connection.as_ref() else { return };
        let (width, height) = (image.extent().width as usize, image.extent().height);
        let band_height = (PIXELS_PER_REQUEST / width).max(1);
        let (image, mut band) = (image.without_srgb(), Vec::new());
        connection.with_graphics_context(*context, self.id, || {
            for top in (0..height).step_by(band_height) {
                band.resize(width * band_height.min((height - top) as usize), [0; 4]);
                for (row, y) in band.chunks_mut(width).zip((0..height - top).rev()) {
                    read_rgba(&image, y, row);
                }
                if self.server.setup.is_big_endian {
                    band.iter_mut().for_each(|pixel| pixel.rotate_right(1));
                } else {
                    band.iter_mut().for_each(|pixel| pixel.swap(0, 2));
                }
                connection.put_rows(self.id, *context, self.depth, width as u16, top as i16, &band);
            }
        });
    }
}
