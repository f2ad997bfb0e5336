//! The memory of one mipmap level.
//!
//! Many threads may read and write one image at once: bands of a draw, shader stores, a texture that is sampled while
//! it is drawn to, or another context. GL leaves the values of such races undefined, but Rust must not, so every
//! access is a relaxed atomic, which compiles to a plain load or store. All views of an image have one element size,
//! so accesses of different widths never meet.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32};

use bytemuck::Zeroable;

use super::{Extent, Position, Region};
use crate::exec::allocation::{self, OutOfMemory};
use crate::exec::format::{Format, MAX_ELEMENT_BYTES};

/// The most bytes in one image. Larger ones are refused rather than left to the kernel's overcommit, and any byte
/// offset fits a signed 32-bit vector lane.
const MAX_IMAGE_BYTES: u64 = i32::MAX as u64;

/// Elements (texels, or compressed blocks) in tight rows. Each sample of each layer is a plane of its own.
pub struct Image {
    cells: Cells,
    extent: Extent,
    /// The extent in elements.
    grid: Extent,
    samples: u32,
    element_bytes: usize,
}

/// The widest cell that divides an element.
enum Cells {
    Bytes(Box<[AtomicU8]>),
    Halves(Box<[AtomicU16]>),
    Words(Box<[AtomicU32]>),
}

/// Runs `$body` with `$cells` bound to the slice of cells, `$int` to their integer type and `$size` to their size.
macro_rules! with_cells {
    ($image:expr, |$cells:ident, $int:ident, $size:ident| $body:expr) => {
        match &$image.cells {
            Cells::Bytes($cells) => with_cells!(@ u8, $int, $size, $body),
            Cells::Halves($cells) => with_cells!(@ u16, $int, $size, $body),
            Cells::Words($cells) => with_cells!(@ u32, $int, $size, $body),
        }
    };
    (@ $type:ty, $int:ident, $size:ident, $body:expr) => {{
        type $int = $type;
        const $size: usize = size_of::<$type>();
        $body
    }};
}

impl Image {
    /// An image of zeroes. The allocator supplies the zeroes, so untouched pages cost nothing.
    pub fn new(format: Format, extent: Extent, samples: u32) -> Result<Self, OutOfMemory> {
        fn zeroed<T: Zeroable>(bytes: usize) -> Result<Box<[T]>, OutOfMemory> {
            bytemuck::try_zeroed_slice_box(bytes / size_of::<T>()).map_err(|()| OutOfMemory)
        }
        let bytes = Self::byte_size(format, extent, samples)?;
        allocation::check_kept(bytes)?;
        let element_bytes = format.element_bytes();
        let cells = match element_bytes {
            1 => Cells::Bytes(zeroed(bytes)?),
            2 => Cells::Halves(zeroed(bytes)?),
            _ => Cells::Words(zeroed(bytes)?),
        };
        let grid = Region::whole(extent).in_blocks(format.block_size()).extent;
        Ok(Self { cells, extent, grid, samples, element_bytes })
    }

