//! The arguments and answers of the texture and sampler parameter commands, in each of their types.

use crate::exec::format::Texel;
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure};
use smallvec::SmallVec;

/// The suffix of a command's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Float,
    /// `i` and `iv`, where a colour is normalized.
    Int,
    /// `Iiv` and `Iuiv`, where a colour is kept as it is.
    PureInt,
}

/// How many values a parameter has.
pub fn value_count(name: GLenum) -> usize {
    if matches!(name, GL_TEXTURE_BORDER_COLOR | GL_TEXTURE_SWIZZLE_RGBA) { 4 } else { 1 }
}

/// The bits of one or four values.
#[derive(Clone, Copy)]
pub struct Values<'a>(pub ValueKind, pub &'a [u32]);

impl Values<'_> {
    pub(super) fn float(self) -> f32 {
        if self.0 == ValueKind::Float { f32::from_bits(self.1[0]) } else { self.1[0] as i32 as f32 }
    }

    pub(super) fn int(self) -> i32 {
        if self.0 == ValueKind::Float { self.float().round() as i32 } else { self.1[0] as i32 }
    }

    /// The value that one of the enums in `table` stands for.
    pub(super) fn choose<T: Copy>(self, table: &[(GLenum, T)], role: &str) -> GlResult<T> {
        let name = self.int() as GLenum;
        table.iter().find(|row| row.0 == name).map(|row| row.1).ok_or_else(|| GlError::bad_enum(role, name))
    }

    pub(super) fn four(self) -> GlResult<[Self; 4]> {
        ensure!(self.1.len() == 4, InvalidEnum, "this parameter has four values, so it needs a vector command");
        Ok(std::array::from_fn(|index| Self(self.0, &self.1[index..=index])))
    }

    pub(super) fn color(self) -> GlResult<Texel> {
        Ok(Texel(self.four()?.map(|value| match self.0 {
            ValueKind::Int => ((f64::from(value.int()) / f64::from(i32::MAX)) as f32).max(-1.0).to_bits(),
            ValueKind::Float | ValueKind::PureInt => value.1[0],
        })))
    }
}

/// The value of a parameter, before it is converted to the type that was asked for.
pub(super) enum Answer {
    Int(u32),
    Float(f32),
    /// A float in [0, 1], which fills an integer's range.
    Fraction(f32),
    Enums([GLenum; 4]),
    Color(Texel),
}

/// The enum that stands for `value` in `table`.
pub(super) fn name_of<T: PartialEq>(table: &[(GLenum, T)], value: T) -> GLenum {
    table.iter().find(|row| row.1 == value).map_or(GL_NONE, |row| row.0)
}

impl Answer {
    /// With a colour clamped to [0, 1], if `clamps` and it is not read as pure integers.
    pub(super) fn clamped(self, clamps: bool, kind: ValueKind) -> Self {
        match self {
            Self::Color(color) if clamps && matches!(kind, ValueKind::Float | ValueKind::Int) => {
                Self::Color(Texel::from_floats(color.floats().map(|value| value.clamp(0.0, 1.0))))
            }
            other => other,
        }
    }

    /// The bits of each value (GL 4.6 §2.2.2).
    pub(super) fn convert(self, kind: ValueKind) -> SmallVec<[u32; 4]> {
        let int = |value: u32| if kind == ValueKind::Float { (value as f32).to_bits() } else { value };
        let normalized = |value: f32| (f64::from(value.clamp(-1.0, 1.0)) * f64::from(i32::MAX)).round() as i32 as u32;
        match self {
            Self::Int(value) => SmallVec::from_elem(int(value), 1),
            Self::Float(value) | Self::Fraction(value) if kind == ValueKind::Float => {
                SmallVec::from_elem(value.to_bits(), 1)
            }
            Self::Float(value) => SmallVec::from_elem(value.round() as i32 as u32, 1),
            Self::Fraction(value) => SmallVec::from_elem(normalized(value), 1),
            Self::Enums(names) => names.map(int).into(),
            Self::Color(color) if kind == ValueKind::Int => color.floats().map(normalized).into(),
            Self::Color(color) => color.0.into(),
        }
    }
}
