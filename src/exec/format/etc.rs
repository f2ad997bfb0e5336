//! Decodes ETC2 and EAC (Khronos Data Format Specification, "ETC2 Compressed Texture Image Formats").
//!
//! A block is a big-endian word, and its indices run down the columns.

use super::block::Colors;

type Rgb = [i32; 3];

const MODIFIERS: [[i32; 2]; 8] = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];

/// Indices 0 to 3 subtract these; 4 to 7 add one less.
#[rustfmt::skip]
const EAC_MODIFIERS: [[i32; 4]; 16] = [
    [3, 6, 9, 15], [3, 7, 10, 13], [2, 5, 8, 13], [2, 4, 6, 13], [3, 6, 8, 12], [3, 7, 9, 11], [4, 7, 8, 11],
    [3, 5, 8, 11], [2, 6, 8, 10], [2, 5, 8, 10], [2, 4, 8, 10], [2, 5, 7, 10], [3, 4, 7, 10], [1, 2, 3, 10],
    [4, 6, 8, 9], [3, 5, 7, 9],
];

#[derive(Clone, Copy)]
struct Block(u64);

/// Widens a component to eight bits by repeating its high bits.
fn widen(code: i32, bits: u32) -> i32 {
    code << (8 - bits) | code >> (2 * bits - 8)
}

fn brighten(color: Rgb, amount: i32) -> Rgb {
    color.map(|component| component + amount)
}

impl Block {
    fn bits(self, lowest: usize, count: usize) -> i32 {
        (self.0 >> lowest) as i32 & ((1 << count) - 1)
    }

    fn index(self, x: usize, y: usize) -> usize {
        (self.bits(16 + 4 * x + y, 1) << 1 | self.bits(4 * x + y, 1)) as usize
    }

    /// Two halves, each a colour that the indices brighten or darken.
    fn halves(self, colors: [Rgb; 2], has_holes: bool, x: usize, y: usize) -> Rgb {
        let half = if self.bits(32, 1) == 0 { x / 2 } else { y / 2 };
        let [small, large] = MODIFIERS[self.bits(37 - 3 * half, 3) as usize];
        brighten(colors[half], [if has_holes { 0 } else { small }, large, -small, -large][self.index(x, y)])
    }

    fn t_palette(self) -> [Rgb; 4] {
        let first = [self.bits(59, 2) << 2 | self.bits(56, 2), self.bits(52, 4), self.bits(48, 4)];
        let second = [44, 40, 36].map(|lowest| widen(self.bits(lowest, 4), 4));
        let distance = DISTANCES[(self.bits(34, 2) << 1 | self.bits(32, 1)) as usize];
        [first.map(|code| widen(code, 4)), brighten(second, distance), second, brighten(second, -distance)]
    }

    fn h_palette(self) -> [Rgb; 4] {
        let first =
            [self.bits(59, 4), self.bits(56, 3) << 1 | self.bits(52, 1), self.bits(51, 1) << 3 | self.bits(47, 3)];
        let [first, second] =
            [first, [43, 39, 35].map(|lowest| self.bits(lowest, 4))].map(|codes| codes.map(|code| widen(code, 4)));
        let distance = DISTANCES[(self.bits(34, 1) << 2 | self.bits(32, 1) << 1 | i32::from(first >= second)) as usize];
        [brighten(first, distance), brighten(first, -distance), brighten(second, distance), brighten(second, -distance)]
    }

    fn planar(self, x: usize, y: usize) -> Rgb {
        let origin_blue = self.bits(48, 1) << 5 | self.bits(43, 2) << 3 | self.bits(39, 3);
        let corners = [
            [self.bits(57, 6), self.bits(56, 1) << 6 | self.bits(49, 6), origin_blue],
            [self.bits(34, 5) << 1 | self.bits(32, 1), self.bits(25, 7), self.bits(19, 6)],
            [self.bits(13, 6), self.bits(6, 7), self.bits(0, 6)],
        ];
        std::array::from_fn(|component| {
            let [origin, right, top] = corners.map(|corner| widen(corner[component], [6, 7, 6][component]));
            (x as i32 * (right - origin) + y as i32 * (top - origin) + 4 * origin + 2) >> 2
        })
    }

    /// `None` for a transparent texel. A difference that overflows selects one of the modes that ETC2 added.
    fn color(self, punch_through: bool, x: usize, y: usize) -> Option<Rgb> {
        let flag = self.bits(33, 1) == 1;
        if !flag && !punch_through {
            let colors = [60, 56].map(|red| [red, red - 8, red - 16].map(|lowest| widen(self.bits(lowest, 4), 4)));
            return Some(self.halves(colors, false, x, y));
        }
        let first = [59, 51, 43].map(|lowest| self.bits(lowest, 5));
        let second = [56, 48, 40].map(|lowest| self.bits(lowest + 3, 5) + (self.bits(lowest, 3) << 29 >> 29));
        let color = match second.iter().position(|code| !(0..32).contains(code)) {
            None => self.halves([first, second].map(|codes| codes.map(|code| widen(code, 5))), !flag, x, y),
            Some(0) => self.t_palette()[self.index(x, y)],
            Some(1) => self.h_palette()[self.index(x, y)],
            Some(_) => return Some(self.planar(x, y)),
        };
        (flag || self.index(x, y) != 2).then_some(color)
    }

    fn eac_modifier(self, texel: usize) -> i32 {
        let index = self.bits(45 - 3 * (texel % 4 * 4 + texel / 4), 3) as usize;
        let size = EAC_MODIFIERS[self.bits(48, 4) as usize][index % 4];
        if index < 4 { -size } else { size - 1 }
    }
}

pub(super) fn decode_colors(block: u64, punch_through: bool) -> Colors {
    std::array::from_fn(|texel| match Block(block.swap_bytes()).color(punch_through, texel % 4, texel / 4) {
        Some([red, green, blue]) => [red, green, blue, 255].map(|code| code.clamp(0, 255) as f32 / 255.0),
        None => [0.0; 4],
    })
}

pub(super) fn decode_alpha(block: u64) -> [f32; 16] {
    let block = Block(block.swap_bytes());
    std::array::from_fn(|texel| {
        (block.bits(56, 8) + block.eac_modifier(texel) * block.bits(52, 4)).clamp(0, 255) as f32 / 255.0
    })
}

/// One component of eleven bits.
pub(super) fn decode_component(block: u64, signed: bool) -> [f32; 16] {
    let block = Block(block.swap_bytes());
    let (code, scale) = (block.bits(56, 8), (block.bits(52, 4) * 8).max(1));
    let (base, least, most) =
        if signed { (i32::from(code as i8).max(-127) * 8, -1023, 1023) } else { (code * 8 + 4, 0, 2047) };
    std::array::from_fn(|texel| (base + block.eac_modifier(texel) * scale).clamp(least, most) as f32 / most as f32)
}
