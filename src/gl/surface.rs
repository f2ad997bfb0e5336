//! The default framebuffer, as a window system gives it to a context.

use super::observe;
use super::pixels::InternalFormat;
use super::texture::{DefinedImage, ImageShape};
use crate::exec::fork::Mutex;
use crate::exec::format::{Format, Texel};
use crate::exec::image::{Extent, ImageView, OutOfMemory, Position, Region};
use crate::journal::Journal;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most pixels along a side.
pub const MAX_SIZE: u32 = 16_384;

/// Where a window system shows a surface.
pub trait Window: Send + Sync {
    /// Width and height. `None` once the window is gone.
    fn size(&self) -> Option<(u32, u32)>;
    fn show(&self, image: &ImageView);
}

/// The buffers that a surface has. Colour has 8 bits a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceFormat {
    /// 0 or 8.
    pub alpha_bits: u8,
    /// 0, 16 or 24.
    pub depth_bits: u8,
    /// 0 or 8.
    pub stencil_bits: u8,
    /// 0 or 4.
    pub samples: u8,
    /// Of each of four channels: 0 or 16.
    pub accumulation_bits: u8,
    pub double_buffered: bool,
    pub srgb: bool,
}

/// A pbuffer or a window.
pub struct Surface {
    pub format: SurfaceFormat,
    /// Locked because a window system replaces them, perhaps from another thread, to resize or swap.
    images: Mutex<SurfaceImages>,
    /// Made at its first use, since few applications that are given one want it.
    accumulation: Mutex<Option<ImageView>>,
    window: Option<Box<dyn Window>>,
    /// Whether the front buffer may differ from what the window shows.
    front_used: AtomicBool,
}

#[derive(Clone)]
pub struct SurfaceImages {
    pub front: DefinedImage,
    pub back: Option<DefinedImage>,
    pub depth_stencil: Option<DefinedImage>,
}

fn copy_overlap(source: &DefinedImage, target: &DefinedImage) {
    let (a, b) = (source.shape.extent, target.shape.extent);
    let overlap = Extent::new(a.width.min(b.width), a.height.min(b.height), 1);
    source.view.copy_to(Region::whole(overlap), &target.view, Position::default());
}

impl SurfaceImages {
    fn all(&self) -> impl Iterator<Item = &DefinedImage> {
        [&self.front].into_iter().chain(&self.back).chain(&self.depth_stencil)
    }

    fn allocate(format: SurfaceFormat, width: u32, height: u32) -> Option<Self> {
        let image = |stored| {
            let shape = ImageShape::new(InternalFormat::of(stored), Extent::new(width, height, 1));
            DefinedImage::allocate(ImageShape { samples: format.samples.into(), ..shape })
        };
        let color = if format.alpha_bits == 0 { Format::Srgb8 } else { Format::Srgb8Alpha8 };
        let color = if format.srgb { color } else { color.without_srgb() };
        let depth_stencil = match (format.depth_bits, format.stencil_bits) {
            (0, 0) => None,
            (0, _) => Some(Format::Stencil8),
            (16, 0) => Some(Format::Depth16),
            (_, 0) => Some(Format::Depth24),
            _ => Some(Format::Depth24Stencil8),
        };
        Some(Self {
            front: image(color).ok()?,
            back: format.double_buffered.then(|| image(color)).transpose().ok()?,
            depth_stencil: depth_stencil.map(image).transpose().ok()?,
        })
    }
}

impl Surface {
    /// `None` if there is no memory for it.
    pub fn new(format: SurfaceFormat, width: u32, height: u32) -> Option<Self> {
        let images = Mutex::new(SurfaceImages::allocate(format, width, height)?);
        Some(Self { format, images, accumulation: Mutex::default(), window: None, front_used: AtomicBool::new(false) })
    }

    /// `None` if there is no memory for it, or the window is gone.
    pub fn for_window(format: SurfaceFormat, window: Box<dyn Window>) -> Option<Self> {
        let (width, height) = window.size()?;
        Some(Self { window: Some(window), ..Self::new(format, width.min(MAX_SIZE), height.min(MAX_SIZE))? })
    }

