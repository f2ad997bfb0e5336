//! The built-in functions whose result depends only on their arguments, and the derivatives.

use naga::{BinaryOperator, DerivativeAxis, DerivativeControl, Expression, MathFunction as M, RelationalFunction};
use smallvec::SmallVec;

use crate::glsl::builtins::{Axis, BuiltinFunction as F, Fineness};
use crate::glsl::tree::BinaryOp;
use crate::glsl::types::{Basic, Scalar};
use crate::link::lower::Node;
use crate::link::lower::builder::{Builder, Operand};
use crate::link::lower::types::Shape;

type Nodes = SmallVec<[Node; 4]>;

/// How a function is expressed in naga's terms.
#[derive(Clone, Copy)]
enum Form {
    /// With the same arguments.
    Same(M),
    /// With each scalar argument repeated to the size of the result.
    Widened(M),
    /// naga's has no scalar overload.
    Geometric(M),
    /// naga's result has the argument's sign, and GLSL's is signed.
    Counting(M),
    /// naga's offset and count are unsigned.
    Bitfield(M),
    Comparison(BinaryOperator),
    Relational(RelationalFunction),
    Derivative(Axis, Fineness),
    /// Written out in [`Builder::formula`].
    Formula,
}

#[rustfmt::skip]
fn form(function: F) -> Form {
    use Form::*;
    match function {
        F::Radians => Same(M::Radians), F::Degrees => Same(M::Degrees),
        F::Sin => Same(M::Sin), F::Cos => Same(M::Cos), F::Tan => Same(M::Tan),
        F::Asin => Same(M::Asin), F::Acos => Same(M::Acos), F::Atan => Same(M::Atan), F::Atan2 => Same(M::Atan2),
        F::Sinh => Same(M::Sinh), F::Cosh => Same(M::Cosh), F::Tanh => Same(M::Tanh),
        F::Asinh => Same(M::Asinh), F::Acosh => Same(M::Acosh), F::Atanh => Same(M::Atanh),
        F::Pow => Same(M::Pow), F::Exp => Same(M::Exp), F::Log => Same(M::Log),
        F::Exp2 => Same(M::Exp2), F::Log2 => Same(M::Log2),
        F::Sqrt => Same(M::Sqrt), F::InverseSqrt => Same(M::InverseSqrt),
        F::Abs => Same(M::Abs), F::Sign => Same(M::Sign), F::Fract => Same(M::Fract),
        F::Floor => Same(M::Floor), F::Trunc => Same(M::Trunc), F::Ceil => Same(M::Ceil),
        F::Round | F::RoundEven => Same(M::Round),
        F::Min => Widened(M::Min), F::Max => Widened(M::Max), F::Clamp => Widened(M::Clamp),
        F::Step => Widened(M::Step), F::SmoothStep => Widened(M::SmoothStep),
        F::Fma => Same(M::Fma), F::Ldexp => Same(M::Ldexp),
        F::PackUnorm2x16 => Same(M::Pack2x16unorm), F::UnpackUnorm2x16 => Same(M::Unpack2x16unorm),
        F::PackSnorm2x16 => Same(M::Pack2x16snorm), F::UnpackSnorm2x16 => Same(M::Unpack2x16snorm),
        F::PackUnorm4x8 => Same(M::Pack4x8unorm), F::UnpackUnorm4x8 => Same(M::Unpack4x8unorm),
        F::PackSnorm4x8 => Same(M::Pack4x8snorm), F::UnpackSnorm4x8 => Same(M::Unpack4x8snorm),
        F::PackHalf2x16 => Same(M::Pack2x16float), F::UnpackHalf2x16 => Same(M::Unpack2x16float),
        F::Length => Same(M::Length), F::Distance => Same(M::Distance), F::Cross => Same(M::Cross),
        F::Normalize => Geometric(M::Normalize), F::FaceForward => Geometric(M::FaceForward),
        F::Reflect => Geometric(M::Reflect), F::Refract => Geometric(M::Refract),
        F::Transpose => Same(M::Transpose), F::Determinant => Same(M::Determinant), F::Inverse => Same(M::Inverse),
        F::BitfieldExtract => Bitfield(M::ExtractBits), F::BitfieldInsert => Bitfield(M::InsertBits),
        F::BitfieldReverse => Same(M::ReverseBits), F::BitCount => Counting(M::CountOneBits),
        F::FindLsb => Counting(M::FirstTrailingBit), F::FindMsb => Counting(M::FirstLeadingBit),
        F::LessThan => Comparison(BinaryOperator::Less), F::LessThanEqual => Comparison(BinaryOperator::LessEqual),
        F::GreaterThan => Comparison(BinaryOperator::Greater),
        F::GreaterThanEqual => Comparison(BinaryOperator::GreaterEqual),
        F::Equal => Comparison(BinaryOperator::Equal), F::NotEqual => Comparison(BinaryOperator::NotEqual),
        F::Any => Relational(RelationalFunction::Any), F::All => Relational(RelationalFunction::All),
        F::IsNan => Relational(RelationalFunction::IsNan), F::IsInf => Relational(RelationalFunction::IsInf),
        F::Derivative(axis, fineness) => Derivative(axis, fineness),
        _ => Formula,
    }
}

/// What the validator spends on a function, in plain expressions. For some it builds a list of overloads each time.
fn validation_cost(function: M) -> usize {
    match function {
        M::Ldexp | M::Refract | M::Transpose | M::ExtractBits | M::InsertBits => 64,
        _ => 1,
    }
}

