//! Text that leaves the library.

use crate::exec::fork::Mutex;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::io::Write;

/// The address of a C string with this text that lives as long as the process. For the few fixed strings of
/// `glGetString` and its kin: each distinct text is kept once.
pub fn lasting(text: &str) -> usize {
    static KEPT: Mutex<BTreeMap<Box<str>, Box<str>>> = Mutex::new(BTreeMap::new());
    KEPT.lock().entry(text.into()).or_insert_with(|| format!("{text}\0").into()).as_ptr().expose_provenance()
}

/// Writes a line to stderr. Unlike `eprintln!`, it does not mind a closed stream.
pub fn warn(text: fmt::Arguments) {
    let _ = std::io::stderr().write_all(format!("glassbox: {text}\n").as_bytes());
}

/// Says on stderr that a function is not implemented, the first time that it is called.
pub fn name_as_missing(function: &'static str) {
    static NAMED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    if NAMED.lock().insert(function) {
        warn(format_args!("{function} is not implemented"));
    }
}
