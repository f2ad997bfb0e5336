//! The front end for ARB_vertex_program and ARB_fragment_program. Section numbers are those of the two specifications.
//!
//! [`parse`] finds every error that a program can have. [`translate`] then writes the program as a GLSL shader, as the
//! fixed functions are written, so that one lowering makes the IR and the resource table of both.

mod binding;
mod opcode;
mod operand;
mod parse;
mod program;
mod scan;
#[cfg(test)]
mod tests;
mod translate;
mod usage;

pub use parse::parse;
pub use program::{Bank, Binding, Color, MatrixName, Target};
pub use scan::Error;
pub use translate::{PARAMETER_ARRAY, generic_attribute, translate};
pub use usage::{Resource, Usage};

/// The parameters that one program may bind, and the size of each [`Bank`].
pub const PARAMETERS: u32 = 2048;
pub const PROGRAM_MATRICES: u32 = 8;
