//! Defining and expanding macros, by the rules of C++ that GLSL 4.60 §3.3 adopts.
//!
//! An expansion goes onto a stack of pending tokens above a marker. Its macro stays off until the marker is read.

use smallvec::SmallVec;

use super::lexer::Lexer;
use super::{Preprocessor, Stop};
use crate::glsl::arena::{Arena, List, descend};
use crate::glsl::diagnostic::{Diagnostic, Origin};
use crate::glsl::extension::Extension;
use crate::glsl::source::{DEFINES_FILE, Span};
use crate::glsl::symbol::Symbol;
use crate::glsl::token::{Kind, Token};
use crate::glsl::{Profile, limits};

#[derive(Clone, Copy)]
struct Macro {
    span: Span,
    /// `None` for a macro without parentheses.
    parameters: Option<List<Symbol>>,
    body: List<Token>,
    /// Whether the body has a `##`.
    pastes: bool,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    definition: Option<Macro>,
    expanding: bool,
    /// Whether `#undef` has named it, which also removes a predefined macro.
    undefined: bool,
}

#[derive(Default)]
pub struct Macros {
    /// By symbol.
    slots: Vec<Slot>,
    bodies: Arena<Token>,
    parameters: Arena<Symbol>,
    /// Tokens to read before the file, last first. Reading stops at a [`Kind::Newline`].
    pending: Vec<Token>,
    /// Tokens that expansion has made or moved.
    spent: usize,
    depth: usize,
    /// Whether `defined` is an operator.
    in_condition: bool,
}

const STANDARD_MACROS: [&str; 3] = ["__LINE__", "__FILE__", "__VERSION__"];

type Tokens = SmallVec<[Token; 16]>;

impl Macros {
    #[inline]
    fn definition(&self, name: Symbol) -> Option<Macro> {
        self.slots.get(name.index())?.definition
    }

    /// A quick test that is true of every macro's name, predefined ones too.
    #[inline(always)]
    pub fn may_expand(&self, name: Symbol, first_byte: u8) -> bool {
        matches!(first_byte, b'G' | b'_') || self.slots.get(name.index()).is_some_and(|slot| slot.definition.is_some())
    }

    fn slot(&mut self, name: Symbol) -> &mut Slot {
        if self.slots.len() <= name.index() {
            self.slots.resize(name.index() + 1, Slot::default());
        }
        &mut self.slots[name.index()]
    }

    fn same(&self, a: Macro, b: Macro) -> bool {
        let parameters = |definition: Macro| definition.parameters.map(|list| &self.parameters[list]);
        let body = |definition: Macro| self.bodies[definition.body].iter().map(|token| (token.kind, token.symbol));
        parameters(a) == parameters(b) && body(a).eq(body(b))
    }

    /// Whether two bodies with the same tokens also have white space between the same ones.
    fn same_spacing(&self, a: Macro, b: Macro, text: &[u8]) -> bool {
        let is_spaced = |pair: &[Token]| {
            let gap = &text[pair[0].span.end as usize..pair[1].span.start as usize];
            // A continued line is no space.
            gap.iter().any(|byte| !b"\\\r\n".contains(byte))
        };
        let spaces = |definition: Macro| self.bodies[definition.body].windows(2).map(is_spaced);
        spaces(a).eq(spaces(b))
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Token> {
        loop {
            let mut token = self.pending.pop()?;
            match (token.kind, self.slots.get_mut(token.symbol.index())) {
                (Kind::MacroEnd, Some(slot)) => slot.expanding = false,
                (_, slot) => {
                    token.painted |= token.kind == Kind::Name && slot.is_some_and(|slot| slot.expanding);
                    return Some(token);
                }
            }
        }
    }
}

impl Preprocessor<'_> {
    pub(super) fn define_from_options(&mut self) -> Result<(), Stop> {
        for define in self.options.defines {
            let (name, body) = define.split_once('=').unwrap_or((define, "1"));
            let line = format!("{name} {body}").replace(['\n', '\r'], " ");
            self.lexer = Lexer::new(self.source.append(Some(DEFINES_FILE.into()), line.as_bytes()));
            self.define();
            self.leave_file()?;
        }
        Ok(())
    }

