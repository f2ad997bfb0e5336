//! `glGetTexLevelParameter` (GL 4.6 §8.11.3).

use super::{ImageShape, MAX_BUFFER_TEXELS, TextureState, TextureTarget, Which};
use crate::exec::image::{Extent, Image};
use crate::gl::buffer::BufferRange;
use crate::gl::enums::*;
use crate::gl::pixels::Component;
use crate::gl::{Context, GlError, GlResult, Profile, ensure, error};

const SIZES: [GLenum; 9] = [
    GL_TEXTURE_RED_SIZE,
    GL_TEXTURE_GREEN_SIZE,
    GL_TEXTURE_BLUE_SIZE,
    GL_TEXTURE_ALPHA_SIZE,
    GL_TEXTURE_DEPTH_SIZE,
    GL_TEXTURE_STENCIL_SIZE,
    GL_TEXTURE_SHARED_SIZE,
    GL_TEXTURE_LUMINANCE_SIZE,
    GL_TEXTURE_INTENSITY_SIZE,
];

const TYPES: [GLenum; 9] = [
    GL_TEXTURE_RED_TYPE,
    GL_TEXTURE_GREEN_TYPE,
    GL_TEXTURE_BLUE_TYPE,
    GL_TEXTURE_ALPHA_TYPE,
    GL_TEXTURE_DEPTH_TYPE,
    GL_NONE,
    GL_NONE,
    GL_TEXTURE_LUMINANCE_TYPE,
    GL_TEXTURE_INTENSITY_TYPE,
];

impl TextureState {
    /// The one-row image that a buffer texture shows of its buffer, as the buffer is now.
    pub(super) fn buffer_shape(&self) -> ImageShape {
        let bytes = |range: &BufferRange| {
            range.buffer.size().saturating_sub(range.offset).min(range.size.unwrap_or(usize::MAX))
        };
        let texels = self.buffer.as_ref().map_or(0, bytes) / self.buffer_format.format.element_bytes();
        let rows = u32::from(self.buffer.is_some());
        ImageShape::new(self.buffer_format, Extent::new(texels.min(MAX_BUFFER_TEXELS as usize) as u32, rows, rows))
    }
}

impl Context {
    pub fn texture_level_parameter(&self, which: Which, level: i32, name: GLenum) -> GlResult<i32> {
        let is_named = matches!(which, Which::Named(_));
        let (texture, found) = self.select_texture(which, |found| is_named || !found.is_whole_cube())?;
        let (target, level, state) = (found.target, found.target.check_level(level)?, texture.lock());
        let shape = match target {
            _ if found.is_proxy => self.textures.proxies.get(&(target, level)).copied(),
            TextureTarget::Buffer => Some(state.buffer_shape()),
            TextureTarget::Cube => state.image(level, found.face.or(Some(0))).map(|image| image.shape),
            _ => state.image(level, None).map(|image| image.shape),
        };
        let of_shape = |read: &dyn Fn(ImageShape) -> u32| shape.map_or(0, read);
        let has_texels = target != TextureTarget::Buffer || state.buffer.is_some();
        let size = |axis: usize| {
            of_shape(&|ImageShape { extent, .. }| target.reorder([extent.width, extent.height, extent.layers])[axis])
        };
        let of_buffer =
            |read: fn(&BufferRange) -> usize| state.buffer.as_ref().map_or(0, read).min(i32::MAX as usize) as u32;
        let is_legacy = self.api.profile == Profile::Compatibility;
        let known = if is_legacy { SIZES.len() } else { SIZES.len() - 2 };

        let value = match name {
            GL_TEXTURE_WIDTH => size(0),
            GL_TEXTURE_HEIGHT => size(1),
            GL_TEXTURE_DEPTH => size(2),
            GL_TEXTURE_BORDER if is_legacy => 0,
            GL_TEXTURE_INTERNAL_FORMAT => shape.map_or(GL_RGBA, |shape| shape.internal.reported_name()),
            GL_TEXTURE_SAMPLES => of_shape(&|shape| shape.samples),
            GL_TEXTURE_FIXED_SAMPLE_LOCATIONS => shape.is_none_or(|shape| shape.fixed_sample_locations).into(),
            GL_TEXTURE_COMPRESSED => of_shape(&|shape| shape.internal.format.is_compressed().into()),
            GL_TEXTURE_COMPRESSED_IMAGE_SIZE if !self.api.is_es() => {
                ensure!(!found.is_proxy, InvalidOperation, "a proxy texture has no compressed image");
                let shape = shape.filter(|shape| shape.internal.format.is_compressed());
                let shape = shape.ok_or_else(|| error!(InvalidOperation, "level {level} is not compressed"))?;
                Image::byte_size(shape.internal.format, shape.extent, 1)? as u32
            }
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING => of_buffer(|range| range.buffer.name.0 as usize),
            GL_TEXTURE_BUFFER_OFFSET => of_buffer(|range| range.offset),
            GL_TEXTURE_BUFFER_SIZE => of_buffer(|range| range.size.unwrap_or_else(|| range.buffer.size())),
            _ => match (Component::asked_by(name, &SIZES[..known]), Component::asked_by(name, &TYPES[..known])) {
                (Some(_), _) | (_, Some(_)) if !has_texels => 0,
                (Some(component), _) => of_shape(&|shape| shape.internal.bits(component)),
                (_, Some(component)) => of_shape(&|shape| shape.internal.component_type(component)),
                _ => return Err(GlError::bad_enum("level parameter", name)),
            },
        };
        Ok(value as i32)
    }
}
