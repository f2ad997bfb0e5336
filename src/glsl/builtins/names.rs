//! Which built-in an expression or a variable is.

/// A built-in input or output. Its direction is the variable's storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltinVariable {
    // Vertex inputs.
    VertexId,
    InstanceId,
    DrawId,
    BaseVertex,
    BaseInstance,
    Vertex,
    Normal,
    VertexColor,
    VertexSecondaryColor,
    FogCoord,
    MultiTexCoord(u8),
    // Members of `gl_PerVertex`.
    Position,
    PointSize,
    ClipDistance,
    CullDistance,
    ClipVertex,
    FrontColor,
    BackColor,
    FrontSecondaryColor,
    BackSecondaryColor,
    TexCoord,
    FogFragCoord,
    // Tessellation and geometry.
    PatchVerticesIn,
    /// Also `gl_PrimitiveIDIn`.
    PrimitiveId,
    InvocationId,
    TessCoord,
    TessLevelOuter,
    TessLevelInner,
    /// A hint, which nothing reads.
    BoundingBox,
    Layer,
    ViewportIndex,
    // Fragment inputs.
    FragCoord,
    FrontFacing,
    PointCoord,
    /// `gl_Color`: the front or the back color.
    Color,
    SecondaryColor,
    SampleId,
    SamplePosition,
    /// Also `gl_SampleMaskIn`.
    SampleMask,
    HelperInvocation,
    LastFragData,
    // Fragment outputs.
    FragColor,
    FragData,
    SecondaryFragColor,
    SecondaryFragData,
    FragDepth,
    // Compute inputs.
    NumWorkGroups,
    WorkGroupId,
    LocalInvocationId,
    GlobalInvocationId,
    LocalInvocationIndex,
}

/// A function of GLSL 4.60 §8, under any of its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum BuiltinFunction {
    Radians, Degrees, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
    Pow, Exp, Log, Exp2, Log2, Sqrt, InverseSqrt,
    Abs, Sign, Floor, Trunc, Round, RoundEven, Ceil, Fract, Mod, Modf, Min, Max, Clamp, Mix, Step, SmoothStep,
    /// `mix` with a boolean selector.
    Select,
    IsNan, IsInf, Fma, Frexp, Ldexp,
    /// `floatBitsToInt`, `packInt2x32` and their relatives.
    Bitcast,
    PackUnorm2x16, PackSnorm2x16, PackUnorm4x8, PackSnorm4x8, PackHalf2x16, PackDouble2x32,
    UnpackUnorm2x16, UnpackSnorm2x16, UnpackUnorm4x8, UnpackSnorm4x8, UnpackHalf2x16, UnpackDouble2x32,
    Length, Distance, Dot, Cross, Normalize, FaceForward, Reflect, Refract,
    MatrixCompMult, OuterProduct, Transpose, Determinant, Inverse,
    LessThan, LessThanEqual, GreaterThan, GreaterThanEqual, Equal, NotEqual, Any, All, Not,
    UaddCarry, UsubBorrow,
    /// `umulExtended` and `imulExtended`.
    MulExtended,
    BitfieldExtract, BitfieldInsert, BitfieldReverse, BitCount, FindLsb, FindMsb,
    Derivative(Axis, Fineness),
    /// The first argument of each is an input variable, or a part of one.
    InterpolateAtCentroid, InterpolateAtSample, InterpolateAtOffset,
    /// With the stream as an optional constant argument.
    EmitVertex, EndPrimitive,
    Barrier,
    /// `memoryBarrier` and all its narrower forms.
    MemoryBarrier,
    AnyInvocation, AllInvocations, AllInvocationsEqual,
    SubGroup(SubGroupOp),
    /// Always zero (GLSL 4.60 §8.15).
    Noise,
    /// The checker makes `ftransform()` a product, so it never reaches the tree.
    FixedTransform,
    Texture(TextureCall),
    ImageLoad, ImageStore, ImageSize, ImageSamples,
    ImageAtomic(AtomicOp),
    /// On an integer in a buffer or shared variable, which is the first argument.
    Atomic(AtomicOp),
    CounterRead, CounterIncrement, CounterDecrement,
    CounterAtomic(AtomicOp),
}

/// A function of ARB_shader_ballot, or one of its variables as a function with no argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubGroupOp {
    Ballot,
    Read,
    ReadFirst,
    Size,
    Invocation,
    EqualMask,
    GreaterEqualMask,
    GreaterMask,
    LessEqualMask,
    LessMask,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    X,
    Y,
    Width,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fineness {
    Any,
    Fine,
    Coarse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AtomicOp {
    Add,
    Subtract,
    Min,
    Max,
    And,
    Or,
    Xor,
    Exchange,
    CompareSwap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextureOp {
    Sample,
    Fetch,
    Gather,
    QueryLod,
    /// These three take no coordinate.
    Size,
    Levels,
    Samples,
}

bitflags::bitflags! {
    /// The arguments that follow the sampler and the coordinate, in the order of these flags; then two modes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct TextureOperands: u16 {
        /// The depth to compare, where the coordinate does not hold it.
        const COMPARE = 1;
        const LOD = 1 << 1;
        /// Two arguments.
        const GRADIENTS = 1 << 2;
        const SAMPLE = 1 << 3;
        const OFFSET = 1 << 4;
        /// An `ivec2[4]`.
        const OFFSETS = 1 << 5;
        const BIAS = 1 << 6;
        const COMPONENT = 1 << 7;
        /// The coordinate is divided by its last component.
        const PROJECTIVE = 1 << 8;
        /// `shadow2D` and its kin, which give a `vec4` by the texture's depth mode.
        const LEGACY_SHADOW = 1 << 9;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureCall {
    pub op: TextureOp,
    pub operands: TextureOperands,
}
