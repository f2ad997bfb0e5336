//! The elements of two quads at a time, for the rasterizer.

use std::sync::atomic::AtomicU32;

use super::{ImageView, Position};

/// The lower left texel of two by two.
pub type QuadPlace = Position;

/// The lower and upper row of one quad, and of another.
pub type QuadRows<'a> = [&'a [AtomicU32; 2]; 4];

/// An image of one layer and one sample, whose elements are words and whose quads are all whole.
#[derive(Clone, Copy)]
pub struct PlainQuads<'a> {
    cells: &'a [AtomicU32],
    width: usize,
}

impl<'a> PlainQuads<'a> {
    /// The cells of two quads within the image. Each place has x in its low half and y in its high half.
    #[inline(always)]
    pub fn rows(&self, [first, second]: [u32; 2]) -> QuadRows<'a> {
        let index = |place: u32| (place >> 16) as usize * self.width + (place & 0xffff) as usize;
        let (a, b) = (index(first), index(second));
        assert!(a.max(b) + self.width + 2 <= self.cells.len(), "a quad is outside its image");
        // SAFETY: it is called only for the four rows that the assertion has found within the cells.
        let row = |index: usize| unsafe { &*self.cells.as_ptr().add(index).cast() };
        [row(a), row(a + self.width), row(b), row(b + self.width)]
    }
}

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

    /// The same image, if it is simple enough.
    pub fn plain(&self) -> Option<PlainQuads<'a>> {
        let is_plain = self.cells.len() == self.width * self.height && (self.width | self.height) & 1 == 0;
        is_plain.then_some(PlainQuads { cells: self.cells, width: self.width })
    }

    /// How many words an element has. A smaller element is the low bits of one.
    pub fn words(&self) -> usize {
        self.view.format().element_bytes().div_ceil(4)
    }

    /// The cells of both quads, if each element is one word and all are within the image.
    #[inline(always)]
    pub fn rows(&self, [first, second]: &[QuadPlace; 2]) -> Option<QuadRows<'a>> {
        let index = |at: &QuadPlace| {
            let plane = at.layer as usize * self.samples + at.sample as usize;
            (plane * self.height + at.y as usize) * self.width + at.x as usize
        };
        let (a, b) = (index(first), index(second));
        let is_whole = (first.x.max(second.x) as usize + 2 <= self.width)
            & (first.y.max(second.y) as usize + 2 <= self.height)
            & (a.max(b).saturating_add(self.width + 2) <= self.cells.len());
        // SAFETY: it is called only for the four rows that the last condition has found within the cells.
        let row = |index: usize| unsafe { &*self.cells.as_ptr().add(index).cast() };
        if is_whole { Some([row(a), row(a + self.width), row(b), row(b + self.width)]) } else { None }
    }

    /// Each lane that is within the image, and its texel.
    fn texels(&self, places: [QuadPlace; 2]) -> impl DoubleEndedIterator<Item = (usize, Position)> {
        let texel = move |lane: usize| {
            let place = places[lane / 4];
            (lane, Position { x: place.x + (lane & 1) as u32, y: place.y + (lane >> 1 & 1) as u32, ..place })
        };
        (0..8).map(texel).filter(|(_, at)| (at.x as usize) < self.width && (at.y as usize) < self.height)
    }

    /// One word of each element.
    #[inline(never)]
    pub fn load(&self, places: [QuadPlace; 2], word: usize) -> [u32; 8] {
        let mut lanes = [0; 8];
        self.texels(places).for_each(|(lane, at)| lanes[lane] = self.view.load_word(at, word));
        lanes
    }

    /// Replaces one word of each element. If both quads are at one place, the first wins.
    #[inline(never)]
    pub fn store(&self, places: [QuadPlace; 2], word: usize, lanes: [u32; 8]) {
        self.texels(places).rev().for_each(|(lane, at)| self.view.store_word(at, word, lanes[lane]));
    }
}
