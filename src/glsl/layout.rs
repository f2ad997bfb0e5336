//! The one walk that places a block's members (GL 4.6 §7.6.2.2, GLSL 4.60 §4.4.5).
//!
//! The checker uses it to refuse a bad `offset`, the resource table to report offsets, and lowering to read them.

use std::sync::OnceLock;

use super::arena::descend;
use super::tree::{Layout, Packing};
use super::types::{Array, Basic, Field, Struct, Type};

/// How the members of one block, or one member of it, are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rules {
    /// The least alignment of an array, struct or matrix column: 16, or 1 in std430.
    floor: u8,
    pub row_major: bool,
    /// 0 unless it is given.
    matrix_stride: u16,
}

/// Where SPIR-V's decorations put a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldPlace {
    pub offset: u32,
    pub row_major: bool,
    pub matrix_stride: u16,
}

/// Bytes are counted in `u64`, which the limit on a type's components keeps far from overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub alignment: u64,
    pub size: u64,
}

/// A struct's extents, kept once they are worked out, so that each use of a deep struct does not walk all of it.
#[derive(Debug, Default)]
pub struct KnownExtents {
    /// By std430 or not, and by row-major or not.
    in_block: [[OnceLock<PlacedStruct>; 2]; 2],
    in_feedback: OnceLock<Extent>,
}

#[derive(Debug)]
struct PlacedStruct {
    extent: Extent,
    offsets: Box<[u64]>,
}

impl Extent {
    /// The first offset from this one on that suits the alignment, which is a power of two.
    fn align(self, offset: u64) -> u64 {
        (offset + self.alignment - 1) & !(self.alignment - 1)
    }
}

impl Rules {
    /// `shared` and `packed` are laid out as std140.
    pub fn new(packing: Packing, row_major: bool) -> Self {
        Self { floor: if packing == Packing::Std430 { 1 } else { 16 }, row_major, matrix_stride: 0 }
    }

    /// For a member whose place is given.
    pub fn at(self, place: FieldPlace) -> Self {
        Self { row_major: place.row_major, matrix_stride: place.matrix_stride, ..self }
    }

    #[inline]
    pub fn of_field(self, definition: &Struct, field: usize) -> Self {
        definition.places.as_ref().map_or(self, |places| self.at(places[field]))
    }

    /// An unsized array counts one element (GL 4.6 §7.3.1.1).
    pub fn extent(self, ty: &Type) -> Extent {
        match ty {
            Type::Basic(matrix) if matrix.is_matrix() => {
                let stride = self.matrix_stride(*matrix);
                Extent {
                    alignment: Self { matrix_stride: 0, ..self }.matrix_stride(*matrix),
                    size: stride * u64::from(if self.row_major { matrix.rows } else { matrix.columns }),
                }
            }
            Type::Basic(vector) => vector_extent(*vector),
            Type::Array(array) => {
                let element = self.element_extent(&array.element);
                let stride = array.stride.map_or(element.size, u64::from);
                Extent { size: stride * u64::from(array.len.unwrap_or(1)), ..element }
            }
            Type::Struct(definition) => self.placed(definition).extent,
            _ => Extent { alignment: 4, size: 4 },
        }
    }

    #[inline]
    fn placed(self, definition: &Struct) -> &PlacedStruct {
        let known = &definition.extents.in_block[usize::from(self.floor == 1)][usize::from(self.row_major)];
        known.get_or_init(|| descend(|| self.place_fields(definition)))
    }

    fn place_fields(self, definition: &Struct) -> PlacedStruct {
        let mut whole = Extent { alignment: self.floor.into(), size: 0 };
        let place = |(at, field): (usize, &Field)| {
            let extent = self.of_field(definition, at).extent(&field.ty);
            let offset = definition.places.as_ref().map_or(extent.align(whole.size), |given| given[at].offset.into());
            whole =
                Extent { alignment: whole.alignment.max(extent.alignment), size: whole.size.max(offset + extent.size) };
            offset
        };
        let offsets = definition.fields.iter().enumerate().map(place).collect();
        PlacedStruct { extent: Extent { size: whole.align(whole.size), ..whole }, offsets }
    }

