//! Directives: conditionals, `#line`, `#pragma` and `#error`, and the way to the others.

use smallvec::SmallVec;

use super::{Preprocessor, Stop};
use crate::glsl::diagnostic::{Diagnostic, Origin, nearest};
use crate::glsl::limits;
use crate::glsl::source::Span;
use crate::glsl::token::{Kind, Token};

/// A directive's tokens after its name. The last is the end of the line.
pub type Line = SmallVec<[Token; 32]>;

pub struct Conditional {
    pub span: Span,
    /// Whether one of its branches has been read.
    taken: bool,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Directive {
    Define,
    Undef,
    If,
    Ifdef,
    Ifndef,
    Elif,
    Else,
    Endif,
    Version,
    Extension,
    Line,
    Pragma,
    Error,
    Include,
}

const DIRECTIVES: [(&str, Directive); 14] = [
    ("define", Directive::Define),
    ("undef", Directive::Undef),
    ("if", Directive::If),
    ("ifdef", Directive::Ifdef),
    ("ifndef", Directive::Ifndef),
    ("elif", Directive::Elif),
    ("else", Directive::Else),
    ("endif", Directive::Endif),
    ("version", Directive::Version),
    ("extension", Directive::Extension),
    ("line", Directive::Line),
    ("pragma", Directive::Pragma),
    ("error", Directive::Error),
    ("include", Directive::Include),
];

fn ends_line(token: Token) -> bool {
    matches!(token.kind, Kind::Newline | Kind::End)
}

impl Preprocessor<'_> {
    fn directive_named(&self, name: Token) -> Option<Directive> {
        let text = self.symbols.text(name.symbol);
        DIRECTIVES.iter().find(|row| row.0 == text).map(|row| row.1)
    }

