//! The colour half of the S3TC formats, and the alpha of DXT3.

use smallvec::SmallVec;

use super::block::{Colors, extremes, nearest};
use super::{Format, Texel};

/// In DXT1 only, ascending end points select three colours and transparent black.
fn palette(block: u64, is_dxt1: bool) -> [[f32; 4]; 4] {
    let codes = [block as u16, (block >> 16) as u16];
    let [first, second] = codes.map(|code| Format::Rgb565.layout().decode(&code.to_le_bytes()).floats());
    let mix = |a: f32, b: f32| std::array::from_fn(|index| (first[index] * a + second[index] * b) / (a + b));
    if is_dxt1 && codes[0] <= codes[1] {
        [first, second, mix(1.0, 1.0), [0.0; 4]]
    } else {
        [first, second, mix(2.0, 1.0), mix(1.0, 2.0)]
    }
}

pub(super) fn decode_colors(block: u64, is_dxt1: bool) -> Colors {
    let palette = palette(block, is_dxt1);
    std::array::from_fn(|texel| palette[(block >> (32 + 2 * texel)) as usize & 3])
}

/// With `cut_out`, texels that are less than half opaque become transparent black.
pub(super) fn encode_colors(colors: &Colors, cut_out: bool) -> u64 {
    let is_hole = |color: &[f32; 4]| cut_out && color[3] < 0.5;
    let opaque = |color: &[f32; 4]| [color[0], color[1], color[2], 1.0].map(|value| value.clamp(0.0, 1.0));
    let solid: SmallVec<[_; 16]> = colors.iter().filter(|color| !is_hole(color)).map(opaque).collect();
    let [a, b] = extremes(&solid).map(|end| {
        let bytes = Format::Rgb565.layout().encode(Texel::from_floats(end));
        u64::from(u16::from_le_bytes([bytes[0], bytes[1]]))
    });
    let three_colors = solid.len() < 16 || a == b;
    let ends = if three_colors { a.min(b) | a.max(b) << 16 } else { a.max(b) | a.min(b) << 16 };
    let palette = &palette(ends, true)[..if three_colors { 3 } else { 4 }];
    colors.iter().enumerate().fold(ends, |block, (texel, color)| {
        let index = if is_hole(color) { 3 } else { nearest(palette, opaque(color)) };
        block | (index as u64) << (32 + 2 * texel)
    })
}

pub(super) fn decode_explicit_alpha(block: u64) -> [f32; 16] {
    std::array::from_fn(|texel| ((block >> (4 * texel)) & 15) as f32 / 15.0)
}

pub(super) fn encode_explicit_alpha(values: [f32; 16]) -> u64 {
    values.iter().rev().fold(0, |block, value| block << 4 | (value.clamp(0.0, 1.0) * 15.0 + 0.5) as u64)
}
