//! Filtering for every format, target and wrap mode, one lane at a time (GL 4.6 §8.14.2).

use super::chunk::{FLOOR_LIMIT, clamp, floor};
use super::cube;
use crate::exec::format::{Encoding, MAX_ELEMENT_BYTES, OpenBlock, Texel};
use crate::exec::image::Position;
use crate::exec::texture::{Comparison, Reduction, TextureSnapshot, Wrap};
use crate::glsl::types::{Dimension, Scalar, Texture};

/// One lane's request.
#[derive(Clone, Copy)]
pub struct LaneRequest {
    pub point: [f32; 3],
    pub layer: i32,
    pub offset: [i32; 3],
    /// The depth to compare with, if there is a comparison.
    pub reference: Option<f32>,
}

/// Whether a reference passes when it is below, equal to and above the stored depth.
pub fn outcomes(comparison: Comparison) -> [bool; 3] {
    [1, 2, 4].map(|bit| comparison as u8 & bit != 0)
}

/// `None` for the border (table 8.20).
fn wrap(mode: Wrap, index: i32, size: i32) -> Option<i32> {
    let mirror = |index: i32| if index < 0 { -1 - index } else { index };
    match mode {
        _ if (0..size).contains(&index) => Some(index),
        Wrap::Repeat => Some(index.rem_euclid(size)),
        Wrap::MirroredRepeat => Some(size - 1 - mirror(index.rem_euclid(2 * size) - size)),
        Wrap::ClampToEdge => Some(index.clamp(0, size - 1)),
        Wrap::MirrorClampToEdge => Some(mirror(index).min(size - 1)),
        Wrap::ClampToBorder | Wrap::Clamp => None,
    }
}

/// How texels of one type become one.
#[derive(Clone, Copy)]
pub struct Reducer(pub Reduction, pub Scalar);

impl Reducer {
    /// The one of two components that a minimum or a maximum keeps.
    pub fn extreme(self, kept: u32, other: u32) -> u32 {
        let (low, high) = if self.0 == Reduction::Min { (other, kept) } else { (kept, other) };
        let is_beyond = match self.1 {
            Scalar::Int => low.cast_signed() < high.cast_signed(),
            Scalar::Uint => low < high,
            _ => f32::from_bits(low) < f32::from_bits(high),
        };
        if is_beyond { other } else { kept }
    }

    /// Of texels with their weights.
    #[inline]
    fn reduce(self, texels: impl Iterator<Item = (f32, Texel)>) -> Texel {
        // A texel of no weight may be infinite.
        let texels = texels.filter(|(weight, _)| *weight != 0.0);
        // Integers have no mean, yet a gather at the corner of a cube asks for one.
        if self.0 != Reduction::WeightedAverage || self.1 != Scalar::Float {
            let keep = |kept: Texel, other: Texel| Texel(std::array::from_fn(|c| self.extreme(kept.0[c], other.0[c])));
            return texels.map(|(_, texel)| texel).reduce(keep).unwrap_or_default();
        }
        let add =
            |sum: [f32; 4], (weight, texel): (f32, Texel)| std::array::from_fn(|c| sum[c] + weight * texel.floats()[c]);
        Texel::from_floats(texels.fold([0.0; 4], add))
    }
}

pub struct Reader<'a> {
    texture: &'a TextureSnapshot,
    dimension: Dimension,
    reducer: Reducer,
    /// The compressed block that was read last, with its level and place.
    block: Option<OpenBlock>,
    place: Option<(usize, Position)>,
}

impl<'a> Reader<'a> {
    pub fn new(texture: &'a TextureSnapshot, shape: Texture) -> Self {
        Self {
            texture,
            dimension: shape.dimension,
            reducer: Reducer(texture.sampler.reduction, shape.scalar),
            block: None,
            place: None,
        }
    }

    /// The texel at a position that is within the level.
    pub fn texel(&mut self, level: usize, at: Position) -> Texel {
        let view = &self.texture.levels[level];
        let (format, mut bytes) = (view.format(), [0; MAX_ELEMENT_BYTES]);
        if !format.is_compressed() {
            view.read_bytes(at, &mut bytes[..format.element_bytes()]);
            return format.layout().decode_words(bytemuck::cast::<_, [u32; 4]>(bytes).map(u32::from_le));
        }
        let [width, height] = format.block_size();
        let place = Position { x: at.x / width, y: at.y / height, ..at };
        if self.place.replace((level, place)) != Some((level, place)) {
            view.read_bytes(place, &mut bytes[..format.element_bytes()]);
            self.block = format.open_block(&bytes);
        }
        self.block.as_ref().map(|block| block.texel([at.x % width, at.y % height])).unwrap_or_default()
    }

    fn border(&self) -> Texel {
        let (border, format) = (self.texture.sampler.border, self.texture.levels[0].format());
        let clamped = |low| Texel::from_floats(border.floats().map(|value| clamp(value, low, 1.0)));
        match format.encoding() {
            _ if self.texture.reads_stencil => Texel([border.0[0]; 4]),
            Encoding::Unorm | Encoding::Srgb => clamped(0.0),
            Encoding::Snorm => clamped(-1.0),
            _ => border,
        }
    }

