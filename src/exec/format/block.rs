//! Compressed formats, one block at a time. A block's texels are in rows, lowest row first.

use super::channel::{linear_to_srgb, srgb_to_linear};
use super::{Encoding, Format, MAX_ELEMENT_BYTES, Texel, astc, bptc, etc, rgtc, s3tc};

/// The most texels that a block holds.
pub const MAX_BLOCK_TEXELS: usize = 144;

/// The colours of a 4x4 block.
pub(super) type Colors = [[f32; 4]; 16];

/// A compression scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Dxt1,
    Dxt1Alpha,
    Dxt3,
    Dxt5,
    Rgtc1,
    Rgtc2,
    Bptc,
    BptcSignedFloat,
    BptcUnsignedFloat,
    Etc2,
    Etc2PunchThrough,
    Etc2Alpha,
    Eac1,
    Eac2,
    /// The low dynamic range profile, with the width and height of its blocks.
    Astc(u8, u8),
}

impl Codec {
    pub(super) const fn block_bytes(self) -> u8 {
        match self {
            Self::Dxt1 | Self::Dxt1Alpha | Self::Rgtc1 | Self::Etc2 | Self::Etc2PunchThrough | Self::Eac1 => 8,
            _ => 16,
        }
    }

    pub(super) fn block_size(self) -> [u32; 2] {
        if let Self::Astc(width, height) = self { [width.into(), height.into()] } else { [4, 4] }
    }

    /// ETC2, EAC and ASTC are compressed ahead of time, by the application's tools.
    pub fn has_encoder(self) -> bool {
        !matches!(
            self,
            Self::Etc2 | Self::Etc2PunchThrough | Self::Etc2Alpha | Self::Eac1 | Self::Eac2 | Self::Astc(..)
        )
    }

    fn decode(self, block: u128, encoding: Encoding) -> Contents {
        let (low, high, signed) = (block as u64, (block >> 64) as u64, encoding == Encoding::Snorm);
        let red = |values| with_component([[0.0, 0.0, 0.0, 1.0]; 16], 0, values);
        let colors = match self {
            Self::Dxt1 => with_component(s3tc::decode_colors(low, true), 3, [1.0; 16]),
            Self::Dxt1Alpha => s3tc::decode_colors(low, true),
            Self::Dxt3 => with_component(s3tc::decode_colors(high, false), 3, s3tc::decode_explicit_alpha(low)),
            Self::Dxt5 => with_component(s3tc::decode_colors(high, false), 3, rgtc::decode(low, false)),
            Self::Rgtc1 => red(rgtc::decode(low, signed)),
            Self::Rgtc2 => with_component(red(rgtc::decode(low, signed)), 1, rgtc::decode(high, signed)),
            Self::Bptc => bptc::decode_unorm(block),
            Self::BptcSignedFloat | Self::BptcUnsignedFloat => bptc::decode_float(block, self == Self::BptcSignedFloat),
            Self::Etc2 | Self::Etc2PunchThrough => etc::decode_colors(low, self == Self::Etc2PunchThrough),
            Self::Etc2Alpha => with_component(etc::decode_colors(high, false), 3, etc::decode_alpha(low)),
            Self::Eac1 => red(etc::decode_component(low, signed)),
            Self::Eac2 => {
                with_component(red(etc::decode_component(low, signed)), 1, etc::decode_component(high, signed))
            }
            Self::Astc(..) => {
                return Contents::Astc(astc::Decoder::new(block, self.block_size(), encoding == Encoding::Srgb));
            }
        };
        Contents::Colors(colors)
    }

    fn encode(self, colors: &Colors, signed: bool) -> Option<u128> {
        let component = |index: usize| colors.map(|color| color[index]);
        let join = |low: u64, high: u64| u128::from(low) | u128::from(high) << 64;
        Some(match self {
            Self::Dxt1 => s3tc::encode_colors(colors, false).into(),
            Self::Dxt1Alpha => s3tc::encode_colors(colors, true).into(),
            Self::Dxt3 => join(s3tc::encode_explicit_alpha(component(3)), s3tc::encode_colors(colors, false)),
            Self::Dxt5 => join(rgtc::encode(component(3), false), s3tc::encode_colors(colors, false)),
            Self::Rgtc1 => rgtc::encode(component(0), signed).into(),
            Self::Rgtc2 => join(rgtc::encode(component(0), signed), rgtc::encode(component(1), signed)),
            Self::Bptc => bptc::encode_unorm(colors),
            Self::BptcSignedFloat | Self::BptcUnsignedFloat => {
                bptc::encode_float(colors, self == Self::BptcSignedFloat)
            }
            _ => return None,
        })
    }
}

