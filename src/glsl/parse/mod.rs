//! Tokens to a syntax tree, by recursive descent (GLSL 4.60 §9).
//!
//! The parser knows no declarations: a name followed by a name starts one. After an error it skips to the next
//! statement, so that one compile reports each mistake.

mod declaration;
mod expression;
mod literal;
mod statement;
pub mod syntax;

use self::syntax::{Name, Unit};
use super::arena::{Id, descend, is_due_to_descend};
use super::diagnostic::{Diagnostic, Log};
use super::keyword::{self, Keyword, Word};
use super::limits;
use super::preprocess::Preprocessed;
use super::source::Span;
use super::token::{Kind, Token};
use super::tree::Value;

/// A syntax error that is already in the log.
struct Failed;

type Parsed<T> = Result<T, Failed>;

struct Parser<'a> {
    input: &'a Preprocessed,
    log: &'a mut Log,
    tables: Tables,
    tokens: &'a [Token],
    /// Of the last token read.
    previous: Span,
    /// The next token, and its index.
    token: Token,
    position: usize,
    /// The first token of the statement or declaration being read.
    statement_start: usize,
    depth: usize,
    unit: Unit,
}

/// Room for the statements, or the operands, that most shaders have open at once.
const USUALLY_OPEN: usize = 32;

struct Tables {
    /// What each symbol is in this shader's language.
    words: Vec<Word>,
    /// By symbol, those read so far.
    literals: Vec<Option<Id<Value>>>,
    /// Statements of the open braces, innermost last.
    open_statements: Vec<syntax::Statement>,
    /// Members of the open structs and blocks, innermost last.
    open_members: Vec<syntax::Declaration>,
    /// Of the open calls and initializers, innermost last. An error leaves its own here, and ends all that are open.
    open_operands: Vec<syntax::ExprId>,
}

pub fn parse(input: &Preprocessed, log: &mut Log) -> Unit {
    let classify = |text: &str| match text.as_bytes() {
        [b'a'..=b'w', b'a'..=b'z' | b'6', ..] => keyword::classify(text, &input.language),
        _ => Word::Identifier,
    };
    let mut parser = Parser {
        input,
        log,
        tables: Tables {
            words: input.symbols.iter().map(|(_, text)| classify(text)).collect(),
            literals: vec![None; input.symbols.len()],
            open_statements: Vec::with_capacity(USUALLY_OPEN),
            open_members: Vec::new(),
            open_operands: Vec::with_capacity(USUALLY_OPEN),
        },
        tokens: &input.tokens,
        previous: input.tokens[0].span,
        token: input.tokens[0],
        position: 0,
        statement_start: 0,
        depth: 0,
        unit: Unit::with_room_for(&input.tokens),
    };
    while parser.token.kind != Kind::End && !parser.log.is_full() {
        let start = parser.position;
        parser.statement_start = start;
        if parser.eat(Kind::Semicolon) {
            continue;
        }
        match parser.item(true) {
            Ok(item) => parser.unit.items.push(item),
            Err(Failed) => parser.recover(start),
        }
    }
    parser.unit
}

