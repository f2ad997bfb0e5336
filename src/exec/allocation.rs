//! Memory whose size the application decides.
//!
//! Rust aborts when an ordinary allocation fails, and the driver makes many small ones. So what the application can
//! make grow goes through here, and fails while there is still [`HEADROOM`] for those. Scratch memory, which is bounded
//! and soon given back, may use the headroom, so that a context which has been refused an object can still draw.

use std::cell::Cell;
use std::hint::black_box;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Above 32 MiB, so that asking for it does not move glibc's threshold for `mmap`.
const HEADROOM: usize = 64 << 20;
/// How much a thread takes between two looks at the headroom.
const UNCHECKED_BYTES: usize = 4 << 20;
/// When glibc can reserve no more arenas, even the smallest allocation takes a page.
const LEAST_BYTES: usize = 4096;

/// Whether the allocator could give this much now. The pages are never touched.
fn probe(bytes: usize) -> Result<(), OutOfMemory> {
    let mut block = Vec::<u8>::new();
    block.try_reserve_exact(bytes).map_err(|_| OutOfMemory)?;
    // An allocation that nothing sees would be optimised away.
    black_box(block.as_ptr());
    Ok(())
}

/// Called before about this many bytes are allocated for something that outlives the call.
pub fn check_kept(bytes: usize) -> Result<(), OutOfMemory> {
    thread_local! {
        static UNCHECKED: Cell<usize> = const { Cell::new(0) };
    }
    UNCHECKED.set(UNCHECKED.get().saturating_add(bytes.max(LEAST_BYTES)));
    if UNCHECKED.get() >= UNCHECKED_BYTES {
        probe(bytes.saturating_add(HEADROOM))?;
        UNCHECKED.set(0);
    }
    Ok(())
}

/// Called before ordinary allocations of up to this many bytes in all, which the call frees again.
pub fn check_scratch(bytes: usize) -> Result<(), OutOfMemory> {
    const NEGLIGIBLE: usize = 16 << 10;
    if bytes <= NEGLIGIBLE { Ok(()) } else { probe(bytes) }
}

/// Makes room for more items in a list that the application can make as long as it likes.
#[inline]
pub fn reserve_kept<T>(list: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if list.capacity() - list.len() < more {
        check_kept(list.len().saturating_add(more).max(2 * list.capacity()).saturating_mul(size_of::<T>()))?;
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
