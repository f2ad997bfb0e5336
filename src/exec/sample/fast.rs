//! Filtering in vector lanes, for two-dimensional images of normalized bytes or of depths.

use super::chunk::{CHUNK, FLOOR_LIMIT, Floats, Ints, Words, clamp, each, floor, larger, mix, smaller};
use super::filter::outcomes;
use super::lookup::{Levels, Lookup};
use crate::exec::format::{Encoding, Field};
use crate::exec::image::ImageView;
use crate::exec::texture::{Reduction, TextureSnapshot, Wrap};

/// How the texels of a texture that qualifies are read.
#[derive(Clone, Copy, Debug)]
pub struct FastPath {
    /// Each is normalized, a whole float or absent.
    fields: [Field; 4],
    repeats: [bool; 2],
}

/// The two texels that a filter reads along one axis, and the weight of the second.
struct Span {
    low: Ints,
    high: Ints,
    weight: Floats,
}

#[inline(always)]
fn span(point: &Floats, size: u32, repeats: bool, is_linear: &[bool; CHUNK]) -> Span {
    let (length, last) = (size as f32, size as i32 - 1);
    let point = if repeats {
        each(|lane| {
            let value = clamp(point[lane], -FLOOR_LIMIT, FLOOR_LIMIT);
            value - floor(value) as f32
        })
    } else {
        each(|lane| clamp(point[lane], 0.0, 1.0))
    };
    let place = each(|lane| point[lane] * length - if is_linear[lane] { 0.5 } else { 0.0 });
    let index = each(|lane| floor(place[lane]).min(last));
    let (before, after) = if repeats { (last, 0) } else { (0, last) };
    Span {
        low: each(|lane| if index[lane] < 0 { before } else { index[lane] }),
        high: each(|lane| if index[lane] == last { after } else { index[lane] + 1 }),
        weight: each(|lane| if is_linear[lane] { place[lane] - index[lane] as f32 } else { 0.0 }),
    }
}

/// A field's code, not yet divided by the largest.
#[inline(always)]
fn codes(words: &Words, field: Field) -> Floats {
    if field.encoding == Encoding::Float {
        return bytemuck::cast(*words);
    }
    let mask = (1 << field.bits) - 1;
    each(|lane| (words[lane] >> field.offset & mask) as i32 as f32)
}

fn largest_code(field: Field) -> f32 {
    if field.encoding == Encoding::Float { 1.0 } else { ((1 << field.bits) - 1) as f32 }
}

/// A comparison of each lane's reference with the depths that it reads.
struct Shadow<'a> {
    reference: &'a Floats,
    outcomes: [f32; 3],
}

#[inline(always)]
fn values(words: &Words, field: Field, shadow: Option<&Shadow>) -> Floats {
    let codes = codes(words, field);
    let Some(&Shadow { reference, outcomes: [below, equal, above] }) = shadow else { return codes };
    let largest = largest_code(field);
    each(|lane| {
        let depth = codes[lane] / largest;
        let unless_below = if reference[lane] == depth { equal } else { above };
        if reference[lane] < depth { below } else { unless_below }
    })
}

impl FastPath {
    pub fn choose(texture: &TextureSnapshot) -> Option<Self> {
        let (format, [s, t, _]) = (texture.levels[0].format(), texture.sampler.wrap);
        let mut fields = format.layout().fields;
        if format.base().has_depth() {
            fields[1] = Field::ABSENT;
        }
        let is_depth = |field: &Field| format.base().has_depth() && field.encoding == Encoding::Float;
        let fits = |field: &Field| field.encoding == Encoding::Unorm && field.bits <= 24 || is_depth(field);
        let is_plain = |mode| matches!(mode, Wrap::Repeat | Wrap::ClampToEdge);
        let is_word = !format.is_compressed() && format.element_bytes() <= 4 && !texture.reads_stencil;
        let averages = texture.sampler.reduction == Reduction::WeightedAverage;
        (is_word && averages && fields.iter().all(fits) && is_plain(s) && is_plain(t))
            .then_some(Self { fields, repeats: [s == Wrap::Repeat, t == Wrap::Repeat] })
    }

