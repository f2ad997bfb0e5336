//! Buffer objects (GL 4.6 §6).

mod bindings;
mod data;
mod mapping;
#[cfg(test)]
mod tests;

pub use crate::exec::buffer::Memory;
pub use bindings::{BLOCK_OFFSET_ALIGNMENT, BufferBindings, BufferRange, BufferTarget, IndexedTarget, Span};

use super::enums::*;
use super::namespace::object_name;
use super::{Context, GlError, GlResult, ensure, error};
use crate::exec::fork::Mutex;
use mapping::Mapping;
use std::fmt::Display;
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
        self.memory_outside_mapping(|_| true)
    }

    /// As [`Self::memory`], for a command that minds only a mapping of the bytes in `range`.
    pub fn memory_for(&self, range: &Range<usize>) -> GlResult<Arc<Memory>> {
        self.memory_outside_mapping(|mapped| mapped.start < range.end && range.start < mapped.end)
    }

    fn memory_outside_mapping(&self, minds: impl Fn(&Range<usize>) -> bool) -> GlResult<Arc<Memory>> {
        let state = self.state.lock();
        let blocks = |mapping: &Mapping| mapping.access & GL_MAP_PERSISTENT_BIT == 0 && minds(&mapping.range);
        ensure!(!state.mapping.as_ref().is_some_and(blocks), InvalidOperation, "{} is mapped", self.name);
        Ok(state.memory.clone())
    }

    /// `glGetBufferParameteri64v`.
    pub fn parameter(&self, name: GLenum, is_es: bool) -> GlResult<i64> {
        let state = self.state.lock();
        let mapping = state.mapping.as_ref();
        Ok(match name {
            GL_BUFFER_SIZE => state.memory.size() as i64,
            GL_BUFFER_USAGE => state.usage.into(),
            GL_BUFFER_IMMUTABLE_STORAGE => state.immutable.into(),
            GL_BUFFER_STORAGE_FLAGS => state.storage_flags.into(),
            GL_BUFFER_MAPPED => mapping.is_some().into(),
            // The only access that OES_mapbuffer knows.
            GL_BUFFER_ACCESS if is_es && mapping.is_none() => GL_WRITE_ONLY.into(),
            GL_BUFFER_ACCESS => mapping.map_or(GL_READ_WRITE, Mapping::access_name).into(),
            GL_BUFFER_ACCESS_FLAGS => mapping.map_or(0, |mapping| mapping.access).into(),
            GL_BUFFER_MAP_OFFSET => mapping.map_or(0, |mapping| mapping.range.start as i64),
            GL_BUFFER_MAP_LENGTH => mapping.map_or(0, |mapping| mapping.range.len() as i64),
            _ => return Err(GlError::bad_enum("buffer parameter", name)),
        })
    }
}

/// The `size` bytes at `offset`, or `GL_INVALID_VALUE` if they are not all among the `available` bytes of `whole`.
fn checked_range(offset: isize, size: isize, available: usize, whole: impl Display) -> GlResult<Range<usize>> {
    ensure!(offset >= 0 && size >= 0, InvalidValue, "offset {offset} or size {size} is negative");
    let range = offset as usize..offset as usize + size as usize;
    ensure!(
        range.end <= available,
        InvalidValue,
        "{size} bytes at {offset} pass the end of {whole}, which has {available}"
    );
    Ok(range)
}

impl Context {
    /// The buffer bound to a target, or `GL_INVALID_OPERATION`.
    pub fn buffer_at(&self, target: GLenum) -> GlResult<Arc<Buffer>> {
        let buffer = self.bound_buffer(BufferTarget::from_gl(target)?).cloned();
        buffer.ok_or_else(|| error!(InvalidOperation, "no buffer is bound to {}", EnumName(target)))
    }

    pub fn delete_buffers(&mut self, names: &[BufferName]) {
        for &name in names {
            let Some(buffer) = self.shared.buffers.lock().remove(name) else { continue };
            buffer.state.lock().mapping = None;
            self.unbind_buffer(&buffer);
        }
    }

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
