//! One pass over a module, which finds its entry points, names, decorations and functions.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;
use spirv::{AddressingModel, Capability, Decoration, ExecutionModel, Op};

use super::binary::{Id, Instruction, Position};
use super::{Misfit, Result, Specialization, require};
use crate::glsl::{Stage, limits};

/// `GL_SPIR_V_EXTENSIONS`.
pub const EXTENSIONS: &[&str] = &[
    "SPV_KHR_shader_atomic_counter_ops",
    "SPV_KHR_shader_ballot",
    "SPV_KHR_shader_draw_parameters",
    "SPV_KHR_storage_buffer_storage_class",
    "SPV_KHR_subgroup_vote",
];

/// Those of GL 4.6 appendix C, and of the extensions.
#[rustfmt::skip]
const CAPABILITIES: &[Capability] = {
    use Capability::*;
    &[
        Matrix, Shader, Geometry, Tessellation, Float64, Int64, AtomicStorage, TessellationPointSize, GeometryPointSize,
        ImageGatherExtended, StorageImageMultisample, UniformBufferArrayDynamicIndexing,
        SampledImageArrayDynamicIndexing, StorageBufferArrayDynamicIndexing, StorageImageArrayDynamicIndexing,
        ClipDistance, CullDistance, ImageCubeArray, SampleRateShading, ImageRect, SampledRect, Sampled1D, Image1D,
        SampledCubeArray, SampledBuffer, ImageBuffer, ImageMSArray, StorageImageExtendedFormats, ImageQuery,
        DerivativeControl, InterpolationFunction, TransformFeedback, GeometryStreams, StorageImageWriteWithoutFormat,
        StorageImageReadWithoutFormat, MultiViewport, AtomicStorageOps, DrawParameters, SubgroupVoteKHR,
        SubgroupBallotKHR, ShaderViewportIndexLayerEXT, ShaderLayer, ShaderViewportIndex,
    ]
};

pub struct Entry<'m> {
    pub stage: Stage,
    pub name: SmolStr,
    pub function: Id,
    pub interface: FxHashSet<Id>,
    pub declaration: Instruction<'m>,
}

/// Each decoration of one thing, with its first operand or 0.
#[derive(Clone, Default)]
pub struct Decorations(SmallVec<[(Decoration, u32); 2]>);

impl Decorations {
    pub fn get(&self, decoration: Decoration) -> Option<u32> {
        self.0.iter().find(|row| row.0 == decoration).map(|row| row.1)
    }

    pub fn has(&self, decoration: Decoration) -> bool {
        self.get(decoration).is_some()
    }
}

/// An id, or a member of the struct with that id.
type Target = (Id, Option<u32>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InstructionSet {
    Glsl,
    /// Debug information, which can be passed over.
    NonSemantic,
}

#[derive(Default)]
pub struct Module<'m> {
    pub entries: Vec<Entry<'m>>,
    pub modes: Vec<Instruction<'m>>,
    /// Types, constants and global variables, in order.
    pub declarations: Vec<Instruction<'m>>,
    /// From `OpFunction` up to `OpFunctionEnd`.
    pub functions: FxHashMap<Id, &'m [Instruction<'m>]>,
    pub sets: FxHashMap<Id, InstructionSet>,
    names: FxHashMap<Target, SmolStr>,
    decorations: FxHashMap<Target, Decorations>,
    decoration_count: usize,
    undecorated: Decorations,
}

