//! Evaluates a fragment shader's inputs for a batch of quads (GL 4.6 §14.6.1, §15.2.2).

use std::marker::PhantomData;

use super::inputs::{Attribute, Barycentrics, Input};
use super::{MOST_LANES, Stage};
use crate::exec::raster::Vertices;
use crate::exec::raster::linkage::Location;
use crate::exec::raster::quad::{Points, Quad, corners};
use crate::exec::raster::vector::Vector;
use crate::exec::raster::window_primitive::{DEPTH, INVERSE_W, Style, WEIGHTS, WindowPrimitive};
use crate::exec::shader::{Host, InterpolateAt};
use crate::exec::state::{Origin, VIEWPORTS};

type Lanes = [u32; MOST_LANES];

/// Memory that is kept from batch to batch.
pub struct Scratch {
    /// Where in its pixel each lane is evaluated, when not at the centre.
    within: [Lanes; 2],
    /// Of the second and third vertex.
    weights: [Lanes; 2],
    /// The quad at which each run of one primitive ends.
    run_ends: [u8; MOST_LANES / 4],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { within: [[0; _]; 2], weights: [[0; _]; 2], run_ends: [0; _] }
    }
}

pub struct Interpolator<'b, V> {
    stage: &'b Stage<'b>,
    vertices: &'b [u32],
    quads: &'b [Quad<'b>],
    scratch: &'b mut Scratch,
    runs: usize,
    /// What the scratch memory's weights are for.
    weighed: Option<Barycentrics>,
    vector: PhantomData<V>,
}

/// Runs `$body` for each pair of quads of each primitive. The last of an odd number spills into the lanes of the next quad.
macro_rules! for_pairs {
    ($self:ident, |$primitive:ident, $planes:ident, $places:ident, $lane:ident| $body:expr) => {{
        let (quads, mut at) = ($self.quads, 0);
        for run in 0..$self.runs {
            let ($primitive, end) = (quads[at].primitive, usize::from($self.scratch.run_ends[run]));
            let $planes = &{ $primitive.planes };
            while at < end {
                let ($places, $lane) = ([quads[at].place, quads.get(at + 1).unwrap_or(&quads[at]).place], 4 * at);
                $body;
                at += 2;
            }
            at = end;
        }
    }};
}

