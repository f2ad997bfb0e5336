//! GLSL's types as naga's.

use std::num::NonZeroU32;

use naga::{AddressSpace, ArraySize, Span, StructMember, TypeInner, UniqueArena, VectorSize};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{TypeHandle, VALUE_COMPONENTS};
use crate::glsl::arena::descend;
use crate::glsl::limits;
use crate::glsl::types::{Array, Basic, Scalar, Struct, Type};

pub const BOOL: Basic = Basic::vector(Scalar::Bool, 1);
pub const INT: Basic = Basic::vector(Scalar::Int, 1);
pub const UINT: Basic = Basic::vector(Scalar::Uint, 1);

/// A type as lowering sees it: every opaque type is a `uint`.
#[derive(Clone, Copy, Debug)]
pub enum Shape<'a> {
    Basic(Basic),
    Array(&'a Array),
    Struct(&'a Struct),
}

impl<'a> Shape<'a> {
    #[inline]
    pub fn of(ty: &'a Type) -> Self {
        match ty {
            Type::Basic(basic) => Self::Basic(*basic),
            Type::Array(array) => Self::Array(array),
            Type::Struct(definition) => Self::Struct(definition),
            _ => Self::Basic(UINT),
        }
    }

    pub fn components(self) -> u64 {
        match self {
            Self::Basic(basic) => basic.components().into(),
            Self::Array(array) => array.element.components().saturating_mul(array.len.unwrap_or(1).into()),
            Self::Struct(definition) => definition.fields.iter().map(|field| field.ty.components()).sum(),
        }
    }

    /// Whether it is too large to be a value.
    #[inline]
    pub fn is_large(self) -> bool {
        match self {
            Self::Basic(_) => false,
            Self::Struct(definition) if definition.fields.len() as u64 > VALUE_COMPONENTS => true,
            _ => self.components() > VALUE_COMPONENTS,
        }
    }

    /// Its fields, elements, columns or components. `None` for an array that the bound buffer sizes.
    pub fn parts(self) -> Option<u32> {
        match self {
            Self::Basic(basic) => Some(if basic.is_matrix() { basic.columns } else { basic.rows }.into()),
            Self::Array(array) => array.len,
            Self::Struct(definition) => Some(definition.fields.len() as u32),
        }
    }

    pub fn part(self, index: u32) -> Self {
        match self {
            Self::Basic(basic) => Self::Basic(basic.element()),
            Self::Array(array) => Self::of(&array.element),
            Self::Struct(definition) => Self::of(&definition.fields[index as usize].ty),
        }
    }
}

pub fn naga_scalar(scalar: Scalar) -> naga::Scalar {
    match scalar {
        Scalar::Bool => naga::Scalar::BOOL,
        Scalar::Int => naga::Scalar::I32,
        Scalar::Uint => naga::Scalar::U32,
        Scalar::Float => naga::Scalar::F32,
        Scalar::Int64 => naga::Scalar::I64,
        Scalar::Uint64 => naga::Scalar::U64,
        Scalar::Double => naga::Scalar::F64,
    }
}

pub fn vector_size(len: u8) -> VectorSize {
    match len {
        2 => VectorSize::Bi,
        3 => VectorSize::Tri,
        _ => VectorSize::Quad,
    }
}

#[derive(Default)]
pub struct Types {
    pub arena: UniqueArena<naga::Type>,
    /// Whether a type was past the limit on a variable's size.
    pub overflowed: bool,
    /// The words of one buffer, and of an array of them, once they are needed.
    pub views: [Option<TypeHandle>; 2],
    /// The size that naga gives to each type in the arena.
    bytes: SmallVec<[u32; 32]>,
    /// By scalar kind, columns and rows.
    basics: [[[Option<TypeHandle>; 4]; 4]; Scalar::Double as usize + 1],
    structs: FxHashMap<*const Struct, TypeHandle>,
}

impl Types {
    #[inline]
    pub fn get(&mut self, shape: Shape<'_>) -> TypeHandle {
        match shape {
            Shape::Basic(basic) => self.basic(basic),
            Shape::Array(array) => self.array_type(array),
            Shape::Struct(definition) => self.structure(definition),
        }
    }

    /// There are too few dimensions to need a check of the stack.
    #[inline(never)]
    fn array_type(&mut self, array: &Array) -> TypeHandle {
        let element = self.get(Shape::of(&array.element));
        self.array(element, array.len.unwrap_or(1))
    }

    #[inline]
    pub fn basic(&mut self, basic: Basic) -> TypeHandle {
        let (kind, columns, rows) = (basic.scalar as usize, usize::from(basic.columns), usize::from(basic.rows));
        self.basics[kind][columns - 1][rows - 1].unwrap_or_else(|| {
            let handle = self.new_basic(basic);
            *self.basics[kind][columns - 1][rows - 1].insert(handle)
        })
    }

    #[inline(never)]
    fn new_basic(&mut self, basic: Basic) -> TypeHandle {
        let (scalar, rows) = (naga_scalar(basic.scalar), vector_size(basic.rows));
        let (inner, scalars) = match basic.columns {
            1 if basic.is_scalar() => (TypeInner::Scalar(scalar), 1),
            1 => (TypeInner::Vector { size: rows, scalar }, basic.rows),
            columns => (
                TypeInner::Matrix { columns: vector_size(columns), rows, scalar },
                columns * basic.rows.next_power_of_two(),
            ),
        };
        self.insert(inner, u64::from(scalars * scalar.width))
    }

    pub fn array(&mut self, base: TypeHandle, len: u32) -> TypeHandle {
        let (stride, len) = (self.bytes[base.index()], NonZeroU32::new(len).unwrap_or(NonZeroU32::MIN));
        let inner = TypeInner::Array { base, size: ArraySize::Constant(len), stride };
        self.insert(inner, u64::from(stride) * u64::from(len.get()))
    }

    pub fn pointer(&mut self, base: TypeHandle, space: AddressSpace) -> TypeHandle {
        self.insert(TypeInner::Pointer { base, space }, 0)
    }

    /// With no names, structs of different shader objects that agree get one handle.
    #[inline(never)]
    fn structure(&mut self, definition: &Struct) -> TypeHandle {
        if let Some(&handle) = self.structs.get(&std::ptr::from_ref(definition)) {
            return handle;
        }
        let mut end = 0u64;
        let mut members = Vec::with_capacity(definition.fields.len());
        descend(|| {
            for field in &definition.fields {
                let ty = self.get(Shape::of(&field.ty));
                members.push(StructMember { name: None, ty, binding: None, offset: end as u32 });
                end += u64::from(self.bytes[ty.index()]);
            }
        });
        let handle = self.insert(TypeInner::Struct { members, span: end as u32 }, end);
        self.structs.insert(definition, handle);
        handle
    }

    fn insert(&mut self, inner: TypeInner, bytes: u64) -> TypeHandle {
        self.overflowed |= bytes > limits::VARIABLE_BYTES;
        let handle = self.arena.insert(naga::Type { name: None, inner }, Span::UNDEFINED);
        if handle.index() == self.bytes.len() {
            self.bytes.push(bytes as u32);
        }
        handle
    }
}
