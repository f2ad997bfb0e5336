//! Keywords, type names and reserved words, each with the feature that brings it.

use super::feature::{Feature, FeatureSet, Language};
use super::types::{Basic, Dimension, Opaque, Scalar, Texture, Type};

bitflags::bitflags! {
    /// The qualifiers that are single words. In lower case, a flag's name is its spelling.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Words: u32 {
        const CONST = 1;
        const IN = 1 << 1;
        const OUT = 1 << 2;
        const INOUT = 1 << 3;
        const ATTRIBUTE = 1 << 4;
        const VARYING = 1 << 5;
        const UNIFORM = 1 << 6;
        const BUFFER = 1 << 7;
        const SHARED = 1 << 8;
        const CENTROID = 1 << 9;
        const SAMPLE = 1 << 10;
        const PATCH = 1 << 11;
        const SMOOTH = 1 << 12;
        const FLAT = 1 << 13;
        const NOPERSPECTIVE = 1 << 14;
        const INVARIANT = 1 << 15;
        const PRECISE = 1 << 16;
        const LOWP = 1 << 17;
        const MEDIUMP = 1 << 18;
        const HIGHP = 1 << 19;
        const COHERENT = 1 << 20;
        const VOLATILE = 1 << 21;
        const RESTRICT = 1 << 22;
        const READONLY = 1 << 23;
        const WRITEONLY = 1 << 24;
        const SUBROUTINE = 1 << 25;
        const LAYOUT = 1 << 26;
    }
}

impl Words {
    pub const DIRECTION: Self = Self::IN.union(Self::OUT).union(Self::INOUT);
    pub const STORAGE: Self = Self::from_bits_retain(Self::CENTROID.bits() - 1);
    pub const AUXILIARY: Self = Self::CENTROID.union(Self::SAMPLE).union(Self::PATCH);
    pub const INTERPOLATION: Self = Self::SMOOTH.union(Self::FLAT).union(Self::NOPERSPECTIVE);
    pub const PRECISION: Self = Self::LOWP.union(Self::MEDIUMP).union(Self::HIGHP);
    pub const MEMORY: Self = Self::from_bits_retain(Self::SUBROUTINE.bits() - Self::COHERENT.bits());

