//! The instructions (§2.14.5, §3.11.5, §3.11.6).

use super::Target::{self, Fragment, Vertex};

/// What follows an instruction's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A destination, and so many sources.
    Vectors(usize),
    Scalars(usize),
    ExtendedSwizzle,
    AddressLoad,
    Sample {
        biased: bool,
    },
    Kill,
}

pub struct Opcode {
    name: &'static str,
    only: Option<Target>,
    pub form: Form,
    /// GLSL for the result, or for the coordinates of a sample, of the sources `a`, `b` and `c`.
    pub value: &'static str,
}

const fn both(name: &'static str, form: Form, value: &'static str) -> Opcode {
    Opcode { name, only: None, form, value }
}

const fn only(target: Target, name: &'static str, form: Form, value: &'static str) -> Opcode {
    Opcode { name, only: Some(target), form, value }
}

use Form::{Scalars, Vectors};

#[rustfmt::skip]
static OPCODES: [Opcode; 36] = [
    both("ABS", Vectors(1), "abs(a)"),
    both("ADD", Vectors(2), "a + b"),
    both("DP3", Vectors(2), "dot(a.xyz, b.xyz)"),
    both("DP4", Vectors(2), "dot(a, b)"),
    both("DPH", Vectors(2), "dot(a.xyz, b.xyz) + b.w"),
    both("DST", Vectors(2), "1.0, a.y * b.y, a.z, b.w"),
    both("EX2", Scalars(1), "exp2(a.x)"),
    both("FLR", Vectors(1), "floor(a)"),
    both("FRC", Vectors(1), "fract(a)"),
    both("LG2", Scalars(1), "log2(a.x)"),
    both("LIT", Vectors(1), "1.0, max(a.x, 0.0), a.x > 0.0 ? pow(max(a.y, 0.0), clamp(a.w, -128.0, 128.0)) : 0.0, 1.0"),
    both("MAD", Vectors(3), "a * b + c"),
    both("MAX", Vectors(2), "max(a, b)"),
    both("MIN", Vectors(2), "min(a, b)"),
    both("MOV", Vectors(1), "a"),
    both("MUL", Vectors(2), "a * b"),
    both("POW", Scalars(2), "pow(a.x, b.x)"),
    both("RCP", Scalars(1), "1.0 / a.x"),
    both("RSQ", Scalars(1), "inversesqrt(abs(a.x))"),
    both("SGE", Vectors(2), "greaterThanEqual(a, b)"),
    both("SLT", Vectors(2), "lessThan(a, b)"),
    both("SUB", Vectors(2), "a - b"),
    both("SWZ", Form::ExtendedSwizzle, "a"),
    both("XPD", Vectors(2), "cross(a.xyz, b.xyz), 1.0"),
    only(Vertex, "ARL", Form::AddressLoad, "floor(a.x)"),
    only(Vertex, "EXP", Scalars(1), "exp2(floor(a.x)), fract(a.x), exp2(a.x), 1.0"),
    only(Vertex, "LOG", Scalars(1), "floor(log2(abs(a.x))), abs(a.x) / exp2(floor(log2(abs(a.x)))), log2(abs(a.x)), 1.0"),
    only(Fragment, "CMP", Vectors(3), "a.x < 0.0 ? b.x : c.x, a.y < 0.0 ? b.y : c.y, a.z < 0.0 ? b.z : c.z, a.w < 0.0 ? b.w : c.w"),
    only(Fragment, "COS", Scalars(1), "cos(a.x)"),
    only(Fragment, "KIL", Form::Kill, "any(lessThan(a, vec4(0.0)))"),
    only(Fragment, "LRP", Vectors(3), "a * b + (1.0 - a) * c"),
    only(Fragment, "SCS", Scalars(1), "cos(a.x), sin(a.x), 0.0, 1.0"),
    only(Fragment, "SIN", Scalars(1), "sin(a.x)"),
    only(Fragment, "TEX", Form::Sample { biased: false }, "a"),
    only(Fragment, "TXB", Form::Sample { biased: true }, "a"),
    only(Fragment, "TXP", Form::Sample { biased: false }, "(a / a.w)"),
];

impl Opcode {
    /// The instruction, and whether its name has the suffix that clamps the result.
    pub fn named(target: Target, word: &str) -> Option<(&'static Self, bool)> {
        let stem = word.strip_suffix("_SAT").filter(|_| target == Fragment);
        let is_offered = |opcode: &&Self| opcode.only.is_none_or(|only| only == target);
        let opcode = OPCODES.iter().filter(is_offered).find(|opcode| opcode.name == stem.unwrap_or(word))?;
        (stem.is_none() || opcode.form != Form::Kill).then_some((opcode, stem.is_some()))
    }

    pub fn is_texture_instruction(&self) -> bool {
        matches!(self.form, Form::Sample { .. } | Form::Kill)
    }
}
