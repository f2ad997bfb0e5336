//! A bound range of a buffer, as shaders reach it.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};

use super::CHUNK;

/// Borrowed bytes that any number of bindings and threads may share. A read out of range gives zero, and a write out
/// of range or to a read-only view is dropped. The default is empty.
///
/// Every access is a relaxed atomic, which compiles to a plain load or store.
#[derive(Clone, Copy, Debug)]
pub struct BufferView<'a> {
    start: *mut u8,
    len: usize,
    /// How many words can be read: none if `start` is not aligned.
    words: usize,
    writable: bool,
    borrow: PhantomData<&'a [AtomicU8]>,
}

// SAFETY: the view is a shared borrow of bytes that are only ever accessed atomically.
unsafe impl Send for BufferView<'_> {}
// SAFETY: as above.
unsafe impl Sync for BufferView<'_> {}

impl Default for BufferView<'_> {
    fn default() -> Self {
        Self::read_only(&[])
    }
}

impl<'a> BufferView<'a> {
    fn new(start: *mut u8, len: usize, writable: bool) -> Self {
        let words = if start.cast::<u32>().is_aligned() { len / 4 } else { 0 };
        Self { start, len, words, writable, borrow: PhantomData }
    }

    pub fn read_only(bytes: &'a [u8]) -> Self {
        Self::new(bytes.as_ptr().cast_mut(), bytes.len(), false)
    }

    /// Make one for each buffer, and take every binding of that buffer from it with [`Self::range`].
    pub fn writable(bytes: &'a mut [u8]) -> Self {
        Self::new(bytes.as_mut_ptr(), bytes.len(), true)
    }

    /// As much of these bytes as the view has.
    pub fn range(self, bytes: Range<usize>) -> Self {
        let end = bytes.end.min(self.len);
        let start = bytes.start.min(end);
        Self::new(self.start.wrapping_add(start), end - start, self.writable)
    }

    pub fn byte_len(self) -> usize {
        self.len
    }

    /// Where its words are in memory, which shows whether two views overlap.
    pub fn word_addresses(self) -> Range<usize> {
        let first = self.start.addr() / 4;
        first..first + self.words
    }

    pub fn word_len(self) -> usize {
        self.words
    }

    #[inline]
    fn word_cell(self, index: usize) -> Option<&'a AtomicU32> {
        // SAFETY: the word is aligned and inside the borrow. Only a writable view is stored through.
        (index < self.words).then(|| unsafe { AtomicU32::from_ptr(self.start.cast::<u32>().add(index)) })
    }

    #[inline]
    fn byte_cell(self, offset: usize) -> Option<&'a AtomicU8> {
        // SAFETY: the byte is inside the borrow. Only a writable view is stored through.
        (offset < self.len).then(|| unsafe { AtomicU8::from_ptr(self.start.add(offset)) })
    }

    #[inline]
    pub fn word(self, index: usize) -> u32 {
        self.word_cell(index).map_or(0, |cell| cell.load(Relaxed))
    }

    #[inline]
    pub fn set_word(self, index: usize, word: u32) {
        if let Some(cell) = self.word_cell(index).filter(|_| self.writable) {
            cell.store(word, Relaxed);
        }
    }

    #[inline]
    fn chunk_cells(self, first: usize) -> Option<&'a [AtomicU32; CHUNK]> {
        // SAFETY: the words are aligned and inside the borrow. Only a writable view is stored through.
        (first.saturating_add(CHUNK) <= self.words).then(|| unsafe { &*self.start.cast::<u32>().add(first).cast() })
    }

    /// Consecutive words, if all are in range.
    #[inline]
    pub(super) fn chunk(self, first: usize) -> Option<[u32; CHUNK]> {
        self.chunk_cells(first).map(|cells| std::array::from_fn(|lane| cells[lane].load(Relaxed)))
    }

    /// Writes consecutive words if all can be written, and says whether it did.
    #[inline]
    pub(super) fn set_chunk(self, first: usize, words: &[u32; CHUNK]) -> bool {
        let Some(cells) = self.chunk_cells(first).filter(|_| self.writable) else { return false };
        cells.iter().zip(words).for_each(|(cell, &word)| cell.store(word, Relaxed));
        true
    }

    #[inline]
    pub fn read_bytes(self, offset: usize, bytes: &mut [u8]) {
        for (at, byte) in bytes.iter_mut().enumerate() {
            *byte = self.byte_cell(offset.saturating_add(at)).map_or(0, |cell| cell.load(Relaxed));
        }
    }

    #[inline]
    pub fn write_bytes(self, offset: usize, bytes: &[u8]) {
        for (at, &byte) in bytes.iter().enumerate() {
            if let Some(cell) = self.byte_cell(offset.saturating_add(at)).filter(|_| self.writable) {
                cell.store(byte, Relaxed);
            }
        }
    }
}
