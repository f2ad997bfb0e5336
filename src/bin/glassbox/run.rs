//! `glassbox run`.

use crate::driver::{self, Route};
use crate::report::{self, Recording};
use crate::supervise;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

// As `env` and `timeout` have them, apart from any status that the program is likely to give.
const OWN_FAILURE: u8 = 125;
const CANNOT_RUN: u8 = 126;
const NOT_FOUND: u8 = 127;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    recording: report::Options,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

pub fn run(arguments: Arguments) -> ExitCode {
    launch(&arguments).unwrap_or_else(|message| {
        eprintln!("glassbox: {message}");
        ExitCode::from(OWN_FAILURE)
    })
}

fn launch(arguments: &Arguments) -> Result<ExitCode, String> {
    let folder = driver::unpacked(Route::Direct)?;
    let program = &arguments.command[0];
    let mut command = Command::new(program);
    command.args(&arguments.command[1..]).envs(driver::environment(Route::Direct, &folder));
    if !arguments.recording.needs_journal() {
        // Becomes the program, so that signals and the exit status need no passing on.
        return Ok(cannot_run(program, &command.exec()));
    }
    let recording = Recording::start(&arguments.recording)?;
    let status = match supervise::run(command.envs([recording.variable()])) {
        Ok(status) => status,
        Err(error) => return Ok(cannot_run(program, &error)),
    };
    let has_passed = recording.finish(&arguments.command, status)?;
    Ok(if status.success() && !has_passed { ExitCode::FAILURE } else { supervise::end_like(status) })
}

fn cannot_run(program: &OsStr, error: &io::Error) -> ExitCode {
    eprintln!("glassbox: cannot run {}: {error}", program.display());
    ExitCode::from(if error.kind() == ErrorKind::NotFound { NOT_FOUND } else { CANNOT_RUN })
}
