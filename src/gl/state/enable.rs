//! `glEnable` and its relatives.

use super::Which;
use crate::exec::state::{CLIP_DISTANCES, PolygonMode};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, Profile};

/// The capabilities that have one switch for each draw buffer or viewport.
const INDEXED: [GLenum; 2] = [GL_BLEND, GL_SCISSOR_TEST];

impl Context {
    pub fn set_enabled(&mut self, capability: GLenum, enabled: bool) -> GlResult {
        if INDEXED.contains(&capability) {
            return self.set_enabled_at(capability, Which::All, enabled);
        }
        self.check_generation_switch(capability)?;
        // EXT_vertex_array switched arrays this way, and programs still do.
        if self.is_client_array_enabled(capability).is_some() {
            return self.enable_client_array(capability, enabled);
        }
        *self.switch(capability).ok_or_else(|| GlError::bad_enum("capability", capability))? = enabled;
        self.track_color();
        Ok(())
    }

    fn check_generation_switch(&self, capability: GLenum) -> GlResult {
        let generates = (GL_TEXTURE_GEN_S..=GL_TEXTURE_GEN_Q).contains(&capability);
        if generates && self.api.profile == Profile::Compatibility {
            self.active_coordinate_set().map(drop)
        } else {
            Ok(())
        }
    }

    pub fn set_enabled_at(&mut self, capability: GLenum, which: Which, enabled: bool) -> GlResult {
        let render = &mut self.state.render;
        match capability {
            GL_BLEND => which.of(&mut render.targets, "draw buffer")?.iter_mut().for_each(|it| it.blend = enabled),
            GL_SCISSOR_TEST => {
                which.of(&mut render.scissors, "viewport")?.iter_mut().for_each(|it| it.enabled = enabled)
            }
            _ => return Err(GlError::bad_enum("indexed capability", capability)),
        }
        Ok(())
    }

    pub fn is_enabled(&mut self, capability: GLenum) -> GlResult<bool> {
        self.check_generation_switch(capability)?;
        self.enabled(capability).ok_or_else(|| GlError::bad_enum("capability", capability))
    }

    pub fn is_enabled_at(&mut self, capability: GLenum, index: u32) -> GlResult<bool> {
        let render = &mut self.state.render;
        match capability {
            GL_BLEND => Ok(Which::One(index).of(&mut render.targets, "draw buffer")?[0].blend),
            GL_SCISSOR_TEST => Ok(Which::One(index).of(&mut render.scissors, "viewport")?[0].enabled),
            _ => Err(GlError::bad_enum("indexed capability", capability)),
        }
    }

    /// `None` if this context has no such capability.
    pub(in crate::gl) fn enabled(&mut self, capability: GLenum) -> Option<bool> {
        if INDEXED.contains(&capability) {
            return self.is_enabled_at(capability, 0).ok();
        }
        self.switch(capability).copied().or_else(|| self.is_client_array_enabled(capability))
    }

    fn switch(&mut self, capability: GLenum) -> Option<&mut bool> {
        let (desktop, legacy) = (!self.api.is_es(), self.api.profile == Profile::Compatibility);
        let (unit, render) = (self.active_texture_unit(), &mut self.state.render);
        let clip_distance = capability.wrapping_sub(GL_CLIP_DISTANCE0) as usize;
        Some(match capability {
            GL_BLEND_ADVANCED_COHERENT_KHR => &mut render.color.coherent_blending,
            GL_CULL_FACE => &mut render.raster.polygon.cull,
            GL_DEBUG_OUTPUT => &mut self.debug.output,
            GL_DEBUG_OUTPUT_SYNCHRONOUS => &mut self.debug.synchronous,
            GL_DEPTH_CLAMP => &mut render.clipping.depth_clamp,
            GL_DEPTH_TEST => &mut render.depth.test,
            GL_DITHER => &mut render.color.dither,
            GL_FRAMEBUFFER_SRGB => &mut render.color.encode_srgb,
            GL_POLYGON_OFFSET_FILL => &mut render.raster.polygon.offset_modes[PolygonMode::Fill as usize],
            GL_PRIMITIVE_RESTART_FIXED_INDEX => &mut render.assembly.restart_at_largest,
            GL_RASTERIZER_DISCARD => &mut render.raster.discard,
            GL_SAMPLE_ALPHA_TO_COVERAGE => &mut render.multisample.alpha_to_coverage,
            GL_SAMPLE_COVERAGE => &mut render.multisample.uses_coverage,
            GL_SAMPLE_MASK => &mut render.multisample.uses_mask,
            GL_SAMPLE_SHADING => &mut render.multisample.sample_shading,
            GL_STENCIL_TEST => &mut render.stencil.test,
            _ if clip_distance < CLIP_DISTANCES => &mut render.clipping.distances[clip_distance],
            _ if !desktop => return None,

            GL_COLOR_LOGIC_OP => &mut render.color.uses_logic,
            GL_LINE_SMOOTH => &mut render.raster.line.smooth,
            GL_MULTISAMPLE => &mut render.multisample.enabled,
            GL_POLYGON_OFFSET_LINE => &mut render.raster.polygon.offset_modes[PolygonMode::Line as usize],
            GL_POLYGON_OFFSET_POINT => &mut render.raster.polygon.offset_modes[PolygonMode::Point as usize],
            GL_POLYGON_SMOOTH => &mut render.raster.polygon.smooth,
            GL_PRIMITIVE_RESTART => &mut render.assembly.restart,
            GL_PROGRAM_POINT_SIZE => &mut render.raster.point.size_from_program,
            GL_SAMPLE_ALPHA_TO_ONE => &mut render.multisample.alpha_to_one,
            GL_TEXTURE_CUBE_MAP_SEAMLESS => &mut self.state.seamless_cube_maps,
            _ if !legacy => return None,

            GL_COLOR_MATERIAL => &mut self.state.lighting.tracks_color,
            _ => return self.state.legacy.switch(capability, unit),
        })
    }
}
