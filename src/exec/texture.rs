//! What a sampler needs to know of a texture, as plain data that outlives the GL objects it came from.

use smallvec::SmallVec;

use super::format::{Swizzle, Texel};
use super::image::ImageView;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter {
    Nearest,
    Linear,
}

/// How a filter makes one value of several texels (ARB_texture_filter_minmax).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    WeightedAverage,
    Min,
    Max,
}

/// What a coordinate outside the image means (GL 4.6 table 8.20).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    ClampToEdge,
    ClampToBorder,
    MirrorClampToEdge,
    /// The compatibility profile's `CLAMP`, which blends the edge with the border.
    Clamp,
}

/// A comparison of an incoming value with a stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
    Always,
}

/// The state of a sampler object, or the same state within a texture (GL 4.6 table 23.18).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SamplerState {
    pub magnify: Filter,
    pub minify: Filter,
    /// How levels are chosen; `None` uses the base level alone.
    pub mipmap: Option<Filter>,
    pub reduction: Reduction,
    pub wrap: [Wrap; 3],
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub max_anisotropy: f32,
    /// Whether depth is compared, by `comparison`, rather than returned.
    pub compares: bool,
    pub comparison: Comparison,
    /// Floats or integers, as the application gave them.
    pub border: Texel,
    pub decodes_srgb: bool,
    pub seamless_cube: bool,
}

impl Default for SamplerState {
    fn default() -> Self {
        Self {
            magnify: Filter::Linear,
            minify: Filter::Nearest,
            mipmap: Some(Filter::Linear),
            reduction: Reduction::WeightedAverage,
            wrap: [Wrap::Repeat; 3],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            max_anisotropy: 1.0,
            compares: false,
            comparison: Comparison::LessOrEqual,
            border: Texel::default(),
            decodes_srgb: true,
            seamless_cube: false,
        }
    }
}

impl SamplerState {
    /// Whether it ever mixes texels, which integers do not allow.
    pub fn interpolates(&self) -> bool {
        self.reduction == Reduction::WeightedAverage
            && [Some(self.magnify), Some(self.minify), self.mipmap].contains(&Some(Filter::Linear))
    }
}

/// A complete texture, as one sampler sees it. An incomplete texture has no snapshot, and samples as (0, 0, 0, 1).
#[derive(Clone, Debug)]
pub struct TextureSnapshot {
    /// The base level, then every consistent level below it. Never empty. A cube's faces are six layers.
    pub levels: SmallVec<[ImageView; 1]>,
    pub sampler: SamplerState,
    /// From a decoded (or compared) texel to the result: the base format, the depth mode and the application's
    /// swizzle in one step.
    pub swizzle: [Swizzle; 4],
    /// Whether the stencil index of the image is read, rather than its depth or colour.
    pub reads_stencil: bool,
    /// The levels hide that they are sRGB. A fetch decodes them all the same (EXT_texture_sRGB_decode table X.1).
    pub skips_srgb: bool,
}
