//! The table of stored formats.

use super::Base::{self, *};
use super::Encoding::{self, *};
use super::{Codec, Description, Field, Layout};

macro_rules! formats {
    ($($name:ident = $description:expr,)*) => {
        /// How the texels of an image are stored.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Format {
            $($name,)*
        }

        impl Format {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub(super) fn description(self) -> &'static Description {
                static TABLE: &[Description] = &[$($description,)*];
                &TABLE[self as usize]
            }
        }
    };
}

formats! {
    R8 = array(Red, 8, Unorm),
    R16 = array(Red, 16, Unorm),
    R8Snorm = array(Red, 8, Snorm),
    R16Snorm = array(Red, 16, Snorm),
    R16Float = array(Red, 16, Float),
    R32Float = array(Red, 32, Float),
    R8Uint = array(Red, 8, Uint),
    R16Uint = array(Red, 16, Uint),
    R32Uint = array(Red, 32, Uint),
    R8Sint = array(Red, 8, Sint),
    R16Sint = array(Red, 16, Sint),
    R32Sint = array(Red, 32, Sint),

    Rg8 = array(Rg, 8, Unorm),
    Rg16 = array(Rg, 16, Unorm),
    Rg8Snorm = array(Rg, 8, Snorm),
    Rg16Snorm = array(Rg, 16, Snorm),
    Rg16Float = array(Rg, 16, Float),
    Rg32Float = array(Rg, 32, Float),
    Rg8Uint = array(Rg, 8, Uint),
    Rg16Uint = array(Rg, 16, Uint),
    Rg32Uint = array(Rg, 32, Uint),
    Rg8Sint = array(Rg, 8, Sint),
    Rg16Sint = array(Rg, 16, Sint),
    Rg32Sint = array(Rg, 32, Sint),

    Rgb8 = array(Rgb, 8, Unorm),
    Rgb16 = array(Rgb, 16, Unorm),
    Rgb8Snorm = array(Rgb, 8, Snorm),
    Rgb16Snorm = array(Rgb, 16, Snorm),
    Rgb16Float = array(Rgb, 16, Float),
    Rgb32Float = array(Rgb, 32, Float),
    Rgb8Uint = array(Rgb, 8, Uint),
    Rgb16Uint = array(Rgb, 16, Uint),
    Rgb32Uint = array(Rgb, 32, Uint),
    Rgb8Sint = array(Rgb, 8, Sint),
    Rgb16Sint = array(Rgb, 16, Sint),
    Rgb32Sint = array(Rgb, 32, Sint),

    Rgba8 = array(Rgba, 8, Unorm),
    Rgba16 = array(Rgba, 16, Unorm),
    Rgba8Snorm = array(Rgba, 8, Snorm),
    Rgba16Snorm = array(Rgba, 16, Snorm),
    Rgba16Float = array(Rgba, 16, Float),
    Rgba32Float = array(Rgba, 32, Float),
    Rgba8Uint = array(Rgba, 8, Uint),
    Rgba16Uint = array(Rgba, 16, Uint),
    Rgba32Uint = array(Rgba, 32, Uint),
    Rgba8Sint = array(Rgba, 8, Sint),
    Rgba16Sint = array(Rgba, 16, Sint),
    Rgba32Sint = array(Rgba, 32, Sint),

    Alpha8 = array(Alpha, 8, Unorm),
    Alpha16 = array(Alpha, 16, Unorm),
    Alpha16Float = array(Alpha, 16, Float),
    Alpha32Float = array(Alpha, 32, Float),

    Luminance8 = array(Luminance, 8, Unorm),
    Luminance16 = array(Luminance, 16, Unorm),
    Luminance16Float = array(Luminance, 16, Float),
    Luminance32Float = array(Luminance, 32, Float),

    LuminanceAlpha8 = array(LuminanceAlpha, 8, Unorm),
    LuminanceAlpha16 = array(LuminanceAlpha, 16, Unorm),
    LuminanceAlpha16Float = array(LuminanceAlpha, 16, Float),
    LuminanceAlpha32Float = array(LuminanceAlpha, 32, Float),

    Intensity8 = array(Intensity, 8, Unorm),
    Intensity16 = array(Intensity, 16, Unorm),
    Intensity16Float = array(Intensity, 16, Float),
    Intensity32Float = array(Intensity, 32, Float),

    Alpha8Uint = array(Alpha, 8, Uint),
    Alpha16Uint = array(Alpha, 16, Uint),
    Alpha32Uint = array(Alpha, 32, Uint),
    Alpha8Sint = array(Alpha, 8, Sint),
    Alpha16Sint = array(Alpha, 16, Sint),
    Alpha32Sint = array(Alpha, 32, Sint),
    Luminance8Uint = array(Luminance, 8, Uint),
    Luminance16Uint = array(Luminance, 16, Uint),
    Luminance32Uint = array(Luminance, 32, Uint),
    Luminance8Sint = array(Luminance, 8, Sint),
    Luminance16Sint = array(Luminance, 16, Sint),
    Luminance32Sint = array(Luminance, 32, Sint),
    LuminanceAlpha8Uint = array(LuminanceAlpha, 8, Uint),
    LuminanceAlpha16Uint = array(LuminanceAlpha, 16, Uint),
    LuminanceAlpha32Uint = array(LuminanceAlpha, 32, Uint),
    LuminanceAlpha8Sint = array(LuminanceAlpha, 8, Sint),
    LuminanceAlpha16Sint = array(LuminanceAlpha, 16, Sint),
    LuminanceAlpha32Sint = array(LuminanceAlpha, 32, Sint),
    Intensity8Uint = array(Intensity, 8, Uint),
    Intensity16Uint = array(Intensity, 16, Uint),
    Intensity32Uint = array(Intensity, 32, Uint),
    Intensity8Sint = array(Intensity, 8, Sint),
    Intensity16Sint = array(Intensity, 16, Sint),
    Intensity32Sint = array(Intensity, 32, Sint),

    SrgbR8 = array(Red, 8, Srgb),
    SrgbRg8 = array(Rg, 8, Srgb),
    Srgb8 = array(Rgb, 8, Srgb),
    Srgb8Alpha8 = array(Rgba, 8, Srgb),
    SrgbLuminance8 = array(Luminance, 8, Srgb),
    SrgbLuminance8Alpha8 = array(LuminanceAlpha, 8, Srgb),

    Rgb332 = packed(Rgb, 1, Unorm, [(5, 3), (2, 3), (0, 2), (0, 0)]),
    Rgb565 = packed(Rgb, 2, Unorm, [(11, 5), (5, 6), (0, 5), (0, 0)]),
    Rgba4 = packed(Rgba, 2, Unorm, [(12, 4), (8, 4), (4, 4), (0, 4)]),
    Rgb5A1 = packed(Rgba, 2, Unorm, [(11, 5), (6, 5), (1, 5), (0, 1)]),
    Rgb10 = packed(Rgb, 4, Unorm, [(0, 10), (10, 10), (20, 10), (0, 0)]),
    Rgb10A2 = packed(Rgba, 4, Unorm, [(0, 10), (10, 10), (20, 10), (30, 2)]),
    Rgb10A2Uint = packed(Rgba, 4, Uint, [(0, 10), (10, 10), (20, 10), (30, 2)]),
    Rg11B10Float = packed(Rgb, 4, Float, [(0, 11), (11, 11), (22, 10), (0, 0)]),
    Rgb9E5 = packed(Rgb, 4, SharedExponent, [(0, 9), (9, 9), (18, 9), (0, 0)]),

    Depth16 = array(Depth, 16, Unorm),
    Depth24 = packed(Depth, 4, Unorm, [(8, 24), (0, 0), (0, 0), (0, 0)]),
    Depth32Float = array(Depth, 32, Float),
    Stencil8 = array(Stencil, 8, Uint),
    Depth24Stencil8 = depth_stencil(4, Field::new(8, 24, Unorm), 0),
    Depth32FloatStencil8 = depth_stencil(8, Field::new(0, 32, Float), 32),

    Dxt1Rgb = compressed(Rgb, Unorm, Codec::Dxt1),
    Dxt1Rgba = compressed(Rgba, Unorm, Codec::Dxt1Alpha),
    Dxt3 = compressed(Rgba, Unorm, Codec::Dxt3),
    Dxt5 = compressed(Rgba, Unorm, Codec::Dxt5),
    Dxt1Srgb = compressed(Rgb, Srgb, Codec::Dxt1),
    Dxt1SrgbAlpha = compressed(Rgba, Srgb, Codec::Dxt1Alpha),
    Dxt3Srgb = compressed(Rgba, Srgb, Codec::Dxt3),
    Dxt5Srgb = compressed(Rgba, Srgb, Codec::Dxt5),
    Rgtc1 = compressed(Red, Unorm, Codec::Rgtc1),
    Rgtc1Snorm = compressed(Red, Snorm, Codec::Rgtc1),
    Rgtc2 = compressed(Rg, Unorm, Codec::Rgtc2),
    Rgtc2Snorm = compressed(Rg, Snorm, Codec::Rgtc2),
    Bptc = compressed(Rgba, Unorm, Codec::Bptc),
    BptcSrgb = compressed(Rgba, Srgb, Codec::Bptc),
    BptcSignedFloat = compressed(Rgb, Float, Codec::BptcSignedFloat),
    BptcUnsignedFloat = compressed(Rgb, Float, Codec::BptcUnsignedFloat),
    Etc2 = compressed(Rgb, Unorm, Codec::Etc2),
    Etc2Srgb = compressed(Rgb, Srgb, Codec::Etc2),
    Etc2PunchThrough = compressed(Rgba, Unorm, Codec::Etc2PunchThrough),
    Etc2PunchThroughSrgb = compressed(Rgba, Srgb, Codec::Etc2PunchThrough),
    Etc2Alpha = compressed(Rgba, Unorm, Codec::Etc2Alpha),
    Etc2AlphaSrgb = compressed(Rgba, Srgb, Codec::Etc2Alpha),
    Eac1 = compressed(Red, Unorm, Codec::Eac1),
    Eac1Snorm = compressed(Red, Snorm, Codec::Eac1),
    Eac2 = compressed(Rg, Unorm, Codec::Eac2),
    Eac2Snorm = compressed(Rg, Snorm, Codec::Eac2),
    Astc4x4 = compressed(Rgba, Unorm, Codec::Astc(4, 4)),
    Astc4x4Srgb = compressed(Rgba, Srgb, Codec::Astc(4, 4)),
    Astc5x4 = compressed(Rgba, Unorm, Codec::Astc(5, 4)),
    Astc5x4Srgb = compressed(Rgba, Srgb, Codec::Astc(5, 4)),
    Astc5x5 = compressed(Rgba, Unorm, Codec::Astc(5, 5)),
    Astc5x5Srgb = compressed(Rgba, Srgb, Codec::Astc(5, 5)),
    Astc6x5 = compressed(Rgba, Unorm, Codec::Astc(6, 5)),
    Astc6x5Srgb = compressed(Rgba, Srgb, Codec::Astc(6, 5)),
    Astc6x6 = compressed(Rgba, Unorm, Codec::Astc(6, 6)),
    Astc6x6Srgb = compressed(Rgba, Srgb, Codec::Astc(6, 6)),
    Astc8x5 = compressed(Rgba, Unorm, Codec::Astc(8, 5)),
    Astc8x5Srgb = compressed(Rgba, Srgb, Codec::Astc(8, 5)),
    Astc8x6 = compressed(Rgba, Unorm, Codec::Astc(8, 6)),
    Astc8x6Srgb = compressed(Rgba, Srgb, Codec::Astc(8, 6)),
    Astc8x8 = compressed(Rgba, Unorm, Codec::Astc(8, 8)),
    Astc8x8Srgb = compressed(Rgba, Srgb, Codec::Astc(8, 8)),
    Astc10x5 = compressed(Rgba, Unorm, Codec::Astc(10, 5)),
    Astc10x5Srgb = compressed(Rgba, Srgb, Codec::Astc(10, 5)),
    Astc10x6 = compressed(Rgba, Unorm, Codec::Astc(10, 6)),
    Astc10x6Srgb = compressed(Rgba, Srgb, Codec::Astc(10, 6)),
    Astc10x8 = compressed(Rgba, Unorm, Codec::Astc(10, 8)),
    Astc10x8Srgb = compressed(Rgba, Srgb, Codec::Astc(10, 8)),
    Astc10x10 = compressed(Rgba, Unorm, Codec::Astc(10, 10)),
    Astc10x10Srgb = compressed(Rgba, Srgb, Codec::Astc(10, 10)),
    Astc12x10 = compressed(Rgba, Unorm, Codec::Astc(12, 10)),
    Astc12x10Srgb = compressed(Rgba, Srgb, Codec::Astc(12, 10)),
    Astc12x12 = compressed(Rgba, Unorm, Codec::Astc(12, 12)),
    Astc12x12Srgb = compressed(Rgba, Srgb, Codec::Astc(12, 12)),
}

