//! `glTexParameter` and `glGetTexParameter` (GL 4.6 §8.10, §8.11.2).

use super::values::{Answer, name_of};
use super::{TextureState, TextureTarget, ValueKind, Values, Which, sampler};
use crate::exec::format::{Base, Swizzle};
use crate::exec::texture::Wrap;
use crate::gl::enums::*;
use crate::gl::{Api, Context, GlResult, Profile, ensure, error};
use smallvec::SmallVec;

const SWIZZLES: &[(GLenum, Swizzle)] = &[
    (GL_RED, Swizzle::Red),
    (GL_GREEN, Swizzle::Green),
    (GL_BLUE, Swizzle::Blue),
    (GL_ALPHA, Swizzle::Alpha),
    (GL_ZERO, Swizzle::Zero),
    (GL_ONE, Swizzle::One),
];

const DEPTH_MODES: &[(GLenum, Base)] =
    &[(GL_RED, Base::Red), (GL_LUMINANCE, Base::Luminance), (GL_INTENSITY, Base::Intensity), (GL_ALPHA, Base::Alpha)];

const DEPTH_STENCIL_MODES: &[(GLenum, bool)] = &[(GL_DEPTH_COMPONENT, false), (GL_STENCIL_INDEX, true)];

impl Context {
    pub fn set_texture_parameter(&self, which: Which, name: GLenum, values: Values) -> GlResult {
        let (texture, _) =
            self.select_texture(which, |found| found.is_object() && found.target != TextureTarget::Buffer)?;
        let (target, mut state) = (texture.target, texture.lock());
        if state.set_own_parameter(&self.api, target, name, values)? {
            return Ok(());
        }
        if target.is_multisample() {
            sampler::parameter(&self.api, &state.sampler, name)?;
            let cause = format_args!("a multisample texture has no {}", EnumName(name));
            ensure!(matches!(which, Which::Bound(_)), InvalidOperation, "{cause}");
            return Err(error!(InvalidEnum, "{cause}"));
        }
        let changed = sampler::with_parameter(&self.api, state.sampler, name, values)?;
        if target == TextureTarget::Rectangle {
            let clamps = |wrap: &Wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToEdge | Wrap::ClampToBorder);
            ensure!(changed.wrap[..2].iter().all(clamps), InvalidEnum, "a rectangle texture cannot repeat or mirror");
            ensure!(changed.mipmap.is_none(), InvalidEnum, "a rectangle texture has no mipmaps to filter");
        }
        state.sampler = changed;
        Ok(())
    }

    pub fn texture_parameter(&self, which: Which, name: GLenum, kind: ValueKind) -> GlResult<SmallVec<[u32; 4]>> {
        let clamps = self.clamps_query(name);
        let (texture, _) =
            self.select_texture(which, |found| found.is_object() && found.target != TextureTarget::Buffer)?;
        let answer = texture.lock().parameter(&self.api, texture.target, name)?;
        Ok(answer.clamped(clamps, kind).convert(kind))
    }
}

impl TextureState {
    /// Sets a parameter that sampler objects do not have. False if `name` is not one.
    fn set_own_parameter(&mut self, api: &Api, target: TextureTarget, name: GLenum, values: Values) -> GlResult<bool> {
        let is_legacy = api.profile == Profile::Compatibility;
        let level = || {
            ensure!(values.int() >= 0, InvalidValue, "level {} is negative", values.int());
            Ok(values.int() as u32)
        };
        match name {
            GL_TEXTURE_BASE_LEVEL => {
                let is_allowed = level()? == 0 || target.has_mipmaps();
                ensure!(is_allowed, InvalidOperation, "{} has only level 0", EnumName(target.name()));
                self.base_level = level()?;
            }
            GL_TEXTURE_MAX_LEVEL => self.max_level = level()?,
            GL_TEXTURE_SWIZZLE_R..=GL_TEXTURE_SWIZZLE_A => {
                self.swizzle[(name - GL_TEXTURE_SWIZZLE_R) as usize] = values.choose(SWIZZLES, "swizzle")?;
            }
            GL_TEXTURE_SWIZZLE_RGBA if !api.is_es() => {
                let [red, green, blue, alpha] = values.four()?.map(|value| value.choose(SWIZZLES, "swizzle"));
                self.swizzle = [red?, green?, blue?, alpha?];
            }
            GL_DEPTH_STENCIL_TEXTURE_MODE => self.samples_stencil = values.choose(DEPTH_STENCIL_MODES, "mode")?,
            GL_DEPTH_TEXTURE_MODE if is_legacy => self.depth_mode = values.choose(DEPTH_MODES, "depth mode")?,
            GL_GENERATE_MIPMAP if is_legacy => self.generates_mipmaps = values.float() != 0.0,
            GL_TEXTURE_PRIORITY if is_legacy => self.priority = values.float().clamp(0.0, 1.0),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn parameter(&self, api: &Api, target: TextureTarget, name: GLenum) -> GlResult<Answer> {
        let is_legacy = api.profile == Profile::Compatibility;
        let immutable = self.immutable.unwrap_or_default();
        let swizzle = self.swizzle.map(|swizzle| name_of(SWIZZLES, swizzle));
        Ok(Answer::Int(match name {
            GL_TEXTURE_BASE_LEVEL => self.base_level,
            GL_TEXTURE_MAX_LEVEL => self.max_level,
            GL_TEXTURE_SWIZZLE_R..=GL_TEXTURE_SWIZZLE_A => swizzle[(name - GL_TEXTURE_SWIZZLE_R) as usize],
            GL_TEXTURE_SWIZZLE_RGBA if !api.is_es() => return Ok(Answer::Enums(swizzle)),
            GL_DEPTH_STENCIL_TEXTURE_MODE => name_of(DEPTH_STENCIL_MODES, self.samples_stencil),
            GL_TEXTURE_IMMUTABLE_FORMAT => self.immutable.is_some().into(),
            GL_TEXTURE_IMMUTABLE_LEVELS => immutable.storage_levels,
            GL_TEXTURE_VIEW_MIN_LEVEL => immutable.first_level,
            GL_TEXTURE_VIEW_NUM_LEVELS => immutable.levels,
            GL_TEXTURE_VIEW_MIN_LAYER => immutable.first_layer,
            GL_TEXTURE_VIEW_NUM_LAYERS => immutable.layers,
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE => GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE,
            GL_TEXTURE_TARGET if !api.is_es() => target.name(),
            GL_DEPTH_TEXTURE_MODE if is_legacy => name_of(DEPTH_MODES, self.depth_mode),
            GL_GENERATE_MIPMAP if is_legacy => self.generates_mipmaps.into(),
            GL_TEXTURE_RESIDENT if is_legacy => GL_TRUE,
            GL_TEXTURE_PRIORITY if is_legacy => return Ok(Answer::Fraction(self.priority)),
            _ => return sampler::parameter(api, &self.sampler, name),
        }))
    }
}
