//! The bytes of a buffer.

use parking_lot::{MappedRwLockReadGuard, MappedRwLockWriteGuard, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::ops::Range;

/// `GL_MIN_MAP_BUFFER_ALIGNMENT`.
pub const ALIGNMENT: usize = 64;

/// Zeroed, aligned bytes that never move, so that a mapping can point into them while shaders use them.
/// `glBufferData` makes a new `Memory`: whoever holds the old one may go on using it.
#[derive(Default)]
pub struct Memory {
    allocation: RwLock<Box<[u8]>>,
    aligned: Range<usize>,
}

impl Memory {
    /// `None` if the system has no room. Pages cost nothing until they are written.
    pub fn zeroed(size: usize) -> Option<Self> {
        let allocation = bytemuck::try_zeroed_slice_box::<u8>(size.checked_add(ALIGNMENT)?).ok()?;
        let start = allocation.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        Some(Self { allocation: RwLock::new(allocation), aligned: start..start + size })
    }

    pub fn size(&self) -> usize {
        self.aligned.len()
    }

    /// Take one guard at a time: a second could wait behind another thread's writer.
    pub fn read(&self) -> MappedRwLockReadGuard<'_, [u8]> {
        RwLockReadGuard::map(self.allocation.read(), |bytes| &bytes[self.aligned.clone()])
    }

    /// Blocks while any other guard of this memory is alive.
    pub fn write(&self) -> MappedRwLockWriteGuard<'_, [u8]> {
        RwLockWriteGuard::map(self.allocation.write(), |bytes| &mut bytes[self.aligned.clone()])
    }

    /// Where the first byte is, for a mapping.
    pub fn address(&self) -> usize {
        self.write().as_mut_ptr().expose_provenance()
    }
}
