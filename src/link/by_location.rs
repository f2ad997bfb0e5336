//! How the stages of a SPIR-V program meet. Names mean nothing there (GL 4.6 §7.4.2): a uniform is known by its
//! location, a block or a handle by its binding, and a varying by its location and component.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Unit;
use super::error::{LinkResult, error, report};
use super::merge::{MergedBlock, MergedStage, Variable};
use super::unify::{Declarations, Shared};
use super::varyings::{Interface, Matching, Mismatch, Varying};
use crate::glsl::tree::Storage;
use crate::glsl::types::{Contents, Type};
use crate::glsl::{Log, Shader, StageSet};

/// Bounds the search among the resources that alias one binding.
const MOST_ALIASES: usize = 16;

/// Whether the program is of SPIR-V modules. Then all its shaders must be, one for each stage (GL 4.6 §7.3).
pub fn applies(shaders: &[&Shader]) -> LinkResult<bool> {
    if !shaders.iter().any(|shader| shader.is_spirv()) {
        return Ok(false);
    }
    let mut stages = StageSet::default();
    for shader in shaders {
        if !shader.is_spirv() {
            return Err(error(format!("the {} shader is GLSL, and cannot be linked with SPIR-V", shader.stage)));
        }
        if stages.contains(shader.stage) {
            return Err(error(format!(
                "the program has two {} shaders, but a SPIR-V module is a whole stage",
                shader.stage
            )));
        }
        stages.insert(shader.stage);
    }
    Ok(true)
}

/// With `placed`, the layouts must be the same too.
fn alike(a: &Type, b: &Type, placed: bool) -> bool {
    match (a, b) {
        (Type::Array(a), Type::Array(b)) => {
            a.len == b.len && (!placed || a.stride == b.stride) && alike(&a.element, &b.element, placed)
        }
        (Type::Struct(a), Type::Struct(b)) => {
            (a.fields.len() == b.fields.len() && (!placed || a.places == b.places))
                && a.fields.iter().zip(&b.fields).all(|(a, b)| alike(&a.ty, &b.ty, placed))
        }
        _ => a == b,
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Location(u32),
    /// With a counter's offset.
    Handle(u32, Option<u32>),
    /// Only a name is left to know it by.
    Name(&'a str),
    Block(Storage, u32),
}

impl<'a> Key<'a> {
    fn of_uniform(uniform: &Variable<'a>) -> Self {
        match (uniform.layout.location, uniform.layout.binding) {
            (Some(location), _) => Self::Location(location),
            (_, Some(binding)) if uniform.ty.contains(Contents::OPAQUE) => Self::Handle(binding, uniform.layout.offset),
            _ => Self::Name(uniform.name()),
        }
    }
}

/// The program's uniforms and blocks. Declarations are one resource if their keys and types agree. If only the keys
/// do, they alias one binding, or clash at one location, which is found when locations are handed out.
pub fn unify<'a>(stages: &mut [MergedStage<'a>], log: &mut Log) -> Vec<Shared<'a>> {
    let (mut shared, mut known) = (Vec::new(), FxHashMap::<_, SmallVec<[usize; 1]>>::default());
    for (position, stage) in stages.iter().enumerate() {
        for (id, variable) in stage.variables.iter() {
            let (storage, block) = (variable.global.storage, variable.block.map(|id| (id, &stage.blocks[id])));
            let key = match block {
                None if storage == Storage::Uniform => Key::of_uniform(variable),
                Some((_, block)) if matches!(storage, Storage::Uniform | Storage::Buffer) && block.members[0] == id => {
                    Key::Block(storage, block.layout.binding.unwrap_or(0))
                }
                _ => continue,
            };
            let aliases = known.entry(key).or_default();
            let is_joined = aliases.iter().take(MOST_ALIASES).any(|&index| match (&mut shared[index], block) {
                (Shared::Uniform(known), None) => join(known, (position, id), |(first, other)| {
                    alike(&stages[first].variables[other].ty, &variable.ty, false)
                }),
                (Shared::Block(known), Some((id, block))) => join(known, (position, id), |(first, other)| {
                    blocks_alike((&stages[first], &stages[first].blocks[other]), (stage, block))
                }),
                _ => false,
            });
            if !is_joined {
                aliases.push(shared.len());
                shared.push(match block {
                    Some((id, _)) => Shared::Block(smallvec![(position, id)]),
                    None => Shared::Uniform(smallvec![(position, id)]),
                });
            }
        }
    }
    for item in &shared {
        let Shared::Uniform(declarations) = item else { continue };
        for &(position, id) in &declarations[1..] {
            let (before, after) = stages.split_at_mut(position);
            let first = &mut before[declarations[0].0].variables[declarations[0].1];
            report(log, || gather(first, &after[0].variables[id]));
        }
    }
    shared
}

