//! Two by two pixels of a primitive: the unit that is tested, shaded and written.

use super::vector::Vector;
use super::window_primitive::{Planes, WindowPrimitive};
use crate::exec::image::{QuadPlace, QuadRows, Quads, SAMPLES};

/// Bit `4 * sample + pixel`, with pixels in the order of a shader's lanes.
pub type Samples = u32;

/// Times this, the bits of four pixels become those of all their samples.
pub const EACH_SAMPLE: Samples = 0x1111_1111;

/// The pixels that have any sample.
#[inline(always)]
pub fn pixels_of(samples: Samples) -> Samples {
    let halves = samples | samples >> 16;
    let quarters = halves | halves >> 8;
    (quarters | quarters >> 4) & 15
}

/// All four pixels of each sample that has its bit in `mask`.
pub fn whole_samples(mask: u32) -> Samples {
    let fours = (mask & 15) | (mask & 0xf0) << 12;
    let twos = (fours | fours << 6) & 0x0303_0303;
    ((twos | twos << 3) & EACH_SAMPLE) * 15
}

#[derive(Clone, Copy)]
pub struct Quad<'f> {
    pub primitive: &'f WindowPrimitive,
    /// The even x of its first pixel in the low half, and the even y in the high half.
    pub place: u32,
    /// What the primitive covers, less what has failed a test.
    pub live: Samples,
}

impl Quad<'_> {
    /// The sample that it is shaded for, when each is shaded on its own.
    pub fn sample(&self) -> usize {
        (self.live.trailing_zeros() / 4 % SAMPLES) as usize
    }

    /// The samples that live in one pixel, a bit for each.
    pub fn sample_mask(&self, pixel: usize) -> u32 {
        let ones = self.live >> pixel & EACH_SAMPLE;
        let twos = (ones | ones >> 3) & 0x0303_0303;
        let fours = (twos | twos >> 6) & 0x000f_000f;
        (fours | fours >> 12) & 255
    }

    #[inline(always)]
    pub fn pixel(&self, pixel: usize) -> [i32; 2] {
        [(self.place & 0xffff) as i32 + (pixel & 1) as i32, (self.place >> 16) as i32 + (pixel >> 1) as i32]
    }

    #[inline(always)]
    pub fn has_primitive_of(&self, other: &Self) -> bool {
        std::ptr::eq(self.primitive, other.primitive)
    }

    #[inline(always)]
    pub fn is_apart_from(&self, other: &Self) -> bool {
        self.place != other.place
    }
}

/// The quads of one vector. A quad that has no partner is paired with a copy of itself in which nothing lives.
#[derive(Clone, Copy)]
pub struct Pair<'f>(pub [Quad<'f>; 2]);

impl<'f> Pair<'f> {
    /// The quad at `at`, with the next if the two can go together; and how many that makes.
    #[inline(always)]
    pub fn take(quads: &[Quad<'f>], at: usize, joins: impl Fn(&Quad<'f>, &Quad<'f>) -> bool) -> (Self, usize) {
        let (first, next) = (quads[at], (at + 1).min(quads.len() - 1));
        let is_joined = (next > at) & joins(&first, &quads[next]);
        let mut second = quads[at + usize::from(is_joined)];
        second.live &= Samples::from(is_joined).wrapping_neg();
        (Self([first, second]), 1 + usize::from(is_joined))
    }

    /// A bit for each lane in which a sample lives.
    #[inline(always)]
    pub fn live(&self, sample: u32) -> u32 {
        let [first, second] = &self.0;
        first.live >> (4 * sample) & 15 | (second.live >> (4 * sample) & 15) << 4
    }

    #[inline(always)]
    pub fn places(&self, sample: u32) -> [QuadPlace; 2] {
        let place = |quad: &Quad<'_>| QuadPlace {
            x: quad.place & 0xffff,
            y: quad.place >> 16,
            layer: quad.primitive.source.layer.into(),
            sample,
        };
        [place(&self.0[0]), place(&self.0[1])]
    }
}

/// The window coordinates of the lower left corner of each pixel of the quads at two places.
#[inline(always)]
pub fn corners<V: Vector>([first, second]: [u32; 2]) -> [V; 2] {
    const UP: u32 = 1 << 16;
    let both = V::halves(first, second) | V::new([0, 1, UP, UP + 1, 0, 1, UP, UP + 1]);
    [(both & V::splat(UP - 1)).to_float(), both.shift_right(16).to_float()]
}

/// One sample of a pair's pixels in an image.
#[derive(Clone, Copy)]
pub struct Texels<'a> {
    image: &'a Quads<'a>,
    places: [QuadPlace; 2],
    rows: Option<QuadRows<'a>>,
}

impl<'a> Texels<'a> {
    #[inline(always)]
    pub fn new(image: &'a Quads<'a>, places: [QuadPlace; 2]) -> Self {
        Self { image, places, rows: image.rows(&places) }
    }

    #[inline(always)]
    pub fn load<V: Vector>(&self, word: usize) -> V {
        match self.rows {
            Some(rows) => V::load_rows(rows),
            None => V::new(self.image.load(self.places, word)),
        }
    }

    #[inline(always)]
    pub fn store<V: Vector>(&self, word: usize, lanes: V) {
        match self.rows {
            Some(rows) => lanes.store_rows(rows),
            None => self.image.store(self.places, word, lanes.words()),
        }
    }
}

/// Points of one primitive, from the origin of its planes.
#[derive(Clone, Copy)]
pub struct Points<'p, V> {
    planes: &'p Planes,
    x: V,
    y: V,
}

impl<'p, V: Vector> Points<'p, V> {
    /// Those at `within` each pixel of the quads at two places.
    #[inline(always)]
    pub fn new(planes: &'p Planes, places: [u32; 2], within: [V; 2]) -> Self {
        let ([x, y], [left, bottom]) = (corners::<V>(places), planes.origin);
        Self { planes, x: x + within[0] - V::float(left), y: y + within[1] - V::float(bottom) }
    }

    /// One of the primitive's [`Values`](super::window_primitive::Values).
    #[inline(always)]
    pub fn value(&self, index: usize) -> V {
        let planes = self.planes;
        let change = self.x * V::float(planes.steps[0][index]) + self.y * V::float(planes.steps[1][index]);
        V::float(planes.at_origin[index]) + change
    }
}

/// Quads that wait for a batch to fill.
pub struct Queue<'f> {
    slots: [Quad<'f>; Queue::CAPACITY],
    pub len: usize,
}

impl<'f> Queue<'f> {
    /// More than a batch and a block.
    const CAPACITY: usize = 512;

    pub fn new(any: &'f WindowPrimitive) -> Self {
        Self { slots: [Quad { primitive: any, place: 0, live: 0 }; _], len: 0 }
    }

    /// The quad at `at`, which is below the length.
    #[inline(always)]
    pub fn get(&self, at: usize) -> &Quad<'f> {
        &self.slots[at % Self::CAPACITY]
    }

    #[inline(always)]
    pub fn quads(&mut self) -> &mut [Quad<'f>] {
        &mut self.slots[..self.len]
    }

    /// Puts a quad after the first `len`, and counts it if anything lives in it. It takes no branch.
    #[inline(always)]
    pub fn put(&mut self, len: &mut usize, quad: Quad<'f>) {
        self.slots[*len % Self::CAPACITY] = quad;
        *len += usize::from(quad.live != 0);
    }

    pub fn remove_first(&mut self, count: usize) {
        self.slots.copy_within(count..self.len, 0);
        self.len -= count;
    }
}
