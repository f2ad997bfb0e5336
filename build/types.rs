//! The Rust type of each C type in gl.xml.

use super::registry::{Parameter, Prototype};

fn scalar_type(c_name: &str) -> &'static str {
    match c_name {
        "void" => "Void",
        "GLboolean" | "GLubyte" | "GLchar" | "GLcharARB" => "u8",
        "GLbyte" => "i8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" | "GLfixed" | "GLclampx" => "i32",
        "GLuint" | "GLenum" | "GLbitfield" | "GLhandleARB" => "u32",
        "GLint64" | "GLint64EXT" => "i64",
        "GLuint64" | "GLuint64EXT" => "u64",
        "GLintptr" | "GLsizeiptr" | "GLintptrARB" | "GLsizeiptrARB" => "isize",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLsync" | "GLeglImageOES" => "usize",
        "GLDEBUGPROC" => "Option<DebugProc>",
        other => panic!("gl.xml's type {other} has no Rust type"),
    }
}

/// The type of a parameter, or of what it points to. A pointer behind a pointer is an address.
pub fn element_type(parameter: &Parameter) -> &'static str {
    if parameter.indirections() > 1 { "usize" } else { scalar_type(parameter.base_type()) }
}

/// The type in which an exported function gets a parameter. Any pointer is only an address at first.
pub fn exported_type(parameter: &Parameter) -> &'static str {
    if parameter.is_pointer() || parameter.is_function() { "usize" } else { element_type(parameter) }
}

pub fn result_type(prototype: &Prototype) -> &'static str {
    match prototype.result.as_str() {
        "void" => "()",
        pointer if pointer.contains('*') => "usize",
        scalar => scalar_type(scalar),
    }
}
