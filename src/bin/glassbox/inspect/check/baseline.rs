//! The file that `check --save` writes and `check --against` reads.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use glassbox::Reflection;

use super::discover::Programs;
use crate::inspect::{Failure, Outcome, input, terminal};

const VERSION: u32 = 1;

#[derive(Default, serde::Serialize, serde::Deserialize)]
pub struct Baseline {
    version: u32,
    pub programs: BTreeMap<String, Reflection>,
}

/// What tells a baseline from the reflection of one program.
#[derive(serde::Deserialize)]
struct Header {
    version: u32,
    programs: Option<serde::de::IgnoredAny>,
}

impl Baseline {
    pub fn new(programs: BTreeMap<String, Reflection>) -> Self {
        Self { version: VERSION, programs }
    }

    /// Against the reflection of one program, files that were named one by one are that program, whatever their stems.
    pub fn read(path: &Path, programs: &mut Programs, paths: &[PathBuf]) -> Outcome<Self> {
        let unusable =
            |reason: &dyn std::fmt::Display| Failure::Usage(format!("cannot use {}: {reason}", path.display()));
        let text = decode(&input::read(path)?);
        let header: Header = serde_json::from_str(&text).map_err(|error| unusable(&error))?;
        if header.version != VERSION {
            return Err(unusable(&format!("it has version {}, and this release reads {VERSION}", header.version)));
        }
        if header.programs.is_some() {
            return serde_json::from_str(&text).map_err(|error| unusable(&error));
        }
        let reflection = Reflection::from_json(&text).map_err(|error| unusable(&error.diagnostics[0].message))?;
        if programs.len() > 1 && paths.iter().any(|path| path.is_dir() || input::is_shader_test(path)) {
            return Err(unusable(&format!("it describes one program, not {}; see `check --save`", programs.len())));
        }
        let name = programs.keys().cloned().collect::<Vec<_>>().join("+");
        *programs = Programs::from([(name.clone(), programs.values().flatten().cloned().collect())]);
        Ok(Self::new(BTreeMap::from([(name, reflection)])))
    }

    pub fn write(&self, path: &Path) -> Outcome {
        terminal::write(path, &(serde_json::to_string_pretty(self).expect("a reflection is plain data") + "\n"))
    }
}

/// PowerShell's `>` writes UTF-16, and some editors add a mark to UTF-8.
fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xFF, 0xFE, text @ ..] => {
            String::from_utf16_lossy(&Vec::from_iter(text.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))))
        }
        [0xEF, 0xBB, 0xBF, text @ ..] | text => String::from_utf8_lossy(text).into_owned(),
    }
}
