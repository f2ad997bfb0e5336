//! The properties of each kind of resource (GL 4.6 table 7.2). Every query of a resource, old or new, ends here.
//! Each function gives `None` for a property that its kind does not have.

use super::tokens::{REFERENCED_BY, basic_type, leaf_type};
use super::{BlockKind, Interface, Reflection};
use crate::exec::allocation;
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure, error};
use crate::glsl::StageSet;
use crate::link::table::{
    Block, BufferVariable, CounterBuffer, FeedbackBuffer, FeedbackVarying, InOut, Names, Placement, SubroutineUniform,
    Uniform,
};
use smallvec::SmallVec;

/// All properties but `GL_REFERENCED_BY_*`.
const PROPERTIES: [GLenum; 23] = [
    GL_ACTIVE_VARIABLES,
    GL_ARRAY_SIZE,
    GL_ARRAY_STRIDE,
    GL_ATOMIC_COUNTER_BUFFER_INDEX,
    GL_BLOCK_INDEX,
    GL_BUFFER_BINDING,
    GL_BUFFER_DATA_SIZE,
    GL_COMPATIBLE_SUBROUTINES,
    GL_IS_PER_PATCH,
    GL_IS_ROW_MAJOR,
    GL_LOCATION,
    GL_LOCATION_COMPONENT,
    GL_LOCATION_INDEX,
    GL_MATRIX_STRIDE,
    GL_NAME_LENGTH,
    GL_NUM_ACTIVE_VARIABLES,
    GL_NUM_COMPATIBLE_SUBROUTINES,
    GL_OFFSET,
    GL_TOP_LEVEL_ARRAY_SIZE,
    GL_TOP_LEVEL_ARRAY_STRIDE,
    GL_TRANSFORM_FEEDBACK_BUFFER_INDEX,
    GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE,
    GL_TYPE,
];

/// The integers of one property.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    One(i32),
    /// The indices from the first up to the second.
    Run(u32, u32),
    List(&'a [u32]),
}

impl Value<'_> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Run(start, end) => (end - start) as usize,
            Self::List(list) => list.len(),
        }
    }

    #[inline]
    pub fn integers(self) -> impl ExactSizeIterator<Item = i32> {
        (0..self.len()).map(move |at| match self {
            Self::One(value) => value,
            Self::Run(start, _) => start as i32 + at as i32,
            Self::List(list) => list[at] as i32,
        })
    }
}

#[inline]
fn or_minus_one(value: Option<u32>) -> i32 {
    value.map_or(-1, |value| value as i32)
}

fn referenced(stages: StageSet, property: GLenum) -> Option<i32> {
    REFERENCED_BY.stage(property).map(|stage| stages.contains(stage).into())
}

#[inline]
fn placed(placement: Option<Placement>, property: GLenum) -> Option<i32> {
    Some(match property {
        GL_OFFSET => or_minus_one(placement.map(|place| place.offset)),
        GL_ARRAY_STRIDE => or_minus_one(placement.map(|place| place.array_stride)),
        GL_MATRIX_STRIDE => or_minus_one(placement.map(|place| place.matrix_stride)),
        GL_IS_ROW_MAJOR => placement.is_some_and(|place| place.row_major).into(),
        _ => return None,
    })
}

#[inline(always)]
pub(super) fn of_uniform(uniform: &Uniform, property: GLenum) -> Option<i32> {
    Some(match property {
        GL_TYPE => leaf_type(uniform.ty) as i32,
        GL_ARRAY_SIZE => uniform.array_size as i32,
        GL_LOCATION => or_minus_one(uniform.location),
        GL_BLOCK_INDEX => or_minus_one(uniform.block),
        GL_ATOMIC_COUNTER_BUFFER_INDEX => or_minus_one(uniform.counter_buffer),
        _ => return placed(uniform.placement, property).or_else(|| referenced(uniform.stages, property)),
    })
}

fn of_buffer_variable(variable: &BufferVariable, property: GLenum) -> Option<i32> {
    Some(match property {
        GL_TYPE => basic_type(variable.ty),
        GL_ARRAY_SIZE => variable.array_size,
        GL_BLOCK_INDEX => variable.block,
        GL_TOP_LEVEL_ARRAY_SIZE => variable.top_level_array_size,
        GL_TOP_LEVEL_ARRAY_STRIDE => variable.top_level_array_stride,
        _ => return placed(Some(variable.placement), property).or_else(|| referenced(variable.stages, property)),
    } as i32)
}

fn of_input(variable: &InOut, property: GLenum) -> Option<i32> {
    Some(match property {
        GL_TYPE => basic_type(variable.ty) as i32,
        GL_ARRAY_SIZE => variable.array_size as i32,
        GL_LOCATION => or_minus_one(variable.location),
        GL_LOCATION_COMPONENT => variable.component as i32,
        GL_IS_PER_PATCH => variable.patch.into(),
        _ => return referenced(variable.stages, property),
    })
}

fn of_output(variable: &InOut, property: GLenum) -> Option<i32> {
    if property == GL_LOCATION_INDEX { Some(or_minus_one(variable.index)) } else { of_input(variable, property) }
}

