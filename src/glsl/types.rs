//! GLSL's types. They stand alone, so types from different shaders compare directly.

use std::fmt;
use std::sync::Arc;

use smol_str::SmolStr;

use super::layout::{FieldPlace, KnownExtents};
use super::tree::{BlockId, Precision};

/// Ordered so that an implicit conversion only ever goes to a later numeric kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    Bool,
    Int,
    Uint,
    Float,
    Int64,
    Uint64,
    Double,
}

impl Scalar {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Uint) || self.is_int64()
    }

    /// Of either sign.
    pub fn is_int64(self) -> bool {
        matches!(self, Self::Int64 | Self::Uint64)
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    #[inline]
    fn contents(self) -> Contents {
        match self {
            Self::Bool => Contents::BOOL,
            Self::Int | Self::Uint => Contents::INTEGER,
            Self::Float => Contents::FLOAT,
            Self::Int64 | Self::Uint64 => Contents::INTEGER.union(Contents::INT64),
            Self::Double => Contents::DOUBLE,
        }
    }

    /// 32-bit words of storage.
    pub fn words(self) -> u32 {
        if self == Self::Double || self.is_int64() { 2 } else { 1 }
    }
}

/// A scalar, vector or matrix. A vector is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Basic {
    pub scalar: Scalar,
    pub columns: u8,
    pub rows: u8,
}

impl Basic {
    pub const fn vector(scalar: Scalar, rows: u8) -> Self {
        Self { scalar, columns: 1, rows }
    }

    pub fn is_scalar(self) -> bool {
        self.rows == 1
    }

    pub fn is_matrix(self) -> bool {
        self.columns > 1
    }

    pub fn components(self) -> u32 {
        u32::from(self.columns * self.rows)
    }

    pub fn with_scalar(self, scalar: Scalar) -> Self {
        Self { scalar, ..self }
    }

    /// What `[]` gives: a column of a matrix, or a component of a vector.
    pub fn element(self) -> Self {
        Self::vector(self.scalar, if self.is_matrix() { self.rows } else { 1 })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
    Buffer,
    Multisample,
}

/// The shape of a sampler or an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Texture {
    /// `Float`, `Int` or `Uint`.
    pub scalar: Scalar,
    pub dimension: Dimension,
    pub arrayed: bool,
    pub shadow: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Opaque {
    Sampler(Texture),
    Image(Texture),
    AtomicCounter,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    Basic(Basic),
    Opaque(Opaque),
    Array(Arc<Array>),
    Struct(Arc<Struct>),
    /// A subroutine type, by name.
    Subroutine(Arc<SmolStr>),
    /// A block's instance name, on the way to a member. No finished expression has this type.
    Block(BlockId),
    /// Stands in after an error, so that one mistake gives one message. No compiled shader holds it.
    Error,
}

#[derive(Debug, PartialEq)]
pub struct Array {
    pub element: Type,
    /// `None` until the linker sizes it, or for good at the end of a storage block.
    pub len: Option<u32>,
    /// In a buffer, where SPIR-V gives it.
    pub stride: Option<u32>,
}

#[derive(Debug)]
pub struct Struct {
    /// Empty if the struct has no name.
    pub name: SmolStr,
    pub fields: Vec<Field>,
    /// In a buffer, where SPIR-V gives them.
    pub places: Option<Box<[FieldPlace]>>,
    summary: Summary,
    pub(super) extents: KnownExtents,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: SmolStr,
    pub ty: Type,
    pub precision: Option<Precision>,
}

bitflags::bitflags! {
    /// The kinds of leaf in a type.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Contents: u16 {
        const BOOL = 1;
        const INTEGER = 1 << 1;
        const FLOAT = 1 << 2;
        const DOUBLE = 1 << 3;
        const SAMPLER = 1 << 4;
        const IMAGE = 1 << 5;
        const COUNTER = 1 << 6;
        const SUBROUTINE = 1 << 7;
        const ARRAY = 1 << 8;
        const STRUCT = 1 << 9;
        const UNSIZED = 1 << 10;
        /// Always with `INTEGER`.
        const INT64 = 1 << 11;
        const OPAQUE = Self::SAMPLER.bits() | Self::IMAGE.bits() | Self::COUNTER.bits() | Self::SUBROUTINE.bits();
    }
}

