//! Scalars, and the arithmetic that floats and doubles share.

use smallvec::SmallVec;

use super::emit::Emitter;
use crate::exec::shader::code::{Inputs, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;

const SIGN: u32 = 1 << 31;

/// A scalar in each lane. A `bool` is a mask.
#[derive(Clone, Copy)]
pub struct Number {
    pub low: Register,
    /// Only a 64-bit scalar has this.
    pub high: Option<Register>,
}

impl Number {
    pub fn words(self) -> impl Iterator<Item = Register> {
        std::iter::once(self.low).chain(self.high)
    }

    /// Of a number that is known to be floating.
    pub fn is_double(self) -> bool {
        self.high.is_some()
    }

    pub fn map(self, mut word: impl FnMut(Register) -> Register) -> Self {
        Self { low: word(self.low), high: self.high.map(word) }
    }

    /// A number of this type, from the next one or two registers that `word` gives.
    pub fn from_words(scalar: naga::Scalar, mut word: impl FnMut() -> Register) -> Self {
        Self { low: word(), high: (scalar.width == 8).then(word) }
    }
}

impl From<Register> for Number {
    fn from(low: Register) -> Self {
        Self { low, high: None }
    }
}

/// The scalars of a value of any type, in order.
pub type Value = SmallVec<[Number; 4]>;

pub fn words(value: &[Number]) -> impl Iterator<Item = Register> {
    value.iter().flat_map(|number| number.words())
}

macro_rules! floating_ops {
    ($($method:ident($first:ident $(, $rest:ident)*) = $op:ident, $is_number:literal;)*) => {
        impl Emitter {$(
            pub fn $method(&mut self, $first: Number $(, $rest: Number)*) -> Number {
                match $first.is_double() {
                    true => self.wide(WideOp::$op, $is_number, &[$first $(, $rest)*]),
                    false => self.lane(LaneOp::$op, &[$first.low $(, $rest.low)*]).into(),
                }
            }
        )*}
    };
}

// The method, the operation, and whether the result is a number rather than a mask.
floating_ops! {
    add(a, b) = Add, true;
    subtract(a, b) = Subtract, true;
    multiply(a, b) = Multiply, true;
    divide(a, b) = Divide, true;
    min(a, b) = Min, true;
    max(a, b) = Max, true;
    floor(a) = Floor, true;
    ceil(a) = Ceil, true;
    trunc(a) = Trunc, true;
    round(a) = Round, true;
    fract(a) = Fract, true;
    sqrt(a) = Sqrt, true;
    inverse_sqrt(a) = InverseSqrt, true;
    equal(a, b) = Equal, false;
    not_equal(a, b) = NotEqual, false;
    less(a, b) = Less, false;
    less_equal(a, b) = LessEqual, false;
}

impl Emitter {
    pub fn wide(&mut self, op: WideOp, gives_double: bool, inputs: &[Number]) -> Number {
        let inputs: Inputs = words(inputs).collect();
        let [low, high] = self.pure(Op::Wide(op), 1 + usize::from(gives_double), &inputs);
        Number { low, high: gives_double.then_some(high) }
    }

    /// An operation on numbers of one word.
    pub fn narrow(&mut self, op: LaneOp, inputs: &[Number]) -> Number {
        let inputs: Inputs = inputs.iter().map(|number| number.low).collect();
        self.lane(op, &inputs).into()
    }

    pub fn double(&mut self, value: f64) -> Number {
        self.wide_constant(value.to_bits())
    }

    pub fn wide_constant(&mut self, bits: u64) -> Number {
        Number { low: self.constant(bits as u32), high: Some(self.constant((bits >> 32) as u32)) }
    }

    pub fn float(&mut self, value: f32) -> Number {
        self.constant(value.to_bits()).into()
    }

    /// A constant with the precision of another number.
    pub fn like(&mut self, other: Number, value: f32) -> Number {
        if other.is_double() { self.double(value.into()) } else { self.float(value) }
    }

    pub fn scale(&mut self, a: Number, factor: f32) -> Number {
        let factor = self.like(a, factor);
        self.multiply(a, factor)
    }

    fn change_sign(&mut self, op: LaneOp, mut a: Number) -> Number {
        let top = a.high.as_mut().unwrap_or(&mut a.low);
        *top = self.with_constant(op, *top, SIGN);
        a
    }

    pub fn negate(&mut self, a: Number) -> Number {
        self.change_sign(LaneOp::Xor, a)
    }

    pub fn abs(&mut self, a: Number) -> Number {
        self.change_sign(LaneOp::AndNot, a)
    }

    pub fn not(&mut self, a: Number) -> Number {
        a.map(|word| self.lane(LaneOp::Xor, &[word, Register::TRUE]))
    }

    pub fn select(&mut self, condition: Number, accept: Number, reject: Number) -> Number {
        let mut select = |(accept, reject)| self.lane(LaneOp::Select, &[condition.low, accept, reject]);
        Number { low: select((accept.low, reject.low)), high: accept.high.zip(reject.high).map(select) }
    }

    pub fn clamp(&mut self, a: Number, low: Number, high: Number) -> Number {
        if a.is_double() {
            let raised = self.max(a, low);
            return self.min(raised, high);
        }
        self.narrow(LaneOp::Clamp, &[a, low, high])
    }

    /// The sum of the products of pairs, of which there is at least one.
    pub fn sum_of_products(&mut self, pairs: impl Iterator<Item = (Number, Number)>) -> Number {
        let sum = pairs.fold(None, |sum, (a, b)| {
            let product = self.multiply(a, b);
            Some(sum.map_or(product, |sum| self.add(sum, product)))
        });
        sum.unwrap_or(Register::ZERO.into())
    }

    pub fn dot(&mut self, a: &[Number], b: &[Number]) -> Number {
        self.sum_of_products(a.iter().copied().zip(b.iter().copied()))
    }
}
