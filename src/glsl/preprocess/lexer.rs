//! Bytes to tokens, in one pass. Comments and skipped lines may hold any bytes.

use crate::glsl::source::Span;
use crate::glsl::symbol::{Symbol, Symbols};
use crate::glsl::token::{Kind, Token};

/// A position in one file of the source. The file ends in `\n`, so looking one byte ahead is always in range.
#[derive(Clone, Copy, Debug)]
pub struct Lexer {
    pub position: usize,
    pub end: usize,
    /// The start of a `/*` that the file never closes.
    pub open_comment: Option<Span>,
}

/// By byte, whether it is a letter, a digit or an underscore.
const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

fn is_in_name(byte: u8) -> bool {
    IN_NAME[usize::from(byte)]
}

impl Lexer {
    pub fn new(file: Span) -> Self {
        Self { position: file.start as usize, end: file.end as usize, open_comment: None }
    }

    /// Appends tokens until there are more than `limit`, or until a `#`, the end, or a name that `is_special` picks by
    /// its symbol and first byte. Returns the token that it stopped at, and how many there were at the last line end.
    #[inline(always)]
    pub fn append_until(
        &mut self,
        text: &[u8],
        symbols: &mut Symbols,
        tokens: &mut Vec<Token>,
        limit: usize,
        is_special: impl Fn(Symbol, u8) -> bool,
    ) -> (Token, Option<usize>) {
        let mut line_start = None;
        loop {
            let token = self.scan(text, symbols);
            match token.kind {
                Kind::Newline => line_start = Some(tokens.len()),
                Kind::Hash | Kind::End => return (token, line_start),
                Kind::Name if is_special(token.symbol, text[token.span.start as usize]) => return (token, line_start),
                _ if tokens.len() > limit => return (token, line_start),
                _ => tokens.push(token),
            }
        }
    }

    pub fn next(&mut self, text: &[u8], symbols: &mut Symbols) -> Token {
        self.scan(text, symbols)
    }

    /// Inlined into the loop that reads nearly every token; other callers share [`Self::next`].
    #[inline(always)]
    fn scan(&mut self, text: &[u8], symbols: &mut Symbols) -> Token {
        let text = &text[..self.end];
        let mut start = self.position;
        let (kind, end) = loop {
            let Some(&byte) = text.get(start) else { break (Kind::End, start) };
            match byte {
                b' ' | b'\t' | 0x0B | 0x0C => start += 1,
                b'\n' => break (Kind::Newline, start + 1),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    let end = name_end(text, start);
                    return self.finish(Kind::Name, symbols.intern(&text[start..end]), start, end);
                }
                b'/' if matches!(text[start + 1], b'/' | b'*') => start = self.skip_comment(text, start),
                b'0'..=b'9' | b'.' if byte != b'.' || text[start + 1].is_ascii_digit() => {
                    let end = number_end(text, start);
                    return self.finish(Kind::Number, symbols.intern(&text[start..end]), start, end);
                }
                _ => match punctuator(&text[start..]) {
                    Some(kind) => break (kind, start + kind.text().len()),
                    // A file with a byte-order mark is often passed after a string that holds `#version`.
                    None if text[..start].ends_with(b"\n") && text[start..].starts_with(b"\xEF\xBB\xBF") => start += 3,
                    None => {
                        let (description, len) = describe_stray(&text[start..]);
                        return self.finish(Kind::Stray, symbols.intern(description.as_bytes()), start, start + len);
                    }
                },
            }
        };
        self.finish(kind, Symbol::default(), start, end)
    }

    #[inline(always)]
    fn finish(&mut self, kind: Kind, symbol: Symbol, start: usize, end: usize) -> Token {
        self.position = end;
        Token::new(kind, symbol, Span { start: start as u32, end: end as u32 })
    }

    fn skip_comment(&mut self, text: &[u8], start: usize) -> usize {
        let body = start + 2;
        if text[start + 1] == b'/' {
            return memchr::memchr(b'\n', &text[body..]).map_or(text.len(), |at| body + at);
        }
        let close = memchr::memchr_iter(b'/', &text[body..]).find(|&at| at > 0 && text[body + at - 1] == b'*');
        close.map(|at| body + at + 1).unwrap_or_else(|| {
            self.open_comment = Some(Span { start: start as u32, end: body as u32 });
            text.len() - 1
        })
    }

    /// Moves past the end of the line without making tokens.
    pub fn skip_line(&mut self, text: &[u8]) {
        let text = &text[..self.end];
        while let Some(at) = memchr::memchr2(b'\n', b'/', &text[self.position..]).map(|at| self.position + at) {
            self.position = at + 1;
            if text[at] == b'\n' {
                return;
            } else if matches!(text[at + 1], b'/' | b'*') {
                self.position = self.skip_comment(text, at);
            }
        }
    }

    /// Skips to just after the `#` of the next directive. Returns false at the end of the file.
    pub fn skip_to_directive(&mut self, text: &[u8]) -> bool {
        let text = &text[..self.end];
        loop {
            match text[self.position..] {
                [] => return false,
                [b' ' | b'\t' | 0x0B | 0x0C, ..] => self.position += 1,
                [b'/', b'*', ..] => self.position = self.skip_comment(text, self.position),
                [b'#', ..] => {
                    self.position += 1;
                    return true;
                }
                _ => self.skip_line(text),
            }
        }
    }
}

