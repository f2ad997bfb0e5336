//! The `GL_*` constants, generated from gl.xml. An extension's enum that became standard has only its standard name.

use std::fmt;

pub use constants::*;

pub type GLenum = u32;

#[allow(dead_code, non_upper_case_globals, reason = "the registry's whole list, named as in C")]
mod constants {
    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

include!(concat!(env!("OUT_DIR"), "/enum_names.rs"));

/// Shows an enum in a message: by name if it has one, else in hexadecimal.
#[derive(Clone, Copy)]
pub struct EnumName(pub GLenum);

impl fmt::Display for EnumName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match PLACES.binary_search_by_key(&self.0, |&(value, ..)| value.into()).map(|index| PLACES[index]) {
            Ok((_, length, start)) => formatter.write_str(&NAMES[start as usize..][..length.into()]),
            Err(_) => write!(formatter, "{:#06x}", self.0),
        }
    }
}
