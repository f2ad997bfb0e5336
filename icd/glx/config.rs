//! Framebuffer configurations and visuals (GLX 1.4 §3.3.3 and §3.4).

use super::enums::*;
use super::{Attributes, GlxError, GlxResult, Screen};
use crate::gl::surface::{MAX_SIZE, SurfaceFormat};
use crate::icd::pointer::{AttributeList, InOne};
use crate::icd::winsys::Config;
use crate::icd::winsys::choose::{DONT_CARE, Rule, given};
use crate::icd::winsys::x11::XlibDisplay;
use std::cmp::Reverse;
use std::sync::LazyLock;
use x11_dl::xlib::XVisualInfo;

/// Each config with each choice of double buffering and sRGB. They take a screen's visuals in this order, so the root
/// window's visual has the most useful one.
static FORMATS: LazyLock<Vec<(Config, SurfaceFormat)>> = LazyLock::new(|| {
    let variants = |config: Config| {
        [(true, false), (false, false), (true, true), (false, true)]
            .map(|(double_buffered, srgb)| (config, SurfaceFormat { double_buffered, srgb, ..config.format() }))
    };
    let mut formats: Vec<_> = Config::all().flat_map(variants).collect();
    formats.sort_by_key(|(_, f)| (f.srgb, f.samples, Reverse((f.stencil_bits, f.depth_bits, f.alpha_bits))));
    formats
});

/// A `GLXFBConfig`: a screen's number times [`PER_SCREEN`], and the config's id.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct ConfigHandle(usize);

impl ConfigHandle {
    pub fn is_null(self) -> bool {
        self.0 == 0
    }
}

const PER_SCREEN: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FbConfig {
    /// From 1.
    pub id: i32,
    pub screen: i32,
    pub base: Config,
    pub format: SurfaceFormat,
    /// `None` if the screen cannot show it.
    pub visual: Option<u32>,
}

impl Screen {
    pub(super) fn configs(&self) -> impl Iterator<Item = FbConfig> {
        FORMATS.iter().enumerate().map(|(index, &(base, format))| {
            let visual = self.visuals().get(index).or(self.visuals().first()).copied();
            FbConfig { id: index as i32 + 1, screen: self.number, base, format, visual }
        })
    }
}

const SIZE: i32 = MAX_SIZE as i32;

/// An attribute, its rule, the value that is wanted by default, and its value in a config.
type Row = (i32, Rule, i32, fn(&FbConfig) -> i32);

const ATTRIBUTES: &[Row] = &[
    (GLX_ACCUM_ALPHA_SIZE, Rule::AtLeast, 0, |_| 0),
    (GLX_ACCUM_BLUE_SIZE, Rule::AtLeast, 0, |_| 0),
    (GLX_ACCUM_GREEN_SIZE, Rule::AtLeast, 0, |_| 0),
    (GLX_ACCUM_RED_SIZE, Rule::AtLeast, 0, |_| 0),
    (GLX_ALPHA_SIZE, Rule::AtLeast, 0, |config| config.format.alpha_bits.into()),
    (GLX_AUX_BUFFERS, Rule::AtLeast, 0, |_| 0),
    (GLX_BLUE_SIZE, Rule::AtLeast, 0, |_| 8),
    (GLX_BUFFER_SIZE, Rule::AtLeast, 0, |config| 24 + i32::from(config.format.alpha_bits)),
    (GLX_CONFIG_CAVEAT, Rule::Exact, DONT_CARE, |_| GLX_NONE),
    (GLX_DEPTH_SIZE, Rule::AtLeast, 0, |config| config.format.depth_bits.into()),
    (GLX_DOUBLEBUFFER, Rule::Exact, DONT_CARE, |config| config.format.double_buffered.into()),
    (GLX_DRAWABLE_TYPE, Rule::Mask, GLX_WINDOW_BIT, |config| {
        GLX_PBUFFER_BIT | config.visual.map_or(0, |_| GLX_WINDOW_BIT)
    }),
    (GLX_FBCONFIG_ID, Rule::Exact, DONT_CARE, |config| config.id),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, Rule::Exact, DONT_CARE, |config| config.format.srgb.into()),
    (GLX_GREEN_SIZE, Rule::AtLeast, 0, |_| 8),
    (GLX_LEVEL, Rule::Exact, 0, |_| 0),
    (GLX_MAX_PBUFFER_HEIGHT, Rule::Ignored, 0, |_| SIZE),
    (GLX_MAX_PBUFFER_PIXELS, Rule::Ignored, 0, |_| SIZE * SIZE),
    (GLX_MAX_PBUFFER_WIDTH, Rule::Ignored, 0, |_| SIZE),
    (GLX_RED_SIZE, Rule::AtLeast, 0, |_| 8),
    (GLX_RENDER_TYPE, Rule::Mask, GLX_RGBA_BIT, |_| GLX_RGBA_BIT),
    (GLX_RGBA, Rule::Ignored, 0, |_| 1),
    (GLX_SAMPLE_BUFFERS, Rule::AtLeast, 0, |config| (config.format.samples > 0).into()),
    (GLX_SAMPLES, Rule::AtLeast, 0, |config| config.format.samples.into()),
    (GLX_SCREEN, Rule::Ignored, 0, |config| config.screen),
    (GLX_STENCIL_SIZE, Rule::AtLeast, 0, |config| config.format.stencil_bits.into()),
    (GLX_STEREO, Rule::Exact, 0, |_| 0),
    (GLX_TRANSPARENT_ALPHA_VALUE, Rule::Ignored, 0, |_| 0),
    (GLX_TRANSPARENT_BLUE_VALUE, Rule::Ignored, 0, |_| 0),
    (GLX_TRANSPARENT_GREEN_VALUE, Rule::Ignored, 0, |_| 0),
    (GLX_TRANSPARENT_INDEX_VALUE, Rule::Ignored, 0, |_| 0),
    (GLX_TRANSPARENT_RED_VALUE, Rule::Ignored, 0, |_| 0),
    (GLX_TRANSPARENT_TYPE, Rule::Exact, GLX_NONE, |_| GLX_NONE),
    (GLX_USE_GL, Rule::Ignored, 0, |_| 1),
    (GLX_VISUAL_ID, Rule::Ignored, 0, |config| config.visual.unwrap_or(0) as i32),
    (GLX_X_RENDERABLE, Rule::Exact, DONT_CARE, |config| config.visual.is_some().into()),
    (GLX_X_VISUAL_TYPE, Rule::Exact, DONT_CARE, |config| config.visual.map_or(GLX_NONE, |_| GLX_TRUE_COLOR)),
];

