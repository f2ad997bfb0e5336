//! The queries that are older than the program interfaces, each as the view of them that the specification gives.

use super::objects::Link;
use super::property::{name_length, of_uniform};
use super::tokens::{self, BLOCK_REFERENCED_BY, COUNTER_BUFFER_REFERENCED_BY, REFERENCED_BY};
use super::{BlockKind, Interface, Reflection, Value};
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure};
use crate::glsl::{Stage, limits};
use crate::link::table::{Resources, Uniform};

/// What `glGetActiveUniform` and its kin return.
pub struct Variable<'a> {
    pub name: &'a [u8],
    pub size: i32,
    pub ty: GLenum,
}

/// GL 4.6 table 7.6.
#[inline(always)]
fn uniform_property(parameter: GLenum) -> GlResult<fn(&Resources<Uniform>, usize) -> i32> {
    Ok(match parameter {
        GL_UNIFORM_TYPE => read_uniform::<GL_TYPE>,
        GL_UNIFORM_SIZE => read_uniform::<GL_ARRAY_SIZE>,
        GL_UNIFORM_NAME_LENGTH => read_uniform::<GL_NAME_LENGTH>,
        GL_UNIFORM_BLOCK_INDEX => read_uniform::<GL_BLOCK_INDEX>,
        GL_UNIFORM_OFFSET => read_uniform::<GL_OFFSET>,
        GL_UNIFORM_ARRAY_STRIDE => read_uniform::<GL_ARRAY_STRIDE>,
        GL_UNIFORM_MATRIX_STRIDE => read_uniform::<GL_MATRIX_STRIDE>,
        GL_UNIFORM_IS_ROW_MAJOR => read_uniform::<GL_IS_ROW_MAJOR>,
        GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX => read_uniform::<GL_ATOMIC_COUNTER_BUFFER_INDEX>,
        _ => return Err(GlError::bad_enum("uniform parameter", parameter)),
    })
}

fn read_uniform<const PROPERTY: GLenum>(uniforms: &Resources<Uniform>, position: usize) -> i32 {
    match PROPERTY {
        GL_NAME_LENGTH => name_length(uniforms.names(), position),
        _ => of_uniform(&uniforms[position], PROPERTY).unwrap_or_default(),
    }
}

/// GL 4.6 table 7.7.
fn block_property(parameter: GLenum) -> GlResult<GLenum> {
    Ok(match parameter {
        GL_UNIFORM_BLOCK_BINDING => GL_BUFFER_BINDING,
        GL_UNIFORM_BLOCK_DATA_SIZE => GL_BUFFER_DATA_SIZE,
        GL_UNIFORM_BLOCK_NAME_LENGTH => GL_NAME_LENGTH,
        GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS => GL_NUM_ACTIVE_VARIABLES,
        GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => GL_ACTIVE_VARIABLES,
        _ => REFERENCED_BY.of(BLOCK_REFERENCED_BY
            .stage(parameter)
            .ok_or_else(|| GlError::bad_enum("uniform block parameter", parameter))?),
    })
}

/// GL 4.6 table 7.8.
fn counter_buffer_property(parameter: GLenum) -> GlResult<GLenum> {
    Ok(match parameter {
        GL_ATOMIC_COUNTER_BUFFER_BINDING => GL_BUFFER_BINDING,
        GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE => GL_BUFFER_DATA_SIZE,
        GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS => GL_NUM_ACTIVE_VARIABLES,
        GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES => GL_ACTIVE_VARIABLES,
        _ => {
            let stage = COUNTER_BUFFER_REFERENCED_BY.stage(parameter);
            REFERENCED_BY.of(stage.ok_or_else(|| GlError::bad_enum("atomic counter buffer parameter", parameter))?)
        }
    })
}

/// The specification lists only the first two; ARB_shader_subroutine and the reference page have all four.
fn subroutine_uniform_property(parameter: GLenum) -> GlResult<GLenum> {
    Ok(match parameter {
        GL_NUM_COMPATIBLE_SUBROUTINES | GL_COMPATIBLE_SUBROUTINES => parameter,
        GL_UNIFORM_SIZE => GL_ARRAY_SIZE,
        GL_UNIFORM_NAME_LENGTH => GL_NAME_LENGTH,
        _ => return Err(GlError::bad_enum("subroutine uniform parameter", parameter)),
    })
}

