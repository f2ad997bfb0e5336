//! Finds the uniforms and blocks that several stages declare, and makes the stages agree on them (GLSL 4.60 §4.3.5).

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::error::{LinkResult, report};
use super::merge::{MergedBlockId, MergedStage, Variable, VariableId, agree};
use super::same_type::TypeComparer;
use crate::glsl::Log;
use crate::glsl::tree::Storage;
use crate::glsl::types::Type;

/// One thing as each stage that declares it knows it: the stage's position in the program, and its handle there.
pub type Declarations<Id> = SmallVec<[(usize, Id); 2]>;

pub enum Shared<'a> {
    /// In the default block.
    Uniform(Declarations<VariableId<'a>>),
    /// A uniform or storage block.
    Block(Declarations<MergedBlockId<'a>>),
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Uniform(&'a str),
    Block(&'a str, Storage),
}

/// The program's uniforms and blocks, in order of declaration, stage by stage.
pub fn unify<'a>(stages: &mut [MergedStage<'a>], log: &mut Log) -> Vec<Shared<'a>> {
    let (shared, comparer) = (gather(stages), &mut TypeComparer::default());
    for item in &shared {
        match item {
            Shared::Uniform(declarations) => report(log, || unify_uniform(stages, declarations, comparer)),
            Shared::Block(declarations) => {
                let stricter = es_members_agree(stages, declarations);
                report(log, || unify_block(stages, declarations, comparer).and(stricter));
            }
        }
    }
    if stages.len() > 1 {
        report(log, || global_names_are_distinct(stages, &shared));
    }
    shared
}

/// A subroutine uniform belongs to its stage alone.
pub fn is_subroutine_uniform(variable: &Variable<'_>) -> bool {
    matches!(variable.ty.innermost(), Type::Subroutine(_))
}

fn gather<'a>(stages: &[MergedStage<'a>]) -> Vec<Shared<'a>> {
    let most = stages.iter().map(|stage| stage.variables.len()).sum();
    let mut shared = Vec::with_capacity(most);
    let mut known = FxHashMap::with_capacity_and_hasher(most, Default::default());
    for (position, stage) in stages.iter().enumerate() {
        for (id, variable) in stage.variables.iter() {
            let storage = variable.global.storage;
            if !matches!(storage, Storage::Uniform | Storage::Buffer) || is_subroutine_uniform(variable) {
                continue;
            }
            let key = match variable.block.map(|block| &stage.blocks[block]) {
                None => Key::Uniform(variable.name()),
                Some(block) if block.members[0] == id => Key::Block(&block.block.name, storage),
                Some(_) => continue,
            };
            let index = *known.entry(key).or_insert(shared.len());
            match (shared.get_mut(index), variable.block) {
                (Some(Shared::Block(declarations)), Some(block)) => declarations.push((position, block)),
                (Some(Shared::Uniform(declarations)), _) => declarations.push((position, id)),
                (_, Some(block)) => shared.push(Shared::Block(smallvec![(position, block)])),
                (_, None) => shared.push(Shared::Uniform(smallvec![(position, id)])),
            }
        }
    }
    shared
}

/// Calls `meet` with the first declaration and each later one.
fn each_pair<'a, Id: Copy>(
    stages: &mut [MergedStage<'a>],
    declarations: &[(usize, Id)],
    mut meet: impl FnMut((&mut MergedStage<'a>, Id), (&mut MergedStage<'a>, Id)) -> LinkResult,
) -> LinkResult {
    let (first, first_id) = declarations[0];
    declarations[1..].iter().try_for_each(|&(position, id)| {
        let (before, after) = stages.split_at_mut(position);
        meet((&mut before[first], first_id), (&mut after[0], id))
    })
}

fn unify_uniform<'a>(
    stages: &mut [MergedStage<'a>],
    declarations: &[(usize, VariableId<'a>)],
    comparer: &mut TypeComparer,
) -> LinkResult {
    each_pair(stages, declarations, |(first, a), (later, b)| {
        agree::variables(&mut first.variables[a], &later.variables[b], comparer)
    })?;
    each_pair(stages, declarations, |(first, a), (later, b)| {
        later.variables[b].follow(&first.variables[a]);
        Ok(())
    })
}

fn unify_block<'a>(
    stages: &mut [MergedStage<'a>],
    declarations: &[(usize, MergedBlockId<'a>)],
    comparer: &mut TypeComparer,
) -> LinkResult {
    each_pair(stages, declarations, |(first, a), (later, b)| {
        agree::blocks(&mut first.blocks[a], &later.blocks[b])?;
        let mut members = first.blocks[a].members.iter().zip(&later.blocks[b].members);
        members.try_for_each(|(&a, &b)| agree::variables(&mut first.variables[a], &later.variables[b], comparer))
    })?;
    each_pair(stages, declarations, |(first, a), (later, b)| {
        later.blocks[b].follow(&first.blocks[a]);
        for (&a, &b) in first.blocks[a].members.iter().zip(&later.blocks[b].members) {
            later.variables[b].follow(&first.variables[a]);
        }
        Ok(())
    })
}

fn es_members_agree<'a>(stages: &mut [MergedStage<'a>], declarations: &[(usize, MergedBlockId<'a>)]) -> LinkResult {
    if !stages[declarations[0].0].blocks[declarations[0].1].shader.version.is_es() {
        return Ok(());
    }
    each_pair(stages, declarations, |(first, a), (later, b)| {
        let mut members = first.blocks[a].members.iter().zip(&later.blocks[b].members);
        members.try_for_each(|(&a, &b)| agree::es_members(&first.variables[a], &later.variables[b]))
    })
}

/// Members of blocks that have no instance name share one namespace with the default block (GLSL 4.60 §4.3.9).
fn global_names_are_distinct<'a>(stages: &[MergedStage<'a>], shared: &[Shared<'a>]) -> LinkResult {
    let mut members = FxHashMap::default();
    let clash = |a: &Variable<'_>, b: &Variable<'_>| {
        Err(a.site().conflict(b.site(), format!("`{}` is declared twice, and not in the same block", a.name())))
    };
    for item in shared {
        let Shared::Block(declarations) = item else { continue };
        let stage = &stages[declarations[0].0];
        let block = &stage.blocks[declarations[0].1];
        if block.block.instance.is_none() {
            members.reserve(block.members.len());
            for member in block.members.iter().map(|&member| &stage.variables[member]) {
                members.insert(member.name(), member).map_or(Ok(()), |other| clash(member, other))?;
            }
        }
    }
    for item in if members.is_empty() { &[] } else { shared } {
        let Shared::Uniform(declarations) = item else { continue };
        let uniform = &stages[declarations[0].0].variables[declarations[0].1];
        members.get(uniform.name()).map_or(Ok(()), |member| clash(uniform, member))?;
    }
    Ok(())
}
