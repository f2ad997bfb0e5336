//! The registers of one thread, for one kernel and one draw.

use std::fmt;

use super::code::Register;
use super::registers::Registers;
use super::run::{Scratch, Settings};
use super::{Footprint, Host, Kernel, NoHost, Resources, Slot};
use crate::exec::allocation::{self, OutOfMemory};
use crate::glsl::Stage;

/// Why a shader did not run to its end. The draw or dispatch should stop, and report this in debug output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Its variables need more memory than there is.
    OutOfMemory(Stage),
    /// There is no memory for a batch of vertices or primitives.
    NoScratchMemory,
    /// One batch went past this many steps.
    Budget(Stage, u64),
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::NoScratchMemory
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfMemory(stage) => write!(f, "the variables of the {stage} shader need too much memory"),
            Self::NoScratchMemory => write!(f, "there is not enough memory to work in"),
            Self::Budget(stage, steps) => write!(
                f,
                "the {stage} shader was stopped after {steps} steps; if it does end, raise GLASSBOX_SHADER_BUDGET"
            ),
        }
    }
}

pub struct Machine<'a> {
    pub(super) kernel: &'a Kernel,
    pub(super) resources: Resources<'a>,
    pub(super) settings: Settings,
    pub(super) registers: Registers,
    /// The shared variables of each work group in the batch.
    pub(super) shared: Vec<u32>,
    /// Where each call in progress goes on.
    pub(super) returns: Vec<usize>,
    pub(super) scratch: Scratch,
    /// If set, it notes which words of storage blocks are read and written.
    pub footprint: Option<Footprint<'a>>,
}

/// The outputs as they are at an `EmitVertex`.
#[derive(Clone, Copy)]
pub struct Outputs<'l>(pub(super) &'l Registers);

impl<'l> Outputs<'l> {
    pub fn lanes(self, slot: Slot) -> &'l [u32] {
        self.0.lanes(slot.0)
    }
}

impl<'a> Machine<'a> {
    /// A machine for batches of up to `capacity` invocations, usually [`Kernel::batch_lanes`]. It works out all that
    /// depends only on uniforms, so keep it for as much of the draw as is easy.
    pub fn new(kernel: &'a Kernel, resources: Resources<'a>, capacity: usize) -> Result<Self, Fault> {
        let registers = Registers::new(kernel.code.full_registers, &kernel.code.uniform_registers, capacity);
        let mut machine = Self {
            kernel,
            resources,
            settings: Settings::from_environment(),
            registers: registers.ok_or(Fault::OutOfMemory(kernel.stage))?,
            shared: Vec::new(),
            returns: Vec::new(),
            scratch: Scratch::default(),
            footprint: None,
        };
        machine.execute(0, &mut NoHost)?;
        Ok(machine)
    }

    /// Makes room for the shared variables of as many work groups of this size as the present batch holds.
    pub fn set_work_groups(&mut self, size: usize) -> Result<(), Fault> {
        let words = self.kernel.code.shared_words;
        let groups = self.registers.lane_count() / size;
        allocation::resize_scratch(&mut self.shared, groups * words)?;
        if groups > 1 && words > 0 {
            let lanes = self.registers.spread(Register::SHARED_BASE).chunks_mut(size);
            lanes.enumerate().for_each(|(group, lanes)| lanes.fill((group * words) as u32));
        }
        Ok(())
    }

    /// Starts a batch in which the first `invocations` lanes are live. Slices are rounded up to whole chunks.
    pub fn begin(&mut self, invocations: usize) {
        self.registers.set_lane_count(invocations);
        let lanes = self.live_mut();
        let (live, rest) = lanes.split_at_mut(invocations.min(lanes.len()));
        live.fill(u32::MAX);
        rest.fill(0);
    }

    /// The mask of real invocations. In a fragment batch, the other lanes of their quads run as helpers.
    pub fn live_mut(&mut self) -> &mut [u32] {
        self.registers.spread(Register::LIVE)
    }

    /// After a run, without the lanes that were discarded.
    pub fn live(&self) -> &[u32] {
        self.registers.lanes(Register::LIVE)
    }

    /// An input's lanes start as zeros, and keep their values from batch to batch.
    #[inline]
    pub fn lanes_mut(&mut self, slot: Slot) -> &mut [u32] {
        self.registers.spread(slot.0)
    }

    /// Gives an input one value in all lanes, so that what depends only on such values is worked out once.
    #[inline]
    pub fn fill(&mut self, slot: Slot, word: u32) {
        self.registers.set_uniform(slot.0, word);
    }

    /// Of an output after a run, or of an input after [`Self::lanes_mut`].
    #[inline]
    pub fn lanes(&self, slot: Slot) -> &[u32] {
        self.registers.lanes(slot.0)
    }

    #[inline]
    pub fn floats(&self, slot: Slot) -> &[f32] {
        bytemuck::cast_slice(self.lanes(slot))
    }

    pub fn run(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        self.shared.fill(0);
        let outcome = self.execute(self.kernel.code.entry, host);
        self.spread_outputs();
        outcome
    }

    pub(super) fn spread_outputs(&mut self) {
        for port in &self.kernel.outputs {
            self.registers.spread(port.slot.0);
        }
    }
}
