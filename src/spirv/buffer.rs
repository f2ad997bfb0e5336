//! Uniform and storage blocks, whose layout is explicit (GL 4.6 §7.6.2.3).

use std::rc::Rc;

use smol_str::format_smolstr;
use spirv::{Decoration, StorageClass};

use super::memory::{Blocks, Pointer, Target};
use super::translator::Translator;
use super::variable::Variable;
use super::{Result, require};
use crate::glsl::layout::{FieldPlace, Rules};
use crate::glsl::limits;
use crate::glsl::tree::{Block, BlockId, Global, Layout, Packing, Storage};
use crate::glsl::types::{Contents, Struct, Type};

/// Checks a layout and finds where it ends. Only scalars need to be aligned, and nothing may overlap.
#[derive(Default)]
struct Survey {
    /// Whether some stride is wider than in std430.
    is_padded: bool,
}

impl Survey {
    fn fields(&mut self, definition: &Struct) -> Result<u64> {
        let name = &definition.name;
        let places = definition.places.as_ref().ok_or_else(|| format!("each member of `{name}` needs an Offset"))?;
        let mut members = Vec::from_iter(places.iter().zip(&definition.fields));
        members.sort_by_key(|(place, _)| place.offset);
        let mut end = 0;
        for (at, &(&place, field)) in members.iter().enumerate() {
            let (offset, member) = (u64::from(place.offset), &field.name);
            let size = self.size(&field.ty, place).map_err(|fault| format!("in `{member}`, {fault}"))?;
            require!(offset.is_multiple_of(alignment(&field.ty)), "the Offset {offset} of `{member}` is not aligned");
            require!(offset >= end, "`{member}` is at Offset {offset}, but the member before it ends at {end}");
            require!(!field.ty.is_unsized_array() || at + 1 == members.len(), "`{member}` must have the last Offset");
            end = offset + size;
        }
        Ok(end)
    }

    /// Up to the last byte that holds data. A runtime array counts one element.
    fn size(&mut self, ty: &Type, place: FieldPlace) -> Result<u64> {
        let tight = Rules::new(Packing::Std430, place.row_major);
        let (what, stride, usual, count, each) = match ty {
            Type::Struct(definition) => return self.fields(definition),
            Type::Array(array) => {
                let (each, count) = (self.size(&array.element, place)?, array.len.unwrap_or(1));
                ("ArrayStride", array.stride.unwrap_or(0), tight.at(place).element_stride(&array.element), count, each)
            }
            Type::Basic(matrix) if matrix.is_matrix() => {
                let (count, width) =
                    if place.row_major { (matrix.rows, matrix.columns) } else { (matrix.columns, matrix.rows) };
                let each = u64::from(width) * alignment(ty);
                ("MatrixStride", place.matrix_stride.into(), tight.matrix_stride(*matrix), count.into(), each)
            }
            _ => return Ok(ty.summary().words * 4),
        };
        let (stride, limit) = (u64::from(stride), limits::STORAGE_BLOCK_SIZE);
        require!(stride > 0, "{} needs a {what}", ty.with_article());
        require!(
            stride >= each && stride.is_multiple_of(alignment(ty)),
            "the {what} {stride} does not suit {}",
            ty.with_article()
        );
        require!(stride * u64::from(count) <= limit.into(), "{} is past the limit of {limit} bytes", ty.with_article());
        self.is_padded |= stride > usual;
        Ok(stride * u64::from(count - 1) + each)
    }
}

/// That of the type's scalars. A struct's members are checked one by one.
fn alignment(ty: &Type) -> u64 {
    ty.innermost().as_basic().map_or(4, |basic| u64::from(basic.scalar.words()) * 4)
}

impl<'m> Translator<'m> {
    pub fn buffer_block(&mut self, variable: &Variable<'m>, class: StorageClass) -> Result<Pointer> {
        let (ty, decorations) = (&variable.data.ty, self.module.decorations(variable.data.innermost));
        let is_block = decorations.has(Decoration::Block) || decorations.has(Decoration::BufferBlock);
        let (Type::Struct(definition), true) = (ty.innermost(), is_block) else {
            return Err(format!("a variable of the storage class {class:?} must be a Block or a BufferBlock"));
        };
        let is_storage = class == StorageClass::StorageBuffer || decorations.has(Decoration::BufferBlock);
        let (storage, kind) = if is_storage { (Storage::Buffer, "Storage") } else { (Storage::Uniform, "Uniform") };
        require!(ty.dimensions().all(|len| len.is_some()), "an array of blocks needs a length");
        require!(!ty.contains(Contents::OPAQUE), "a block cannot hold an image");
        for (at, field) in definition.fields.iter().enumerate() {
            let can_grow = is_storage && at + 1 == definition.fields.len();
            let sized = field.ty.as_array().filter(|_| can_grow).map_or(&field.ty, |array| &array.element);
            require!(
                !sized.contains(Contents::UNSIZED),
                "only the last member of a storage block can be a runtime array"
            );
        }
        let mut survey = Survey::default();
        let size = survey.fields(definition)?.next_multiple_of(16);

        let binding = variable.decorations.get(Decoration::Binding);
        let invented = format_smolstr!("{kind}Block_{}", binding.unwrap_or(0));
        let name = self.resource_name(variable.data.innermost, variable, storage, invented);
        let (block, span, mut members) = (BlockId::from_index(self.shader.blocks.len()), self.span(), Vec::new());
        for (field, &place) in definition.fields.iter().zip(definition.places.iter().flatten()) {
            let layout = Layout { place: Some(place), row_major: place.row_major, ..Layout::default() };
            let member = Global::new(field.name.clone(), field.ty.clone(), span, storage);
            members.push(self.shader.globals.push(Global { block: Some(block), layout, ..member }));
        }
        let blocks = Blocks {
            dimensions: ty.dimensions().count(),
            members: members.iter().copied().map(Some).collect(),
            is_struct: true,
        };
        self.shader.blocks.push(Block {
            instance: self.instance_name(variable, &name),
            name,
            span,
            storage,
            dimensions: ty.dimensions().collect(),
            indexed_len: 0,
            members,
            packing: if is_storage && !survey.is_padded { Packing::Std430 } else { Packing::Std140 },
            patch: false,
            layout: Layout { binding, data_size: Some(size.try_into().unwrap_or(u32::MAX)), ..Layout::default() },
            declared: true,
        });
        Ok(Pointer::new(Target::Blocks(Rc::new(blocks)), storage))
    }
}
