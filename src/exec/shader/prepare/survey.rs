//! What must be known of a whole stage before any of it is translated.

use naga::{Block, Expression, Function, GlobalVariable, Handle, Statement, TypeInner};

use super::ExpressionHandle;
use crate::glsl::arena::descend;
use crate::link::analysis::walk::{root, statements};
use crate::link::lower::LoweredStage;

/// A function with several calls is inlined if it has no more expressions than this,
const INLINED_SIZE: usize = 4096;
/// until the copies add up to this many. So calls that double at each level take linear space.
const INLINED_GROWTH: usize = 1 << 16;

#[derive(Default)]
pub struct FunctionSurvey {
    pub is_inlined: bool,
    /// Whether it has a `return` that is not its last statement.
    pub returns_early: bool,
    /// By local variable: whether it has to be an array of registers.
    pub indexed_locals: Vec<bool>,
    /// By argument: whether what it points to has to be.
    indexed_arguments: Vec<bool>,
    /// In expressions, with what is inlined into it.
    size: usize,
}

pub struct Survey {
    functions: Vec<FunctionSurvey>,
    indexed_globals: Vec<bool>,
}

impl Survey {
    pub fn new(stage: &LoweredStage) -> Self {
        let module = &stage.module;
        let calls = stage.call_graph().times_called();
        let mut survey = Self { functions: Vec::new(), indexed_globals: vec![false; module.global_variables.len()] };
        let mut growth = 0;
        for (handle, function) in module.functions.iter() {
            let mut found = survey.examine(function);
            let copies = found.size.saturating_mul(usize::saturating_sub(calls[handle.index()], 1));
            if stage.intrinsic(handle).is_some() || copies == 0 {
                found.is_inlined = true;
            } else if found.size <= INLINED_SIZE && growth + copies <= INLINED_GROWTH {
                found.is_inlined = true;
                growth += copies;
            } else {
                // What a pointer argument points to is copied in and out as a whole array.
                let is_pointer = |ty| matches!(module.types[ty].inner, TypeInner::Pointer { .. });
                found.indexed_arguments = function.arguments.iter().map(|argument| is_pointer(argument.ty)).collect();
            }
            survey.functions.push(found);
        }
        survey
    }

    pub fn function(&self, function: Handle<Function>) -> &FunctionSurvey {
        &self.functions[function.index()]
    }

    pub fn is_indexed(&self, global: Handle<GlobalVariable>) -> bool {
        self.indexed_globals[global.index()]
    }

    /// Its callees have been examined.
    fn examine(&mut self, function: &Function) -> FunctionSurvey {
        let mut found = FunctionSurvey {
            indexed_locals: vec![false; function.local_variables.len()],
            indexed_arguments: vec![false; function.arguments.len()],
            size: function.expressions.len(),
            ..FunctionSurvey::default()
        };
        let mut indexed: Vec<ExpressionHandle> = Vec::new();
        for (_, expression) in function.expressions.iter() {
            if let Expression::Access { base, .. } = *expression {
                indexed.push(base);
            }
        }
        let mut returns = 0;
        for statement in statements(&function.body) {
            found.size += 1;
            returns += usize::from(matches!(statement, Statement::Return { .. }));
            if let Statement::Call { function, arguments, .. } = statement {
                let callee = &self.functions[function.index()];
                found.size += if callee.is_inlined { callee.size } else { 0 };
                let arguments = arguments.iter().zip(&callee.indexed_arguments);
                indexed.extend(arguments.filter(|(_, is_indexed)| **is_indexed).map(|(argument, _)| argument));
            }
        }
        found.returns_early = returns > usize::from(matches!(function.body.last(), Some(Statement::Return { .. })));
        for pointer in indexed {
            match *root(function, pointer) {
                Expression::LocalVariable(local) => found.indexed_locals[local.index()] = true,
                Expression::GlobalVariable(global) => self.indexed_globals[global.index()] = true,
                Expression::FunctionArgument(argument) => found.indexed_arguments[argument as usize] = true,
                _ => {}
            }
        }
        found
    }
}

/// Whether the body of a loop has a `continue` of its own.
pub fn continues(body: &Block) -> bool {
    body.iter().any(|statement| match statement {
        Statement::Continue => true,
        Statement::If { accept, reject, .. } => descend(|| continues(accept) || continues(reject)),
        Statement::Switch { cases, .. } => descend(|| cases.iter().any(|case| continues(&case.body))),
        _ => false,
    })
}
