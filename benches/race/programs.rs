//! The programs in a folder.

use std::path::{Path, PathBuf};

use crate::glsl::Stage;
use crate::shader_test;

/// By stage.
pub const EXTENSIONS: [&str; 6] = ["vert", "tesc", "tese", "geom", "frag", "comp"];

pub type Shaders = Vec<(Stage, Vec<u8>)>;

/// Each `.shader_test`, and each stem that has shaders, in order of name.
pub fn find(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(path) else {
        return match path.extension().and_then(|extension| extension.to_str()) {
            Some("shader_test") => vec![path.to_owned()],
            Some(extension) if EXTENSIONS.contains(&extension) => vec![path.with_extension(EXTENSIONS[0])],
            _ => Vec::new(),
        };
    };
    let mut programs: Vec<_> = entries.flatten().flat_map(|entry| find(&entry.path())).collect();
    programs.sort();
    programs.dedup();
    programs
}

pub fn read(program: &Path) -> Shaders {
    if program.extension().is_some_and(|extension| extension == "shader_test") {
        return shader_test::parse(&std::fs::read(program).expect("the program is readable")).shaders;
    }
    let read = |stage: Stage| Some((stage, std::fs::read(program.with_extension(EXTENSIONS[stage as usize])).ok()?));
    Stage::ALL.into_iter().filter_map(read).collect()
}
