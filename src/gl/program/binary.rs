//! Program binaries (GL 4.6 §7.5). A binary holds a program's sources and link settings, and loading it links them
//! again, so it depends on nothing inside the compiler.
//!
//! ```text
//! binary   = "GLASSBOX" version crc32(body) body       numbers are 32 bits, little-endian
//! body     = separable feedback_mode                   0 is interleaved and 1 separate
//!            list(shader_type bytes)                   the sources, in the order of attachment
//!            list(bytes location)                      attribute bindings, sorted
//!            list(bytes location index)                fragment output bindings, sorted
//!            list(bytes)                               transform feedback varyings
//!            list(source includes)                     from version 2: by place among the sources, sorted
//!            list(bytes list(id bits))                 from version 3: the entry point and constants of each
//!                                                      source, which is then a SPIR-V module
//! includes = list(bytes)                               search paths
//!            list(bytes bytes)                         the named strings that the source included, sorted
//! list(x)  = count x...
//! bytes    = length byte...
//! ```
//!
//! A binary gets the oldest version that can hold it, so that older releases read it too. A source with no
//! `includes` is compiled with only the language extensions that version 1 was released with. One that asks about a
//! later extension has an entry, even if it is empty.

use super::named_string::Includes;
use super::objects::ProgramName;
use super::shader::{Compilation, Text};
use super::tokens::{shader_type, stage_of_shader_type};
use crate::gl::{Context, GLenum, GlError, GlResult};
use crate::glsl::limits::{DRAW_BUFFERS, VERTEX_ATTRIBS};
use crate::glsl::{Dialect, Stage};
use crate::link::{FeedbackMode, LinkOptions, OutputBinding};
use crate::spirv::Specialization;
use smol_str::SmolStr;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The one entry of `GL_PROGRAM_BINARY_FORMATS`: "GBOX" in ASCII. It stays the same when the version changes.
pub const FORMAT: GLenum = 0x4742_4F58;

const MAGIC: &[u8; 8] = b"GLASSBOX";
const NEWEST_VERSION: u32 = 3;

/// All that a link starts from.
pub struct Recipe {
    pub sources: Vec<(Stage, Text)>,
    /// By place in `sources`, for those that include something or see a later extension.
    pub includes: BTreeMap<u32, Includes>,
    /// One for each source, if the sources are SPIR-V modules.
    pub specializations: Vec<Specialization>,
    pub options: LinkOptions,
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: u32) -> &mut Self {
        self.0.extend(number.to_le_bytes());
        self
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.number(bytes.len() as u32).0.extend(bytes);
        self
    }

    fn list<T>(&mut self, items: &[T], write: impl for<'a> Fn(&'a mut Self, &T) -> &'a mut Self) {
        items.iter().fold(self.number(items.len() as u32), write);
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(*self.0.split_off(..4)?.as_array()?))
    }

    fn flag(&mut self) -> Option<bool> {
        self.number().filter(|&number| number <= 1).map(|number| number == 1)
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()? as usize;
        self.0.split_off(..length)
    }

    fn name(&mut self) -> Option<SmolStr> {
        str::from_utf8(self.bytes()?).ok().map(SmolStr::from)
    }

    fn specialization(&mut self) -> Option<Specialization> {
        Some(Specialization { entry: self.name()?, constants: self.list(|item| item.number().zip(item.number()))? })
    }

    fn includes(&mut self) -> Option<Includes> {
        let search_paths = self.list(Self::name)?;
        let strings = self.list(|item| Some((item.name()?, Arc::new(item.bytes()?.to_vec()))))?;
        Some(Includes { search_paths, strings: Arc::new(strings) })
    }

    fn list<T, C: FromIterator<T>>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<C> {
        (0..self.number()?).map(|_| read(self)).collect()
    }
}

fn sorted<'a, T>(bindings: impl IntoIterator<Item = (&'a SmolStr, T)>) -> Vec<(&'a SmolStr, T)> {
    let mut bindings: Vec<_> = bindings.into_iter().collect();
    bindings.sort_by_key(|binding| binding.0);
    bindings
}

