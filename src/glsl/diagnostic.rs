//! Errors and warnings, and their form in an info log.

use std::fmt;

use smol_str::SmolStr;

use super::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What stands before the line number in a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A source string number: 0, or what `#line` set.
    Number(u32),
    File(SmolStr),
}

/// A position with the text around it, so that a message outlives its shader.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub origin: Origin,
    pub line: u32,
    /// In characters, from 1.
    pub column: u32,
    pub excerpt: String,
    /// Characters of `excerpt` before the marked text, and in it.
    pub caret: u32,
    pub width: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
    /// Other places that bear on the message, such as the declaration that disagrees.
    pub notes: Vec<(String, Place)>,
    pub help: Vec<String>,
    /// See [`Self::forgivable`].
    is_forgivable: bool,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            place: None,
            notes: Vec::new(),
            help: Vec::new(),
            is_forgivable: false,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).into_warning()
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    /// Marks an error that an earlier release did not report. A program binary is linked again from its sources and
    /// must go on loading, so there it is a warning, and the work goes on as if the rule were absent.
    pub fn forgivable(self) -> Self {
        Self { is_forgivable: true, ..self }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn note(mut self, message: impl Into<String>, place: Place) -> Self {
        self.notes.push((message.into(), place));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }
}

/// The messages of one compile or link. Its `Display` form is the info log.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Log {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    forgives: bool,
}

impl Log {
    /// One that `forgives` takes a [forgivable](Diagnostic::forgivable) error as a warning.
    pub fn new(forgives: bool) -> Self {
        Self { forgives, ..Self::default() }
    }

    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if self.forgives && diagnostic.is_forgivable {
            diagnostic = diagnostic.into_warning();
        }
        if !self.has_room_for(&diagnostic) {
            return;
        }
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.diagnostics.push(diagnostic);
        if self.is_full() {
            self.diagnostics.push(Diagnostic::error(format!("stopped at the limit of {} errors", self.errors)));
        }
    }

    pub(super) fn has_room_for(&self, diagnostic: &Diagnostic) -> bool {
        !self.is_full() && (diagnostic.severity == Severity::Error || self.diagnostics.len() < limits::DIAGNOSTICS)
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether more errors would be dropped, so that the work may as well stop.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Puts the messages of several passes over one text in the order of that text.
    pub(super) fn sort_by_line(&mut self) {
        let mut origins = self.diagnostics.iter().filter_map(|d| d.place.as_ref()).map(|place| &place.origin);
        if origins.next().is_some_and(|first| origins.all(|origin| origin == first)) {
            self.diagnostics.sort_by_key(|d| d.place.as_ref().map_or(u32::MAX, |place| place.line));
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.origin {
            Origin::Number(number) => write!(f, "{number}:{}({})", self.line, self.column),
            Origin::File(name) => write!(f, "{name}:{}:{}", self.line, self.column),
        }
    }
}

fn write_message(f: &mut fmt::Formatter<'_>, place: Option<&Place>, kind: &str, message: &str) -> fmt::Result {
    let Some(place) = place else { return writeln!(f, "{kind}: {message}") };
    writeln!(f, "{place}: {kind}: {message}")?;
    if place.excerpt.is_empty() {
        return Ok(());
    }
    let (indent, tail) = (place.caret as usize, place.width as usize - 1);
    writeln!(f, "    {}\n    {:indent$}^{:~<tail$}", place.excerpt, "", "")
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.severity == Severity::Error { "error" } else { "warning" };
        write_message(f, self.place.as_ref(), kind, &self.message)?;
        self.help.iter().try_for_each(|help| writeln!(f, "    help: {help}"))?;
        self.notes.iter().try_for_each(|(note, place)| write_message(f, Some(place), "note", note))
    }
}

impl fmt::Display for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostics.iter().try_for_each(|diagnostic| diagnostic.fmt(f))
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Bounds the work on shaders with very many or very long names.
    const MOST_CANDIDATES: usize = 2000;
    const LONGEST_NAME: usize = 64;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let allowed = (name.len() / 3).min(3);
    let distance = |candidate: &str| {
        if candidate.eq_ignore_ascii_case(name) { 0 } else { strsim::osa_distance(name, candidate) }
    };
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .take(MOST_CANDIDATES)
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
