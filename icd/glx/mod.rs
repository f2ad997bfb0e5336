//! GLX 1.4. Rendering is always direct and only images go to the server, so it needs no GLX extension of its own.
//!
//! The server never sees a call, so the errors that it would send are made here and given to Xlib's handler.

mod aliases;
mod config;
mod context;
mod drawable;
mod error;
mod exports;
mod font;
mod link_only;
mod strings;
mod vendor;

#[allow(dead_code, non_upper_case_globals, reason = "the registry's whole list, named as in C")]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

use super::winsys::x11::{Server, VisualKind, XlibDisplay};
use error::{GlxError, GlxResult, XError, require};
use std::sync::Arc;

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
        require(server.visuals(number).is_some(), XError::Value, "the display has no such screen")?;
        Ok(Self { server, number })
    }

    fn visuals(&self, kind: VisualKind) -> &[u32] {
        self.server.visuals(self.number).map_or(&[], |visuals| visuals.of(kind))
    }
}

#[cfg(test)]
pub fn extensions() -> impl Iterator<Item = &'static str> {
    strings::EXTENSIONS.split_whitespace()
}
