//! `glGetInternalformat` (GL 4.6 §22.3).

use super::{Component, InternalFormat, PixelType, Traits};
use crate::exec::format::{Base, Format};
use crate::exec::image::{SAMPLE_COUNTS, SAMPLES};
use crate::gl::enums::*;
use crate::gl::texture::{MAX_BUFFER_TEXELS, TextureTarget};
use crate::gl::{Api, Context, GlError, GlResult, Profile, ensure};

const SIZES: [GLenum; 7] = [
    GL_INTERNALFORMAT_RED_SIZE,
    GL_INTERNALFORMAT_GREEN_SIZE,
    GL_INTERNALFORMAT_BLUE_SIZE,
    GL_INTERNALFORMAT_ALPHA_SIZE,
    GL_INTERNALFORMAT_DEPTH_SIZE,
    GL_INTERNALFORMAT_STENCIL_SIZE,
    GL_INTERNALFORMAT_SHARED_SIZE,
];

const TYPES: [GLenum; 6] = [
    GL_INTERNALFORMAT_RED_TYPE,
    GL_INTERNALFORMAT_GREEN_TYPE,
    GL_INTERNALFORMAT_BLUE_TYPE,
    GL_INTERNALFORMAT_ALPHA_TYPE,
    GL_INTERNALFORMAT_DEPTH_TYPE,
    GL_INTERNALFORMAT_STENCIL_TYPE,
];

/// The image class for each list of component sizes (GL 4.6 table 8.27).
const IMAGE_CLASSES: [([u8; 4], GLenum); 11] = [
    ([32, 32, 32, 32], GL_IMAGE_CLASS_4_X_32),
    ([32, 32, 0, 0], GL_IMAGE_CLASS_2_X_32),
    ([32, 0, 0, 0], GL_IMAGE_CLASS_1_X_32),
    ([16, 16, 16, 16], GL_IMAGE_CLASS_4_X_16),
    ([16, 16, 0, 0], GL_IMAGE_CLASS_2_X_16),
    ([16, 0, 0, 0], GL_IMAGE_CLASS_1_X_16),
    ([8, 8, 8, 8], GL_IMAGE_CLASS_4_X_8),
    ([8, 8, 0, 0], GL_IMAGE_CLASS_2_X_8),
    ([8, 0, 0, 0], GL_IMAGE_CLASS_1_X_8),
    ([11, 11, 10, 0], GL_IMAGE_CLASS_11_11_10),
    ([10, 10, 10, 2], GL_IMAGE_CLASS_10_10_10_2),
];

/// A kind of image in one format. Without a target it is a renderbuffer.
struct Resource {
    api: Api,
    target: Option<TextureTarget>,
    internal: InternalFormat,
}

impl Context {
    /// The one value of a property, or the list of sample counts.
    pub fn internal_format_property(&self, target: GLenum, format: GLenum, name: GLenum) -> GlResult<Vec<i64>> {
        let api = self.api;
        let target = (target != GL_RENDERBUFFER).then(|| TextureTarget::from_gl(&api, target)).transpose()?;
        let resource = InternalFormat::find(&api, format).map(|internal| Resource { api, target, internal });
        let resource = resource.filter(Resource::is_supported);
        if api.is_es() {
            let has_samples = resource.as_ref().is_some_and(Resource::can_multisample);
            ensure!(has_samples, InvalidEnum, "{} cannot be multisample with this target", EnumName(format));
            ensure!(matches!(name, GL_SAMPLES | GL_NUM_SAMPLE_COUNTS), InvalidEnum, "ES has no {}", EnumName(name));
        }
        if name == GL_SAMPLES {
            return Ok(resource.iter().flat_map(Resource::sample_counts).map(|&count| count.into()).collect());
        }
        // An unsupported resource answers zero, but only to names that any other would know.
        let any = Resource { api, target, internal: InternalFormat::of(Format::Rgba8) };
        let value =
            resource.as_ref().unwrap_or(&any).property(name).ok_or_else(|| GlError::bad_enum("property", name))?;
        Ok(vec![if resource.is_some() { value } else { 0 }])
    }
}

