//! Shader objects (GL 4.6 §7.1).

use super::named_string::{Includes, Tree};
use super::objects::{Object, ShaderName};
use super::tokens::{shader_type, stage_of_shader_type};
use crate::exec::{allocation, fork};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use crate::glsl::{self, Dialect, Stage};
use crate::spirv::Specialization;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// A shader's strings, joined.
pub type Text = Arc<Vec<u8>>;

pub struct ShaderObject {
    pub stage: Stage,
    pub source: Option<Text>,
    /// A SPIR-V module, which takes the place of the source.
    pub module: Option<Text>,
    /// Of the last `glCompileShader`, whatever has happened to the source since.
    pub compilation: Option<Arc<Compilation>>,
    pub delete_pending: bool,
    /// The programs that it is attached to.
    pub attachments: usize,
}

pub struct Compilation {
    pub stage: Stage,
    pub text: Text,
    /// Only what it included. `None` if it neither included anything nor saw a later extension.
    pub includes: Option<Includes>,
    /// Set if `text` is a SPIR-V module.
    pub specialization: Option<Specialization>,
    pub lacks_names: bool,
    /// `None` if it failed.
    pub shader: Option<glsl::Shader>,
    pub log: String,
}

impl Compilation {
    pub fn new(stage: Stage, text: Text, includes: Option<&Includes>, dialect: Dialect) -> Arc<Self> {
        let (used, mut sees_later_extensions) = (RefCell::new(Tree::new()), false);
        let find = |path: &str, beside: Option<&str>| {
            let (name, text) = includes.unwrap_or(&Includes::default()).find(path, beside)?;
            check_room_to_build(text.len()).map_err(|_| format!("no memory to include `{name}`"))?;
            used.borrow_mut().insert(name.clone(), text.clone());
            Ok((name, before_terminator(&text).to_vec()))
        };
        let (shader, log) = contain_faults("compiler", || {
            let options = glsl::Options { dialect, named_strings: Some(&find), ..glsl::Options::default() };
            let compiled = glsl::compile(stage, &text, &options);
            sees_later_extensions = compiled.sees_later_extensions;
            (compiled.shader, compiled.log)
        });
        let used = used.into_inner();
        let includes = includes
            .filter(|_| sees_later_extensions || !used.is_empty())
            .map(|all| Includes { search_paths: all.search_paths.clone(), strings: Arc::new(used) });
        Arc::new(Self { stage, text, includes, specialization: None, lacks_names: false, shader, log })
    }
}

/// Runs the compiler or the linker. If it panics, the application sees what it already handles: a failure with a log.
pub fn contain_faults<T>(tool: &str, work: impl FnOnce() -> (Option<T>, glsl::Log)) -> (Option<T>, String) {
    // The tables of built-in names are made at first use, under locks.
    let _deferral = fork::defer();
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok((product, log)) => (product, log.to_string()),
        Err(_) => (None, format!("error: internal error in Glassbox's {tool}; its place is on stderr\n")),
    }
}

/// The length that GL reports for a log or a source: with its terminator, or 0 if there is none.
pub fn reported_length(text: &[u8]) -> i32 {
    if text.is_empty() { 0 } else { i32::try_from(text.len() + 1).unwrap_or(i32::MAX) }
}

/// Applications often count a string's terminator in its length, so each string ends at its first NUL.
fn before_terminator(string: &[u8]) -> &[u8] {
    &string[..memchr::memchr(0, string).unwrap_or(string.len())]
}

pub fn join(strings: &[&[u8]]) -> GlResult<Text> {
    let mut text = Vec::new();
    for string in strings {
        let string = before_terminator(string);
        allocation::check_kept(string.len())
            .and_then(|()| allocation::reserve_kept(&mut text, string.len()))
            .map_err(|_| error!(OutOfMemory, "no memory for the shader's source"))?;
        text.extend_from_slice(string);
    }
    Ok(Arc::new(text))
}

/// The compiler and the linker allocate freely, but in proportion to the text.
pub(in crate::gl) fn check_room_to_build(text_bytes: usize) -> GlResult {
    const BYTES_FOR_EACH: usize = 32;
    Ok(allocation::check_kept(text_bytes.saturating_mul(BYTES_FOR_EACH))?)
}

impl ShaderObject {
    fn log(&self) -> &str {
        self.compilation.as_ref().map_or("", |compilation| &compilation.log)
    }
}

impl Context {
    pub fn create_shader(&self, shader_type: GLenum) -> GlResult<ShaderName> {
        let stage = stage_of_shader_type(shader_type)?;
        let shader = ShaderObject {
            stage,
            source: None,
            module: None,
            compilation: None,
            delete_pending: false,
            attachments: 0,
        };
        Ok(ShaderName(self.shared.programs.lock().add(Object::Shader(shader))?.0))
    }

