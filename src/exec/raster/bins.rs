//! Primitives, sorted into the bands of rows that they touch. Bands span the framebuffer, so that each is one stretch of
//! memory; one thread draws a band, in the order of the primitives.

use crate::exec::allocation::{self, OutOfMemory};
use std::ops::Range;

use super::window_primitive::WindowPrimitive;

/// How a framebuffer is cut.
#[derive(Clone, Copy)]
pub struct Bands {
    /// The height of one is 2 to this power.
    shift: u32,
    pub count: usize,
}

impl Bands {
    /// Enough that the threads finish together, and no more: a primitive is set going again in each that it touches.
    pub fn new(rows: u32, threads: usize) -> Self {
        let shift = (rows as usize / (16 * threads)).clamp(8, 64).ilog2();
        Self { shift, count: rows.div_ceil(1 << shift) as usize }
    }

    pub fn rows(self, band: usize) -> Range<i32> {
        (band << self.shift) as i32..((band + 1) << self.shift) as i32
    }

    #[inline]
    fn touched_by(self, primitive: &WindowPrimitive) -> Range<usize> {
        (primitive.bounds.low[1] >> self.shift) as usize..((primitive.bounds.high[1] - 1) >> self.shift) as usize + 1
    }
}

/// What set-up made of a run of primitives.
#[derive(Default)]
pub struct Bin {
    pub primitives: Vec<WindowPrimitive>,
    /// For each band, a bit for each primitive.
    members: Vec<u64>,
}

impl Bin {
    #[inline]
    fn words_per_band(&self) -> usize {
        self.primitives.len().div_ceil(64)
    }

    pub fn sort(&mut self, bands: Bands) -> Result<(), OutOfMemory> {
        let stride = self.words_per_band();
        self.members.clear();
        allocation::resize_scratch(&mut self.members, stride * bands.count)?;
        for (index, primitive) in self.primitives.iter().enumerate() {
            bands.touched_by(primitive).for_each(|band| self.members[band * stride + index / 64] |= 1 << (index % 64));
        }
        Ok(())
    }
}

/// The primitives of some sorted bins that touch one band, in order.
pub struct BandPrimitives<'f> {
    bins: std::slice::Iter<'f, Bin>,
    /// `None` for all primitives.
    band: Option<usize>,
    /// Those of the current bin that are still to come, and their primitives.
    words: &'f [u64],
    rest: &'f [WindowPrimitive],
    /// What is left of the current word, and its primitives.
    bits: u64,
    primitives: &'f [WindowPrimitive],
}

impl<'f> BandPrimitives<'f> {
    pub fn new(bins: &'f [Bin], band: usize) -> Self {
        Self { bins: bins.iter(), band: Some(band), words: &[], rest: &[], bits: 0, primitives: &[] }
    }

    /// Every primitive. The bins need not be sorted.
    pub fn all(bins: &'f [Bin]) -> Self {
        Self { band: None, ..Self::new(bins, 0) }
    }
}

impl<'f> Iterator for BandPrimitives<'f> {
    type Item = &'f WindowPrimitive;

    #[inline(always)]
    fn next(&mut self) -> Option<&'f WindowPrimitive> {
        while self.bits == 0 {
            if self.rest.is_empty() {
                let bin = self.bins.next()?;
                let stride = bin.words_per_band();
                self.words = self.band.map_or(&[], |band| &bin.members[band * stride..][..stride]);
                self.rest = &bin.primitives;
            } else {
                (self.primitives, self.rest) = self.rest.split_at(self.rest.len().min(64));
                self.bits = self.words.split_off_first().copied().unwrap_or(u64::MAX >> (64 - self.primitives.len()));
            }
        }
        let index = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        self.primitives.get(index)
    }
}
