//! Writes the application's side of every standard command, for `conformance/client/gl.rs`.

use super::entry_points::{result_type, scalar_type};
use super::registry::{Command, Registry};

/// A parameter's type in Rust, and whether it is a pointer.
fn parameter_type(c_type: &str) -> (String, bool) {
    let base = scalar_type(c_type.replace("const", "").trim_matches([' ', '*']));
    match (c_type.matches('*').count(), c_type.starts_with("const")) {
        (0, _) => (base.to_owned(), false),
        (1, true) => (format!("impl Source<{base}>"), true),
        (1, false) => (format!("impl Sink<{base}>"), true),
        (_, true) => ("impl Source<*const u8>".to_owned(), true),
        (_, false) => ("impl Sink<usize>".to_owned(), true),
    }
}

fn function(name: &str, command: &Command) -> String {
    let (mut parameters, mut arguments) = (String::new(), String::new());
    for (index, c_type) in command.parameters.iter().enumerate() {
        let (rust_type, is_pointer) = parameter_type(c_type);
        parameters += &format!("a{index}: {rust_type}, ");
        arguments += &if is_pointer { format!("a{index}.pointer() => _, ") } else { format!("a{index} => _, ") };
    }
    let arrow = match result_type(command) {
        "()" => String::new(),
        result => format!("-> {result}"),
    };
    format!("pub fn {name}({parameters}) {arrow} {{ call!(procedure(c\"{name}\"); {arguments}) }}\n")
}

pub fn functions(registry: &Registry) -> String {
    let names = &registry.standard_commands;
    let functions: String = names.iter().map(|name| function(name, &registry.commands[name])).collect();
    format!("{functions}pub const STANDARD_COMMANDS: &[&str] = &{:?};\n", Vec::from_iter(names))
}

fn parameter_kind(c_type: &str) -> Option<&'static str> {
    Some(match c_type.trim().trim_end_matches("ARB").trim_end_matches("EXT") {
        pointer if pointer.contains('*') || pointer.contains("PROC") => "Pointer",
        "GLfloat" | "GLclampf" | "GLdouble" | "GLclampd" => return None,
        "GLenum" => "Enum",
        "GLint" | "GLsizei" => "Count",
        "GLintptr" | "GLsizeiptr" => "Size",
        _ => "Name",
    })
}

/// The parameters of every GL command in the registry, and the name of every EGL and GLX function.
pub fn signatures(registry: &Registry) -> String {
    let row = |(name, command): (&String, &Command)| {
        let kinds = command.parameters.iter().filter_map(|c_type| parameter_kind(c_type));
        format!("({name:?}, &[{}]),\n", kinds.map(|kind| format!("Parameter::{kind}, ")).collect::<String>())
    };
    let rows: String = registry.commands.iter().map(row).collect();
    let functions = [khronos_api::EGL_XML, khronos_api::GLX_XML]
        .map(|xml| Registry::parse(str::from_utf8(xml).expect("the registry is UTF-8")).commands.into_keys());
    format!(
        "pub static SIGNATURES: &[(&str, &[Parameter])] = &[{rows}];\npub static WINDOW_SYSTEM_FUNCTIONS: &[&str] = &{:?};\n",
        Vec::from_iter(functions.into_iter().flatten())
    )
}
