//! Framebuffer configurations and visuals (GLX 1.4 §3.3.3 and §3.4).

use super::enums::*;
use super::{Attributes, GlxError, GlxResult, Screen, XError};
use crate::exec::format::Format;
use crate::gl::surface::{ColorBuffers, MAX_SIZE, SurfaceFormat};
use crate::icd::pointer::{AttributeList, InOne};
use crate::icd::winsys::Config;
use crate::icd::winsys::choose::{DONT_CARE, Rule, given};
use crate::icd::winsys::x11::{Server, VisualKind, XlibDisplay};
use parking_lot::Mutex;
use std::cmp::Reverse;
use std::sync::{Arc, LazyLock};
use x11_dl::xlib::XVisualInfo;

/// Each config that a window can show, single and double buffered, and plain, sRGB or with accumulation.
/// They take a screen's visuals in this order, so the root window's visual has the most useful one.
static FORMATS: LazyLock<Vec<SurfaceFormat>> = LazyLock::new(|| {
    use ColorBuffers::{Front, FrontAndBack};
    let variants = |format: SurfaceFormat| {
        let extras = [(false, 0), (true, 0), (false, 16)];
        extras.into_iter().flat_map(move |(srgb, accumulation_bits)| {
            [FrontAndBack, Front].map(|buffers| SurfaceFormat { buffers, srgb, accumulation_bits, ..format })
        })
    };
    let shown = Config::all().map(Config::format).filter(|format| format.has_byte_channels());
    let mut formats = Vec::from_iter(shown.flat_map(variants));
    formats.sort_by_key(|f| {
        (f.srgb, f.accumulation_bits, f.depth_bits > 24, f.samples, Reverse((f.stencil_bits, f.depth_bits)))
    });
    formats
});

static FORMATS_WITH_ALPHA: LazyLock<Vec<SurfaceFormat>> =
    LazyLock::new(|| FORMATS.iter().copied().filter(|format| format.color == Format::Rgba8).collect());

/// A `GLXFBConfig`: a screen's number times [`PER_SCREEN`], and the config's id.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct ConfigHandle(usize);

impl ConfigHandle {
    pub fn is_null(self) -> bool {
        self.0 == 0
    }
}

const PER_SCREEN: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FbConfig {
    /// From 1.
    pub id: i32,
    pub screen: i32,
    pub format: SurfaceFormat,
    /// `None` if the screen cannot show it.
    pub visual: Option<u32>,
    kind: VisualKind,
    /// Whether it is the config that its visual stands for.
    owns_visual: bool,
}

/// A result of `glXChooseVisual`. Where configs share a visual, only this tells which one the application means.
struct Choice {
    server: Arc<Server>,
    /// That of the `XVisualInfo`.
    address: usize,
    config: FbConfig,
}

/// Oldest first.
static CHOICES: Mutex<Vec<Choice>> = Mutex::new(Vec::new());

impl Screen {
    /// Every visual has a config of its own. Formats that are left over share the root window's visual.
    fn config(&self, index: usize) -> Option<FbConfig> {
        let mut place = index;
        for kind in [VisualKind::TrueColor, VisualKind::Argb, VisualKind::DirectColor] {
            let visuals = self.visuals(kind);
            let formats = if kind == VisualKind::Argb { &*FORMATS_WITH_ALPHA } else { &*FORMATS };
            let count = if kind == VisualKind::TrueColor { visuals.len().max(formats.len()) } else { visuals.len() };
            if place < count {
                let (visual, format) =
                    (visuals.get(place).or(visuals.first()).copied(), formats[place % formats.len()]);
                let owns_visual = place < visuals.len();
                return Some(FbConfig { id: index as i32 + 1, screen: self.number, format, visual, kind, owns_visual });
            }
            place -= count;
        }
        None
    }

    pub(super) fn configs(&self) -> impl Iterator<Item = FbConfig> {
        (0..PER_SCREEN - 1).map_while(|index| self.config(index))
    }

