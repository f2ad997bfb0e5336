//! Uniforms outside blocks: which are active, and their words, locations and first values (GL 4.6 §7.6).

use super::Builder;
use super::budget::{Budget, Cost};
use super::counters::COUNTER_BYTES;
use super::locations::LocationMap;
use crate::glsl::tree::Value;
use crate::glsl::types::{Contents, Opaque, Type};
use crate::glsl::{StageSet, limits};
use crate::link::Unit;
use crate::link::analysis::UsedLength;
use crate::link::error::LinkResult;
use crate::link::flatten::{Found, Root, count_leaves};
use crate::link::merge::{Variable, VariableId};
use crate::link::program::{Binding, InactiveUniform, Inactivity};
use crate::link::table::{Leaf, Placement, Table, Uniform};

type Declarations<'u, 'a> = &'u [(usize, VariableId<'a>)];

pub struct ActiveUniform<'u, 'a> {
    declarations: Declarations<'u, 'a>,
    stages: StageSet,
    /// The declared type, trimmed.
    ty: Type,
}

impl Builder<'_> {
    pub(super) fn activate_uniform<'u, 'a>(
        &mut self,
        units: &[Unit<'a>],
        declarations: Declarations<'u, 'a>,
        budget: &mut Budget,
    ) -> LinkResult<Option<ActiveUniform<'u, 'a>>> {
        let first = &units[declarations[0].0].merged.variables[declarations[0].1];
        let (mut stages, mut declaring, mut length) = (StageSet::default(), StageSet::default(), UsedLength::default());
        let mut is_named = false;
        for &(position, id) in declarations {
            let (merged, used) = (&units[position].merged, units[position].linked.code.variable_use(id));
            declaring.insert(merged.stage);
            is_named |= merged.variables[id].usage.is_used();
            if used.is_live() {
                stages.insert(merged.stage);
                length = length.max(used.length);
            }
        }
        if first.initial.is_some() {
            (stages, length) = (if stages.is_empty() { declaring } else { stages }, UsedLength::Whole);
        }
        if stages.is_empty() {
            self.note_inactive(first, if is_named { Inactivity::Unreachable } else { Inactivity::NeverRead });
            return Ok(None);
        }
        let mut ty = first.ty.clone();
        if let (Some(array), UsedLength::Prefix(len @ 1..)) = (first.ty.as_array(), length)
            && Some(len) < array.len
            && !array.element.is_array()
            && !array.element.contains(Contents::COUNTER)
        {
            self.note_inactive(first, Inactivity::Trimmed(len));
            ty = Type::array(array.element.clone(), Some(len));
        }
        spend(first, &ty, stages, budget)?;
        Ok(Some(ActiveUniform { declarations, stages, ty }))
    }

    fn note_inactive(&mut self, uniform: &Variable<'_>, reason: Inactivity) {
        let shader = self.shaders.iter().position(|&shader| std::ptr::eq(shader, uniform.shader)).unwrap_or(0);
        let (name, span) = (uniform.global.name.clone(), uniform.global.span);
        self.inactive.push(InactiveUniform { name, ty: uniform.ty.clone(), reason, shader, span });
    }

    pub(super) fn add_default_uniform<'a>(
        &mut self,
        units: &mut [Unit<'a>],
        active: &ActiveUniform<'_, 'a>,
        locations: &mut LocationMap,
    ) -> LinkResult {
        let variable = &units[active.declarations[0].0].merged.variables[active.declarations[0].1];
        let has_location = !variable.is_builtin() && !active.ty.contains(Contents::COUNTER);
        let mut cursor = Cursor {
            stages: active.stages,
            location: has_location
                .then(|| locations.place(variable, count_leaves(&active.ty, &|_| true)))
                .transpose()?,
            binding: variable.layout.binding,
            counter_offset: variable.layout.offset.unwrap_or(0),
        };
        let (start, table) = (self.table.initial_words.len(), &mut self.table);
        self.flattener.flatten(Root::new(variable.name(), &active.ty), |found| cursor.add(found, table, locations))?;
        if let Some(values) = variable.initial {
            table.initial_words.truncate(start);
            values.iter().for_each(|&value| push_words(&mut table.initial_words, value));
        }
        for &(position, id) in active.declarations {
            units[position].linked.bindings[id.index()] =
                Binding::Words(start as u32..table.initial_words.len() as u32);
        }
        Ok(())
    }
}

