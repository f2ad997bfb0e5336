//! Passes that shorten the list of nodes. Each takes linear time, or nearly.

use super::allocate::lifetimes;
use super::emit::{Class, UnallocatedCode};
use crate::exec::shader::code::{Node, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;

/// Gives, for each register, whether anything that matters reads it.
pub fn optimize(draft: &mut UnallocatedCode) -> Vec<bool> {
    remove_overwritten(draft);
    let is_used = remove_unused(draft);
    fuse_products(draft);
    read_in_place(draft);
    is_used
}

/// Whether control can enter or leave here, or something can see variables that are not among the inputs.
fn ends_run(op: Op) -> bool {
    matches!(op, Op::Label(_) | Op::SkipIfNone(_) | Op::Repeat(_) | Op::Call(_) | Op::Return | Op::EmitVertex { .. })
}

fn retain(nodes: &mut Vec<Node>, keep: &[bool]) {
    let mut keep = keep.iter();
    nodes.retain(|_| keep.next() == Some(&true));
}

/// Removes an assignment that a later one in the same straight run replaces before anything reads it.
fn remove_overwritten(draft: &mut UnallocatedCode) {
    let mut keep = vec![true; draft.nodes.len()];
    // By register: the run and the mask of the assignment that comes next.
    let mut next: Vec<Option<(usize, Register)>> = vec![None; draft.classes.len()];
    let mut is_mask = vec![false; draft.classes.len()];
    let mut run = 0;
    for (at, node) in draft.nodes.iter().enumerate().rev() {
        let changes_mask = node.outputs.iter().any(|output| is_mask[output.index()]);
        run += usize::from(ends_run(node.op) || changes_mask);
        if node.op == Op::Assign {
            let (later, mask) = (&mut next[node.outputs[0].index()], node.inputs[1]);
            if *later == Some((run, mask)) || *later == Some((run, Register::TRUE)) {
                keep[at] = false;
                continue;
            }
            *later = Some((run, mask));
            is_mask[mask.index()] = true;
        }
        node.inputs.iter().for_each(|input| next[input.index()] = None);
    }
    retain(&mut draft.nodes, &keep);
}

/// Keeps what has an effect or writes an output, and whatever that depends on.
fn remove_unused(draft: &mut UnallocatedCode) -> Vec<bool> {
    // A linked list of the nodes that write each register.
    let (mut last_writer, mut writers) = (vec![None; draft.classes.len()], Vec::new());
    let mut pending = Vec::new();
    for (at, node) in draft.nodes.iter().enumerate() {
        for output in &node.outputs {
            let earlier = last_writer[output.index()].replace(writers.len());
            writers.push((at, earlier));
        }
        let is_output = |register: &Register| matches!(draft.classes[register.index()], Class::Output(_));
        if !node.op.only_computes() || node.outputs.iter().any(is_output) {
            pending.push(at);
        }
    }
    let (mut keep, mut is_used) = (vec![false; draft.nodes.len()], vec![false; draft.classes.len()]);
    while let Some(at) = pending.pop() {
        if std::mem::replace(&mut keep[at], true) {
            continue;
        }
        for input in &draft.nodes[at].inputs {
            is_used[input.index()] = true;
            let links = std::iter::successors(last_writer[input.index()].take(), |&link| writers[link].1);
            pending.extend(links.map(|link| writers[link].0));
        }
    }
    retain(&mut draft.nodes, &keep);
    is_used
}

/// Makes one node of a product and the sum or difference that is its only use. Both are still rounded.
fn fuse_products(draft: &mut UnallocatedCode) {
    let mut uses = vec![0u32; draft.classes.len()];
    draft.nodes.iter().flat_map(|node| &node.inputs).for_each(|input| uses[input.index()] += 1);
    let (mut keep, mut products) = (vec![true; draft.nodes.len()], vec![None; draft.classes.len()]);
    let mut run_start = 0;
    for at in 0..draft.nodes.len() {
        let node = &draft.nodes[at];
        // What the node becomes if the product is its first input, and if it is the second.
        let fused = match node.op {
            Op::Lane(LaneOp::Add) => [LaneOp::ProductPlus; 2],
            Op::Lane(LaneOp::Subtract) => [LaneOp::ProductMinus, LaneOp::MinusProduct],
            Op::Lane(LaneOp::Multiply) if uses[node.outputs[0].index()] == 1 => {
                products[node.outputs[0].index()] = Some(at);
                continue;
            }
            op => {
                run_start = if ends_run(op) { at } else { run_start };
                continue;
            }
        };
        let product = |side: usize| Some((side, products[node.inputs[side].index()].filter(|&at| at >= run_start)?));
        if let Some((side, product)) = product(1).or_else(|| product(0)) {
            let factors = &draft.nodes[product].inputs;
            let inputs = [factors[0], factors[1], node.inputs[1 - side]];
            draft.nodes[at] = Node::new(Op::Lane(fused[side]), &node.outputs, &inputs);
            keep[product] = false;
        }
    }
    retain(&mut draft.nodes, &keep);
}

/// Uses a variable itself in place of a copy, if it does not change while the copy is needed.
fn read_in_place(draft: &mut UnallocatedCode) {
    let lifetimes = lifetimes(draft);
    let (mut next_write, mut next_call) = (vec![usize::MAX; draft.classes.len()], usize::MAX);
    let mut originals: Vec<Register> = (0..draft.classes.len() as u32).map(Register).collect();
    let mut keep = vec![true; draft.nodes.len()];
    for (at, node) in draft.nodes.iter().enumerate().rev() {
        match node.op {
            Op::Call(_) => next_call = at,
            Op::Read => {
                let (copy, variable) = (node.outputs[0], node.inputs[0]);
                if lifetimes[copy.index()].end <= next_write[variable.index()].min(next_call) {
                    (originals[copy.index()], keep[at]) = (variable, false);
                }
            }
            _ => node.outputs.iter().for_each(|output| next_write[output.index()] = at),
        }
    }
    retain(&mut draft.nodes, &keep);
    draft.nodes.iter_mut().flat_map(|node| &mut node.inputs).for_each(|input| *input = originals[input.index()]);
}
