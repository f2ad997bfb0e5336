//! The answer to a state query, and its conversion to the type that was asked for (GL 4.6 §2.2.2).

use crate::exec::state::AttributeValue;
use crate::gl::buffer::Buffer;
use crate::gl::state::Named;
use smallvec::SmallVec;
use std::sync::Arc;

/// One number of state, in the way that it converts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Also a boolean, an enum or an object's name.
    Integer(i64),
    /// Keeps its bits as a 32-bit integer.
    Mask(u32),
    Real(f64),
    /// A colour, a depth or a normal: [-1, 1] becomes the whole range of a 32-bit integer.
    Normalized(f64),
}

impl Value {
    pub fn real(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Mask(bits) => bits.into(),
            Self::Real(value) | Self::Normalized(value) => value,
        }
    }

    fn integer(self) -> i64 {
        match self {
            Self::Integer(value) => value,
            Self::Mask(bits) => bits.into(),
            Self::Real(value) => value.round() as i64,
            Self::Normalized(value) => (value.clamp(-1.0, 1.0) * f64::from(i32::MAX)).round() as i64,
        }
    }
}

/// A type that a query returns.
pub trait Returned: Copy {
    fn convert(value: Value) -> Self;
}

/// `GLboolean`.
impl Returned for u8 {
    fn convert(value: Value) -> Self {
        (value.real() != 0.0).into()
    }
}

impl Returned for i32 {
    fn convert(value: Value) -> Self {
        match value {
            Value::Mask(bits) => bits as Self,
            _ => value.integer().clamp(Self::MIN.into(), Self::MAX.into()) as Self,
        }
    }
}

impl Returned for u32 {
    fn convert(value: Value) -> Self {
        value.integer().clamp(0, Self::MAX.into()) as Self
    }
}

impl Returned for i64 {
    fn convert(value: Value) -> Self {
        value.integer()
    }
}

impl Returned for f32 {
    fn convert(value: Value) -> Self {
        let real = value.real();
        (if real.is_finite() { real.clamp(Self::MIN.into(), Self::MAX.into()) } else { real }) as Self
    }
}

impl Returned for f64 {
    fn convert(value: Value) -> Self {
        value.real()
    }
}

macro_rules! value_from {
    ($Variant:ident as $Wide:ty: $($Type:ty),*) => {$(
        impl From<$Type> for Value {
            fn from(value: $Type) -> Self {
                Self::$Variant(value as $Wide)
            }
        }
    )*};
}

value_from!(Integer as i64: bool, u8, u16, i32, u32, i64, usize);
value_from!(Real as f64: f32, f64);

impl<T: Named> From<T> for Value {
    fn from(value: T) -> Self {
        value.name().into()
    }
}

/// A binding: the buffer's name, or 0.
impl From<Option<&Arc<Buffer>>> for Value {
    fn from(buffer: Option<&Arc<Buffer>>) -> Self {
        buffer.map_or(0, |buffer| buffer.name.0).into()
    }
}

/// All the numbers of one query. A matrix, the largest that applications ask for often, needs no allocation.
pub struct Values(pub SmallVec<[Value; 16]>);

impl Values {
    pub fn normalized(values: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        values.into_iter().map(|value| Value::Normalized(value.into())).collect()
    }

    // Hundreds of rows end here.
    #[inline(never)]
    fn one(value: Value) -> Self {
        Self(SmallVec::from_elem(value, 1))
    }

    pub fn converted<T: Returned>(self) -> impl ExactSizeIterator<Item = T> {
        self.0.into_iter().map(T::convert)
    }
}

impl<T: Into<Value>> FromIterator<T> for Values {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<T> for Values {
    fn from(value: T) -> Self {
        Self::one(value.into())
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Values {
    fn from(values: [T; N]) -> Self {
        values.into_iter().collect()
    }
}

impl From<AttributeValue> for Values {
    fn from(value: AttributeValue) -> Self {
        match value {
            AttributeValue::Float(values) => values.into(),
            AttributeValue::Int(values) => values.into(),
            AttributeValue::Uint(values) => values.map(Value::Mask).into(),
            AttributeValue::Double(values) => values.into(),
        }
    }
}
