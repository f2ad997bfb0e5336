//! Named strings, and how `#include` finds them (ARB_shading_language_include).

use super::objects::ShaderName;
use super::shader::{Text, check_room_to_build};
use crate::exec::allocation;
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use smol_str::SmolStr;
use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

/// By location: a `/` before each part, and no `.` or `..`. The root is empty.
pub type Tree = BTreeMap<SmolStr, Text>;

/// What a compile can include.
#[derive(Clone, Default)]
pub struct Includes {
    /// Locations, in order.
    pub search_paths: Vec<SmolStr>,
    pub strings: Arc<Tree>,
}

/// Where `path` leads from the location `start`. `None` if it is not valid by the extension's appendix A.
fn walk(start: &str, path: &str) -> Option<SmolStr> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b" _.+-/*%[](){}^|&~=!:;,?#".contains(&byte);
    if !path.bytes().all(is_allowed) {
        return None;
    }
    let (start, path) = path.strip_prefix('/').map_or((start, path), |relative| ("", relative));
    let mut location = start.to_owned();
    for part in path.split('/') {
        match part {
            "" => return None,
            "." => {}
            ".." => location.truncate(parent(&location).len()),
            child => location.extend(["/", child]),
        }
    }
    Some(location.into())
}

fn parent(location: &str) -> &str {
    location.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// The location of a path that the application gives, which must start at the root.
fn location(path: &[u8]) -> GlResult<SmolStr> {
    check_room_to_build(path.len())?;
    let text = String::from_utf8_lossy(path);
    walk("", &text).filter(|_| text.starts_with('/')).ok_or_else(|| {
        error!(InvalidValue, "`{:.256}` is not a valid path that starts with `/`", text.escape_debug().to_string())
    })
}

/// Appendix A lets no path end in `/`, but also names the root so, and applications search there.
fn search_path(path: &[u8]) -> GlResult<SmolStr> {
    if path == b"/" { Ok(SmolStr::default()) } else { location(path) }
}

impl Includes {
    /// What `#include` of `path` stands for. The search starts in the folder of the string `beside`.
    pub fn find(&self, path: &str, beside: Option<&str>) -> Result<(SmolStr, Text), String> {
        let is_absolute = path.starts_with('/');
        let first = if is_absolute { Some("") } else { beside.map(parent) };
        let others = self.search_paths.iter().map(SmolStr::as_str).filter(|_| !is_absolute);
        for start in first.into_iter().chain(others) {
            let location = walk(start, path).ok_or_else(|| format!("`{path:.256}` is not a valid path"))?;
            if let Some(text) = self.strings.get(&location) {
                return Ok((location, text.clone()));
            } else if self.has_children(&location) {
                return Err(format!("there are named strings under `{location:.256}/`, but none has that name itself"));
            }
        }
        Err(match (is_absolute, self.search_paths.is_empty()) {
            (true, _) => format!("there is no named string `{path:.256}`"),
            (false, true) => format!("`{path:.256}` is not found, and glCompileShaderIncludeARB gave no search path"),
            (false, false) => format!("there is no named string `{path:.256}` in any search path"),
        })
    }

    fn has_children(&self, location: &str) -> bool {
        let prefix = format!("{location}/");
        let mut from_prefix = self.strings.range::<str, _>((Bound::Included(prefix.as_str()), Bound::Unbounded));
        from_prefix.next().is_some_and(|(name, _)| name.starts_with(&prefix))
    }
}

impl Context {
    /// The named strings as they are now. What any context does to them later does not show.
    pub(super) fn includes(&self, search_paths: &[&[u8]]) -> GlResult<Includes> {
        let search_paths = search_paths.iter().map(|path| search_path(path)).collect::<GlResult<_>>()?;
        Ok(Includes { search_paths, strings: self.shared.programs.named_strings.lock().clone() })
    }

    /// `glCompileShaderIncludeARB`, which has one error for any name that is not a shader's.
    pub fn compile_shader_including(&mut self, name: ShaderName, search_paths: &[&[u8]]) -> GlResult {
        let includes = self.includes(search_paths)?;
        ensure!(self.is_shader(name), InvalidOperation, "there is no {name}");
        self.compile_with(name, &includes)
    }

    /// `glNamedStringARB`.
    pub fn set_named_string(&self, string_type: GLenum, name: &[u8], string: &[u8]) -> GlResult {
        // The extension names no error for this. Other drivers give this one.
        ensure!(
            string_type == GL_SHADER_INCLUDE_ARB,
            InvalidValue,
            "{} is not GL_SHADER_INCLUDE_ARB",
            EnumName(string_type)
        );
        let (location, mut text) = (location(name)?, Vec::new());
        allocation::check_kept(string.len())?;
        allocation::reserve_kept(&mut text, string.len())?;
        text.extend_from_slice(string);
        Arc::make_mut(&mut self.shared.programs.named_strings.lock()).insert(location, Arc::new(text));
        Ok(())
    }

    pub fn delete_named_string(&self, name: &[u8]) -> GlResult {
        let location = location(name)?;
        let removed = Arc::make_mut(&mut self.shared.programs.named_strings.lock()).remove(&location);
        removed.map(drop).ok_or_else(|| no_string(&location))
    }

    pub fn named_string(&self, name: &[u8]) -> GlResult<Text> {
        let location = location(name)?;
        self.shared.programs.named_strings.lock().get(&location).cloned().ok_or_else(|| no_string(&location))
    }

    /// `glGetNamedStringivARB`.
    pub fn named_string_parameter(&self, name: &[u8], parameter: GLenum) -> GlResult<i32> {
        let text = self.named_string(name)?;
        match parameter {
            GL_NAMED_STRING_LENGTH_ARB => Ok(i32::try_from(text.len() + 1).unwrap_or(i32::MAX)),
            GL_NAMED_STRING_TYPE_ARB => Ok(GL_SHADER_INCLUDE_ARB as i32),
            _ => Err(GlError::bad_enum("named string parameter", parameter)),
        }
    }
}

fn no_string(location: &str) -> GlError {
    error!(InvalidOperation, "there is no named string `{location:.256}`")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::ErrorCode::*;
    use crate::gl::program::binary;
    use crate::gl::testing::{context, context_in, refusal};

    fn define(gl: &Context, strings: &[(&str, &str)]) {
        for (name, text) in strings {
            gl.set_named_string(GL_SHADER_INCLUDE_ARB, name.as_bytes(), text.as_bytes()).unwrap();
        }
    }

    fn compile(gl: &mut Context, body: &str, search_paths: &[&[u8]]) -> ShaderName {
        let shader = gl.create_shader(GL_VERTEX_SHADER).unwrap();
        let head = b"#version 330\n#extension GL_ARB_shading_language_include : require\n";
        gl.set_shader_source(shader, || Ok(vec![head, body.as_bytes()])).unwrap();
        gl.compile_shader_including(shader, search_paths).unwrap();
        shader
    }

    #[test]
    fn names_are_locations_in_one_shared_tree() {
        let gl = context();
        let other = context_in(gl.shared.clone());
        define(&gl, &[("/a/b", "old"), ("/../a/./c/../b", "new")]);
        assert_eq!(*other.named_string(b"/a/b").unwrap(), b"new");
        assert_eq!(other.named_string_parameter(b"/a/b", GL_NAMED_STRING_LENGTH_ARB).unwrap(), 4);
        for name in ["", "/", "a/b", "/a/b/", "/a//b", "/a\"b", "/a<b", "/a\tb", "/\u{e9}"] {
            assert_eq!(refusal(gl.named_string(name.as_bytes())), Some(InvalidValue), "{name}");
        }
        assert_eq!(refusal(gl.delete_named_string(b"/a")), Some(InvalidOperation));
        other.delete_named_string(b"/a/b").unwrap();
        assert_eq!(refusal(gl.named_string(b"/a/b")), Some(InvalidOperation));
    }

    #[test]
    fn a_search_goes_in_order_and_messages_name_the_string() {
        let mut gl = context();
        define(&gl, &[("/one/x", "#error"), ("/two/x", "\n#error"), ("/one/folder/y", ""), ("/two/folder", "")]);
        define(
            &gl,
            &[("/two/quotes", "#include \"x\""), ("/two/brackets", "#include <x>"), ("/self", "#include </self>")],
        );
        for (body, start) in [
            ("#include \"x\"", "/one/x:1:"),
            ("#include <quotes>", "/two/x:2:"),
            ("#include <brackets>", "/one/x:1:"),
            ("#include <../two/x>", "/two/x:2:"),
            ("#include <one/x>", "/one/x:1:"),
            ("#include </x>", "0:3(1): error: there is no named string `/x`"),
            ("#include <folder>", "0:3(1): error: there are named strings under `/one/folder/`"),
            ("#include </self>", "/self:1:1: error: includes are nested deeper"),
            ("#line 7 \"/made/up 2.0\"\n#error", "/made/up 2.0:7:"),
            ("#extension all : disable\n#include </one/x>", "0:4(1): error: GLSL has no `#include`"),
        ] {
            let shader = compile(&mut gl, body, &[b"/one", b"/two", b"/"]);
            let log = gl.shader_log(shader).unwrap();
            assert!(log.starts_with(start), "{body}: {log}");
        }
    }

    #[test]
    fn a_program_and_its_binary_keep_the_strings_that_were_compiled() {
        let mut gl = context();
        define(
            &gl,
            &[("/lib/outer", "#include \"inner\""), ("/lib/inner", "uniform vec4 kept;"), ("/other", "unused")],
        );
        let shader = compile(&mut gl, "#include <outer>\nvoid main() { gl_Position = kept; }", &[b"/lib"]);
        define(&gl, &[("/lib/inner", "#error")]);
        let program = gl.create_program().unwrap();
        gl.attach_shader(program, shader).unwrap();
        gl.link_program(program).unwrap();
        let bytes = gl.program_binary(program).unwrap();
        assert!(memchr::memmem::find(&bytes, b"unused").is_none());

        let mut later = context();
        let loaded = later.create_program().unwrap();
        later.load_program_binary(loaded, binary::FORMAT, &bytes).unwrap();
        assert_eq!(later.reflect(loaded).unwrap().uniform(0).unwrap().name, b"kept");
        assert_eq!(later.program_binary(loaded).unwrap(), bytes);
    }
}