#[expect(clippy::large_enum_variant, reason = "it lives on the stack, and a box would cost more than the copy")]
enum Contents {
    Colors(Colors),
    Astc(astc::Decoder),
}

/// A compressed block, ready to give any of its texels.
pub struct OpenBlock {
    format: Format,
    contents: Contents,
}

impl OpenBlock {
    #[inline]
    pub fn texel(&self, [x, y]: [u32; 2]) -> Texel {
        Texel::from_floats(match &self.contents {
            Contents::Colors(colors) => colors[(4 * y + x) as usize],
            Contents::Astc(decoder) => self.format.apply_curve(decoder.color([x, y]), srgb_to_linear),
        })
    }
}

impl Format {
    /// `None` if the format is not compressed.
    pub fn open_block(self, bytes: &[u8; MAX_ELEMENT_BYTES]) -> Option<OpenBlock> {
        let mut contents = self.codec()?.decode(u128::from_le_bytes(*bytes), self.encoding());
        if let (Contents::Colors(colors), true) = (&mut contents, self.is_srgb()) {
            *colors = colors.map(|color| self.apply_curve(color, srgb_to_linear));
        }
        Some(OpenBlock { format: self, contents })
    }

    /// Decodes one element: a block, or a single texel if the format is not compressed.
    pub fn decode_block(self, bytes: &[u8; MAX_ELEMENT_BYTES], texels: &mut [Texel; MAX_BLOCK_TEXELS]) {
        let Some(block) = self.open_block(bytes) else {
            texels[0] = self.layout().decode(bytes);
            return;
        };
        let [width, height] = self.block_size();
        (0..width * height).zip(texels).for_each(|(at, texel)| *texel = block.texel([at % width, at / width]));
    }

    /// Compresses a 4x4 block, if the format has an encoder. They favour speed: each fits one line through the colours.
    pub fn encode_block(self, texels: &[Texel; 16]) -> Option<[u8; MAX_ELEMENT_BYTES]> {
        let colors = texels.map(|texel| self.apply_curve(texel.floats(), linear_to_srgb));
        self.codec()?.encode(&colors, self.encoding() == Encoding::Snorm).map(u128::to_le_bytes)
    }

    fn apply_curve(self, [red, green, blue, alpha]: [f32; 4], curve: fn(f32) -> f32) -> [f32; 4] {
        if self.is_srgb() { [curve(red), curve(green), curve(blue), alpha] } else { [red, green, blue, alpha] }
    }
}

fn with_component(mut colors: Colors, component: usize, values: [f32; 16]) -> Colors {
    for (color, value) in colors.iter_mut().zip(values) {
        color[component] = value;
    }
    colors
}

pub(super) fn distance<const N: usize>(a: [f32; N], b: [f32; N]) -> f32 {
    a.into_iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The index of the palette entry that is closest to `value`.
pub(super) fn nearest<const N: usize>(palette: &[[f32; N]], value: [f32; N]) -> usize {
    let by_distance = |a: &usize, b: &usize| distance(palette[*a], value).total_cmp(&distance(palette[*b], value));
    (0..palette.len()).min_by(by_distance).unwrap_or(0)
}

/// Two of `values` that lie far apart: the ends of the line that an encoder fits.
pub(super) fn extremes<const N: usize>(values: &[[f32; N]]) -> [[f32; N]; 2] {
    let farthest = |from: [f32; N]| {
        values.iter().copied().max_by(|a, b| distance(*a, from).total_cmp(&distance(*b, from))).unwrap_or(from)
    };
    let first = farthest(values.first().copied().unwrap_or([0.0; N]));
    [first, farthest(first)]
}
