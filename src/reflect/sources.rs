//! The shaders of one program, and the way from files to a reflection.

use std::path::{Path, PathBuf};
use std::{fs, io};

use smol_str::SmolStr;

use super::{Diagnostic, Error, Reflection};
use crate::glsl::{self, Log, Options, Stage};
use crate::link::{self, LinkOptions};
use crate::{shader_test, spirv};

const EXTENSIONS: [(&str, Stage); 12] = [
    ("vert", Stage::Vertex),
    ("vs", Stage::Vertex),
    ("vsh", Stage::Vertex),
    ("tesc", Stage::TessControl),
    ("tese", Stage::TessEvaluation),
    ("geom", Stage::Geometry),
    ("gs", Stage::Geometry),
    ("gsh", Stage::Geometry),
    ("frag", Stage::Fragment),
    ("fs", Stage::Fragment),
    ("fsh", Stage::Fragment),
    ("comp", Stage::Compute),
];

impl Stage {
    /// The stage that a file's name gives, in any letter case: `a.vert`, `a.FS`, `a.comp.glsl`, `a.frag.spv` and the like.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        let (_, extension) =
            name.strip_suffix(".glsl").or(name.strip_suffix(".spv")).unwrap_or(&name).rsplit_once('.')?;
        EXTENSIONS.iter().find(|row| row.0 == extension).map(|row| row.1)
    }
}

/// The shaders of one program.
///
/// Text may be UTF-8 or UTF-16, with or without a byte-order mark, and may have any bytes in its comments.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    shaders: Vec<Text>,
    defines: Vec<String>,
    include_folders: Vec<PathBuf>,
    /// Set by a `.shader_test`.
    separable: Option<bool>,
}

#[derive(Clone, Debug)]
struct Text {
    stage: Stage,
    name: String,
    bytes: Vec<u8>,
}

impl Text {
    fn specialize(&self) -> glsl::Compiled {
        // A fault in the module is met again below, and reported there.
        let entries = spirv::entry_points(&self.bytes, &self.name).unwrap_or_default();
        let entry = entries.iter().find(|entry| entry.0 == self.stage).or(entries.first());
        let entry = entry.map(|entry| entry.1.clone()).unwrap_or_default();
        let specialization = spirv::Specialization { entry, constants: Vec::new() };
        let specialized = spirv::specialize(self.stage, &self.bytes, &specialization, Some(&self.name));
        glsl::Compiled { shader: specialized.shader, log: specialized.log, sees_later_extensions: false }
    }
}

impl Sources {
    /// No shaders yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a shader. Messages call it `name`, and `#include` looks beside the file of that name first.
    /// If `text` is a SPIR-V module, the shader is its first entry point of that stage.
    pub fn shader(&mut self, stage: Stage, name: &str, text: impl AsRef<[u8]>) -> &mut Self {
        self.shaders.push(Text { stage, name: name.to_owned(), bytes: decode(text.as_ref()) });
        self
    }

    /// Adds a SPIR-V module's first entry point of each stage. Specialization constants keep their defaults.
    pub fn spirv(&mut self, name: &str, module: impl AsRef<[u8]>) -> Result<&mut Self, Error> {
        let entries = spirv::entry_points(module.as_ref(), name);
        let entries = entries.map_err(|error| Error { diagnostics: vec![Diagnostic::of(&error)] })?;
        for stage in Stage::ALL.into_iter().filter(|&stage| entries.iter().any(|entry| entry.0 == stage)) {
            self.shader(stage, name, &module);
        }
        Ok(self)
    }

    /// Adds the shaders of a piglit `.shader_test`. It is an error if the text has no section for a shader.
    pub fn shader_test(&mut self, name: &str, text: impl AsRef<[u8]>) -> Result<&mut Self, Error> {
        let test = shader_test::parse(&decode(text.as_ref()));
        if test.shaders.is_empty() {
            return Err(Error::new(format!("{name} has no section such as `[vertex shader]`")));
        }
        self.separable = Some(test.separable);
        self.shaders.extend(test.shaders.into_iter().map(|(stage, bytes)| Text { stage, name: name.into(), bytes }));
        Ok(self)
    }

