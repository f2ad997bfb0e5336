//! A point, line or triangle that is ready to be scanned: half-planes that bound it, and planes to interpolate.

/// The bits of a window coordinate after the point.
pub const SUBPIXEL_BITS: u32 = 8;
/// One pixel, in fixed point.
pub const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// Window coordinates in fixed point.
pub type Fixed = [i32; 2];

pub const CENTRE: Fixed = [PIXEL / 2; 2];

/// A sample's position within its pixel.
#[inline(always)]
pub fn fixed(position: [f32; 2]) -> Fixed {
    each!(axis < 2 => (position[axis] * PIXEL as f32) as i32)
}

/// The pixels from `low` up to but not including `high`, for x and y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub low: [i32; 2],
    pub high: [i32; 2],
}

impl Bounds {
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self {
            low: each!(axis < 2 => self.low[axis].max(other.low[axis])),
            high: each!(axis < 2 => self.high[axis].min(other.high[axis])),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        (self.low[0] >= self.high[0]) | (self.low[1] >= self.high[1])
    }

    /// Of bounds that are not empty.
    #[inline]
    pub fn area(self) -> u64 {
        (self.high[0] - self.low[0]) as u64 * (self.high[1] - self.low[1]) as u64
    }
}

/// The half-plane where `a * x + b * y + c` is not negative. Neither `a` nor `b` reaches 2^23. The default is all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub a: i32,
    pub b: i32,
    pub c: i64,
}

impl Edge {
    /// What lies to the left when going from `point` in `direction`. A sample exactly on a left or bottom edge is
    /// inside, so that of two primitives which share an edge exactly one has it (GL 4.6 §14.6.1).
    #[inline]
    pub fn new(point: Fixed, direction: Fixed) -> Self {
        Self::with_ties(point, direction, (direction[1] > 0) | ((direction[1] == 0) & (direction[0] < 0)))
    }

    #[inline]
    pub fn with_ties(point: Fixed, direction: Fixed, excludes_ties: bool) -> Self {
        let (a, b) = (-direction[1], direction[0]);
        Self { a, b, c: -Self { a, b, c: i64::from(excludes_ties) }.at(point) }
    }

    #[inline]
    pub fn at(self, [x, y]: Fixed) -> i64 {
        i64::from(self.a) * i64::from(x) + i64::from(self.b) * i64::from(y) + self.c
    }

    /// How much its value grows over one pixel inwards.
    pub fn steepness(self) -> f64 {
        f64::from(self.a).hypot(self.b.into()) * f64::from(PIXEL)
    }

    /// Moved out by half a pixel, to take in every pixel that antialiasing touches.
    pub fn widened(self) -> Self {
        Self { c: self.c + (self.steepness() / 2.0) as i64, ..self }
    }
}

/// What varies linearly across the window, in this order: depth, 1 / w, and the weights of the second and third
/// vertices divided by w. Clipping changes only these, so inputs always come from the shaded vertices themselves.
pub type Values = [f32; 4];
pub const DEPTH: usize = 0;
pub const INVERSE_W: usize = 1;
pub const WEIGHTS: [usize; 2] = [2, 3];

#[derive(Clone, Copy, Debug, Default)]
pub struct Planes {
    /// In pixels.
    pub origin: [f32; 2],
    pub at_origin: Values,
    /// For one pixel in x and in y.
    pub steps: [Values; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    /// A polygon under the stipple pattern.
    Stippled,
    /// A point with coordinates, and its size.
    Point(f32),
    /// An antialiased point, and its size.
    Round(f32),
}

/// What is kept of the primitive as it was before clipping.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source {
    /// The first word of each vertex.
    pub rows: [u32; 3],
    pub provoking: u32,
    pub id: u32,
    pub layer: u16,
    pub viewport: u8,
    pub is_back: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct WindowPrimitive {
    /// Not empty, and within the framebuffer.
    pub bounds: Bounds,
    pub edges: [Edge; 4],
    pub planes: Planes,
    pub source: Source,
    pub style: Style,
    /// Whether the last edge bounds anything.
    pub has_four_edges: bool,
    /// The edges are [widened](Edge::widened), and alpha is scaled by how much of a pixel is covered.
    pub is_smooth: bool,
}

impl WindowPrimitive {
    /// A bit for each of these samples of a pixel that it covers, as a scan finds them.
    pub fn covered_samples(&self, pixel: [i32; 2], positions: &[[f32; 2]]) -> u32 {
        if self.bounds.intersection(Bounds { low: pixel, high: pixel.map(|at| at + 1) }).is_empty() {
            return 0;
        }
        let covers = |&position: &[f32; 2]| {
            let point = each!(axis < 2 => pixel[axis] * PIXEL + fixed(position)[axis]);
            self.edges.iter().all(|edge| edge.at(point) >= 0)
        };
        positions.iter().rev().fold(0, |mask, position| mask << 1 | u32::from(covers(position)))
    }

    /// How much of a pixel an antialiased primitive covers.
    pub fn covered_part(&self, pixel: [i32; 2]) -> f32 {
        if let Style::Round(size) = self.style {
            let [x, y] = [0, 1].map(|axis| pixel[axis] as f32 + 0.5 - self.planes.origin[axis]);
            return (size / 2.0 + 0.5 - x.hypot(y)).clamp(0.0, 1.0);
        }
        if !self.is_smooth {
            return 1.0;
        }
        let centre = pixel.map(|at| at * PIXEL + PIXEL / 2);
        let edges = self.edges.iter().filter(|edge| (edge.a, edge.b) != (0, 0));
        edges.map(|edge| (edge.at(centre) as f64 / edge.steepness()).clamp(0.0, 1.0) as f32).product()
    }
}
