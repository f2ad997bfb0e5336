//! The parts of gl.xml that the driver uses.

use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet};

/// The suffixes of the extensions whose enums and aliases the driver knows.
pub const SUFFIXES: [&str; 4] = ["ARB", "EXT", "KHR", "OES"];

pub struct Command {
    /// The C type of the result.
    pub result: String,
    /// The C type of each parameter.
    pub parameters: Vec<String>,
    pub alias_of: Option<String>,
}

#[derive(Default)]
pub struct Registry {
    pub commands: BTreeMap<String, Command>,
    pub enum_values: BTreeMap<String, u64>,
    /// The commands of OpenGL 4.6 with the compatibility profile, and of OpenGL ES 3.2.
    pub standard_commands: BTreeSet<String>,
    /// The standard commands that only the compatibility profile has.
    pub legacy_commands: BTreeSet<String>,
    /// Enum names, oldest version first and extensions last.
    pub enums: Vec<String>,
}

impl Registry {
    pub fn parse(xml: &str) -> Self {
        let document = Document::parse(xml).expect("gl.xml is well formed");
        let mut registry = Self::default();
        for node in document.root_element().children() {
            match node.tag_name().name() {
                "enums" => registry.enum_values.extend(children(node, "enum").filter_map(enum_value)),
                "commands" => registry.commands.extend(children(node, "command").map(command)),
                "feature" if matches!(node.attribute("api"), Some("gl" | "gles2")) => registry.add_version(node),
                "extensions" => children(node, "extension").for_each(|extension| registry.add_extension(extension)),
                _ => {}
            }
        }
        registry
    }

    fn add_version(&mut self, version: Node) {
        self.enums.extend(listed(version, "require", "enum"));
        for name in listed(version, "require", "command") {
            self.legacy_commands.remove(&name);
            self.standard_commands.insert(name);
        }
        self.legacy_commands.extend(listed(version, "remove", "command"));
    }

    fn add_extension(&mut self, extension: Node) {
        let vendor = extension.attribute("name").and_then(|name| name.split('_').nth(1));
        if vendor.is_some_and(|vendor| SUFFIXES.contains(&vendor)) {
            self.enums.extend(listed(extension, "require", "enum"));
        }
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn listed(node: Node, list: &'static str, kind: &'static str) -> Vec<String> {
    let items = children(node, list).flat_map(|list| children(list, kind));
    items.filter_map(|item| item.attribute("name")).map(str::to_owned).collect()
}

pub fn enum_value(node: Node) -> Option<(String, u64)> {
    let text = node.attribute("value")?;
    let value = text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
    Some((node.attribute("name")?.to_owned(), value.ok()?))
}

fn command(node: Node) -> (String, Command) {
    let prototype = children(node, "proto").next().expect("a command has a prototype");
    let name = children(prototype, "name").find_map(|name| name.text()).expect("a command has a name");
    let alias_of = children(node, "alias").find_map(|alias| alias.attribute("name")).map(str::to_owned);
    let parameters = children(node, "param").map(c_type).collect();
    (name.to_owned(), Command { result: c_type(prototype), parameters, alias_of })
}

/// The text of a declaration up to its name.
fn c_type(declaration: Node) -> String {
    declaration.children().take_while(|part| !part.has_tag_name("name")).filter_map(|part| part.text()).collect()
}
