//! The attributes of configs, and choosing among them (EGL 1.5 §3.4).

use super::display::Display;
use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle};
use crate::gl::surface::MAX_SIZE;
use crate::icd::winsys::Config;
use crate::icd::winsys::choose::{Rule, given};
use std::cmp::Reverse;

/// A config, with the visual of its windows if the display has any.
#[derive(Clone, Copy)]
struct Offer {
    config: Config,
    visual: Option<u32>,
}

const SIZE: i32 = MAX_SIZE as i32;
const X11_TRUE_COLOR: i32 = 4;
const CLIENT_APIS: i32 = EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;

/// An attribute, its rule, the value that is wanted by default, and its value in a config.
type Row = (i32, Rule, i32, fn(Offer) -> i32);

const ATTRIBUTES: &[Row] = &[
    (EGL_ALPHA_MASK_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_ALPHA_SIZE, Rule::AtLeast, 0, |offer| offer.config.format().alpha_bits.into()),
    (EGL_BIND_TO_TEXTURE_RGB, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_BIND_TO_TEXTURE_RGBA, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_BLUE_SIZE, Rule::AtLeast, 0, |_| 8),
    (EGL_BUFFER_SIZE, Rule::AtLeast, 0, |offer| 24 + i32::from(offer.config.format().alpha_bits)),
    (EGL_COLOR_BUFFER_TYPE, Rule::Exact, EGL_RGB_BUFFER, |_| EGL_RGB_BUFFER),
    (EGL_CONFIG_CAVEAT, Rule::Exact, EGL_DONT_CARE, |_| EGL_NONE),
    (EGL_CONFIG_ID, Rule::Exact, EGL_DONT_CARE, |offer| offer.config.id() as i32),
    // No config has been through Khronos's conformance process.
    (EGL_CONFORMANT, Rule::Mask, 0, |_| 0),
    (EGL_DEPTH_SIZE, Rule::AtLeast, 0, |offer| offer.config.format().depth_bits.into()),
    (EGL_GREEN_SIZE, Rule::AtLeast, 0, |_| 8),
    (EGL_LEVEL, Rule::Exact, 0, |_| 0),
    (EGL_LUMINANCE_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_MATCH_NATIVE_PIXMAP, Rule::Exact, EGL_NONE, |_| EGL_NONE),
    (EGL_MAX_PBUFFER_HEIGHT, Rule::Ignored, 0, |_| SIZE),
    (EGL_MAX_PBUFFER_PIXELS, Rule::Ignored, 0, |_| SIZE * SIZE),
    (EGL_MAX_PBUFFER_WIDTH, Rule::Ignored, 0, |_| SIZE),
    (EGL_MAX_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 1),
    (EGL_MIN_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 0),
    (EGL_NATIVE_RENDERABLE, Rule::Exact, EGL_DONT_CARE, |_| EGL_FALSE),
    (EGL_NATIVE_VISUAL_ID, Rule::Ignored, 0, |offer| offer.visual.unwrap_or(0) as i32),
    (EGL_NATIVE_VISUAL_TYPE, Rule::Ignored, 0, |offer| offer.visual.map_or(EGL_NONE, |_| X11_TRUE_COLOR)),
    (EGL_RED_SIZE, Rule::AtLeast, 0, |_| 8),
    // The default is ES 1, which no config has. Clients that leave this out get what they would from other drivers.
    (EGL_RENDERABLE_TYPE, Rule::Mask, 0, |_| CLIENT_APIS),
    (EGL_SAMPLE_BUFFERS, Rule::AtLeast, 0, |offer| (offer.config.format().samples > 0).into()),
    (EGL_SAMPLES, Rule::AtLeast, 0, |offer| offer.config.format().samples.into()),
    (EGL_STENCIL_SIZE, Rule::AtLeast, 0, |offer| offer.config.format().stencil_bits.into()),
    (EGL_SURFACE_TYPE, Rule::Mask, EGL_WINDOW_BIT, |offer| {
        offer.visual.map_or(0, |_| EGL_WINDOW_BIT) | EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT
    }),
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
pub fn attribute(display: &Display, config: Config, name: i32) -> EglResult<i32> {
    super::require(name != EGL_MATCH_NATIVE_PIXMAP, EGL_BAD_ATTRIBUTE)?;
    let concerns_windows = matches!(name, EGL_SURFACE_TYPE | EGL_NATIVE_VISUAL_ID | EGL_NATIVE_VISUAL_TYPE);
    let visual = concerns_windows.then(|| display.screen()?.visual).flatten();
    Ok(row(name)?.3(Offer { config, visual }))
}

/// `eglChooseConfig`: the configs that match, best first.
pub fn choose(display: &Display, list: Attributes) -> EglResult<Vec<Config>> {
    list.iter().try_for_each(|&[name, _]| row(name).map(drop))?;
    let given = |name| given(list, name);
    if let Some(id) = given(EGL_CONFIG_ID).filter(|&id| id != EGL_DONT_CARE) {
        return Ok(Config::with_id(id as usize).into_iter().collect());
    }
    let wants_window = given(EGL_SURFACE_TYPE).is_none_or(|bits| bits != EGL_DONT_CARE && bits & EGL_WINDOW_BIT != 0);
    let visual = wants_window.then(|| display.screen()?.visual).flatten();
    let satisfies = |config, &(name, rule, default, value): &Row| {
        rule.accepts(value(Offer { config, visual }), given(name).unwrap_or(default))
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
