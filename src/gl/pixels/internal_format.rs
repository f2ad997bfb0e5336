//! What an internal format is, and what it may be used for.

use super::format_table::INTERNAL_FORMATS;
use crate::exec::format::{Base, Codec, Encoding, Field, Format};
use crate::gl::enums::*;
use crate::gl::{Api, GlError, GlResult, Profile, ensure};

bitflags::bitflags! {
    /// Facts about an internal format that do not follow from how it is stored.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Traits: u16 {
        /// It names components but no sizes.
        const UNSIZED = 1 << 0;
        /// It asks for compression of any kind, and gets none.
        const GENERIC_COMPRESSED = 1 << 1;
        /// It belongs to a view class (GL 4.6 table 8.22).
        const VIEWABLE = 1 << 2;
        /// An image unit can use it (table 8.26).
        const IMAGE = 1 << 3;
        /// A buffer texture can use it (table 8.16).
        const BUFFER = 1 << 4;
        /// OpenGL ES has it.
        const ES = 1 << 5;
        /// OpenGL ES can draw to it.
        const ES_RENDERABLE = 1 << 6;
        /// Desktop OpenGL does not have it.
        const ES_ONLY = 1 << 7;
        /// OpenGL ES fills it from `GL_BGRA` pixels.
        const FROM_BGRA = 1 << 8;
    }
}

/// The format that the application named, and the one that stores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InternalFormat {
    pub name: GLenum,
    pub format: Format,
    traits: Traits,
}

const BASE_NAMES: [(Base, GLenum); 11] = [
    (Base::Red, GL_RED),
    (Base::Rg, GL_RG),
    (Base::Rgb, GL_RGB),
    (Base::Rgba, GL_RGBA),
    (Base::Alpha, GL_ALPHA),
    (Base::Luminance, GL_LUMINANCE),
    (Base::LuminanceAlpha, GL_LUMINANCE_ALPHA),
    (Base::Intensity, GL_INTENSITY),
    (Base::Depth, GL_DEPTH_COMPONENT),
    (Base::Stencil, GL_STENCIL_INDEX),
    (Base::DepthStencil, GL_DEPTH_STENCIL),
];

const VIEW_CLASSES_BY_BITS: [(u32, GLenum); 8] = [
    (8, GL_VIEW_CLASS_8_BITS),
    (16, GL_VIEW_CLASS_16_BITS),
    (24, GL_VIEW_CLASS_24_BITS),
    (32, GL_VIEW_CLASS_32_BITS),
    (48, GL_VIEW_CLASS_48_BITS),
    (64, GL_VIEW_CLASS_64_BITS),
    (96, GL_VIEW_CLASS_96_BITS),
    (128, GL_VIEW_CLASS_128_BITS),
];

fn all() -> impl Iterator<Item = InternalFormat> {
    INTERNAL_FORMATS.iter().map(|&(name, format, traits)| InternalFormat { name, format, traits })
}

/// `GL_COMPRESSED_TEXTURE_FORMATS`. Desktop GL lists only those that are fit for general use.
pub fn compressed_formats(api: &Api) -> impl Iterator<Item = GLenum> {
    let is_es = api.is_es();
    let is_general = |format: Format| {
        let is_etc = matches!(format.codec(), Some(Codec::Etc2 | Codec::Etc2PunchThrough | Codec::Etc2Alpha));
        is_etc
            || matches!(format.codec(), Some(Codec::Eac1 | Codec::Eac2))
            || matches!(format, Format::Dxt1Rgb | Format::Dxt3 | Format::Dxt5)
    };
    let listed = move |row: &InternalFormat| {
        if is_es { row.is(Traits::ES) } else { is_general(row.format) && !row.is(Traits::ES_ONLY) }
    };
    all().filter(|row| row.format.is_compressed()).filter(listed).map(|row| row.name)
}

impl InternalFormat {
    /// The format with this name, if this kind of context has it.
    pub fn find(api: &Api, name: GLenum) -> Option<Self> {
        all().find(|row| row.name == name).filter(|row| match api.profile {
            Profile::Es => row.is(Traits::ES),
            _ if row.is(Traits::ES_ONLY) => false,
            Profile::Compatibility => true,
            Profile::Core => !row.base().is_legacy() && name > 4,
        })
    }

    /// A format that has the given trait, or `GL_INVALID_ENUM`.
    pub fn with_trait(api: &Api, name: GLenum, wanted: Traits, role: &str) -> GlResult<Self> {
        // Only the compatibility profile has buffer textures of alpha, luminance or intensity.
        let is_excepted = |row: &Self| api.is_es() && wanted == Traits::BUFFER && row.base().is_legacy();
        Self::find(api, name)
            .filter(|row| row.is(wanted) && !is_excepted(row))
            .ok_or_else(|| GlError::bad_enum(role, name))
    }

    /// The sized name of a stored format.
    pub fn of(format: Format) -> Self {
        let own = all().find(|row| row.format == format && row.is(Traits::ES) && !row.is(Traits::UNSIZED));
        own.or_else(|| all().find(|row| row.format == format)).unwrap_or(Self {
            name: GL_NONE,
            format,
            traits: Traits::empty(),
        })
    }

    pub fn is(&self, wanted: Traits) -> bool {
        self.traits.contains(wanted)
    }

    pub fn base(&self) -> Base {
        self.format.base()
    }

    pub fn base_name(&self) -> GLenum {
        BASE_NAMES.iter().find(|row| row.0 == self.base()).map_or(GL_NONE, |row| row.1)
    }

    /// A generic compressed format that is stored plainly reports its base format (GL 4.6 §8.5).
    pub fn reported_name(&self) -> GLenum {
        if self.is(Traits::GENERIC_COMPRESSED) { self.base_name() } else { self.name }
    }

