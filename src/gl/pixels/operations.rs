//! `glPixelTransfer`, and what it and the pixel maps do to pixels on their way (GL 4.6 compatibility §8.4.5).

use super::ClientFormat;
use super::maps::{PixelMap, PixelMaps};
use crate::exec::format::{Base, Texel};
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::{Context, GlError, GlResult};
use std::array::from_fn;

/// The scale and the bias of red, green, blue, alpha and depth.
const LINEAR: [[GLenum; 2]; 5] = [
    [GL_RED_SCALE, GL_RED_BIAS],
    [GL_GREEN_SCALE, GL_GREEN_BIAS],
    [GL_BLUE_SCALE, GL_BLUE_BIAS],
    [GL_ALPHA_SCALE, GL_ALPHA_BIAS],
    [GL_DEPTH_SCALE, GL_DEPTH_BIAS],
];
const DEPTH: usize = 4;
const UNCHANGED: [f32; 2] = [1.0, 0.0];

fn linear_place(name: GLenum) -> Option<usize> {
    LINEAR.as_flattened().iter().position(|&known| known == name)
}

#[derive(Clone)]
pub struct TransferModes {
    /// As [`LINEAR`].
    linear: [[f32; 2]; LINEAR.len()],
    index_shift: i32,
    index_offset: i32,
    maps_color: bool,
    maps_stencil: bool,
}

impl Default for TransferModes {
    fn default() -> Self {
        Self { linear: [UNCHANGED; _], index_shift: 0, index_offset: 0, maps_color: false, maps_stencil: false }
    }
}

impl TransferModes {
    pub fn set(&mut self, name: GLenum, value: f64) -> GlResult {
        match name {
            GL_INDEX_SHIFT => self.index_shift = value.round() as i32,
            GL_INDEX_OFFSET => self.index_offset = value.round() as i32,
            GL_MAP_COLOR => self.maps_color = value != 0.0,
            GL_MAP_STENCIL => self.maps_stencil = value != 0.0,
            _ => {
                let place = linear_place(name).ok_or_else(|| GlError::bad_enum("pixel transfer parameter", name))?;
                self.linear.as_flattened_mut()[place] = value as f32;
            }
        }
        Ok(())
    }

    pub fn value(&self, name: GLenum) -> Option<Values> {
        table!(name {
            GL_INDEX_SHIFT => self.index_shift,
            GL_INDEX_OFFSET => self.index_offset,
            GL_MAP_COLOR => self.maps_color,
            GL_MAP_STENCIL => self.maps_stencil,
        })
        .or_else(|| Some(self.linear.as_flattened()[linear_place(name)?].into()))
    }

    fn changes(&self, base: Base) -> bool {
        let changes_indices = self.maps_stencil || self.index_shift != 0 || self.index_offset != 0;
        base.is_color() && (self.maps_color || self.linear[..DEPTH] != [UNCHANGED; DEPTH])
            || base.has_depth() && self.linear[DEPTH] != UNCHANGED
            || base.has_stencil() && changes_indices
    }

    fn scaled(&self, component: usize, value: f32) -> f32 {
        value * self.linear[component][0] + self.linear[component][1]
    }

    fn shifted(&self, index: u32) -> u32 {
        let shift = if self.index_shift > 0 { u32::checked_shl } else { u32::checked_shr };
        shift(index, self.index_shift.unsigned_abs()).unwrap_or(0).wrapping_add_signed(self.index_offset)
    }
}

/// The operations on one kind of pixels. A colour index is where a texel has its stencil index.
#[derive(Clone, Copy)]
pub struct Operations<'a> {
    modes: &'a TransferModes,
    maps: &'a PixelMaps,
    base: Base,
    has_color_indices: bool,
}

impl Operations<'_> {
    fn look_up(&self, map: PixelMap, index: u32) -> f64 {
        let entries = self.maps.entries(map);
        entries[index as usize & (entries.len() - 1)]
    }

    fn component(&self, component: usize, value: f32) -> f32 {
        let value = self.modes.scaled(component, value);
        if !self.modes.maps_color {
            return value;
        }
        let entries = self.maps.entries(PixelMap::Component(component));
        entries[(value.clamp(0.0, 1.0) * (entries.len() - 1) as f32).round_ties_even() as usize] as f32
    }

    fn stencil(&self, index: u32) -> u32 {
        let index = self.modes.shifted(index);
        if self.modes.maps_stencil { self.look_up(PixelMap::Stencil, index) as i64 as u32 } else { index }
    }

    /// Depths are left unclamped, and stencil indices unmasked.
    pub(super) fn apply(&self, texels: &mut [Texel]) {
        for texel in texels {
            let (values, index) = (texel.floats(), texel.0[1]);
            *texel = if self.has_color_indices {
                let index = self.modes.shifted(index);
                Texel::from_floats(from_fn(|at| self.look_up(PixelMap::IndexToComponent(at), index) as f32))
            } else if self.base.is_color() {
                Texel::from_floats(from_fn(|at| self.component(at, values[at])))
            } else {
                Texel::from_depth_stencil(self.modes.scaled(DEPTH, values[0]), self.stencil(index))
            };
        }
    }

    /// For pixels that go from one image to another.
    pub fn apply_to_copy(&self, texels: &mut [Texel]) {
        self.apply(texels);
        for texel in texels.iter_mut().filter(|_| !self.base.is_color()) {
            *texel = Texel::from_depth_stencil(texel.floats()[0].clamp(0.0, 1.0), texel.0[1] & 0xff);
        }
    }
}

impl Context {
    fn operations(&self, base: Base, has_color_indices: bool) -> Option<Operations<'_>> {
        let (modes, maps) = (&self.state.legacy.transfer, &self.legacy.pixel_maps);
        (has_color_indices || modes.changes(base)).then_some(Operations { modes, maps, base, has_color_indices })
    }

    /// `None` if pixels with these components are copied as they are.
    pub fn copy_operations(&self, base: Base, is_integer: bool) -> Option<Operations<'_>> {
        self.operations(base, false).filter(|_| !is_integer || !base.is_color())
    }

    /// `None` if the application's pixels are given and taken as they are.
    pub fn client_operations(&self, client: &ClientFormat) -> Option<Operations<'_>> {
        self.operations(client.base, client.is_color_index()).filter(|_| !client.is_integer)
    }
}