    pub(super) fn define(&mut self) {
        let mut line = self.line();
        let name = line[0];
        if !self.check_macro_name(name, "defined") {
            return;
        }
        let (mut parameters, mut body_start) = (None, 1);
        if line[1].kind == Kind::LeftParen && line[1].span.start == name.span.end {
            let Some((list, end)) = self.macro_parameters(&line) else { return };
            (parameters, body_start) = (Some(list), end);
        }
        let body_end = line.len() - 1;
        let body = &mut line[body_start..body_end];
        if let Some(paste) =
            [body.first(), body.last()].into_iter().flatten().find(|token| token.kind == Kind::HashHash)
        {
            return self.error(paste.span, "`##` needs a token on each side");
        }
        if let Some(hash) = body.iter().find(|token| token.kind == Kind::Hash) {
            return self.error(hash.span, "GLSL has no `#` operator");
        }
        let names = parameters.map_or(&[][..], |list| &self.macros.parameters[list]);
        for token in body.iter_mut().filter(|token| token.kind == Kind::Name) {
            if let Some(number) = names.iter().position(|&parameter| parameter == token.symbol) {
                (token.kind, token.parameter) = (Kind::Parameter, number as u16);
            }
        }
        let paste = body.iter().find(|token| token.kind == Kind::HashHash);
        if let Some(paste) = paste.filter(|_| self.version.is_es()) {
            self.report(paste.span, Diagnostic::error("GLSL ES has no `##` operator").forgivable());
        }
        let pastes = paste.is_some();
        let body = self.macros.bodies.extend(body.iter().copied());
        let definition = Macro { span: name.span, parameters, body, pastes };
        let Some(old) = self.macros.slot(name.symbol).definition.replace(definition) else { return };
        let again =
            |how| Diagnostic::error(format!("the macro {} is defined again, {how}", name.describe(&self.symbols)));
        let error = if !self.macros.same(old, definition) {
            again("differently")
        } else if !self.macros.same_spacing(old, definition, &self.source.text) {
            again("with spaces in other places").forgivable()
        } else {
            return;
        };
        self.report(name.span, error.note("the first definition", self.source.place(old.span)));
    }

    /// The parameters in a `#define` line, and where its body starts.
    fn macro_parameters(&mut self, line: &[Token]) -> Option<(List<Symbol>, usize)> {
        let start = self.macros.parameters.len();
        let mut at = 2;
        while at > 2 || line[at].kind != Kind::RightParen {
            let (name, known) = (line[at], self.macros.parameters.since(start));
            if name.kind != Kind::Name {
                self.expected("a parameter's name", name);
                return None;
            } else if self.macros.parameters[known].contains(&name.symbol) {
                self.error(name.span, format!("there are two parameters named {}", name.describe(&self.symbols)));
                return None;
            } else if known.len() == limits::PARAMETERS {
                self.error(
                    name.span,
                    format!("the macro has more than the limit of {} parameters", limits::PARAMETERS),
                );
                return None;
            }
            self.macros.parameters.push(name.symbol);
            at += 1;
            match line[at].kind {
                Kind::Comma => at += 1,
                Kind::RightParen => break,
                _ => {
                    self.expected("`,` or `)`", line[at]);
                    return None;
                }
            }
        }
        Some((self.macros.parameters.since(start), at + 1))
    }

    pub(super) fn undefine(&mut self) {
        let line = self.line();
        // Desktop GLSL reserves these names, but only GLSL ES makes undefining one an error (§3.3 of each).
        if !self.version.is_es() && STANDARD_MACROS.contains(&line[0].text(&self.symbols)) {
            let message = format!("{} is predefined, and its name is reserved", line[0].describe(&self.symbols));
            self.report(line[0].span, Diagnostic::warning(message));
        } else if !self.check_macro_name(line[0], "undefined") {
            return;
        }
        self.expect_line_end(line[1]);
        let slot = self.macros.slot(line[0].symbol);
        (slot.definition, slot.undefined) = (None, true);
    }

    fn check_macro_name(&mut self, name: Token, verb: &str) -> bool {
        let text = name.text(&self.symbols);
        if name.kind != Kind::Name {
            self.expected("a macro's name", name);
        } else if text.starts_with("GL_") || text == "defined" || STANDARD_MACROS.contains(&text) {
            self.error(name.span, format!("`{text:.64}` is reserved, and cannot be {verb} as a macro"));
        } else {
            return true;
        }
        false
    }

    /// The value of a macro that the language defines.
    fn predefined(&self, name: Symbol, at: Span) -> Option<u32> {
        let Self { version, source, .. } = self;
        let defined = match self.symbols.text(name) {
            _ if self.macros.slots.get(name.index()).is_some_and(|slot| slot.undefined) => false,
            "__LINE__" => return Some(source.line_at(at.start).1),
            "__FILE__" => {
                return Some(if let Origin::Number(number) = source.line_at(at.start).0 { *number } else { 0 });
            }
            "__VERSION__" => return Some(version.number.into()),
            "GL_ES" => version.is_es(),
            "GL_es_profile" => version.at_least(0, 300),
            "GL_FRAGMENT_PRECISION_HIGH" => version.at_least(130, 100),
            "GL_core_profile" => version.at_least(150, 0),
            "GL_compatibility_profile" => version.at_least(150, 0) && version.profile == Profile::Compatibility,
            other => other.starts_with("GL_") && Extension::named(other).is_some_and(|extension| self.sees(extension)),
        };
        defined.then_some(1)
    }

