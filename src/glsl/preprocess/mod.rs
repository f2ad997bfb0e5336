//! The preprocessor (GLSL 4.60 §3.3): source text to the tokens that the parser reads.

mod condition;
mod directive;
mod include;
mod lexer;
mod macros;
mod version;

use std::cell::Cell;

use smallvec::SmallVec;

use self::directive::Conditional;
use self::lexer::Lexer;
use self::macros::Macros;
use super::diagnostic::{Diagnostic, Log};
use super::extension::{Extension, ExtensionSet};
use super::feature::Language;
use super::keyword::UNSIGNED_INT;
use super::source::{Source, Span};
use super::symbol::Symbols;
use super::token::{Kind, Token};
use super::{Options, Stage, Version, limits};

pub struct Preprocessed {
    pub source: Source,
    pub symbols: Symbols,
    /// Ends with [`Kind::End`].
    pub tokens: Vec<Token>,
    pub language: Language,
    /// Where `#pragma STDGL invariant(all)` is.
    pub all_invariant: Option<Span>,
    /// Each `#pragma debug` and `#pragma optimize`, in order of offset. They cannot be inside a function.
    pub global_pragmas: Vec<Span>,
    pub sees_later_extensions: bool,
}

/// An error after which nothing more can be read. It is already in the log.
struct Stop;

struct Preprocessor<'a> {
    options: &'a Options<'a>,
    log: &'a mut Log,
    source: Source,
    symbols: Symbols,
    lexer: Lexer,
    /// The name of the file being read, for `#include`.
    file: smol_str::SmolStr,
    /// The files that wait for an included one to end, each with its count of open conditionals.
    includers: Vec<(Lexer, smol_str::SmolStr, usize)>,
    /// Files that said `#pragma once`.
    included_once: Vec<smol_str::SmolStr>,
    at_line_start: bool,
    macros: Macros,
    conditionals: SmallVec<[Conditional; 8]>,
    version: Version,
    extensions: ExtensionSet,
    /// Whether anything but comments has come, after which `#version` cannot.
    started: bool,
    /// Whether a token has gone to the parser, after which `#extension` cannot come.
    has_code: bool,
    global_pragmas: Vec<Span>,
    all_invariant: Option<Span>,
    sees_later_extensions: Cell<bool>,
}

/// `None` if there was an error, since the tokens after one mean little.
pub fn preprocess(stage: Stage, text: &[u8], options: &Options<'_>, log: &mut Log) -> Option<Preprocessed> {
    if let Some(problem) = unreadable(text) {
        let mut source = Source::default();
        let start = source.append(options.file.map(Into::into), b"");
        log.push(problem.at(source.place(start)));
        return None;
    }
    // Applications often count the terminator in a string's length.
    let text = &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let version = version::implied(options.dialect);
    let mut this = Preprocessor {
        options,
        log,
        source: Source::default(),
        symbols: Symbols::with_capacity((text.len() / 16).clamp(28, 1792)),
        lexer: Lexer::new(Span::default()),
        file: options.file.unwrap_or_default().into(),
        includers: Vec::new(),
        included_once: Vec::new(),
        at_line_start: true,
        macros: Macros::default(),
        conditionals: SmallVec::new(),
        version,
        extensions: version::enabled_at_start(version),
        started: false,
        has_code: false,
        global_pragmas: Vec::new(),
        all_invariant: None,
        sees_later_extensions: Cell::new(false),
    };
    let mut tokens = Vec::with_capacity((text.len() / 2).min(1 << 19));
    let finished = this.define_from_options().and_then(|()| {
        this.lexer = Lexer::new(this.source.append(options.file.map(Into::into), text));
        this.run(&mut tokens)
    });
    if this.extensions.contains(Extension::EXT_gpu_shader4) {
        join_unsigned_int(&mut tokens, &mut this.symbols);
    }
    (finished.is_ok() && !this.log.has_errors()).then(|| Preprocessed {
        language: Language::new(stage, this.version, this.extensions),
        source: this.source,
        symbols: this.symbols,
        tokens,
        all_invariant: this.all_invariant,
        global_pragmas: this.global_pragmas,
        sees_later_extensions: this.sees_later_extensions.get(),
    })
}

fn join_unsigned_int(tokens: &mut Vec<Token>, symbols: &mut Symbols) {
    let joined = symbols.intern(UNSIGNED_INT.as_bytes());
    tokens.dedup_by(|second, first| {
        let is_pair = first.text(symbols) == "unsigned" && second.text(symbols) == "int";
        if is_pair {
            (first.symbol, first.span) = (joined, first.span.to(second.span));
        }
        is_pair
    });
}

