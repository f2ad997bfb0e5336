//! Lights, materials and fog.

use super::get::answer;
use crate::gl::state::{Component, lighting_parameter_shape};
use crate::gl::{GLenum, GlResult};
use crate::icd::pointer::In;
use smallvec::SmallVec;

fn read(name: GLenum, values: In<impl Component>) -> GlResult<SmallVec<[f32; 4]>> {
    let (count, is_color) = lighting_parameter_shape(name);
    Ok(values.slice(count)?.iter().map(|&value| if is_color { value.normalized() } else { value.plain() }).collect())
}

commands! {
    glLightf | glLighti (gl, light, name, value) => gl.set_light(light, name, &[value.plain()]);
    glLightfv | glLightiv (gl, light, name, values) => gl.set_light(light, name, &read(name, values)?);
    glGetLightfv | glGetLightiv (gl, light, name, out) => answer(gl.light_value(light, name)?, out);
    glLightModelf | glLightModeli (gl, name, value) => gl.set_light_model(name, &[value.plain()]);
    glLightModelfv | glLightModeliv (gl, name, values) => gl.set_light_model(name, &read(name, values)?);
    glMaterialf | glMateriali (gl, faces, name, value) => gl.set_material(faces, name, &[value.plain()]);
    glMaterialfv | glMaterialiv (gl, faces, name, values) => gl.set_material(faces, name, &read(name, values)?);
    glGetMaterialfv | glGetMaterialiv (gl, face, name, out) => answer(gl.material_value(face, name)?, out);
    glColorMaterial(gl, faces, colors) => gl.color_material(faces, colors);
    glFogf | glFogi (gl, name, value) => gl.set_fog(name, &[value.plain()]);
    glFogfv | glFogiv (gl, name, values) => gl.set_fog(name, &read(name, values)?);
}
