//! The numbers of samples that a multisample image can have, and where the samples lie.

pub use crate::glsl::limits::SAMPLES;

/// Largest first, as `glGetInternalformativ` lists them.
pub const SAMPLE_COUNTS: [u32; 2] = [SAMPLES, 4];

// The standard patterns of Vulkan and Direct3D.
pub const FOUR_SAMPLES: [[f32; 2]; 4] = [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]];
#[rustfmt::skip]
pub const EIGHT_SAMPLES: [[f32; 2]; 8] = [
    [0.5625, 0.3125], [0.4375, 0.6875], [0.8125, 0.5625], [0.3125, 0.1875],
    [0.1875, 0.8125], [0.0625, 0.4375], [0.6875, 0.9375], [0.9375, 0.0625],
];

/// The samples that an image gets when `wanted` are asked for. Zero stays zero.
pub fn supported_samples(wanted: u32) -> Option<u32> {
    SAMPLE_COUNTS.into_iter().chain([0]).rfind(|&count| count >= wanted)
}

/// Where each sample lies within its pixel.
#[inline]
pub fn sample_positions(samples: u32) -> &'static [[f32; 2]] {
    match samples {
        0 | 1 => &[[0.5; 2]],
        2..=4 => &FOUR_SAMPLES,
        _ => &EIGHT_SAMPLES,
    }
}