    /// The memory that such an image takes, unless it is too large.
    pub fn byte_size(format: Format, extent: Extent, samples: u32) -> Result<usize, OutOfMemory> {
        let grid = Region::whole(extent).in_blocks(format.block_size()).extent;
        let factors = [grid.width, grid.height, grid.layers, samples];
        let bytes = factors.iter().fold(format.element_bytes() as u64, |bytes, n| bytes.saturating_mul(u64::from(*n)));
        if bytes <= MAX_IMAGE_BYTES { Ok(bytes as usize) } else { Err(OutOfMemory) }
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// 1 unless the image is multisample.
    pub fn samples(&self) -> u32 {
        self.samples
    }

    /// The byte offset of the element at `at`, which counts elements.
    #[inline]
    fn offset(&self, at: Position) -> usize {
        let plane = at.layer as usize * self.samples as usize + at.sample as usize;
        let row = plane * self.grid.height as usize + at.y as usize;
        (row * self.grid.width as usize + at.x as usize) * self.element_bytes
    }

    /// The elements of some layers, if each is one word.
    pub(super) fn single_words(&self, layers: Range<u32>) -> Option<&[AtomicU32]> {
        let start = |layer| self.offset(Position::new(0, 0, layer)) / 4;
        match &self.cells {
            Cells::Words(cells) if self.element_bytes == 4 => cells.get(start(layers.start)..start(layers.end)),
            _ => None,
        }
    }

    /// One word of an element, or all of a smaller one.
    #[inline]
    pub(super) fn load_word(&self, at: Position, word: usize) -> u32 {
        match &self.cells {
            Cells::Bytes(cells) => cells[self.offset(at)].load(Relaxed).into(),
            Cells::Halves(cells) => cells[self.offset(at) / 2].load(Relaxed).into(),
            Cells::Words(cells) => cells[self.offset(at) / 4 + word].load(Relaxed),
        }
    }

    #[inline]
    pub(super) fn store_word(&self, at: Position, word: usize, value: u32) {
        match &self.cells {
            Cells::Bytes(cells) => cells[self.offset(at)].store(value as u8, Relaxed),
            Cells::Halves(cells) => cells[self.offset(at) / 2].store(value as u16, Relaxed),
            Cells::Words(cells) => cells[self.offset(at) / 4 + word].store(value, Relaxed),
        }
    }

    /// Copies out the elements that start at `at`.
    #[inline]
    pub fn read(&self, at: Position, bytes: &mut [u8]) {
        with_cells!(self, |cells, Int, SIZE| {
            let cells = &cells[self.offset(at) / SIZE..][..bytes.len() / SIZE];
            for (slot, cell) in bytes.as_chunks_mut::<SIZE>().0.iter_mut().zip(cells) {
                *slot = Int::to_le_bytes(cell.load(Relaxed));
            }
        })
    }

    /// Replaces each number of an element, counted from the start of `layer`, with that element, or with zero if there
    /// is none. Elements must be of at most four bytes.
    #[inline(always)]
    pub fn look_up<const N: usize>(&self, layer: u32, elements: &mut [u32; N]) {
        with_cells!(self, |cells, Int, SIZE| {
            let cells = &cells[self.offset(Position::new(0, 0, layer)) / SIZE..];
            for element in elements {
                *element = cells.get(*element as usize).map_or(0, |cell| Int::into(cell.load(Relaxed)));
            }
        })
    }

    /// Replaces the elements that start at `at`.
    #[inline]
    pub fn write(&self, at: Position, bytes: &[u8]) {
        with_cells!(self, |cells, Int, SIZE| {
            let cells = &cells[self.offset(at) / SIZE..][..bytes.len() / SIZE];
            for (value, cell) in bytes.as_chunks::<SIZE>().0.iter().zip(cells) {
                cell.store(Int::from_le_bytes(*value), Relaxed);
            }
        })
    }

    /// Sets the bits of `mask` to those of `value`, in `count` elements from `at`.
    pub fn fill(&self, at: Position, count: u32, value: &[u8; MAX_ELEMENT_BYTES], mask: &[u8; MAX_ELEMENT_BYTES]) {
        with_cells!(self, |cells, Int, SIZE| {
            let stride = self.element_bytes / SIZE;
            let cells = &cells[self.offset(at) / SIZE..][..count as usize * stride];
            let parts = value.as_chunks::<SIZE>().0.iter().zip(mask.as_chunks::<SIZE>().0).take(stride);
            for (part, (value, mask)) in parts.enumerate() {
                let (value, mask) = (Int::from_le_bytes(*value), Int::from_le_bytes(*mask));
                let column = cells.iter().skip(part).step_by(stride);
                let merged = |old: Int| old & !mask | value & mask;
                match mask {
                    0 => {}
                    Int::MAX if stride == 1 => cells.iter().for_each(|cell| cell.store(value, Relaxed)),
                    Int::MAX => column.for_each(|cell| cell.store(value, Relaxed)),
                    _ if stride == 1 => cells.iter().for_each(|cell| cell.store(merged(cell.load(Relaxed)), Relaxed)),
                    _ => column.for_each(|cell| cell.store(merged(cell.load(Relaxed)), Relaxed)),
                }
            }
        })
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Image").field("extent", &self.extent).field("samples", &self.samples).finish()
    }
}
