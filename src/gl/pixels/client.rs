//! The `format` and `type` of the application's pixels (GL 4.6 tables 8.2, 8.3 and 8.5).

use super::InternalFormat;
use crate::exec::format::{Base, Encoding, Field, Format, Layout};
use crate::gl::enums::*;
use crate::gl::{Api, GlError, GlResult, Profile, ensure, error};

/// The two enums, as a command receives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelType {
    pub format: GLenum,
    pub data_type: GLenum,
}

impl std::fmt::Display for PixelType {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} and {}", EnumName(self.format), EnumName(self.data_type))
    }
}

/// The name, its integer twin, the base, and the texel component of each element in memory order.
const FORMATS: &[(GLenum, GLenum, Base, &[usize])] = &[
    (GL_RGBA, GL_RGBA_INTEGER, Base::Rgba, &[0, 1, 2, 3]),
    (GL_RGB, GL_RGB_INTEGER, Base::Rgb, &[0, 1, 2]),
    (GL_RG, GL_RG_INTEGER, Base::Rg, &[0, 1]),
    (GL_RED, GL_RED_INTEGER, Base::Red, &[0]),
    (GL_GREEN, GL_GREEN_INTEGER, Base::Red, &[1]),
    (GL_BLUE, GL_BLUE_INTEGER, Base::Red, &[2]),
    (GL_BGR, GL_BGR_INTEGER, Base::Rgb, &[2, 1, 0]),
    (GL_BGRA, GL_BGRA_INTEGER, Base::Rgba, &[2, 1, 0, 3]),
    (GL_ABGR_EXT, GL_NONE, Base::Rgba, &[3, 2, 1, 0]),
    (GL_ALPHA, GL_ALPHA_INTEGER, Base::Alpha, &[3]),
    (GL_LUMINANCE, GL_LUMINANCE_INTEGER_EXT, Base::Luminance, &[0]),
    (GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT, Base::LuminanceAlpha, &[0, 3]),
    (GL_DEPTH_COMPONENT, GL_NONE, Base::Depth, &[0]),
    (GL_STENCIL_INDEX, GL_NONE, Base::Stencil, &[1]),
    (GL_DEPTH_STENCIL, GL_NONE, Base::DepthStencil, &[0, 1]),
];

