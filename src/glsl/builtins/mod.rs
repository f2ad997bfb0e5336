//! Built-in functions and variables, as tables. A row becomes a declaration only when a shader names it.

mod constants;
mod functions;
mod names;
mod overload;
mod textures;
mod variables;

pub(super) use self::constants::{CONSTANTS, Constant};
pub use self::names::*;
pub(super) use self::overload::{Overload, function_names, overloads};
pub(crate) use self::variables::{Group, Variable, uniform_struct, variables};
