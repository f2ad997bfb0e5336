//! Bytes to tokens, in one pass. Comments and skipped lines may hold any bytes.

use crate::glsl::source::Span;
use crate::glsl::symbol::{Short, Symbol, Symbols, WINDOW};
use crate::glsl::token::{Kind, Token};

/// A position in one file of the source. The file ends in `\n`, so looking one byte ahead is always in range.
#[derive(Clone, Copy, Debug)]
pub struct Lexer {
    pub position: usize,
    pub end: usize,
    /// The start of a `/*` that the file never closes.
    pub open_comment: Option<Span>,
}

/// What a byte can start.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Start {
    Blank,
    Newline,
    Letter,
    Digit,
    /// A whole token, whatever follows.
    Punctuator(Kind),
    /// A whole token if a blank or a letter follows.
    Operator(Kind),
    Other,
}

const STARTS: [Start; 256] = {
    let (mut starts, mut byte) = ([Start::Other; 256], 0);
    while byte < 128 {
        starts[byte as usize] = match (byte, punctuator(&[byte])) {
            (b' ' | b'\t', _) => Start::Blank,
            (b'\n', _) => Start::Newline,
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => Start::Letter,
            (b'0'..=b'9', _) => Start::Digit,
            (b'#', _) | (_, None) => Start::Other,
            (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';', Some(kind)) => Start::Punctuator(kind),
            (_, Some(kind)) => Start::Operator(kind),
        };
        byte += 1;
    }
    starts
};

#[inline(always)]
fn is_in_name(byte: u8) -> bool {
    matches!(STARTS[usize::from(byte)], Start::Letter | Start::Digit)
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The letters, digits and underscores at the start of eight bytes, padded with zeros, and their count.
/// It tests all the bytes at once, since a loop would mispredict its end for nearly every word.
#[inline(always)]
fn leading_word(bytes: [u8; 8]) -> (u64, usize) {
    // No sum carries into the next byte. Its top bit tells whether it has passed the bound.
    let within = |ascii: u64, low: u8, high: u8| (ascii + each(0x80 - low)) & !(ascii + each(0x7F - high));
    let bytes = u64::from_le_bytes(bytes);
    let ascii = bytes & each(0x7F);
    let in_name = within(ascii | each(0x20), b'a', b'z') | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
    let stops = (!in_name | bytes) & each(0x80);
    let before_first_stop = ((stops & stops.wrapping_neg()) >> 7).wrapping_sub(1);
    (bytes & before_first_stop, stops.trailing_zeros() as usize / 8)
}

/// The word at the start of the window and its length, unless it fills the window.
#[inline(always)]
fn short_word(window: &[u8; WINDOW]) -> Option<(Short, usize)> {
    let halves = window.as_chunks().0;
    match leading_word(halves[0]) {
        (low, len @ ..8) => Some((Short([low, 0]), len)),
        (low, _) => match leading_word(halves[1]) {
            (high, len @ ..8) => Some((Short([low, high]), 8 + len)),
            _ => None,
        },
    }
}

/// How many spaces, or how many tabs, follow the window's first byte; at most eight.
#[inline(always)]
fn indentation(window: &[u8; WINDOW]) -> usize {
    let bytes = u64::from_le_bytes(window[1..].as_chunks().0[0]);
    let run = |blank: u8| (bytes ^ each(blank)).trailing_zeros() as usize / 8;
    run(b' ').max(run(b'\t'))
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
        let (text, mut start, mut line_start) = (&text[..self.end], self.position, None);
        // Each token takes a byte, so the limit needs no test of its own in the loop.
        let windows = &text[..text.len().min(start + limit.saturating_sub(tokens.len()))];
        let token = |kind, symbol, start: usize, len: usize| {
            Token::new(kind, symbol, Span { start: start as u32, end: (start + len) as u32 })
        };
        loop {
            // The commonest tokens, with one test of the bounds for each and no call.
            while let Some(window) = windows.get(start..).and_then(<[u8]>::first_chunk::<WINDOW>) {
                let [byte, after, ..] = *window;
                match STARTS[usize::from(byte)] {
                    Start::Blank => start += indentation(window),
                    Start::Newline => {
                        line_start = Some(tokens.len());
                        start += indentation(window);
                    }
                    Start::Letter => {
                        let Some((word, len)) = short_word(window) else { break };
                        let symbol = symbols.intern_short(word, len);
                        if is_special(symbol, byte) {
                            self.position = start + len;
                            return (token(Kind::Name, symbol, start, len), line_start);
                        }
                        tokens.push(token(Kind::Name, symbol, start, len));
                        start += len - 1 + usize::from(window[len % WINDOW] == b' ');
                    }
                    Start::Digit if !is_in_name(after) && after != b'.' => {
                        tokens.push(token(Kind::Number, symbols.intern_short(Short([byte.into(), 0]), 1), start, 1));
                    }
                    Start::Punctuator(kind) => {
                        tokens.push(token(kind, Symbol::default(), start, 1));
                        start += usize::from(after == b' ');
                    }
                    Start::Operator(kind) if after == b' ' || after.is_ascii_alphabetic() => {
                        tokens.push(token(kind, Symbol::default(), start, 1));
                        start += usize::from(after == b' ');
                    }
                    _ => break,
                }
                start += 1;
            }
            self.position = start;
            let Token { kind, symbol, span, .. } = self.next(text, symbols);
            let other = Token::new(kind, symbol, span);
            match kind {
                Kind::Newline => line_start = Some(tokens.len()),
                Kind::Hash | Kind::End => return (other, line_start),
                Kind::Name if is_special(symbol, text[span.start as usize]) => return (other, line_start),
                _ if tokens.len() > limit => return (other, line_start),
                _ => tokens.push(other),
            }
            start = self.position;
        }
    }

    #[inline(never)]
    pub fn next(&mut self, text: &[u8], symbols: &mut Symbols) -> Token {
        let text = &text[..self.end];
        let mut start = self.position;
        let (kind, end) = loop {
            let Some(&byte) = text.get(start) else { break (Kind::End, start) };
            match byte {
                b' ' | b'\t' | 0x0B | 0x0C => start += 1,
                b'\n' => break (Kind::Newline, start + 1),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    if let Some((word, len)) = text[start..].first_chunk().and_then(short_word) {
                        return self.finish(Kind::Name, symbols.intern_short(word, len), start, start + len);
                    }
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
    let mut end = start;
    while let Some(window) = text[end..].first_chunk() {
        match short_word(window) {
            Some((_, len)) => return end + len,
            None => end += WINDOW,
        }
    }
    end + text[end..].iter().take_while(|&&byte| is_in_name(byte)).count()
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

#[inline]
const fn punctuator(text: &[u8]) -> Option<Kind> {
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
        fn the_quick_path_agrees_with_the_general_one(
            pieces in prop::collection::vec("[a-cE_0-2]{1,3}|[xZ_9]{14,18}|[ -~\t\n\u{e9}]|[-+*/=.0]{2}|[ \t\n]{1,12}", 0..60),
        ) {
            let text = (pieces.concat() + "\n").into_bytes();
            let mut quick = Lexer::new(Span { start: 0, end: text.len() as u32 });
            let (mut general, mut symbols, mut tokens) = (quick, Symbols::with_capacity(0), Vec::new());
            while tokens.last().is_none_or(|last: &Token| last.kind != Kind::End) {
                let (stop, _) = quick.append_until(&text, &mut symbols, &mut tokens, 1000, |_, byte| byte == b'_');
                tokens.push(stop);
            }
            let expected = std::iter::repeat_with(|| general.next(&text, &mut symbols));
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
