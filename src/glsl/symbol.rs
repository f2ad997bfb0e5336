//! Interned names and numbers: after the lexer, comparing or looking up a name is an integer operation.

use std::hash::Hasher;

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
    table: HashTable<(Symbol, u32, u32)>,
    text: String,
    /// Where each symbol's text starts, and then where the last one ends.
    starts: Vec<u32>,
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

impl Symbols {
    /// Symbol 0 is the empty name, which tokens without text carry.
    pub fn with_capacity(symbols: usize) -> Self {
        let mut starts = Vec::with_capacity(symbols + 2);
        starts.extend([0, 0]);
        Self { table: HashTable::with_capacity(symbols), text: String::with_capacity(symbols * 8), starts }
    }

    /// `bytes` are ASCII, since the lexer takes nothing else into a name or number.
    #[inline]
    pub fn intern(&mut self, bytes: &[u8]) -> Symbol {
        let hash = hash(bytes);
        self.find(hash, bytes).unwrap_or_else(|| self.insert(hash, bytes))
    }

    #[inline]
    fn find(&self, hash: u64, bytes: &[u8]) -> Option<Symbol> {
        let text = self.text.as_bytes();
        // Names are short, so a loop beats a call to `memcmp`.
        let same = |known: &[u8]| known.len() == bytes.len() && known.iter().zip(bytes).all(|(a, b)| a == b);
        self.table.find(hash, |&(_, start, end)| same(&text[start as usize..end as usize])).map(|entry| entry.0)
    }

    fn insert(&mut self, hash_of_new: u64, bytes: &[u8]) -> Symbol {
        let symbol = Symbol(self.len() as u32);
        let start = self.text.len() as u32;
        self.text.push_str(std::str::from_utf8(bytes).unwrap_or_default());
        let end = self.text.len() as u32;
        self.starts.push(end);
        let text = self.text.as_bytes();
        self.table.insert_unique(hash_of_new, (symbol, start, end), |&(_, start, end)| {
            hash(&text[start as usize..end as usize])
        });
        symbol
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.starts[symbol.index()] as usize..self.starts[symbol.index() + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &str)> {
        (0..self.len() as u32).map(|index| (Symbol(index), self.text(Symbol(index))))
    }
}
