//! Textures that get all their storage at once: immutable, multisample, view and buffer textures
//! (GL 4.6 §8.8, §8.9, §8.18, §8.19).

use super::TextureTarget::{self, *};
use super::{
    BUFFER_OFFSET_ALIGNMENT, DefinedImage, Dimensions, ImageShape, ImageTarget, Immutable, Texture, TextureName, Which,
};
use crate::exec::image::{Extent, SAMPLES, supported_samples};
use crate::gl::buffer::{BufferName, BufferRange};
use crate::gl::enums::*;
use crate::gl::pixels::{InternalFormat, Traits};
use crate::gl::{Context, GlError, GlResult, ensure, error};

/// The arguments that the storage and multisample commands share.
#[derive(Clone, Copy)]
pub struct StorageSpec {
    pub which: Which,
    pub dimensions: Dimensions,
    pub internal: GLenum,
    pub size: [i32; 3],
}

/// The arguments of `glTextureView`. Levels and layers are each a first and a count.
pub struct ViewSpec {
    pub target: GLenum,
    pub original: TextureName,
    pub internal: GLenum,
    pub levels: (u32, u32),
    pub layers: (u32, u32),
}

/// The samples that an image gets when `wanted` are asked for.
pub fn sample_count(wanted: i32) -> GlResult<u32> {
    ensure!(wanted >= 0, InvalidValue, "the number of samples is negative ({wanted})");
    supported_samples(wanted as u32)
        .ok_or_else(|| crate::gl::error!(InvalidOperation, "{wanted} samples are more than the {SAMPLES} supported"))
}

/// GL 4.6 table 8.21.
fn can_view(original: TextureTarget, view: TextureTarget) -> bool {
    match original {
        D1 | D1Array => matches!(view, D1 | D1Array),
        D2 => matches!(view, D2 | D2Array),
        D2Array | Cube | CubeArray => matches!(view, D2 | D2Array | Cube | CubeArray),
        Multisample | MultisampleArray => view.is_multisample(),
        D3 | Rectangle => view == original,
        Buffer => false,
    }
}

impl StorageSpec {
    fn nonempty_extent(&self, target: TextureTarget) -> GlResult<Extent> {
        let extent = target.extent(self.size)?;
        ensure!(!extent.is_empty(), InvalidValue, "a size is zero in {:?}", self.size);
        Ok(extent)
    }
}

impl Context {
    fn select_storage(
        &self,
        spec: &StorageSpec,
        multisample: bool,
    ) -> GlResult<(std::sync::Arc<Texture>, ImageTarget)> {
        self.select_texture(spec.which, |&ImageTarget { target, face, .. }| {
            face.is_none()
                && target != Buffer
                && target.is_multisample() == multisample
                && target.dimensions() == spec.dimensions
        })
    }

    /// `glTexStorage` and `glTextureStorage`.
    pub fn tex_storage(&mut self, spec: StorageSpec, levels: i32) -> GlResult {
        let (texture, found) = self.select_storage(&spec, false)?;
        let internal = InternalFormat::find(&self.api, spec.internal).filter(|internal| !internal.is(Traits::UNSIZED));
        let internal = internal.ok_or_else(|| GlError::bad_enum("sized internal format", spec.internal))?;
        let extent = spec.nonempty_extent(found.target)?;
        ensure!(levels >= 1, InvalidValue, "a texture needs at least one level, not {levels}");
        found.target.check_proportions(extent)?;
        found.target.check_format(&internal)?;
        let most = found.target.level_count(extent);
        ensure!(levels as u32 <= most, InvalidOperation, "size {:?} has {most} levels, not {levels}", spec.size);
        self.allocate_levels(&texture, found, ImageShape::new(internal, extent), levels as u32, true)
    }

    /// `glTexImage*Multisample`, and if `immutable`, `glTex*Storage*Multisample`.
    pub fn tex_multisample(
        &mut self,
        spec: StorageSpec,
        samples: i32,
        fixed_sample_locations: bool,
        immutable: bool,
    ) -> GlResult {
        let (texture, found) = self.select_storage(&spec, true)?;
        ensure!(samples >= 1, InvalidValue, "a multisample texture needs at least one sample, not {samples}");
        let internal = InternalFormat::find(&self.api, spec.internal)
            .filter(|internal| internal.is_renderable(&self.api) && !(immutable && internal.is(Traits::UNSIZED)))
            .ok_or_else(|| GlError::bad_enum("renderable format for this command", spec.internal))?;
        let extent = if immutable { spec.nonempty_extent(found.target)? } else { found.target.extent(spec.size)? };
        let samples = match sample_count(samples) {
            Err(_) if found.is_proxy => {
                self.textures.proxies.remove(&(found.target, 0));
                return Ok(());
            }
            count => count?,
        };
        self.allocate_levels(
            &texture,
            found,
            ImageShape { internal, extent, samples, fixed_sample_locations },
            1,
            immutable,
        )
    }

