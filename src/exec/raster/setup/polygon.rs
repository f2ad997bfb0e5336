//! Triangles, and the polygons that clipping makes of them (GL 4.6 §14.6).

use smallvec::SmallVec;

use super::view::Corner;
use super::{Builder, clip};
use crate::exec::format::Encoding;
use crate::exec::raster::Primitive;
use crate::exec::raster::window_primitive::{DEPTH, Edge, PIXEL, Planes, Source, Style, WindowPrimitive};
use crate::exec::state::{Origin, PolygonMode, Winding};

impl Builder<'_> {
    pub(super) fn add_triangle(&mut self, primitive: &Primitive) {
        let Some(source) = self.source(primitive, 3) else { return };
        match self.project::<3>(&source) {
            Some(corners) => self.add_unclipped(corners, source, primitive.edges),
            None => self.add_clipped(source, primitive.edges),
        }
    }

    #[inline(always)]
    pub(super) fn add_unclipped(&mut self, corners: [Corner; 3], mut source: Source, edges: u8) {
        self.unclipped += 1;
        let area = doubled_area(&corners);
        match self.face(area, &mut source) {
            None => {}
            Some(PolygonMode::Fill) => self.triangle(corners, area, source),
            Some(mode) => self.outline(&{ corners }, edges.into(), mode, source),
        }
    }

    #[inline(never)]
    fn add_clipped(&mut self, mut source: Source, edges: u8) {
        let whole = (0..3).map(|at| self.clip_vertex(&source, at, edges)).collect();
        let polygon = clip::polygon(whole, self.planes(&source));
        let corners = polygon.iter().map(|vertex| vertex.project(self.view(&source)));
        let Some(corners) = corners.collect::<Option<SmallVec<[Corner; 8]>>>().filter(|all| all.len() >= 3) else {
            return;
        };
        self.unclipped += 1;
        let area: i64 = fan(&corners).map(|part| doubled_area(&part)).sum();
        match self.face(area, &mut source) {
            None => {}
            // Snapping can turn a sliver over, and then its neighbours cover it.
            Some(PolygonMode::Fill) => fan(&corners)
                .filter(|part| doubled_area(part).signum() == area.signum())
                .for_each(|part| self.triangle(part, doubled_area(&part), source)),
            Some(mode) => {
                let edges = polygon.iter().rev().fold(0, |bits, vertex| bits << 1 | u64::from(vertex.starts_edge));
                self.outline(&corners, edges, mode, source);
            }
        }
    }

    /// Notes which way a polygon faces, and says how it is drawn unless it is culled.
    #[inline(always)]
    pub(super) fn face(&self, area: i64, source: &mut Source) -> Option<PolygonMode> {
        let state = self.setup.draw.state;
        let polygon = &state.raster.polygon;
        let is_flipped = (polygon.front == Winding::Clockwise) != (state.clipping.origin == Origin::UpperLeft);
        source.is_back = if is_flipped { area >= 0 } else { area <= 0 };
        let face = usize::from(source.is_back);
        (!polygon.cull || !polygon.culled_faces.indices().contains(&face)).then_some(polygon.modes[face])
    }

    #[inline(always)]
    fn triangle(&mut self, corners: [Corner; 3], area: i64, source: Source) {
        let draw = &self.setup.draw;
        let is_smooth = draw.state.raster.polygon.smooth && !self.setup.multisample;
        let margin = if is_smooth { PIXEL } else { 0 };
        let [a, b, c] = [corners[0].at, corners[1].at, corners[2].at];
        let low = each!(axis < 2 => a[axis].min(b[axis]).min(c[axis]) - margin);
        let high = each!(axis < 2 => a[axis].max(b[axis]).max(c[axis]) + margin);
        let bounds = self.pixels_between(low, high).intersection(self.view(&source).bounds);
        if bounds.is_empty() | (area == 0) {
            return;
        }
        let turn = area.signum() as i32;
        let edge = |from: [i32; 2], to: [i32; 2]| Edge::new(from, [(to[0] - from[0]) * turn, (to[1] - from[1]) * turn]);
        let mut edges = [edge(a, b), edge(b, c), edge(c, a), Edge::default()];
        if is_smooth {
            edges = each!(at < 4 => edges[at].widened());
        }
        let mut planes = planes(&corners, area);
        if draw.state.raster.polygon.offset_modes[PolygonMode::Fill as usize] {
            planes.at_origin[DEPTH] += self.depth_offset(&{ corners }, &{ planes });
        }
        let style = if draw.compatibility.polygon_stipple.is_some() { Style::Stippled } else { Style::Plain };
        self.push(WindowPrimitive { bounds, edges, planes, source, style, has_four_edges: false, is_smooth });
    }

    /// Draws the edges that have their bit in `edges`, or the corners at which they start.
    #[inline(never)]
    fn outline(&mut self, corners: &[Corner], edges: u64, mode: PolygonMode, source: Source) {
        let mut offset = 0.0;
        if self.setup.draw.state.raster.polygon.offset_modes[mode as usize] {
            let largest = fan(corners).map(|part| (doubled_area(&part), part)).max_by_key(|(area, _)| area.abs());
            let planes = largest.filter(|(area, _)| *area != 0).map(|(area, part)| planes(&part, area));
            offset = self.depth_offset(corners, &planes.unwrap_or_default());
        }
        *self.stipple = 0;
        for at in (0..corners.len()).filter(|at| edges >> (at % 64) & 1 != 0) {
            let mut ends = [corners[at], corners[(at + 1) % corners.len()]];
            ends.iter_mut().for_each(|end| end.values[DEPTH] += offset);
            match mode {
                PolygonMode::Line => self.line(ends, None, source),
                _ => self.point(ends[0], source.rows[at.min(2)], source),
            }
        }
    }

    /// GL 4.6 §14.6.5.
    #[inline(never)]
    fn depth_offset(&self, corners: &[Corner], planes: &Planes) -> f32 {
        let polygon = &self.setup.draw.state.raster.polygon;
        let field = self.setup.draw.targets.depth.map(|view| view.format().layout().fields[0]);
        // Each is more than one step of the buffer, or two depths one step apart could round to the same value.
        let resolution = match field {
            Some(field) if field.encoding == Encoding::Float => {
                let deepest = corners.iter().map(|corner| corner.values[DEPTH].abs()).fold(0.0, f32::max);
                f32::from_bits(deepest.to_bits() & f32::INFINITY.to_bits()) * 2.0 * f32::EPSILON
            }
            Some(field) if field.bits < 23 => 1.0 / ((1u32 << field.bits) - 1) as f32 + 2.0 * f32::EPSILON,
            // Depths near 1 have only 24 bits.
            _ => 1.0 / ((1u32 << 23) - 1) as f32,
        };
        let slope = planes.steps[0][DEPTH].abs().max(planes.steps[1][DEPTH].abs());
        let offset = slope * polygon.offset_factor + resolution * polygon.offset_units;
        match polygon.offset_clamp {
            limit if limit > 0.0 => offset.min(limit),
            limit if limit < 0.0 => offset.max(limit),
            _ => offset,
        }
    }
}

