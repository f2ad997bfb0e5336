//! `glassbox run`.

use crate::driver::{self, Route};
use crate::inherited::Inherited;
use crate::report::{self, Recording};
use crate::{Status, supervise};
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::process::CommandExt;
use std::process::Command;

const FAILED_CHECK: Status = 1;
// As `env` and `timeout` have them, apart from any status that the program is likely to give.
const OWN_FAILURE: Status = 125;
const CANNOT_RUN: Status = 126;
const NOT_FOUND: Status = 127;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    recording: report::Options,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

pub fn run(arguments: Arguments, inherited: Inherited) -> Status {
    launch(&arguments, inherited).unwrap_or_else(|message| {
        eprintln!("glassbox: {message}");
        OWN_FAILURE
    })
}

fn launch(arguments: &Arguments, inherited: Inherited) -> Result<Status, String> {
    let (program, folder) = (&arguments.command[0], driver::unpacked(Route::Direct)?);
    let mut command = Command::new(program);
    command.args(&arguments.command[1..]).envs(driver::environment(Route::Direct, &folder));
    inherited.hand_on(&mut command);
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
    Ok(if status.success() && !has_passed { FAILED_CHECK } else { supervise::end_like(status) })
}

fn cannot_run(program: &OsStr, error: &io::Error) -> Status {
    eprintln!("glassbox: cannot run {}: {error}", program.display());
    if error.kind() == ErrorKind::NotFound { NOT_FOUND } else { CANNOT_RUN }
}
