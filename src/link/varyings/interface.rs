//! The inputs or the outputs of one stage, in a form that outlives the typed trees.

use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::tree::{Qualifiers, Storage, Usage};
use crate::glsl::types::Type;
use crate::glsl::{Stage, Version, layout};
use crate::link::lower::LoweredStage;
use crate::link::merge::{MergedBlock, MergedStage, Variable};
use crate::link::program::Binding;

#[derive(Debug)]
pub struct Interface {
    pub stage: Stage,
    /// The program's.
    pub version: Version,
    /// `In` or `Out`.
    pub storage: Storage,
    /// Every declared one, live or not, in order of declaration.
    pub varyings: Vec<Varying>,
    pub blocks: Vec<VaryingBlock>,
    /// Whether the stage has `#pragma STDGL invariant(all)`.
    pub all_invariant: bool,
    pub is_spirv: bool,
}

/// A variable, or one member of a block.
#[derive(Debug)]
pub struct Varying {
    /// The index that a global's [`Role`](crate::link::lower::Role) has.
    pub variable: u32,
    pub name: SmolStr,
    pub builtin: Option<BuiltinVariable>,
    /// Into [`Interface::blocks`].
    pub block: Option<u32>,
    /// Without the per-vertex dimension, and without its block's.
    pub ty: Type,
    /// The size of the per-vertex dimension, which is outermost in the global, if there is one.
    pub vertices: Option<u32>,
    /// Explicit; or for a live vertex input or fragment output, bound or chosen. `None` for a built-in.
    pub location: Option<u32>,
    pub component: u32,
    /// Of a fragment output: 1 for the second source of a blend.
    pub index: u32,
    pub qualifiers: Qualifiers,
    pub stream: u32,
    /// Static use.
    pub usage: Usage,
    /// Whether code that `main` reaches uses it.
    pub live: bool,
}

#[derive(Debug)]
pub struct VaryingBlock {
    pub name: SmolStr,
    pub has_instance: bool,
    /// Without the per-vertex one.
    pub dimensions: SmallVec<[u32; 2]>,
    /// Into [`Interface::varyings`].
    pub members: SmallVec<[u32; 6]>,
    /// From a member's location to its location in the block's next element.
    pub location_stride: u32,
}

impl Interface {
    pub(in crate::link) fn new(
        stage: &MergedStage<'_>,
        code: &LoweredStage,
        storage: Storage,
        version: Version,
        bindings: &mut [Binding],
    ) -> Self {
        let declared = stage.variables.iter().filter(|(_, variable)| variable.global.storage == storage);
        let (mut varyings, all_invariant) = (Vec::with_capacity(declared.clone().count()), stage.layout.all_invariant);
        for (id, variable) in declared {
            let index = varyings.len() as u32;
            bindings[id.index()] = if storage == Storage::In { Binding::Input(index) } else { Binding::Output(index) };
            varyings.push(Varying::new(stage, variable, id.index() as u32, code.variable_use(id).is_live()));
        }
        let (blocks, is_spirv) = (Vec::new(), stage.objects[0].shader.is_spirv());
        let mut interface = Self { stage: stage.stage, version, storage, varyings, blocks, all_invariant, is_spirv };
        for (_, block) in stage.blocks.iter().filter(|(_, block)| block.block.storage == storage) {
            interface.add_block(stage, block, bindings);
        }
        interface
    }

    /// A member with no location of its own follows the one before it (GLSL 4.60 §4.4.1).
    fn add_block(&mut self, stage: &MergedStage<'_>, block: &MergedBlock<'_>, bindings: &[Binding]) {
        let per_vertex = stage.is_per_vertex(self.storage, block.block.patch) && !block.dimensions.is_empty();
        let (mut next, mut lowest, mut end) = (block.layout.location, u32::MAX, 0);
        let mut members = SmallVec::new();
        for member in &block.members {
            let (Binding::Input(index) | Binding::Output(index)) = bindings[member.index()] else { continue };
            let varying = &mut self.varyings[index as usize];
            members.push(index);
            varying.block = Some(self.blocks.len() as u32);
            varying.vertices = per_vertex.then(|| block.dimensions[0]);
            varying.location = varying.location.or(next);
            if let Some(location) = varying.location {
                let after = location.saturating_add(layout::locations(&varying.ty, false) as u32);
                (next, lowest, end) = (Some(after), lowest.min(location), end.max(after));
            }
        }
        self.blocks.push(VaryingBlock {
            name: block.block.name.clone(),
            has_instance: block.block.instance.is_some(),
            dimensions: block.dimensions[usize::from(per_vertex)..].into(),
            members,
            location_stride: end.saturating_sub(lowest),
        });
    }

    pub fn block_of(&self, varying: &Varying) -> Option<&VaryingBlock> {
        varying.block.map(|block| &self.blocks[block as usize])
    }

    /// How many times a varying occurs in one vertex: the number of elements of its block.
    pub fn copies(&self, varying: &Varying) -> u64 {
        let dimensions = self.block_of(varying).map_or(&[][..], |block| &block.dimensions);
        dimensions.iter().fold(1, |product, &len| product.saturating_mul(len.into()))
    }

    /// The words that a varying has for one vertex or patch.
    pub fn words(&self, varying: &Varying) -> u64 {
        varying.ty.summary().words.saturating_mul(self.copies(varying))
    }

    pub fn builtin(&self, builtin: BuiltinVariable) -> Option<(u32, &Varying)> {
        (0..).zip(&self.varyings).find(|(_, varying)| varying.builtin == Some(builtin))
    }

    /// "input" or "output".
    pub fn direction(&self) -> &'static str {
        if self.storage == Storage::In { "input" } else { "output" }
    }
}

impl Varying {
    fn new(stage: &MergedStage<'_>, variable: &Variable<'_>, index: u32, live: bool) -> Self {
        let global = variable.global;
        let is_loose = variable.block.is_none() && global.builtin.is_none();
        let per_vertex = is_loose && stage.is_per_vertex(global.storage, variable.qualifiers.patch);
        let outer = variable.ty.as_array().filter(|_| per_vertex);
        Self {
            variable: index,
            name: global.name.clone(),
            builtin: global.builtin,
            block: None,
            ty: outer.map_or(&variable.ty, |array| &array.element).clone(),
            vertices: outer.and_then(|array| array.len),
            location: variable.layout.location,
            component: variable.layout.component.unwrap_or(0),
            index: variable.layout.index.unwrap_or(0),
            qualifiers: variable.qualifiers,
            stream: variable.layout.stream,
            usage: variable.usage,
            live,
        }
    }
}