fn unreadable(text: &[u8]) -> Option<Diagnostic> {
    match text {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => {
            Some(Diagnostic::error("the source is UTF-16").help("save it as UTF-8"))
        }
        _ if text.len() > limits::SOURCE_BYTES => Some(Diagnostic::error(source_limit())),
        _ => None,
    }
}

fn source_limit() -> String {
    format!("the source is longer than the limit of {} MiB", limits::SOURCE_BYTES >> 20)
}

impl Preprocessor<'_> {
    fn run(&mut self, tokens: &mut Vec<Token>) -> Result<(), Stop> {
        loop {
            let token = self.copy_plain_tokens(tokens);
            if let Some(excess) = tokens.get(limits::TOKENS) {
                let message = format!("the shader has more than the limit of {} tokens", limits::TOKENS);
                return Err(self.stop(excess.span, message));
            }
            self.has_code |= !tokens.is_empty();
            match self.unless_layout(token)? {
                Some(name @ Token { kind: Kind::Name, .. }) => self.expand_in_file(name, tokens)?,
                Some(token) => tokens.push(token),
                None => continue,
            }
            if token.kind == Kind::End {
                return Ok(());
            }
        }
    }

    /// Passes tokens on up to one that may mean something to the preprocessor, or to the limit, and returns that one.
    #[inline(never)]
    fn copy_plain_tokens(&mut self, tokens: &mut Vec<Token>) -> Token {
        let (first, Self { lexer, source, symbols, macros, .. }) = (tokens.len(), &mut *self);
        let may_expand = |name, first_byte| macros.may_expand(name, first_byte);
        let (other, line_start) = lexer.append_until(&source.text, symbols, tokens, limits::TOKENS, may_expand);
        self.at_line_start = line_start.or(self.at_line_start.then_some(first)) == Some(tokens.len());
        self.started |= tokens.len() > first;
        other
    }

    /// The next token of the text that is not part of a directive.
    fn next_in_file(&mut self) -> Result<Token, Stop> {
        loop {
            let token = self.next_on_line();
            if let Some(token) = self.unless_layout(token)? {
                return Ok(token);
            }
        }
    }

    /// Acts on the end of a line or of an included file, or on a directive. Gives any other token back.
    #[inline]
    fn unless_layout(&mut self, token: Token) -> Result<Option<Token>, Stop> {
        match token.kind {
            Kind::Newline => self.at_line_start = true,
            Kind::Hash if self.at_line_start => self.directive(token.span)?,
            Kind::End => return Ok((!self.leave_file()?).then_some(token)),
            _ => {
                (self.at_line_start, self.started) = (false, true);
                return Ok(Some(token));
            }
        }
        Ok(None)
    }

    /// Returns whether there is an including file to go back to.
    fn leave_file(&mut self) -> Result<bool, Stop> {
        if let Some(span) = self.lexer.open_comment {
            return Err(self.stop(span, "this comment is never closed"));
        }
        let outer = self.includers.pop();
        if let Some(open) = self.conditionals.get(outer.as_ref().map_or(0, |outer| outer.2)) {
            return Err(self.stop(open.span, "this conditional has no `#endif`"));
        }
        let Some((lexer, file, _)) = outer else { return Ok(false) };
        (self.lexer, self.file) = (lexer, file);
        Ok(true)
    }

    /// The next token of a directive's line.
    fn next_on_line(&mut self) -> Token {
        self.lexer.next(&self.source.text, &mut self.symbols)
    }

    fn report(&mut self, span: Span, diagnostic: Diagnostic) {
        if !self.log.is_full() {
            self.log.push(diagnostic.at(self.source.place(span)));
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(span, Diagnostic::error(message));
    }

    fn stop(&mut self, span: Span, message: impl Into<String>) -> Stop {
        self.error(span, message);
        Stop
    }

    fn expected(&mut self, what: &str, found: Token) {
        self.error(found.span, format!("expected {what}, found {}", found.describe(&self.symbols)));
    }
}

#[cfg(test)]
mod tests {
    use crate::glsl::{Options, Stage, compile, limits};

    #[test]
    fn the_first_token_past_the_limit_is_the_error() {
        let text = ";".repeat(limits::TOKENS) + "\nfirst\nsecond\n";
        let log = compile(Stage::Vertex, text.as_bytes(), &Options::default()).log.to_string();
        assert!(log.starts_with("0:2(1): error: the shader has more than the limit"), "{log}");
    }
}
