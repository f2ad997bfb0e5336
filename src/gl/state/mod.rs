//! A context's fixed-function state: the commands that check and set it. `get` reads it back.

mod current;
mod enable;
mod environment;
mod fragment;
mod generation;
mod hint;
mod legacy;
mod lighting;
mod matrix;
mod names;
mod raster;
mod viewport;

pub use current::{Component, CurrentValues, unpack_attribute};
pub use environment::{
    CombineFunction, CombineOperand, CombineSource, Combiner, Environment, EnvironmentMode, Environments,
};
pub use generation::{Generation, GenerationMode};
pub use legacy::{Clamp, LegacyState, ShadeModel};
pub use lighting::{
    ColorControl, Fog, FogMode, FogSource, Light, Lighting, Material, MaterialColors, lighting_parameter_shape,
};
pub use matrix::{Matrix, MatrixMode, MatrixStacks};
pub use names::Named;
pub use raster::LARGEST_POINT_OR_LINE;
pub use viewport::{VIEWPORT_BOUNDS, VIEWPORT_SIZE};

use super::legacy::RasterPosition;
use super::{Api, GlResult, ensure};
use crate::exec::state::RenderState;
use crate::glsl::limits::TEXTURE_COORDS;

#[derive(Clone)]
pub struct State {
    pub render: RenderState,
    pub clear: ClearValues,
    pub current: CurrentValues,
    /// OpenGL ES's promise of where primitives lie. It is kept only for queries.
    pub bounding_box: [f32; 8],
    pub seamless_cube_maps: bool,
    pub read_color_clamp: Clamp,
    pub matrices: MatrixStacks,
    pub lighting: Lighting,
    pub fog: Fog,
    pub environments: Environments,
    /// By coordinate set, then by coordinate.
    pub generations: [[Generation; 4]; TEXTURE_COORDS as usize],
    pub legacy: LegacyState,
    pub raster_position: RasterPosition,
    pub hints: hint::Hints,
    /// Whether the context has had a surface, which gives the viewports and scissors their first size.
    sized: bool,
}

#[derive(Clone)]
pub struct ClearValues {
    pub color: [f32; 4],
    pub depth: f64,
    pub stencil: i32,
}

impl State {
    pub fn new(api: Api) -> Self {
        let mut render = RenderState::default();
        // OpenGL ES has no switch for these: they are always on.
        render.color.encode_srgb = api.is_es() || api.is_es1();
        render.raster.point.size_from_program = api.is_es() || api.is_es1();
        render.raster.point.is_cut_by_viewport = api.is_es();
        Self {
            render,
            clear: ClearValues { color: [0.0; 4], depth: 1.0, stencil: 0 },
            current: CurrentValues::default(),
            bounding_box: [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
            seamless_cube_maps: api.is_es() && api.version >= (3, 0),
            read_color_clamp: Clamp::FixedOnly,
            matrices: MatrixStacks::default(),
            lighting: Lighting::default(),
            fog: Fog::default(),
            environments: Environments::default(),
            generations: [Generation::initial(); _],
            legacy: LegacyState::default(),
            raster_position: RasterPosition::default(),
            hints: hint::Hints::default(),
            sized: false,
        }
    }
}

/// The elements of indexed state that a command sets.
#[derive(Clone, Copy)]
pub enum Which {
    All,
    One(u32),
}

impl Which {
    fn of<'a, T>(self, elements: &'a mut [T], kind: &str) -> GlResult<&'a mut [T]> {
        match self {
            Self::All => Ok(elements),
            Self::One(index) => run_of(elements, index, 1, kind),
        }
    }
}

/// `count` elements of indexed state from `first` on, or `GL_INVALID_VALUE`.
fn run_of<'a, T>(elements: &'a mut [T], first: u32, count: usize, kind: &str) -> GlResult<&'a mut [T]> {
    let (end, limit) = (first as usize + count, elements.len());
    ensure!(end <= limit, InvalidValue, "there is no {kind} {}: the last is {}", end - 1, limit - 1);
    Ok(&mut elements[first as usize..end])
}

/// Clamps to [0, 1]. NaN becomes 0.
fn saturate(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}
