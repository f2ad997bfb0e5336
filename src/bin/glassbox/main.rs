//! The `glassbox` command.

mod driver;
mod env;
mod run;

use clap::{Parser, Subcommand};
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
}

fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Run(arguments) => run::run(arguments),
        Command::Env(arguments) => env::run(arguments),
    }
}
