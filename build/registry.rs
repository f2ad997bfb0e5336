//! The parts of gl.xml that the driver uses.

use super::table::{ALIASES, LEGACY_EXTENSIONS, NEWER_ENUMS};
use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet};

/// The suffixes of the extensions whose enums the driver knows.
pub const SUFFIXES: [&str; 4] = ["ARB", "EXT", "KHR", "OES"];

/// Parameters that a later gl.xml names differently: the command, the place, and the name that the table uses.
const RENAMED_PARAMETERS: [(&str, usize, &str); 1] = [("glGetFixedv", 1, "params")];

pub struct Prototype {
    /// The C type of the result.
    pub result: String,
    pub parameters: Vec<Parameter>,
    pub alias_of: Option<String>,
}

pub struct Parameter {
    pub name: String,
    c_type: String,
    /// How many elements a pointer has, as an expression.
    pub length: Option<String>,
}

impl Parameter {
    pub fn base_type(&self) -> &str {
        self.c_type.split([' ', '*']).find(|word| !["", "const", "struct"].contains(word)).unwrap_or_default()
    }

    pub fn indirections(&self) -> usize {
        self.c_type.matches('*').count()
    }

    pub fn is_pointer(&self) -> bool {
        self.indirections() > 0
    }

    pub fn is_const(&self) -> bool {
        self.c_type.starts_with("const")
    }

    pub fn is_function(&self) -> bool {
        matches!(self.base_type(), "GLDEBUGPROC" | "GLDEBUGPROCARB" | "GLDEBUGPROCKHR" | "GLDEBUGPROCAMD")
    }
}

/// The first version of each API that has an enum or a command, and the extensions that have it.
#[derive(Default)]
pub struct Origins {
    pub desktop: Option<(u8, u8)>,
    pub es: Option<(u8, u8)>,
    pub extensions: BTreeSet<String>,
}

#[derive(Default)]
pub struct Registry {
    pub origins: BTreeMap<String, Origins>,
    pub commands: BTreeMap<String, Prototype>,
    pub enum_values: BTreeMap<String, u64>,
    /// The enums that are bits of a mask.
    pub bits: BTreeSet<String>,
    /// The commands of OpenGL 4.6 with the compatibility profile, and of OpenGL ES 1.1 and 3.2.
    pub standard_commands: BTreeSet<String>,
    /// The commands that only the compatibility profile has.
    pub legacy_commands: BTreeSet<String>,
    /// Enum names, oldest version first and extensions last.
    pub enums: Vec<String>,
    /// Each extension and a command of it, with the API (`gl`, `gles2`) if only one has that command.
    pub extension_commands: Vec<(String, String, Option<String>)>,
}

impl Registry {
    /// A registry as it is, such as EGL's.
    pub fn parse(xml: &str) -> Self {
        let document = Document::parse(xml).expect("gl.xml is well formed");
        let mut registry = Self::default();
        let mut es1 = Vec::new();
        for node in document.root_element().children() {
            match node.tag_name().name() {
                "enums" => registry.add_enums(node),
                "commands" => registry.commands.extend(children(node, "command").map(command)),
                "feature" if matches!(node.attribute("api"), Some("gl" | "gles2")) => registry.add_version(node),
                "feature" if node.attribute("api") == Some("gles1") => es1.extend(listed(node, "require", "command")),
                "extensions" => children(node, "extension").for_each(|extension| registry.add_extension(extension)),
                _ => {}
            }
        }
        // OpenGL ES 1.1 runs as a compatibility context, and always has its array of point sizes.
        es1.extend(registry.commands.contains_key("glPointSizePointerOES").then(|| "glPointSizePointerOES".to_owned()));
        for name in es1 {
            if registry.standard_commands.insert(name.clone()) {
                registry.legacy_commands.insert(name);
            }
        }
        registry
    }

    /// gl.xml, with what the table adds to it.
    pub fn parse_gl(xml: &str) -> Self {
        let mut registry = Self::parse(xml);
        for &(alias, command) in ALIASES {
            registry.commands.get_mut(alias).expect("gl.xml has the alias").alias_of = Some(command.to_owned());
        }
        for &(extension, name) in NEWER_ENUMS {
            registry.origins.entry(name.to_owned()).or_default().extensions.insert(extension.to_owned());
        }
        for (extension, command, _) in &registry.extension_commands {
            if LEGACY_EXTENSIONS.contains(&extension.as_str()) && registry.commands[command].alias_of.is_none() {
                registry.legacy_commands.insert(command.clone());
            }
        }
        registry
    }

    fn add_enums(&mut self, group: Node) {
        let values = || children(group, "enum").filter_map(enum_value);
        self.enum_values.extend(values());
        self.bits.extend(values().map(|(name, _)| name).filter(|_| group.attribute("type") == Some("bitmask")));
    }

    fn add_version(&mut self, version: Node) {
        let number = version.attribute("number").and_then(|number| number.split_once('.'));
        let number = number.and_then(|(major, minor)| major.parse().ok().zip(minor.parse().ok()));
        for name in ["enum", "command"].into_iter().flat_map(|kind| listed(version, "require", kind)) {
            let origins = self.origins.entry(name).or_default();
            let first = if version.attribute("api") == Some("gl") { &mut origins.desktop } else { &mut origins.es };
            *first = first.or(number);
        }
        self.enums.extend(listed(version, "require", "enum"));
        for name in listed(version, "require", "command") {
            self.legacy_commands.remove(&name);
            self.standard_commands.insert(name);
        }
        self.legacy_commands.extend(listed(version, "remove", "command"));
    }

    fn add_extension(&mut self, extension: Node) {
        for name in listed(extension, "require", "enum") {
            self.origins.entry(name).or_default().extensions.extend(extension.attribute("name").map(str::to_owned));
        }
        for list in children(extension, "require") {
            let [name, api] = [extension.attribute("name"), list.attribute("api")].map(|it| it.map(str::to_owned));
            let commands = children(list, "command").filter_map(|command| command.attribute("name"));
            self.extension_commands.extend(commands.filter_map(|it| Some((name.clone()?, it.to_owned(), api.clone()))));
        }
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

fn command(node: Node) -> (String, Prototype) {
    let name = |node| children(node, "name").find_map(|name| name.text()).expect("a declaration has a name").to_owned();
    let parameter =
        |node| Parameter { name: name(node), c_type: c_type(node), length: node.attribute("len").map(str::to_owned) };
    let head = children(node, "proto").next().expect("a command has a prototype");
    let alias_of = children(node, "alias").find_map(|alias| alias.attribute("name")).map(str::to_owned);
    let mut parameters: Vec<_> = children(node, "param").map(parameter).collect();
    for &(_, place, packaged_name) in RENAMED_PARAMETERS.iter().filter(|row| row.0 == name(head)) {
        parameters[place].name = packaged_name.to_owned();
    }
    (name(head), Prototype { result: c_type(head).trim().to_owned(), parameters, alias_of })
}

/// The text of a declaration up to its name.
fn c_type(declaration: Node) -> String {
    declaration.children().take_while(|part| !part.has_tag_name("name")).filter_map(|part| part.text()).collect()
}
