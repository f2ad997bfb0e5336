//! The maps of evaluators: Bézier curves and patches, and their queries (GL 4.6 compatibility §21.1).

use crate::gl::enums::*;
use crate::gl::get::Values;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlError, GlResult, ensure};
use std::borrow::Cow;

/// `GL_MAX_EVAL_ORDER`.
pub const EVALUATOR_ORDER: usize = 30;

/// What a pair of maps makes (table 21.1).
pub(super) struct Target {
    /// Of the curve and of the patch.
    pub names: [GLenum; 2],
    pub slot: Slot,
    pub components: usize,
    initial: [f64; 4],
}

const fn target(names: [GLenum; 2], slot: Slot, components: usize, initial: [f64; 4]) -> Target {
    Target { names, slot, components, initial }
}

const ORIGIN: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

/// Of two for one slot, the later wins.
pub(super) const TARGETS: [Target; 9] = [
    target([GL_MAP1_COLOR_4, GL_MAP2_COLOR_4], Slot::COLOR, 4, [1.0; 4]),
    target([GL_MAP1_INDEX, GL_MAP2_INDEX], Slot::COLOR_INDEX, 1, [1.0, 0.0, 0.0, 1.0]),
    target([GL_MAP1_NORMAL, GL_MAP2_NORMAL], Slot::NORMAL, 3, [0.0, 0.0, 1.0, 1.0]),
    target([GL_MAP1_TEXTURE_COORD_1, GL_MAP2_TEXTURE_COORD_1], Slot::FIRST_TEXTURE, 1, ORIGIN),
    target([GL_MAP1_TEXTURE_COORD_2, GL_MAP2_TEXTURE_COORD_2], Slot::FIRST_TEXTURE, 2, ORIGIN),
    target([GL_MAP1_TEXTURE_COORD_3, GL_MAP2_TEXTURE_COORD_3], Slot::FIRST_TEXTURE, 3, ORIGIN),
    target([GL_MAP1_TEXTURE_COORD_4, GL_MAP2_TEXTURE_COORD_4], Slot::FIRST_TEXTURE, 4, ORIGIN),
    target([GL_MAP1_VERTEX_3, GL_MAP2_VERTEX_3], Slot::POSITION, 3, ORIGIN),
    target([GL_MAP1_VERTEX_4, GL_MAP2_VERTEX_4], Slot::POSITION, 4, ORIGIN),
];

/// A map: its count of axes, and its place in [`TARGETS`].
#[derive(Clone, Copy)]
pub(super) struct MapName {
    pub axes: usize,
    pub target: usize,
}

impl MapName {
    fn new(name: GLenum) -> GlResult<Self> {
        let with = |axes: usize| Some(Self { axes, target: TARGETS.iter().position(|it| it.names[axes - 1] == name)? });
        with(1).or_else(|| with(2)).ok_or_else(|| GlError::bad_enum("evaluator map", name))
    }
}

/// How the application's control points lie along an axis.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub stride: i32,
    pub order: i32,
}

/// Checks the arguments of `glMap`, and gives the count of values from its first to its last.
pub fn control_values(name: GLenum, spacings: &[Spacing]) -> GlResult<usize> {
    let map = MapName::new(name)?;
    ensure!(map.axes == spacings.len(), InvalidEnum, "{} is a map for glMap{}", EnumName(name), map.axes);
    let components = TARGETS[map.target].components;
    spacings.iter().try_fold(components, |count, &Spacing { stride, order }| {
        let is_valid = (1..=EVALUATOR_ORDER as i32).contains(&order);
        ensure!(is_valid, InvalidValue, "an order is from 1 to {EVALUATOR_ORDER}, not {order}");
        ensure!(stride >= components as i32, InvalidValue, "a stride of {stride} is less than a point's {components}");
        Ok(count + (order as usize - 1) * stride as usize)
    })
}

/// A curve is a patch of order 1 along v.
#[derive(Clone)]
pub(super) struct Map {
    orders: [usize; 2],
    domains: [[f64; 2]; 2],
    /// With v changing fastest, and filled up from [`ORIGIN`].
    points: Vec<[f64; 4]>,
}

