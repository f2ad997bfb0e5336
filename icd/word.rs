//! Arguments and results as 64-bit words. In this form one function dispatches commands of every type, and a display
//! list keeps them.

use super::extent::Length;
use super::pointer::DebugProc;

/// An argument or the result of a command. A pointer is its address, and a signed number keeps its sign.
pub trait Word: Copy {
    fn to_word(self) -> u64;

    fn from_word(word: u64) -> Self;
}

macro_rules! words {
    ($($Type:ty: |$value:pat_param| $to:expr, |$word:pat_param| $from:expr;)*) => {$(
        impl Word for $Type {
            #[inline]
            fn to_word(self) -> u64 {
                let $value = self;
                $to
            }

            #[inline]
            fn from_word($word: u64) -> Self {
                $from
            }
        }
    )*};
    ($($Integer:ty),*) => { words! { $($Integer: |value| value as u64, |word| word as Self;)* } };
}

words!(i8, u8, i16, u16, i32, u32, i64, isize, usize);

words! {
    (): |()| 0, |_| {};
    u64: |value| value, |word| word;
    f32: |value| value.to_bits().into(), |word| Self::from_bits(word as u32);
    f64: |value| value.to_bits(), |word| Self::from_bits(word);
}

#[inline]
pub fn pointer<T>(word: u64) -> *mut T {
    std::ptr::with_exposed_provenance_mut(word as usize)
}

/// # Safety
/// The word must be null, or the address of such a function.
pub unsafe fn debug_procedure(word: u64) -> Option<DebugProc> {
    // SAFETY: by this function's contract.
    unsafe { std::mem::transmute::<*mut (), Option<DebugProc>>(pointer(word)) }
}

/// The arguments of one call.
pub struct Arguments<'a> {
    pub words: &'a [u64],
    /// What the command's [`Measure`](super::extent::Measure) gave, if it has one.
    pub measured: i64,
}

impl Arguments<'_> {
    #[inline]
    pub fn word(&self, place: usize) -> u64 {
        self.words.get(place).copied().unwrap_or(0)
    }

    /// A count of elements. A negative one stays as the application gave it.
    #[inline]
    pub fn length(&self, length: Length) -> i64 {
        match length {
            Length::Count(count) => count.into(),
            Length::Times(place, factor) => match self.word(place.into()) as i64 {
                negative @ ..0 => negative,
                count => count.saturating_mul(factor.into()),
            },
            Length::Measured => self.measured,
        }
    }
}
