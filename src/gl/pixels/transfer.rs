//! Finds the bytes behind a pixel pointer, and converts them to and from an image.

use super::{Addressing, ClientFormat, Operations};
use crate::exec::buffer::{ClientBytes, ClientRoom};
use crate::exec::format::{Base, Encoding, Field, Layout, Texel};
use crate::exec::image::{ImageView, Position, Region};
use crate::gl::buffer::{Buffer, BufferTarget, Memory};
use crate::gl::{Context, GlResult, ensure};
use std::ops::Range;
use std::sync::Arc;

/// A pointer to pixels that a command reads, or their offset in the unpack buffer.
pub trait PixelSource {
    fn offset(&self) -> usize;
    fn bytes(&self, size: usize) -> GlResult<ClientBytes<'_>>;
}

/// A pointer to room for pixels that a command writes, or their offset in the pack buffer.
pub trait PixelSink {
    fn offset(&self) -> usize;
    fn room(&self, size: usize) -> GlResult<ClientRoom<'_>>;
}

fn buffer_range(buffer: &Buffer, offset: usize, addressing: &Addressing) -> GlResult<(Arc<Memory>, Range<usize>)> {
    let (memory, Addressing { size, unit_bytes, .. }) = (buffer.memory()?, *addressing);
    ensure!(offset.is_multiple_of(unit_bytes), InvalidOperation, "offset {offset} is not a multiple of {unit_bytes}");
    let range = if size == 0 { 0..0 } else { offset..offset.saturating_add(size) };
    ensure!(range.end <= memory.size(), InvalidOperation, "{size} bytes at {offset} do not fit in {}", buffer.name);
    Ok((memory, range))
}

impl Context {
    /// Runs `work` on the bytes that a command unpacks, which are `None` for a null pointer.
    pub fn with_unpack_bytes<T>(
        &self,
        source: &dyn PixelSource,
        addressing: &Addressing,
        work: impl FnOnce(Option<ClientBytes>) -> GlResult<T>,
    ) -> GlResult<T> {
        match self.bound_buffer(BufferTarget::PixelUnpack) {
            Some(buffer) => {
                let (memory, range) = buffer_range(buffer, source.offset(), addressing)?;
                work(Some(memory.read().bytes(range)))
            }
            None if source.offset() == 0 => work(None),
            None => work(Some(source.bytes(addressing.size)?)),
        }
    }

    /// Runs `work` on the bytes that a command packs into.
    pub fn with_pack_bytes(
        &self,
        sink: &dyn PixelSink,
        addressing: &Addressing,
        work: impl FnOnce(&mut ClientRoom),
    ) -> GlResult {
        match self.bound_buffer(BufferTarget::PixelPack) {
            Some(buffer) => {
                let (memory, range) = buffer_range(buffer, sink.offset(), addressing)?;
                work(&mut memory.write().room(range));
            }
            None => work(&mut sink.room(addressing.size)?),
        }
        Ok(())
    }
}

impl ClientFormat {
    /// The layout that reads these pixels: luminance becomes red, green and blue.
    fn unpacking_layout(&self) -> Layout {
        let mut layout = self.layout;
        if matches!(self.base, Base::Luminance | Base::LuminanceAlpha) {
            (layout.fields[1], layout.fields[2]) = (layout.fields[0], layout.fields[0]);
        }
        layout
    }

    /// The value of one pixel, ready to be encoded in `stored`.
    pub fn decode_pixel(&self, bytes: ClientBytes, stored: &Layout) -> Texel {
        let mut texel = [self.unpacking_layout().decode(bytes.row(0..self.layout.bytes(), &mut Vec::new()))];
        self.make_indices_whole(&mut texel);
        adapt(&mut texel, self.base, &self.layout, stored);
        texel[0]
    }

    /// An index that is given as a float keeps no fraction (GL 4.6 compatibility §8.4.5.1).
    fn make_indices_whole(&self, texels: &mut [Texel]) {
        if (self.base == Base::Stencil || self.is_color_index()) && self.layout.fields[1].encoding == Encoding::Float {
            texels.iter_mut().for_each(|texel| texel.0[1] = texel.floats()[1] as i64 as u32);
        }
    }
}

/// What conversion needs beyond decoding and encoding: integers change sign by clamping, depth is clamped, and a
/// stencil index is masked (GL 4.6 §8.5, table 18.1).
fn adapt(texels: &mut [Texel], base: Base, from: &Layout, to: &Layout) {
    let mut each = |components: Range<usize>, change: &dyn Fn(u32) -> u32| {
        texels.iter_mut().flat_map(|texel| &mut texel.0[components.clone()]).for_each(|value| *value = change(*value));
    };
    if base.has_depth() {
        each(0..1, &|depth| f32::from_bits(depth).clamp(0.0, 1.0).to_bits());
    }
    if base.has_stencil() {
        let Field { encoding, bits, .. } = to.fields[1];
        let kept = u32::from(bits).saturating_sub((encoding == Encoding::Sint).into());
        match encoding {
            Encoding::Float => each(1..2, &|index| (index as i32 as f32).to_bits()),
            _ => each(1..2, &|index| index & ((1u64 << kept) - 1) as u32),
        }
    } else if base.is_color() {
        match (from.encoding(), to.encoding()) {
            (Encoding::Sint, Encoding::Uint) => each(0..4, &|value| (value as i32).max(0) as u32),
            (Encoding::Uint, Encoding::Sint) => each(0..4, &|value| value.min(i32::MAX as u32)),
            _ => {}
        }
    }
}

