//! Between directions and the faces of a cube (GL 4.6 §8.13).

/// The face that a direction points at: +X, -X, +Y, -Y, +Z or -Z.
#[inline(always)]
pub fn face_of([x, y, z]: [f32; 3]) -> i32 {
    let (axis, major) = if x.abs() > y.abs() { (0, x) } else { (2, y) };
    let (axis, major) = if major.abs() > z.abs() { (axis, major) } else { (4, z) };
    axis + i32::from(major < 0.0)
}

/// A vector in the axes of a face: along s, along t and outwards (table 8.19).
#[inline(always)]
pub fn to_face(face: i32, [x, y, z]: [f32; 3]) -> [f32; 3] {
    let sign = if face & 1 == 0 { 1.0 } else { -1.0 };
    let (is_x, is_z) = (face < 2, face > 3);
    let pick = |on_x: f32, on_y: f32, on_z: f32| {
        let elsewhere = if is_z { on_z } else { on_y };
        if is_x { on_x } else { elsewhere }
    };
    [pick(-sign * z, x, sign * x), pick(-y, sign * z, -y), sign * pick(x, y, z)]
}

fn from_face(face: i32, [s, t, out]: [f32; 3]) -> [f32; 3] {
    let sign = if face & 1 == 0 { 1.0 } else { -1.0 };
    match face / 2 {
        0 => [sign * out, -t, -sign * s],
        1 => [s, sign * out, sign * t],
        _ => [sign * s, -t, sign * out],
    }
}

/// The face and texel that lie one step over an edge of `face`.
pub fn across_edge(face: i32, [x, y]: [i32; 2], size: i32) -> (i32, [i32; 2]) {
    // In half texels from the centre of the cube, so that every number is whole.
    let direction = from_face(face, [2 * x + 1 - size, 2 * y + 1 - size, size].map(|value| value as f32));
    let neighbor = face_of(direction);
    let [s, t, _] = to_face(neighbor, direction);
    (neighbor, [s, t].map(|value| ((value as i32 + size) / 2).min(size - 1)))
}
