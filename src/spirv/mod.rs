//! SPIR-V to typed tree (GL 4.6 §7.2.1, appendix C), so that linking, lowering and running are those of GLSL.
//!
//! A module is not trusted to be valid. Each instruction's operands are checked as it is translated, and all work is
//! charged to one budget.

mod arithmetic;
mod atomic;
mod binary;
mod buffer;
mod build;
mod composite;
mod constant;
mod extended;
mod flow;
mod function;
mod image;
mod interface;
mod memory;
mod modes;
mod module;
mod subgroup;
#[cfg(test)]
mod tests;
mod translator;
mod types;
mod variable;

use std::cell::Cell;

use smol_str::SmolStr;

use self::binary::Position;
pub use self::binary::{check_header, is_module};
pub use self::module::EXTENSIONS;
use self::module::Module;
use crate::glsl::source::Source;
use crate::glsl::{Diagnostic, Log, Shader, Stage, arena};

/// The error is what is wrong with the instruction that is being read.
type Result<T = ()> = std::result::Result<T, String>;

/// Returns an error unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}
use require;

/// What `glSpecializeShader` chooses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Specialization {
    pub entry: SmolStr,
    /// Each constant's `SpecId`, and the bits of its value.
    pub constants: Vec<(u32, u32)>,
}

/// The way in which a specialization does not suit its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    NoSuchEntry,
    OtherStage,
    NoSuchConstant,
}

#[derive(Default)]
pub struct Specialized {
    /// `None` if the log has an error.
    pub shader: Option<Shader>,
    pub log: Log,
    pub misfit: Option<Misfit>,
    /// Whether a name was made up for some resource that the module does not name.
    pub lacks_names: bool,
}

/// Makes a shader object of one entry point. Messages call the module `file`.
pub fn specialize(stage: Stage, bytes: &[u8], specialization: &Specialization, file: Option<&str>) -> Specialized {
    let mut outcome = Specialized::default();
    let translated = with_module(bytes, file, |module, position| {
        let entry = module.choose(stage, specialization).map_err(|(misfit, message)| {
            outcome.misfit = Some(misfit);
            message
        })?;
        arena::descend(|| translator::translate(module, entry, specialization, Source::binary(file), position))
    });
    match translated {
        Ok((shader, lacks_names)) => (outcome.shader, outcome.lacks_names) = (Some(shader), lacks_names),
        Err(error) => outcome.log.push(*error),
    }
    outcome
}

/// The stage and the name of each entry point.
pub fn entry_points(bytes: &[u8], file: &str) -> std::result::Result<Vec<(Stage, SmolStr)>, Box<Diagnostic>> {
    with_module(bytes, Some(file), |module, _| {
        require!(!module.entries.is_empty(), "the module has no entry point");
        Ok(module.entries.iter().map(|entry| (entry.stage, entry.name.clone())).collect())
    })
}

fn with_module<T>(
    bytes: &[u8],
    file: Option<&str>,
    work: impl FnOnce(&Module<'_>, &Cell<Position>) -> Result<T>,
) -> std::result::Result<T, Box<Diagnostic>> {
    let position = Cell::new(Position::HEADER);
    let run = || {
        let words = binary::words(bytes)?;
        let instructions = binary::instructions(&words, &position)?;
        let module = Module::read(&instructions, &position)?;
        position.set(Position::HEADER);
        work(&module, &position)
    };
    run().map_err(|fault| {
        let position = position.get();
        Box::new(Diagnostic::error(position.describe(&fault)).at(Source::binary(file).place(position.span())))
    })
}
