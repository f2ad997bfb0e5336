//! Which context a request gets.

use crate::gl::enums::*;
use crate::gl::{Api, Profile};
use crate::icd::strings::warn;

type Version = (u8, u8);

const VARIABLE: &str = "GLASSBOX_GL_VERSION";
const NEWEST: Version = (4, 6);
/// The oldest version with shaders.
const OLDEST_OFFERED: Version = (2, 0);
/// The last minor version of each major one.
const DESKTOP_SERIES: [Version; 4] = [(1, 5), (2, 1), (3, 3), NEWEST];
const ES_SERIES: [Version; 3] = [(1, 1), (2, 0), (3, 2)];
/// Each ES version, after the oldest desktop version that has its features.
const ES_OF_DESKTOP: [(Version, Version); 3] = [((4, 5), (3, 2)), ((4, 3), (3, 1)), ((3, 3), (3, 0))];

/// What an application asks of a new context.
#[derive(Clone, Copy)]
pub struct ContextRequest {
    pub profile: Profile,
    pub major: i32,
    pub minor: i32,
    /// `GL_CONTEXT_FLAG_*` bits.
    pub flags: u32,
    pub lose_on_reset: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestError {
    /// No such version of the API exists, or not with these flags.
    Undefined,
    /// It exists, but is not offered.
    Unavailable,
}

impl ContextRequest {
    /// The newest version that is offered and is compatible with the request.
    pub fn grant(self) -> Result<Api, RequestError> {
        let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else {
            return self.grant_up_to(NEWEST);
        };
        let Some(ceiling) = text.to_str().and_then(parse_ceiling) else {
            warn(format_args!("{VARIABLE} is {text:?}, which is not an OpenGL version from 2.0 to 4.6"));
            return Err(RequestError::Unavailable);
        };
        self.grant_up_to(ceiling)
    }

    fn grant_up_to(self, ceiling: Version) -> Result<Api, RequestError> {
        let is_es = self.profile == Profile::Es;
        let wanted = defined(if is_es { &ES_SERIES } else { &DESKTOP_SERIES }, self.major, self.minor)?;
        let forward_compatible = self.flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0;
        if forward_compatible && (is_es || wanted < (3, 0)) {
            return Err(RequestError::Undefined);
        }
        let needs_errors = GL_CONTEXT_FLAG_DEBUG_BIT | GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT;
        if self.flags & GL_CONTEXT_FLAG_NO_ERROR_BIT != 0 && self.flags & needs_errors != 0 {
            return Err(RequestError::Undefined);
        }
        let (profile, version) = match self.profile {
            Profile::Es if wanted < (2, 0) => (Profile::Compatibility, Api::ES1_VERSION),
            Profile::Es => (Profile::Es, ES_OF_DESKTOP.iter().find(|row| ceiling >= row.0).map_or((2, 0), |row| row.1)),
            // Profiles begin with 3.2, but 3.1 is free to lack the old commands. Before it, only forward compatibility
            // removes them.
            Profile::Core if wanted == (3, 1) => (Profile::Core, ceiling),
            _ if wanted < (3, 2) => (if forward_compatible { Profile::Core } else { Profile::Compatibility }, ceiling),
            profile => (profile, ceiling),
        };
        if wanted > version {
            return Err(RequestError::Unavailable);
        }
        let reset_notification = if self.lose_on_reset { GL_LOSE_CONTEXT_ON_RESET } else { GL_NO_RESET_NOTIFICATION };
        Ok(Api { profile, version, flags: self.flags, reset_notification })
    }
}

fn defined(series: &[Version], major: i32, minor: i32) -> Result<Version, RequestError> {
    let version = u8::try_from(major).ok().zip(u8::try_from(minor).ok());
    let exists = |&(major, minor): &Version| series.iter().any(|last| major == last.0 && minor <= last.1);
    version.filter(exists).ok_or(RequestError::Undefined)
}

fn parse_ceiling(text: &str) -> Option<Version> {
    let (major, minor) = text.trim().split_once('.')?;
    defined(&DESKTOP_SERIES, major.parse().ok()?, minor.parse().ok()?).ok().filter(|&version| version >= OLDEST_OFFERED)
}

#[cfg(test)]
mod tests {
    use super::*;
    use Profile::*;

    #[test]
    fn a_request_gets_the_newest_compatible_version() {
        for (profile, (major, minor), ceiling, expected) in [
            (Core, (1, 0), NEWEST, Ok((Compatibility, (4, 6)))),
            (Core, (3, 1), NEWEST, Ok((Core, (4, 6)))),
            (Compatibility, (3, 1), NEWEST, Ok((Compatibility, (4, 6)))),
            (Core, (3, 2), NEWEST, Ok((Core, (4, 6)))),
            (Core, (3, 4), NEWEST, Err(RequestError::Undefined)),
            (Core, (4, 0), (3, 3), Err(RequestError::Unavailable)),
            (Compatibility, (2, 1), (3, 3), Ok((Compatibility, (3, 3)))),
            (Es, (1, 0), NEWEST, Ok((Compatibility, Api::ES1_VERSION))),
            (Es, (2, 0), NEWEST, Ok((Es, (3, 2)))),
            (Es, (2, 0), (2, 1), Ok((Es, (2, 0)))),
            (Es, (3, 1), (3, 3), Err(RequestError::Unavailable)),
        ] {
            let request = ContextRequest { profile, major, minor, flags: 0, lose_on_reset: false };
            assert_eq!(request.grant_up_to(ceiling).map(|api| (api.profile, api.version)), expected);
        }
    }

    #[test]
    fn the_ceiling_must_be_a_version_with_shaders() {
        assert_eq!(parse_ceiling("3.3"), Some((3, 3)));
        for text in ["3", "3.4", "1.5", "4.7", "four.six", "-3.3"] {
            assert_eq!(parse_ceiling(text), None, "{text}");
        }
    }
}
