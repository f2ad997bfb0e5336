//! A software OpenGL 4.6 driver that says exactly what is in a GLSL program, and where.

#[cfg(feature = "driver")]
mod exec;
#[cfg(test)]
mod fixtures;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "driver")]
mod gl;
mod glsl;
#[cfg(feature = "driver")]
#[path = "../icd/mod.rs"]
mod icd;
mod link;
#[cfg(any(test, fuzzing))]
mod shader_test;

#[cfg(feature = "unstable-phases")]
#[doc(hidden)]
pub use glsl::phase::stopwatch;