impl<'b, V: Vector> Interpolator<'b, V> {
    #[inline(always)]
    pub fn new(stage: &'b Stage<'b>, vertices: Vertices<'b>, quads: &'b [Quad<'b>], scratch: &'b mut Scratch) -> Self {
        let mut runs = 0;
        for at in 1..quads.len() {
            scratch.run_ends[runs] = at as u8;
            runs += usize::from(!quads[at].has_primitive_of(&quads[at - 1]));
        }
        scratch.run_ends[runs] = quads.len() as u8;
        Self { stage, vertices: vertices.words, quads, scratch, runs: runs + 1, weighed: None, vector: PhantomData }
    }

    #[inline(always)]
    pub fn evaluate(&mut self, input: Input, out: &mut [u32]) {
        match input {
            Input::Interpolated(barycentrics, attribute) => {
                if self.weighed != Some(barycentrics) {
                    self.weighed = Some(barycentrics);
                    let is_centre = self.locate(barycentrics.location);
                    self.weigh(is_centre, barycentrics.in_perspective);
                }
                self.mix(attribute, out);
            }
            Input::FragCoord(component) => self.frag_coord(component, out),
            Input::Constant(word) => out.fill(word),
            _ => self.evaluate_plain(input, out),
        }
    }

    fn evaluate_plain(&self, input: Input, out: &mut [u32]) {
        let quads = self.quads.iter().zip(out.as_chunks_mut::<4>().0);
        let uniform = |word: &dyn Fn(&Quad<'_>) -> u32, quads: std::iter::Zip<_, _>| {
            Iterator::for_each(quads, |(quad, lanes): (&Quad<'_>, &mut [u32; 4])| *lanes = [word(quad); 4]);
        };
        match input {
            Input::Flat(attribute) => {
                quads.for_each(|(quad, lanes)| {
                    *lanes = [self.word(attribute, quad.primitive, quad.primitive.source.provoking); 4]
                });
            }
            Input::FrontFacing => uniform(&|quad| u32::from(!quad.primitive.source.is_back), quads),
            Input::PrimitiveId => uniform(&|quad| quad.primitive.source.id, quads),
            Input::SampleId => uniform(&|quad| quad.sample() as u32, quads),
            Input::SamplePosition(axis) => {
                uniform(&|quad| self.stage.draw.sample_positions()[quad.sample()][axis].to_bits(), quads)
            }
            Input::SampleMask if !self.stage.draw.is_multisample() => uniform(&|_| 1, quads),
            Input::SampleMask if self.stage.draw.linkage.post_depth_coverage => {
                quads.for_each(|(quad, lanes)| *lanes = each!(at < 4 => quad.sample_mask(at)));
            }
            Input::SampleMask => {
                quads.for_each(|(quad, lanes)| *lanes = each!(at < 4 => covered(self.stage, quad, at)))
            }
            Input::PointCoord(component) => quads.for_each(|(quad, lanes)| self.point_coord(quad, component, lanes)),
            Input::Interpolated(..) | Input::FragCoord(_) | Input::Constant(_) => {}
        }
    }

    #[inline(always)]
    fn word(&self, attribute: Attribute, primitive: &WindowPrimitive, row: u32) -> u32 {
        let word = self.vertices[(row + attribute.words[usize::from(primitive.source.is_back)]) as usize];
        if attribute.clamps { f32::from_bits(word).clamp(0.0, 1.0).to_bits() } else { word }
    }

    /// Finds where each lane is evaluated, unless that is the centre, and says whether it is.
    #[inline]
    fn locate(&mut self, location: Location) -> bool {
        let (stage, positions) = (self.stage, self.stage.draw.sample_positions());
        match location {
            Location::Centre => return true,
            Location::Sample => self.place(|_, quad, _| positions[quad.sample()]),
            Location::Centroid => self.place(|_, quad, pixel| match covered(stage, quad, pixel) {
                mask if mask == 0 || mask == (1 << positions.len()) - 1 => [0.5; 2],
                mask => positions[mask.trailing_zeros() as usize],
            }),
        }
        false
    }

    /// `position` is given the lane, its quad and its pixel.
    fn place(&mut self, position: impl Fn(usize, &Quad<'_>, usize) -> [f32; 2]) {
        for lane in 0..4 * self.quads.len() {
            let [x, y] = position(lane, &self.quads[lane / 4], lane % 4);
            [self.scratch.within[0][lane], self.scratch.within[1][lane]] = [x.to_bits(), y.to_bits()];
        }
    }

    #[inline(always)]
    fn within(&self, is_centre: bool, lane: usize) -> [V; 2] {
        let [x, y] = &self.scratch.within;
        if is_centre { [V::float(0.5); 2] } else { [V::load(x, lane), V::load(y, lane)] }
    }

    #[inline(always)]
    fn weigh(&mut self, is_centre: bool, in_perspective: bool) {
        for_pairs!(self, |primitive, planes, places, lane| {
            let points = Points::new(planes, places, self.within(is_centre, lane));
            // A weight over w, times the w of its vertex, is the weight in the window.
            let scales = if in_perspective {
                [V::float(1.0) / points.value(INVERSE_W); 2]
            } else {
                let [_, second, third] = primitive.source.rows;
                [V::splat(self.clip_w(second)), V::splat(self.clip_w(third))]
            };
            (points.value(WEIGHTS[0]) * scales[0]).store(&mut self.scratch.weights[0], lane);
            (points.value(WEIGHTS[1]) * scales[1]).store(&mut self.scratch.weights[1], lane);
        });
    }

    #[inline(always)]
    fn clip_w(&self, row: u32) -> u32 {
        self.stage.draw.linkage.position.map_or(1f32.to_bits(), |word| self.vertices[row as usize + word + 3])
    }

    #[inline(always)]
    fn mix(&self, attribute: Attribute, out: &mut [u32]) {
        let ([second_weights, third_weights], mut start) = (&self.scratch.weights, 0);
        for &end in &self.scratch.run_ends[..self.runs] {
            let (primitive, end) = (self.quads[start].primitive, usize::from(end));
            let [first, second, third] = primitive.source.rows;
            let first = V::splat(self.word(attribute, primitive, first));
            let second = V::splat(self.word(attribute, primitive, second)) - first;
            let third = V::splat(self.word(attribute, primitive, third)) - first;
            let mut lane = 4 * start;
            while lane < 4 * end {
                let change = V::load(second_weights, lane) * second + V::load(third_weights, lane) * third;
                (first + change).store(out, lane);
                lane += 8;
            }
            start = end;
        }
    }

    #[inline(always)]
    fn frag_coord(&mut self, component: usize, out: &mut [u32]) {
        let (stage, layout) = (self.stage, self.stage.draw.linkage.frag_coord);
        let is_centre = self.locate(if stage.per_sample && stage.draw.is_multisample() {
            Location::Sample
        } else {
            Location::Centre
        });
        let shift = if layout.pixel_center_integer { 0.5 } else { 0.0 };
        let height = stage.draw.targets.extent.height as f32;
        for_pairs!(self, |primitive, planes, places, lane| {
            let within = self.within(is_centre, lane);
            let value = match component {
                0 => corners::<V>(places)[0] + within[0] - V::float(shift),
                1 if layout.origin_upper_left => V::float(height - shift) - (corners::<V>(places)[1] + within[1]),
                1 => corners::<V>(places)[1] + within[1] - V::float(shift),
                2 => {
                    let range = stage.tests.ranges[usize::from(primitive.source.viewport) % VIEWPORTS];
                    Points::new(planes, places, within).value(DEPTH).clamp(range)
                }
                _ => Points::new(planes, places, within).value(INVERSE_W),
            };
            value.store(out, lane);
        });
    }

    /// GL 4.6 §14.4.1.
    fn point_coord(&self, quad: &Quad<'_>, component: usize, lanes: &mut [u32; 4]) {
        let (Style::Point(size) | Style::Round(size)) = quad.primitive.style else { return };
        let state = self.stage.draw.state;
        let goes_down = (state.raster.point.sprite_origin == Origin::UpperLeft) && component == 1;
        for (pixel, lane) in lanes.iter_mut().enumerate() {
            let value = match quad.pixel(pixel).get(component) {
                Some(&at) => {
                    let part = (at as f32 + 0.5 - quad.primitive.planes.origin[component]) / size;
                    if goes_down { 0.5 - part } else { 0.5 + part }
                }
                None => f32::from(component == 3),
            };
            *lane = value.to_bits();
        }
    }
}

/// The samples of a pixel that were covered before the depth and stencil tests, a bit for each. A quad has no room to
/// keep them, and few shaders ask.
#[inline]
fn covered(stage: &Stage<'_>, quad: &Quad<'_>, pixel: usize) -> u32 {
    let shaded = if stage.per_sample { 1 << (4 * quad.sample()) } else { stage.each_sample };
    let possible = Quad { live: shaded & stage.allowed, ..*quad }.sample_mask(0);
    match quad.sample_mask(pixel) {
        live if live == possible || !stage.tests.exist() => live,
        _ => possible & quad.primitive.covered_samples(quad.pixel(pixel), stage.draw.sample_positions()),
    }
}

impl<V: Vector> Host for Interpolator<'_, V> {
    fn interpolate(&mut self, varying: u32, word: u32, at: InterpolateAt<'_>, out: &mut [f32]) {
        let (input, out) = (Input::new(&self.stage.draw, varying, word), bytemuck::cast_slice_mut(out));
        let (barycentrics, attribute) = match input {
            Input::Interpolated(barycentrics, attribute) => (barycentrics, attribute),
            Input::Constant(word) => return out.fill(word),
            _ => return self.evaluate_plain(input, out),
        };
        let is_centre = match at {
            InterpolateAt::Offset { x, y } => {
                self.place(|lane, _, _| [0.5 + x[lane], 0.5 + y[lane]]);
                false
            }
            _ if !self.stage.draw.is_multisample() => true,
            InterpolateAt::Centroid => self.locate(Location::Centroid),
            InterpolateAt::Sample(samples) => {
                let positions = self.stage.draw.sample_positions();
                self.place(|lane, _, _| positions.get(samples[lane] as usize).copied().unwrap_or([0.5; 2]));
                false
            }
        };
        self.weighed = None;
        V::kernel(
            #[inline(always)]
            || {
                self.weigh(is_centre, barycentrics.in_perspective);
                self.mix(attribute, out);
            },
        );
    }
}
