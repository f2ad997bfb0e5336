//! Puts callees before their callers, as naga requires.

use std::mem;

use naga::{Arena, Block, Expression, Function, Statement};
use smallvec::{SmallVec, smallvec};

use super::FunctionHandle;
use super::module::ModuleBuilder;

type Handles = SmallVec<[FunctionHandle; 16]>;

/// Moves each function to its final place and renames those that it calls. Gives the provisional handles in their
/// final order, which ends with `entry`.
pub fn callees_first(module: &mut ModuleBuilder<'_>, entry: FunctionHandle) -> Handles {
    let order = post_order(module, entry);
    let mut renamed = Handles::from_elem(entry, order.len());
    for ((handle, _), provisional) in module.functions.iter().zip(&order) {
        renamed[provisional.index()] = handle;
    }
    for ((_, function), outline) in module.functions.iter_mut().zip(&module.outlines) {
        if module.callees[outline.callees.clone()].iter().any(|&callee| renamed[callee.index()] != callee) {
            rename_results(function, &renamed);
            rename_calls(&mut function.body, &renamed);
        }
    }
    for &start in &order {
        move_cycle(&mut module.functions, start, &mut renamed);
    }
    order
}

/// Moves a function to its target, the one there to its own, and so on round. Each is then its own target.
fn move_cycle(functions: &mut Arena<Function>, start: FunctionHandle, targets: &mut [FunctionHandle]) {
    if targets[start.index()] != start {
        let (mut at, mut carried) = (start, mem::take(&mut functions[start]));
        while targets[at.index()] != at {
            at = mem::replace(&mut targets[at.index()], at);
            mem::swap(&mut carried, &mut functions[at]);
        }
    }
}

fn post_order(module: &ModuleBuilder<'_>, entry: FunctionHandle) -> Handles {
    let callees = |caller: FunctionHandle| module.callees[module.outlines[caller.index()].callees.clone()].iter();
    let mut order = Handles::with_capacity(module.outlines.len());
    let mut seen = SmallVec::<[bool; 64]>::from_elem(false, module.outlines.len());
    let mut path: SmallVec<[_; 8]> = smallvec![(entry, callees(entry))];
    while let Some((caller, rest)) = path.last_mut() {
        if let Some(&callee) = rest.find(|callee| !seen[callee.index()]) {
            seen[callee.index()] = true;
            path.push((callee, callees(callee)));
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