impl FbConfig {
    pub fn lookup(display: XlibDisplay, handle: ConfigHandle) -> GlxResult<Self> {
        let screen = Screen::new(display, (handle.0 / PER_SCREEN).try_into().unwrap_or(-1))?;
        let config = screen.configs().find(|config| config.handle().0 == handle.0);
        config.ok_or(GlxError::Misuse("the GLXFBConfig does not exist"))
    }

    /// `None` if the visual has no OpenGL.
    pub fn of_visual(display: XlibDisplay, visual: InOne<XVisualInfo>) -> GlxResult<Option<Self>> {
        let visual = visual.read()?;
        let screen = Screen::new(display, visual.screen)?;
        let place = screen.visuals().iter().position(|&id| visual.visualid == std::ffi::c_ulong::from(id));
        Ok(place.and_then(|place| screen.configs().nth(place % FORMATS.len())))
    }

    pub fn handle(&self) -> ConfigHandle {
        ConfigHandle(self.screen as usize * PER_SCREEN + self.id as usize)
    }

    pub fn attribute(&self, name: i32) -> Option<i32> {
        ATTRIBUTES.iter().find(|row| row.0 == name).map(|row| row.3(self))
    }
}

/// `glXChooseFBConfig`: the configs that match, best first (table 3.4).
pub fn choose(screen: &Screen, list: Attributes) -> Vec<FbConfig> {
    if let Some(id) = given(list, GLX_FBCONFIG_ID).filter(|&id| id != DONT_CARE) {
        return screen.configs().filter(|config| config.id == id).collect();
    }
    // Applications name the attributes of extensions that they have not checked for. Only wanting one matters.
    if list.iter().any(|&[name, value]| value > 0 && ATTRIBUTES.iter().all(|row| row.0 != name)) {
        return Vec::new();
    }
    let matches = |config: &FbConfig| {
        let accepts =
            |&(name, rule, default, value): &Row| rule.accepts(value(config), given(list, name).unwrap_or(default));
        ATTRIBUTES.iter().all(accepts)
    };
    let mut configs: Vec<_> = screen.configs().filter(matches).collect();
    let wanted = |name, bits: u8| if given(list, name).is_some_and(|size| size > 0) { bits } else { 0 };
    configs.sort_by_key(|&FbConfig { format, .. }| {
        let color = (Reverse(wanted(GLX_ALPHA_SIZE, format.alpha_bits)), format.alpha_bits);
        let depth = (Reverse(wanted(GLX_DEPTH_SIZE, format.depth_bits)), format.depth_bits);
        (color, format.double_buffered, format.samples, depth, format.stencil_bits, format.srgb)
    });
    configs
}

/// The list of `glXChooseVisual`, in which a boolean attribute has no value, and is false unless it is named.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct VisualList<'call>(AttributeList<'call, i32, 0>);

pub fn choose_visual(screen: &Screen, VisualList(list): VisualList) -> GlxResult<u32> {
    let implied = |name| matches!(name, GLX_USE_GL | GLX_RGBA | GLX_DOUBLEBUFFER | GLX_STEREO).then_some(1);
    // SAFETY: these are the attributes that have no value (GLX 1.4 §3.4.2).
    let pairs = [vec![[GLX_DOUBLEBUFFER, 0]], unsafe { list.pairs_with(implied) }].concat();
    let has_own_visual = |config: &FbConfig| config.id as usize <= screen.visuals().len();
    let best = choose(screen, &pairs).into_iter().find(has_own_visual).and_then(|config| config.visual);
    best.filter(|_| given(&pairs, GLX_RGBA).is_some()).ok_or(GlxError::NotOffered)
}
