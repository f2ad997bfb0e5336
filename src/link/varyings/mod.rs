//! Inputs and outputs: their locations, and how one stage's outputs meet the next one's inputs.

mod adjacent;
mod exact;
mod interface;
mod locations;
mod matching;

pub use self::exact::exact_match_fault;
pub use self::interface::{Interface, Varying, VaryingBlock};
pub(super) use self::locations::location_stride;
pub use self::matching::{Matching, Mismatch, match_interfaces};
use super::error::{Site, report};
use super::merge::{MergedStage, Variable, VariableId};
use super::{LinkOptions, Unit};
use crate::glsl::{Log, Stage};

pub(super) fn link(units: &mut [Unit<'_>], options: &LinkOptions, log: &mut Log) {
    let last = units.last().map(|unit| unit.merged.stage).filter(|_| !options.separable);
    for Unit { merged, linked } in units.iter_mut() {
        let is_only_captured = linked.outputs.is_spirv && merged.layout.captures && Some(merged.stage) == last;
        let mut warning = None;
        report(log, || match merged.stage {
            Stage::Vertex => locations::assign_attributes(merged, &mut linked.inputs, options),
            _ => locations::check_explicit(merged, &linked.inputs),
        });
        report(log, || match merged.stage {
            Stage::Fragment => locations::assign_colors(merged, &mut linked.outputs, options),
            // No stage reads these locations, and other drivers do not check them.
            _ if is_only_captured => {
                warning = locations::check_explicit(merged, &linked.outputs).err();
                Ok(())
            }
            _ => locations::check_explicit(merged, &linked.outputs),
        });
        warning.into_iter().for_each(|fault| log.push(fault.into_warning()));
    }
    for pair in units.windows(2) {
        adjacent::check(&pair[0], &pair[1], log);
    }
    for (position, unit) in units.iter().enumerate() {
        if options.separable && !options.partial && !unit.linked.outputs.is_spirv {
            adjacent::check_redeclared(unit, units.get(position + 1), log);
        }
        report(log, || adjacent::components_fit(unit, options.separable && position + 1 == units.len()));
    }
}

impl Varying {
    pub(super) fn declaration<'s, 'a>(&self, stage: &'s MergedStage<'a>) -> &'s Variable<'a> {
        &stage.variables[VariableId::from_index(self.variable as usize)]
    }

    pub(super) fn site<'a>(&self, stage: &MergedStage<'a>) -> Site<'a> {
        self.declaration(stage).site()
    }
}
