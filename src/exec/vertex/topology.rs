//! Which vertices of a run make each primitive (GL 4.6 §10.1).

use crate::exec::state::ProvokingVertex;
use std::ops::Range;

/// How a draw joins its vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
    LinesAdjacency,
    LineStripAdjacency,
    TrianglesAdjacency,
    TriangleStripAdjacency,
    /// With the vertices in each.
    Patches(u32),
}

/// What is known of a primitive beside its corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connectivity {
    /// Bit `i` is set if the edge from corner `i` to the next is on the boundary of the polygon.
    pub edges: u8,
    /// Whether it carries on the line strip or the polygon of the primitive before it.
    pub continues: bool,
}

impl Connectivity {
    pub const SEPARATE: Self = Self { edges: 0b111, continues: false };
}

use Topology::*;

impl Topology {
    /// The vertices that the first step takes, and that each further one takes. A step is one primitive, or for quads
    /// two triangles.
    fn pace(self) -> (u32, u32) {
        match self {
            Points => (1, 1),
            Lines => (2, 2),
            LineLoop | LineStrip => (2, 1),
            Triangles => (3, 3),
            TriangleStrip | TriangleFan | Polygon => (3, 1),
            Quads | LinesAdjacency => (4, 4),
            QuadStrip => (4, 2),
            LineStripAdjacency => (4, 1),
            TrianglesAdjacency => (6, 6),
            TriangleStripAdjacency => (6, 2),
            Patches(vertices) => (vertices, vertices),
        }
    }

    /// The corners of each primitive that it gives, with the adjacent ones.
    pub fn corners(self) -> usize {
        if matches!(self, Quads | QuadStrip) { 3 } else { self.pace().0 as usize }
    }

