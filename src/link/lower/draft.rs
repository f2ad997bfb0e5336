//! The last steps of lowering, which are the same for any front end: order the functions, have naga validate the
//! module, and find what is used.

use std::error::Error;
use std::mem;

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Block, Expression, Function, Module, Span, Statement};
use smallvec::{SmallVec, smallvec};

use super::{FunctionHandle, Intrinsic, LoweredStage, Role};
use crate::glsl::phase::Phase;
use crate::glsl::{Diagnostic, Stage, limits};
use crate::link::analysis::{CallGraph, Uses};
use crate::link::error::{LinkResult, error};

/// A stage in the dialect of `docs/ir.md`, but with its functions in any order. The fields are as in [`LoweredStage`].
pub struct Draft {
    pub stage: Stage,
    pub module: Module,
    pub entry: FunctionHandle,
    pub roles: Vec<Role>,
    pub intrinsics: SmallVec<[Option<Intrinsic>; 8]>,
    /// With only what the front end notes.
    pub uses: Uses,
    pub nesting: usize,
}

impl Draft {
    /// Recurses over the blocks, so it runs inside [`with_stack_for`](super::stage::with_stack_for).
    pub fn finish(mut self) -> LinkResult<LoweredStage> {
        let graph = CallGraph::of_ir(&self.module.functions);
        self.check_cost_of_validating(&graph)?;
        self.put_callees_first(&graph)?;
        Phase::Lower.end();
        let Self { stage, module, entry, roles, intrinsics, mut uses, nesting } = self;
        let info = validate(&module, stage)?;
        Phase::Validate.end();
        uses.find_accesses(&module, &info, entry, &intrinsics);
        Ok(LoweredStage { module, info, entry, roles, intrinsics, uses, nesting })
    }

    /// naga keeps a row of globals for each function, and merges one row at each call.
    fn check_cost_of_validating(&self, graph: &CallGraph<FunctionHandle>) -> LinkResult {
        let rows = graph.function_count() + graph.call_count();
        let (globals, limit) = (self.module.global_variables.len(), limits::LOWERED_CALLS_BY_GLOBALS);
        if rows.saturating_mul(globals) <= limit {
            return Ok(());
        }
        Err(error(format!(
            "the {} shader has {rows} functions and calls and uses {globals} global variables, past the limit of \
             {limit} on their product",
            self.stage
        )))
    }

    /// naga requires that order.
    fn put_callees_first(&mut self, graph: &CallGraph<FunctionHandle>) -> LinkResult {
        if graph.call_count() == 0 {
            return Ok(());
        }
        let mut unordered = self.module.functions.take();
        let roots = std::iter::once(self.entry).chain(unordered.iter().map(|(handle, _)| handle));
        let order = graph.callees_first(roots).map_err(|_| error(format!("the {} shader is recursive", self.stage)))?;
        let mut renamed: SmallVec<[FunctionHandle; 16]> = smallvec![self.entry; order.len()];
        for &old in &order {
            let mut function = mem::take(&mut unordered[old]);
            if !graph.callees(old).is_empty() {
                rename_results(&mut function, &renamed);
                rename_calls(&mut function.body, &renamed);
            }
            renamed[old.index()] = self.module.functions.append(function, Span::UNDEFINED);
        }
        self.entry = renamed[self.entry.index()];
        self.intrinsics = order.iter().map(|old| self.intrinsics[old.index()]).collect();
        Ok(())
    }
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
            Statement::Block(inner) => rename_calls(inner, renamed),
            Statement::Switch { cases, .. } => cases.iter_mut().for_each(|case| rename_calls(&mut case.body, renamed)),
            _ => {}
        }
    }
}

fn validate(module: &Module, stage: Stage) -> LinkResult<ModuleInfo> {
    // The one check that is off: WGSL refuses a derivative in control flow that may diverge, where GLSL only leaves
    // its value undefined (GLSL 4.60 §8.14.1).
    let checks = ValidationFlags::all() - ValidationFlags::CONTROL_FLOW_UNIFORMITY;
    Validator::new(checks, Capabilities::FLOAT64 | Capabilities::SHADER_INT64).validate(module).map_err(|refusal| {
        let causes = std::iter::successors(Some::<&dyn Error>(refusal.as_inner()), |&cause| cause.source());
        let causes = causes.map(ToString::to_string).collect::<Vec<_>>().join(": ");
        let message = format!("internal error: the {stage} shader was lowered wrongly: {causes}");
        Box::new(Diagnostic::error(message).help("this is a fault in Glassbox; please report it with the shader"))
    })
}
