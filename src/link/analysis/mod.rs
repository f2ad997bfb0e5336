//! What calls what, and what is used. Nothing here reads a typed tree, so it serves any front end that ends in the IR.

mod call_graph;
#[cfg(feature = "driver")]
mod uniform_words;
mod uses;
pub mod walk;

pub use self::call_graph::{CallGraph, Cycle};
pub use self::uses::{BlockElements, Subscripts, UsedLength, Uses, VariableUse};
