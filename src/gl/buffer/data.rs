//! Making, writing, reading and copying a buffer's bytes (GL 4.6 §6.2 and §6.6).
//!
//! The application's memory comes as a function that is called once the size has been checked. It may be a persistent
//! mapping of the very buffer, in which case the bytes are moved as by `memmove`.

use super::{Buffer, BufferState, Memory, checked_range};
use crate::exec::buffer::{ClientBytes, ClientRoom};
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure, error};
use std::ops::Range;
use std::sync::Arc;

const USAGES: [GLenum; 9] = [
    GL_STREAM_DRAW,
    GL_STREAM_READ,
    GL_STREAM_COPY,
    GL_STATIC_DRAW,
    GL_STATIC_READ,
    GL_STATIC_COPY,
    GL_DYNAMIC_DRAW,
    GL_DYNAMIC_READ,
    GL_DYNAMIC_COPY,
];
const MUTABLE_FLAGS: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT;
const ALL_FLAGS: u32 = MUTABLE_FLAGS | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | GL_CLIENT_STORAGE_BIT;

impl Buffer {
    /// `glBufferData`.
    pub fn set_data(&self, size: usize, data: Option<ClientBytes>, usage: GLenum) -> GlResult {
        if !USAGES.contains(&usage) {
            return Err(GlError::bad_enum("buffer usage", usage));
        }
        self.replace_store(size, data, usage, None)
    }

    /// `glBufferStorage`.
    pub fn set_storage(&self, size: usize, data: Option<ClientBytes>, flags: u32) -> GlResult {
        let has = |bits| flags & bits != 0;
        ensure!(size > 0, InvalidValue, "the size is 0");
        ensure!(!has(!ALL_FLAGS), InvalidValue, "{:#x} are not storage flags", flags & !ALL_FLAGS);
        ensure!(
            !has(GL_MAP_PERSISTENT_BIT) || has(GL_MAP_READ_BIT | GL_MAP_WRITE_BIT),
            InvalidValue,
            "GL_MAP_PERSISTENT_BIT needs GL_MAP_READ_BIT or GL_MAP_WRITE_BIT"
        );
        ensure!(
            !has(GL_MAP_COHERENT_BIT) || has(GL_MAP_PERSISTENT_BIT),
            InvalidValue,
            "GL_MAP_COHERENT_BIT needs GL_MAP_PERSISTENT_BIT"
        );
        self.replace_store(size, data, GL_DYNAMIC_DRAW, Some(flags))
    }

    /// If there is no memory, the old store stays.
    fn replace_store(
        &self,
        size: usize,
        data: Option<ClientBytes>,
        usage: GLenum,
        immutable_flags: Option<u32>,
    ) -> GlResult {
        let mut state = self.state.lock();
        ensure!(!state.immutable, InvalidOperation, "{} has immutable storage", self.name);
        let memory = Memory::zeroed(size).ok_or_else(|| error!(OutOfMemory, "no memory for {size} bytes"))?;
        if let Some(data) = data {
            memory.write().room(0..size).copy_in(0, data);
        }
        let (storage_flags, immutable) = (immutable_flags.unwrap_or(MUTABLE_FLAGS), immutable_flags.is_some());
        *state = BufferState { memory: Arc::new(memory), usage, storage_flags, immutable, mapping: None };
        Ok(())
    }

    /// Checks a range, and that no mapping of it is in the way.
    fn access(&self, offset: isize, size: isize) -> GlResult<(Arc<Memory>, Range<usize>)> {
        let range = checked_range(offset, size, self.size(), self.name)?;
        let memory = self.memory_for(&range)?;
        // Another thread may have replaced the store in between.
        checked_range(offset, size, memory.size(), self.name).map(|range| (memory, range))
    }

    /// `glBufferSubData`.
    pub fn write<'a>(&self, offset: isize, size: isize, data: impl FnOnce() -> GlResult<ClientBytes<'a>>) -> GlResult {
        let (memory, range) = self.access(offset, size)?;
        let is_dynamic = {
            let state = self.state.lock();
            !state.immutable || state.storage_flags & GL_DYNAMIC_STORAGE_BIT != 0
        };
        ensure!(is_dynamic, InvalidOperation, "the storage of {} lacks GL_DYNAMIC_STORAGE_BIT", self.name);
        let data = data()?;
        memory.write().room(range).copy_in(0, data);
        Ok(())
    }

    /// `glGetBufferSubData`.
    pub fn read<'a>(&self, offset: isize, size: isize, out: impl FnOnce() -> GlResult<ClientRoom<'a>>) -> GlResult {
        let (memory, range) = self.access(offset, size)?;
        self.memory()?;
        out()?.copy_in(0, memory.read().bytes(range));
        Ok(())
    }

    /// `glCopyBufferSubData`.
    pub fn copy_to(&self, target: &Self, read_offset: isize, write_offset: isize, size: isize) -> GlResult {
        let (source_memory, target_memory) = (self.memory()?, target.memory()?);
        let from = checked_range(read_offset, size, source_memory.size(), self.name)?;
        let to = checked_range(write_offset, size, target_memory.size(), target.name)?;
        if Arc::ptr_eq(&source_memory, &target_memory) {
            ensure!(
                from.end <= to.start || to.end <= from.start,
                InvalidValue,
                "bytes {from:?} and {to:?} of {} overlap",
                self.name
            );
        }
        source_memory.copy_to(from, &target_memory, to.start);
        Ok(())
    }

    /// `glInvalidateBufferSubData`, or `glInvalidateBufferData` with no span. Keeping the bytes is as good as any.
    pub fn invalidate(&self, span: super::Span) -> GlResult {
        let (offset, size) = span.unwrap_or((0, self.size() as isize));
        self.access(offset, size).map(drop)
    }
}
