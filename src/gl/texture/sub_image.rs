//! Commands on part of an existing image: replace, read, clear and invalidate (GL 4.6 §8.6, §8.11.4, §8.20, §8.21).

use super::{DefinedImage, Dimensions, ImageTarget, Texture, TextureName, TextureTarget, Which};
use crate::exec::format::{Format, Texel};
use crate::exec::image::{Extent, Position, Region, check_row_scratch};
use crate::gl::enums::GL_DEPTH_STENCIL;
use crate::gl::pixels::{ClientFormat, PixelSink, PixelSource, PixelType, Traits, download, upload};
use crate::gl::{Context, GlResult, ensure, error};

/// A box within an image, in a command's own terms: offsets, then width, height and depth.
#[derive(Clone, Copy, Debug)]
pub struct Area(pub [i32; 3], pub [i32; 3]);

impl Area {
    /// The region that it covers, or `GL_INVALID_VALUE` if it leaves an image of size `extent`.
    pub(super) fn within(self, target: TextureTarget, extent: Extent) -> GlResult<Region> {
        let (Self(offset, size), bounds) = (self, target.reorder([extent.width, extent.height, extent.layers]));
        let wanted = target.extent(size)?;
        let fits = (0..3).all(|axis| offset[axis] >= 0 && offset[axis] as u32 + size[axis] as u32 <= bounds[axis]);
        ensure!(fits, InvalidValue, "size {size:?} at {offset:?} is outside an image of size {bounds:?}");
        let [x, y, layer] = target.reorder(offset.map(i32::cast_unsigned));
        Ok(Region { origin: Position::new(x, y, layer), extent: wanted })
    }
}

/// Whether a region is made of whole blocks, apart from those at the image's edge.
pub(super) fn is_block_aligned(region: Region, format: Format, image: Extent) -> bool {
    let [width, height] = format.block_size();
    let aligned = |start: u32, size: u32, block: u32, edge: u32| {
        start.is_multiple_of(block) && (size.is_multiple_of(block) || start + size == edge)
    };
    aligned(region.origin.x, region.extent.width, width, image.width)
        && aligned(region.origin.y, region.extent.height, height, image.height)
}

impl Texture {
    /// An image and a region of it; with no `area`, all of it.
    pub(super) fn region(&self, level: i32, face: Option<u32>, area: Option<Area>) -> GlResult<(DefinedImage, Region)> {
        let image = self.image(self.target.check_level(level)?, face).ok_or_else(|| match (self.target, face) {
            (TextureTarget::Cube, None) => {
                error!(InvalidOperation, "level {level} of {} is not a whole cube", self.name)
            }
            _ => error!(InvalidOperation, "{} has no image at level {level}", self.name),
        })?;
        let extent = image.shape.extent;
        let region = area.map_or(Ok(Region::whole(extent)), |area| area.within(self.target, extent))?;
        Ok((image, region))
    }

    /// Like [`Self::region`], for a command that replaces the region.
    pub(super) fn writable_region(
        &self,
        level: i32,
        found: ImageTarget,
        area: Area,
    ) -> GlResult<(DefinedImage, Region)> {
        let (image, region) = self.region(level, found.face, Some(area))?;
        let is_aligned = is_block_aligned(region, image.view.format(), image.shape.extent);
        ensure!(is_aligned, InvalidOperation, "size {:?} at {:?} splits a compressed block", area.1, area.0);
        Ok((image, region))
    }
}

impl Context {
    /// `glTexSubImage` and `glTextureSubImage`.
    pub fn tex_sub_image(
        &self,
        (which, dimensions): (Which, Dimensions),
        level: i32,
        area: Area,
        pixel_type: PixelType,
        pixels: &dyn PixelSource,
    ) -> GlResult {
        let (texture, found) = self.select_images(which, Some(dimensions))?;
        found.target.check_level(level)?;
        found.target.extent(area.1)?;
        let client = ClientFormat::with_indices(&self.api, pixel_type)?;
        let (image, region) = texture.writable_region(level, found, area)?;
        if self.api.is_es() {
            client.check_es_upload(&image.shape.internal)?;
        }
        client.check_upload(&image.shape.internal)?;
        check_row_scratch(region.extent.width)?;
        let addressing = self.pixel_stores.unpack.address(&client, region.extent, found.arrangement())?;
        self.with_unpack_bytes(pixels, &addressing, |bytes| {
            if let Some(bytes) = bytes {
                upload(bytes, &addressing, &client, self.client_operations(&client), &image.view, region);
            }
            Ok(())
        })?;
        texture.lock().level_changed(found.target, level as u32)
    }

