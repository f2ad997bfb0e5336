//! `glGetProgramiv` (GL 4.6 §7.14), and ARB_shader_objects' commands that take either kind of object.

use super::objects::{Handle, Object, ProgramName, ProgramObject, ShaderName};
use super::shader::reported_length;
use super::{Interface, Reflection, tokens};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, error};
use crate::glsl::Stage;
use crate::link::FeedbackMode;
use crate::link::table::{Geometry, Tessellation};
use smallvec::{SmallVec, smallvec};

/// One integer, or the three of a work group size.
type Integers = SmallVec<[i32; 3]>;

fn of_object(program: &ProgramObject, parameter: GLenum) -> Option<i32> {
    let executable = program.link.executable();
    Some(match parameter {
        GL_DELETE_STATUS => program.delete_pending.into(),
        GL_LINK_STATUS => executable.is_some().into(),
        GL_COMPLETION_STATUS_KHR => 1,
        GL_VALIDATE_STATUS => program.validated.into(),
        GL_INFO_LOG_LENGTH => reported_length(program.log.as_bytes()),
        GL_ATTACHED_SHADERS => program.attached.len() as i32,
        // Only a linked program can be bound to stages.
        GL_PROGRAM_SEPARABLE => (executable.is_some() && program.options.separable).into(),
        GL_PROGRAM_BINARY_RETRIEVABLE_HINT => program.retrievable.into(),
        GL_PROGRAM_BINARY_LENGTH => executable.map_or(0, |executable| executable.recipe.encode().len() as i32),
        GL_TRANSFORM_FEEDBACK_BUFFER_MODE => {
            match executable.map_or(program.options.feedback_mode, |linked| linked.table().feedback_mode) {
                FeedbackMode::Interleaved => GL_INTERLEAVED_ATTRIBS as i32,
                FeedbackMode::Separate => GL_SEPARATE_ATTRIBS as i32,
            }
        }
        _ => return None,
    })
}

impl Reflection<'_> {
    fn total(self, parameter: GLenum) -> Option<i32> {
        let count = |interface| self.count(interface) as i32;
        Some(match parameter {
            GL_ACTIVE_ATTRIBUTES | GL_ACTIVE_ATTRIBUTE_MAX_LENGTH if !self.has(Stage::Vertex) => 0,
            GL_ACTIVE_ATTRIBUTES => count(Interface::Input),
            GL_ACTIVE_ATTRIBUTE_MAX_LENGTH => self.longest_name(Interface::Input),
            GL_ACTIVE_UNIFORMS => count(Interface::Uniform),
            GL_ACTIVE_UNIFORM_MAX_LENGTH => self.longest_name(Interface::Uniform),
            GL_ACTIVE_UNIFORM_BLOCKS => count(Interface::UniformBlock),
            GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => self.longest_name(Interface::UniformBlock),
            GL_TRANSFORM_FEEDBACK_VARYINGS => count(Interface::FeedbackVarying),
            GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => self.longest_name(Interface::FeedbackVarying),
            GL_ACTIVE_ATOMIC_COUNTER_BUFFERS => count(Interface::CounterBuffer),
            _ => return None,
        })
    }

    /// The parameters that need a linked program with a certain stage.
    fn stage_fact(self, parameter: GLenum) -> GlResult<Integers> {
        let facts = &self.table.facts;
        let one = |value: Option<u32>| value.map(|value| smallvec![value as i32]);
        let geometry = |value: fn(Geometry) -> u32| (Stage::Geometry, one(facts.geometry.map(value)));
        let tessellation = |value: fn(Tessellation) -> u32| (Stage::TessEvaluation, one(facts.tessellation.map(value)));
        let (stage, values) = match parameter {
            GL_GEOMETRY_VERTICES_OUT => geometry(|stage| stage.max_vertices),
            GL_GEOMETRY_INPUT_TYPE => geometry(|stage| tokens::primitive(stage.input)),
            GL_GEOMETRY_OUTPUT_TYPE => geometry(|stage| tokens::primitive(stage.output)),
            GL_GEOMETRY_SHADER_INVOCATIONS => geometry(|stage| stage.invocations),
            GL_TESS_CONTROL_OUTPUT_VERTICES => (Stage::TessControl, one(facts.patch_vertices)),
            GL_TESS_GEN_MODE => tessellation(|stage| tokens::primitive(stage.primitive)),
            GL_TESS_GEN_SPACING => tessellation(|stage| tokens::spacing(stage.spacing)),
            GL_TESS_GEN_VERTEX_ORDER => tessellation(|stage| tokens::winding(stage.winding)),
            GL_TESS_GEN_POINT_MODE => tessellation(|stage| stage.point_mode.into()),
            GL_COMPUTE_WORK_GROUP_SIZE => {
                (Stage::Compute, facts.local_size.map(|size| size.map(|side| side as i32).into()))
            }
            _ => return Err(GlError::bad_enum("program parameter", parameter)),
        };
        self.executable()?;
        values.ok_or_else(|| error!(InvalidOperation, "{} has no {stage} shader", self.program))
    }
}

impl Context {
    pub fn program_parameter(&self, name: ProgramName, parameter: GLenum) -> GlResult<Integers> {
        let program = self.shared.programs.program(name)?;
        let reflection = Reflection::new(name, &program.link);
        match of_object(&program, parameter).or_else(|| reflection.total(parameter)) {
            Some(value) => Ok(smallvec![value]),
            None => reflection.stage_fact(parameter),
        }
    }

    fn names_program(&self, handle: Handle) -> GlResult<bool> {
        Ok(matches!(self.shared.programs.lock().any(handle)?, Object::Program(_)))
    }

    /// `glGetObjectParameterivARB`.
    pub fn object_parameter(&self, handle: Handle, parameter: GLenum) -> GlResult<Integers> {
        match (self.names_program(handle)?, parameter) {
            (true, GL_OBJECT_TYPE_ARB) => Ok(smallvec![GL_PROGRAM_OBJECT_ARB as i32]),
            (false, GL_OBJECT_TYPE_ARB) => Ok(smallvec![GL_SHADER_OBJECT_ARB as i32]),
            (true, _) => self.program_parameter(ProgramName(handle.0), parameter),
            (false, _) => Ok(smallvec![self.shader_parameter(ShaderName(handle.0), parameter)?]),
        }
    }

    /// `glGetInfoLogARB`.
    pub fn object_log(&self, handle: Handle) -> GlResult<String> {
        if self.names_program(handle)? {
            self.program_log(ProgramName(handle.0))
        } else {
            self.shader_log(ShaderName(handle.0))
        }
    }

    /// `glDeleteObjectARB`.
    pub fn delete_object(&self, handle: Handle) -> GlResult {
        if handle.0 == 0 || self.names_program(handle)? {
            self.delete_program(ProgramName(handle.0))
        } else {
            self.delete_shader(ShaderName(handle.0))
        }
    }

    /// `glGetHandleARB`.
    pub fn current_handle(&self, parameter: GLenum) -> GlResult<ProgramName> {
        match parameter {
            GL_PROGRAM_OBJECT_ARB => Ok(self.programs.current_program()),
            _ => Err(GlError::bad_enum("handle to query", parameter)),
        }
    }
}