    /// The config that was chosen with the `XVisualInfo` at `address`, or else last with the visual, or else its own.
    pub(super) fn config_of_visual(&self, visual: u32, address: Option<usize>) -> Option<FbConfig> {
        let has_visual = |config: &FbConfig| (config.screen, config.visual) == (self.number, Some(visual));
        let choices = CHOICES.lock();
        let made =
            choices.iter().filter(|choice| Arc::ptr_eq(&choice.server, &self.server) && has_visual(&choice.config));
        let chosen = made.max_by_key(|choice| Some(choice.address) == address).map(|choice| choice.config);
        chosen.or_else(|| self.configs().find(has_visual))
    }
}

const SIZE: i32 = MAX_SIZE as i32;

/// An attribute, its rule, the value that is wanted by default, and its value in a config.
type Row = (i32, Rule, i32, fn(&FbConfig) -> i32);

const ATTRIBUTES: &[Row] = &[
    (GLX_ACCUM_ALPHA_SIZE, Rule::AtLeast, 0, |config| config.format.accumulation_bits.into()),
    (GLX_ACCUM_BLUE_SIZE, Rule::AtLeast, 0, |config| config.format.accumulation_bits.into()),
    (GLX_ACCUM_GREEN_SIZE, Rule::AtLeast, 0, |config| config.format.accumulation_bits.into()),
    (GLX_ACCUM_RED_SIZE, Rule::AtLeast, 0, |config| config.format.accumulation_bits.into()),
    (GLX_ALPHA_SIZE, Rule::AtLeast, 0, |config| config.format.color_bits()[3]),
    (GLX_AUX_BUFFERS, Rule::AtLeast, 0, |_| 0),
    (GLX_BLUE_SIZE, Rule::AtLeast, 0, |_| 8),
    (GLX_BUFFER_SIZE, Rule::AtLeast, 0, |config| config.format.color_bits().iter().sum()),
    (GLX_CONFIG_CAVEAT, Rule::Exact, DONT_CARE, |_| GLX_NONE),
    (GLX_DEPTH_SIZE, Rule::AtLeast, 0, |config| config.format.depth_bits.into()),
    (GLX_DOUBLEBUFFER, Rule::Exact, DONT_CARE, |config| config.format.is_double_buffered().into()),
    (GLX_DRAWABLE_TYPE, Rule::Mask, GLX_WINDOW_BIT, |config| {
        GLX_PBUFFER_BIT | config.visual.map_or(0, |_| GLX_WINDOW_BIT | GLX_PIXMAP_BIT)
    }),
    (GLX_FBCONFIG_ID, Rule::Exact, DONT_CARE, |config| config.id),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, Rule::Exact, DONT_CARE, |config| config.format.srgb.into()),
    (GLX_GREEN_SIZE, Rule::AtLeast, 0, |_| 8),
    (GLX_LEVEL, Rule::Exact, 0, |_| 0),
    (GLX_MAX_PBUFFER_HEIGHT, Rule::Ignored, 0, |_| SIZE),
    (GLX_MAX_PBUFFER_PIXELS, Rule::Ignored, 0, |_| SIZE * SIZE),
    (GLX_MAX_PBUFFER_WIDTH, Rule::Ignored, 0, |_| SIZE),
    (GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX, Rule::Ignored, 0, |_| 0),
    (GLX_OPTIMAL_PBUFFER_WIDTH_SGIX, Rule::Ignored, 0, |_| 0),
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
    (GLX_VISUAL_SELECT_GROUP_SGIX, Rule::Ignored, 0, FbConfig::select_group),
    (GLX_X_RENDERABLE, Rule::Exact, DONT_CARE, |config| config.visual.is_some().into()),
    (GLX_X_VISUAL_TYPE, Rule::Exact, DONT_CARE, |config| match (config.visual, config.kind) {
        (None, _) => GLX_NONE,
        (_, VisualKind::DirectColor) => GLX_DIRECT_COLOR,
        (_, VisualKind::TrueColor | VisualKind::Argb) => GLX_TRUE_COLOR,
    }),
];