    /// Reads one directive, from after its `#` to the start of the next line that counts.
    #[inline(never)]
    pub(super) fn directive(&mut self, hash: Span) -> Result<(), Stop> {
        let name = self.next_on_line();
        let span = hash.to(name.span);
        let was_started = std::mem::replace(&mut self.started, true);
        match self.directive_named(name) {
            Some(Directive::Define) => self.define(),
            Some(Directive::Undef) => self.undefine(),
            Some(Directive::Version) => self.version_directive(span, was_started)?,
            Some(Directive::Extension) => self.extension_directive(span),
            Some(Directive::Line) => self.line_directive()?,
            Some(Directive::Pragma) => self.pragma(span),
            Some(Directive::Include) => self.include(span)?,
            Some(Directive::Error) => {
                let message = self.rest_of_line();
                self.error(span, format!("#error {message}").trim_end());
            }
            Some(conditional) => {
                if !self.conditional(conditional, span)? {
                    self.skip_branches()?;
                }
            }
            None if ends_line(name) => {}
            None => {
                let mut error = Diagnostic::error(format!("{} is not a directive", name.describe(&self.symbols)));
                if let Some(meant) = nearest(name.text(&self.symbols), DIRECTIVES.iter().map(|row| row.0)) {
                    error = error.help(format!("did you mean `#{meant}`?"));
                }
                self.report(span, error);
                self.lexer.skip_line(&self.source.text);
            }
        }
        if self.log.is_full() { Err(Stop) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn line(&mut self) -> Line {
        let mut line = Line::new();
        self.read_line(&mut line);
        line
    }

    fn read_line(&mut self, line: &mut Line) {
        loop {
            let token = self.next_on_line();
            if ends_line(token) || line.len() > limits::TOKENS {
                return line.push(Token { kind: Kind::Newline, ..token });
            }
            line.push(token);
        }
    }

    /// The rest of the line as it is written, cut to a length fit for a message.
    pub(super) fn rest_of_line(&mut self) -> String {
        let start = self.lexer.position;
        self.lexer.skip_line(&self.source.text);
        let text = String::from_utf8_lossy(&self.source.text[start..self.lexer.position.min(start + 4096)]);
        text.trim().replace(char::is_control, " ")
    }

    pub(super) fn expect_line_end(&mut self, token: Token) {
        if token.kind != Kind::Newline {
            self.expected("the end of the line", token);
        }
    }

    /// Applies a conditional directive, and returns whether the lines after it count.
    fn conditional(&mut self, directive: Directive, span: Span) -> Result<bool, Stop> {
        if matches!(directive, Directive::If | Directive::Ifdef | Directive::Ifndef) {
            let taken = match directive {
                Directive::If => self.condition()?,
                _ => self.names_a_macro() == (directive == Directive::Ifdef),
            };
            self.conditionals.push(Conditional { span, taken, has_else: false });
            return Ok(taken);
        }
        let outer = self.includers.last().map_or(0, |includer| includer.2);
        let Some(mut open) = (self.conditionals.len() > outer).then(|| self.conditionals.pop()).flatten() else {
            return Err(self.stop(span, "there is no `#if` for this to belong to"));
        };
        if open.has_else && directive != Directive::Endif {
            return Err(self.stop(span, "only `#endif` can follow `#else`"));
        }
        let counts = if directive != Directive::Elif {
            let first = self.line()[0];
            self.expect_line_end(first);
            directive == Directive::Endif || !open.taken
        } else if open.taken {
            self.lexer.skip_line(&self.source.text);
            false
        } else {
            self.condition()?
        };
        if directive != Directive::Endif {
            open.taken |= counts;
            open.has_else = directive == Directive::Else;
            self.conditionals.push(open);
        }
        Ok(counts)
    }

    fn names_a_macro(&mut self) -> bool {
        let line = self.line();
        if line[0].kind != Kind::Name {
            self.expected("a macro's name", line[0]);
            return false;
        }
        self.expect_line_end(line[1]);
        self.is_defined(line[0].symbol)
    }

    /// Skips lines until a branch of the innermost conditional counts, or it ends.
    fn skip_branches(&mut self) -> Result<(), Stop> {
        let mut depth = 0usize;
        while self.lexer.skip_to_directive(&self.source.text) {
            let name = self.next_on_line();
            match self.directive_named(name) {
                Some(Directive::If | Directive::Ifdef | Directive::Ifndef) => depth += 1,
                Some(Directive::Endif) if depth > 0 => depth -= 1,
                Some(directive @ (Directive::Elif | Directive::Else | Directive::Endif)) if depth == 0 => {
                    if self.conditional(directive, name.span)? {
                        break;
                    }
                    continue;
                }
                _ if ends_line(name) => continue,
                _ => {}
            }
            self.lexer.skip_line(&self.source.text);
        }
        Ok(())
    }

    fn line_directive(&mut self) -> Result<(), Stop> {
        let tokens = self.expanded_line()?;
        let mut rest = &tokens[..];
        let mut number = |this: &mut Self| {
            let span = rest[0].span;
            let value = this.evaluate(&mut rest)?;
            let number = u32::try_from(value).ok();
            if number.is_none() {
                this.error(span, format!("`#line` cannot take the number {value}"));
            }
            Some((number?, rest[0]))
        };
        let Some((line, mut next)) = number(self) else { return Ok(()) };
        let mut origin = None;
        if let Some((path, end)) = self.quoted_path(next.span) {
            origin = Some(Origin::File(path));
            next = tokens.iter().copied().find(|token| token.span.start >= end).unwrap_or(next);
        } else if next.kind != Kind::Newline {
            let Some((string, after)) = number(self) else { return Ok(()) };
            (origin, next) = (Some(Origin::Number(string)), after);
        }
        self.expect_line_end(next);
        // Before GLSL 3.30 the number is that of the directive's own line (GLSL 1.20 §3.3).
        let line = line.wrapping_add(u32::from(!self.version.at_least(330, 100)));
        // A file's name says more than a string number does.
        let origin = origin.filter(|origin| self.options.file.is_none() || matches!(origin, Origin::File(_)));
        if self.lexer.position < self.lexer.end {
            self.source.renumber(self.lexer.position as u32, line, origin);
        }
        Ok(())
    }

    fn pragma(&mut self, span: Span) {
        let line = self.line();
        let words: SmallVec<[&str; 8]> = line.iter().take(8).map(|token| token.text(&self.symbols)).collect();
        match words[..] {
            ["STDGL", "invariant", "(", "all", ")", ""] => self.all_invariant = Some(span),
            ["debug" | "optimize", "(", "on" | "off", ")", ""] if self.includers.is_empty() => {
                self.global_pragmas.push(span)
            }
            ["once", ""] if !self.included_once.contains(&self.file) => self.included_once.push(self.file.clone()),
            // An unknown pragma is ignored (GLSL 4.60 §3.3).
            _ => {}
        }
    }
}
