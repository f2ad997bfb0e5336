//! What may be passed where C takes a pointer.

use std::ffi::{CStr, CString, c_void};

/// An argument for a `const T *`.
pub trait Source<T> {
    fn pointer(self) -> *const T;
}

/// An argument for a `T *`.
pub trait Sink<T> {
    fn pointer(self) -> *mut T;
}

/// An offset into a bound buffer, passed as a pointer.
#[derive(Clone, Copy)]
pub struct Offset(pub usize);

pub const NULL: Offset = Offset(0);

impl<T> Source<T> for Offset {
    fn pointer(self) -> *const T {
        self.0 as *const T
    }
}

impl<T> Sink<T> for Offset {
    fn pointer(self) -> *mut T {
        self.0 as *mut T
    }
}

impl Source<u8> for &CStr {
    fn pointer(self) -> *const u8 {
        self.as_ptr().cast()
    }
}

impl Source<u8> for &CString {
    fn pointer(self) -> *const u8 {
        self.as_ptr().cast()
    }
}

/// One value, an array or a slice stands for a pointer to its own type, or for `void *`.
macro_rules! pointers_to {
    ($($Element:ty),*) => {$(
        pointers_to!(@as $Element, $Element);
        pointers_to!(@as $Element, c_void);
    )*};
    (@as $Element:ty, $Target:ty) => {
        pointers_to!(@from $Element, $Target,);
        pointers_to!(@from [$Element], $Target,);
        pointers_to!(@from [$Element; N], $Target, N);
    };
    (@from $Memory:ty, $Target:ty, $($N:ident)?) => {
        impl$(<const $N: usize>)? Source<$Target> for &$Memory {
            fn pointer(self) -> *const $Target {
                std::ptr::from_ref(self).cast()
            }
        }

        impl$(<const $N: usize>)? Sink<$Target> for &mut $Memory {
            fn pointer(self) -> *mut $Target {
                std::ptr::from_mut(self).cast()
            }
        }
    };
}

pointers_to!(i8, u8, i16, u16, i32, u32, i64, u64, isize, usize, f32, f64, *const u8);

pub fn c_string(text: &str) -> CString {
    CString::new(text).expect("the text has no terminator inside it")
}

/// The string that the driver wrote into a buffer.
pub fn text_in(buffer: &[u8]) -> String {
    CStr::from_bytes_until_nul(buffer).expect("the string is terminated").to_string_lossy().into_owned()
}

/// The string that `glGetString` or `eglQueryString` returned.
pub fn text_at(address: usize) -> String {
    assert_ne!(address, 0, "the string is NULL");
    // SAFETY: the driver's strings are terminated and live as long as their context.
    unsafe { CStr::from_ptr(address as *const _) }.to_string_lossy().into_owned()
}
