//! The application's colour buffer, and the copy of the depth buffer that it may ask for.

use super::enums::*;
use crate::exec::buffer::{ClientBytes, ClientRoom};
use crate::exec::fork::Mutex;
use crate::exec::format::{Format, Texel};
use crate::exec::image::{ImageView, Position};
use crate::gl::enums::{GL_FLOAT, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_SHORT_5_6_5, GLenum};
use crate::gl::surface::{Native, SurfaceImages};
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

/// Each format, with the stored channel that each of its elements holds. A packed pixel is one element.
const ORDERS: [(i32, &[usize]); 6] = [
    (RGBA, &[0, 1, 2, 3]),
    (BGRA, &[2, 1, 0, 3]),
    (ARGB, &[3, 0, 1, 2]),
    (RGB, &[0, 1, 2]),
    (BGR, &[2, 1, 0]),
    (RGB_565, &[0]),
];

/// A type and a count of elements, with the size of one and the format that is drawn in.
const STORAGE: [(GLenum, usize, usize, Format); 7] = [
    (GL_UNSIGNED_BYTE, 4, 1, Format::Rgba8),
    (GL_UNSIGNED_BYTE, 3, 1, Format::Rgb8),
    (GL_UNSIGNED_SHORT, 4, 2, Format::Rgba16),
    (GL_UNSIGNED_SHORT, 3, 2, Format::Rgb16),
    (GL_FLOAT, 4, 4, Format::Rgba32Float),
    (GL_FLOAT, 3, 4, Format::Rgb32Float),
    (GL_UNSIGNED_SHORT_5_6_5, 1, 2, Format::Rgb565),
];

pub fn is_format(format: i32) -> bool {
    ORDERS.iter().any(|row| row.0 == format)
}

/// How the application's pixels are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pixels {
    pub data_type: GLenum,
    pub stored: Format,
    order: &'static [usize],
    element_bytes: usize,
}

impl Pixels {
    /// `None` if the two do not go together.
    pub fn new(format: i32, data_type: GLenum) -> Option<Self> {
        let &(_, order) = ORDERS.iter().find(|row| row.0 == format)?;
        let &(.., element_bytes, stored) = STORAGE.iter().find(|row| (row.0, row.1) == (data_type, order.len()))?;
        Some(Self { data_type, stored, order, element_bytes })
    }

    fn bytes(self) -> usize {
        self.order.len() * self.element_bytes
    }

    fn is_as_stored(self) -> bool {
        self.order.is_sorted() && self.bytes() == self.stored.element_bytes()
    }

    /// For each byte of a pixel, its place in a stored texel.
    fn places(self) -> Vec<usize> {
        self.order.iter().flat_map(|channel| channel * self.element_bytes..(channel + 1) * self.element_bytes).collect()
    }
}

/// What `OSMesaPixelStore` sets.
#[derive(Clone, Copy)]
pub struct Rows {
    /// In pixels. 0 stands for the width.
    pub length: u32,
    pub y_up: bool,
}

#[derive(Clone, Copy)]
struct Place {
    address: usize,
    rows: Rows,
}

pub struct ClientBuffer {
    pub pixels: Pixels,
    pub width: u32,
    pub height: u32,
    /// `None` while the application promises no memory.
    place: Mutex<Option<Place>>,
    /// Made when it is first asked for. The application has a pointer to it, so it never moves.
    depth: Mutex<Option<Box<[AtomicU32]>>>,
}

impl ClientBuffer {
    pub fn new(pixels: Pixels, width: u32, height: u32) -> Self {
        Self { pixels, width, height, place: None.into(), depth: None.into() }
    }

    /// # Safety
    /// Whenever this buffer's surface is used, until the next call or [`Self::forget`], `address` must be that of
    /// memory for all the rows.
    pub unsafe fn move_to(&self, address: usize, rows: Rows) {
        *self.place.lock() = Some(Place { address, rows });
    }

    pub fn forget(&self) {
        *self.place.lock() = None;
    }

    pub fn address(&self) -> Option<usize> {
        self.place.lock().map(|place| place.address)
    }

    /// The bytes of a row, which is numbered from the bottom.
    fn row(&self, rows: Rows, y: u32) -> Range<usize> {
        let length = if rows.length == 0 { self.width } else { rows.length };
        let start = if rows.y_up { y } else { self.height - 1 - y } as usize * length as usize * self.pixels.bytes();
        start..start + self.width as usize * self.pixels.bytes()
    }

