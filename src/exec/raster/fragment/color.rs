//! Writes a batch's colours to one image.

use super::blend::{self, Color, Operands};
use crate::exec::format::{Base, Encoding, Format, Layout, Texel};
use crate::exec::image::{ImageView, Quads};
use crate::exec::raster::Draw;
use crate::exec::raster::quad::{Pair, Quad, Texels};
use crate::exec::raster::vector::Vector;
use crate::exec::shader::{Machine, Slot};
use crate::exec::state::{ColorTarget, LogicOperation};

/// Where a shader leaves the components of the two sources for one draw buffer.
pub type Slots = [[Option<Slot>; 4]; 2];

const MOST_LANES: usize = super::MOST_LANES;
static ZEROS: [u32; MOST_LANES] = [0; _];
static ONES: [u32; MOST_LANES] = [1f32.to_bits(); _];

/// What happens to alpha between the shader and blending.
#[derive(Clone, Copy)]
pub enum Alpha<'l> {
    Kept,
    One,
    /// By the coverage of an antialiased figure.
    Scaled(&'l [u32]),
}

pub struct Target<'a> {
    quads: Quads<'a>,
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
        (mask != [0; 4] && slots[0] != [None; 4]).then(|| Self {
            quads: Quads::new(view),
            format,
            slots,
            range,
            blend: (state.blend && !shared.uses_logic && !format.is_integer()).then_some(state),
            constant: shared.blend_constant.map(|value| range.map_or(value, |[low, high]| value.clamp(low, high))),
            logic: (shared.uses_logic && takes_logic).then_some(shared.logic),
            mask,
            samples: view.samples(),
        })
    }

    pub fn write<V: Vector>(&self, quads: &[Quad<'_>], machine: &Machine<'_>, alpha: Alpha<'_>) {
        let mut lanes = self.slots.map(|slots| {
            let absent: [&[u32]; 4] = [&ZEROS, &ZEROS, &ZEROS, &ONES];
            [0, 1, 2, 3].map(|component| slots[component].map_or(absent[component], |slot| machine.lanes(slot)))
        });
        let mut scale = None;
        match alpha {
            _ if self.format.is_integer() => {}
            Alpha::Kept => {}
            Alpha::One => [lanes[0][3], lanes[1][3]] = [&ONES; 2],
            Alpha::Scaled(coverage) => scale = Some(coverage),
        }
        let is_bytes = matches!(self.format, Format::Rgba8 | Format::Rgb8);
        let is_simple = is_bytes && self.samples == 1 && self.logic.is_none() && scale.is_none();
        macro_rules! run {
            ($simple:literal, $blend:expr) => {
                V::kernel(
                    #[inline(always)]
                    || self.write_pairs::<V, $simple>(quads, &lanes, scale, $blend),
                )
            };
        }
        match &self.blend {
            None if is_simple => run!(true, None),
            Some(blend) if is_simple => run!(true, Some(blend)),
            blend => run!(false, blend.as_ref()),
        }
    }

    /// `SIMPLE` promises one sample of normalized bytes, with no logical operation and no `scale`.
    #[inline(always)]
    fn write_pairs<V: Vector, const SIMPLE: bool>(
        &self,
        quads: &[Quad<'_>],
        lanes: &[[&[u32]; 4]; 2],
        scale: Option<&[u32]>,
        blend: Option<&ColorTarget>,
    ) {
        let (samples, words) = if SIMPLE { (1, 1) } else { (self.samples, self.quads.words()) };
        let is_bytes = SIMPLE || matches!(self.format, Format::Rgba8 | Format::Rgb8);
        let range = if SIMPLE { Some([0.0, 1.0]) } else { self.range };
        let (access, mut at) = (self.quads, 0);
        while at < quads.len() {
            let (pair, count) = Pair::take(quads, at, Quad::is_apart_from);
            let mut source = load_color::<V>(&lanes[0], 4 * at, range);
            if let Some(scale) = scale.filter(|_| !SIMPLE) {
                source[3] = source[3] * V::load(scale, 4 * at);
            }
            for sample in 0..samples {
                let (live, texels) = (pair.live(sample), Texels::new(&access, pair.places(sample)));
                if !SIMPLE && live == 0 {
                    continue;
                }
                let mut stored = [V::splat(0); 4];
                for (word, stored) in stored.iter_mut().enumerate().take(words) {
                    *stored = texels.load(word);
                }
                let mut color = source;
                if let Some(blend) = blend {
                    let destination = if is_bytes { self.unpack_bytes(stored[0]) } else { self.decode(stored) };
                    let second_source = load_color(&lanes[1], 4 * at, range);
                    color = Operands { source, second_source, destination, constant: self.constant }.blend(blend);
                }
                let encoded = if is_bytes { [pack_bytes(color, blend.is_some()); 4] } else { self.encode(color) };
                for word in 0..words {
                    let value = match self.logic {
                        Some(logic) if !SIMPLE => blend::logic(logic, encoded[word], stored[word]),
                        _ => encoded[word],
                    };
                    let written = V::mask(live) & V::splat(self.mask[word]);
                    texels.store(word, written.select(value, stored[word]));
                }
            }
            at += count;
        }
    }

    #[inline(always)]
    fn unpack_bytes<V: Vector>(&self, words: V) -> Color<V> {
        let mut color = [words; 4];
        for (component, shift) in color.iter_mut().zip([0, 8, 16, 24]) {
            *component = (words.shift_right(shift) & V::splat(255)).to_float() * V::float(1.0 / 255.0);
        }
        if self.format == Format::Rgb8 {
            color[3] = V::float(1.0);
        }
        color
    }

    #[inline(always)]
    fn decode<V: Vector>(&self, words: [V; 4]) -> Color<V> {
        let mut color = convert(words, self.format.layout(), |layout, words| layout.decode_words(words).0);
        if self.format.base() == Base::Intensity {
            color[3] = color[0];
        }
        color
    }

    #[inline(always)]
    fn encode<V: Vector>(&self, color: Color<V>) -> [V; 4] {
        convert(color, self.format.layout(), |layout, texel| bytemuck::cast(layout.encode(Texel(texel))))
    }
}

#[inline(always)]
fn load_color<V: Vector>(lanes: &[&[u32]; 4], at: usize, range: Option<[f32; 2]>) -> Color<V> {
    let mut color = [V::splat(0); 4];
    for (component, lanes) in color.iter_mut().zip(lanes) {
        *component = V::load(lanes, at);
        if let Some(range) = range {
            *component = component.clamp(range);
        }
    }
    color
}

#[inline(always)]
fn pack_bytes<V: Vector>(color: Color<V>, may_exceed: bool) -> V {
    let mut words = V::splat(0);
    for (component, shift) in color.into_iter().zip([0, 8, 16, 24]) {
        let component = if may_exceed { component.clamp([0.0, 1.0]) } else { component };
        words = words | (component * V::float(255.0) + V::float(0.5)).truncate().shift_left(shift);
    }
    words
}

/// Passes the four words of each lane through a format's codec.
#[inline(always)]
fn convert<V: Vector>(from: [V; 4], layout: &Layout, codec: fn(&Layout, [u32; 4]) -> [u32; 4]) -> [V; 4] {
    if layout.fields.iter().zip(0..).all(|(field, index)| (field.bits, field.offset) == (32, 32 * index)) {
        return from;
    }
    let mut words = [from[0].words(), from[1].words(), from[2].words(), from[3].words()];
    for lane in 0..8 {
        let converted = codec(layout, words.map(|word| word[lane]));
        words.iter_mut().zip(converted).for_each(|(word, value)| word[lane] = value);
    }
    [V::new(words[0]), V::new(words[1]), V::new(words[2]), V::new(words[3])]
}