impl Recipe {
    pub fn compile(&self, dialect: Dialect) -> Vec<Arc<Compilation>> {
        let is_stored = self.options.is_stored;
        let dialect = |at| Dialect {
            is_stored,
            hides_later_extensions: is_stored && !self.includes.contains_key(&at),
            ..dialect
        };
        let sources = (0..).zip(&self.sources);
        sources
            .map(|(at, (stage, text))| match self.specializations.get(at as usize) {
                Some(specialization) => Compilation::specialized(*stage, text.clone(), specialization.clone()).0,
                None => Compilation::new(*stage, text.clone(), self.includes.get(&at), dialect(at)),
            })
            .collect()
    }

    pub fn encode(&self) -> Vec<u8> {
        let (options, mut body) = (&self.options, Writer::default());
        body.number(options.separable.into()).number((options.feedback_mode == FeedbackMode::Separate).into());
        body.list(&self.sources, |out, (stage, text)| out.number(shader_type(*stage)).bytes(text));
        body.list(&sorted(&options.attribute_bindings), |out, &(name, &location)| {
            out.bytes(name.as_bytes()).number(location)
        });
        body.list(&sorted(&options.output_bindings), |out, (name, binding)| {
            out.bytes(name.as_bytes()).number(binding.location).number(binding.index)
        });
        body.list(&options.feedback_varyings, |out, name| out.bytes(name.as_bytes()));
        let version: u32 = match (self.specializations.is_empty(), self.includes.is_empty()) {
            (false, _) => 3,
            (true, false) => 2,
            (true, true) => 1,
        };
        if version >= 2 {
            body.list(&Vec::from_iter(&self.includes), |out, &(&source, includes)| {
                out.number(source).list(&includes.search_paths, |out, path| out.bytes(path.as_bytes()));
                out.list(&Vec::from_iter(&*includes.strings), |out, (name, text)| {
                    out.bytes(name.as_bytes()).bytes(text)
                });
                out
            });
        }
        if version >= 3 {
            body.list(&self.specializations, |out, Specialization { entry, constants }| {
                out.bytes(entry.as_bytes()).list(constants, |out, &(id, bits)| out.number(id).number(bits));
                out
            });
        }
        [MAGIC.as_slice(), &version.to_le_bytes(), &crc32fast::hash(&body.0).to_le_bytes(), &body.0].concat()
    }

    /// The error completes "the program binary ...".
    fn decode(binary: &[u8]) -> Result<Self, String> {
        let mut reader = Reader(binary.strip_prefix(MAGIC).ok_or("was not made by Glassbox, or its start is damaged")?);
        let (version, checksum) = reader.number().zip(reader.number()).ok_or("is cut short")?;
        if !(1..=NEWEST_VERSION).contains(&version) {
            return Err(format!("has version {version}, and this release reads versions 1 to {NEWEST_VERSION}"));
        }
        if crc32fast::hash(reader.0) != checksum {
            return Err("is damaged: its checksum is wrong".into());
        }
        Self::decode_body(&mut reader, version).filter(|_| reader.0.is_empty()).ok_or_else(|| "is malformed".into())
    }

    fn decode_body(reader: &mut Reader, version: u32) -> Option<Self> {
        let separable = reader.flag()?;
        let feedback_mode = if reader.flag()? { FeedbackMode::Separate } else { FeedbackMode::Interleaved };
        let sources =
            reader.list(|item| Some((stage_of_shader_type(item.number()?).ok()?, Arc::new(item.bytes()?.to_vec()))))?;
        let attribute_bindings =
            reader.list(|item| Some((item.name()?, item.number().filter(|&location| location < VERTEX_ATTRIBS)?)))?;
        let output_bindings = reader.list(|item| {
            let (name, location) = (item.name()?, item.number().filter(|&location| location < DRAW_BUFFERS)?);
            Some((name, OutputBinding { location, index: item.flag()?.into() }))
        })?;
        let feedback_varyings = reader.list(Reader::name)?;
        let includes =
            if version >= 2 { reader.list(|item| Some((item.number()?, item.includes()?)))? } else { BTreeMap::new() };
        let options = LinkOptions {
            separable,
            attribute_bindings,
            output_bindings,
            feedback_varyings,
            feedback_mode,
            is_stored: true,
            ..LinkOptions::default()
        };
        let specializations = if version >= 3 { reader.list(Reader::specialization)? } else { Vec::new() };
        Some(Self { sources, includes, specializations, options })
    }
}

