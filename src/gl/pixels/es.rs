//! OpenGL ES converts less than OpenGL: each internal format takes only a few pixel types.

use super::{ClientFormat, Component, InternalFormat, PixelType, Traits};
use crate::exec::format::{Base, Encoding, Format};
use crate::gl::enums::*;
use crate::gl::{GlResult, ensure};

/// What an unsized format becomes for types other than bytes (ES 3.2 table 8.9, and the float and depth extensions).
const EFFECTIVE_FORMATS: &[(GLenum, GLenum, Format)] = &[
    (GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, Format::Rgba4),
    (GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, Format::Rgb5A1),
    (GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, Format::Rgb10A2),
    (GL_RGBA, GL_HALF_FLOAT, Format::Rgba16Float),
    (GL_RGBA, GL_FLOAT, Format::Rgba32Float),
    (GL_RGB, GL_UNSIGNED_SHORT_5_6_5, Format::Rgb565),
    (GL_RGB, GL_UNSIGNED_INT_2_10_10_10_REV, Format::Rgb10),
    (GL_RGB, GL_HALF_FLOAT, Format::Rgb16Float),
    (GL_RGB, GL_FLOAT, Format::Rgb32Float),
    (GL_RG, GL_HALF_FLOAT, Format::Rg16Float),
    (GL_RG, GL_FLOAT, Format::Rg32Float),
    (GL_RED, GL_HALF_FLOAT, Format::R16Float),
    (GL_RED, GL_FLOAT, Format::R32Float),
    (GL_ALPHA, GL_HALF_FLOAT, Format::Alpha16Float),
    (GL_ALPHA, GL_FLOAT, Format::Alpha32Float),
    (GL_LUMINANCE, GL_HALF_FLOAT, Format::Luminance16Float),
    (GL_LUMINANCE, GL_FLOAT, Format::Luminance32Float),
    (GL_LUMINANCE_ALPHA, GL_HALF_FLOAT, Format::LuminanceAlpha16Float),
    (GL_LUMINANCE_ALPHA, GL_FLOAT, Format::LuminanceAlpha32Float),
    (GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, Format::Depth16),
];

impl InternalFormat {
    /// ES 3.2 §8.6: a new image has the component sizes of the buffer that it is copied from.
    pub fn check_es_copy_sizes(&self, source: &Self) -> GlResult {
        let fits = if self.is(Traits::UNSIZED) {
            source.format != Format::Rgb10A2
        } else {
            let differs = |it| self.bits(it) != 0 && source.bits(it) != 0 && self.bits(it) != source.bits(it);
            ![Component::Red, Component::Green, Component::Blue, Component::Alpha].into_iter().any(differs)
        };
        let (from, to) = (EnumName(source.name), EnumName(self.name));
        ensure!(fits, InvalidOperation, "OpenGL ES cannot change the sizes of {from} to those of {to}");
        Ok(())
    }

    /// What `glTexImage` asks of OpenGL ES beyond [`ClientFormat::check_es_upload`].
    pub fn check_es_definition(&self, data_type: GLenum) -> GlResult {
        let name = EnumName(self.name);
        ensure!(!self.format.is_compressed(), InvalidValue, "OpenGL ES cannot compress an image to {name}");
        let fits = !self.is(Traits::UNSIZED) || data_type != GL_HALF_FLOAT;
        ensure!(fits, InvalidOperation, "{name} takes GL_HALF_FLOAT_OES, and only a sized format takes GL_HALF_FLOAT");
        Ok(())
    }
}

impl ClientFormat {
    /// The format in which ES stores these pixels when it is asked for `internal`.
    pub fn effective_es_format(&self, mut internal: InternalFormat) -> InternalFormat {
        let row = EFFECTIVE_FORMATS.iter().find(|row| (row.0, row.1) == (internal.name, self.names.data_type));
        internal.format = row.map_or(internal.format, |row| row.2);
        internal
    }

