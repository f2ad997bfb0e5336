//! The tessellation primitive generator (GL 4.6 §11.2.2).

use crate::glsl::limits::TESS_GEN_LEVEL;
use crate::glsl::tree::{Primitive, Spacing, Winding};
use crate::link::table::Tessellation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub outer: [f32; 4],
    pub inner: [f32; 2],
}

const GRID: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

/// How one edge is cut.
#[derive(Clone, Copy)]
struct Subdivision {
    segments: u32,
    /// The reciprocal of the length of every segment but the two shorter ones, which lie nearest the middle.
    level: f32,
}

impl Subdivision {
    fn new(level: f32, spacing: Spacing) -> Self {
        let most = TESS_GEN_LEVEL as f32;
        let within = |least: f32, most: f32| level.max(least).min(most);
        let level = match spacing {
            Spacing::Equal => within(1.0, most).ceil(),
            Spacing::FractionalEven => within(2.0, most),
            Spacing::FractionalOdd => within(1.0, most - 1.0),
        };
        let whole = level.ceil() as u32;
        let segments = match spacing {
            Spacing::Equal => whole,
            Spacing::FractionalEven => whole.next_multiple_of(2),
            Spacing::FractionalOdd => whole | 1,
        };
        Self { segments, level }
    }

    /// An inner level of one counts as a little more, once any other level is above one. With odd spacing that
    /// puts the inner vertices on the edge, so they make no inner triangle (GL 4.6 §A.4, rule 6).
    fn inner(level: f32, spacing: Spacing) -> Self {
        match Self::new(level, spacing) {
            Self { segments: 1, level } if spacing == Spacing::FractionalOdd => Self { segments: 3, level },
            Self { segments: 1, .. } => Self::new(2.0, spacing),
            cuts => cuts,
        }
    }

    /// Where a cut lies. Each is a multiple of 2^-24, so that 1 - x is exact and edges are symmetric (GL 4.6 §A.4).
    fn at(self, cut: u32) -> f32 {
        if 2 * cut > self.segments {
            return 1.0 - self.at(self.segments - cut);
        }
        let length = 1.0 / f64::from(self.level);
        let place = match self.segments - 2 * cut {
            0 => 0.5,
            1 => 0.5 - length / 2.0,
            _ => f64::from(cut) * length,
        };
        ((place * GRID).round() / GRID) as f32
    }
}

/// The vertices along one side of a ring, counter-clockwise, each with how far along the side it is.
type Side = Vec<(u32, f32)>;

/// The vertices and primitives of one patch.
#[derive(Default)]
pub struct Mesh {
    /// The values of `gl_TessCoord`. Each vertex occurs once, though two may coincide.
    pub coordinates: Vec<[f32; 3]>,
    /// One, two or three for each primitive.
    pub corners: Vec<u32>,
}

/// The corners of each primitive that a mode gives.
pub fn corners(mode: Tessellation) -> usize {
    match mode.primitive {
        _ if mode.point_mode => 1,
        Primitive::Isolines => 2,
        _ => 3,
    }
}

