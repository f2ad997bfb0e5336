//! Lights, materials, fog, and the environments and coordinates of textures.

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
    glTexEnvf | glTexEnvi (gl, target, name, value) => gl.set_texture_environment(target, name, &[value.plain()]);
    glTexEnvfv | glTexEnviv (gl, target, name, values) => gl.set_texture_environment(target, name, &read(name, values)?);
    glGetTexEnvfv | glGetTexEnviv (gl, target, name, out) => answer(gl.texture_environment_value(target, name)?, out);
    glTexGenf | glTexGeni | glTexGend (gl, axis, name, value) => gl.set_generation(axis, name, &[value.plain()]);
    glTexGenfv | glTexGeniv | glTexGendv (gl, axis, name, values) => gl.set_generation(axis, name, &read(name, values)?);
    glGetTexGenfv | glGetTexGeniv | glGetTexGendv (gl, axis, name, out) => answer(gl.generation_value(axis, name)?, out);
    glFogf | glFogi (gl, name, value) => gl.set_fog(name, &[value.plain()]);
    glFogfv | glFogiv (gl, name, values) => gl.set_fog(name, &read(name, values)?);
}
