//! Line segments (GL 4.6 §14.5).

use std::ops::Range;

use super::point::LARGEST;
use super::view::Corner;
use super::{Builder, clip};
use crate::exec::raster::Primitive;
use crate::exec::raster::window_primitive::{
    Bounds, DEPTH, Edge, Fixed, PIXEL, Planes, SUBPIXEL_BITS, Source, WindowPrimitive,
};

/// A segment's depths along its major axis, from its ends before they were snapped or rounded. With these, lines that
/// lie on each other pass or fail the depth test together, wherever they are divided.
#[derive(Clone, Copy)]
pub(super) struct ExactDepths {
    start: f64,
    depth: f64,
    slope: f64,
}

impl ExactDepths {
    /// Moves the planes' origin to a place nearby whose depth a float holds, so that a fragment's is rounded only once.
    fn apply(self, planes: &mut Planes, major: usize) {
        let exact = self.depth + self.slope * (f64::from(planes.origin[major]) - self.start);
        let shift = (((f64::from(exact as f32) - exact) / self.slope) as f32).clamp(-1.0, 1.0);
        planes.origin[major] += shift;
        (0..4).for_each(|value| planes.at_origin[value] += planes.steps[major][value] * shift);
        (planes.at_origin[DEPTH], planes.steps[major][DEPTH]) = (exact as f32, self.slope as f32);
    }
}

impl Builder<'_> {
    pub(super) fn add_line(&mut self, primitive: &Primitive) {
        if !primitive.continues {
            *self.stipple = 0;
        }
        let Some(source) = self.source(primitive, 2) else { return };
        let clipped = || {
            let [from, to] = clip::line([0, 1].map(|at| self.clip_vertex(&source, at, 0)), self.planes(&source))?;
            Some([from.project(self.view(&source))?, to.project(self.view(&source))?])
        };
        let whole = self.project(&source);
        if let Some(ends) = whole.or_else(clipped) {
            self.unclipped += 1;
            self.line(ends, whole.and_then(|ends| self.exact_depths(&ends, &source)), source);
        }
    }

    /// `None` for a segment that is level, or too short to have a reliable slope.
    fn exact_depths(&self, ends: &[Corner; 2], source: &Source) -> Option<ExactDepths> {
        let (view, major) = (self.view(source), major_axis([0, 1].map(|axis| ends[1].at[axis] - ends[0].at[axis])));
        let [[start, depth], [end, last_depth]] = [0, 1].map(|at| {
            let position = self.position(source.rows[at]).map(f64::from);
            [major, 2]
                .map(|axis| position[axis] / position[3] * f64::from(view.scale[axis]) + f64::from(view.offset[axis]))
        });
        let has_slope =
            (end - start).abs() >= 1.0 && ends[0].values[DEPTH] != ends[1].values[DEPTH] && depth != last_depth;
        has_slope.then(|| ExactDepths { start, depth, slope: (last_depth - depth) / (end - start) })
    }

    pub(super) fn line(&mut self, ends: [Corner; 2], depths: Option<ExactDepths>, source: Source) {
        let state = &self.setup.draw.state.raster.line;
        let width = state.width.clamp(1.0, LARGEST);
        if ends[0].at == ends[1].at {
        } else if self.setup.multisample || state.smooth {
            self.rectangle(ends, width, source);
        } else {
            self.aliased(ends, depths, width.round() as i32, source);
        }
    }

    /// By the diamond-exit rule, a segment has one run of `width` pixels in each column (or row) that it leaves. So
    /// it is a strip between two parallel edges, cut off at whole pixels.
    fn aliased(&mut self, ends: [Corner; 2], depths: Option<ExactDepths>, width: i32, source: Source) {
        let [from, to] = ends.map(|end| end.at);
        let delta = [to[0] - from[0], to[1] - from[1]];
        let major = major_axis(delta);
        let (minor, is_forward) = (1 - major, delta[major] > 0);
        let half = width * PIXEL / 2;
        let side = |shift: i32| {
            let mut point = from;
            point[minor] += shift;
            // The strip is on the left of each edge.
            let is_along = (is_forward == (major == 0)) == (shift < 0);
            Edge::with_ties(point, if is_along { delta } else { delta.map(|step| -step) }, shift > 0)
        };
        // The fragments of a column of a wide line are all alike. A thin line's depth changes in the same way, so that
        // it does not show through a wide one in the same place.
        let mut along_major = delta;
        along_major[minor] = 0;
        let mut primitive =
            WindowPrimitive { planes: planes(&ends, along_major), source, ..WindowPrimitive::default() };
        if width == 1 {
            let mut projected = planes(&ends, delta);
            (0..2).for_each(|axis| projected.steps[axis][DEPTH] = primitive.planes.steps[axis][DEPTH]);
            primitive.planes = projected;
        }
        if let Some(depths) = depths {
            depths.apply(&mut primitive.planes, major);
        }
        [primitive.edges[0], primitive.edges[1]] = [side(-half), side(half)];
        let mut bounds = Bounds::default();
        bounds.low[minor] = (from[minor].min(to[minor]) - half - PIXEL) >> SUBPIXEL_BITS;
        bounds.high[minor] = (from[minor].max(to[minor]) + half + 2 * PIXEL) >> SUBPIXEL_BITS;

        let [start, end] = [from, to].map(|point| exit_boundary(point, major, is_forward));
        self.dashes(if is_forward { end - start } else { start - end }, |builder, dash| {
            let (first, last) = (dash.start, dash.end);
            [bounds.low[major], bounds.high[major]] =
                if is_forward { [start + first, start + last] } else { [start - last, start - first] };
            builder.push(WindowPrimitive { bounds: bounds.intersection(builder.view(&source).bounds), ..primitive });
        });
    }

    /// A multisample or antialiased segment.
    fn rectangle(&mut self, ends: [Corner; 2], width: f32, source: Source) {
        let [from, to] = ends.map(|end| end.at);
        let delta = [to[0] - from[0], to[1] - from[1]];
        let length = f64::from(delta[0]).hypot(delta[1].into()) / f64::from(PIXEL);
        let across = [-delta[1], delta[0]];
        let moved = |direction: Fixed, pixels: f64| {
            [0, 1].map(|axis| from[axis] + (f64::from(direction[axis]) * pixels / length).round() as i32)
        };
        let back = |direction: Fixed| direction.map(|step| -step);
        let (half, is_smooth) = (f64::from(width) / 2.0, !self.setup.multisample);
        let margin = (half as i32 + 2) * PIXEL;
        self.dashes(length.ceil() as i32, |builder, dash| {
            let [first, last] = [dash.start, dash.end].map(|pixels| moved(delta, f64::from(pixels).min(length)));
            let edges = [
                Edge::new(moved(across, -half), delta),
                Edge::new(last, across),
                Edge::new(moved(across, half), back(delta)),
                Edge::new(first, back(across)),
            ];
            let low = [0, 1].map(|axis| first[axis].min(last[axis]) - margin);
            let high = [0, 1].map(|axis| first[axis].max(last[axis]) + margin);
            builder.push(WindowPrimitive {
                bounds: builder.pixels_between(low, high).intersection(builder.view(&source).bounds),
                edges: if is_smooth { edges.map(Edge::widened) } else { edges },
                planes: planes(&ends, delta),
                source,
                has_four_edges: true,
                is_smooth,
                ..WindowPrimitive::default()
            });
        });
    }

    /// Calls `draw` with each run of a segment's `length` fragments that the stipple pattern lets through.
    fn dashes(&mut self, length: i32, mut draw: impl FnMut(&mut Self, Range<i32>)) {
        let Some((pattern, repeat)) = self.setup.draw.compatibility.line_stipple else { return draw(self, 0..length) };
        let mut start = None;
        for at in 0..=length {
            let is_drawn = at < length && pattern >> (*self.stipple / repeat) & 1 != 0;
            *self.stipple = (*self.stipple + u32::from(at < length)) % (16 * repeat);
            if is_drawn {
                start.get_or_insert(at);
            } else if let Some(start) = start.take() {
                draw(self, start..at);
            }
        }
    }
}

