//! Image units, through which shaders load and store texels (GL 4.6 §8.26).

use super::units::bind_each;
use super::{Texture, TextureName, TextureTarget};
use crate::exec::format::Format;
use crate::exec::image::ImageView;
use crate::gl::enums::*;
use crate::gl::pixels::{InternalFormat, Traits};
use crate::gl::{Api, Context, GlError, GlResult, ensure, error};
use crate::glsl::limits::IMAGE_UNITS;
use std::sync::Arc;

/// The arguments of `glBindImageTexture` that say how the texture is seen.
#[derive(Clone, Copy)]
pub struct ImageRequest {
    pub level: i32,
    pub layered: bool,
    pub layer: i32,
    pub access: GLenum,
    pub format: GLenum,
}

#[derive(Clone)]
pub struct ImageBinding {
    pub texture: Option<Arc<Texture>>,
    pub request: ImageRequest,
    pub format: Format,
}

impl ImageBinding {
    pub(super) fn unbound(api: &Api) -> Self {
        let (name, format) = if api.is_es() { (GL_R32UI, Format::R32Uint) } else { (GL_R8, Format::R8) };
        let request = ImageRequest { level: 0, layered: false, layer: 0, access: GL_READ_ONLY, format: name };
        Self { texture: None, request, format }
    }

    /// The texels that a shader reaches, in the unit's format. `None` if every access is invalid, and for a buffer
    /// texture, which has [`Texture::buffer_texels`] instead.
    pub fn view(&self) -> Option<ImageView> {
        let (texture, level) = (self.texture.as_ref()?, self.request.level as u32);
        // By §8.26 a linear filter makes an integer texture invalid here too, but other drivers ignore the filter.
        texture.is_complete_unfiltered().then_some(())?;
        let (_, chain) = texture.lock().base_image(texture.target)?;
        let image = texture
            .image(level, None)
            .filter(|image| chain.contains(&level) && image.shape.internal.base().is_color())?;
        let view = image.view.reinterpreted(self.format)?;
        if texture.target.has_layers() && !self.request.layered {
            view.layers(self.request.layer as u32, 1)
        } else {
            Some(view)
        }
    }
}

impl Context {
    /// The state of an image unit, or `GL_INVALID_VALUE`.
    pub fn image_unit(&self, unit: u32) -> GlResult<ImageBinding> {
        ensure!(unit < IMAGE_UNITS, InvalidValue, "there is no image unit {unit}");
        Ok(self.textures.image_units.get(unit as usize).cloned().unwrap_or_else(|| ImageBinding::unbound(&self.api)))
    }

    fn set_image_unit(&mut self, unit: u32, binding: ImageBinding) {
        let units = &mut self.textures.image_units;
        units.resize(units.len().max(unit as usize + 1), ImageBinding::unbound(&self.api));
        units[unit as usize] = binding;
    }

    pub fn bind_image_texture(&mut self, unit: u32, name: TextureName, request: ImageRequest) -> GlResult {
        self.image_unit(unit)?;
        let ImageRequest { level, layer, access, format, .. } = request;
        ensure!(level >= 0 && layer >= 0, InvalidValue, "level {level} or layer {layer} is negative");
        ensure!(
            matches!(access, GL_READ_ONLY | GL_WRITE_ONLY | GL_READ_WRITE),
            InvalidValue,
            "{} is not an access",
            EnumName(access)
        );
        let as_value_error = |cause: GlError| error!(InvalidValue, "{}", cause.cause());
        let internal =
            InternalFormat::with_trait(&self.api, format, Traits::IMAGE, "image format").map_err(as_value_error)?;
        let texture = (name.0 != 0).then(|| self.texture(name)).transpose().map_err(as_value_error)?;
        let is_mutable =
            |texture: &Arc<Texture>| texture.target != TextureTarget::Buffer && texture.lock().immutable.is_none();
        let is_refused = self.api.is_es() && texture.as_ref().is_some_and(is_mutable);
        ensure!(!is_refused, InvalidOperation, "OpenGL ES needs immutable storage in {name}");
        let binding = ImageBinding { texture, request, format: internal.format };
        if self.debug.output
            && binding.view().is_some()
            && binding.texture.as_ref().is_some_and(|it| it.snapshot(None).is_none())
        {
            let text =
                format!("{name} holds integers and has a linear filter, so other drivers may take it as incomplete");
            self.debug.report(GL_DEBUG_TYPE_PORTABILITY, GL_DEBUG_SEVERITY_MEDIUM, GL_IMAGE_BINDING_NAME, text);
        }
        self.set_image_unit(unit, binding);
        Ok(())
    }

    pub fn bind_image_textures(&mut self, first: u32, count: i32, names: Option<&[TextureName]>) -> GlResult {
        bind_each((first, count), IMAGE_UNITS, names, |unit, name| {
            let binding =
                if name.0 == 0 { ImageBinding::unbound(&self.api) } else { whole_texture(self.texture(name)?)? };
            self.set_image_unit(unit, binding);
            Ok(())
        })
    }
}

/// Every layer of level 0, in its own format, for reading and writing.
fn whole_texture(texture: Arc<Texture>) -> GlResult<ImageBinding> {
    let state = texture.lock();
    let internal = match texture.target {
        TextureTarget::Buffer => Some(state.buffer_format),
        _ => state.slot(0, 0).filter(|image| !image.shape.extent.is_empty()).map(|image| image.shape.internal),
    };
    drop(state);
    let internal = internal.filter(|internal| internal.is(Traits::IMAGE));
    let internal =
        internal.ok_or_else(|| error!(InvalidOperation, "{} has no level 0 in an image format", texture.name))?;
    let layered = texture.target.has_layers();
    let request = ImageRequest { level: 0, layered, layer: 0, access: GL_READ_WRITE, format: internal.name };
    Ok(ImageBinding { texture: Some(texture), request, format: internal.format })
}