    /// The application's strings are not touched unless the name is good.
    pub fn set_shader_source<'a>(
        &self,
        name: ShaderName,
        strings: impl FnOnce() -> GlResult<Vec<&'a [u8]>>,
    ) -> GlResult {
        drop(self.shared.programs.shader(name)?);
        let text = join(&strings()?)?;
        let mut shader = self.shared.programs.shader(name)?;
        shader.source = Some(text);
        if shader.module.take().is_some() {
            shader.compilation = None;
        }
        Ok(())
    }

    pub fn shader_source(&self, name: ShaderName) -> GlResult<Text> {
        Ok(self.shared.programs.shader(name)?.source.clone().unwrap_or_default())
    }

    pub fn compile_shader(&mut self, name: ShaderName) -> GlResult {
        self.compile_with(name, &self.includes(&[])?)
    }

    pub(super) fn compile_with(&mut self, name: ShaderName, includes: &Includes) -> GlResult {
        let (stage, source) = self.shared.programs.shader(name).map(|shader| (shader.stage, shader.source.clone()))?;
        let is_spirv = self.shared.programs.shader(name)?.module.is_some();
        ensure!(!is_spirv, InvalidOperation, "{name} holds a SPIR-V module: call glSpecializeShader");
        check_room_to_build(source.as_ref().map_or(0, |text| text.len()))?;

        let compilation = match source {
            Some(text) => Compilation::new(stage, text, Some(includes), self.api.dialect()),
            None => {
                let log = "error: the shader has no source: call glShaderSource first\n".to_owned();
                Arc::new(Compilation {
                    stage,
                    text: Text::default(),
                    includes: None,
                    specialization: None,
                    lacks_names: false,
                    shader: None,
                    log,
                })
            }
        };
        self.finish_compile(name, compilation);
        Ok(())
    }

    pub(super) fn finish_compile(&mut self, name: ShaderName, compilation: Arc<Compilation>) {
        if compilation.shader.is_none() {
            let text = format_args!("{name} did not compile:\n{}", compilation.log);
            self.debug.report_failure(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_COMPILE_STATUS, text);
            self.note_failed_compile(&compilation);
        }
        // Another thread may have deleted the shader meanwhile, which is no error.
        if let Ok(mut shader) = self.shared.programs.shader(name) {
            shader.compilation = Some(compilation);
        }
    }

    pub fn shader_log(&self, name: ShaderName) -> GlResult<String> {
        Ok(self.shared.programs.shader(name)?.log().to_owned())
    }

    /// `glGetShaderiv`.
    pub fn shader_parameter(&self, name: ShaderName, parameter: GLenum) -> GlResult<i32> {
        let shader = self.shared.programs.shader(name)?;
        Ok(match parameter {
            GL_SHADER_TYPE => shader_type(shader.stage) as i32,
            GL_DELETE_STATUS => shader.delete_pending.into(),
            GL_COMPILE_STATUS => shader.compilation.as_ref().is_some_and(|last| last.shader.is_some()).into(),
            GL_COMPLETION_STATUS_KHR => 1,
            GL_INFO_LOG_LENGTH => reported_length(shader.log().as_bytes()),
            GL_SHADER_SOURCE_LENGTH => shader.source.as_ref().map_or(0, |text| reported_length(text).max(1)),
            GL_SPIR_V_BINARY if !self.api.is_es() => shader.module.is_some().into(),
            _ => return Err(GlError::bad_enum("shader parameter", parameter)),
        })
    }

    /// `glGetShaderPrecisionFormat`: the range and the precision. Every precision is computed in 32 bits.
    pub fn precision_format(&self, shader_type: GLenum, precision_type: GLenum) -> GlResult<([i32; 2], i32)> {
        match (shader_type, precision_type) {
            (GL_VERTEX_SHADER | GL_FRAGMENT_SHADER, GL_LOW_FLOAT | GL_MEDIUM_FLOAT | GL_HIGH_FLOAT) => {
                Ok(([127, 127], 23))
            }
            (GL_VERTEX_SHADER | GL_FRAGMENT_SHADER, GL_LOW_INT | GL_MEDIUM_INT | GL_HIGH_INT) => Ok(([31, 30], 0)),
            (GL_VERTEX_SHADER | GL_FRAGMENT_SHADER, _) => Err(GlError::bad_enum("precision type", precision_type)),
            _ => Err(GlError::bad_enum("shader type for a precision query", shader_type)),
        }
    }
}
