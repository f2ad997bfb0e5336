//! The resources that a program uses, and their limits (§2.14.3.7, §3.11.3.6).

use super::program::{Fog, Instruction, Program, Register};
use super::{Binding, PARAMETERS, Target};
use crate::glsl::limits::VERTEX_ATTRIBS;
use std::collections::HashSet;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resource {
    Instructions,
    AluInstructions,
    TextureInstructions,
    TextureIndirections,
    Temporaries,
    Parameters,
    Attributes,
    AddressRegisters,
}

use Resource::*;

#[derive(Clone, Copy, Default)]
pub struct Usage([usize; AddressRegisters as usize + 1]);

impl Index<Resource> for Usage {
    type Output = usize;

    fn index(&self, resource: Resource) -> &usize {
        &self.0[resource as usize]
    }
}

impl IndexMut<Resource> for Usage {
    fn index_mut(&mut self, resource: Resource) -> &mut usize {
        &mut self.0[resource as usize]
    }
}

impl Resource {
    /// `None` if the target's programs have no such count.
    pub fn limit(self, target: Target) -> Option<usize> {
        Some(match (self, target) {
            (AluInstructions | TextureInstructions | TextureIndirections, Target::Vertex) => return None,
            (Instructions | AluInstructions | TextureInstructions | TextureIndirections, _) => 16_384,
            (Temporaries, _) => 256,
            (Parameters, _) => PARAMETERS as usize,
            (Attributes, _) => VERTEX_ATTRIBS as usize,
            (AddressRegisters, Target::Vertex) => 4,
            (AddressRegisters, Target::Fragment) => 0,
        })
    }

    pub(super) fn check(self, target: Target, count: usize) -> Result<(), String> {
        let Some(limit) = self.limit(target).filter(|&limit| count > limit) else { return Ok(()) };
        let noun = match self {
            Instructions | AluInstructions | TextureInstructions => "instructions",
            TextureIndirections => "texture indirections",
            Temporaries => "temporaries",
            Parameters => "parameters",
            Attributes => "attributes",
            AddressRegisters => "address registers",
        };
        Err(format!("the program needs more than {limit} {noun}"))
    }
}

fn temporary(register: &Register) -> Option<usize> {
    if let Register::Temporary(number) = *register { Some(number) } else { None }
}

/// §3.11.6.
fn indirections(instructions: &[Instruction]) -> usize {
    let (mut nodes, mut written, mut used_by_alu) = (1, HashSet::new(), HashSet::new());
    for instruction in instructions {
        let result = instruction.destination.as_ref().and_then(|(register, _)| temporary(register));
        let mut operands = instruction.sources.iter().filter_map(|source| temporary(&source.register));
        if !instruction.opcode.is_texture_instruction() {
            used_by_alu.extend(operands.chain(result));
        } else if operands.any(|it| written.contains(&it)) || result.is_some_and(|it| used_by_alu.contains(&it)) {
            nodes += 1;
            written.clear();
            used_by_alu.clear();
        }
        written.extend(result);
    }
    nodes
}

impl Program {
    /// Equal parameters count once, but each one in an array with relative addressing counts.
    fn parameter_count(&self) -> usize {
        let without_negative_zero = |binding: &Binding| match *binding {
            Binding::Constant(bits) => Binding::Constant(bits.map(|bits| (f32::from_bits(bits) + 0.0).to_bits())),
            state => state,
        };
        let relative = || self.relative_arrays.iter().flat_map(|(&start, &end)| &self.bindings[start..end]);
        let mut counted: HashSet<_> = relative().map(without_negative_zero).collect();
        relative().count() + self.bindings.iter().filter(|it| counted.insert(without_negative_zero(it))).count()
    }

    /// Completes the counts, and checks them with what the options set aside (§2.14.4.5.1, §3.11.4.5.1).
    pub(super) fn count(&mut self, target: Target) -> Result<(), String> {
        let sampling = self.instructions.iter().filter(|it| it.opcode.is_texture_instruction()).count();
        self.usage[TextureInstructions] = sampling;
        self.usage[AluInstructions] = self.instructions.len() - sampling;
        self.usage[TextureIndirections] = indirections(&self.instructions);
        self.usage[Parameters] = self.parameter_count();
        self.usage[Attributes] = self.attributes.len();
        let instructions = match self.options.fog {
            Some(Fog::Linear) => 2,
            Some(Fog::Exponential) => 3,
            Some(Fog::SquaredExponential) => 4,
            None => 4 * usize::from(self.options.position_invariant),
        };
        let fog = usize::from(self.options.fog.is_some());
        [(Instructions, instructions), (Temporaries, fog), (Attributes, fog), (Parameters, 2 * fog)]
            .into_iter()
            .try_for_each(|(resource, set_aside)| resource.check(target, self.usage[resource] + set_aside))
    }
}