impl Builder<'_, '_> {
    pub fn math(&mut self, fun: M, arguments: &[Node]) -> Node {
        self.module.operations += validation_cost(fun);
        let [arg1, arg2, arg3] = [1, 2, 3].map(|at| arguments.get(at).copied());
        self.emit(Expression::Math { fun, arg: arguments[0], arg1, arg2, arg3 })
    }

    pub(super) fn pure_function(&mut self, function: F, operands: &[Operand], result: Basic) -> Node {
        let mut nodes: Nodes = operands.iter().map(|operand| operand.node).collect();
        match form(function) {
            Form::Same(fun) => self.math(fun, &nodes),
            Form::Widened(fun) => {
                let nodes: Nodes = operands.iter().map(|&operand| self.widen(operand, result.rows)).collect();
                self.math(fun, &nodes)
            }
            Form::Geometric(fun) => self.geometric(fun, operands, result),
            Form::Counting(fun) => {
                let node = self.math(fun, &nodes);
                if operands[0].ty == result { node } else { self.bitcast(node, result) }
            }
            Form::Bitfield(fun) => {
                for (node, &operand) in nodes.iter_mut().zip(operands).skip(operands.len() - 2) {
                    *node = self.convert(operand, Scalar::Uint);
                }
                self.math(fun, &nodes)
            }
            Form::Comparison(op) => self.binary(op, nodes[0], nodes[1]),
            Form::Relational(fun) => self.emit(Expression::Relational { fun, argument: nodes[0] }),
            Form::Derivative(axis, fineness) => self.derivative(axis, fineness, nodes[0]),
            Form::Formula => self.formula(function, operands, result),
        }
    }

    /// A scalar is worked out as a vector along the first axis.
    fn geometric(&mut self, fun: M, operands: &[Operand], result: Basic) -> Node {
        let mut nodes = Nodes::new();
        for (at, &operand) in operands.iter().enumerate() {
            nodes.push(if fun == M::Refract && at == 2 {
                // The ratio is a `float` even for doubles, before GLSL 4.60.
                self.convert(operand, result.scalar)
            } else if result.is_scalar() {
                let zero = self.number(result.scalar, 0).node;
                self.compose(Shape::Basic(Basic::vector(result.scalar, 2)), vec![operand.node, zero])
            } else {
                operand.node
            });
        }
        let vector = self.math(fun, &nodes);
        if result.is_scalar() { self.extract(vector, 0) } else { vector }
    }

    fn derivative(&mut self, axis: Axis, fineness: Fineness, expr: Node) -> Node {
        let axis = match axis {
            Axis::X => DerivativeAxis::X,
            Axis::Y => DerivativeAxis::Y,
            Axis::Width => DerivativeAxis::Width,
        };
        let ctrl = match fineness {
            Fineness::Any => DerivativeControl::None,
            Fineness::Fine => DerivativeControl::Fine,
            Fineness::Coarse => DerivativeControl::Coarse,
        };
        self.emit(Expression::Derivative { axis, ctrl, expr })
    }

    fn formula(&mut self, function: F, operands: &[Operand], result: Basic) -> Node {
        match (function, operands) {
            (F::Dot, &[x, y]) if x.ty.is_scalar() => self.binary(BinaryOperator::Multiply, x.node, y.node),
            (F::Dot, &[x, y]) => self.math(M::Dot, &[x.node, y.node]),
            (F::Mix, &[x, y, a]) => self.mix(x.node, y.node, a),
            (F::Select, &[x, y, a]) => self.select(a.node, y.node, x.node),
            (F::Mod, &[x, y]) => self.floored_remainder(x, y),
            (F::Not, &[x]) => self.not(x.node),
            (F::Bitcast | F::PackDouble2x32 | F::UnpackDouble2x32, &[x]) => self.bitcast(x.node, result),
            (F::MatrixCompMult, &[x, y]) => self.by_columns(BinaryOp::Multiply, x, y),
            // naga's `Outer` takes the number of columns from the wrong side.
            (F::OuterProduct, &[column, row]) => self.compose_with(Shape::Basic(result), |this, at| {
                let factor = this.extract(row.node, at);
                this.binary(BinaryOperator::Multiply, column.node, factor)
            }),
            (F::Noise, _) => self.zero(Shape::Basic(result)),
            _ => {
                self.module.fail(format_args!("calls the built-in {function:?} with arguments that it does not take"));
                self.uint(0)
            }
        }
    }

    /// `x * (1 - a) + y * a`. Validating naga's `Mix` takes many times longer than validating this.
    fn mix(&mut self, x: Node, y: Node, a: Operand) -> Node {
        let one = self.number(a.ty.scalar, 1);
        let rest = self.arithmetic(BinaryOp::Subtract, one, a);
        let first = self.binary(BinaryOperator::Multiply, x, rest);
        let second = self.binary(BinaryOperator::Multiply, y, a.node);
        self.binary(BinaryOperator::Add, first, second)
    }

    /// `x - y * floor(x / y)`; naga's `Modulo` truncates.
    fn floored_remainder(&mut self, x: Operand, y: Operand) -> Node {
        let quotient = self.arithmetic(BinaryOp::Divide, x, y);
        let whole = self.math(M::Floor, &[quotient]);
        let product = self.binary(BinaryOperator::Multiply, y.node, whole);
        self.binary(BinaryOperator::Subtract, x.node, product)
    }
}
