//! The values of subroutine uniforms, which belong to the context and not to the program (GL 4.6 §7.10).

use super::Executable;
use crate::gl::{Context, GlResult, ensure, error};
use crate::glsl::Stage;
use crate::link::table::{Location, Subroutines};
use std::sync::Arc;

/// The subroutines chosen for one stage.
pub struct Selection {
    /// A new link brings back the defaults.
    executable: Arc<Executable>,
    /// By location.
    pub indices: Vec<u32>,
}

fn defaults(subroutines: &Subroutines) -> Vec<u32> {
    let first_compatible = |location: &Location| match *location {
        Location::Active { uniform, .. } => subroutines.uniforms[uniform as usize].compatible[0],
        Location::Free | Location::Inactive => 0,
    };
    subroutines.locations.iter().map(first_compatible).collect()
}

fn check_choice(subroutines: &Subroutines, location: Location, index: u32) -> GlResult {
    let Location::Active { uniform, .. } = location else { return Ok(()) };
    let name = subroutines.uniforms.names().name(uniform as usize);
    let position = subroutines
        .position(index)
        .ok_or_else(|| error!(InvalidValue, "{index}, given for `{name}`, is not a subroutine index"))?;
    let is_compatible = subroutines.uniforms[uniform as usize].compatible.contains(&index);
    let function = subroutines.functions.names().name(position);
    ensure!(is_compatible, InvalidOperation, "subroutine `{function}` does not have the type of `{name}`");
    Ok(())
}

impl Context {
    pub fn subroutine_selection(&mut self, stage: Stage) -> GlResult<&mut Selection> {
        let program = self.programs.stage_program(stage);
        let executable = program
            .ok_or_else(|| error!(InvalidOperation, "no program in use has a {stage} shader"))?
            .executable()
            .clone();
        let selection = &mut self.programs.subroutines[stage as usize];
        selection.take_if(|selection| !Arc::ptr_eq(&selection.executable, &executable));
        Ok(selection
            .get_or_insert_with(|| Selection { indices: defaults(executable.table().subroutines(stage)), executable }))
    }

    /// `glUniformSubroutinesuiv`.
    pub fn select_subroutines(&mut self, stage: Stage, indices: &[u32]) -> GlResult {
        let selection = self.subroutine_selection(stage)?;
        let subroutines = selection.executable.table().subroutines(stage);
        let (given, needed) = (indices.len(), subroutines.locations.len());
        ensure!(
            given == needed,
            InvalidValue,
            "the {stage} shader has {needed} subroutine uniform locations, not {given}"
        );
        subroutines
            .locations
            .iter()
            .zip(indices)
            .try_for_each(|(&location, &index)| check_choice(subroutines, location, index))?;
        selection.indices.copy_from_slice(indices);
        Ok(())
    }

    /// `glGetUniformSubroutineuiv`.
    pub fn selected_subroutine(&mut self, stage: Stage, location: i32) -> GlResult<u32> {
        let indices = &self.subroutine_selection(stage)?.indices;
        let index = usize::try_from(location).ok().and_then(|location| indices.get(location).copied());
        index.ok_or_else(|| error!(InvalidValue, "the {stage} shader has no subroutine uniform location {location}"))
    }
}
