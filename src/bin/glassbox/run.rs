//! `glassbox run`.

use crate::driver::{self, Route};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

// As `env` and `timeout` have them, apart from any status that the program is likely to give.
const OWN_FAILURE: u8 = 125;
const CANNOT_RUN: u8 = 126;
const NOT_FOUND: u8 = 127;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

/// Becomes the program, so that signals and the exit status need no passing on. Returns only if that fails.
pub fn run(arguments: Arguments) -> ExitCode {
    let folder = match driver::unpacked(Route::Direct) {
        Ok(folder) => folder,
        Err(message) => {
            eprintln!("glassbox: {message}");
            return ExitCode::from(OWN_FAILURE);
        }
    };
    let program = &arguments.command[0];
    let error =
        Command::new(program).args(&arguments.command[1..]).envs(driver::environment(Route::Direct, &folder)).exec();
    eprintln!("glassbox: cannot run {}: {error}", program.display());
    ExitCode::from(if error.kind() == ErrorKind::NotFound { NOT_FOUND } else { CANNOT_RUN })
}