fn of_feedback_varying(varying: &FeedbackVarying, property: GLenum) -> Option<i32> {
    Some(match property {
        GL_TYPE => varying.ty.map_or(GL_NONE, basic_type) as i32,
        GL_ARRAY_SIZE => varying.array_size as i32,
        GL_OFFSET => or_minus_one(varying.offset),
        GL_TRANSFORM_FEEDBACK_BUFFER_INDEX => or_minus_one(varying.buffer),
        _ => return None,
    })
}

/// What all four kinds of buffer have.
fn of_buffer(binding: u32, variables: Value, property: GLenum) -> Option<Value> {
    match property {
        GL_BUFFER_BINDING => Some(Value::One(binding as i32)),
        GL_NUM_ACTIVE_VARIABLES => Some(Value::One(variables.len() as i32)),
        GL_ACTIVE_VARIABLES => Some(variables),
        _ => None,
    }
}

fn of_shader_buffer(data_size: u32, stages: StageSet, property: GLenum) -> Option<Value<'static>> {
    if property == GL_BUFFER_DATA_SIZE { Some(data_size as i32) } else { referenced(stages, property) }.map(Value::One)
}

fn of_block(block: &Block, binding: u32, property: GLenum) -> Option<Value<'static>> {
    of_buffer(binding, Value::Run(block.variables.start, block.variables.end), property)
        .or_else(|| of_shader_buffer(block.data_size, block.stages, property))
}

fn of_counter_buffer(buffer: &CounterBuffer, property: GLenum) -> Option<Value<'_>> {
    of_buffer(buffer.binding, Value::List(&buffer.counters), property)
        .or_else(|| of_shader_buffer(buffer.data_size, buffer.stages, property))
}

fn of_feedback_buffer(buffer: &FeedbackBuffer, property: GLenum) -> Option<Value<'_>> {
    of_buffer(buffer.binding, Value::List(&buffer.varyings), property)
        .or((property == GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE).then_some(Value::One(buffer.stride as i32)))
}

fn of_subroutine_uniform(uniform: &SubroutineUniform, property: GLenum) -> Option<Value<'_>> {
    Some(match property {
        GL_ARRAY_SIZE => Value::One(uniform.array_size as i32),
        GL_LOCATION => Value::One(uniform.location as i32),
        GL_NUM_COMPATIBLE_SUBROUTINES => Value::One(uniform.compatible.len() as i32),
        GL_COMPATIBLE_SUBROUTINES => Value::List(&uniform.compatible),
        _ => return None,
    })
}

/// With the terminator.
#[inline]
pub(super) fn name_length(names: &Names, position: usize) -> i32 {
    names.bytes(position).len() as i32 + 1
}

impl<'a> Reflection<'a> {
    /// `position` must be in range.
    pub(super) fn value(self, interface: Interface, position: usize, property: GLenum) -> Option<Value<'a>> {
        let table = self.table;
        let binding = |kind| Some(self.link.executable()?.binding(kind, position));
        match interface {
            _ if property == GL_NAME_LENGTH => Some(Value::One(name_length(self.names(interface)?, position))),
            Interface::Uniform => of_uniform(&table.uniforms[position], property).map(Value::One),
            Interface::BufferVariable => {
                of_buffer_variable(&table.buffer_variables[position], property).map(Value::One)
            }
            Interface::Input => of_input(&table.inputs[position], property).map(Value::One),
            Interface::Output => of_output(&table.outputs[position], property).map(Value::One),
            Interface::FeedbackVarying => {
                of_feedback_varying(&table.feedback_varyings[position], property).map(Value::One)
            }
            Interface::UniformBlock => {
                of_block(&table.uniform_blocks[position], binding(BlockKind::Uniform)?, property)
            }
            Interface::StorageBlock => {
                of_block(&table.storage_blocks[position], binding(BlockKind::Storage)?, property)
            }
            Interface::CounterBuffer => of_counter_buffer(&table.counter_buffers[position], property),
            Interface::FeedbackBuffer => of_feedback_buffer(&table.feedback_buffers[position], property),
            Interface::SubroutineUniform(stage) => {
                of_subroutine_uniform(&table.subroutines(stage).uniforms[position], property)
            }
            Interface::Subroutine(_) => None,
        }
    }

    /// One property of one resource.
    pub fn property(self, interface: Interface, index: u32, property: GLenum) -> GlResult<Value<'a>> {
        self.value(interface, self.position(interface, index)?, property).ok_or_else(|| {
            if PROPERTIES.contains(&property) || REFERENCED_BY.stage(property).is_some() {
                error!(InvalidOperation, "{interface} have no {}", EnumName(property))
            } else {
                GlError::bad_enum("resource property", property)
            }
        })
    }

    /// `glGetProgramResourceiv`.
    pub fn properties(
        self,
        interface: Interface,
        index: u32,
        properties: &[GLenum],
    ) -> GlResult<SmallVec<[Value<'a>; 32]>> {
        ensure!(!properties.is_empty(), InvalidValue, "no property is asked for");
        allocation::check_scratch(2 * properties.len() * size_of::<Value>())?;
        properties.iter().map(|&property| self.property(interface, index, property)).collect()
    }
}
