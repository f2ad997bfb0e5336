//! The exported GL functions and their table, generated from gl.xml.

use super::commands;
use super::dispatch::*;
use super::pointer::*;

/// An exported GL function.
pub struct Command {
    pub name: &'static str,
    pub address: Address,
    pub implemented: bool,
    /// Only the compatibility profile has it.
    pub legacy: bool,
    /// It may be called between `glBegin` and `glEnd`.
    pub in_primitive: bool,
}

/// The address of a function, as `GetProcAddress` hands it out.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Address(pub *const ());

// SAFETY: the address is that of code, which nothing writes to.
unsafe impl Sync for Address {}

/// Finds a GL function by name.
pub fn find(name: &[u8]) -> Option<&'static Command> {
    COMMANDS.binary_search_by(|command| command.name.as_bytes().cmp(name)).ok().map(|index| &COMMANDS[index])
}

include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));
