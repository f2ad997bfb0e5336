//! The built-in functions of GLSL 4.60 §8, apart from those on textures and images.
//!
//! A row lists signatures and the scalar kinds (`f`loat, `d`ouble, `i`nt, `u`int, `b`ool, and `l` and `w` for
//! `int64_t` and `uint64_t`) that they hold for.
//! In a signature, `S` is that scalar, `T` is it or a vector of it, and `V` a vector only. `B`, `I`, `U` and `D`
//! are `bool`, `int`, `uint` and `double` in the size of `T` or `V`. `M` is any matrix, `N` its transpose, `C` and
//! `R` a column and a row of it, and `Q` a square matrix.

use super::BuiltinFunction::{self, *};
use super::{AtomicOp, Axis, Fineness, Overload, SubGroupOp};
use crate::glsl::feature::{Feature as F, FeatureSet};
use crate::glsl::keyword::{self, Word};
use crate::glsl::stage::{Stage, StageSet};
use crate::glsl::tree::Direction;
use crate::glsl::types::{Basic, Scalar, Type};

pub struct Row {
    pub name: &'static str,
    function: BuiltinFunction,
    signatures: &'static str,
    scalars: &'static str,
    feature: F,
    stages: StageSet,
}

const fn row(
    name: &'static str,
    function: BuiltinFunction,
    signatures: &'static str,
    scalars: &'static str,
    feature: F,
) -> Row {
    Row { name, function, signatures, scalars, feature, stages: StageSet::ALL }
}

const VERTEX: &[Stage] = &[Stage::Vertex];
const GEOMETRY: &[Stage] = &[Stage::Geometry];
const FRAGMENT: &[Stage] = &[Stage::Fragment];
const COMPUTE: &[Stage] = &[Stage::Compute];
const GROUPED: &[Stage] = &[Stage::TessControl, Stage::Compute];

