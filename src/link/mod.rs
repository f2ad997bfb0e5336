//! Typed trees to a program: merge each stage, match the stages, lower, and make the resource table.

pub mod lower;
pub mod merge;
pub mod program;
pub mod table;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use self::program::Program;
pub use self::table::{FeedbackMode, Table};
use crate::glsl::{Diagnostic, Log, Profile, Shader};

/// What the application has said of a program before linking it.
#[derive(Clone, Debug)]
pub struct LinkOptions {
    pub separable: bool,
    /// From `glBindAttribLocation`.
    pub attribute_bindings: FxHashMap<SmolStr, u32>,
    /// From `glBindFragDataLocationIndexed`.
    pub output_bindings: FxHashMap<SmolStr, OutputBinding>,
    pub feedback_varyings: Vec<SmolStr>,
    pub feedback_mode: FeedbackMode,
    /// The kind of context that links.
    pub profile: Profile,
}

impl Default for LinkOptions {
    fn default() -> Self {
        Self {
            separable: false,
            attribute_bindings: FxHashMap::default(),
            output_bindings: FxHashMap::default(),
            feedback_varyings: Vec::new(),
            feedback_mode: FeedbackMode::Interleaved,
            profile: Profile::Compatibility,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputBinding {
    pub location: u32,
    /// 1 for the second source of a blend.
    pub index: u32,
}

pub struct Linked {
    /// `None` if the log has an error.
    pub program: Option<Program>,
    pub log: Log,
}

/// Links compiled shader objects, given in the order in which they were attached.
pub fn link(_shaders: &[&Shader], _options: &LinkOptions) -> Linked {
    let mut log = Log::default();
    log.push(Diagnostic::error("the linker is not implemented"));
    Linked { program: None, log }
}
