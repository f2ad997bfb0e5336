//! Built-in functions and variables, as tables. A row becomes a declaration only when a shader names it.

mod constants;
mod functions;
mod names;
mod overload;
mod shader4;
mod textures;
mod variables;

pub(super) use self::constants::{CONSTANTS, Constant};
pub use self::names::*;
pub(crate) use self::overload::{Overload, function_names, overloads};
pub(crate) use self::textures::{axes, has_levels};
pub(crate) use self::variables::{Group, SUB_GROUP_VARIABLES, Variable, uniform_struct, variables};
