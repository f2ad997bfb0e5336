//! The files and options that every command takes.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use glassbox::{Reflection, Sources, Stage};

use super::{Failure, Outcome, terminal};

#[derive(Clone, Copy, clap::ValueEnum)]
enum StageName {
    #[value(alias = "vertex", alias = "vs")]
    Vert,
    #[value(alias = "tess-control")]
    Tesc,
    #[value(alias = "tess-evaluation")]
    Tese,
    #[value(alias = "geometry", alias = "gs")]
    Geom,
    #[value(alias = "fragment", alias = "fs")]
    Frag,
    #[value(alias = "compute")]
    Comp,
}

#[derive(clap::Args)]
pub struct Options {
    /// The stage of each file whose name gives none
    #[arg(long, ignore_case = true)]
    stage: Option<StageName>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    define: Vec<String>,
    /// Search a folder for #include
    #[arg(short = 'I', value_name = "FOLDER")]
    include: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct Program {
    /// The shaders of one program, as GLSL or .spv, a .shader_test, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Program {
    /// Compiles and links, and shows any warnings.
    pub fn reflect(&self) -> Outcome<Reflection> {
        let reflection = self.options.sources(&self.files)?.reflect()?;
        reflection.warnings.iter().for_each(|warning| terminal::complain(&warning.to_string()));
        Ok(reflection)
    }
}

impl Options {
    pub fn stage_of(&self, path: &Path) -> Option<Stage> {
        let given = self.stage.filter(|_| !is_shader_test(path)).map(|name| Stage::ALL[name as usize]);
        Stage::from_path(path).or(given)
    }

    pub fn sources(&self, files: &[PathBuf]) -> Outcome<Sources> {
        let mut sources = Sources::new();
        for definition in &self.define {
            sources.define(definition);
        }
        for folder in &self.include {
            sources.include_folder(folder);
        }
        for path in files {
            let name = if path == "-" { "<stdin>".into() } else { path.to_string_lossy() };
            let text = read(path)?;
            match self.stage_of(path) {
                _ if is_spirv(path) && self.stage.is_none() => sources.spirv(&name, text)?,
                Some(stage) => sources.shader(stage, &name, text),
                None if is_shader_test(path) => sources.shader_test(&name, text)?,
                None => sources.shader_test(&name, text).map_err(|_| {
                    Failure::Usage(format!("the name of {name} gives no stage; use --stage, or one such as `.vert`"))
                })?,
            };
        }
        Ok(sources)
    }
}

pub fn is_spirv(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("spv"))
}

pub fn is_shader_test(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shader_test"))
}

/// A file, or standard input if the path is `-`.
pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let bytes = if path == "-" { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { fs::read(path) };
    bytes.map_err(|error| unreadable(path, &error))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot read {}: {error}", path.display()))
}
