//! Runs programs and moves pixels. Nothing here knows of a context or of a GL enum.

pub mod format;
pub mod image;
pub mod state;
pub mod texture;
