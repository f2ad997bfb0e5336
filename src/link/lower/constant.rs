//! Constants, and the ways around those that naga refuses.

use naga::{Expression, Literal};

use super::Node;
use super::builder::{Builder, Operand};
use super::module::Cached;
use super::types::Shape;
use crate::glsl::arena::descend;
use crate::glsl::tree::Value;
use crate::glsl::types::{Basic, Scalar};

/// Equal only for the same constant: zero and minus zero differ.
pub fn bits(value: Value) -> (Scalar, u64) {
    match value {
        Value::Bool(value) => (Scalar::Bool, value.into()),
        Value::Int(value) => (Scalar::Int, value.cast_unsigned().into()),
        Value::Uint(value) => (Scalar::Uint, value.into()),
        Value::Float(value) => (Scalar::Float, value.to_bits().into()),
        Value::Int64(value) => (Scalar::Int64, value.cast_unsigned()),
        Value::Uint64(value) => (Scalar::Uint64, value),
        Value::Double(value) => (Scalar::Double, value.to_bits()),
    }
}

pub fn words(values: &[Value]) -> Box<[u32]> {
    let split = |(scalar, bits): (Scalar, u64)| (0..scalar.words()).map(move |word| (bits >> (32 * word)) as u32);
    values.iter().copied().map(bits).flat_map(split).collect()
}

impl Builder<'_, '_> {
    /// A function has one literal for each value, however often it is named.
    pub fn scalar(&mut self, value: Value) -> Node {
        let (key, owner) = (bits(value), self.module.serial);
        if let Some(cached) = self.module.made.literals.get(&key).filter(|cached| cached.owner == owner) {
            return cached.node;
        }
        let literal = match value {
            Value::Bool(value) => Literal::Bool(value),
            Value::Int(value) => Literal::I32(value),
            Value::Uint(value) => Literal::U32(value),
            Value::Int64(value) => Literal::I64(value),
            Value::Uint64(value) => Literal::U64(value),
            Value::Float(value) if value.is_finite() => Literal::F32(value),
            Value::Double(value) if value.is_finite() => Literal::F64(value),
            Value::Float(_) | Value::Double(_) => return self.non_finite(value),
        };
        let node = self.declare(Expression::Literal(literal));
        self.module.made.literals.insert(key, Cached { owner, node });
        node
    }

    /// naga has no literal for an infinity or a NaN.
    #[cold]
    fn non_finite(&mut self, value: Value) -> Node {
        let words = words(&[value]);
        let carrier = Shape::Basic(Basic::vector(Scalar::Uint, words.len() as u8));
        let carried = self.compose_with(carrier, |this, word| this.uint(words[word as usize]));
        self.bitcast(carried, Basic::vector(bits(value).0, 1))
    }

    /// A small whole number, as a scalar of any kind.
    pub fn number(&mut self, scalar: Scalar, number: i8) -> Operand {
        let node = self.scalar(match scalar {
            Scalar::Bool => Value::Bool(number != 0),
            Scalar::Int => Value::Int(number.into()),
            Scalar::Uint => Value::Uint(i32::from(number).cast_unsigned()),
            Scalar::Float => Value::Float(number.into()),
            Scalar::Int64 => Value::Int64(number.into()),
            Scalar::Uint64 => Value::Uint64(i64::from(number).cast_unsigned()),
            Scalar::Double => Value::Double(number.into()),
        });
        Operand { node, ty: Basic::vector(scalar, 1) }
    }

    pub fn zero(&mut self, shape: Shape<'_>) -> Node {
        let ty = self.module.types.get(shape);
        self.declare(Expression::ZeroValue(ty))
    }

    pub fn constant(&mut self, values: &[Value], shape: Shape<'_>) -> Node {
        let first = bits(values[0]);
        if let Shape::Basic(basic) = shape
            && !basic.is_matrix()
            && values[1..].iter().all(|&value| bits(value) == first)
        {
            let node = self.scalar(values[0]);
            return self.widen(Operand { node, ty: basic.element() }, basic.rows);
        }
        let mut rest = values;
        self.compose_with(shape, |this, index| {
            let part = shape.part(index);
            let (values, after) = rest.split_at(part.components() as usize);
            rest = after;
            if let Shape::Basic(_) = part {
                this.constant(values, part)
            } else {
                descend(|| this.constant(values, part))
            }
        })
    }

    pub fn known_bool(&self, node: Node) -> Option<bool> {
        if let Expression::Literal(Literal::Bool(value)) = *self.expression(node) { Some(value) } else { None }
    }

    pub fn known_integer(&self, node: Node) -> Option<u32> {
        match *self.expression(node) {
            Expression::Literal(Literal::I32(value)) => Some(value.cast_unsigned()),
            Expression::Literal(Literal::U32(value)) => Some(value),
            _ => None,
        }
    }

    /// Hides an integer scalar or vector from the validator, if it shows a literal that naga would refuse.
    pub fn hide_if(&mut self, node: Node, scalar: Scalar, refused: fn(u32) -> bool) -> Node {
        if self.shows(node, refused) { self.cast(node, scalar) } else { node }
    }

    /// Each step is to a shorter vector, so this goes at most four deep.
    fn shows(&self, node: Node, refused: fn(u32) -> bool) -> bool {
        match self.expression(node) {
            Expression::Splat { value, .. } => self.shows(*value, refused),
            Expression::Compose { components, .. } => components.iter().any(|&part| self.shows(part, refused)),
            Expression::ZeroValue(_) | Expression::Literal(Literal::I64(0) | Literal::U64(0)) => refused(0),
            _ => self.known_integer(node).is_some_and(refused),
        }
    }
}