    pub(super) fn is_defined(&self, name: Symbol) -> bool {
        self.macros.definition(name).is_some() || self.predefined(name, Span::default()).is_some()
    }

    #[inline]
    pub(super) fn spend(&mut self, tokens: usize, span: Span) -> Result<(), Stop> {
        self.macros.spent += tokens;
        if self.macros.spent > limits::TOKENS { Err(self.overspent(span)) } else { Ok(()) }
    }

    #[cold]
    fn overspent(&mut self, span: Span) -> Stop {
        self.stop(span, format!("macro expansion and includes pass the limit of {} tokens", limits::TOKENS))
    }

    /// Expands `name` and all that comes of it, reading its arguments from the file.
    #[inline(never)]
    pub(super) fn expand_in_file(&mut self, name: Token, output: &mut Vec<Token>) -> Result<(), Stop> {
        self.macros.pending.push(name);
        // The caller reads the end of the file again for itself.
        while let Some(token) = self.macros.pop().filter(|token| token.kind != Kind::End) {
            output.extend(self.expand(token)?);
        }
        Ok(())
    }

    /// The rest of a directive's line with its macros expanded, and then its end.
    pub(super) fn expanded_line(&mut self) -> Result<Tokens, Stop> {
        let line = self.line();
        let mut expanded = Tokens::new();
        self.macros.in_condition = true;
        let outcome = self.expand_alone(&line[..line.len() - 1], line[line.len() - 1].span, &mut expanded);
        self.macros.in_condition = false;
        expanded.push(line[line.len() - 1]);
        outcome.map(|()| expanded)
    }

    /// Expands `tokens` as if nothing came after them.
    fn expand_alone(&mut self, tokens: &[Token], span: Span, output: &mut Tokens) -> Result<(), Stop> {
        self.macros.depth += 1;
        if self.macros.depth > limits::NESTING {
            return Err(self.stop(span, format!("macro calls are nested deeper than the limit of {}", limits::NESTING)));
        }
        self.macros.pending.push(Token::new(Kind::Newline, Symbol::default(), span));
        self.macros.pending.extend(tokens.iter().rev());
        while let Some(token) = self.macros.pop().filter(|token| token.kind != Kind::Newline) {
            output.extend(self.expand(token)?);
        }
        self.macros.depth -= 1;
        Ok(())
    }

    fn next_unexpanded(&mut self) -> Result<Token, Stop> {
        self.macros.pop().map_or_else(|| self.next_in_file(), Ok)
    }

    /// Gives the token back if it is final, or else puts its expansion on the stack.
    #[inline(always)]
    fn expand(&mut self, token: Token) -> Result<Option<Token>, Stop> {
        if token.kind != Kind::Name || token.painted {
            return Ok(Some(token));
        }
        match self.macros.definition(token.symbol) {
            Some(Macro { parameters: None, pastes: false, body, .. }) => self.push_body(token, body).map(|()| None),
            Some(definition) => self.expand_in_full(token, definition),
            None if self.macros.in_condition || self.symbols.text(token.symbol).starts_with(['G', '_']) => {
                self.expand_predefined(token).map(Some)
            }
            None => Ok(Some(token)),
        }
    }

    fn expand_predefined(&mut self, name: Token) -> Result<Token, Stop> {
        let value = if self.macros.in_condition && self.symbols.text(name.symbol) == "defined" {
            Some(self.defined_operator()?.into())
        } else {
            self.predefined(name.symbol, name.span)
        };
        let symbol = |value: u32| match value {
            0..=9 => self.symbols.intern(&[b'0' + value as u8]),
            _ => self.symbols.intern(value.to_string().as_bytes()),
        };
        Ok(value.map(symbol).map_or(name, |symbol| Token::new(Kind::Number, symbol, name.span)))
    }

    /// Expands a macro whose body needs no change, for the price that `substitute` would charge.
    fn push_body(&mut self, name: Token, body: List<Token>) -> Result<(), Stop> {
        self.spend(2 * body.len() + 1, name.span)?;
        self.macros.slot(name.symbol).expanding = true;
        let Macros { pending, bodies, .. } = &mut self.macros;
        pending.push(Token { kind: Kind::MacroEnd, ..name });
        pending.extend(bodies[body].iter().rev().map(|&token| Token { span: name.span, ..token }));
        Ok(())
    }

