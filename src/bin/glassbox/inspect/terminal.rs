//! Standard output and standard error: colour on a terminal only, silence on a closed pipe, aligned tables.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::{env, fs};

use super::{Failure, Outcome};

const BOLD: &str = "1";
const DIM: &str = "2";
const LABELS: [(&str, &str); 4] = [("error:", "1;31"), ("warning:", "1;33"), ("note:", "1;36"), ("help:", "1;36")];

fn has_colour(stream: &impl IsTerminal) -> bool {
    let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !refused && env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn paint(style: &str, text: &str) -> String {
    format!("\x1b[{style}m{text}\x1b[0m")
}

fn styled(style: &str, text: &str) -> String {
    if has_colour(&io::stdout()) { paint(style, text) } else { text.to_owned() }
}

pub fn heading(text: &str) -> String {
    styled(BOLD, text) + "\n"
}

pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to a file, or to standard output if the path is `-`.
pub fn write(path: &Path, text: &str) -> Outcome {
    if path == "-" {
        return print(text);
    }
    fs::write(path, text).map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())))
}

/// Writes diagnostics to standard error. A file's name can hold control characters, which must not reach a terminal.
pub fn complain(message: &str) {
    let (colour, mut text) = (has_colour(&io::stderr()), String::new());
    for line in message.lines() {
        let line = line.replace(char::is_control, "\u{FFFD}");
        text += &match LABELS.iter().find(|(label, _)| colour && line.contains(label)) {
            Some((label, style)) => line.replacen(label, &paint(style, label), 1),
            None => line,
        };
        text.push('\n');
    }
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Columns of numbers align right, and a column with nothing in it is left out.
pub fn table<const N: usize>(header: [&str; N], rows: &[[String; N]]) -> String {
    let columns: Vec<_> = (0..N)
        .filter(|&at| rows.iter().any(|row| !row[at].is_empty()))
        .map(|at| {
            let width = rows.iter().map(|row| row[at].chars().count()).fold(header[at].len(), usize::max);
            (at, width, rows.iter().all(|row| row[at].bytes().all(|byte| byte.is_ascii_digit())))
        })
        .collect();
    let line = |cells: [&str; N]| {
        let mut line = String::new();
        for &(at, width, is_number) in &columns {
            let (cell, fill) = (cells[at].replace(char::is_control, "\u{FFFD}"), width - cells[at].chars().count());
            let (before, after) = if is_number { (fill, 0) } else { (0, fill) };
            line.extend([" ".repeat(2 + before), cell, " ".repeat(after)]);
        }
        line.trim_end().to_owned()
    };
    let body = rows.iter().map(|row| line(row.each_ref().map(String::as_str)) + "\n");
    styled(DIM, &line(header)) + "\n" + &body.collect::<String>()
}

/// A cell that is empty where GL says -1.
pub fn optional(value: Option<u32>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

/// A cell that is empty for 0.
pub fn nonzero(value: u32) -> String {
    optional(Some(value).filter(|&value| value > 0))
}

/// "1 program", "2 programs".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
