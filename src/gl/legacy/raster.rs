//! The compatibility profile's part of rasterization, as the rasterizer takes it.

use super::color_clamp::clamps;
use crate::exec::raster::Compatibility;
use crate::gl::Context;
use crate::gl::enums::*;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::state::ShadeModel;
use crate::glsl::Stage;

impl Context {
    pub(in crate::gl) fn compatibility_raster_state(&mut self, targets: &DrawTargets) -> Compatibility {
        let (is_lit, has_shader) = (self.is_lit(), self.has_shader(Stage::Vertex));
        let (legacy, matrices) = (&self.state.legacy, &self.state.matrices);
        let eye_planes = matrices.clip_planes.map(|plane| plane.map(|element| element as f32));
        let has_sprites = legacy.is_on(GL_POINT_SPRITE);
        let replaced =
            legacy.replaced_coordinates.iter().rev().fold(0, |bits, &on| bits << 1 | u8::from(on && has_sprites));
        let clamp_fragment_colors = clamps(legacy.fragment_color_clamp, targets);
        let reference =
            if clamp_fragment_colors { legacy.alpha_reference.clamp(0.0, 1.0) } else { legacy.alpha_reference };
        let of_fragments = Compatibility {
            clamp_fragment_colors,
            alpha_test: legacy.is_on(GL_ALPHA_TEST).then_some((legacy.alpha_comparison, reference)),
            ..Compatibility::default()
        };
        if self.legacy.route == super::Route::Pixels {
            return of_fragments;
        }
        Compatibility {
            flat_shading: legacy.shade_model == ShadeModel::Flat,
            two_sided: if has_shader {
                legacy.is_on(GL_VERTEX_PROGRAM_TWO_SIDE)
            } else {
                is_lit && self.state.lighting.two_sided
            },
            clamp_vertex_colors: clamps(legacy.vertex_color_clamp, targets),
            eye_planes,
            line_stipple: legacy
                .is_on(GL_LINE_STIPPLE)
                .then_some((legacy.line_stipple_pattern, legacy.line_stipple_repeat as u32)),
            polygon_stipple: legacy.is_on(GL_POLYGON_STIPPLE).then_some(legacy.polygon_stipple),
            snapped_points: !has_sprites,
            round_points: legacy.is_on(GL_POINT_SMOOTH),
            replaced_coordinates: replaced,
            derived_point_size: !has_shader && legacy.derives_point_size(),
            ..of_fragments
        }
    }
}
