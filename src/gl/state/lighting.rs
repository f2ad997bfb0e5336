//! Lights, materials and fog (GL 4.6 compatibility §12.2, §16.4): the state behind `gl_LightSource`,
//! `gl_FrontMaterial`, `gl_Fog` and their relatives.

use super::Named;
use crate::exec::state::{AttributeValue, Faces};
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::limits;

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
const DIM: [f32; 4] = [0.2, 0.2, 0.2, 1.0];

/// Places and directions are in eye coordinates.
#[derive(Clone)]
pub struct Light {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub position: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

fn unit_vector([x, y, z]: [f32; 3]) -> [f32; 3] {
    let length = (x * x + y * y + z * z).sqrt();
    [x, y, z].map(|component| if length > 0.0 { component / length } else { 0.0 })
}

impl Light {
    /// Halfway between the light and the viewer, as if both were infinitely far.
    pub fn half_vector(&self) -> [f32; 4] {
        let [x, y, z] = unit_vector(std::array::from_fn(|axis| self.position[axis]));
        let [x, y, z] = unit_vector([x, y, z + 1.0]);
        [x, y, z, 1.0]
    }

    pub fn cutoff_cosine(&self) -> f32 {
        f64::from(self.spot_cutoff).to_radians().cos() as f32
    }
}

#[derive(Clone, Copy)]
pub struct Material {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub emission: [f32; 4],
    pub shininess: f32,
    pub color_indexes: [f32; 3],
}

/// The colours of a material that a command sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaterialColors {
    Ambient,
    Diffuse,
    AmbientAndDiffuse,
    Specular,
    Emission,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorControl {
    Single,
    SeparateSpecular,
}

#[derive(Clone)]
pub struct Lighting {
    pub lights: [Light; limits::LIGHTS as usize],
    /// Front and back.
    pub materials: [Material; 2],
    pub scene_ambient: [f32; 4],
    pub local_viewer: bool,
    pub two_sided: bool,
    pub color_control: ColorControl,
    /// `GL_COLOR_MATERIAL`: the `tracked` colours follow the current colour.
    pub tracks_color: bool,
    pub tracked: (Faces, MaterialColors),
}

impl Lighting {
    /// The colour of a face that no light reaches.
    pub fn scene_color(&self, face: usize) -> [f32; 4] {
        let material = &self.materials[face];
        let scene = |at: usize| material.emission[at] + material.ambient[at] * self.scene_ambient[at];
        [scene(0), scene(1), scene(2), material.diffuse[3]]
    }
}

impl Default for Lighting {
    fn default() -> Self {
        let light = |index| Light {
            ambient: BLACK,
            diffuse: if index == 0 { [1.0; 4] } else { BLACK },
            specular: if index == 0 { [1.0; 4] } else { BLACK },
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        };
        let material = Material {
            ambient: DIM,
            diffuse: [0.8, 0.8, 0.8, 1.0],
            specular: BLACK,
            emission: BLACK,
            shininess: 0.0,
            color_indexes: [0.0, 1.0, 1.0],
        };
        Self {
            lights: std::array::from_fn(light),
            materials: [material; 2],
            scene_ambient: DIM,
            local_viewer: false,
            two_sided: false,
            color_control: ColorControl::Single,
            tracks_color: false,
            tracked: (Faces::Both, MaterialColors::AmbientAndDiffuse),
        }
    }
}

impl Lighting {
    fn paint(&mut self, (faces, colors): (Faces, MaterialColors), color: [f32; 4]) {
        for material in &mut self.materials[faces.indices()] {
            match colors {
                MaterialColors::Ambient => material.ambient = color,
                MaterialColors::Diffuse => material.diffuse = color,
                MaterialColors::AmbientAndDiffuse => (material.ambient, material.diffuse) = (color, color),
                MaterialColors::Specular => material.specular = color,
                MaterialColors::Emission => material.emission = color,
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FogMode {
    Linear,
    Exponential,
    SquaredExponential,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FogSource {
    Coordinate,
    Depth,
}

#[derive(Clone)]
pub struct Fog {
    pub mode: FogMode,
    pub source: FogSource,
    pub color: [f32; 4],
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub index: f32,
}

impl Default for Fog {
    fn default() -> Self {
        let (mode, source) = (FogMode::Exponential, FogSource::Depth);
        Self { mode, source, color: [0.0; 4], density: 1.0, start: 0.0, end: 1.0, index: 0.0 }
    }
}

/// How many numbers a parameter of the fixed functions has, and whether they are a colour.
pub fn lighting_parameter_shape(name: GLenum) -> (usize, bool) {
    match name {
        GL_AMBIENT | GL_DIFFUSE | GL_AMBIENT_AND_DIFFUSE | GL_SPECULAR | GL_EMISSION => (4, true),
        GL_LIGHT_MODEL_AMBIENT | GL_FOG_COLOR | GL_TEXTURE_ENV_COLOR => (4, true),
        GL_POSITION | GL_OBJECT_PLANE | GL_EYE_PLANE => (4, false),
        GL_SPOT_DIRECTION | GL_COLOR_INDEXES => (3, false),
        _ => (1, false),
    }
}

fn up_to(most: f32, name: GLenum, value: f32) -> GlResult<f32> {
    ensure!((0.0..=most).contains(&value), InvalidValue, "{} must be from 0 to {most}, not {value}", EnumName(name));
    Ok(value)
}

impl Context {
    fn light(&mut self, light: GLenum) -> GlResult<&mut Light> {
        let index = light.wrapping_sub(GL_LIGHT0) as usize;
        self.state.lighting.lights.get_mut(index).ok_or_else(|| GlError::bad_enum("light", light))
    }

    pub fn set_light(&mut self, light: GLenum, name: GLenum, values: &[f32]) -> GlResult {
        let model_view = self.state.matrices.model_view.top;
        let light = self.light(light)?;
        match (name, values) {
            (GL_AMBIENT, &[r, g, b, a]) => light.ambient = [r, g, b, a],
            (GL_DIFFUSE, &[r, g, b, a]) => light.diffuse = [r, g, b, a],
            (GL_SPECULAR, &[r, g, b, a]) => light.specular = [r, g, b, a],
            (GL_POSITION, &[x, y, z, w]) => light.position = model_view.transform([x, y, z, w]),
            (GL_SPOT_DIRECTION, &[x, y, z]) => {
                light.spot_direction.copy_from_slice(&model_view.transform([x, y, z, 0.0])[..3])
            }
            (GL_SPOT_EXPONENT, &[value]) => light.spot_exponent = up_to(128.0, name, value)?,
            (GL_SPOT_CUTOFF, &[180.0]) => light.spot_cutoff = 180.0,
            (GL_SPOT_CUTOFF, &[value]) => light.spot_cutoff = up_to(90.0, name, value)?,
            (GL_CONSTANT_ATTENUATION..=GL_QUADRATIC_ATTENUATION, &[value]) => {
                light.attenuation[(name - GL_CONSTANT_ATTENUATION) as usize] = up_to(f32::INFINITY, name, value)?;
            }
            _ => return Err(GlError::bad_enum("light parameter", name)),
        }
        Ok(())
    }

    pub fn light_value(&mut self, light: GLenum, name: GLenum) -> GlResult<Values> {
        let light = self.light(light)?;
        let value = table!(name {
            GL_AMBIENT => Values::normalized(light.ambient),
            GL_DIFFUSE => Values::normalized(light.diffuse),
            GL_SPECULAR => Values::normalized(light.specular),
            GL_POSITION => light.position,
            GL_SPOT_DIRECTION => light.spot_direction,
            GL_SPOT_EXPONENT => light.spot_exponent,
            GL_SPOT_CUTOFF => light.spot_cutoff,
            GL_CONSTANT_ATTENUATION => light.attenuation[0],
            GL_LINEAR_ATTENUATION => light.attenuation[1],
            GL_QUADRATIC_ATTENUATION => light.attenuation[2],
        });
        value.ok_or_else(|| GlError::bad_enum("light parameter", name))
    }

    pub fn set_light_model(&mut self, name: GLenum, values: &[f32]) -> GlResult {
        let lighting = &mut self.state.lighting;
        match (name, values) {
            (GL_LIGHT_MODEL_AMBIENT, &[r, g, b, a]) => lighting.scene_ambient = [r, g, b, a],
            (GL_LIGHT_MODEL_LOCAL_VIEWER, &[value]) => lighting.local_viewer = value != 0.0,
            (GL_LIGHT_MODEL_TWO_SIDE, &[value]) => lighting.two_sided = value != 0.0,
            (GL_LIGHT_MODEL_COLOR_CONTROL, &[value]) => lighting.color_control = Named::named(value as GLenum)?,
            _ => return Err(GlError::bad_enum("light model parameter", name)),
        }
        Ok(())
    }

    pub fn set_material(&mut self, faces: GLenum, name: GLenum, values: &[f32]) -> GlResult {
        self.gather_materials();
        let (faces, lighting) = (Faces::named(faces)?, &mut self.state.lighting);
        let materials = lighting.materials[faces.indices()].iter_mut();
        match (name, values) {
            (GL_SHININESS, &[value]) => {
                let shininess = up_to(128.0, name, value)?;
                materials.for_each(|material| material.shininess = shininess);
            }
            (GL_COLOR_INDEXES, &[a, d, s]) => materials.for_each(|material| material.color_indexes = [a, d, s]),
            (_, &[r, g, b, a]) => lighting.paint((faces, MaterialColors::named(name)?), [r, g, b, a]),
            _ => return Err(GlError::bad_enum("material parameter", name)),
        }
        self.track_color();
        Ok(())
    }

    pub fn material_value(&self, face: GLenum, name: GLenum) -> GlResult<Values> {
        let face = Faces::named(face)?;
        ensure!(face != Faces::Both, InvalidEnum, "a query is for GL_FRONT or for GL_BACK");
        let material = &self.state.lighting.materials[face.indices().start];
        let value = table!(name {
            GL_AMBIENT => Values::normalized(material.ambient),
            GL_DIFFUSE => Values::normalized(material.diffuse),
            GL_SPECULAR => Values::normalized(material.specular),
            GL_EMISSION => Values::normalized(material.emission),
            GL_SHININESS => material.shininess,
            GL_COLOR_INDEXES => material.color_indexes,
        });
        value.ok_or_else(|| GlError::bad_enum("material parameter", name))
    }

    pub fn color_material(&mut self, faces: GLenum, colors: GLenum) -> GlResult {
        self.state.lighting.tracked = (Faces::named(faces)?, MaterialColors::named(colors)?);
        self.track_color();
        Ok(())
    }

    /// Called after whatever may part the tracked colours from the current colour.
    pub(in crate::gl) fn track_color(&mut self) {
        let lighting = &mut self.state.lighting;
        if let (true, AttributeValue::Float(color)) = (lighting.tracks_color, self.state.current[Slot::COLOR]) {
            lighting.paint(lighting.tracked, color);
        }
    }

    pub fn set_fog(&mut self, name: GLenum, values: &[f32]) -> GlResult {
        let fog = &mut self.state.fog;
        match (name, values) {
            (GL_FOG_COLOR, &[r, g, b, a]) => fog.color = [r, g, b, a],
            (GL_FOG_MODE, &[value]) => fog.mode = Named::named(value as GLenum)?,
            (GL_FOG_COORD_SRC, &[value]) => fog.source = Named::named(value as GLenum)?,
            (GL_FOG_DENSITY, &[value]) => fog.density = up_to(f32::INFINITY, name, value)?,
            (GL_FOG_START, &[value]) => fog.start = value,
            (GL_FOG_END, &[value]) => fog.end = value,
            (GL_FOG_INDEX, &[value]) => fog.index = value,
            _ => return Err(GlError::bad_enum("fog parameter", name)),
        }
        Ok(())
    }
}
