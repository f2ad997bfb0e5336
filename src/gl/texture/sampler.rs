//! Sampler objects, and the sampling parameters that they share with textures (GL 4.6 §8.2).

use super::units::bind_each;
use super::values::{Answer, name_of};
use super::{MAX_ANISOTROPY, ValueKind, Values};
use crate::exec::fork::Mutex;
use crate::exec::texture::{Comparison, Filter, Reduction, SamplerState, Wrap};
use crate::gl::enums::*;
use crate::gl::namespace::object_name;
use crate::gl::{Api, Context, GlError, GlResult, Profile, ensure};
use crate::glsl::limits::COMBINED_TEXTURE_IMAGE_UNITS;
use smallvec::SmallVec;
use std::sync::Arc;

object_name!(SamplerName, "sampler");

pub struct Sampler {
    pub name: SamplerName,
    pub(super) state: Mutex<SamplerState>,
}

const FILTERS: &[(GLenum, (Filter, Option<Filter>))] = &[
    (GL_NEAREST, (Filter::Nearest, None)),
    (GL_LINEAR, (Filter::Linear, None)),
    (GL_NEAREST_MIPMAP_NEAREST, (Filter::Nearest, Some(Filter::Nearest))),
    (GL_LINEAR_MIPMAP_NEAREST, (Filter::Linear, Some(Filter::Nearest))),
    (GL_NEAREST_MIPMAP_LINEAR, (Filter::Nearest, Some(Filter::Linear))),
    (GL_LINEAR_MIPMAP_LINEAR, (Filter::Linear, Some(Filter::Linear))),
];

/// `GL_CLAMP`, which only the compatibility profile has, is first.
const WRAPS: &[(GLenum, Wrap)] = &[
    (GL_CLAMP, Wrap::Clamp),
    (GL_REPEAT, Wrap::Repeat),
    (GL_MIRRORED_REPEAT, Wrap::MirroredRepeat),
    (GL_CLAMP_TO_EDGE, Wrap::ClampToEdge),
    (GL_CLAMP_TO_BORDER, Wrap::ClampToBorder),
    (GL_MIRROR_CLAMP_TO_EDGE, Wrap::MirrorClampToEdge),
];

const COMPARISONS: &[(GLenum, Comparison)] = &[
    (GL_NEVER, Comparison::Never),
    (GL_LESS, Comparison::Less),
    (GL_EQUAL, Comparison::Equal),
    (GL_LEQUAL, Comparison::LessOrEqual),
    (GL_GREATER, Comparison::Greater),
    (GL_NOTEQUAL, Comparison::NotEqual),
    (GL_GEQUAL, Comparison::GreaterOrEqual),
    (GL_ALWAYS, Comparison::Always),
];

const REDUCTIONS: &[(GLenum, Reduction)] =
    &[(GL_WEIGHTED_AVERAGE_ARB, Reduction::WeightedAverage), (GL_MIN, Reduction::Min), (GL_MAX, Reduction::Max)];
const COMPARE_MODES: &[(GLenum, bool)] = &[(GL_NONE, false), (GL_COMPARE_REF_TO_TEXTURE, true)];
const DECODE_MODES: &[(GLenum, bool)] = &[(GL_SKIP_DECODE_EXT, false), (GL_DECODE_EXT, true)];

fn has_reductions(api: &Api) -> bool {
    !api.is_es() || api.version >= (3, 1)
}

/// `state` with one parameter changed.
pub(super) fn with_parameter(
    api: &Api,
    mut state: SamplerState,
    name: GLenum,
    values: Values,
) -> GlResult<SamplerState> {
    let wrap = || values.choose(&WRAPS[usize::from(api.profile != Profile::Compatibility)..], "wrap mode");
    match name {
        GL_TEXTURE_MIN_FILTER => (state.minify, state.mipmap) = values.choose(FILTERS, "minification filter")?,
        GL_TEXTURE_MAG_FILTER => state.magnify = values.choose(&FILTERS[..2], "magnification filter")?.0,
        GL_TEXTURE_WRAP_S => state.wrap[0] = wrap()?,
        GL_TEXTURE_WRAP_T => state.wrap[1] = wrap()?,
        GL_TEXTURE_WRAP_R => state.wrap[2] = wrap()?,
        GL_TEXTURE_MIN_LOD => state.min_lod = values.float(),
        GL_TEXTURE_MAX_LOD => state.max_lod = values.float(),
        GL_TEXTURE_LOD_BIAS if !api.is_es() => state.lod_bias = values.float(),
        GL_TEXTURE_COMPARE_MODE => state.compares = values.choose(COMPARE_MODES, "comparison mode")?,
        GL_TEXTURE_COMPARE_FUNC => state.comparison = values.choose(COMPARISONS, "comparison function")?,
        GL_TEXTURE_BORDER_COLOR => state.border = values.color()?,
        GL_TEXTURE_SRGB_DECODE_EXT => state.decodes_srgb = values.choose(DECODE_MODES, "sRGB decoding mode")?,
        GL_TEXTURE_CUBE_MAP_SEAMLESS if !api.is_es() => state.seamless_cube = values.int() != 0,
        GL_TEXTURE_REDUCTION_MODE_ARB if has_reductions(api) => {
            state.reduction = values.choose(REDUCTIONS, "reduction mode")?
        }
        GL_TEXTURE_MAX_ANISOTROPY => {
            ensure!(values.float() >= 1.0, InvalidValue, "anisotropy {} is less than 1", values.float());
            state.max_anisotropy = values.float().min(MAX_ANISOTROPY);
        }
        _ => return Err(GlError::bad_enum("parameter", name)),
    }
    Ok(state)
}