fn name_end(text: &[u8], start: usize) -> usize {
    start + text[start..].iter().take_while(|&&byte| is_in_name(byte)).count()
}

fn number_end(text: &[u8], start: usize) -> usize {
    let hexadecimal = matches!(text[start..], [b'0', b'x' | b'X', ..]);
    let mut end = start + 1;
    let mut has_point = text[start] == b'.';
    loop {
        match text[end] {
            // A second point starts a swizzle, as in `1.0.xx`.
            b'.' if !has_point && text[end - 1].is_ascii_digit() && !hexadecimal => has_point = true,
            b'+' | b'-' if !hexadecimal && matches!(text[end - 1], b'e' | b'E') => has_point = true,
            byte if is_in_name(byte) => {}
            _ => return end,
        }
        end += 1;
    }
}

#[inline(always)]
fn punctuator(text: &[u8]) -> Option<Kind> {
    Some(match text {
        [b'.', ..] => Kind::Dot,
        [b',', ..] => Kind::Comma,
        [b';', ..] => Kind::Semicolon,
        [b'(', ..] => Kind::LeftParen,
        [b')', ..] => Kind::RightParen,
        [b'[', ..] => Kind::LeftBracket,
        [b']', ..] => Kind::RightBracket,
        [b'{', ..] => Kind::LeftBrace,
        [b'}', ..] => Kind::RightBrace,
        [b':', ..] => Kind::Colon,
        [b'?', ..] => Kind::Question,
        [b'~', ..] => Kind::Tilde,
        [b'#', b'#', ..] => Kind::HashHash,
        [b'#', ..] => Kind::Hash,
        [b'+', b'+', ..] => Kind::PlusPlus,
        [b'+', b'=', ..] => Kind::PlusEqual,
        [b'+', ..] => Kind::Plus,
        [b'-', b'-', ..] => Kind::MinusMinus,
        [b'-', b'=', ..] => Kind::MinusEqual,
        [b'-', ..] => Kind::Minus,
        [b'*', b'=', ..] => Kind::StarEqual,
        [b'*', ..] => Kind::Star,
        [b'/', b'=', ..] => Kind::SlashEqual,
        [b'/', ..] => Kind::Slash,
        [b'%', b'=', ..] => Kind::PercentEqual,
        [b'%', ..] => Kind::Percent,
        [b'!', b'=', ..] => Kind::BangEqual,
        [b'!', ..] => Kind::Bang,
        [b'=', b'=', ..] => Kind::EqualEqual,
        [b'=', ..] => Kind::Equal,
        [b'<', b'<', b'=', ..] => Kind::ShiftLeftEqual,
        [b'<', b'<', ..] => Kind::ShiftLeft,
        [b'<', b'=', ..] => Kind::LessEqual,
        [b'<', ..] => Kind::Less,
        [b'>', b'>', b'=', ..] => Kind::ShiftRightEqual,
        [b'>', b'>', ..] => Kind::ShiftRight,
        [b'>', b'=', ..] => Kind::GreaterEqual,
        [b'>', ..] => Kind::Greater,
        [b'&', b'&', ..] => Kind::And,
        [b'&', b'=', ..] => Kind::AmpersandEqual,
        [b'&', ..] => Kind::Ampersand,
        [b'|', b'|', ..] => Kind::Or,
        [b'|', b'=', ..] => Kind::BarEqual,
        [b'|', ..] => Kind::Bar,
        [b'^', b'^', ..] => Kind::Xor,
        [b'^', b'=', ..] => Kind::CaretEqual,
        [b'^', ..] => Kind::Caret,
        _ => return None,
    })
}

