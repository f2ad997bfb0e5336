//! `glassbox bindings`.

use std::path::PathBuf;

use glassbox::Language;

use super::{Outcome, input, terminal};

#[derive(Clone, Copy, clap::ValueEnum)]
enum LanguageName {
    C,
    #[value(alias = "c++")]
    Cpp,
    Rust,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The language to write
    #[arg(long, ignore_case = true)]
    lang: LanguageName,
    /// Write to this file, which a bad shader leaves as it was
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    program: input::Program,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let language = match arguments.lang {
        LanguageName::C => Language::C,
        LanguageName::Cpp => Language::Cpp,
        LanguageName::Rust => Language::Rust,
    };
    terminal::write(&arguments.output, &arguments.program.reflect()?.bindings(language))
}