impl FbConfig {
    pub fn lookup(display: XlibDisplay, handle: ConfigHandle) -> GlxResult<Self> {
        let server = super::server(display)?;
        let screen = Screen { server, number: (handle.0 / PER_SCREEN).try_into().unwrap_or(-1) };
        let index = (handle.0 % PER_SCREEN).checked_sub(1).filter(|_| screen.server.visuals(screen.number).is_some());
        let config = index.and_then(|index| screen.config(index));
        config.ok_or(GlxError::Refused(XError::GlxFbConfig, "the GLXFBConfig does not exist"))
    }

    /// `None` if the visual has no OpenGL.
    pub fn of_visual(display: XlibDisplay, visual: InOne<XVisualInfo>) -> GlxResult<Option<Self>> {
        let (address, visual) = (visual.address(), visual.read()?);
        Ok(Screen::new(display, visual.screen)?
            .config_of_visual(visual.visualid.try_into().unwrap_or(0), Some(address)))
    }

    /// Lower groups are chosen first (GLX_SGIX_visual_select_group). A translucent window would surprise an application
    /// that only asked for alpha, and 32-bit depth one that blits it to the 24 bits that it asked for.
    fn select_group(&self) -> i32 {
        2 * i32::from(self.kind == VisualKind::Argb) + i32::from(self.format.depth_bits > 24)
    }

    /// Whether a context of this config can draw to `other`'s drawables: the buffers that both have are the same size.
    pub fn is_compatible(&self, other: &Self) -> bool {
        let depths = [self, other].map(|config| config.format.depth_bits);
        self.screen == other.screen && (depths[0] == depths[1] || depths.contains(&0))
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
    let wish = |name, default| given(list, name).unwrap_or(default);
    let wishes =
        Vec::from_iter(ATTRIBUTES.iter().map(|&(name, rule, default, value)| (rule, value, wish(name, default))));
    let matches = |config: &FbConfig| wishes.iter().all(|&(rule, value, wish)| rule.accepts(value(config), wish));
    let mut configs: Vec<_> = screen.configs().filter(matches).collect();
    let wanted = |name, bits: i32| if given(list, name) > Some(0) { bits } else { 0 };
    configs.sort_by_key(|config| {
        let (format, alpha_bits) = (config.format, config.format.color_bits()[3]);
        let color = (Reverse(wanted(GLX_ALPHA_SIZE, alpha_bits)), alpha_bits);
        let depth = (Reverse(wanted(GLX_DEPTH_SIZE, format.depth_bits.into())), format.depth_bits);
        let last = (format.accumulation_bits, config.kind == VisualKind::DirectColor, format.srgb);
        (config.select_group(), color, format.is_double_buffered(), format.samples, depth, format.stencil_bits, last)
    });
    configs
}

/// The list of `glXChooseVisual`, in which a boolean attribute has no value, and is false unless it is named.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct VisualList<'call>(AttributeList<'call, i32, 0>);

/// `glXChooseVisual`: the address of an `XVisualInfo`.
pub fn choose_visual(display: XlibDisplay, screen: i32, VisualList(list): VisualList) -> GlxResult<usize> {
    let screen = Screen::new(display, screen)?;
    let implied = |name| matches!(name, GLX_USE_GL | GLX_RGBA | GLX_DOUBLEBUFFER | GLX_STEREO).then_some(1);
    // SAFETY: these are the attributes that have no value (GLX 1.4 §3.4.2).
    let pairs = [vec![[GLX_DOUBLEBUFFER, 0]], unsafe { list.pairs_with(implied) }].concat();
    let configs = choose(&screen, &pairs);
    let best = configs.first().filter(|_| given(&pairs, GLX_RGBA).is_some()).ok_or(GlxError::NOT_OFFERED)?;
    let owner = configs.iter().find(|config| config.owns_visual && config.select_group() == best.select_group());
    let config = *owner.unwrap_or(best);
    let address = display.visual_info(screen.number, config.visual.ok_or(GlxError::NOT_OFFERED)?);
    let mut choices = CHOICES.lock();
    choices.retain(|choice| choice.address != address && !choice.server.is_closed());
    choices.push(Choice { server: screen.server, address, config });
    Ok(address)
}
