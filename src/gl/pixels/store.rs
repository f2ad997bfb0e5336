//! `glPixelStore`, and where it puts each row of an image in memory (GL 4.6 §8.4.1, §8.4.4.1).

use super::ClientFormat;
use crate::exec::format::Format;
use crate::exec::image::{Extent, Region};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Alignment,
    RowLength,
    ImageHeight,
    SkipPixels,
    SkipRows,
    SkipImages,
    SwapBytes,
    LsbFirst,
    BlockWidth,
    BlockHeight,
    BlockDepth,
    BlockSize,
}

/// Each setting, with its names for packing and for unpacking.
const SETTINGS: [(Setting, GLenum, GLenum); 12] = [
    (Setting::Alignment, GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT),
    (Setting::RowLength, GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH),
    (Setting::ImageHeight, GL_PACK_IMAGE_HEIGHT, GL_UNPACK_IMAGE_HEIGHT),
    (Setting::SkipPixels, GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS),
    (Setting::SkipRows, GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS),
    (Setting::SkipImages, GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES),
    (Setting::SwapBytes, GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES),
    (Setting::LsbFirst, GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST),
    (Setting::BlockWidth, GL_PACK_COMPRESSED_BLOCK_WIDTH, GL_UNPACK_COMPRESSED_BLOCK_WIDTH),
    (Setting::BlockHeight, GL_PACK_COMPRESSED_BLOCK_HEIGHT, GL_UNPACK_COMPRESSED_BLOCK_HEIGHT),
    (Setting::BlockDepth, GL_PACK_COMPRESSED_BLOCK_DEPTH, GL_UNPACK_COMPRESSED_BLOCK_DEPTH),
    (Setting::BlockSize, GL_PACK_COMPRESSED_BLOCK_SIZE, GL_UNPACK_COMPRESSED_BLOCK_SIZE),
];

/// The settings of one direction.
#[derive(Clone, Copy)]
pub struct PixelStore([u32; SETTINGS.len()]);

impl Default for PixelStore {
    fn default() -> Self {
        Self(SETTINGS.map(|row| if row.0 == Setting::Alignment { 4 } else { 0 }))
    }
}

#[derive(Clone, Copy, Default)]
pub struct PixelStores {
    pub pack: PixelStore,
    pub unpack: PixelStore,
}

impl PixelStores {
    /// The value of a `GL_PACK_*` or `GL_UNPACK_*` name.
    pub fn get(&self, name: GLenum) -> Option<u32> {
        let (setting, packs) = find(name)?;
        Some(if packs { self.pack } else { self.unpack }.0[setting as usize])
    }
}

/// The setting with this name, and whether it is for packing.
fn find(name: GLenum) -> Option<(Setting, bool)> {
    SETTINGS.iter().find(|row| row.1 == name || row.2 == name).map(|row| (row.0, row.1 == name))
}

impl Context {
    /// Runs a command from a display list, which has its own pixels and the settings that they were given with.
    pub fn with_unpacking(&mut self, store: PixelStore, command: impl FnOnce(&mut Self) -> GlResult) -> GlResult {
        let before = (std::mem::replace(&mut self.pixel_stores.unpack, store), self.buffers.unpack_binding().take());
        let outcome = command(self);
        (self.pixel_stores.unpack, *self.buffers.unpack_binding()) = before;
        outcome
    }

    /// `glPixelStore`.
    pub fn set_pixel_store(&mut self, name: GLenum, value: f64) -> GlResult {
        let in_es = |&(setting, packs): &(Setting, bool)| match setting {
            Setting::Alignment | Setting::RowLength | Setting::SkipPixels | Setting::SkipRows => true,
            Setting::ImageHeight | Setting::SkipImages => !packs,
            _ => false,
        };
        let found = find(name).filter(|found| !self.api.is_es() || in_es(found));
        let (setting, packs) = found.ok_or_else(|| GlError::bad_enum("pixel storage parameter", name))?;
        let is_flag = matches!(setting, Setting::SwapBytes | Setting::LsbFirst);
        let value = if is_flag { i32::from(value != 0.0) } else { value.round() as i32 };
        ensure!(value >= 0, InvalidValue, "{} cannot be negative ({value})", EnumName(name));
        let is_valid = setting != Setting::Alignment || matches!(value, 1 | 2 | 4 | 8);
        ensure!(is_valid, InvalidValue, "an alignment is 1, 2, 4 or 8, not {value}");
        let store = if packs { &mut self.pixel_stores.pack } else { &mut self.pixel_stores.unpack };
        store.0[setting as usize] = value as u32;
        Ok(())
    }
}

/// How the layers of an image follow each other in the application's memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    /// There is one layer.
    Flat,
    /// Each layer is a row of a two-dimensional image, as for a 1D array.
    Rows,
    Volume,
}

/// The places of an image's rows in the application's memory. Every row lies within `size` bytes.
#[derive(Clone, Copy)]
pub struct Addressing {
    start: usize,
    pixel_bytes: usize,
    row_stride: usize,
    layer_stride: usize,
    pub size: usize,
    /// An offset into a pixel buffer must be a multiple of this.
    pub unit_bytes: usize,
    pub swaps_bytes: bool,
    /// Of a bitmap.
    pub bits: Option<Bits>,
}

/// How pixels of one bit lie in the bytes of a row.
#[derive(Clone, Copy, Default)]
pub struct Bits {
    skipped: u32,
    lowest_first: bool,
}

impl Addressing {
    /// One row of bytes.
    pub fn of_bytes(size: usize) -> Self {
        Self {
            start: 0,
            pixel_bytes: 1,
            row_stride: size,
            layer_stride: size,
            size,
            unit_bytes: 1,
            swaps_bytes: false,
            bits: None,
        }
    }