fn swap_bytes(bytes: &mut [u8], unit: usize) {
    bytes.chunks_exact_mut(unit).for_each(<[u8]>::reverse);
}

/// Stores the application's pixels in a region of an image. sRGB codes are stored as they are.
pub fn upload(
    bytes: ClientBytes,
    addressing: &Addressing,
    client: &ClientFormat,
    operations: Option<Operations>,
    image: &ImageView,
    region: Region,
) {
    let image = image.without_srgb();
    let (format, width) = (image.format(), region.extent.width);
    let (stored, mut given) = (format.layout(), client.unpacking_layout());
    let mut copied = Vec::new();
    let mut with_row = |row: u32, layer: u32, work: &mut dyn FnMut(&[u8])| {
        if addressing.bits.is_some() {
            let places = (0..width).map(|x| addressing.locate([x, row], layer));
            return work(&Vec::from_iter(places.map(|(byte, mask)| u8::from(bytes.byte(byte) & mask != 0))));
        }
        let row = bytes.row(addressing.row(row, layer, width), &mut copied);
        if addressing.swaps_bytes {
            swap_bytes(row, client.unit_bytes);
        }
        work(row);
    };
    let decode = move |row: &[u8], texels: &mut [Texel]| {
        given.decode_row(row, texels);
        client.make_indices_whole(texels);
        operations.inspect(|operations| operations.apply(texels));
        adapt(texels, client.base, &given, stored);
    };
    if format.is_compressed() {
        return image.write_region(region, |row, layer, texels| with_row(row, layer, &mut |row| decode(row, texels)));
    }

    for (field, _) in given.fields.iter_mut().zip(stored.fields).filter(|(_, kept)| kept.bits == 0) {
        *field = Field::ABSENT;
    }
    let is_verbatim = given == *stored && !(format.base().has_depth() && format.encoding() == Encoding::Float);
    let keeps_stencil = client.base == Base::Depth && format.base().has_stencil();
    let mask = keeps_stencil.then(|| stored.mask(Base::Depth.components()));
    let mut texels = vec![Texel::default(); width as usize];
    let mut shuffled = vec![0; width as usize * stored.bytes()];
    for at in region.rows(1) {
        with_row(at.y - region.origin.y, at.layer - region.origin.layer, &mut |row| {
            if operations.is_none() && is_verbatim {
                image.write_bytes(at, row);
            } else if operations.is_none() && given.can_shuffle_to(stored) {
                given.shuffle_row(row, stored, &mut shuffled);
                image.write_bytes(at, &shuffled);
            } else {
                decode(row, &mut texels);
                image.write_row(at, &texels, mask.as_ref());
            }
        });
    }
}

/// Changes the decoded row that starts at a position.
type AdjustRow<'a> = &'a dyn Fn(Position, &mut [Texel]);

/// Gives the application the pixels of a region of an image, after `adjust` if there is one.
/// Samples are resolved, and sRGB codes are returned as they are.
pub fn download(
    image: &ImageView,
    region: Region,
    bytes: &mut ClientRoom,
    addressing: &Addressing,
    client: &ClientFormat,
    adjust: Option<AdjustRow>,
) {
    let plain = image.without_srgb();
    let (stored, width) = (plain.format().layout(), region.extent.width);
    let is_direct = adjust.is_none() && image.samples() == 1 && !image.format().is_compressed();
    let mut texels = vec![Texel::default(); width as usize];
    let mut unshuffled = vec![0; width as usize * stored.bytes()];
    for at in region.rows(1) {
        let mut fill = |row: &mut [u8]| {
            if is_direct && *stored == client.layout {
                plain.read_bytes(at, row);
            } else if is_direct && stored.can_shuffle_to(&client.layout) {
                plain.read_bytes(at, &mut unshuffled);
                stored.shuffle_row(&unshuffled, &client.layout, row);
            } else {
                plain.read_resolved_row(at, &mut texels);
                if let Some(adjust) = adjust {
                    adjust(at, &mut texels);
                }
                adapt(&mut texels, client.base, stored, &client.layout);
                client.layout.encode_row(&texels, row);
            }
            if addressing.swaps_bytes {
                swap_bytes(row, client.unit_bytes);
            }
        };
        let (y, layer) = (at.y - region.origin.y, at.layer - region.origin.layer);
        if addressing.bits.is_none() {
            bytes.write_row(addressing.row(y, layer, width), fill);
            continue;
        }
        let mut indices = vec![0; width as usize];
        fill(&mut indices);
        for (index, x) in indices.into_iter().zip(0..) {
            let (byte, mask) = addressing.locate([x, y], layer);
            bytes.write_bits(byte, mask, index & 1 != 0);
        }
    }
}
