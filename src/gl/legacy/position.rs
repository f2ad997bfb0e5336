//! The raster position (GL 4.6 compatibility §14.7). It goes through the vertex stage like any other point.

use super::Route;
use super::immediate::Column;
use crate::exec::state::{AttributeValue, CLIP_DISTANCES, ClipDepth, Origin};
use crate::gl::draw::ShadedVertex;
use crate::gl::enums::*;
use crate::gl::state::{Clamp, FogSource};
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult};
use crate::glsl::limits::TEXTURE_COORDS;
use crate::glsl::{Stage, StageSet};
use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct RasterPosition {
    /// In window coordinates, with the clip w.
    pub window: [f32; 4],
    pub is_valid: bool,
    pub distance: f32,
    /// Primary and secondary.
    pub colors: [[f32; 4]; 2],
    pub coordinates: [[f32; 4]; TEXTURE_COORDS as usize],
}

impl Default for RasterPosition {
    fn default() -> Self {
        const ORIGIN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
        Self { window: ORIGIN, is_valid: true, distance: 0.0, colors: [[1.0; 4], ORIGIN], coordinates: [ORIGIN; _] }
    }
}

/// The six planes of the view volume, and then the application's.
const PLANES: usize = 6 + CLIP_DISTANCES;

impl Context {
    /// Runs a draw that the application did not ask for: without some stages, and unseen by transform feedback.
    pub(super) fn draw_aside(
        &mut self,
        route: Route,
        without: &[Stage],
        draw: impl FnOnce(&mut Self) -> GlResult,
    ) -> GlResult {
        let (feedbacks, before) =
            (std::mem::take(&mut self.feedbacks), std::mem::replace(&mut self.legacy.route, route));
        self.programs.suspended = StageSet::of(without);
        let outcome = draw(self);
        (self.feedbacks, self.legacy.route, self.programs.suspended) = (feedbacks, before, StageSet::of(&[]));
        outcome
    }

    /// How far a vertex is inside each plane. One that does not clip gives zero.
    fn plane_distances(&self, vertex: &ShadedVertex) -> [f32; PLANES] {
        let (clipping, matrices, [x, y, z, w]) = (&self.state.render.clipping, &self.state.matrices, vertex.position);
        let near = if clipping.depth == ClipDepth::ZeroToOne { z } else { w + z };
        let [near, far] = if clipping.depth_clamp { [w; 2] } else { [near, w - z] };
        let user = |plane: usize| match vertex.clip_distances {
            _ if !clipping.distances[plane] => 0.0,
            Some(distances) => distances[plane],
            None => {
                let eye = vertex.clip_vertex.unwrap_or(vertex.position);
                (0..4).map(|axis| eye[axis] * matrices.clip_planes[plane][axis] as f32).sum()
            }
        };
        from_fn(|plane| [w + x, w - x, w + y, w - y, near, far].get(plane).copied().unwrap_or_else(|| user(plane - 6)))
    }

    /// From clip coordinates, by the first viewport (§13.8).
    fn to_window(&self, [x, y, z, w]: [f32; 4]) -> [f32; 4] {
        let render = &self.state.render;
        let [left, bottom, width, height] = render.viewports[0].rectangle;
        let y = if render.clipping.origin == Origin::UpperLeft { -y } else { y };
        let z = if render.clipping.depth == ClipDepth::ZeroToOne { z / w } else { (z / w + 1.0) / 2.0 };
        [left + (x / w + 1.0) * width / 2.0, bottom + (y / w + 1.0) * height / 2.0, self.window_depth(z), w]
    }

    fn window_depth(&self, z: f32) -> f32 {
        let [near, far] = self.state.render.viewports[0].depth_range;
        (near + f64::from(z.clamp(0.0, 1.0)) * (far - near)) as f32
    }

    fn clamped_vertex_color(&self, color: [f32; 4]) -> [f32; 4] {
        if self.state.legacy.vertex_color_clamp == Clamp::Never {
            color
        } else {
            color.map(|value| value.clamp(0.0, 1.0))
        }
    }

    pub fn set_raster_position(&mut self, position: [f32; 4]) -> GlResult {
        let value = AttributeValue::Float(position);
        let mut column = Column::new(Slot::POSITION, &value);
        column.push(&value);
        let queries = std::mem::take(&mut self.queries);
        let later = [Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment];
        let outcome = self.draw_aside(Route::RasterPosition, &later, |gl| gl.draw_columns(GL_POINTS, &[column], 1));
        self.queries = queries;
        outcome
    }

    pub(super) fn accept_raster_position(&mut self, vertex: &ShadedVertex) {
        if !(vertex.position[3] > 0.0 && self.plane_distances(vertex).iter().all(|&distance| distance >= 0.0)) {
            self.state.raster_position.is_valid = false;
            return;
        }
        let (window, colors) =
            (self.to_window(vertex.position), vertex.colors.map(|color| self.clamped_vertex_color(color)));
        self.state.raster_position =
            RasterPosition { window, is_valid: true, distance: vertex.fog, colors, coordinates: vertex.coordinates };
    }

    /// `glWindowPos`.
    pub fn set_window_position(&mut self, [x, y, z]: [f32; 3]) -> GlResult {
        let current = |slot| self.current_reals(slot).map(|value| value as f32);
        let has_fog = self.state.fog.source == FogSource::Coordinate;
        self.state.raster_position = RasterPosition {
            window: [x, y, self.window_depth(z), 1.0],
            is_valid: true,
            distance: if has_fog { current(Slot::FOG_COORDINATE)[0] } else { 0.0 },
            colors: [Slot::COLOR, Slot::SECONDARY_COLOR].map(|slot| self.clamped_vertex_color(current(slot))),
            coordinates: from_fn(|unit| current(Slot::all()[Slot::FIRST_TEXTURE.index() + unit])),
        };
        Ok(())
    }
}