    /// The bytes of the first `width` pixels of a row.
    pub fn row(&self, row: u32, layer: u32, width: u32) -> Range<usize> {
        let start = self.start + layer as usize * self.layer_stride + row as usize * self.row_stride;
        start..start + width as usize * self.pixel_bytes
    }

    /// The part of the image that starts at the given pixel.
    pub fn shifted(self, x: u32, y: u32, layer: u32) -> Self {
        let bits = self.bits.map(|bits| Bits { skipped: bits.skipped + x, ..bits });
        Self { start: self.row(y, layer, if bits.is_some() { 0 } else { x }).end, bits, ..self }
    }

    /// The byte that holds a pixel of a bitmap, and its bit.
    pub fn locate(&self, [x, y]: [u32; 2], layer: u32) -> (usize, u8) {
        let Bits { skipped, lowest_first } = self.bits.unwrap_or_default();
        let bit = x + skipped;
        (self.row(y, layer, bit / 8).end, if lowest_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }
}

impl PixelStore {
    fn get(&self, setting: Setting) -> u32 {
        self.0[setting as usize]
    }

    pub fn address(&self, client: &ClientFormat, extent: Extent, arrangement: Arrangement) -> GlResult<Addressing> {
        if client.names.data_type == GL_BITMAP {
            return self.address_bit_layers(extent, arrangement);
        }
        let addressing = self.address_elements(client.layout.bytes(), extent, arrangement)?;
        let swaps_bytes = self.get(Setting::SwapBytes) != 0 && client.unit_bytes > 1;
        Ok(Addressing { unit_bytes: client.unit_bytes, swaps_bytes, ..addressing })
    }

    pub fn address_bits(&self, extent: Extent) -> GlResult<Addressing> {
        self.address_bit_layers(extent, Arrangement::Flat)
    }

    fn address_bit_layers(&self, extent: Extent, arrangement: Arrangement) -> GlResult<Addressing> {
        let (length, skipped, mut bytes) = (self.get(Setting::RowLength), self.get(Setting::SkipPixels), *self);
        bytes.0[Setting::RowLength as usize] = if length == 0 { extent.width } else { length }.div_ceil(8);
        bytes.0[Setting::SkipPixels as usize] = skipped / 8;
        let width = if extent.is_empty() { 0 } else { (extent.width + skipped % 8).div_ceil(8) };
        let bytes = bytes.address_elements(1, Extent { width, ..extent }, arrangement)?;
        let bits = Bits { skipped: skipped % 8, lowest_first: self.get(Setting::LsbFirst) != 0 };
        Ok(Addressing { bits: Some(bits), ..bytes })
    }

    /// Whether these settings apply to compressed images.
    pub fn addresses_blocks(&self) -> bool {
        self.get(Setting::BlockSize) != 0
    }

    /// Addresses rows of blocks. A setting counts only if the block's size along its axis is given (GL 4.6 §8.7).
    pub fn address_blocks(&self, format: Format, extent: Extent, arrangement: Arrangement) -> GlResult<Addressing> {
        let mut blocks = Self([0; SETTINGS.len()]);
        blocks.0[Setting::Alignment as usize] = 1;
        let axes = [
            (Setting::RowLength, Setting::BlockWidth),
            (Setting::SkipPixels, Setting::BlockWidth),
            (Setting::ImageHeight, Setting::BlockHeight),
            (Setting::SkipRows, Setting::BlockHeight),
            (Setting::SkipImages, Setting::BlockDepth),
        ];
        for (setting, axis) in axes {
            let (value, block) = (self.get(setting), self.get(axis));
            if block != 0 && self.get(Setting::BlockSize) != 0 {
                let is_whole = matches!(setting, Setting::RowLength | Setting::ImageHeight) || value % block == 0;
                ensure!(is_whole, InvalidOperation, "a skip of {value} is not a whole number of blocks of {block}");
                blocks.0[setting as usize] = value.div_ceil(block);
            }
        }
        let grid = Region::whole(extent).in_blocks(format.block_size()).extent;
        blocks.address_elements(format.element_bytes(), grid, arrangement)
    }

    fn address_elements(&self, pixel_bytes: usize, extent: Extent, arrangement: Arrangement) -> GlResult<Addressing> {
        // No product of these 32-bit values overflows 128 bits.
        let get = |setting| u128::from(self.get(setting));
        let or = |setting, default: u32| if get(setting) == 0 { u128::from(default) } else { get(setting) };
        let pixel = pixel_bytes as u128;
        let row_stride = (or(Setting::RowLength, extent.width) * pixel).next_multiple_of(get(Setting::Alignment));
        let (layer_stride, skipped_layers) = match arrangement {
            Arrangement::Volume => (row_stride * or(Setting::ImageHeight, extent.height), get(Setting::SkipImages)),
            Arrangement::Flat | Arrangement::Rows => (row_stride, 0),
        };
        let start =
            skipped_layers * layer_stride + get(Setting::SkipRows) * row_stride + get(Setting::SkipPixels) * pixel;
        let last = |count: u32| u128::from(count.saturating_sub(1));
        let end = start
            + last(extent.layers) * layer_stride
            + last(extent.height) * row_stride
            + u128::from(extent.width) * pixel;
        let size = isize::try_from(if extent.is_empty() { 0 } else { end })
            .map_err(|_| error!(InvalidOperation, "the pixel storage settings reach past the end of memory"))?;
        Ok(Addressing {
            start: start as usize,
            pixel_bytes,
            row_stride: row_stride as usize,
            layer_stride: layer_stride as usize,
            size: size as usize,
            unit_bytes: 1,
            swaps_bytes: false,
            bits: None,
        })
    }
}
