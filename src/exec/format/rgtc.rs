//! One component in eight bytes: an RGTC channel, and the alpha of DXT5.

use super::Encoding;
use super::block::{extremes, nearest};

fn encoding(signed: bool) -> Encoding {
    if signed { Encoding::Snorm } else { Encoding::Unorm }
}

fn palette(block: u64, signed: bool) -> [[f32; 1]; 8] {
    let codes = [block as u8, (block >> 8) as u8];
    let [first, second] = codes.map(|code| f32::from_bits(encoding(signed).decode(code.into(), 8)));
    let descends = if signed { codes[0] as i8 > codes[1] as i8 } else { codes[0] > codes[1] };
    let between = |step: usize, steps: usize| (first * (steps - step) as f32 + second * step as f32) / steps as f32;
    std::array::from_fn(|index| match index {
        0 => [first],
        1 => [second],
        _ if descends => [between(index - 1, 7)],
        6 => [if signed { -1.0 } else { 0.0 }],
        7 => [1.0],
        _ => [between(index - 1, 5)],
    })
}

pub(super) fn decode(block: u64, signed: bool) -> [f32; 16] {
    let palette = palette(block, signed);
    std::array::from_fn(|texel| palette[(block >> (16 + 3 * texel)) as usize & 7][0])
}

pub(super) fn encode(values: [f32; 16], signed: bool) -> u64 {
    let values = values.map(|value| [value.clamp(if signed { -1.0 } else { 0.0 }, 1.0)]);
    let [[a], [b]] = extremes(&values);
    let code = |value: f32| u64::from(encoding(signed).encode(value.to_bits(), 8));
    let ends = code(a.max(b)) | code(a.min(b)) << 8;
    let palette = palette(ends, signed);
    (0..16).fold(ends, |block, texel| block | (nearest(&palette, values[texel]) as u64) << (16 + 3 * texel))
}
