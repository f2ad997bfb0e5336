//! What every window-system interface needs: configs, drawables, contexts, and making them current.
//! An interface such as EGL adds its own handles, attributes and error codes.

mod config;
mod current;
mod version;

pub use config::Config;
pub use current::{BindError, Drawable, RenderContext, make_current, release_current};
pub use version::ContextRequest;

use super::entry_points::{self, Address};

/// The address of a GL function, for `GetProcAddress`.
pub fn gl_function(name: &[u8]) -> Option<Address> {
    entry_points::find(name).map(|command| command.address)
}
