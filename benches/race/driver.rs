//! Starts processes on one driver or the other.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const GLASSBOX: &str = env!("CARGO_BIN_EXE_glassbox");

#[derive(Clone, Copy, PartialEq)]
pub enum Driver {
    Glassbox,
    /// Glassbox, drawing on the calling thread alone.
    OneThread,
    System,
}

pub const RIVALS: [Driver; 2] = [Driver::Glassbox, Driver::System];

pub struct Work {
    pub renderer: String,
    /// The numbers of each line that the worker printed.
    pub rows: Vec<Vec<f64>>,
    /// Of the whole process.
    pub seconds: f64,
}

impl Driver {
    pub fn command(self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(if self == Self::System { program.as_ref() } else { GLASSBOX.as_ref() });
        if self != Self::System {
            command.args(["run", "--"]).arg(program);
        }
        if self == Self::OneThread {
            command.env("GLASSBOX_THREADS", "1");
        }
        // No figure may come from a cache, and cargo's search path would slow every load.
        command.env("MESA_SHADER_CACHE_DISABLE", "true").env_remove("LD_LIBRARY_PATH").stderr(Stdio::null());
        command
    }

    /// Another driver answers when ours fails to load.
    pub fn check_renderer(self, renderer: &str) {
        assert_eq!(renderer.contains("Glassbox"), self != Self::System, "the wrong driver answered: {renderer}");
    }

    pub fn work(self, task: &[impl AsRef<OsStr>]) -> Work {
        let mut command = self.command(std::env::current_exe().expect("the executable has a path"));
        let (text, seconds) =
            timed(command.arg("--worker").args(task).stderr(Stdio::inherit())).expect("the worker failed");
        let mut lines = text.lines();
        let renderer = lines.next().unwrap_or_default().to_owned();
        self.check_renderer(&renderer);
        let numbers = |line: &str| line.split(' ').filter_map(|number| number.parse().ok()).collect();
        Work { renderer, rows: lines.map(numbers).collect(), seconds }
    }
}

/// The output and the wall time of a command. `None` if it is missing or fails.
pub fn timed(command: &mut Command) -> Option<(String, f64)> {
    let start = Instant::now();
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some((String::from_utf8_lossy(&output.stdout).into_owned(), start.elapsed().as_secs_f64()))
}
