//! The objects and state of ARB_vertex_program and ARB_fragment_program. [`crate::assembly`] reads their text.

mod parameters;
mod query;

use super::enums::*;
use super::namespace::object_name;
use super::program::{Executable, check_room_to_build};
use super::{Context, GlError, GlResult, ensure, error};
use crate::assembly::{self, Binding, PARAMETER_ARRAY, Target, Usage};
use crate::exec::fork::{self, Mutex};
use crate::glsl::Stage;
use crate::glsl::limits::{SOURCE_BYTES, VERTEX_ATTRIBS};
use parameters::Vectors;
use std::ffi::{CStr, CString};
use std::sync::Arc;

object_name!(AssemblyName, "assembly program");

/// Each target's enum, which is also its switch, and its stage.
const TARGETS: [(Target, GLenum, Stage); 2] = [
    (Target::Vertex, GL_VERTEX_PROGRAM_ARB, Stage::Vertex),
    (Target::Fragment, GL_FRAGMENT_PROGRAM_ARB, Stage::Fragment),
];

fn target_named(name: GLenum) -> GlResult<Target> {
    TARGETS.iter().find(|row| row.1 == name).map(|row| row.0).ok_or_else(|| GlError::bad_enum("program target", name))
}

pub struct AssemblyProgram {
    name: AssemblyName,
    target: Target,
    /// From the last text that had no error.
    code: Mutex<Option<Arc<Code>>>,
    locals: Mutex<Vectors>,
}

impl AssemblyProgram {
    fn new(name: AssemblyName, target: Target) -> Arc<Self> {
        Arc::new(Self { name, target, code: Mutex::new(None), locals: Mutex::new(Vectors::default()) })
    }
}

struct Code {
    text: Vec<u8>,
    usage: Usage,
    executable: Arc<Executable>,
    /// What the uniform words from `first_word` on hold.
    parameters: Vec<Binding>,
    first_word: usize,
}

struct TargetState {
    default: Arc<AssemblyProgram>,
    bound: Arc<AssemblyProgram>,
    environment: Vectors,
    /// What the latest draw took from `bound`, to which another context may give new text at any time.
    drawing: Option<Arc<Code>>,
}

pub struct AssemblyState {
    /// By [`Target`].
    targets: [TargetState; 2],
    /// `GL_PROGRAM_ERROR_POSITION_ARB`.
    pub error_position: i32,
    error_string: CString,
}

impl Default for AssemblyState {
    fn default() -> Self {
        let targets = TARGETS.map(|(target, ..)| {
            let default = AssemblyProgram::new(AssemblyName(0), target);
            TargetState { bound: default.clone(), default, environment: Vectors::default(), drawing: None }
        });
        Self { targets, error_position: -1, error_string: CString::default() }
    }
}

impl AssemblyState {
    /// `GL_PROGRAM_ERROR_STRING_ARB`. It stays where it is until the next program is loaded.
    pub fn error_string(&self) -> &CStr {
        &self.error_string
    }

    fn report(&mut self, position: i32, message: &str) {
        (self.error_position, self.error_string) = (position, CString::new(message).unwrap_or_default());
    }
}

impl Context {
    pub fn bind_assembly_program(&mut self, target: GLenum, name: AssemblyName) -> GlResult {
        let target = target_named(target)?;
        let state = &mut self.assembly.targets[target as usize];
        let program = match name.0 {
            0 => state.default.clone(),
            _ => {
                let mut programs = self.shared.assembly_programs.lock();
                programs.get_or_create(name, true, || AssemblyProgram::new(name, target))?.clone()
            }
        };
        ensure!(program.target == target, InvalidOperation, "{name} was made for the other target");
        state.bound = program;
        Ok(())
    }

    pub fn delete_assembly_programs(&mut self, names: &[AssemblyName]) -> GlResult {
        for &name in names {
            let Some(program) = self.shared.assembly_programs.lock().remove(name) else { continue };
            let state = &mut self.assembly.targets[program.target as usize];
            if Arc::ptr_eq(&state.bound, &program) {
                (state.bound, state.drawing) = (state.default.clone(), None);
            }
        }
        Ok(())
    }

