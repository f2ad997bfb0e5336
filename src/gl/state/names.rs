//! The GL enum of each typed value of state.

use super::legacy::ShadeModel;
use super::lighting::{ColorControl, FogMode, FogSource, MaterialColors};
use super::{Clamp, CombineFunction, CombineOperand, EnvironmentMode, GenerationMode};
use crate::exec::state::*;
use crate::exec::texture::Comparison;
use crate::gl::enums::*;
use crate::gl::legacy::{AccumulationOperation, FeedbackKind, RenderMode};
use crate::gl::{GlError, GlResult};

/// A type whose values have GL enums.
pub trait Named: Sized {
    /// The value that `name` stands for, or `GL_INVALID_ENUM`.
    fn named(name: GLenum) -> GlResult<Self>;

    fn name(self) -> GLenum;
}

macro_rules! names {
    ($($Type:ident $role:literal { $($name:ident = $Variant:ident),+ $(,)? })*) => {$(
        impl Named for $Type {
            fn named(name: GLenum) -> GlResult<Self> {
                match name {
                    $($name => Ok(Self::$Variant),)+
                    _ => Err(GlError::bad_enum($role, name)),
                }
            }

            fn name(self) -> GLenum {
                match self {
                    $(Self::$Variant => $name,)+
                }
            }
        }
    )*};
}