/// The Bernstein polynomials of an order at a place, and their derivatives.
fn basis(order: usize, place: f64) -> [[f64; EVALUATOR_ORDER]; 2] {
    let [mut values, mut slopes] = [[0.0; EVALUATOR_ORDER]; 2];
    values[0] = 1.0;
    for degree in 1..order {
        for at in (0..=degree).rev() {
            let before = if at == 0 { 0.0 } else { values[at - 1] };
            slopes[at] = degree as f64 * (before - values[at]);
            values[at] = place * before + (1.0 - place) * values[at];
        }
    }
    [values, slopes]
}

impl Map {
    fn bases(&self, place: [f64; 2]) -> [[[f64; EVALUATOR_ORDER]; 2]; 2] {
        [0, 1].map(|axis| {
            let [from, to] = self.domains[axis];
            basis(self.orders[axis], (place[axis] - from) / (to - from))
        })
    }

    fn weighted(&self, along_u: &[f64], along_v: &[f64]) -> [f64; 4] {
        let mut sum = [0.0; 4];
        for (row, u) in self.points.chunks(self.orders[1]).zip(along_u) {
            for (point, v) in row.iter().zip(along_v) {
                (0..4).for_each(|at| sum[at] += u * v * point[at]);
            }
        }
        sum
    }

    pub fn value(&self, place: [f64; 2]) -> [f64; 4] {
        let [[u, _], [v, _]] = self.bases(place);
        self.weighted(&u, &v)
    }

    /// The cross product of the derivatives of the surface, after the division by w.
    pub fn normal(&self, place: [f64; 2]) -> [f64; 3] {
        let [[u, u_slopes], [v, v_slopes]] = self.bases(place);
        let point = self.weighted(&u, &v);
        let [a, b] = [self.weighted(&u_slopes, &v), self.weighted(&u, &v_slopes)]
            .map(|slope| [0, 1, 2].map(|at| (slope[at] * point[3] - point[at] * slope[3]) / (point[3] * point[3])));
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    }
}

/// Those that the application has defined.
#[derive(Default)]
pub(super) struct Maps([[Option<Box<Map>>; TARGETS.len()]; 2]);

impl Maps {
    pub fn get(&self, MapName { axes, target }: MapName) -> Cow<'_, Map> {
        let initial = || Map { orders: [1; 2], domains: [[0.0, 1.0]; 2], points: vec![TARGETS[target].initial] };
        self.0[axes - 1][target].as_deref().map_or_else(|| Cow::Owned(initial()), Cow::Borrowed)
    }
}

impl Context {
    /// `glMap1` and `glMap2`. `value` reads one of the application's numbers.
    pub fn define_map<const AXES: usize>(
        &mut self,
        name: GLenum,
        domains: [[f64; 2]; AXES],
        spacings: [Spacing; AXES],
        value: &dyn Fn(usize) -> GlResult<f64>,
    ) -> GlResult {
        control_values(name, &spacings)?;
        ensure!(domains.iter().all(|[from, to]| from != to), InvalidValue, "the domain {domains:?} is empty");
        ensure!(self.active_texture_unit() == 0, InvalidOperation, "the active texture must be GL_TEXTURE0");
        let target = MapName::new(name)?.target;
        let [u, v] = [0, 1].map(|axis| spacings.get(axis).copied().unwrap_or(Spacing { stride: 0, order: 1 }));
        let (orders, mut points) = ([u.order as usize, v.order as usize], Vec::new());
        for (i, j) in (0..orders[0]).flat_map(|i| (0..orders[1]).map(move |j| (i, j))) {
            let (mut point, start) = (ORIGIN, i * u.stride as usize + j * v.stride as usize);
            for (component, at) in point[..TARGETS[target].components].iter_mut().zip(start..) {
                *component = value(at)?;
            }
            points.push(point);
        }
        let domains = [0, 1].map(|axis| domains.get(axis).copied().unwrap_or([0.0, 1.0]));
        self.legacy.maps.0[AXES - 1][target] = Some(Box::new(Map { orders, domains, points }));
        Ok(())
    }

    /// `glGetMap`.
    pub fn map_values(&self, name: GLenum, query: GLenum) -> GlResult<Values> {
        let name = MapName::new(name)?;
        let (map, components) = (self.legacy.maps.get(name), TARGETS[name.target].components);
        match query {
            GL_ORDER => Ok(map.orders[..name.axes].iter().copied().collect()),
            GL_DOMAIN => Ok(map.domains[..name.axes].iter().flatten().copied().collect()),
            GL_COEFF => Ok(map.points.iter().flat_map(|point| &point[..components]).copied().collect()),
            _ => Err(GlError::bad_enum("property of an evaluator map", query)),
        }
    }
}