impl Context {
    /// `glGetProgramBinary`.
    pub fn program_binary(&mut self, name: ProgramName) -> GlResult<Vec<u8>> {
        Ok(self.executable(name)?.recipe.encode())
    }

    /// `glProgramBinary`. A binary that cannot be used fails the link, and is no GL error.
    pub fn load_program_binary(&mut self, name: ProgramName, format: GLenum, binary: &[u8]) -> GlResult {
        drop(self.shared.programs.program(name)?);
        self.feedbacks.check_not_source(name)?;
        if format != FORMAT {
            // Even this error loses the earlier link (GL 4.6 §7.5).
            self.finish_link(name, &[], (None, "error: the program binary has another driver's format\n".to_owned()));
            return Err(GlError::bad_enum("program binary format", format));
        }
        let (compilations, outcome) = match Recipe::decode(binary) {
            Ok(recipe) => self.compile_and_link(recipe),
            Err(fault) => (Vec::new(), (None, format!("error: the program binary {fault}\n"))),
        };
        if let Some(executable) = &outcome.0 {
            self.shared.programs.program(name)?.options.separable = executable.recipe.options.separable;
        }
        self.finish_link(name, &compilations, outcome);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_1: &[u8] = include_bytes!("binary-version-1.bin");
    const VERSION_2: &[u8] = include_bytes!("binary-version-2.bin");

    #[test]
    fn version_3_still_opens() {
        let binary = include_bytes!("binary-version-3.bin");
        let recipe = Recipe::decode(binary).unwrap();
        let compilations = recipe.compile(Dialect::default());
        assert_eq!(compilations[0].shader.as_ref().unwrap().layout.local_size.unwrap().value, [3, 1, 1]);
        assert_eq!(recipe.encode(), binary);
    }

    #[test]
    fn version_2_still_opens() {
        let recipe = Recipe::decode(VERSION_2).unwrap();
        assert_eq!(recipe.includes[&0].search_paths, ["/lib"]);
        assert_eq!(*recipe.includes[&0].strings["/lib/place"], b"uniform vec4 place;");
        assert!(recipe.compile(Dialect::default())[0].shader.is_some());
        assert_eq!(recipe.encode(), VERSION_2);
    }

    #[test]
    fn version_1_still_opens() {
        let Recipe { sources, options, .. } = Recipe::decode(VERSION_1).unwrap();
        assert_eq!(sources.iter().map(|source| source.0).collect::<Vec<_>>(), [Stage::Vertex, Stage::Fragment]);
        assert!(sources[1].1.starts_with(b"#version 330\n"));
        assert!(options.separable);
        assert_eq!(options.attribute_bindings["position"], 3);
        assert_eq!(options.output_bindings["colour"], OutputBinding { location: 2, index: 0 });
        assert_eq!((options.feedback_mode, options.feedback_varyings), (FeedbackMode::Separate, vec!["shade".into()]));
    }

    #[test]
    fn encoding_undoes_decoding() {
        assert_eq!(Recipe::decode(VERSION_1).unwrap().encode(), VERSION_1);
    }

    #[test]
    fn any_changed_byte_or_missing_tail_is_refused() {
        for at in 0..VERSION_1.len() {
            let mut damaged = VERSION_1.to_vec();
            damaged[at] ^= 0x10;
            assert!(Recipe::decode(&damaged).is_err(), "byte {at}");
            assert!(Recipe::decode(&VERSION_1[..at]).is_err(), "{at} bytes");
        }
    }
}
