//! SPIR-V's types as GLSL's.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};
use spirv::{Decoration, Dim, Op, StorageClass};

use super::binary::{Id, Instruction};
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::layout::FieldPlace;
use crate::glsl::limits;
use crate::glsl::types::{Array, Basic, Contents, Dimension, Field, Opaque, Scalar, Struct, Texture, Type};

pub enum Definition {
    Data(Data),
    Pointer(StorageClass, Id),
    Function,
}

#[derive(Clone)]
pub struct Data {
    pub ty: Type,
    /// The type under all the array dimensions, which has the decorations of a block.
    pub innermost: Id,
    /// Whether it holds a struct member with no name.
    pub lacks_names: bool,
}

/// Two structs are one type only if one instruction declares them.
pub fn same(a: &Type, b: &Type) -> bool {
    a.dimensions().eq(b.dimensions())
        && match (a.innermost(), b.innermost()) {
            (Type::Struct(a), Type::Struct(b)) => Arc::ptr_eq(a, b),
            (a, b) => a == b,
        }
}

/// How many fields, elements, columns or components. `None` for a scalar, a handle or a runtime array.
pub fn parts(ty: &Type) -> Option<u32> {
    match ty {
        Type::Basic(basic) if basic.is_matrix() => Some(basic.columns.into()),
        Type::Basic(basic) if !basic.is_scalar() => Some(basic.rows.into()),
        Type::Array(array) => array.len,
        Type::Struct(definition) => Some(definition.fields.len() as u32),
        _ => None,
    }
}

pub fn part_type(ty: &Type, index: u32) -> Result<Type> {
    Ok(match ty {
        _ if parts(ty).is_none_or(|parts| index >= parts) => {
            return Err(format!("{} has no part {index}", ty.with_article()));
        }
        Type::Struct(definition) => definition.fields[index as usize].ty.clone(),
        _ => element_type(ty)?,
    })
}

pub fn element_type(ty: &Type) -> Result<Type> {
    match ty {
        Type::Basic(basic) if !basic.is_scalar() => Ok(basic.element().into()),
        Type::Array(array) => Ok(array.element.clone()),
        _ => Err(format!("{} has no elements", ty.with_article())),
    }
}

pub fn basic(ty: &Type) -> Result<Basic> {
    ty.as_basic().ok_or_else(|| format!("{} is not a scalar, a vector or a matrix", ty.with_article()))
}

/// The type of an `AtomicCounter` variable, which SPIR-V declares with `uint`.
pub fn of_counters(ty: &Type) -> Result<Type> {
    match ty {
        Type::Array(array) => Ok(Type::array(of_counters(&array.element)?, array.len)),
        _ if *ty == Type::UINT => Ok(Type::Opaque(Opaque::AtomicCounter)),
        _ => Err(format!("an atomic counter must be a `uint`, not {}", ty.with_article())),
    }
}

impl<'m> Translator<'m> {
    pub fn data(&self, id: Id) -> Result<&Data> {
        match self.types.get(&id) {
            Some(Definition::Data(data)) => Ok(data),
            _ => Err(format!("{id} is not a type of data that is defined before this")),
        }
    }

    /// A type that a value can have.
    pub fn value_type(&self, id: Id) -> Result<Type> {
        let ty = &self.data(id)?.ty;
        require!(*ty != Type::Void && !ty.contains(Contents::UNSIZED), "no value can be {}", ty.with_article());
        Ok(ty.clone())
    }

    pub fn pointer_type(&self, id: Id) -> Result<(StorageClass, Id)> {
        match self.types.get(&id) {
            Some(&Definition::Pointer(class, pointee)) => Ok((class, pointee)),
            _ => Err(format!("{id} is not a pointer type")),
        }
    }

    /// False if the instruction declares something else.
    pub fn declare_type(&mut self, it: Instruction<'m>) -> Result<bool> {
        let leaf = |ty| it.id(0).map(|innermost| Definition::Data(Data { ty, innermost, lacks_names: false }));
        let definition = match it.op {
            Op::TypeVoid => leaf(Type::Void)?,
            Op::TypeBool => leaf(Type::BOOL)?,
            Op::TypeInt | Op::TypeFloat => leaf(Type::vector(scalar(it)?, 1))?,
            Op::TypeVector | Op::TypeMatrix => leaf(self.vector_or_matrix(it)?.into())?,
            Op::TypeImage => leaf(Type::Opaque(self.image_type(it)?))?,
            Op::TypeSampledImage => {
                let image = self.value_type(it.id(1)?)?;
                require!(
                    matches!(image, Type::Opaque(Opaque::Sampler(_))),
                    "{} cannot be sampled",
                    image.with_article()
                );
                leaf(image)?
            }
            Op::TypeArray | Op::TypeRuntimeArray => Definition::Data(within_limits(self.array_type(it)?)?),
            Op::TypeStruct => Definition::Data(within_limits(self.struct_type(it)?)?),
            Op::TypePointer => Definition::Pointer(it.named(1, "storage class", StorageClass::from_u32)?, it.id(2)?),
            Op::TypeFunction => Definition::Function,
            Op::TypeSampler => return Err("OpenGL has no samplers apart from their images".into()),
            _ => return Ok(false),
        };
        let id = it.id(0)?;
        require!(self.types.insert(id, definition).is_none(), "{id} is defined twice");
        Ok(true)
    }

    fn vector_or_matrix(&self, it: Instruction<'m>) -> Result<Basic> {
        let (part, count) = (basic(&self.data(it.id(1)?)?.ty)?, it.literal(2)?);
        require!((2..=4).contains(&count), "its size must be 2, 3 or 4, not {count}");
        if it.op == Op::TypeVector {
            require!(part.is_scalar(), "a component cannot be {}", part.with_article());
            return Ok(Basic::vector(part.scalar, count as u8));
        }
        let is_column = part.scalar.is_floating() && !part.is_scalar() && !part.is_matrix();
        require!(is_column, "a column cannot be {}", part.with_article());
        Ok(Basic { columns: count as u8, ..part })
    }

