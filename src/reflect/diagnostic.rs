//! Errors and warnings, as the library gives them out.

use std::fmt;

use super::records;
use crate::glsl::diagnostic::{self as inner, Origin};

records! {
    /// A position in a shader. It displays as `file:line:column`.
    pub struct Place {
        /// The file's name, or the number of a source string.
        pub file: String,
        /// From 1.
        pub line: u32,
        /// In characters, from 1.
        pub column: u32,
    }
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// There is no program.
    Error,
    /// The program is valid, but perhaps not as it was meant.
    Warning,
}

/// One message. It displays as in an info log, with the line that it is about and any notes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// One sentence, whose wording may change between releases.
    pub message: String,
    /// `None` if no one place is the cause.
    pub place: Option<Place>,
    rendered: String,
}

/// Why there is no reflection. It displays as all its diagnostics.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// At least one error, and any warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Place {
    pub(super) fn of(place: &inner::Place) -> Self {
        let file = match &place.origin {
            Origin::Number(number) => number.to_string(),
            Origin::File(name) => name.to_string(),
        };
        Self { file, line: place.line, column: place.column }
    }
}

impl Diagnostic {
    pub(super) fn of(diagnostic: &inner::Diagnostic) -> Self {
        Self {
            severity: if diagnostic.severity == inner::Severity::Error { Severity::Error } else { Severity::Warning },
            message: diagnostic.message.clone(),
            place: diagnostic.place.as_ref().map(Place::of),
            rendered: diagnostic.to_string().trim_end().to_owned(),
        }
    }
}

impl Error {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { diagnostics: vec![Diagnostic::of(&inner::Diagnostic::error(message))] }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<_> = self.diagnostics.iter().map(|diagnostic| diagnostic.rendered.as_str()).collect();
        f.write_str(&messages.join("\n"))
    }
}

/// As `Display`, since this is what a build script shows when its `main` returns an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
