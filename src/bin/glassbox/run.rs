//! `glassbox run`.

use crate::driver::{self, Route};
use crate::report::{self, Recording};
use crate::supervise;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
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

/// The C library calls this before `main`. A plain `glassbox run PROGRAM` starts its program from here, because setting
/// up Rust's runtime and the argument parser would take longer than all else that it does. If anything is in the way
/// this returns, and [`run`] meets the same obstacle and reports it.
#[used]
#[unsafe(link_section = ".init_array")]
static SHORTCUT: extern "C" fn() = {
    extern "C" fn shortcut() {
        let arguments = Vec::from_iter(std::env::args_os().skip(1));
        if let Some(Ok(mut command)) = plain_run(&arguments).map(with_driver) {
            let _ = command.exec();
        }
    }
    shortcut
};

/// The program and its arguments, if these arguments are those of a `run` with no option.
fn plain_run(arguments: &[OsString]) -> Option<&[OsString]> {
    match arguments {
        [run, dashes, command @ ..] if run == "run" && dashes == "--" => Some(command).filter(|it| !it.is_empty()),
        [run, program, ..] if run == "run" && !program.as_bytes().starts_with(b"-") => Some(&arguments[1..]),
        _ => None,
    }
}

fn with_driver(words: &[OsString]) -> Result<Command, String> {
    let folder = driver::unpacked(Route::Direct)?;
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).envs(driver::environment(Route::Direct, &folder));
    Ok(command)
}

fn launch(arguments: &Arguments) -> Result<ExitCode, String> {
    let (program, mut command) = (&arguments.command[0], with_driver(&arguments.command)?);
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

#[cfg(test)]
mod tests {
    use super::*;
    use clap::Parser;

    #[test]
    fn the_shortcut_takes_just_what_the_parser_reads_as_a_plain_run() {
        let words = ["run", "env", "--", "--strict", "--help", "-x", "app", "help", ""];
        for number in 0..words.len().pow(4) {
            let line = [0, 1, 2, 3].map(|place| OsString::from(words[number / words.len().pow(place) % words.len()]));
            for arguments in (0..=line.len()).map(|count| &line[..count]) {
                let parsed = crate::Arguments::try_parse_from([OsString::new()].iter().chain(arguments));
                let expected = match parsed.map(|parsed| parsed.command) {
                    Ok(crate::Command::Run(run)) if !run.recording.needs_journal() => Some(run.command),
                    _ => None,
                };
                assert_eq!(plain_run(arguments), expected.as_deref(), "{arguments:?}");
            }
        }
    }
}
