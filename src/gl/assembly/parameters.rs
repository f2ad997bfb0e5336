//! Environment and local parameters, and the values of state bindings (ARB_vertex_program §2.14.3.2).

use super::{TargetState, target_named};
use crate::assembly::{Bank, Binding, Color, MatrixName, PARAMETERS};
use crate::gl::program::Executable;
use crate::gl::state::{Matrix, State};
use crate::gl::{Context, GLenum, GlResult, ensure};
use std::array::from_fn;

/// The parameters of a bank, up to the last that was set. The rest are zero.
#[derive(Default)]
pub struct Vectors(Vec<[f32; 4]>);

impl Vectors {
    fn get(&self, index: usize) -> [f32; 4] {
        self.0.get(index).copied().unwrap_or_default()
    }

    fn set(&mut self, first: usize, values: impl ExactSizeIterator<Item = f32>) {
        self.0.resize(self.0.len().max(first + values.len() / 4), [0.0; 4]);
        self.0[first..].as_flattened_mut().iter_mut().zip(values).for_each(|(kept, value)| *kept = value);
    }
}

fn check_range(first: u32, count: usize) -> GlResult {
    let end = first as usize + count;
    ensure!(
        end <= PARAMETERS as usize,
        InvalidValue,
        "there is no parameter {}: the last is {}",
        end - 1,
        PARAMETERS - 1
    );
    Ok(())
}

fn matrix(state: &State, name: MatrixName) -> Matrix {
    let stacks = &state.matrices;
    match name {
        MatrixName::ModelView => stacks.model_view.top,
        MatrixName::Projection => stacks.projection.top,
        MatrixName::ModelViewProjection => stacks.projection.top.times(&stacks.model_view.top),
        MatrixName::Texture(unit) => stacks.textures[unit].top,
        MatrixName::Program(index) => stacks.programs[index].top,
    }
}

fn joined([x, y, z]: [f32; 3], w: f32) -> [f32; 4] {
    [x, y, z, w]
}

impl Context {
    /// Sets a parameter from each four of `values`.
    pub fn set_assembly_parameters(
        &mut self,
        target: GLenum,
        bank: Bank,
        first: u32,
        values: impl ExactSizeIterator<Item = f32>,
    ) -> GlResult {
        let state = &mut self.assembly.targets[target_named(target)? as usize];
        check_range(first, values.len() / 4)?;
        match bank {
            Bank::Environment => state.environment.set(first as usize, values),
            Bank::Local => state.bound.locals.lock().set(first as usize, values),
        }
        Ok(())
    }

    pub fn assembly_parameter(&self, target: GLenum, bank: Bank, index: u32) -> GlResult<[f32; 4]> {
        let state = &self.assembly.targets[target_named(target)? as usize];
        check_range(index, 1)?;
        Ok(self.bound_value(state, &state.bound.locals.lock(), Binding::Bank(bank, index as usize)))
    }

    /// Puts the parameters in a draw's copy of a program's words, if it is an assembly program.
    pub(in crate::gl) fn fill_assembly_parameters(&self, executable: &Executable, words: &mut [u32]) {
        for state in &self.assembly.targets {
            let Some(code) = state.drawing.as_ref().filter(|it| std::ptr::eq(&*it.executable, executable)) else {
                continue;
            };
            let locals = state.bound.locals.lock();
            for (words, &binding) in words[code.first_word..].chunks_exact_mut(4).zip(&code.parameters) {
                words.copy_from_slice(&self.bound_value(state, &locals, binding).map(f32::to_bits));
            }
        }
    }

    fn bound_value(&self, target: &TargetState, locals: &Vectors, binding: Binding) -> [f32; 4] {
        let state = &self.state;
        let (lights, materials, fog) = (&state.lighting.lights, &state.lighting.materials, &state.fog);
        let of_light = |light: usize, color: Color| {
            [lights[light].ambient, lights[light].diffuse, lights[light].specular][color as usize]
        };
        let of_material = |face: usize, color: Color| {
            [materials[face].ambient, materials[face].diffuse, materials[face].specular][color as usize]
        };
        match binding {
            Binding::Constant(bits) => bits.map(f32::from_bits),
            Binding::Bank(Bank::Environment, index) => target.environment.get(index),
            Binding::Bank(Bank::Local, index) => locals.get(index),
            Binding::Material { face, color } => of_material(face, color),
            Binding::Emission { face } => materials[face].emission,
            Binding::Shininess { face } => [materials[face].shininess, 0.0, 0.0, 1.0],
            Binding::Light { light, color } => of_light(light, color),
            Binding::LightPosition { light } => lights[light].position,
            Binding::Attenuation { light } => joined(lights[light].attenuation, lights[light].spot_exponent),
            Binding::SpotDirection { light } => joined(lights[light].spot_direction, lights[light].cutoff_cosine()),
            Binding::HalfVector { light } => lights[light].half_vector(),
            Binding::SceneAmbient => state.lighting.scene_ambient,
            Binding::SceneColor { face } => state.lighting.scene_color(face),
            Binding::LightProduct { light, face, color } => {
                let (light, material) = (of_light(light, color), of_material(face, color));
                joined(from_fn(|channel| light[channel] * material[channel]), material[3])
            }
            Binding::EyePlane { unit, axis } => state.generations[unit][axis].eye_plane,
            Binding::ObjectPlane { unit, axis } => state.generations[unit][axis].object_plane,
            Binding::EnvironmentColor { unit } => self.clamped_fragment_color(state.environments.of(unit).color),
            Binding::FogColor => self.clamped_fragment_color(fog.color),
            Binding::FogParameters => [fog.density, fog.start, fog.end, 1.0 / (fog.end - fog.start)],
            Binding::ColorRange => self.clamped_fragment_color([f32::NEG_INFINITY, f32::INFINITY, 0.0, 0.0]),
            Binding::ClipPlane(plane) => state.matrices.clip_planes[plane].map(|element| element as f32),
            Binding::PointSize => {
                let (point, [least, most]) = (&state.render.raster.point, state.legacy.point_size_range);
                [point.size, least, most, point.fade_threshold]
            }
            Binding::PointAttenuation => joined(state.legacy.point_attenuation, 1.0),
            Binding::DepthRange => {
                let [near, far] = state.render.viewports[0].depth_range;
                [near, far, far - near, 1.0].map(|depth| depth as f32)
            }
            Binding::MatrixRow { matrix: name, inverts, transposes, row } => {
                let plain = matrix(state, name);
                let Matrix(columns) = if inverts { plain.inverse() } else { plain };
                from_fn(|at| if transposes { columns[row][at] } else { columns[at][row] } as f32)
            }
        }
    }

    fn clamped_fragment_color(&self, color: [f32; 4]) -> [f32; 4] {
        if self.clamps_fragment_colors() { color.map(|channel| channel.clamp(0.0, 1.0)) } else { color }
    }
}
