//! Writes the application's side of every standard or legacy command, for `conformance/client/gl.rs`.

use super::registry::{Parameter, Prototype, Registry};
use super::types::{element_type, result_type};

fn parameter_type(parameter: &Parameter) -> String {
    let element = element_type(parameter);
    match (parameter.indirections(), parameter.is_const()) {
        (0, _) => element.to_owned(),
        (1, true) => format!("impl Source<{element}>"),
        (_, true) => "impl Source<*const u8>".to_owned(),
        (_, false) => format!("impl Sink<{element}>"),
    }
}

fn function(name: &str, command: &Prototype) -> String {
    let (mut parameters, mut arguments) = (String::new(), String::new());
    for (index, parameter) in command.parameters.iter().enumerate() {
        let (rust_type, is_pointer) = (parameter_type(parameter), parameter.is_pointer());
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
    let functions: String =
        names.union(&registry.legacy_commands).map(|name| function(name, &registry.commands[name])).collect();
    format!("{functions}pub const STANDARD_COMMANDS: &[&str] = &{:?};\n", Vec::from_iter(names))
}

fn parameter_kind(parameter: &Parameter) -> Option<&'static str> {
    Some(match parameter.base_type() {
        _ if parameter.is_pointer() || parameter.is_function() => "Pointer",
        "GLfloat" | "GLclampf" | "GLdouble" | "GLclampd" => return None,
        "GLenum" => "Enum",
        "GLint" | "GLsizei" => "Count",
        "GLintptr" | "GLsizeiptr" | "GLintptrARB" | "GLsizeiptrARB" => "Size",
        _ => "Name",
    })
}

/// The parameters of every GL command in the registry, and the name of every EGL and GLX function.
pub fn signatures(registry: &Registry) -> String {
    let row = |(name, command): (&String, &Prototype)| {
        let kinds = command.parameters.iter().filter_map(parameter_kind);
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