    /// `glProgramStringARB`. After an error the program is as it was.
    pub fn load_assembly_program(
        &mut self,
        target: GLenum,
        format: GLenum,
        text: impl ExactSizeIterator<Item = u8>,
    ) -> GlResult {
        let target = target_named(target)?;
        ensure!(format == GL_PROGRAM_FORMAT_ASCII_ARB, InvalidEnum, "{} is not a program format", EnumName(format));
        ensure!(text.len() <= SOURCE_BYTES, OutOfMemory, "the program is longer than {SOURCE_BYTES} bytes");
        check_room_to_build(text.len())?;
        let (_deferral, text) = (fork::defer(), Vec::from_iter(text));
        let program = assembly::parse(target, &text).map_err(|assembly::Error { position, message }| {
            self.assembly.report(position as i32, &message);
            error!(InvalidOperation, "{message}")
        })?;
        let translation = assembly::translate(target, &program);
        check_room_to_build(translation.source.len())?;
        let attributes = (1..VERTEX_ATTRIBS).map(|index| (assembly::generic_attribute(index as usize), index));
        let executable = self.compile_generated(TARGETS[target as usize].2, translation.source, attributes)?;
        // The linker cuts off the elements at the end of the array that nothing reads.
        let array = executable.table().uniforms.named().find(|(name, _)| name.starts_with(PARAMETER_ARRAY));
        let (first_word, count) =
            array.and_then(|(_, it)| Some((it.word_offset? as usize, it.array_size as usize))).unwrap_or_default();
        let parameters = translation.parameters.into_iter().take(count).collect();
        let code = Code { text, usage: program.usage, executable, parameters, first_word };
        *self.assembly.targets[target as usize].bound.code.lock() = Some(Arc::new(code));
        self.assembly.report(-1, &program.warning.unwrap_or_default());
        Ok(())
    }

    /// The target whose program runs a stage: it is enabled, and no shader overrides it.
    pub(super) fn assembly_target(&mut self, stage: Stage) -> Option<Target> {
        let &(target, ..) = TARGETS.iter().find(|row| row.2 == stage && self.state.legacy.is_on(row.1))?;
        (!self.programs.suspended.contains(stage) && self.programs.stage_program(stage).is_none()).then_some(target)
    }

    /// The assembly program that runs a stage of the coming draw, if one does.
    pub(super) fn assembly_stage(&mut self, stage: Stage) -> GlResult<Option<Arc<Executable>>> {
        let Some(target) = self.assembly_target(stage) else { return Ok(None) };
        let state = &mut self.assembly.targets[target as usize];
        state.drawing = state.bound.code.lock().clone();
        let (name, switch) = (state.bound.name, EnumName(TARGETS[target as usize].1));
        let code = state.drawing.as_ref();
        let code = code.ok_or_else(|| error!(InvalidOperation, "{switch} is enabled, but {name} has no valid text"))?;
        Ok(Some(code.executable.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assembly::Bank;
    use crate::gl::testing::compatibility_context;

    #[test]
    fn contexts_share_text_and_local_parameters_but_not_the_environment() {
        let (target, name, text) = (GL_VERTEX_PROGRAM_ARB, AssemblyName(3), b"!!ARBvp1.0 END");
        let (mut first, banks) = (compatibility_context(), [Bank::Local, Bank::Environment]);
        let mut second = Context::new(first.api, first.shared.clone());
        second.bind_assembly_program(target, name).unwrap();
        first.bind_assembly_program(target, name).unwrap();
        first.load_assembly_program(target, GL_PROGRAM_FORMAT_ASCII_ARB, text.iter().copied()).unwrap();
        for bank in banks {
            first.set_assembly_parameters(target, bank, 9, [1.0; 4].into_iter()).unwrap();
        }
        first.delete_assembly_programs(&[name]).unwrap();
        assert_eq!(second.assembly_program_text(target, GL_PROGRAM_STRING_ARB).unwrap(), text);
        assert_eq!(banks.map(|bank| second.assembly_parameter(target, bank, 9).unwrap()), [[1.0; 4], [0.0; 4]]);
    }
}
