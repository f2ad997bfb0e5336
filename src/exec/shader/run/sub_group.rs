//! What the lanes of a sub-group do together. The last sub-group of a batch can be short.

use crate::exec::shader::code::{Register, SUB_GROUP};
use crate::exec::shader::registers::Registers;

pub fn number(registers: &mut Registers, output: Register) {
    registers.overwrite(output).iter_mut().enumerate().for_each(|(lane, word)| *word = (lane % SUB_GROUP) as u32);
}

pub fn ballot(registers: &mut Registers, output: Register, inputs: &[Register]) {
    let conditions = [Register::RUNNING, inputs[0], inputs[1]];
    for first in (0..registers.lane_count()).step_by(SUB_GROUP) {
        let lanes = first..registers.lane_count().min(first + SUB_GROUP);
        let holds = |&lane: &usize| conditions.iter().all(|&condition| registers.lane(condition, lane) != 0);
        let bits = lanes.clone().filter(holds).map(|lane| 1u32 << (lane - first)).sum();
        registers.overwrite(output)[lanes].fill(bits);
    }
}

pub fn vote(registers: &mut Registers, output: Register, inputs: &[Register]) {
    ballot(registers, output, inputs);
    registers.spread(output).iter_mut().for_each(|bits| *bits = u32::from(*bits != 0).wrapping_neg());
}

/// A lane that the sub-group does not have gives zero.
pub fn read(registers: &mut Registers, output: Register, inputs: &[Register]) {
    for lane in 0..registers.lane_count() {
        let (first, invocation) = (lane - lane % SUB_GROUP, registers.lane(inputs[1], lane) as usize);
        let exists = invocation < SUB_GROUP.min(registers.lane_count() - first);
        let word = if exists { registers.lane(inputs[0], first + invocation) } else { 0 };
        registers.overwrite(output)[lane] = word;
    }
}
