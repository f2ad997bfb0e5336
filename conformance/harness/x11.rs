//! An X server for one case.

use super::process::{bare, missing};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

pub struct XServer {
    child: Child,
    /// The value for `DISPLAY`.
    pub display: String,
}

impl XServer {
    pub fn start() -> Self {
        Self::start_with(&[])
    }

    pub fn start_with(options: &[&str]) -> Self {
        let mut command = bare("Xvfb");
        command.args(options);
        // It finds a free number, and writes it when it is ready.
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24"]);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap_or_else(|_| missing("Xvfb"));
        let mut server = Self { child, display: String::new() };
        let number = BufReader::new(server.child.stdout.as_mut().expect("stdout is piped")).lines().next();
        server.display = format!(":{}", number.expect("Xvfb starts").expect("it writes a number"));
        server
    }
}

impl Drop for XServer {
    fn drop(&mut self) {
        // SAFETY: the id is that of our child, which has not been waited for. SIGTERM lets it remove its socket.
        unsafe { libc::kill(self.child.id() as i32, libc::SIGTERM) };
        let _ = self.child.wait();
    }
}
