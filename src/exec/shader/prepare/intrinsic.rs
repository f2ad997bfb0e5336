//! The operations that naga lacks, but for those on textures and images.

use naga::Scalar;
use smallvec::smallvec;

use super::emit::Emitter;
use super::number::{Number, Value, words};
use super::variable::{Pointer, Root};
use super::{ExpressionHandle, Translator};
use crate::exec::shader::code::{ImageAction, Inputs, Op, Register, Space};
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::wide_ops::WideOp;
use crate::glsl::builtins::AtomicOp;
use crate::link::lower::Intrinsic as I;

impl Translator<'_> {
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: I,
        arguments: &[ExpressionHandle],
        result: Option<ExpressionHandle>,
    ) -> Value {
        let results = result.map_or(0, |result| self.shapes.elements(self.type_of(result)).0 as usize);
        let is_signed = result.is_some_and(|result| self.scalar_of(result) == Scalar::I32);
        match intrinsic {
            I::Texture(call, shape) => self.texture(call, shape, arguments, results),
            I::ImageLoad(shape) => self.image(ImageAction::Load, shape, arguments, results),
            I::ImageStore(shape) => self.image(ImageAction::Store, shape, arguments, results),
            I::ImageSize(shape) => self.image(ImageAction::Size, shape, arguments, results),
            I::ImageSamples(shape) => self.image(ImageAction::Samples, shape, arguments, results),
            I::ImageAtomic(op, shape) => self.image(ImageAction::Atomic(op), shape, arguments, results),
            I::Atomic(op) => self.atomic(self.pointer(arguments[0]), op, is_signed, &self.flattened(&arguments[1..])),
            I::CounterRead | I::CounterIncrement | I::CounterDecrement | I::CounterAtomic(_) => {
                self.counter(intrinsic, arguments)
            }
            I::BufferWords => match self.pointer(arguments[0]) {
                Pointer { root: Root::Block { space, .. }, outer: Some(buffer), .. } => {
                    smallvec![self.code.pure(Op::BufferWords(space), 1, &[buffer])[0].into()]
                }
                _ => smallvec![Register::ZERO.into()],
            },
            I::InterpolateAtCentroid | I::InterpolateAtSample | I::InterpolateAtOffset => {
                self.interpolate(arguments, results)
            }
            I::EmitVertex { stream } => self.command(Op::EmitVertex { stream }),
            I::EndPrimitive { stream } => self.command(Op::EndPrimitive { stream }),
            I::AnyInvocation | I::AllInvocations | I::AllInvocationsEqual => {
                smallvec![self.vote(intrinsic, self.value(arguments[0])[0])]
            }
            I::SubGroup(op) => self.sub_group(op, arguments),
            I::Significand => self.each(arguments[0], |code, a| {
                code.as_double(a, |code: &mut Emitter, a| code.wide(WideOp::Significand, true, &[a]))
            }),
            I::Exponent => self.each(arguments[0], |code, a| {
                let wide = code.widened(a);
                code.wide(WideOp::Exponent, false, &[wide])
            }),
            I::MultiplyHigh => {
                let op = if is_signed { WideOp::IntMultiplyHigh } else { WideOp::UintMultiplyHigh };
                let pairs = self.value(arguments[0]).into_iter().zip(self.value(arguments[1]));
                pairs.map(|(a, b)| self.code.wide(op, false, &[a, b])).collect()
            }
        }
    }

    /// The words of several values.
    pub(super) fn flattened(&self, arguments: &[ExpressionHandle]) -> Inputs {
        let value: Value = arguments.iter().flat_map(|&argument| self.value(argument)).collect();
        words(&value).collect()
    }

    fn command(&mut self, op: Op) -> Value {
        self.code.push(op, &[], &[self.frame.mask]);
        Value::new()
    }

    fn atomic(&mut self, pointer: Pointer, op: AtomicOp, signed: bool, operands: &[Register]) -> Value {
        let (Root::Memory(space) | Root::Block { space, .. }) = pointer.root else {
            unreachable!("an atomic operation is on a buffer or shared variable");
        };
        self.facts.has_side_effects |= space != Space::Shared;
        self.facts.has_atomics |= space != Space::Shared;
        let buffer = pointer.outer.unwrap_or(Register::ZERO);
        let inputs = [buffer, self.frame.mask, pointer.index, operands[0], operands[operands.len() - 1]];
        smallvec![self.code.fresh(Op::Atomic { space, offset: pointer.offset, op, signed }, &inputs).into()]
    }

    /// A counter's handle has the index of its buffer in the upper half, and its offset in bytes in the lower.
    fn counter(&mut self, intrinsic: I, arguments: &[ExpressionHandle]) -> Value {
        let (handle, one) = (self.handle(arguments[0]), self.code.constant(1));
        let buffer = self.code.with_constant(LaneOp::UintShiftRight, handle, 16);
        let bytes = self.code.with_constant(LaneOp::And, handle, 0xffff);
        let pointer = Pointer {
            root: Root::Memory(Space::Counters),
            outer: Some(self.code.lane(LaneOp::IntAdd, &[buffer, one])),
            offset: 0,
            index: self.code.with_constant(LaneOp::UintShiftRight, bytes, 2),
        };
        match intrinsic {
            I::CounterIncrement => self.atomic(pointer, AtomicOp::Add, false, &[one]),
            I::CounterDecrement => {
                let before = self.atomic(pointer, AtomicOp::Subtract, false, &[one])[0];
                smallvec![self.code.narrow(LaneOp::IntSubtract, &[before, one.into()])]
            }
            I::CounterAtomic(op) => self.atomic(pointer, op, false, &self.flattened(&arguments[1..])),
            _ => self.load(pointer, &naga::TypeInner::Scalar(Scalar::U32)),
        }
    }

    fn interpolate(&mut self, arguments: &[ExpressionHandle], components: usize) -> Value {
        let (pointer, operands) = (self.pointer(arguments[0]), self.flattened(&arguments[1..]));
        let Root::Input(varying, _) = pointer.root else { unreachable!("only an input is interpolated") };
        self.facts.interpolates = true;
        let component = |offset| {
            let word = self.code.with_constant(LaneOp::OffsetAdd, pointer.index, offset);
            let inputs: Inputs = [word, self.frame.mask].into_iter().chain(operands.iter().copied()).collect();
            self.code.fresh(Op::Interpolate { varying }, &inputs).into()
        };
        (pointer.offset..).take(components).map(component).collect()
    }

    /// The invocations that vote together are those of one batch, or of one sub-group if the shader can tell those apart.
    fn vote(&mut self, intrinsic: I, condition: Number) -> Number {
        self.facts.votes = true;
        let opposite = self.code.not(condition);
        let [any_true, any_false] =
            [condition, opposite].map(|side| self.code.fresh(Op::Vote, &[self.frame.mask, side.low]).into());
        match intrinsic {
            I::AnyInvocation => any_true,
            I::AllInvocations => self.code.not(any_false),
            _ => self.code.narrow(LaneOp::Xor, &[any_true, any_false]),
        }
    }
}
