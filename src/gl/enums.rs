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
        let Ok(index) = PLACES.binary_search_by_key(&self.0, |&(value, _)| value.into()) else {
            return write!(formatter, "{:#06x}", self.0);
        };
        let end = PLACES.get(index + 1).map_or(NAMES.len(), |&(_, start)| start.into());
        write!(formatter, "GL_{}", &NAMES[PLACES[index].1.into()..end])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enum_is_shown_by_name_or_else_by_value() {
        let shown = [GL_NEVER, GL_TEXTURE_2D, 0x7777].map(|value| EnumName(value).to_string());
        assert_eq!(shown, ["GL_NEVER", "GL_TEXTURE_2D", "0x7777"]);
        let last = PLACES[PLACES.len() - 1];
        assert_eq!(EnumName(last.0.into()).to_string().len(), "GL_".len() + NAMES.len() - usize::from(last.1));
    }
}
