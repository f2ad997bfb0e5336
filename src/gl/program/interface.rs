//! The program interfaces, and finding resources in them (GL 4.6 §7.3.1).

use super::objects::{Link, ProgramName};
use super::{Executable, tokens};
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure, error};
use crate::glsl::Stage;
use crate::link::Table;
use crate::link::table::Names;
use once_cell::race::OnceBox;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    Uniform,
    UniformBlock,
    CounterBuffer,
    Input,
    Output,
    FeedbackVarying,
    FeedbackBuffer,
    BufferVariable,
    StorageBlock,
    Subroutine(Stage),
    SubroutineUniform(Stage),
}

impl Interface {
    pub fn from_gl(token: GLenum) -> GlResult<Self> {
        Ok(match token {
            GL_UNIFORM => Self::Uniform,
            GL_UNIFORM_BLOCK => Self::UniformBlock,
            GL_ATOMIC_COUNTER_BUFFER => Self::CounterBuffer,
            GL_PROGRAM_INPUT => Self::Input,
            GL_PROGRAM_OUTPUT => Self::Output,
            GL_TRANSFORM_FEEDBACK_VARYING => Self::FeedbackVarying,
            GL_TRANSFORM_FEEDBACK_BUFFER => Self::FeedbackBuffer,
            GL_BUFFER_VARIABLE => Self::BufferVariable,
            GL_SHADER_STORAGE_BLOCK => Self::StorageBlock,
            _ => (tokens::SUBROUTINES.stage(token).map(Self::Subroutine))
                .or_else(|| tokens::SUBROUTINE_UNIFORMS.stage(token).map(Self::SubroutineUniform))
                .ok_or_else(|| GlError::bad_enum("program interface", token))?,
        })
    }
}

/// In the plural, for messages.
impl fmt::Display for Interface {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Uniform => "uniforms",
            Self::UniformBlock => "uniform blocks",
            Self::CounterBuffer => "atomic counter buffers",
            Self::Input => "inputs",
            Self::Output => "outputs",
            Self::FeedbackVarying => "transform feedback varyings",
            Self::FeedbackBuffer => "transform feedback buffers",
            Self::BufferVariable => "buffer variables",
            Self::StorageBlock => "storage blocks",
            Self::Subroutine(stage) => return write!(formatter, "{stage} subroutines"),
            Self::SubroutineUniform(stage) => return write!(formatter, "{stage} subroutine uniforms"),
        })
    }
}

#[cold]
#[inline(never)]
fn empty_table() -> &'static Table {
    static EMPTY: OnceBox<Table> = OnceBox::new();
    EMPTY.get_or_init(Box::default)
}

/// A program as queries see it. One that has not linked has no resources.
#[derive(Clone, Copy)]
pub struct Reflection<'a> {
    pub(super) program: ProgramName,
    pub(super) link: &'a Link,
    pub(super) table: &'a Table,
}

impl<'a> Reflection<'a> {
    #[inline]
    pub(super) fn new(program: ProgramName, link: &'a Link) -> Self {
        let table = if let Link::Linked(executable) = link { executable.table() } else { empty_table() };
        Self { program, link, table }
    }