    /// `glGetTexImage`, `glGetTextureImage` and, with an `area`, `glGetTextureSubImage`.
    pub fn get_tex_image(
        &self,
        which: Which,
        level: i32,
        area: Option<Area>,
        pixel_type: PixelType,
        pixels: &dyn PixelSink,
    ) -> GlResult {
        let (texture, found) = self.select_images(which, None)?;
        let checked_level = found.target.check_level(level)?;
        let client = ClientFormat::new(&self.api, pixel_type)?;
        // A level that was never defined is an image of no size.
        if texture.lock().slot(checked_level, found.face.unwrap_or(0)).is_none() && !found.is_whole_cube() {
            return area.map_or(Ok(()), |area| area.within(found.target, Extent::default()).map(drop));
        }
        let (image, region) = texture.region(level, found.face, area)?;
        client.check_download(&image.shape.internal)?;
        check_row_scratch(region.extent.width)?;
        let addressing = self.pixel_stores.pack.address(&client, region.extent, found.arrangement())?;
        self.with_pack_bytes(pixels, &addressing, |bytes| {
            download(&image.view, region, bytes, &addressing, &client, None)
        })
    }

    /// `glClearTexImage` and, with an `area`, `glClearTexSubImage`. A null `value` stands for zeroes.
    pub fn clear_tex_image(
        &self,
        name: TextureName,
        level: i32,
        area: Option<Area>,
        pixel_type: PixelType,
        value: &dyn PixelSource,
    ) -> GlResult {
        let (texture, _) = self.select_texture(Which::Named(name), |found| found.target != TextureTarget::Buffer)?;
        let (image, mut region) = texture.region(level, None, None)?;
        if let Some(area) = area {
            texture.target.extent(area.1)?;
            let outside = |cause: crate::gl::GlError| error!(InvalidOperation, "{}", cause.cause());
            region = area.within(texture.target, region.extent).map_err(outside)?;
        }
        let (internal, view) = (image.shape.internal, image.view.without_srgb());
        let is_compressed = internal.format.is_compressed() || internal.is(Traits::GENERIC_COMPRESSED);
        ensure!(!is_compressed, InvalidOperation, "{name} is compressed");
        let lacks_both = pixel_type.format == GL_DEPTH_STENCIL && internal.base_name() != GL_DEPTH_STENCIL;
        ensure!(!lacks_both, InvalidOperation, "{name} does not have depth and stencil");
        let client = ClientFormat::new(&self.api, pixel_type)?;
        client.check_upload(&internal)?;
        let has_same_parts = client.base.is_color() || client.base == internal.base();
        ensure!(has_same_parts, InvalidOperation, "{pixel_type} do not have the components of {name}");
        let layout = view.format().layout();
        let texel = match value.offset() {
            0 => Texel::default(),
            _ => client.decode_pixel(value.bytes(client.layout.bytes())?, layout),
        };
        view.clear(region, texel, &layout.mask([true; 4]));
        Ok(())
    }

    /// `glInvalidateTexImage` and `glInvalidateTexSubImage`. Keeping the contents is allowed, and costs nothing.
    pub fn invalidate_tex_image(&self, name: TextureName, level: i32, area: Option<Area>) -> GlResult {
        let texture = self.texture(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?;
        let (level, state) = (texture.target.check_level(level)?, texture.lock());
        let extent = match texture.target {
            TextureTarget::Buffer => state.buffer_shape().extent,
            _ => state.slot(level, 0).map_or(Extent::default(), |image| image.shape.extent),
        };
        area.map_or(Ok(()), |area| area.within(texture.target, extent).map(drop))
    }
}
