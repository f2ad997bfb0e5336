//! Findings in words, for the page and for the terminal.

use super::format::Finding;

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

/// "1 program", "2 programs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
