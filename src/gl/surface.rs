//! The default framebuffer, as a window system gives it to a context.

use super::observe;
use super::pixels::InternalFormat;
use super::texture::{DefinedImage, ImageShape};
use crate::exec::fork::Mutex;
use crate::exec::format::{Format, Texel};
use crate::exec::image::{Extent, ImageView, OutOfMemory, Position, Region};
use crate::journal::Journal;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most pixels along a side.
pub const MAX_SIZE: u32 = 16_384;

/// What holds a surface's picture for the application: a window, a pixmap or its own memory.
pub trait Native: Send + Sync {
    /// Width and height. `None` once it is gone.
    fn size(&self) -> Option<(u32, u32)>;
    /// Takes the picture in the front buffer.
    fn show(&self, images: &SurfaceImages);
    /// Gives its picture to `front`, as far as it can be read.
    fn fetch(&self, front: &ImageView);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorBuffers {
    Front,
    /// An EGL pbuffer's one buffer is its back buffer (EGL 1.5 §2.2.2). It is kept where a front buffer would be.
    Back,
    FrontAndBack,
}

/// The buffers that a surface has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceFormat {
    /// Never an sRGB format.
    pub color: Format,
    /// 0, 16, 24 or 32.
    pub depth_bits: u8,
    /// 0 or 8.
    pub stencil_bits: u8,
    /// 0, 4 or 8.
    pub samples: u8,
    /// Of each of four channels: 0 or 16.
    pub accumulation_bits: u8,
    pub buffers: ColorBuffers,
    /// Only colour with 8 bits a channel can be sRGB.
    pub srgb: bool,
}

impl SurfaceFormat {
    /// Of red, green, blue and alpha.
    pub fn color_bits(self) -> [i32; 4] {
        self.color.layout().fields.map(|field| field.bits.into())
    }

    pub fn has_byte_channels(self) -> bool {
        matches!(self.color, Format::Rgb8 | Format::Rgba8)
    }

    fn stored_color(self) -> Format {
        match self.color {
            Format::Rgb8 if self.srgb => Format::Srgb8,
            Format::Rgba8 if self.srgb => Format::Srgb8Alpha8,
            linear => linear,
        }
    }

    pub fn is_double_buffered(self) -> bool {
        self.buffers == ColorBuffers::FrontAndBack
    }
}

/// A pbuffer, or the buffers of something native.
pub struct Surface {
    pub format: SurfaceFormat,
    /// Locked because a window system replaces them, perhaps from another thread, to resize or swap.
    images: Mutex<SurfaceImages>,
    /// Made at its first use, since few applications that are given one want it.
    accumulation: Mutex<Option<ImageView>>,
    native: Option<Arc<dyn Native>>,
    /// Whether the front buffer has drawing that the native side lacks.
    is_ahead: AtomicBool,
    /// Whether the front buffer is to take the native picture before its next use.
    is_behind: AtomicBool,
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
        let color = format.stored_color();
        let depth_stencil = match (format.depth_bits, format.stencil_bits) {
            (0, 0) => None,
            (0, _) => Some(Format::Stencil8),
            (16, 0) => Some(Format::Depth16),
            (32, 0) => Some(Format::Depth32Float),
            (32, _) => Some(Format::Depth32FloatStencil8),
            (_, 0) => Some(Format::Depth24),
            _ => Some(Format::Depth24Stencil8),
        };
        Some(Self {
            front: image(color).ok()?,
            back: format.is_double_buffered().then(|| image(color)).transpose().ok()?,
            depth_stencil: depth_stencil.map(image).transpose().ok()?,
        })
    }
}

impl Surface {
    /// `None` if there is no memory for it.
    pub fn new(format: SurfaceFormat, width: u32, height: u32) -> Option<Self> {
        let images = Mutex::new(SurfaceImages::allocate(format, width, height)?);
        Some(Self {
            format,
            images,
            accumulation: Mutex::default(),
            native: None,
            is_ahead: false.into(),
            is_behind: false.into(),
        })
    }

    /// `None` if there is no memory for it, or `native` is gone.
    pub fn for_native(format: SurfaceFormat, native: Arc<dyn Native>) -> Option<Self> {
        let (width, height) = native.size()?;
        Some(Self { native: Some(native), ..Self::new(format, width.min(MAX_SIZE), height.min(MAX_SIZE))? })
    }

