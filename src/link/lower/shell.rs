//! The emptied arenas of small modules that were dropped. naga's arenas cannot be made with a capacity, and growing
//! them from nothing takes a twentieth of a compile and link.

use std::cell::RefCell;
use std::mem;

use naga::{Arena, Expression, Function, GlobalVariable, Module, Type, UniqueArena};

use crate::glsl::Stage;

/// An arena that ever held more is not kept. This bounds the room that a stage can have beyond what it needs.
const KEPT_EXPRESSIONS: usize = 512;
const KEPT_ITEMS: usize = 64;
const KEPT_FUNCTIONS: usize = 16;
/// naga's `Arena::clear` leaves each item's span behind, so a shell retires once it holds this many.
const KEPT_SPANS: usize = 4096;

#[derive(Default)]
pub struct Shell {
    pub types: UniqueArena<Type>,
    pub globals: Arena<GlobalVariable>,
    pub functions: Arena<Function>,
    /// For the entry function.
    pub expressions: Arena<Expression>,
    /// Left by the earlier modules.
    pub stale_spans: usize,
}

thread_local! {
    static SHELLS: RefCell<Vec<Shell>> = const { RefCell::new(Vec::new()) };
}

impl Shell {
    pub fn take() -> Self {
        SHELLS.try_with(|shells| shells.borrow_mut().pop()).ok().flatten().unwrap_or_default()
    }

    /// Empties a module, and keeps its room if the thread lacks that for a whole program.
    pub fn keep(module: &mut Module, stale_spans: usize) {
        let entry = module.functions.iter_mut().next_back();
        let mut shell = Self {
            expressions: entry.map(|(_, entry)| entry.expressions.take()).unwrap_or_default(),
            types: mem::take(&mut module.types),
            globals: module.global_variables.take(),
            functions: module.functions.take(),
            stale_spans,
        };
        shell.stale_spans += shell.expressions.len() + shell.globals.len() + shell.functions.len();
        if shell.stale_spans > KEPT_SPANS {
            return;
        }
        if shell.types.len() > KEPT_ITEMS {
            shell.types = UniqueArena::new();
        }
        shell.types.clear();
        empty(&mut shell.globals, KEPT_ITEMS);
        empty(&mut shell.functions, KEPT_FUNCTIONS);
        empty(&mut shell.expressions, KEPT_EXPRESSIONS);
        let shelve = |shells: &RefCell<Vec<Self>>| {
            let mut shells = shells.borrow_mut();
            if shells.len() < Stage::ALL.len() {
                shells.push(shell);
            }
        };
        SHELLS.try_with(shelve).ok();
    }
}

fn empty<T>(arena: &mut Arena<T>, most: usize) {
    if arena.len() > most { *arena = Arena::new() } else { arena.clear() }
}