#[rustfmt::skip]
pub static ROWS: &[Row] = &[
    row("radians", Radians, "T(T)", "f", F::Always),
    row("degrees", Degrees, "T(T)", "f", F::Always),
    row("sin", Sin, "T(T)", "f", F::Always),
    row("cos", Cos, "T(T)", "f", F::Always),
    row("tan", Tan, "T(T)", "f", F::Always),
    row("asin", Asin, "T(T)", "f", F::Always),
    row("acos", Acos, "T(T)", "f", F::Always),
    row("atan", Atan, "T(T)", "f", F::Always),
    row("atan", Atan2, "T(T, T)", "f", F::Always),
    row("sinh", Sinh, "T(T)", "f", F::Glsl130),
    row("cosh", Cosh, "T(T)", "f", F::Glsl130),
    row("tanh", Tanh, "T(T)", "f", F::Glsl130),
    row("asinh", Asinh, "T(T)", "f", F::Glsl130),
    row("acosh", Acosh, "T(T)", "f", F::Glsl130),
    row("atanh", Atanh, "T(T)", "f", F::Glsl130),
    row("pow", Pow, "T(T, T)", "f", F::Always),
    row("exp", Exp, "T(T)", "f", F::Always),
    row("log", Log, "T(T)", "f", F::Always),
    row("exp2", Exp2, "T(T)", "f", F::Always),
    row("log2", Log2, "T(T)", "f", F::Always),
    row("sqrt", Sqrt, "T(T)", "fd", F::Always),
    row("inversesqrt", InverseSqrt, "T(T)", "fd", F::Always),
    row("abs", Abs, "T(T)", "fd", F::Always),
    row("abs", Abs, "T(T)", "il", F::Integers),
    row("sign", Sign, "T(T)", "fd", F::Always),
    row("sign", Sign, "T(T)", "il", F::Integers),
    row("floor", Floor, "T(T)", "fd", F::Always),
    row("trunc", Trunc, "T(T)", "fd", F::Glsl130),
    row("truncate", Trunc, "T(T)", "f", F::GpuShader4),
    row("round", Round, "T(T)", "fd", F::Integers),
    row("roundEven", RoundEven, "T(T)", "fd", F::Glsl130),
    row("ceil", Ceil, "T(T)", "fd", F::Always),
    row("fract", Fract, "T(T)", "fd", F::Always),
    row("mod", Mod, "T(T, T); V(V, S)", "fd", F::Always),
    row("modf", Modf, "T(T, out T)", "fd", F::Glsl130),
    row("min", Min, "T(T, T); V(V, S)", "fd", F::Always),
    row("min", Min, "T(T, T); V(V, S)", "iulw", F::Integers),
    row("max", Max, "T(T, T); V(V, S)", "fd", F::Always),
    row("max", Max, "T(T, T); V(V, S)", "iulw", F::Integers),
    row("clamp", Clamp, "T(T, T, T); V(V, S, S)", "fd", F::Always),
    row("clamp", Clamp, "T(T, T, T); V(V, S, S)", "iulw", F::Integers),
    row("mix", Mix, "T(T, T, T); V(V, V, S)", "fd", F::Always),
    row("mix", Select, "T(T, T, B)", "fd", F::Glsl130),
    row("mix", Select, "T(T, T, B)", "iub", F::IntegerMix),
    row("mix", Select, "T(T, T, B)", "lw", F::Always),
    row("step", Step, "T(T, T); V(S, V)", "fd", F::Always),
    row("smoothstep", SmoothStep, "T(T, T, T); V(S, S, V)", "fd", F::Always),
    row("isnan", IsNan, "B(T)", "fd", F::Glsl130),
    row("isinf", IsInf, "B(T)", "fd", F::Glsl130),
    row("floatBitsToInt", Bitcast, "I(T)", "f", F::BitEncoding),
    row("floatBitsToUint", Bitcast, "U(T)", "f", F::BitEncoding),
    row("intBitsToFloat", Bitcast, "T(I)", "f", F::BitEncoding),
    row("uintBitsToFloat", Bitcast, "T(U)", "f", F::BitEncoding),
    row("doubleBitsToInt64", Bitcast, "T(D)", "l", F::Doubles),
    row("doubleBitsToUint64", Bitcast, "T(D)", "w", F::Doubles),
    row("int64BitsToDouble", Bitcast, "D(T)", "l", F::Doubles),
    row("uint64BitsToDouble", Bitcast, "D(T)", "w", F::Doubles),
    row("packInt2x32", Bitcast, "S(ivec2)", "l", F::Always),
    row("packUint2x32", Bitcast, "S(uvec2)", "w", F::Always),
    row("unpackInt2x32", Bitcast, "ivec2(S)", "l", F::Always),
    row("unpackUint2x32", Bitcast, "uvec2(S)", "w", F::Always),
    row("fma", Fma, "T(T, T, T)", "f", F::GpuShader5),
    row("fma", Fma, "T(T, T, T)", "d", F::Always),
    row("frexp", Frexp, "T(T, out I)", "f", F::Bitfields),
    row("frexp", Frexp, "T(T, out I)", "d", F::Always),
    row("ldexp", Ldexp, "T(T, I)", "f", F::Bitfields),
    row("ldexp", Ldexp, "T(T, I)", "d", F::Always),
    row("packUnorm2x16", PackUnorm2x16, "uint(vec2)", "f", F::PackUnorm16),
    row("packSnorm2x16", PackSnorm2x16, "uint(vec2)", "f", F::Pack16),
    row("packUnorm4x8", PackUnorm4x8, "uint(vec4)", "f", F::Pack8),
    row("packSnorm4x8", PackSnorm4x8, "uint(vec4)", "f", F::Pack8),
    row("packHalf2x16", PackHalf2x16, "uint(vec2)", "f", F::Pack16),
    row("packDouble2x32", PackDouble2x32, "double(uvec2)", "d", F::Always),
    row("unpackUnorm2x16", UnpackUnorm2x16, "vec2(uint)", "f", F::PackUnorm16),
    row("unpackSnorm2x16", UnpackSnorm2x16, "vec2(uint)", "f", F::Pack16),
    row("unpackUnorm4x8", UnpackUnorm4x8, "vec4(uint)", "f", F::Pack8),
    row("unpackSnorm4x8", UnpackSnorm4x8, "vec4(uint)", "f", F::Pack8),
    row("unpackHalf2x16", UnpackHalf2x16, "vec2(uint)", "f", F::Pack16),
    row("unpackDouble2x32", UnpackDouble2x32, "uvec2(double)", "d", F::Always),
    row("length", Length, "S(T)", "fd", F::Always),
    row("distance", Distance, "S(T, T)", "fd", F::Always),
    row("dot", Dot, "S(T, T)", "fd", F::Always),
    row("cross", Cross, "vec3(vec3, vec3)", "f", F::Always),
    row("cross", Cross, "dvec3(dvec3, dvec3)", "d", F::Always),
    row("normalize", Normalize, "T(T)", "fd", F::Always),
    row("ftransform", FixedTransform, "vec4()", "f", F::FixedFunction).only(VERTEX),
    row("faceforward", FaceForward, "T(T, T, T)", "fd", F::Always),
    row("reflect", Reflect, "T(T, T)", "fd", F::Always),
    row("refract", Refract, "T(T, T, S)", "fd", F::Always),
    row("matrixCompMult", MatrixCompMult, "M(M, M)", "fd", F::Always),
    row("outerProduct", OuterProduct, "M(C, R)", "fd", F::Glsl120),
    row("transpose", Transpose, "N(M)", "fd", F::Glsl120),
    row("determinant", Determinant, "S(Q)", "fd", F::Glsl150),
    row("inverse", Inverse, "Q(Q)", "fd", F::Glsl140),
    row("lessThan", LessThan, "B(V, V)", "fiulwd", F::Always),
    row("lessThanEqual", LessThanEqual, "B(V, V)", "fiulwd", F::Always),
    row("greaterThan", GreaterThan, "B(V, V)", "fiulwd", F::Always),
    row("greaterThanEqual", GreaterThanEqual, "B(V, V)", "fiulwd", F::Always),
    row("equal", Equal, "B(V, V)", "fiulwdb", F::Always),
    row("notEqual", NotEqual, "B(V, V)", "fiulwdb", F::Always),
    row("any", Any, "S(V)", "b", F::Always),
    row("all", All, "S(V)", "b", F::Always),
    row("not", Not, "V(V)", "b", F::Always),
    row("uaddCarry", UaddCarry, "T(T, T, out T)", "u", F::Bitfields),
    row("usubBorrow", UsubBorrow, "T(T, T, out T)", "u", F::Bitfields),
    row("umulExtended", MulExtended, "void(T, T, out T, out T)", "u", F::Bitfields),
    row("imulExtended", MulExtended, "void(T, T, out T, out T)", "i", F::Bitfields),
    row("bitfieldExtract", BitfieldExtract, "T(T, int, int)", "iu", F::Bitfields),
    row("bitfieldInsert", BitfieldInsert, "T(T, T, int, int)", "iu", F::Bitfields),
    row("bitfieldReverse", BitfieldReverse, "T(T)", "iu", F::Bitfields),
    row("bitCount", BitCount, "I(T)", "iu", F::Bitfields),
    row("findLSB", FindLsb, "I(T)", "iu", F::Bitfields),
    row("findMSB", FindMsb, "I(T)", "iu", F::Bitfields),
    row("dFdx", Derivative(Axis::X, Fineness::Any), "T(T)", "f", F::Derivatives).only(FRAGMENT),
    row("dFdy", Derivative(Axis::Y, Fineness::Any), "T(T)", "f", F::Derivatives).only(FRAGMENT),
    row("fwidth", Derivative(Axis::Width, Fineness::Any), "T(T)", "f", F::Derivatives).only(FRAGMENT),
    row("dFdxFine", Derivative(Axis::X, Fineness::Fine), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("dFdyFine", Derivative(Axis::Y, Fineness::Fine), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("fwidthFine", Derivative(Axis::Width, Fineness::Fine), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("dFdxCoarse", Derivative(Axis::X, Fineness::Coarse), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("dFdyCoarse", Derivative(Axis::Y, Fineness::Coarse), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("fwidthCoarse", Derivative(Axis::Width, Fineness::Coarse), "T(T)", "f", F::DerivativeControl).only(FRAGMENT),
    row("interpolateAtCentroid", InterpolateAtCentroid, "T(T)", "f", F::SampleInterpolation).only(FRAGMENT),
    row("interpolateAtSample", InterpolateAtSample, "T(T, int)", "f", F::SampleInterpolation).only(FRAGMENT),
    row("interpolateAtOffset", InterpolateAtOffset, "T(T, vec2)", "f", F::SampleInterpolation).only(FRAGMENT),
    row("noise1", Noise, "float(T)", "f", F::Desktop),
    row("noise2", Noise, "vec2(T)", "f", F::Desktop),
    row("noise3", Noise, "vec3(T)", "f", F::Desktop),
    row("noise4", Noise, "vec4(T)", "f", F::Desktop),
    row("EmitVertex", EmitVertex, "void()", "f", F::Always).only(GEOMETRY),
    row("EndPrimitive", EndPrimitive, "void()", "f", F::Always).only(GEOMETRY),
    row("EmitStreamVertex", EmitVertex, "void(int)", "f", F::DesktopGpuShader5).only(GEOMETRY),
    row("EndStreamPrimitive", EndPrimitive, "void(int)", "f", F::DesktopGpuShader5).only(GEOMETRY),
    row("barrier", Barrier, "void()", "f", F::Barrier).only(GROUPED),
    row("memoryBarrier", MemoryBarrier, "void()", "f", F::MemoryQualifiers),
    row("memoryBarrierAtomicCounter", MemoryBarrier, "void()", "f", F::Compute),
    row("memoryBarrierBuffer", MemoryBarrier, "void()", "f", F::Compute),
    row("memoryBarrierImage", MemoryBarrier, "void()", "f", F::Compute),
    row("memoryBarrierShared", MemoryBarrier, "void()", "f", F::Compute).only(COMPUTE),
    row("groupMemoryBarrier", MemoryBarrier, "void()", "f", F::Compute).only(COMPUTE),
    row("anyInvocation", AnyInvocation, "S(S)", "b", F::Desktop460),
    row("allInvocations", AllInvocations, "S(S)", "b", F::Desktop460),
    row("allInvocationsEqual", AllInvocationsEqual, "S(S)", "b", F::Desktop460),
    row("anyInvocationARB", AnyInvocation, "S(S)", "b", F::GroupVoteArb),
    row("allInvocationsARB", AllInvocations, "S(S)", "b", F::GroupVoteArb),
    row("allInvocationsEqualARB", AllInvocationsEqual, "S(S)", "b", F::GroupVoteArb),
    row("anyInvocationEXT", AnyInvocation, "S(S)", "b", F::GroupVoteExt),
    row("allInvocationsEXT", AllInvocations, "S(S)", "b", F::GroupVoteExt),
    row("allInvocationsEqualEXT", AllInvocationsEqual, "S(S)", "b", F::GroupVoteExt),
    row("ballotARB", SubGroup(SubGroupOp::Ballot), "uint64_t(S)", "b", F::Ballot),
    row("readInvocationARB", SubGroup(SubGroupOp::Read), "T(T, uint)", "fiu", F::Ballot),
    row("readFirstInvocationARB", SubGroup(SubGroupOp::ReadFirst), "T(T)", "fiu", F::Ballot),
    row("atomicAdd", Atomic(AtomicOp::Add), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicMin", Atomic(AtomicOp::Min), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicMax", Atomic(AtomicOp::Max), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicAnd", Atomic(AtomicOp::And), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicOr", Atomic(AtomicOp::Or), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicXor", Atomic(AtomicOp::Xor), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicExchange", Atomic(AtomicOp::Exchange), "S(inout S, S)", "iu", F::BufferAtomics),
    row("atomicCompSwap", Atomic(AtomicOp::CompareSwap), "S(inout S, S, S)", "iu", F::BufferAtomics),
    row("atomicCounter", CounterRead, "S(atomic_uint)", "u", F::AtomicCounters),
    row("atomicCounterIncrement", CounterIncrement, "S(atomic_uint)", "u", F::AtomicCounters),
    row("atomicCounterDecrement", CounterDecrement, "S(atomic_uint)", "u", F::AtomicCounters),
    row("atomicCounterAdd", CounterAtomic(AtomicOp::Add), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterMin", CounterAtomic(AtomicOp::Min), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterMax", CounterAtomic(AtomicOp::Max), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterAnd", CounterAtomic(AtomicOp::And), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterOr", CounterAtomic(AtomicOp::Or), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterXor", CounterAtomic(AtomicOp::Xor), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterExchange", CounterAtomic(AtomicOp::Exchange), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterCompSwap", CounterAtomic(AtomicOp::CompareSwap), "S(atomic_uint, S, S)", "u", F::Desktop460),
    row("atomicCounterSubtract", CounterAtomic(AtomicOp::Subtract), "S(atomic_uint, S)", "u", F::Desktop460),
    row("atomicCounterAddARB", CounterAtomic(AtomicOp::Add), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterMinARB", CounterAtomic(AtomicOp::Min), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterMaxARB", CounterAtomic(AtomicOp::Max), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterAndARB", CounterAtomic(AtomicOp::And), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterOrARB", CounterAtomic(AtomicOp::Or), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterXorARB", CounterAtomic(AtomicOp::Xor), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterExchangeARB", CounterAtomic(AtomicOp::Exchange), "S(atomic_uint, S)", "u", F::CounterOpsArb),
    row("atomicCounterCompSwapARB", CounterAtomic(AtomicOp::CompareSwap), "S(atomic_uint, S, S)", "u", F::CounterOpsArb),
    row("atomicCounterSubtractARB", CounterAtomic(AtomicOp::Subtract), "S(atomic_uint, S)", "u", F::CounterOpsArb),
];

impl Row {
    const fn only(self, stages: &[Stage]) -> Self {
        Self { stages: StageSet::of(stages), ..self }
    }

    pub fn expand(&self, overloads: &mut Vec<Overload>) {
        for letter in self.scalars.bytes() {
            let (scalar, scalar_needs) = match letter {
                b'd' => (Scalar::Double, F::Doubles),
                b'u' => (Scalar::Uint, F::Integers),
                b'l' => (Scalar::Int64, F::Int64),
                b'w' => (Scalar::Uint64, F::Int64),
                b'i' => (Scalar::Int, F::Always),
                b'b' => (Scalar::Bool, F::Always),
                _ => (Scalar::Float, F::Always),
            };
            let needs = FeatureSet::of(&[self.feature, scalar_needs]);
            for signature in self.signatures.split("; ") {
                for (columns, rows) in shapes(signature) {
                    overloads.push(self.overload(signature, Basic { scalar, columns, rows }, needs));
                }
            }
        }
    }

    fn overload(&self, signature: &str, generic: Basic, needs: FeatureSet) -> Overload {
        let mut parts = signature.split(['(', ',', ')']).map(str::trim_ascii).filter(|part| !part.is_empty());
        let result = resolve(parts.next().unwrap_or_default(), generic);
        let parameter = |part: &str| match part.split_once(' ') {
            Some(("out", ty)) => (Direction::Out, resolve(ty, generic)),
            Some((_, ty)) => (Direction::InOut, resolve(ty, generic)),
            None => (Direction::In, resolve(part, generic)),
        };
        Overload {
            function: self.function,
            result,
            parameters: parts.map(parameter).collect(),
            needs,
            stages: self.stages,
        }
    }
}

/// The columns and rows that a signature's letters range over.
fn shapes(signature: &str) -> impl Iterator<Item = (u8, u8)> {
    let letter = ['M', 'Q', 'V', 'T'].into_iter().find(|&letter| signature.contains(letter));
    (1..=4).flat_map(|columns| (1..=4).map(move |rows| (columns, rows))).filter(move |&(columns, rows)| match letter {
        Some('M') => columns > 1 && rows > 1,
        Some('Q') => columns > 1 && rows == columns,
        Some('V') => columns == 1 && rows > 1,
        Some(_) => columns == 1,
        None => (columns, rows) == (1, 1),
    })
}

fn resolve(name: &str, generic: Basic) -> Type {
    let Basic { scalar, columns, rows } = generic;
    Type::Basic(match name {
        "T" | "V" | "M" | "Q" => generic,
        "S" => Basic::vector(scalar, 1),
        "B" => generic.with_scalar(Scalar::Bool),
        "I" => generic.with_scalar(Scalar::Int),
        "U" => generic.with_scalar(Scalar::Uint),
        "D" => generic.with_scalar(Scalar::Double),
        "N" => Basic { scalar, columns: rows, rows: columns },
        "C" => Basic::vector(scalar, rows),
        "R" => Basic::vector(scalar, columns),
        _ => {
            return if let Some(Word::Type(ty)) = keyword::row(name).map(|row| row.word) {
                ty.into()
            } else {
                Type::Error
            };
        }
    })
}
