//! Copies a rectangle between images, scaling, flipping, converting and resolving it (GL 4.6 §18.3.1).

use std::ops::Range;

use super::view::mix;
use super::{Extent, ImageView, Position, Region};
use crate::exec::format::Texel;

/// The geometry of a blit. Each pair of coordinates runs from one edge to the other, in either direction.
#[derive(Clone, Debug)]
pub struct Blit {
    pub source_x: [i32; 2],
    pub source_y: [i32; 2],
    pub target_x: [i32; 2],
    pub target_y: [i32; 2],
    /// The only columns and rows of the target that may change.
    pub clip: [Range<u32>; 2],
    pub linear: bool,
}

/// The two source texels that a target texel lies between, along one axis.
#[derive(Clone, Copy)]
pub(super) struct Tap {
    pub near: u32,
    pub far: u32,
    pub weight: f32,
}

impl Tap {
    /// The tap at `center`, where texel centres are at half-integers and the edges clamp.
    pub(super) fn new(center: f64, size: u32, linear: bool) -> Self {
        let clamp = |texel: f64| (texel as u32).min(size - 1);
        if !linear {
            return Self { near: clamp(center), far: clamp(center), weight: 0.0 };
        }
        let near = (center - 0.5).floor();
        Self { near: clamp(near), far: clamp(near + 1.0), weight: (center - 0.5 - near) as f32 }
    }
}

/// The first target texel that changes along one axis, and a tap for it and each one after.
/// Target texels whose centres map outside the source are left alone.
fn taps(source: [i32; 2], target: [i32; 2], clip: &Range<u32>, source_size: u32, linear: bool) -> (u32, Vec<Tap>) {
    let [from, to] = [source, target].map(|edges| edges.map(f64::from));
    let center = |texel: u32| from[0] + (f64::from(texel) + 0.5 - to[0]) * (from[1] - from[0]) / (to[1] - to[0]);
    let [low, high] = [target[0].min(target[1]), target[0].max(target[1])].map(|edge| edge.max(0) as u32);
    let mut covered = (low.max(clip.start)..high.min(clip.end))
        .filter(|texel| source[0] != source[1] && (0.0..f64::from(source_size)).contains(&center(*texel)))
        .peekable();
    let first = covered.peek().copied().unwrap_or(0);
    (first, covered.map(|texel| Tap::new(center(texel), source_size, linear)).collect())
}

impl Blit {
    /// Copies the chosen components from the first layer of `source` to the first layer of `target`.
    pub fn run(&self, source: &ImageView, target: &ImageView, components: [bool; 4]) {
        let (left, columns) = taps(self.source_x, self.target_x, &self.clip[0], source.extent().width, self.linear);
        let (bottom, rows) = taps(self.source_y, self.target_y, &self.clip[1], source.extent().height, self.linear);
        let Some(start) = columns.iter().map(|tap| tap.near).min() else { return };
        let end = columns.iter().map(|tap| tap.far + 1).max().unwrap_or(start);

        let layout = target.format().layout();
        let mask = Some(layout.mask(components)).filter(|mask| *mask != layout.mask([true; 4]));
        let by_sample = source.samples() == target.samples();
        let is_plain = |(tap, x): (&Tap, u32)| tap.near == x && tap.weight == 0.0;
        let is_copy = by_sample
            && mask.is_none()
            && source.format() == target.format()
            && columns.iter().zip(start..).all(is_plain);

        let mut near = vec![Texel::default(); (end - start) as usize];
        let (mut far, mut line) = (near.clone(), Vec::with_capacity(columns.len()));
        for (row, y) in rows.iter().zip(bottom..) {
            if is_copy && row.weight == 0.0 {
                let extent = Extent::new(columns.len() as u32, 1, 1);
                let region = Region { origin: Position::new(start, row.near, 0), extent };
                source.copy_to(region, target, Position::new(left, y, 0));
                continue;
            }
            for sample in 0..target.samples() {
                let read = |y: u32, texels: &mut [Texel]| match by_sample {
                    true => source.read_row(Position { x: start, y, layer: 0, sample }, texels),
                    false => source.read_resolved_row(Position::new(start, y, 0), texels),
                };
                read(row.near, &mut near);
                if row.weight != 0.0 {
                    read(row.far, &mut far);
                    mix_rows(&mut near, &far, row.weight);
                }
                let texel = |x: u32| near[(x - start) as usize];
                line.clear();
                line.extend(columns.iter().map(|tap| mix(texel(tap.near), texel(tap.far), tap.weight)));
                target.write_row(Position { x: left, y, layer: 0, sample }, &line, mask.as_ref());
            }
        }
    }
}

pub(super) fn mix_rows(near: &mut [Texel], far: &[Texel], weight: f32) {
    for (near, far) in near.iter_mut().zip(far) {
        *near = mix(*near, *far, weight);
    }
}
