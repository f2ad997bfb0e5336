//! Display lists (GL 4.6 compatibility §21.4). A list holds calls that own their arguments; the C boundary makes them.

use crate::exec::allocation;
use crate::gl::enums::*;
use crate::gl::namespace::{Namespace, object_name};
use crate::gl::{Context, GlError, GlResult, ensure, error};
use std::sync::Arc;

/// `GL_MAX_LIST_NESTING`.
pub const LIST_NESTING: u32 = 64;

object_name!(ListName, "display list");

pub type Action = Box<dyn Fn(&mut Context) -> GlResult + Send + Sync>;

/// A command that was compiled.
pub struct ListedCall {
    pub command: &'static str,
    /// It may be called between `glBegin` and `glEnd`.
    pub inside_begin_end: bool,
    pub action: Action,
}

pub type SharedLists = Namespace<ListName, Arc<Vec<ListedCall>>>;

struct OpenList {
    name: ListName,
    executes: bool,
    /// `None` once memory has run out.
    calls: Option<Vec<ListedCall>>,
}

#[derive(Default)]
pub struct Lists {
    open: Option<OpenList>,
    /// Set while a command that reads vertex arrays is compiled: it then gives its action here, and does not draw.
    pub(super) dereferenced: Option<Vec<Action>>,
    depth: u32,
}

impl Lists {
    #[inline]
    pub fn is_compiling(&self) -> bool {
        self.open.is_some()
    }

    /// Whether commands run as well as being compiled.
    pub fn executes(&self) -> bool {
        self.open.as_ref().is_none_or(|open| open.executes)
    }

    pub fn add(&mut self, call: ListedCall) {
        let Some(OpenList { calls: Some(calls), .. }) = &mut self.open else { return };
        match allocation::check_kept(0).and_then(|()| allocation::reserve_kept(calls, 1)) {
            Ok(()) => calls.push(call),
            Err(_) => self.abandon(),
        }
    }

    /// Frees what the open list holds, for want of memory. `glEndList` reports it.
    pub fn abandon(&mut self) {
        if let Some(open) = &mut self.open {
            open.calls = None;
        }
    }

    /// `GL_LIST_INDEX` and `GL_LIST_MODE`.
    pub fn name_and_mode(&self) -> (u32, GLenum) {
        let mode = if self.executes() { GL_COMPILE_AND_EXECUTE } else { GL_COMPILE };
        self.open.as_ref().map_or((0, GL_NONE), |open| (open.name.0, mode))
    }
}

/// The size of one of the names that `glCallLists` takes.
pub fn list_name_bytes(type_name: GLenum) -> GlResult<usize> {
    match type_name {
        GL_BYTE | GL_UNSIGNED_BYTE => Ok(1),
        GL_SHORT | GL_UNSIGNED_SHORT | GL_2_BYTES => Ok(2),
        GL_3_BYTES => Ok(3),
        GL_INT | GL_UNSIGNED_INT | GL_FLOAT | GL_4_BYTES => Ok(4),
        _ => Err(GlError::bad_enum("type of list name", type_name)),
    }
}

fn list_offset(type_name: GLenum, bytes: &[u8]) -> u32 {
    match (type_name, bytes) {
        (GL_BYTE, &[byte]) => byte.cast_signed() as u32,
        (GL_SHORT, &[a, b]) => i16::from_ne_bytes([a, b]) as u32,
        (GL_UNSIGNED_SHORT, &[a, b]) => u16::from_ne_bytes([a, b]).into(),
        (GL_INT | GL_UNSIGNED_INT, &[a, b, c, d]) => u32::from_ne_bytes([a, b, c, d]),
        (GL_FLOAT, &[a, b, c, d]) => f32::from_ne_bytes([a, b, c, d]) as i32 as u32,
        _ => bytes.iter().fold(0, |offset, &byte| offset << 8 | u32::from(byte)),
    }
}

impl Context {
    /// Makes `count` empty lists with consecutive names, and gives the first name, or 0 if there is no such run.
    pub fn generate_lists(&mut self, count: u32) -> GlResult<ListName> {
        let empty = Arc::new(Vec::new());
        Ok(self.shared.lists.lock().create_run(count, || empty.clone())?.unwrap_or_default())
    }

    pub fn delete_lists(&mut self, first: ListName, count: u32) {
        self.shared.lists.lock().remove_run(first, count);
    }

    pub fn new_list(&mut self, name: ListName, mode: GLenum) -> GlResult {
        ensure!(name.0 != 0, InvalidValue, "a display list cannot be named 0");
        ensure!(
            matches!(mode, GL_COMPILE | GL_COMPILE_AND_EXECUTE),
            InvalidEnum,
            "{} is not a list mode",
            EnumName(mode)
        );
        let lists = &mut self.legacy.lists;
        if let Some(open) = &lists.open {
            return Err(error!(InvalidOperation, "{} is still being compiled", open.name));
        }
        lists.open = Some(OpenList { name, executes: mode == GL_COMPILE_AND_EXECUTE, calls: Some(Vec::new()) });
        Ok(())
    }

    pub fn end_list(&mut self) -> GlResult {
        let open = self.legacy.lists.open.take().ok_or_else(|| error!(InvalidOperation, "there was no glNewList"))?;
        // The name keeps the list that it had (GL 4.6 compatibility §21.4).
        let calls = open.calls.ok_or_else(|| error!(OutOfMemory, "there was not enough memory for {}", open.name))?;
        let mut lists = self.shared.lists.lock();
        lists.make_room(1)?;
        lists.insert(open.name, Arc::new(calls));
        Ok(())
    }

    /// A list that does not exist, or is nested too deeply, does nothing. An error names the command that made it.
    pub fn call_list(&mut self, name: ListName) {
        let calls = self.shared.lists.lock().get(name).cloned();
        let (Some(calls), depth @ ..LIST_NESTING) = (calls, self.legacy.lists.depth) else { return };
        self.legacy.lists.depth = depth + 1;
        for call in &*calls {
            if let Err(error) = self.check_begin_end(call.inside_begin_end).and_then(|()| (call.action)(self)) {
                self.record_error(call.command, error);
            }
        }
        self.legacy.lists.depth = depth;
    }

    pub fn call_lists(&mut self, type_name: GLenum, names: &[u8]) -> GlResult {
        let base = self.state.legacy.list_base;
        for name in names.chunks_exact(list_name_bytes(type_name)?) {
            self.call_list(ListName(base.wrapping_add(list_offset(type_name, name))));
        }
        Ok(())
    }

    /// Runs a command that reads vertex arrays, so that it draws nothing and gives actions that own the vertices.
    pub fn dereference(&mut self, command: &mut dyn FnMut(&mut Self) -> GlResult) -> GlResult<Vec<Action>> {
        self.legacy.lists.dereferenced = Some(Vec::new());
        let outcome = command(self);
        let actions = self.legacy.lists.dereferenced.take();
        outcome.map(|()| actions.unwrap_or_default())
    }
}
