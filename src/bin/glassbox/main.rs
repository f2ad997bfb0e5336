//! The `glassbox` command.

mod driver;
mod env;
mod inspect;
mod report;
mod run;
mod supervise;

use clap::{CommandFactory, Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;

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

fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Run(arguments) => run::run(arguments),
        Command::Env(arguments) => env::run(arguments),
        Command::Reflect(arguments) => inspect::finish(inspect::reflect::run(&arguments)),
        Command::Layout(arguments) => inspect::finish(inspect::layout::run(&arguments)),
        Command::Bindings(arguments) => inspect::finish(inspect::bindings::run(&arguments)),
        Command::Check(arguments) => inspect::finish(inspect::check::run(&arguments)),
        Command::Completions { shell } => inspect::finish(inspect::manual::completions(shell, Arguments::command())),
        Command::Manual { folder } => inspect::finish(inspect::manual::pages(&folder, Arguments::command())),
    }
}