pub(super) fn parameter(api: &Api, state: &SamplerState, name: GLenum) -> GlResult<Answer> {
    Ok(match name {
        GL_TEXTURE_MIN_FILTER => Answer::Int(name_of(FILTERS, (state.minify, state.mipmap))),
        GL_TEXTURE_MAG_FILTER => Answer::Int(name_of(FILTERS, (state.magnify, None))),
        GL_TEXTURE_WRAP_S => Answer::Int(name_of(WRAPS, state.wrap[0])),
        GL_TEXTURE_WRAP_T => Answer::Int(name_of(WRAPS, state.wrap[1])),
        GL_TEXTURE_WRAP_R => Answer::Int(name_of(WRAPS, state.wrap[2])),
        GL_TEXTURE_MIN_LOD => Answer::Float(state.min_lod),
        GL_TEXTURE_MAX_LOD => Answer::Float(state.max_lod),
        GL_TEXTURE_LOD_BIAS if !api.is_es() => Answer::Float(state.lod_bias),
        GL_TEXTURE_COMPARE_MODE => Answer::Int(name_of(COMPARE_MODES, state.compares)),
        GL_TEXTURE_COMPARE_FUNC => Answer::Int(name_of(COMPARISONS, state.comparison)),
        GL_TEXTURE_BORDER_COLOR => Answer::Color(state.border),
        GL_TEXTURE_SRGB_DECODE_EXT => Answer::Int(name_of(DECODE_MODES, state.decodes_srgb)),
        GL_TEXTURE_CUBE_MAP_SEAMLESS if !api.is_es() => Answer::Int(state.seamless_cube.into()),
        GL_TEXTURE_REDUCTION_MODE_ARB if has_reductions(api) => Answer::Int(name_of(REDUCTIONS, state.reduction)),
        GL_TEXTURE_MAX_ANISOTROPY => Answer::Float(state.max_anisotropy),
        _ => return Err(GlError::bad_enum("parameter", name)),
    })
}

impl Context {
    fn sampler(&self, name: SamplerName) -> GlResult<Arc<Sampler>> {
        self.shared.samplers.lock().existing(name).cloned()
    }

    /// `glGenSamplers` and `glCreateSamplers`: a generated name acts as an object in every command.
    pub fn create_samplers(&mut self, names: &mut [SamplerName]) -> GlResult {
        self.shared.samplers.lock().create(names, |name| Arc::new(Sampler { name, state: Mutex::default() }))
    }

    pub fn delete_samplers(&mut self, names: &[SamplerName]) -> GlResult {
        for sampler in names.iter().filter_map(|name| self.shared.samplers.lock().remove(*name)) {
            for unit in &mut self.textures.units {
                unit.sampler.take_if(|bound| Arc::ptr_eq(bound, &sampler));
            }
        }
        Ok(())
    }

    pub fn bind_sampler(&mut self, unit: u32, name: SamplerName) -> GlResult {
        ensure!(unit < COMBINED_TEXTURE_IMAGE_UNITS, InvalidValue, "there is no texture unit {unit}");
        self.textures.unit_mut(unit).sampler = (name.0 != 0).then(|| self.sampler(name)).transpose()?;
        Ok(())
    }

    pub fn bind_samplers(&mut self, first: u32, count: i32, names: Option<&[SamplerName]>) -> GlResult {
        bind_each((first, count), COMBINED_TEXTURE_IMAGE_UNITS, names, |unit, name| self.bind_sampler(unit, name))
    }

    pub fn set_sampler_parameter(&self, sampler: SamplerName, name: GLenum, values: Values) -> GlResult {
        let sampler = self.sampler(sampler)?;
        let mut state = sampler.state.lock();
        *state = with_parameter(&self.api, *state, name, values)?;
        Ok(())
    }

    pub fn sampler_parameter(
        &self,
        sampler: SamplerName,
        name: GLenum,
        kind: ValueKind,
    ) -> GlResult<SmallVec<[u32; 4]>> {
        let state = *self.sampler(sampler)?.state.lock();
        Ok(parameter(&self.api, &state, name)?.convert(kind))
    }
}
