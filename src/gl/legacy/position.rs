//! The raster position (GL 4.6 compatibility §14.7). It goes through the vertex stage like any other point.

use super::Route;
use super::immediate::Column;
use crate::exec::state::AttributeValue;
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

    fn clamped_vertex_color(&self, color: [f32; 4]) -> [f32; 4] {
        if self.state.legacy.vertex_color_clamp == Clamp::Never {
            color
        } else {
            color.map(|value| value.clamp(0.0, 1.0))
        }
    }

    pub fn set_raster_position(&mut self, position: [f32; 4]) -> GlResult {
        // It does not run, but must be valid (ARB_fragment_program §3.11.4).
        self.assembly_stage(Stage::Fragment)?;
        let value = AttributeValue::Float(position);
        let mut column = Column::new(Slot::POSITION, &value);
        column.push(&value);
        let queries = std::mem::take(&mut self.queries);
        let later = [Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment];
        let outcome = self.draw_aside(Route::RasterPosition, &later, |gl| gl.draw_columns(GL_POINTS, &[column], 1));
        self.queries = queries;
        let point = self.legacy.taker.point.take();
        outcome.map(|()| self.accept_raster_position(point))
    }

    fn accept_raster_position(&mut self, point: Option<ShadedVertex>) {
        let is_inside =
            |it: &ShadedVertex| it.position[3] > 0.0 && self.plane_distances(it).iter().all(|&far| far >= 0.0);
        let Some(ShadedVertex { position, colors, coordinates, fog, .. }) = point.filter(is_inside) else {
            self.state.raster_position.is_valid = false;
            return;
        };
        let window = self.to_window(0, position);
        self.state.raster_position = RasterPosition { window, is_valid: true, distance: fog, colors, coordinates };
        self.select_raster_position();
    }

    /// `glWindowPos`.
    pub fn set_window_position(&mut self, [x, y, z]: [f32; 3]) -> GlResult {
        let current = |slot| self.current_reals(slot).map(|value| value as f32);
        let has_fog = self.state.fog.source == FogSource::Coordinate;
        self.state.raster_position = RasterPosition {
            window: [x, y, self.window_depth(0, z), 1.0],
            is_valid: true,
            distance: if has_fog { current(Slot::FOG_COORDINATE)[0] } else { 0.0 },
            colors: [Slot::COLOR, Slot::SECONDARY_COLOR].map(|slot| self.clamped_vertex_color(current(slot))),
            coordinates: from_fn(|unit| current(Slot::all()[Slot::FIRST_TEXTURE.index() + unit])),
        };
        self.select_raster_position();
        Ok(())
    }
}
