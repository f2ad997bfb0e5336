//! The promises of the module's contract that a resource table does not show.

use naga::Expression;

use super::{LoweredStage, Role, lower};
use crate::glsl::{Log, Options, Stage, compile, limits};
use crate::link::analysis::UsedLength;
use crate::link::error::LinkResult;
use crate::link::merge::{MergedStage, VariableId, merge};

/// Lowers a fragment shader, and drops it, on the smallest stack that a host may give us.
fn lowered(declarations: &str, body: &str, check: impl FnOnce(&MergedStage<'_>, LinkResult<LoweredStage>) + Send) {
    let text = format!("#version 430\nuniform int k; out float x; {declarations}\nvoid main() {{ {body} }}");
    let run = || {
        let compiled = compile(Stage::Fragment, text.as_bytes(), &Options::default());
        let shader = compiled.shader.unwrap_or_else(|| panic!("{}", compiled.log));
        let mut log = Log::default();
        let mut merged = merge(&[&shader], shader.version, &mut log).unwrap();
        merged.finish(&mut log);
        assert!(!log.has_errors(), "{log}");
        check(&merged, lower(&merged));
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, run).unwrap();
    });
}

fn variable<'a>(merged: &MergedStage<'a>, name: &str) -> VariableId<'a> {
    merged.variables.iter().find(|(_, variable)| variable.global.name == name).unwrap().0
}

fn expressions(stage: &LoweredStage) -> impl Iterator<Item = &Expression> {
    stage.module.functions.iter().flat_map(|(_, function)| function.expressions.iter().map(|(_, expr)| expr))
}

fn assert_refused(declarations: &str, body: &str, limit: impl ToString) {
    let limit = format!("limit of {}", limit.to_string());
    lowered(declarations, body, |_, stage| {
        let message = stage.err().unwrap().message;
        assert!(message.contains(&limit), "{message}");
    });
}

#[test]
fn one_component_of_a_block_is_one_word() {
    let block = "layout(std140, row_major) uniform Block { float before; mat3x2 m[2]; };";
    lowered(block, "x = m[1][2][1];", |_, stage| {
        let stage = stage.unwrap();
        let indices = expressions(&stage).filter_map(|expr| match *expr {
            Expression::AccessIndex { index, .. } => Some(index),
            _ => None,
        });
        // The array starts at 16, an element takes 32, a row 16 and a component 4.
        assert_eq!(indices.collect::<Vec<_>>(), [(16 + 32 + 16 + 2 * 4) / 4]);
        assert_eq!(expressions(&stage).filter(|expr| matches!(expr, Expression::Load { .. })).count(), 1);
    });
}

#[test]
fn uses_count_only_code_that_is_reached() {
    let declarations = "uniform float low[9], any[9], held[9], dead[9]; buffer B { int counted, kept, idle; };";
    let body = "int i = 1; x = low[2] + any[k] + held[i]; if (false) x = low[8] + dead[0];
                kept = atomicAdd(counted, 1);";
    lowered(declarations, body, |merged, stage| {
        let stage = stage.unwrap();
        let found = |name| stage.variable_use(variable(merged, name));
        let lengths = ["low", "any", "held", "dead"].map(|name| found(name).length);
        assert_eq!(lengths, [UsedLength::Prefix(3), UsedLength::Whole, UsedLength::Whole, UsedLength::Prefix(0)]);
        let accesses = ["low", "dead", "counted", "kept", "idle"].map(|name| (found(name).read, found(name).written));
        assert_eq!(accesses, [(true, false), (false, false), (true, true), (false, true), (false, false)]);
    });
}

#[test]
fn a_dynamic_index_uses_one_dimension_of_blocks() {
    lowered("uniform Block { float f; } b[3][2];", "x = b[0][1].f + b[2][k].f;", |merged, stage| {
        let (stage, block) = (stage.unwrap(), merged.blocks.iter().next().unwrap().0);
        let used = [0, 1, 2].map(|outer| [0, 1].map(|inner| stage.block_elements(block).contains(&[outer, inner])));
        assert_eq!(used, [[false, true], [false, false], [true, true]]);
    });
}

#[test]
fn a_constant_array_is_one_table() {
    let declarations = "const float steps[] = float[](0.5, 2.0); float pick() { return steps[k]; }";
    lowered(declarations, "x = steps[k + 1] + pick();", |_, stage| {
        let stage = stage.unwrap();
        let tables: Vec<_> = stage.roles.iter().filter(|role| matches!(role, Role::Table(_))).collect();
        assert_eq!(tables, [&Role::Table([0.5f32.to_bits(), 2f32.to_bits()].into())]);
    });
}

#[test]
fn a_function_has_one_literal_for_each_value() {
    let body: String = (0..1000).map(|at| format!("x += {at}.5;")).collect();
    lowered("", &body.repeat(3), |_, stage| {
        assert_eq!(expressions(&stage.unwrap()).filter(|expr| matches!(expr, Expression::Literal(_))).count(), 1000);
    });
}

#[test]
fn large_arrays_are_copied_and_compared_in_loops() {
    lowered("buffer B { vec2 a[100000], b[100000]; };", "a = b; x = float(a == b);", |_, stage| {
        assert!(expressions(&stage.unwrap()).count() < 100);
    });
}

#[test]
fn long_chains_stay_flat() {
    let branches: String = (0..2000).map(|at| format!("if (k == {at}) x++; else ")).collect();
    let choices: String = (0..200).map(|at| format!("k == {at} ? x++ : ")).collect();
    let body = format!("{branches} x = {choices} 0.0; x = x{};", " + x".repeat(20_000));
    lowered("", &body, |_, stage| assert!(stage.unwrap().nesting < 8));
}

#[test]
fn deep_statements_fit_a_small_stack() {
    let body = format!("{} x++;", "while (x < 1.0) ".repeat(250));
    lowered("", &body, |_, stage| assert!(stage.unwrap().nesting >= 250));
}

#[test]
fn calls_that_double_are_lowered_once_each() {
    let functions: String = (1..3000).map(|at| format!("void f{at}() {{ f{0}(); f{0}(); }}", at - 1)).collect();
    lowered(&format!("void f0() {{ x++; }} void unused() {{}} {functions}"), "f2999();", |_, stage| {
        assert_eq!(stage.unwrap().module.functions.len(), 3001);
    });
}

#[test]
fn too_many_operations_are_refused() {
    let structs: String = (1..13).map(|at| format!("struct S{at} {{ S{} a, b; }};", at - 1)).collect();
    let declarations = format!("struct S0 {{ vec4 a; }}; {structs} buffer B {{ S12 p, q; }};");
    assert_refused(&declarations, &"p = q;".repeat(1000), limits::LOWERED_OPERATIONS);
}

#[test]
fn too_many_calls_by_globals_are_refused() {
    let declarations: String = (0..12_000).map(|at| format!("int g{at}; void f{at}() {{ g{at} = k; }}")).collect();
    let body: String = (0..12_000).map(|at| format!("f{at}();")).collect();
    assert_refused(&declarations, &body, limits::LOWERED_CALLS_BY_GLOBALS);
}
