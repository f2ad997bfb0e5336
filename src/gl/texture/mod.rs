//! Texture objects, sampler objects, and the units that bind them (GL 4.6 §8).

mod completeness;
mod compressed;
mod copy;
mod copy_image;
mod define;
mod image_units;
mod level_query;
mod mipmap;
mod paletted;
mod parameters;
mod sampler;
mod saved;
mod shared_image;
mod storage;
mod sub_image;
mod target;
mod units;
mod values;

pub use copy_image::ImagePlace;
pub use define::ImageSpec;
pub use image_units::{ImageBinding, ImageRequest};
pub use paletted::PALETTED_FORMATS;
pub use sampler::{Sampler, SamplerName};
pub use saved::SavedTextures;
pub use shared_image::{ImageSource, Unshareable};
pub use storage::{StorageSpec, ViewSpec, sample_count};
pub use sub_image::Area;
pub use target::{Dimensions, ImageTarget, TextureTarget, Which};
pub use units::TextureBindings;
pub use values::{ValueKind, Values, value_count};

use super::buffer::BufferRange;
use super::enums::*;
use super::namespace::object_name;
use super::pixels::InternalFormat;
use super::{Api, Profile};
use crate::exec::fork::{Mutex, MutexGuard};
use crate::exec::format::{Base, Format, Swizzle};
use crate::exec::image::{Extent, ImageView, OutOfMemory};
use crate::exec::texture::{SamplerState, Wrap};
use std::sync::Arc;

/// `GL_MAX_TEXTURE_SIZE`, and the same limit for cube maps, rectangles, renderbuffers and framebuffers.
pub const MAX_SIZE: u32 = 16_384;
/// `GL_MAX_3D_TEXTURE_SIZE`.
pub const MAX_3D_SIZE: u32 = 2048;
/// `GL_MAX_ARRAY_TEXTURE_LAYERS`.
pub const MAX_LAYERS: u32 = 2048;
/// `GL_MAX_TEXTURE_BUFFER_SIZE`, in texels.
pub const MAX_BUFFER_TEXELS: u32 = 1 << 27;
/// `GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT`.
pub const BUFFER_OFFSET_ALIGNMENT: u32 = 16;
/// `GL_MAX_TEXTURE_MAX_ANISOTROPY`.
pub const MAX_ANISOTROPY: f32 = 16.0;

object_name!(TextureName, "texture");

pub struct Texture {
    /// 0 for a context's default textures.
    pub name: TextureName,
    pub target: TextureTarget,
    state: Mutex<TextureState>,
}

/// All that the queries say of an image. A proxy texture has only this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageShape {
    pub internal: InternalFormat,
    pub extent: Extent,
    /// 0 unless it is multisample.
    pub samples: u32,
    pub fixed_sample_locations: bool,
}

impl ImageShape {
    pub fn new(internal: InternalFormat, extent: Extent) -> Self {
        Self { internal, extent, samples: 0, fixed_sample_locations: true }
    }
}

/// A level of a texture, or a renderbuffer's image.
#[derive(Clone)]
pub struct DefinedImage {
    pub shape: ImageShape,
    pub view: ImageView,
}

impl DefinedImage {
    pub fn allocate(shape: ImageShape) -> Result<Self, OutOfMemory> {
        Ok(Self { shape, view: ImageView::allocate(shape.internal.format, shape.extent, shape.samples.max(1))? })
    }

    /// `count` layers from `first`, if the image has them.
    pub fn layers(&self, first: u32, count: u32) -> Option<Self> {
        let view = self.view.layers(first, count)?;
        Some(Self { shape: ImageShape { extent: view.extent(), ..self.shape }, view })
    }
}

/// The part of its storage that an immutable texture shows (GL 4.6 §8.18).
#[derive(Clone, Copy, Default)]
struct Immutable {
    /// `GL_TEXTURE_IMMUTABLE_LEVELS`, which a view inherits.
    storage_levels: u32,
    first_level: u32,
    levels: u32,
    first_layer: u32,
    layers: u32,
}

struct TextureState {
    /// By level, then by face. A face of a cube map holds an image of all six, which it shares with every face of the
    /// same shape: so a complete cube is one image, however its faces were given.
    images: Vec<Option<DefinedImage>>,
    faces: u32,
    immutable: Option<Immutable>,
    buffer: Option<BufferRange>,
    buffer_format: InternalFormat,
    sampler: SamplerState,
    base_level: u32,
    max_level: u32,
    swizzle: [Swizzle; 4],
    /// `GL_DEPTH_STENCIL_TEXTURE_MODE` is `GL_STENCIL_INDEX`.
    samples_stencil: bool,
    /// `GL_DEPTH_TEXTURE_MODE`.
    depth_mode: Base,
    /// `GL_GENERATE_MIPMAP`.
    generates_mipmaps: bool,
    priority: f32,
    /// Whether an EGLImage was ever made of it.
    was_shared: bool,
}

impl Texture {
    fn new(api: &Api, name: TextureName, target: TextureTarget) -> Arc<Self> {
        let mut sampler = SamplerState::default();
        if target == TextureTarget::Rectangle {
            sampler = SamplerState { minify: sampler.magnify, mipmap: None, wrap: [Wrap::ClampToEdge; 3], ..sampler };
        }
        let is_legacy = api.profile == Profile::Compatibility;
        let buffer_format = InternalFormat::find(api, if is_legacy { GL_LUMINANCE8 } else { GL_R8 });
        let state = TextureState {
            images: Vec::new(),
            faces: if target == TextureTarget::Cube { 6 } else { 1 },
            immutable: None,
            buffer: None,
            buffer_format: buffer_format.unwrap_or_else(|| InternalFormat::of(Format::R8)),
            sampler,
            base_level: 0,
            max_level: 1000,
            swizzle: Swizzle::IDENTITY,
            samples_stencil: false,
            depth_mode: if is_legacy || api.is_es() && api.version.0 < 3 { Base::Luminance } else { Base::Red },
            generates_mipmaps: false,
            priority: 1.0,
            was_shared: false,
        };
        Arc::new(Self { name, target, state: Mutex::new(state) })
    }

    /// Hold one texture's lock at a time, and take it before any buffer's.
    fn lock(&self) -> MutexGuard<'_, TextureState> {
        self.state.lock()
    }

    /// One face of a level, or with `None` the whole level, which for a cube map needs six matching faces.
    pub fn image(&self, level: u32, face: Option<u32>) -> Option<DefinedImage> {
        self.lock().image(level, face)
    }
}

impl TextureState {
    fn slot(&self, level: u32, face: u32) -> Option<&DefinedImage> {
        self.images.get(level as usize * self.faces as usize + face as usize)?.as_ref()
    }

    fn image(&self, level: u32, face: Option<u32>) -> Option<DefinedImage> {
        if let Some(face) = face {
            return self.slot(level, face)?.layers(face, 1);
        }
        let first = self.slot(level, 0)?;
        let matches = |face| self.slot(level, face).is_some_and(|other| other.view.aliases(&first.view));
        (1..self.faces).all(matches).then(|| first.clone())
    }

    /// Makes `image` one face of a level, or every face.
    fn set_image(&mut self, level: u32, face: Option<u32>, image: &DefinedImage) {
        let (start, faces) = ((level * self.faces) as usize, self.faces as usize);
        self.images.resize(self.images.len().max(start + faces), None);
        let range = face.map_or(0..faces, |face| face as usize..face as usize + 1);
        self.images[start..][range].fill(Some(image.clone()));
    }
}
