//! Whether programs could run as they are now set up (GL 4.6 §11.1.3.11).

use super::Executable;
use super::objects::ProgramName;
use super::pipeline::{Pipeline, PipelineName};
use crate::gl::{Context, GlResult, error};
use crate::glsl::types::Opaque;
use crate::glsl::{Stage, limits};
use crate::link::table::Leaf;
use crate::link::varyings::exact_match_fault;
use std::sync::Arc;

/// The error is a sentence for the log.
type Validation = Result<(), String>;

const GRAPHICS_STAGES: usize = Stage::Compute as usize;

/// Samplers of different types may not share a texture unit.
pub fn check_samplers<'a>(executables: impl IntoIterator<Item = &'a Executable>) -> Validation {
    let mut units: [Option<(&str, Leaf)>; limits::COMBINED_TEXTURE_IMAGE_UNITS as usize] = [None; _];
    for executable in executables {
        for (name, uniform) in executable.table().uniforms.named() {
            let (Leaf::Opaque(Opaque::Sampler(_)), Some(offset)) = (uniform.ty, uniform.word_offset) else { continue };
            let is_used = |word: &usize| executable.uses().samplers.binary_search_by_key(word, |used| used.0).is_ok();
            let words = offset as usize..(offset + uniform.array_size) as usize;
            for unit in words.filter(is_used).map(|word| executable.word(word)) {
                let user = units
                    .get_mut(unit as usize)
                    .ok_or_else(|| format!("`{name}` uses texture unit {unit}, which does not exist"))?;
                let (other, other_type) = *user.get_or_insert((name, uniform.ty));
                if other_type != uniform.ty {
                    return Err(format!(
                        "{other_type} `{other}` and {} `{name}` both use texture unit {unit}",
                        uniform.ty
                    ));
                }
            }
        }
    }
    Ok(())
}

/// What runs each stage of a pipeline.
struct Stages([Option<(ProgramName, Arc<Executable>)>; 6]);

impl Stages {
    fn of(pipeline: &mut Pipeline) -> Self {
        Self(
            pipeline
                .stages
                .each_mut()
                .map(|program| program.as_mut().map(|program| (program.name, program.executable().clone()))),
        )
    }

    fn name(&self, stage: Stage) -> Option<ProgramName> {
        self.0[stage as usize].as_ref().map(|program| program.0)
    }

    fn check_program(&self, name: ProgramName, executable: &Executable) -> Validation {
        if !executable.recipe.options.separable {
            return Err(format!("{name} was linked again without GL_PROGRAM_SEPARABLE"));
        }
        let stages = executable.table().stages;
        if let Some(stage) = stages.iter().find(|&stage| self.name(stage) != Some(name)) {
            return Err(format!("{name} has a {stage} shader, but is not used for that stage"));
        }
        let Some((first, last)) = stages.iter().min().zip(stages.iter().max()) else { return Ok(()) };
        let is_intruder = |&&stage: &&Stage| self.name(stage).is_some_and(|other| other != name);
        match Stage::ALL[first as usize..last as usize].iter().find(is_intruder) {
            Some(stage) => Err(format!("another program's {stage} shader lies between the stages of {name}")),
            None => Ok(()),
        }
    }

    fn check_needed_stages(&self, is_es: bool) -> Validation {
        let has = |stage| self.name(stage).is_some();
        if self.0.iter().all(Option::is_none) {
            return Err("no stage has a program".to_owned());
        }
        let needs_vertex =
            [Stage::TessControl, Stage::TessEvaluation, Stage::Geometry].into_iter().find(|&stage| has(stage));
        if let Some(stage) = needs_vertex.filter(|_| !has(Stage::Vertex)) {
            return Err(format!("there is a {stage} shader but no vertex shader"));
        }
        // A missing vertex or fragment shader is no error (ES 3.2 §7.3).
        if is_es && has(Stage::TessControl) != has(Stage::TessEvaluation) {
            return Err("OpenGL ES needs both tessellation shaders or neither".to_owned());
        }
        Ok(())
    }

    /// OpenGL ES asks for an exact match where one program's outputs meet another's inputs (ES 3.2 §7.4.1).
    fn check_interfaces(&self) -> Validation {
        let linked = |&stage: &Stage| {
            let (name, executable) = self.0[stage as usize].as_ref()?;
            Some((*name, executable.program.stage(stage)?))
        };
        let stages = Vec::from_iter(Stage::ALL[..GRAPHICS_STAGES].iter().filter_map(linked));
        for (&(producer, earlier), &(consumer, later)) in stages.iter().zip(stages.iter().skip(1)) {
            if producer != consumer
                && let Some(fault) = exact_match_fault(&earlier.outputs, &later.inputs)
            {
                return Err(format!("{producer} does not match {consumer}: {fault}"));
            }
        }
        Ok(())
    }

    fn check(&self, is_es: bool) -> Validation {
        self.check_needed_stages(is_es)?;
        self.0.iter().flatten().try_for_each(|(name, executable)| self.check_program(*name, executable))?;
        if is_es {
            self.check_interfaces()?;
        }
        check_samplers(self.0.iter().flatten().map(|program| &*program.1))
    }
}

fn log_of(validation: Validation) -> String {
    validation.err().map(|fault| format!("error: {fault}\n")).unwrap_or_default()
}

impl Context {
    pub fn validate_program(&self, name: ProgramName) -> GlResult {
        let mut program = self.shared.programs.program(name)?;
        match program.link.require(name).map(|executable| check_samplers([&**executable])) {
            Ok(validation) => (program.validated, program.log) = (validation.is_ok(), log_of(validation)),
            // The log of a failed link already says why, and says it better.
            Err(unlinked) if program.log.is_empty() => program.log = log_of(Err(unlinked.cause().to_owned())),
            Err(_) => {}
        }
        Ok(())
    }

    /// For draws and dispatches.
    pub fn check_pipeline_in_use(&mut self) -> GlResult {
        if !self.programs.uses_pipeline() {
            return Ok(());
        }
        let (name, is_es) = (self.programs.bound_pipeline, self.api.is_es());
        Stages::of(self.pipeline(name)?)
            .check(is_es)
            .map_err(|cause| error!(InvalidOperation, "{name} is not valid: {cause}"))
    }

    pub fn validate_pipeline(&mut self, name: PipelineName) -> GlResult {
        let is_es = self.api.is_es();
        let pipeline = self.pipeline(name)?;
        let validation = Stages::of(pipeline).check(is_es);
        (pipeline.validated, pipeline.log) = (validation.is_ok(), log_of(validation));
        Ok(())
    }
}
