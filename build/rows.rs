//! Finds the commands that the rows of `commands!` implement.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// For each implemented command, the path of the module that holds its row.
pub type Rows = BTreeMap<String, String>;

pub fn scan(folder: &Path) -> Rows {
    let mut rows = Rows::new();
    scan_folder(folder, "commands", &mut rows);
    rows
}

fn scan_folder(folder: &Path, parent: &str, rows: &mut Rows) {
    for entry in fs::read_dir(folder).expect("the commands' folder is readable") {
        let path = entry.expect("the commands' folder is readable").path();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let module = if stem == "mod" { parent.to_owned() } else { format!("{parent}::{stem}") };
        if path.is_dir() {
            scan_folder(&path, &module, rows);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).expect("source files are UTF-8");
            for name in text.lines().flat_map(names_heading) {
                if let Some(other) = rows.insert(name.to_owned(), module.clone()) {
                    panic!("{name} has a row in both {other} and {module}");
                }
            }
        }
    }
}

/// The command names at the start of a line, as in `glA | glB (gl, x) => ...`.
fn names_heading(line: &str) -> impl Iterator<Item = &str> {
    let is_command = |word: &&str| {
        word.strip_prefix("gl").is_some_and(|rest| {
            rest.starts_with(|first: char| first.is_ascii_uppercase())
                && rest.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        })
    };
    let heading = line.split('(').next().unwrap_or_default();
    heading.split('|').map(str::trim).filter(|word| !word.is_empty()).take_while(is_command)
}
