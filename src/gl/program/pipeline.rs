//! Program pipeline objects (GL 4.6 §7.4). They are not shared between contexts.

use super::objects::ProgramName;
use super::shader::reported_length;
use super::tokens::{SHADER_TYPES, STAGE_BITS};
use super::usage::ProgramUse;
use crate::gl::enums::*;
use crate::gl::namespace::object_name;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use crate::glsl::Stage;

object_name!(PipelineName, "program pipeline");

#[derive(Default)]
pub struct Pipeline {
    pub(super) stages: [Option<ProgramUse>; 6],
    /// The program that `glUniform*` changes.
    pub(super) active: Option<ProgramUse>,
    pub(super) validated: bool,
    pub(super) log: String,
}

impl Context {
    /// Any command that names a generated pipeline brings it into being.
    pub(super) fn pipeline(&mut self, name: PipelineName) -> GlResult<&mut Pipeline> {
        self.programs.pipelines.get_or_create(name, false, Pipeline::default)
    }

    pub fn delete_pipelines(&mut self, names: &[PipelineName]) {
        for &name in names {
            if self.programs.bound_pipeline == name {
                self.programs.bound_pipeline = PipelineName(0);
            }
            self.programs.pipelines.remove(name);
        }
    }

    pub fn bind_pipeline(&mut self, name: PipelineName) -> GlResult {
        self.feedbacks.check_not_capturing()?;
        if name.0 != 0 {
            self.pipeline(name)?;
        }
        self.programs.bound_pipeline = name;
        if self.programs.current.is_none() {
            self.programs.subroutines = Default::default();
        }
        Ok(())
    }

    pub fn use_program_stages(&mut self, name: PipelineName, bits: u32, program: ProgramName) -> GlResult {
        self.pipeline(name)?;
        let known = Stage::ALL.into_iter().fold(0, |known, stage| known | STAGE_BITS.of(stage));
        ensure!(
            bits == GL_ALL_SHADER_BITS || bits & !known == 0,
            InvalidValue,
            "{:#x} are not stage bits",
            bits & !known
        );
        let mut hold = self.hold(program)?;
        let executable = hold.as_mut().map(|hold| hold.executable().clone());
        let is_separable = executable.as_ref().is_none_or(|executable| executable.recipe.options.separable);
        ensure!(is_separable, InvalidOperation, "{program} was not linked as GL_PROGRAM_SEPARABLE");
        let is_in_use = self.programs.bound_pipeline == name && self.programs.current.is_none();
        if is_in_use {
            self.feedbacks.check_not_capturing()?;
        }
        for stage in Stage::ALL.into_iter().filter(|&stage| bits & STAGE_BITS.of(stage) != 0) {
            let has_stage = executable.as_ref().is_some_and(|executable| executable.table().stages.contains(stage));
            self.pipeline(name)?.stages[stage as usize] = hold.as_ref().filter(|_| has_stage).cloned();
            if is_in_use {
                self.programs.subroutines[stage as usize] = None;
            }
        }
        Ok(())
    }

    /// `glActiveShaderProgram`.
    pub fn set_active_program(&mut self, name: PipelineName, program: ProgramName) -> GlResult {
        let hold = self.hold(program)?;
        self.pipeline(name)?.active = hold;
        Ok(())
    }

    /// `glGetProgramPipelineiv`.
    pub fn pipeline_parameter(&mut self, name: PipelineName, parameter: GLenum) -> GlResult<i32> {
        let pipeline = self.pipeline(name)?;
        let name_of = |program: &Option<ProgramUse>| program.as_ref().map_or(0, |program| program.name.0 as i32);
        Ok(match (parameter, SHADER_TYPES.stage(parameter)) {
            (_, Some(stage)) => name_of(&pipeline.stages[stage as usize]),
            (GL_ACTIVE_PROGRAM, _) => name_of(&pipeline.active),
            (GL_VALIDATE_STATUS, _) => pipeline.validated.into(),
            (GL_INFO_LOG_LENGTH, _) => reported_length(pipeline.log.as_bytes()),
            _ => return Err(GlError::bad_enum("program pipeline parameter", parameter)),
        })
    }

    /// Unlike the other pipeline commands, this one gives `GL_INVALID_VALUE` for a bad name (GL 4.6 §7.14).
    pub fn pipeline_log(&mut self, name: PipelineName) -> GlResult<&str> {
        Ok(&self.pipeline(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?.log)
    }
}
