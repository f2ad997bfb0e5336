//! Finds each function's definition, `main`, and the subroutines (GLSL 4.60 §6.1).

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::{FunctionRef, Object, SubroutineFunction};
use crate::glsl::tree::{Function, Local};
use crate::glsl::types::Type;
use crate::glsl::{Log, Shader, limits};
use crate::link::error::{LinkResult, Site, StageShader, error, report, within};

/// A function as one object declares it.
#[derive(Clone, Copy)]
struct Declaration<'a> {
    id: FunctionRef,
    shader: &'a Shader,
    function: &'a Function,
}

impl<'a> Declaration<'a> {
    fn site(self) -> Site<'a> {
        Site { shader: self.shader, span: self.function.span }
    }

    fn parameters(self) -> impl Iterator<Item = &'a Local> {
        self.shader.locals[self.function.parameters].iter()
    }

    fn is_same_overload(self, other: Self) -> bool {
        self.function.name == other.function.name
            && self.parameters().map(|local| &local.ty).eq(other.parameters().map(|local| &local.ty))
    }

    fn overload_hash(self) -> u64 {
        let mut hasher = FxHasher::default();
        self.function.name.hash(&mut hasher);
        for parameter in self.parameters() {
            parameter.ty.dimensions().for_each(|len| len.hash(&mut hasher));
            match parameter.ty.innermost() {
                Type::Basic(basic) => basic.hash(&mut hasher),
                Type::Opaque(opaque) => opaque.hash(&mut hasher),
                Type::Struct(definition) => definition.name.hash(&mut hasher),
                _ => {}
            }
        }
        hasher.finish()
    }
}

fn declarations<'a>(object: usize, shader: &'a Shader) -> impl Iterator<Item = Declaration<'a>> {
    let declaration = move |(id, function)| Declaration { id: FunctionRef { object, function: id }, shader, function };
    shader.functions.iter().map(declaration)
}

fn definitions<'a>(objects: &[Object<'a>]) -> impl Iterator<Item = Declaration<'a>> {
    let all = objects.iter().enumerate().flat_map(|(index, object)| declarations(index, object.shader));
    all.filter(|declaration| declaration.function.body.is_some())
}

/// Fills each object's `definitions`, and returns `main` and the subroutines.
pub fn merge<'a>(objects: &mut [Object<'a>], log: &mut Log) -> LinkResult<(FunctionRef, Vec<SubroutineFunction<'a>>)> {
    let overloads = if objects.len() > 1 { overloads(objects, log) } else { HashTable::new() };
    for (index, object) in objects.iter_mut().enumerate() {
        let resolve = |declaration: Declaration<'a>| {
            if declaration.function.body.is_some() {
                return Some(declaration.id);
            }
            let found = *overloads.find(declaration.overload_hash(), |other| other.is_same_overload(declaration))?;
            report(log, || prototype_agrees(declaration, found));
            Some(found.id)
        };
        object.definitions = declarations(index, object.shader).map(resolve).collect();
    }
    let main = definitions(objects).find(|definition| definition.function.name == "main");
    let main = main.ok_or_else(|| error(format!("the {} shader does not define `main`", objects[0].shader.stage)))?;
    Ok((main.id, subroutines(objects)?))
}

fn overloads<'a>(objects: &[Object<'a>], log: &mut Log) -> HashTable<Declaration<'a>> {
    let mut overloads = HashTable::<Declaration<'a>>::new();
    for definition in definitions(objects) {
        let hash = definition.overload_hash();
        if let Some(first) = overloads.find(hash, |other| other.is_same_overload(definition)) {
            let message = format!("function `{}` is defined twice", definition.function.name);
            report(log, || Err(definition.site().conflict(first.site(), message)));
        } else {
            overloads.insert_unique(hash, definition, |other| other.overload_hash());
        }
    }
    overloads
}

fn prototype_agrees(prototype: Declaration<'_>, definition: Declaration<'_>) -> LinkResult {
    let differing = if prototype.function.result != definition.function.result {
        "return types"
    } else if prototype.parameters().zip(definition.parameters()).any(|(a, b)| a.direction != b.direction) {
        "parameter qualifiers"
    } else {
        return Ok(());
    };
    let message = format!("function `{}` is declared with different {differing}", prototype.function.name);
    Err(prototype.site().conflict(definition.site(), message))
}

/// Explicit indices stand, and the other subroutines take the lowest that are free, in order.
fn subroutines<'a>(objects: &[Object<'a>]) -> LinkResult<Vec<SubroutineFunction<'a>>> {
    let found: Vec<_> = definitions(objects).filter(|found| !found.function.subroutine_types.is_empty()).collect();
    if found.is_empty() {
        return Ok(Vec::new());
    }
    let owner = StageShader(objects[0].shader.stage);
    within(found.len() as u64, limits::SUBROUTINES, owner, "subroutines", "GL_MAX_SUBROUTINES")?;
    let by_name: FxHashMap<_, _> = found.iter().map(|subroutine| (&subroutine.function.name, subroutine)).collect();
    for definition in definitions(objects) {
        let name = &definition.function.name;
        if let Some(subroutine) = by_name.get(name).filter(|subroutine| subroutine.id != definition.id) {
            return Err(definition.site().conflict(subroutine.site(), format!("subroutine `{name}` is overloaded")));
        }
    }
    let mut taken = FxHashMap::default();
    for &subroutine in &found {
        let Some(index) = subroutine.function.subroutine_index else { continue };
        if let Some(other) = taken.insert(index, subroutine) {
            return Err(subroutine.site().conflict(other.site(), format!("two subroutines have the index {index}")));
        }
    }
    let mut free = (0..).filter(|index| !taken.contains_key(index));
    let number = |found: Declaration<'a>| SubroutineFunction {
        function: found.id,
        index: found.function.subroutine_index.or_else(|| free.next()).unwrap_or_default(),
        types: &found.function.subroutine_types,
    };
    let mut subroutines: Vec<_> = found.into_iter().map(number).collect();
    subroutines.sort_by_key(|subroutine| subroutine.index);
    Ok(subroutines)
}
