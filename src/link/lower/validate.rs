//! Checks the limits, has naga validate the module, and reads back what is used.

use std::cell::Cell;
use std::error::Error;

use naga::Module;
use naga::valid::{Capabilities, GlobalUse, ModuleInfo, ValidationFlags, Validator};

use super::module::ModuleBuilder;
use super::order::callees_first;
use super::{FunctionHandle, LoweredStage};
use crate::glsl::phase::Phase;
use crate::glsl::{Diagnostic, Stage, limits};
use crate::link::error::{LinkResult, error};

const KEPT_VALIDATOR_OPERATIONS: usize = 8192;

thread_local! {
    /// Kept for its buffers.
    static VALIDATOR: Cell<Option<Box<Validator>>> = const { Cell::new(None) };
}

pub fn finish(mut builder: ModuleBuilder<'_>, entry: FunctionHandle, stale_spans: usize) -> LinkResult<LoweredStage> {
    check_limits(&mut builder)?;
    let order = callees_first(&mut builder, entry);
    let intrinsics = order.iter().map(|function| builder.outlines[function.index()].intrinsic).collect();
    let ModuleBuilder { merged, types, globals, roles, mut uses, elements, functions, nesting, operations, .. } =
        builder;
    let entry = functions.iter().next_back().map_or(entry, |(last, _)| last);
    let module = Module { types: types.arena, global_variables: globals, functions, ..Module::default() };
    Phase::Lower.end();
    let info = validate(&module, merged.stage, operations)?;
    Phase::Validate.end();
    for variable in &mut uses {
        let found = variable.global.map_or(GlobalUse::empty(), |global| info[entry][global]);
        variable.read = found.contains(GlobalUse::READ);
        variable.written |= found.contains(GlobalUse::WRITE);
    }
    Ok(LoweredStage { module, info, entry, roles, intrinsics, uses, elements, nesting, stale_spans })
}

fn check_limits(builder: &mut ModuleBuilder<'_>) -> LinkResult {
    if builder.types.overflowed {
        builder.fail(format_args!("has a variable past the limit of {} bytes", limits::VARIABLE_BYTES));
    }
    // naga keeps a row of globals for each function, and merges one row at each call.
    let rows = builder.functions.len() + builder.callees.len();
    let (globals, limit) = (builder.globals.len(), limits::LOWERED_CALLS_BY_GLOBALS);
    if rows.saturating_mul(globals) > limit {
        builder.fail(format_args!(
            "has {rows} functions and calls and uses {globals} global variables, past the limit of {limit} on their \
             product"
        ));
    }
    match builder.error.take() {
        Some(failure) => Err(failure),
        None if builder.is_exhausted() => Err(error(format!(
            "the {} shader is past the limit of {} operations in one stage",
            builder.merged.stage,
            limits::LOWERED_OPERATIONS
        ))),
        None => Ok(()),
    }
}

fn new_validator() -> Box<Validator> {
    // The one check that is off: WGSL refuses a derivative in control flow that may diverge, where GLSL only leaves
    // its value undefined (GLSL 4.60 §8.14.1).
    let checks = ValidationFlags::all() - ValidationFlags::CONTROL_FLOW_UNIFORMITY;
    Box::new(Validator::new(checks, Capabilities::FLOAT64))
}

fn validate(module: &Module, stage: Stage, operations: usize) -> LinkResult<ModuleInfo> {
    // A host can link from a destructor of its own, after this thread's locals are gone.
    let mut validator = VALIDATOR.try_with(Cell::take).ok().flatten().unwrap_or_else(new_validator);
    let outcome = validator.validate(module);
    // It clears its sets for each function, at the size of the largest that it has ever seen.
    if operations <= KEPT_VALIDATOR_OPERATIONS {
        VALIDATOR.try_with(|kept| kept.set(Some(validator))).ok();
    }
    outcome.map_err(|refusal| {
        let causes = std::iter::successors(Some::<&dyn Error>(refusal.as_inner()), |&cause| cause.source());
        let causes = causes.map(ToString::to_string).collect::<Vec<_>>().join(": ");
        let message = format!("internal error: the {stage} shader was lowered wrongly: {causes}");
        Box::new(Diagnostic::error(message).help("this is a fault in Glassbox; please report it with the shader"))
    })
}
