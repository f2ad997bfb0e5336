//! Fixed-function state (GL 4.6 tables 23.5 to 23.11, 23.20 and 23.21).

use super::{Value, Values, element, table};
use crate::exec::state::{Blend, ColorTarget};
use crate::gl::enums::*;
use crate::gl::state::Named;
use crate::gl::{Context, GlResult};

impl Context {
    pub(super) fn render_value(&self, name: GLenum) -> Option<Values> {
        let (render, clear) = (&self.state.render, &self.state.clear);
        let (polygon, multisample, [front, back]) =
            (&render.raster.polygon, &render.multisample, &render.stencil.faces);
        table!(name {
            GL_PATCH_VERTICES => render.assembly.patch_vertices,
            GL_LAYER_PROVOKING_VERTEX | GL_VIEWPORT_INDEX_PROVOKING_VERTEX if self.api.is_es() => GL_LAST_VERTEX_CONVENTION,
            GL_PRIMITIVE_BOUNDING_BOX => self.state.bounding_box,
            GL_CLIP_ORIGIN => render.clipping.origin,
            GL_CLIP_DEPTH_MODE => render.clipping.depth,
            GL_LINE_WIDTH => render.raster.line.width,
            GL_CULL_FACE_MODE => polygon.culled_faces,
            GL_FRONT_FACE => polygon.front,
            GL_POLYGON_OFFSET_FACTOR => polygon.offset_factor,
            GL_POLYGON_OFFSET_UNITS => polygon.offset_units,
            GL_POLYGON_OFFSET_CLAMP => polygon.offset_clamp,
            GL_SAMPLE_COVERAGE_VALUE => multisample.coverage,
            GL_SAMPLE_COVERAGE_INVERT => multisample.invert_coverage,
            GL_MIN_SAMPLE_SHADING_VALUE => multisample.min_sample_shading,

            GL_STENCIL_FUNC => front.comparison,
            GL_STENCIL_REF => self.clamp_to_stencil(front.reference),
            GL_STENCIL_VALUE_MASK => Value::Mask(front.compare_mask),
            GL_STENCIL_WRITEMASK => Value::Mask(front.write_mask),
            GL_STENCIL_FAIL => front.on_fail,
            GL_STENCIL_PASS_DEPTH_FAIL => front.on_depth_fail,
            GL_STENCIL_PASS_DEPTH_PASS => front.on_pass,
            GL_STENCIL_BACK_FUNC => back.comparison,
            GL_STENCIL_BACK_REF => self.clamp_to_stencil(back.reference),
            GL_STENCIL_BACK_VALUE_MASK => Value::Mask(back.compare_mask),
            GL_STENCIL_BACK_WRITEMASK => Value::Mask(back.write_mask),
            GL_STENCIL_BACK_FAIL => back.on_fail,
            GL_STENCIL_BACK_PASS_DEPTH_FAIL => back.on_depth_fail,
            GL_STENCIL_BACK_PASS_DEPTH_PASS => back.on_pass,
            GL_DEPTH_FUNC => render.depth.comparison,
            GL_DEPTH_WRITEMASK => render.depth.write,
            GL_FRAGMENT_SHADER_DISCARDS_SAMPLES_EXT => true,
            GL_BLEND_COLOR => Values::normalized(render.color.blend_constant),

            GL_COLOR_CLEAR_VALUE => Values::normalized(clear.color),
            GL_DEPTH_CLEAR_VALUE => Value::Normalized(clear.depth),
            GL_STENCIL_CLEAR_VALUE => clear.stencil,
        })
        // Without an index, indexed state gives its first element (GL 4.6 §22.1).
        .or_else(|| self.indexed_render_value(name, 0).ok()?.filter(|_| name != GL_SAMPLE_MASK_VALUE))
    }

    /// What OpenGL ES lacks.
    pub(super) fn desktop_render_value(&self, name: GLenum) -> Option<Values> {
        let render = &self.state.render;
        table!(name {
            GL_PRIMITIVE_RESTART_INDEX => Value::Mask(render.assembly.restart_index),
            GL_PATCH_DEFAULT_OUTER_LEVEL => render.assembly.outer_levels,
            GL_PATCH_DEFAULT_INNER_LEVEL => render.assembly.inner_levels,
            GL_PROVOKING_VERTEX => render.assembly.provoking_vertex,
            GL_POINT_SIZE => render.raster.point.size,
            GL_POINT_FADE_THRESHOLD_SIZE => render.raster.point.fade_threshold,
            GL_POINT_SPRITE_COORD_ORIGIN => render.raster.point.sprite_origin,
            GL_POLYGON_MODE => render.raster.polygon.modes,
            GL_LOGIC_OP_MODE => render.color.logic,
            GL_CLAMP_READ_COLOR => self.state.read_color_clamp,
            GL_BLEND_SRC => render.targets[0].rgb.source,
            GL_BLEND_DST => render.targets[0].rgb.destination,
        })
    }

    pub(super) fn indexed_render_value(&self, name: GLenum, index: u32) -> GlResult<Option<Values>> {
        let render = &self.state.render;
        let target = || element(&render.targets, index);
        let equation = |target: &ColorTarget, plain: Blend| target.advanced.map_or(plain.equation.name(), Named::name);
        Ok(table!(name {
            GL_VIEWPORT => element(&render.viewports, index)?.rectangle,
            GL_DEPTH_RANGE => Values::normalized(element(&render.viewports, index)?.depth_range),
            GL_SCISSOR_BOX => element(&render.scissors, index)?.rectangle,
            GL_SCISSOR_TEST => element(&render.scissors, index)?.enabled,
            GL_SAMPLE_MASK_VALUE => element(&[render.multisample.mask], index)?.cast_signed(),
            GL_BLEND => target()?.blend,
            GL_BLEND_SRC_RGB => target()?.rgb.source,
            GL_BLEND_DST_RGB => target()?.rgb.destination,
            GL_BLEND_EQUATION_RGB => equation(target()?, target()?.rgb),
            GL_BLEND_SRC_ALPHA => target()?.alpha.source,
            GL_BLEND_DST_ALPHA => target()?.alpha.destination,
            GL_BLEND_EQUATION_ALPHA => equation(target()?, target()?.alpha),
            GL_COLOR_WRITEMASK => target()?.write_mask,
        }))
    }
}
