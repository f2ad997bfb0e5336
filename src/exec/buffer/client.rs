//! Bytes that the application can reach: its own memory, or a buffer that it may have mapped.
//!
//! They have any alignment, and another thread may be writing the gaps between the rows of an image. So they are only
//! copied. The methods panic at bytes out of range.

use std::marker::PhantomData;
use std::ops::Range;

fn check(offset: usize, count: usize, length: usize) {
    assert!(offset.checked_add(count).is_some_and(|end| end <= length), "bytes are outside the application's memory");
}

/// Bytes that a command reads.
#[derive(Clone, Copy)]
pub struct ClientBytes<'call> {
    start: *const u8,
    length: usize,
    call: PhantomData<&'call [u8]>,
}

impl<'call> From<&'call [u8]> for ClientBytes<'call> {
    fn from(bytes: &'call [u8]) -> Self {
        Self { start: bytes.as_ptr(), length: bytes.len(), call: PhantomData }
    }
}

impl ClientBytes<'_> {
    /// # Safety
    /// `start` must be readable for `length` bytes for as long as the value lives.
    pub unsafe fn new(start: *const u8, length: usize) -> Self {
        Self { start, length, call: PhantomData }
    }

    pub fn size(self) -> usize {
        self.length
    }

    pub fn copy_out(self, offset: usize, out: &mut [u8]) {
        check(offset, out.len(), self.length);
        // SAFETY: the bytes are in range, and the constructor vouches for them.
        unsafe { self.start.add(offset).copy_to(out.as_mut_ptr(), out.len()) };
    }

    pub fn byte(self, offset: usize) -> u8 {
        let mut byte = [0];
        self.copy_out(offset, &mut byte);
        byte[0]
    }

    /// A copy of some bytes, in `scratch`.
    pub fn row(self, row: Range<usize>, scratch: &mut Vec<u8>) -> &mut [u8] {
        scratch.resize(row.len(), 0);
        self.copy_out(row.start, scratch);
        scratch
    }
}

/// Bytes that a command writes.
pub struct ClientRoom<'call> {
    start: *mut u8,
    length: usize,
    scratch: Vec<u8>,
    call: PhantomData<&'call mut [u8]>,
}

impl<'call> From<&'call mut [u8]> for ClientRoom<'call> {
    fn from(bytes: &'call mut [u8]) -> Self {
        Self { start: bytes.as_mut_ptr(), length: bytes.len(), scratch: Vec::new(), call: PhantomData }
    }
}

impl ClientRoom<'_> {
    /// # Safety
    /// `start` must be writable for `length` bytes for as long as the value lives, and no reference may point to them.
    pub unsafe fn new(start: *mut u8, length: usize) -> Self {
        Self { start, length, scratch: Vec::new(), call: PhantomData }
    }

    /// The two may overlap.
    pub fn copy_in(&self, offset: usize, bytes: ClientBytes) {
        check(offset, bytes.length, self.length);
        // SAFETY: the bytes are in range, and the constructors vouch for both sides.
        unsafe { self.start.add(offset).copy_from(bytes.start, bytes.length) };
    }

    /// Replaces a row with what `fill` makes, which must write every byte.
    pub fn write_row(&mut self, row: Range<usize>, fill: impl FnOnce(&mut [u8])) {
        self.scratch.resize(row.len(), 0);
        fill(&mut self.scratch);
        self.copy_in(row.start, self.scratch[..].into());
    }

    /// Sets or clears the bits of `mask` in one byte.
    pub fn write_bits(&mut self, offset: usize, mask: u8, is_set: bool) {
        let byte = ClientBytes { start: self.start, length: self.length, call: PhantomData }.byte(offset);
        self.copy_in(offset, [if is_set { byte | mask } else { byte & !mask }][..].into());
    }
}

/// Words that later commands write: the array for selection or feedback.
pub struct KeptRoom {
    /// An address, so that a context can move between threads.
    start: usize,
    length: i32,
}

impl KeptRoom {
    /// # Safety
    /// Unless it is null, `start` must be writable for `length` words whenever [`Self::set_word`] is called, and no
    /// reference may point to them then.
    pub unsafe fn new(start: *mut u32, length: i32) -> Self {
        Self { start: start.expose_provenance(), length }
    }

    pub fn address(&self) -> usize {
        self.start
    }

    /// In words. A negative one stays as the application gave it.
    pub fn length(&self) -> i32 {
        self.length
    }

    /// A word past the end is dropped.
    pub fn set_word(&self, index: usize, word: u32) {
        if self.start != 0 && usize::try_from(self.length).is_ok_and(|length| index < length) {
            // SAFETY: the word is in range, and the constructor vouches for it.
            unsafe { std::ptr::with_exposed_provenance_mut::<u32>(self.start).add(index).write_unaligned(word) };
        }
    }
}
