//! Uniform blocks and storage blocks, with their members (GL 4.6 §7.6.2, §7.8).

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Builder;
use super::budget::{Budget, Cost};
use crate::glsl::tree::{Packing, Storage};
use crate::glsl::{StageSet, limits};
use crate::link::Unit;
use crate::link::error::LinkResult;
use crate::link::flatten::{Found, Measure, Root, is_aggregate, push_subscript, subscripts};
use crate::link::merge::{MergedBlock, MergedBlockId, MergedStage};
use crate::link::program::Binding;
use crate::link::table::{Block, BlockDeclaration, BlockMember, BufferVariable, Placement, Uniform};

type Declarations<'u, 'a> = &'u [(usize, MergedBlockId<'a>)];

pub struct ActiveBlock<'u, 'a> {
    declarations: Declarations<'u, 'a>,
    /// The stages that use each element, or `None` if it is not active. An active element can have no user.
    elements: SmallVec<[Option<StageSet>; 16]>,
}

/// A `packed` block is active where it is used, and any other wherever it is declared. Only a stage that uses an
/// element references it (GL 4.6 §7.3.1.1).
pub fn activate<'u, 'a>(
    units: &[Unit<'a>],
    declarations: Declarations<'u, 'a>,
    budget: &mut Budget,
) -> LinkResult<Option<ActiveBlock<'u, 'a>>> {
    let first = &units[declarations[0].0].merged.blocks[declarations[0].1];
    let (cost, bindings) = match first.block.storage {
        Storage::Uniform => (Cost::UniformBlocks, limits::UNIFORM_BUFFER_BINDINGS),
        _ => (Cost::StorageBlocks, limits::STORAGE_BUFFER_BINDINGS),
    };
    let last = u64::from(first.layout.binding.unwrap_or(0)).saturating_add(first.elements() - 1);
    if last >= bindings.into() {
        let (name, count) = (&first.block.name, last + 1);
        return Err(first
            .site()
            .error(format!("block `{name}` needs {count} buffer bindings; the limit is {bindings}")));
    }
    let mut elements: SmallVec<[_; 16]> = smallvec::smallvec![None::<StageSet>; first.elements() as usize];
    for &(position, id) in declarations {
        let (merged, code) = (&units[position].merged, &units[position].linked.code);
        let is_packed = first.block.packing == Packing::Packed;
        let is_live = merged.blocks[id].members.iter().any(|&member| code.variable_use(member).is_live());
        for (element, indices) in elements.iter_mut().zip(subscripts(&first.dimensions)) {
            let is_used = is_live && (indices.is_empty() || code.block_elements(id).contains(&indices));
            if is_used || !is_packed {
                element.get_or_insert_default();
                budget.spend(StageSet::of(&[merged.stage]), cost, 1);
            }
            if let Some(users) = element.as_mut().filter(|_| is_used) {
                users.insert(merged.stage);
            }
        }
    }
    Ok(elements.iter().any(Option::is_some).then_some(ActiveBlock { declarations, elements }))
}

impl ActiveBlock<'_, '_> {
    fn stages(&self) -> StageSet {
        let mut all = StageSet::default();
        self.elements.iter().flatten().flat_map(|stages| stages.iter()).for_each(|stage| all.insert(stage));
        all
    }
}

impl Builder<'_> {
    pub(super) fn add_block<'a>(&mut self, units: &mut [Unit<'a>], active: &ActiveBlock<'_, 'a>) -> LinkResult {
        let stage = &units[active.declarations[0].0].merged;
        let block = &stage.blocks[active.declarations[0].1];
        let storage = block.block.storage == Storage::Buffer;
        let declaration = Arc::new(declaration(stage, block));
        let variables = match storage {
            true => self.add_buffer_variables(&declaration, active.stages())?,
            false => self.add_uniform_members(&declaration, active.stages())?,
        };
        let list = if storage { &mut self.table.storage_blocks } else { &mut self.table.uniform_blocks };
        let mut slots = SmallVec::<[Option<u32>; 4]>::new();
        let mut name = String::new();
        for (&stages, indices) in active.elements.iter().zip(subscripts(&block.dimensions)) {
            let binding = block.layout.binding.map_or(0, |first| first + slots.len() as u32);
            slots.push(stages.map(|stages| {
                name.replace_range(.., &declaration.name);
                indices.iter().for_each(|&index| push_subscript(&mut name, index));
                let (variables, declaration) = (variables.clone(), Arc::clone(&declaration));
                list.push(&name, Block { binding, data_size: block.data_size, variables, stages, declaration })
            }));
        }
        for &(position, id) in active.declarations {
            let Unit { merged, linked } = &mut units[position];
            let start = linked.block_slots.len() as u32;
            linked.block_slots.extend_from_slice(&slots);
            for member in &merged.blocks[id].members {
                linked.bindings[member.index()] = Binding::Blocks { storage, slots: start..start + slots.len() as u32 };
            }
        }
        Ok(())
    }

    fn add_uniform_members(&mut self, block: &BlockDeclaration, stages: StageSet) -> LinkResult<Range<u32>> {
        let (index, uniforms) = (self.table.uniform_blocks.len() as u32, &mut self.table.uniforms);
        let start = uniforms.len() as u32;
        uniforms.reserve(block.members.len());
        for member in &block.members {
            self.flattener.flatten(root(block, member), |found| {
                let uniform = Uniform {
                    ty: found.leaf(),
                    array_size: found.array_size,
                    is_array: found.is_array,
                    stages,
                    location: None,
                    word_offset: None,
                    block: Some(index),
                    counter_buffer: None,
                    placement: Some(placement(member, found)),
                };
                uniforms.push(found.name, uniform);
            })?;
        }
        Ok(start..uniforms.len() as u32)
    }

    fn add_buffer_variables(&mut self, block: &BlockDeclaration, stages: StageSet) -> LinkResult<Range<u32>> {
        let (index, variables) = (self.table.storage_blocks.len() as u32, &mut self.table.buffer_variables);
        let start = variables.len() as u32;
        variables.reserve(block.members.len());
        for member in &block.members {
            // Of a top-level array, only the first element is listed (GL 4.6 §7.3.1.1).
            let top_level = member.ty.as_array().filter(|array| is_aggregate(&array.element));
            let (top_level_array_size, top_level_array_stride) =
                top_level.map_or((1, 0), |array| (array.len.unwrap_or(0), member.rules.array_stride(array) as u32));
            self.flattener.flatten(Root { outer_len: top_level.map(|_| 1), ..root(block, member) }, |found| {
                let variable = BufferVariable {
                    ty: found.basic(),
                    array_size: found.array_size,
                    stages,
                    block: index,
                    placement: placement(member, found),
                    top_level_array_size,
                    top_level_array_stride,
                };
                variables.push(found.name, variable);
            })?;
        }
        Ok(start..variables.len() as u32)
    }
}

