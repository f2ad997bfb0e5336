//! The application's side of the C boundary, shared by the conformance cases and the benchmarks.
//!
//! GL and EGL functions have their C names and take references for pointers. As in C, the caller promises that what
//! it passes is as large as the command needs.

/// Calls a C function, which is looked up once. The types of the arguments and the result are its signature.
macro_rules! call {
    ($find:expr; $($argument:expr => $Type:ty,)*) => {{
        static ADDRESS: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
        let address = *ADDRESS.get_or_init(|| $find) as *const ();
        // SAFETY: the address is that of the function whose declaration gave these types.
        let function = unsafe { std::mem::transmute::<*const (), extern "C" fn($($Type),*) -> _>(address) };
        function($($argument),*)
    }};
}

pub mod egl;
pub mod gl;
mod library;
mod pointer;
mod program;

pub use library::{choose_library, library_path, symbol};
pub use pointer::{NULL, Offset, Sink, Source, c_string, text_at, text_in};
pub use program::*;
