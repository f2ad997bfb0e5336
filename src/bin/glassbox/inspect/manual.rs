//! `glassbox completions` and `glassbox manual`, made from the definition of the command line.

use std::path::Path;

use super::{Failure, Outcome, terminal};

pub fn completions(shell: clap_complete::Shell, mut command: clap::Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "glassbox", &mut script);
    terminal::print(script)
}

pub fn pages(folder: &Path, command: clap::Command) -> Outcome {
    clap_mangen::generate_to(command, folder)
        .map_err(|error| Failure::Usage(format!("cannot write in {}: {error}", folder.display())))
}
