//! `glReadPixels` (GL 4.6 §18.2).

use super::{Arrangement, ClientFormat, PixelSink, PixelType, download};
use crate::exec::format::{Base, Encoding, Texel};
use crate::exec::image::{Extent, Position, Region, check_row_scratch};
use crate::gl::enums::*;
use crate::gl::state::Clamp;
use crate::gl::{Context, GlResult, ensure};

impl Context {
    /// Pixels outside the framebuffer leave the application's memory as it was.
    pub fn read_pixels(
        &self,
        [x, y, width, height]: [i32; 4],
        pixel_type: PixelType,
        pixels: &dyn PixelSink,
    ) -> GlResult {
        ensure!(width >= 0 && height >= 0, InvalidValue, "the size {width}x{height} is negative");
        let client = ClientFormat::with_indices(&self.api, pixel_type)?;
        ensure!(!client.is_color_index(), InvalidOperation, "the framebuffer holds no colour indices");
        let source = self.read_source(client.base)?;
        let (view, format) = (&source.image.view, source.image.view.format());
        let stored = EnumName(source.image.shape.internal.name);
        ensure!(client.is_integer == format.is_integer(), InvalidOperation, "{stored} cannot be read as {pixel_type}");
        if self.api.is_es() {
            client.check_es_read(format)?;
        }
        let wanted = Extent::new(width as u32, height as u32, 1);
        let addressing = self.pixel_stores.pack.address(&client, wanted, Arrangement::Flat)?;

        let (columns, rows) = (source.visible(0, x.into(), wanted.width), source.visible(1, y.into(), wanted.height));
        let origin = Position::new(columns.start.wrapping_add_signed(x), rows.start.wrapping_add_signed(y), 0);
        let region = Region { origin, extent: Extent::new(columns.len() as u32, rows.len() as u32, 1) };
        check_row_scratch(region.extent.width)?;
        let is_float = format.encoding() == Encoding::Float;
        let sums = !client.is_integer && matches!(client.base, Base::Luminance | Base::LuminanceAlpha);
        let clamp = self.state.read_color_clamp;
        let clamps = client.base.is_color() && !client.is_integer;
        let clamps = clamps && (matches!(clamp, Clamp::Always) || matches!(clamp, Clamp::FixedOnly) && !is_float);
        let operations = self.client_operations(&client);
        let adjust = |at: Position, texels: &mut [Texel]| {
            source.merge_stencil(at, texels);
            operations.inspect(|operations| operations.apply(texels));
            for texel in texels.iter_mut().filter(|_| sums || clamps) {
                let [red, green, blue, alpha] = texel.floats();
                let color = [if sums { red + green + blue } else { red }, green, blue, alpha];
                *texel = Texel::from_floats(if clamps { color.map(|value| value.clamp(0.0, 1.0)) } else { color });
            }
        };
        let may_exceed = is_float || format.encoding() == Encoding::Snorm;
        let adjusts = sums || clamps && may_exceed || source.separate_stencil.is_some() || operations.is_some();
        self.with_pack_bytes(pixels, &addressing, |bytes| {
            if !region.extent.is_empty() {
                let addressing = addressing.shifted(columns.start, rows.start, 0);
                download(view, region, bytes, &addressing, &client, adjusts.then_some(&adjust));
            }
        })
    }
}
