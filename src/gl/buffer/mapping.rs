//! Mapping (GL 4.6 §6.3). The application gets the buffer's own bytes, so flushing has nothing to move.

use super::{Buffer, checked_range};
use crate::gl::enums::*;
use crate::gl::{GlError, GlResult, ensure, error};
use std::ops::Range;

const READ_WRITE: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
/// The access bits that the store must have been made with.
const STORAGE_BITS: u32 = READ_WRITE | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
const NOT_WITH_READ: u32 = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
const ALL_BITS: u32 = STORAGE_BITS | NOT_WITH_READ | GL_MAP_FLUSH_EXPLICIT_BIT;
const ACCESS_NAMES: [(GLenum, u32); 3] =
    [(GL_READ_ONLY, GL_MAP_READ_BIT), (GL_WRITE_ONLY, GL_MAP_WRITE_BIT), (GL_READ_WRITE, READ_WRITE)];

pub struct Mapping {
    pub range: Range<usize>,
    /// `GL_MAP_*_BIT`s.
    pub access: u32,
}

impl Mapping {
    /// `GL_BUFFER_ACCESS`.
    pub fn access_name(&self) -> GLenum {
        ACCESS_NAMES.iter().find(|row| row.1 == self.access & READ_WRITE).map_or(GL_READ_WRITE, |row| row.0)
    }
}

fn check_access(access: u32) -> GlResult {
    let has = |bits| access & bits != 0;
    ensure!(!has(!ALL_BITS), InvalidValue, "{:#x} are not access bits", access & !ALL_BITS);
    ensure!(has(READ_WRITE), InvalidOperation, "the access has neither GL_MAP_READ_BIT nor GL_MAP_WRITE_BIT");
    ensure!(
        !(has(GL_MAP_READ_BIT) && has(NOT_WITH_READ)),
        InvalidOperation,
        "a mapping for reading cannot invalidate or be unsynchronized"
    );
    ensure!(
        has(GL_MAP_WRITE_BIT) || !has(GL_MAP_FLUSH_EXPLICIT_BIT),
        InvalidOperation,
        "GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT"
    );
    Ok(())
}

impl Buffer {
    /// `glMapBuffer`.
    pub fn map(&self, access: GLenum) -> GlResult<usize> {
        let row = ACCESS_NAMES.iter().find(|row| row.0 == access).ok_or_else(|| GlError::bad_enum("access", access))?;
        self.map_range(0, self.size() as isize, row.1)
    }

    /// `glMapBufferRange`: the address of the first mapped byte.
    pub fn map_range(&self, offset: isize, length: isize, access: u32) -> GlResult<usize> {
        let mut state = self.state.lock();
        let range = checked_range(offset, length, state.memory.size(), self.name)?;
        check_access(access)?;
        ensure!(!range.is_empty(), InvalidOperation, "there are no bytes to map");
        ensure!(state.mapping.is_none(), InvalidOperation, "{} is already mapped", self.name);
        let missing = access & STORAGE_BITS & !state.storage_flags;
        ensure!(missing == 0, InvalidOperation, "the storage flags of {} lack {missing:#x}", self.name);
        let address = state.memory.address() + range.start;
        state.mapping = Some(Mapping { range, access });
        Ok(address)
    }

    /// `glFlushMappedBufferRange`.
    pub fn flush_range(&self, offset: isize, length: isize) -> GlResult {
        let state = self.state.lock();
        let mapping = state.mapping.as_ref().ok_or_else(|| self.not_mapped())?;
        ensure!(
            mapping.access & GL_MAP_FLUSH_EXPLICIT_BIT != 0,
            InvalidOperation,
            "{} is mapped without GL_MAP_FLUSH_EXPLICIT_BIT",
            self.name
        );
        checked_range(offset, length, mapping.range.len(), "the mapping").map(drop)
    }

    pub fn unmap(&self) -> GlResult {
        self.state.lock().mapping.take().map(drop).ok_or_else(|| self.not_mapped())
    }

    /// `glGetBufferPointerv`.
    pub fn pointer(&self, name: GLenum) -> GlResult<usize> {
        if name != GL_BUFFER_MAP_POINTER {
            return Err(GlError::bad_enum("buffer pointer", name));
        }
        let state = self.state.lock();
        Ok(state.mapping.as_ref().map_or(0, |mapping| state.memory.address() + mapping.range.start))
    }

    fn not_mapped(&self) -> GlError {
        error!(InvalidOperation, "{} is not mapped", self.name)
    }
}
