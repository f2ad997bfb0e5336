//! `glBlitFramebuffer` (GL 4.6 §18.3.1).

use super::{DEPTH, STENCIL, WhichFramebuffer};
use crate::exec::format::{Base, Format};
use crate::exec::image::{Blit, ImageView, check_row_scratch};
use crate::gl::enums::*;
use crate::gl::{Context, GlResult, ensure};

impl Context {
    /// Each rectangle is x0, y0, x1, y1.
    pub fn blit_framebuffer(
        &self,
        (read, draw): (WhichFramebuffer, WhichFramebuffer),
        [from, to]: [[i32; 4]; 2],
        mask: u32,
        filter: GLenum,
    ) -> GlResult {
        let unknown = mask & !(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        ensure!(unknown == 0, InvalidValue, "the bits {unknown:#x} name no buffer");
        ensure!(matches!(filter, GL_NEAREST | GL_LINEAR), InvalidEnum, "{} is not a blit filter", EnumName(filter));
        let linear = filter == GL_LINEAR;
        ensure!(!linear || mask & !GL_COLOR_BUFFER_BIT == 0, InvalidOperation, "depth and stencil cannot be filtered");
        let source = self.select_framebuffer(read)?;
        let targets = self.draw_targets(draw)?;
        self.check_blit_samples([source.geometry(&self.api)?.samples, targets.geometry.samples], from, to)?;

        // A buffer that either framebuffer lacks is passed over.
        let mut copies = Vec::new();
        if let Some(image) = source.read_image().filter(|_| mask & GL_COLOR_BUFFER_BIT != 0) {
            let view = self.with_srgb_setting(&image.view);
            copies.extend(targets.colors.iter().map(|(_, target)| (view.clone(), target, Base::Rgba)));
        }
        for (bit, place, target, part) in [
            (GL_DEPTH_BUFFER_BIT, DEPTH, &targets.depth, Base::Depth),
            (GL_STENCIL_BUFFER_BIT, STENCIL, &targets.stencil, Base::Stencil),
        ] {
            let pair = source.image(place).zip(target.as_ref()).filter(|_| mask & bit != 0);
            copies.extend(pair.map(|(image, target)| (image.view, target, part)));
        }
        copies.iter().try_for_each(|(source, target, part)| self.check_blit_formats(source, target, *part, linear))?;

        if self.queries.discards() {
            return Ok(());
        }
        check_row_scratch(source.geometry(&self.api)?.extent.width.max(targets.geometry.extent.width))?;
        let blit = Blit {
            source_x: [from[0], from[2]],
            source_y: [from[1], from[3]],
            target_x: [to[0], to[2]],
            target_y: [to[1], to[3]],
            clip: self.scissored(targets.geometry.extent),
            linear,
        };
        copies.iter().for_each(|(source, target, part)| blit.run(source, target, part.components()));
        Ok(())
    }

    fn check_blit_samples(&self, [read, draw]: [u32; 2], from: [i32; 4], to: [i32; 4]) -> GlResult {
        let size = |[x0, y0, x1, y1]: [i32; 4]| (x0.abs_diff(x1), y0.abs_diff(y1));
        ensure!(read + draw == 0 || size(from) == size(to), InvalidOperation, "a multisample blit cannot scale");
        ensure!(read == draw || read.min(draw) == 0, InvalidOperation, "a blit cannot turn {read} samples into {draw}");
        if self.api.is_es() {
            ensure!(draw == 0, InvalidOperation, "OpenGL ES cannot blit to a multisample framebuffer");
            ensure!(read == 0 || from == to, InvalidOperation, "OpenGL ES cannot move pixels as it resolves them");
        }
        Ok(())
    }

    fn check_blit_formats(&self, source: &ImageView, target: &ImageView, part: Base, linear: bool) -> GlResult {
        let (from, to) = (source.format(), target.format());
        let integer_kind = |format: Format| format.is_integer().then(|| format.encoding());
        let depth =
            |format: Format| format.base().has_depth().then(|| (format.layout().fields[0].bits, format.encoding()));
        let mut fits = match part {
            Base::Depth => depth(from) == depth(to),
            Base::Stencil => depth(from).zip(depth(to)).is_none_or(|(from, to)| from == to),
            _ => integer_kind(from) == integer_kind(to),
        };
        if self.api.is_es() {
            ensure!(!source.aliases(target), InvalidOperation, "OpenGL ES cannot blit an image to itself");
            fits &= from.without_srgb() == to.without_srgb() || part.is_color() && source.samples() == 1;
        }
        ensure!(fits, InvalidOperation, "{from:?} cannot be blitted to {to:?}");
        ensure!(!linear || !from.is_integer(), InvalidOperation, "integers cannot be filtered");
        Ok(())
    }
}
