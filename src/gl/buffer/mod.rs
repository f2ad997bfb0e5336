//! Buffer objects (GL 4.6 §6).

mod bindings;
pub mod memory;

pub use bindings::{BufferBindings, BufferRange, BufferTarget, IndexedTarget};
pub use memory::Memory;

use super::enums::*;
use super::namespace::object_name;
use super::{Context, GlResult, ensure};
use parking_lot::Mutex;
use std::ops::Range;
use std::sync::Arc;

object_name!(BufferName, "buffer");

pub struct Buffer {
    pub name: BufferName,
    state: Mutex<BufferState>,
}

struct BufferState {
    memory: Arc<Memory>,
    usage: GLenum,
    storage_flags: u32,
    immutable: bool,
    mapping: Option<Mapping>,
}

struct Mapping {
    range: Range<usize>,
    /// `GL_MAP_*_BIT`s.
    access: u32,
}

impl Buffer {
    pub fn new(name: BufferName) -> Arc<Self> {
        let state = BufferState {
            memory: Arc::default(),
            usage: GL_STATIC_DRAW,
            storage_flags: 0,
            immutable: false,
            mapping: None,
        };
        Arc::new(Self { name, state: Mutex::new(state) })
    }

    pub fn size(&self) -> usize {
        self.state.lock().memory.size()
    }

    /// The bytes, for a command that reads or writes them: `GL_INVALID_OPERATION` if the buffer is mapped, unless
    /// persistently (GL 4.6 §6.3.2).
    pub fn memory(&self) -> GlResult<Arc<Memory>> {
        let state = self.state.lock();
        let usable = state.mapping.as_ref().is_none_or(|mapping| mapping.access & GL_MAP_PERSISTENT_BIT != 0);
        ensure!(usable, InvalidOperation, "{} is mapped", self.name);
        Ok(state.memory.clone())
    }
}

impl Context {
    /// An existing buffer, or `GL_INVALID_OPERATION`.
    pub fn buffer(&self, name: BufferName) -> GlResult<Arc<Buffer>> {
        self.shared.buffers.lock().existing(name).cloned()
    }

    /// The buffer that a bind command names, made now if this is its first binding. `None` for name 0.
    pub fn buffer_to_bind(&self, name: BufferName) -> GlResult<Option<Arc<Buffer>>> {
        if name.0 == 0 {
            return Ok(None);
        }
        let mut buffers = self.shared.buffers.lock();
        Ok(Some(buffers.get_or_create(name, !self.api.is_core(), || Buffer::new(name))?.clone()))
    }
}
