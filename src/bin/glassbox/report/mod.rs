//! What `glassbox run` makes of the driver's journal: reports, a screenshot and the verdicts.

#[path = "../../../journal/format.rs"]
mod format;
mod html;
mod journal;
mod model;
mod output;
mod wording;

use self::journal::Journal;
use self::model::{Report, Screenshot};
use self::output::Output;
use base64::Engine;
use glassbox::Reflection;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

/// How many failures `--strict` prints.
const MOST_PRINTED: usize = 20;

#[derive(clap::Args)]
pub struct Options {
    /// Write the programs, the errors and the locations of -1 to a .html or .json file (may be repeated)
    #[arg(long, value_name = "FILE", value_parser = clap::builder::TypedValueParser::try_map(
        clap::builder::PathBufValueParser::new(), ReportFile::new))]
    report: Vec<ReportFile>,
    /// Fail if there was a GL error, or a compile or a link that failed
    #[arg(long)]
    strict: bool,
    /// Fail, and say why, if no process made a Glassbox context
    #[arg(long)]
    require_context: bool,
    /// Save the last frame as a PNG file
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Format {
    Html,
    Json,
}

#[derive(Clone)]
struct ReportFile(PathBuf, Format);

impl ReportFile {
    fn new(path: PathBuf) -> Result<Self, &'static str> {
        match path.extension().map(|extension| extension.to_ascii_lowercase()).as_ref().and_then(|text| text.to_str()) {
            Some("html" | "htm") => Ok(Self(path, Format::Html)),
            Some("json") => Ok(Self(path, Format::Json)),
            _ => Err("the name must end in .html or .json"),
        }
    }
}

impl Options {
    pub fn needs_journal(&self) -> bool {
        self.strict || self.require_context || self.needs_frames()
    }

    fn needs_frames(&self) -> bool {
        !self.report.is_empty() || self.screenshot.is_some()
    }
}

/// A run that is being recorded.
pub struct Recording {
    journal: Journal,
    reports: Vec<(Output, Format)>,
    screenshot: Option<Output>,
    strict: bool,
    require_context: bool,
}

impl Recording {
    /// Fails if a file cannot be written, before the program has spent its time.
    pub fn start(options: &Options) -> Result<Self, String> {
        let reports = options.report.iter().map(|ReportFile(path, format)| Ok((Output::new(path)?, *format)));
        Ok(Self {
            reports: reports.collect::<Result<_, String>>()?,
            screenshot: options.screenshot.as_deref().map(Output::new).transpose()?,
            strict: options.strict,
            require_context: options.require_context,
            journal: Journal::create(options.needs_frames())
                .map_err(|error| format!("cannot make a folder in {}: {error}", std::env::temp_dir().display()))?,
        })
    }

    /// What tells the driver to record.
    pub fn variable(&self) -> (&'static str, &Path) {
        self.journal.variable()
    }

    /// Writes the files. False if `--strict` found a failure, or a context or a frame that was asked for is missing.
    pub fn finish(self, command: &[OsString], status: ExitStatus) -> Result<bool, String> {
        let unreadable = |error: io::Error| format!("cannot read the driver's journal: {error}");
        let command = command.iter().map(|word| word.to_string_lossy().into_owned()).collect();
        let mut report = Report::new(command, status, self.journal.processes().map_err(unreadable)?);
        if report.processes.is_empty() {
            let cause = wording::why_no_context(&self.journal.attempts());
            tell(&format!("no process made an OpenGL context with Glassbox\n  {cause}"));
        }
        let lacks_context = self.require_context && report.processes.is_empty();
        self.journal.hand_on();
        let mut outcomes = Vec::new();
        if let Some(frame) = self.journal.last_frame() {
            let png = frame.png().map_err(unreadable)?;
            outcomes.extend(self.screenshot.iter().map(|output| output.write(&png)));
            let png_base64 = base64::engine::general_purpose::STANDARD.encode(png);
            report.screenshot = Some(Screenshot { width: frame.header.width, height: frame.header.height, png_base64 });
        }
        outcomes.extend(self.reports.iter().map(|(output, format)| output.write(render(&report, *format).as_bytes())));
        let lacks_frame = self.screenshot.is_some() && report.screenshot.is_none();
        if lacks_frame {
            tell("no screenshot: the program showed nothing in a window and flushed no pbuffer");
        }
        let has_failures = self.strict && print_failures(&report);
        outcomes.into_iter().collect::<Result<(), _>>().map(|()| !lacks_context && !lacks_frame && !has_failures)
    }
}

fn render(report: &Report, format: Format) -> String {
    match format {
        Format::Html => html::page(report),
        Format::Json => serde_json::to_string_pretty(report).expect("every key is a string") + "\n",
    }
}

/// Whether there were any.
fn print_failures(report: &Report) -> bool {
    let failures = Vec::from_iter(report.findings.iter().filter(|counted| counted.finding.is_failure()));
    for counted in failures.iter().take(MOST_PRINTED) {
        let text = wording::describe(&counted.finding);
        let times = if counted.count > 1 { format!(" ({} times)", counted.count) } else { String::new() };
        let separator = if text.log.is_empty() { "" } else { "\n" };
        tell(&format!("{}: {}{times}{separator}{}", text.subject, text.sentence, text.log.trim_end()));
    }
    if failures.len() > MOST_PRINTED {
        tell(&format!("and {} more, which --report lists", failures.len() - MOST_PRINTED));
    }
    !failures.is_empty()
}

/// Writes to stderr, even if that is closed. The application's text cannot command the terminal.
fn tell(text: &str) {
    let text = text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), "\u{fffd}");
    let _ = writeln!(io::stderr(), "glassbox: {text}");
}
