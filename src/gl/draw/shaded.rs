//! Primitives taken as they leave the vertex stages, for the commands that do not rasterize them.

use super::resources::Stages;
use super::setup::{Setup, last_stage};
use crate::exec::raster::{Compatibility, Primitive, Shape, Vertices};
use crate::exec::state::{CLIP_DISTANCES, VIEWPORTS};
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::limits::TEXTURE_COORDS;
use crate::glsl::tree::Interpolation;
use smallvec::SmallVec;
use std::ops::Range;

/// The built-in outputs of a vertex, after flat shading and the clamping of colours.
#[derive(Clone, Copy)]
pub struct ShadedVertex {
    pub position: [f32; 4],
    pub clip_vertex: Option<[f32; 4]>,
    pub clip_distances: Option<[f32; CLIP_DISTANCES]>,
    /// Primary and secondary.
    pub colors: [[f32; 4]; 2],
    /// The primary colour that a back face shows.
    pub back_color: [f32; 4],
    pub coordinates: [[f32; 4]; TEXTURE_COORDS as usize],
    pub fog: f32,
}

pub struct ShadedPrimitive {
    /// One, two or three.
    pub vertices: SmallVec<[ShadedVertex; 3]>,
    pub viewport: usize,
    /// As in [`Primitive`].
    pub edges: u8,
    pub continues: bool,
}

/// Where a row has an output. Empty if the shader does not write it.
#[derive(Default)]
struct Output {
    words: Range<usize>,
    is_flat: bool,
}

impl Output {
    /// What the shader does not write is (0, 0, 0, 1).
    fn read<const N: usize>(&self, [own, provoking]: [&[u32]; 2]) -> [f32; N] {
        let words = &if self.is_flat { provoking } else { own }[self.words.clone()];
        std::array::from_fn(|at| words.get(at).map_or(f32::from(at % 4 == 3), |&word| f32::from_bits(word)))
    }

    fn written<const N: usize>(&self, rows: [&[u32]; 2]) -> Option<[f32; N]> {
        (!self.words.is_empty()).then(|| self.read(rows))
    }
}

/// Reads the rows of one draw.
pub(super) struct Reader {
    position: Output,
    clip_vertex: Output,
    clip_distances: Output,
    cull_distances: Output,
    /// Primary, secondary, and the back's primary.
    colors: [Output; 3],
    coordinates: Output,
    fog: Output,
    viewport: Output,
    clamps_colors: bool,
}

impl Reader {
    pub fn new(stages: &Stages, setup: &Setup, compatibility: &Compatibility) -> Self {
        let find = |builtin: Builtin, is_flat_by_default: bool| {
            let (stage, last) = last_stage(stages)?;
            let outputs = &last.program.stage(stage)?.outputs;
            let (index, varying) = outputs.builtin(builtin).filter(|(_, varying)| varying.live)?;
            let start = setup.plan.offset(index as usize)? as usize;
            let is_flat = varying.qualifiers.interpolation.map_or(is_flat_by_default, |it| it == Interpolation::Flat);
            Some(Output { words: start..start + outputs.words(varying) as usize, is_flat })
        };
        let output = |builtin| find(builtin, false).unwrap_or_default();
        let back = if compatibility.two_sided { Builtin::BackColor } else { Builtin::FrontColor };
        let colors = [Builtin::FrontColor, Builtin::FrontSecondaryColor, back];
        Self {
            position: output(Builtin::Position),
            clip_vertex: output(Builtin::ClipVertex),
            clip_distances: output(Builtin::ClipDistance),
            cull_distances: output(Builtin::CullDistance),
            colors: colors.map(|color| find(color, compatibility.flat_shading).unwrap_or_default()),
            coordinates: output(Builtin::TexCoord),
            fog: output(Builtin::FogFragCoord),
            viewport: output(Builtin::ViewportIndex),
            clamps_colors: compatibility.clamp_vertex_colors,
        }
    }

    fn vertex(&self, rows: [&[u32]; 2]) -> ShadedVertex {
        let clamp = |value: f32| if self.clamps_colors { value.clamp(0.0, 1.0) } else { value };
        let [primary, secondary, back_color] = self.colors.each_ref().map(|color| color.read(rows).map(clamp));
        ShadedVertex {
            position: self.position.read(rows),
            clip_vertex: self.clip_vertex.written(rows),
            clip_distances: self.clip_distances.written(rows),
            colors: [primary, secondary],
            back_color,
            coordinates: bytemuck::cast(self.coordinates.read::<{ 4 * TEXTURE_COORDS as usize }>(rows)),
            fog: self.fog.read::<1>(rows)[0],
        }
    }

    /// `None` if a cull distance discards it.
    pub fn primitive(&self, vertices: Vertices, shape: Shape, primitive: &Primitive) -> Option<ShadedPrimitive> {
        let row = |&index: &u32| &vertices.words[index as usize * vertices.stride..];
        let (rows, provoking) = (primitive.vertices[..=shape as usize].iter().map(row), row(&primitive.provoking));
        let is_culled = |word: usize| rows.clone().all(|row| f32::from_bits(row[word]) < 0.0);
        let viewport = provoking[self.viewport.words.clone()].first().map(|&index| index as usize);
        (!self.cull_distances.words.clone().any(is_culled)).then(|| ShadedPrimitive {
            vertices: rows.map(|row| self.vertex([row, provoking])).collect(),
            viewport: viewport.filter(|&index| index < VIEWPORTS).unwrap_or(0),
            edges: primitive.edges,
            continues: primitive.continues,
        })
    }
}
