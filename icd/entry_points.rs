//! The exported GL functions and their table, generated from gl.xml.

use super::commands;
use super::dispatch::*;
use super::listing::Data::*;
use super::listing::Listing::{self, *};
use super::pointer::*;

/// An exported GL function.
pub struct Command {
    pub name: &'static str,
    pub address: Address,
    /// Whether it has a row. Only tests and what they generate need to know: a call finds out by itself.
    #[cfg(test)]
    pub implemented: bool,
    /// The first version that has this name, such as `GL 3.1`.
    #[cfg(test)]
    pub version: Option<&'static str>,
    /// Only the compatibility profile has it.
    pub legacy: bool,
    /// It may be called between `glBegin` and `glEnd`.
    pub in_primitive: bool,
    pub listing: Listing,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_found_by_its_name() {
        for command in &COMMANDS {
            assert_eq!(find(command.name.as_bytes()).map(|found| found.name), Some(command.name));
        }
        assert!(find(b"glNoSuchCommand").is_none());
    }

    #[test]
    fn an_alias_has_the_traits_of_its_command() {
        let traits =
            |name: &str| find(name.as_bytes()).map(|found| (found.implemented, found.legacy, found.in_primitive));
        assert_eq!(traits("glUniform1fARB"), Some((true, false, false)));
        assert_eq!(traits("glMultiTexCoord2fARB"), Some((true, true, true)));
        assert_eq!(traits("glVertexAttribPointerARB"), Some((true, false, false)));
    }
}
