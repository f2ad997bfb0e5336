//! From primitives to [`WindowPrimitive`]s: culling, clipping, the viewport, and the rules of each shape.

mod clip;
mod cull;
mod line;
mod point;
mod polygon;
mod view;

use smallvec::SmallVec;

use self::clip::{ClipVertex, Plane};
use self::view::{Corner, View};
use super::vector::Vector;
use super::window_primitive::{Bounds, CENTRE, Fixed, PIXEL, SUBPIXEL_BITS, Source, WindowPrimitive};
use super::{Draw, Primitive, Shape, Vertices};
use crate::exec::allocation::{self, OutOfMemory};
use crate::exec::state::{CLIP_DISTANCES, VIEWPORTS};

/// The weights of the second and third vertex, at each vertex.
const VERTEX_WEIGHTS: [[f32; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

/// How the distance of a vertex from an enabled plane is found.
enum Distance {
    Word(usize),
    /// The product of the plane with the four words from this one on.
    Product(usize, [f32; 4]),
}

/// What setting up needs of one draw.
pub struct Setup<'a> {
    draw: Draw<'a>,
    views: SmallVec<[View; 1]>,
    distances: SmallVec<[Distance; 2]>,
    multisample: bool,
}

/// Sets up the primitives of one run.
struct Builder<'a> {
    setup: &'a Setup<'a>,
    vertices: Vertices<'a>,
    output: &'a mut Vec<WindowPrimitive>,
    /// The fragments of a stippled line so far.
    stipple: &'a mut u32,
    /// The primitives that clipping has let through.
    unclipped: u64,
    /// Whether there was room for all the output.
    outcome: Result<(), OutOfMemory>,
}

impl<'a> Setup<'a> {
    pub fn new(draw: Draw<'a>) -> Self {
        let (linkage, compatibility) = (draw.linkage, draw.compatibility);
        let distance = |plane: usize| match linkage.clip_vertex.or(linkage.position) {
            _ if !linkage.clip_distances.is_empty() => linkage.clip_distances.clone().nth(plane).map(Distance::Word),
            vertex => vertex.map(|vertex| Distance::Product(vertex, compatibility.eye_planes[plane])),
        };
        let enabled = (0..CLIP_DISTANCES).filter(|&plane| draw.state.clipping.distances[plane]);
        let views = if linkage.viewport.is_some() { VIEWPORTS } else { 1 };
        Self {
            draw,
            views: (0..views).map(|index| View::new(&draw, index)).collect(),
            distances: enabled.filter_map(distance).collect(),
            multisample: draw.is_multisample(),
        }
    }

    /// Appends some primitives in window coordinates, and says how many of them were not clipped away.
    pub fn run<V: Vector>(
        &self,
        vertices: Vertices<'_>,
        shape: Shape,
        primitives: &[Primitive],
        stipple: &mut u32,
        output: &mut Vec<WindowPrimitive>,
    ) -> Result<u64, OutOfMemory> {
        allocation::reserve_scratch(output, primitives.len())?;
        let mut builder = Builder { setup: self, vertices, output, stipple, unclipped: 0, outcome: Ok(()) };
        match shape {
            Shape::Point => primitives.iter().for_each(|primitive| builder.add_point(primitive)),
            Shape::Line => primitives.iter().for_each(|primitive| builder.add_line(primitive)),
            Shape::Triangle => builder.add_triangles::<V>(primitives),
        }
        builder.outcome.map(|()| builder.unclipped)
    }
}

