//! The C boundary: the exported GL, EGL and GLX functions. Raw pointers and panics stop here.
//!
//! # Adding a GL command
//!
//! Write a row in a `commands!` block in any file under `icd/commands/`:
//!
//! ```text
//! commands! {
//!     glBindBuffer(gl, target, buffer) => gl.bind_buffer(target, BufferName(buffer));
//!     glGenBuffers(gl, n, names) => gl.gen_buffers(names.cast().slice(n)?);
//!     glIsBuffer(gl, buffer) => Ok(gl.is_buffer(BufferName(buffer)).into());
//!     glColor3f | glColor3d | glColor3ub (gl, r, g, b) => color(gl, [r, g, b]);
//! }
//! ```
//!
//! - `gl` is the current `&mut Context`, and the row's value is a `GlResult` of the command's result.
//! - The other parameters take their types from gl.xml. `GLenum` is `u32`, `GLsizei` is `i32`, `GLboolean` and
//!   `GLchar` are `u8`, `GLintptr` is `isize`, and `GLsync` and returned pointers are `usize`. `const T *` is
//!   [`In<T>`](pointer::In), `T *` is [`Out<T>`](pointer::Out), and `void` behind a pointer is [`pointer::Void`].
//! - Names joined by `|` share the row's text, each with its own types, so a generic function serves a family.
//! - A row only turns pointers into slices and integers into handles. Validation and work belong in `crate::gl`.
//!
//! The build finds the rows by their names, which must therefore start a line (after an optional `|`). It exports
//! every command of OpenGL 4.6 and OpenGL ES 3.2, any other command that has a row, and their ARB, EXT, KHR and OES
//! aliases. A command with no row reports that it is not implemented. [`entry_points::COMMANDS`] lists them all.
//!
//! [`dispatch`] does what all commands share, so a row never checks for a context, a profile or `glBegin`. Calls reach
//! it as [`word`]s, which keeps each export small; the rows of `commands/introspection.rs` are inlined instead.
//! [`listing`] compiles calls into display lists, by rules in `build/listing.rs`.
//!
//! # Window systems
//!
//! [`winsys`] holds configs, drawables, contexts and make-current. [`egl`] and [`glx`] are its interfaces, and each is
//! also a vendor for libglvnd.

mod commands;
#[cfg(test)]
mod coverage;
mod dispatch;
mod egl;
mod entry_points;
mod glx;
mod listing;
mod map;
mod pointer;
mod strings;
mod thread_slot;
mod winsys;
mod word;
