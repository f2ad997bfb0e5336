//! The data store of one buffer.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::{BufferView, ClientBytes, ClientRoom};
use crate::exec::allocation;
use crate::exec::fork::{self, Deferral};

/// `GL_MIN_MAP_BUFFER_ALIGNMENT`.
pub const ALIGNMENT: usize = 64;

/// Zeroed, aligned bytes that never move, so that a mapping can point into them while shaders use them.
/// `glBufferData` makes a new `Memory`: whoever holds the old one may go on using it.
#[derive(Default)]
pub struct Memory {
    /// Atomics, since a reference to them does not promise that they stay as they are.
    cells: Box<[AtomicU32]>,
    /// In bytes.
    aligned: Range<usize>,
    /// Keeps the driver's own threads from racing with a copy.
    lock: RwLock<()>,
}

impl Memory {
    /// `None` if the system has no room. Pages cost nothing until they are written.
    pub fn zeroed(size: usize) -> Option<Self> {
        allocation::check_kept(size).ok()?;
        let cells = bytemuck::try_zeroed_slice_box::<AtomicU32>(size.checked_add(ALIGNMENT)?.div_ceil(4)).ok()?;
        let start = cells.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        Some(Self { cells, aligned: start..start + size, lock: RwLock::new(()) })
    }

    pub fn size(&self) -> usize {
        self.aligned.len()
    }

    /// The first of these bytes, which must all be within the memory.
    fn pointer(&self, offset: usize, length: usize) -> *mut u8 {
        assert!(offset.checked_add(length).is_some_and(|end| end <= self.size()), "bytes are outside their buffer");
        self.cells.as_ptr().cast::<u8>().cast_mut().wrapping_add(self.aligned.start + offset)
    }

    /// Take one guard at a time: a second could wait behind another thread's writer.
    pub fn read(&self) -> Reader<'_> {
        Reader { memory: self, _deferral: fork::defer(), _guard: self.lock.read() }
    }

    /// Blocks while any other guard of this memory is alive.
    pub fn write(&self) -> Writer<'_> {
        Writer { memory: self, _deferral: fork::defer(), _guard: self.lock.write() }
    }

    /// Copies bytes to `offset` in `target`, which may be the same memory.
    pub fn copy_to(&self, bytes: Range<usize>, target: &Self, offset: usize) {
        let (from, to) = (self.pointer(bytes.start, bytes.len()), target.pointer(offset, bytes.len()));
        // In order of address, so as not to deadlock with the reverse copy.
        let order = std::ptr::from_ref(self).cmp(&std::ptr::from_ref(target));
        let _guards = (order.is_lt().then(|| self.read()), target.write(), order.is_gt().then(|| self.read()));
        // SAFETY: `pointer` has checked both ranges, and both memories are locked.
        unsafe { from.copy_to(to, bytes.len()) };
    }

    /// Where the first byte is, for a mapping.
    pub fn address(&self) -> usize {
        self.pointer(0, 0).expose_provenance()
    }
}

/// A [`Memory`] that the driver does not write meanwhile. Its methods panic at bytes outside the memory.
pub struct Reader<'a> {
    memory: &'a Memory,
    _guard: RwLockReadGuard<'a, ()>,
    _deferral: Deferral,
}

impl Reader<'_> {
    pub fn view(&self) -> BufferView<'_> {
        // SAFETY: the bytes outlive the guard, which keeps the driver's writers away.
        unsafe { BufferView::from_raw(self.memory.pointer(0, 0), self.memory.size()) }
    }

    pub fn bytes(&self, range: Range<usize>) -> ClientBytes<'_> {
        // SAFETY: `pointer` checks the range, and the guard keeps the driver's writers away.
        unsafe { ClientBytes::new(self.memory.pointer(range.start, range.len()), range.len()) }
    }

    #[cfg(test)]
    pub fn copy_out(&self, offset: usize, out: &mut [u8]) {
        self.bytes(offset..offset.saturating_add(out.len())).copy_out(0, out);
    }
}

/// A [`Memory`] that the driver reaches in no other way meanwhile. Its methods panic at bytes outside the memory.
pub struct Writer<'a> {
    memory: &'a Memory,
    _guard: RwLockWriteGuard<'a, ()>,
    _deferral: Deferral,
}

impl Writer<'_> {
    /// Take every binding of the buffer from one view, with [`BufferView::range`].
    pub fn view(&mut self) -> BufferView<'_> {
        let Memory { cells, aligned, .. } = self.memory;
        BufferView::of_cells(cells).range(aligned.clone())
    }

    pub fn room(&mut self, range: Range<usize>) -> ClientRoom<'_> {
        // SAFETY: `pointer` checks the range. The guard and the borrow of `self` keep all other users away.
        unsafe { ClientRoom::new(self.memory.pointer(range.start, range.len()), range.len()) }
    }

    pub fn copy_in(&mut self, offset: usize, bytes: &[u8]) {
        self.room(offset..offset.saturating_add(bytes.len())).copy_in(0, bytes.into());
    }

    /// Repeats `pattern`, which has from 1 to 1,024 bytes.
    pub fn fill(&mut self, bytes: Range<usize>, pattern: &[u8]) {
        let mut run = [0; 1024];
        let length = run.len() / pattern.len() * pattern.len();
        run[..length.min(bytes.len())].iter_mut().zip(pattern.iter().cycle()).for_each(|(slot, &byte)| *slot = byte);
        for offset in bytes.clone().step_by(length) {
            self.copy_in(offset, &run[..length.min(bytes.end - offset)]);
        }
    }
}