    /// Reads a `.shader_test`, a `.spv`, or a shader whose [name gives its stage](Stage::from_path).
    pub fn file(&mut self, path: impl AsRef<Path>) -> Result<&mut Self, Error> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        let bytes = fs::read(path).map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
        match Stage::from_path(path) {
            _ if name.to_ascii_lowercase().ends_with(".spv") => self.spirv(&name, bytes),
            Some(stage) => Ok(self.shader(stage, &name, bytes)),
            None if name.to_ascii_lowercase().ends_with(".shader_test") => self.shader_test(&name, bytes),
            None => Err(Error::new(format!("the name of {name} gives no stage, as `.vert` or `.frag` would"))),
        }
    }

    /// Defines a macro in every shader: `NAME` or `NAME=TEXT`.
    pub fn define(&mut self, definition: &str) -> &mut Self {
        self.defines.push(definition.to_owned());
        self
    }

    /// Adds a folder for `#include` to search, after that of the including file.
    pub fn include_folder(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.include_folders.push(folder.as_ref().to_owned());
        self
    }

    /// Compiles and links, as a compatibility context would. Shaders of one stage alone, or with no vertex shader
    /// among them, are linked as a separable program.
    pub fn reflect(&self) -> Result<Reflection, Error> {
        let first = self.shaders.first().ok_or_else(|| Error::new("there is no shader to reflect"))?;
        let includer = |name: &str, from: &str| self.find_include(name, from);
        let (mut diagnostics, mut shaders) = (Vec::new(), Vec::new());
        let mut record = |log: &Log| diagnostics.extend(log.diagnostics().iter().map(Diagnostic::of));
        for text in &self.shaders {
            let (file, defines) = (Some(text.name.as_str()), self.defines.as_slice());
            let options = Options { file, defines, includer: Some(&includer), ..Options::default() };
            let compiled = if spirv::is_module(&text.bytes) {
                text.specialize()
            } else {
                glsl::compile(text.stage, &text.bytes, &options)
            };
            record(&compiled.log);
            shaders.push(compiled.shader);
        }
        let Some(shaders) = shaders.iter().map(Option::as_ref).collect::<Option<Vec<_>>>() else {
            return Err(Error { diagnostics });
        };
        let stages = || self.shaders.iter().map(|text| text.stage);
        let is_partial = stages().all(|stage| stage == first.stage) || stages().all(|stage| stage != Stage::Vertex);
        let (separable, partial) = (self.separable.unwrap_or(is_partial), self.separable.is_none() && is_partial);
        let options = LinkOptions { separable, partial, ..LinkOptions::default() };
        let linked = link::link(&shaders, &options);
        record(&linked.log);
        match linked.program {
            Some(program) => Ok(Reflection { warnings: diagnostics, ..Reflection::of(&program, &shaders) }),
            None => Err(Error { diagnostics }),
        }
    }

    fn find_include(&self, name: &str, from: &str) -> Result<(SmolStr, Vec<u8>), String> {
        let folders = Path::new(from).parent().into_iter().chain(self.include_folders.iter().map(PathBuf::as_path));
        for path in folders.map(|folder| folder.join(name.replace('\\', "/"))) {
            match fs::read(&path) {
                Ok(bytes) => return Ok((path.to_string_lossy().into(), decode(&bytes))),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(format!("{}: {error}", path.display())),
            }
        }
        Err(format!("it is neither beside {from} nor in an include folder"))
    }
}

/// UTF-16 becomes UTF-8, and any other bytes stay. A shader starts in ASCII, so a zero byte there marks UTF-16.
fn decode(bytes: &[u8]) -> Vec<u8> {
    let (unit, text): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xFF, 0xFE, text @ ..] => (u16::from_le_bytes, text),
        [0xFE, 0xFF, text @ ..] => (u16::from_be_bytes, text),
        [1..=0x7F, 0, ..] => (u16::from_le_bytes, bytes),
        [0, 1..=0x7F, ..] => (u16::from_be_bytes, bytes),
        _ => return bytes.to_vec(),
    };
    let units: Vec<u16> = text.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).into_bytes()
}