/// Totals kept with each struct, so that structs which double at each level still cost linear time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    pub contents: Contents,
    /// Scalars and opaque handles. An unsized array counts one element.
    pub components: u64,
    /// 32-bit words with no padding: a 64-bit scalar takes two, any other leaf one.
    pub words: u64,
    /// Struct members at every level, with arrays not multiplied out.
    pub fields: u64,
    /// Levels of array and struct.
    pub depth: u32,
}

impl Struct {
    pub fn new(name: SmolStr, fields: Vec<Field>) -> Self {
        let mut summary = Summary { contents: Contents::STRUCT, ..Summary::default() };
        for field in fields.iter().map(|field| field.ty.summary()) {
            summary.contents |= field.contents;
            summary.components = summary.components.saturating_add(field.components);
            summary.words = summary.words.saturating_add(field.words);
            summary.fields = summary.fields.saturating_add(field.fields + 1);
            summary.depth = summary.depth.max(field.depth + 1);
        }
        Self { name, fields, places: None, summary, extents: KnownExtents::default() }
    }
}

/// Structs of different shaders are one type if their names and members agree (GLSL 4.60 §4.2).
impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Field, &Field)| a.name == b.name && a.ty == b.ty;
        std::ptr::eq(self, other)
            || self.name == other.name
                && self.fields.len() == other.fields.len()
                && self.fields.iter().zip(&other.fields).all(same)
    }
}

impl Type {
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const UINT: Self = Self::vector(Scalar::Uint, 1);
    pub const FLOAT: Self = Self::vector(Scalar::Float, 1);

    pub const fn vector(scalar: Scalar, rows: u8) -> Self {
        Self::Basic(Basic::vector(scalar, rows))
    }

    pub fn array(element: Self, len: Option<u32>) -> Self {
        Self::Array(Arc::new(Array { element, len, stride: None }))
    }

    #[inline]
    pub fn as_basic(&self) -> Option<Basic> {
        if let Self::Basic(basic) = self { Some(*basic) } else { None }
    }

    pub fn as_array(&self) -> Option<&Array> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    pub fn is_unsized_array(&self) -> bool {
        self.as_array().is_some_and(|array| array.len.is_none())
    }

    #[inline]
    pub fn is_error(&self) -> bool {
        matches!(self, Self::Error)
    }

    /// The type under all the array dimensions.
    pub fn innermost(&self) -> &Self {
        let mut ty = self;
        while let Self::Array(array) = ty {
            ty = &array.element;
        }
        ty
    }

    /// The array dimensions, outermost first.
    pub fn dimensions(&self) -> impl Iterator<Item = Option<u32>> + Clone {
        std::iter::successors(self.as_array(), |array| array.element.as_array()).map(|array| array.len)
    }

    /// The product of the array dimensions; an unsized one counts as 1.
    pub fn elements(&self) -> u64 {
        self.dimensions().fold(1, |product, len| product.saturating_mul(len.unwrap_or(1).into()))
    }

    #[inline]
    pub fn contains(&self, contents: Contents) -> bool {
        self.as_basic().map_or_else(|| self.summary().contents, |basic| basic.scalar.contents()).intersects(contents)
    }

    #[inline]
    pub fn components(&self) -> u64 {
        self.as_basic().map_or_else(|| self.summary().components, |basic| basic.components().into())
    }

