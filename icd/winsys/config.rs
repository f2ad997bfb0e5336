//! The framebuffer configurations.

use crate::exec::format::Format;
use crate::exec::image;
use crate::gl::surface::{ColorBuffers, SurfaceFormat};

const COLORS: [Format; 5] = [Format::Rgba8, Format::Rgb8, Format::Rgb565, Format::Rgb10A2, Format::Rgba16Float];
const DEPTH_STENCIL_BITS: [(u8, u8); 6] = [(0, 0), (16, 0), (24, 0), (24, 8), (32, 0), (32, 8)];
const SAMPLE_COUNTS: [u8; 3] = [0, image::SAMPLE_COUNTS[1] as u8, image::SAMPLE_COUNTS[0] as u8];
const COUNT: usize = COLORS.len() * DEPTH_STENCIL_BITS.len() * SAMPLE_COUNTS.len();

/// One combination of the choices above, by its id. Ids start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config(usize);

impl Config {
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=COUNT).map(Self)
    }

    pub fn with_id(id: usize) -> Option<Self> {
        (1..=COUNT).contains(&id).then_some(Self(id))
    }

    pub fn id(self) -> usize {
        self.0
    }

    /// Its buffers. Double buffering and sRGB are chosen for each surface, and are off here.
    pub fn format(self) -> SurfaceFormat {
        let index = self.0 - 1;
        let (depth_bits, stencil_bits) = DEPTH_STENCIL_BITS[index % DEPTH_STENCIL_BITS.len()];
        let rest = index / DEPTH_STENCIL_BITS.len();
        let (samples, color) = (SAMPLE_COUNTS[rest % SAMPLE_COUNTS.len()], COLORS[rest / SAMPLE_COUNTS.len()]);
        SurfaceFormat {
            color,
            depth_bits,
            stencil_bits,
            samples,
            accumulation_bits: 0,
            buffers: ColorBuffers::Front,
            srgb: false,
        }
    }
}
