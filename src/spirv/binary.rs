//! A module's words, cut into instructions (SPIR-V §2.3).

use std::cell::Cell;

use spirv::{MAGIC_NUMBER, Op};

use super::{Result, require};
use crate::glsl::limits;
use crate::glsl::source::Span;

const HEADER_WORDS: usize = 5;
const NEWEST_MINOR_VERSION: u8 = 6;

/// What a module calls a result, a type or a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u32);

impl std::fmt::Display for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "%{}", self.0)
    }
}

/// Where an error is.
#[derive(Clone, Copy)]
pub struct Position {
    word: u32,
    op: Option<Op>,
}

impl Position {
    /// Also stands for the whole module.
    pub const HEADER: Self = Self { word: 0, op: None };

    pub fn span(self) -> Span {
        Span { start: self.word, end: self.word }
    }

    pub fn describe(self, fault: &str) -> String {
        match (self.op, self.word) {
            (Some(op), word) => format!("Op{op:?} at word {word}: {fault}"),
            (None, 0) => fault.to_owned(),
            (None, word) => format!("the instruction at word {word}: {fault}"),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Instruction<'m> {
    pub op: Op,
    word: u32,
    operands: &'m [u32],
}

impl<'m> Instruction<'m> {
    pub fn position(self) -> Position {
        Position { word: self.word, op: Some(self.op) }
    }

    pub fn literal(self, at: usize) -> Result<u32> {
        self.operands.get(at).copied().ok_or_else(|| "it has too few operands".to_owned())
    }

    pub fn id(self, at: usize) -> Result<Id> {
        self.literal(at).map(Id)
    }

    /// The operands from this one on.
    pub fn literals(self, from: usize) -> &'m [u32] {
        self.operands.get(from..).unwrap_or_default()
    }

    pub fn ids(self, from: usize) -> impl ExactSizeIterator<Item = Id> + use<'m> {
        self.literals(from).iter().copied().map(Id)
    }

    /// An operand of one of SPIR-V's enums.
    pub fn named<T>(self, at: usize, what: &str, from_u32: fn(u32) -> Option<T>) -> Result<T> {
        let number = self.literal(at)?;
        from_u32(number).ok_or_else(|| format!("there is no {what} {number}"))
    }

    /// A string, and the index of the operand after it.
    pub fn string(self, at: usize) -> Result<(String, usize)> {
        let bytes = self.literals(at).iter().flat_map(|word| word.to_le_bytes());
        let bytes: Vec<u8> = bytes.take_while(|&byte| byte != 0).collect();
        let next = at + bytes.len() / 4 + 1;
        require!(next <= self.operands.len(), "its string has no end");
        Ok((String::from_utf8_lossy(&bytes).into_owned(), next))
    }

    /// The same instruction with its first operands left out.
    pub fn operands_from(self, from: usize) -> Self {
        Self { operands: self.literals(from), ..self }
    }
}

/// How to read the module's words, which can be in either byte order.
fn byte_order(bytes: &[u8]) -> Option<fn([u8; 4]) -> u32> {
    let orders: [fn([u8; 4]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    orders.into_iter().find(|read| bytes.first_chunk().is_some_and(|&first| read(first) == MAGIC_NUMBER))
}

/// Whether the bytes start as SPIR-V does.
pub fn is_module(bytes: &[u8]) -> bool {
    byte_order(bytes).is_some()
}

/// What can be told of a module without reading its instructions.
pub fn check_header(bytes: &[u8]) -> Result {
    let (len, limit) = (bytes.len(), limits::SOURCE_BYTES);
    require!(is_module(bytes), "the module does not start with SPIR-V's magic number, {MAGIC_NUMBER:#010x}");
    require!(len.is_multiple_of(4), "the module has {len} bytes, which is not a whole number of words");
    require!(len >= HEADER_WORDS * 4, "the module ends inside its header");
    require!(len <= limit, "the module has {len} bytes; the limit is {limit}");
    Ok(())
}

pub fn words(bytes: &[u8]) -> Result<Vec<u32>> {
    check_header(bytes)?;
    let read = byte_order(bytes).unwrap_or(u32::from_le_bytes);
    let words: Vec<u32> = bytes.as_chunks().0.iter().map(|&word| read(word)).collect();
    let [_, major, minor, _] = words[1].to_be_bytes();
    require!(
        major == 1 && minor <= NEWEST_MINOR_VERSION,
        "the module is SPIR-V {major}.{minor}; the versions that can be read are 1.0 to 1.{NEWEST_MINOR_VERSION}"
    );
    Ok(words)
}

/// Leaves out those that can stand anywhere and mean nothing.
pub fn instructions<'m>(words: &'m [u32], position: &Cell<Position>) -> Result<Vec<Instruction<'m>>> {
    let (mut instructions, mut at) = (Vec::new(), HEADER_WORDS);
    while let Some(&first) = words.get(at) {
        let (len, opcode, word) = ((first >> 16) as usize, first & 0xFFFF, at as u32);
        let op = Op::from_u32(opcode);
        position.set(Position { word, op });
        require!(len > 0, "its length is 0");
        let operands = words.get(at + 1..at + len).ok_or("the module ends inside it")?;
        let op = op.ok_or_else(|| format!("there is no opcode {opcode}"))?;
        if !matches!(op, Op::Nop | Op::Line | Op::NoLine) {
            let limit = limits::SPIRV_INSTRUCTIONS;
            require!(instructions.len() < limit, "the module is past the limit of {limit} instructions");
            instructions.push(Instruction { op, word, operands });
        }
        at += len;
    }
    Ok(instructions)
}
