//! A software OpenGL 4.6 driver that says exactly what is in a GLSL program, and where.

mod glsl;
mod link;
#[cfg(feature = "driver")]
mod gl;
#[cfg(feature = "driver")]
#[path = "../icd/mod.rs"]
mod icd;
#[cfg(feature = "driver")]
mod exec;
#[cfg(test)]
mod fixtures;
#[cfg(test)]
mod shader_test;
