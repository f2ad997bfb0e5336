//! Lights, materials, fog, and the environments and coordinates of textures.

use crate::gl::state::{Component, lighting_parameter_shape};
use crate::gl::{GLenum, GlResult};
use crate::icd::pointer::In;
use bytemuck::Pod;
use smallvec::SmallVec;

fn read(name: GLenum, values: In<impl Component + Pod>) -> GlResult<SmallVec<[f32; 4]>> {
    let (_, is_color) = lighting_parameter_shape(name);
    Ok(values.values()?.map(|value| if is_color { value.normalized() } else { value.plain() }).collect())
}

commands! {
    glLightf | glLighti (gl, light, name, value) => gl.set_light(light, name, &[value.plain()]);
    glLightfv | glLightiv (gl, light, name, values) => gl.set_light(light, name, &read(name, values)?);
    glLightModelf | glLightModeli (gl, name, value) => gl.set_light_model(name, &[value.plain()]);
    glLightModelfv | glLightModeliv (gl, name, values) => gl.set_light_model(name, &read(name, values)?);
    glMaterialf | glMateriali (gl, faces, name, value) => gl.set_material(faces, name, &[value.plain()]);
    glMaterialfv | glMaterialiv (gl, faces, name, values) => gl.set_material(faces, name, &read(name, values)?);
    glColorMaterial(gl, faces, colors) => gl.color_material(faces, colors);
    glTexEnvf | glTexEnvi (gl, target, name, value) => gl.set_texture_environment(target, name, &[value.plain()]);
    glTexEnvfv | glTexEnviv (gl, target, name, values) => gl.set_texture_environment(target, name, &read(name, values)?);
    glTexGenf | glTexGeni | glTexGend (gl, axis, name, value) => gl.set_generation(axis, name, &[value.plain()]);
    glTexGenfv | glTexGeniv | glTexGendv (gl, axis, name, values) => gl.set_generation(axis, name, &read(name, values)?);
    glFogf | glFogi (gl, name, value) => gl.set_fog(name, &[value.plain()]);
    glFogfv | glFogiv (gl, name, values) => gl.set_fog(name, &read(name, values)?);
}

answers! {
    glGetLightfv | glGetLightiv (gl, light, name) => Ok(gl.light_value(light, name)?.converted());
    glGetMaterialfv | glGetMaterialiv (gl, face, name) => Ok(gl.material_value(face, name)?.converted());
    glGetTexEnvfv | glGetTexEnviv (gl, target, name) => Ok(gl.texture_environment_value(target, name)?.converted());
    glGetTexGenfv | glGetTexGeniv | glGetTexGendv (gl, axis, name) => Ok(gl.generation_value(axis, name)?.converted());
}
