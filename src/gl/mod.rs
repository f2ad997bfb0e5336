//! OpenGL's objects, state, validation and queries, in safe Rust.
//!
//! Each subject adds its state to [`Context`] or [`ShareGroup`] as one field, and its commands as methods of
//! `Context` in its own files. A command validates everything before it changes anything.

#![deny(unsafe_code)]

pub mod assembly;
mod availability;
pub mod buffer;
mod context;
pub mod debug;
pub mod draw;
pub mod enums;
mod errors;
mod extensions;
pub mod feedback;
pub mod framebuffer;
pub mod get;
mod label;
pub mod legacy;
pub mod namespace;
mod observe;
pub mod pixels;
pub mod program;
pub mod query;
pub mod state;
pub mod strings;
pub mod surface;
pub mod sync;
#[cfg(test)]
pub mod testing;
pub mod texture;
pub mod vertex_array;

pub use context::{Api, Context, Profile, ShareGroup};
pub use enums::{EnumName, GLenum};
pub use errors::{ErrorCode, GlError, GlResult};
pub(crate) use errors::{ensure, error};
