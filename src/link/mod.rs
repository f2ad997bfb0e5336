//! Typed trees to a program: merge each stage, match the stages, lower, and make the resource table.

pub mod analysis;
mod by_location;
mod error;
mod feedback;
mod flatten;
pub mod lower;
pub mod merge;
mod pipeline;
pub mod program;
mod resources;
mod same_type;
pub mod table;
#[cfg(test)]
mod tests;
mod unify;
pub mod varyings;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use self::error::{LinkResult, report};
use self::merge::MergedStage;
pub use self::program::Program;
use self::program::{Binding, LinkedStage};
pub use self::table::{FeedbackMode, Table};
use self::varyings::Interface;
use crate::glsl::phase::Phase;
use crate::glsl::tree::Storage;
use crate::glsl::{Log, Profile, Shader, Version};

/// What the application has said of a program before linking it.
#[derive(Clone, Debug)]
pub struct LinkOptions {
    pub separable: bool,
    /// These are some stages of a whole program. They link as separable, but need not be written to be.
    pub partial: bool,
    /// From `glBindAttribLocation`.
    pub attribute_bindings: FxHashMap<SmolStr, u32>,
    /// From `glBindFragDataLocationIndexed`.
    pub output_bindings: FxHashMap<SmolStr, OutputBinding>,
    pub feedback_varyings: Vec<SmolStr>,
    pub feedback_mode: FeedbackMode,
    /// The kind of context that links.
    pub profile: Profile,
    /// As [`Dialect::is_stored`](crate::glsl::Dialect::is_stored).
    pub is_stored: bool,
}

impl Default for LinkOptions {
    fn default() -> Self {
        Self {
            separable: false,
            partial: false,
            attribute_bindings: FxHashMap::default(),
            output_bindings: FxHashMap::default(),
            feedback_varyings: Vec::new(),
            feedback_mode: FeedbackMode::Interleaved,
            profile: Profile::Compatibility,
            is_stored: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputBinding {
    pub location: u32,
    /// 1 for the second source of a blend.
    pub index: u32,
}

pub struct Linked {
    /// `None` if the log has an error.
    pub program: Option<Program>,
    pub log: Log,
}

/// Links compiled shader objects, given in the order in which they were attached.
pub fn link(shaders: &[&Shader], options: &LinkOptions) -> Linked {
    let mut log = Log::new(options.is_stored);
    let program = run_steps(shaders, options, &mut log);
    Phase::Table.end();
    Linked { program, log }
}

/// A stage that has been lowered: the trees that errors point into, beside what the program keeps.
struct Unit<'a> {
    merged: MergedStage<'a>,
    linked: LinkedStage,
}

/// Each step reports all that it can, and the next runs only if that was no error.
fn run_steps(shaders: &[&Shader], options: &LinkOptions, log: &mut Log) -> Option<Program> {
    let is_spirv = logged(by_location::applies(shaders), log)?;
    let version = logged(pipeline::version(shaders), log)?;
    let present = logged(pipeline::stages(shaders, options), log)?;

    let mut stages = Vec::with_capacity(present.iter().count());
    for stage in present.iter() {
        let objects: SmallVec<[_; 4]> = shaders.iter().copied().filter(|shader| shader.stage == stage).collect();
        stages.extend(merge::merge(&objects, version, log));
    }
    clean(log)?;
    let shared = if is_spirv { by_location::unify(&mut stages, log) } else { unify::unify(&mut stages, log) };
    clean(log)?;
    Phase::Match.end();
    stages.iter_mut().for_each(|stage| stage.finish(log));
    Phase::Layout.end();
    clean(log)?;

    let mut units = Vec::with_capacity(stages.len());
    for stage in stages {
        units.push(logged(lower_stage(stage, version), log)?);
    }
    varyings::link(&mut units, options, log);
    Phase::Match.end();
    clean(log)?;

    let mut builder = resources::Builder::new(shaders, present);
    report(log, || builder.add_uniforms(&mut units, &shared));
    report(log, || units.iter_mut().try_for_each(|unit| builder.add_subroutines(unit)));
    report(log, || builder.add_inputs_and_outputs(&units, options.separable));
    report(log, || feedback::check_source(&units, options));
    let captures = logged(feedback::link(&units, options, &mut builder), log)?;
    clean(log)?;
    let (table, inactive_uniforms) = builder.finish(&units);
    let stages = units.into_iter().map(|unit| unit.linked).collect();
    Some(Program { table, stages, captures, inactive_uniforms })
}

fn lower_stage(merged: MergedStage<'_>, version: Version) -> LinkResult<Unit<'_>> {
    let code = lower::lower(&merged)?;
    let mut bindings = vec![Binding::None; merged.variables.len()];
    let [inputs, outputs] =
        [Storage::In, Storage::Out].map(|storage| Interface::new(&merged, &code, storage, version, &mut bindings));
    let (stage, layout) = (merged.stage, merged.layout.clone());
    Ok(Unit { merged, linked: LinkedStage { stage, code, layout, bindings, block_slots: Vec::new(), inputs, outputs } })
}

fn logged<T>(result: LinkResult<T>, log: &mut Log) -> Option<T> {
    result.map_err(|error| log.push(*error)).ok()
}

fn clean(log: &Log) -> Option<()> {
    (!log.has_errors()).then_some(())
}