fn declaration<'a>(stage: &MergedStage<'a>, block: &MergedBlock<'a>) -> BlockDeclaration {
    let mut members = Vec::with_capacity(block.members.len());
    members.extend(block.members.iter().filter_map(|&member| {
        let member = &stage.variables[member];
        let (name, place) = (member.global.name.clone(), member.place?);
        Some(BlockMember { name, ty: member.ty.clone(), offset: place.offset, rules: place.rules })
    }));
    let block = block.block;
    BlockDeclaration { name: block.name.clone(), instance: block.instance.clone(), packing: block.packing, members }
}

fn root<'t>(block: &'t BlockDeclaration, member: &'t BlockMember) -> Root<'t> {
    let prefix = block.instance.as_ref().map(|_| block.name.as_str());
    Root { block: prefix, measure: Measure::Block(member.rules), ..Root::new(&member.name, &member.ty) }
}

fn placement(member: &BlockMember, found: &Found<'_>) -> Placement {
    let is_matrix = found.basic().is_matrix();
    let rules = if let Measure::Block(rules) = found.measure { rules } else { member.rules };
    Placement {
        offset: member.offset + found.offset,
        array_stride: found.array_stride,
        matrix_stride: if is_matrix { rules.matrix_stride(found.basic()) as u32 } else { 0 },
        row_major: is_matrix && rules.row_major,
    }
}