    /// ES 3.2 table 8.2: a format takes its natural type, and a few wider ones.
    pub fn check_es_upload(&self, internal: &InternalFormat) -> GlResult {
        let (stored, mut natural) = (internal.format, PixelType::natural(internal.format));
        if internal.is(Traits::FROM_BGRA) {
            natural.format = GL_BGRA;
        }
        let is_wider = match self.names.data_type {
            GL_UNSIGNED_BYTE => matches!(stored, Format::Rgb565 | Format::Rgba4 | Format::Rgb5A1),
            GL_UNSIGNED_INT_2_10_10_10_REV if stored == Format::Rgb10 => true,
            GL_UNSIGNED_INT_2_10_10_10_REV => {
                matches!(stored, Format::Rgb5A1 | Format::Rgb8 | Format::Rgb565) && !internal.is(Traits::UNSIZED)
            }
            GL_UNSIGNED_INT => stored == Format::Depth16,
            GL_HALF_FLOAT => matches!(stored, Format::Rg11B10Float | Format::Rgb9E5),
            GL_FLOAT => matches!(stored.encoding(), Encoding::Float | Encoding::SharedExponent),
            _ => false,
        };
        let fits = self.names == natural && stored != Format::Rgb10 || self.names.format == natural.format && is_wider;
        let (given, name) = (self.names, EnumName(internal.name));
        ensure!(fits && !stored.is_compressed(), InvalidOperation, "OpenGL ES cannot fill {name} from {given}");
        Ok(())
    }

    /// ES 3.2 §16.1.2: colour is read as one fixed pair for each kind of buffer, or as the buffer's natural pair.
    /// EXT_read_format_bgra, EXT_render_snorm and EXT_texture_norm16 add to that.
    pub(super) fn check_es_read(&self, stored: Format) -> GlResult {
        let fixed = match stored.encoding() {
            Encoding::Uint => (GL_RGBA_INTEGER, GL_UNSIGNED_INT),
            Encoding::Sint => (GL_RGBA_INTEGER, GL_INT),
            Encoding::Float => (GL_RGBA, GL_FLOAT),
            Encoding::Snorm if stored.layout().fields[0].bits == 16 => (GL_RGBA, GL_SHORT),
            Encoding::Snorm => (GL_RGBA, GL_BYTE),
            _ => (GL_RGBA, GL_UNSIGNED_BYTE),
        };
        let is_normalized = matches!(stored.encoding(), Encoding::Unorm | Encoding::Srgb);
        let by_extension = match (self.names.format, self.names.data_type) {
            (GL_BGRA, GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT_4_4_4_4_REV | GL_UNSIGNED_SHORT_1_5_5_5_REV) => {
                is_normalized
            }
            (GL_RGBA, GL_UNSIGNED_SHORT) => is_normalized && stored.layout().fields[0].bits == 16,
            _ => false,
        };
        let given = self.names;
        // NV_read_depth and NV_read_depth_stencil.
        let suits_depth = match (stored.encoding() == Encoding::Float, given.data_type) {
            (true, GL_FLOAT | GL_FLOAT_32_UNSIGNED_INT_24_8_REV) => true,
            (false, GL_UNSIGNED_SHORT | GL_UNSIGNED_INT | GL_UNSIGNED_INT_24_8) => true,
            _ => !self.base.has_depth(),
        };
        let suits_stencil = self.base != Base::Stencil || given.data_type == GL_UNSIGNED_BYTE;
        ensure!(suits_depth && suits_stencil, InvalidOperation, "OpenGL ES cannot read this buffer as {given}");
        let fits = (given.format, given.data_type) == fixed || given == PixelType::natural(stored);
        ensure!(
            fits || by_extension || !self.base.is_color(),
            InvalidOperation,
            "OpenGL ES cannot read this buffer as {given}"
        );
        Ok(())
    }
}
