//! Evaluators.

use crate::gl::get::{Returned, Values};
use crate::gl::legacy::{GridAxis, Spacing};
use crate::gl::{GlResult, ensure};
use crate::icd::pointer::Count;

fn wide<const N: usize>(values: [impl Into<f64>; N]) -> [f64; N] {
    values.map(Into::into)
}

fn axis(segments: i32, domain: [impl Into<f64>; 2]) -> GridAxis {
    GridAxis { segments, domain: wide(domain) }
}

/// The values, if they fit in `capacity` bytes.
fn within<T: Returned>(capacity: i32, values: Values) -> GlResult<impl ExactSizeIterator<Item = T>> {
    let size = values.0.len() * size_of::<T>();
    ensure!(size <= capacity.checked()?, InvalidOperation, "the values take {size} bytes, but bufSize is {capacity}");
    Ok(values.converted())
}

commands! {
    glMap1f | glMap1d (gl, target, u1, u2, stride, order, points) =>
        gl.define_map(target, [wide([u1, u2])], [Spacing { stride, order }], &|at| Ok(wide([points.at(at)?])[0]));
    glMap2f | glMap2d (gl, target, u1, u2, u_stride, u_order, v1, v2, v_stride, v_order, points) => {
        let spacings = [Spacing { stride: u_stride, order: u_order }, Spacing { stride: v_stride, order: v_order }];
        gl.define_map(target, [wide([u1, u2]), wide([v1, v2])], spacings, &|at| Ok(wide([points.at(at)?])[0]))
    };
    glMapGrid1f | glMapGrid1d (gl, count, u1, u2) => gl.set_grid([axis(count, [u1, u2])]);
    glMapGrid2f | glMapGrid2d (gl, u_count, u1, u2, v_count, v1, v2) =>
        gl.set_grid([axis(u_count, [u1, u2]), axis(v_count, [v1, v2])]);

    glEvalCoord1f | glEvalCoord1d (gl, u) => gl.evaluate_at(&wide([u]));
    glEvalCoord1fv | glEvalCoord1dv (gl, place) => gl.evaluate_at(&wide(place.array::<1>()?));
    glEvalCoord2f | glEvalCoord2d (gl, u, v) => gl.evaluate_at(&wide([u, v]));
    glEvalCoord2fv | glEvalCoord2dv (gl, place) => gl.evaluate_at(&wide(place.array::<2>()?));
    glEvalPoint1(gl, i) => gl.evaluate_grid_point(&[i]);
    glEvalPoint2(gl, i, j) => gl.evaluate_grid_point(&[i, j]);
    glEvalMesh1(gl, mode, i1, i2) => gl.evaluate_mesh(mode, i1..=i2, None);
    glEvalMesh2(gl, mode, i1, i2, j1, j2) => gl.evaluate_mesh(mode, i1..=i2, Some(j1..=j2));
}

answers! {
    glGetMapdv | glGetMapfv | glGetMapiv (gl, target, query) => Ok(gl.map_values(target, query)?.converted());
    glGetnMapdv | glGetnMapfv | glGetnMapiv (gl, target, query, size) => within(size, gl.map_values(target, query)?);
}
