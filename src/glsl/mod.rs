//! Text to typed tree: preprocess, parse, check.

pub mod arena;
pub mod builtins;
mod check;
pub mod diagnostic;
pub mod extension;
mod feature;
pub(crate) mod fold;
mod keyword;
pub mod layout;
pub mod limits;
mod parse;
pub mod phase;
pub(crate) mod preprocess;
pub mod source;
pub mod stage;
mod symbol;
mod token;
pub mod tree;
pub mod types;
pub mod version;

use smol_str::SmolStr;

pub use self::diagnostic::{Diagnostic, Log};
use self::feature::Feature;
use self::phase::Phase;
pub use self::stage::{Stage, StageSet};
pub use self::tree::Shader;
pub use self::version::{Dialect, Profile, Version};

/// Finds the file that `#include` names, given that name and the including file's. Returns its name and text.
pub type Includer<'a> = &'a dyn Fn(&str, &str) -> Result<(SmolStr, Vec<u8>), String>;

/// Finds the named string that `#include` names (ARB_shading_language_include), given that path and the string to look
/// beside first, if any. Returns its whole name and its text.
pub type NamedStrings<'a> = &'a dyn Fn(&str, Option<&str>) -> Result<(SmolStr, Vec<u8>), String>;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub dialect: Dialect,
    /// The file that messages name. Without one they name source string 0, as GL does.
    pub file: Option<&'a str>,
    /// Macros, each `NAME` or `NAME=TEXT`.
    pub defines: &'a [String],
    /// With one, `#include` reads files and needs no extension.
    pub includer: Option<Includer<'a>>,
    /// Otherwise it reads these, in a shader that enables the extension.
    pub named_strings: Option<NamedStrings<'a>>,
}

pub struct Compiled {
    /// `None` if the log has an error.
    pub shader: Option<Shader>,
    pub log: Log,
    /// Whether [`Dialect::hides_later_extensions`] could have changed the result.
    pub sees_later_extensions: bool,
}

/// Compiles one shader object from its source strings, joined.
pub fn compile(stage: Stage, text: &[u8], options: &Options<'_>) -> Compiled {
    let (strict, version) = compile_with(Feature::Always, stage, text, options);
    // GLSL 1.20 gives `min` of two integers a `float`, but drivers give an `int`, and shaders rely on them. Only a
    // shader that has no meaning by the specification is read their way.
    if strict.shader.is_none() && version.is_some_and(|version| version.number == 120) {
        let (lenient, _) = compile_with(Feature::EarlyIntegerForms, stage, text, options);
        if lenient.shader.is_some() {
            return lenient;
        }
    }
    strict
}

/// Compiles with one more feature than the text asks for. Also gives the version, if the text got that far.
fn compile_with(extra: Feature, stage: Stage, text: &[u8], options: &Options<'_>) -> (Compiled, Option<Version>) {
    let (mut log, mut version) = (Log::new(options.dialect.is_stored), None);
    let mut sees_later_extensions = false;
    let shader = arena::descend(|| {
        let mut input = preprocess::preprocess(stage, text, options, &mut log)?;
        input.language.add(extra);
        version = Some(input.language.version);
        sees_later_extensions = input.sees_later_extensions;
        Phase::Preprocess.end();
        let unit = parse::parse(&input, &mut log);
        Phase::Parse.end();
        Some(check::check(&unit, input, &mut log))
    });
    Phase::Check.end();
    log.sort_by_line();
    (Compiled { shader: shader.filter(|_| !log.has_errors()), log, sees_later_extensions }, version)
}
