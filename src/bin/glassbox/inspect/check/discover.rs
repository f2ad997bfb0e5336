//! Finds the shaders under some paths, and pairs them into programs.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use glassbox::Stage;

use crate::inspect::input::{Options, is_shader_test, is_spirv, unreadable};
use crate::inspect::{Failure, Outcome};

/// Each program's files, by its name.
pub type Programs = BTreeMap<String, Vec<PathBuf>>;

/// Under a single folder, names are relative to it, so that a saved check does not depend on where it ran.
pub fn programs(paths: &[PathBuf], options: &Options) -> Outcome<Programs> {
    let (mut files, mut visited) = (Vec::new(), HashSet::new());
    for path in paths {
        if path.is_dir() { search(path, &mut visited, &mut files)? } else { files.push(path.clone()) }
    }
    let root = match paths {
        [folder] if folder.is_dir() => folder.as_path(),
        _ => Path::new(""),
    };
    let (mut programs, mut seen) = (Programs::new(), HashSet::new());
    for file in files {
        let relative = file.strip_prefix(root).unwrap_or(&file).components();
        let relative: PathBuf = relative.filter(|part| *part != Component::CurDir).collect();
        let name = program_name(&relative, options);
        if seen.insert(relative) {
            programs.entry(name).or_default().push(file);
        }
    }
    if programs.is_empty() {
        return Err(Failure::Usage("found no file with a name such as `.vert`, `.frag` or `.shader_test`".to_owned()));
    }
    Ok(programs)
}

/// The stem, for a stage that is drawn with. A compute shader or a `.shader_test` is a program by itself.
fn program_name(path: &Path, options: &Options) -> String {
    let mut name = path.to_owned();
    if is_spirv(path) {
        // `a.vert.spv` and `a.frag.spv` are `a.spv`, apart from the sources that they were made from.
        if Stage::from_path(path).is_some_and(|stage| stage != Stage::Compute) {
            name.set_extension("");
            name.set_extension("spv");
        }
    } else if options.stage_of(path).is_some_and(|stage| stage != Stage::Compute) {
        if Stage::from_path(path).is_some() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("glsl")) {
            name.set_extension("");
        }
        name.set_extension("");
    }
    name.to_string_lossy().into_owned()
}

/// Follows links, but enters no folder twice. Hidden files and folders are passed over.
fn search(folder: &Path, visited: &mut HashSet<PathBuf>, files: &mut Vec<PathBuf>) -> Outcome {
    let failed = |error| unreadable(folder, &error);
    if !visited.insert(folder.canonicalize().map_err(failed)?) {
        return Ok(());
    }
    let mut entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>).map_err(failed)?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for path in entries.iter().filter(|it| !it.file_name().as_encoded_bytes().starts_with(b".")).map(|it| it.path()) {
        if path.is_dir() {
            search(&path, visited, files)?;
        } else if path.is_file() && (Stage::from_path(&path).is_some() || is_shader_test(&path) || is_spirv(&path)) {
            files.push(path);
        }
    }
    Ok(())
}
