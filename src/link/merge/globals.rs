//! One list of variables and one of blocks, from all the objects of a stage.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{MergedBlock, MergedBlockId, Object, Variable, VariableId, agree};
use crate::glsl::arena::Arena;
use crate::glsl::tree::{Block, Global, Storage};
use crate::glsl::{Log, Shader};
use crate::link::error::{LinkResult, report};
use crate::link::same_type::TypeComparer;

pub struct Merged<'a> {
    pub objects: Vec<Object<'a>>,
    pub variables: Arena<Variable<'a>>,
    pub blocks: Arena<MergedBlock<'a>>,
}

/// What makes declarations in two objects the same variable.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    /// Also a member of a block that has no instance name.
    Global(&'a str),
    /// An input and an output can have one name, and only some objects may put them in a block.
    Builtin(&'a str, Storage),
    Member(MergedBlockId<'a>, &'a str),
}

struct Merger<'a> {
    merged: Merged<'a>,
    /// False for a lone object, whose names the compiler has already told apart.
    compare: bool,
    comparer: TypeComparer,
    variables: FxHashMap<Key<'a>, VariableId<'a>>,
    blocks: FxHashMap<(&'a str, Storage), MergedBlockId<'a>>,
}

pub fn merge<'a>(shaders: &[&'a Shader], log: &mut Log) -> Merged<'a> {
    let merged = Merged {
        objects: Vec::with_capacity(shaders.len()),
        variables: Arena::with_capacity(shaders[0].globals.len()),
        blocks: Arena::with_capacity(shaders[0].blocks.len()),
    };
    let mut merger = Merger {
        merged,
        compare: shaders.len() > 1,
        comparer: TypeComparer::default(),
        variables: FxHashMap::default(),
        blocks: FxHashMap::default(),
    };
    for &shader in shaders {
        let blocks: SmallVec<[_; 8]> =
            shader.blocks.iter().map(|(_, block)| merger.add_block(shader, block, log)).collect();
        let add = |(_, global): (_, &'a Global)| {
            merger.add_variable(shader, global, global.block.map(|block| blocks[block.index()]), log)
        };
        let variables = shader.globals.iter().map(add).collect();
        merger.merged.objects.push(Object { shader, variables, definitions: Vec::new() });
    }
    merger.merged
}

impl<'a> Merger<'a> {
    fn add_block(&mut self, shader: &'a Shader, block: &'a Block, log: &mut Log) -> MergedBlockId<'a> {
        let (block, blocks) = (MergedBlock::new(shader, block), &mut self.merged.blocks);
        if !self.compare {
            return blocks.push(block);
        }
        match self.blocks.entry((&block.block.name, block.block.storage)) {
            Entry::Vacant(entry) => *entry.insert(blocks.push(block)),
            Entry::Occupied(entry) => {
                report(log, || agree::blocks(&mut blocks[*entry.get()], &block));
                *entry.get()
            }
        }
    }

    fn add_variable(
        &mut self,
        shader: &'a Shader,
        global: &'a Global,
        block: Option<MergedBlockId<'a>>,
        log: &mut Log,
    ) -> VariableId<'a> {
        let variable = Variable::new(shader, global, block);
        let next = VariableId::from_index(self.merged.variables.len());
        if self.compare {
            let key = match block {
                _ if variable.is_builtin() => Key::Builtin(&global.name, global.storage),
                Some(id) if self.merged.blocks[id].block.instance.is_some() => Key::Member(id, &global.name),
                _ => Key::Global(&global.name),
            };
            let id = *self.variables.entry(key).or_insert(next);
            if id != next {
                report(log, || redeclare(&mut self.merged.variables[id], &variable, &mut self.comparer));
                return id;
            }
        }
        if let Some(block) = block {
            self.merged.blocks[block].members.push(next);
        }
        self.merged.variables.push(variable)
    }
}

fn redeclare<'a>(kept: &mut Variable<'a>, other: &Variable<'a>, comparer: &mut TypeComparer) -> LinkResult {
    if kept.block != other.block && !kept.is_builtin() {
        let message = format!("`{}` is declared twice, and not in the same block", kept.name());
        return Err(other.site().conflict(kept.site(), message));
    }
    agree::variables(kept, other, comparer)?;
    kept.usage.read |= other.usage.read;
    kept.usage.written |= other.usage.written;
    Ok(())
}
