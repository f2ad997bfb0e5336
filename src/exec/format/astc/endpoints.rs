//! The two colours between which the texels of a partition lie (§C.2.14).

type Color = [i32; 4];

/// How many integers a mode takes.
pub fn value_count(mode: u32) -> u32 {
    2 * (mode / 4 + 1)
}

/// `None` for a mode of the high dynamic range profile.
pub fn decode(mode: u32, values: &[u32]) -> Option<[[u32; 4]; 2]> {
    // Opaque, where the mode has no alpha.
    let value = |at: usize| values.get(at).map_or(255, |&value| value as i32);
    let grey = |level: i32, alpha: i32| [level, level, level, alpha];
    let direct = |at: usize| [value(at), value(at + 1)];
    // The first of a pair gives up its top bit to be shared, and the second is a signed offset of six bits.
    let offset = |at: usize| {
        let base = value(at) >> 1 | value(at + 1) & 128;
        if at < values.len() { [base, base + (value(at + 1) << 25 >> 26)] } else { [255; 2] }
    };
    let ends = match mode {
        0 | 4 => [0, 1].map(|end| grey(value(end), value(2 + end))),
        1 => [0, value(1) & 63].map(|step| grey((value(0) >> 2 | value(1) & 192) + step, 255)),
        5 => [0, 1].map(|end| grey(offset(0)[end], offset(2)[end])),
        6 | 10 => {
            let scaled = |at: usize| (value(at) * value(3)) >> 8;
            [[scaled(0), scaled(1), scaled(2), value(4)], [value(0), value(1), value(2), value(5)]]
        }
        8 | 12 => ordered([0, 2, 4, 6].map(direct)),
        9 | 13 => ordered([0, 2, 4, 6].map(offset)),
        _ => return None,
    };
    Some(ends.map(|end| end.map(|component| component.clamp(0, 255) as u32)))
}

/// Ends that are stored brighter first are swapped, and their red and green go halfway to their blue.
fn ordered(components: [[i32; 2]; 4]) -> [Color; 2] {
    let [first, second] = [0, 1].map(|end| components.map(|pair| pair[end]));
    if first[..3].iter().sum::<i32>() <= second[..3].iter().sum() {
        return [first, second];
    }
    [second, first].map(|[red, green, blue, alpha]| [(red + blue) >> 1, (green + blue) >> 1, blue, alpha])
}
