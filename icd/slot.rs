//! Where a thread's GL calls find their context, and how another thread takes it away.
//!
//! A call marks the slot as in use and then reads it. A taker empties it and then reads the mark. One of them must see
//! what the other wrote, which needs a fence on both sides. The taker has the kernel run both, so a call pays for none.

use crate::gl::Context;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, compiler_fence};
use std::time::Duration;

pub struct Slot {
    context: AtomicPtr<Context>,
    is_in_use: AtomicBool,
}

thread_local! {
    /// It has no destructor, so calls from `atexit` handlers still work.
    static OWN: Slot = const { Slot { context: AtomicPtr::new(ptr::null_mut()), is_in_use: AtomicBool::new(false) } };
}

/// The calling thread's slot, which lives as long as the thread.
#[inline(always)]
pub fn own() -> NonNull<Slot> {
    OWN.with(|slot| NonNull::from(slot))
}

/// Makes this thread's GL calls go to `context`.
///
/// # Safety
/// Until the next call on this thread or [`Slot::revoke`], the context must stay alive, and nothing else may use it
/// during [`with_context`].
pub unsafe fn set(context: Option<NonNull<Context>>) {
    OWN.with(|slot| slot.context.store(context.map_or(ptr::null_mut(), NonNull::as_ptr), Relaxed));
}

pub fn has_context() -> bool {
    OWN.with(|slot| !slot.context.load(Relaxed).is_null())
}

struct InUse<'a>(&'a Slot);

impl Drop for InUse<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.is_in_use.store(false, Release);
    }
}

/// Runs `work` on this thread's context, if it has one.
///
/// # Safety
/// `work` must not come here again, change what is current, or run the application's code.
#[inline(always)]
pub unsafe fn with_context<R>(work: impl FnOnce(&mut Context) -> R) -> Option<R> {
    // SAFETY: this thread is alive.
    let slot = InUse(unsafe { own().as_ref() });
    slot.0.is_in_use.store(true, Relaxed);
    compiler_fence(SeqCst);
    // SAFETY: by the contracts of `set` and of this function. `revoke` waits for the mark to go.
    Some(work(unsafe { slot.0.context.load(Relaxed).as_mut() }?))
}

/// Puts a memory fence into every running thread of the process. False if the kernel cannot.
fn fence_all_threads() -> bool {
    const REGISTER_PRIVATE_EXPEDITED: libc::c_int = 16;
    const PRIVATE_EXPEDITED: libc::c_int = 8;
    // SAFETY: `membarrier` takes no pointers.
    let run = |command: libc::c_int| unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) } == 0;
    run(REGISTER_PRIVATE_EXPEDITED) && run(PRIVATE_EXPEDITED)
}

impl Slot {
    pub fn is_in_use(&self) -> bool {
        self.is_in_use.load(Acquire)
    }

    /// Leaves another thread with no context, once the call that it is in has ended. False if it may still have it.
    pub fn revoke(&self) -> bool {
        if !fence_all_threads() {
            return false;
        }
        self.context.store(ptr::null_mut(), SeqCst);
        let is_seen = fence_all_threads();
        while is_seen && self.is_in_use() {
            std::thread::sleep(Duration::from_micros(100));
        }
        is_seen
    }
}
