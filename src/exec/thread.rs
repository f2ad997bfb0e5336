//! Starts the driver's threads. No other code may.

use std::io;
use std::mem::MaybeUninit;
use std::ptr::{null_mut, without_provenance};

pub const STACK_BYTES: usize = 8 << 20;

/// Starts a thread that is never joined. It blocks every signal from its first instruction, so that the application's
/// handlers run on the application's threads, and it computes in the default floating-point state.
pub fn start(name: String, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // A thread inherits both from the one that starts it.
    let _blocked = BlockedSignals::new();
    let body = || {
        reset_floating_point();
        work();
    };
    std::thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(body).map(drop)
}

/// The process's `RLIMIT_AS`, in bytes.
pub fn address_space_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a limit.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur.try_into().unwrap_or(usize::MAX)
}

/// Holds the mask to go back to.
struct BlockedSignals(libc::sigset_t);

impl BlockedSignals {
    fn new() -> Self {
        let (mut all, mut before) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: both pointers are to sets, for which zeros are a valid value.
        unsafe {
            libc::sigfillset(all.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), before.as_mut_ptr());
            Self(before.assume_init())
        }
    }
}

impl Drop for BlockedSignals {
    fn drop(&mut self) {
        // SAFETY: the first pointer is to a set, and the second may be null.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, null_mut()) };
    }
}

fn reset_floating_point() {
    unsafe extern "C" {
        fn fesetenv(environment: *const libc::c_void) -> libc::c_int;
    }
    // SAFETY: this address is `FE_DFL_ENV` in glibc and musl, and that state is the one that Rust assumes.
    unsafe { fesetenv(without_provenance(usize::MAX)) };
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    fn blocked_signals() -> u64 {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigBlk:")).unwrap().trim(), 16).unwrap()
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    fn a_thread_inherits_neither_open_signals_nor_a_rounding_mode() {
        const FE_UPWARD: i32 = 0x800;
        unsafe extern "C" {
            fn fesetround(mode: i32) -> i32;
        }
        let (before, (sender, receiver)) = (blocked_signals(), std::sync::mpsc::channel());
        let report = move || sender.send((blocked_signals(), black_box(1f32) + black_box(1e-20))).unwrap();
        // SAFETY: this thread does no arithmetic until the mode is put back.
        unsafe { fesetround(FE_UPWARD) };
        let started = super::start("test".to_owned(), report);
        super::reset_floating_point();
        started.unwrap();
        let (blocked, sum) = receiver.recv().unwrap();
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGALRM, libc::SIGCHLD, libc::SIGRTMIN()] {
            assert_eq!(blocked >> (signal - 1) & 1, 1, "signal {signal}");
        }
        assert_eq!((sum, blocked_signals()), (1.0, before));
    }
}
