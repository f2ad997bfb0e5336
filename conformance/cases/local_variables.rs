//! Every read of a local variable sees the last write, though lowering holds stores back and passes their values on.

use super::dispatches::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Core: reads_see_the_last_write, known_values_do_not_refuse_a_program, long_runs_of_updates_add_up]
}

const DECLARATIONS: &str = "layout(local_size_x = 1) in;
    uniform int one = 1;
    struct Pair { int a, b; };
    void twice(inout int x) { x *= 2; }
    void swap(inout int x, inout int y) { int kept = x; x = y; y = kept; }
    void set(out ivec2 v) { v.x = 3 * one; v.y = 4; }
    int early(int x) { x += one; if (x > 5) return x; x *= 10; return x; }
    int first(int many[40]) { many[0] += one; return many[0]; }
    int digits(ivec2 v) { return v.x * 10 + v.y; }";

/// Statements that leave a value in `r`, and that value.
const SEQUENCES: &[(&str, i32)] = &[
    ("r = one; r += r; r += r;", 4),
    ("int a = one, b = a + 1; a = b * 3; r = a * 10 + b;", 62),
    ("int a = one + 1; r = a++; r = r * 10 + a;", 23),
    ("int a = one, b = one + 1, kept = a; a = b; b = kept; r = a * 10 + b;", 21),
    // A part of the variable.
    ("ivec2 v = ivec2(one, 2); v.y = 7; r = digits(v);", 17),
    ("ivec2 v = ivec2(one, 2); v.yx = v; r = digits(v);", 21),
    ("ivec2 v = ivec2(one, 2); v.x = 9; v = ivec2(one + 2); r = digits(v);", 33),
    ("ivec2 v = ivec2(one, 2); v += v; r = v[one];", 4),
    ("ivec2 v = ivec2(one, 2); v[one] = 5; r = digits(v);", 15),
    ("Pair p = Pair(one, 2); p.a += p.b; Pair q = p; p.b = 9; r = q.a * 10 + q.b;", 32),
    ("int a[2] = int[2](one, 8); r = a[one];", 8),
    ("mat2 m = mat2(one); m *= 3.0; m[one].x = 2.0; r = int(m[1][1] * 10.0 + m[1][0]);", 32),
    // Calls.
    ("r = one + 2; twice(r); twice(r);", 12),
    ("int a = one, b = one + 1; swap(a, b); r = a * 10 + b;", 21),
    ("ivec2 v = ivec2(one); set(v); r = digits(v);", 34),
    ("ivec2 v = ivec2(one, 2); twice(v.y); r = digits(v);", 14),
    ("r = early(one) + early(one + 5);", 27),
    ("int many[40]; many[0] = one + 4; r = first(many) * 10 + many[0];", 65),
    ("float whole = one; float part = modf(whole + 2.5, whole); r = int(whole * 10.0 + part * 2.0);", 31),
    ("uint carry = one + 4; uaddCarry(0xffffffffu, carry, carry); r = int(carry);", 1),
    // Branches.
    ("r = one; if (one == 0) r = one + 1; r += r;", 2),
    ("r = one; if (one == 1) r = one + 1; r += r;", 4),
    ("r = one; bool b = one == 0 && (r += 5) > 0; r += int(b);", 1),
    ("r = one; int a = one == 1 ? (r += 5) : (r += 7); r += a;", 12),
    ("r = one; for (int i = 0; i < 9; i++) { r += r; if (i == 2) break; r += one; }", 14),
    ("r = one; int i = one; do { r += i; i += one; if (i == 2) continue; r *= 2; } while (i < 4);", 22),
    ("r = one; switch (one) { case 1: r += one; case 2: r *= 3; break; default: r = -one; }", 6),
];

fn shader(statements: &str) -> String {
    format!("{DECLARATIONS}\nvoid main() {{ int r; {statements} results[0] = r; }}")
}

fn reads_see_the_last_write() {
    for &(statements, expected) in SEQUENCES {
        assert_eq!(computed(&shader(statements), 1, 1), [expected], "{statements}");
    }
}

/// Each is valid, and its undefined result is thrown away. naga would refuse a literal in the variable's place.
fn known_values_do_not_refuse_a_program() {
    for statements in [
        "int zero = 0; r = one / zero;",
        "ivec2 zero = ivec2(0); r = (ivec2(one) / zero).x;",
        "ivec2 zero = ivec2(one, 0); r = (ivec2(one) % zero).x;",
        "ivec2 zero = ivec2(0); r = one / zero.x;",
        "uvec2 far = uvec2(40); r = (ivec2(one) << far).x;",
        "int a[2] = int[2](one, 2), far = 9; r = a[far];",
        "int a[2] = int[2](one, 2); ivec2 far = ivec2(9); r = a[far.x];",
        "float zero = 0.0; r = int(1.0 / zero);",
    ] {
        assert_eq!(computed(&shader(&format!("{statements} r = r * 0 + 7;")), 1, 1), [7], "{statements}");
    }
}

fn long_runs_of_updates_add_up() {
    let statements = format!("r = one; {}", "r += one;".repeat(20_000));
    assert_eq!(computed(&shader(&statements), 1, 1), [20_001]);
}