    /// Which of the corners remain when adjacency is ignored.
    pub fn main_corners(self) -> &'static [usize] {
        match self {
            Points | Patches(_) => &[0],
            Lines | LineLoop | LineStrip => &[0, 1],
            LinesAdjacency | LineStripAdjacency => &[1, 2],
            TrianglesAdjacency | TriangleStripAdjacency => &[0, 2, 4],
            Triangles | TriangleStrip | TriangleFan | Quads | QuadStrip | Polygon => &[0, 1, 2],
        }
    }

    /// Whether edge flags apply (GL 4.6 compatibility §10.1.17).
    pub fn has_edge_flags(self) -> bool {
        matches!(self, Triangles | Quads | Polygon)
    }

    /// The steps that a run of vertices holds.
    pub fn steps(self, vertices: u32) -> u32 {
        let (first, each) = self.pace();
        vertices.checked_sub(first).map_or(0, |rest| rest / each + 1 + u32::from(self == LineLoop))
    }

    /// How many steps take about this many vertices. At least one.
    pub fn steps_within(self, vertices: usize) -> u32 {
        (vertices as u32 / self.pace().1).max(1)
    }

    /// Whether any step can return to the first vertex of the run.
    pub fn has_hub(self) -> bool {
        matches!(self, LineLoop | TriangleFan | Polygon)
    }

    /// The positions that some steps use in a run of `total` steps, apart from the hub.
    pub fn window(self, steps: Range<u32>, total: u32) -> Range<u32> {
        let (first, each) = self.pace();
        let end = |steps: u32| (steps - 1) * each + first;
        match self {
            LineLoop => steps.start..end(steps.end).min(total),
            TriangleStripAdjacency => steps.start.saturating_sub(1) * each..end(steps.end.saturating_add(1).min(total)),
            _ => steps.start * each..end(steps.end),
        }
    }

    /// Gives the positions of the corners of each primitive of one step, in a run of `total` steps. The winding is
    /// that of the whole run, and the provoking vertex is the first or the last main corner (GL 4.6 table 13.2).
    /// A patch is given by its first position.
    #[inline]
    pub fn join(self, step: u32, total: u32, provoking: ProvokingVertex, mut emit: impl FnMut(&[u32], Connectivity)) {
        let (i, first_provokes, is_odd) = (step * self.pace().1, provoking == ProvokingVertex::First, step % 2 == 1);
        let (separate, is_last) = (Connectivity::SEPARATE, step + 1 == total);
        let chained = Connectivity { continues: step > 0, ..separate };
        let mut quad = |[a, b, c, d]: [u32; 4]| {
            let halves = if first_provokes {
                [([a, b, c], 0b011), ([a, c, d], 0b110)]
            } else {
                [([a, b, d], 0b101), ([b, c, d], 0b011)]
            };
            for (half, (corners, edges)) in halves.into_iter().enumerate() {
                emit(&corners, Connectivity { edges, continues: half == 1 });
            }
        };
        match self {
            Quads => quad([i, i + 1, i + 2, i + 3]),
            QuadStrip if first_provokes => quad([i, i + 1, i + 3, i + 2]),
            QuadStrip => quad([i + 2, i, i + 1, i + 3]),
            Points | Patches(_) => emit(&[i], separate),
            Lines => emit(&[i, i + 1], separate),
            LineLoop if is_last => emit(&[i, 0], chained),
            LineLoop | LineStrip => emit(&[i, i + 1], chained),
            TriangleStrip if is_odd && first_provokes => emit(&[i, i + 2, i + 1], separate),
            TriangleStrip if is_odd => emit(&[i + 1, i, i + 2], separate),
            Triangles | TriangleStrip => emit(&[i, i + 1, i + 2], separate),
            TriangleFan if first_provokes => emit(&[i + 1, i + 2, 0], separate),
            TriangleFan => emit(&[0, i + 1, i + 2], separate),
            Polygon => {
                let (opens, closes) = (u8::from(step == 0), u8::from(is_last));
                if first_provokes {
                    emit(&[0, i + 1, i + 2], Connectivity { edges: opens | 0b010 | closes << 2, ..chained });
                } else {
                    emit(&[i + 1, i + 2, 0], Connectivity { edges: 0b001 | closes << 1 | opens << 2, ..chained });
                }
            }
            LinesAdjacency => emit(&[i, i + 1, i + 2, i + 3], separate),
            LineStripAdjacency => emit(&[i, i + 1, i + 2, i + 3], chained),
            TrianglesAdjacency => emit(&[i, i + 1, i + 2, i + 3, i + 4, i + 5], separate),
            TriangleStripAdjacency => {
                // GL 4.6 table 10.1.
                let (before, after) = (if step == 0 { 1 } else { i - 2 }, if is_last { i + 5 } else { i + 6 });
                let corners = match (is_odd, first_provokes) {
                    (false, _) => [i, before, i + 2, after, i + 4, i + 3],
                    (true, false) => [i + 2, before, i, i + 3, i + 4, after],
                    (true, true) => [i, i + 3, i + 4, after, i + 2, before],
                };
                emit(&corners, separate);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn primitives(topology: Topology, vertices: u32, provoking: ProvokingVertex) -> Vec<Vec<u32>> {
        let (total, mut all) = (topology.steps(vertices), Vec::new());
        for step in 0..total {
            let window = topology.window(step..step + 1, total);
            topology.join(step, total, provoking, |corners, _| {
                assert!(corners.iter().all(|at| window.contains(at) || *at == 0 && topology.has_hub()));
                all.push(corners.to_vec());
            });
            assert!(window.end <= vertices);
        }
        all
    }

    #[test]
    fn runs_are_joined_as_the_specification_lists() {
        use ProvokingVertex::{First, Last};
        let rows: [(_, _, _, &[&[u32]]); 9] = [
            (Triangles, 5, Last, &[&[0, 1, 2]]),
            (LineLoop, 1, Last, &[]),
            (LineLoop, 3, Last, &[&[0, 1], &[1, 2], &[2, 0]]),
            (TriangleStrip, 4, Last, &[&[0, 1, 2], &[2, 1, 3]]),
            (TriangleStrip, 4, First, &[&[0, 1, 2], &[1, 3, 2]]),
            (TriangleFan, 4, First, &[&[1, 2, 0], &[2, 3, 0]]),
            (QuadStrip, 5, Last, &[&[2, 0, 3], &[0, 1, 3]]),
            (Polygon, 4, Last, &[&[1, 2, 0], &[2, 3, 0]]),
            (TriangleStripAdjacency, 11, Last, &[&[0, 1, 2, 6, 4, 3], &[4, 0, 2, 5, 6, 8], &[4, 2, 6, 9, 8, 7]]),
        ];
        for (topology, vertices, provoking, expected) in rows {
            assert_eq!(primitives(topology, vertices, provoking), expected, "{topology:?}");
        }
    }
}
