//! Interned names and numbers: after the lexer, comparing or looking up a name is an integer operation.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::spare::{Reset, Spare, reusable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The bytes that are read, hashed and compared at once. Most words are shorter.
pub const WINDOW: usize = 16;

/// A word shorter than [`WINDOW`], padded with zeros, in little-endian halves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Short(pub [u64; 2]);

impl Short {
    #[inline(always)]
    fn hash(self) -> u64 {
        let mut hasher = FxHasher::default();
        self.0.into_iter().for_each(|half| hasher.write_u64(half));
        hasher.finish()
    }
}

#[derive(Default)]
pub struct Symbols {
    short: HashTable<(Short, Symbol)>,
    /// Each with its hash.
    long: HashTable<(u64, Symbol)>,
    texts: Texts,
}

reusable!(Symbols { short, long, texts });

impl Symbols {
    /// Symbol 0 is the empty name, which tokens without text carry.
    pub fn with_capacity(symbols: usize) -> Spare<Self> {
        let mut this = Spare::<Self>::default();
        this.short.reserve(symbols, |entry| entry.0.hash());
        this.texts.ascii.reserve(symbols * 8);
        this.texts.starts.reserve(symbols + 2);
        this.texts.starts.extend([0, 0]);
        this
    }

    /// `bytes` are ASCII and hold no NUL, since the lexer takes nothing else into a name or number.
    pub fn intern(&mut self, bytes: &[u8]) -> Symbol {
        if bytes.len() < WINDOW {
            let padded = bytes.iter().rev().fold(0, |padded, &byte| padded << 8 | u128::from(byte));
            return self.intern_short(Short([padded as u64, (padded >> 64) as u64]), bytes.len());
        }
        let mut hasher = FxHasher::default();
        hasher.write(bytes);
        let hash = hasher.finish();
        let is_same = |&(known, symbol): &(u64, Symbol)| known == hash && self.texts.get(symbol).as_bytes() == bytes;
        if let Some(&(_, symbol)) = self.long.find(hash, is_same) {
            return symbol;
        }
        let (whole, rest) = bytes.as_chunks();
        let last = rest.iter().rev().fold(0, |padded, &byte| padded << 8 | u64::from(byte));
        let symbol = self.texts.push(whole.iter().copied().map(u64::from_le_bytes).chain([last]), bytes.len());
        self.long.insert_unique(hash, (hash, symbol), |entry| entry.0);
        symbol
    }

    #[inline(always)]
    pub fn intern_short(&mut self, word: Short, len: usize) -> Symbol {
        match self.short.find(word.hash(), |entry| entry.0 == word) {
            Some(&(_, symbol)) => symbol,
            None => self.insert_short(word.0[0], word.0[1], len),
        }
    }

    /// Takes the word in halves, so that the caller keeps it in registers.
    #[inline(never)]
    fn insert_short(&mut self, low: u64, high: u64, len: usize) -> Symbol {
        let word = Short([low, high]);
        let symbol = self.texts.push(word.0, len);
        self.short.insert_unique(word.hash(), (word, symbol), |entry| entry.0.hash());
        symbol
    }

    pub fn len(&self) -> usize {
        self.texts.starts.len() - 1
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        self.texts.get(symbol)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &str)> {
        (0..self.len() as u32).map(|index| (Symbol(index), self.text(Symbol(index))))
    }
}

#[derive(Default)]
struct Texts {
    /// No byte is above 127.
    ascii: Vec<u8>,
    /// Where each symbol's text starts, and then where the last one ends.
    starts: Vec<u32>,
}

impl Reset for Texts {
    fn reset(&mut self) {
        self.ascii.reset();
        self.starts.reset();
    }
}

impl Texts {
    /// Adds the first `len` bytes of these little-endian pieces.
    #[inline(always)]
    fn push(&mut self, pieces: impl IntoIterator<Item = u64>, len: usize) -> Symbol {
        let end = self.ascii.len() + len;
        for piece in pieces {
            self.ascii.extend_from_slice(&(piece & u64::from_le_bytes([0x7F; 8])).to_le_bytes());
        }
        self.ascii.truncate(end);
        self.starts.push(end as u32);
        Symbol(self.starts.len() as u32 - 2)
    }

    #[inline]
    fn get(&self, symbol: Symbol) -> &str {
        let bytes = &self.ascii[self.starts[symbol.index()] as usize..self.starts[symbol.index() + 1] as usize];
        // SAFETY: `push` stores only ASCII, and any part of that is UTF-8. Checking costs 2% of a compile and link.
        unsafe { str::from_utf8_unchecked(bytes) }
    }
}