const fn array(base: Base, bits: u8, encoding: Encoding) -> Description {
    Description { base, layout: Layout::array(base.components(), bits, encoding), codec: None }
}

/// `fields` holds the offset and the width of red, green, blue and alpha.
const fn packed(base: Base, bytes: u8, encoding: Encoding, fields: [(u8, u8); 4]) -> Description {
    const fn field((offset, bits): (u8, u8), encoding: Encoding) -> Field {
        if bits == 0 { Field::ABSENT } else { Field::new(offset, bits, encoding) }
    }
    let [red, green, blue, alpha] = fields;
    let fields = [field(red, encoding), field(green, encoding), field(blue, encoding), field(alpha, encoding)];
    Description { base, layout: Layout::new(bytes, fields), codec: None }
}

const fn depth_stencil(bytes: u8, depth: Field, stencil_offset: u8) -> Description {
    let fields = [depth, Field::new(stencil_offset, 8, Uint), Field::ABSENT, Field::ABSENT];
    Description { base: DepthStencil, layout: Layout::new(bytes, fields), codec: None }
}

const fn compressed(base: Base, encoding: Encoding, codec: Codec) -> Description {
    let nominal = Layout::array(base.components(), if matches!(encoding, Float) { 16 } else { 8 }, encoding);
    Description { base, layout: Layout::new(codec.block_bytes(), nominal.fields), codec: Some(codec) }
}
