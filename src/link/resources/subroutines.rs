//! The subroutines and subroutine uniforms of one stage (GL 4.6 §7.10).

use super::Builder;
use super::locations::LocationMap;
use crate::glsl::limits;
use crate::glsl::types::Type;
use crate::link::Unit;
use crate::link::error::LinkResult;
use crate::link::flatten::Root;
use crate::link::program::Binding;
use crate::link::table::{Subroutine, SubroutineUniform};
use crate::link::unify::is_subroutine_uniform;

impl Builder<'_> {
    /// Every subroutine uniform is active, used or not: applications count on the number of them.
    pub fn add_subroutines(&mut self, Unit { merged, linked }: &mut Unit<'_>) -> LinkResult {
        let table = &mut self.table.subroutines[merged.stage as usize];
        for subroutine in &merged.subroutines {
            table.functions.push(&merged.function(subroutine.function).name, Subroutine { index: subroutine.index });
        }
        let uniforms = merged.variables.iter().filter(|(_, variable)| is_subroutine_uniform(variable));
        let (limit, limit_name) = (limits::SUBROUTINE_UNIFORM_LOCATIONS, "GL_MAX_SUBROUTINE_UNIFORM_LOCATIONS");
        let mut locations = LocationMap::new(uniforms.clone().map(|(_, uniform)| uniform), limit, limit_name)?;
        for (id, uniform) in uniforms {
            let Type::Subroutine(kind) = uniform.ty.innermost() else { continue };
            let compatible = merged.subroutines.iter().filter(|subroutine| subroutine.types.contains(kind));
            let compatible: Vec<_> = compatible.map(|subroutine| subroutine.index).collect();
            if compatible.is_empty() {
                let message = format!("no subroutine has the type `{kind}` of the uniform `{}`", uniform.name());
                return Err(uniform.site().error(message));
            }
            let mut location = locations.place(uniform, uniform.ty.elements())?;
            linked.bindings[id.index()] = Binding::Subroutine { location };
            self.flattener.flatten(Root::new(uniform.name(), &uniform.ty), |found| {
                let resource =
                    SubroutineUniform { array_size: found.array_size, location, compatible: compatible.clone() };
                locations.activate(location, found.array_size, table.uniforms.push(found.name, resource));
                location += found.array_size;
            })?;
        }
        table.locations = locations.finish();
        table.functions.index_names(|_| false);
        table.uniforms.index_names(|_| false);
        Ok(())
    }
}
