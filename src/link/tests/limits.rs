//! Programs at and past the limits.

use std::fmt::Write;

use super::{assert_refused, link_vertex};
use crate::glsl::limits;

#[test]
fn a_long_cycle_of_calls_is_found_on_a_small_stack() {
    const FUNCTIONS: usize = 100_000;
    let mut source = format!("void f{FUNCTIONS}();\nvoid f0() {{ f{FUNCTIONS}(); }}\nvoid main() {{}}\n");
    (1..=FUNCTIONS).for_each(|at| writeln!(source, "void f{at}() {{ f{}(); }}", at - 1).unwrap());
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || link_vertex(&source));
    assert_refused(thread.unwrap().join().unwrap(), "is recursive");
}

#[test]
fn uniforms_fit_up_to_the_limit() {
    let source = |len| format!("uniform float a[{len}]; void main() {{ gl_Position = vec4(a[gl_VertexID]); }}");
    let program = link_vertex(&source(limits::UNIFORM_COMPONENTS)).unwrap();
    assert_eq!(program.table.locations.len(), limits::UNIFORM_COMPONENTS as usize);
    assert_refused(link_vertex(&source(limits::UNIFORM_COMPONENTS + 1)), "UNIFORM_COMPONENTS");
}

#[test]
fn only_the_active_part_of_a_huge_array_counts() {
    let program = link_vertex("uniform float a[50000000]; void main() { gl_Position = vec4(a[2]); }").unwrap();
    assert_eq!(program.table.initial_words.len(), 3);
}

#[test]
fn flattening_stops_at_the_limits_on_resources() {
    let block = |field: &str, len: usize| {
        format!("struct S {{ float {field}; }}; layout(std430) buffer B {{ S s[1][{len}]; }}; void main() {{}}")
    };
    assert_refused(link_vertex(&block("x", 30_000_000)), "active resources");
    assert_refused(link_vertex(&block(&"x".repeat(1000), 100_000)), "names");
}
