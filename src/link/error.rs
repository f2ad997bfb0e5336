//! Link errors, and the declarations that they point at.

use std::fmt::Display;

use crate::glsl::source::Span;
use crate::glsl::{Diagnostic, Log, Shader, Stage};

pub type LinkResult<T = ()> = Result<T, Box<Diagnostic>>;

/// A place in one shader object. Nothing is worked out until a message needs it.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub shader: &'a Shader,
    pub span: Span,
}

impl Site<'_> {
    #[cold]
    pub fn error(self, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(message).at(self.shader.source.place(self.span)))
    }

    #[cold]
    pub fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.shader.source.place(self.span))
    }

    /// An error here that also shows the declaration that it disagrees with.
    #[cold]
    pub fn conflict(self, other: Self, message: impl Into<String>) -> Box<Diagnostic> {
        let note = if other.shader.stage != self.shader.stage {
            format!("the {} shader's declaration; the first is the {} shader's", other.shader.stage, self.shader.stage)
        } else if std::ptr::eq(other.shader, self.shader) {
            "the other declaration".to_owned()
        } else {
            format!("the declaration in another {} shader", other.shader.stage)
        };
        Box::new(self.error(message).note(note, other.shader.source.place(other.span)))
    }
}

/// An error of the whole program, which no one declaration causes.
#[cold]
pub fn error(message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(message))
}

/// Runs a check and logs its failure, so that one link shows every independent fault that the log has room for.
#[inline]
pub fn report(log: &mut Log, check: impl FnOnce() -> LinkResult) {
    if !log.is_full()
        && let Err(diagnostic) = check()
    {
        log.push(*diagnostic);
    }
}

/// Checks a count against the limit that has this name in GL.
#[inline]
pub fn within(count: u64, limit: u32, owner: impl Display, things: &str, limit_name: &str) -> LinkResult {
    if count <= u64::from(limit) {
        return Ok(());
    }
    Err(error(format!("the {owner} has {count} {things}; the limit is {limit} ({limit_name})")))
}

/// One stage, as the owner of a count.
#[derive(Clone, Copy)]
pub struct StageShader(pub Stage);

impl Display for StageShader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} shader", self.0)
    }
}