impl<'m> Module<'m> {
    pub fn read(mut instructions: &'m [Instruction<'m>], position: &Cell<Position>) -> Result<Self> {
        let mut module = Self::default();
        while let Some(&first) = instructions.first() {
            position.set(first.position());
            let mut last = 0;
            if first.op == Op::Function {
                last = instructions.iter().position(|it| it.op == Op::FunctionEnd).ok_or("the function has no end")?;
                module.functions.insert(first.id(1)?, &instructions[..last]);
            } else {
                module.add(first)?;
            }
            instructions = &instructions[last + 1..];
        }
        Ok(module)
    }

    fn add(&mut self, it: Instruction<'m>) -> Result {
        match it.op {
            Op::Capability => {
                let capability = it.named(0, "capability", Capability::from_u32)?;
                require!(CAPABILITIES.contains(&capability), "the capability {capability:?} is not supported");
            }
            Op::MemoryModel => {
                let model = it.named(0, "addressing model", AddressingModel::from_u32)?;
                require!(model == AddressingModel::Logical, "the addressing model must be Logical, not {model:?}");
            }
            Op::ExtInstImport => {
                let set = match it.string(1)?.0.as_str() {
                    "GLSL.std.450" => InstructionSet::Glsl,
                    name if name.starts_with("NonSemantic.") => InstructionSet::NonSemantic,
                    name => return Err(format!("the instruction set {name:?} is not supported")),
                };
                self.sets.insert(it.id(0)?, set);
            }
            Op::EntryPoint => self.entries.push(entry(it)?),
            Op::ExecutionMode | Op::ExecutionModeId => self.modes.push(it),
            Op::Name => self.add_name((it.id(0)?, None), &it.string(1)?.0),
            Op::MemberName => self.add_name((it.id(0)?, Some(it.literal(1)?)), &it.string(2)?.0),
            Op::Decorate => self.decorate_by((it.id(0)?, None), it.operands_from(1))?,
            Op::MemberDecorate => self.decorate_by((it.id(0)?, Some(it.literal(1)?)), it.operands_from(2))?,
            Op::GroupDecorate => it.ids(1).try_for_each(|target| self.apply_group(it.id(0)?, (target, None)))?,
            Op::GroupMemberDecorate => {
                for &[target, member] in it.literals(1).as_chunks().0 {
                    self.apply_group(it.id(0)?, (Id(target), Some(member)))?;
                }
            }
            // What an extension adds is judged where it is used.
            Op::Extension | Op::DecorationGroup | Op::DecorateId | Op::DecorateString | Op::MemberDecorateString => {}
            Op::Source | Op::SourceContinued | Op::SourceExtension | Op::String | Op::ModuleProcessed => {}
            _ => self.declarations.push(it),
        }
        Ok(())
    }

    /// A name can be any text, but goes on into GL's syntax of names and into generated code, so it is made an identifier.
    fn add_name(&mut self, target: Target, name: &str) {
        if name.is_empty() || name.len() > limits::IDENTIFIER_BYTES {
            return;
        }
        let needs_prefix = name.starts_with(|first: char| first.is_ascii_digit());
        let letters = name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' });
        let mut name: String = needs_prefix.then_some('_').into_iter().chain(letters).collect();
        if name.starts_with("gl_") {
            name.insert(0, '_');
        }
        self.names.insert(target, name.into());
    }

    fn decorate_by(&mut self, target: Target, operands: Instruction<'m>) -> Result {
        let decoration = operands.named(0, "decoration", Decoration::from_u32)?;
        self.decorate(target, decoration, operands.literal(1).unwrap_or(0))
    }

    fn apply_group(&mut self, group: Id, target: Target) -> Result {
        let decorations = self.decorations(group).0.clone();
        decorations.into_iter().try_for_each(|(decoration, value)| self.decorate(target, decoration, value))
    }

    fn decorate(&mut self, target: Target, decoration: Decoration, value: u32) -> Result {
        let limit = limits::SPIRV_INSTRUCTIONS;
        self.decoration_count += 1;
        require!(self.decoration_count <= limit, "the module is past the limit of {limit} decorations");
        let decorations = self.decorations.entry(target).or_default();
        if !decorations.has(decoration) {
            decorations.0.push((decoration, value));
        }
        Ok(())
    }

    pub fn name(&self, id: Id) -> Option<&SmolStr> {
        self.names.get(&(id, None))
    }

    pub fn member_name(&self, id: Id, member: u32) -> Option<&SmolStr> {
        self.names.get(&(id, Some(member)))
    }

    pub fn decorations(&self, id: Id) -> &Decorations {
        self.decorations.get(&(id, None)).unwrap_or(&self.undecorated)
    }

    pub fn member_decorations(&self, id: Id, member: u32) -> &Decorations {
        self.decorations.get(&(id, Some(member))).unwrap_or(&self.undecorated)
    }

    /// The entry point that a specialization names, if the module also has all its constants.
    pub fn choose(&self, stage: Stage, wanted: &Specialization) -> std::result::Result<&Entry<'m>, (Misfit, String)> {
        let (name, mut named) = (&wanted.entry, self.entries.iter().filter(|entry| entry.name == wanted.entry));
        let Some(entry) = named.clone().find(|entry| entry.stage == stage) else {
            return Err(match named.next().map(|entry| entry.stage) {
                Some(other) => (Misfit::OtherStage, format!("{name:?} is a {other} entry point, not a {stage} one")),
                None => (Misfit::NoSuchEntry, format!("the module has no entry point {name:?}")),
            });
        };
        let known: FxHashSet<u32> = self.decorations.values().filter_map(|it| it.get(Decoration::SpecId)).collect();
        match wanted.constants.iter().find(|(id, _)| !known.contains(id)) {
            Some((id, _)) => Err((Misfit::NoSuchConstant, format!("the module has no specialization constant {id}"))),
            None => Ok(entry),
        }
    }
}

fn entry(it: Instruction<'_>) -> Result<Entry<'_>> {
    let stage = match it.named(0, "execution model", ExecutionModel::from_u32)? {
        ExecutionModel::Vertex => Stage::Vertex,
        ExecutionModel::TessellationControl => Stage::TessControl,
        ExecutionModel::TessellationEvaluation => Stage::TessEvaluation,
        ExecutionModel::Geometry => Stage::Geometry,
        ExecutionModel::Fragment => Stage::Fragment,
        ExecutionModel::GLCompute => Stage::Compute,
        other => return Err(format!("OpenGL has no stage for the execution model {other:?}")),
    };
    let (name, next) = it.string(2)?;
    Ok(Entry { stage, name: name.into(), function: it.id(1)?, interface: it.ids(next).collect(), declaration: it })
}
