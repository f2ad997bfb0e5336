//! Conversions between one stored component and its value (GL 4.6 §2.3.4, §2.3.5, §8.24).

use half::f16;
use once_cell::sync::Lazy;

/// What the bits of a component mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Unorm,
    Snorm,
    Uint,
    Sint,
    /// 32 or 16 bits with a sign, or 11 or 10 without.
    Float,
    /// Eight bits on the sRGB curve.
    Srgb,
    /// A nine-bit mantissa; the top five bits of the texel hold the exponent.
    SharedExponent,
}

static SRGB_TO_LINEAR: Lazy<[f32; 256]> = Lazy::new(|| std::array::from_fn(|code| srgb_to_linear(code as f32 / 255.0)));

impl Encoding {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Uint | Self::Sint)
    }

    /// The bits of the float or integer that `raw`, which is `bits` wide, stands for.
    #[inline]
    pub(super) fn decode(self, raw: u32, bits: u32) -> u32 {
        let signed = || ((raw << (32 - bits)) as i32) >> (32 - bits);
        let value = match self {
            Self::Uint | Self::SharedExponent => return raw,
            Self::Sint => return signed() as u32,
            Self::Unorm => (f64::from(raw) / f64::from(all_ones(bits))) as f32,
            Self::Snorm => ((f64::from(signed()) / f64::from(all_ones(bits - 1))) as f32).max(-1.0),
            Self::Srgb => SRGB_TO_LINEAR[usize::from(raw as u8)],
            Self::Float if bits == 32 => return raw,
            Self::Float if bits == 16 => f16::from_bits(raw as u16).to_f32(),
            // The unsigned floats are halves with a shorter mantissa.
            Self::Float => f16::from_bits((raw << (15 - bits)) as u16).to_f32(),
        };
        value.to_bits()
    }

    /// The nearest `bits`-wide code for the float or integer in `value`.
    #[inline]
    pub(super) fn encode(self, value: u32, bits: u32) -> u32 {
        let (float, ones) = (f32::from_bits(value), all_ones(bits));
        let unorm = |float: f32| (f64::from(float.clamp(0.0, 1.0)) * f64::from(ones) + 0.5) as u32;
        let signed_max = (ones >> 1) as i32;
        match self {
            Self::Uint | Self::SharedExponent => value.min(ones),
            Self::Sint => (value as i32).clamp(-signed_max - 1, signed_max) as u32 & ones,
            Self::Unorm => unorm(float),
            Self::Snorm => (f64::from(float.clamp(-1.0, 1.0)) * f64::from(signed_max)).round() as i32 as u32 & ones,
            Self::Srgb => unorm(linear_to_srgb(float)),
            Self::Float if bits == 32 => value,
            Self::Float if bits == 16 => u32::from(f16::from_f32(float).to_bits()),
            Self::Float => encode_unsigned_float(float, bits),
        }
    }
}

pub(super) const fn all_ones(bits: u32) -> u32 {
    ((1u64 << bits) - 1) as u32
}

pub fn srgb_to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(super) fn linear_to_srgb(value: f32) -> f32 {
    if value > 0.003_130_8 { 1.055 * value.powf(1.0 / 2.4) - 0.055 } else { 12.92 * value }
}

/// Negative values become zero, and finite ones stay finite (GL 4.6 §2.3.4.3).
fn encode_unsigned_float(value: f32, bits: u32) -> u32 {
    let dropped = 15 - bits;
    let infinity = 0x7c00 >> dropped;
    if value.is_nan() {
        infinity | 1
    } else if value == f32::INFINITY {
        infinity
    } else if value <= 0.0 {
        0
    } else {
        ((u32::from(f16::from_f32(value).to_bits()) + (1 << (dropped - 1))) >> dropped).min(infinity - 1)
    }
}

/// The weight of one step of a mantissa under a shared exponent.
fn shared_step(exponent: u32) -> f32 {
    f32::from_bits((exponent + 127 - 24) << 23)
}

pub(super) fn decode_shared_exponent(packed: u32) -> [f32; 4] {
    let component = |shift: u32| ((packed >> shift) & 511) as f32 * shared_step(packed >> 27);
    [component(0), component(9), component(18), 1.0]
}

/// GL 4.6 §8.5.2.
pub(super) fn encode_shared_exponent([red, green, blue, _]: [f32; 4]) -> u32 {
    const LARGEST: f32 = 65408.0;
    let [red, green, blue] = [red, green, blue].map(|value| if value > 0.0 { value.min(LARGEST) } else { 0.0 });
    let brightest = red.max(green).max(blue);
    let mantissa = |value: f32, exponent| (value / shared_step(exponent) + 0.5) as u32;
    let mut exponent = (brightest.to_bits() >> 23).saturating_sub(127 - 16);
    if mantissa(brightest, exponent) == 512 {
        exponent += 1;
    }
    mantissa(red, exponent) | mantissa(green, exponent) << 9 | mantissa(blue, exponent) << 18 | exponent << 27
}