    /// The same buffers under another format. `None` unless it differs only in sRGB and accumulation.
    pub fn seen_as(&self, format: SurfaceFormat) -> Option<Self> {
        let SurfaceFormat { srgb, accumulation_bits, .. } = format;
        if format != (SurfaceFormat { srgb, accumulation_bits, ..self.format }) {
            return None;
        }
        let (mut images, color) = (self.images(), format.stored_color());
        for image in [&mut images.front].into_iter().chain(&mut images.back) {
            (image.view, image.shape.internal) = (image.view.reinterpreted(color)?, InternalFormat::of(color));
        }
        Some(Self {
            format,
            images: Mutex::new(images),
            accumulation: Mutex::new(self.accumulation.lock().clone()),
            native: self.native.clone(),
            is_ahead: self.has_unshown_drawing().into(),
            is_behind: self.is_behind.load(Ordering::Relaxed).into(),
        })
    }

    /// Whether its window or pixmap has been destroyed.
    pub fn is_gone(&self) -> bool {
        self.native.as_ref().is_some_and(|native| native.size().is_none())
    }

    /// Takes the window's size, keeping the pixels that still fit. With no memory for that, the old size stays.
    /// False if the window is gone.
    pub fn follow_window(&self) -> bool {
        let Some(native) = &self.native else { return true };
        let Some((width, height)) = native.size() else { return false };
        let size = (width.min(MAX_SIZE), height.min(MAX_SIZE));
        if size != self.size()
            && let Some(resized) = SurfaceImages::allocate(self.format, size.0, size.1)
        {
            let mut images = self.images.lock();
            images.all().zip(resized.all()).for_each(|(old, new)| copy_overlap(old, new));
            *images = resized;
        }
        true
    }

    /// Shows the back buffer, which keeps its contents. False if the window is gone.
    pub fn swap(&self) -> bool {
        self.show_back([0, 0, i32::MAX, i32::MAX]);
        self.note_pbuffer_frame(Journal::get());
        self.follow_window()
    }

    /// Copies a rectangle of the back buffer to the front, and shows that.
    pub fn show_back(&self, [x, y, width, height]: [i32; 4]) {
        let SurfaceImages { front, back, .. } = self.images();
        if let Some(back) = back {
            let span = |start: i32, length: i32, side: u32| {
                let [start, end] = [start, start.saturating_add(length)].map(|at| at.clamp(0, side as i32) as u32);
                (start, end.saturating_sub(start))
            };
            let whole = back.shape.extent;
            let ((x, width), (y, height)) = (span(x, width, whole.width), span(y, height, whole.height));
            let origin = Position::new(x, y, 0);
            back.view.copy_to(Region { origin, extent: Extent::new(width, height, 1) }, &front.view, origin);
            self.note_front_drawing();
        }
        self.flush();
    }

    fn note_pbuffer_frame(&self, journal: Option<&Journal>) {
        if let Some(journal) = journal.filter(|_| self.native.is_none()) {
            let images = self.images();
            observe::note_pbuffer_frame(journal, &images.back.unwrap_or(images.front).view);
        }
    }

    pub fn note_front_drawing(&self) {
        self.is_ahead.store(true, Ordering::Relaxed);
    }

    pub fn has_unshown_drawing(&self) -> bool {
        self.is_ahead.load(Ordering::Relaxed)
    }

    /// Shows what was drawn to the front buffer.
    pub fn flush(&self) {
        if let Some(native) = &self.native
            && self.is_ahead.swap(false, Ordering::Relaxed)
        {
            let images = self.images();
            native.show(&images);
            observe::note_window_frame(&images.front.view);
        }
    }

    /// Gives up what the front buffer holds, shown or not. At its next use it takes the native picture.
    pub fn abandon_front(&self) {
        self.is_ahead.store(false, Ordering::Relaxed);
        self.is_behind.store(true, Ordering::Relaxed);
    }

    /// Precedes each use of the front buffer.
    pub fn catch_up(&self) {
        if let Some(native) = &self.native
            && self.is_behind.load(Ordering::Relaxed)
            && self.is_behind.swap(false, Ordering::Relaxed)
        {
            native.fetch(&self.images().front.view);
        }
    }

    /// Shows what was drawn to the front buffer, and takes in what others have drawn there.
    pub fn exchange_with_native(&self) {
        self.flush();
        self.abandon_front();
        self.catch_up();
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
    /// `glFlush` and `glFinish`. Every command is complete when it returns, so only showing it is left.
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