    /// Whether it is colour-, depth- or stencil-renderable (GL 4.6 §9.4).
    pub fn is_renderable(&self, api: &Api) -> bool {
        if api.is_es() {
            // No extension makes what an unsized format becomes for these types renderable.
            let is_excepted =
                matches!(self.format, Format::Rgb32Float | Format::Rgba32Float | Format::Rgb10 | Format::Rgb10A2);
            return self.is(Traits::ES_RENDERABLE) && !(self.is(Traits::UNSIZED) && is_excepted);
        }
        let is_excepted = matches!(self.format, Format::Rgb9E5 | Format::SrgbR8 | Format::SrgbRg8);
        !self.format.is_compressed() && !self.is(Traits::GENERIC_COMPRESSED) && !is_excepted
    }

    /// Checks that the driver can produce texels in this format.
    pub fn check_encoder(&self) -> GlResult {
        let has_encoder = self.format.codec().is_none_or(Codec::has_encoder);
        ensure!(has_encoder, InvalidOperation, "{} takes only images that are already compressed", EnumName(self.name));
        Ok(())
    }

    /// Bits in a texel without padding, or in a compressed block.
    pub fn element_bits(&self) -> u32 {
        if self.format.is_compressed() || self.format == Format::Rgb9E5 {
            return self.format.element_bytes() as u32 * 8;
        }
        self.format.layout().fields.iter().map(|field| u32::from(field.bits)).sum()
    }

    /// `GL_VIEW_COMPATIBILITY_CLASS`.
    pub fn view_class(&self) -> Option<GLenum> {
        if !self.is(Traits::VIEWABLE) {
            return None;
        }
        match self.format.codec() {
            None => VIEW_CLASSES_BY_BITS.iter().find(|row| row.0 == self.element_bits()).map(|row| row.1),
            Some(Codec::Dxt1) => Some(GL_VIEW_CLASS_S3TC_DXT1_RGB),
            Some(Codec::Dxt1Alpha) => Some(GL_VIEW_CLASS_S3TC_DXT1_RGBA),
            Some(Codec::Dxt3) => Some(GL_VIEW_CLASS_S3TC_DXT3_RGBA),
            Some(Codec::Dxt5) => Some(GL_VIEW_CLASS_S3TC_DXT5_RGBA),
            Some(Codec::Rgtc1) => Some(GL_VIEW_CLASS_RGTC1_RED),
            Some(Codec::Rgtc2) => Some(GL_VIEW_CLASS_RGTC2_RG),
            Some(Codec::Bptc) => Some(GL_VIEW_CLASS_BPTC_UNORM),
            Some(Codec::BptcSignedFloat | Codec::BptcUnsignedFloat) => Some(GL_VIEW_CLASS_BPTC_FLOAT),
            Some(_) => None,
        }
    }

    /// Whether a texture of one format can be viewed as the other.
    pub fn can_view_as(&self, other: &Self) -> bool {
        self.name == other.name || self.view_class().is_some() && self.view_class() == other.view_class()
    }

    fn field(&self, component: Component) -> Option<Field> {
        let base = self.base();
        let is_plain_color = base.is_color() && !base.is_legacy();
        let (index, applies) = match component {
            Component::Red => (0, is_plain_color),
            Component::Green => (1, is_plain_color),
            Component::Blue => (2, is_plain_color),
            Component::Alpha => (3, true),
            Component::Luminance => (0, matches!(base, Base::Luminance | Base::LuminanceAlpha)),
            Component::Intensity => (0, base == Base::Intensity),
            Component::Depth => (0, base.has_depth()),
            Component::Stencil => (1, base.has_stencil()),
            Component::SharedExponent => {
                return (self.format == Format::Rgb9E5).then_some(Field::new(27, 5, Encoding::SharedExponent));
            }
        };
        Some(self.format.layout().fields[index]).filter(|field| applies && field.bits != 0)
    }

    /// The answer to a query for a component's size.
    pub fn bits(&self, component: Component) -> u32 {
        self.field(component).map_or(0, |field| field.bits.into())
    }

    /// The answer to a query for a component's type.
    pub fn component_type(&self, component: Component) -> GLenum {
        self.field(component).map_or(GL_NONE, |field| type_name(field.encoding))
    }

    /// The type of the first component.
    pub fn data_type(&self) -> GLenum {
        type_name(self.format.encoding())
    }

    pub fn color_encoding(&self) -> GLenum {
        if self.format.is_srgb() { GL_SRGB } else { GL_LINEAR }
    }
}

fn type_name(encoding: Encoding) -> GLenum {
    match encoding {
        Encoding::Unorm | Encoding::Srgb => GL_UNSIGNED_NORMALIZED,
        Encoding::Snorm => GL_SIGNED_NORMALIZED,
        Encoding::Uint => GL_UNSIGNED_INT,
        Encoding::Sint => GL_INT,
        Encoding::Float | Encoding::SharedExponent => GL_FLOAT,
    }
}

/// A component that a query can ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Red,
    Green,
    Blue,
    Alpha,
    Depth,
    Stencil,
    SharedExponent,
    Luminance,
    Intensity,
}

impl Component {
    /// Looks `name` up in a list of query names that follows this enum's order, with `GL_NONE` for gaps.
    pub fn asked_by(name: GLenum, names: &[GLenum]) -> Option<Self> {
        use Component::*;
        let order = [Red, Green, Blue, Alpha, Depth, Stencil, SharedExponent, Luminance, Intensity];
        names.iter().zip(order).find(|row| *row.0 == name && name != GL_NONE).map(|row| row.1)
    }
}
