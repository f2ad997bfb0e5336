//! Members of uniform and storage blocks, as words at the offsets that the layout walk gives.

use naga::{AddressSpace, BinaryOperator, Expression, MathFunction, Statement};

use super::builder::{Builder, Operand};
use super::place::Subscript;
use super::types::{INT, Shape, Types, UINT};
use super::{Intrinsic, Node, TypeHandle};
use crate::glsl::arena::List;
use crate::glsl::layout::Rules;
use crate::glsl::tree::{ExprId, Value};
use crate::glsl::types::{Basic, Scalar};
use crate::link::analysis::Subscripts;
use crate::link::merge::{MemberPlace, MergedBlockId};

/// naga wants a length for every private array. An index past these is only hidden from it.
const NOMINAL_WORDS: u32 = 1 << 20;
const NOMINAL_BLOCKS: u32 = 1 << 8;
/// A word past the end of any buffer. Offsets stop growing here, and the sum of three does not wrap.
const BEYOND: u32 = 1 << 30;

pub fn view_type(types: &mut Types, arrayed: bool) -> TypeHandle {
    if let Some(view) = types.views[usize::from(arrayed)] {
        return view;
    }
    let (element, len) =
        if arrayed { (view_type(types, false), NOMINAL_BLOCKS) } else { (types.basic(UINT), NOMINAL_WORDS) };
    let view = types.array(element, len);
    *types.views[usize::from(arrayed)].insert(view)
}

/// A position in one buffer, in words.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    /// A pointer to the buffer's words.
    words: Node,
    offset: Offset,
    rules: Rules,
    /// In a column of a row-major matrix, the words from one component to the next.
    spread: Option<u16>,
}

/// A sum of indices times strides.
#[derive(Clone, Copy, Debug, Default)]
struct Offset {
    constant: u32,
    dynamic: Option<Node>,
    /// Whether every dynamic index is in range. If not, the offset must not reach a neighbour.
    in_range: Option<Node>,
}

impl Offset {
    fn advanced(self, words: u64) -> Self {
        Self { constant: (u64::from(self.constant) + words).min(BEYOND.into()) as u32, ..self }
    }
}