fn fan(corners: &[Corner]) -> impl Iterator<Item = [Corner; 3]> {
    corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]])
}

/// Positive if the corners go counterclockwise.
#[inline(always)]
fn doubled_area([a, b, c]: &[Corner; 3]) -> i64 {
    let side = |to: &Corner, axis: usize| i64::from(to.at[axis] - a.at[axis]);
    side(b, 0) * side(c, 1) - side(c, 0) * side(b, 1)
}

#[inline(always)]
fn planes([a, b, c]: &[Corner; 3], doubled_area: i64) -> Planes {
    // In doubles, since the products of a thin triangle nearly cancel.
    let scale = f64::from(PIXEL) / doubled_area as f64;
    let side = |to: &Corner, axis: usize| f64::from(to.at[axis] - a.at[axis]) * scale;
    let parts = [[side(c, 1), -side(b, 1)], [-side(c, 0), side(b, 0)]];
    let to_b = each!(at < 4 => f64::from(b.values[at]) - f64::from(a.values[at]));
    let to_c = each!(at < 4 => f64::from(c.values[at]) - f64::from(a.values[at]));
    let steps = each!(axis < 2 => each!(at < 4 => (to_b[at] * parts[axis][0] + to_c[at] * parts[axis][1]) as f32));
    Planes { origin: a.pixels(), at_origin: a.values, steps }
}
