//! Access paths. A place is narrowed down to the component before anything is loaded or stored.

use naga::{AddressSpace, BinaryOperator, Expression, Statement};

use super::Node;
use super::buffer::Address;
use super::builder::{Builder, Operand};
use super::constant::bits;
use super::types::{Shape, UINT};
use crate::glsl::arena::List;
use crate::glsl::tree::{ExprId, ExprKind, GlobalId, LocalId, Value};
use crate::glsl::types::{Basic, Scalar};
use crate::link::analysis::UsedLength;

#[derive(Clone, Copy, Debug)]
pub enum Location<'a> {
    Value(Node),
    Constant(&'a [Value]),
    Pointer(Node, AddressSpace),
    Buffer(Address),
}

/// Where the result of an expression is. Its indices have been evaluated; its contents may not have been read.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub location: Location<'a>,
    /// Of what is at the location, before any swizzle.
    pub whole: Shape<'a>,
    pub swizzle: Option<Swizzle>,
}

/// Two or more components of a vector.
#[derive(Clone, Copy, Debug)]
pub struct Swizzle {
    pub pattern: [u8; 4],
    pub len: u8,
}

#[derive(Clone, Copy, Debug)]
pub enum Subscript {
    Constant(u32),
    Dynamic(Operand),
}

impl Subscript {
    pub fn counter(node: Node) -> Self {
        Self::Dynamic(Operand { node, ty: UINT })
    }

    pub fn constant(self) -> Option<u32> {
        if let Self::Constant(index) = self { Some(index) } else { None }
    }
}

impl<'a> Place<'a> {
    /// The result of a `void` expression, and of any other once the budget is spent.
    pub const NOTHING: Self = Self::new(Location::Constant(&[Value::Uint(0)]), Shape::Basic(UINT));

    pub const fn new(location: Location<'a>, whole: Shape<'a>) -> Self {
        Self { location, whole, swizzle: None }
    }

    pub fn value(node: Node, shape: Shape<'a>) -> Self {
        Self::new(Location::Value(node), shape)
    }

    pub fn shape(self) -> Shape<'a> {
        match (self.whole, self.swizzle) {
            (Shape::Basic(vector), Some(swizzle)) => Shape::Basic(Basic::vector(vector.scalar, swizzle.len)),
            (whole, _) => whole,
        }
    }
}