    #[inline]
    pub(super) fn executable(self) -> GlResult<&'a Executable> {
        self.link.require(self.program).map(|executable| &**executable)
    }

    #[inline]
    pub(super) fn names(self, interface: Interface) -> Option<&'a Names> {
        let table = self.table;
        Some(match interface {
            Interface::Uniform => table.uniforms.names(),
            Interface::UniformBlock => table.uniform_blocks.names(),
            Interface::Input => table.inputs.names(),
            Interface::Output => table.outputs.names(),
            Interface::FeedbackVarying => table.feedback_varyings.names(),
            Interface::BufferVariable => table.buffer_variables.names(),
            Interface::StorageBlock => table.storage_blocks.names(),
            Interface::Subroutine(stage) => table.subroutines(stage).functions.names(),
            Interface::SubroutineUniform(stage) => table.subroutines(stage).uniforms.names(),
            Interface::CounterBuffer | Interface::FeedbackBuffer => return None,
        })
    }

    #[inline]
    fn required_names(self, interface: Interface) -> GlResult<&'a Names> {
        self.names(interface).ok_or_else(|| error!(InvalidEnum, "{interface} have no names"))
    }

    #[inline]
    pub(super) fn count(self, interface: Interface) -> usize {
        match interface {
            Interface::CounterBuffer => self.table.counter_buffers.len(),
            Interface::FeedbackBuffer => self.table.feedback_buffers.len(),
            _ => self.names(interface).map_or(0, Names::count),
        }
    }

    /// The length of the longest name, with its terminator.
    pub(super) fn longest_name(self, interface: Interface) -> i32 {
        self.names(interface).map_or(0, Names::longest) as i32
    }

    /// Where the resource with this index is in its list.
    #[inline(always)]
    pub(super) fn position(self, interface: Interface, index: u32) -> GlResult<usize> {
        let position = match interface {
            Interface::Subroutine(stage) => self.table.subroutines(stage).position(index),
            _ => Some(index as usize).filter(|&position| position < self.count(interface)),
        };
        position.ok_or_else(|| self.bad_index(interface, index))
    }

    #[cold]
    #[inline(never)]
    fn bad_index(self, interface: Interface, index: u32) -> GlError {
        match self.executable() {
            Ok(_) => error!(
                InvalidValue,
                "{} has {} active {interface}, and none has index {index}",
                self.program,
                self.count(interface)
            ),
            Err(unlinked) => error!(InvalidValue, "there are no active {interface}, since {}", unlinked.cause()),
        }
    }

    /// `glGetProgramInterfaceiv`.
    pub fn interface_parameter(self, interface: Interface, parameter: GLenum) -> GlResult<i32> {
        use Interface::*;
        let most = |property| {
            let values = (0..self.count(interface)).filter_map(|position| self.value(interface, position, property));
            values.map(|value| value.len() as i32).max().unwrap_or(0)
        };
        match (parameter, interface) {
            (GL_ACTIVE_RESOURCES, _) => Ok(self.count(interface) as i32),
            (GL_MAX_NAME_LENGTH, _) if self.names(interface).is_some() => Ok(self.longest_name(interface)),
            (GL_MAX_NUM_ACTIVE_VARIABLES, UniformBlock | StorageBlock | CounterBuffer | FeedbackBuffer) => {
                Ok(most(GL_ACTIVE_VARIABLES))
            }
            (GL_MAX_NUM_COMPATIBLE_SUBROUTINES, SubroutineUniform(_)) => Ok(most(GL_COMPATIBLE_SUBROUTINES)),
            (GL_MAX_NAME_LENGTH | GL_MAX_NUM_ACTIVE_VARIABLES | GL_MAX_NUM_COMPATIBLE_SUBROUTINES, _) => {
                Err(error!(InvalidOperation, "{interface} have no {}", EnumName(parameter)))
            }
            _ => Err(GlError::bad_enum("interface parameter", parameter)),
        }
    }

    /// `glGetProgramResourceIndex`.
    #[inline]
    pub fn index(self, interface: Interface, name: &[u8]) -> GlResult<u32> {
        let names = self.required_names(interface)?;
        let index = match interface {
            Interface::Subroutine(stage) => self.table.subroutines(stage).index_of(name),
            // These match only as they were given to `glTransformFeedbackVaryings`.
            Interface::FeedbackVarying => names.index_of(name).filter(|&index| names.bytes(index as usize) == name),
            _ => names.index_of(name),
        };
        Ok(index.unwrap_or(GL_INVALID_INDEX))
    }

    /// `glGetProgramResourceName`.
    #[inline]
    pub fn name(self, interface: Interface, index: u32) -> GlResult<&'a [u8]> {
        Ok(self.required_names(interface)?.bytes(self.position(interface, index)?))
    }

    /// `glGetProgramResourceLocation`.
    #[inline(always)]
    pub fn location(self, interface: Interface, name: &[u8]) -> GlResult<i32> {
        let location = match interface {
            Interface::Uniform => self.table.uniform_location(name),
            Interface::Input => self.table.inputs.locate(name).map(|found| found.1),
            Interface::Output => self.table.outputs.locate(name).map(|found| found.1),
            Interface::SubroutineUniform(stage) => self.table.subroutines(stage).uniform_location(name),
            _ => return Err(error!(InvalidEnum, "{interface} have no locations")),
        };
        self.executable()?;
        Ok(location.map_or(-1, |location| location as i32))
    }

    /// `glGetProgramResourceLocationIndex`.
    pub fn location_index(self, interface: Interface, name: &[u8]) -> GlResult<i32> {
        ensure!(interface == Interface::Output, InvalidEnum, "{interface} have no location index");
        let output = self.executable()?.table().outputs.locate(name);
        Ok(output.and_then(|found| found.0.index).map_or(-1, |index| index as i32))
    }
}
