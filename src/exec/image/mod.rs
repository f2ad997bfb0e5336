//! Image storage, and the operations on whole regions of it.
//!
//! An [`Image`] is one mipmap level, with all of its layers and samples. Textures, texture views, renderbuffers and
//! surfaces hold [`ImageView`]s of it, so an image lives for as long as anything can still draw to it.

mod blit;
mod mipmap;
mod quads;
mod samples;
mod storage;
#[cfg(test)]
mod tests;
mod view;

pub use self::samples::*;
pub use super::allocation::OutOfMemory;
pub use blit::Blit;
pub use mipmap::downsample;
pub use quads::{PlainQuads, QuadPlace, QuadRows, Quads};
pub use storage::Image;
pub use view::ImageView;

/// Called before an operation that works by the row, on rows of this many texels.
pub fn check_row_scratch(width: u32) -> Result<(), OutOfMemory> {
    // The worst is a mipmap of compressed blocks: three rows of the source, and as many of the target as a block has.
    super::allocation::check_scratch(width as usize * 10 * size_of::<super::format::Texel>())
}

/// A size in texels. Slices of a 3D texture, faces of a cube and the rows of a 1D array are all layers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub width: u32,
    pub height: u32,
    pub layers: u32,
}

impl Extent {
    pub const fn new(width: u32, height: u32, layers: u32) -> Self {
        Self { width, height, layers }
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0 || self.layers == 0
    }
}

/// One sample of one texel. Row 0 is the bottom of a framebuffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub x: u32,
    pub y: u32,
    pub layer: u32,
    pub sample: u32,
}

impl Position {
    pub const fn new(x: u32, y: u32, layer: u32) -> Self {
        Self { x, y, layer, sample: 0 }
    }
}

/// A box of texels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub origin: Position,
    pub extent: Extent,
}

impl Region {
    pub fn whole(extent: Extent) -> Self {
        Self { origin: Position::default(), extent }
    }

    /// The start of each row of each of `samples` samples, in memory order.
    pub fn rows(self, samples: u32) -> impl Iterator<Item = Position> {
        let Position { x, y, layer, .. } = self.origin;
        let layers = if self.extent.is_empty() { 0 } else { self.extent.layers };
        let planes = (layer..layer + layers).flat_map(move |layer| (0..samples).map(move |sample| (layer, sample)));
        planes
            .flat_map(move |(layer, sample)| (y..y + self.extent.height).map(move |y| Position { x, y, layer, sample }))
    }

    /// The same region, counted in blocks of the given size.
    pub fn in_blocks(self, [width, height]: [u32; 2]) -> Self {
        Self {
            origin: Position { x: self.origin.x / width, y: self.origin.y / height, ..self.origin },
            extent: Extent::new(
                self.extent.width.div_ceil(width),
                self.extent.height.div_ceil(height),
                self.extent.layers,
            ),
        }
    }
}