    fn image_type(&self, it: Instruction<'m>) -> Result<Opaque> {
        const STORAGE_IMAGE: u32 = 2;
        let texel = basic(&self.data(it.id(1)?)?.ty)?;
        let is_texel = texel.is_scalar() && matches!(texel.scalar, Scalar::Float | Scalar::Int | Scalar::Uint);
        require!(is_texel, "an image cannot hold {}", texel.with_article());
        let (is_depth, arrayed, is_multisample) = (it.literal(3)? == 1, it.literal(4)? != 0, it.literal(5)? != 0);
        let (dimension, can_compare) = match (it.named(2, "dimension", Dim::from_u32)?, arrayed, is_multisample) {
            (Dim::Dim1D, _, false) => (Dimension::D1, true),
            (Dim::Dim2D, _, false) => (Dimension::D2, true),
            (Dim::Dim2D, _, true) => (Dimension::Multisample, false),
            (Dim::Dim3D, false, false) => (Dimension::D3, false),
            (Dim::DimCube, _, false) => (Dimension::Cube, true),
            (Dim::DimRect, false, false) => (Dimension::Rectangle, true),
            (Dim::DimBuffer, false, false) => (Dimension::Buffer, false),
            _ => return Err("OpenGL has no image of this shape".into()),
        };
        let texture = Texture { scalar: texel.scalar, dimension, arrayed, shadow: false };
        if it.literal(6)? == STORAGE_IMAGE {
            return Ok(Opaque::Image(texture));
        }
        Ok(Opaque::Sampler(Texture { shadow: is_depth && can_compare && texel.scalar == Scalar::Float, ..texture }))
    }

    fn array_type(&mut self, it: Instruction<'m>) -> Result<Data> {
        let element = self.data(it.id(1)?)?.clone();
        let len = (it.op == Op::TypeArray).then(|| self.constant_integer(it.id(2)?)).transpose()?;
        require!(element.ty != Type::Void, "an element cannot be `void`");
        if let Some(len) = len.map(u32::cast_signed) {
            require!(len > 0, "an array's length must be at least 1, not {len}");
        }
        let stride = self.module.decorations(it.id(0)?).get(Decoration::ArrayStride);
        Ok(Data { ty: Type::Array(Arc::new(Array { element: element.ty, len, stride })), ..element })
    }

    fn struct_type(&mut self, it: Instruction<'m>) -> Result<Data> {
        let (id, mut fields, mut places) = (it.id(0)?, Vec::new(), Vec::new());
        let (mut taken, mut lacks_names) = (FxHashSet::<SmolStr>::default(), false);
        for (index, member) in (0..).zip(it.ids(1)) {
            let (data, given) = (self.data(member)?, self.module.member_name(id, index));
            require!(data.ty != Type::Void, "a member cannot be `void`");
            let given = given.filter(|&name| !taken.contains(name));
            lacks_names |= data.lacks_names || given.is_none();
            let name = given.cloned().unwrap_or_else(|| format_smolstr!("member_{index}"));
            taken.insert(name.clone());
            fields.push(Field { name, ty: data.ty.clone(), precision: None });
            places.extend(self.field_place(id, index)?);
        }
        require!(!fields.is_empty(), "a struct needs a member");
        let name = self.module.name(id).cloned().unwrap_or_else(|| format_smolstr!("Struct_{}", id.0));
        let mut definition = Struct::new(name, fields);
        definition.places = (places.len() == definition.fields.len()).then(|| places.into());
        Ok(Data { ty: Type::Struct(Arc::new(definition)), innermost: id, lacks_names })
    }

    fn field_place(&self, id: Id, index: u32) -> Result<Option<FieldPlace>> {
        let decorations = self.module.member_decorations(id, index);
        let stride = decorations.get(Decoration::MatrixStride).unwrap_or(0);
        let matrix_stride =
            stride.try_into().map_err(|_| format!("the MatrixStride {stride} is past the limit of {}", u16::MAX))?;
        let row_major = decorations.has(Decoration::RowMajor);
        Ok(decorations.get(Decoration::Offset).map(|offset| FieldPlace { offset, row_major, matrix_stride }))
    }
}

fn scalar(it: Instruction<'_>) -> Result<Scalar> {
    Ok(match (it.op, it.literal(1)?) {
        (Op::TypeInt, 32) if it.literal(2)? == 0 => Scalar::Uint,
        (Op::TypeInt, 32) => Scalar::Int,
        (Op::TypeInt, 64) if it.literal(2)? == 0 => Scalar::Uint64,
        (Op::TypeInt, 64) => Scalar::Int64,
        (Op::TypeFloat, 32) => Scalar::Float,
        (Op::TypeFloat, 64) => Scalar::Double,
        (_, width) => return Err(format!("a width of {width} bits is not supported")),
    })
}

fn within_limits(data: Data) -> Result<Data> {
    let summary = data.ty.summary();
    let counts = [
        (summary.depth.into(), limits::TYPE_DEPTH as u64, "levels"),
        (data.ty.dimensions().count() as u64, limits::ARRAY_DIMENSIONS as u64, "dimensions"),
        (summary.components, limits::TYPE_COMPONENTS, "components"),
        (summary.fields, limits::STRUCT_FIELDS, "members"),
    ];
    for (count, limit, things) in counts {
        require!(count <= limit, "the type has {count} {things}; the limit is {limit}");
    }
    Ok(data)
}
