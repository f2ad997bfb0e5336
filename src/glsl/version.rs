//! Versions of the language, and which of them a context accepts.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Core,
    Compatibility,
    Es,
}

/// A version as `#version` spells it: 1.50 is 150.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    pub number: u16,
    pub profile: Profile,
}

impl Version {
    pub const DESKTOP: [u16; 13] = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460];
    pub const ES: [u16; 4] = [100, 300, 310, 320];

    pub fn is_es(self) -> bool {
        self.profile == Profile::Es
    }

    /// Whether this is at least `desktop`, or at least `es` for GLSL ES. Zero means never.
    pub fn at_least(self, desktop: u16, es: u16) -> bool {
        let needed = if self.is_es() { es } else { desktop };
        needed != 0 && self.number >= needed
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GLSL {}{}.{:02}", if self.is_es() { "ES " } else { "" }, self.number / 100, self.number % 100)
    }
}

/// What the compiling context offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// The kind of context. It decides the default version, and whether `compatibility` shaders compile.
    pub profile: Profile,
    /// The newest desktop version; unused in an ES context.
    pub newest_desktop: u16,
    pub newest_es: u16,
    /// The source comes from a program binary, so [forgivable](super::Diagnostic::forgivable) errors are forgiven.
    pub is_stored: bool,
    /// Only the [original](super::extension::Extension::is_original) extensions are offered, so that an `#ifdef` in a
    /// stored source takes the branch that it took then.
    pub hides_later_extensions: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            profile: Profile::Compatibility,
            newest_desktop: 460,
            newest_es: 320,
            is_stored: false,
            hides_later_extensions: false,
        }
    }
}
