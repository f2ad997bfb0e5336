//! The exported GL functions and their table, generated from gl.xml.

use super::commands;
use super::dispatch::*;
use super::listing::Data::*;
use super::listing::Listing::{self, *};
use super::pointer::*;
use super::word::Word;
use crate::gl::{Context, GlResult};

/// An exported GL function. It holds no pointer, so that loading the library does not write to the table.
pub struct Command {
    /// Where the name starts in `NAMES`, and its length.
    name: (u16, u8),
    pub parameters: u8,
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

impl Command {
    pub fn name(&self) -> &'static str {
        &NAMES[self.name.0.into()..][..self.name.1.into()]
    }
}

/// The address of a function, as `GetProcAddress` hands it out.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Address(pub *const ());

// SAFETY: the address is that of code, which nothing writes to.
unsafe impl Sync for Address {}

/// Finds a GL function by name.
pub fn find(name: &[u8]) -> Option<Address> {
    position(name).map(|index| ADDRESSES[index])
}

fn position(name: &[u8]) -> Option<usize> {
    COMMANDS.binary_search_by(|command| command.name().as_bytes().cmp(name)).ok()
}

include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_found_by_its_name() {
        for (index, command) in COMMANDS.iter().enumerate() {
            assert_eq!(position(command.name().as_bytes()), Some(index));
        }
        assert_eq!(find(b"glClear").map(|address| address.0), Some(glClear as _));
        assert!(find(b"glNoSuchCommand").is_none());
    }

    #[test]
    fn an_alias_has_the_traits_of_its_command() {
        let command = |name: &str| position(name.as_bytes()).map(|index| &COMMANDS[index]);
        let traits = |name| command(name).map(|found| (found.implemented, found.legacy, found.in_primitive));
        assert_eq!(traits("glUniform1fARB"), Some((true, false, false)));
        assert_eq!(traits("glMultiTexCoord2fARB"), Some((true, true, true)));
        assert_eq!(traits("glVertexAttribPointerARB"), Some((true, false, false)));
    }
}
