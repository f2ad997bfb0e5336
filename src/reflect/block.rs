//! A block as a tree of members, and as a map of bytes.

use std::fmt::{self, Write};

use super::records;
use crate::glsl::Stage;

records! {
    /// A resource of `GL_UNIFORM_BLOCK` or `GL_SHADER_STORAGE_BLOCK`.
    pub struct Block {
        /// With its subscripts, if it is an element of an array of blocks.
        pub name: String,
        /// The binding point, just after the link.
        pub binding: u32,
        /// The least size of the buffer. An unsized array counts one element.
        pub data_size: u32,
        /// Indices into the program's uniforms, or into its buffer variables.
        pub variables: Vec<u32>,
        /// The stages that refer to it.
        pub stages: Vec<Stage>,
        /// The layout that it was declared with.
        pub packing: Packing,
        /// In order of offset, which in GLSL is the order of declaration.
        pub members: Vec<Member>,
    }

    /// A block's layout qualifier.
    #[derive(Copy)]
    pub enum Packing {
        /// The default. Glassbox lays it out as `std140`; other drivers need not.
        Shared,
        /// Glassbox lays it out as `std140`; other drivers need not.
        Packed,
        /// The same in every driver, with arrays and structs aligned to 16.
        Std140,
        /// The same in every driver.
        Std430,
    }

    /// A member of a block, or of a struct in a block.
    pub struct Member {
        /// Its own name, with no prefix or subscript.
        pub name: String,
        /// Under all its dimensions: a type of GLSL, or a struct's name.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: String,
        /// From the start of the block or struct that holds it.
        pub offset: u32,
        /// Of all its elements. An unsized array counts one.
        pub size: u32,
        /// What its type asks for, whatever an `align` qualifier adds.
        pub alignment: u32,
        /// Outermost first; empty if it is not an array.
        pub dimensions: Vec<Dimension>,
        /// `None` for a struct.
        pub numeric: Option<Numeric>,
        /// A struct's members.
        pub members: Vec<Member>,
    }

    /// One dimension of an array.
    #[derive(Copy)]
    pub struct Dimension {
        /// `None` if the buffer sizes it.
        pub length: Option<u32>,
        /// From one element to the next.
        pub stride: u32,
    }

    /// The shape of a scalar, vector or matrix.
    #[derive(Copy)]
    pub struct Numeric {
        /// The type of each component.
        pub scalar: Scalar,
        /// 1 unless it is a matrix.
        pub columns: u32,
        /// 1 for a scalar.
        pub rows: u32,
        /// Between columns, or between rows if it is row-major; 0 if it is not a matrix.
        pub matrix_stride: u32,
        /// Only ever true of a matrix.
        pub row_major: bool,
    }

    /// The type of a component.
    #[derive(Copy, Hash)]
    pub enum Scalar {
        /// Four bytes, of which any but zero is true.
        Bool,
        /// Four bytes.
        Int,
        /// Four bytes.
        Uint,
        /// Four bytes.
        Float,
        /// Eight bytes.
        Double,
        /// Eight bytes: `int64_t`.
        Int64,
        /// Eight bytes: `uint64_t`.
        Uint64,
    }
}

/// One line of a [byte map](Block::byte_map).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region<'a> {
    /// From the start of the block.
    pub offset: u32,
    /// In bytes.
    pub size: u32,
    /// How many structs it is inside.
    pub depth: u32,
    /// `None` for padding.
    pub member: Option<&'a Member>,
}

impl Block {
    /// Each member and each gap, in order. The regions of depth 0 cover the block exactly. A struct is followed by
    /// the deeper regions of its first element.
    pub fn byte_map(&self) -> Vec<Region<'_>> {
        let mut regions = Vec::new();
        map_members(&self.members, 0, self.data_size, 0, &mut regions);
        regions
    }

    /// The bytes that hold no value: between members, inside them and at the end.
    pub fn padding(&self) -> u32 {
        self.data_size.saturating_sub(self.members.iter().map(Member::data_bytes).sum())
    }

    /// The name without subscripts, which the elements of an array of blocks share.
    pub fn declared_name(&self) -> &str {
        self.name.split_once('[').map_or(&self.name, |(name, _)| name)
    }
}

fn map_members<'a>(members: &'a [Member], start: u32, size: u32, depth: u32, regions: &mut Vec<Region<'a>>) {
    let gap = |from: u32, to: u32| (from < to).then(|| Region { offset: from, size: to - from, depth, member: None });
    let mut end = start;
    for (index, member) in members.iter().enumerate() {
        let offset = start + member.offset;
        // In SPIR-V, what follows can begin inside the padding at a member's end.
        let room = members.get(index + 1).map_or(size, |next| next.offset).saturating_sub(member.offset);
        let size = member.size.min(room);
        regions.extend(gap(end, offset));
        regions.push(Region { offset, size, depth, member: Some(member) });
        if member.numeric.is_none() {
            map_members(&member.members, offset, member.element_size().min(size), depth + 1, regions);
        }
        end = offset + size;
    }
    regions.extend(gap(end, start + size));
}

impl Member {
    /// The bytes inside it that hold no value.
    pub fn padding(&self) -> u32 {
        self.size.saturating_sub(self.data_bytes())
    }

    /// Its type with its dimensions, such as `vec3[4]`.
    pub fn full_type(&self) -> String {
        let mut text = self.type_name.clone();
        for dimension in &self.dimensions {
            let _ = write!(text, "[{}]", dimension.length.map_or(String::new(), |length| length.to_string()));
        }
        text
    }

    /// Of one innermost element, with its padding.
    pub(super) fn element_size(&self) -> u32 {
        self.dimensions.last().map_or(self.size, |dimension| dimension.stride)
    }

    pub(super) fn is_unsized(&self) -> bool {
        self.dimensions.first().is_some_and(|dimension| dimension.length.is_none())
    }

    fn data_bytes(&self) -> u32 {
        let element = match self.numeric {
            Some(numeric) => numeric.scalar.size() * numeric.columns * numeric.rows,
            None => self.members.iter().map(Self::data_bytes).sum(),
        };
        self.dimensions.iter().fold(element, |bytes, dimension| bytes * dimension.length.unwrap_or(1))
    }
}

impl Scalar {
    /// In bytes.
    pub fn size(self) -> u32 {
        if matches!(self, Self::Double | Self::Int64 | Self::Uint64) { 8 } else { 4 }
    }
}

impl fmt::Display for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Shared => "shared",
            Self::Packed => "packed",
            Self::Std140 => "std140",
            Self::Std430 => "std430",
        })
    }
}