/// Names the character at the start of `text` in ASCII, and gives its length. Most are hard to see in an editor.
#[cold]
fn describe_stray(text: &[u8]) -> (String, usize) {
    let decoded = text[..text.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let Some(character) = decoded else {
        let meaning = match text[0] {
            0xA0 => " (a no-break space in Latin-1)",
            0x91..=0x94 => " (a curly quote in Windows-1252)",
            0x96 | 0x97 => " (a dash in Windows-1252)",
            _ => "",
        };
        return (format!("the byte 0x{:02X}{meaning}", text[0]), 1);
    };
    let name = match character {
        '!'..='~' => return (format!("the character `{character}`"), 1),
        '\0' => "a NUL byte",
        '\u{A0}' | '\u{202F}' => "a no-break space",
        '\u{2018}'..='\u{201F}' => "a curly quote",
        '\u{2010}'..='\u{2015}' | '\u{2212}' => "a typographic dash",
        '\u{200B}'..='\u{200D}' | '\u{2060}' => "a zero-width character",
        '\u{2000}'..='\u{200A}' | '\u{3000}' => "a typographic space",
        '\u{FEFF}' => "a byte-order mark",
        _ if character.is_control() => "a control character",
        _ => "a character outside ASCII",
    };
    (format!("{name} (U+{:04X})", u32::from(character)), character.len_utf8())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_run_of_tokens_is_the_same_as_one_at_a_time(
            pieces in prop::collection::vec("[a-cE_0-2]{1,3}|[xZ_9]{14,18}|[ -~\t\n\u{e9}]|[-+*/=.0]{2}|[ \t\n]{1,12}", 0..60),
        ) {
            let text = (pieces.concat() + "\n").into_bytes();
            let mut in_runs = Lexer::new(Span { start: 0, end: text.len() as u32 });
            let (mut singly, mut symbols, mut tokens) = (in_runs, Symbols::with_capacity(0), Vec::new());
            while tokens.last().is_none_or(|last: &Token| last.kind != Kind::End) {
                let (stop, _) = in_runs.append_until(&text, &mut symbols, &mut tokens, 1000, |_, byte| byte == b'_');
                tokens.push(stop);
            }
            let expected = std::iter::repeat_with(|| singly.next(&text, &mut symbols));
            let expected: Vec<_> = expected.filter(|token| token.kind != Kind::Newline).take(tokens.len()).collect();
            for (a, b) in tokens.into_iter().zip(expected) {
                prop_assert_eq!((a.kind, a.symbol, a.span), (b.kind, b.symbol, b.span));
                if matches!(a.kind, Kind::Name | Kind::Number) {
                    let written = &text[a.span.start as usize..a.span.end as usize];
                    prop_assert_eq!(symbols.text(a.symbol).as_bytes(), written);
                }
            }
        }
    }
}
