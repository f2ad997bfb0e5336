//! Writes which versions and extensions have each enum, for `src/gl/availability.rs`.

use super::registry::{Origins, Registry};
use std::collections::BTreeMap;

/// Enums are listed by value, since an extension's spelling means the same as the standard one.
pub fn tables(registry: &Registry) -> String {
    let mut by_value = BTreeMap::<u16, Origins>::new();
    for (name, origins) in &registry.origins {
        let Some(value) = registry.enum_values.get(name).and_then(|&value| value.try_into().ok()) else { continue };
        let all = by_value.entry(value).or_default();
        all.desktop = all.desktop.into_iter().chain(origins.desktop).min();
        all.es = all.es.into_iter().chain(origins.es).min();
        all.extensions.extend(origins.extensions.iter().cloned());
    }
    let (mut text, mut places, mut rows) = (String::new(), BTreeMap::new(), String::new());
    for (value, Origins { desktop, es, extensions }) in by_value {
        let names = Vec::from_iter(extensions).join(" ");
        let start = *places.entry(names.clone()).or_insert_with(|| {
            text += &names;
            text.len() - names.len()
        });
        let end = start + names.len();
        rows += &format!(
            "Origins {{ value: {value:#x}, desktop: {desktop:?}, es: {es:?}, extensions: {start}..{end} }},\n"
        );
    }
    format!("static EXTENSION_NAMES: &str = {text:?};\nstatic ORIGINS: &[Origins] = &[\n{rows}];\n")
}
