//! Writes a batch's colours to one image.

use super::blend::{self, Color, Operands};
use super::{MOST_LANES, advanced_blend};
use crate::exec::format::{Base, Encoding, Format, Layout, Texel};
use crate::exec::image::{ImageView, PlainQuads, Quads};
use crate::exec::raster::Draw;
use crate::exec::raster::quad::{Pair, Quad, Texels};
use crate::exec::raster::vector::Vector;
use crate::exec::shader::{Machine, Slot};
use crate::exec::state::{Blend, BlendEquation, BlendFactor, ColorTarget, LogicOperation};

/// Where a shader leaves the components of the two sources for one draw buffer.
pub type Slots = [[Option<Slot>; 4]; 2];

/// The lanes of those components.
type Lanes<'l> = [[&'l [u32]; 4]; 2];

const UNIT: [f32; 2] = [0.0, 1.0];
/// The usual blend, which has a loop of its own.
const OVER: Blend = Blend {
    equation: BlendEquation::Add,
    source: BlendFactor::SourceAlpha,
    destination: BlendFactor::OneMinusSourceAlpha,
};

static ZEROS: [u32; MOST_LANES] = [0; _];
static ONES: [u32; MOST_LANES] = [1f32.to_bits(); _];

/// What happens to alpha between the shader and blending.
#[derive(Clone, Copy)]
pub enum Alpha<'l> {
    Kept,
    One,
    /// By the coverage of an antialiased primitive.
    Scaled(&'l [u32]),
}

pub struct Target<'a> {
    quads: Quads<'a>,
    /// If it is, and holds normalized bytes that take no logical operation or advanced equation.
    plain: Option<PlainQuads<'a>>,
    format: Format,
    slots: Slots,
    /// What the shader's colours are clamped to.
    range: Option<[f32; 2]>,
    blend: Option<ColorTarget>,
    constant: [f32; 4],
    logic: Option<LogicOperation>,
    /// The bits of an element that are written.
    mask: [u32; 4],
    samples: u32,
}

impl<'a> Target<'a> {
    /// `None` if nothing would be written.
    pub fn new(draw: &Draw<'a>, buffer: usize, view: &'a ImageView, slots: Slots) -> Option<Self> {
        let (format, state, shared) = (view.format(), draw.state.targets[buffer], &draw.state.color);
        let mask: [u32; 4] = bytemuck::cast(format.layout().mask(state.write_mask));
        let encoding = format.encoding();
        let stored_range = match encoding {
            Encoding::Unorm | Encoding::Srgb => Some([0.0, 1.0]),
            Encoding::Snorm => Some([-1.0, 1.0]),
            _ => None,
        };
        let clamps = draw.compatibility.clamp_fragment_colors && !format.is_integer();
        let range = if clamps { Some([0.0, 1.0]) } else { stored_range };
        let takes_logic = !matches!(encoding, Encoding::Float | Encoding::Srgb | Encoding::SharedExponent);
        let is_advanced = state.blend && state.advanced.is_some();
        (mask != [0; 4] && slots[0] != [None; 4]).then(|| Self {
            quads: Quads::new(view),
            plain: Quads::new(view).plain().filter(|_| is_bytes(format) && !shared.uses_logic && !is_advanced),
            format,
            slots,
            range,
            blend: (state.blend && !shared.uses_logic && !format.is_integer()).then_some(state),
            constant: shared
                .blend_constant
                .map(|value| stored_range.map_or(value, |[low, high]| value.clamp(low, high))),
            logic: (shared.uses_logic && takes_logic).then_some(shared.logic),
            mask,
            samples: view.samples(),
        })
    }

