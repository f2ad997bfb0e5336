//! The tests that a fragment passes, and how its colours are written.

use crate::exec::texture::Comparison;
pub use crate::glsl::tree::AdvancedBlend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOperation {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilFace {
    pub comparison: Comparison,
    /// As given. It is clamped to the stencil buffer's range when used.
    pub reference: i32,
    pub compare_mask: u32,
    pub write_mask: u32,
    pub on_fail: StencilOperation,
    pub on_depth_fail: StencilOperation,
    pub on_pass: StencilOperation,
}

impl Default for StencilFace {
    fn default() -> Self {
        Self {
            comparison: Comparison::Always,
            reference: 0,
            compare_mask: u32::MAX,
            write_mask: u32::MAX,
            on_fail: StencilOperation::Keep,
            on_depth_fail: StencilOperation::Keep,
            on_pass: StencilOperation::Keep,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stencil {
    pub test: bool,
    /// Front and back.
    pub faces: [StencilFace; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Depth {
    pub test: bool,
    pub comparison: Comparison,
    pub write: bool,
}

impl Default for Depth {
    fn default() -> Self {
        Self { test: false, comparison: Comparison::Less, write: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

impl BlendEquation {
    pub const ALL: [Self; 5] = [Self::Add, Self::Subtract, Self::ReverseSubtract, Self::Min, Self::Max];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    Zero,
    One,
    SourceColor,
    OneMinusSourceColor,
    SourceAlpha,
    OneMinusSourceAlpha,
    DestinationColor,
    OneMinusDestinationColor,
    DestinationAlpha,
    OneMinusDestinationAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SourceAlphaSaturate,
    SecondSourceColor,
    OneMinusSecondSourceColor,
    SecondSourceAlpha,
    OneMinusSecondSourceAlpha,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blend {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

/// How one draw buffer is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColorTarget {
    pub blend: bool,
    pub rgb: Blend,
    pub alpha: Blend,
    /// It takes the place of both.
    pub advanced: Option<AdvancedBlend>,
    pub write_mask: [bool; 4],
}

impl Default for ColorTarget {
    fn default() -> Self {
        let replace = Blend { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::Zero };
        Self { blend: false, rgb: replace, alpha: replace, advanced: None, write_mask: [true; 4] }
    }
}

/// Each value is its truth table: bits 0 to 3 are the results for source and destination 11, 10, 01 and 00.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOperation {
    Clear,
    And,
    AndReverse,
    Copy,
    AndInverted,
    Noop,
    Xor,
    Or,
    Nor,
    Equivalent,
    Invert,
    OrReverse,
    CopyInverted,
    OrInverted,
    Nand,
    Set,
}

/// What all draw buffers share.
#[derive(Clone, Debug, PartialEq)]
pub struct Color {
    pub blend_constant: [f32; 4],
    /// Only queries see it: advanced blending is always coherent.
    pub coherent_blending: bool,
    pub encode_srgb: bool,
    pub dither: bool,
    pub uses_logic: bool,
    pub logic: LogicOperation,
}

impl Default for Color {
    fn default() -> Self {
        Self {
            blend_constant: [0.0; 4],
            coherent_blending: true,
            encode_srgb: false,
            dither: true,
            uses_logic: false,
            logic: LogicOperation::Copy,
        }
    }
}
