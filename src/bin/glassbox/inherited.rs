//! What the command's caller set up, which the program that it runs must get unchanged.

use std::os::unix::process::CommandExt;
use std::process::Command;

#[derive(Clone, Copy)]
pub struct Inherited {
    on_broken_pipe: libc::sighandler_t,
}

impl Inherited {
    /// Prepares the process as Rust's runtime would, but so that it can be undone. Call it before anything is opened.
    pub fn set_aside() -> Self {
        for stream in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
            // A file that took the number of a closed stream would get our messages. The filler closes at `exec`.
            // SAFETY: the path is a C string, and the other call takes no pointer.
            unsafe {
                if libc::fcntl(stream, libc::F_GETFD) == -1 {
                    libc::open(c"/dev/null".as_ptr(), libc::O_RDWR | libc::O_CLOEXEC);
                }
            }
        }
        // SAFETY: no handler is installed.
        Self { on_broken_pipe: unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) } }
    }

    /// `Command` by itself always resets `SIGPIPE`.
    pub fn hand_on(self, command: &mut Command) {
        // SAFETY: `signal` is async-signal-safe, and only `SIG_DFL` and `SIG_IGN` survive the `exec` that started us.
        unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGPIPE, self.on_broken_pipe);
                Ok(())
            })
        };
    }
}