impl Mesh {
    pub fn generate(&mut self, mode: Tessellation, levels: Levels) {
        self.coordinates.clear();
        self.corners.clear();
        let outer_count = match mode.primitive {
            Primitive::Isolines => 2,
            Primitive::Quads => 4,
            _ => 3,
        };
        if !levels.outer[..outer_count].iter().all(|&level| level > 0.0) {
            return;
        }
        match mode.primitive {
            Primitive::Isolines => self.isolines(levels, mode.spacing),
            Primitive::Quads => self.quad(levels, mode.spacing),
            _ => self.triangle(levels, mode.spacing),
        }
        if mode.point_mode {
            self.corners.clear();
            // The order is ours to choose (GL 4.6 §11.2.2). Other drivers end a lone triangle at u = 1.
            self.corners.extend((0..self.coordinates.len() as u32).rev());
        } else if corners(mode) == 3 && mode.winding == Winding::Clockwise {
            self.corners.chunks_exact_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
    }

    fn add(&mut self, coordinate: [f32; 3]) -> u32 {
        self.coordinates.push(coordinate);
        self.coordinates.len() as u32 - 1
    }

    fn isolines(&mut self, levels: Levels, spacing: Spacing) {
        let (lines, along) =
            (Subdivision::new(levels.outer[0], Spacing::Equal), Subdivision::new(levels.outer[1], spacing));
        for line in 0..lines.segments {
            for cut in 0..=along.segments {
                let vertex = self.add([along.at(cut), lines.at(line), 0.0]);
                if cut > 0 {
                    self.corners.extend([vertex - 1, vertex]);
                }
            }
        }
    }

    /// A closed ring of `N` sides, whose side `i` has the cuts from `inset` to that many before the end of `cuts[i]`.
    fn ring<const N: usize>(
        &mut self,
        cuts: [Subdivision; N],
        inset: u32,
        place: impl Fn(usize, f32) -> [f32; 3],
    ) -> [Side; N] {
        let start = self.coordinates.len() as u32;
        std::array::from_fn(|side| {
            let (cuts, end) = (cuts[side], cuts[side].segments - inset);
            let mut vertices: Side =
                (inset..end).map(|cut| (self.add(place(side, cuts.at(cut))), cuts.at(cut))).collect();
            let next = if side + 1 == N { start } else { self.coordinates.len() as u32 };
            vertices.push((next, cuts.at(end)));
            vertices
        })
    }

    /// Fills the band between a side and the one inside it.
    fn stitch<'a>(&mut self, mut outer: &'a [(u32, f32)], mut inner: &'a [(u32, f32)]) {
        let middle = |side: &[(u32, f32)]| side.get(1).map_or(f32::INFINITY, |next| side[0].1 + next.1);
        while outer.len() + inner.len() > 2 {
            let (base, apex) = (outer[0].0, inner[0].0);
            let side = if middle(outer) <= middle(inner) { &mut outer } else { &mut inner };
            *side = &side[1..];
            self.corners.extend([base, side[0].0, apex]);
        }
    }

    fn triangle(&mut self, levels: Levels, spacing: Spacing) {
        // A point of the ring whose corners are level with the cut at `depth`. Side 0 runs from u = 1 to v = 1.
        let place = |depth: f32| {
            move |side: usize, along: f32| {
                let mut coordinate = [1.0 - along - depth / 3.0, along - depth / 3.0, 2.0 * depth / 3.0];
                coordinate.rotate_right(side);
                coordinate
            }
        };
        let outer = [2, 0, 1].map(|edge| Subdivision::new(levels.outer[edge], spacing));
        let mut ring = self.ring(outer, 0, place(0.0));
        if self.coordinates.len() > 3 || Subdivision::new(levels.inner[0], spacing).segments > 1 {
            let cuts = Subdivision::inner(levels.inner[0], spacing);
            for inset in 1..=cuts.segments / 2 {
                let inside = if 2 * inset == cuts.segments {
                    // On the grid, and with a sum of exactly one.
                    let third = ((GRID / 3.0).floor() / GRID) as f32;
                    let centre = self.add([third, third, 1.0 - 2.0 * third]);
                    std::array::from_fn(|_| vec![(centre, 0.5)])
                } else {
                    self.ring([cuts; 3], inset, place(cuts.at(inset)))
                };
                ring.iter().zip(&inside).for_each(|(outer, inner)| self.stitch(outer, inner));
                ring = inside;
            }
        }
        if ring[0].len() == 2 {
            self.corners.extend(ring.map(|side| side[0].0));
        }
    }