    #[inline(never)]
    fn expand_in_full(&mut self, token: Token, definition: Macro) -> Result<Option<Token>, Stop> {
        let (mut arguments, mut ends) = (Tokens::new(), SmallVec::<[usize; 8]>::new());
        if let Some(parameters) = definition.parameters {
            let next = self.next_unexpanded()?;
            if next.kind != Kind::LeftParen {
                self.macros.pending.push(next);
                return Ok(Some(token));
            }
            self.read_arguments(token, &mut arguments, &mut ends)?;
            let given = if parameters.is_empty() && arguments.is_empty() { ends.len() - 1 } else { ends.len() };
            if given != parameters.len() {
                let name = token.describe(&self.symbols);
                return Err(self
                    .stop(token.span, format!("the macro {name} takes {} arguments, not {given}", parameters.len())));
            }
        }
        let mut expansion = Tokens::new();
        descend(|| self.substitute(definition.body, token.span, &arguments, &ends, &mut expansion))?;
        self.macros.slot(token.symbol).expanding = true;
        self.macros.pending.push(Token { kind: Kind::MacroEnd, ..token });
        self.macros.pending.extend(expansion.iter().rev());
        Ok(None)
    }

    fn defined_operator(&mut self) -> Result<bool, Stop> {
        let first = self.next_unexpanded()?;
        let name = if first.kind == Kind::LeftParen { self.next_unexpanded()? } else { first };
        if name.kind != Kind::Name {
            self.expected("a macro's name", name);
            return Err(Stop);
        } else if first.kind == Kind::LeftParen {
            let close = self.next_unexpanded()?;
            if close.kind != Kind::RightParen {
                self.expected("`)`", close);
                return Err(Stop);
            }
        }
        Ok(self.is_defined(name.symbol))
    }

    /// Reads up to the closing parenthesis. `ends` gets the end of each argument in `tokens`.
    fn read_arguments(
        &mut self,
        name: Token,
        tokens: &mut Tokens,
        ends: &mut SmallVec<[usize; 8]>,
    ) -> Result<(), Stop> {
        let mut depth = 0usize;
        loop {
            let token = self.next_unexpanded()?;
            self.spend(1, name.span)?;
            match token.kind {
                Kind::Newline | Kind::End => {
                    return Err(self.stop(
                        name.span,
                        format!("the call of the macro {} has no `)`", name.describe(&self.symbols)),
                    ));
                }
                Kind::Comma | Kind::RightParen if depth == 0 => {
                    ends.push(tokens.len());
                    if token.kind == Kind::RightParen {
                        return Ok(());
                    }
                    continue;
                }
                Kind::LeftParen => depth += 1,
                Kind::RightParen => depth -= 1,
                _ => {}
            }
            tokens.push(token);
        }
    }

    fn substitute(
        &mut self,
        body: List<Token>,
        span: Span,
        arguments: &[Token],
        ends: &[usize],
        output: &mut Tokens,
    ) -> Result<(), Stop> {
        // Each argument is expanded once, however often the body names it, and then copied.
        let mut expanded = SmallVec::<[Option<(usize, usize)>; 8]>::from_elem(None, ends.len());
        let (mut pasting, mut operand_start) = (false, 0);
        for at in 0..body.len() {
            let token = self.macros.bodies[body][at];
            if token.kind == Kind::HashHash {
                pasting = true;
                continue;
            }
            let start = output.len();
            if token.kind == Kind::Parameter {
                let number = usize::from(token.parameter);
                let argument = &arguments[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]];
                if pasting || self.macros.bodies[body].get(at + 1).is_some_and(|next| next.kind == Kind::HashHash) {
                    output.extend_from_slice(argument);
                } else if let Some((from, to)) = expanded[number] {
                    (from..to).for_each(|index| output.push(output[index]));
                } else {
                    self.expand_alone(argument, span, output)?;
                    expanded[number] = Some((start, output.len()));
                }
            } else {
                output.push(Token { span, ..token });
            }
            self.spend(1 + output.len() - start, span)?;
            if !std::mem::take(&mut pasting) {
                operand_start = start;
            } else if operand_start < start && start < output.len() {
                let right = output.remove(start);
                output[start - 1] = self.paste(output[start - 1], right, span)?;
            }
        }
        self.spend(1, span)
    }

    fn paste(&mut self, left: Token, right: Token, span: Span) -> Result<Token, Stop> {
        let text = format!("{}{}\n", left.text(&self.symbols), right.text(&self.symbols));
        let len = text.len() - 1;
        if len > limits::IDENTIFIER_BYTES {
            return Err(self.stop(
                span,
                format!("`##` makes a token longer than the limit of {} bytes", limits::IDENTIFIER_BYTES),
            ));
        }
        self.spend(8 + len / 4, span)?;
        let token = Lexer::new(Span { start: 0, end: text.len() as u32 }).next(text.as_bytes(), &mut self.symbols);
        if token.span != (Span { start: 0, end: len as u32 }) {
            let (left, right) = (left.describe(&self.symbols), right.describe(&self.symbols));
            return Err(self.stop(span, format!("pasting {left} and {right} does not give one token")));
        }
        Ok(Token { span, ..token })
    }
}
