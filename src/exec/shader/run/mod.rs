//! The interpreter's loop.

mod array;
mod helpers;
mod memory;
mod services;
mod sub_group;

use std::io::Write;
use std::sync::LazyLock;

pub(super) use self::services::Scratch;
use super::code::{Instruction, Node, Op, Register};
use super::lane_ops::LaneOp;
use super::registers::Registers;
use super::{Fault, Host, Machine};

/// How many instructions one batch may run in loops and calls: some seconds' worth.
const DEFAULT_BUDGET: u64 = 1 << 28;

/// How kernels are run. Neither choice changes the result of a shader that ends.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub budget: u64,
    /// Whether to do without AVX2 even where the rest of the driver uses it.
    pub portable: bool,
}

impl Settings {
    pub fn from_environment() -> Self {
        static BUDGET: LazyLock<u64> = LazyLock::new(|| {
            std::env::var("GLASSBOX_SHADER_BUDGET").map_or(DEFAULT_BUDGET, |text| parse_budget(&text))
        });
        Self { budget: *BUDGET, portable: false }
    }
}

fn parse_budget(text: &str) -> u64 {
    text.trim().parse().unwrap_or_else(|_| {
        let _ = writeln!(std::io::stderr(), "glassbox: GLASSBOX_SHADER_BUDGET is {text:?}, not a number; ignored");
        DEFAULT_BUDGET
    })
}

impl Machine<'_> {
    /// Runs the routine that starts at this instruction.
    pub(super) fn execute(&mut self, start: usize, host: &mut dyn Host) -> Result<(), Fault> {
        #[cfg(target_arch = "x86_64")]
        if !self.settings.portable && crate::exec::cpu::Avx2::detect().is_some() {
            // SAFETY: `detect` has just found AVX2.
            return unsafe { self.interpret_with_avx2(start, host) };
        }
        self.interpret_portably(start, host)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn interpret_with_avx2(&mut self, start: usize, host: &mut dyn Host) -> Result<(), Fault> {
        self.interpret(start, host)
    }

    #[inline(never)]
    fn interpret_portably(&mut self, start: usize, host: &mut dyn Host) -> Result<(), Fault> {
        self.interpret(start, host)
    }

    #[inline(always)]
    fn interpret(&mut self, mut next: usize, host: &mut dyn Host) -> Result<(), Fault> {
        let code = &self.kernel.code;
        if next == code.entry && !helpers::start(&mut self.registers, self.kernel.facts.needs_derivatives) {
            return Ok(());
        }
        let mut steps = 0;
        self.returns.clear();
        loop {
            let (instruction, registers) = (&code.instructions[next], &mut self.registers);
            next += 1;
            steps += 1;
            let (op, output, inputs) = match *instruction {
                Instruction::Lane { op, output, inputs } => (op, output, inputs),
                Instruction::Assign { to, from, mask, is_last_use } => match registers.uniform(mask) {
                    None => (LaneOp::Select, to, [mask, from, to]),
                    Some(0) => continue,
                    Some(_) if is_last_use => {
                        registers.swap(to, from);
                        continue;
                    }
                    Some(_) => (LaneOp::Copy, to, [from; 3]),
                },
                Instruction::SkipIfNone { mask, target } => {
                    next = if registers.settle_mask(mask) { next } else { target as usize };
                    continue;
                }
                Instruction::Repeat { .. } | Instruction::Call { .. } if steps > self.settings.budget => {
                    return Err(Fault::Budget(self.kernel.stage, self.settings.budget));
                }
                Instruction::Repeat { mask, target } => {
                    helpers::release_demoted(registers);
                    next = if registers.settle_mask(mask) { target as usize } else { next };
                    continue;
                }
                Instruction::Call { target } => {
                    self.returns.push(std::mem::replace(&mut next, target as usize));
                    continue;
                }
                Instruction::Return => {
                    let Some(after_call) = self.returns.pop() else { return Ok(()) };
                    next = after_call;
                    continue;
                }
                Instruction::Discard { mask } => {
                    match helpers::discard(registers, mask, self.kernel.facts.needs_derivatives) {
                        true => continue,
                        false => return Ok(()),
                    }
                }
                Instruction::Other(node) => {
                    if let Some(footprint) = &mut self.footprint {
                        footprint.record(node, &code.nodes[node as usize], registers);
                    }
                    let node = &code.nodes[node as usize];
                    // These two are worth the vector instructions.
                    match node.op {
                        Op::Load { space, offset } => self.load(space, offset, node.outputs[0], &node.inputs),
                        Op::Store { space, offset } => self.store(space, offset, &node.inputs),
                        _ => steps += self.step(node, host),
                    }
                    continue;
                }
            };
            op.run(registers, output, inputs);
        }
    }

    /// Runs one of the rarer operations. Gives roughly how many plain instructions take as long.
    #[inline(never)]
    fn step(&mut self, node: &Node, host: &mut dyn Host) -> u64 {
        let Node { op, outputs, inputs } = node;
        match *op {
            Op::Wide(op) => op.run(&mut self.registers, outputs, inputs),
            Op::Vote if self.kernel.facts.has_sub_groups => sub_group::vote(&mut self.registers, outputs[0], inputs),
            Op::Vote => vote(&mut self.registers, outputs[0], inputs[0], inputs[1]),
            Op::Ballot => sub_group::ballot(&mut self.registers, outputs[0], inputs),
            Op::ReadInvocation => sub_group::read(&mut self.registers, outputs[0], inputs),
            Op::SubGroupInvocation => sub_group::number(&mut self.registers, outputs[0]),
            Op::Atomic { space, offset, op, signed } => self.atomic(space, offset, (op, signed), outputs[0], inputs),
            Op::BufferWords(space) => self.buffer_words(space, outputs[0], inputs[0]),
            Op::LoadElement { array, offset } => array::load(&mut self.registers, array, offset, outputs[0], inputs[0]),
            Op::StoreElement { array, offset } => array::store(&mut self.registers, array, offset, inputs),
            Op::FillArray { array, table } => {
                array::fill(&mut self.registers, array, table.map(|start| &self.kernel.code.table[start as usize..]));
                return array.len.into();
            }
            Op::CopyArray { to, from } => {
                array::copy(&mut self.registers, to, from, inputs[0]);
                return to.len.into();
            }
            _ => {
                self.serve(node, host);
                return self.registers.lane_count() as u64;
            }
        }
        let is_uniform = outputs.first().is_some_and(|&output| self.registers.uniform(output).is_some());
        if is_uniform { 1 } else { self.registers.chunk_count() as u64 }
    }
}

fn vote(registers: &mut Registers, output: Register, mask: Register, condition: Register) {
    let holds = (0..registers.chunk_count()).any(|chunk| {
        let [mask, running, condition] =
            [mask, Register::RUNNING, condition].map(|input| registers.chunk(input, chunk));
        mask.and(running).and(condition).any()
    });
    registers.set_uniform(output, if holds { u32::MAX } else { 0 });
}
