//! What the rasterizer is given, and what it gives back.

use crate::exec::image::{Extent, ImageView, sample_positions};
use crate::exec::shader::{Kernel, Resources};
use crate::exec::state::RenderState;
use crate::exec::texture::Comparison;

/// Shaded vertices: one row of `stride` words for each. A [`Linkage`](super::Linkage) says where in a row each output
/// is, so a row may hold other words too. Values are as the shader wrote them; colours are clamped here.
#[derive(Clone, Copy)]
pub struct Vertices<'a> {
    pub words: &'a [u32],
    pub stride: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Point,
    Line,
    Triangle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Primitive {
    /// Rows of [`Vertices`], in winding order. A line uses the first two and a point the first.
    pub vertices: [u32; 3],
    /// The row that gives flat inputs, the layer and the viewport. In a quad or polygon it can be a fourth vertex.
    pub provoking: u32,
    /// `gl_PrimitiveID`, unless the vertices have that output.
    pub id: u32,
    /// Of a triangle: bit `n` is set if the edge that starts at vertex `n` is drawn in line and point mode.
    pub edges: u8,
    /// Of a line: it follows another in a strip or loop, so the stipple pattern goes on.
    pub continues: bool,
}

/// The images that a draw writes.
#[derive(Clone, Copy)]
pub struct Targets<'a> {
    /// The part that every image has. One layer, unless the framebuffer is layered.
    pub extent: Extent,
    /// 0 unless the framebuffer is multisample.
    pub samples: u32,
    /// Each with the index of its draw buffer.
    pub colors: &'a [(usize, ImageView)],
    pub depth: Option<&'a ImageView>,
    pub stencil: Option<&'a ImageView>,
}

/// State that only the compatibility profile has. The default is how the core profile and OpenGL ES behave.
#[derive(Clone, Debug, Default)]
pub struct Compatibility {
    /// Colours with no interpolation qualifier come from the provoking vertex.
    pub flat_shading: bool,
    /// Back faces take the back colours.
    pub two_sided: bool,
    pub clamp_vertex_colors: bool,
    pub clamp_fragment_colors: bool,
    /// When the vertices have no `gl_ClipDistance`, these apply to `gl_ClipVertex` or else to `gl_Position`
    /// (GLSL 1.30 §7.1).
    pub eye_planes: [[f32; 4]; crate::exec::state::CLIP_DISTANCES],
    pub alpha_test: Option<(Comparison, f32)>,
    /// The pattern, and how many fragments each of its bits covers.
    pub line_stipple: Option<(u16, u32)>,
    /// Rows from the bottom. Bit 31 is the leftmost pixel.
    pub polygon_stipple: Option<[u32; 32]>,
    /// `GL_POINT_SPRITE` is off, so a point's size is rounded and its centre is snapped to the grid.
    pub snapped_points: bool,
    /// `GL_POINT_SMOOTH`, which applies to points that are not sprites.
    pub round_points: bool,
    /// The fixed vertex stage gives each point its size, whatever `GL_PROGRAM_POINT_SIZE` says.
    pub derived_point_size: bool,
    /// Bit `n` is set if a sprite's `gl_TexCoord[n]` is replaced by its point coordinate.
    pub replaced_coordinates: u8,
}

#[derive(Clone, Copy)]
pub struct FragmentShader<'a> {
    pub kernel: &'a Kernel,
    pub resources: Resources<'a>,
}

/// All that stays the same during one draw.
#[derive(Clone, Copy)]
pub struct Draw<'a> {
    pub state: &'a RenderState,
    pub compatibility: &'a Compatibility,
    pub targets: Targets<'a>,
    pub linkage: &'a super::Linkage,
    /// Of the stage that the linkage was made for. Without one, only depth and stencil are written.
    pub shader: Option<FragmentShader<'a>>,
}

impl Draw<'_> {
    /// Whether coverage is found for each sample.
    #[inline]
    pub(super) fn is_multisample(&self) -> bool {
        self.targets.samples > 1 && self.state.multisample.enabled
    }

    /// Where coverage is found within each pixel.
    #[inline]
    pub(super) fn sample_positions(&self) -> &'static [[f32; 2]] {
        sample_positions(if self.is_multisample() { self.targets.samples } else { 1 })
    }

    /// Whether the state asks for more than one run of the fragment shader in a pixel.
    pub(super) fn demands_sample_shading(&self) -> bool {
        let state = &self.state.multisample;
        state.sample_shading && state.min_sample_shading * self.targets.samples as f32 > 1.0
    }
}

/// What queries count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub samples_passed: u64,
    pub clipping_inputs: u64,
    pub clipping_outputs: u64,
    pub fragment_invocations: u64,
}

impl std::ops::AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        self.samples_passed += other.samples_passed;
        self.clipping_inputs += other.clipping_inputs;
        self.clipping_outputs += other.clipping_outputs;
        self.fragment_invocations += other.fragment_invocations;
    }
}
