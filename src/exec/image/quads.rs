//! The elements of two quads at a time, for the rasterizer.

use std::sync::atomic::AtomicU32;

use super::{ImageView, Position};

/// The lower left texel of two by two.
pub type QuadPlace = Position;

/// Words come in the order of a fragment shader's lanes. Texels past the image's edge read as zero and are not written.
#[derive(Clone, Copy)]
pub struct Quads<'a> {
    view: &'a ImageView,
    /// Those of the view's layers, if an element is one word.
    cells: &'a [AtomicU32],
    width: usize,
    height: usize,
    samples: usize,
}

impl<'a> Quads<'a> {
    pub fn new(view: &'a ImageView) -> Self {
        let extent = view.extent();
        let [width, height, samples] = [extent.width, extent.height, view.samples()].map(|count| count as usize);
        Self { view, cells: view.single_words().unwrap_or_default(), width, height, samples }
    }

    /// How many words an element has. A smaller element is the low bits of one.
    pub fn words(&self) -> usize {
        self.view.format().element_bytes().div_ceil(4)
    }

    /// Pointers to the two words of each row of both quads, if all of them are in [`Self::cells`].
    #[inline(always)]
    fn rows(&self, [first, second]: &[QuadPlace; 2]) -> Option<[*mut u64; 4]> {
        let index = |at: &QuadPlace| {
            let plane = at.layer as usize * self.samples + at.sample as usize;
            (plane * self.height + at.y as usize) * self.width + at.x as usize
        };
        let (a, b) = (index(first), index(second));
        let is_whole = (first.x.max(second.x) as usize + 2 <= self.width)
            & (first.y.max(second.y) as usize + 2 <= self.height)
            & (a.max(b) + self.width + 2 <= self.cells.len());
        let row = |index: usize| self.cells.as_ptr().wrapping_add(index).cast_mut().cast();
        is_whole.then(|| [row(a), row(a + self.width), row(b), row(b + self.width)])
    }

    /// One word of each element.
    #[inline(always)]
    pub fn load(&self, places: &[QuadPlace; 2], word: usize) -> [u32; 8] {
        let Some([a, b, c, d]) = self.rows(places) else { return self.load_each(*places, word) };
        // SAFETY: `rows` checked the bounds. See the storage module for why no other thread writes these words.
        bytemuck::cast(unsafe { [a.read_unaligned(), b.read_unaligned(), c.read_unaligned(), d.read_unaligned()] })
    }

    /// Replaces one word of each element. If both quads are at one place, the first wins.
    #[inline(always)]
    pub fn store(&self, places: &[QuadPlace; 2], word: usize, lanes: [u32; 8]) {
        let Some(rows) = self.rows(places) else { return self.store_each(*places, word, lanes) };
        let values: [u64; 4] = bytemuck::cast(lanes);
        for row in [2, 3, 0, 1] {
            // SAFETY: `rows` checked the bounds, and the cells may be written through a shared reference. See the
            // storage module for why no other thread uses these words.
            unsafe { rows[row].write_unaligned(values[row]) };
        }
    }

    /// Each lane that is within the image, and its texel.
    fn texels(&self, places: [QuadPlace; 2]) -> impl DoubleEndedIterator<Item = (usize, Position)> {
        let texel = move |lane: usize| {
            let place = places[lane / 4];
            (lane, Position { x: place.x + (lane & 1) as u32, y: place.y + (lane >> 1 & 1) as u32, ..place })
        };
        (0..8).map(texel).filter(|(_, at)| (at.x as usize) < self.width && (at.y as usize) < self.height)
    }

    #[inline(never)]
    fn load_each(&self, places: [QuadPlace; 2], word: usize) -> [u32; 8] {
        let mut lanes = [0; 8];
        self.texels(places).for_each(|(lane, at)| lanes[lane] = self.view.load_word(at, word));
        lanes
    }

    #[inline(never)]
    fn store_each(&self, places: [QuadPlace; 2], word: usize, lanes: [u32; 8]) {
        self.texels(places).rev().for_each(|(lane, at)| self.view.store_word(at, word, lanes[lane]));
    }
}
