//! Runs programs and moves pixels. Nothing here knows of a context or of a GL enum.

pub mod allocation;
pub mod buffer;
pub mod compute;
pub mod cpu;
pub mod fork;
pub mod format;
pub mod image;
pub mod pool;
pub mod raster;
pub mod sample;
pub mod shader;
pub mod state;
pub mod texture;
pub mod thread;
pub mod vertex;
