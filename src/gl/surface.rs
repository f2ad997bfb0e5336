//! The default framebuffer, as a window system gives it to a context.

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
    size: (u32, u32),
}

impl Surface {
    /// `None` if there is no memory for it.
    pub fn new(format: SurfaceFormat, width: u32, height: u32) -> Option<Self> {
        Some(Self { format, size: (width, height) })
    }

    /// Width and height.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }
}
