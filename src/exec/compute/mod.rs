//! Runs the work groups of a dispatch. A batch holds whole groups, so their barriers have nothing to wait for.

mod spread;

use std::ops::Range;
use std::time::Instant;

use smallvec::SmallVec;

use super::shader::{Fault, Kernel, Machine, NoHost, Resources, Slot};
use crate::glsl::builtins::BuiltinVariable;
use crate::link::program::LinkedStage;

#[derive(Clone, Copy)]
pub struct Dispatch<'a> {
    pub linked: &'a LinkedStage,
    pub kernel: &'a Kernel,
    pub resources: Resources<'a>,
    pub groups: [u32; 3],
    /// The application may be using a storage buffer meanwhile, so a store to it cannot be taken back.
    pub is_mapped: bool,
}

/// One component of the position that has this index in a grid, counting along x first.
fn coordinate(index: u64, grid: [u32; 3], axis: usize) -> u32 {
    let stride: u64 = grid[..axis].iter().copied().map(u64::from).product();
    (index / stride % u64::from(grid[axis])) as u32
}

impl Dispatch<'_> {
    fn local_size(&self) -> [u32; 3] {
        self.linked.layout.local_size.as_ref().map_or([1; 3], |size| size.value)
    }

    fn group_size(&self) -> usize {
        self.local_size().iter().product::<u32>() as usize
    }

    fn group_count(&self) -> u64 {
        self.groups.iter().copied().map(u64::from).product()
    }

    fn groups_per_batch(&self) -> usize {
        // Work groups vote apart.
        let lanes = if self.kernel.facts().votes { 0 } else { self.kernel.batch_lanes() };
        (lanes / self.group_size()).min(self.group_count() as usize).max(1)
    }

    pub fn invocations(&self) -> u64 {
        self.group_count() * self.group_size() as u64
    }

    pub fn run(&self) -> Result<(), Fault> {
        if self.group_count() == 0 {
            return Ok(());
        }
        let mut worker = Worker::new(*self)?;
        // The first few groups show how long the rest will take. That decides only the speed, never the result.
        let (started, first) = (Instant::now(), (self.group_count() / 64).max(1));
        worker.run(0..first)?;
        let rest = first..self.group_count();
        let estimate = started.elapsed().saturating_mul(((rest.end - rest.start) / first) as u32);
        if spread::is_worth_trying(self, estimate) && spread::try_on_all_cores(self, rest.clone()) {
            return Ok(());
        }
        worker.run(rest)
    }
}

/// An input that changes from one work group to the next.
struct GroupInput {
    slot: Slot,
    axis: usize,
    /// For `gl_GlobalInvocationID`, the local one of each invocation in a group.
    locals: Option<Vec<u32>>,
}

/// One thread's part in a dispatch.
struct Worker<'a> {
    dispatch: Dispatch<'a>,
    machine: Machine<'a>,
    inputs: SmallVec<[GroupInput; 6]>,
}

impl<'a> Worker<'a> {
    fn new(dispatch: Dispatch<'a>) -> Result<Self, Fault> {
        let (size, local_size) = (dispatch.group_size(), dispatch.local_size());
        let lanes = dispatch.groups_per_batch() * size;
        let (mut machine, mut inputs) = (Machine::new(dispatch.kernel, dispatch.resources, lanes)?, SmallVec::new());
        machine.begin(lanes);
        machine.set_work_groups(size)?;
        for port in dispatch.kernel.inputs() {
            let (slot, axis) = (port.slot, port.word as usize);
            let locals = (0..size as u64).map(|index| coordinate(index, local_size, axis));
            match dispatch.linked.inputs.varyings[port.varying as usize].builtin {
                Some(BuiltinVariable::NumWorkGroups) => machine.fill(slot, dispatch.groups[axis]),
                Some(BuiltinVariable::LocalInvocationIndex) => repeat(machine.lanes_mut(slot), 0..size as u32),
                Some(BuiltinVariable::LocalInvocationId) if local_size[axis] > 1 => {
                    repeat(machine.lanes_mut(slot), locals)
                }
                Some(BuiltinVariable::GlobalInvocationId) if local_size[axis] > 1 => {
                    inputs.push(GroupInput { slot, axis, locals: Some(locals.collect()) });
                }
                Some(BuiltinVariable::GlobalInvocationId | BuiltinVariable::WorkGroupId) => {
                    inputs.push(GroupInput { slot, axis, locals: None });
                }
                _ => machine.fill(slot, 0),
            }
        }
        Ok(Self { dispatch, machine, inputs })
    }

    /// Runs these groups, in order.
    fn run(&mut self, groups: Range<u64>) -> Result<(), Fault> {
        let per_batch = self.dispatch.groups_per_batch();
        for first in groups.clone().step_by(per_batch) {
            self.start_batch(first..groups.end.min(first + per_batch as u64));
            self.machine.run(&mut NoHost)?;
        }
        Ok(())
    }

    fn start_batch(&mut self, groups: Range<u64>) {
        let (size, count) = (self.dispatch.group_size(), (groups.end - groups.start) as usize);
        self.machine.begin(count * size);
        for GroupInput { slot, axis, locals } in &self.inputs {
            let group_id = |group| coordinate(group, self.dispatch.groups, *axis);
            if locals.is_none() && count == 1 {
                self.machine.fill(*slot, group_id(groups.start));
                continue;
            }
            for (lanes, group) in self.machine.lanes_mut(*slot).chunks_mut(size).zip(groups.clone()) {
                let id = group_id(group);
                let Some(locals) = locals else {
                    lanes.fill(id);
                    continue;
                };
                let first = id * self.dispatch.local_size()[*axis];
                lanes.iter_mut().zip(locals).for_each(|(lane, local)| *lane = first + local);
            }
        }
    }
}

fn repeat(lanes: &mut [u32], values: impl Iterator<Item = u32> + Clone) {
    lanes.iter_mut().zip(values.cycle()).for_each(|(lane, value)| *lane = value);
}