impl<'a> Builder<'a> {
    /// `None` if a cull distance discards the primitive, which has `count` vertices.
    #[inline(always)]
    fn source(&self, primitive: &Primitive, count: usize) -> Option<Source> {
        let (linkage, stride) = (self.setup.draw.linkage, self.vertices.stride as u32);
        let rows = each!(at < 3 => primitive.vertices[if at < count { at } else { 0 }] * stride);
        let is_culled = |word| rows.iter().all(|&row| self.float(row, word) < 0.0);
        if !linkage.cull_distances.is_empty() && linkage.cull_distances.clone().any(is_culled) {
            return None;
        }
        let provoking = primitive.provoking * stride;
        // An index that is out of range may draw anywhere (GL 4.6 §9.8, §13.8.1).
        let index = |word: Option<usize>, limit: u32| {
            word.map(|word| self.vertices.words[provoking as usize + word]).filter(|&index| index < limit).unwrap_or(0)
        };
        let layer = index(linkage.layer, self.setup.draw.targets.extent.layers) as u16;
        let viewport = index(linkage.viewport, VIEWPORTS as u32) as u8;
        Some(Source { rows, provoking, id: primitive.id, layer, viewport, is_back: false })
    }

    #[inline(always)]
    fn view(&self, source: &Source) -> &'a View {
        &self.setup.views[usize::from(source.viewport)]
    }

    #[inline(always)]
    fn float(&self, row: u32, word: usize) -> f32 {
        f32::from_bits(self.vertices.words[row as usize + word])
    }

    #[inline(always)]
    fn vector(&self, row: u32, word: usize) -> [f32; 4] {
        let words = &self.vertices.words[row as usize + word..][..4];
        each!(at < 4 => f32::from_bits(words[at]))
    }

    #[inline(always)]
    fn position(&self, row: u32) -> [f32; 4] {
        self.setup.draw.linkage.position.map_or([0.0, 0.0, 0.0, 1.0], |word| self.vector(row, word))
    }

    fn distance(&self, distance: &Distance, row: u32) -> f32 {
        match *distance {
            Distance::Word(word) => self.float(row, word),
            Distance::Product(word, plane) => self.vector(row, word).iter().zip(plane).map(|(a, b)| a * b).sum(),
        }
    }

    /// The corners of a primitive that needs no clipping.
    #[inline(always)]
    fn project<const N: usize>(&self, source: &Source) -> Option<[Corner; N]> {
        let view = self.view(source);
        let (mut corners, mut is_inside) = ([Corner::default(); N], true);
        for at in 0..N {
            let projected = view.project(self.position(source.rows[at]), VERTEX_WEIGHTS[at]);
            (corners[at], is_inside) = (projected.0, is_inside & projected.1);
        }
        let keeps = |distance| source.rows[..N].iter().all(|&row| self.distance(distance, row) >= 0.0);
        (is_inside && self.setup.distances.iter().all(keeps)).then_some(corners)
    }

    fn clip_vertex(&self, source: &Source, index: usize, edges: u8) -> ClipVertex {
        ClipVertex::new(self.position(source.rows[index]), index, edges >> index & 1 != 0)
    }

    fn planes(&self, source: &Source) -> impl Iterator<Item = Plane> {
        let user = self.setup.distances.iter();
        let user = user.map(|distance| Plane::Distances(source.rows.map(|row| self.distance(distance, row))));
        Plane::of_view(self.view(source)).chain(user)
    }

    /// What the low and the high side of a box gain before they are rounded down to pixels.
    #[inline(always)]
    fn roundings(&self) -> [i32; 2] {
        if self.setup.multisample { [0, PIXEL - 1] } else { [PIXEL - 1 - CENTRE[0]; 2] }
    }

    /// The pixels that have a sample in the box from `low` up to but not including `high`.
    #[inline(always)]
    fn pixels_between(&self, low: Fixed, high: Fixed) -> Bounds {
        let [below, above] = self.roundings();
        Bounds {
            low: each!(axis < 2 => (low[axis] + below) >> SUBPIXEL_BITS),
            high: each!(axis < 2 => (high[axis] + above) >> SUBPIXEL_BITS),
        }
    }

    #[inline(always)]
    fn push(&mut self, primitive: WindowPrimitive) {
        if !primitive.bounds.is_empty() {
            match allocation::reserve_scratch(self.output, 1) {
                Ok(()) => self.output.push(primitive),
                refusal => self.outcome = refusal,
            }
        }
    }
}
