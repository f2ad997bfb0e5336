//! Moves pictures between surfaces and the server's windows and pixmaps.

use super::xcb::Connection;
use super::{Server, Xid, xlib};
use crate::exec::fork;
use crate::exec::image::{ImageView, Position};
use crate::gl::surface::{Native, SurfaceImages, read_rgba};
use std::sync::Arc;

/// The most pixels in one request, which is below what servers take without the BIG-REQUESTS extension.
/// It also bounds the memory that a picture takes on its way.
const PIXELS_PER_REQUEST: usize = 60_000;

/// A window or a pixmap.
pub struct X11Drawable {
    server: Arc<Server>,
    id: Xid,
    depth: u8,
    /// A pixmap has none.
    pub visual: Option<u32>,
}

impl Server {
    pub fn window(self: &Arc<Self>, id: Xid) -> Option<X11Drawable> {
        self.drawable(id).filter(|drawable| drawable.visual.is_some())
    }

    pub fn pixmap(self: &Arc<Self>, id: Xid) -> Option<X11Drawable> {
        self.drawable(id).filter(|drawable| drawable.visual.is_none())
    }

    fn drawable(self: &Arc<Self>, id: Xid) -> Option<X11Drawable> {
        let connection = self.connection.read();
        let (depth, visual) = (connection.as_ref()?.geometry(id)?.depth, connection.as_ref()?.visual_of(id));
        Some(X11Drawable { server: self.clone(), id, depth, visual })
    }
}

impl X11Drawable {
    /// Whether it can show our images.
    pub fn has_byte_channels(&self) -> bool {
        matches!(self.depth, 24 | 32)
    }

    /// A window may outlive the connection that it was first used through, and be in use through another.
    fn with_connection<R>(&self, work: impl FnOnce(&Server, &Connection) -> Option<R>) -> Option<R> {
        let _no_fork = fork::defer();
        let server = match &self.server {
            first if first.is_closed() => xlib::other_connection(first)?,
            first if first.is_inherited() => Server::from_environment().filter(|own| own.is_same_server(first))?,
            first => first.clone(),
        };
        let connection = server.connection.read();
        work(&server, connection.as_ref()?)
    }

    /// Draws an image at the top left.
    pub fn put(&self, image: &ImageView) {
        let (width, height) = (image.extent().width as usize, image.extent().height);
        let Some(band_height) = PIXELS_PER_REQUEST.checked_div(width) else { return };
        let (image, mut band) = (image.without_srgb(), Vec::new());
        self.with_connection(|server, connection| {
            let mut context = server.graphics_context.lock();
            let context = *context.get_or_insert_with(|| connection.new_id());
            connection.with_graphics_context(context, self.id, || {
                for top in (0..height).step_by(band_height) {
                    band.resize(width * band_height.min((height - top) as usize), [0; 4]);
                    for (row, y) in band.chunks_mut(width).zip((0..height - top).rev()) {
                        read_rgba(&image, y, row);
                    }
                    if server.setup.is_big_endian {
                        band.iter_mut().for_each(|pixel| pixel.rotate_right(1));
                    } else {
                        band.iter_mut().for_each(|pixel| pixel.swap(0, 2));
                    }
                    connection.put_rows(self.id, context, self.depth, width as u16, top as i16, &band);
                }
            });
            Some(())
        });
    }
}

impl Native for X11Drawable {
    fn size(&self) -> Option<(u32, u32)> {
        let geometry = self.with_connection(|_, connection| connection.geometry(self.id))?;
        Some((geometry.width.into(), geometry.height.into()))
    }

    fn show(&self, images: &SurfaceImages) {
        self.put(&images.front.view);
    }

    /// Only pixels that differ from what was shown are taken, so the others keep their samples.
    fn fetch(&self, front: &ImageView) {
        let (front, extent) = (front.without_srgb(), front.extent());
        let (width, height) = (extent.width as usize, extent.height);
        let Some(band_height) = PIXELS_PER_REQUEST.checked_div(width) else { return };
        for top in (0..height).step_by(band_height) {
            let rows = (height - top).min(band_height as u32) as u16;
            let band = self.with_connection(|_, connection| connection.pixels(self.id, width as u16, top as i16, rows));
            self.take_rows(&band.unwrap_or_default(), &front, height - top);
        }
    }
}

impl X11Drawable {
    /// Gives the server's rows to those of `front` that lie below row `end`, from the top down.
    fn take_rows(&self, pixels: &[[u8; 4]], front: &ImageView, end: u32) {
        let mut shown = vec![[0; 4]; front.extent().width as usize];
        for (row, y) in pixels.chunks(shown.len()).zip((0..end).rev()) {
            read_rgba(front, y, &mut shown);
            for ((&[a, b, c, d], &old), x) in row.iter().zip(&shown).zip(0..) {
                let mut new = if self.server.setup.is_big_endian { [b, c, d, a] } else { [c, b, a, d] };
                if self.depth < 32 {
                    new[3] = old[3];
                }
                for sample in (0..front.samples()).filter(|_| new != old) {
                    front.write_bytes(Position { x, y, layer: 0, sample }, &new);
                }
            }
        }
    }
}
