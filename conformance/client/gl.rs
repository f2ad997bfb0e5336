//! Every command and enum of OpenGL 4.6, generated from gl.xml.

#![allow(non_snake_case, non_upper_case_globals, clippy::too_many_arguments, reason = "declared as in C")]

use super::{Sink, Source};
use std::ffi::{CStr, c_char, c_void};

type Void = c_void;

pub type DebugProc = extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

/// What a parameter in [`SIGNATURES`] is. Floats are left out.
#[derive(Clone, Copy)]
pub enum Parameter {
    Enum,
    /// A signed 32-bit integer.
    Count,
    /// An integer as wide as a pointer.
    Size,
    /// Any other integer.
    Name,
    Pointer,
}

fn procedure(name: &CStr) -> usize {
    let address = super::egl::eglGetProcAddress(name);
    assert_ne!(address, 0, "eglGetProcAddress does not know {name:?}");
    address
}

include!(concat!(env!("OUT_DIR"), "/enums.rs"));
include!(concat!(env!("OUT_DIR"), "/client.rs"));