    fn element_extent(self, element: &Type) -> Extent {
        let mut extent = self.extent(element);
        extent.alignment = extent.alignment.max(self.floor.into());
        Extent { size: extent.align(extent.size), ..extent }
    }

    pub fn array_stride(self, array: &Array) -> u64 {
        array.stride.map_or_else(|| self.element_stride(&array.element), u64::from)
    }

    /// That of an array whose stride is not given.
    pub fn element_stride(self, element: &Type) -> u64 {
        self.element_extent(element).size
    }

    /// Between columns, or between rows if the matrix is row-major.
    pub fn matrix_stride(self, matrix: Basic) -> u64 {
        if self.matrix_stride != 0 {
            return self.matrix_stride.into();
        }
        let width = if self.row_major { matrix.columns } else { matrix.rows };
        vector_extent(Basic::vector(matrix.scalar, width)).alignment.max(self.floor.into())
    }

    #[inline]
    pub fn field_offsets(self, definition: &Struct) -> &[u64] {
        &self.placed(definition).offsets
    }
}

fn vector_extent(vector: Basic) -> Extent {
    let (scalar, width) = (u64::from(vector.scalar.words()) * 4, u64::from(vector.rows));
    Extent { alignment: scalar * if width == 3 { 4 } else { width }, size: scalar * width }
}

/// Places the members of a block, one after another.
#[derive(Clone, Copy, Debug)]
pub struct BlockCursor {
    packing: Packing,
    end: u64,
}

impl BlockCursor {
    pub fn new(packing: Packing) -> Self {
        Self { packing, end: 0 }
    }

    /// The offset of the next member, and its extent before `align` is applied.
    pub fn place(&mut self, ty: &Type, layout: &Layout) -> (u64, Extent) {
        let extent = Rules::new(self.packing, layout.row_major).extent(ty);
        let alignment = extent.alignment.max(layout.align.map_or(1, u64::from));
        let offset = layout.offset.map_or(self.end, u64::from).next_multiple_of(alignment);
        self.end = offset + extent.size;
        (offset, extent)
    }

    /// Where the last member ends.
    pub fn end(self) -> u64 {
        self.end
    }

    pub fn data_size(self) -> u64 {
        self.end.next_multiple_of(16)
    }
}

/// The locations that an input or output of this type takes (GLSL 4.60 §4.4.1).
/// A `dvec3` or `dvec4` takes two, except as a vertex input.
pub fn locations(ty: &Type, vertex_input: bool) -> u64 {
    match ty {
        Type::Basic(basic) => {
            let wide = !vertex_input && basic.scalar.words() * u32::from(basic.rows) > 4;
            u64::from(basic.columns) << u32::from(wide)
        }
        Type::Array(array) => u64::from(array.len.unwrap_or(1)) * locations(&array.element, vertex_input),
        Type::Struct(definition) => definition.fields.iter().map(|field| locations(&field.ty, vertex_input)).sum(),
        _ => 1,
    }
}

/// The bytes that transform feedback takes for this type, where doubles are aligned to 8 (GLSL 4.60 §4.4.2).
pub fn feedback_extent(ty: &Type) -> Extent {
    match ty {
        Type::Array(array) => {
            let element = feedback_extent(&array.element);
            Extent { size: element.size * u64::from(array.len.unwrap_or(1)), ..element }
        }
        Type::Struct(definition) => *definition.extents.in_feedback.get_or_init(|| {
            let (alignment, end) = definition.fields.iter().fold((4, 0u64), |(widest, end), field| {
                let field = descend(|| feedback_extent(&field.ty));
                (field.alignment.max(widest), end.next_multiple_of(field.alignment) + field.size)
            });
            Extent { alignment, size: end.next_multiple_of(alignment) }
        }),
        _ => Extent {
            alignment: ty.as_basic().map_or(4, |basic| u64::from(basic.scalar.words()) * 4),
            size: ty.summary().words * 4,
        },
    }
}
