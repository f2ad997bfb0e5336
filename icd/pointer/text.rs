//! Strings that a command reads.

use super::{Elements, In, no_memory};
use crate::gl::{GlResult, ensure};
use std::borrow::Cow;
use std::ffi::CStr;
use std::marker::PhantomData;

/// A string with a terminator. It may be the argument of an exported function.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text<'call>(*const u8, PhantomData<&'call u8>);

impl<'call> Text<'call> {
    /// # Safety
    /// Unless it is null, `start` must be readable up to a terminator, and stay unchanged during `'call`.
    #[inline]
    pub unsafe fn new(start: *const u8) -> Self {
        Self(start, PhantomData)
    }

    #[inline]
    pub fn bytes(self) -> GlResult<&'call [u8]> {
        ensure!(!self.0.is_null(), InvalidValue, "a string is NULL");
        // SAFETY: the pointer is not null, and its constructor vouches for a terminator.
        Ok(unsafe { CStr::from_ptr(self.0.cast()) }.to_bytes())
    }

    /// Bytes that are not UTF-8 become U+FFFD, which no GLSL name holds.
    pub fn name(self) -> GlResult<Cow<'call, str>> {
        self.bytes().map(String::from_utf8_lossy)
    }
}

/// A string of a length, or up to its terminator if the length is negative.
#[derive(Clone, Copy)]
pub struct CountedText<'call>(Text<'call>, i32);

impl<'call> CountedText<'call> {
    /// # Safety
    /// Unless it is null, `start` must be readable for that many bytes, and stay unchanged during `'call`.
    pub unsafe fn new(start: *const u8, length: i32) -> Self {
        Self(Text(start, PhantomData), length)
    }

    pub fn is_null(self) -> bool {
        self.0.0.is_null()
    }

    pub fn bytes(self) -> GlResult<&'call [u8]> {
        match usize::try_from(self.1) {
            Err(_) => self.0.bytes(),
            Ok(0) => Ok(&[]),
            Ok(length) => {
                ensure!(!self.is_null(), InvalidValue, "a string is NULL");
                // SAFETY: the pointer is not null, and its constructor vouches for the bytes.
                Ok(unsafe { std::slice::from_raw_parts(self.0.0, length) })
            }
        }
    }
}

/// An array of strings, and perhaps one of their lengths.
#[derive(Clone, Copy)]
pub struct Texts<'call> {
    addresses: In<'call, usize>,
    lengths: In<'call, i32>,
}

impl<'call> Texts<'call> {
    /// # Safety
    /// Each array must be null or have `count` elements, and each string must suit [`CountedText::new`]. With no
    /// lengths, the strings must have terminators.
    pub unsafe fn new(addresses: *const usize, count: i64, lengths: *const i32) -> Self {
        // SAFETY: by this function's contract.
        unsafe { Self { addresses: In::new(addresses, count), lengths: In::new(lengths, count) } }
    }

    pub fn all(self) -> GlResult<Elements<&'call [u8]>> {
        let addresses = self.addresses.values()?;
        let mut lengths = (!self.lengths.is_null()).then(|| self.lengths.values()).transpose()?.into_iter().flatten();
        let (mut strings, count) = (Elements::new(), addresses.len());
        strings.try_reserve(count).map_err(|_| no_memory(count))?;
        for address in addresses {
            let (start, length) = (std::ptr::with_exposed_provenance(address), lengths.next().unwrap_or(-1));
            // SAFETY: the constructor vouches for each string.
            strings.push(unsafe { CountedText::new(start, length) }.bytes()?);
        }
        Ok(strings)
    }
}