#[derive(Clone, Copy)]
enum Packing {
    /// One element of this many bits for each component.
    Array(u8, Encoding),
    /// The widths of the components of one integer, the first in its highest bits.
    HighFirst(&'static [u8]),
    LowFirst(&'static [u8]),
    /// Exactly the bytes of a stored format.
    Stored(Format),
}

const TYPES: &[(GLenum, Packing)] = &[
    (GL_UNSIGNED_BYTE, Packing::Array(8, Encoding::Unorm)),
    (GL_BYTE, Packing::Array(8, Encoding::Snorm)),
    (GL_UNSIGNED_SHORT, Packing::Array(16, Encoding::Unorm)),
    (GL_SHORT, Packing::Array(16, Encoding::Snorm)),
    (GL_UNSIGNED_INT, Packing::Array(32, Encoding::Unorm)),
    (GL_INT, Packing::Array(32, Encoding::Snorm)),
    (GL_HALF_FLOAT, Packing::Array(16, Encoding::Float)),
    (GL_FLOAT, Packing::Array(32, Encoding::Float)),
    (GL_UNSIGNED_BYTE_3_3_2, Packing::HighFirst(&[3, 3, 2])),
    (GL_UNSIGNED_BYTE_2_3_3_REV, Packing::LowFirst(&[3, 3, 2])),
    (GL_UNSIGNED_SHORT_5_6_5, Packing::HighFirst(&[5, 6, 5])),
    (GL_UNSIGNED_SHORT_5_6_5_REV, Packing::LowFirst(&[5, 6, 5])),
    (GL_UNSIGNED_SHORT_4_4_4_4, Packing::HighFirst(&[4, 4, 4, 4])),
    (GL_UNSIGNED_SHORT_4_4_4_4_REV, Packing::LowFirst(&[4, 4, 4, 4])),
    (GL_UNSIGNED_SHORT_5_5_5_1, Packing::HighFirst(&[5, 5, 5, 1])),
    (GL_UNSIGNED_SHORT_1_5_5_5_REV, Packing::LowFirst(&[5, 5, 5, 1])),
    (GL_UNSIGNED_INT_8_8_8_8, Packing::HighFirst(&[8, 8, 8, 8])),
    (GL_UNSIGNED_INT_8_8_8_8_REV, Packing::LowFirst(&[8, 8, 8, 8])),
    (GL_UNSIGNED_INT_10_10_10_2, Packing::HighFirst(&[10, 10, 10, 2])),
    (GL_UNSIGNED_INT_2_10_10_10_REV, Packing::LowFirst(&[10, 10, 10, 2])),
    (GL_UNSIGNED_INT_10F_11F_11F_REV, Packing::Stored(Format::Rg11B10Float)),
    (GL_UNSIGNED_INT_5_9_9_9_REV, Packing::Stored(Format::Rgb9E5)),
    (GL_UNSIGNED_INT_24_8, Packing::Stored(Format::Depth24Stencil8)),
    (GL_FLOAT_32_UNSIGNED_INT_24_8_REV, Packing::Stored(Format::Depth32FloatStencil8)),
];

/// A valid pair of `format` and `type`.
#[derive(Clone, Copy, Debug)]
pub struct ClientFormat {
    pub names: PixelType,
    pub base: Base,
    pub is_integer: bool,
    pub layout: Layout,
    /// The size of the machine type that pixels are made of. It governs byte swapping and buffer offsets.
    pub unit_bytes: usize,
}

impl ClientFormat {
    pub fn new(api: &Api, mut names: PixelType) -> GlResult<Self> {
        if api.is_es() && names.data_type == GL_HALF_FLOAT_OES {
            names.data_type = GL_HALF_FLOAT;
        }
        let PixelType { format, data_type } = names;
        let row = FORMATS.iter().find(|row| format != GL_NONE && (row.0 == format || row.1 == format));
        let row = row.filter(|row| api.profile != Profile::Core || !row.2.is_legacy());
        let &(plain, _, base, order) = row.ok_or_else(|| GlError::bad_enum("pixel format", format))?;
        // NV_read_depth reads depth alone into the top 24 bits of a word, and leaves the rest undefined.
        let is_depth_alone = api.is_es() && (format, data_type) == (GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8);
        let packed_as = if is_depth_alone { GL_UNSIGNED_INT } else { data_type };
        let packing = TYPES.iter().find(|row| row.0 == packed_as).map(|row| row.1);
        let packing = packing.ok_or_else(|| GlError::bad_enum("pixel type", data_type))?;
        if base == Base::DepthStencil && !api.is_es() {
            let is_paired = matches!(packing, Packing::Stored(stored) if stored.base() == base);
            ensure!(is_paired, InvalidEnum, "{} does not hold depth and stencil", EnumName(data_type));
        }
        let is_integer = format != plain;
        // EXT_texture_type_2_10_10_10_REV lets RGB pixels leave the last two bits unused.
        let pads = api.is_es() && (format, data_type) == (GL_RGB, GL_UNSIGNED_INT_2_10_10_10_REV);
        let packing = if pads { Packing::Stored(Format::Rgb10) } else { packing };
        let (layout, unit_bytes) = layout_of(packing, format, base, order, is_integer)
            .ok_or_else(|| error!(InvalidOperation, "{names} do not go together"))?;
        Ok(Self { names, base, is_integer, layout, unit_bytes })
    }

    /// As [`Self::new`], for the commands that also take the compatibility profile's `GL_COLOR_INDEX` and `GL_BITMAP`.
    /// A colour index is laid out as a stencil index, and a bit as the byte that it is widened to.
    pub fn with_indices(api: &Api, names: PixelType) -> GlResult<Self> {
        let base = match names.format {
            _ if api.profile != Profile::Compatibility => return Self::new(api, names),
            GL_COLOR_INDEX => Base::Rgba,
            GL_STENCIL_INDEX => Base::Stencil,
            _ => return Self::new(api, names),
        };
        let data_type = if names.data_type == GL_BITMAP { GL_UNSIGNED_BYTE } else { names.data_type };
        Ok(Self { names, base, ..Self::new(api, PixelType { format: GL_STENCIL_INDEX, data_type })? })
    }

    pub fn is_color_index(&self) -> bool {
        self.names.format == GL_COLOR_INDEX
    }

    /// Checks that these pixels can fill an image of the given format (GL 4.6 §8.5).
    pub fn check_upload(&self, internal: &InternalFormat) -> GlResult {
        internal.check_encoder()?;
        let (from, to) = (self.base, internal.base());
        let fits = from.has_depth() == to.has_depth() && (from == Base::Stencil) == (to == Base::Stencil);
        self.check(fits, internal)
    }

    /// Checks that an image of the given format has what these pixels hold (GL 4.6 §8.11.4).
    pub fn check_download(&self, internal: &InternalFormat) -> GlResult {
        let (from, to) = (internal.base(), self.base);
        let lacks = to.has_depth() && !from.has_depth() || to.has_stencil() && !from.has_stencil();
        self.check(!lacks && from.is_color() == to.is_color(), internal)
    }

    fn check(&self, fits: bool, internal: &InternalFormat) -> GlResult {
        let (given, stored) = (EnumName(self.names.format), EnumName(internal.name));
        let fits = fits && self.is_integer == internal.format.is_integer();
        ensure!(fits, InvalidOperation, "{given} pixels do not match an image of format {stored}");
        Ok(())
    }
}

impl PixelType {
    /// The pair that transfers a stored format without loss.
    pub fn natural(stored: Format) -> Self {
        let base = if stored.base() == Base::Intensity { Base::Red } else { stored.base() };
        let &(plain, integer, ..) = FORMATS.iter().find(|row| row.2 == base).unwrap_or(&FORMATS[0]);
        let bits = stored.layout().fields.iter().map(|field| field.bits).max().unwrap_or(0);
        let signed = matches!(stored.encoding(), Encoding::Snorm | Encoding::Sint);
        let data_type = match (stored, stored.encoding(), bits) {
            (Format::Rgb565, ..) => GL_UNSIGNED_SHORT_5_6_5,
            (Format::Rgba4, ..) => GL_UNSIGNED_SHORT_4_4_4_4,
            (Format::Rgb5A1, ..) => GL_UNSIGNED_SHORT_5_5_5_1,
            (Format::Rgb10A2 | Format::Rgb10A2Uint, ..) => GL_UNSIGNED_INT_2_10_10_10_REV,
            (Format::Rg11B10Float, ..) => GL_UNSIGNED_INT_10F_11F_11F_REV,
            (Format::Rgb9E5, ..) => GL_UNSIGNED_INT_5_9_9_9_REV,
            (Format::Depth24Stencil8, ..) => GL_UNSIGNED_INT_24_8,
            (Format::Depth32FloatStencil8, ..) => GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
            (_, Encoding::Float, 16) => GL_HALF_FLOAT,
            (_, Encoding::Float, _) => GL_FLOAT,
            (.., 0..=8) => [GL_UNSIGNED_BYTE, GL_BYTE][usize::from(signed)],
            (.., 9..=16) => [GL_UNSIGNED_SHORT, GL_SHORT][usize::from(signed)],
            _ => [GL_UNSIGNED_INT, GL_INT][usize::from(signed)],
        };
        Self { format: if stored.is_integer() { integer } else { plain }, data_type }
    }
}

/// The layout and the unit size, or `None` if the type cannot hold the format.
fn layout_of(
    packing: Packing,
    format: GLenum,
    base: Base,
    order: &[usize],
    is_integer: bool,
) -> Option<(Layout, usize)> {
    let unnormalized = is_integer || base == Base::Stencil;
    let encoding = |plain: Encoding| match plain {
        Encoding::Unorm if unnormalized => Encoding::Uint,
        Encoding::Snorm if unnormalized => Encoding::Sint,
        other => other,
    };
    let mut fields = [Field::ABSENT; 4];
    match packing {
        Packing::Stored(stored) => {
            let fits = stored.base() == base && !is_integer && format != GL_BGR;
            fits.then_some((*stored.layout(), 4))
        }
        Packing::Array(bits, plain) => {
            for (&component, place) in order.iter().zip(0..) {
                fields[component] = Field::new(place * bits, bits, encoding(plain));
            }
            let fits = !(is_integer && plain == Encoding::Float) && base != Base::DepthStencil;
            fits.then_some((Layout::new(order.len() as u8 * (bits / 8), fields), usize::from(bits / 8)))
        }
        Packing::HighFirst(widths) | Packing::LowFirst(widths) => {
            let (total, mut used) = (widths.iter().sum::<u8>(), 0);
            for (&component, &bits) in order.iter().zip(widths) {
                let offset = if matches!(packing, Packing::LowFirst(_)) { used } else { total - used - bits };
                fields[component] = Field::new(offset, bits, encoding(Encoding::Unorm));
                used += bits;
            }
            let fits = widths.len() == order.len() && !matches!(format, GL_BGR | GL_BGR_INTEGER);
            fits.then_some((Layout::new(total / 8, fields), usize::from(total / 8)))
        }
    }
}
