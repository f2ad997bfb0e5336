//! Linking, and the settings that wait for the next link (GL 4.6 §7.3).

use super::binary::Recipe;
use super::objects::{Link, ProgramName};
use super::shader::{Compilation, check_room_to_build, contain_faults, join};
use super::{Executable, stage_of_shader_type};
use crate::exec::allocation;
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::limits;
use crate::link::{self, FeedbackMode, LinkOptions, OutputBinding};
use std::borrow::Cow;
use std::sync::Arc;

/// The product of a link, and its log.
pub type Outcome = (Option<Executable>, String);

impl Context {
    pub fn link_program(&mut self, name: ProgramName) -> GlResult {
        self.feedbacks.check_not_source(name)?;
        let mut objects = self.shared.programs.lock();
        let program = objects.program(name)?;
        let (attached, options) = (program.attached.clone(), program.options.clone());
        let (mut compilations, mut log) = (Vec::new(), String::new());
        for shader in attached {
            let object = objects.shader(shader)?;
            let compilation = &object.compilation;
            compilations.extend(compilation.clone());
            match compilation {
                Some(compilation) if compilation.shader.is_some() => {}
                Some(_) => log += &format!("error: {shader} did not compile\n"),
                None if object.module.is_some() => log += &format!("error: {shader} has not been specialized\n"),
                None => log += &format!("error: {shader} has not been compiled\n"),
            }
        }
        drop(objects);
        check_room_to_build(compilations.iter().map(|compilation| compilation.text.len()).sum())?;
        let outcome = if log.is_empty() { self.link_compiled(&compilations, options) } else { (None, log) };
        self.finish_link(name, &compilations, outcome);
        Ok(())
    }

    fn link_compiled(&self, compilations: &[Arc<Compilation>], mut options: LinkOptions) -> Outcome {
        options.profile = self.api.dialect().profile;
        let shaders: Vec<_> = compilations.iter().filter_map(|compilation| compilation.shader.as_ref()).collect();
        let (mut program, log) = contain_faults("linker", || {
            let linked = link::link(&shaders, &options);
            (linked.program, linked.log)
        });
        if compilations.iter().any(|compilation| compilation.lacks_names) {
            program.iter_mut().for_each(|program| program.table.forget_names());
        }
        let specializations = compilations.iter().filter_map(|it| it.specialization.clone()).collect();
        let sources = compilations.iter().map(|compilation| (compilation.stage, compilation.text.clone())).collect();
        let includes =
            (0..).zip(compilations).filter_map(|(at, compilation)| Some((at, compilation.includes.clone()?))).collect();
        (program.map(|program| Executable::new(program, Recipe { sources, includes, specializations, options })), log)
    }

    /// Compiles and links the driver's own shaders, which may use any version of the language.
    pub(in crate::gl) fn build(&self, recipe: Recipe) -> Outcome {
        self.compile_in(crate::glsl::Dialect::default(), recipe).1
    }

    /// Compiles and links with no shader objects. The log holds the compiler's messages too.
    pub(super) fn compile_and_link(&self, recipe: Recipe) -> (Vec<Arc<Compilation>>, Outcome) {
        self.compile_in(self.api.dialect(), recipe)
    }

    fn compile_in(&self, dialect: crate::glsl::Dialect, recipe: Recipe) -> (Vec<Arc<Compilation>>, Outcome) {
        let compilations = recipe.compile(dialect);
        let compile_log: String = compilations.iter().map(|compilation| compilation.log.as_str()).collect();
        if compilations.iter().any(|compilation| compilation.shader.is_none()) {
            return (compilations, (None, compile_log));
        }
        let (executable, link_log) = self.link_compiled(&compilations, recipe.options);
        (compilations, (executable, link_log + &compile_log))
    }

    pub(super) fn finish_link(&mut self, name: ProgramName, shaders: &[Arc<Compilation>], mut outcome: Outcome) {
        self.note_link(name, shaders, &mut outcome);
        let (executable, log) = outcome;
        if executable.is_none() {
            let text = format_args!("{name} did not link:\n{log}");
            self.debug.report_failure(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_LINK_STATUS, text);
        }
        // Another thread may have deleted the program meanwhile, which is no error.
        let Ok(mut program) = self.shared.programs.program(name) else { return };
        program.link = executable.map_or(Link::Failed, |executable| Link::Linked(Arc::new(executable)));
        if let Some(executable) = program.link.executable().cloned() {
            program.installed = Some(executable);
            program.retrievable = program.next_retrievable;
        }
        program.log = log;
        program.validated = false;
        self.shared.programs.advance();
    }

