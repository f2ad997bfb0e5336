//! Memory whose size the application decides.
//!
//! Rust aborts when an ordinary allocation fails, and the driver makes many small ones. So what the application can
//! make grow goes through here, and fails while there is still [`HEADROOM`] for those. Scratch memory, which is bounded
//! and soon given back, may use the headroom, so that a context which has been refused an object can still draw.

use std::cell::Cell;
use std::hint::black_box;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

const HEADROOM: usize = 32 << 20;
/// How much a thread takes between two looks at the headroom.
const UNCHECKED_BYTES: usize = 4 << 20;
/// When glibc can reserve no more arenas, even the smallest allocation takes a page.
const LEAST_BYTES: usize = 4096;
/// One call may take this much of the headroom without asking.
const NEGLIGIBLE_BYTES: usize = 16 << 10;

/// A block from the allocator, whose pages are never touched.
fn allocate(bytes: usize) -> Result<Vec<u8>, OutOfMemory> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes).map_err(|_| OutOfMemory)?;
    // An allocation that nothing sees would be optimised away.
    Ok(black_box(block))
}

/// Whether the kernel would give this much more. Asking leaves the allocator as it was.
pub fn can_map(bytes: usize) -> bool {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: a new mapping, at an address that the kernel chooses, which nothing else sees before it is removed.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

/// The allocator may have the room in pieces that it has not given back to the kernel.
#[cold]
fn check_in_pieces(bytes: usize) -> Result<(), OutOfMemory> {
    const PIECE: usize = 512 << 10;
    let (_wanted, mut pieces) = (allocate(bytes)?, [const { Vec::new() }; HEADROOM / PIECE]);
    pieces.iter_mut().try_for_each(|piece| allocate(PIECE).map(|block| *piece = block))
}

/// Called before about this many bytes are allocated for something that outlives the call.
pub fn check_kept(bytes: usize) -> Result<(), OutOfMemory> {
    thread_local! {
        static UNCHECKED: Cell<usize> = const { Cell::new(0) };
    }
    UNCHECKED.set(UNCHECKED.get().saturating_add(bytes.max(LEAST_BYTES)));
    if UNCHECKED.get() >= UNCHECKED_BYTES {
        if !can_map(bytes.saturating_add(HEADROOM)) {
            check_in_pieces(bytes)?;
        }
        UNCHECKED.set(0);
    }
    Ok(())
}

/// Called before ordinary allocations of up to this many bytes in all, which the call frees again.
pub fn check_scratch(bytes: usize) -> Result<(), OutOfMemory> {
    if bytes <= NEGLIGIBLE_BYTES { Ok(()) } else { allocate(bytes).map(drop) }
}

/// Makes room for more items in a list that the application can make as long as it likes.
#[inline]
pub fn reserve_kept<T>(list: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if list.capacity() - list.len() < more {
        let bytes = list.len().saturating_add(more).max(2 * list.capacity()).saturating_mul(size_of::<T>());
        if bytes > NEGLIGIBLE_BYTES {
            check_kept(bytes)?;
        }
    }
    reserve_scratch(list, more)
}

/// Makes room for more items in a list of bounded length.
#[inline]
pub fn reserve_scratch<T>(list: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    list.try_reserve(more).map_err(|_| OutOfMemory)
}

/// [`Vec::resize`] with zeros, for a list of bounded length.
#[inline]
pub fn resize_scratch<T: Clone + Default>(list: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    reserve_scratch(list, len.saturating_sub(list.len()))?;
    list.resize(len, T::default());
    Ok(())
}
