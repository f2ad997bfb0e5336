//! Constructors (GLSL 4.60 §5.4).

use smallvec::SmallVec;

use super::Node;
use super::builder::{Builder, Operand};
use super::expression::basic_type;
use super::place::{Place, Swizzle};
use super::types::Shape;
use crate::glsl::tree::{ExprId, ExprKind};
use crate::glsl::types::Basic;

/// The scalars and vectors that a constructor has still to use, last first.
struct UnusedComponents {
    pieces: SmallVec<[Operand; 4]>,
    /// The components already taken from the next piece.
    taken: u8,
}

impl<'a> Builder<'_, 'a> {
    pub fn construct(&mut self, shape: Shape<'a>, arguments: &[ExprId]) -> Place<'a> {
        let value = match shape {
            Shape::Basic(ty) => {
                let operands: SmallVec<[Operand; 4]> =
                    arguments.iter().map(|&argument| self.ingredient(argument)).collect();
                self.construct_basic(ty, &operands)
            }
            _ if shape.is_large() => {
                let result = self.variable(shape);
                for (index, &argument) in (0..).zip(arguments) {
                    let part = self.part(result, index);
                    self.evaluate_into(part, argument);
                }
                return result;
            }
            _ => self.compose_with(shape, |this, index| this.value(arguments[index as usize])),
        };
        Place::value(value, shape)
    }

    /// naga has no matrix of integers or booleans, so such a conversion is left to be done by columns.
    fn ingredient(&mut self, argument: ExprId) -> Operand {
        let expr = &self.shader.exprs[argument];
        match (expr.kind, basic_type(expr)) {
            (ExprKind::Convert(matrix), ty) if ty.is_matrix() && !ty.scalar.is_floating() => self.operand(matrix),
            _ => self.operand(argument),
        }
    }

    fn construct_basic(&mut self, ty: Basic, operands: &[Operand]) -> Node {
        match *operands {
            [only] if only.ty == ty => only.node,
            [scalar] if scalar.ty.is_scalar() && ty.is_matrix() => self.diagonal(ty, scalar.node),
            [scalar] if scalar.ty.is_scalar() => self.widen(scalar, ty.rows),
            [matrix] if matrix.ty.is_matrix() && ty.is_matrix() => self.resize(ty, matrix),
            _ => {
                let mut components = self.components(operands);
                if !ty.is_matrix() {
                    return self.take_vector(&mut components, ty);
                }
                self.compose_with(Shape::Basic(ty), |this, _| this.take_vector(&mut components, ty.element()))
            }
        }
    }

    fn components(&mut self, operands: &[Operand]) -> UnusedComponents {
        let mut pieces = SmallVec::new();
        for &operand in operands.iter().rev() {
            if operand.ty.is_matrix() {
                let (columns, ty) = ((0..operand.ty.columns).rev(), operand.ty.element());
                pieces.extend(columns.map(|column| Operand { node: self.extract(operand.node, column.into()), ty }));
            } else {
                pieces.push(operand);
            }
        }
        UnusedComponents { pieces, taken: 0 }
    }

    fn take_vector(&mut self, components: &mut UnusedComponents, ty: Basic) -> Node {
        let (mut parts, mut wanted) = (Vec::with_capacity(ty.rows.into()), ty.rows);
        while let Some(&piece) = components.pieces.last().filter(|_| wanted > 0) {
            let len = wanted.min(piece.ty.rows - components.taken);
            let part =
                Operand { node: self.slice(piece, components.taken, len), ty: Basic::vector(piece.ty.scalar, len) };
            parts.push(self.convert(part, ty.scalar));
            wanted -= len;
            components.taken += len;
            if components.taken == piece.ty.rows {
                components.pieces.pop();
                components.taken = 0;
            }
        }
        if let [only] = *parts { only } else { self.compose(Shape::Basic(ty), parts) }
    }

    /// Neighbouring components of a scalar or vector.
    fn slice(&mut self, vector: Operand, start: u8, len: u8) -> Node {
        match len {
            _ if len == vector.ty.rows => vector.node,
            1 => self.extract(vector.node, start.into()),
            _ => self.shuffle(vector.node, Swizzle { pattern: [0, 1, 2, 3].map(|at| start + at), len }),
        }
    }

    fn diagonal(&mut self, ty: Basic, value: Node) -> Node {
        let zero = self.number(ty.scalar, 0).node;
        self.compose_with(Shape::Basic(ty), |this, column| {
            this.compose_with(Shape::Basic(ty.element()), |_, row| if row == column { value } else { zero })
        })
    }

    /// What the source lacks comes from the identity matrix.
    fn resize(&mut self, ty: Basic, source: Operand) -> Node {
        self.compose_with(Shape::Basic(ty), |this, column| {
            let mut parts = Vec::new();
            let kept = if column < source.ty.columns.into() { ty.rows.min(source.ty.rows) } else { 0 };
            if kept > 0 {
                let whole = Operand { node: this.extract(source.node, column), ty: source.ty.element() };
                let part = this.slice(whole, 0, kept);
                if kept == ty.rows {
                    return part;
                }
                parts.push(part);
            }
            parts.extend((kept..ty.rows).map(|row| this.number(ty.scalar, (u32::from(row) == column).into()).node));
            this.compose(Shape::Basic(ty.element()), parts)
        })
    }
}