    /// `glCreateShaderProgramv`.
    pub fn create_shader_program(&mut self, shader_type: GLenum, strings: &[&[u8]]) -> GlResult<ProgramName> {
        let sources = vec![(stage_of_shader_type(shader_type)?, join(strings)?)];
        check_room_to_build(sources[0].1.len())?;
        let options = LinkOptions { separable: true, ..LinkOptions::default() };
        let (compilations, outcome) = self.compile_and_link(Recipe {
            sources,
            includes: [(0, self.includes(&[])?)].into(),
            specializations: Vec::new(),
            options,
        });
        let name = self.create_program()?;
        self.shared.programs.program(name)?.options.separable = true;
        self.finish_link(name, &compilations, outcome);
        Ok(name)
    }

    /// `glProgramParameteri`.
    pub fn set_program_parameter(&self, name: ProgramName, parameter: GLenum, value: i32) -> GlResult {
        let mut program = self.shared.programs.program(name)?;
        let setting = match parameter {
            GL_PROGRAM_SEPARABLE => &mut program.options.separable,
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => &mut program.next_retrievable,
            _ => return Err(GlError::bad_enum("program parameter to set", parameter)),
        };
        ensure!(matches!(value, 0 | 1), InvalidValue, "{value} is neither GL_TRUE nor GL_FALSE");
        *setting = value == 1;
        Ok(())
    }

    pub fn bind_attribute_location(&self, program: ProgramName, location: u32, name: &str) -> GlResult {
        let mut program = self.shared.programs.program(program)?;
        check_not_reserved(name)?;
        let limit = limits::VERTEX_ATTRIBS;
        ensure!(location < limit, InvalidValue, "location {location} is not below GL_MAX_VERTEX_ATTRIBS, {limit}");
        program.options.attribute_bindings.insert(name.into(), location);
        Ok(())
    }

    /// `glBindFragDataLocationIndexed`.
    pub fn bind_output_location(&self, program: ProgramName, location: u32, index: u32, name: &str) -> GlResult {
        let mut program = self.shared.programs.program(program)?;
        check_not_reserved(name)?;
        ensure!(index <= 1, InvalidValue, "index {index} is neither 0 nor 1");
        let limit = if index == 0 { limits::DRAW_BUFFERS } else { limits::DUAL_SOURCE_DRAW_BUFFERS };
        ensure!(
            location < limit,
            InvalidValue,
            "colour number {location} is not below {limit}, the limit for index {index}"
        );
        program.options.output_bindings.insert(name.into(), OutputBinding { location, index });
        Ok(())
    }

    /// `glTransformFeedbackVaryings`.
    pub fn set_feedback_varyings(&self, program: ProgramName, names: &[Cow<str>], mode: GLenum) -> GlResult {
        let mut program = self.shared.programs.program(program)?;
        let limit = limits::FEEDBACK_BUFFERS as usize;
        let mode = match mode {
            GL_INTERLEAVED_ATTRIBS => {
                let buffers = 1 + names.iter().filter(|&name| name == "gl_NextBuffer").count();
                ensure!(
                    buffers <= limit,
                    InvalidOperation,
                    "the names need {buffers} buffers, and the limit is {limit}"
                );
                FeedbackMode::Interleaved
            }
            GL_SEPARATE_ATTRIBS => {
                ensure!(
                    names.len() <= limit,
                    InvalidValue,
                    "{} separate varyings are over the limit of {limit}",
                    names.len()
                );
                for name in names {
                    let is_marker = name == "gl_NextBuffer"
                        || matches!(name.strip_prefix("gl_SkipComponents"), Some("1" | "2" | "3" | "4"));
                    ensure!(!is_marker, InvalidOperation, "`{name}` needs GL_INTERLEAVED_ATTRIBS");
                }
                FeedbackMode::Separate
            }
            _ => return Err(GlError::bad_enum("buffer mode", mode)),
        };
        allocation::check_kept(names.iter().map(|name| name.as_ref().len() + size_of::<String>()).sum())?;
        program.options.feedback_varyings = names.iter().map(|name| name.as_ref().into()).collect();
        program.options.feedback_mode = mode;
        Ok(())
    }
}

fn check_not_reserved(name: &str) -> GlResult {
    ensure!(!name.starts_with("gl_"), InvalidOperation, "`{name}` has the reserved prefix `gl_`");
    Ok(())
}
