//! Whether a context has an enum, by the versions and extensions that gl.xml lists it under.

use super::{Context, GLenum};
use std::ops::Range;

/// `VALUES` gives the place of each enum's in `ORIGINS`.
struct Origins {
    /// The first version that has it.
    desktop: Option<(u8, u8)>,
    es: Option<(u8, u8)>,
    /// A part of `EXTENSIONS`, which says where in `NAMES` each name starts. A space ends it.
    extensions: Range<u16>,
}

include!(concat!(env!("OUT_DIR"), "/availability.rs"));

impl Context {
    /// Whether the offered version or one of the context's extensions has an enum. Profiles are not told apart.
    pub fn has_enum(&self, name: GLenum) -> bool {
        let Ok(index) = VALUES.binary_search_by_key(&name, |&(value, _)| value.into()) else { return true };
        let Origins { desktop, es, extensions } = &ORIGINS[usize::from(VALUES[index].1)];
        let starts = &EXTENSIONS[extensions.start.into()..extensions.end.into()];
        let mut extensions = starts.iter().filter_map(|&start| NAMES[start.into()..].split(' ').next());
        // OpenGL ES 1.1 is written against OpenGL 1.5.
        let version = if self.api.is_es1() { (1, 5) } else { self.api.version };
        if self.api.is_es() { es } else { desktop }.is_some_and(|first| first <= version)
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
