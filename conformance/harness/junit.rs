//! The JUnit XML report: a suite for each group.

use super::{Outcome, Record};

fn escape(text: &str) -> String {
    let escaped = |character: char| match character {
        '<' | '>' | '&' | '"' | '\n' | '\t' => format!("&#{};", u32::from(character)),
        // XML 1.0 has no way to write these.
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => character.into(),
    };
    text.chars().map(escaped).collect()
}

fn totals(records: &[Record]) -> String {
    let failures = records.iter().filter(|record| matches!(record.outcome, Outcome::Fail(_))).count();
    let skipped = records.iter().filter(|record| matches!(record.outcome, Outcome::NotSupported(_))).count();
    format!(r#"tests="{}" failures="{failures}" skipped="{skipped}""#, records.len())
}

fn test_case(record: &Record) -> String {
    let inside = match &record.outcome {
        Outcome::Pass => String::new(),
        Outcome::Fail(message) => format!(r#"<failure message="{}"/>"#, escape(message)),
        Outcome::NotSupported(reason) => format!(r#"<skipped message="{}"/>"#, escape(reason)),
    };
    let (group, name, seconds) = (record.group, escape(&record.case), record.time.as_secs_f64());
    format!("    <testcase classname=\"{group}\" name=\"{name}\" time=\"{seconds:.3}\">{inside}</testcase>\n")
}

fn test_suite(records: &[Record]) -> String {
    let cases: String = records.iter().map(test_case).collect();
    format!("  <testsuite name=\"{}\" {}>\n{cases}  </testsuite>\n", records[0].group, totals(records))
}

pub fn report(records: &[Record]) -> String {
    let suites: String = records.chunk_by(|a, b| a.group == b.group).map(test_suite).collect();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{suites}</testsuites>\n", totals(records))
}
