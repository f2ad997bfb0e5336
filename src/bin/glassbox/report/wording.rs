//! Findings in words, for the page and for the terminal.

use super::format::{Attempt, Finding};

pub struct Description<'a> {
    /// The kind of finding.
    pub label: &'static str,
    /// What it is about.
    pub subject: String,
    pub sentence: String,
    pub log: &'a str,
}

pub fn describe(finding: &Finding) -> Description<'_> {
    let (label, subject, sentence, log) = match finding {
        Finding::CompileFailure { shader } => {
            ("Failed compile", format!("{} shader", shader.stage), "did not compile".into(), shader.log.as_str())
        }
        Finding::LinkFailure { log } => ("Failed link", "program".into(), "did not link".into(), log.as_str()),
        Finding::GlError { command, code, message } => ("GL error", command.clone(), format!("{code}: {message}"), ""),
        Finding::ShortBuffer(range) => {
            let note = if range.used { "" } else { " (bound while the program was in use, but not drawn with)" };
            (
                "Short buffer",
                range.block.as_ref().unwrap_or(&range.target).clone(),
                format!("{}{note}", range.message),
                "",
            )
        }
        Finding::MissingUniform { name, message, .. } => ("Location -1", name.clone(), message.clone(), ""),
        Finding::Omitted { failures } => {
            let subject = if *failures { "further failures" } else { "further events" };
            ("Not listed", subject.into(), "too many different ones to list, so they were only counted".into(), "")
        }
    };
    Description { label, subject, sentence, log }
}

pub fn why_no_context(attempts: &[Attempt]) -> String {
    // Later failures often follow from the first, and earlier ones may have been probes. So the reader gets several.
    const MOST_REFUSALS: usize = 8;
    let mut refusals = Vec::from_iter(
        attempts.iter().filter_map(|it| Some(format!("{} was refused by {}", it.program, it.refusal.as_ref()?))),
    );
    refusals.dedup();
    refusals.truncate(MOST_REFUSALS);
    match attempts.first() {
        None => {
            "none called its EGL, GLX or OSMesa. Either the program ended without using OpenGL, or it used another \
            driver: one that it brings, or the system's after it cleared its environment or became another user"
                .into()
        }
        Some(attempt) if refusals.is_empty() => format!(
            "{} called it, but asked for no context. It may have found no display, config or extension that it wanted",
            attempt.program
        ),
        Some(_) => refusals.join("\n  "),
    }
}

/// "1 program", "2 programs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
