//! Whether a texture can be sampled, and the snapshot that a shader then samples (GL 4.6 §8.17).

use super::{DefinedImage, ImageShape, Texture, TextureState, TextureTarget};
use crate::exec::format::{Base, Format};
use crate::exec::texture::{Filter, SamplerState, TextureSnapshot};
use crate::gl::buffer::Memory;
use crate::gl::{Context, GLenum, GlResult};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The texels of a buffer texture, packed tightly in `bytes` of `memory`.
pub struct BufferTexels {
    pub memory: Arc<Memory>,
    pub bytes: Range<usize>,
    pub format: Format,
}

impl TextureState {
    /// The base and maximum levels, which immutable storage clamps (GL 4.6 §8.14.3).
    fn level_limits(&self) -> (u32, u32) {
        let Some(last) = self.immutable.map(|immutable| immutable.levels.saturating_sub(1)) else {
            return (self.base_level, self.max_level);
        };
        let base = self.base_level.min(last);
        (base, self.max_level.clamp(base, last))
    }

    /// The base image, and the levels that a mipmap chain from it would have.
    pub(super) fn base_image(&self, target: TextureTarget) -> Option<(DefinedImage, RangeInclusive<u32>)> {
        let (base, max) = self.level_limits();
        let image = self.image(base, None).filter(|image| !image.shape.extent.is_empty())?;
        let last = base + target.level_count(image.shape.extent) - 1;
        Some((image, base..=last.min(max)))
    }

    fn snapshot(&self, target: TextureTarget, sampler: SamplerState) -> Option<TextureSnapshot> {
        let (base, chain) = self.base_image(target)?;
        let format = base.view.format();
        let below = chain.clone().skip(1).map_while(|level| {
            let shape = ImageShape { extent: target.shrink(base.shape.extent, level - chain.start()), ..base.shape };
            self.image(level, None).filter(|image| image.shape == shape)
        });
        let views = std::iter::once(base.view.clone()).chain(below.map(|image| image.view));
        let levels: smallvec::SmallVec<_> =
            views.map(|view| if sampler.decodes_srgb { view } else { view.without_srgb() }).collect();

        let reads_stencil = format.base() == Base::Stencil || format.base().has_stencil() && self.samples_stencil;
        let lacks_levels = sampler.mipmap.is_some() && levels.len() != chain.count();
        let mixes_integers = (format.is_integer() || reads_stencil) && sampler.interpolates();
        if !target.is_multisample() && (lacks_levels || mixes_integers) {
            return None;
        }
        let base = match format.base() {
            _ if reads_stencil => Base::Stencil,
            base if base.has_depth() => self.depth_mode,
            base => base,
        };
        // Depth is in component 0, even when it is to come out as alpha.
        let from_texel = if format.base().has_depth() && base == Base::Alpha {
            base.swizzle().map(|swizzle| swizzle.after(Base::Intensity.swizzle()))
        } else {
            base.swizzle()
        };
        Some(TextureSnapshot {
            levels,
            sampler,
            swizzle: self.swizzle.map(|swizzle| swizzle.after(from_texel)),
            reads_stencil,
            skips_srgb: format.is_srgb() && !sampler.decodes_srgb,
        })
    }
}

impl Texture {
    /// Whether a level may be attached, by the rule for mutable textures of ES 3.2 §9.4.1: any but the base level needs
    /// the whole chain.
    pub fn may_attach_level(&self, level: u32) -> bool {
        let (state, nearest) = (self.lock(), Filter::Nearest);
        let sampler = SamplerState { minify: nearest, magnify: nearest, mipmap: Some(nearest), ..state.sampler };
        state.immutable.is_some() || level <= state.base_level || state.snapshot(self.target, sampler).is_some()
    }

    /// The texture under its own sampling parameters or a sampler object's; `None` if that leaves it incomplete.
    pub fn snapshot(&self, sampler: Option<SamplerState>) -> Option<TextureSnapshot> {
        let state = self.lock();
        state.snapshot(self.target, sampler.unwrap_or(state.sampler))
    }

    /// For copies and image units. They filter nothing, so a filter that the format cannot have does no harm.
    pub fn is_complete_unfiltered(&self) -> bool {
        let mipmap = self.lock().sampler.mipmap.and(Some(Filter::Nearest));
        let unfiltered =
            SamplerState { minify: Filter::Nearest, magnify: Filter::Nearest, mipmap, ..SamplerState::default() };
        self.snapshot(Some(unfiltered)).is_some()
    }

    /// The texels of a buffer texture, or `None` if it has no buffer. Fails if the buffer is mapped.
    pub fn buffer_texels(&self) -> GlResult<Option<BufferTexels>> {
        let state = self.lock();
        let Some(range) = &state.buffer else { return Ok(None) };
        let (memory, format) = (range.buffer.memory()?, state.buffer_format.format);
        let end =
            (range.offset + state.buffer_shape().extent.width as usize * format.element_bytes()).min(memory.size());
        Ok(Some(BufferTexels { memory, bytes: range.offset.min(end)..end, format }))
    }

    /// The internal format of a buffer texture.
    pub fn buffer_format(&self) -> GLenum {
        self.lock().buffer_format.name
    }

    /// How many levels it has, if its storage is immutable.
    pub fn immutable_levels(&self) -> Option<u32> {
        self.lock().immutable.map(|immutable| immutable.levels)
    }
}

impl Context {
    /// What a shader's sampler of the given target sees on a unit; `None` if the texture is incomplete.
    pub fn sampled_texture(&self, unit: u32, target: TextureTarget) -> Option<TextureSnapshot> {
        let sampler = self.textures.sampler(unit).map(|sampler| *sampler.state.lock());
        let mut snapshot = self.textures.bound(unit, target).snapshot(sampler)?;
        snapshot.sampler.seamless_cube |= self.state.seamless_cube_maps;
        snapshot.sampler.lod_bias += self.state.environments.of(unit as usize).lod_bias;
        Some(snapshot)
    }
}