    fn quad(&mut self, levels: Levels, spacing: Spacing) {
        let outer = [1, 2, 3, 0].map(|edge| Subdivision::new(levels.outer[edge], spacing));
        let place =
            |side: usize, t: f32| [[t, 0.0, 0.0], [1.0, t, 0.0], [1.0 - t, 1.0, 0.0], [0.0, 1.0 - t, 0.0]][side];
        let ring = self.ring(outer, 0, place);
        if self.coordinates.len() == 4
            && levels.inner.iter().all(|&level| Subdivision::new(level, spacing).segments == 1)
        {
            return self.corners.extend([0, 1, 2, 0, 2, 3]);
        }
        let [across, up] = levels.inner.map(|level| Subdivision::inner(level, spacing));
        let (start, right, top) = (self.coordinates.len() as u32, across.segments - 1, up.segments - 1);
        let grid = |column: u32, row: u32| start + (row - 1) * right + column - 1;
        for (column, row) in (1..=top).flat_map(|row| (1..=right).map(move |column| (column, row))) {
            let here = self.add([across.at(column), up.at(row), 0.0]);
            if column > 1 && row > 1 {
                let opposite = grid(column - 1, row - 1);
                // Each diagonal points at the centre, so that the triangles form concentric rings.
                self.corners.extend(if (2 * column > across.segments) == (2 * row > up.segments) {
                    [opposite, opposite + 1, here, opposite, here, here - 1]
                } else {
                    [opposite, opposite + 1, here - 1, opposite + 1, here, here - 1]
                });
            }
        }
        let inside: [Side; 4] = [
            (1..=right).map(|cut| (grid(cut, 1), across.at(cut))).collect(),
            (1..=top).map(|cut| (grid(right, cut), up.at(cut))).collect(),
            (1..=right).map(|cut| (grid(right + 1 - cut, top), across.at(cut))).collect(),
            (1..=top).map(|cut| (grid(1, top + 1 - cut), up.at(cut))).collect(),
        ];
        ring.iter().zip(&inside).for_each(|(outer, inner)| self.stitch(outer, inner));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rustc_hash::FxHashSet;

    const LEVELS: [f32; 7] = [0.5, 1.0, 1.3, 2.0, 3.7, 8.0, 100.0];

    fn mesh(primitive: Primitive, spacing: Spacing, levels: Levels) -> Mesh {
        let mut mesh = Mesh::default();
        mesh.generate(
            Tessellation { primitive, spacing, winding: Winding::CounterClockwise, point_mode: false },
            levels,
        );
        mesh
    }

    #[test]
    fn triangles_cover_the_domain_once_and_share_every_inner_edge() {
        let spacings = [Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd];
        for (primitive, sides, whole) in [(Primitive::Triangles, 3, 0.5), (Primitive::Quads, 4, 1.0)] {
            for seed in 0..3 * 7 * 7 {
                let level = |index: usize| LEVELS[index % 7];
                let outer = [level(seed), level(seed * 3), level(seed / 7), level(seed * 5)];
                let (spacing, inner) = (spacings[seed / 49], [level(seed / 7), level(seed * 2)]);
                let mesh = mesh(primitive, spacing, Levels { outer, inner });
                let (mut total, mut edges) = (0.0, FxHashSet::default());
                for triangle in mesh.corners.chunks(3) {
                    let [a, b, c] = [0, 1, 2].map(|at| mesh.coordinates[triangle[at] as usize].map(f64::from));
                    let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0;
                    assert!(area > -1e-7, "{primitive:?} {spacing:?} {outer:?} {inner:?}");
                    total += area;
                    assert!((0..3).all(|at| edges.insert((triangle[at], triangle[(at + 1) % 3]))));
                }
                let boundary = edges.iter().filter(|&&(from, to)| !edges.contains(&(to, from))).count() as u32;
                assert_eq!(
                    boundary,
                    outer[..sides].iter().map(|&level| Subdivision::new(level, spacing).segments).sum::<u32>()
                );
                assert!((total - whole).abs() < 1e-5);
            }
        }
    }

    #[test]
    fn an_odd_inner_level_of_one_puts_no_vertex_inside() {
        for (primitive, axes) in [(Primitive::Triangles, 3), (Primitive::Quads, 2)] {
            let mesh = mesh(primitive, Spacing::FractionalOdd, Levels { outer: [5.0; 4], inner: [1.0; 2] });
            assert!(mesh.coordinates.iter().all(|at| at[..axes].contains(&0.0) || at.contains(&1.0)));
        }
    }

    #[test]
    fn an_outer_level_that_is_not_positive_discards_the_patch_only_if_it_is_used() {
        let levels = Levels { outer: [2.0, 3.0, f32::NAN, 0.0], inner: [1.0; 2] };
        assert!(mesh(Primitive::Triangles, Spacing::Equal, levels).corners.is_empty());
        assert_eq!(mesh(Primitive::Isolines, Spacing::Equal, levels).corners.len(), 2 * 3 * 2);
    }
}