/// Adds a declaration to those of earlier stages, if it is like the first.
fn join<Id: Copy>(known: &mut Declarations<Id>, new: (usize, Id), is_like: impl Fn((usize, Id)) -> bool) -> bool {
    let joins = known.iter().all(|&(position, _)| position < new.0) && is_like(known[0]);
    known.extend(joins.then_some(new));
    joins
}

fn blocks_alike<'a>(a: (&MergedStage<'a>, &MergedBlock<'a>), b: (&MergedStage<'a>, &MergedBlock<'a>)) -> bool {
    let mut members = a.1.members.iter().zip(&b.1.members).map(|(&x, &y)| (&a.0.variables[x], &b.0.variables[y]));
    (a.1.block.dimensions == b.1.block.dimensions && a.1.members.len() == b.1.members.len())
        && members.all(|(x, y)| x.layout.place == y.layout.place && alike(&x.ty, &y.ty, true))
}

/// The first declaration takes the binding and the initializer that only a later one has.
fn gather<'a>(first: &mut Variable<'a>, later: &Variable<'a>) -> LinkResult {
    let differing = match (first.layout.binding.zip(later.layout.binding), first.initial.zip(later.initial)) {
        (Some((a, b)), _) if a != b => "bindings",
        (_, Some((a, b))) if a.iter().zip(b).any(|(a, b)| a.partial_cmp(b).is_some_and(|order| order.is_ne())) => {
            "initializers"
        }
        _ => {
            (first.layout.binding, first.initial) =
                (first.layout.binding.or(later.layout.binding), first.initial.or(later.initial));
            return Ok(());
        }
    };
    Err(later.site().conflict(first.site(), format!("`{}` is declared with different {differing}", first.name())))
}

pub fn match_interfaces(outputs: &Interface, inputs: &Interface) -> Matching {
    let place = |varying: &Varying| Some((varying.location?, varying.component));
    let known: FxHashMap<_, _> =
        (0..).zip(&outputs.varyings).filter_map(|(index, it)| Some((place(it)?, index))).collect();
    let mut matching = Matching::default();
    for (index, input) in (0..).zip(&inputs.varyings) {
        if let Some(builtin) = input.builtin {
            matching.sources.push(outputs.builtin(builtin).map(|(source, _)| source));
            continue;
        }
        let source = place(input).and_then(|place| known.get(&place).copied());
        matching.sources.push(source);
        let Some(output) = source.map(|source| &outputs.varyings[source as usize]) else { continue };
        let fault = if !feeds(&output.ty, &input.ty) || outputs.copies(output) != inputs.copies(input) {
            format!("is {}, but the output at its location is {}", input.ty.with_article(), output.ty.with_article())
        } else if output.qualifiers.patch != input.qualifiers.patch {
            "and the output at its location differ in `patch`".to_owned()
        } else {
            continue;
        };
        let message = format!("{} shader input `{}` {fault}", inputs.stage, input.name);
        matching.mismatches.push(Mismatch { input: index, output: source, message });
    }
    matching
}

/// An input can take the first components of a longer vector.
fn feeds(output: &Type, input: &Type) -> bool {
    match output.as_basic().zip(input.as_basic()) {
        Some((a, b)) if !a.is_matrix() && !b.is_matrix() && a.scalar.words() == 1 => {
            a.scalar == b.scalar && a.rows >= b.rows
        }
        _ => alike(output, input, false),
    }
}

/// Modules are optimized one by one, so an output can be gone. Other drivers link such programs.
pub fn warn_of_unfed_inputs(producer: &Unit<'_>, consumer: &Unit<'_>, sources: &[Option<u32>], log: &mut Log) {
    let inputs = &consumer.linked.inputs;
    for (input, _) in inputs.varyings.iter().zip(sources).filter(|(input, source)| input.live && source.is_none()) {
        if let Some(location) = input.location {
            let (name, from) = (&input.name, producer.merged.stage);
            let message = format!(
                "{} shader input `{name}` is at location {location}, where no {from} shader output starts",
                inputs.stage
            );
            log.push(input.site(&consumer.merged).warning(message));
        }
    }
}
