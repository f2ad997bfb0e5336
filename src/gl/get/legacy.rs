//! State that only the compatibility profile has.

use super::{Value, Values, table};
use crate::exec::format::{Encoding, Format};
use crate::gl::enums::*;
use crate::gl::framebuffer::WhichFramebuffer;
use crate::gl::state::MatrixMode::{ModelView, Projection, Texture};
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult};

impl Context {
    pub(super) fn legacy_value(&mut self, name: GLenum) -> GlResult<Option<Values>> {
        let (legacy, lighting, fog) = (&self.state.legacy, &self.state.lighting, &self.state.fog);
        let [[curve, _], patch] = legacy.grids.0;
        let raster = &self.state.raster_position;
        let value = table!(name {
            GL_MATRIX_MODE => self.state.matrices.mode,
            GL_MODELVIEW_MATRIX => self.matrix_stack(ModelView)?.top.elements(),
            GL_PROJECTION_MATRIX => self.matrix_stack(Projection)?.top.elements(),
            GL_TEXTURE_MATRIX => self.matrix_stack(Texture)?.top.elements(),
            GL_TRANSPOSE_MODELVIEW_MATRIX => self.matrix_stack(ModelView)?.top.transposed().elements(),
            GL_TRANSPOSE_PROJECTION_MATRIX => self.matrix_stack(Projection)?.top.transposed().elements(),
            GL_TRANSPOSE_TEXTURE_MATRIX => self.matrix_stack(Texture)?.top.transposed().elements(),
            GL_MODELVIEW_STACK_DEPTH => self.matrix_stack(ModelView)?.depth(),
            GL_PROJECTION_STACK_DEPTH => self.matrix_stack(Projection)?.depth(),
            GL_TEXTURE_STACK_DEPTH => self.matrix_stack(Texture)?.depth(),
            GL_CURRENT_MATRIX_ARB => self.current_stack()?.top.elements(),
            GL_TRANSPOSE_CURRENT_MATRIX_ARB => self.current_stack()?.top.transposed().elements(),
            GL_CURRENT_MATRIX_STACK_DEPTH_ARB => self.current_stack()?.depth(),
            GL_PROGRAM_ERROR_POSITION_ARB => self.assembly.error_position,

            GL_CURRENT_COLOR => Values::normalized(self.current_reals(Slot::COLOR)),
            GL_CURRENT_SECONDARY_COLOR => Values::normalized(self.current_reals(Slot::SECONDARY_COLOR)),
            GL_CURRENT_NORMAL => Values::normalized(self.current_reals(Slot::NORMAL).into_iter().take(3)),
            GL_CURRENT_TEXTURE_COORDS => self.current_reals(self.active_texture_slot()?),
            GL_CURRENT_FOG_COORD => self.current_reals(Slot::FOG_COORDINATE)[0],
            GL_CURRENT_INDEX => self.current_reals(Slot::COLOR_INDEX)[0],
            GL_EDGE_FLAG => self.current_reals(Slot::EDGE_FLAG)[0] != 0.0,
            GL_CLIENT_ACTIVE_TEXTURE => self.client_active_texture(),

            GL_LIGHT_MODEL_AMBIENT => Values::normalized(lighting.scene_ambient),
            GL_LIGHT_MODEL_LOCAL_VIEWER => lighting.local_viewer,
            GL_LIGHT_MODEL_TWO_SIDE => lighting.two_sided,
            GL_LIGHT_MODEL_COLOR_CONTROL => lighting.color_control,
            GL_COLOR_MATERIAL_FACE => lighting.tracked.0,
            GL_COLOR_MATERIAL_PARAMETER => lighting.tracked.1,
            GL_FOG_MODE => fog.mode,
            GL_FOG_COORD_SRC => fog.source,
            GL_FOG_COLOR => Values::normalized(fog.color),
            GL_FOG_DENSITY => fog.density,
            GL_FOG_START => fog.start,
            GL_FOG_END => fog.end,
            GL_FOG_INDEX => fog.index,

            GL_CURRENT_RASTER_POSITION => raster.window,
            GL_CURRENT_RASTER_POSITION_VALID => raster.is_valid,
            GL_CURRENT_RASTER_DISTANCE => raster.distance,
            GL_CURRENT_RASTER_COLOR => Values::normalized(raster.colors[0]),
            GL_CURRENT_RASTER_SECONDARY_COLOR => Values::normalized(raster.colors[1]),
            GL_CURRENT_RASTER_TEXTURE_COORDS => raster.coordinates[self.active_coordinate_set()?],
            // Only a context with colour indices would change it.
            GL_CURRENT_RASTER_INDEX => 1.0,
            GL_ZOOM_X => legacy.zoom[0],
            GL_ZOOM_Y => legacy.zoom[1],

            GL_MAP1_GRID_SEGMENTS => curve.segments,
            GL_MAP1_GRID_DOMAIN => curve.domain,
            GL_MAP2_GRID_SEGMENTS => patch.map(|axis| axis.segments),
            GL_MAP2_GRID_DOMAIN => Values::from_iter(patch.iter().flat_map(|axis| axis.domain)),

            GL_INDEX_CLEAR_VALUE => legacy.clear_index,
            GL_INDEX_WRITEMASK => Value::Mask(legacy.index_mask),
            GL_ACCUM_CLEAR_VALUE => Values::normalized(legacy.clear_accumulation),
            GL_ACCUM_RED_BITS | GL_ACCUM_GREEN_BITS | GL_ACCUM_BLUE_BITS | GL_ACCUM_ALPHA_BITS =>
                self.accumulating_surface().map_or(0, |surface| surface.format.accumulation_bits),

            GL_RGBA_INTEGER_MODE_EXT => self.draws_to(Format::is_integer),
            GL_RGBA_FLOAT_MODE_ARB => self.draws_to(|format| format.encoding() == Encoding::Float),

            GL_LIST_BASE => legacy.list_base,
            GL_LIST_INDEX => self.legacy.lists.name_and_mode().0,
            GL_LIST_MODE => self.legacy.lists.name_and_mode().1,
            GL_ATTRIB_STACK_DEPTH => self.legacy.stacks.depths()[0],
            GL_CLIENT_ATTRIB_STACK_DEPTH => self.legacy.stacks.depths()[1],

            GL_SHADE_MODEL => legacy.shade_model,
            GL_ALPHA_TEST_FUNC => legacy.alpha_comparison,
            GL_ALPHA_TEST_REF => Value::Normalized(legacy.alpha_reference.into()),
            GL_CLAMP_VERTEX_COLOR => legacy.vertex_color_clamp,
            GL_CLAMP_FRAGMENT_COLOR => legacy.fragment_color_clamp,
            GL_LINE_STIPPLE_REPEAT => legacy.line_stipple_repeat,
            GL_LINE_STIPPLE_PATTERN => legacy.line_stipple_pattern,
            GL_POINT_SIZE_MIN => legacy.point_size_range[0],
            GL_POINT_SIZE_MAX => legacy.point_size_range[1],
            GL_POINT_DISTANCE_ATTENUATION => legacy.point_attenuation,
        });
        Ok(value
            .or_else(|| self.client_array_value(name))
            .or_else(|| self.array_promise_value(name))
            .or_else(|| self.render_mode_value(name))
            .or_else(|| self.state.legacy.transfer.value(name))
            .or_else(|| self.legacy.pixel_maps.size_value(name).map(Values::from)))
    }

    pub(in crate::gl) fn current_reals(&self, slot: Slot) -> [f64; 4] {
        let values = Values::from(self.state.current[slot]);
        std::array::from_fn(|index| values.0[index].real())
    }

    fn draws_to(&self, matches: fn(Format) -> bool) -> bool {
        let targets = self.draw_targets(WhichFramebuffer::DRAW);
        targets.is_ok_and(|targets| targets.colors.iter().any(|(_, view)| matches(view.format())))
    }

    fn active_texture_slot(&self) -> GlResult<Slot> {
        Slot::texture(GL_TEXTURE0 + self.active_coordinate_set()? as u32)
    }
}