    /// The axes that are filtered.
    fn axes(&self) -> usize {
        match self.dimension {
            Dimension::D1 => 1,
            Dimension::D3 => 3,
            _ => 2,
        }
    }

    fn size(&self, level: usize) -> [i32; 3] {
        let extent = self.texture.levels[level].extent();
        [extent.width as i32, extent.height as i32, extent.layers as i32]
    }

    fn is_seamless(&self) -> bool {
        self.dimension == Dimension::Cube && self.texture.sampler.seamless_cube
    }

    /// The lowest texel that a filter reads, and how far the point lies towards the next.
    fn locate(&self, level: usize, probe: &LaneRequest, is_linear: bool) -> ([i32; 3], [f32; 3]) {
        let (size, mut index, mut fraction) = (self.size(level), [0; 3], [0.0; 3]);
        for axis in 0..self.axes() {
            let (length, mode) = (size[axis] as f32, self.texture.sampler.wrap[axis]);
            let scale = if self.dimension == Dimension::Rectangle { 1.0 } else { length };
            let mut place = probe.point[axis] * scale + probe.offset[axis] as f32;
            if mode == Wrap::Clamp || self.is_seamless() {
                place = clamp(place, 0.0, if is_linear { length } else { length - 0.5 });
            } else if mode == Wrap::Repeat && place.abs() > FLOOR_LIMIT {
                place %= length;
            }
            place = clamp(if is_linear { place - 0.5 } else { place }, -FLOOR_LIMIT, FLOOR_LIMIT);
            index[axis] = floor(place);
            fraction[axis] = place - index[axis] as f32;
        }
        (index, fraction)
    }

    /// The texel at an index that may be outside the level, compared if the probe asks for that.
    fn wrapped(&mut self, level: usize, probe: &LaneRequest, index: [i32; 3]) -> Texel {
        let size = self.size(level);
        let is_outside = |axis: usize| !(0..size[axis]).contains(&index[axis]);
        let mut place = [Some(0), Some(0), Some(probe.layer)];
        if !self.is_seamless() {
            for axis in 0..self.axes() {
                place[axis] = wrap(self.texture.sampler.wrap[axis], index[axis], size[axis]);
            }
        } else if is_outside(0) && is_outside(1) {
            // Only three texels meet at a corner, and their mean stands for the fourth (§8.14.2).
            let [x, y] = [0, 1].map(|axis| index[axis].clamp(0, size[axis] - 1));
            let three = [[x, y, 0], [x, index[1], 0], [index[0], y, 0]];
            return self.reducer.reduce(three.into_iter().map(|index| (1.0 / 3.0, self.wrapped(level, probe, index))));
        } else if is_outside(0) || is_outside(1) {
            let (face, [x, y]) = cube::across_edge(probe.layer % 6, [index[0], index[1]], size[0]);
            place = [x, y, probe.layer / 6 * 6 + face].map(Some);
        } else {
            (place[0], place[1]) = (Some(index[0]), Some(index[1]));
        }
        let texel = match place {
            [Some(x), Some(y), Some(z)] if z < size[2] => {
                self.texel(level, Position::new(x as u32, y as u32, z as u32))
            }
            _ => self.border(),
        };
        let Some(reference) = probe.reference else { return texel };
        let ([below, equal, above], depth) = (outcomes(self.texture.sampler.comparison), texel.floats()[0]);
        let passes = below && reference < depth || equal && reference == depth || above && reference > depth;
        Texel::from_floats([f32::from(passes), 0.0, 0.0, 1.0])
    }

    fn filter_level(&mut self, level: usize, probe: &LaneRequest, is_linear: bool) -> Texel {
        let (index, fraction) = self.locate(level, probe, is_linear);
        if !is_linear {
            return self.wrapped(level, probe, index);
        }
        self.reducer.reduce((0..1 << self.axes()).map(|corner: i32| {
            let step = [corner & 1, corner >> 1 & 1, corner >> 2];
            let weight = (0..3).map(|axis| if step[axis] == 1 { fraction[axis] } else { 1.0 - fraction[axis] });
            (weight.product(), self.wrapped(level, probe, std::array::from_fn(|axis| index[axis] + step[axis])))
        }))
    }

    /// A `level` with a fraction mixes two levels.
    pub fn filter(&mut self, level: f32, probe: &LaneRequest, is_linear: bool) -> Texel {
        let (first, fraction) = (level as usize, level - floor(level) as f32);
        let texel = self.filter_level(first, probe, is_linear);
        if fraction == 0.0 {
            return texel;
        }
        self.reducer
            .reduce([(1.0 - fraction, texel), (fraction, self.filter_level(first + 1, probe, is_linear))].into_iter())
    }

    /// One of the four texels of a linear filter at the base level, in the order of `textureGather`.
    pub fn gather(&mut self, probe: &LaneRequest, corner: usize) -> Texel {
        let ([x, y, _], _) = self.locate(0, probe, true);
        let [right, up] = [[0, 1], [1, 1], [1, 0], [0, 0]][corner];
        self.wrapped(0, probe, [x + right, y + up, 0])
    }
}