impl Parser<'_> {
    #[inline]
    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    #[inline]
    fn advance(&mut self) -> Token {
        let token = self.token;
        if let Some(&next) = self.tokens.get(self.position + 1) {
            (self.previous, self.token, self.position) = (token.span, next, self.position + 1);
        }
        token
    }

    fn jump_to(&mut self, position: usize) {
        (self.position, self.token) = (position, self.tokens[position]);
        self.previous = self.tokens[position.saturating_sub(1)].span;
    }

    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    fn word_of(&self, token: Token) -> Option<Word> {
        (token.kind == Kind::Name).then(|| self.tables.words[token.symbol.index()])
    }

    #[inline]
    fn word(&self) -> Option<Word> {
        self.word_of(self.token)
    }

    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.word() == Some(Word::Keyword(keyword)) && self.eat(Kind::Name)
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Parsed<Span> {
        if self.token.kind == kind { Ok(self.advance().span) } else { Err(self.missing(kind)) }
    }

    #[inline(always)]
    fn name(&mut self) -> Parsed<Name> {
        if !matches!(self.word(), Some(Word::Identifier)) {
            return Err(self.expected("a name"));
        }
        let Token { symbol, span, .. } = self.advance();
        if self.input.symbols.text(symbol).len() > limits::ES_IDENTIFIER_BYTES {
            self.check_long_name(Name { symbol, span })?;
        }
        Ok(Name { symbol, span })
    }

    #[cold]
    fn check_long_name(&mut self, Name { symbol, span }: Name) -> Parsed<()> {
        let limit = if self.input.language.version.at_least(0, 300) {
            limits::ES_IDENTIFIER_BYTES
        } else {
            limits::IDENTIFIER_BYTES
        };
        if self.input.symbols.text(symbol).len() > limit {
            return Err(self.error(span, format!("this name is longer than the limit of {limit} bytes")));
        }
        Ok(())
    }

    /// Reads something that can hold another of its kind.
    #[inline(always)]
    fn nested<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = if is_due_to_descend(self.depth) { self.on_checked_stack(read) } else { read(self) };
        self.depth -= 1;
        result
    }

    #[cold]
    #[inline(never)]
    fn on_checked_stack<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        descend(|| read(self))
    }

    /// Gives up on the rest of the shader, since every open level would report its own missing end.
    #[cold]
    fn too_deep(&mut self) -> Failed {
        let failed =
            self.error(self.token.span, format!("the code is nested deeper than the limit of {}", limits::NESTING));
        self.jump_to(self.tokens.len() - 1);
        failed
    }

    #[cold]
    fn report(&mut self, span: Span, diagnostic: Diagnostic) -> Failed {
        if !self.log.is_full() {
            self.log.push(diagnostic.at(self.input.source.place(span)));
        }
        Failed
    }

    #[cold]
    fn error(&mut self, span: Span, message: impl Into<String>) -> Failed {
        self.report(span, Diagnostic::error(message))
    }

    #[cold]
    fn missing(&mut self, kind: Kind) -> Failed {
        // A forgotten `;` belongs to the line that lacks it, not to the next one.
        let previous = self.previous;
        let between = self.input.source.text.get(previous.end as usize..self.token.span.start as usize);
        let at_line_end = kind == Kind::Semicolon && between.is_some_and(|text| text.contains(&b'\n'));
        let span = if at_line_end { Span { start: previous.end, end: previous.end } } else { self.token.span };
        self.expected_at(span, &format!("`{}`", kind.text()))
    }

    #[cold]
    fn expected(&mut self, what: &str) -> Failed {
        self.expected_at(self.token.span, what)
    }

    fn expected_at(&mut self, span: Span, what: &str) -> Failed {
        let Preprocessed { symbols, language, tokens, .. } = self.input;
        let found = self.token.describe(symbols);
        if self.token.kind == Kind::Stray {
            return self.error(self.token.span, format!("{found} is not allowed outside a comment"));
        } else if self.token.kind == Kind::End && self.log.has_errors() {
            return Failed;
        }
        // A keyword of a later version reads as a name, and the syntax then goes wrong soon after it.
        let recent = &tokens[self.statement_start.max(self.position.saturating_sub(16))..=self.position];
        for (index, token) in recent.iter().enumerate() {
            let (text, word) = (token.text(symbols), self.word_of(*token));
            let is_last = index + 1 == recent.len();
            let Some(row) = keyword::row(text).filter(|row| !language.has_all(row.needs)) else { continue };
            if matches!(row.word, Word::Reserved | Word::Identifier) && word == Some(Word::Reserved) && is_last {
                return self.error(token.span, format!("`{text}` is a reserved word"));
            } else if !matches!(row.word, Word::Reserved | Word::Identifier)
                && (index == 0 || is_last && word == Some(Word::Reserved))
            {
                let error = Diagnostic::error(format!("`{text}` is not available in {}", language.version));
                return self.report(token.span, error.help(language.how_to_get(row.needs)));
            }
        }
        self.error(span, format!("expected {what}, found {found}"))
    }

    /// Skips the statement or declaration that starts at the token `start` and has an error at the current one.
    fn recover(&mut self, start: usize) {
        if self.token.kind == Kind::End {
            return;
        }
        let (mut braces, mut parentheses) = (0i32, 0i32);
        let is_loop = self.word_of(self.tokens[start]) == Some(Word::Keyword(Keyword::For));
        let mut at = start;
        loop {
            let token = self.tokens[at];
            let past_error = at >= self.position;
            match token.kind {
                Kind::End => break,
                Kind::RightBrace if braces == 0 && past_error && at > start => break,
                Kind::Name => drop(self.unit.skipped_names.insert(token.symbol)),
                Kind::LeftBrace => braces += 1,
                Kind::RightBrace => braces -= 1,
                Kind::LeftParen => parentheses += 1,
                Kind::RightParen => parentheses -= 1,
                _ => {}
            }
            at += 1;
            let next = self.tokens[at];
            let is_done = match token.kind {
                Kind::Semicolon => !is_loop || parentheses <= 0,
                // A struct, block or initializer goes on after its brace.
                Kind::RightBrace => next.kind != Kind::Semicolon && !self.names_an_instance(at),
                _ => false,
            };
            if past_error && braces <= 0 && is_done && self.word_of(next) != Some(Word::Keyword(Keyword::Else)) {
                break;
            }
        }
        self.jump_to(at);
    }

    fn names_an_instance(&self, at: usize) -> bool {
        let after = self.tokens.get(at + 1).map(|token| token.kind);
        self.word_of(self.tokens[at]) == Some(Word::Identifier)
            && matches!(after, Some(Kind::Semicolon | Kind::LeftBracket | Kind::Comma))
    }
}
