//! Compares types that come from different shaders.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::glsl::arena::descend;
use crate::glsl::types::{Field, Struct, Type};

/// Remembers the structs that it found alike, so that many variables of one large struct cost one comparison.
#[derive(Default)]
pub struct TypeComparer {
    /// Between an output and an input, the names of structs do not count (GL 4.6 §7.4.1).
    ignores_names: bool,
    alike: FxHashSet<(*const Struct, *const Struct)>,
}

impl TypeComparer {
    pub fn for_varyings() -> Self {
        Self { ignores_names: true, ..Self::default() }
    }

    #[inline]
    pub fn same(&mut self, a: &Type, b: &Type) -> bool {
        match (a.innermost(), b.innermost()) {
            (Type::Struct(x), Type::Struct(y)) => a.dimensions().eq(b.dimensions()) && self.same_struct(x, y),
            _ => a == b,
        }
    }

    fn same_struct(&mut self, a: &Arc<Struct>, b: &Arc<Struct>) -> bool {
        let key = (Arc::as_ptr(a), Arc::as_ptr(b));
        if self.alike.contains(&key) {
            return true;
        }
        let alike = (self.ignores_names || a.name == b.name)
            && a.fields.len() == b.fields.len()
            && descend(|| a.fields.iter().zip(&b.fields).all(|(x, y)| self.same_field(x, y)));
        self.alike.extend(alike.then_some(key));
        alike
    }

    fn same_field(&mut self, a: &Field, b: &Field) -> bool {
        a.name == b.name && self.same(&a.ty, &b.ty)
    }
}

/// What to say of a variable whose two types are not the same.
pub fn type_difference(here: &Type, there: &Type) -> String {
    let (here, there) = (here.to_string(), there.to_string());
    if here == there {
        format!("is declared with two different structs named `{here}`")
    } else {
        format!("is declared as `{here}` and as `{there}`")
    }
}
