//! The command line. Cargo passes the same flags to every test executable, so those of its own harness are accepted.

use std::path::PathBuf;

const IGNORED_SWITCHES: [&str; 7] =
    ["--nocapture", "--no-capture", "--show-output", "--include-ignored", "--test", "--report-time", "--shuffle"];
const IGNORED_WITH_VALUE: [&str; 6] = ["--test-threads", "--color", "--format", "--logfile", "--shuffle-seed", "-Z"];

#[derive(Default)]
pub struct Options {
    filters: Vec<String>,
    skips: Vec<String>,
    exact: bool,
    /// Only ignored tests or benchmarks were asked for, and there are none.
    nothing: bool,
    pub list: bool,
    pub quiet: bool,
    pub junit: Option<PathBuf>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let (flag, joined) = argument.split_once('=').map_or((&*argument, None), |(a, b)| (a, Some(b.to_owned())));
            let value = || joined.or_else(|| arguments.next()).ok_or_else(|| format!("{flag} needs a value"));
            match flag {
                "--list" => options.list = true,
                "--exact" => options.exact = true,
                "--quiet" | "-q" => options.quiet = true,
                "--ignored" | "--bench" => options.nothing = true,
                "--skip" => options.skips.push(value()?),
                "--junit" => options.junit = Some(value()?.into()),
                _ if IGNORED_WITH_VALUE.contains(&flag) => drop(value()?),
                _ if IGNORED_SWITCHES.contains(&flag) || flag.starts_with("-Z") => {}
                _ if flag.starts_with('-') => {
                    return Err(format!("{flag} is not one of --list, --exact, --quiet, --skip TEXT, --junit FILE"));
                }
                _ => options.filters.push(argument.clone()),
            }
        }
        Ok(options)
    }

    pub fn selects(&self, name: &str) -> bool {
        let matches = |filter: &String| if self.exact { name == filter } else { name.contains(filter) };
        let wanted = self.filters.is_empty() || self.filters.iter().any(matches);
        wanted && !self.nothing && !self.skips.iter().any(matches)
    }
}
