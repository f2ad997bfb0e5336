//! What every window-system interface needs: configs, drawables, contexts, and making them current.
//! An interface such as EGL adds its own handles, attributes and error codes.

pub mod choose;
mod config;
mod current;
pub mod vendor;
mod version;
pub mod x11;

pub use config::Config;
pub use current::{
    Drawable, Interface, RenderContext, current_interface, keep_record, make_current, record, release_current,
    with_current,
};
pub use version::{ContextRequest, RequestError};

use super::entry_points::{self, Address};
use super::float_state;
use super::pointer::Text;
use crate::exec::fork;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the body of an interface's function, while no other thread forks. `None` after a panic.
pub fn shielded<R>(work: &mut dyn FnMut() -> R) -> Option<R> {
    let _no_fork = fork::defer();
    float_state::with_defaults(|| catch_unwind(AssertUnwindSafe(work))).ok()
}

/// `GetProcAddress`: the address of a GL function or one of an interface's `own`, or 0.
pub fn procedure(name: Text, own: &[(&str, Address)]) -> usize {
    let Ok(name) = name.bytes() else { return 0 };
    let own = || own.iter().find(|row| row.0.as_bytes() == name).map(|row| row.1);
    entry_points::find(name).or_else(own).map_or(0, |address| address.0 as usize)
}
