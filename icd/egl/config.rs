//! The attributes of configs, and choosing among them (EGL 1.5 §3.4).

use super::enums::*;
use super::surface::MAX_PBUFFER_SIZE;
use super::{Attributes, EglError, EglResult, Handle};
use crate::icd::winsys::Config;
use std::cmp::Reverse;

/// How `eglChooseConfig` compares an attribute with the wanted value.
#[derive(Clone, Copy)]
enum Rule {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

const CLIENT_APIS: i32 = EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;

/// An attribute, its rule, the value that is wanted by default, and its value in a config.
type Row = (i32, Rule, i32, fn(Config) -> i32);

const ATTRIBUTES: &[Row] = &[
    (EGL_ALPHA_MASK_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_ALPHA_SIZE, Rule::AtLeast, 0, |config| config.format().alpha_bits.into()),
    (EGL_BIND_TO_TEXTURE_RGB, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_BIND_TO_TEXTURE_RGBA, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_BLUE_SIZE, Rule::AtLeast, 0, |_| 8),
    (EGL_BUFFER_SIZE, Rule::AtLeast, 0, |config| 24 + i32::from(config.format().alpha_bits)),
    (EGL_COLOR_BUFFER_TYPE, Rule::Exact, EGL_RGB_BUFFER, |_| EGL_RGB_BUFFER),
    (EGL_CONFIG_CAVEAT, Rule::Exact, EGL_DONT_CARE, |_| EGL_NONE),
    (EGL_CONFIG_ID, Rule::Exact, EGL_DONT_CARE, |config| config.id() as i32),
    // No config has been through Khronos's conformance process.
    (EGL_CONFORMANT, Rule::Mask, 0, |_| 0),
    (EGL_DEPTH_SIZE, Rule::AtLeast, 0, |config| config.format().depth_bits.into()),
    (EGL_GREEN_SIZE, Rule::AtLeast, 0, |_| 8),
    (EGL_LEVEL, Rule::Exact, 0, |_| 0),
    (EGL_LUMINANCE_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_MATCH_NATIVE_PIXMAP, Rule::Exact, EGL_NONE, |_| EGL_NONE),
    (EGL_MAX_PBUFFER_HEIGHT, Rule::Ignored, 0, |_| MAX_PBUFFER_SIZE),
    (EGL_MAX_PBUFFER_PIXELS, Rule::Ignored, 0, |_| MAX_PBUFFER_SIZE * MAX_PBUFFER_SIZE),
    (EGL_MAX_PBUFFER_WIDTH, Rule::Ignored, 0, |_| MAX_PBUFFER_SIZE),
    (EGL_MAX_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 1),
    (EGL_MIN_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 0),
    (EGL_NATIVE_RENDERABLE, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_NATIVE_VISUAL_ID, Rule::Ignored, 0, |_| 0),
    (EGL_NATIVE_VISUAL_TYPE, Rule::Ignored, 0, |_| EGL_NONE),
    (EGL_RED_SIZE, Rule::AtLeast, 0, |_| 8),
    // The default is ES 1, which no config has. Clients that leave this out get what they would from other drivers.
    (EGL_RENDERABLE_TYPE, Rule::Mask, 0, |_| CLIENT_APIS),
    (EGL_SAMPLE_BUFFERS, Rule::AtLeast, 0, |config| (config.format().samples > 0).into()),
    (EGL_SAMPLES, Rule::AtLeast, 0, |config| config.format().samples.into()),
    (EGL_STENCIL_SIZE, Rule::AtLeast, 0, |config| config.format().stencil_bits.into()),
    (EGL_SURFACE_TYPE, Rule::Mask, EGL_WINDOW_BIT, |_| EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT),
    (EGL_TRANSPARENT_BLUE_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_GREEN_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_RED_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_TYPE, Rule::Exact, EGL_NONE, |_| EGL_NONE),
];

pub fn lookup(handle: Handle) -> EglResult<Config> {
    Config::with_id(handle.0).ok_or(EglError(EGL_BAD_CONFIG))
}

fn row(name: i32) -> EglResult<&'static Row> {
    ATTRIBUTES.iter().find(|row| row.0 == name).ok_or(EglError(EGL_BAD_ATTRIBUTE))
}

/// `eglGetConfigAttrib`.
pub fn attribute(config: Config, name: i32) -> EglResult<i32> {
    super::require(name != EGL_MATCH_NATIVE_PIXMAP, EGL_BAD_ATTRIBUTE)?;
    Ok(row(name)?.3(config))
}

/// `eglChooseConfig`: the configs that match, best first.
pub fn choose(list: Attributes) -> EglResult<Vec<Config>> {
    list.iter().try_for_each(|&[name, _]| row(name).map(drop))?;
    let given = |name| list.iter().rfind(|pair| pair[0] == name).map(|pair| pair[1]);
    if let Some(id) = given(EGL_CONFIG_ID).filter(|&id| id != EGL_DONT_CARE) {
        return Ok(Config::with_id(id as usize).into_iter().collect());
    }
    let satisfies = |config, &(name, rule, default, value): &Row| match (rule, given(name).unwrap_or(default)) {
        (Rule::Ignored, _) | (_, EGL_DONT_CARE) => true,
        (Rule::AtLeast, wanted) => value(config) >= wanted,
        (Rule::Exact, wanted) => value(config) == wanted,
        (Rule::Mask, wanted) => value(config) & wanted == wanted,
    };
    let mut configs: Vec<_> =
        Config::all().filter(|&config| ATTRIBUTES.iter().all(|row| satisfies(config, row))).collect();
    let wants_alpha = given(EGL_ALPHA_SIZE).is_some_and(|bits| bits > 0);
    configs.sort_by_key(|config| {
        let format = config.format();
        let wanted_bits = if wants_alpha { format.alpha_bits } else { 0 };
        (Reverse(wanted_bits), format.alpha_bits, format.samples, format.depth_bits, format.stencil_bits)
    });
    Ok(configs)
}
