//! Whether a context has an enum, by the versions and extensions that gl.xml lists it under.

use super::{Context, GLenum};
use std::ops::Range;

struct Origins {
    value: u16,
    /// The first version that has it.
    desktop: Option<(u8, u8)>,
    es: Option<(u8, u8)>,
    /// A part of `EXTENSION_NAMES`: names with spaces between them.
    extensions: Range<u32>,
}

include!(concat!(env!("OUT_DIR"), "/availability.rs"));

impl Context {
    /// Whether the offered version or one of the context's extensions has an enum. Profiles are not told apart.
    pub fn has_enum(&self, name: GLenum) -> bool {
        let Ok(index) = ORIGINS.binary_search_by_key(&name, |row| row.value.into()) else { return true };
        let Origins { desktop, es, extensions, .. } = &ORIGINS[index];
        let mut extensions = EXTENSION_NAMES[extensions.start as usize..extensions.end as usize].split(' ');
        if self.api.is_es() { es } else { desktop }.is_some_and(|first| first <= self.api.version)
            || extensions.any(|extension| self.extensions().binary_search(&extension).is_ok())
    }
}

#[cfg(test)]
mod tests {
    use crate::gl::enums::*;
    use crate::gl::{Api, Context, Profile};

    #[test]
    fn state_exists_from_its_version_or_with_an_extension() {
        for (profile, version, name, exists) in [
            (Profile::Compatibility, (2, 1), GL_MAJOR_VERSION, false),
            (Profile::Compatibility, (3, 0), GL_MAJOR_VERSION, true),
            (Profile::Core, (3, 3), GL_NUM_SHADING_LANGUAGE_VERSIONS, false),
            (Profile::Core, (4, 3), GL_NUM_SHADING_LANGUAGE_VERSIONS, true),
            (Profile::Es, (2, 0), GL_MAX_UNIFORM_BUFFER_BINDINGS, false),
            (Profile::Es, (3, 0), GL_MAX_UNIFORM_BUFFER_BINDINGS, true),
            (Profile::Es, (2, 0), GL_DEBUG_LOGGED_MESSAGES, true),
            (Profile::Es, (3, 2), GL_PARAMETER_BUFFER_BINDING, false),
        ] {
            let api = Api { profile, version, flags: 0, reset_notification: GL_NO_RESET_NOTIFICATION };
            let answers = Context::new(api, Default::default()).state_value(name).is_ok();
            assert_eq!(answers, exists, "{name:#x} in {profile:?} {version:?}");
        }
    }
}
