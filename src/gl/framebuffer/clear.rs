//! `glClear` and `glClearBuffer` (GL 4.6 §17.4.3).

use super::targets::DrawTargets;
use super::{COLOR_ATTACHMENTS, WhichFramebuffer};
use crate::exec::format::{Base, Texel};
use crate::exec::image::{Extent, ImageView, Position, Region};
use crate::gl::enums::*;
use crate::gl::state::ClearValues;
use crate::gl::{Context, GlError, GlResult, Profile, ensure};

/// The value of a `glClearBuffer` command, by the command's suffix.
pub enum ClearValue<'a> {
    Floats(&'a [f32]),
    Ints(&'a [i32]),
    Uints(&'a [u32]),
    DepthStencil(f32, i32),
}

impl ClearValue<'_> {
    /// How many values the vector commands read for a kind of buffer.
    pub fn count(buffer: GLenum) -> usize {
        match buffer {
            GL_COLOR => 4,
            GL_DEPTH | GL_STENCIL => 1,
            _ => 0,
        }
    }
}

/// What one command clears.
#[derive(Default)]
struct Clear {
    /// The value, and the one draw buffer to clear if not all.
    color: Option<(Texel, Option<usize>)>,
    depth: Option<f32>,
    stencil: Option<i32>,
}

impl Context {
    pub fn clear(&self, mask: u32) -> GlResult {
        let accumulation = if self.api.profile == Profile::Compatibility { GL_ACCUM_BUFFER_BIT } else { 0 };
        let unknown = mask & !(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | accumulation);
        ensure!(unknown == 0, InvalidValue, "the bits {unknown:#x} name no buffer");
        let ClearValues { color, depth, stencil } = self.state.clear;
        let clear = Clear {
            color: (mask & GL_COLOR_BUFFER_BIT != 0).then_some((Texel::from_floats(color), None)),
            depth: (mask & GL_DEPTH_BUFFER_BIT != 0).then_some(depth as f32),
            stencil: (mask & GL_STENCIL_BUFFER_BIT != 0).then_some(stencil),
        };
        let targets = self.draw_targets(WhichFramebuffer::DRAW)?;
        if mask & accumulation != 0 {
            self.clear_accumulation()?;
        }
        self.run_clear(&targets, clear);
        Ok(())
    }

    pub fn clear_buffer(&self, which: WhichFramebuffer, buffer: GLenum, index: i32, value: ClearValue) -> GlResult {
        let color = |texel: Texel| Clear { color: Some((texel, Some(index as usize))), ..Clear::default() };
        let clear = match (buffer, value) {
            (GL_COLOR, ClearValue::Floats(&[r, g, b, a])) => color(Texel::from_floats([r, g, b, a])),
            (GL_COLOR, ClearValue::Ints(&[r, g, b, a])) => color(Texel([r, g, b, a].map(i32::cast_unsigned))),
            (GL_COLOR, ClearValue::Uints(&[r, g, b, a])) => color(Texel([r, g, b, a])),
            (GL_DEPTH, ClearValue::Floats(&[depth])) => Clear { depth: Some(depth), ..Clear::default() },
            (GL_STENCIL, ClearValue::Ints(&[stencil])) => Clear { stencil: Some(stencil), ..Clear::default() },
            (GL_DEPTH_STENCIL, ClearValue::DepthStencil(depth, stencil)) => {
                Clear { color: None, depth: Some(depth), stencil: Some(stencil) }
            }
            _ => return Err(GlError::bad_enum("buffer for this command", buffer)),
        };
        let count = if buffer == GL_COLOR { COLOR_ATTACHMENTS } else { 1 };
        ensure!((index as usize) < count, InvalidValue, "there is no {} buffer {index}", EnumName(buffer));
        self.run_clear(&self.draw_targets(which)?, clear);
        Ok(())
    }

    fn run_clear(&self, targets: &DrawTargets, clear: Clear) {
        let render = &self.state.render;
        if !self.changes_framebuffer() {
            return;
        }
        let [columns, rows] = self.scissored(targets.geometry.extent);
        let fill = |view: &ImageView, texel: Texel, mask: u128| {
            // Every layer of a layered attachment is cleared, even those that another attachment lacks.
            let extent = Extent::new(columns.len() as u32, rows.len() as u32, view.extent().layers);
            if mask != 0 {
                view.clear(
                    Region { origin: Position::new(columns.start, rows.start, 0), extent },
                    texel,
                    &mask.to_le_bytes(),
                );
            }
        };
        let mask = |view: &ImageView, components| u128::from_le_bytes(view.format().layout().mask(components));
        if let Some((texel, only)) = clear.color {
            for (index, view) in targets.colors.iter().filter(|(index, _)| only.is_none_or(|only| only == *index)) {
                fill(view, texel, mask(view, render.targets[*index].write_mask));
            }
        }

        let texel = Texel::from_depth_stencil(clear.depth.unwrap_or(0.0), clear.stencil.unwrap_or(0) as u32 & 0xff);
        let (writes_depth, stencil_bits) = (render.depth.write, render.stencil.faces[0].write_mask as u8);
        let depth = targets.depth.as_ref().filter(|_| clear.depth.is_some() && writes_depth);
        let depth = depth.map(|view| (view, mask(view, Base::Depth.components())));
        let stencil = targets.stencil.as_ref().filter(|_| clear.stencil.is_some());
        let stencil = stencil.map(|view| (view, u128::from(stencil_bits) << view.format().layout().fields[1].offset));
        match (depth, stencil) {
            (Some(depth), Some(stencil)) if depth.0.aliases(stencil.0) => fill(depth.0, texel, depth.1 | stencil.1),
            _ => depth.into_iter().chain(stencil).for_each(|(view, mask)| fill(view, texel, mask)),
        }
    }
}
