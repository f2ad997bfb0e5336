//! A stage in the form that runs.

use std::sync::atomic::AtomicBool;

use super::code::{Code, Op, Register, Space};
use crate::glsl::Stage;
use crate::link::program::LinkedStage;

/// Where a [`Machine`](super::Machine) keeps the lanes of one word of an input or output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub(super) Register);

/// One word of an input that a kernel reads, or of an output that it writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    /// Into the stage's input or output varyings.
    pub varying: u32,
    pub word: u32,
    pub slot: Slot,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    pub discards: bool,
    /// It writes `gl_FragDepth`.
    pub writes_depth: bool,
    /// It writes buffers, images or counters. To give the same result on every run, run its batches in order.
    pub has_side_effects: bool,
    /// It has atomic operations on buffers, images or counters.
    pub has_atomics: bool,
    /// It writes an image or reads a buffer's texels, neither of which a [`Footprint`](super::Footprint) shows.
    pub has_unrecorded_accesses: bool,
    /// It takes derivatives, perhaps to choose a mipmap level, so the lanes of a quad that are not live need inputs.
    pub needs_derivatives: bool,
    /// It has votes, which are among all the invocations of a batch.
    pub votes: bool,
    /// It uses ARB_shader_ballot. Then `votes` is set too, and each sub-group votes apart.
    pub has_sub_groups: bool,
    /// It calls [`Host::interpolate`](super::Host::interpolate).
    pub interpolates: bool,
}

#[derive(Debug)]
pub struct Kernel {
    pub(super) stage: Stage,
    pub(super) facts: Facts,
    pub(super) inputs: Vec<Port>,
    pub(super) outputs: Vec<Port>,
    pub(super) code: Code,
    /// Whether its work groups have been seen to reach each other's words, so that it is no use to spread them.
    pub has_collided: AtomicBool,
}

impl Kernel {
    pub fn new(linked: &LinkedStage) -> Self {
        super::prepare::prepare(linked)
    }

    pub fn facts(&self) -> Facts {
        self.facts
    }

    /// The words that the driver must give, built-in ones too, in order of varying and word. The engine itself gives
    /// only `gl_HelperInvocation`.
    pub fn inputs(&self) -> &[Port] {
        &self.inputs
    }

    /// In order of varying and word. A word that is not here is never written. The driver gives those of an `inout`
    /// output their values before each run.
    pub fn outputs(&self) -> &[Port] {
        &self.outputs
    }

    pub fn output(&self, varying: u32, word: u32) -> Option<Slot> {
        let found = self.outputs.binary_search_by_key(&(varying, word), |port| (port.varying, port.word));
        found.ok().map(|at| self.outputs[at].slot)
    }

    /// Whether it has a store to this one of the storage blocks, or to one that is chosen at run time.
    pub fn may_store_to(&self, block: usize) -> bool {
        let mut stores =
            self.code.nodes.iter().filter(|node| matches!(node.op, Op::Store { space: Space::StorageBlock, .. }));
        stores.any(|store| {
            let uniform = store.inputs[0].index().checked_sub(self.code.full_registers);
            uniform.is_none_or(|at| [0, block + 1].contains(&(self.code.uniform_registers[at] as usize)))
        })
    }

    /// The most lanes that are worth a batch: a multiple of [`CHUNK`](super::CHUNK) from 32 to 256, lower the more
    /// memory an invocation needs.
    pub fn batch_lanes(&self) -> usize {
        // The registers should fit the first-level cache, and failing that the second.
        match self.code.full_registers {
            0..=48 => 256,
            49..=768 => 128,
            769..=2048 => 64,
            _ => 32,
        }
    }
}