    pub fn summary(&self) -> Summary {
        let leaf = |contents, components: u32, words: u32| Summary {
            contents,
            components: components.into(),
            words: words.into(),
            ..Summary::default()
        };
        match self {
            Self::Basic(basic) => {
                leaf(basic.scalar.contents(), basic.components(), basic.components() * basic.scalar.words())
            }
            Self::Opaque(Opaque::Sampler(_)) => leaf(Contents::SAMPLER, 1, 1),
            Self::Opaque(Opaque::Image(_)) => leaf(Contents::IMAGE, 1, 1),
            Self::Opaque(Opaque::AtomicCounter) => leaf(Contents::COUNTER, 1, 1),
            Self::Subroutine(_) => leaf(Contents::SUBROUTINE, 1, 1),
            Self::Struct(definition) => definition.summary,
            Self::Array(array) => {
                let (element, len) = (array.element.summary(), u64::from(array.len.unwrap_or(1)));
                let sizing = if array.len.is_none() { Contents::UNSIZED } else { Contents::empty() };
                Summary {
                    contents: element.contents | Contents::ARRAY | sizing,
                    components: element.components.saturating_mul(len),
                    words: element.words.saturating_mul(len),
                    fields: element.fields,
                    depth: element.depth + 1,
                }
            }
            Self::Void | Self::Block(_) | Self::Error => Summary::default(),
        }
    }
}

impl From<Basic> for Type {
    fn from(basic: Basic) -> Self {
        Self::Basic(basic)
    }
}

impl Scalar {
    fn spelling(self) -> (&'static str, &'static str) {
        match self {
            Self::Bool => ("bool", "b"),
            Self::Int => ("int", "i"),
            Self::Uint => ("uint", "u"),
            Self::Float => ("float", ""),
            Self::Int64 => ("int64_t", "i64"),
            Self::Uint64 => ("uint64_t", "u64"),
            Self::Double => ("double", "d"),
        }
    }
}

impl Basic {
    /// As [`Type::with_article`].
    pub fn with_article(self) -> impl fmt::Display {
        with_article(self)
    }
}

impl Type {
    /// For a message: "a `vec2`", or "an `int`".
    pub fn with_article(&self) -> impl fmt::Display {
        with_article(self)
    }
}

fn with_article(ty: impl fmt::Display) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let name = ty.to_string();
        // The `u` of `uint` and `uvec2` sounds as a consonant.
        let starts_with_vowel = name.starts_with(|first: char| "aeio".contains(first.to_ascii_lowercase()));
        write!(f, "{} `{name}`", if starts_with_vowel { "an" } else { "a" })
    })
}

impl fmt::Display for Basic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, prefix) = self.scalar.spelling();
        match (self.columns, self.rows) {
            (1, 1) => f.write_str(name),
            (1, rows) => write!(f, "{prefix}vec{rows}"),
            (columns, rows) if columns == rows => write!(f, "{prefix}mat{rows}"),
            (columns, rows) => write!(f, "{prefix}mat{columns}x{rows}"),
        }
    }
}

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, texture) = match self {
            Self::Sampler(texture) => ("sampler", texture),
            Self::Image(texture) => ("image", texture),
            Self::AtomicCounter => return f.write_str("atomic_uint"),
        };
        let dimension = match texture.dimension {
            Dimension::D1 => "1D",
            Dimension::D2 => "2D",
            Dimension::D3 => "3D",
            Dimension::Cube => "Cube",
            Dimension::Rectangle => "2DRect",
            Dimension::Buffer => "Buffer",
            Dimension::Multisample => "2DMS",
        };
        let arrayed = if texture.arrayed { "Array" } else { "" };
        let shadow = if texture.shadow { "Shadow" } else { "" };
        write!(f, "{}{kind}{dimension}{arrayed}{shadow}", texture.scalar.spelling().1)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Basic(basic) => basic.fmt(f),
            Self::Opaque(opaque) => opaque.fmt(f),
            Self::Struct(definition) if definition.name.is_empty() => f.write_str("struct"),
            Self::Struct(definition) => f.write_str(&definition.name),
            Self::Subroutine(name) => f.write_str(name),
            Self::Block(_) => f.write_str("block"),
            Self::Error => f.write_str("?"),
            Self::Array(_) => {
                self.innermost().fmt(f)?;
                self.dimensions().try_for_each(|len| match len {
                    Some(len) => write!(f, "[{len}]"),
                    None => f.write_str("[]"),
                })
            }
        }
    }
}
