//! Interned names and numbers: after the lexer, comparing or looking up a name is an integer operation.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Symbols {
    table: HashTable<Symbol>,
    /// The text of every symbol, in order.
    texts: String,
    /// By symbol, its part of `texts`.
    ranges: Vec<Range<u32>>,
}

impl Symbols {
    /// Symbol 0 is the empty name, which tokens without text carry.
    pub fn with_capacity(symbols: usize) -> Self {
        const USUAL_BYTES: usize = 8;
        let mut this = Self {
            table: HashTable::with_capacity(symbols),
            texts: String::with_capacity(symbols * USUAL_BYTES),
            ranges: Vec::with_capacity(symbols),
        };
        this.intern(b"");
        this
    }

    /// `bytes` are ASCII, since the lexer takes nothing else into a name or number.
    #[inline]
    pub fn intern(&mut self, bytes: &[u8]) -> Symbol {
        let hash = hash_of(bytes);
        match self.table.find(hash, |&known| self.texts.as_bytes()[range(&self.ranges, known)] == *bytes) {
            Some(&symbol) => symbol,
            None => self.insert(bytes, hash),
        }
    }

    fn insert(&mut self, bytes: &[u8], hash: u64) -> Symbol {
        let Self { table, texts, ranges } = self;
        let (symbol, start) = (Symbol(ranges.len() as u32), texts.len() as u32);
        texts.extend(bytes.iter().copied().map(char::from));
        ranges.push(start..texts.len() as u32);
        table.insert_unique(hash, symbol, |&known| hash_of(&texts.as_bytes()[range(ranges, known)]));
        symbol
    }

    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[range(&self.ranges, symbol)]
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &str)> {
        (0..self.len() as u32).map(|index| (Symbol(index), self.text(Symbol(index))))
    }
}

#[inline]
fn range(ranges: &[Range<u32>], symbol: Symbol) -> Range<usize> {
    let Range { start, end } = ranges[symbol.index()];
    start as usize..end as usize
}

#[inline]
fn hash_of(bytes: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}
