//! Patches, points, lines, polygons and multisampling (GL 4.6 §10.1.15, §14).

use super::{Named, saturate};
use crate::exec::state::{Faces, Origin, PolygonMode};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, Profile, ensure, error};
use crate::glsl::limits;

/// The largest point size and line width.
pub const LARGEST_POINT_OR_LINE: f32 = 255.0;

impl Context {
    pub fn patch_vertices(&mut self, name: GLenum, count: i32) -> GlResult {
        ensure!(name == GL_PATCH_VERTICES, InvalidEnum, "{} is not an integer patch parameter", EnumName(name));
        let most = limits::PATCH_VERTICES;
        ensure!((1..=most as i32).contains(&count), InvalidValue, "a patch has from 1 to {most} vertices, not {count}");
        self.state.render.assembly.patch_vertices = count as u32;
        Ok(())
    }

    /// The levels that `glPatchParameterfv` sets.
    pub fn default_tessellation_levels(&mut self, name: GLenum) -> GlResult<&mut [f32]> {
        match name {
            GL_PATCH_DEFAULT_OUTER_LEVEL => Ok(&mut self.state.render.assembly.outer_levels),
            GL_PATCH_DEFAULT_INNER_LEVEL => Ok(&mut self.state.render.assembly.inner_levels),
            _ => Err(GlError::bad_enum("tessellation level", name)),
        }
    }

    pub fn point_size(&mut self, size: f32) -> GlResult {
        ensure!(size > 0.0, InvalidValue, "the point size {size} is not positive");
        self.state.render.raster.point.size = size;
        Ok(())
    }

    /// `values` has three elements for the attenuation, and one for the other parameters.
    pub fn point_parameter(&mut self, name: GLenum, values: &[f32]) -> GlResult {
        let (point, legacy) = (&mut self.state.render.raster.point, &mut self.state.legacy);
        let compatible = self.api.profile == Profile::Compatibility;
        let size = |size: f32| if size >= 0.0 { Ok(size) } else { Err(error!(InvalidValue, "{size} is negative")) };
        match (name, values) {
            (GL_POINT_FADE_THRESHOLD_SIZE, &[value]) => point.fade_threshold = size(value)?,
            (GL_POINT_SPRITE_COORD_ORIGIN, &[value]) => point.sprite_origin = Origin::named(value as GLenum)?,
            (GL_POINT_SIZE_MIN, &[value]) if compatible => legacy.point_size_range[0] = size(value)?,
            (GL_POINT_SIZE_MAX, &[value]) if compatible => legacy.point_size_range[1] = size(value)?,
            (GL_POINT_DISTANCE_ATTENUATION, &[a, b, c]) if compatible => legacy.point_attenuation = [a, b, c],
            _ => return Err(GlError::bad_enum("point parameter", name)),
        }
        Ok(())
    }

    pub fn line_width(&mut self, width: f32) -> GlResult {
        ensure!(width > 0.0, InvalidValue, "the line width {width} is not positive");
        // Wide lines are deprecated (GL 4.6 §E.2.1).
        let narrow_only = self.api.is_core() && self.api.flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0;
        ensure!(width <= 1.0 || !narrow_only, InvalidValue, "a forward-compatible context has no lines wider than 1");
        self.state.render.raster.line.width = width;
        Ok(())
    }

    pub fn polygon_mode(&mut self, faces: GLenum, mode: GLenum) -> GlResult {
        let (faces, mode) = (Faces::named(faces)?, PolygonMode::named(mode)?);
        ensure!(faces == Faces::Both || !self.api.is_core(), InvalidEnum, "the core profile needs GL_FRONT_AND_BACK");
        self.state.render.raster.polygon.modes[faces.indices()].fill(mode);
        Ok(())
    }

    pub fn polygon_offset(&mut self, factor: f32, units: f32, clamp: f32) -> GlResult {
        let polygon = &mut self.state.render.raster.polygon;
        (polygon.offset_factor, polygon.offset_units, polygon.offset_clamp) = (factor, units, clamp);
        Ok(())
    }

    pub fn sample_coverage(&mut self, coverage: f32, invert: bool) -> GlResult {
        let multisample = &mut self.state.render.multisample;
        (multisample.coverage, multisample.invert_coverage) = (saturate(coverage.into()) as f32, invert);
        Ok(())
    }

    pub fn sample_mask(&mut self, word: u32, mask: u32) -> GlResult {
        ensure!(word == 0, InvalidValue, "the sample mask has no word {word}: it has only one");
        self.state.render.multisample.mask = mask;
        Ok(())
    }

    pub fn min_sample_shading(&mut self, fraction: f32) -> GlResult {
        self.state.render.multisample.min_sample_shading = saturate(fraction.into()) as f32;
        Ok(())
    }
}
