//! The framebuffer configurations.

use crate::gl::surface::SurfaceFormat;

const ALPHA_BITS: [u8; 2] = [8, 0];
const DEPTH_STENCIL_BITS: [(u8, u8); 4] = [(0, 0), (16, 0), (24, 0), (24, 8)];
const SAMPLES: [u8; 2] = [0, 4];

/// One combination of the choices above, by its id. Ids start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config(usize);

impl Config {
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=ALPHA_BITS.len() * DEPTH_STENCIL_BITS.len() * SAMPLES.len()).map(Self)
    }

    pub fn with_id(id: usize) -> Option<Self> {
        Self::all().find(|config| config.0 == id)
    }

    pub fn id(self) -> usize {
        self.0
    }

    /// Its buffers. Double buffering and sRGB are chosen for each surface, and are off here.
    pub fn format(self) -> SurfaceFormat {
        let index = self.0 - 1;
        let (depth_bits, stencil_bits) = DEPTH_STENCIL_BITS[index % DEPTH_STENCIL_BITS.len()];
        let rest = index / DEPTH_STENCIL_BITS.len();
        let (alpha_bits, samples) = (ALPHA_BITS[rest % ALPHA_BITS.len()], SAMPLES[rest / ALPHA_BITS.len()]);
        SurfaceFormat {
            alpha_bits,
            depth_bits,
            stencil_bits,
            samples,
            accumulation_bits: 0,
            double_buffered: false,
            srgb: false,
        }
    }
}