    /// Each level that an active lane needs is filtered for all lanes, and added by each lane's weight for it.
    #[inline(always)]
    pub fn filter(
        &self,
        texture: &TextureSnapshot,
        (lookup, levels): (&Lookup, &Levels),
        compares: bool,
        mask: &Words,
    ) -> [Floats; 4] {
        let outcomes = outcomes(texture.sampler.comparison).map(f32::from);
        let shadow = compares.then_some(Shadow { reference: &lookup.reference, outcomes });
        let (mut first, mut last) = (0.0, 0.0);
        if texture.sampler.mipmap.is_some() {
            let is_active = |lane: usize| mask[lane] != 0;
            // The bits of floats that are not negative have their order, and integers reduce in vectors.
            let bits = each(|lane| larger(levels.level[lane], 0.0).to_bits());
            let lowest =
                each(|lane| if is_active(lane) { bits[lane] } else { u32::MAX }).into_iter().fold(!0, u32::min);
            last =
                f32::from_bits(each(|lane| if is_active(lane) { bits[lane] } else { 0 }).into_iter().fold(0, u32::max));
            first = smaller(f32::from_bits(lowest), last);
        }
        let (first, last) = (floor(first) as usize, -floor(-last) as usize);
        let mut sum = [[0.0; CHUNK]; 4];
        for level in first..last + 1 {
            let texels = self.filter_level(&texture.levels[level], lookup, &levels.is_linear, shadow.as_ref());
            if first == last {
                return texels;
            }
            let weight = each(|lane| larger(1.0 - (levels.level[lane] - level as f32).abs(), 0.0));
            for (sum, texels) in sum.iter_mut().zip(&texels) {
                *sum = each(|lane| sum[lane] + weight[lane] * texels[lane]);
            }
        }
        sum
    }

    #[inline(always)]
    fn filter_level(
        &self,
        view: &ImageView,
        lookup: &Lookup,
        is_linear: &[bool; CHUNK],
        shadow: Option<&Shadow>,
    ) -> [Floats; 4] {
        let extent = view.extent();
        let across = span(&lookup.point[0], extent.width, self.repeats[0], is_linear);
        let up = span(&lookup.point[1], extent.height, self.repeats[1], is_linear);
        let (width, height) = (extent.width as i32, extent.height as i32);
        let is_nearest = *is_linear == [false; CHUNK];
        let mut corners = [[0; CHUNK]; 4];
        for (corner, words) in corners.iter_mut().enumerate().take(if is_nearest { 1 } else { 4 }) {
            let x = if corner & 1 == 0 { &across.low } else { &across.high };
            let y = if corner & 2 == 0 { &up.low } else { &up.high };
            *words = each(|lane| ((lookup.layer[lane] * height + y[lane]) * width + x[lane]) as u32);
            view.look_up(words);
        }
        let mut texels = [[0.0; CHUNK]; 4];
        for (texels, field) in texels.iter_mut().zip(self.fields).filter(|(_, field)| field.bits != 0) {
            let mut value = values(&corners[0], field, shadow);
            if !is_nearest {
                let right = values(&corners[1], field, shadow);
                let (above, diagonal) = (values(&corners[2], field, shadow), values(&corners[3], field, shadow));
                value = each(|lane| {
                    let weight = across.weight[lane];
                    mix(
                        mix(value[lane], right[lane], weight),
                        mix(above[lane], diagonal[lane], weight),
                        up.weight[lane],
                    )
                });
            }
            let largest = if shadow.is_some() { 1.0 } else { largest_code(field) };
            *texels = each(|lane| value[lane] / largest);
        }
        texels
    }
}
