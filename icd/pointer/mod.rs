//! The application's pointers. Each type knows how much memory it stands for: its constructor is `unsafe`, or it only
//! arrives as the argument of an exported function, and no use of it can reach further.
//!
//! Any alignment will do. A negative count, or a null pointer to something that is needed, is `GL_INVALID_VALUE` at the
//! first use, so that a command checks its other arguments in its own order.

mod input;
mod output;
#[cfg(test)]
mod tests;
mod text;

pub use input::{AttributeList, In, InOne};
pub use output::{Out, OutOne, give_answer};
pub use text::{CountedText, Text, Texts};

use crate::gl::{GlError, GlResult, error};
use std::ffi::{c_char, c_void};
use std::fmt::Display;

/// What `void *` points to: bytes.
pub type Void = u8;

/// A copy of an array. The usual ones need no allocation.
pub type Elements<T> = smallvec::SmallVec<[T; 32]>;

/// `GLDEBUGPROC`. It may throw.
pub type DebugProc = unsafe extern "C-unwind" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

/// A count of elements, in any of the integer types that commands use for one.
pub trait Count: TryInto<usize> + Display + Copy {
    /// The count, or `GL_INVALID_VALUE` if it is negative.
    #[inline]
    fn checked(self) -> GlResult<usize> {
        self.try_into().map_err(|_| negative(self))
    }
}

impl<T: TryInto<usize> + Display + Copy> Count for T {}

#[cold]
#[inline(never)]
fn negative(count: impl Display) -> GlError {
    error!(InvalidValue, "a count or size is negative ({count})")
}

/// Checks that the first `wanted` of a pointer's `length` elements can be reached.
#[inline]
fn check_reach<T>(start: *const T, length: i64, wanted: usize) -> GlResult {
    let fits = wanted <= length.checked()? && wanted <= isize::MAX as usize / size_of::<T>();
    if wanted == 0 || fits && !start.is_null() { Ok(()) } else { Err(out_of_reach(start.is_null(), length, wanted)) }
}

#[cold]
#[inline(never)]
fn out_of_reach(is_null: bool, length: i64, wanted: usize) -> GlError {
    if is_null {
        error!(InvalidValue, "a pointer that is needed is NULL")
    } else if wanted as u64 > length as u64 {
        error!(InvalidOperation, "{wanted} elements are needed, but there is room for {length}")
    } else {
        error!(InvalidValue, "{wanted} elements cannot fit in memory")
    }
}

/// The length of the same memory in another type. A negative one stays as the application gave it.
fn length_as<T, U>(length: i64) -> i64 {
    if length < 0 { length } else { length.saturating_mul(size_of::<T>() as i64) / size_of::<U>() as i64 }
}

#[cold]
fn no_memory(count: usize) -> GlError {
    error!(OutOfMemory, "there is no memory for {count} elements")
}
