//! What the shader engine asks of a texture or an image, for a whole batch of lanes at once.
//!
//! Every slice that is used has the batch's lanes, a multiple of 16; one that does not apply is empty. Lanes outside
//! `mask` may hold anything, NaN included: their results are ignored, and they must not write.

use crate::glsl::builtins::TextureOp;
use crate::glsl::types::Texture;

/// The four components of a result, as the bits of floats or integers. Scalar results use the first.
pub type ResultLanes<'l> = [&'l mut [u32]; 4];

/// How the level of detail is found.
#[derive(Clone, Copy)]
pub enum Level<'l> {
    /// There are no derivatives, or no levels: λ is 0 before the sampler's bias and clamps.
    Base,
    /// From the coordinates of each quad: lanes `4q..4q + 4` are (x, y), (x + 1, y), (x, y + 1) and (x + 1, y + 1).
    Implicit {
        bias: Option<&'l [f32]>,
    },
    Explicit(&'l [f32]),
    /// Of a fetch or a size query.
    Integer(&'l [i32]),
    /// By axis.
    Gradients {
        x: [&'l [f32]; 3],
        y: [&'l [f32]; 3],
    },
}

#[derive(Clone, Copy)]
pub struct TextureRequest<'l> {
    pub op: TextureOp,
    pub shape: Texture,
    /// The axes, then the layer: floats, already divided if the call is projective; or integers for a fetch.
    pub coordinates: [&'l [u32]; 4],
    /// The depth to compare, for a shadow sampler.
    pub reference: &'l [f32],
    pub level: Level<'l>,
    /// Of a multisample fetch.
    pub sample: &'l [i32],
    /// None, one, or four for `textureGatherOffsets`; each by axis.
    pub offsets: &'l [[&'l [i32]; 3]],
    /// Which one a gather takes.
    pub component: u32,
    /// `shadow2D` and its kin, which give four components by the texture's depth mode.
    pub legacy_shadow: bool,
    pub mask: &'l [u32],
}

#[derive(Clone, Copy)]
pub struct ImageRequest<'l> {
    pub shape: Texture,
    /// As the shader gave them.
    pub coordinates: [&'l [i32]; 3],
    pub sample: &'l [i32],
    pub mask: &'l [u32],
}
