//! The C boundary: the exported GL, EGL, GLX and OSMesa functions. Raw pointers and panics stop here.
//!
//! # Adding a GL command
//!
//! Give it a row in the table in `build/table/`, which states its traits and how much memory its pointers stand for.
//! Then give it a row in a `commands!` block under `icd/commands/`:
//!
//! ```text
//! commands! {
//!     glBindBuffer(gl, target, buffer) => gl.bind_buffer(target, BufferName(buffer));
//!     glGenBuffers(gl, _, names) => names.fill(|names| gl.gen_buffers(names));
//!     glIsBuffer(gl, buffer) => Ok(gl.is_buffer(BufferName(buffer)).into());
//!     glColor3f | glColor3d | glColor3ub (gl, r, g, b) => color(gl, [r, g, b]);
//! }
//! ```
//!
//! - `gl` is the current `&mut Context`, and the row's value is a `GlResult` of the command's result.
//! - The other parameters take their types from gl.xml. `GLenum` is `u32`, `GLsizei` is `i32`, `GLboolean` and
//!   `GLchar` are `u8`, `GLintptr` is `isize`, and `GLsync` and returned pointers are `usize`. A pointer is one of the
//!   types of [`pointer`], and knows its length.
//! - If only the answer tells how many values a query writes, its row goes in an `answers!` block and returns them.
//! - Names joined by `|` share the row's text, each with its own types, so a generic function serves a family.
//! - A row only turns pointers into slices and integers into handles. Validation and work belong in `crate::gl`.
//!
//! The build exports every command of the table, and its aliases. [`entry_points::COMMANDS`] lists them all.
//!
//! [`dispatch`] does what all commands share, so a row never checks for a context, a profile or `glBegin`. Calls reach
//! it as [`word`]s, which keeps each export small. [`listing`] compiles calls into display lists.
//!
//! # Window systems
//!
//! [`winsys`] holds configs, drawables, contexts and make-current. [`egl`], [`glx`] and [`osmesa`] are its interfaces.
//! The first two are also vendors for libglvnd.

mod commands;
#[cfg(test)]
mod coverage;
mod dispatch;
mod egl;
mod entry_points;
mod extent;
mod float_state;
mod glx;
mod listing;
mod osmesa;
mod pointer;
mod slot;
mod strings;
mod winsys;
mod word;
