//! Memory that a command reads.

use super::{Count, Elements, check_reach, length_as, no_memory};
use crate::exec::buffer::ClientBytes;
use crate::gl::GlResult;
use bytemuck::Pod;
use std::marker::PhantomData;

/// A `const T *` argument, and its count of elements.
#[derive(Clone, Copy)]
pub struct In<'call, T> {
    start: *const T,
    length: i64,
    call: PhantomData<&'call T>,
}

impl<'call, T: Pod> In<'call, T> {
    /// # Safety
    /// Unless it is null, `start` must be readable for `length` elements during `'call`.
    #[inline]
    pub unsafe fn new(start: *const T, length: i64) -> Self {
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
    pub fn count(self) -> GlResult<usize> {
        self.length.checked()
    }

    /// The same memory as another plain type, such as object names for `GLuint`s.
    pub fn cast<U: Pod>(self) -> In<'call, U> {
        let Self { start, length, .. } = self;
        In { start: start.cast(), length: length_as::<T, U>(length), call: PhantomData }
    }

    /// A copy of every element, since the command may write or free the memory: it can be a buffer's mapping. The
    /// pointer may be null if there are none.
    #[inline]
    pub fn slice(self) -> GlResult<Elements<T>> {
        let (values, mut copy) = (self.values()?, Elements::new());
        copy.try_reserve(values.len()).map_err(|_| no_memory(values.len()))?;
        copy.extend(values);
        Ok(copy)
    }

    /// No more than `count` of the elements.
    pub fn first(self, count: usize) -> Self {
        Self { length: self.length.min(count.try_into().unwrap_or(i64::MAX)), ..self }
    }

    /// Like [`Self::slice`], for a pointer that the command allows to be null.
    pub fn optional_slice(self) -> GlResult<Option<Elements<T>>> {
        self.count()?;
        if self.is_null() { Ok(None) } else { self.slice().map(Some) }
    }

    /// Every element, each read only when it is asked for.
    #[inline]
    pub fn values(self) -> GlResult<impl ExactSizeIterator<Item = T> + Clone + 'call> {
        let count = self.count()?;
        check_reach(self.start, self.length, count)?;
        // SAFETY: the element is one of those that the constructor vouches for.
        Ok((0..count).map(move |at| unsafe { self.start.add(at).read_unaligned() }))
    }

    /// The first `N` elements.
    #[inline]
    pub fn array<const N: usize>(self) -> GlResult<[T; N]> {
        const { assert!(N > 0) };
        check_reach(self.start, self.length, N)?;
        // SAFETY: the pointer is not null, and its constructor vouches for at least `N` elements.
        Ok(unsafe { self.start.cast::<[T; N]>().read_unaligned() })
    }

    /// One element, of an array whose gaps are not to be read.
    pub fn at(self, index: usize) -> GlResult<T> {
        check_reach(self.start, self.length, index.saturating_add(1))?;
        // SAFETY: the pointer is not null, and the element is one of those that the constructor vouches for.
        Ok(unsafe { self.start.add(index).read_unaligned() })
    }

    #[inline]
    pub fn read(self) -> GlResult<T> {
        self.array().map(|[value]| value)
    }
}

impl<'call> In<'call, u8> {
    /// For bulk data, which may lie in a mapped buffer or have gaps that other threads write.
    pub fn bytes(self) -> GlResult<ClientBytes<'call>> {
        let count = self.count()?;
        check_reach(self.start, self.length, count)?;
        // SAFETY: the constructor vouches for the bytes, and the pointer is null only if there are none.
        Ok(unsafe { ClientBytes::new(self.start, count) })
    }

    pub fn optional_bytes(self) -> GlResult<Option<ClientBytes<'call>>> {
        self.count()?;
        if self.is_null() { Ok(None) } else { self.bytes().map(Some) }
    }
}

/// The argument of an exported function that points to one C value, or is null.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct InOne<'call, T>(*const T, PhantomData<&'call T>);

impl<T: Copy> InOne<'_, T> {
    pub fn address(self) -> usize {
        self.0.addr()
    }

    pub fn read(self) -> GlResult<T> {
        check_reach(self.0, 1, 1)?;
        // SAFETY: the pointer is not null, and the application promises a value there.
        Ok(unsafe { self.0.read_unaligned() })
    }
}

/// The argument of an exported function that is a list of keys and values, which ends at the key `END`. A null pointer
/// is an empty list.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct AttributeList<'call, T, const END: i32>(*const T, PhantomData<&'call T>);

impl<T: Pod + TryInto<i32>, const END: i32> AttributeList<'_, T, END> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn pairs(self) -> Vec<[T; 2]> {
        // SAFETY: every key has a value.
        unsafe { self.pairs_with(|_| None) }
    }

    /// The pairs up to the first key that `may_be_key` refuses, which comes last, with the value zero. What follows
    /// such a key may not be a list, and is not read.
    pub fn pairs_while(self, may_be_key: impl Fn(T) -> bool) -> Vec<[T; 2]> {
        // SAFETY: no key that the list goes on from stands alone.
        unsafe { self.read(|key| (!may_be_key(key)).then(T::zeroed), &may_be_key) }
    }

    /// For a list in which some keys stand alone, and mean the value that `implied` gives.
    ///
    /// # Safety
    /// `implied` must give a value for just those keys that have none in the list.
    pub unsafe fn pairs_with(self, implied: impl Fn(T) -> Option<T>) -> Vec<[T; 2]> {
        // SAFETY: by this function's contract.
        unsafe { self.read(implied, |_| true) }
    }

    /// # Safety
    /// As for [`Self::pairs_with`], for the keys that `goes_on` accepts.
    unsafe fn read(self, implied: impl Fn(T) -> Option<T>, goes_on: impl Fn(T) -> bool) -> Vec<[T; 2]> {
        let (mut pairs, mut next) = (Vec::new(), self.0);
        let mut take = || {
            // SAFETY: the pointer is not null, and the application promises every word up to the key `END`.
            let word = unsafe { next.read_unaligned() };
            next = next.wrapping_add(1);
            word
        };
        while let Some(key) = (!self.is_null()).then(&mut take).filter(|&key| key.try_into().ok() != Some(END)) {
            pairs.push([key, implied(key).unwrap_or_else(&mut take)]);
            if !goes_on(key) {
                break;
            }
        }
        pairs
    }
}
