//! The compatibility profile's part of rasterization, as the rasterizer takes it.

use crate::exec::format::Encoding;
use crate::exec::raster::Compatibility;
use crate::gl::Context;
use crate::gl::enums::*;
use crate::gl::framebuffer::{DrawTargets, WhichFramebuffer};
use crate::gl::state::{Clamp, ShadeModel};
use crate::glsl::Stage;

fn clamps(setting: Clamp, targets: &DrawTargets) -> bool {
    let is_fixed = |encoding| matches!(encoding, Encoding::Unorm | Encoding::Snorm | Encoding::Srgb);
    match setting {
        Clamp::FixedOnly => targets.colors.iter().all(|(_, view)| is_fixed(view.format().encoding())),
        setting => setting == Clamp::Always,
    }
}

impl Context {
    pub(super) fn clamps_fragment_colors(&self) -> bool {
        let targets = self.draw_targets(WhichFramebuffer::DRAW);
        targets.is_ok_and(|targets| clamps(self.state.legacy.fragment_color_clamp, &targets))
    }

    pub(in crate::gl) fn compatibility_raster_state(&mut self, targets: &DrawTargets) -> Compatibility {
        let (is_lit, has_shader) = (self.is_lit(), self.has_shader(Stage::Vertex));
        let (legacy, matrices) = (&self.state.legacy, &self.state.matrices);
        let eye_planes = matrices.clip_planes.map(|plane| plane.map(|element| element as f32));
        let has_sprites = legacy.is_on(GL_POINT_SPRITE);
        let replaced =
            legacy.replaced_coordinates.iter().rev().fold(0, |bits, &on| bits << 1 | u8::from(on && has_sprites));
        let of_fragments = Compatibility {
            clamp_fragment_colors: clamps(legacy.fragment_color_clamp, targets),
            alpha_test: legacy.is_on(GL_ALPHA_TEST).then_some((legacy.alpha_comparison, legacy.alpha_reference)),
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
