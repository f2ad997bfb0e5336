//! `glassbox check`.

mod baseline;
mod discover;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use glassbox::Reflection;
use indicatif::{ProgressBar, ProgressDrawTarget};
use rayon::prelude::*;

use self::baseline::Baseline;
use super::terminal::{self, count};
use super::{Failure, Outcome, difference, input, portability};

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders to search, shaders, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Fail if an offset, type or binding differs from this output of `check --save` or `reflect --json`
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// If the check passes, write every program's reflection to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    options: input::Options,
}

/// What checking one program found.
#[derive(Default)]
struct Finding {
    messages: Vec<String>,
    warnings: usize,
    failed: bool,
    /// Kept only to be saved.
    reflection: Option<Reflection>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut programs = discover::programs(&arguments.paths, &arguments.options)?;
    let baseline = match &arguments.against {
        Some(path) => Baseline::read(path, &mut programs, &arguments.paths)?,
        None => Baseline::default(),
    };
    let (bar, start) =
        (ProgressBar::with_draw_target(Some(programs.len() as u64), ProgressDrawTarget::hidden()), Instant::now());
    let reveal = std::sync::Once::new();
    let findings = programs.par_iter().map(|(name, files)| {
        let finding = check(name, files, arguments, &baseline);
        if start.elapsed() > PATIENCE {
            reveal.call_once(|| bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        bar.inc(1);
        finding
    });
    let findings = findings.collect::<Outcome<Vec<_>>>();
    bar.finish_and_clear();
    let findings = findings?;

    findings.iter().flat_map(|finding| &finding.messages).for_each(|message| terminal::complain(message));
    let gone: Vec<_> = baseline.programs.keys().filter(|name| !programs.contains_key(*name)).collect();
    gone.iter().for_each(|name| terminal::complain(&format!("{name}: error: the program is gone")));
    let failed = gone.len() + findings.iter().filter(|finding| finding.failed).count();
    let warnings = count(findings.iter().map(|finding| finding.warnings).sum(), "warning");
    terminal::print(format!("Checked {}: {failed} failed, {warnings}.\n", count(programs.len(), "program")))?;
    if failed > 0 {
        return Err(Failure::Failed(String::new()));
    }
    let reflections = programs.into_keys().zip(findings).filter_map(|(name, it)| Some((name, it.reflection?)));
    arguments.save.as_ref().map_or(Ok(()), |path| Baseline::new(reflections.collect()).write(path))
}

fn check(name: &str, files: &[PathBuf], arguments: &Arguments, baseline: &Baseline) -> Outcome<Finding> {
    let failure = |messages| Ok(Finding { messages, failed: true, ..Finding::default() });
    // A link error may name no file.
    let named = |it: &glassbox::Diagnostic| if it.place.is_some() { it.to_string() } else { format!("{name}: {it}") };
    let program = match arguments.options.sources(files).map(|sources| sources.reflect()) {
        Ok(Ok(program)) => program,
        Ok(Err(error)) => return failure(error.diagnostics.iter().map(named).collect()),
        Err(Failure::Failed(message)) => return failure(vec![message]),
        Err(usage) => return Err(usage),
    };
    let mut messages: Vec<_> = program.warnings.iter().map(named).collect();
    messages.extend(portability::warnings(&program).iter().map(|warning| format!("{name}: warning: {warning}")));
    let warnings = messages.len();
    if let Some(before) = baseline.programs.get(name) {
        messages.extend(difference::changes(before, &program).iter().map(|change| format!("{name}: error: {change}")));
    }
    let reflection = arguments.save.is_some().then_some(program);
    Ok(Finding { failed: messages.len() > warnings, messages, warnings, reflection })
}