    /// The first word of the set, as it is written.
    pub fn spelling(self) -> String {
        self.iter_names().next().map(|(name, _)| name.to_lowercase()).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Break,
    Case,
    Continue,
    Default,
    Discard,
    Do,
    Else,
    False,
    For,
    If,
    Precision,
    Return,
    Struct,
    Switch,
    True,
    While,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltinType {
    Void,
    Basic(Basic),
    Opaque(Opaque),
}

impl From<BuiltinType> for Type {
    fn from(ty: BuiltinType) -> Self {
        match ty {
            BuiltinType::Void => Self::Void,
            BuiltinType::Basic(basic) => Self::Basic(basic),
            BuiltinType::Opaque(opaque) => Self::Opaque(opaque),
        }
    }
}

/// What a name is to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Identifier,
    Reserved,
    Keyword(Keyword),
    Qualifier(Words),
    Type(BuiltinType),
}

pub struct Row {
    pub word: Word,
    pub needs: FeatureSet,
    /// The desktop and ES versions from which it is reserved where it is not yet a keyword.
    reserved: (u16, u16),
}

/// EXT_gpu_shader4 spells a type in two words, which reach the parser as one name.
pub const UNSIGNED_INT: &str = "unsigned int";

pub fn classify(name: &str, language: &Language) -> Word {
    match row(name) {
        Some(row) if language.has_all(row.needs) => row.word,
        Some(Row { reserved: (desktop, es), .. }) if language.version.at_least(desktop, es) => Word::Reserved,
        _ => Word::Identifier,
    }
}

#[rustfmt::skip]
pub fn row(name: &str) -> Option<Row> {
    use Feature as F;
    let (key, qualifier) = (Word::Keyword, Word::Qualifier);
    let (word, feature, reserved) = match name {
        "break" => (key(Keyword::Break), F::Always, (0, 0)),
        "continue" => (key(Keyword::Continue), F::Always, (0, 0)),
        "discard" => (key(Keyword::Discard), F::Always, (0, 0)),
        "do" => (key(Keyword::Do), F::Always, (0, 0)),
        "else" => (key(Keyword::Else), F::Always, (0, 0)),
        "false" => (key(Keyword::False), F::Always, (0, 0)),
        "for" => (key(Keyword::For), F::Always, (0, 0)),
        "if" => (key(Keyword::If), F::Always, (0, 0)),
        "return" => (key(Keyword::Return), F::Always, (0, 0)),
        "struct" => (key(Keyword::Struct), F::Always, (0, 0)),
        "true" => (key(Keyword::True), F::Always, (0, 0)),
        "while" => (key(Keyword::While), F::Always, (0, 0)),
        "switch" => (key(Keyword::Switch), F::Glsl130, (110, 100)),
        "default" => (key(Keyword::Default), F::Glsl130, (110, 100)),
        "case" => (key(Keyword::Case), F::Glsl130, (0, 0)),
        "precision" => (key(Keyword::Precision), F::Precision, (120, 0)),
        "const" => (qualifier(Words::CONST), F::Always, (0, 0)),
        "in" => (qualifier(Words::IN), F::Always, (0, 0)),
        "out" => (qualifier(Words::OUT), F::Always, (0, 0)),
        "inout" => (qualifier(Words::INOUT), F::Always, (0, 0)),
        "uniform" => (qualifier(Words::UNIFORM), F::Always, (0, 0)),
        "attribute" => (qualifier(Words::ATTRIBUTE), F::AttributeVarying, (0, 300)),
        "varying" => (qualifier(Words::VARYING), F::AttributeVarying, (0, 300)),
        "buffer" => (qualifier(Words::BUFFER), F::StorageBlocks, (0, 0)),
        "shared" => (qualifier(Words::SHARED), F::Compute, (0, 0)),
        "centroid" => (qualifier(Words::CENTROID), F::Centroid, (0, 0)),
        "sample" => (qualifier(Words::SAMPLE), F::SampleInterpolation, (0, 300)),
        "patch" => (qualifier(Words::PATCH), F::Tessellation, (0, 300)),
        "smooth" => (qualifier(Words::SMOOTH), F::Glsl130, (0, 0)),
        "flat" => (qualifier(Words::FLAT), F::Integers, (0, 100)),
        "noperspective" => (qualifier(Words::NOPERSPECTIVE), F::NoPerspective, (0, 300)),
        "invariant" => (qualifier(Words::INVARIANT), F::After110, (0, 0)),
        "precise" => (qualifier(Words::PRECISE), F::GpuShader5, (0, 310)),
        "lowp" => (qualifier(Words::LOWP), F::Precision, (120, 0)),
        "mediump" => (qualifier(Words::MEDIUMP), F::Precision, (120, 0)),
        "highp" => (qualifier(Words::HIGHP), F::Precision, (120, 0)),
        "coherent" => (qualifier(Words::COHERENT), F::MemoryQualifiers, (0, 300)),
        "volatile" => (qualifier(Words::VOLATILE), F::MemoryQualifiers, (110, 100)),
        "restrict" => (qualifier(Words::RESTRICT), F::MemoryQualifiers, (0, 300)),
        "readonly" => (qualifier(Words::READONLY), F::MemoryQualifiers, (0, 300)),
        "writeonly" => (qualifier(Words::WRITEONLY), F::MemoryQualifiers, (0, 300)),
        "subroutine" => (qualifier(Words::SUBROUTINE), F::Subroutines, (0, 300)),
        "layout" => (qualifier(Words::LAYOUT), F::Layout, (0, 0)),
        "void" => (Word::Type(BuiltinType::Void), F::Always, (0, 0)),
        UNSIGNED_INT => (Word::Type(BuiltinType::Basic(Basic::vector(Scalar::Uint, 1))), F::GpuShader4, (0, 0)),
        "atomic_uint" => (Word::Type(BuiltinType::Opaque(Opaque::AtomicCounter)), F::AtomicCounters, (0, 300)),
        "packed" => (Word::Identifier, F::UniformBlocks, (110, 100)),
        "asm" | "class" | "union" | "enum" | "typedef" | "template" | "this" | "goto" | "inline" | "noinline" | "public"
        | "static" | "extern" | "external" | "interface" | "long" | "short" | "half" | "fixed" | "unsigned" | "input"
        | "output" | "hvec2" | "hvec3" | "hvec4" | "fvec2" | "fvec3" | "fvec4" | "sampler3DRect" | "sizeof" | "cast"
        | "namespace" | "using" => (Word::Reserved, F::Never, (110, 100)),
        "superp" => (Word::Reserved, F::Never, (130, 100)),
        "common" | "partition" | "active" | "filter" => (Word::Reserved, F::Never, (130, 300)),
        "resource" => (Word::Reserved, F::Never, (420, 300)),
        "row_major" => (Word::Identifier, F::UniformBlocks, (130, 0)),
        "image1DShadow" | "image2DShadow" | "image1DArrayShadow" | "image2DArrayShadow" => (Word::Identifier, F::Images, (130, 0)),
        _ => return basic_row(name).or_else(|| texture_row(name)),
    };
    Some(Row { word, needs: FeatureSet::of(&[feature]), reserved })
}

pub fn basic_type(name: &str) -> Option<Basic> {
    let scalar_of = |prefix: &[u8]| match prefix {
        b"" => Some(Scalar::Float),
        b"b" => Some(Scalar::Bool),
        b"i" => Some(Scalar::Int),
        b"u" => Some(Scalar::Uint),
        b"d" => Some(Scalar::Double),
        b"i64" => Some(Scalar::Int64),
        b"u64" => Some(Scalar::Uint64),
        _ => None,
    };
    let (scalar, columns, rows) = match *name.as_bytes() {
        [ref prefix @ .., b'v', b'e', b'c', rows @ b'2'..=b'4'] => (scalar_of(prefix)?, b'1', rows),
        [ref prefix @ .., b'm', b'a', b't', size @ b'2'..=b'4'] => (scalar_of(prefix)?, size, size),
        [ref prefix @ .., b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] => {
            (scalar_of(prefix)?, columns, rows)
        }
        _ => match name {
            "float" => (Scalar::Float, b'1', b'1'),
            "int" => (Scalar::Int, b'1', b'1'),
            "uint" => (Scalar::Uint, b'1', b'1'),
            "bool" => (Scalar::Bool, b'1', b'1'),
            "double" => (Scalar::Double, b'1', b'1'),
            "int64_t" => (Scalar::Int64, b'1', b'1'),
            "uint64_t" => (Scalar::Uint64, b'1', b'1'),
            _ => return None,
        },
    };
    Some(Basic { scalar, columns: columns - b'0', rows: rows - b'0' })
        .filter(|ty| !ty.is_matrix() || scalar.is_floating())
}

fn basic_row(name: &str) -> Option<Row> {
    let basic = basic_type(name)?;
    let (feature, reserved) = match basic.scalar {
        Scalar::Double if basic.is_matrix() => (Feature::Doubles, (0, 0)),
        Scalar::Double => (Feature::Doubles, (110, 100)),
        Scalar::Int64 | Scalar::Uint64 => (Feature::Int64, (0, 0)),
        Scalar::Uint if !basic.is_scalar() => (Feature::Integers, (0, 0)),
        Scalar::Uint => (Feature::Glsl130, (0, 0)),
        _ if name.len() > 4 && basic.is_matrix() => (Feature::Glsl120, (0, 0)),
        _ => (Feature::Always, (0, 0)),
    };
    Some(Row { word: Word::Type(BuiltinType::Basic(basic)), needs: FeatureSet::of(&[feature]), reserved })
}

/// The part of a sampler's or image's name after the kind: its shape, what it needs, and whether it has a shadow form.
pub const TEXTURE_SHAPES: [(&str, Dimension, bool, &[Feature], bool); 11] = [
    ("2D", Dimension::D2, false, &[], true),
    ("1D", Dimension::D1, false, &[Feature::Desktop], true),
    ("3D", Dimension::D3, false, &[Feature::Texture3D], false),
    ("Cube", Dimension::Cube, false, &[], true),
    ("2DRect", Dimension::Rectangle, false, &[Feature::Rectangles], true),
    ("1DArray", Dimension::D1, true, &[Feature::Desktop, Feature::TextureArrays], true),
    ("2DArray", Dimension::D2, true, &[Feature::TextureArrays], true),
    ("CubeArray", Dimension::Cube, true, &[Feature::CubeArrays], true),
    ("Buffer", Dimension::Buffer, false, &[Feature::TextureBuffers], false),
    ("2DMS", Dimension::Multisample, false, &[Feature::Multisample], false),
    ("2DMSArray", Dimension::Multisample, true, &[Feature::MultisampleArrays], false),
];

fn texture_row(name: &str) -> Option<Row> {
    let (scalar, rest) = match name.as_bytes() {
        [b'i', b's' | b'i', ..] => (Scalar::Int, &name[1..]),
        [b'u', ..] => (Scalar::Uint, &name[1..]),
        _ => (Scalar::Float, name),
    };
    let (is_image, rest) = rest
        .strip_prefix("sampler")
        .map(|rest| (false, rest))
        .or(rest.strip_prefix("image").map(|rest| (true, rest)))?;
    let (shadow, shape) = rest.strip_suffix("Shadow").map_or((false, rest), |shape| (true, shape));
    let &(_, dimension, arrayed, shape_needs, has_shadow) = TEXTURE_SHAPES.iter().find(|row| row.0 == shape)?;
    if shadow && (is_image || !has_shadow || scalar != Scalar::Float) {
        return None;
    }
    let texture = Texture { scalar, dimension, arrayed, shadow };
    let needs = FeatureSet::of(shape_needs);
    let is_cube = dimension == Dimension::Cube;
    let needs = match dimension {
        Dimension::Multisample | Dimension::Rectangle if is_image => {
            FeatureSet::of(&[Feature::Images, Feature::Desktop])
        }
        Dimension::Cube | Dimension::Buffer if is_image && (arrayed || !is_cube) => {
            FeatureSet::of(&[Feature::Images, if is_cube { Feature::CubeArrayImages } else { Feature::BufferImages }])
        }
        _ if is_image => needs.with(Feature::Images),
        Dimension::Rectangle if scalar != Scalar::Float => needs.with(Feature::IntegerRectangles),
        _ if scalar != Scalar::Float || shadow && is_cube => needs.with(Feature::Integers),
        _ if shadow => needs.with(Feature::ShadowSamplers),
        _ => needs,
    };
    let reserved = match dimension {
        Dimension::Cube if arrayed => (0, 310),
        Dimension::Multisample => (0, 300),
        _ if is_image => (130, 300),
        Dimension::Buffer if scalar == Scalar::Float => (130, 300),
        _ if scalar == Scalar::Float && !arrayed && !is_cube => (110, 100),
        _ => (0, 300),
    };
    let opaque = if is_image { Opaque::Image(texture) } else { Opaque::Sampler(texture) };
    Some(Row { word: Word::Type(BuiltinType::Opaque(opaque)), needs, reserved })
}
