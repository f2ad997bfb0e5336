//! Runs a program as a child, while behaving as nearly as possible as if the command had become it.

use crate::Status;
use std::io;
use std::mem::MaybeUninit;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::ptr::null_mut;

/// Those that stop a job are left alone, so that the shell sees the command stop with its child.
const PASSED_ON: [i32; 9] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGABRT,
    libc::SIGALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGWINCH,
];
/// A terminal sends these to the whole job, so the child has them already.
const FROM_TERMINAL: [i32; 3] = [libc::SIGINT, libc::SIGQUIT, libc::SIGWINCH];

fn signal_set(signals: impl IntoIterator<Item = i32>) -> libc::sigset_t {
    let mut set = MaybeUninit::uninit();
    // SAFETY: `sigemptyset` initialises the set.
    unsafe {
        libc::sigemptyset(set.as_mut_ptr());
        for signal in signals {
            libc::sigaddset(set.as_mut_ptr(), signal);
        }
        set.assume_init()
    }
}

/// Runs a program to its end, passing signals on. They stay blocked afterwards, so that a second Ctrl-C does not lose
/// the report. The process must have no other thread.
pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    let (awaited, mut inherited) = (signal_set(PASSED_ON.into_iter().chain([libc::SIGCHLD])), signal_set([]));
    // SAFETY: both sets are valid. The closure makes only async-signal-safe calls.
    unsafe {
        libc::sigprocmask(libc::SIG_BLOCK, &awaited, &mut inherited);
        // If it were ignored, the child's status would be thrown away.
        let on_child = libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        command.pre_exec(move || {
            libc::signal(libc::SIGCHLD, on_child);
            libc::sigprocmask(libc::SIG_SETMASK, &inherited, null_mut());
            // The one way to pass SIGKILL on.
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
    let mut child = command.spawn()?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        let mut details = MaybeUninit::<libc::siginfo_t>::zeroed();
        // SAFETY: the set is valid, and zeros are a valid `siginfo_t`.
        let (signal, details) = unsafe { (libc::sigwaitinfo(&awaited, details.as_mut_ptr()), details.assume_init()) };
        let is_shared = details.si_code == libc::SI_KERNEL && FROM_TERMINAL.contains(&signal);
        if PASSED_ON.contains(&signal) && !is_shared {
            // SAFETY: the child has not been waited for, so its id is still its own.
            unsafe { libc::kill(child.id() as i32, signal) };
        }
    }
}

/// Ends as the child did: by its signal, or else by returning its status.
pub fn end_like(status: ExitStatus) -> Status {
    let Some(signal) = status.signal() else { return status.code().unwrap_or(1) as Status };
    // SAFETY: the set is valid, and the other calls take no pointers.
    unsafe {
        // A core dump of the command would replace the program's.
        libc::prctl(libc::PR_SET_DUMPABLE, 0);
        libc::signal(signal, libc::SIG_DFL);
        libc::sigprocmask(libc::SIG_UNBLOCK, &signal_set([signal]), null_mut());
        libc::raise(signal);
    }
    // The first process of a container cannot signal itself.
    128 + signal as Status
}