    fn byte_size(&self, rows: Rows) -> usize {
        self.row(Rows { y_up: true, ..rows }, self.height - 1).end
    }

    /// The address of the depth values, bottom row first, and the size of one. `None` if there is no memory for them.
    pub fn depth_values(&self, image: &ImageView) -> Option<(usize, usize)> {
        let (mut copy, bytes) = (self.depth.lock(), depth_bytes(image));
        if copy.is_none() {
            let words = (self.width as usize * self.height as usize * bytes).div_ceil(size_of::<u32>());
            *copy = bytemuck::try_zeroed_slice_box(words).ok();
        }
        copy_depth(image, copy.as_ref()?);
        Some((copy.as_ref()?.as_ptr().expose_provenance(), bytes))
    }
}

fn depth_bytes(image: &ImageView) -> usize {
    if image.format() == Format::Depth16 { 2 } else { 4 }
}

/// Depth is an integer in the low bits. Above 24 of them lies the stencil index, as Mesa has it.
fn copy_depth(image: &ImageView, words: &[AtomicU32]) {
    let (extent, bits) = (image.extent(), image.format().layout().fields[0].bits);
    let has_stencil = image.format() == Format::Depth24Stencil8;
    let value = move |texel: Texel| {
        let depth = (f64::from(texel.floats()[0]) * f64::from(u32::MAX >> (32 - bits))).round() as u32;
        if has_stencil { depth | texel.0[1] << 24 } else { depth }
    };
    let mut values = (0..extent.height).flat_map(|y| {
        let mut texels = vec![Texel::default(); extent.width as usize];
        image.read_row(Position::new(0, y, 0), &mut texels);
        texels.into_iter().map(value)
    });
    let mut next = || values.next().unwrap_or(0);
    for word in words {
        let whole = if depth_bytes(image) == 2 { bytemuck::cast([next() as u16, next() as u16]) } else { next() };
        word.store(whole, Ordering::Relaxed);
    }
}

impl Native for ClientBuffer {
    fn size(&self) -> Option<(u32, u32)> {
        Some((self.width, self.height))
    }

    fn show(&self, images: &SurfaceImages) {
        let place = self.place.lock();
        let Some(Place { address, rows }) = *place else { return };
        // SAFETY: by the contract of `move_to`.
        let mut room = unsafe { ClientRoom::new(std::ptr::with_exposed_provenance_mut(address), self.byte_size(rows)) };
        let (front, texel_bytes, places) =
            (&images.front.view, self.pixels.stored.element_bytes(), self.pixels.places());
        let mut stored = vec![0; self.width as usize * texel_bytes];
        for y in 0..self.height {
            room.write_row(self.row(rows, y), |row| {
                if self.pixels.is_as_stored() {
                    return front.read_bytes(Position::new(0, y, 0), row);
                }
                front.read_bytes(Position::new(0, y, 0), &mut stored);
                for (pixel, texel) in row.chunks_exact_mut(places.len()).zip(stored.chunks_exact(texel_bytes)) {
                    pixel.iter_mut().zip(&places).for_each(|(byte, &place)| *byte = texel[place]);
                }
            });
        }
        if let (Some(copy), Some(depth)) = (&*self.depth.lock(), &images.depth_stencil) {
            copy_depth(&depth.view, copy);
        }
    }

    fn fetch(&self, front: &ImageView) {
        let place = self.place.lock();
        let Some(Place { address, rows }) = *place else { return };
        // SAFETY: by the contract of `move_to`.
        let bytes = unsafe { ClientBytes::new(std::ptr::with_exposed_provenance(address), self.byte_size(rows)) };
        let (texel_bytes, places) = (self.pixels.stored.element_bytes(), self.pixels.places());
        let (mut stored, mut scratch) = (vec![0; self.width as usize * texel_bytes], Vec::new());
        for y in 0..self.height {
            let row = bytes.row(self.row(rows, y), &mut scratch);
            if self.pixels.is_as_stored() {
                front.write_bytes(Position::new(0, y, 0), row);
                continue;
            }
            for (pixel, texel) in row.chunks_exact(places.len()).zip(stored.chunks_exact_mut(texel_bytes)) {
                pixel.iter().zip(&places).for_each(|(&byte, &place)| texel[place] = byte);
            }
            front.write_bytes(Position::new(0, y, 0), &stored);
        }
    }
}
