//! The application's pointers, and the checked ways to use them.
//!
//! An [`In`] or [`Out`] cannot be made in safe Rust: it only arrives as the argument of an exported function, and stands
//! for the application's promise that it points to as much memory as the specification says the command uses. So the
//! count given to a method must be that amount. Negative counts and null or misaligned pointers are GL errors.

use crate::gl::{GlError, GlResult, ensure, error};
use bytemuck::Pod;
use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_void};
use std::fmt::Display;
use std::marker::PhantomData;

/// What `void *` points to: bytes.
pub type Void = u8;

/// `GLDEBUGPROC`.
pub type DebugProc = unsafe extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

/// A count of elements, in any of the integer types that commands use for one.
pub trait Count: TryInto<usize> + Display + Copy {
    /// The count, or `GL_INVALID_VALUE` if it is negative.
    #[inline]
    fn checked(self) -> GlResult<usize> {
        self.try_into().map_err(|_| negative(self))
    }
}

#[cold]
#[inline(never)]
fn negative(count: impl Display) -> GlError {
    error!(InvalidValue, "a count or size is negative ({count})")
}

impl<T: TryInto<usize> + Display + Copy> Count for T {}

#[inline]
fn check_array<T>(pointer: *const T, count: usize) -> GlResult {
    let is_usable = !pointer.is_null() && pointer.is_aligned() && count <= isize::MAX as usize / size_of::<T>();
    if is_usable { Ok(()) } else { Err(unusable_array(pointer.cast(), align_of::<T>(), count)) }
}

#[cold]
#[inline(never)]
fn unusable_array(pointer: *const (), alignment: usize, count: usize) -> GlError {
    if pointer.is_null() {
        error!(InvalidValue, "a pointer that is needed is NULL")
    } else if !pointer.addr().is_multiple_of(alignment) {
        error!(InvalidValue, "the pointer {pointer:p} is not aligned for its type")
    } else {
        error!(InvalidValue, "{count} elements cannot fit in memory")
    }
}

/// A `const T *` argument.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct In<'call, T>(*const T, PhantomData<&'call T>);

impl<'call, T: Copy> In<'call, T> {
    /// # Safety
    /// The address must keep the promise that the application's own pointer would.
    pub unsafe fn at(address: usize) -> Self {
        Self(std::ptr::with_exposed_provenance(address), PhantomData)
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// The pointer as a number, for when it is an offset into a bound buffer.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    /// The same memory as another plain type, such as object names for `GLuint`s.
    pub fn cast<U: Pod>(self) -> In<'call, U> {
        In(self.0.cast(), PhantomData)
    }

    /// The first `count` elements. The pointer may be null if there are none.
    #[inline]
    pub fn slice(self, count: impl Count) -> GlResult<&'call [T]> {
        let count = count.checked()?;
        if count == 0 {
            return Ok(&[]);
        }
        check_array(self.0, count)?;
        // SAFETY: the pointer is aligned and not null, and the application promises `count` elements.
        Ok(unsafe { std::slice::from_raw_parts(self.0, count) })
    }

    /// Like [`Self::slice`], for a pointer that the command allows to be null.
    pub fn optional_slice(self, count: impl Count) -> GlResult<Option<&'call [T]>> {
        let count = count.checked()?;
        if self.is_null() { Ok(None) } else { self.slice(count).map(Some) }
    }

    pub fn array<const N: usize>(self) -> GlResult<[T; N]> {
        let elements = self.slice(N)?;
        Ok(std::array::from_fn(|index| elements[index]))
    }

    pub fn read(self) -> GlResult<T> {
        Ok(self.slice(1)?[0])
    }
}

impl<'call, T: Copy + PartialEq> In<'call, T> {
    /// An attribute list: pairs of a key and a value, up to the key `end`. A null pointer is an empty list.
    pub fn pairs_until(self, end: T) -> GlResult<&'call [[T; 2]]> {
        let mut length = 0;
        while !self.is_null() && self.slice(length + 1)?[length] != end {
            length += 2;
        }
        Ok(self.slice(length)?.as_chunks().0)
    }
}

impl<'call> In<'call, u8> {
    /// A string up to its terminator.
    #[inline]
    pub fn c_bytes(self) -> GlResult<&'call [u8]> {
        ensure!(!self.is_null(), InvalidValue, "a string is NULL");
        // SAFETY: the pointer is not null, and the application promises a terminator.
        Ok(unsafe { CStr::from_ptr(self.0.cast()) }.to_bytes())
    }

    /// A string of `length` bytes, or up to its terminator if `length` is negative.
    pub fn counted_bytes(self, length: i32) -> GlResult<&'call [u8]> {
        if length < 0 { self.c_bytes() } else { self.slice(length) }
    }

    /// A name up to its terminator. Bytes that are not UTF-8 become U+FFFD, which no GLSL name holds.
    #[inline]
    pub fn text(self) -> GlResult<Cow<'call, str>> {
        let bytes = self.c_bytes()?;
        if bytes.is_ascii() {
            // SAFETY: ASCII is UTF-8. Full validation would be a third of the time of a look-up by name.
            return Ok(Cow::Borrowed(unsafe { str::from_utf8_unchecked(bytes) }));
        }
        Ok(String::from_utf8_lossy(bytes))
    }
}

/// A `T *` argument.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Out<'call, T>(*mut T, PhantomData<&'call mut T>);

impl<'call, T: Copy> Out<'call, T> {
    /// # Safety
    /// The address must keep the promise that the application's own pointer would.
    pub unsafe fn at(address: usize) -> Self {
        Self(std::ptr::with_exposed_provenance_mut(address), PhantomData)
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// The pointer as a number, for when it is an offset into a bound buffer.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    /// The same memory as another plain type, such as object names for `GLuint`s.
    pub fn cast<U: Pod>(self) -> Out<'call, U> {
        Out(self.0.cast(), PhantomData)
    }

    /// The first `count` elements. The pointer may be null if there are none.
    #[inline]
    pub fn slice(self, count: impl Count) -> GlResult<&'call mut [T]> {
        let count = count.checked()?;
        if count == 0 {
            return Ok(&mut []);
        }
        check_array(self.0, count)?;
        // SAFETY: the pointer is aligned and not null, and the application promises room for `count` elements.
        Ok(unsafe { std::slice::from_raw_parts_mut(self.0, count) })
    }

    #[inline]
    pub fn write(self, value: T) -> GlResult {
        self.write_all(&[value])
    }

    #[inline]
    pub fn write_all(self, values: &[T]) -> GlResult {
        self.slice(values.len())?.copy_from_slice(values);
        Ok(())
    }

    /// Writes a result that the application may decline with a null pointer.
    #[inline]
    pub fn write_optional(self, value: T) {
        if !self.is_null() {
            // SAFETY: the pointer is not null, and the application promises room for one element.
            unsafe { self.0.write_unaligned(value) };
        }
    }
}

impl Out<'_, u8> {
    /// Returns a string in GL's way: cut to fit `capacity` with its terminator, with the bytes written (but for the
    /// terminator) in `length`. Either pointer may be null.
    #[inline]
    pub fn write_text(self, text: impl AsRef<[u8]>, capacity: i32, length: Out<i32>) -> GlResult {
        let (text, capacity) = (text.as_ref(), capacity.checked()?);
        let mut written = 0;
        if capacity > 0 && !self.is_null() {
            written = text.len().min(capacity - 1);
            let out = self.slice(written + 1)?;
            out[..written].copy_from_slice(&text[..written]);
            out[written] = 0;
        }
        length.write_optional(written as i32);
        Ok(())
    }
}
