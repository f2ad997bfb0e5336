//! GLX 1.4. Rendering is always direct and only images go to the server, so it needs no GLX extension of its own.
//!
//! A call that fails returns its failure value and says why on stderr. It raises no X error, because Xlib's default
//! handler would end the application.

mod config;
mod context;
mod drawable;
mod exports;
mod link_only;
mod strings;
mod vendor;

#[allow(dead_code, non_upper_case_globals, reason = "the registry's whole list, named as in C")]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

use super::winsys::x11::{Server, XlibDisplay};
use crate::gl::GlError;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GlxError {
    /// Applications probe for versions and configs, so not finding one is no news.
    NotOffered,
    /// The cause, as the end of a sentence.
    Misuse(&'static str),
}

impl From<GlError> for GlxError {
    fn from(_: GlError) -> Self {
        Self::Misuse("a pointer that is needed is NULL")
    }
}

type GlxResult<T = ()> = Result<T, GlxError>;

fn require(condition: bool, cause: &'static str) -> GlxResult {
    if condition { Ok(()) } else { Err(GlxError::Misuse(cause)) }
}

/// Pairs of a key and a value.
type Attributes<'a> = &'a [[i32; 2]];

fn server(display: XlibDisplay) -> GlxResult<Arc<Server>> {
    display.server().ok_or(GlxError::Misuse("the display is NULL, or libX11-xcb.so.1 is not installed"))
}

/// A screen of an open display.
struct Screen {
    server: Arc<Server>,
    number: i32,
}

impl Screen {
    fn new(display: XlibDisplay, number: i32) -> GlxResult<Self> {
        let server = server(display)?;
        require(server.visuals(number).is_some(), "the display has no such screen")?;
        Ok(Self { server, number })
    }

    fn visuals(&self) -> &[u32] {
        self.server.visuals(self.number).unwrap_or_default()
    }
}

#[cfg(test)]
pub fn extensions() -> impl Iterator<Item = &'static str> {
    strings::EXTENSIONS.split_whitespace()
}