impl<'a> Reflection<'a> {
    /// `glGetActiveUniform`.
    #[inline(always)]
    pub fn uniform(self, index: u32) -> GlResult<Variable<'a>> {
        let (uniforms, position) = (&self.table.uniforms, self.position(Interface::Uniform, index)?);
        let uniform = &uniforms[position];
        Ok(Variable {
            name: uniforms.names().bytes(position),
            size: uniform.array_size as i32,
            ty: tokens::leaf_type(uniform.ty),
        })
    }

    /// `glGetActiveAttrib`.
    pub fn attribute(self, index: u32) -> GlResult<Variable<'a>> {
        let position = self.position(Interface::Input, index)?;
        ensure!(self.has(Stage::Vertex), InvalidValue, "{} has no vertex shader, and so no attributes", self.program);
        let (inputs, input) = (&self.table.inputs, &self.table.inputs[position]);
        Ok(Variable {
            name: inputs.names().bytes(position),
            size: input.array_size as i32,
            ty: tokens::basic_type(input.ty),
        })
    }

    /// `glGetTransformFeedbackVarying`.
    pub fn feedback_varying(self, index: u32) -> GlResult<Variable<'a>> {
        let (varyings, position) = (&self.table.feedback_varyings, self.position(Interface::FeedbackVarying, index)?);
        let (size, ty) =
            (varyings[position].array_size as i32, varyings[position].ty.map_or(GL_NONE, tokens::basic_type));
        Ok(Variable { name: varyings.names().bytes(position), size, ty })
    }

    pub(super) fn has(self, stage: Stage) -> bool {
        self.table.stages.contains(stage)
    }

    /// `glGetActiveUniformsiv`. Checks the parameter and every index, and then gives a function that cannot fail for
    /// those indices. So an error writes nothing (GL 4.6 §7.6).
    #[inline(always)]
    pub fn uniform_parameter(
        self,
        mut indices: impl Iterator<Item = u32>,
        parameter: GLenum,
    ) -> GlResult<impl Fn(u32) -> i32> {
        let read = uniform_property(parameter)?;
        indices.try_for_each(|index| self.position(Interface::Uniform, index).map(drop))?;
        Ok(move |index: u32| read(&self.table.uniforms, index as usize))
    }

    /// `glGetActiveUniformBlockiv`.
    pub fn block_parameter(self, index: u32, parameter: GLenum) -> GlResult<Value<'a>> {
        let property = block_property(parameter)?;
        ensure!(!matches!(self.link, Link::Never), InvalidOperation, "{} has not been linked", self.program);
        self.property(Interface::UniformBlock, index, property)
    }

    /// `glGetActiveAtomicCounterBufferiv`.
    pub fn counter_buffer_parameter(self, index: u32, parameter: GLenum) -> GlResult<Value<'a>> {
        self.property(Interface::CounterBuffer, index, counter_buffer_property(parameter)?)
    }

    /// `glGetActiveSubroutineUniformiv`.
    pub fn subroutine_uniform_parameter(self, stage: Stage, index: u32, parameter: GLenum) -> GlResult<Value<'a>> {
        self.property(Interface::SubroutineUniform(stage), index, subroutine_uniform_property(parameter)?)
    }

    /// `glGetProgramStageiv`.
    pub fn stage_parameter(self, stage: Stage, parameter: GLenum) -> GlResult<i32> {
        Ok(match parameter {
            GL_ACTIVE_SUBROUTINES => self.count(Interface::Subroutine(stage)) as i32,
            GL_ACTIVE_SUBROUTINE_MAX_LENGTH => self.longest_name(Interface::Subroutine(stage)),
            GL_ACTIVE_SUBROUTINE_UNIFORMS => self.count(Interface::SubroutineUniform(stage)) as i32,
            GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH => self.longest_name(Interface::SubroutineUniform(stage)),
            GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS => self.table.subroutines(stage).locations.len() as i32,
            _ => return Err(GlError::bad_enum("stage parameter", parameter)),
        })
    }

    /// `glGetAttribLocation`.
    pub fn attribute_location(self, name: &[u8]) -> GlResult<i32> {
        self.location(Interface::Input, name).map(|location| if self.has(Stage::Vertex) { location } else { -1 })
    }

    /// `glGetFragDataLocation`.
    pub fn fragment_output_location(self, name: &[u8]) -> GlResult<i32> {
        self.location(Interface::Output, name).map(|location| if self.has(Stage::Fragment) { location } else { -1 })
    }

    /// `glUniformBlockBinding` and `glShaderStorageBlockBinding`.
    pub fn bind_block(self, kind: BlockKind, index: u32, binding: u32) -> GlResult {
        let (interface, limit) = match kind {
            BlockKind::Uniform => (Interface::UniformBlock, limits::UNIFORM_BUFFER_BINDINGS),
            BlockKind::Storage => (Interface::StorageBlock, limits::STORAGE_BUFFER_BINDINGS),
        };
        let position = self.position(interface, index)?;
        ensure!(binding < limit, InvalidValue, "binding {binding} is not below {limit}, the limit for {interface}");
        self.executable()?.set_binding(kind, position, binding);
        Ok(())
    }
}
