//! A software OpenGL 4.6 driver that says exactly what is in a GLSL program, and where.

#[cfg(feature = "driver")]
mod exec;
#[cfg(test)]
mod fixtures;
#[cfg(feature = "driver")]
mod gl;
mod glsl;
#[cfg(feature = "driver")]
#[path = "../icd/mod.rs"]
mod icd;
mod link;
#[cfg(test)]
mod shader_test;
