//! `glGetString` and `glGetStringi`: who the driver is, and what it offers.

use super::enums::*;
use super::{Api, Context, GlError, GlResult, Profile, error};
use crate::glsl::{self, Dialect, Version};

const RELEASE: &str = concat!("Glassbox ", env!("CARGO_PKG_VERSION"));

impl Api {
    /// The versions of GLSL that a context of this kind compiles.
    pub fn dialect(&self) -> Dialect {
        let number = u16::from(self.version.0) * 100 + u16::from(self.version.1) * 10;
        let newest_desktop = match number {
            200 => 110,
            210 => 120,
            300 => 130,
            310 => 140,
            320 => 150,
            _ => number,
        };
        match self.profile {
            Profile::Core => Dialect { profile: glsl::Profile::Core, newest_desktop, ..Dialect::default() },
            Profile::Compatibility => Dialect { newest_desktop, ..Dialect::default() },
            Profile::Es => Dialect {
                profile: glsl::Profile::Es,
                newest_desktop: 0,
                newest_es: if number < 300 { 100 } else { number },
                ..Dialect::default()
            },
        }
    }

    fn version_string(&self) -> String {
        let (major, minor) = self.version;
        match self.profile {
            _ if self.is_es1() => format!("OpenGL ES-CM {major}.{minor} {RELEASE}"),
            Profile::Es => format!("OpenGL ES {major}.{minor} {RELEASE}"),
            _ if self.version < (3, 2) => format!("{major}.{minor} {RELEASE}"),
            Profile::Core => format!("{major}.{minor} (Core Profile) {RELEASE}"),
            Profile::Compatibility => format!("{major}.{minor} (Compatibility Profile) {RELEASE}"),
        }
    }

    fn language_string(&self) -> String {
        let dialect = self.dialect();
        let (prefix, number) =
            if self.is_es() { ("OpenGL ES GLSL ES ", dialect.newest_es) } else { ("", dialect.newest_desktop) };
        format!("{prefix}{}.{:02}", number / 100, number % 100)
    }
}

impl Context {
    /// Each text that may follow `#version`, newest first. The empty one stands for no directive (GL 4.6 §22.2).
    pub fn shading_language_versions(&self) -> Vec<String> {
        let dialect = self.api.dialect();
        let mut versions = Vec::new();
        for number in Version::DESKTOP.into_iter().rev().filter(|&number| number <= dialect.newest_desktop) {
            versions.push(if number < 150 { number.to_string() } else { format!("{number} core") });
            if number >= 150 && self.api.profile == Profile::Compatibility {
                versions.push(format!("{number} compatibility"));
            }
        }
        let es = Version::ES.into_iter().rev().filter(|&number| number <= dialect.newest_es);
        versions.extend(es.map(|number| if number == 100 { number.to_string() } else { format!("{number} es") }));
        versions.extend((!self.api.is_es()).then(String::new));
        versions
    }

    /// `glGetString`.
    pub fn string(&self, name: GLenum) -> GlResult<String> {
        Ok(match name {
            GL_VENDOR | GL_RENDERER => "Glassbox".to_owned(),
            GL_VERSION => self.api.version_string(),
            GL_SHADING_LANGUAGE_VERSION if !self.api.is_es1() => self.api.language_string(),
            GL_EXTENSIONS if self.api.is_core() => {
                return Err(error!(InvalidEnum, "the core profile lists GL_EXTENSIONS only through glGetStringi"));
            }
            // Old applications search for a name and a space.
            GL_EXTENSIONS => self.extensions().join(" ") + " ",
            _ => return Err(GlError::bad_enum("string name", name)),
        })
    }

    /// `glGetStringi`.
    pub fn indexed_string(&self, name: GLenum, index: u32) -> GlResult<String> {
        let string = match name {
            GL_EXTENSIONS => self.extensions().get(index as usize).map(|&name| name.to_owned()),
            GL_SHADING_LANGUAGE_VERSION if !self.api.is_es() => {
                self.shading_language_versions().into_iter().nth(index as usize)
            }
            GL_SPIR_V_EXTENSIONS if !self.api.is_es() => {
                self.spirv_extensions().get(index as usize).map(|&name| name.to_owned())
            }
            _ => return Err(GlError::bad_enum("indexed string name", name)),
        };
        string.ok_or_else(|| error!(InvalidValue, "{} has no string {index}", EnumName(name)))
    }
}