impl<'a> Builder<'_, 'a> {
    /// A variable that was not initialized gets its storage where it is first named.
    #[inline]
    pub fn local(&mut self, local: LocalId) -> Place<'a> {
        let slot = local.index() - self.first_local;
        self.locals[slot].unwrap_or_else(|| {
            let variable = self.variable(Shape::of(&self.shader.locals[local].ty));
            *self.locals[slot].insert(variable)
        })
    }

    /// A global or a member of a block. The caller notes how much of it is used.
    pub fn global(&mut self, global: GlobalId, indices: List<ExprId>) -> Place<'a> {
        let (merged, id) = (self.module.merged, self.object.variables[global.index()]);
        let variable = &merged.variables[id];
        let global = self.module.global(id);
        let (mut pointer, shape) = (self.global_pointer(global), Shape::of(&variable.ty));
        if let Some(block) = variable.block {
            if let Some(member) = variable.place {
                return Place::new(Location::Buffer(self.member_address(pointer, block, indices, member)), shape);
            }
            for (&index, &len) in self.shader.operands[indices].iter().zip(&merged.blocks[block].dimensions) {
                let subscript = self.subscript(index);
                pointer = self.access(pointer, subscript, len);
            }
        }
        Place::new(Location::Pointer(pointer, AddressSpace::Private), shape)
    }

    #[inline]
    pub fn note_length(&mut self, global: GlobalId, length: UsedLength) {
        self.module.uses.note_length(self.object.variables[global.index()].index(), length);
    }

    /// The global that an expression names, with the indices of its block.
    pub fn named_global(&self, expr: ExprId) -> Option<(GlobalId, List<ExprId>)> {
        match self.shader.exprs[expr].kind {
            ExprKind::Global(global) => Some((global, List::EMPTY)),
            ExprKind::Member(global, indices) => Some((global, indices)),
            _ => None,
        }
    }

    pub fn index(&mut self, base: ExprId, index: ExprId, place: &mut Place<'a>) {
        let global = self.named_global(base).filter(|_| self.shader.exprs[base].ty.is_array());
        match global {
            Some((global, indices)) => *place = self.global(global, indices),
            None => self.locate(base, place),
        }
        let subscript = self.subscript(index);
        if let Some((global, _)) = global {
            let prefix = subscript.constant().map(|index| UsedLength::Prefix(index.saturating_add(1)));
            self.note_length(global, prefix.unwrap_or(UsedLength::Whole));
        }
        match subscript {
            Subscript::Constant(index) if Some(index) < place.shape().parts() => self.narrow(place, index),
            _ => *place = self.element(*place, subscript),
        }
    }

    /// Only a constant expression is a constant subscript, so that a local's value never trims an array.
    #[inline]
    pub fn subscript(&mut self, index: ExprId) -> Subscript {
        match self.shader.exprs[index].kind {
            ExprKind::Constant(values) => Subscript::Constant(bits(self.shader.values[values][0]).1 as u32),
            _ => Subscript::Dynamic(self.operand(index)),
        }
    }

    /// Makes the subscript constant if and only if it is known to be below `len`.
    #[inline]
    pub fn settle(&mut self, subscript: Subscript, len: u32) -> Subscript {
        let known = match subscript {
            Subscript::Constant(index) => Some(index),
            Subscript::Dynamic(index) => self.known_integer(index.node),
        };
        match known {
            Some(index) if index < len => Subscript::Constant(index),
            Some(index) => {
                let refused = self.uint(index);
                Subscript::counter(self.cast(refused, Scalar::Uint))
            }
            None => subscript,
        }
    }

    /// Indexes a pointer to something with `len` elements.
    #[inline]
    pub fn access(&mut self, base: Node, subscript: Subscript, len: u32) -> Node {
        match self.settle(subscript, len) {
            Subscript::Constant(index) => self.extract(base, index),
            Subscript::Dynamic(index) => self.emit(Expression::Access { base, index: index.node }),
        }
    }

    /// One element, column or component.
    pub fn element(&mut self, base: Place<'a>, subscript: Subscript) -> Place<'a> {
        let index = match self.settle(subscript, base.shape().parts().unwrap_or(u32::MAX)) {
            Subscript::Constant(index) => return self.part(base, index),
            Subscript::Dynamic(index) => base.swizzle.map_or(index, |swizzle| self.through_swizzle(index, swizzle)),
        };
        if self.module.is_exhausted() {
            return Place::NOTHING;
        }
        let (pointer, space) = match base.location {
            Location::Pointer(pointer, space) => (pointer, space),
            Location::Buffer(address) => {
                let address = self.element_address(address, base.whole, index);
                return Place::new(Location::Buffer(address), base.whole.part(0));
            }
            Location::Constant(values) => {
                let table = self.module.table(values, base.whole);
                (self.global_pointer(table), AddressSpace::Private)
            }
            Location::Value(value) => {
                let pointer = self.variable_pointer(base.whole);
                self.push(Statement::Store { pointer, value });
                (pointer, AddressSpace::Function)
            }
        };
        let element = self.emit(Expression::Access { base: pointer, index: index.node });
        Place::new(Location::Pointer(element, space), base.whole.part(0))
    }

    /// The component of the vector that a dynamic index into a swizzle of it means.
    fn through_swizzle(&mut self, index: Operand, swizzle: Swizzle) -> Operand {
        let packed = swizzle.pattern.iter().rev().fold(0, |packed, &component| packed << 2 | u32::from(component & 3));
        let [packed, len, mask, outside] = [packed, swizzle.len.into(), 3, 4].map(|value| self.uint(value));
        let index = self.convert(index, Scalar::Uint);
        let shift = self.binary(BinaryOperator::Add, index, index);
        let shifted = self.binary(BinaryOperator::ShiftRight, packed, shift);
        let component = self.binary(BinaryOperator::And, shifted, mask);
        let in_range = self.binary(BinaryOperator::Less, index, len);
        Operand { node: self.select(in_range, component, outside), ty: UINT }
    }

    /// One field, element, column or component, by an index that is in range.
    #[inline]
    pub fn part(&mut self, mut base: Place<'a>, index: u32) -> Place<'a> {
        self.narrow(&mut base, index);
        base
    }

    /// Makes a place one of its parts.
    pub fn narrow(&mut self, place: &mut Place<'a>, index: u32) {
        if self.module.is_exhausted() {
            return *place = Place::NOTHING;
        }
        let index = place.swizzle.take().map_or(index, |swizzle| swizzle.pattern[index as usize].into());
        let (whole, part) = (place.whole, place.whole.part(index));
        match &mut place.location {
            Location::Value(value) => *value = self.extract(*value, index),
            Location::Pointer(pointer, _) => *pointer = self.extract(*pointer, index),
            Location::Buffer(address) => *address = self.part_address(*address, whole, index),
            Location::Constant(values) => {
                let len = part.components() as usize;
                let start = match whole {
                    Shape::Struct(definition) => self.module.first_component(definition, index),
                    _ => index as usize * len,
                };
                *values = &values[start..][..len];
            }
        }
        place.whole = part;
    }

    pub fn swizzle(&mut self, place: &mut Place<'a>, pattern: [u8; 4], result: Basic) {
        let Shape::Basic(ty) = place.shape() else { return };
        let len = result.rows;
        if ty.is_scalar() && len > 1 {
            let scalar = Operand { node: self.load(*place), ty };
            *place = Place::value(self.widen(scalar, len), Shape::Basic(result));
        } else if len == ty.rows && pattern.iter().copied().take(len.into()).eq(0..len) {
            // Each component stays where it is.
        } else if len == 1 {
            self.narrow(place, pattern[0].into());
        } else {
            let pattern = place.swizzle.map_or(pattern, |inner| pattern.map(|at| inner.pattern[usize::from(at & 3)]));
            place.swizzle = Some(Swizzle { pattern, len });
        }
    }
}