    /// Takes the window's size, keeping the pixels that still fit. With no memory for that, the old size stays.
    pub fn follow_window(&self) {
        let Some((width, height)) = self.window.as_ref().and_then(|window| window.size()) else { return };
        let size = (width.min(MAX_SIZE), height.min(MAX_SIZE));
        if size != self.size()
            && let Some(resized) = SurfaceImages::allocate(self.format, size.0, size.1)
        {
            let mut images = self.images.lock();
            images.all().zip(resized.all()).for_each(|(old, new)| copy_overlap(old, new));
            *images = resized;
        }
    }

    /// Shows the back buffer, which keeps its contents.
    pub fn swap(&self) {
        let images = self.images();
        if let Some(back) = &images.back {
            copy_overlap(back, &images.front);
            self.note_front_use();
        }
        self.flush();
        self.note_pbuffer_frame(Journal::get());
        self.follow_window();
    }

    fn note_pbuffer_frame(&self, journal: Option<&Journal>) {
        if let Some(journal) = journal.filter(|_| self.window.is_none()) {
            let images = self.images();
            observe::note_pbuffer_frame(journal, &images.back.unwrap_or(images.front).view);
        }
    }

    pub fn note_front_use(&self) {
        self.front_used.store(true, Ordering::Relaxed);
    }

    /// Shows what was drawn to the front buffer.
    pub fn flush(&self) {
        if let Some(window) = &self.window
            && self.front_used.swap(false, Ordering::Relaxed)
        {
            let front = self.images().front.view;
            window.show(&front);
            observe::note_window_frame(&front);
        }
    }

    /// Width and height.
    pub fn size(&self) -> (u32, u32) {
        let extent = self.images.lock().front.shape.extent;
        (extent.width, extent.height)
    }

    /// The accumulation buffer, at the surface's size. It starts from zeroes when that changes.
    pub fn accumulation(&self) -> Result<ImageView, OutOfMemory> {
        let (width, height) = self.size();
        let (extent, mut kept) = (Extent::new(width, height, 1), self.accumulation.lock());
        let fitting = kept.take().filter(|image| image.extent() == extent);
        Ok(kept.insert(fitting.map_or_else(|| ImageView::allocate(Format::Rgba16Snorm, extent, 1), Ok)?).clone())
    }

    pub fn images(&self) -> SurfaceImages {
        self.images.lock().clone()
    }
}

/// One row of a surface's colour buffer, numbered from the bottom, with its samples resolved.
pub fn read_rgba(image: &ImageView, y: u32, row: &mut [[u8; 4]]) {
    let at = Position::new(0, y, 0);
    match (image.format(), image.samples()) {
        (Format::Rgba8, 1) => image.read_bytes(at, row.as_flattened_mut()),
        (Format::Rgb8, 1) => {
            // Its texels are padded to four bytes.
            image.read_bytes(at, row.as_flattened_mut());
            row.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
        }
        _ => {
            let mut texels = vec![Texel::default(); row.len()];
            image.read_resolved_row(at, &mut texels);
            let to_byte = |value: f32| (value * 255.0 + 0.5) as u8;
            row.iter_mut().zip(texels).for_each(|(pixel, texel)| *pixel = texel.floats().map(to_byte));
        }
    }
}

impl super::Context {
    /// `glFlush` and `glFinish`. Every command is complete when it returns, so only a window has work left.
    pub fn flush(&self) {
        if let Some(surface) = &self.draw_surface {
            surface.flush();
            surface.note_pbuffer_frame(self.journal);
        }
    }

    /// An application tells of a resized window by setting a viewport of the new size, before it draws.
    pub fn notice_viewport(&self, width: i32, height: i32) {
        if let Some(surface) = &self.draw_surface
            && self.framebuffers.draw.0 == 0
            && surface.size() != (width as u32, height as u32)
        {
            surface.follow_window();
        }
    }
}
