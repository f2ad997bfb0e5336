//! Writes the exported GL functions, the types of their handlers, and the command table.

use super::listing::listing;
use super::registry::{Command, Registry, SUFFIXES};
use super::rows::Rows;
use std::collections::BTreeMap;

/// Prefixes of the commands allowed between `glBegin` and `glEnd` (GL 4.6 compatibility §10.7.5)...
const IN_PRIMITIVE: &[&str] = &[
    "glArrayElement",
    "glCallList",
    "glColor3",
    "glColor4",
    "glColorP",
    "glEdgeFlag",
    "glEvalCoord",
    "glEvalPoint",
    "glFogCoord",
    "glIndex",
    "glMaterial",
    "glMultiTexCoord",
    "glNormal",
    "glSecondaryColor",
    "glTexCoord",
    "glVertex2",
    "glVertex3",
    "glVertex4",
    "glVertexAttrib",
    "glVertexP",
];
/// ...unless their name holds one of these.
const NOT_IN_PRIMITIVE: &[&str] = &["Pointer", "Mask", "Format", "Binding", "Divisor"];

fn allowed_in_primitive(name: &str) -> bool {
    name == "glEnd"
        || IN_PRIMITIVE.iter().any(|prefix| name.starts_with(prefix))
            && !NOT_IN_PRIMITIVE.iter().any(|word| name.contains(word))
}

/// What a command returns after an error, or with no context.
fn failure_value(name: &str, result: &str) -> &'static str {
    match result {
        "i32" if name.contains("Location") || name.ends_with("Index") => "-1",
        "u32" if name.ends_with("Index") => "crate::gl::enums::GL_INVALID_INDEX",
        "u32" if name == "glClientWaitSync" => "crate::gl::enums::GL_WAIT_FAILED",
        "()" => "()",
        _ => "0",
    }
}

pub fn scalar_type(c_name: &str) -> &'static str {
    match c_name.trim_end_matches("ARB").trim_end_matches("EXT").trim_end_matches("KHR") {
        "void" => "Void",
        "GLboolean" | "GLubyte" | "GLchar" => "u8",
        "GLbyte" => "i8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" | "GLfixed" => "i32",
        "GLuint" | "GLenum" | "GLbitfield" | "GLhandle" => "u32",
        "GLint64" => "i64",
        "GLuint64" => "u64",
        "GLintptr" | "GLsizeiptr" => "isize",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLsync" => "usize",
        "GLDEBUGPROC" => "Option<DebugProc>",
        other => panic!("gl.xml's type {other} has no Rust type"),
    }
}

fn parameter_type(c_type: &str) -> String {
    let base = scalar_type(c_type.replace("const", "").trim_matches([' ', '*']));
    match (c_type.matches('*').count(), c_type.starts_with("const")) {
        (0, _) => base.to_owned(),
        (1, true) => format!("In<{base}>"),
        (1, false) => format!("Out<{base}>"),
        (_, true) => format!("In<In<{base}>>"),
        (_, false) => "Out<usize>".to_owned(),
    }
}

pub fn result_type(command: &Command) -> &'static str {
    match command.result.trim() {
        "void" => "()",
        pointer if pointer.contains('*') => "usize",
        scalar => scalar_type(scalar),
    }
}

fn lookup<'a>(registry: &'a Registry, name: &str) -> &'a Command {
    registry.commands.get(name).unwrap_or_else(|| panic!("a row names {name}, which gl.xml does not have"))
}

pub fn signatures(registry: &Registry, rows: &Rows) -> String {
    let signature = |name: &String| {
        let command = lookup(registry, name);
        let parameters: String =
            command.parameters.iter().map(|c_type| format!(", {}", parameter_type(c_type))).collect();
        format!("pub type {name} = fn(&mut Context{parameters}) -> GlResult<{}>;\n", result_type(command))
    };
    rows.keys().map(signature).collect()
}

/// Every exported name, with the command that serves it: itself, or the one it is an alias of.
fn exports<'a>(registry: &'a Registry, rows: &Rows) -> BTreeMap<&'a str, &'a str> {
    let stands_alone = |name: &str| registry.standard_commands.contains(name) || rows.contains_key(name);
    let served = |(name, command): (&'a String, &'a Command)| {
        if stands_alone(name) {
            return Some((name.as_str(), name.as_str()));
        }
        let target = command.alias_of.as_deref().filter(|target| stands_alone(target))?;
        SUFFIXES.iter().any(|suffix| name.ends_with(suffix)).then_some((name.as_str(), target))
    };
    registry.commands.iter().filter_map(served).collect()
}

fn function(index: usize, name: &str, target: &str, registry: &Registry, rows: &Rows) -> String {
    let Some(module) = rows.get(target) else {
        // The C calling convention lets a function ignore its arguments.
        return format!("#[unsafe(no_mangle)] extern \"C\" fn {name}() -> usize {{ missing({index}) }}\n");
    };
    let command = lookup(registry, target);
    let numbered = || command.parameters.iter().enumerate();
    let parameters: String = numbered().map(|(n, c_type)| format!("a{n}: {}, ", parameter_type(c_type))).collect();
    let arguments: String = numbered().map(|(n, _)| format!("a{n}, ")).collect();
    let result = result_type(command);
    let arrow = if result == "()" { String::new() } else { format!("-> {result}") };
    let (arity, failure) = (command.parameters.len(), failure_value(target, result));
    format!(
        "#[unsafe(no_mangle)] extern \"C\" fn {name}({parameters}) {arrow} \
         {{ call{arity}(({arguments}), {index}, {module}::{target}, {failure}) }}\n"
    )
}

fn first_version(registry: &Registry, command: &str) -> Option<String> {
    let origins = registry.origins.get(command)?;
    let (api, (major, minor)) = origins.desktop.map(|first| ("GL", first)).or(origins.es.map(|first| ("ES", first)))?;
    Some(format!("{api} {major}.{minor}"))
}

pub fn functions(registry: &Registry, rows: &Rows) -> String {
    let (mut functions, mut table) = (String::new(), String::new());
    let exports = exports(registry, rows);
    for (index, (&name, &target)) in exports.iter().enumerate() {
        functions += &function(index, name, target, registry, rows);
        table += &format!(
            "Command {{ name: {name:?}, address: Address({name} as _), #[cfg(test)] implemented: {}, \
             #[cfg(test)] version: {:?}, legacy: {}, in_primitive: {}, listing: {} }},\n",
            rows.contains_key(target),
            first_version(registry, name),
            registry.legacy_commands.contains(target),
            allowed_in_primitive(target),
            if rows.contains_key(target) { listing(target, lookup(registry, target)) } else { "Immediate".into() },
        );
    }
    format!("{functions}pub static COMMANDS: [Command; {}] = [\n{table}];\n", exports.len())
}
