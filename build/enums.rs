//! Writes the enum constants, and their names for messages.

use super::registry::{Registry, SUFFIXES, enum_value};
use std::collections::BTreeMap;

/// Below this, many enums share each value, so a name would mislead.
const FIRST_UNIQUE_VALUE: u64 = 0x200;

/// Every known enum but the extension spellings of standard ones.
fn known(registry: &Registry) -> impl Iterator<Item = (&str, u64)> {
    let respells = |name: &str, value: u64| {
        name.rsplit_once('_')
            .is_some_and(|(stem, suffix)| SUFFIXES.contains(&suffix) && registry.enum_values.get(stem) == Some(&value))
    };
    let valued = registry.enums.iter().filter_map(|name| Some((name.as_str(), *registry.enum_values.get(name)?)));
    valued.filter(move |&(name, value)| !respells(name, value))
}

pub fn constants(registry: &Registry) -> String {
    let constant = |(name, value): (&str, u64)| {
        let rust_type = if u32::try_from(value).is_ok() { "u32" } else { "u64" };
        format!("pub const {name}: {rust_type} = {value:#x};\n")
    };
    known(registry).collect::<BTreeMap<_, _>>().into_iter().map(constant).collect()
}

/// One string of all names less their `GL_`, and a sorted table of where each starts, so that loading relocates nothing.
pub fn names(registry: &Registry) -> String {
    let mut oldest = BTreeMap::new();
    for (name, value) in known(registry) {
        if (FIRST_UNIQUE_VALUE..=u16::MAX.into()).contains(&value) && !registry.bits.contains(name) {
            oldest.entry(value).or_insert(name);
        }
    }
    let (mut text, mut places) = (String::new(), String::new());
    for (value, name) in oldest {
        places += &format!("({value:#x}, {}),\n", text.len());
        text += name.strip_prefix("GL_").expect("every enum has the prefix");
    }
    format!("static NAMES: &str = {text:?};\nstatic PLACES: &[(u16, u16)] = &[\n{places}];\n")
}

/// EGL's numeric enums, as the `EGLint`s that attribute lists hold.
pub fn window_system_constants(xml: &str) -> String {
    let document = roxmltree::Document::parse(xml).expect("the registry is well formed");
    let values = document.descendants().filter(|node| node.has_tag_name("enum")).filter_map(enum_value);
    let fitting = values.filter(|&(_, value)| i32::try_from(value).is_ok());
    fitting.map(|(name, value)| format!("pub const {name}: i32 = {value:#x};\n")).collect()
}