impl<'a> Builder<'_, 'a> {
    /// Where a member starts, given the pointer to its view and the indices of its block.
    pub fn member_address(
        &mut self,
        view: Node,
        block: MergedBlockId<'a>,
        indices: List<ExprId>,
        member: MemberPlace,
    ) -> Address {
        let offset = Offset { constant: member.offset / 4, ..Offset::default() };
        let mut address = Address { words: view, offset, rules: member.rules, spread: None };
        if !indices.is_empty() {
            let element = self.flat_element(block, indices);
            address.words = self.access(view, element, NOMINAL_BLOCKS);
        }
        address
    }

    fn flat_element(&mut self, block: MergedBlockId<'a>, indices: List<ExprId>) -> Subscript {
        let dimensions = &self.module.merged.blocks[block].dimensions;
        let (mut flat, mut used) = (Offset::default(), Subscripts::new());
        for (at, (&index, &len)) in self.shader.operands[indices].iter().zip(dimensions).enumerate() {
            let stride = dimensions[at + 1..].iter().fold(1, |product: u32, &len| product.saturating_mul(len));
            let subscript = self.subscript(index);
            used.push(subscript.constant());
            flat = match self.settle(subscript, len) {
                Subscript::Constant(index) => flat.advanced(u64::from(index) * u64::from(stride)),
                Subscript::Dynamic(index) => self.advance(flat, index, len, stride),
            };
        }
        self.module.uses.note_block_element(block.index(), used);
        self.resolve(flat)
    }

    fn advance(&mut self, offset: Offset, index: Operand, len: u32, stride: u32) -> Offset {
        let (len, factor) = (self.uint(len), self.uint(stride));
        let index = self.convert(index, Scalar::Uint);
        let below = self.binary(BinaryOperator::Less, index, len);
        let words = if stride == 1 { index } else { self.binary(BinaryOperator::Multiply, index, factor) };
        Offset {
            constant: offset.constant,
            dynamic: Some(offset.dynamic.map_or(words, |sum| self.binary(BinaryOperator::Add, sum, words))),
            in_range: Some(offset.in_range.map_or(below, |all| self.binary(BinaryOperator::LogicalAnd, all, below))),
        }
    }

    /// Folds the range check into the dynamic part, once for all the words that are read from here.
    #[inline]
    fn checked(&mut self, offset: Offset) -> Offset {
        let (Some(dynamic), Some(in_range)) = (offset.dynamic, offset.in_range) else { return offset };
        let beyond = self.uint(BEYOND);
        Offset { dynamic: Some(self.select(in_range, dynamic, beyond)), in_range: None, ..offset }
    }

    #[inline]
    fn resolve(&mut self, offset: Offset) -> Subscript {
        match self.checked(offset).dynamic {
            None => Subscript::Constant(offset.constant),
            Some(dynamic) if offset.constant == 0 => Subscript::counter(dynamic),
            Some(dynamic) => {
                let constant = self.uint(offset.constant);
                Subscript::counter(self.binary(BinaryOperator::Add, dynamic, constant))
            }
        }
    }

    /// The words between the elements, columns or components of what is here, and the spread within each.
    #[inline]
    fn stride(&self, address: Address, shape: Shape<'_>) -> (u32, Option<u16>) {
        let words = |bytes: u64| (bytes / 4).min(BEYOND.into()) as u32;
        match shape {
            Shape::Basic(matrix) if matrix.is_matrix() => {
                let stride = words(address.rules.matrix_stride(matrix));
                if address.rules.row_major { (matrix.scalar.words(), Some(stride as u16)) } else { (stride, None) }
            }
            Shape::Basic(vector) => (address.spread.map_or(vector.scalar.words(), u32::from), None),
            Shape::Array(array) => (words(address.rules.array_stride(array)), None),
            Shape::Struct(_) => (1, None),
        }
    }

    #[inline]
    pub fn part_address(&mut self, address: Address, shape: Shape<'_>, index: u32) -> Address {
        let (stride, spread) = self.stride(address, shape);
        let (rules, at) = (address.rules, index as usize);
        let (words, rules) = match shape {
            Shape::Struct(definition) => (rules.field_offsets(definition)[at] / 4, rules.of_field(definition, at)),
            _ => (u64::from(index) * u64::from(stride), rules),
        };
        Address { offset: address.offset.advanced(words), rules, spread, ..address }
    }

    pub fn element_address(&mut self, address: Address, shape: Shape<'_>, index: Operand) -> Address {
        let (stride, spread) = self.stride(address, shape);
        let len = shape.parts().unwrap_or(BEYOND / stride);
        Address { offset: self.advance(address.offset, index, len, stride), spread, ..address }
    }

    #[inline]
    pub fn checked_address(&mut self, address: Address) -> Address {
        Address { offset: self.checked(address.offset), ..address }
    }

    pub fn word_pointer(&mut self, address: Address, word: u32) -> Node {
        let index = self.resolve(address.offset.advanced(word.into()));
        self.access(address.words, index, NOMINAL_WORDS)
    }

    fn load_word(&mut self, address: Address, word: u32) -> Node {
        let pointer = self.word_pointer(address, word);
        self.emit(Expression::Load { pointer })
    }

    /// Reads these components of the scalar or vector at the address.
    pub fn load_components(&mut self, address: Address, scalar: Scalar, components: &[u8]) -> Node {
        let ty = Basic::vector(scalar, components.len() as u8);
        let first_word =
            |at: u32| u32::from(components[at as usize]) * address.spread.map_or(scalar.words(), u32::from);
        if scalar.words() == 2 {
            return self.compose_with(Shape::Basic(ty), |this, at| {
                let pair = Shape::Basic(Basic::vector(Scalar::Uint, 2));
                let pair = this.compose_with(pair, |this, half| this.load_word(address, first_word(at) + half));
                this.bitcast(pair, ty.element())
            });
        }
        let carrier = Shape::Basic(ty.with_scalar(Scalar::Uint));
        let words = self.compose_with(carrier, |this, at| this.load_word(address, first_word(at)));
        match scalar {
            Scalar::Uint => words,
            // Any word but zero is true (GL 4.6 §7.6.2.1).
            Scalar::Bool => self.cast(words, Scalar::Bool),
            _ => self.bitcast(words, ty),
        }
    }

    pub fn store_scalar(&mut self, address: Address, scalar: Scalar, value: Node) {
        let words = match scalar {
            Scalar::Uint => value,
            Scalar::Bool => self.cast(value, Scalar::Uint),
            _ => self.bitcast(value, Basic::vector(Scalar::Uint, scalar.words() as u8)),
        };
        for word in 0..scalar.words() {
            let value = if scalar.words() == 2 { self.extract(words, word) } else { words };
            let pointer = self.word_pointer(address, word);
            self.append(Statement::Store { pointer, value });
        }
    }

    /// How many whole elements of the array at the end of a block are bound (GL 4.6 §7.8).
    pub fn bound_length(&mut self, address: Address, shape: Shape<'_>) -> Node {
        let (stride, _) = self.stride(address, shape);
        let [start, stride, zero] =
            [address.offset.constant, stride, 0].map(|words| self.scalar(Value::Int(words.cast_signed())));
        let view = view_type(&mut self.module.types, false);
        let pointer = self.module.types.pointer(view, AddressSpace::Private);
        let bound = self.call_intrinsic(Intrinsic::BufferWords, &[(address.words, pointer)], INT);
        let rest = self.binary(BinaryOperator::Subtract, bound, start);
        let elements = self.binary(BinaryOperator::Divide, rest, stride);
        self.math(MathFunction::Max, &[elements, zero])
    }
}
