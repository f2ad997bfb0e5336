//! Fills the resource table: decides what is active, checks the limits, then flattens and numbers.

mod blocks;
mod budget;
mod counters;
mod default_block;
mod in_out;
mod locations;
mod subroutines;

use self::blocks::ActiveBlock;
use self::budget::Budget;
use self::default_block::ActiveUniform;
use self::locations::LocationMap;
use super::Unit;
use super::error::LinkResult;
use super::flatten::Flattener;
use super::program::InactiveUniform;
use super::table::{Geometry, StageFacts, Table, Tessellation};
use super::unify::Shared;
use crate::glsl::tree::{Spacing, StageLayout, Winding};
use crate::glsl::{Shader, Stage, StageSet, limits};

pub struct Builder<'s> {
    pub table: Table,
    pub flattener: Flattener,
    shaders: &'s [&'s Shader],
    inactive: Vec<InactiveUniform>,
}

enum Active<'u, 'a> {
    Uniform(ActiveUniform<'u, 'a>),
    Block(ActiveBlock<'u, 'a>),
}

impl<'s> Builder<'s> {
    pub fn new(shaders: &'s [&'s Shader], stages: StageSet) -> Self {
        let table = Table { stages, ..Table::default() };
        Self { table, flattener: Flattener::default(), shaders, inactive: Vec::new() }
    }

    /// Uniforms, atomic counters, uniform blocks and storage blocks. Nothing is flattened until it is known to fit.
    pub fn add_uniforms<'a>(&mut self, units: &mut [Unit<'a>], shared: &[Shared<'a>]) -> LinkResult {
        let mut active = Vec::with_capacity(shared.len());
        let mut budget = Budget::default();
        for item in shared {
            active.extend(match item {
                Shared::Uniform(declared) => self.activate_uniform(units, declared, &mut budget)?.map(Active::Uniform),
                Shared::Block(declared) => blocks::activate(units, declared, &mut budget)?.map(Active::Block),
            });
        }
        budget.check()?;
        let uniforms = shared.iter().filter_map(|item| match item {
            Shared::Uniform(declared) => Some(&units[declared[0].0].merged.variables[declared[0].1]),
            Shared::Block(_) => None,
        });
        self.table.counter_buffers = counters::buffers(uniforms.clone(), budget.counter_bindings())?;
        let mut locations = LocationMap::new(uniforms, limits::UNIFORM_LOCATIONS, "GL_MAX_UNIFORM_LOCATIONS")?;
        self.table.uniforms.reserve(active.len());
        self.table.initial_words.reserve(budget.components());
        for item in active {
            match item {
                Active::Uniform(uniform) => self.add_default_uniform(units, &uniform, &mut locations)?,
                Active::Block(block) => self.add_block(units, &block)?,
            }
        }
        self.table.locations = locations.finish();
        Ok(())
    }

    pub fn finish(mut self, units: &[Unit<'_>]) -> (Table, Vec<InactiveUniform>) {
        let table = &mut self.table;
        table.uniforms.index_names(|_| false);
        table.uniform_blocks.index_names(|_| false);
        table.buffer_variables.index_names(|_| false);
        table.storage_blocks.index_names(|_| false);
        table.inputs.index_names(|_| false);
        table.outputs.index_names(|_| false);
        table.feedback_varyings.index_names(|varying| varying.ty.is_none());
        let layout = |stage| units.iter().find(|unit| unit.merged.stage == stage).map(|unit| &unit.merged.layout);
        table.facts = StageFacts {
            patch_vertices: layout(Stage::TessControl).and_then(|layout| Some(layout.patch_vertices?.value)),
            tessellation: layout(Stage::TessEvaluation).and_then(tessellation),
            geometry: layout(Stage::Geometry).and_then(geometry),
            local_size: layout(Stage::Compute).and_then(|layout| Some(layout.local_size?.value)),
        };
        (self.table, self.inactive)
    }
}

fn tessellation(layout: &StageLayout) -> Option<Tessellation> {
    Some(Tessellation {
        primitive: layout.input_primitive?.value,
        spacing: layout.spacing.map_or(Spacing::Equal, |spacing| spacing.value),
        winding: layout.winding.map_or(Winding::CounterClockwise, |winding| winding.value),
        point_mode: layout.point_mode,
    })
}

fn geometry(layout: &StageLayout) -> Option<Geometry> {
    Some(Geometry {
        input: layout.input_primitive?.value,
        output: layout.output_primitive?.value,
        max_vertices: layout.max_vertices?.value,
        invocations: layout.invocations.map_or(1, |invocations| invocations.value),
    })
}
