//! The one engine that runs all six stages: many invocations at once, as lanes under a mask.
//!
//! A [`Kernel`] is prepared from a linked stage at its first use. For each draw and thread, a stage's driver makes a
//! [`Machine`] from the kernel and the draw's [`Resources`], and then for each batch:
//!
//! 1. calls [`Machine::begin`] with the number of invocations, and may clear lanes of [`Machine::live_mut`];
//! 2. fills the lanes of each of [`Kernel::inputs`];
//! 3. calls [`Machine::run`], with a [`Host`] for whatever only the stage's driver knows;
//! 4. reads the lanes of [`Kernel::outputs`], and [`Machine::live`] for what was not discarded.
//!
//! A lane is 32 bits. A *mask* has all bits set or none in each lane. *Words* are numbered within one varying of one
//! vertex, in order of block element, element, field, column and row; a `bool` is 0 or 1, and a 64-bit scalar is two
//! words, the low one first. In a fragment batch, lanes `4q..4q + 4` are the pixels (x, y), (x + 1, y), (x, y + 1) and
//! (x + 1, y + 1) of one quad.

mod atomic;
mod code;
mod elementary;
mod footprint;
mod host;
mod kernel;
mod lane_ops;
mod machine;
mod prepare;
mod registers;
mod resources;
mod run;
#[cfg(test)]
mod tests;
mod wide_ops;

pub use self::atomic::atomic_result;
pub use self::footprint::{AccessedWords, Footprint, StoredWords};
pub use self::host::{Host, InterpolateAt, NoHost, VertexWords};
pub use self::kernel::{Facts, Kernel, Port, Slot};
pub use self::machine::{Fault, Machine, Outputs};
pub use self::resources::Resources;
pub use super::buffer::BufferView;

/// Every slice of lanes has a multiple of this many.
pub const CHUNK: usize = 16;