    fn allocate_levels(
        &mut self,
        texture: &Texture,
        found: ImageTarget,
        mut base: ImageShape,
        levels: u32,
        immutable: bool,
    ) -> GlResult {
        let target = found.target;
        if found.is_whole_cube() {
            base.extent.layers = 6;
        }
        let verdict = target.check_limits(0, &base);
        let shape =
            |level| if level == 0 { base } else { ImageShape { extent: target.shrink(base.extent, level), ..base } };
        if found.is_proxy {
            self.textures.proxies.retain(|key, _| key.0 != target);
            if verdict.is_ok() {
                self.textures.proxies.extend((0..levels).map(|level| ((target, level), shape(level))));
            }
            return Ok(());
        }
        verdict?;
        ensure!(!immutable || texture.name.0 != 0, InvalidOperation, "the default texture cannot be made immutable");
        let mut state = texture.lock();
        ensure!(state.immutable.is_none(), InvalidOperation, "{} already has immutable storage", texture.name);
        let images: Vec<_> = (0..levels).map(|level| DefinedImage::allocate(shape(level))).collect::<Result<_, _>>()?;
        state.images.clear();
        images.iter().zip(0..).for_each(|(image, level)| state.set_image(level, None, image));
        let layers = if target == D3 { 1 } else { base.extent.layers };
        state.immutable =
            immutable.then_some(Immutable { storage_levels: levels, levels, layers, ..Immutable::default() });
        Ok(())
    }

    /// `glTextureView`.
    pub fn texture_view(&mut self, name: TextureName, spec: ViewSpec) -> GlResult {
        ensure!(name.0 != 0, InvalidValue, "a view cannot be texture 0");
        let original =
            self.texture(spec.original).map_err(|_| error!(InvalidValue, "there is no {}", spec.original))?;
        let target =
            TextureTarget::from_gl(&self.api, spec.target).ok().filter(|view| can_view(original.target, *view));
        let refusal = |wanted| error!(InvalidOperation, "{} cannot be viewed as {}", original.name, EnumName(wanted));
        let target = target.ok_or_else(|| refusal(spec.target))?;
        let internal = InternalFormat::find(&self.api, spec.internal).ok_or_else(|| refusal(spec.internal))?;
        let (window, images) = view_images(&original, target, internal, &spec)?;

        let view = Texture::new(&self.api, name, target);
        let mut state = view.lock();
        images.iter().zip(0..).for_each(|(image, level)| state.set_image(level, None, image));
        state.immutable = Some(window);
        drop(state);
        let mut textures = self.shared.textures.lock();
        let is_fresh = textures.is_reserved(name) && !textures.contains(name);
        ensure!(is_fresh, InvalidOperation, "{name} is not a generated name that has never been bound");
        textures.insert(name, view);
        Ok(())
    }

    /// `glTexBuffer` and, with an offset and a size, `glTexBufferRange`.
    pub fn tex_buffer(
        &self,
        which: Which,
        internal: GLenum,
        buffer: BufferName,
        span: Option<(isize, isize)>,
    ) -> GlResult {
        let (texture, _) = self.select_texture(which, |found| found.target == Buffer)?;
        let internal = InternalFormat::with_trait(&self.api, internal, Traits::BUFFER, "buffer texture format")?;
        let buffer = (buffer.0 != 0).then(|| self.buffer(buffer)).transpose()?;
        if let (Some(buffer), Some((offset, size))) = (&buffer, span) {
            let fits = offset >= 0 && size > 0 && size <= buffer.size() as isize - offset;
            ensure!(fits, InvalidValue, "{size} bytes at {offset} are not a part of {}", buffer.name);
            let is_aligned = offset % BUFFER_OFFSET_ALIGNMENT as isize == 0;
            ensure!(is_aligned, InvalidValue, "offset {offset} is not a multiple of {BUFFER_OFFSET_ALIGNMENT}");
        }
        let (offset, size) = (span.map_or(0, |span| span.0 as usize), span.map(|span| span.1 as usize));
        let mut state = texture.lock();
        (state.buffer, state.buffer_format) = (buffer.map(|buffer| BufferRange { buffer, offset, size }), internal);
        Ok(())
    }
}

/// The part of its storage that a view of `original` shows, and the view's levels.
fn view_images(
    original: &Texture,
    target: TextureTarget,
    internal: InternalFormat,
    spec: &ViewSpec,
) -> GlResult<(Immutable, Vec<DefinedImage>)> {
    let (name, state) = (original.name, original.lock());
    let whole = state.immutable.ok_or_else(|| error!(InvalidOperation, "{name} does not have immutable storage"))?;
    let (first_level, first_layer) = (spec.levels.0, spec.layers.0);
    ensure!(first_level < whole.levels, InvalidValue, "{name} has no level {first_level}");
    ensure!(first_layer < whole.layers, InvalidValue, "{name} has no layer {first_layer}");
    let (levels, layers) =
        (spec.levels.1.min(whole.levels - first_level), spec.layers.1.min(whole.layers - first_layer));
    let is_valid = match target {
        Cube => layers == 6,
        CubeArray => layers % 6 == 0,
        D1Array | D2Array | MultisampleArray => true,
        _ => spec.layers.1 == 1,
    };
    ensure!(is_valid, InvalidValue, "a {} cannot have {} layers", EnumName(spec.target), spec.layers.1);

    let view_level = |level| {
        let image = state.image(level, None).filter(|image| image.shape.internal.can_view_as(&internal))?;
        let image = if target == D3 { image } else { image.layers(first_layer, layers)? };
        Some(DefinedImage {
            shape: ImageShape { internal, ..image.shape },
            view: image.view.reinterpreted(internal.format)?,
        })
    };
    let images: Vec<_> = (first_level..first_level + levels)
        .map(view_level)
        .collect::<Option<_>>()
        .ok_or_else(|| error!(InvalidOperation, "{name} cannot be viewed as {}", EnumName(internal.name)))?;
    let is_square = images.iter().all(|image| image.shape.extent.width == image.shape.extent.height);
    ensure!(is_square || !matches!(target, Cube | CubeArray), InvalidOperation, "{name} is not square");
    let (first_level, first_layer) = (whole.first_level + first_level, whole.first_layer + first_layer);
    Ok((Immutable { first_level, levels, first_layer, layers, ..whole }, images))
}
