//! Runs cases and reports their outcomes.

#[macro_use]
mod case;
mod check;
mod junit;
mod options;
pub mod process;
pub mod x11;

pub use case::{Case, Group, Outcome, Setup, not_supported};
pub use check::*;

use options::Options;
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// A case that has run.
struct Record {
    group: &'static str,
    case: String,
    outcome: Outcome,
    time: Duration,
}

pub fn run(groups: Vec<Group>) -> ExitCode {
    let options = match Options::parse(std::env::args().skip(1)) {
        Ok(options) => options,
        Err(message) => {
            eprintln!("conformance: {message}");
            return ExitCode::from(2);
        }
    };
    let cases = groups.into_iter().flat_map(|(group, cases)| cases.into_iter().map(move |case| (group, case)));
    let selected = cases.filter(|(group, case)| options.selects(&format!("{group}.{}", case.name)));
    if options.list {
        selected.for_each(|(group, case)| println!("{group}.{}: test", case.name));
        return ExitCode::SUCCESS;
    }
    case::keep_panic_messages();
    let records: Vec<_> = selected.map(|(group, case)| run_case(group, case, options.quiet)).collect();
    let passed = summarise(&records);
    if let Some(path) = &options.junit
        && let Err(error) = std::fs::write(path, junit::report(&records))
    {
        eprintln!("conformance: cannot write {}: {error}", path.display());
        return ExitCode::from(2);
    }
    if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run_case(group: &'static str, case: Case, quiet: bool) -> Record {
    let (name, start) = (case.name.clone(), Instant::now());
    // The name comes first, so that it is on the screen if the driver crashes.
    if !quiet {
        print!("{group}.{name} ... ");
        std::io::Write::flush(&mut std::io::stdout()).expect("stdout is open");
    }
    let outcome = case.run();
    match &outcome {
        _ if quiet => {}
        Outcome::Pass => println!("Pass"),
        Outcome::Fail(_) => println!("Fail"),
        Outcome::NotSupported(reason) => println!("NotSupported ({reason})"),
    }
    Record { group, case: name, outcome, time: start.elapsed() }
}

/// Prints the failures and the totals, and returns whether nothing failed.
fn summarise(records: &[Record]) -> bool {
    let (mut passed, mut failed, mut unsupported) = (0, 0, 0);
    for record in records {
        match &record.outcome {
            Outcome::Pass => passed += 1,
            Outcome::NotSupported(_) => unsupported += 1,
            Outcome::Fail(message) => {
                println!("\n---- {}.{} ----\n{message}", record.group, record.case);
                failed += 1;
            }
        }
    }
    let rest = if unsupported > 0 { format!(", {unsupported} not supported") } else { String::new() };
    println!("\n{passed} passed, {failed} failed{rest}");
    failed == 0
}
