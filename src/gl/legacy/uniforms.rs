//! The values of the built-in uniforms (GLSL 4.60 §7.4).

use crate::gl::Context;
use crate::gl::enums::GL_SAMPLES;
use crate::gl::program::Executable;
use crate::gl::state::{Light, Material, Matrix, State};
use std::array::from_fn;

/// One element of a uniform, padded to the largest.
type Floats = [f32; 16];

fn padded<const N: usize>(values: [f32; N]) -> Option<Floats> {
    Some(from_fn(|index| values.get(index).copied().unwrap_or(0.0)))
}

fn light_member(light: &Light, member: &str) -> Option<Floats> {
    match member {
        "ambient" => padded(light.ambient),
        "diffuse" => padded(light.diffuse),
        "specular" => padded(light.specular),
        "position" => padded(light.position),
        "halfVector" => padded(light.half_vector()),
        "spotDirection" => padded(light.spot_direction),
        "spotExponent" => padded([light.spot_exponent]),
        "spotCutoff" => padded([light.spot_cutoff]),
        "spotCosCutoff" => padded([light.cutoff_cosine()]),
        "constantAttenuation" => padded([light.attenuation[0]]),
        "linearAttenuation" => padded([light.attenuation[1]]),
        "quadraticAttenuation" => padded([light.attenuation[2]]),
        _ => None,
    }
}

fn material_member(material: &Material, member: &str) -> Option<Floats> {
    match member {
        "ambient" => padded(material.ambient),
        "diffuse" => padded(material.diffuse),
        "specular" => padded(material.specular),
        "emission" => padded(material.emission),
        "shininess" => padded([material.shininess]),
        _ => None,
    }
}

const FRONT: usize = 0;
const BACK: usize = 1;

fn light_product(state: &State, face: usize, light: usize, member: &str) -> Option<Floats> {
    let light = light_member(state.lighting.lights.get(light)?, member)?;
    let material = material_member(&state.lighting.materials[face], member)?;
    // Lighting takes its alpha from the material alone.
    Some(from_fn(|channel| if channel < 3 { light[channel] } else { 1.0 } * material[channel]))
}

enum Stack {
    ModelView,
    Projection,
    ModelViewProjection,
    Texture,
}

enum Form {
    Plain,
    Inverse,
    Transpose,
    InverseTranspose,
}

const MATRICES: [(&str, Stack, Form); 16] = [
    ("ModelViewMatrix", Stack::ModelView, Form::Plain),
    ("ModelViewMatrixInverse", Stack::ModelView, Form::Inverse),
    ("ModelViewMatrixTranspose", Stack::ModelView, Form::Transpose),
    ("ModelViewMatrixInverseTranspose", Stack::ModelView, Form::InverseTranspose),
    ("ProjectionMatrix", Stack::Projection, Form::Plain),
    ("ProjectionMatrixInverse", Stack::Projection, Form::Inverse),
    ("ProjectionMatrixTranspose", Stack::Projection, Form::Transpose),
    ("ProjectionMatrixInverseTranspose", Stack::Projection, Form::InverseTranspose),
    ("ModelViewProjectionMatrix", Stack::ModelViewProjection, Form::Plain),
    ("ModelViewProjectionMatrixInverse", Stack::ModelViewProjection, Form::Inverse),
    ("ModelViewProjectionMatrixTranspose", Stack::ModelViewProjection, Form::Transpose),
    ("ModelViewProjectionMatrixInverseTranspose", Stack::ModelViewProjection, Form::InverseTranspose),
    ("TextureMatrix", Stack::Texture, Form::Plain),
    ("TextureMatrixInverse", Stack::Texture, Form::Inverse),
    ("TextureMatrixTranspose", Stack::Texture, Form::Transpose),
    ("TextureMatrixInverseTranspose", Stack::Texture, Form::InverseTranspose),
];

fn matrix(state: &State, name: &str, index: usize) -> Option<Floats> {
    let (stacks, (_, stack, form)) = (&state.matrices, MATRICES.iter().find(|row| row.0 == name)?);
    let matrix = match stack {
        Stack::ModelView => stacks.model_view.top,
        Stack::Projection => stacks.projection.top,
        Stack::ModelViewProjection => stacks.projection.top.times(&stacks.model_view.top),
        Stack::Texture => stacks.textures.get(index)?.top,
    };
    let matrix = match form {
        Form::Plain => matrix,
        Form::Inverse => matrix.inverse(),
        Form::Transpose => matrix.transposed(),
        Form::InverseTranspose => matrix.inverse().transposed(),
    };
    Some(matrix.elements().map(|element| element as f32))
}

/// Its upper left transforms normals. The whole model-view matrix is inverted, as GL 4.6 §12.1.2 has it first.
fn normal_matrix(state: &State) -> Matrix {
    state.matrices.model_view.top.inverse().transposed()
}

