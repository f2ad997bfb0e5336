//! The extended instruction set `GLSL.std.450`.

use spirv::GlslStd450Op as G;

use super::binary::Instruction;
use super::build::{Exprs, Kind};
use super::module::InstructionSet;
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::tree::{ExprId, Storage};
use crate::glsl::types::{Scalar, Type};

/// The function of GLSL, and how it reads any integers.
#[rustfmt::skip]
fn function(op: G) -> (&'static str, Kind) {
    let name = match op {
        G::Round => "round", G::RoundEven => "roundEven", G::Trunc => "trunc", G::Floor => "floor", G::Ceil => "ceil",
        G::FAbs | G::SAbs => "abs", G::FSign | G::SSign => "sign", G::Fract => "fract",
        G::Radians => "radians", G::Degrees => "degrees", G::Sin => "sin", G::Cos => "cos", G::Tan => "tan",
        G::Asin => "asin", G::Acos => "acos", G::Atan | G::Atan2 => "atan",
        G::Sinh => "sinh", G::Cosh => "cosh", G::Tanh => "tanh",
        G::Asinh => "asinh", G::Acosh => "acosh", G::Atanh => "atanh",
        G::Pow => "pow", G::Exp => "exp", G::Log => "log", G::Exp2 => "exp2", G::Log2 => "log2",
        G::Sqrt => "sqrt", G::InverseSqrt => "inversesqrt",
        G::Determinant => "determinant", G::MatrixInverse => "inverse",
        G::Modf | G::ModfStruct => "modf", G::Frexp | G::FrexpStruct => "frexp", G::Ldexp => "ldexp",
        G::FMin | G::UMin | G::SMin | G::NMin => "min", G::FMax | G::UMax | G::SMax | G::NMax => "max",
        G::FClamp | G::UClamp | G::SClamp | G::NClamp => "clamp",
        G::FMix | G::IMix => "mix", G::Step => "step", G::SmoothStep => "smoothstep", G::Fma => "fma",
        G::PackSnorm4x8 => "packSnorm4x8", G::UnpackSnorm4x8 => "unpackSnorm4x8",
        G::PackUnorm4x8 => "packUnorm4x8", G::UnpackUnorm4x8 => "unpackUnorm4x8",
        G::PackSnorm2x16 => "packSnorm2x16", G::UnpackSnorm2x16 => "unpackSnorm2x16",
        G::PackUnorm2x16 => "packUnorm2x16", G::UnpackUnorm2x16 => "unpackUnorm2x16",
        G::PackHalf2x16 => "packHalf2x16", G::UnpackHalf2x16 => "unpackHalf2x16",
        G::PackDouble2x32 => "packDouble2x32", G::UnpackDouble2x32 => "unpackDouble2x32",
        G::Length => "length", G::Distance => "distance", G::Cross => "cross", G::Normalize => "normalize",
        G::FaceForward => "faceforward", G::Reflect => "reflect", G::Refract => "refract",
        G::FindILsb => "findLSB", G::FindSMsb | G::FindUMsb => "findMSB",
        G::InterpolateAtCentroid => "interpolateAtCentroid", G::InterpolateAtSample => "interpolateAtSample",
        G::InterpolateAtOffset => "interpolateAtOffset",
    };
    let is_signed = matches!(
        op,
        G::SAbs | G::SSign | G::SMin | G::SMax | G::SClamp | G::FindSMsb | G::Ldexp | G::InterpolateAtSample
    );
    (name, if is_signed { Kind::Signed } else { Kind::Unsigned })
}

impl<'m> Translator<'m> {
    pub fn extended(&mut self, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        let set = it.id(0)?;
        require!(self.module.sets.get(&set) == Some(&InstructionSet::Glsl), "{set} is not an instruction set");
        let (op, it) = (it.named(1, "instruction of GLSL.std.450", G::from_u32)?, it.operands_from(2));
        let (name, kind) = function(op);
        match op {
            G::Modf | G::ModfStruct | G::Frexp | G::FrexpStruct => self.split(op, name, it, ty),
            G::InterpolateAtCentroid | G::InterpolateAtSample | G::InterpolateAtOffset => {
                let pointer = self.pointer(it.id(0)?)?;
                require!(
                    pointer.storage == Storage::In && pointer.global.is_some(),
                    "only an input can be interpolated"
                );
                let mut arguments = self.arguments_as(kind, it.operands_from(1))?;
                arguments.insert(0, self.place_to_read(&pointer)?);
                self.call(name, &arguments)
            }
            G::NMin | G::NMax => self.operands(it).and_then(|[x, y]| self.ignoring_nan(name, x, y)),
            G::NClamp => {
                let [x, low, high] = self.operands(it)?;
                let raised = self.ignoring_nan("max", x, low)?;
                let raised = self.bind(raised);
                self.ignoring_nan("min", raised, high)
            }
            G::Refract => {
                let [incident, normal, ratio] = self.operands(it)?;
                let ratio = self.convert(ratio, self.vector_type(incident)?.scalar)?;
                self.call(name, &[incident, normal, ratio])
            }
            _ => self.arguments_as(kind, it).and_then(|arguments| self.call(name, &arguments)),
        }
    }

    fn arguments_as(&mut self, kind: Kind, it: Instruction<'m>) -> Result<Exprs> {
        let mut arguments = self.arguments(it)?;
        for argument in &mut arguments {
            if self.ty(*argument).as_basic().is_some_and(|basic| basic.scalar.is_integer()) {
                *argument = self.read_as(kind, *argument)?;
            }
        }
        Ok(arguments)
    }

    /// `modf` and `frexp`, whose second result goes through a pointer or into a struct.
    fn split(&mut self, op: G, name: &str, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        let x = self.operand(it, 0)?;
        let shape = self.vector_type(x)?;
        let scalar = if matches!(op, G::Modf | G::ModfStruct) { shape.scalar } else { Scalar::Int };
        let second = self.temporary(shape.with_scalar(scalar).into());
        let first = self.call(name, &[x, second])?;
        let first = self.bind(first);
        if matches!(op, G::ModfStruct | G::FrexpStruct) {
            return self.construct(ty, &[first, second]);
        }
        let pointer = self.pointer(it.id(1)?)?;
        self.store(&pointer, second).map(|()| first)
    }

    fn ignoring_nan(&mut self, name: &str, x: ExprId, y: ExprId) -> Result<ExprId> {
        let (plain, x_is_nan, y_is_nan) =
            (self.call(name, &[x, y])?, self.call("isnan", &[x])?, self.call("isnan", &[y])?);
        let unless_x = self.select(y_is_nan, x, plain)?;
        self.select(x_is_nan, y, unless_x)
    }
}
