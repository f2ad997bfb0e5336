//! Clipping against the depth range, the guard band and the application's planes (GL 4.6 §13.7).

use smallvec::SmallVec;

use super::view::{Corner, GUARD_BAND, View};

/// A point of a primitive. Doubles keep the cut edges of neighbours together.
#[derive(Clone, Copy)]
pub struct ClipVertex {
    position: [f64; 4],
    /// Of the primitive's three vertices.
    weights: [f64; 3],
    /// Whether the edge that starts here is drawn in line mode.
    pub starts_edge: bool,
}

impl ClipVertex {
    pub fn new(position: [f32; 4], index: usize, starts_edge: bool) -> Self {
        Self { position: position.map(f64::from), weights: [0, 1, 2].map(|at| f64::from(at == index)), starts_edge }
    }

    /// `None` for the eye itself, and for coordinates that are not numbers.
    pub fn project(&self, view: &View) -> Option<Corner> {
        let position = self.position.map(|coordinate| coordinate as f32);
        let is_usable = position[3] > 0.0 && position.iter().all(|coordinate| coordinate.is_finite());
        is_usable.then(|| view.project(position, [self.weights[1] as f32, self.weights[2] as f32]).0)
    }
}

/// Keeps what is at a distance that is not negative.
#[derive(Clone, Copy)]
pub enum Plane {
    /// Coefficients for clip coordinates.
    Volume([f64; 4]),
    /// The distances of the primitive's three vertices.
    Distances([f32; 3]),
}

impl Plane {
    pub fn of_view(view: &View) -> impl Iterator<Item = Self> + use<> {
        let between = |axis: usize, scale: f32, offset: f32, [low, high]: [f32; 2]| {
            [(1.0, low), (-1.0, high)].map(|(sign, limit)| {
                let mut plane = [0.0, 0.0, 0.0, sign * (f64::from(offset) - f64::from(limit))];
                plane[axis] = sign * f64::from(scale);
                Self::Volume(plane)
            })
        };
        let guard = |axis| between(axis, view.scale[axis], view.offset[axis], GUARD_BAND);
        let depth = (view.depths[1] == 1.0).then(|| between(2, 1.0, 0.0, view.depths));
        depth.into_iter().chain([guard(0), guard(1)]).flatten()
    }

    fn distance(&self, vertex: &ClipVertex) -> f64 {
        match self {
            Self::Volume(plane) => plane.iter().zip(vertex.position).map(|(a, b)| a * b).sum(),
            Self::Distances(distances) => {
                let terms = distances.iter().zip(vertex.weights).filter(|(_, weight)| *weight != 0.0);
                terms.map(|(&distance, weight)| f64::from(distance.clamp(f32::MIN, f32::MAX)) * weight).sum()
            }
        }
    }

    fn keeps(&self, vertex: &ClipVertex) -> bool {
        self.distance(vertex) >= 0.0
    }

    /// Always from the inside out, so that both owners of an edge get the same point.
    fn cut(&self, inside: &ClipVertex, outside: &ClipVertex, starts_edge: bool) -> ClipVertex {
        let near = self.distance(inside);
        let part = near / (near - self.distance(outside));
        let mix = |from: f64, to: f64| from + (to - from) * part;
        ClipVertex {
            position: std::array::from_fn(|at| mix(inside.position[at], outside.position[at])),
            weights: std::array::from_fn(|at| mix(inside.weights[at], outside.weights[at])),
            starts_edge,
        }
    }
}

pub type Polygon = SmallVec<[ClipVertex; 8]>;

pub fn polygon(mut polygon: Polygon, planes: impl Iterator<Item = Plane>) -> Polygon {
    for plane in planes {
        if polygon.iter().all(|vertex| plane.keeps(vertex)) {
            continue;
        }
        let mut kept = Polygon::new();
        for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            match (plane.keeps(from), plane.keeps(to)) {
                (true, true) => kept.push(*from),
                (true, false) => kept.extend([*from, plane.cut(from, to, true)]),
                (false, true) => kept.push(plane.cut(to, from, from.starts_edge)),
                (false, false) => {}
            }
        }
        polygon = kept;
    }
    polygon
}

pub fn line(ends: [ClipVertex; 2], mut planes: impl Iterator<Item = Plane>) -> Option<[ClipVertex; 2]> {
    planes.try_fold(ends, |[from, to], plane| match (plane.keeps(&from), plane.keeps(&to)) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, plane.cut(&from, &to, true)]),
        (false, true) => Some([plane.cut(&to, &from, true), to]),
        (false, false) => None,
    })
}
