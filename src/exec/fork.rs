//! Keeps `fork` from copying a lock that another thread holds, which nothing in the child would ever release.
//!
//! Code that takes locks runs under a [`Deferral`]. A fork waits until no other thread has one, and meanwhile no
//! thread gets one. Worker threads must not ask for one, since the thread that waits for them has it already.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use parking_lot::lock_api::{self, RawMutex};

/// A fork goes ahead after this long, so that it cannot hang. The child then must not use what was locked.
const PATIENCE: Duration = Duration::from_secs(10);
const NAP: Duration = Duration::from_micros(100);

/// The threads that have a deferral.
static DEFERRING: AtomicUsize = AtomicUsize::new(0);
/// The threads that are in `fork`.
static FORKING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// How many deferrals this thread has. Its own fork counts as one, so that other handlers can call GL.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// While it lives, other threads do not fork. They nest, and only the outermost costs an atomic operation.
pub struct Deferral(PhantomData<*const ()>);

#[inline]
pub fn defer() -> Deferral {
    if DEPTH.replace(DEPTH.get() + 1) == 0 {
        join_deferring();
    }
    Deferral(PhantomData)
}

impl Drop for Deferral {
    #[inline]
    fn drop(&mut self) {
        if DEPTH.replace(DEPTH.get() - 1) == 1 {
            DEFERRING.fetch_sub(1, SeqCst);
        }
    }
}

fn join_deferring() {
    static IS_REGISTERED: AtomicBool = AtomicBool::new(false);
    if !IS_REGISTERED.load(Relaxed) && !IS_REGISTERED.swap(true, Relaxed) {
        // SAFETY: the handlers are safe functions, and the C library forgets them if this code is unloaded.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
    }
    loop {
        DEFERRING.fetch_add(1, SeqCst);
        if FORKING.load(SeqCst) == 0 {
            return;
        }
        DEFERRING.fetch_sub(1, SeqCst);
        while FORKING.load(SeqCst) != 0 {
            std::thread::sleep(NAP);
        }
    }
}

extern "C" fn before_fork() {
    // It has one of its own only if a signal handler forks.
    let own = usize::from(DEPTH.replace(DEPTH.get() + 1) > 0);
    FORKING.fetch_add(1, SeqCst);
    let start = Instant::now();
    while DEFERRING.load(SeqCst) > own && start.elapsed() < PATIENCE {
        std::thread::sleep(NAP);
    }
}

extern "C" fn in_parent() {
    DEPTH.set(DEPTH.get() - 1);
    FORKING.fetch_sub(1, SeqCst);
}

extern "C" fn in_child() {
    DEPTH.set(DEPTH.get() - 1);
    DEFERRING.store(usize::from(DEPTH.get() > 0), SeqCst);
    FORKING.store(0, SeqCst);
}

/// A mutex that defers forks while it is held.
pub type Mutex<T> = lock_api::Mutex<DeferringLock, T>;
pub type MutexGuard<'a, T> = lock_api::MutexGuard<'a, DeferringLock, T>;
pub type MappedMutexGuard<'a, T> = lock_api::MappedMutexGuard<'a, DeferringLock, T>;

pub struct DeferringLock(parking_lot::RawMutex);

// SAFETY: the inner mutex does all the locking.
unsafe impl RawMutex for DeferringLock {
    const INIT: Self = Self(parking_lot::RawMutex::INIT);
    type Guard = (<parking_lot::RawMutex as RawMutex>::Guard, Deferral);

    fn lock(&self) -> Self::Guard {
        let deferral = defer();
        (self.0.lock(), deferral)
    }

    fn try_lock(&self) -> Option<Self::Guard> {
        let deferral = defer();
        Some((self.0.try_lock()?, deferral))
    }

    unsafe fn unlock(&self, (guard, _deferral): Self::Guard) {
        // SAFETY: the caller holds this mutex, and so the inner one, whose guard this is.
        unsafe { self.0.unlock(guard) };
    }

    fn is_locked(&self) -> bool {
        self.0.is_locked()
    }
}
