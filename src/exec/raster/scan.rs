//! Finds the samples that a primitive covers, two quads at a time.

use super::quad::{Quad, Queue, Samples};
use super::vector::Vector;
use super::window_primitive::{Bounds, CENTRE, Edge, Fixed, PIXEL, SUBPIXEL_BITS, WindowPrimitive, fixed};
use crate::exec::image::{EIGHT_SAMPLES, FOUR_SAMPLES};

/// The most that is scanned at once, in pixels. Over so few an edge's value changes by less than 2^30.
pub const BLOCK: [i32; 2] = [64, 16];

const LANE_X: [u32; 8] = [0, 1, 0, 1, 2, 3, 2, 3];
const LANE_Y: [u32; 8] = [0, 0, 1, 1, 0, 0, 1, 1];

/// Queues the quads of a primitive within `block`, which fits a [`BLOCK`] that starts at even coordinates.
/// Each pixel's centre stands for the samples of `spread`.
#[inline(always)]
pub fn centres<'f, V: Vector>(primitive: &'f WindowPrimitive, block: Bounds, spread: Samples, queue: &mut Queue<'f>) {
    if primitive.has_four_edges {
        scan::<V, 4, 1>(primitive, block, [CENTRE], spread, queue);
    } else {
        scan::<V, 3, 1>(primitive, block, [CENTRE], spread, queue);
    }
}

/// As [`centres`], but tests each sample.
#[inline(always)]
pub fn samples<'f, V: Vector>(primitive: &'f WindowPrimitive, block: Bounds, samples: u32, queue: &mut Queue<'f>) {
    if samples == 4 {
        V::kernel(
            #[inline(always)]
            || scan::<V, 4, 4>(primitive, block, each!(at < 4 => fixed(FOUR_SAMPLES[at])), 1, queue),
        );
    } else {
        V::kernel(
            #[inline(always)]
            || scan::<V, 4, 8>(primitive, block, each!(at < 8 => fixed(EIGHT_SAMPLES[at])), 1, queue),
        );
    }
}

/// The value at a point in units that make a pixel's step `a` or `b`, held where it cannot overflow within a block.
#[inline(always)]
fn start_value(edge: Edge, point: Fixed) -> i32 {
    let value = edge.at(point) >> SUBPIXEL_BITS;
    (if value < 0 { value.max(-1 << 30) } else { value.min(1 << 30) }) as i32
}

#[inline(always)]
fn scan<'f, V: Vector, const EDGES: usize, const POINTS: usize>(
    primitive: &'f WindowPrimitive,
    block: Bounds,
    points: [Fixed; POINTS],
    spread: Samples,
    queue: &mut Queue<'f>,
) {
    let [left, bottom] = [block.low[0] & !1, block.low[1] & !1];
    let (lane_x, lane_y, zero) = (V::new(LANE_X), V::new(LANE_Y), V::splat(0));
    let (mut row_values, mut is_missed) = ([[zero; 4]; POINTS], false);
    let steps = each!(index < 4 => {
        let edge = if index < EDGES { primitive.edges[index] } else { Edge::default() };
        let (a, b) = (V::splat(edge.a as u32), V::splat(edge.b as u32));
        let in_lanes = a.mul_int(lane_x).add_int(b & zero.sub_int(lane_y));
        let gain = edge.a.max(0) * (block.high[0] - left) + edge.b.max(0) * (block.high[1] - bottom);
        let mut highest = i32::MIN;
        for point in 0..POINTS {
            let start = start_value(edge, [left * PIXEL + points[point][0], bottom * PIXEL + points[point][1]]);
            row_values[point][index] = V::splat(start as u32).add_int(in_lanes);
            highest = highest.max(start + gain);
        }
        is_missed |= highest < 0;
        [a.shift_left(2), b.shift_left(1)]
    });
    if is_missed {
        return;
    }

    let mut len = queue.len;
    let mut y = bottom;
    while y < block.high[1] {
        let (mut values, mut x) = (row_values, left);
        let rows = if y < block.low[1] { 0xcc } else { 0xff } & if y + 1 < block.high[1] { 0xff } else { 0x33 };
        let mut inside = rows & if x < block.low[0] { 0xfa } else { 0xff };
        while x < block.high[0] {
            // The lanes of the first one, two, three and four columns.
            inside &= 0xff5f_0f05 >> (8 * (block.high[0] - x - 1).min(3));
            let mut covered = [0; 2];
            for (point, values) in values.iter_mut().enumerate() {
                let [a, b, c, d] = *values;
                *values = each!(edge < 4 => values[edge].add_int(steps[edge][0]));
                let lanes = !(a | b | c | d).signs() & inside;
                covered = [covered[0] | (lanes & 15) << (4 * point), covered[1] | (lanes >> 4) << (4 * point)];
            }
            let (place, [first, second]) = ((x | y << 16) as u32, [covered[0] * spread, covered[1] * spread]);
            queue.put(&mut len, Quad { primitive, place, live: first });
            queue.put(&mut len, Quad { primitive, place: place + 2, live: second });
            (x, inside) = (x + 4, rows);
        }
        for values in &mut row_values {
            *values = each!(edge < 4 => values[edge].add_int(steps[edge][1]));
        }
        y += 2;
    }
    queue.len = len;
}
