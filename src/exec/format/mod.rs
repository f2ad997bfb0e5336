//! Pixel formats: one table, and one codec that serves both stored images and the application's pixels.

mod astc;
mod block;
mod bptc;
mod channel;
mod etc;
mod layout;
mod rgtc;
mod s3tc;
mod table;
#[cfg(test)]
mod tests;

pub use block::{Codec, MAX_BLOCK_TEXELS, OpenBlock};
pub use channel::{Encoding, srgb_to_linear};
pub use layout::{Field, Layout};
pub use table::Format;

/// The most bytes that one texel or one compressed block takes.
pub const MAX_ELEMENT_BYTES: usize = 16;

/// One decoded texel, as a shader sees it: four floats or four integers, by its format.
///
/// Depth is the float in component 0 and stencil the integer in component 1. Luminance and intensity are in
/// component 0 only; [`Base::swizzle`] spreads them when they are sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Texel(pub [u32; 4]);

impl Texel {
    pub fn from_floats(values: [f32; 4]) -> Self {
        Self(values.map(f32::to_bits))
    }

    pub fn from_depth_stencil(depth: f32, stencil: u32) -> Self {
        Self([depth.to_bits(), stencil, 0, 0])
    }

    pub fn floats(self) -> [f32; 4] {
        self.0.map(f32::from_bits)
    }
}

/// Which components a format has (GL 4.6 table 8.11).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Red,
    Rg,
    Rgb,
    Rgba,
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Depth,
    Stencil,
    DepthStencil,
}

/// Where one component of a sampled value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Swizzle {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Swizzle {
    pub const IDENTITY: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::Alpha];

    /// The single swizzle that does `inner` and then `self`.
    pub fn after(self, inner: [Self; 4]) -> Self {
        inner.get(self as usize).copied().unwrap_or(self)
    }
}

impl Base {
    /// Which of a [`Texel`]'s components are stored.
    pub const fn components(self) -> [bool; 4] {
        match self {
            Self::Red | Self::Luminance | Self::Intensity | Self::Depth => [true, false, false, false],
            Self::Rg | Self::DepthStencil => [true, true, false, false],
            Self::Rgb => [true, true, true, false],
            Self::Rgba => [true; 4],
            Self::Alpha => [false, false, false, true],
            Self::LuminanceAlpha => [true, false, false, true],
            Self::Stencil => [false, true, false, false],
        }
    }

    /// How a decoded texel becomes the colour that sampling returns (GL 4.6 compatibility table 15.1).
    pub fn swizzle(self) -> [Swizzle; 4] {
        use Swizzle::{Alpha, Blue, Green, One, Red, Zero};
        match self {
            Self::Red | Self::Depth | Self::DepthStencil => [Red, Zero, Zero, One],
            Self::Rg => [Red, Green, Zero, One],
            Self::Rgb => [Red, Green, Blue, One],
            Self::Rgba => Swizzle::IDENTITY,
            Self::Alpha => [Zero, Zero, Zero, Alpha],
            Self::Luminance => [Red, Red, Red, One],
            Self::LuminanceAlpha => [Red, Red, Red, Alpha],
            Self::Intensity => [Red; 4],
            Self::Stencil => [Green, Zero, Zero, One],
        }
    }

    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    /// Whether only the compatibility profile and OpenGL ES have it.
    pub fn is_legacy(self) -> bool {
        matches!(self, Self::Alpha | Self::Luminance | Self::LuminanceAlpha | Self::Intensity)
    }
}

/// One row of the format table.
#[derive(Debug)]
struct Description {
    base: Base,
    /// For a compressed format: the size of a block, and the nominal precision of its components.
    layout: Layout,
    codec: Option<Codec>,
}

impl Format {
    pub fn base(self) -> Base {
        self.description().base
    }

    pub fn layout(self) -> &'static Layout {
        &self.description().layout
    }

    pub fn codec(self) -> Option<Codec> {
        self.description().codec
    }

    pub fn is_compressed(self) -> bool {
        self.codec().is_some()
    }

    /// The stored size of one texel, or of one block if the format is compressed.
    pub fn element_bytes(self) -> usize {
        self.layout().bytes()
    }

    /// The width and height of an element, in texels.
    pub fn block_size(self) -> [u32; 2] {
        self.codec().map_or([1, 1], Codec::block_size)
    }

    /// The encoding of the first stored component.
    pub fn encoding(self) -> Encoding {
        self.layout().encoding()
    }

    /// Whether it holds colours that are not normalized.
    pub fn is_integer(self) -> bool {
        self.base().is_color() && self.encoding().is_integer()
    }

    pub fn is_srgb(self) -> bool {
        self.encoding() == Encoding::Srgb
    }

    /// The format that reads and writes the same bytes with no sRGB conversion.
    pub fn without_srgb(self) -> Self {
        if !self.is_srgb() {
            return self;
        }
        let storage = |format: Self| (format.base(), format.codec(), format.layout().fields.map(|field| field.bits));
        let is_twin = |other: &Self| other.encoding() == Encoding::Unorm && storage(*other) == storage(self);
        Self::ALL.iter().copied().find(is_twin).unwrap_or(self)
    }
}
