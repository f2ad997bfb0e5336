//! Some layers of an image, read and written as one format.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use super::{Extent, Image, OutOfMemory, Position, Region};
use crate::exec::format::{Format, MAX_BLOCK_TEXELS, MAX_ELEMENT_BYTES, Texel};

/// A cheap, shared handle to pixels. Positions count from its first layer and must lie within [`Self::extent`].
#[derive(Clone, Debug)]
pub struct ImageView {
    image: Arc<Image>,
    format: Format,
    first_layer: u32,
    layers: u32,
}

impl ImageView {
    /// The whole of a new image of zeroes.
    pub fn allocate(format: Format, extent: Extent, samples: u32) -> Result<Self, OutOfMemory> {
        Ok(Self {
            image: Arc::new(Image::new(format, extent, samples)?),
            format,
            first_layer: 0,
            layers: extent.layers,
        })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn extent(&self) -> Extent {
        Extent { layers: self.layers, ..self.image.extent() }
    }

    pub fn samples(&self) -> u32 {
        self.image.samples()
    }

    /// `count` layers from `first`, if the view has them.
    pub fn layers(&self, first: u32, count: u32) -> Option<Self> {
        let fits = first.checked_add(count)? <= self.layers;
        fits.then(|| Self { first_layer: self.first_layer + first, layers: count, ..self.clone() })
    }

    /// The same bytes as another format, if its elements have the same size and shape.
    pub fn reinterpreted(&self, format: Format) -> Option<Self> {
        let shape = |format: Format| (format.element_bytes(), format.block_size());
        (shape(format) == shape(self.format)).then(|| Self { format, ..self.clone() })
    }

    /// The same bytes, read and written with no sRGB conversion.
    pub fn without_srgb(&self) -> Self {
        Self { format: self.format.without_srgb(), ..self.clone() }
    }

    /// Whether both are the same layers of the same image.
    pub fn aliases(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.image, &other.image) && (self.first_layer, self.layers) == (other.first_layer, other.layers)
    }

    #[inline]
    fn locate(&self, at: Position) -> Position {
        Position { layer: self.first_layer + at.layer, ..at }
    }

    /// Copies out stored elements. In a compressed image, `at` counts blocks.
    #[inline]
    pub fn read_bytes(&self, at: Position, bytes: &mut [u8]) {
        self.image.read(self.locate(at), bytes);
    }

    /// See [`Image::look_up`].
    #[inline(always)]
    pub fn look_up<const N: usize>(&self, elements: &mut [u32; N]) {
        self.image.look_up(self.first_layer, elements);
    }

    /// Replaces stored elements. In a compressed image, `at` counts blocks.
    #[inline]
    pub fn write_bytes(&self, at: Position, bytes: &[u8]) {
        self.image.write(self.locate(at), bytes);
    }

    /// The elements of all its layers, if each is one word.
    pub(super) fn single_words(&self) -> Option<&[AtomicU32]> {
        self.image.single_words(self.first_layer..self.first_layer + self.layers)
    }

    /// One word of an element, or all of a smaller one.
    #[inline]
    pub(super) fn load_word(&self, at: Position, word: usize) -> u32 {
        self.image.load_word(self.locate(at), word)
    }

    #[inline]
    pub(super) fn store_word(&self, at: Position, word: usize, value: u32) {
        self.image.store_word(self.locate(at), word, value);
    }

    /// Decodes the texels that start at `at`.
    pub fn read_row(&self, at: Position, texels: &mut [Texel]) {
        if self.format.is_compressed() {
            return self.read_compressed_row(at, texels);
        }
        let layout = self.format.layout();
        let mut buffer = [0; CHUNK * MAX_ELEMENT_BYTES];
        for (texels, x) in texels.chunks_mut(CHUNK).zip((at.x..).step_by(CHUNK)) {
            let bytes = &mut buffer[..texels.len() * layout.bytes()];
            self.read_bytes(Position { x, ..at }, bytes);
            layout.decode_row(bytes, texels);
        }
    }

    fn read_compressed_row(&self, at: Position, texels: &mut [Texel]) {
        let [width, height] = self.format.block_size();
        let mut block = [Texel::default(); MAX_BLOCK_TEXELS];
        for (texel, x) in texels.iter_mut().zip(at.x..) {
            if x == at.x || x % width == 0 {
                self.read_block(Position { x: x / width, y: at.y / height, ..at }, &mut block);
            }
            *texel = block[(at.y % height * width + x % width) as usize];
        }
    }

    fn read_block(&self, at: Position, texels: &mut [Texel; MAX_BLOCK_TEXELS]) {
        let mut bytes = [0; MAX_ELEMENT_BYTES];
        self.read_bytes(at, &mut bytes[..self.format.element_bytes()]);
        self.format.decode_block(&bytes, texels);
    }

