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

    /// Guards of two different memories, taken in an order that cannot deadlock with the reverse copy.
    pub fn read_with_write<'a>(
        &'a self,
        other: &'a Self,
    ) -> (MappedRwLockReadGuard<'a, [u8]>, MappedRwLockWriteGuard<'a, [u8]>) {
        if std::ptr::from_ref(self) < std::ptr::from_ref(other) {
            (self.read(), other.write())
        } else {
            let written = other.write();
            (self.read(), written)
        }
    }

    /// Which of its bytes these are, if the application got them from a mapping.
    pub fn place_of(&self, bytes: &[u8]) -> Option<Range<usize>> {
        let start = bytes.as_ptr().addr().checked_sub(self.read().as_ptr().addr())?;
        Some(start..start + bytes.len()).filter(|range| range.end <= self.size())
    }

    /// Where the first byte is, for a mapping.
    pub fn address(&self) -> usize {
        self.write().as_mut_ptr().expose_provenance()
    }
}
