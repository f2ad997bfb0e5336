//! Built-in functions and variables, as tables. A row becomes a declaration only when a shader names it.

mod names;

pub use names::*;
