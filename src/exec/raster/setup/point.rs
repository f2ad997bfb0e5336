//! Points (GL 4.6 §14.4).

use super::Builder;
use super::view::Corner;
use crate::exec::raster::Primitive;
use crate::exec::raster::window_primitive::{Edge, PIXEL, Planes, Source, Style, WindowPrimitive};

/// The widest point or line.
pub(super) const LARGEST: f32 = 255.0;

impl Builder<'_> {
    pub(super) fn add_point(&mut self, primitive: &Primitive) {
        let Some(source) = self.source(primitive, 1) else { return };
        let [x, y, _, w] = self.position(source.rows[0]);
        let is_kept = self.setup.draw.state.raster.point.is_cut_by_viewport || x.abs() <= w && y.abs() <= w;
        if let Some([corner]) = self.project(&source).filter(|_| is_kept) {
            self.unclipped += 1;
            self.point(corner, source.rows[0], source);
        }
    }

    /// `row` is the vertex that gives the size.
    pub(super) fn point(&mut self, mut corner: Corner, row: u32, source: Source) {
        let draw = &self.setup.draw;
        let state = &draw.state.raster.point;
        let written =
            draw.linkage.point_size.filter(|_| state.size_from_program || draw.compatibility.derived_point_size);
        let size = written.map_or(state.size, |word| self.float(row, word));
        let mut size = if size >= 1.0 { size.min(LARGEST) } else { 1.0 };
        let is_legacy = draw.compatibility.snapped_points && !self.setup.multisample;
        let is_round = is_legacy && draw.compatibility.round_points;
        if is_legacy && !is_round {
            size = size.round();
            let is_odd = size as i32 % 2 == 1;
            corner.at = corner.at.map(|at| if is_odd { at & -PIXEL | (PIXEL / 2) } else { (at + PIXEL / 2) & -PIXEL });
        }
        let half = ((size + f32::from(is_round)) * (PIXEL / 2) as f32).round() as i32;
        let (low, high) = (corner.at.map(|at| at - half), corner.at.map(|at| at + half));
        let view = self.view(&source);
        let limits = if state.is_cut_by_viewport { view.bounds } else { view.scissored };
        self.push(WindowPrimitive {
            bounds: self.pixels_between(low, high).intersection(limits),
            edges: [(low, [1, 0]), (high, [0, 1]), (high, [-1, 0]), (low, [0, -1])].map(|(at, to)| Edge::new(at, to)),
            planes: Planes { origin: corner.pixels(), at_origin: corner.values, steps: [[0.0; 4]; 2] },
            source,
            style: if is_round { Style::Round(size) } else { Style::Point(size) },
            has_four_edges: true,
            is_smooth: false,
        });
    }
}
