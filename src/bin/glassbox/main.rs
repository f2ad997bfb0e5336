//! The `glassbox` command.

// Rust's own start-up ignores SIGPIPE and opens closed streams, and does not say how they were. `run` must know.
#![cfg_attr(not(test), no_main)]

mod driver;
mod env;
mod inherited;
mod inspect;
mod names;
mod report;
mod run;
mod supervise;

use clap::{CommandFactory, Parser, Subcommand};
use inherited::Inherited;
use std::ffi::{CStr, OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// The command's exit status.
type Status = u8;

/// As Rust's runtime has it.
const PANICKED: Status = 101;

#[derive(Parser)]
#[command(version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program with Glassbox as its OpenGL driver
    Run(run::Arguments),
    /// Print the variables that make a shell or a CI job use Glassbox
    Env(env::Arguments),
    /// List a program's resources, and why a uniform is not among them
    Reflect(inspect::reflect::Arguments),
    /// Map the bytes of each block, and find the member order that wastes least
    Layout(inspect::layout::Arguments),
    /// Write C, C++ or Rust structs that match a program's blocks
    Bindings(inspect::bindings::Arguments),
    /// Compile and link every program in a tree
    Check(inspect::check::Arguments),
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    Manual {
        /// The folder, which must exist
        folder: PathBuf,
    },
}

/// # Safety
/// `words` must point to `count` C strings.
#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, allow(dead_code, reason = "the test harness has its own"))]
unsafe extern "C" fn main(count: c_int, words: *const *const c_char) -> c_int {
    let inherited = Inherited::set_aside();
    // SAFETY: the caller's promise.
    let words =
        (0..count as usize).map(|index| OsStr::from_bytes(unsafe { CStr::from_ptr(*words.add(index)) }.to_bytes()));
    let status = std::panic::catch_unwind(|| perform(Arguments::parse_from(words).command, inherited));
    // Unlike a return, this flushes standard output.
    std::process::exit(status.unwrap_or(PANICKED).into())
}

fn perform(command: Command, inherited: Inherited) -> Status {
    match command {
        Command::Run(arguments) => run::run(arguments, inherited),
        Command::Env(arguments) => env::run(arguments),
        Command::Reflect(arguments) => inspect::finish(inspect::reflect::run(&arguments)),
        Command::Layout(arguments) => inspect::finish(inspect::layout::run(&arguments)),
        Command::Bindings(arguments) => inspect::finish(inspect::bindings::run(&arguments)),
        Command::Check(arguments) => inspect::finish(inspect::check::run(&arguments)),
        Command::Completions { shell } => inspect::finish(inspect::manual::completions(shell, Arguments::command())),
        Command::Manual { folder } => inspect::finish(inspect::manual::pages(&folder, Arguments::command())),
    }
}
