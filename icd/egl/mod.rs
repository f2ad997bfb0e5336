//! EGL 1.5, on the surfaceless, device, X11 and xcb platforms.

mod config;
mod context;
mod display;
mod exports;
mod image;
mod platform;
mod surface;
mod sync;
mod vendor;

#[allow(dead_code, non_upper_case_globals, reason = "the registry's whole list, named as in C")]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/egl_enums.rs"));

    pub const EGL_DONT_CARE: i32 = -1;
    pub const EGL_PLATFORM_XCB_EXT: i32 = 0x31dc;
    pub const EGL_PLATFORM_XCB_SCREEN_EXT: i32 = 0x31de;
    pub const EGL_UNKNOWN: i32 = -1;
}

pub use image::shared_image;

use super::pointer::AttributeList;
use crate::gl::GlError;
use enums::*;

/// Any EGL object, as the application holds it. Handles are numbers that are looked up, never pointers that are
/// followed, so a stale one is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
struct Handle(usize);

impl Handle {
    const NONE: Self = Self(0);
}

/// An `EGL_BAD_*` code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct EglError(i32);

impl std::fmt::Display for EglError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        macro_rules! name_among {
            ($($error:ident)*) => {
                match self.0 {
                    $(enums::$error => formatter.write_str(stringify!($error)),)*
                    code => write!(formatter, "EGL error {code:#x}"),
                }
            };
        }
        name_among! {
            EGL_NOT_INITIALIZED EGL_BAD_ACCESS EGL_BAD_ALLOC EGL_BAD_ATTRIBUTE EGL_BAD_CONFIG EGL_BAD_CONTEXT
            EGL_BAD_CURRENT_SURFACE EGL_BAD_DISPLAY EGL_BAD_MATCH EGL_BAD_NATIVE_PIXMAP EGL_BAD_NATIVE_WINDOW
            EGL_BAD_PARAMETER EGL_BAD_SURFACE
        }
    }
}

/// A null pointer or a negative count.
impl From<GlError> for EglError {
    fn from(_: GlError) -> Self {
        Self(EGL_BAD_PARAMETER)
    }
}

type EglResult<T = ()> = Result<T, EglError>;

fn require(condition: bool, error: i32) -> EglResult {
    if condition { Ok(()) } else { Err(EglError(error)) }
}

/// Pairs of a key and a value.
type Attributes<'a> = &'a [[i32; 2]];

/// A list of `EGLint`s or `EGLAttrib`s, as the application gives it.
type List<'call, T> = AttributeList<'call, T, EGL_NONE>;

/// The pairs of a list. Every attribute's name is a 16-bit number, and the list is not trusted beyond any other.
fn pairs<T: bytemuck::Pod + TryInto<i32> + TryInto<u16> + TryInto<i64>>(list: List<T>) -> Vec<[i32; 2]> {
    let pairs = list.pairs_while(|key| TryInto::<u16>::try_into(key).is_ok_and(|key| key != 0));
    pairs
        .into_iter()
        .map(|pair| pair.map(|word| TryInto::<i64>::try_into(word).map_or(0, |word| word as i32)))
        .collect()
}

#[cfg(test)]
pub fn extensions() -> impl Iterator<Item = &'static str> {
    [display::CLIENT_EXTENSIONS, display::DISPLAY_EXTENSIONS].into_iter().flat_map(str::split_whitespace)
}
