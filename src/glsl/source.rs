//! A shader's text, and the way from a byte offset back to the line and column that its author sees.

use std::sync::OnceLock;

use smol_str::SmolStr;

use super::diagnostic::{Origin, Place};

/// Bytes of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`. Macro arguments can put the two out of order.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }
}

/// From `offset` on, lines count from `line` and belong to `origin`.
#[derive(Debug)]
struct Numbering {
    offset: u32,
    line: u32,
    origin: Origin,
}

#[derive(Debug, Default)]
pub struct Source {
    /// Each file in turn, with line ends made `\n` and continued lines joined. Every file ends in `\n`.
    pub(super) text: Vec<u8>,
    /// Where a backslash and a line end were cut out, in order.
    splices: Vec<u32>,
    /// In order of offset.
    numberings: Vec<Numbering>,
    /// Found when the first place is asked for.
    line_starts: OnceLock<Vec<u32>>,
    /// Set for a SPIR-V module, which has no text. Its spans count words, and a word stands for a line.
    pub(super) module: Option<Origin>,
}

/// What messages call the macros that were defined from outside.
pub(super) const DEFINES_FILE: &str = "<defines>";

/// The longest piece of a line that a message quotes.
const EXCERPT_BYTES: usize = 160;

impl Source {
    /// That of a SPIR-V module.
    pub fn binary(file: Option<&str>) -> Self {
        Self { module: Some(file.map_or(Origin::Number(0), |name| Origin::File(name.into()))), ..Self::default() }
    }

    /// Adds a file and returns where it lies.
    pub(super) fn append(&mut self, name: Option<SmolStr>, bytes: &[u8]) -> Span {
        let mut rest = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let start = self.text.len() as u32;
        self.numberings.push(Numbering {
            offset: start,
            line: 1,
            origin: name.map_or(Origin::Number(0), Origin::File),
        });
        self.line_starts.take();
        self.text.reserve(rest.len() + 1);
        while let Some(at) = memchr::memchr2(b'\r', b'\\', rest) {
            self.text.extend_from_slice(&rest[..at]);
            rest = match &rest[at..] {
                [b'\\', b'\r', b'\n', after @ ..] | [b'\\', b'\r' | b'\n', after @ ..] => {
                    self.splices.push(self.text.len() as u32);
                    after
                }
                [b'\r', b'\n', after @ ..] | [b'\r', after @ ..] => {
                    self.text.push(b'\n');
                    after
                }
                backslash => {
                    self.text.push(b'\\');
                    &backslash[1..]
                }
            };
        }
        self.text.extend_from_slice(rest);
        self.text.push(b'\n');
        Span { start, end: self.text.len() as u32 }
    }

    /// Where the shader's own file starts, after any macros that were defined from outside.
    pub(super) fn main_start(&self) -> u32 {
        let is_main = |numbering: &&Numbering| !matches!(&numbering.origin, Origin::File(name) if name == DEFINES_FILE);
        self.numberings.iter().find(is_main).map_or(0, |numbering| numbering.offset)
    }

    /// Applies `#line`: the line that starts at `offset` has the number `line`.
    pub(super) fn renumber(&mut self, offset: u32, line: u32, origin: Option<Origin>) {
        let at = self.numberings.partition_point(|numbering| numbering.offset < offset);
        // A directive on a file's last line numbers nothing, and the next file starts at that offset.
        if self.numberings.get(at).is_none_or(|next| next.offset != offset) && (offset as usize) < self.text.len() {
            let origin = origin.unwrap_or_else(|| self.numberings[at - 1].origin.clone());
            self.numberings.insert(at, Numbering { offset, line, origin });
        }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = memchr::memchr_iter(b'\n', &self.text).map(|at| at as u32 + 1);
            let mut starts: Vec<u32> = [0].into_iter().chain(after_newlines).chain(self.splices.clone()).collect();
            starts.sort();
            starts
        })
    }

    fn line_index(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The values of `__FILE__` and `__LINE__` at `offset`.
    pub(super) fn line_at(&self, offset: u32) -> (&Origin, u32) {
        let numbering = &self.numberings[self.numberings.partition_point(|numbering| numbering.offset <= offset) - 1];
        let first = self.line_starts().partition_point(|&start| start < numbering.offset);
        (&numbering.origin, numbering.line.wrapping_add((self.line_index(offset) - first) as u32))
    }

    pub fn place(&self, span: Span) -> Place {
        if let Some(origin) = self.module.clone() {
            return Place { origin, line: span.start, column: 1, excerpt: String::new(), caret: 0, width: 1 };
        }
        let offset = (span.start as usize).min(self.text.len() - 1);
        let (origin, line) = self.line_at(offset as u32);
        let index = self.line_index(offset as u32);
        let line_start = self.line_starts()[index] as usize;
        let line_end = self.line_starts().get(index + 1).map_or(self.text.len(), |&next| next as usize);
        let characters = |from: usize, to: usize| String::from_utf8_lossy(&self.text[from..to]).chars().count() as u32;

        let from = if offset - line_start > EXCERPT_BYTES * 3 / 4 { offset - EXCERPT_BYTES / 2 } else { line_start };
        let to = line_end.min(from + EXCERPT_BYTES);
        // The excerpt goes to terminals and into C strings, so it holds no control character.
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let excerpt: String = String::from_utf8_lossy(&self.text[from..to]).chars().map(printable).collect();
        let column = self.text[line_start..offset].iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32 + 1;
        Place {
            origin: origin.clone(),
            line,
            column,
            excerpt: excerpt.trim_end().to_owned(),
            caret: characters(from, offset),
            width: characters(offset, (span.end as usize).clamp(offset, to)).max(1),
        }
    }
}
