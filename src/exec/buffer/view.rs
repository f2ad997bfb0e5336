//! A bound range of a buffer, as shaders reach it.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// Borrowed bytes that any number of bindings and threads may share. A read out of range gives zero, and a write out
/// of range or to a read-only view is dropped. The default is empty.
///
/// A writable view lies within atomic words and is reached only through those, so accesses of different widths never
/// race. A read-only one takes volatile loads, since the application may be writing it. Either compiles to a plain
/// load or store.
#[derive(Clone, Copy, Debug)]
pub struct BufferView<'a> {
    start: *const u8,
    len: usize,
    /// How many words can be read: none if `start` is not aligned.
    words: usize,
    writable: bool,
    borrow: PhantomData<&'a [AtomicU32]>,
}

// SAFETY: the view is a shared borrow, either of atomics or of bytes that no Rust code writes.
unsafe impl Send for BufferView<'_> {}
// SAFETY: as above.
unsafe impl Sync for BufferView<'_> {}

impl Default for BufferView<'_> {
    fn default() -> Self {
        Self::read_only(&[])
    }
}

impl<'a> BufferView<'a> {
    fn new(start: *const u8, len: usize, writable: bool) -> Self {
        let words = if start.cast::<u32>().is_aligned() { len / 4 } else { 0 };
        Self { start, len, words, writable, borrow: PhantomData }
    }

    pub fn read_only(bytes: &'a [u8]) -> Self {
        Self::new(bytes.as_ptr(), bytes.len(), false)
    }

    /// A read-only view of bytes with any alignment.
    ///
    /// # Safety
    /// `start` must be readable for `len` bytes during `'a`, and the driver must not write them meanwhile.
    pub unsafe fn from_raw(start: *const u8, len: usize) -> Self {
        Self::new(start, len, false)
    }

    pub fn writable(words: &'a mut [u32]) -> Self {
        Self::new(words.as_mut_ptr().cast(), size_of_val(words), true)
    }

    pub(super) fn of_cells(cells: &'a [AtomicU32]) -> Self {
        Self::new(cells.as_ptr().cast(), size_of_val(cells), true)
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

    /// `N` words, if they are all in range and writable.
    #[inline(always)]
    fn cells<const N: usize>(self, first: usize) -> Option<&'a [AtomicU32; N]> {
        let exist = self.writable && self.has_words(first, N);
        // SAFETY: the words are aligned and in range, and those of a writable view are borrowed as atomics.
        exist.then(|| unsafe { &*self.start.cast::<u32>().add(first).cast() })
    }

    #[inline(always)]
    fn has_words(self, first: usize, count: usize) -> bool {
        first < self.words && count <= self.words - first
    }

    /// The word that holds a byte, and the place of the byte in it, if it is in range and writable.
    #[inline]
    fn cell_of_byte(self, offset: usize) -> Option<(&'a AtomicU32, usize)> {
        let byte = (self.writable && offset < self.len).then(|| self.start.wrapping_add(offset))?;
        let place = byte.addr() % 4;
        // SAFETY: a writable view was cut from a borrow of whole atomic words, and this is the one that holds the byte.
        Some((unsafe { &*byte.sub(place).cast() }, place))
    }

    #[inline]
    pub fn word(self, index: usize) -> u32 {
        self.chunk(index).map_or(0, |[word]| word)
    }

    #[inline]
    pub fn set_word(self, index: usize, word: u32) {
        self.set_chunk(index, &[word]);
    }

    /// Changes a word in one step, even if the application changes it too, and gives what it was.
    #[inline]
    pub fn update_word(self, index: usize, change: impl Fn(u32) -> u32) -> u32 {
        let Some([cell]) = self.cells(index) else { return self.word(index) };
        let changed = |before| Some(change(before)).filter(|&after| after != before);
        cell.try_update(Relaxed, Relaxed, changed).unwrap_or_else(|before| before)
    }

    /// Consecutive words, if all are in range.
    #[inline(always)]
    pub fn chunk<const N: usize>(self, first: usize) -> Option<[u32; N]> {
        if self.writable {
            return self.cells::<N>(first).map(|cells| std::array::from_fn(|lane| cells[lane].load(Relaxed)));
        }
        // SAFETY: the words are aligned and in range, and the driver does not write a read-only view's.
        self.has_words(first, N)
            .then(|| unsafe { self.start.cast::<u32>().add(first).cast::<[u32; N]>().read_volatile() })
    }

    /// Writes consecutive words if all can be written, and says whether it did.
    #[inline]
    pub fn set_chunk<const N: usize>(self, first: usize, words: &[u32; N]) -> bool {
        let Some(cells) = self.cells::<N>(first) else { return false };
        cells.iter().zip(words).for_each(|(cell, &word)| cell.store(word, Relaxed));
        true
    }

    #[inline]
    pub fn byte(self, offset: usize) -> u8 {
        if self.writable {
            return self.cell_of_byte(offset).map_or(0, |(cell, place)| cell.load(Relaxed).to_ne_bytes()[place]);
        }
        // SAFETY: the byte is in range, and the driver does not write a read-only view's.
        if offset < self.len { unsafe { self.start.add(offset).read_volatile() } } else { 0 }
    }

    #[inline]
    pub fn read_bytes(self, offset: usize, bytes: &mut [u8]) {
        bytes.iter_mut().enumerate().for_each(|(at, byte)| *byte = self.byte(offset.saturating_add(at)));
    }

    /// The other bytes of a word keep whatever the application writes to them meanwhile.
    #[inline]
    pub fn write_bytes(self, mut offset: usize, bytes: &[u8]) {
        let mut bytes = &bytes[..bytes.len().min(self.len.saturating_sub(offset))];
        while let Some((cell, place)) = self.cell_of_byte(offset).filter(|_| !bytes.is_empty()) {
            let part;
            (part, bytes) = bytes.split_at(bytes.len().min(4 - place));
            offset += part.len();
            match part.try_into() {
                Ok(whole) => cell.store(u32::from_ne_bytes(whole), Relaxed),
                Err(_) => {
                    _ = cell.update(Relaxed, Relaxed, |word| {
                        let mut word = word.to_ne_bytes();
                        word[place..][..part.len()].copy_from_slice(part);
                        u32::from_ne_bytes(word)
                    })
                }
            }
        }
    }
}
