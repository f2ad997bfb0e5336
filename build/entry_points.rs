//! Writes the exported GL functions, their handlers, the types of their rows, and the command table.

use super::listing::listing;
use super::registry::{Command, Registry, SUFFIXES};
use super::rows::Rows;
use std::collections::BTreeMap;

/// The rows that go through `dispatch::query`.
const QUERIES_MODULE: &str = "commands::introspection";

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

fn parameter_type(c_type: &str, lifetime: &str) -> String {
    let base = scalar_type(c_type.replace("const", "").trim_matches([' ', '*']));
    match (c_type.matches('*').count(), c_type.starts_with("const")) {
        (0, _) => base.to_owned(),
        (1, true) => format!("In<{lifetime}, {base}>"),
        (1, false) => format!("Out<{lifetime}, {base}>"),
        (_, true) => format!("In<{lifetime}, In<{lifetime}, {base}>>"),
        (_, false) => format!("Out<{lifetime}, usize>"),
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
    let (mut parameters, mut results) = (String::new(), String::new());
    for name in rows.keys() {
        let command = lookup(registry, name);
        let types: String = command.parameters.iter().map(|c_type| parameter_type(c_type, "'call") + ", ").collect();
        parameters += &format!("pub type {name}<'call> = (&'call mut Context, {types});\n");
        results += &format!("pub type {name} = GlResult<{}>;\n", result_type(command));
    }
    format!("pub mod parameters {{ use super::*;\n{parameters}}}\npub mod results {{ use super::*;\n{results}}}\n")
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

/// Whether a command is a query of a program's resources, with the traits that `dispatch::query` takes for granted.
fn is_query(name: &str, registry: &Registry, rows: &Rows) -> bool {
    rows[name] == QUERIES_MODULE
        && listing(name, lookup(registry, name)) == "Immediate"
        && !registry.legacy_commands.contains(name)
        && !allowed_in_primitive(name)
}

/// `each` of the names of a command's parameters, with commas.
fn list(command: &Command, each: impl Fn(String) -> String) -> String {
    (0..command.parameters.len()).map(|place| each(format!("a{place}")) + ", ").collect()
}

/// A `dispatch::Handler`.
fn handler(name: &str, module: &str, command: &Command) -> String {
    let (words, arguments) = (list(command, |word| word), list(command, |word| format!("Word::from_word({word})")));
    format!(
        "#[allow(non_snake_case, reason = \"named as in C\")]\n\
         pub unsafe fn {name}(gl: &mut Context, words: &[u64]) -> GlResult<u64> {{\n\
         // SAFETY: by the contract of `Handler`.\n\
         unsafe {{ let [{words}]: [u64; _] = *words.as_ptr().cast(); \
         {module}::{name}((gl, {arguments})).map(Word::to_word) }} }}\n"
    )
}

fn function(index: usize, name: &str, target: &str, registry: &Registry, rows: &Rows) -> String {
    let Some(module) = rows.get(target) else {
        // The C calling convention lets a function ignore its arguments.
        return format!("#[unsafe(no_mangle)] extern \"C\" fn {name}() -> usize {{ missing({index}) }}\n");
    };
    let command = lookup(registry, target);
    let parameter = |(place, c_type): (usize, &String)| format!("a{place}: {}, ", parameter_type(c_type, "'_"));
    let parameters: String = command.parameters.iter().enumerate().map(parameter).collect();
    let outcome = if is_query(target, registry, rows) {
        format!("query({index}, #[inline(always)] |gl| {module}::{target}((gl, {})))", list(command, |name| name))
    } else {
        let words = list(command, |name| name + ".to_word()");
        format!(
            "\n// SAFETY: these are the application's arguments, and no result is a pointer that is followed.\n\
             unsafe {{ call([{words}].as_ptr(), {index}, handlers::{target}).map(|word| Word::from_word(word)) }}"
        )
    };
    let (arrow, failure) = match result_type(command) {
        "()" => (String::new(), "()"),
        result => (format!("-> {result}"), failure_value(target, result)),
    };
    format!("#[unsafe(no_mangle)] extern \"C\" fn {name}({parameters}) {arrow} {{ {outcome}.unwrap_or({failure}) }}\n")
}

fn first_version(registry: &Registry, command: &str) -> Option<String> {
    let origins = registry.origins.get(command)?;
    let (api, (major, minor)) = origins.desktop.map(|first| ("GL", first)).or(origins.es.map(|first| ("ES", first)))?;
    Some(format!("{api} {major}.{minor}"))
}

pub fn functions(registry: &Registry, rows: &Rows) -> String {
    let dispatched = rows.iter().filter(|(name, _)| !is_query(name, registry, rows));
    let handlers: String = dispatched.map(|(name, module)| handler(name, module, lookup(registry, name))).collect();
    let exports = exports(registry, rows).into_iter().enumerate();
    let functions: String =
        exports.map(|(index, (name, target))| function(index, name, target, registry, rows)).collect();
    format!("mod handlers {{ use super::*;\n{handlers}}}\n{functions}{}", tables(registry, rows))
}

fn tables(registry: &Registry, rows: &Rows) -> String {
    let (mut names, mut commands, mut addresses) = (String::new(), String::new(), String::new());
    let exports = exports(registry, rows);
    for (&name, &target) in &exports {
        commands += &format!(
            "Command {{ name: {:?}, parameters: {}, #[cfg(test)] implemented: {}, #[cfg(test)] version: {:?}, \
             legacy: {}, in_primitive: {}, listing: {} }},\n",
            (names.len(), name.len()),
            lookup(registry, target).parameters.len(),
            rows.contains_key(target),
            first_version(registry, name),
            registry.legacy_commands.contains(target),
            allowed_in_primitive(target),
            if rows.contains_key(target) { listing(target, lookup(registry, target)) } else { "Immediate".into() },
        );
        names += name;
        addresses += &format!("Address({name} as _),\n");
    }
    let count = exports.len();
    format!(
        "static NAMES: &str = {names:?};\npub static COMMANDS: [Command; {count}] = [\n{commands}];\n\
         static ADDRESSES: [Address; {count}] = [\n{addresses}];\n"
    )
}