    pub fn write<V: Vector>(&self, quads: &[Quad<'_>], machine: &Machine<'_>, alpha: Alpha<'_>) {
        let absent: [&[u32]; 4] = [&ZEROS, &ZEROS, &ZEROS, &ONES];
        let mut lanes = each!(source < 2 => each!(component < 4 => match self.slots[source][component] {
            Some(slot) => machine.lanes(slot),
            None => absent[component],
        }));
        let mut scale = None;
        match alpha {
            _ if self.format.is_integer() => {}
            Alpha::Kept => {}
            Alpha::One => [lanes[0][3], lanes[1][3]] = [&ONES; 2],
            Alpha::Scaled(coverage) => scale = Some(coverage),
        }
        match (self.plain.filter(|_| scale.is_none()), &self.blend) {
            (Some(image), None) => V::kernel(
                #[inline(always)]
                || self.write_plain::<V>(image, quads, &lanes, None),
            ),
            (Some(image), Some(blend)) if [blend.rgb, blend.alpha] == [OVER; 2] => V::kernel(
                #[inline(always)]
                || self.write_plain::<V>(image, quads, &lanes, Some(ColorTarget { rgb: OVER, alpha: OVER, ..*blend })),
            ),
            (Some(image), Some(blend)) => V::kernel(
                #[inline(always)]
                || self.write_plain::<V>(image, quads, &lanes, Some(*blend)),
            ),
            (None, _) => V::kernel(
                #[inline(always)]
                || self.write_any::<V>(quads, &lanes, scale),
            ),
        }
    }

    #[inline(always)]
    fn write_plain<V: Vector>(
        &self,
        image: PlainQuads<'_>,
        quads: &[Quad<'_>],
        lanes: &Lanes<'_>,
        blend: Option<ColorTarget>,
    ) {
        let lanes = each!(source < 2 => each!(component < 4 => &lanes[source][component][..4 * quads.len() + 4]));
        let (mask, constant, mut at) = (V::splat(self.mask[0]), self.constant, 0);
        let opaque = V::splat(if self.format == Format::Rgb8 { 255 << 24 } else { 0 });
        while at < quads.len() {
            let (first, second) = (&quads[at], quads.get(at + 1).unwrap_or(&quads[at]));
            let is_pair = first.is_apart_from(second);
            let live = first.live | (second.live << 4 & u32::from(is_pair).wrapping_neg());
            let rows = image.rows([first.place, second.place]);
            let (stored, mut color) = (V::load_rows(rows), load_color::<V>(&lanes[0], 4 * at, Some(UNIT)));
            if let Some(blend) = &blend {
                let (destination, second_source) =
                    (unpack_bytes(stored | opaque), load_color(&lanes[1], 4 * at, Some(UNIT)));
                let blended = Operands { source: color, second_source, destination, constant }.blend(blend);
                color = each!(at < 4 => blended[at].clamp(UNIT));
            }
            (V::mask(live) & mask).select(pack_bytes(color), stored).store_rows(rows);
            // A branch, so that the next pair need not wait for this one's places.
            if is_pair {
                at += 2;
            } else {
                std::hint::cold_path();
                at += 1;
            }
        }
    }

    #[inline(always)]
    fn write_any<V: Vector>(&self, quads: &[Quad<'_>], lanes: &Lanes<'_>, scale: Option<&[u32]>) {
        let (words, mut at) = (self.quads.words(), 0);
        while at < quads.len() {
            let (pair, count) = Pair::take(quads, at, Quad::is_apart_from);
            let mut source = load_color::<V>(&lanes[0], 4 * at, self.range);
            if let Some(scale) = scale {
                source[3] = source[3] * V::load(scale, 4 * at);
            }
            let unblended = if self.blend.is_none() { self.encode(source) } else { source };
            for sample in 0..self.samples {
                let (live, texels) = (pair.live(sample), Texels::new(&self.quads, pair.places(sample)));
                if live == 0 {
                    continue;
                }
                let stored = each!(word < 4 => if word < words { texels.load(word) } else { V::splat(0) });
                let mut encoded = unblended;
                if let Some(blend) = &self.blend {
                    let (destination, second_source) =
                        (decode(self.format, stored), load_color(&lanes[1], 4 * at, self.range));
                    encoded = self.encode(match blend.advanced {
                        Some(equation) => advanced_blend::blend(equation, &{ source }, &{ destination }),
                        None => Operands { source, second_source, destination, constant: self.constant }.blend(blend),
                    });
                }
                for word in 0..words {
                    let value = match self.logic {
                        Some(logic) => blend::logic(logic, encoded[word], stored[word]),
                        None => encoded[word],
                    };
                    texels.store(word, (V::mask(live) & V::splat(self.mask[word])).select(value, stored[word]));
                }
            }
            at += count;
        }
    }

    #[inline(always)]
    fn encode<V: Vector>(&self, color: Color<V>) -> [V; 4] {
        if is_bytes(self.format) {
            return [pack_bytes(each!(at < 4 => color[at].clamp(UNIT))); 4];
        }
        convert(color, self.format.layout(), |layout, texel| bytemuck::cast(layout.encode(Texel(texel))))
    }
}

#[inline(always)]
pub fn decode<V: Vector>(format: Format, words: [V; 4]) -> Color<V> {
    if is_bytes(format) {
        return unpack_bytes(words[0] | V::splat(if format == Format::Rgb8 { 255 << 24 } else { 0 }));
    }
    let mut color = convert(words, format.layout(), |layout, words| layout.decode_words(words).0);
    if format.base() == Base::Intensity {
        color[3] = color[0];
    }
    color
}

#[inline(always)]
fn is_bytes(format: Format) -> bool {
    matches!(format, Format::Rgba8 | Format::Rgb8)
}

#[inline(always)]
fn load_color<V: Vector>(lanes: &[&[u32]; 4], at: usize, range: Option<[f32; 2]>) -> Color<V> {
    each!(component < 4 => match range {
        Some(range) => V::load(lanes[component], at).clamp(range),
        None => V::load(lanes[component], at),
    })
}

#[inline(always)]
fn unpack_bytes<V: Vector>(words: V) -> Color<V> {
    each!(at < 4 => (words.shift_right(8 * at as u32) & V::splat(255)).to_float() * V::float(1.0 / 255.0))
}

/// The components must be in [`UNIT`].
#[inline(always)]
fn pack_bytes<V: Vector>(color: Color<V>) -> V {
    let bytes = each!(at < 4 => (color[at] * V::float(255.0) + V::float(0.5)).truncate().shift_left(8 * at as u32));
    bytes[0] | bytes[1] | bytes[2] | bytes[3]
}

/// Passes the four words of each lane through a format's codec.
#[inline(always)]
fn convert<V: Vector>(from: [V; 4], layout: &Layout, codec: fn(&Layout, [u32; 4]) -> [u32; 4]) -> [V; 4] {
    if layout.bytes() == 16 {
        return from;
    }
    let words = each!(at < 4 => from[at].words());
    let converted = each!(lane < 8 => codec(layout, each!(at < 4 => words[at][lane])));
    each!(at < 4 => V::new(each!(lane < 8 => converted[lane][at])))
}
