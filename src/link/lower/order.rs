//! Puts callees before their callers, as naga requires.

use std::mem;

use naga::{Arena, Block, Expression, Function, Statement};

use super::module::Draft;
use super::{FunctionHandle, Intrinsic};

pub struct Ordered {
    pub functions: Arena<Function>,
    pub intrinsics: Vec<Option<Intrinsic>>,
    pub entry: FunctionHandle,
}

/// Moves each draft into its final slot, and renames the functions that it calls.
pub fn callees_first(mut drafts: Vec<Draft>, mut slots: Arena<Function>, entry: FunctionHandle) -> Ordered {
    let order = post_order(&drafts, entry);
    let mut renamed = vec![entry; drafts.len()];
    let mut intrinsics = Vec::with_capacity(drafts.len());
    for ((handle, slot), provisional) in slots.iter_mut().zip(order) {
        renamed[provisional.index()] = handle;
        let draft = &mut drafts[provisional.index()];
        mem::swap(slot, &mut draft.function);
        intrinsics.push(draft.intrinsic);
        if draft.callees.iter().any(|&callee| renamed[callee.index()] != callee) {
            rename_results(slot, &renamed);
            rename_calls(&mut slot.body, &renamed);
        }
    }
    Ordered { functions: slots, intrinsics, entry: renamed[entry.index()] }
}

fn post_order(drafts: &[Draft], entry: FunctionHandle) -> Vec<FunctionHandle> {
    let mut order = Vec::with_capacity(drafts.len());
    let mut seen = vec![false; drafts.len()];
    let mut path = vec![(entry, drafts[entry.index()].callees.iter())];
    while let Some((caller, callees)) = path.last_mut() {
        if let Some(&callee) = callees.find(|callee| !seen[callee.index()]) {
            seen[callee.index()] = true;
            path.push((callee, drafts[callee.index()].callees.iter()));
        } else {
            order.push(*caller);
            path.pop();
        }
    }
    order
}

fn rename_results(function: &mut Function, renamed: &[FunctionHandle]) {
    for (_, expression) in function.expressions.iter_mut() {
        if let Expression::CallResult(callee) = expression {
            *callee = renamed[callee.index()];
        }
    }
}

fn rename_calls(block: &mut Block, renamed: &[FunctionHandle]) {
    for statement in block.iter_mut() {
        match statement {
            Statement::Call { function, .. } => *function = renamed[function.index()],
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                rename_calls(first, renamed);
                rename_calls(second, renamed);
            }
            Statement::Switch { cases, .. } => cases.iter_mut().for_each(|case| rename_calls(&mut case.body, renamed)),
            _ => {}
        }
    }
}