fn spend(uniform: &Variable<'_>, ty: &Type, stages: StageSet, budget: &mut Budget) -> LinkResult {
    let summary = ty.summary();
    let mut components = if uniform.is_builtin() { 0 } else { summary.words };
    if summary.contents.intersects(Contents::OPAQUE) {
        let first = uniform.layout.binding.unwrap_or(0);
        let kinds = [
            (Contents::SAMPLER, Cost::Samplers, limits::COMBINED_TEXTURE_IMAGE_UNITS),
            (Contents::IMAGE, Cost::Images, limits::IMAGE_UNITS),
            (Contents::COUNTER, Cost::Counters, limits::ATOMIC_COUNTER_BINDINGS),
        ];
        for (kind, cost, limit) in kinds.into_iter().filter(|&(kind, ..)| summary.contents.contains(kind)) {
            let count = count_leaves(ty, &|leaf| leaf.contains(kind));
            let last = u64::from(first) + if kind == Contents::COUNTER { 0 } else { count - 1 };
            if uniform.layout.binding.is_some() && last >= limit.into() {
                let message = format!("`{}` reaches binding {last}; the last is {}", uniform.name(), limit - 1);
                return Err(uniform.site().error(message));
            }
            if kind == Contents::COUNTER {
                budget.use_counter_binding(first);
            }
            budget.spend(stages, cost, count);
            components -= count;
        }
    }
    budget.spend(stages, Cost::Components, components);
    Ok(())
}

/// What the next resource of one variable gets.
struct Cursor {
    stages: StageSet,
    location: Option<u32>,
    binding: Option<u32>,
    counter_offset: u32,
}

impl Cursor {
    fn add(&mut self, found: &Found<'_>, table: &mut Table, locations: &mut LocationMap) {
        let (index, start, count) = (table.uniforms.len() as u32, table.initial_words.len(), found.array_size);
        let mut uniform = Uniform {
            ty: found.leaf(),
            array_size: count,
            is_array: found.is_array,
            stages: self.stages,
            location: self.location,
            word_offset: Some(start as u32),
            block: None,
            counter_buffer: None,
            placement: None,
        };
        match (uniform.ty, self.binding) {
            (Leaf::Opaque(Opaque::AtomicCounter), _) => self.add_counters(&mut uniform, table),
            (Leaf::Opaque(_), Some(unit)) => {
                table.initial_words.extend(unit..unit + count);
                self.binding = Some(unit + count);
            }
            _ => table.initial_words.resize(start + found.words() as usize, 0),
        }
        if let Some(first) = self.location {
            locations.activate(first, count, index);
            self.location = Some(first + count);
        }
        table.uniforms.push(found.name, uniform);
    }

    fn add_counters(&mut self, uniform: &mut Uniform, table: &mut Table) {
        let index = table.counter_buffers.partition_point(|buffer| buffer.binding < self.binding.unwrap_or(0));
        let bytes = self.counter_offset..self.counter_offset + uniform.array_size * COUNTER_BYTES;
        let array_stride = if uniform.is_array { COUNTER_BYTES } else { 0 };
        uniform.counter_buffer = Some(index as u32);
        uniform.placement = Some(Placement { offset: bytes.start, array_stride, matrix_stride: 0, row_major: false });
        self.counter_offset = bytes.end;

        let buffer = &mut table.counter_buffers[index];
        buffer.data_size = buffer.data_size.max(bytes.end);
        buffer.counters.push(table.uniforms.len() as u32);
        self.stages.iter().for_each(|stage| buffer.stages.insert(stage));
        table.initial_words.extend(bytes.step_by(COUNTER_BYTES as usize).map(|offset| (index as u32) << 16 | offset));
    }
}

fn push_words(words: &mut Vec<u32>, value: Value) {
    match value {
        Value::Bool(value) => words.push(value.into()),
        Value::Int(value) => words.push(value as u32),
        Value::Uint(value) => words.push(value),
        Value::Float(value) => words.push(value.to_bits()),
        Value::Int64(value) => words.extend([value as u32, (value >> 32) as u32]),
        Value::Uint64(value) => words.extend([value as u32, (value >> 32) as u32]),
        Value::Double(value) => words.extend([value.to_bits() as u32, (value.to_bits() >> 32) as u32]),
    }
}
