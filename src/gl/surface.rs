//! The default framebuffer, as a window system gives it to a context.

use super::pixels::InternalFormat;
use super::texture::{DefinedImage, ImageShape};
use crate::exec::format::Format;
use crate::exec::image::Extent;
use parking_lot::Mutex;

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
    pub double_buffered: bool,
    pub srgb: bool,
}

/// A pbuffer or a window.
pub struct Surface {
    pub format: SurfaceFormat,
    /// Locked because a window system replaces them, perhaps from another thread, to resize or swap.
    images: Mutex<SurfaceImages>,
}

#[derive(Clone)]
pub struct SurfaceImages {
    pub front: DefinedImage,
    pub back: Option<DefinedImage>,
    pub depth_stencil: Option<DefinedImage>,
}

impl SurfaceImages {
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
        Some(Self { format, images: Mutex::new(SurfaceImages::allocate(format, width, height)?) })
    }

    /// Width and height.
    pub fn size(&self) -> (u32, u32) {
        let extent = self.images.lock().front.shape.extent;
        (extent.width, extent.height)
    }

    pub fn images(&self) -> SurfaceImages {
        self.images.lock().clone()
    }
}
