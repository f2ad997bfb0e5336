//! The fragments of pixel rectangles and bitmaps. Each is drawn as a point of one pixel, so that it is shaded, tested
//! and blended like any other.

use super::Route;
use super::immediate::Column;
use crate::exec::state::{AttributeValue, ClipDepth, Clipping, Point, Viewport};
use crate::gl::enums::*;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult};
use crate::glsl::Stage;
use crate::glsl::limits::TEXTURE_COORDS;

#[derive(Clone, Copy)]
pub struct Fragment {
    pub at: [u32; 2],
    pub depth: f32,
    pub color: [f32; 4],
}

/// The vertex shader for these points.
pub fn source() -> String {
    let coordinates: String =
        (0..TEXTURE_COORDS).map(|unit| format!("gl_TexCoord[{unit}] = gl_MultiTexCoord{unit};\n")).collect();
    format!(
        "#version 120\nvoid main() {{
            gl_Position = gl_Vertex;
            gl_FrontColor = gl_Color;
            gl_FrontSecondaryColor = gl_SecondaryColor;
            gl_FogFragCoord = gl_FogCoord;
            {coordinates}}}\n"
    )
}

impl Context {
    /// Whether a bitmap or a pixel rectangle gets as far as rasterization.
    pub(super) fn reaches_raster_position(&self) -> bool {
        self.state.raster_position.is_valid && !self.state.render.raster.discard && !self.queries.discards()
    }

    pub(super) fn draws_at_raster_position(&self) -> bool {
        self.reaches_raster_position() && !self.takes_primitives()
    }

    /// Draws and clears the fragments if there are many, which bounds the memory that a large rectangle takes.
    pub(super) fn draw_full_batch(&mut self, fragments: &mut Vec<Fragment>, targets: &DrawTargets) -> GlResult {
        if fragments.len() >= 1 << 15 {
            self.draw_fragments(fragments, targets)?;
            fragments.clear();
        }
        Ok(())
    }

    pub(super) fn draw_fragments(&mut self, fragments: &[Fragment], targets: &DrawTargets) -> GlResult {
        let size = [targets.geometry.extent.width, targets.geometry.extent.height].map(|length| length as f32);
        let mut columns = [Slot::POSITION, Slot::COLOR].map(|slot| Column::new(slot, &AttributeValue::Float([0.0; 4])));
        for fragment in fragments {
            let [x, y] = [0, 1].map(|axis| (2 * fragment.at[axis] + 1) as f32 / size[axis] - 1.0);
            columns[0].push(&AttributeValue::Float([x, y, fragment.depth, 1.0]));
            columns[1].push(&AttributeValue::Float(fragment.color));
        }
        let (position, state) = (self.state.raster_position, &mut self.state);
        let (render, current) = (state.render.clone(), state.current.clone());
        state.render.viewports[0] = Viewport { rectangle: [0.0, 0.0, size[0], size[1]], ..Viewport::default() };
        state.render.clipping = Clipping { depth: ClipDepth::ZeroToOne, ..Clipping::default() };
        state.render.raster.point = Point::default();
        state.current[Slot::SECONDARY_COLOR] = AttributeValue::Float(position.colors[1]);
        state.current[Slot::FOG_COORDINATE] = AttributeValue::Float([position.distance; 4]);
        for (&slot, coordinates) in Slot::all()[Slot::FIRST_TEXTURE.index()..].iter().zip(position.coordinates) {
            state.current[slot] = AttributeValue::Float(coordinates);
        }
        let earlier = [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry];
        let outcome =
            self.draw_aside(Route::Pixels, &earlier, |gl| gl.draw_columns(GL_POINTS, &columns, fragments.len() as u32));
        (self.state.render, self.state.current) = (render, current);
        outcome
    }
}
