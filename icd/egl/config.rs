//! The attributes of configs, and choosing among them (EGL 1.5 §3.4).

use super::display::Display;
use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle, require};
use crate::exec::format::Encoding;
use crate::gl::surface::MAX_SIZE;
use crate::icd::winsys::Config;
use crate::icd::winsys::choose::{Rule, given};
use crate::icd::winsys::x11::Xid;
use std::cmp::Reverse;

/// A config, with the visual of its windows if the display has any.
#[derive(Clone, Copy)]
struct Offer {
    config: Config,
    visual: Option<u32>,
}

impl Offer {
    fn new(config: Config, visual: Option<u32>) -> Self {
        Self { config, visual: visual.filter(|_| config.format().has_byte_channels()) }
    }

    fn bits(self) -> [i32; 4] {
        self.config.format().color_bits()
    }

    fn is_float(self) -> bool {
        self.config.format().color.encoding() == Encoding::Float
    }

    /// Only colour with 8 bits a channel has the rasterizer's fast paths.
    fn is_slow(self) -> bool {
        !self.config.format().has_byte_channels()
    }
}

/// Whether a config's pbuffers can be bound to textures of a format: `EGL_TEXTURE_RGB` or `EGL_TEXTURE_RGBA`.
pub fn binds_as(config: Config, texture_format: i32) -> bool {
    let format = config.format();
    format.has_byte_channels()
        && format.samples == 0
        && (texture_format == EGL_TEXTURE_RGB || format.color_bits()[3] > 0)
}

const SIZE: i32 = MAX_SIZE as i32;
const X11_TRUE_COLOR: i32 = 4;
const NATIVE_SURFACES: i32 = EGL_WINDOW_BIT | EGL_PIXMAP_BIT;
const CLIENT_APIS: i32 = EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;

/// An attribute, its rule, the value that is wanted by default, and its value in a config.
type Row = (i32, Rule, i32, fn(Offer) -> i32);

const ATTRIBUTES: &[Row] = &[
    (EGL_ALPHA_MASK_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_ALPHA_SIZE, Rule::AtLeast, 0, |offer| offer.bits()[3]),
    (EGL_BIND_TO_TEXTURE_RGB, Rule::Exact, EGL_DONT_CARE, |offer| binds_as(offer.config, EGL_TEXTURE_RGB).into()),
    (EGL_BIND_TO_TEXTURE_RGBA, Rule::Exact, EGL_DONT_CARE, |offer| binds_as(offer.config, EGL_TEXTURE_RGBA).into()),
    (EGL_BLUE_SIZE, Rule::AtLeast, 0, |offer| offer.bits()[2]),
    (EGL_BUFFER_SIZE, Rule::AtLeast, 0, |offer| offer.bits().iter().sum()),
    (EGL_COLOR_BUFFER_TYPE, Rule::Exact, EGL_RGB_BUFFER, |_| EGL_RGB_BUFFER),
    (EGL_COLOR_COMPONENT_TYPE_EXT, Rule::Exact, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, |offer| {
        if offer.is_float() { EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT } else { EGL_COLOR_COMPONENT_TYPE_FIXED_EXT }
    }),
    (EGL_CONFIG_CAVEAT, Rule::Exact, EGL_DONT_CARE, |offer| if offer.is_slow() { EGL_SLOW_CONFIG } else { EGL_NONE }),
    (EGL_CONFIG_ID, Rule::Exact, EGL_DONT_CARE, |offer| offer.config.id() as i32),
    // Applications filter on this and stop if nothing is left, so it says which APIs a config is meant for.
    (EGL_CONFORMANT, Rule::Mask, 0, |_| CLIENT_APIS),
    (EGL_DEPTH_SIZE, Rule::AtLeast, 0, |offer| offer.config.format().depth_bits.into()),
    (EGL_GREEN_SIZE, Rule::AtLeast, 0, |offer| offer.bits()[1]),
    (EGL_LEVEL, Rule::Exact, 0, |_| 0),
    (EGL_LUMINANCE_SIZE, Rule::AtLeast, 0, |_| 0),
    (EGL_MATCH_NATIVE_PIXMAP, Rule::Ignored, EGL_NONE, |_| EGL_NONE),
    (EGL_MAX_PBUFFER_HEIGHT, Rule::Ignored, 0, |_| SIZE),
    (EGL_MAX_PBUFFER_PIXELS, Rule::Ignored, 0, |_| SIZE * SIZE),
    (EGL_MAX_PBUFFER_WIDTH, Rule::Ignored, 0, |_| SIZE),
    (EGL_MAX_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 1),
    (EGL_MIN_SWAP_INTERVAL, Rule::Exact, EGL_DONT_CARE, |_| 0),
    (EGL_NATIVE_RENDERABLE, Rule::Exact, EGL_DONT_CARE, |offer| offer.visual.is_some().into()),
    (EGL_NATIVE_VISUAL_ID, Rule::Ignored, 0, |offer| offer.visual.unwrap_or(0) as i32),
    (EGL_NATIVE_VISUAL_TYPE, Rule::Ignored, 0, |offer| offer.visual.map_or(EGL_NONE, |_| X11_TRUE_COLOR)),
    (EGL_RED_SIZE, Rule::AtLeast, 0, |offer| offer.bits()[0]),
    // The default is ES 1, which no config has. Clients that leave this out get what they would from other drivers.
    (EGL_RENDERABLE_TYPE, Rule::Mask, 0, |_| CLIENT_APIS),
    (EGL_SAMPLE_BUFFERS, Rule::AtLeast, 0, |offer| (offer.config.format().samples > 0).into()),
    (EGL_SAMPLES, Rule::AtLeast, 0, |offer| offer.config.format().samples.into()),
    (EGL_STENCIL_SIZE, Rule::AtLeast, 0, |offer| offer.config.format().stencil_bits.into()),
    (EGL_SURFACE_TYPE, Rule::Mask, EGL_WINDOW_BIT, |offer| {
        offer.visual.map_or(0, |_| NATIVE_SURFACES) | EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT
    }),
    (EGL_TRANSPARENT_BLUE_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_GREEN_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_RED_VALUE, Rule::Ignored, 0, |_| 0),
    (EGL_TRANSPARENT_TYPE, Rule::Exact, EGL_NONE, |_| EGL_NONE),
];

