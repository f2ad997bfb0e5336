//! Variables with dynamic indices, which are runs of registers.

use crate::exec::shader::CHUNK;
use crate::exec::shader::code::{Array, Register};
use crate::exec::shader::registers::{Chunk, Registers};

pub fn load(registers: &mut Registers, array: Array, offset: u32, output: Register, index: Register) {
    let element = |index: u32| array.get(index.saturating_add(offset));
    match registers.uniform(index).map(element) {
        Some(Some(element)) => registers.map(output, [element], |[chunk]| *chunk),
        Some(None) => registers.set_uniform(output, 0),
        None => {
            for lane in 0..registers.lane_count() {
                let word = element(registers.lane(index, lane)).map_or(0, |element| registers.lane(element, lane));
                registers.overwrite(output)[lane] = word;
            }
        }
    }
}

pub fn store(registers: &mut Registers, array: Array, offset: u32, inputs: &[Register]) {
    let (index, mask, value) = (inputs[0], inputs[1], inputs[2]);
    let element = |index: u32| array.get(index.saturating_add(offset));
    if let Some(index) = registers.uniform(index) {
        return element(index).into_iter().for_each(|element| assign(registers, element, value, mask));
    }
    for lane in 0..registers.lane_count() {
        if let Some(element) = element(registers.lane(index, lane)).filter(|_| registers.lane(mask, lane) != 0) {
            registers.spread(element)[lane] = registers.lane(value, lane);
        }
    }
}

pub fn fill(registers: &mut Registers, array: Array, words: Option<&[u32]>) {
    for (at, element) in array.registers().enumerate() {
        registers.set_uniform(element, words.map_or(0, |words| words[at]));
    }
}

pub fn copy(registers: &mut Registers, to: Array, from: u32, mask: Register) {
    to.registers().zip(from..).for_each(|(to, from)| assign(registers, to, Register(from), mask));
}

fn assign(registers: &mut Registers, to: Register, from: Register, mask: Register) {
    if registers.uniform(mask) == Some(u32::MAX) {
        return registers.map(to, [from], |[chunk]| *chunk);
    }
    registers.map(to, [mask, from, to], |[mask, new, old]| {
        let mut chunk = Chunk::ZERO;
        for lane in 0..CHUNK {
            chunk.0[lane] = new.0[lane] & mask.0[lane] | old.0[lane] & !mask.0[lane];
        }
        chunk
    });
}
