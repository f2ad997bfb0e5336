//! Primitives taken as they leave the vertex stages, for the commands that do not rasterize them.

use super::resources::Stages;
use super::setup::{Setup, last_stage};
use crate::exec::raster::{Primitive, Shape, Vertices};
use crate::exec::state::CLIP_DISTANCES;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::limits::TEXTURE_COORDS;
use smallvec::SmallVec;

/// The built-in outputs of a vertex.
#[derive(Clone, Copy)]
pub struct ShadedVertex {
    pub position: [f32; 4],
    pub clip_vertex: Option<[f32; 4]>,
    pub clip_distances: Option<[f32; CLIP_DISTANCES]>,
    /// Primary and secondary.
    pub colors: [[f32; 4]; 2],
    pub coordinates: [[f32; 4]; TEXTURE_COORDS as usize],
    pub fog: f32,
}

/// One, two or three vertices.
pub type ShadedPrimitive = SmallVec<[ShadedVertex; 3]>;

/// What the shader does not write is (0, 0, 0, 1).
fn output<const N: usize>(stages: &Stages, setup: &Setup, row: &[u32], builtin: Builtin) -> Option<[f32; N]> {
    let (stage, last) = last_stage(stages)?;
    let outputs = &last.program.stage(stage)?.outputs;
    let (index, varying) = outputs.builtin(builtin).filter(|(_, varying)| varying.live)?;
    let words = row.get(setup.plan.offset(index as usize)? as usize..)?.get(..outputs.words(varying) as usize)?;
    Some(std::array::from_fn(|at| words.get(at).map_or(f32::from(at % 4 == 3), |&word| f32::from_bits(word))))
}

pub(super) fn shaded(
    stages: &Stages,
    setup: &Setup,
    vertices: Vertices,
    shape: Shape,
    primitive: &Primitive,
) -> ShadedPrimitive {
    const UNWRITTEN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
    let vertex = |&row: &u32| {
        let row = &vertices.words[row as usize * vertices.stride..];
        let vector = |builtin| output(stages, setup, row, builtin);
        let coordinates = output::<{ 4 * TEXTURE_COORDS as usize }>(stages, setup, row, Builtin::TexCoord);
        ShadedVertex {
            position: vector(Builtin::Position).unwrap_or(UNWRITTEN),
            clip_vertex: vector(Builtin::ClipVertex),
            clip_distances: output(stages, setup, row, Builtin::ClipDistance),
            colors: [Builtin::FrontColor, Builtin::FrontSecondaryColor].map(|color| vector(color).unwrap_or(UNWRITTEN)),
            coordinates: coordinates.map_or([UNWRITTEN; _], bytemuck::cast),
            fog: vector(Builtin::FogFragCoord).map_or(0.0, |fog| fog[0]),
        }
    };
    primitive.vertices[..=shape as usize].iter().map(vertex).collect()
}
