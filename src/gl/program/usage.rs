//! The programs that a context uses, and its lock-free way to the one that it last asked about.

use super::objects::{Link, ProgramName};
use super::pipeline::{Pipeline, PipelineName};
use super::subroutine::Selection;
use super::{Executable, Reflection};
use crate::gl::namespace::Namespace;
use crate::gl::{Context, GlResult, ShareGroup, error};
use crate::glsl::{Stage, StageSet};
use std::sync::Arc;

/// A hold on a linked program, which keeps it alive after `glDeleteProgram`. Dropping it takes the share group's lock.
pub struct ProgramUse {
    pub name: ProgramName,
    shared: Arc<ShareGroup>,
    executable: Arc<Executable>,
    generation: u64,
}

impl ProgramUse {
    pub fn new(shared: &Arc<ShareGroup>, name: ProgramName) -> GlResult<Self> {
        let mut program = shared.programs.program(name)?;
        let executable = program.link.require(name)?.clone();
        program.users += 1;
        Ok(Self { name, shared: shared.clone(), executable, generation: shared.programs.generation() })
    }

    /// What the program's last successful link made, in whichever context that was.
    #[inline]
    pub fn executable(&mut self) -> &Arc<Executable> {
        if self.generation != self.shared.programs.generation() {
            self.refresh();
        }
        &self.executable
    }

    #[cold]
    fn refresh(&mut self) {
        self.generation = self.shared.programs.generation();
        if let Some(installed) =
            self.shared.programs.program(self.name).ok().and_then(|program| program.installed.clone())
        {
            self.executable = installed;
        }
    }
}

impl Clone for ProgramUse {
    fn clone(&self) -> Self {
        if let Ok(mut program) = self.shared.programs.program(self.name) {
            program.users += 1;
        }
        Self { shared: self.shared.clone(), executable: self.executable.clone(), ..*self }
    }
}

impl Drop for ProgramUse {
    fn drop(&mut self) {
        // The program exists for as long as it has users.
        let _ = self.shared.programs.update_life(self.name, |program| program.users -= 1);
    }
}

/// The last program that was looked up.
struct Recent {
    name: ProgramName,
    generation: u64,
    link: Link,
}

pub struct ProgramState {
    /// From `glUseProgram`. It overrides the pipeline.
    pub(super) current: Option<ProgramUse>,
    pub pipelines: Namespace<PipelineName, Pipeline>,
    /// `GL_PROGRAM_PIPELINE_BINDING`.
    pub bound_pipeline: PipelineName,
    /// By stage; `None` while the defaults hold.
    pub(super) subroutines: [Option<Selection>; 6],
    /// `GL_MAX_SHADER_COMPILER_THREADS_KHR`. A hint: compiling is done when its command returns.
    pub compiler_threads: u32,
    /// The stages that a draw of the driver's own leaves out.
    pub suspended: StageSet,
    recent: Recent,
}

impl Default for ProgramState {
    fn default() -> Self {
        Self {
            current: None,
            pipelines: Namespace::default(),
            bound_pipeline: PipelineName(0),
            subroutines: Default::default(),
            compiler_threads: u32::MAX,
            suspended: StageSet::of(&[]),
            recent: Recent { name: ProgramName(0), generation: u64::MAX, link: Link::Never },
        }
    }
}

impl ProgramState {
    /// `GL_CURRENT_PROGRAM`.
    pub fn current_program(&self) -> ProgramName {
        self.current.as_ref().map_or(ProgramName(0), |current| current.name)
    }

    /// Whether a pipeline object, rather than one program, says what runs.
    pub fn uses_pipeline(&self) -> bool {
        self.current.is_none() && self.bound_pipeline.0 != 0
    }

    /// The program that runs a stage, if one in use has code for it (GL 4.6 §7.4).
    pub fn stage_program(&mut self, stage: Stage) -> Option<&mut ProgramUse> {
        let program = match &mut self.current {
            Some(current) => current,
            None => self.pipelines.get_mut(self.bound_pipeline)?.stages[stage as usize].as_mut()?,
        };
        (program.executable().table().stages.contains(stage) && !self.suspended.contains(stage)).then_some(program)
    }

    /// The program that `glUniform*` changes.
    #[inline]
    pub(super) fn uniform_target(&mut self) -> GlResult<&Executable> {
        let program = match &mut self.current {
            Some(current) => Some(current),
            None => self.pipelines.get_mut(self.bound_pipeline).and_then(|pipeline| pipeline.active.as_mut()),
        };
        Ok(program.ok_or_else(|| error!(InvalidOperation, "no program is in use"))?.executable())
    }
}

impl Context {
    /// A program, for queries. Asking again about the same one takes no lock.
    #[inline(always)]
    pub fn reflect(&mut self, name: ProgramName) -> GlResult<Reflection<'_>> {
        let recent = &self.programs.recent;
        if recent.name != name || recent.generation != self.shared.programs.generation() {
            self.remember(name)?;
        }
        Ok(Reflection::new(name, &self.programs.recent.link))
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, name: ProgramName) -> GlResult {
        let generation = self.shared.programs.generation();
        let link = self.shared.programs.program(name)?.link.clone();
        self.programs.recent = Recent { name, generation, link };
        Ok(())
    }

    /// A program whose last link succeeded.
    #[inline]
    pub fn executable(&mut self, name: ProgramName) -> GlResult<&Executable> {
        self.reflect(name)?.executable()
    }

    /// A hold on a linked program, or `None` for name 0.
    pub(super) fn hold(&self, name: ProgramName) -> GlResult<Option<ProgramUse>> {
        (name.0 != 0).then(|| ProgramUse::new(&self.shared, name)).transpose()
    }

    pub fn use_program(&mut self, name: ProgramName) -> GlResult {
        self.feedbacks.check_not_capturing()?;
        self.programs.current = self.hold(name)?;
        self.programs.subroutines = Default::default();
        Ok(())
    }
}
