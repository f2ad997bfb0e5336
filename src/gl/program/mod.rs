//! Shader, program and program pipeline objects (GL 4.6 §7).
//!
//! Shaders and programs are plain data behind the share group's one lock, which is never held while compiling or
//! linking. A successful link makes an [`Executable`], which is then read and updated with no lock. A context keeps
//! the executables that it last used, and trusts them until the group's generation moves on.

pub mod binary;
mod executable;
mod interface;
mod linking;
mod named_string;
mod objects;
mod parameters;
pub mod pipeline;
mod property;
mod queries;
mod shader;
mod specialize;
mod subroutine;
mod tokens;
mod uniform;
mod usage;
mod validate;

pub use executable::{BlockKind, Executable};
pub use interface::{Interface, Reflection};
pub(super) use linking::Outcome;
pub use objects::{Handle, ProgramName, ShaderName, SharedPrograms};
pub use property::Value;
pub use queries::Variable;
pub(super) use shader::{Compilation, check_room_to_build};
pub use tokens::stage_of_shader_type;
pub use uniform::{Component, UniformData};
pub use usage::{ProgramState, ProgramUse};
pub use validate::check_samplers;

#[cfg(test)]
mod tests;
