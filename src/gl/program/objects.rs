//! The one namespace of shaders and programs, and how long each object lives (GL 4.6 §5.1.3).

use super::Executable;
use super::named_string::Tree;
use super::shader::ShaderObject;
use crate::exec::fork::{MappedMutexGuard, Mutex, MutexGuard};
use crate::gl::namespace::{Namespace, object_name};
use crate::gl::{Context, GlError, GlResult, ensure, error};
use crate::link::LinkOptions;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

object_name!(ShaderName, "shader");
object_name!(ProgramName, "program");
object_name!(Handle, "shader or program");

/// The outcome of a program's last link.
#[derive(Clone, Default)]
pub enum Link {
    #[default]
    Never,
    Failed,
    Linked(Arc<Executable>),
}

impl Link {
    #[inline]
    pub fn executable(&self) -> Option<&Arc<Executable>> {
        if let Self::Linked(executable) = self { Some(executable) } else { None }
    }

    /// The executable, or the error of the commands that need one.
    #[inline]
    pub fn require(&self, name: ProgramName) -> GlResult<&Arc<Executable>> {
        self.executable().ok_or_else(|| self.unlinked(name))
    }

    #[cold]
    #[inline(never)]
    fn unlinked(&self, name: ProgramName) -> GlError {
        match self {
            Self::Never => error!(InvalidOperation, "{name} has not been linked"),
            _ => error!(InvalidOperation, "the last link of {name} failed"),
        }
    }
}

#[derive(Default)]
pub struct ProgramObject {
    pub attached: Vec<ShaderName>,
    /// For the next link.
    pub options: LinkOptions,
    pub link: Link,
    /// From the last link that succeeded. Those who use the program keep running it after one fails (GL 4.6 §7.3).
    pub installed: Option<Arc<Executable>>,
    pub log: String,
    pub validated: bool,
    /// `GL_PROGRAM_BINARY_RETRIEVABLE_HINT` as it was set, and as it was at the last link that succeeded.
    pub next_retrievable: bool,
    pub retrievable: bool,
    pub delete_pending: bool,
    /// The contexts and pipeline stages that use it.
    pub users: usize,
}

pub enum Object {
    Shader(ShaderObject),
    Program(Box<ProgramObject>),
}

/// The shaders and programs of a share group.
#[derive(Default)]
pub struct SharedPrograms {
    objects: Mutex<Objects>,
    /// A compile keeps the tree that it started with, so a change meanwhile copies it.
    pub(super) named_strings: Mutex<Arc<Tree>>,
    /// Moves on, under the lock, whenever a program is linked or ceases to exist.
    generation: AtomicU64,
}

#[derive(Default)]
pub struct Objects(Namespace<Handle, Object>);

impl Objects {
    pub fn add(&mut self, object: Object) -> GlResult<Handle> {
        self.0.make_room(1)?;
        let handle = self.0.reserve();
        self.0.insert(handle, object);
        Ok(handle)
    }

    pub fn any(&mut self, handle: Handle) -> GlResult<&mut Object> {
        self.0.get_mut(handle).ok_or_else(|| error!(InvalidValue, "there is no {handle}"))
    }

    pub fn shader(&mut self, name: ShaderName) -> GlResult<&mut ShaderObject> {
        match self.0.get_mut(Handle(name.0)) {
            Some(Object::Shader(shader)) => Ok(shader),
            Some(Object::Program(_)) => Err(error!(InvalidOperation, "{} is a program, not a shader", name.0)),
            None => Err(error!(InvalidValue, "there is no {name}")),
        }
    }

    pub fn program(&mut self, name: ProgramName) -> GlResult<&mut ProgramObject> {
        match self.0.get_mut(Handle(name.0)) {
            Some(Object::Program(program)) => Ok(program),
            Some(Object::Shader(_)) => Err(error!(InvalidOperation, "{} is a shader, not a program", name.0)),
            None => Err(error!(InvalidValue, "there is no {name}")),
        }
    }

    pub fn label(&mut self, handle: Handle) -> GlResult<&mut Vec<u8>> {
        self.0.label(handle)
    }

    fn collect_shader(&mut self, name: ShaderName) {
        if self.shader(name).is_ok_and(|shader| shader.delete_pending && shader.attachments == 0) {
            self.0.remove(Handle(name.0));
        }
    }

