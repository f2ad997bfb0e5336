//! ASTC in two dimensions and the low dynamic range profile. Sections are those of KHR_texture_compression_astc_hdr.
//!
//! The `astc-decode` crate is not used: it misreads a partition that follows one in a high dynamic range mode, and a
//! sequence of colours that ends within a group.

mod endpoints;
mod sequence;

use self::sequence::Range;

/// Of an illegal block, or a partition that needs the high dynamic range profile.
const ERROR_COLOR: [f32; 4] = [1.0, 0.0, 1.0, 1.0];
const MOST_WEIGHTS: u32 = 64;
const MOST_COLOR_VALUES: u32 = 18;
const WEIGHT_LEVELS: [u32; 12] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32];
const COLOR_LEVELS: [u32; 17] = [256, 192, 160, 128, 96, 80, 64, 48, 40, 32, 24, 20, 16, 12, 10, 8, 6];

/// Read from the low end.
#[derive(Clone, Copy)]
struct Bits(u128);

impl Bits {
    fn take(&mut self, count: u32) -> u32 {
        let taken = self.0 as u32 & ((1 << count) - 1);
        self.0 >>= count;
        taken
    }
}

/// A block whose texels are worked out one at a time: a filter reads few of as many as 144.
pub struct Decoder {
    constant: Option<[u32; 4]>,
    block: Option<Block>,
    is_srgb: bool,
}

impl Decoder {
    pub fn new(block: u128, size: [u32; 2], is_srgb: bool) -> Self {
        Self { constant: constant_color(block), block: Block::new(block, size), is_srgb }
    }

    /// An sRGB colour is left encoded.
    pub fn color(&self, at: [u32; 2]) -> [f32; 4] {
        let normalized = |code: u32| match code {
            _ if self.is_srgb => (code >> 8) as f32 / 255.0,
            0xffff => 1.0,
            _ => code as f32 / 65536.0,
        };
        let codes = self.block.as_ref().map_or(self.constant, |block| block.texel(at, self.is_srgb));
        codes.map_or(ERROR_COLOR, |codes| codes.map(normalized))
    }
}

/// Of a legal void-extent block (§C.2.23).
fn constant_color(block: u128) -> Option<[u32; 4]> {
    let mut bits = Bits(block);
    let (mode, extent) = (bits.take(12), [13; 4].map(|count| bits.take(count)));
    let is_legal = extent == [0x1fff; 4] || extent[0] < extent[1] && extent[2] < extent[3];
    (mode == 0xdfc && is_legal).then(|| [16; 4].map(|count| bits.take(count)))
}

/// How a block's weights are stored.
struct Grid {
    size: [u32; 2],
    planes: u32,
    range: Range,
}

impl Grid {
    /// From the block mode (§C.2.10). `None` if that is reserved, or marks a void extent.
    fn new(mode: u32) -> Option<Self> {
        let (a, b) = (mode >> 5 & 3, mode >> 7 & 3);
        let (mut is_fine, mut is_dual) = (mode >> 9 & 1, mode >> 10);
        let (size, levels) = match (mode & 3, mode >> 2 & 3) {
            (0, 0) => return None,
            (0, levels) => match (b, a) {
                (0, _) => ([12, a + 2], levels),
                (1, _) => ([a + 2, 12], levels),
                (2, _) => {
                    (is_fine, is_dual) = (0, 0);
                    ([a + 6, (mode >> 9) + 6], levels)
                }
                (_, 0) => ([6, 10], levels),
                (_, 1) => ([10, 6], levels),
                _ => return None,
            },
            (levels, 0) => ([b + 4, a + 2], levels),
            (levels, 1) => ([b + 8, a + 2], levels),
            (levels, 2) => ([a + 2, b + 8], levels),
            (levels, _) if b < 2 => ([a + 2, b + 6], levels),
            (levels, _) => ([b, a + 2], levels),
        };
        let levels = WEIGHT_LEVELS[(6 * is_fine + 2 * (levels - 1) + (mode >> 4 & 1)) as usize];
        Some(Self { size, planes: 1 + is_dual, range: Range::of(levels) })
    }
}

struct Block {
    size: [u32; 2],
    grid: Grid,
    /// The planes are interleaved.
    weights: [u32; MOST_WEIGHTS as usize],
    /// The component that takes the second plane.
    separate: Option<u32>,
    partitions: u32,
    seed: u32,
    ends: [Option<[[u32; 4]; 2]>; 4],
}

impl Block {
    /// `None` if it is illegal (§C.2.24), or has one colour.
    fn new(block: u128, size: [u32; 2]) -> Option<Self> {
        let mut bits = Bits(block);
        let (grid, partitions) = (Grid::new(bits.take(11))?, bits.take(2) + 1);
        let weight_count = grid.size[0] * grid.size[1] * grid.planes;
        let weight_bits = grid.range.bits_for(weight_count);
        let fits = grid.size[0] <= size[0] && grid.size[1] <= size[1] && weight_count <= MOST_WEIGHTS;
        if !fits || !(24..=96).contains(&weight_bits) || partitions == 4 && grid.planes == 2 {
            return None;
        }
        let mut weights = [0; _];
        grid.range.read(Bits(block.reverse_bits()), &mut weights[..weight_count as usize], Range::weight);

        // What does not fit in the header lies just below the weights (§C.2.11).
        let mut end = 128 - weight_bits;
        let mut take_last = |count: u32| {
            end -= count;
            Bits(block >> end).take(count)
        };
        let (seed, class, start) = if partitions == 1 { (0, 0, 17) } else { (bits.take(10), bits.take(2), 29) };
        let mut modes = [bits.take(4); 4];
        if class != 0 {
            let mut fields = Bits((modes[0] | take_last(3 * partitions - 4) << 4).into());
            let raised = fields.take(partitions);
            modes = [0, 1, 2, 3].map(|at| (class - 1 + (raised >> at & 1)) << 2 | fields.take(2));
        }
        let (modes, separate) = (&modes[..partitions as usize], (grid.planes == 2).then(|| take_last(2)));

        let (count, room) = (modes.iter().copied().map(endpoints::value_count).sum(), end.checked_sub(start)?);
        let range = COLOR_LEVELS.into_iter().map(Range::of).find(|range| range.bits_for(count) <= room)?;
        let mut values = [0; MOST_COLOR_VALUES as usize];
        range.read(bits, values.get_mut(..count as usize)?, Range::color);
        let (mut ends, mut rest) = ([None; 4], &values[..]);
        for (ends, &mode) in ends.iter_mut().zip(modes) {
            *ends = endpoints::decode(mode, rest.split_off(..endpoints::value_count(mode) as usize)?);
        }
        Some(Self { size, grid, weights, separate, partitions, seed, ends })
    }

