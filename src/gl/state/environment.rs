//! `glTexEnv`: how each texture unit changes a fragment's colour (GL 4.6 compatibility §16.1).

use super::Named;
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::limits::TEXTURE_COORDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnvironmentMode {
    Replace,
    Modulate,
    Decal,
    Blend,
    Add,
    Combine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CombineFunction {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CombineSource {
    Texture,
    Unit(u8),
    Constant,
    Primary,
    Previous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CombineOperand {
    Color,
    OneMinusColor,
    Alpha,
    OneMinusAlpha,
}

/// What makes the colour, or the alpha, that leaves a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Combiner {
    pub function: CombineFunction,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    /// 1, 2 or 4.
    pub scale: u8,
}

#[derive(Clone, Copy)]
pub struct Environment {
    pub mode: EnvironmentMode,
    pub color: [f32; 4],
    /// For colour and for alpha.
    pub combiners: [Combiner; 2],
    pub lod_bias: f32,
}

impl Default for Environment {
    fn default() -> Self {
        let combiner = |operand| Combiner {
            function: CombineFunction::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant],
            operands: [operand, operand, CombineOperand::Alpha],
            scale: 1,
        };
        let combiners = [CombineOperand::Color, CombineOperand::Alpha].map(combiner);
        Self { mode: EnvironmentMode::Modulate, color: [0.0; 4], combiners, lod_bias: 0.0 }
    }
}

/// Up to the highest unit that was ever set.
#[derive(Clone, Default)]
pub struct Environments(Vec<Environment>);

impl Environments {
    pub fn of(&self, unit: usize) -> Environment {
        self.0.get(unit).copied().unwrap_or_default()
    }

    fn of_mut(&mut self, unit: usize) -> &mut Environment {
        self.0.resize_with(self.0.len().max(unit + 1), Environment::default);
        &mut self.0[unit]
    }
}

impl Named for CombineSource {
    fn named(name: GLenum) -> GlResult<Self> {
        Ok(match name {
            GL_TEXTURE => Self::Texture,
            GL_CONSTANT => Self::Constant,
            GL_PRIMARY_COLOR => Self::Primary,
            GL_PREVIOUS => Self::Previous,
            _ if name.wrapping_sub(GL_TEXTURE0) < TEXTURE_COORDS => Self::Unit((name - GL_TEXTURE0) as u8),
            _ => return Err(GlError::bad_enum("combiner source", name)),
        })
    }

    fn name(self) -> GLenum {
        match self {
            Self::Texture => GL_TEXTURE,
            Self::Constant => GL_CONSTANT,
            Self::Primary => GL_PRIMARY_COLOR,
            Self::Previous => GL_PREVIOUS,
            Self::Unit(unit) => GL_TEXTURE0 + u32::from(unit),
        }
    }
}

/// The combiner and the argument that a `GL_SRCn_*` or `GL_OPERANDn_*` name is for.
fn argument_of(name: GLenum) -> (usize, usize) {
    (name as usize >> 3 & 1, name as usize & 3)
}

impl Environment {
    fn set(&mut self, name: GLenum, values: &[f32]) -> GlResult {
        let (value, (channel, argument)) = (values[0] as GLenum, argument_of(name));
        match (name, values) {
            (GL_TEXTURE_ENV_COLOR, &[r, g, b, a]) => self.color = [r, g, b, a],
            (GL_TEXTURE_ENV_MODE, _) => self.mode = Named::named(value)?,
            (GL_COMBINE_RGB, _) => self.combiners[0].function = Named::named(value)?,
            (GL_COMBINE_ALPHA, _) if !matches!(value, GL_DOT3_RGB | GL_DOT3_RGBA) => {
                self.combiners[1].function = Named::named(value)?;
            }
            (GL_SRC0_RGB..=GL_SRC2_RGB | GL_SRC0_ALPHA..=GL_SRC2_ALPHA, _) => {
                self.combiners[channel].sources[argument] = Named::named(value)?;
            }
            (GL_OPERAND0_RGB..=GL_OPERAND2_RGB | GL_OPERAND0_ALPHA..=GL_OPERAND2_ALPHA, _) => {
                let fits = channel == 0 || matches!(value, GL_SRC_ALPHA | GL_ONE_MINUS_SRC_ALPHA);
                ensure!(fits, InvalidEnum, "{} is not an alpha operand", EnumName(value));
                self.combiners[channel].operands[argument] = Named::named(value)?;
            }
            (GL_RGB_SCALE | GL_ALPHA_SCALE, &[scale]) => {
                ensure!([1.0, 2.0, 4.0].contains(&scale), InvalidValue, "a scale is 1, 2 or 4, not {scale}");
                self.combiners[usize::from(name == GL_ALPHA_SCALE)].scale = scale as u8;
            }
            _ => return Err(GlError::bad_enum("texture environment parameter with this value", name)),
        }
        Ok(())
    }

    fn value(&self, name: GLenum) -> Option<Values> {
        let (channel, argument) = argument_of(name);
        table!(name {
            GL_TEXTURE_ENV_COLOR => Values::normalized(self.color),
            GL_TEXTURE_ENV_MODE => self.mode,
            GL_COMBINE_RGB => self.combiners[0].function,
            GL_COMBINE_ALPHA => self.combiners[1].function,
            GL_SRC0_RGB..=GL_SRC2_RGB | GL_SRC0_ALPHA..=GL_SRC2_ALPHA => self.combiners[channel].sources[argument],
            GL_OPERAND0_RGB..=GL_OPERAND2_RGB | GL_OPERAND0_ALPHA..=GL_OPERAND2_ALPHA =>
                self.combiners[channel].operands[argument],
            GL_RGB_SCALE => self.combiners[0].scale,
            GL_ALPHA_SCALE => self.combiners[1].scale,
        })
    }
}

fn unknown(target: GLenum, name: GLenum) -> GlError {
    crate::gl::error!(InvalidEnum, "{} is not a parameter of the environment {}", EnumName(name), EnumName(target))
}

impl Context {
    /// `values` is not empty.
    pub fn set_texture_environment(&mut self, target: GLenum, name: GLenum, values: &[f32]) -> GlResult {
        let unit = self.active_texture_unit();
        match (target, name) {
            (GL_TEXTURE_ENV, _) => self.state.environments.of_mut(unit).set(name, values)?,
            (GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS) => {
                self.state.environments.of_mut(unit).lod_bias = values[0]
            }
            (GL_POINT_SPRITE, GL_COORD_REPLACE) => {
                let set = self.active_coordinate_set()?;
                ensure!([0.0, 1.0].contains(&values[0]), InvalidValue, "{} is neither GL_TRUE nor GL_FALSE", values[0]);
                self.state.legacy.replaced_coordinates[set] = values[0] != 0.0;
            }
            _ => return Err(unknown(target, name)),
        }
        Ok(())
    }

    pub fn texture_environment_value(&self, target: GLenum, name: GLenum) -> GlResult<Values> {
        let environment = self.state.environments.of(self.active_texture_unit());
        let value = match (target, name) {
            (GL_TEXTURE_ENV, _) => environment.value(name),
            (GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS) => Some(environment.lod_bias.into()),
            (GL_POINT_SPRITE, GL_COORD_REPLACE) => {
                Some(self.state.legacy.replaced_coordinates[self.active_coordinate_set()?].into())
            }
            _ => None,
        };
        value.map(|values| self.clamped_answer(name, values)).ok_or_else(|| unknown(target, name))
    }
}
