//! Projects triangles eight at a time, and drops those that are sure to be culled or to hold no sample. In a fine mesh
//! that is most of them.

use super::view::{Corner, GUARD_BAND, View};
use super::{Builder, VERTEX_WEIGHTS};
use crate::exec::raster::Primitive;
use crate::exec::raster::vector::Vector;
use crate::exec::raster::window_primitive::{PIXEL, Source};
use crate::exec::state::PolygonMode;

/// One corner of each of eight triangles, exactly as [`View::project`] gives it.
#[derive(Clone, Copy)]
struct Corners<V> {
    at: [V; 2],
    depth: V,
    inverse_w: V,
    is_inside: V,
}

impl<V: Vector> Corners<V> {
    #[inline(always)]
    fn project(view: &View, [x, y, z, w]: [V; 4]) -> Self {
        let device = [x / w, y / w, z / w];
        let window = each!(axis < 3 => device[axis] * V::float(view.scale[axis]) + V::float(view.offset[axis]));
        let in_band = each!(axis < 2 => window[axis].clamp(GUARD_BAND).equal_int(window[axis]));
        Self {
            at: each!(axis < 2 => (window[axis] * V::float(PIXEL as f32)).round()),
            depth: window[2],
            inverse_w: V::float(1.0) / w,
            is_inside: w.above(V::splat(0))
                & in_band[0]
                & in_band[1]
                & device[2].clamp(view.depths).equal_int(device[2]),
        }
    }
}

impl Builder<'_> {
    pub(super) fn add_triangles<V: Vector>(&mut self, mut primitives: &[Primitive]) {
        let (setup, polygon) = (self.setup, &self.setup.draw.state.raster.polygon);
        let is_plain = setup.views.len() == 1
            && setup.distances.is_empty()
            && setup.draw.linkage.cull_distances.is_empty()
            && polygon.modes == [PolygonMode::Fill; 2]
            && !polygon.smooth;
        if let Some(position) = setup.draw.linkage.position.filter(|_| is_plain) {
            let groups;
            (groups, primitives) = primitives.as_chunks();
            let culled =
                [1, -1].map(|area| if self.face(area, &mut Source::default()).is_none() { u32::MAX } else { 0 });
            V::kernel(
                #[inline(always)]
                || {
                    for group in groups {
                        self.add_group::<V>(group, position, culled);
                    }
                },
            );
        }
        primitives.iter().for_each(|primitive| self.add_triangle(primitive));
    }

    /// `culled` has a mask for counterclockwise triangles, and one for clockwise ones.
    #[inline(always)]
    fn add_group<V: Vector>(&mut self, group: &[Primitive; 8], position: usize, culled: [u32; 2]) {
        let (view, words, stride) = (&self.setup.views[0], self.vertices.words, self.vertices.stride);
        let corners = each!(vertex < 3 => {
            let rows = each!(lane < 8 => &words[group[lane].vertices[vertex] as usize * stride + position..][..4]);
            Corners::project(view, each!(axis < 4 => V::new(each!(lane < 8 => rows[lane][axis]))))
        });
        let inside = (corners[0].is_inside & corners[1].is_inside & corners[2].is_inside).signs();
        let dropped = inside & self.draws_nothing(&corners, culled).signs();
        self.unclipped += u64::from(dropped.count_ones());

        let lanes = each!(vertex < 3 => {
            let Corners { at: [x, y], depth, inverse_w, .. } = corners[vertex];
            [x.words(), y.words(), depth.words(), inverse_w.words()]
        });
        let mut left = !dropped & 0xff;
        while left != 0 {
            let lane = left.trailing_zeros() as usize % 8;
            left &= left - 1;
            if inside >> lane & 1 == 0 {
                self.add_triangle(&group[lane]);
            } else if let Some(source) = self.source(&group[lane], 3) {
                let corners = each!(vertex < 3 => {
                    let [x, y, depth, inverse_w] = each!(part < 4 => lanes[vertex][part][lane]);
                    let (inverse_w, [second, third]) = (f32::from_bits(inverse_w), VERTEX_WEIGHTS[vertex]);
                    let values = [f32::from_bits(depth), inverse_w, second * inverse_w, third * inverse_w];
                    Corner { at: [x as i32, y as i32], values }
                });
                self.add_unclipped(corners, source, group[lane].edges);
            }
        }
    }

    /// The mask of triangles that would draw nothing. It may miss some.
    #[inline(always)]
    fn draws_nothing<V: Vector>(&self, corners: &[Corners<V>; 3], culled: [u32; 2]) -> V {
        // Floats hold these integers exactly, and rounding never reverses the order of two products.
        let [a, b, c] = each!(vertex < 3 => each!(axis < 2 => corners[vertex].at[axis].to_float()));
        let (gain, loss) = ((b[0] - a[0]) * (c[1] - a[1]), (c[0] - a[0]) * (b[1] - a[1]));
        let roundings = self.roundings();
        let is_empty = each!(axis < 2 => {
            let sides = [a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis])];
            let pixels = each!(at < 2 => sides[at].truncate().add_int(V::splat(roundings[at] as u32)) & V::splat(-PIXEL as u32));
            pixels[0].equal_int(pixels[1])
        });
        gain.above(loss) & V::splat(culled[0]) | loss.above(gain) & V::splat(culled[1]) | is_empty[0] | is_empty[1]
    }
}
