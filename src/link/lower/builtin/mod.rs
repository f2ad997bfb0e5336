//! Built-in functions (GLSL 4.60 §8). Those that touch nothing but their arguments are in [`math`].

mod math;
mod outputs;

use naga::{AddressSpace, Barrier, Statement};
use smallvec::SmallVec;

use super::builder::Builder;
use super::call::Argument;
use super::expression::basic_type;
use super::place::{Location, Place};
use super::types::{Shape, UINT};
use super::{Intrinsic, Node};
use crate::glsl::builtins::{AtomicOp, BuiltinFunction as F};
use crate::glsl::tree::{ExprId, ExprKind};
use crate::glsl::types::{Basic, Opaque, Type};

type Arguments = SmallVec<[Argument; 6]>;

/// The intrinsic that takes the arguments of this function as they are.
fn plain_intrinsic(function: F, first: Option<&Type>) -> Option<Intrinsic> {
    Some(match (function, first) {
        (F::Texture(call), Some(&Type::Opaque(Opaque::Sampler(texture)))) => Intrinsic::Texture(call, texture),
        (_, Some(&Type::Opaque(Opaque::Image(image)))) => match function {
            F::ImageLoad => Intrinsic::ImageLoad(image),
            F::ImageStore => Intrinsic::ImageStore(image),
            F::ImageSize => Intrinsic::ImageSize(image),
            F::ImageSamples => Intrinsic::ImageSamples(image),
            F::ImageAtomic(op) => Intrinsic::ImageAtomic(op, image),
            _ => return None,
        },
        (F::CounterRead, _) => Intrinsic::CounterRead,
        (F::CounterIncrement, _) => Intrinsic::CounterIncrement,
        (F::CounterDecrement, _) => Intrinsic::CounterDecrement,
        (F::CounterAtomic(op), _) => Intrinsic::CounterAtomic(op),
        (F::AnyInvocation, _) => Intrinsic::AnyInvocation,
        (F::AllInvocations, _) => Intrinsic::AllInvocations,
        (F::AllInvocationsEqual, _) => Intrinsic::AllInvocationsEqual,
        (F::SubGroup(op), _) => Intrinsic::SubGroup(op),
        _ => return None,
    })
}

impl<'a> Builder<'_, 'a> {
    pub fn builtin(&mut self, function: F, arguments: &[ExprId], result: Basic) -> Place<'a> {
        let first = arguments.first().map(|&first| &self.shader.exprs[first].ty);
        let value = match (function, plain_intrinsic(function, first)) {
            (F::ImageStore, Some(intrinsic)) => {
                let arguments = self.arguments(None, arguments);
                self.run_intrinsic(intrinsic, &arguments);
                None
            }
            (_, Some(intrinsic)) => {
                let arguments = self.arguments(None, arguments);
                Some(self.call_intrinsic(intrinsic, &arguments, result))
            }
            (F::EmitVertex | F::EndPrimitive | F::Barrier | F::MemoryBarrier, _) => {
                self.command(function, arguments);
                None
            }
            (F::Atomic(op), _) => Some(self.atomic(op, arguments, result)),
            (F::InterpolateAtCentroid, _) => return self.interpolate(Intrinsic::InterpolateAtCentroid, arguments),
            (F::InterpolateAtSample, _) => return self.interpolate(Intrinsic::InterpolateAtSample, arguments),
            (F::InterpolateAtOffset, _) => return self.interpolate(Intrinsic::InterpolateAtOffset, arguments),
            (F::Modf | F::Frexp | F::UaddCarry | F::UsubBorrow | F::MulExtended, _) => {
                self.with_outputs(function, arguments)
            }
            _ => {
                let operands: SmallVec<[_; 4]> = arguments.iter().map(|&argument| self.operand(argument)).collect();
                Some(self.pure_function(function, &operands, result))
            }
        };
        value.map_or(Place::NOTHING, |value| Place::value(value, Shape::Basic(result)))
    }

    fn arguments(&mut self, first: Option<Argument>, rest: &[ExprId]) -> Arguments {
        let evaluate = |&argument: &ExprId| {
            (self.value(argument), self.module.types.get(Shape::of(&self.shader.exprs[argument].ty)))
        };
        first.into_iter().chain(rest.iter().map(evaluate)).collect()
    }

    fn pointer_to(&mut self, pointer: Node, pointee: Basic, space: AddressSpace) -> Argument {
        let pointee = self.module.types.basic(pointee);
        (pointer, self.module.types.pointer(pointee, space))
    }

    fn command(&mut self, function: F, arguments: &[ExprId]) {
        let memory = Barrier::STORAGE | Barrier::WORK_GROUP | Barrier::TEXTURE;
        let stream = arguments.first().and_then(|&stream| self.subscript(stream).constant()).unwrap_or(0);
        match function {
            F::EmitVertex => self.run_intrinsic(Intrinsic::EmitVertex { stream }, &[]),
            F::EndPrimitive => self.run_intrinsic(Intrinsic::EndPrimitive { stream }, &[]),
            F::Barrier => self.push(Statement::ControlBarrier(memory)),
            _ => self.push(Statement::MemoryBarrier(memory)),
        }
    }

    fn atomic(&mut self, op: AtomicOp, arguments: &[ExprId], result: Basic) -> Node {
        let target = match self.place(arguments[0]).location {
            Location::Pointer(pointer, space) => self.pointer_to(pointer, result, space),
            Location::Buffer(address) => {
                let pointer = self.word_pointer(address, 0);
                self.pointer_to(pointer, UINT, AddressSpace::Private)
            }
            Location::Value(_) | Location::Constant(_) => {
                self.module.fail("has an atomic operation on something that is not a variable");
                return self.uint(0);
            }
        };
        let arguments = self.arguments(Some(target), &arguments[1..]);
        self.call_intrinsic(Intrinsic::Atomic(op), &arguments, result)
    }

    /// Interpolates the whole vector, and applies any swizzles to the result.
    fn interpolate(&mut self, intrinsic: Intrinsic, arguments: &[ExprId]) -> Place<'a> {
        let (mut input, mut swizzles) = (arguments[0], SmallVec::<[_; 2]>::new());
        while let ExprKind::Swizzle(base, pattern) = self.shader.exprs[input].kind {
            swizzles.push((pattern, basic_type(&self.shader.exprs[input])));
            input = base;
        }
        let input = self.place(input);
        let (Location::Pointer(pointer, space @ AddressSpace::Private), Shape::Basic(ty)) =
            (input.location, input.whole)
        else {
            self.module.fail("interpolates something that is not an input");
            return Place::NOTHING;
        };
        let pointer = self.pointer_to(pointer, ty, space);
        let arguments = self.arguments(Some(pointer), &arguments[1..]);
        let mut result = Place::value(self.call_intrinsic(intrinsic, &arguments, ty), input.whole);
        swizzles.into_iter().rev().for_each(|(pattern, ty)| self.swizzle(&mut result, pattern, ty));
        result
    }
}
