//! The bytes of buffers.
//!
//! The application may write them through a mapping at any time, so no `&[u8]` to them is ever made. They are copied
//! in and out under a lock, or reached a word at a time through a [`BufferView`].

mod client;
mod memory;
#[cfg(test)]
mod tests;
mod view;

pub use client::{ClientBytes, ClientRoom, KeptRoom};
pub use memory::{ALIGNMENT, Memory};
pub use view::BufferView;
