//! A software OpenGL 4.6 driver that says exactly what is in a GLSL program, and where.
//!
//! As a library it needs no context: [`Sources`] go in, and a [`Reflection`] or an [`Error`] comes out.
//!
//! ```
//! use glassbox::{Sources, Stage};
//!
//! let text = "#version 330
//!     layout(std140) uniform Light { float range; vec3 colour; };
//!     uniform float unused;
//!     void main() {}";
//! let program = Sources::new().shader(Stage::Vertex, "light.vert", text).reflect()?;
//! assert_eq!(program.uniform_blocks[0].members[1].offset, 16);
//! assert_eq!(program.inactive_uniforms[0].reason.to_string(), "never read");
//! # Ok::<(), glassbox::Error>(())
//! ```
//!
//! Turn the default features off to use it in a build script, or beside a real OpenGL.

#![warn(missing_docs)]

#[cfg(feature = "driver")]
mod assembly;
#[cfg(feature = "driver")]
mod exec;
#[cfg(test)]
mod fixtures;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "driver")]
mod gl;
#[cfg_attr(not(feature = "driver"), allow(dead_code, reason = "the driver reads the rest"))]
mod glsl;
#[cfg(feature = "driver")]
#[path = "../icd/mod.rs"]
mod icd;
#[cfg(feature = "driver")]
mod journal;
#[cfg_attr(not(feature = "driver"), allow(dead_code, unused_imports, reason = "the driver reads the rest"))]
mod link;
mod reflect;
mod shader_test;
#[cfg_attr(not(feature = "driver"), allow(dead_code, unused_imports, reason = "the driver reads the rest"))]
mod spirv;

pub use glsl::Stage;
pub use reflect::*;

#[cfg(feature = "unstable-phases")]
#[doc(hidden)]
pub mod stopwatch;

/// Compiles the build script that the page shows.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
