//! `glTexImage`, and the steps that every command which defines a mutable image shares (GL 4.6 §8.5).

use super::{DefinedImage, Dimensions, ImageShape, ImageTarget, Texture, TextureTarget, Which};
use crate::exec::image::{Extent, Image, ImageView, Region, check_row_scratch};
use crate::gl::enums::*;
use crate::gl::pixels::{ClientFormat, InternalFormat, PixelSource, PixelType, upload};
use crate::gl::{Context, GlResult, Profile, ensure, error};
use std::sync::Arc;

/// The arguments that describe a new image.
#[derive(Clone, Copy)]
pub struct ImageSpec {
    pub dimensions: Dimensions,
    pub target: GLenum,
    pub level: i32,
    pub internal: GLenum,
    /// Width, height and depth, with 1 for those that the command lacks.
    pub size: [i32; 3],
    pub border: i32,
}

/// A checked place and size for a new image.
pub(super) struct NewImage {
    texture: Arc<Texture>,
    pub found: ImageTarget,
    level: u32,
    /// Without the border, whose texels are dropped.
    pub extent: Extent,
    /// The border's width along x, y and layers.
    pub border: [u32; 3],
}

impl TextureTarget {
    /// Checks the rules of shape that hold for proxies too.
    pub(super) fn check_proportions(self, Extent { width, height, layers }: Extent) -> GlResult {
        let is_cube = matches!(self, Self::Cube | Self::CubeArray);
        ensure!(!is_cube || width == height, InvalidValue, "a cube's faces must be square, not {width}x{height}");
        ensure!(self != Self::CubeArray || layers % 6 == 0, InvalidValue, "{layers} layers are not whole cubes");
        Ok(())
    }

    /// Checks that an image is within the limits, which a proxy asks about.
    pub(super) fn check_limits(self, level: u32, shape: &ImageShape) -> GlResult {
        let (Extent { width, height, layers }, most) = (shape.extent, self.shrink(self.max_extent(), level));
        let fits = width <= most.width && height <= most.height && layers <= most.layers;
        let size = self.reorder([width, height, layers]);
        ensure!(fits, InvalidValue, "{size:?} is too large for level {level} of {}", EnumName(self.name()));
        Image::byte_size(shape.internal.format, shape.extent, shape.samples.max(1))?;
        Ok(())
    }
}

impl Context {
    /// `glTexImage1D`, `2D` and `3D`.
    pub fn tex_image(&mut self, spec: ImageSpec, pixel_type: PixelType, pixels: &dyn PixelSource) -> GlResult {
        let new = self.check_new_image(&spec)?;
        let client = ClientFormat::with_indices(&self.api, pixel_type)?;
        let mut internal = InternalFormat::find(&self.api, spec.internal)
            .ok_or_else(|| error!(InvalidValue, "{} is not an internal format", EnumName(spec.internal)))?;
        if self.api.is_es() {
            internal.check_es_definition(pixel_type.data_type)?;
            internal = client.effective_es_format(internal);
            client.check_es_upload(&internal)?;
        }
        client.check_upload(&internal)?;
        let Some(shape) = self.admit_image(&new, internal)? else { return Ok(()) };

        check_row_scratch(shape.extent.width)?;
        let [x, y, layer] = new.border;
        let addressing =
            self.pixel_stores.unpack.address(&client, new.found.target.extent(spec.size)?, new.found.arrangement())?;
        self.with_unpack_bytes(pixels, &addressing, |bytes| {
            new.define(shape, |view| {
                if let Some(bytes) = bytes {
                    upload(
                        bytes,
                        &addressing.shifted(x, y, layer),
                        &client,
                        self.client_operations(&client),
                        view,
                        Region::whole(shape.extent),
                    );
                }
            })
        })
    }

    pub(super) fn check_new_image(&self, spec: &ImageSpec) -> GlResult<NewImage> {
        let (texture, found) = self.select_texture(Which::Bound(spec.target), |found| {
            found.takes_pixels() && !found.is_whole_cube() && found.dimensions() == spec.dimensions
        })?;
        let (target, level) = (found.target, found.target.check_level(spec.level)?);
        let may_have_border = self.api.profile == Profile::Compatibility && target != TextureTarget::Rectangle;
        let is_valid = spec.border == 0 || spec.border == 1 && may_have_border;
        ensure!(is_valid, InvalidValue, "a border of {} is not allowed", spec.border);
        let is_flat = matches!(target, TextureTarget::D1 | TextureTarget::D1Array);
        let border = [true, !is_flat, target == TextureTarget::D3].map(|has| u32::from(has) * spec.border as u32);
        let extent =
            target.extent(std::array::from_fn(|axis| spec.size[axis].saturating_sub(2 * border[axis] as i32)))?;
        target.check_proportions(extent)?;
        Ok(NewImage { texture, found, level, extent, border })
    }

    /// The shape of an image that is fit to be defined. A proxy records it instead, and gives `None`.
    pub(super) fn admit_image(&mut self, new: &NewImage, internal: InternalFormat) -> GlResult<Option<ImageShape>> {
        let (target, shape) = (new.found.target, ImageShape::new(internal, new.extent));
        target.check_format(&internal)?;
        let has_border = new.border[0] != 0;
        ensure!(!has_border || !internal.format.is_compressed(), InvalidOperation, "a compressed image has no border");
        let verdict = target.check_limits(new.level, &shape);
        if !new.found.is_proxy {
            return verdict.map(|()| Some(shape));
        }
        match verdict {
            Ok(()) => self.textures.proxies.insert((target, new.level), shape),
            Err(_) => self.textures.proxies.remove(&(target, new.level)),
        };
        Ok(None)
    }
}

impl NewImage {
    /// Makes the image, and has `fill` give it its pixels.
    pub(super) fn define(&self, shape: ImageShape, fill: impl FnOnce(&ImageView)) -> GlResult {
        let (mut state, face) = (self.texture.lock(), self.found.face);
        ensure!(state.immutable.is_none(), InvalidOperation, "{} has immutable storage", self.texture.name);
        let shape =
            if face.is_some() { ImageShape { extent: Extent { layers: 6, ..shape.extent }, ..shape } } else { shape };
        if face.is_some() {
            state.unshare_cube(self.level)?;
        }
        let sibling =
            face.and((0..6).filter_map(|face| state.slot(self.level, face)).find(|image| image.shape == shape));
        let image = sibling.cloned().map_or_else(|| DefinedImage::allocate(shape), Ok)?;
        state.set_image(self.level, face, &image);
        if let Some(defined) = state.image(self.level, face) {
            fill(&defined.view);
        }
        state.level_changed(self.found.target, self.level)
    }
}
