//! `glTexGen`: texture coordinates made from positions and normals (GL 4.6 compatibility §12.1.3).

use super::{Matrix, Named};
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::limits::TEXTURE_COORDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GenerationMode {
    ObjectLinear,
    EyeLinear,
    SphereMap,
    ReflectionMap,
    NormalMap,
}

/// Of one coordinate.
#[derive(Clone, Copy)]
pub struct Generation {
    pub mode: GenerationMode,
    pub object_plane: [f32; 4],
    /// In eye coordinates.
    pub eye_plane: [f32; 4],
}

impl Generation {
    /// For s, t, r and q.
    pub(super) fn initial() -> [Self; 4] {
        let planes = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0; 4], [0.0; 4]];
        planes.map(|plane| Self { mode: GenerationMode::EyeLinear, object_plane: plane, eye_plane: plane })
    }
}

impl Context {
    /// The active texture unit, if it has coordinates.
    pub(in crate::gl) fn active_coordinate_set(&self) -> GlResult<usize> {
        let unit = self.active_texture_unit();
        ensure!(unit < TEXTURE_COORDS as usize, InvalidOperation, "texture unit {unit} has no coordinates");
        Ok(unit)
    }

    fn generation(&mut self, coordinate: GLenum) -> GlResult<&mut Generation> {
        let set = self.active_coordinate_set()?;
        let generation = self.state.generations[set].get_mut(coordinate.wrapping_sub(GL_S) as usize);
        generation.ok_or_else(|| GlError::bad_enum("texture coordinate", coordinate))
    }

    pub fn set_generation(&mut self, coordinate: GLenum, name: GLenum, values: &[f32]) -> GlResult {
        let model_view: Matrix = self.state.matrices.model_view.top;
        let generation = self.generation(coordinate)?;
        match (name, values) {
            (GL_OBJECT_PLANE, &[a, b, c, d]) => generation.object_plane = [a, b, c, d],
            (GL_EYE_PLANE, &[a, b, c, d]) => {
                generation.eye_plane = model_view.inverse().transposed().transform([a, b, c, d])
            }
            (GL_TEXTURE_GEN_MODE, &[value]) => {
                let mode = GenerationMode::named(value as GLenum)?;
                let last = match mode {
                    GenerationMode::SphereMap => GL_T,
                    GenerationMode::ReflectionMap | GenerationMode::NormalMap => GL_R,
                    GenerationMode::ObjectLinear | GenerationMode::EyeLinear => GL_Q,
                };
                ensure!(
                    coordinate <= last,
                    InvalidEnum,
                    "{} cannot make {}",
                    EnumName(mode.name()),
                    EnumName(coordinate)
                );
                generation.mode = mode;
            }
            _ => return Err(GlError::bad_enum("texture generation parameter", name)),
        }
        Ok(())
    }

    pub fn generation_value(&mut self, coordinate: GLenum, name: GLenum) -> GlResult<Values> {
        let generation = self.generation(coordinate)?;
        let value = table!(name {
            GL_TEXTURE_GEN_MODE => generation.mode,
            GL_OBJECT_PLANE => generation.object_plane,
            GL_EYE_PLANE => generation.eye_plane,
        });
        value.ok_or_else(|| GlError::bad_enum("texture generation parameter", name))
    }
}
