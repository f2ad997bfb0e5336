//! Sequences of integers whose range need not be a power of two, and what they stand for (§C.2.12, §C.2.13, §C.2.17).

use super::Bits;

/// The integers below `radix << bits`, where the radix is 1, 3 or 5.
#[derive(Clone, Copy)]
pub struct Range {
    radix: u32,
    bits: u32,
}

/// A digit in the radix, and the low bits.
type Coded = (u32, u32);

impl Range {
    pub fn of(levels: u32) -> Self {
        Self { radix: levels >> levels.trailing_zeros(), bits: levels.trailing_zeros() }
    }

    /// The digits of a group of integers are packed into one number. This many of its bits follow each integer.
    fn shares(self) -> &'static [u32] {
        match self.radix {
            3 => &[2, 2, 1, 2, 1],
            5 => &[3, 2, 2],
            _ => &[0],
        }
    }

    pub fn bits_for(self, count: u32) -> u32 {
        let shares = self.shares();
        count * self.bits + (count * shares.iter().sum::<u32>()).div_ceil(shares.len() as u32)
    }

    /// Fills `values` from the low bits of `stream`. What the last group lacks counts as zero.
    pub fn read(self, mut stream: Bits, values: &mut [u32], expand: fn(Self, Coded) -> u32) {
        for group in values.chunks_mut(self.shares().len()) {
            let (mut packed, mut filled) = (0, 0);
            for (value, &share) in group.iter_mut().zip(self.shares()) {
                *value = stream.take(self.bits);
                packed |= stream.take(share) << filled;
                filled += share;
            }
            let digits = if self.radix == 5 { quints(packed) } else { trits(packed) };
            group.iter_mut().zip(digits).for_each(|(value, digit)| *value = expand(self, (digit, *value)));
        }
    }

    /// From 0 to 255.
    pub fn color(self, (digit, low): Coded) -> u32 {
        let x = low >> 1;
        let (step, spread) = match (self.radix, self.bits) {
            (1, _) => return replicate(low, self.bits, 8),
            (3, 1) => (204, 0),
            (3, 2) => (93, x * 0b1_0001_0110),
            (3, 3) => (44, x * 0b1000_0101),
            (3, 4) => (22, x * 0b100_0001),
            (3, 5) => (11, x << 5 | x >> 2),
            (3, _) => (5, x << 4 | x >> 4),
            (_, 1) => (113, 0),
            (_, 2) => (54, x * 0b1_0000_1100),
            (_, 3) => (26, x << 7 | x << 1 | x >> 1),
            (_, 4) => (13, x << 6 | x >> 1),
            _ => (6, x << 5 | x >> 3),
        };
        mirrored((digit * step + spread) >> 2, low, 255)
    }

    /// From 0 to 64.
    pub fn weight(self, (digit, low): Coded) -> u32 {
        let (x, scaled) = (low >> 1, |step: u32, spread: u32| mirrored((digit * step + spread) >> 2, low, 63));
        let weight = match (self.radix, self.bits) {
            (1, _) => replicate(low, self.bits, 6),
            (_, 0) => return digit * 64 / (self.radix - 1),
            (3, 1) => scaled(50, 0),
            (3, 2) => scaled(23, x * 0b100_0101),
            (3, _) => scaled(11, x * 0b10_0001),
            (_, 1) => scaled(28, 0),
            _ => scaled(13, x * 0b100_0010),
        };
        weight + u32::from(weight > 32)
    }
}

/// The lowest bit of an integer chooses the upper half of the range.
fn mirrored(value: u32, low: u32, largest: u32) -> u32 {
    if low & 1 == 0 { value } else { largest - value }
}

fn replicate(value: u32, from: u32, to: u32) -> u32 {
    let copies = to.div_ceil(from);
    (0..copies).fold(0, |all, _| all << from | value) >> (copies * from - to)
}

fn trits(packed: u32) -> [u32; 5] {
    let (rest, fourth, fifth) = match (packed >> 2 & 7, packed >> 5 & 3) {
        (7, _) => (packed >> 5 << 2 | packed & 3, 2, 2),
        (_, 3) => (packed & 31, packed >> 7, 2),
        (_, fourth) => (packed & 31, fourth, packed >> 7),
    };
    match (rest & 3, rest >> 2 & 3) {
        (3, middle) => [middle.min(2), rest >> 4, 2, fourth, fifth],
        (first, 3) => [first, 2, 2, fourth, fifth],
        (first, second) => [first, second, rest >> 4, fourth, fifth],
    }
}

fn quints(packed: u32) -> [u32; 5] {
    let (rest, third) = match (packed >> 1 & 3, packed >> 5) {
        (3, 0) => return [4, 4, if packed & 1 == 0 { packed >> 3 } else { 4 }, 0, 0],
        (3, top) => (packed & 0b11001 | (3 - top) << 1, 4),
        (_, top) => (packed & 31, top),
    };
    if rest & 7 == 5 { [rest >> 3, 4, third, 0, 0] } else { [rest & 7, rest >> 3, third, 0, 0] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn the_packed_numbers_reach_every_group_of_digits() {
        let (trits, quints) = (BTreeSet::from_iter((0..256).map(trits)), BTreeSet::from_iter((0..128).map(quints)));
        assert_eq!((trits.len(), trits.iter().flatten().max()), (243, Some(&2)));
        assert_eq!((quints.len(), quints.iter().flatten().max()), (125, Some(&4)));
    }

    #[test]
    fn colors_are_evenly_spaced() {
        for levels in super::super::COLOR_LEVELS {
            let range = Range::of(levels);
            let colors = (0..levels).map(|code| range.color((code >> range.bits, code % (1 << range.bits))));
            for (rank, color) in (0..levels).zip(BTreeSet::from_iter(colors).into_iter().chain([0; 256])) {
                assert!(color.abs_diff(rank * 255 / (levels - 1)) <= 2, "{rank} of {levels} is {color}");
            }
        }
    }
}