impl Resource {
    fn is_supported(&self) -> bool {
        match self.target {
            Some(TextureTarget::Buffer) => self.internal.is(Traits::BUFFER),
            Some(target) if !target.is_multisample() => target.check_format(&self.internal).is_ok(),
            _ => self.internal.is_renderable(&self.api),
        }
    }

    fn can_multisample(&self) -> bool {
        self.target.is_none_or(TextureTarget::is_multisample)
    }

    fn sample_counts(&self) -> &'static [u32] {
        if self.can_multisample() { &SAMPLE_COUNTS } else { &[] }
    }

    fn is_renderable(&self) -> bool {
        self.target != Some(TextureTarget::Buffer) && self.internal.is_renderable(&self.api)
    }

    fn is_image(&self) -> bool {
        self.target.is_some() && self.internal.is(Traits::IMAGE)
    }

    fn property(&self, name: GLenum) -> Option<i64> {
        let support = self.supports(name).map(|is_full| if is_full { GL_FULL_SUPPORT } else { GL_NONE });
        support.or_else(|| self.fact(name)).map(i64::from).or_else(|| self.limit(name))
    }

    fn supports(&self, name: GLenum) -> Option<bool> {
        use TextureTarget::*;
        let (format, base) = (self.internal.format, self.internal.base());
        let target_is = |test: fn(TextureTarget) -> bool| self.target.is_some_and(test);
        let is_sampled = target_is(|target| target != Buffer && !target.is_multisample());
        let filters = is_sampled && !format.is_integer() && base != Base::Stencil;
        let makes_mipmaps = filters && !base.has_stencil() && target_is(TextureTarget::has_mipmaps);
        let gathers = target_is(|target| matches!(target, D2 | D2Array | Cube | CubeArray | Rectangle));
        Some(match name {
            GL_FRAMEBUFFER_RENDERABLE | GL_READ_PIXELS => self.is_renderable(),
            GL_FRAMEBUFFER_RENDERABLE_LAYERED => self.is_renderable() && target_is(TextureTarget::has_layers),
            GL_FRAMEBUFFER_BLEND => self.is_renderable() && base.is_color() && !format.is_integer(),
            GL_MANUAL_GENERATE_MIPMAP => makes_mipmaps,
            GL_AUTO_GENERATE_MIPMAP => makes_mipmaps && self.api.profile == Profile::Compatibility,
            GL_SRGB_READ | GL_SRGB_DECODE_ARB => format.is_srgb() && self.target.is_some(),
            GL_SRGB_WRITE => format.is_srgb() && self.is_renderable(),
            GL_FILTER => filters,
            GL_VERTEX_TEXTURE
            | GL_TESS_CONTROL_TEXTURE
            | GL_TESS_EVALUATION_TEXTURE
            | GL_GEOMETRY_TEXTURE
            | GL_FRAGMENT_TEXTURE
            | GL_COMPUTE_TEXTURE => self.target.is_some(),
            GL_TEXTURE_SHADOW => is_sampled && base.has_depth(),
            GL_TEXTURE_GATHER => gathers,
            GL_TEXTURE_GATHER_SHADOW => gathers && base.has_depth(),
            GL_SHADER_IMAGE_LOAD | GL_SHADER_IMAGE_STORE => self.is_image(),
            GL_SHADER_IMAGE_ATOMIC => self.is_image() && matches!(format, Format::R32Uint | Format::R32Sint),
            GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST => self.target.is_some() && base.has_depth(),
            GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST => self.target.is_some() && base.has_stencil(),
            GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE | GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE => false,
            GL_CLEAR_BUFFER => self.target == Some(Buffer),
            GL_CLEAR_TEXTURE => target_is(|target| target != Buffer) && !format.is_compressed(),
            GL_TEXTURE_VIEW => target_is(|target| target != Buffer) && !self.internal.is(Traits::UNSIZED),
            _ => return None,
        })
    }

    fn fact(&self, name: GLenum) -> Option<u32> {
        let (internal, format, base) = (self.internal, self.internal.format, self.internal.base());
        let when = |applies: bool, value: u32| if applies { value } else { 0 };
        let natural = PixelType::natural(format);
        let transfers = self.target.is_some_and(|target| target != TextureTarget::Buffer && !target.is_multisample());
        let sizes = format.layout().fields.map(|field| field.bits);
        Some(match name {
            GL_INTERNALFORMAT_SUPPORTED => GL_TRUE,
            GL_INTERNALFORMAT_PREFERRED => InternalFormat::of(format).name,
            GL_NUM_SAMPLE_COUNTS => self.sample_counts().len() as u32,
            GL_TEXTURE_REDUCTION_MODE_ARB => transfers.into(),
            GL_COLOR_COMPONENTS => base.is_color().into(),
            GL_DEPTH_COMPONENTS => base.has_depth().into(),
            GL_STENCIL_COMPONENTS => base.has_stencil().into(),
            GL_COLOR_RENDERABLE => (base.is_color() && self.is_renderable()).into(),
            GL_DEPTH_RENDERABLE => (base.has_depth() && self.is_renderable()).into(),
            GL_STENCIL_RENDERABLE => (base.has_stencil() && self.is_renderable()).into(),
            GL_MIPMAP => self.target.is_some_and(TextureTarget::has_mipmaps).into(),
            GL_COLOR_ENCODING => when(base.is_color(), internal.color_encoding()),
            GL_READ_PIXELS_FORMAT => when(self.is_renderable(), natural.format),
            GL_READ_PIXELS_TYPE => when(self.is_renderable(), natural.data_type),
            GL_TEXTURE_IMAGE_FORMAT | GL_GET_TEXTURE_IMAGE_FORMAT => when(transfers, natural.format),
            GL_TEXTURE_IMAGE_TYPE | GL_GET_TEXTURE_IMAGE_TYPE => when(transfers, natural.data_type),
            GL_IMAGE_TEXEL_SIZE => when(self.is_image(), internal.element_bits()),
            GL_IMAGE_PIXEL_FORMAT => when(self.is_image(), natural.format),
            GL_IMAGE_PIXEL_TYPE => when(self.is_image(), natural.data_type),
            GL_IMAGE_COMPATIBILITY_CLASS => {
                IMAGE_CLASSES.iter().find(|row| row.0 == sizes && self.is_image()).map_or(GL_NONE, |row| row.1)
            }
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE => when(self.target.is_some(), GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE),
            GL_TEXTURE_COMPRESSED => format.is_compressed().into(),
            GL_TEXTURE_COMPRESSED_BLOCK_WIDTH => when(format.is_compressed(), format.block_size()[0]),
            GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT => when(format.is_compressed(), format.block_size()[1]),
            GL_TEXTURE_COMPRESSED_BLOCK_SIZE => when(format.is_compressed(), format.element_bytes() as u32),
            GL_VIEW_COMPATIBILITY_CLASS => {
                when(self.supports(GL_TEXTURE_VIEW)?, internal.view_class().unwrap_or(GL_NONE))
            }
            _ => match Component::asked_by(name, &SIZES) {
                Some(component) => internal.bits(component),
                None => internal.component_type(Component::asked_by(name, &TYPES)?),
            },
        })
    }

    fn limit(&self, name: GLenum) -> Option<i64> {
        use TextureTarget::*;
        let target = self.target.unwrap_or(D2);
        let most = target.max_extent();
        let width = if target == Buffer { MAX_BUFFER_TEXELS } else { most.width };
        let sizes = target.reorder([width, most.height, most.layers]).map(i64::from);
        let size = |axis: usize| if axis <= target.dimensions() as usize { sizes[axis] } else { 0 };
        Some(match name {
            GL_MAX_WIDTH => size(0),
            GL_MAX_HEIGHT => size(1),
            GL_MAX_DEPTH => size(2),
            GL_MAX_LAYERS if matches!(target, D1Array | D2Array | CubeArray | MultisampleArray) => most.layers.into(),
            GL_MAX_LAYERS => 0,
            GL_MAX_COMBINED_DIMENSIONS => {
                sizes.iter().product::<i64>() * if target.is_multisample() { SAMPLES.into() } else { 1 }
            }
            _ => return None,
        })
    }
}
