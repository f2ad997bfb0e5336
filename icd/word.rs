//! Arguments and results as 64-bit words. In this form one function dispatches commands of every type, and a display
//! list keeps them.

use super::pointer::{DebugProc, In, Out};
use std::mem::transmute;

/// An argument or the result of a command.
pub trait Word: Copy {
    fn to_word(self) -> u64;

    /// # Safety
    /// The word of a pointer must be null, or keep the promise that the application's own pointer would.
    unsafe fn from_word(word: u64) -> Self;
}

macro_rules! words {
    ($($Type:ty $([$($generics:tt)*])?: |$value:pat_param| $to:expr, |$word:pat_param| $from:expr;)*) => {$(
        impl<$($($generics)*)?> Word for $Type {
            fn to_word(self) -> u64 {
                let $value = self;
                $to
            }

            unsafe fn from_word($word: u64) -> Self {
                $from
            }
        }
    )*};
    ($($Integer:ty),*) => { words! { $($Integer: |value| value as u64, |word| word as Self;)* } };
}

words!(i8, u8, i16, u16, u32, i64, isize, usize);

words! {
    (): |()| 0, |_| {};
    // Extending the sign would take an instruction more.
    i32: |value| value.cast_unsigned().into(), |word| word as Self;
    u64: |value| value, |word| word;
    f32: |value| value.to_bits().into(), |word| Self::from_bits(word as u32);
    f64: |value| value.to_bits(), |word| Self::from_bits(word);
    // SAFETY: by the contract of `from_word`.
    In<'_, T> [T: Copy]: |pointer| pointer.address() as u64, |word| unsafe { Self::at(word as usize) };
    // SAFETY: as above.
    Out<'_, T> [T: Copy]: |pointer| pointer.address() as u64, |word| unsafe { Self::at(word as usize) };
    Option<DebugProc>: |function| function.map_or(0, |function| function as usize as u64),
        // SAFETY: as above.
        |word| unsafe { transmute::<*const (), Self>(std::ptr::with_exposed_provenance(word as usize)) };
}
