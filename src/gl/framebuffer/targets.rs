//! The images behind a complete framebuffer, for drawing and for reading.

use super::status::Geometry;
use super::{DEPTH, STENCIL, WhichFramebuffer};
use crate::exec::format::{Base, Texel};
use crate::exec::image::{Extent, ImageView, Position};
use crate::gl::enums::GL_NONE;
use crate::gl::texture::DefinedImage;
use crate::gl::{Context, GlResult, ensure, error};
use smallvec::SmallVec;
use std::ops::Range;

/// Where a draw, a clear or a blit writes.
#[derive(Default)]
pub struct DrawTargets {
    pub geometry: Geometry,
    /// Each image with the index of its draw buffer. One draw buffer can name both buffers of a surface.
    /// An sRGB image is seen as linear while sRGB conversion is off.
    pub colors: SmallVec<[(usize, ImageView); 2]>,
    pub depth: Option<ImageView>,
    pub stencil: Option<ImageView>,
    /// Whether a draw buffer after the first is not `GL_NONE`, even if it has no image.
    pub names_later_buffers: bool,
}

/// What `glReadPixels` and the copy commands read.
pub struct ReadSource {
    pub image: DefinedImage,
    /// When depth and stencil are read together, but are different images.
    pub separate_stencil: Option<ImageView>,
    extent: Extent,
}

impl ReadSource {
    /// Which of `count` pixels from `start` along an axis (0 for x, 1 for y) are inside the framebuffer.
    pub fn visible(&self, axis: usize, start: i64, count: u32) -> Range<u32> {
        let index = |edge: u32| (i64::from(edge) - start).clamp(0, count.into()) as u32;
        index(0)..index([self.extent.width, self.extent.height][axis])
    }

    /// Completes a row of depths with its stencil indices.
    pub fn merge_stencil(&self, at: Position, texels: &mut [Texel]) {
        let Some(stencil) = &self.separate_stencil else { return };
        let mut indices = vec![Texel::default(); texels.len()];
        stencil.read_row(at, &mut indices);
        texels.iter_mut().zip(indices).for_each(|(texel, index)| texel.0[1] = index.0[1]);
    }
}

impl Context {
    pub fn draw_targets(&self, which: WhichFramebuffer) -> GlResult<DrawTargets> {
        let selected = self.select_framebuffer(which)?;
        let geometry = selected.geometry(&self.api)?;
        let view = |place| selected.image_to_draw(place).map(|image| self.with_srgb_setting(&image.view));
        let mut colors = SmallVec::new();
        for (index, name) in selected.draw_buffers().into_iter().enumerate() {
            colors.extend(selected.color_places(name).filter_map(view).map(|view| (index, view)));
        }
        let names_later_buffers = selected.draw_buffers()[1..].iter().any(|&name| name != GL_NONE);
        Ok(DrawTargets { geometry, colors, depth: view(DEPTH), stencil: view(STENCIL), names_later_buffers })
    }

    /// The buffer of the read framebuffer that holds the components of `base`.
    pub fn read_source(&self, base: Base) -> GlResult<ReadSource> {
        let selected = self.select_framebuffer(WhichFramebuffer::READ)?;
        let (name, geometry) = (selected.name, selected.geometry(&self.api)?);
        ensure!(
            selected.is_default() || geometry.samples == 0,
            InvalidOperation,
            "{name} is multisample; blit it first"
        );
        let existing = |image: Option<DefinedImage>, kind: &str| {
            image.ok_or_else(|| error!(InvalidOperation, "{name} has no {kind} buffer to read"))
        };
        let stencil = || existing(selected.image(STENCIL), "stencil");
        let image = match base {
            Base::Depth | Base::DepthStencil => existing(selected.image(DEPTH), "depth")?,
            Base::Stencil => stencil()?,
            _ => existing(selected.read_image(), "colour")?,
        };
        let paired = (base == Base::DepthStencil).then(stencil).transpose()?;
        let separate_stencil = paired.map(|stencil| stencil.view).filter(|stencil| !stencil.aliases(&image.view));
        Ok(ReadSource { image, separate_stencil, extent: geometry.extent })
    }
}
