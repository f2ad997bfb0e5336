//! Text that leaves the library.

use super::map::Map;
use parking_lot::Mutex;
use std::fmt;
use std::io::Write;

/// The address of a C string with this text that lives as long as the process. For the few fixed strings of
/// `glGetString` and its kin: each distinct text is kept once.
pub fn lasting(text: &str) -> usize {
    static KEPT: Mutex<Map<Box<str>, Box<str>>> = Mutex::new(Map::new());
    KEPT.lock().get_or_insert_with(text.into(), || format!("{text}\0").into()).as_ptr().expose_provenance()
}

/// Writes a line to stderr. Unlike `eprintln!`, it does not mind a closed stream.
pub fn warn(text: fmt::Arguments) {
    let _ = std::io::stderr().write_all(format!("glassbox: {text}\n").as_bytes());
}
