//! Pixels on their way between the application and an image (GL 4.6 §8.4, §18.2), and the names of formats.

mod clear_buffer;
mod client;
mod es;
mod format_query;
mod format_table;
mod internal_format;
mod maps;
mod operations;
mod read;
mod store;
mod transfer;

pub use client::{ClientFormat, PixelType};
pub use internal_format::{Component, InternalFormat, Traits, compressed_formats};
pub use maps::{MapEntry, PIXEL_MAP_ENTRIES, PixelMaps, checked_map_size};
pub use operations::{Operations, TransferModes};
pub use store::{Addressing, Arrangement, PixelStore, PixelStores};
pub use transfer::{PixelSink, PixelSource, download, upload};

use super::{GlError, error};
use crate::exec::image::OutOfMemory;

impl From<OutOfMemory> for GlError {
    fn from(_: OutOfMemory) -> Self {
        error!(OutOfMemory, "there is not enough memory")
    }
}
