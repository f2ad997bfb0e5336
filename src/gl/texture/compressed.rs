//! Images that are given and read as compressed blocks (GL 4.6 §8.7).

use super::sub_image::is_block_aligned;
use super::{Area, Dimensions, ImageSpec, ImageTarget, TextureTarget, Which};
use crate::exec::buffer::ClientBytes;
use crate::exec::image::{Extent, Image, ImageView, Region};
use crate::gl::enums::*;
use crate::gl::pixels::{Addressing, ClientFormat, InternalFormat, PixelSink, PixelSource, PixelType};
use crate::gl::{Context, GlError, GlResult, ensure, error};

fn store_blocks(bytes: Option<ClientBytes>, addressing: &Addressing, view: &ImageView, region: Region) {
    let (Some(bytes), blocks) = (bytes, region.in_blocks(view.format().block_size())) else { return };
    let mut scratch = Vec::new();
    for at in blocks.rows(1) {
        let row = addressing.row(at.y - blocks.origin.y, at.layer - blocks.origin.layer, blocks.extent.width);
        view.write_bytes(at, bytes.row(row, &mut scratch));
    }
}

impl Context {
    pub fn compressed_format(&self, name: GLenum) -> GlResult<InternalFormat> {
        let found = InternalFormat::find(&self.api, name).filter(|internal| internal.format.is_compressed());
        found.ok_or_else(|| GlError::bad_enum("specific compressed format", name))
    }

    fn address_given_blocks(
        &self,
        internal: InternalFormat,
        extent: Extent,
        found: ImageTarget,
        size: i32,
    ) -> GlResult<Addressing> {
        let addressing = self.pixel_stores.unpack.address_blocks(internal.format, extent, found.arrangement())?;
        let needed = Image::byte_size(internal.format, extent, 1)?;
        ensure!(usize::try_from(size) == Ok(needed), InvalidValue, "the image takes {needed} bytes, not {size}");
        Ok(addressing)
    }

    /// `glCompressedTexImage`.
    pub fn compressed_tex_image(&mut self, spec: ImageSpec, size: i32, data: &dyn PixelSource) -> GlResult {
        if let Some(outcome) = self.paletted_tex_image(spec, size, data) {
            return outcome;
        }
        let new = self.check_new_image(&spec)?;
        let internal = self.compressed_format(spec.internal)?;
        let Some(shape) = self.admit_image(&new, internal)? else { return Ok(()) };
        let addressing = self.address_given_blocks(internal, shape.extent, new.found, size)?;
        self.with_unpack_bytes(data, &addressing, |bytes| {
            new.define(shape, |view| store_blocks(bytes, &addressing, view, Region::whole(shape.extent)))
        })
    }

    /// `glCompressedTexSubImage` and `glCompressedTextureSubImage`.
    pub fn compressed_tex_sub_image(
        &self,
        (which, dimensions): (Which, Dimensions),
        level: i32,
        area: Area,
        (format, size): (GLenum, i32),
        data: &dyn PixelSource,
    ) -> GlResult {
        let (texture, found) = self.select_images(which, Some(dimensions))?;
        // OpenGL ES has only the error for a format that is not the image's (ES 3.2 §8.7).
        let as_mismatch =
            |cause: GlError| if self.api.is_es() { error!(InvalidOperation, "{}", cause.cause()) } else { cause };
        let internal = self.compressed_format(format).map_err(as_mismatch)?;
        if found.target == TextureTarget::D3 {
            found.target.check_format(&internal)?;
        }
        let (image, region) = texture.writable_region(level, found, area)?;
        let (given, stored) = (EnumName(format), EnumName(image.shape.internal.name));
        ensure!(internal == image.shape.internal, InvalidOperation, "the image is {stored}, not {given}");
        let addressing = self.address_given_blocks(internal, region.extent, found, size)?;
        self.with_unpack_bytes(data, &addressing, |bytes| {
            store_blocks(bytes, &addressing, &image.view, region);
            Ok(())
        })?;
        texture.lock().level_changed(found.target, level as u32)
    }

    /// How many bytes `glGetTexImage` would now write, or with no `pixel_type`, `glGetCompressedTexImage`.
    pub fn packed_image_size(&self, which: Which, level: i32, pixel_type: Option<PixelType>) -> GlResult<usize> {
        let (texture, found) = self.select_images(which, None)?;
        let (image, Region { extent, .. }) = texture.region(level, found.face, None)?;
        let (store, arrangement) = (&self.pixel_stores.pack, found.arrangement());
        let addressing = match pixel_type {
            Some(pixel_type) => store.address(&ClientFormat::new(&self.api, pixel_type)?, extent, arrangement),
            None => store.address_blocks(image.view.format(), extent, arrangement),
        };
        Ok(addressing?.size)
    }

    /// `glGetCompressedTexImage` and its kin.
    pub fn get_compressed_tex_image(
        &self,
        which: Which,
        level: i32,
        area: Option<Area>,
        data: &dyn PixelSink,
    ) -> GlResult {
        let (texture, found) = self.select_images(which, None)?;
        let (image, region) = texture.region(level, found.face, area)?;
        let format = image.view.format();
        ensure!(format.is_compressed(), InvalidOperation, "level {level} of {} is not compressed", texture.name);
        ensure!(
            is_block_aligned(region, format, image.shape.extent),
            InvalidValue,
            "the area splits a compressed block"
        );
        let addressing = self.pixel_stores.pack.address_blocks(format, region.extent, found.arrangement())?;
        let blocks = region.in_blocks(format.block_size());
        self.with_pack_bytes(data, &addressing, |bytes| {
            for at in blocks.rows(1) {
                let row = addressing.row(at.y - blocks.origin.y, at.layer - blocks.origin.layer, blocks.extent.width);
                bytes.write_row(row, |row| image.view.read_bytes(at, row));
            }
        })
    }
}
