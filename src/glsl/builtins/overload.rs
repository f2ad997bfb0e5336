//! The overloads of a built-in function, made from its rows the first time that any shader calls it.

use once_cell::sync::{Lazy, OnceCell};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{BuiltinFunction, functions, shader4, textures};
use crate::glsl::feature::{FeatureSet, Language};
use crate::glsl::stage::StageSet;
use crate::glsl::tree::Direction;
use crate::glsl::types::Type;

#[derive(Clone)]
pub struct Overload {
    pub function: BuiltinFunction,
    pub result: Type,
    pub parameters: SmallVec<[(Direction, Type); 3]>,
    pub needs: FeatureSet,
    pub stages: StageSet,
}

impl Overload {
    pub fn is_available(&self, language: &Language) -> bool {
        language.has_all(self.needs) && self.stages.contains(language.stage)
    }
}

static BY_NAME: Lazy<FxHashMap<&'static str, OnceCell<Vec<Overload>>>> =
    Lazy::new(|| function_names().map(|name| (name, OnceCell::new())).collect());

pub fn function_names() -> impl Iterator<Item = &'static str> {
    functions::ROWS.iter().map(|row| row.name).chain(textures::names()).chain(shader4::names())
}

/// Every overload of `name` in any version or stage.
pub fn overloads(name: &str) -> &'static [Overload] {
    let make = || {
        let mut overloads = Vec::new();
        functions::ROWS.iter().filter(|row| row.name == name).for_each(|row| row.expand(&mut overloads));
        textures::expand(name, &mut overloads);
        shader4::expand(name, &mut overloads);
        overloads
    };
    BY_NAME.get(name).map_or(&[], |cell| cell.get_or_init(make))
}

#[cfg(test)]
mod tests {
    use super::{function_names, overloads};

    #[test]
    fn every_name_has_overloads_and_none_repeats() {
        for name in function_names() {
            let all = overloads(name);
            assert!(!all.is_empty(), "{name}");
            for (index, a) in all.iter().enumerate() {
                assert!(!a.result.is_error() && a.parameters.iter().all(|(_, ty)| !ty.is_error()), "{name}");
                assert!(all[..index].iter().all(|b| a.parameters != b.parameters), "{name}{:?}", a.parameters);
            }
        }
    }
}
