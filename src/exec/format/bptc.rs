//! BPTC. Every mode decodes; the encoders use the modes that have one pair of end points and four-bit indices.

use super::block::{Colors, extremes, nearest};
use half::f16;

pub(super) fn decode_unorm(block: u128) -> Colors {
    let mut codes = [[0u8; 4]; 16];
    bcdec_rs::bc7(&block.to_le_bytes(), codes.as_flattened_mut(), 16);
    codes.map(|color| color.map(|code| f32::from(code) / 255.0))
}

pub(super) fn decode_float(block: u128, signed: bool) -> Colors {
    let mut colors = [[0.0; 3]; 16];
    bcdec_rs::bc6h_float(&block.to_le_bytes(), colors.as_flattened_mut(), 12, signed);
    colors.map(|[red, green, blue]| [red, green, blue, 1.0])
}

/// Mode 6: seven bits for each component, and a lowest bit that an end point's components share.
pub(super) fn encode_unorm(colors: &Colors) -> u128 {
    let header = |ends: [[f32; 4]; 2]| {
        let mut header = 1 << 6;
        for (end, color) in ends.into_iter().enumerate() {
            let codes = color.map(|value| (value * 255.0 + 0.5) as u8);
            // Alpha decides the shared bit, so that opaque and clear stay exact.
            header |= u128::from(codes[3] & 1) << (63 + end);
            for (component, code) in codes.into_iter().enumerate() {
                header |= u128::from(code >> 1) << (7 + 14 * component + 7 * end);
            }
        }
        header
    };
    fit_line(colors, header, decode_unorm)
}

/// Mode 11: ten bits for each component, spread evenly over the codes of a half.
pub(super) fn encode_float(colors: &Colors, signed: bool) -> u128 {
    let quantize = |value: f32| {
        let magnitude = i32::from(f16::from_f32(value.abs()).to_bits().min(f16::MAX.to_bits()));
        let code = if signed { (magnitude / 62).min(511) } else { (magnitude / 31).min(1023) };
        (if value >= 0.0 { code } else { -code * i32::from(signed) } & 1023) as u128
    };
    let header = |ends: [[f32; 4]; 2]| {
        let values = ends.into_iter().flat_map(|color| color.into_iter().take(3));
        values.enumerate().fold(3, |header, (place, value)| header | quantize(value) << (5 + 10 * place))
    };
    fit_line(&colors.map(|[red, green, blue, _]| [red, green, blue, 1.0]), header, |block| decode_float(block, signed))
}

/// The first texel's index has only three bits.
fn with_indices(header: u128, indices: [usize; 16]) -> u128 {
    let first = (indices[0].min(7) as u128) << 65;
    (1..16).fold(header | first, |block, texel| block | (indices[texel] as u128) << (64 + 4 * texel))
}

fn fit_line(colors: &Colors, header: impl Fn([[f32; 4]; 2]) -> u128, decode: impl Fn(u128) -> Colors) -> u128 {
    let mut ends = extremes(colors);
    if nearest(&ends, colors[0]) == 1 {
        ends.reverse();
    }
    let header = header(ends);
    let palette = decode(with_indices(header, std::array::from_fn(|index| index)));
    with_indices(header, colors.map(|color| nearest(&palette, color)))
}
