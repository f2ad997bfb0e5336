//! Clipping, the viewport and culling for what is not rasterized (GL 4.6 compatibility §13.7, §13.8, §14.6.1).
//!
//! The rasterizer clips only to a guard band and makes no vertices. Selection and feedback report the vertices of exact
//! clipping, so they have their own.

use crate::exec::state::{CLIP_DISTANCES, ClipDepth, Origin, PolygonMode, Winding};
use crate::gl::Context;
use crate::gl::draw::{ShadedPrimitive, ShadedVertex};
use smallvec::SmallVec;
use std::array::from_fn;

/// The six planes of the view volume, and then the application's.
const PLANES: usize = 6 + CLIP_DISTANCES;

#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    /// In clip coordinates. In a [`Clipped`], in window coordinates with the clip w.
    pub position: [f32; 4],
    /// Of the front and the back. In a [`Clipped`], the first is the one that shows.
    pub colors: [[f32; 4]; 2],
    pub coordinates: [f32; 4],
    pub distances: [f32; PLANES],
    /// Whether the edge that starts here is a boundary.
    pub starts_edge: bool,
}

type Vertices = SmallVec<[Vertex; 4]>;

/// What is left of a primitive: nothing, a point, a line or a polygon.
#[derive(Default)]
pub(super) struct Clipped {
    pub vertices: Vertices,
    /// Of a polygon.
    pub mode: PolygonMode,
}

impl Vertex {
    fn is_inside(&self, plane: usize) -> bool {
        self.distances[plane] >= 0.0
    }

    /// Where the way to a vertex outside meets a plane.
    fn cut(&self, outside: &Self, plane: usize, starts_edge: bool) -> Self {
        let near = f64::from(self.distances[plane]);
        let part = near / (near - f64::from(outside.distances[plane]));
        let mix = |from: f32, to: f32| (f64::from(from) + (f64::from(to) - f64::from(from)) * part) as f32;
        let mix_vector = |from: [f32; 4], to: [f32; 4]| from_fn(|at| mix(from[at], to[at]));
        Self {
            position: mix_vector(self.position, outside.position),
            colors: from_fn(|face| mix_vector(self.colors[face], outside.colors[face])),
            coordinates: mix_vector(self.coordinates, outside.coordinates),
            distances: from_fn(|at| mix(self.distances[at], outside.distances[at])),
            starts_edge,
        }
    }
}

fn clip_to(vertices: Vertices, plane: usize) -> Vertices {
    if vertices.iter().all(|vertex| vertex.is_inside(plane)) {
        return vertices;
    }
    let mut kept = Vertices::new();
    match &vertices[..] {
        [from, to] if from.is_inside(plane) => kept.extend([*from, from.cut(to, plane, true)]),
        [from, to] if to.is_inside(plane) => kept.extend([to.cut(from, plane, true), *to]),
        _ => {
            for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
                match (from.is_inside(plane), to.is_inside(plane)) {
                    (true, true) => kept.push(*from),
                    (true, false) => kept.extend([*from, from.cut(to, plane, true)]),
                    (false, true) => kept.push(to.cut(from, plane, from.starts_edge)),
                    (false, false) => {}
                }
            }
        }
    }
    kept
}

/// Positive if the vertices go counterclockwise.
fn doubled_area(vertices: &[Vertex]) -> f64 {
    let side = |to: &Vertex, axis: usize| f64::from(to.position[axis]) - f64::from(vertices[0].position[axis]);
    vertices.windows(2).map(|pair| side(&pair[0], 0) * side(&pair[1], 1) - side(&pair[1], 0) * side(&pair[0], 1)).sum()
}

impl Context {
    /// How far a vertex is inside each plane. One that does not clip gives zero.
    pub(super) fn plane_distances(&self, vertex: &ShadedVertex) -> [f32; PLANES] {
        let (clipping, matrices, [x, y, z, w]) = (&self.state.render.clipping, &self.state.matrices, vertex.position);
        let near = if clipping.depth == ClipDepth::ZeroToOne { z } else { w + z };
        let [near, far] = if clipping.depth_clamp { [w; 2] } else { [near, w - z] };
        let user = |plane: usize| match vertex.clip_distances {
            _ if !clipping.distances[plane] => 0.0,
            Some(distances) => distances[plane],
            None => {
                let eye = vertex.clip_vertex.unwrap_or(vertex.position);
                (0..4).map(|axis| eye[axis] * matrices.clip_planes[plane][axis] as f32).sum()
            }
        };
        from_fn(|plane| [w + x, w - x, w + y, w - y, near, far].get(plane).copied().unwrap_or_else(|| user(plane - 6)))
    }

    /// From clip coordinates.
    pub(super) fn to_window(&self, viewport: usize, [x, y, z, w]: [f32; 4]) -> [f32; 4] {
        let render = &self.state.render;
        let [left, bottom, width, height] = render.viewports[viewport].rectangle;
        let y = if render.clipping.origin == Origin::UpperLeft { -y } else { y };
        let z = if render.clipping.depth == ClipDepth::ZeroToOne { z / w } else { (z / w + 1.0) / 2.0 };
        [left + (x / w + 1.0) * width / 2.0, bottom + (y / w + 1.0) * height / 2.0, self.window_depth(viewport, z), w]
    }

    pub(super) fn window_depth(&self, viewport: usize, z: f32) -> f32 {
        let [near, far] = self.state.render.viewports[viewport].depth_range;
        (near + f64::from(z.clamp(0.0, 1.0)) * (far - near)) as f32
    }

    pub(super) fn clip(&self, primitive: &ShadedPrimitive) -> Clipped {
        let whole = primitive.vertices.iter().zip(0..).map(|(vertex, at)| Vertex {
            position: vertex.position,
            colors: [vertex.colors[0], vertex.back_color],
            coordinates: vertex.coordinates[0],
            distances: self.plane_distances(vertex),
            starts_edge: primitive.edges >> at & 1 != 0,
        });
        let mut vertices = (0..PLANES).fold(whole.collect(), clip_to);
        vertices.iter_mut().for_each(|vertex| vertex.position = self.to_window(primitive.viewport, vertex.position));
        // The eye itself is inside every plane, and has no place in the window.
        if vertices.iter().flat_map(|vertex| vertex.position).any(|coordinate| !coordinate.is_finite()) {
            return Clipped::default();
        }
        if vertices.len() < 3 {
            return Clipped { vertices, ..Clipped::default() };
        }
        let (render, area) = (&self.state.render, doubled_area(&vertices));
        let polygon = &render.raster.polygon;
        let is_flipped = (polygon.front == Winding::Clockwise) != (render.clipping.origin == Origin::UpperLeft);
        let face = usize::from(if is_flipped { area >= 0.0 } else { area <= 0.0 });
        if polygon.cull && polygon.culled_faces.indices().contains(&face) {
            return Clipped::default();
        }
        vertices.iter_mut().for_each(|vertex| vertex.colors[0] = vertex.colors[face]);
        Clipped { vertices, mode: polygon.modes[face] }
    }
}