    /// Encodes texels from `at` on, keeping the bits outside `mask`. The format must not be compressed.
    pub fn write_row(&self, at: Position, texels: &[Texel], mask: Option<&[u8; MAX_ELEMENT_BYTES]>) {
        let layout = self.format.layout();
        if let Some(mask) = mask {
            for (texel, x) in texels.iter().zip(at.x..) {
                self.image.fill(self.locate(Position { x, ..at }), 1, &layout.encode(*texel), mask);
            }
            return;
        }
        let mut buffer = [0; CHUNK * MAX_ELEMENT_BYTES];
        for (texels, x) in texels.chunks(CHUNK).zip((at.x..).step_by(CHUNK)) {
            let bytes = &mut buffer[..texels.len() * layout.bytes()];
            layout.encode_row(texels, bytes);
            self.write_bytes(Position { x, ..at }, bytes);
        }
    }

    /// Replaces a region, in any format, with the rows that `source` gives for each (row, layer) within it.
    /// A compressed format must have an encoder, and the region must start on a block.
    pub fn write_region(&self, region: Region, mut source: impl FnMut(u32, u32, &mut [Texel])) {
        let [block_width, block_height] = self.format.block_size().map(|size| size as usize);
        let width = region.extent.width as usize;
        let mut band = vec![Texel::default(); width * block_height];
        let blocks = region.in_blocks(self.format.block_size());
        for at in blocks.rows(1) {
            let top = (at.y - blocks.origin.y) * block_height as u32;
            // A block that hangs over the edge repeats the last row and column.
            for (row, y) in band.chunks_mut(width).zip(top..) {
                source(y.min(region.extent.height - 1), at.layer - region.origin.layer, row);
            }
            if !self.format.is_compressed() {
                self.write_row(at, &band, None);
                continue;
            }
            for (left, x) in (0..width).step_by(block_width).zip(at.x..) {
                let texel = |index: usize| {
                    band[index / block_width % block_height * width + (left + index % block_width).min(width - 1)]
                };
                let Some(bytes) = self.format.encode_block(&std::array::from_fn(texel)) else { return };
                self.write_bytes(Position { x, ..at }, &bytes[..self.format.element_bytes()]);
            }
        }
    }

    /// Sets the bits of `mask` to those of `texel`, in every sample of a region. The format must not be compressed.
    pub fn clear(&self, region: Region, texel: Texel, mask: &[u8; MAX_ELEMENT_BYTES]) {
        let layout = self.format.layout();
        // Padding is free to change, and whole cells are stored without being loaded.
        let mask = if *mask == layout.mask([true; 4]) { &[u8::MAX; MAX_ELEMENT_BYTES] } else { mask };
        let value = layout.encode(texel);
        // Whole rows follow each other, so a plane's are one run.
        let Extent { width, height, layers } = region.extent;
        let extent = if width == self.extent().width { Extent::new(width * height, 1, layers) } else { region.extent };
        for at in (Region { extent, ..region }).rows(self.samples()) {
            self.image.fill(self.locate(at), extent.width, &value, mask);
        }
    }

    /// Copies the elements of `source` to `target`, whose elements have the same size. Both places count elements.
    pub fn copy_to(&self, source: Region, target: &Self, origin: Position) {
        let mut row = vec![0; source.extent.width as usize * self.format.element_bytes()];
        let destination = Region { origin, extent: source.extent };
        for (from, to) in source.rows(self.samples()).zip(destination.rows(self.samples())) {
            self.read_bytes(from, &mut row);
            target.write_bytes(to, &row);
        }
    }

    /// Decodes a row with one value for each pixel: the mean of its samples, or the first if they cannot be mixed.
    pub fn read_resolved_row(&self, at: Position, texels: &mut [Texel]) {
        self.read_row(at, texels);
        if self.samples() == 1 || self.format.is_integer() || !self.format.base().is_color() {
            return;
        }
        let mut plane = vec![Texel::default(); texels.len()];
        for sample in 1..self.samples() {
            self.read_row(Position { sample, ..at }, &mut plane);
            for (mean, texel) in texels.iter_mut().zip(&plane) {
                *mean = mix(*mean, *texel, 1.0 / (sample + 1) as f32);
            }
        }
    }
}

/// How many texels are converted at once, on the stack.
const CHUNK: usize = 64;

/// The float texel that lies `weight` of the way from `a` to `b`.
pub(super) fn mix(a: Texel, b: Texel, weight: f32) -> Texel {
    if a == b || weight == 0.0 {
        return a;
    }
    let (a, b) = (a.floats(), b.floats());
    Texel::from_floats(std::array::from_fn(|index| a[index] + (b[index] - a[index]) * weight))
}
