//! How primitives become fragments.

use super::Origin;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scissor {
    pub enabled: bool,
    /// x, y, width and height. The last two are not negative.
    pub rectangle: [i32; 4],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Faces {
    Front,
    #[default]
    Back,
    Both,
}

impl Faces {
    /// The places of these faces in state that is kept for front and back.
    pub fn indices(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::Both => 0..2,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Winding {
    Clockwise,
    #[default]
    CounterClockwise,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PolygonMode {
    Point,
    Line,
    #[default]
    Fill,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Raster {
    pub discard: bool,
    pub point: Point,
    pub line: Line,
    pub polygon: Polygon,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub size: f32,
    pub size_from_program: bool,
    /// The viewport cuts a point's square (GL ES 3.2 §12.5). Otherwise its centre keeps or discards all of it.
    pub is_cut_by_viewport: bool,
    pub fade_threshold: f32,
    pub sprite_origin: Origin,
}

impl Default for Point {
    fn default() -> Self {
        Self {
            size: 1.0,
            size_from_program: false,
            is_cut_by_viewport: false,
            fade_threshold: 1.0,
            sprite_origin: Origin::UpperLeft,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub width: f32,
    pub smooth: bool,
}

impl Default for Line {
    fn default() -> Self {
        Self { width: 1.0, smooth: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygon {
    pub smooth: bool,
    pub cull: bool,
    pub culled_faces: Faces,
    pub front: Winding,
    /// Front and back.
    pub modes: [PolygonMode; 2],
    /// Whether depth is offset, for each [`PolygonMode`].
    pub offset_modes: [bool; 3],
    pub offset_factor: f32,
    pub offset_units: f32,
    pub offset_clamp: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Multisample {
    pub enabled: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub uses_coverage: bool,
    pub coverage: f32,
    pub invert_coverage: bool,
    pub uses_mask: bool,
    pub mask: u32,
    pub sample_shading: bool,
    pub min_sample_shading: f32,
}

impl Default for Multisample {
    fn default() -> Self {
        Self {
            enabled: true,
            alpha_to_coverage: false,
            alpha_to_one: false,
            uses_coverage: false,
            coverage: 1.0,
            invert_coverage: false,
            uses_mask: false,
            mask: u32::MAX,
            sample_shading: false,
            min_sample_shading: 0.0,
        }
    }
}
