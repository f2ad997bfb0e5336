//! Switches and small settings that only the compatibility profile has.

use super::Named;
use crate::exec::texture::Comparison;
use crate::gl::enums::*;
use crate::gl::legacy::Grids;
use crate::gl::pixels::TransferModes;
use crate::gl::{Context, GlError, GlResult, Profile};
use crate::glsl::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShadeModel {
    Flat,
    Smooth,
}

/// When colours are clamped to [0, 1].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clamp {
    Never,
    Always,
    /// When the buffers hold fixed-point colours.
    FixedOnly,
}

#[rustfmt::skip]
const SWITCHES: [GLenum; 41] = [
    GL_ALPHA_TEST, GL_AUTO_NORMAL, GL_COLOR_SUM, GL_FOG, GL_INDEX_LOGIC_OP, GL_LIGHTING,
    GL_LINE_STIPPLE, GL_NORMALIZE, GL_POINT_SMOOTH, GL_POINT_SPRITE, GL_POLYGON_STIPPLE, GL_RESCALE_NORMAL,
    GL_VERTEX_PROGRAM_TWO_SIDE, GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB,
    GL_LIGHT0, GL_LIGHT1, GL_LIGHT2, GL_LIGHT3, GL_LIGHT4, GL_LIGHT5, GL_LIGHT6, GL_LIGHT7,
    GL_MAP1_COLOR_4, GL_MAP1_INDEX, GL_MAP1_NORMAL, GL_MAP1_VERTEX_3, GL_MAP1_VERTEX_4,
    GL_MAP1_TEXTURE_COORD_1, GL_MAP1_TEXTURE_COORD_2, GL_MAP1_TEXTURE_COORD_3, GL_MAP1_TEXTURE_COORD_4,
    GL_MAP2_COLOR_4, GL_MAP2_INDEX, GL_MAP2_NORMAL, GL_MAP2_VERTEX_3, GL_MAP2_VERTEX_4,
    GL_MAP2_TEXTURE_COORD_1, GL_MAP2_TEXTURE_COORD_2, GL_MAP2_TEXTURE_COORD_3, GL_MAP2_TEXTURE_COORD_4,
];

/// The switches that each fixed-function texture unit has.
#[rustfmt::skip]
const UNIT_SWITCHES: [GLenum; 9] = [
    GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE,
    GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T, GL_TEXTURE_GEN_R, GL_TEXTURE_GEN_Q,
];

#[derive(Clone)]
pub struct LegacyState {
    switches: [bool; SWITCHES.len()],
    /// For every unit that can be active, though only the first few take part in fixed-function texturing.
    pub unit_switches: [[bool; UNIT_SWITCHES.len()]; limits::COMBINED_TEXTURE_IMAGE_UNITS as usize],
    pub shade_model: ShadeModel,
    pub alpha_comparison: Comparison,
    pub alpha_reference: f32,
    pub vertex_color_clamp: Clamp,
    pub fragment_color_clamp: Clamp,
    pub line_stipple_repeat: i32,
    pub line_stipple_pattern: u16,
    /// Rows from the bottom. Bit 31 is the leftmost pixel.
    pub polygon_stipple: [u32; 32],
    /// `GL_COORD_REPLACE`, by coordinate set.
    pub replaced_coordinates: [bool; limits::TEXTURE_COORDS as usize],
    pub list_base: u32,
    /// Of pixel rectangles.
    pub zoom: [f32; 2],
    pub transfer: TransferModes,
    pub grids: Grids,
    pub clear_accumulation: [f32; 4],
    /// This and the next are only kept: no buffer holds colour indices.
    pub clear_index: f32,
    pub index_mask: u32,
    pub point_size_range: [f32; 2],
    pub point_attenuation: [f32; 3],
}

impl Default for LegacyState {
    fn default() -> Self {
        Self {
            switches: [false; _],
            unit_switches: [[false; _]; _],
            shade_model: ShadeModel::Smooth,
            alpha_comparison: Comparison::Always,
            alpha_reference: 0.0,
            vertex_color_clamp: Clamp::Always,
            fragment_color_clamp: Clamp::FixedOnly,
            line_stipple_repeat: 1,
            line_stipple_pattern: u16::MAX,
            polygon_stipple: [u32::MAX; _],
            replaced_coordinates: [false; _],
            list_base: 0,
            zoom: [1.0; 2],
            transfer: TransferModes::default(),
            grids: Grids::default(),
            clear_accumulation: [0.0; 4],
            clear_index: 0.0,
            index_mask: u32::MAX,
            point_size_range: [0.0, super::LARGEST_POINT_OR_LINE],
            point_attenuation: [1.0, 0.0, 0.0],
        }
    }
}

impl LegacyState {
    #[inline]
    pub fn is_on(&self, capability: GLenum) -> bool {
        SWITCHES.iter().position(|&name| name == capability).is_some_and(|place| self.switches[place])
    }

    #[inline]
    pub fn is_on_for(&self, unit: usize, capability: GLenum) -> bool {
        UNIT_SWITCHES.iter().position(|&name| name == capability).is_some_and(|place| self.unit_switches[unit][place])
    }

    /// Whether the fixed vertex stage can give a point another size than `glPointSize` did.
    pub fn derives_point_size(&self) -> bool {
        self.point_attenuation != [1.0, 0.0, 0.0] || self.point_size_range != [0.0, super::LARGEST_POINT_OR_LINE]
    }

    pub(super) fn switch(&mut self, capability: GLenum, unit: usize) -> Option<&mut bool> {
        let place_in = |table: &[GLenum]| table.iter().position(|&name| name == capability);
        match place_in(&SWITCHES) {
            Some(place) => Some(&mut self.switches[place]),
            None => Some(&mut self.unit_switches[unit][place_in(&UNIT_SWITCHES)?]),
        }
    }
}

impl Context {
    pub fn alpha_func(&mut self, comparison: GLenum, reference: f32) -> GlResult {
        self.state.legacy.alpha_comparison = Comparison::named(comparison)?;
        self.state.legacy.alpha_reference = reference;
        Ok(())
    }

    pub fn line_stipple(&mut self, repeat: i32, pattern: u16) -> GlResult {
        self.state.legacy.line_stipple_repeat = repeat.clamp(1, 256);
        self.state.legacy.line_stipple_pattern = pattern;
        Ok(())
    }

    pub fn clamp_color(&mut self, target: GLenum, clamp: GLenum) -> GlResult {
        let legacy = self.api.profile == Profile::Compatibility;
        let setting = match target {
            GL_CLAMP_READ_COLOR => &mut self.state.read_color_clamp,
            GL_CLAMP_VERTEX_COLOR if legacy => &mut self.state.legacy.vertex_color_clamp,
            GL_CLAMP_FRAGMENT_COLOR if legacy => &mut self.state.legacy.fragment_color_clamp,
            _ => return Err(GlError::bad_enum("clamping target", target)),
        };
        *setting = Clamp::named(clamp)?;
        Ok(())
    }
}
