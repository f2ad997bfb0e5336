//! The registers of one thread, for one kernel and one draw.

use std::fmt;

use super::{CHUNK, Host, Kernel, Resources, Slot};
use crate::glsl::Stage;

/// Why a shader did not run to its end. The draw or dispatch should stop, and report this in debug output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Its variables need more memory than there is.
    OutOfMemory(Stage),
    /// One batch went past this many steps.
    Budget(Stage, u64),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfMemory(stage) => write!(f, "the variables of the {stage} shader need too much memory"),
            Self::Budget(stage, steps) => write!(
                f,
                "the {stage} shader was stopped after {steps} steps; if it does end, raise GLASSBOX_SHADER_BUDGET"
            ),
        }
    }
}

pub struct Machine<'a> {
    kernel: &'a Kernel,
    _resources: Resources<'a>,
    words: Vec<u32>,
    capacity: usize,
    lanes: usize,
}

/// The outputs as they are at an `EmitVertex`.
#[derive(Clone, Copy)]
pub struct Outputs<'l>(&'l Machine<'l>);

impl<'l> Outputs<'l> {
    pub fn lanes(self, slot: Slot) -> &'l [u32] {
        self.0.lanes(slot)
    }
}

impl<'a> Machine<'a> {
    /// A machine for batches of up to `capacity` invocations, usually [`Kernel::batch_lanes`]. It works out all that
    /// depends only on uniforms, so keep it for as much of the draw as is easy. Its memory is the thread's, reused.
    pub fn new(kernel: &'a Kernel, resources: Resources<'a>, capacity: usize) -> Result<Self, Fault> {
        let capacity = capacity.next_multiple_of(CHUNK);
        Ok(Self { kernel, _resources: resources, words: vec![0; capacity], capacity, lanes: 0 })
    }

    /// Starts a batch in which the first `invocations` lanes are live. Slices are rounded up to whole chunks.
    pub fn begin(&mut self, invocations: usize) {
        self.lanes = invocations.next_multiple_of(CHUNK).min(self.capacity);
    }

    /// The mask of real invocations. In a fragment batch, the other lanes of their quads run as helpers.
    pub fn live_mut(&mut self) -> &mut [u32] {
        &mut self.words[..self.lanes]
    }

    /// After a run, without the lanes that were discarded.
    pub fn live(&self) -> &[u32] {
        &self.words[..self.lanes]
    }

    /// An input's lanes keep their values from batch to batch.
    pub fn lanes_mut(&mut self, slot: Slot) -> &mut [u32] {
        &mut self.words[slot.0 as usize..][..self.lanes]
    }

    pub fn floats_mut(&mut self, slot: Slot) -> &mut [f32] {
        bytemuck::cast_slice_mut(self.lanes_mut(slot))
    }

    pub fn lanes(&self, slot: Slot) -> &[u32] {
        &self.words[slot.0 as usize..][..self.lanes]
    }

    pub fn floats(&self, slot: Slot) -> &[f32] {
        bytemuck::cast_slice(self.lanes(slot))
    }

    pub fn run(&mut self, _host: &mut dyn Host) -> Result<(), Fault> {
        Err(Fault::Budget(self.kernel.stage, 0))
    }
}