/// The attributes that take only certain values, beside `EGL_DONT_CARE`.
const CHOICES: [(i32, &[i32]); 7] = [
    (EGL_BIND_TO_TEXTURE_RGB, &[EGL_FALSE, EGL_TRUE]),
    (EGL_BIND_TO_TEXTURE_RGBA, &[EGL_FALSE, EGL_TRUE]),
    (EGL_COLOR_BUFFER_TYPE, &[EGL_RGB_BUFFER, EGL_LUMINANCE_BUFFER]),
    (EGL_COLOR_COMPONENT_TYPE_EXT, &[EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT]),
    (EGL_CONFIG_CAVEAT, &[EGL_NONE, EGL_SLOW_CONFIG, EGL_NON_CONFORMANT_CONFIG]),
    (EGL_NATIVE_RENDERABLE, &[EGL_FALSE, EGL_TRUE]),
    (EGL_TRANSPARENT_TYPE, &[EGL_NONE, EGL_TRANSPARENT_RGB]),
];

pub fn lookup(handle: Handle) -> EglResult<Config> {
    Config::with_id(handle.0).ok_or(EglError(EGL_BAD_CONFIG))
}

fn row(name: i32) -> EglResult<&'static Row> {
    ATTRIBUTES.iter().find(|row| row.0 == name).ok_or(EglError(EGL_BAD_ATTRIBUTE))
}

fn check_wish(&[name, value]: &[i32; 2]) -> EglResult {
    let is_valid = match (row(name)?.1, CHOICES.iter().find(|row| row.0 == name)) {
        _ if value == EGL_DONT_CARE => !matches!(name, EGL_LEVEL | EGL_MATCH_NATIVE_PIXMAP),
        (_, Some((_, choices))) => choices.contains(&value),
        (rule, None) => rule != Rule::AtLeast || value >= 0,
    };
    require(is_valid, EGL_BAD_ATTRIBUTE)
}

/// `eglGetConfigAttrib`.
pub fn attribute(display: &Display, config: Config, name: i32) -> EglResult<i32> {
    require(name != EGL_MATCH_NATIVE_PIXMAP, EGL_BAD_ATTRIBUTE)?;
    let concerns_windows =
        matches!(name, EGL_SURFACE_TYPE | EGL_NATIVE_RENDERABLE | EGL_NATIVE_VISUAL_ID | EGL_NATIVE_VISUAL_TYPE);
    let visual = concerns_windows.then(|| display.screen()?.visual).flatten();
    Ok(row(name)?.3(Offer::new(config, visual)))
}

/// `eglChooseConfig`: the configs that match, best first (table 3.4).
pub fn choose(display: &Display, list: Attributes) -> EglResult<Vec<Config>> {
    list.iter().try_for_each(check_wish)?;
    let given = |name| given(list, name);
    if let Some(id) = given(EGL_CONFIG_ID).filter(|&id| id != EGL_DONT_CARE) {
        return Ok(Config::with_id(id as usize).into_iter().collect());
    }
    let pixmap = given(EGL_MATCH_NATIVE_PIXMAP).filter(|&id| id != EGL_NONE);
    let pixmap = pixmap.map(|id| display.screen()?.server.pixmap(Xid(id as u32)));
    let pixmap = pixmap.map(|found| found.ok_or(EglError(EGL_BAD_NATIVE_PIXMAP))).transpose()?;
    let concerns_windows = given(EGL_SURFACE_TYPE)
        .is_none_or(|bits| bits != EGL_DONT_CARE && bits & NATIVE_SURFACES != 0)
        || given(EGL_NATIVE_RENDERABLE).is_some_and(|value| value != EGL_DONT_CARE)
        || pixmap.is_some();
    let visual = concerns_windows.then(|| display.screen()?.visual).flatten();
    let satisfies = |&offer: &Offer| {
        ATTRIBUTES
            .iter()
            .all(|&(name, rule, default, value)| rule.accepts(value(offer), given(name).unwrap_or(default)))
            && pixmap.as_ref().is_none_or(|pixmap| pixmap.has_byte_channels() && offer.visual.is_some())
    };
    let mut offers = Vec::from_iter(Config::all().map(|config| Offer::new(config, visual)).filter(satisfies));
    let is_wanted = [EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE].map(|name| given(name) > Some(0));
    offers.sort_by_key(|offer| {
        let wanted_bits: i32 =
            offer.bits().into_iter().zip(is_wanted).map(|(bits, wanted)| bits * i32::from(wanted)).sum();
        let (format, all_bits) = (offer.config.format(), offer.bits().iter().sum::<i32>());
        let color = (offer.is_float(), Reverse(wanted_bits), all_bits);
        (offer.is_slow(), color, format.samples, format.depth_bits, format.stencil_bits)
    });
    Ok(offers.into_iter().map(|offer| offer.config).collect())
}