    /// In 16 bits (§C.2.19).
    fn texel(&self, at: [u32; 2], is_srgb: bool) -> Option<[u32; 4]> {
        let ([first, second], weights) = (self.ends[self.partition(at)]?, self.weights_at(at));
        let widened = |code: u32| code << 8 | if is_srgb { 128 } else { code };
        Some(std::array::from_fn(|component| {
            let weight = weights[usize::from(self.separate == Some(component as u32))];
            (widened(first[component]) * (64 - weight) + widened(second[component]) * weight + 32) / 64
        }))
    }

    /// Of each plane, between the grid's points in sixteenths (§C.2.18).
    fn weights_at(&self, at: [u32; 2]) -> [u32; 2] {
        let [x, y] = [0, 1].map(|axis| {
            let step = (1024 + self.size[axis] / 2) / (self.size[axis] - 1);
            (step * at[axis] * (self.grid.size[axis] - 1) + 32) >> 6
        });
        let ([right, up], width) = ([x & 15, y & 15], self.grid.size[0]);
        let (both, first) = ((right * up + 8) >> 4, (y >> 4) * width + (x >> 4));
        let corners = [(0, 16 + both - right - up), (1, right - both), (width, up - both), (width + 1, both)];
        [0, 1].map(|plane| {
            // A point past the grid has no share.
            let weight = |step: u32| self.weights.get(((first + step) * self.grid.planes + plane) as usize);
            (corners.iter().map(|&(step, share)| weight(step).unwrap_or(&0) * share).sum::<u32>() + 8) >> 4
        })
    }

    /// The first of the highest of some sawtooth waves (§C.2.21).
    fn partition(&self, at: [u32; 2]) -> usize {
        if self.partitions == 1 {
            return 0;
        }
        let [x, y] = if self.size[0] * self.size[1] < 31 { at.map(|at| 2 * at) } else { at };
        let random = hash(self.seed + (self.partitions - 1) * 1024);
        let (by_seed, by_count) = (5 - (self.seed >> 1 & 1), 5 + u32::from(self.partitions == 3));
        let shifts = if self.seed & 1 == 1 { [by_seed, by_count] } else { [by_count, by_seed] };
        let height = |wave: u32| {
            let slope = |axis: u32| (random >> (8 * wave + 4 * axis) & 15).pow(2) >> shifts[axis as usize];
            (slope(0) * x + slope(1) * y + (random >> (14 - 4 * wave))) & 63
        };
        (0..self.partitions).rev().max_by_key(|&wave| height(wave)).unwrap_or(0) as usize
    }
}

fn hash(mut value: u32) -> u32 {
    value = (value ^ value >> 15).wrapping_mul(0xeede_0891);
    value = (value ^ value >> 5).wrapping_mul(0x1_0001);
    value ^= value >> 7;
    value ^= value >> 3;
    value ^= value << 6;
    value ^ value >> 17
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn texels(block: u128, size: [u32; 2]) -> Vec<[u8; 4]> {
        let decoder = Decoder::new(block, size, true);
        let colors = (0..size[0] * size[1]).map(|at| decoder.color([at % size[0], at / size[0]]));
        colors.map(|color| color.map(|value| (value * 255.0).round() as u8)).collect()
    }

    #[test]
    fn a_void_extent_must_not_be_empty() {
        let block = |extent: u128| 0xffff_3000_2000_1000 << 64 | extent << 12 | 0xdfc;
        assert_eq!(texels(block((1 << 52) - 1), [4, 4]), [[16, 32, 48, 255]; 16]);
        assert_eq!(texels(block(0), [4, 4]), [[255, 0, 255, 255]; 16]);
    }

    #[test]
    fn a_high_dynamic_range_partition_spoils_only_itself() {
        // Four by four weights of two bits, all zero. Modes 2 and 0, with two values of eight bits each.
        let block = 0x42 | 1 << 11 | 7 << 13 | 0b10_00_01 << 23 | 0x50_40_20_10 << 29;
        let colors = std::collections::BTreeSet::from_iter(texels(block, [12, 12]));
        assert_eq!(Vec::from_iter(colors), [[64, 64, 64, 255], [255, 0, 255, 255]]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn any_bits_give_colors_in_range(block: u128, width in 4..=12u32, height in 4..=12u32) {
            let color = Decoder::new(block, [width, height], false).color([width - 1, height - 1]);
            prop_assert!(color.iter().all(|value| (0.0..=1.0).contains(value)));
        }
    }
}