fn major_axis(delta: Fixed) -> usize {
    usize::from(delta[1].abs() > delta[0].abs())
}

/// The boundary between the columns (or rows) whose diamonds a line has left when it reaches `point`, and the rest.
fn exit_boundary(point: Fixed, major: usize, is_forward: bool) -> i32 {
    // Ties are broken by moving the line a little across its major axis, and less than that along it. The specification
    // always moves it more in x, but applications expect a level line from x = 20 to 30 to cover pixels 20 to 29.
    let nudged = [0, 1].map(|axis| 4 * point[axis] - if axis == major { 1 } else { 2 });
    let from_centre = nudged.map(|at| at.rem_euclid(4 * PIXEL) - 2 * PIXEL);
    let is_in_diamond = from_centre[0].abs() + from_centre[1].abs() < 2 * PIXEL;
    let is_above = if is_in_diamond { !is_forward } else { from_centre[major] > 0 };
    nudged[major].div_euclid(4 * PIXEL) + i32::from(is_above)
}

/// Values that go from one end's to the other's, and change only in `direction`.
fn planes([from, to]: &[Corner; 2], direction: Fixed) -> Planes {
    let length: f32 = (0..2).map(|axis| direction[axis] as f32 * (to.at[axis] - from.at[axis]) as f32).sum();
    let steps = direction.map(|part| {
        let part = part as f32 * PIXEL as f32 / length;
        [0, 1, 2, 3].map(|value| (to.values[value] - from.values[value]) * part)
    });
    Planes { origin: from.pixels(), at_origin: from.values, steps }
}