    fn release_shader(&mut self, name: ShaderName) {
        if let Ok(shader) = self.shader(name) {
            shader.attachments -= 1;
        }
        self.collect_shader(name);
    }
}

impl SharedPrograms {
    pub fn lock(&self) -> MutexGuard<'_, Objects> {
        self.objects.lock()
    }

    pub(super) fn shader(&self, name: ShaderName) -> GlResult<MappedMutexGuard<'_, ShaderObject>> {
        narrow(self.lock(), |objects| objects.shader(name))
    }

    pub(super) fn program(&self, name: ProgramName) -> GlResult<MappedMutexGuard<'_, ProgramObject>> {
        narrow(self.lock(), |objects| objects.program(name))
    }

    #[inline]
    pub(super) fn generation(&self) -> u64 {
        self.generation.load(Ordering::Acquire)
    }

    pub(super) fn advance(&self) {
        self.generation.fetch_add(1, Ordering::Release);
    }

    /// Changes a program, and then destroys it if it is deleted and unused.
    pub(super) fn update_life(&self, name: ProgramName, change: impl FnOnce(&mut ProgramObject)) -> GlResult {
        let mut objects = self.lock();
        let program = objects.program(name)?;
        change(program);
        if program.delete_pending && program.users == 0 {
            std::mem::take(&mut program.attached).into_iter().for_each(|shader| objects.release_shader(shader));
            let dead = objects.0.remove(Handle(name.0));
            self.advance();
            // Freeing an executable takes a while, and needs no lock.
            drop(objects);
            drop(dead);
        }
        Ok(())
    }
}

fn narrow<'a, T>(
    guard: MutexGuard<'a, Objects>,
    find: impl FnOnce(&mut Objects) -> GlResult<&mut T>,
) -> Result<MappedMutexGuard<'a, T>, GlError> {
    MutexGuard::try_map_or_err(guard, find).map_err(|(_, error)| error)
}

impl Context {
    pub fn create_program(&self) -> GlResult<ProgramName> {
        Ok(ProgramName(self.shared.programs.lock().add(Object::Program(Box::default()))?.0))
    }

    pub fn is_shader(&self, name: ShaderName) -> bool {
        self.shared.programs.shader(name).is_ok()
    }

    pub fn is_program(&self, name: ProgramName) -> bool {
        self.shared.programs.program(name).is_ok()
    }

    pub fn delete_shader(&self, name: ShaderName) -> GlResult {
        if name.0 != 0 {
            let mut objects = self.shared.programs.lock();
            objects.shader(name)?.delete_pending = true;
            objects.collect_shader(name);
        }
        Ok(())
    }

    pub fn delete_program(&self, name: ProgramName) -> GlResult {
        if name.0 == 0 {
            return Ok(());
        }
        self.shared.programs.update_life(name, |program| program.delete_pending = true)
    }

    pub fn attach_shader(&self, program: ProgramName, shader: ShaderName) -> GlResult {
        let mut objects = self.shared.programs.lock();
        ensure!(
            !objects.program(program)?.attached.contains(&shader),
            InvalidOperation,
            "{program} already has {shader}"
        );
        let stage = objects.shader(shader)?.stage;
        if self.api.is_es() {
            for other in objects.program(program)?.attached.clone() {
                ensure!(
                    objects.shader(other)?.stage != stage,
                    InvalidOperation,
                    "{program} already has a {stage} shader"
                );
            }
        }
        objects.shader(shader)?.attachments += 1;
        objects.program(program)?.attached.push(shader);
        Ok(())
    }

    pub fn detach_shader(&self, program: ProgramName, shader: ShaderName) -> GlResult {
        let mut objects = self.shared.programs.lock();
        let place = objects.program(program)?.attached.iter().position(|&attached| attached == shader);
        objects.shader(shader)?;
        let place = place.ok_or_else(|| error!(InvalidOperation, "{shader} is not attached to {program}"))?;
        objects.program(program)?.attached.remove(place);
        objects.release_shader(shader);
        Ok(())
    }

    pub fn attached_shaders(&self, program: ProgramName) -> GlResult<Vec<ShaderName>> {
        Ok(self.shared.programs.program(program)?.attached.clone())
    }

    pub fn program_log(&self, program: ProgramName) -> GlResult<String> {
        Ok(self.shared.programs.program(program)?.log.clone())
    }
}
