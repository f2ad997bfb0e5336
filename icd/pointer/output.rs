//! Memory that a command writes. No reference to it is ever made: the application may pass one address twice.

use super::{Count, check_reach, length_as, no_memory};
use crate::exec::buffer::ClientRoom;
use crate::gl::GlResult;
use bytemuck::Pod;
use std::marker::PhantomData;

/// A `T *` argument, and how many elements it has room for.
#[derive(Clone, Copy)]
pub struct Out<'call, T> {
    start: *mut T,
    length: i64,
    call: PhantomData<&'call mut T>,
}

impl<'call, T: Copy> Out<'call, T> {
    /// # Safety
    /// Unless it is null, `start` must be writable for `length` elements during `'call`, and no reference may point
    /// to them.
    #[inline]
    pub unsafe fn new(start: *mut T, length: i64) -> Self {
        Self { start, length, call: PhantomData }
    }

    pub fn is_null(self) -> bool {
        self.start.is_null()
    }

    /// The pointer as a number, for when it is an offset into a bound buffer.
    pub fn address(self) -> usize {
        self.start.addr()
    }

    #[inline]
    pub fn capacity(self) -> GlResult<usize> {
        self.length.checked()
    }

    /// The same memory as another plain type, such as object names for `GLuint`s.
    pub fn cast<U: Pod>(self) -> Out<'call, U> {
        Out { start: self.start.cast(), length: length_as::<T, U>(self.length), call: PhantomData }
    }

    #[inline]
    pub fn write(self, value: T) -> GlResult {
        self.write_all(&[value])
    }

    /// Writes a result that the application may decline with a null pointer.
    #[inline]
    pub fn write_optional(self, value: T) {
        if !self.is_null() && self.length > 0 {
            // SAFETY: the pointer is not null, and its constructor vouches for an element.
            unsafe { self.start.write_unaligned(value) };
        }
    }

    /// Writes all of the values, or none if they do not fit. The pointer may be null if there are none.
    #[inline]
    pub fn write_all(self, values: &[T]) -> GlResult {
        check_reach(self.start, self.length, values.len())?;
        // SAFETY: the constructor vouches for the room, to which `values` cannot point. No bytes need no address.
        unsafe { self.start.cast::<u8>().copy_from_nonoverlapping(values.as_ptr().cast(), size_of_val(values)) };
        Ok(())
    }

    /// As [`Self::write_all`]. Each value is written before the next is asked for.
    #[inline]
    pub fn write_each(self, values: impl ExactSizeIterator<Item = T>) -> GlResult {
        let count = values.len();
        check_reach(self.start, self.length, count)?;
        for (at, value) in (0..count).zip(values) {
            // SAFETY: the element is one of those that the constructor vouches for.
            unsafe { self.start.add(at).write_unaligned(value) };
        }
        Ok(())
    }

    /// Writes as many of the values as fit, and how many that is to `count`.
    pub fn write_fitting(self, values: &[T], count: Out<i32>) -> GlResult {
        let values = &values[..values.len().min(self.capacity()?)];
        self.write_all(values).map(|()| count.write_optional(values.len() as i32))
    }

    /// Writes every element, with what `make` leaves in them, if it succeeds.
    pub fn fill<U: Pod>(self, make: impl FnOnce(&mut [U]) -> GlResult) -> GlResult {
        let out = self.cast::<U>();
        let count = out.capacity()?;
        check_reach(out.start, out.length, count)?;
        let mut values = bytemuck::try_zeroed_vec(count).map_err(|()| no_memory(count))?;
        make(&mut values).and_then(|()| out.write_all(&values))
    }
}

impl<'call> Out<'call, u8> {
    /// Returns a string in GL's way: cut to fit with its terminator, with the bytes written (but for the terminator) in
    /// `length`. Either pointer may be null.
    #[inline]
    pub fn write_text(self, text: impl AsRef<[u8]>, length: Out<i32>) -> GlResult {
        let (text, capacity) = (text.as_ref(), self.capacity()?);
        let mut written = 0;
        if capacity > 0 && !self.is_null() {
            written = text.len().min(capacity - 1);
            self.write_all(&text[..written])?;
            // SAFETY: the pointer is not null, and `written` is less than the room that its constructor vouches for.
            unsafe { self.start.add(written).write(0) };
        }
        length.write_optional(written as i32);
        Ok(())
    }

    /// The first `size` bytes, for bulk data, which may lie in a mapped buffer or have gaps that other threads write.
    pub fn room(self, size: usize) -> GlResult<ClientRoom<'call>> {
        check_reach(self.start, self.length, size)?;
        // SAFETY: the constructor vouches for the bytes, and the pointer is null only if there are none.
        Ok(unsafe { ClientRoom::new(self.start, size) })
    }
}

/// Writes the values of a query whose count follows from the question.
///
/// # Safety
/// Unless it is null, `start` must have room for all of the values, and no reference may point to it.
#[inline]
pub unsafe fn give_answer<T: Copy>(start: *mut T, values: impl ExactSizeIterator<Item = T>) -> GlResult {
    // SAFETY: by this function's contract.
    unsafe { Out::new(start, values.len() as i64) }.write_each(values)
}

/// The argument of an exported function that points to room for one C value, or is null.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct OutOne<'call, T>(*mut T, PhantomData<&'call mut T>);

impl<'call, T: Copy> OutOne<'call, T> {
    fn out(self) -> Out<'call, T> {
        // SAFETY: the application promises room for a value.
        unsafe { Out::new(self.0, 1) }
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn write(self, value: T) -> GlResult {
        self.out().write(value)
    }

    pub fn write_optional(self, value: T) {
        self.out().write_optional(value);
    }
}
