//! Gives each register its number in the machine, reusing those whose values are no longer needed.

use super::emit::{Class, UnallocatedCode};
use crate::exec::shader::code::{Code, Instruction, Node, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;

/// The positions of the first and the last node between which a register must keep its value.
#[derive(Clone, Copy)]
pub struct Lifetime {
    start: usize,
    /// [`FOREVER`] if several routines use it.
    pub end: usize,
}

const FOREVER: usize = usize::MAX;

pub fn lifetimes(draft: &UnallocatedCode) -> Vec<Lifetime> {
    let mut loop_ends = vec![None; draft.labels];
    for (at, node) in draft.nodes.iter().enumerate() {
        if let Op::Repeat(label) = node.op {
            loop_ends[label.0 as usize] = Some(at);
        }
    }
    let mut lifetimes = vec![Lifetime { start: FOREVER, end: 0 }; draft.classes.len()];
    let (mut loops, mut routine_start) = (Vec::<Lifetime>::new(), 0);
    for (at, node) in draft.nodes.iter().enumerate() {
        for register in node.inputs.iter().chain(&node.outputs) {
            let lifetime = &mut lifetimes[register.index()];
            lifetime.start = lifetime.start.min(at);
            // A value from before a loop is needed in every round.
            let entered_since = loops.get(loops.partition_point(|around| around.start < lifetime.start));
            let end = entered_since.map_or(at, |around| around.end);
            lifetime.end = if lifetime.start < routine_start { FOREVER } else { lifetime.end.max(end) };
        }
        match node.op {
            Op::Label(label) => loops.extend(loop_ends[label.0 as usize].map(|end| Lifetime { start: at, end })),
            Op::Repeat(_) => loops.truncate(loops.len() - 1),
            Op::Return => routine_start = at,
            _ => {}
        }
    }
    lifetimes
}

/// The machine's number for each register that has room for every lane, and how many there are.
fn number_full_registers(draft: &UnallocatedCode, lifetimes: &[Lifetime]) -> (Vec<Option<Register>>, u32) {
    let fixed =
        |class: &Class| if let Class::Input(number) | Class::Output(number) = *class { Some(number) } else { None };
    let mut numbers: Vec<Option<Register>> = draft.classes.iter().map(fixed).collect();
    let mut by_end: Vec<usize> = (0..numbers.len()).filter(|&at| is_reusable(draft.classes[at])).collect();
    by_end.sort_by_key(|&register| lifetimes[register].end);
    let (mut by_end, mut free, mut count) = (by_end.into_iter().peekable(), Vec::new(), draft.fixed_registers);
    for (at, node) in draft.nodes.iter().enumerate() {
        // Only a plain operation can write over an input that it is the last to read.
        let released_before = at + usize::from(matches!(node.op, Op::Lane(_)));
        let is_over = |&register: &usize| lifetimes[register].end < released_before && lifetimes[register].start != at;
        free.extend(std::iter::from_fn(|| by_end.next_if(is_over)).filter_map(|register| numbers[register]));
        for register in node.outputs.iter().chain(&node.inputs).map(|register| register.index()) {
            if numbers[register].is_none() && is_reusable(draft.classes[register]) {
                let reused = if lifetimes[register].end == FOREVER { None } else { free.pop() };
                numbers[register] = Some(reused.unwrap_or(Register(count)));
                count += u32::from(reused.is_none());
            }
        }
        // A caller's values stay in its registers during a call, so routines share none.
        if node.op == Op::Return {
            while by_end.next_if(|&register| lifetimes[register].end <= at).is_some() {}
            free.clear();
        }
    }
    (numbers, count)
}

fn is_reusable(class: Class) -> bool {
    matches!(class, Class::Temporary | Class::Variable)
}

/// The index of the instruction that follows each label.
fn label_targets(draft: &UnallocatedCode) -> Vec<u32> {
    let (mut targets, mut next) = (vec![0; draft.labels], 0);
    for node in &draft.nodes {
        match node.op {
            Op::Label(label) => targets[label.0 as usize] = next,
            _ => next += 1,
        }
    }
    targets
}

pub fn allocate(draft: UnallocatedCode) -> Code {
    let (lifetimes, targets) = (lifetimes(&draft), label_targets(&draft));
    let (mut numbers, full_registers) = number_full_registers(&draft, &lifetimes);
    let mut code = Code { full_registers: full_registers as usize, ..Code::default() };
    for (at, mut node) in draft.nodes.into_iter().enumerate() {
        let is_last_use = node
            .inputs
            .first()
            .is_some_and(|first| is_reusable(draft.classes[first.index()]) && lifetimes[first.index()].end == at);
        for register in node.inputs.iter_mut().chain(&mut node.outputs) {
            *register = *numbers[register.index()].get_or_insert_with(|| {
                let bits = if let Class::Constant(bits) = draft.classes[register.index()] { bits } else { 0 };
                code.uniform_registers.push(bits);
                Register(full_registers + code.uniform_registers.len() as u32 - 1)
            });
        }
        if node.op == Op::Return && code.entry == 0 {
            code.entry = code.instructions.len() + 1;
        }
        let instruction = encode(node, is_last_use, &targets, &mut code.nodes);
        code.instructions.extend(instruction);
    }
    code
}

fn encode(node: Node, is_last_use: bool, targets: &[u32], others: &mut Vec<Node>) -> Option<Instruction> {
    let inputs = [0, 1, 2].map(|at| node.inputs.get(at).copied().unwrap_or(Register::LIVE));
    Some(match node.op {
        Op::Label(_) => return None,
        Op::Lane(op) => Instruction::Lane { op, output: node.outputs[0], inputs },
        Op::Read => Instruction::Lane { op: LaneOp::Copy, output: node.outputs[0], inputs },
        Op::Assign => Instruction::Assign { to: node.outputs[0], from: inputs[0], mask: inputs[1], is_last_use },
        Op::SkipIfNone(label) => Instruction::SkipIfNone { mask: inputs[0], target: targets[label.0 as usize] },
        Op::Repeat(label) => Instruction::Repeat { mask: inputs[0], target: targets[label.0 as usize] },
        Op::Call(label) => Instruction::Call { target: targets[label.0 as usize] },
        Op::Return => Instruction::Return,
        Op::Discard => Instruction::Discard { mask: inputs[0] },
        _ => {
            others.push(node);
            Instruction::Other(others.len() as u32 - 1)
        }
    })
}
