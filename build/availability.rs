//! Writes which versions and extensions have each enum, for `src/gl/availability.rs`.

use super::registry::{Origins, Registry};
use std::collections::BTreeMap;
use std::ops::Range;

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
    let (mut names, mut extensions, mut origins) = (Pool::default(), Pool::default(), Pool::default());
    let mut values = Vec::new();
    for (value, Origins { desktop, es, extensions: all }) in by_value {
        let starts = Vec::from_iter(all.iter().map(|name| names.place(format!("{name} ").chars().collect()).start));
        let row = format!("Origins {{ desktop: {desktop:?}, es: {es:?}, extensions: {:?} }}", extensions.place(starts));
        values.push((value, origins.place(vec![row]).start));
    }
    format!(
        "static NAMES: &str = {:?};\nstatic EXTENSIONS: &[u16] = &{:?};\n\
         static ORIGINS: &[Origins] = &[{}];\nstatic VALUES: &[(u16, u16)] = &{values:?};\n",
        String::from_iter(names.items),
        extensions.items,
        origins.items.join(",\n"),
    )
}

/// Runs of items end to end, each distinct run once.
#[derive(Default)]
struct Pool<T> {
    items: Vec<T>,
    places: BTreeMap<Vec<T>, Range<usize>>,
}

impl<T: Clone + Ord> Pool<T> {
    fn place(&mut self, run: Vec<T>) -> Range<usize> {
        let add = |run: &Vec<T>| {
            self.items.extend_from_slice(run);
            self.items.len() - run.len()..self.items.len()
        };
        self.places.entry(run).or_insert_with_key(add).clone()
    }
}
