//! Texture units, image units, framebuffers and pixel storage, with their limits.

use super::{Values, check_index, table};
use crate::gl::enums::*;
use crate::gl::framebuffer::WhichFramebuffer;
use crate::gl::pixels::compressed_formats;
use crate::gl::texture::{self, TextureTarget, Which};
use crate::gl::{Context, GlResult};
use crate::glsl::limits;

impl Context {
    pub(super) fn image_value(&self, name: GLenum) -> GlResult<Option<Values>> {
        let value = table!(name {
            GL_ACTIVE_TEXTURE => GL_TEXTURE0 + self.textures.active_unit,
            GL_TEXTURE_BUFFER_FORMAT_ARB if !self.api.is_es() =>
                self.textures.bound(self.textures.active_unit, TextureTarget::Buffer).buffer_format(),
            // Only ARB_texture_buffer_object has this form of the query, but Mesa answers it in every profile.
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING => self.texture_level_parameter(Which::Bound(GL_TEXTURE_BUFFER), 0, name)?,
            GL_NUM_COMPRESSED_TEXTURE_FORMATS if self.api.is_es1() => texture::PALETTED_FORMATS.len(),
            GL_COMPRESSED_TEXTURE_FORMATS if self.api.is_es1() => texture::PALETTED_FORMATS.map(|row| row.0),
            GL_NUM_COMPRESSED_TEXTURE_FORMATS => compressed_formats(&self.api).count(),
            GL_COMPRESSED_TEXTURE_FORMATS => Values::from_iter(compressed_formats(&self.api)),

            GL_MAX_TEXTURE_SIZE | GL_MAX_CUBE_MAP_TEXTURE_SIZE | GL_MAX_RENDERBUFFER_SIZE
            | GL_MAX_FRAMEBUFFER_WIDTH | GL_MAX_FRAMEBUFFER_HEIGHT => texture::MAX_SIZE,
            GL_MAX_RECTANGLE_TEXTURE_SIZE if !self.api.is_es() => texture::MAX_SIZE,
            GL_MAX_3D_TEXTURE_SIZE => texture::MAX_3D_SIZE,
            GL_MAX_ARRAY_TEXTURE_LAYERS | GL_MAX_FRAMEBUFFER_LAYERS => texture::MAX_LAYERS,
            GL_MAX_TEXTURE_BUFFER_SIZE => texture::MAX_BUFFER_TEXELS,
            GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT => texture::BUFFER_OFFSET_ALIGNMENT,
            GL_MAX_TEXTURE_MAX_ANISOTROPY => texture::MAX_ANISOTROPY,
            GL_MAX_TEXTURE_LOD_BIAS => 16.0,
        });
        let value = value
            .or_else(|| self.texture_unit_value(name, self.textures.active_unit))
            .or_else(|| self.pixel_stores.get(name).map(Values::from));
        match value {
            Some(_) => Ok(value),
            None => Ok(self.framebuffer_value(name).transpose()?.map(Values::from)),
        }
    }

    fn texture_unit_value(&self, name: GLenum, unit: u32) -> Option<Values> {
        if name == GL_SAMPLER_BINDING {
            return Some(self.textures.sampler(unit).map_or(0, |sampler| sampler.name.0).into());
        }
        let target = TextureTarget::from_binding(name)?;
        TextureTarget::from_gl(&self.api, target.name()).ok()?;
        Some(self.textures.bound(unit, target).name.0.into())
    }

    pub(super) fn indexed_image_value(&self, name: GLenum, index: u32) -> GlResult<Option<Values>> {
        if let Some(value) = self.texture_unit_value(name, index) {
            check_index(index, limits::COMBINED_TEXTURE_IMAGE_UNITS)?;
            return Ok(Some(value));
        }
        Ok(table!(name {
            GL_IMAGE_BINDING_NAME => self.image_unit(index)?.texture.map_or(0, |texture| texture.name.0),
            GL_IMAGE_BINDING_LEVEL => self.image_unit(index)?.request.level,
            GL_IMAGE_BINDING_LAYERED => self.image_unit(index)?.request.layered,
            GL_IMAGE_BINDING_LAYER => self.image_unit(index)?.request.layer,
            GL_IMAGE_BINDING_ACCESS => self.image_unit(index)?.request.access,
            GL_IMAGE_BINDING_FORMAT => self.image_unit(index)?.request.format,
        }))
    }

    pub(in crate::gl) fn active_texture_unit(&self) -> usize {
        self.textures.active_unit as usize
    }

    /// A stencil reference is read back within the range of the draw framebuffer's stencil buffer (GL 4.6 §17.3.3).
    pub(super) fn clamp_to_stencil(&self, reference: i32) -> i32 {
        let point = if self.framebuffers.draw.0 == 0 { GL_STENCIL } else { GL_STENCIL_ATTACHMENT };
        let bits = self.attachment_parameter(WhichFramebuffer::DRAW, point, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
        reference.clamp(0, (1 << bits.unwrap_or(0)) - 1)
    }
}
