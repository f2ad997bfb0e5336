//! The operations that naga lacks.

use crate::glsl::builtins::{AtomicOp, SubGroupOp, TextureCall};
use crate::glsl::types::Texture;

/// What a call to an empty function stands for. There is one function for each list of argument types.
///
/// Arguments and results are those of the GLSL function, unless said otherwise. A sampler, image or counter is its
/// `u32` handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// Any texture function, on a sampler of this shape.
    Texture(TextureCall, Texture),
    ImageLoad(Texture),
    ImageStore(Texture),
    ImageSize(Texture),
    ImageSamples(Texture),
    ImageAtomic(AtomicOp, Texture),
    /// The first argument points to a shared integer or to a word of a buffer. The result's type gives the sign.
    Atomic(AtomicOp),
    CounterRead,
    /// Gives the value before.
    CounterIncrement,
    /// Gives the value after.
    CounterDecrement,
    CounterAtomic(AtomicOp),
    /// From a pointer to the words of one buffer, how many whole words are bound, as an `i32`.
    BufferWords,
    /// The first argument of these three points to a scalar or vector in an input.
    InterpolateAtCentroid,
    InterpolateAtSample,
    InterpolateAtOffset,
    /// Takes no argument, and reads every output.
    EmitVertex {
        stream: u32,
    },
    EndPrimitive {
        stream: u32,
    },
    AnyInvocation,
    AllInvocations,
    AllInvocationsEqual,
    SubGroup(SubGroupOp),
    /// The result of `frexp`, from its first argument.
    Significand,
    /// The output of `frexp`, from its first argument.
    Exponent,
    /// The upper halves of the 64-bit products of two signed, or two unsigned, scalars or vectors.
    MultiplyHigh,
}