/// By the name after `gl_`.
fn value(state: &State, name: &str, index: usize, member: &str) -> Option<Floats> {
    let (fog, legacy, point) = (&state.fog, &state.legacy, &state.render.raster.point);
    let [near, far] = state.render.viewports[0].depth_range;
    let generation = |axis: usize| Some(state.generations.get(index)?[axis]);
    match (name, member) {
        ("LightSource", _) => light_member(state.lighting.lights.get(index)?, member),
        ("LightModel", _) => padded(state.lighting.scene_ambient),
        ("DepthRange", "near") => padded([near as f32]),
        ("DepthRange", "far") => padded([far as f32]),
        ("DepthRange", _) => padded([(far - near) as f32]),
        ("NormalMatrix", _) => {
            let matrix = normal_matrix(state);
            padded::<9>(from_fn(|element| matrix.0[element / 3][element % 3] as f32))
        }
        ("NormalScale", _) => {
            padded([normal_matrix(state).0[2][..3].iter().map(|x| x * x).sum::<f64>().sqrt().recip() as f32])
        }
        ("ClipPlane", _) => padded(state.matrices.clip_planes.get(index)?.map(|element| element as f32)),
        ("TextureEnvColor", _) => padded(state.environments.of(index).color),
        ("Point", "size") => padded([point.size]),
        ("Point", "sizeMin") => padded([legacy.point_size_range[0]]),
        ("Point", "sizeMax") => padded([legacy.point_size_range[1]]),
        ("Point", "fadeThresholdSize") => padded([point.fade_threshold]),
        ("Point", "distanceConstantAttenuation") => padded([legacy.point_attenuation[0]]),
        ("Point", "distanceLinearAttenuation") => padded([legacy.point_attenuation[1]]),
        ("Point", _) => padded([legacy.point_attenuation[2]]),
        ("Fog", "color") => padded(fog.color),
        ("Fog", "density") => padded([fog.density]),
        ("Fog", "start") => padded([fog.start]),
        ("Fog", "end") => padded([fog.end]),
        ("Fog", _) => padded([1.0 / (fog.end - fog.start)]),
        ("EyePlaneS", _) => padded(generation(0)?.eye_plane),
        ("EyePlaneT", _) => padded(generation(1)?.eye_plane),
        ("EyePlaneR", _) => padded(generation(2)?.eye_plane),
        ("EyePlaneQ", _) => padded(generation(3)?.eye_plane),
        ("ObjectPlaneS", _) => padded(generation(0)?.object_plane),
        ("ObjectPlaneT", _) => padded(generation(1)?.object_plane),
        ("ObjectPlaneR", _) => padded(generation(2)?.object_plane),
        ("ObjectPlaneQ", _) => padded(generation(3)?.object_plane),
        ("FrontMaterial", _) => material_member(&state.lighting.materials[FRONT], member),
        ("FrontLightModelProduct", _) => padded(state.lighting.scene_color(FRONT)),
        ("FrontLightProduct", _) => light_product(state, FRONT, index, member),
        ("BackMaterial", _) => material_member(&state.lighting.materials[BACK], member),
        ("BackLightModelProduct", _) => padded(state.lighting.scene_color(BACK)),
        ("BackLightProduct", _) => light_product(state, BACK, index, member),
        _ => matrix(state, name, index),
    }
}

/// `LightSource[2].ambient` is `LightSource`, 2 and `ambient`. No built-in array has more than ten elements.
fn parts(name: &str) -> (&str, usize, &str) {
    let (base, rest) = name.split_at(name.bytes().position(|byte| matches!(byte, b'[' | b'.')).unwrap_or(name.len()));
    match rest.as_bytes() {
        [b'[', digit, b']', ..] => (base, usize::from(digit - b'0'), rest.get(4..).unwrap_or("")),
        _ => (base, 0, rest.get(1..).unwrap_or("")),
    }
}

impl Context {
    /// The words of a program's built-in uniforms, each with its offset in the default block.
    pub(in crate::gl) fn builtin_uniform_words(&mut self, executable: &Executable, mut put: impl FnMut(usize, u32)) {
        for (name, uniform) in executable.table().uniforms.named() {
            let (Some(name), Some(offset)) = (name.strip_prefix("gl_"), uniform.word_offset) else { continue };
            if name == "NumSamples" {
                let samples = self.state_value(GL_SAMPLES).map_or(0.0, |values| values.0[0].real());
                put(offset as usize, (samples as u32).max(1));
                continue;
            }
            let ((base, first, member), words) = (parts(name), uniform.ty.words() as usize);
            for element in 0..uniform.array_size as usize {
                let floats = value(&self.state, base, first + element, member).unwrap_or_default();
                for (word, float) in floats[..words].iter().enumerate() {
                    put(offset as usize + element * words + word, float.to_bits());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::enums::GL_VERTEX_SHADER;
    use crate::gl::testing::compatibility_context;

    #[test]
    fn every_built_in_uniform_of_the_compiler_has_a_value() {
        let mut gl = compatibility_context();
        let uniforms = crate::glsl::builtins::variables().filter(|variable| variable.builtin.is_none());
        let uses: String = (uniforms.filter(|variable| variable.name != "gl_NumSamples"))
            .map(|variable| format!("if ({0} == {0}) gl_Position.x += 1.0;\n", variable.name))
            .collect();
        let source = format!("#version 120\nvoid main() {{ {uses} }}");
        let program = gl.create_shader_program(GL_VERTEX_SHADER, &[source.as_bytes()]).unwrap();
        let names: Vec<_> =
            gl.executable(program).unwrap().table().uniforms.named().map(|it| it.0.to_owned()).collect();
        assert!(names.len() > 150, "{names:?}");
        for name in names {
            let (base, index, member) = parts(&name["gl_".len()..]);
            assert!(value(&gl.state, base, index, member).is_some(), "{name}");
        }
    }
}