names! {
    Comparison "comparison" {
        GL_NEVER = Never, GL_LESS = Less, GL_EQUAL = Equal, GL_LEQUAL = LessOrEqual,
        GL_GREATER = Greater, GL_NOTEQUAL = NotEqual, GL_GEQUAL = GreaterOrEqual, GL_ALWAYS = Always,
    }
    StencilOperation "stencil operation" {
        GL_KEEP = Keep, GL_ZERO = Zero, GL_REPLACE = Replace, GL_INVERT = Invert,
        GL_INCR = Increment, GL_DECR = Decrement, GL_INCR_WRAP = IncrementWrap, GL_DECR_WRAP = DecrementWrap,
    }
    BlendEquation "blend equation" {
        GL_FUNC_ADD = Add, GL_FUNC_SUBTRACT = Subtract, GL_FUNC_REVERSE_SUBTRACT = ReverseSubtract,
        GL_MIN = Min, GL_MAX = Max,
    }
    AdvancedBlend "blend equation" {
        GL_MULTIPLY = Multiply, GL_SCREEN = Screen, GL_OVERLAY = Overlay, GL_DARKEN = Darken, GL_LIGHTEN = Lighten,
        GL_COLORDODGE = ColorDodge, GL_COLORBURN = ColorBurn, GL_HARDLIGHT = HardLight, GL_SOFTLIGHT = SoftLight,
        GL_DIFFERENCE = Difference, GL_EXCLUSION = Exclusion, GL_HSL_HUE = Hue, GL_HSL_SATURATION = Saturation,
        GL_HSL_COLOR = Color, GL_HSL_LUMINOSITY = Luminosity,
    }
    BlendFactor "blend factor" {
        GL_ZERO = Zero, GL_ONE = One,
        GL_SRC_COLOR = SourceColor, GL_ONE_MINUS_SRC_COLOR = OneMinusSourceColor,
        GL_SRC_ALPHA = SourceAlpha, GL_ONE_MINUS_SRC_ALPHA = OneMinusSourceAlpha,
        GL_DST_COLOR = DestinationColor, GL_ONE_MINUS_DST_COLOR = OneMinusDestinationColor,
        GL_DST_ALPHA = DestinationAlpha, GL_ONE_MINUS_DST_ALPHA = OneMinusDestinationAlpha,
        GL_CONSTANT_COLOR = ConstantColor, GL_ONE_MINUS_CONSTANT_COLOR = OneMinusConstantColor,
        GL_CONSTANT_ALPHA = ConstantAlpha, GL_ONE_MINUS_CONSTANT_ALPHA = OneMinusConstantAlpha,
        GL_SRC1_COLOR = SecondSourceColor, GL_ONE_MINUS_SRC1_COLOR = OneMinusSecondSourceColor,
        GL_SRC1_ALPHA = SecondSourceAlpha, GL_ONE_MINUS_SRC1_ALPHA = OneMinusSecondSourceAlpha,
        GL_SRC_ALPHA_SATURATE = SourceAlphaSaturate,
    }
    LogicOperation "logical operation" {
        GL_CLEAR = Clear, GL_AND = And, GL_AND_REVERSE = AndReverse, GL_COPY = Copy,
        GL_AND_INVERTED = AndInverted, GL_NOOP = Noop, GL_XOR = Xor, GL_OR = Or,
        GL_NOR = Nor, GL_EQUIV = Equivalent, GL_INVERT = Invert, GL_OR_REVERSE = OrReverse,
        GL_COPY_INVERTED = CopyInverted, GL_OR_INVERTED = OrInverted, GL_NAND = Nand, GL_SET = Set,
    }
    ComponentType "vertex attribute type" {
        GL_BYTE = I8, GL_UNSIGNED_BYTE = U8, GL_SHORT = I16, GL_UNSIGNED_SHORT = U16,
        GL_INT = I32, GL_UNSIGNED_INT = U32, GL_FIXED = Fixed, GL_HALF_FLOAT = F16, GL_FLOAT = F32, GL_DOUBLE = F64,
        GL_INT_2_10_10_10_REV = PackedI10I10I10I2, GL_UNSIGNED_INT_2_10_10_10_REV = PackedU10U10U10U2,
        GL_UNSIGNED_INT_10F_11F_11F_REV = PackedF11F11F10,
    }
    Faces "face" { GL_FRONT = Front, GL_BACK = Back, GL_FRONT_AND_BACK = Both }
    Winding "winding" { GL_CW = Clockwise, GL_CCW = CounterClockwise }
    PolygonMode "polygon mode" { GL_POINT = Point, GL_LINE = Line, GL_FILL = Fill }
    ProvokingVertex "provoking vertex" { GL_FIRST_VERTEX_CONVENTION = First, GL_LAST_VERTEX_CONVENTION = Last }
    Origin "origin" { GL_LOWER_LEFT = LowerLeft, GL_UPPER_LEFT = UpperLeft }
    ClipDepth "depth mode" { GL_NEGATIVE_ONE_TO_ONE = NegativeOneToOne, GL_ZERO_TO_ONE = ZeroToOne }
    Clamp "clamping mode" { GL_FALSE = Never, GL_TRUE = Always, GL_FIXED_ONLY = FixedOnly }
    RenderMode "render mode" { GL_RENDER = Render, GL_SELECT = Select, GL_FEEDBACK = Feedback }
    FeedbackKind "type of feedback" {
        GL_2D = Flat, GL_3D = Deep, GL_3D_COLOR = Colored, GL_3D_COLOR_TEXTURE = Textured,
        GL_4D_COLOR_TEXTURE = Homogeneous,
    }
    AccumulationOperation "accumulation operation" {
        GL_ACCUM = Accumulate, GL_LOAD = Load, GL_RETURN = Return, GL_MULT = Multiply, GL_ADD = Add,
    }
    ShadeModel "shading model" { GL_FLAT = Flat, GL_SMOOTH = Smooth }
    MaterialColors "material colour" {
        GL_AMBIENT = Ambient, GL_DIFFUSE = Diffuse, GL_AMBIENT_AND_DIFFUSE = AmbientAndDiffuse,
        GL_SPECULAR = Specular, GL_EMISSION = Emission,
    }
    ColorControl "colour control" { GL_SINGLE_COLOR = Single, GL_SEPARATE_SPECULAR_COLOR = SeparateSpecular }
    FogMode "fog mode" { GL_LINEAR = Linear, GL_EXP = Exponential, GL_EXP2 = SquaredExponential }
    FogSource "fog source" { GL_FOG_COORD = Coordinate, GL_FRAGMENT_DEPTH = Depth }
    EnvironmentMode "texture function" {
        GL_REPLACE = Replace, GL_MODULATE = Modulate, GL_DECAL = Decal, GL_BLEND = Blend, GL_ADD = Add,
        GL_COMBINE = Combine,
    }
    CombineFunction "combiner function" {
        GL_REPLACE = Replace, GL_MODULATE = Modulate, GL_ADD = Add, GL_ADD_SIGNED = AddSigned,
        GL_INTERPOLATE = Interpolate, GL_SUBTRACT = Subtract, GL_DOT3_RGB = Dot3Rgb, GL_DOT3_RGBA = Dot3Rgba,
    }
    CombineOperand "combiner operand" {
        GL_SRC_COLOR = Color, GL_ONE_MINUS_SRC_COLOR = OneMinusColor,
        GL_SRC_ALPHA = Alpha, GL_ONE_MINUS_SRC_ALPHA = OneMinusAlpha,
    }
    GenerationMode "texture generation mode" {
        GL_OBJECT_LINEAR = ObjectLinear, GL_EYE_LINEAR = EyeLinear, GL_SPHERE_MAP = SphereMap,
        GL_REFLECTION_MAP = ReflectionMap, GL_NORMAL_MAP = NormalMap,
    }
}
