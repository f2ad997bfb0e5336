//! Loads, stores, copies and comparisons of whole places.

use naga::{BinaryOperator, Expression, RelationalFunction, SwizzleComponent};
use smallvec::SmallVec;

use super::Node;
use super::builder::{Builder, Operand};
use super::place::{Location, Place, Subscript, Swizzle};
use super::types::{BOOL, Shape, vector_size};
use crate::glsl::arena::descend;
use crate::glsl::tree::Value;

impl<'a> Builder<'_, 'a> {
    /// Reads a place that is not large.
    pub fn load(&mut self, place: Place<'a>) -> Node {
        let whole = match place.location {
            Location::Value(value) => value,
            Location::Constant(values) => self.constant(values, place.whole),
            Location::Pointer(pointer, space) => self.load_pointer(pointer, space),
            Location::Buffer(address) => {
                let address = self.checked_address(address);
                return match place.whole {
                    Shape::Basic(vector) if !vector.is_matrix() => {
                        let Swizzle { pattern, len } =
                            place.swizzle.unwrap_or(Swizzle { pattern: [0, 1, 2, 3], len: vector.rows });
                        self.load_components(address, vector.scalar, &pattern[..len.into()])
                    }
                    shape => self.compose_with(shape, |this, index| {
                        let part = this.part(Place::new(Location::Buffer(address), shape), index);
                        descend(|| this.load(part))
                    }),
                };
            }
        };
        place.swizzle.map_or(whole, |swizzle| self.shuffle(whole, swizzle))
    }

    pub fn shuffle(&mut self, vector: Node, Swizzle { pattern, len }: Swizzle) -> Node {
        let pattern = pattern.map(|component| SwizzleComponent::XYZW[usize::from(component & 3)]);
        self.emit(Expression::Swizzle { size: vector_size(len), vector, pattern })
    }

    /// Writes a place that is not large. Through a swizzle it leaves the other components alone, since another
    /// invocation may be writing them.
    pub fn store(&mut self, place: Place<'a>, value: Node) {
        match (place.location, place.whole) {
            (Location::Pointer(pointer, space), _) if place.swizzle.is_none() => {
                self.store_pointer(pointer, space, value)
            }
            (Location::Pointer(..), _) => self.store_parts(place, value),
            (Location::Buffer(address), Shape::Basic(basic)) if basic.is_scalar() => {
                self.store_scalar(address, basic.scalar, value);
            }
            (Location::Buffer(address), _) => {
                let location = Location::Buffer(self.checked_address(address));
                descend(|| self.store_parts(Place { location, ..place }, value));
            }
            (Location::Value(_) | Location::Constant(_), _) => {
                self.module.fail("writes to something that is not a variable");
            }
        }
    }

    fn store_parts(&mut self, place: Place<'a>, value: Node) {
        // Every expression comes before the first store, so that one `Emit` covers them.
        let parts = 0..place.shape().parts().unwrap_or(0);
        let parts: SmallVec<[_; 4]> =
            parts.map(|index| (self.part(place, index), self.extract(value, index))).collect();
        for (part, value) in parts {
            self.store(part, value);
        }
    }

    /// Stores what a function gave for an `out` argument, which may be of another scalar kind.
    pub fn store_converted(&mut self, place: Place<'a>, operand: Operand) {
        let scalar = if let Shape::Basic(basic) = place.whole { basic.scalar } else { operand.ty.scalar };
        let value = self.convert(operand, scalar);
        self.store(place, value);
    }

    /// Copies between two places of one type, or of one shape with different scalar kinds.
    pub fn copy(&mut self, target: Place<'a>, source: Place<'a>) {
        match source.shape() {
            _ if self.module.is_exhausted() => {}
            Shape::Basic(ty) => {
                let node = self.load(source);
                self.store_converted(target, Operand { node, ty });
            }
            shape if !shape.is_large() => {
                let value = self.load(source);
                self.store(target, value);
            }
            Shape::Array(array) => self.repeat(array.len.unwrap_or(1), |this, index| {
                let [target, source] = [target, source].map(|array| this.element(array, Subscript::counter(index)));
                descend(|| this.copy(target, source));
            }),
            Shape::Struct(definition) => {
                for field in 0..definition.fields.len() as u32 {
                    let [target, source] = [target, source].map(|whole| self.part(whole, field));
                    descend(|| self.copy(target, source));
                }
            }
        }
    }

    /// What the place holds now, safe from later writes to it.
    pub fn snapshot(&mut self, place: Place<'a>) -> Place<'a> {
        let shape = place.shape();
        match place.location {
            Location::Constant(_) if place.swizzle.is_none() => place,
            _ if shape.is_large() => {
                let variable = self.variable(shape);
                self.copy(variable, place);
                variable
            }
            _ => Place::value(self.load(place), shape),
        }
    }

    /// Whether two places of one type hold equal values, as one `bool`.
    pub fn equal(&mut self, left: Place<'a>, right: Place<'a>) -> Node {
        match left.shape() {
            _ if self.module.is_exhausted() => self.uint(0),
            Shape::Basic(vector) if !vector.is_matrix() => {
                let (left, right) = (self.load(left), self.load(right));
                let argument = self.binary(BinaryOperator::Equal, left, right);
                let all = Expression::Relational { fun: RelationalFunction::All, argument };
                if vector.is_scalar() { argument } else { self.emit(all) }
            }
            shape @ Shape::Array(array) if shape.is_large() => self.equal_in_loop(left, right, array.len.unwrap_or(1)),
            shape => {
                let mut all = None;
                for index in 0..shape.parts().unwrap_or(1) {
                    let [left, right] = [left, right].map(|whole| self.part(whole, index));
                    let same = descend(|| self.equal(left, right));
                    all = Some(all.map_or(same, |all| self.binary(BinaryOperator::LogicalAnd, all, same)));
                }
                all.unwrap_or_else(|| self.scalar(Value::Bool(true)))
            }
        }
    }

    fn equal_in_loop(&mut self, left: Place<'a>, right: Place<'a>, len: u32) -> Node {
        let (result, so_far) = (self.variable(Shape::Basic(BOOL)), self.scalar(Value::Bool(true)));
        self.store(result, so_far);
        self.repeat(len, |this, index| {
            let [left, right] = [left, right].map(|array| this.element(array, Subscript::counter(index)));
            let (same, so_far) = (descend(|| this.equal(left, right)), this.load(result));
            let all = this.binary(BinaryOperator::LogicalAnd, so_far, same);
            this.store(result, all);
        });
        self.load(result)
    }
}
