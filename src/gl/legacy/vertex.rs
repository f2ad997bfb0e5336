//! The fixed-function vertex stage as GLSL (GL 4.6 compatibility §12).

use super::immediate::MATERIAL_MEMBERS;
use crate::exec::state::Faces;
use crate::gl::enums::*;
use crate::gl::state::{ColorControl, FogSource, GenerationMode, Light, MaterialColors, Matrix, State};
use crate::glsl::limits::{LIGHTS, TEXTURE_COORDS};
use std::array::from_fn;

/// All the state that the text depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct VertexKey {
    lighting: Option<LightingKey>,
    normal: NormalScale,
    /// Those that a later stage reads.
    coordinates: [Option<CoordinateKey>; TEXTURE_COORDS as usize],
    fog: Option<FogSource>,
    has_secondary_color: bool,
    clips: bool,
    sizes_points: bool,
    /// The fog coordinate is the size of a point, as in OpenGL ES 1.1.
    pub has_size_array: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum NormalScale {
    Kept,
    Rescaled,
    Normalized,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CoordinateKey {
    generated: [Option<GenerationMode>; 4],
    has_matrix: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct LightingKey {
    lights: [Option<LightKey>; LIGHTS as usize],
    /// By face, then as in [`MATERIAL_MEMBERS`]: whether it is the vertex's colour.
    tracked: [[bool; 5]; 2],
    /// Materials are attributes, since `glMaterial` changed them within a primitive.
    varies: bool,
    local_viewer: bool,
    two_sided: bool,
    separate_specular: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LightKey {
    is_local: bool,
    is_attenuated: bool,
    is_spot: bool,
    shines: bool,
}

/// What the stages after this one read.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub coordinates: [bool; TEXTURE_COORDS as usize],
    pub fog: bool,
    pub secondary_color: bool,
}

/// The attribute that holds a member of a face's material.
pub fn material_attribute(face: usize, member: usize) -> String {
    format!("{}{face}", MATERIAL_MEMBERS[member])
}

impl LightingKey {
    fn new(state: &State, varies: bool) -> Self {
        let lighting = &state.lighting;
        let (faces, colors): (Faces, _) = lighting.tracked;
        let members = match colors {
            MaterialColors::Ambient => 0..1,
            MaterialColors::AmbientAndDiffuse => 0..2,
            MaterialColors::Diffuse => 1..2,
            MaterialColors::Specular => 2..3,
            MaterialColors::Emission => 3..4,
        };
        let is_tracked =
            |face, member| lighting.tracks_color && faces.indices().contains(&face) && members.contains(&member);
        let is_lit = |color: [f32; 4]| color[..3] != [0.0; 3];
        let reflects = |face: usize| varies || is_tracked(face, 2) || is_lit(lighting.materials[face].specular);
        let key = |light: &Light| LightKey {
            is_local: light.position[3] != 0.0,
            is_attenuated: light.position[3] != 0.0 && light.attenuation != [1.0, 0.0, 0.0],
            is_spot: light.spot_cutoff != 180.0,
            shines: is_lit(light.specular) && (reflects(0) || reflects(1)),
        };
        Self {
            lights: from_fn(|index| state.legacy.is_on(GL_LIGHT0 + index as u32).then(|| key(&lighting.lights[index]))),
            tracked: from_fn(|face| from_fn(|member| is_tracked(face, member))),
            varies,
            local_viewer: lighting.local_viewer,
            two_sided: lighting.two_sided,
            separate_specular: lighting.color_control == ColorControl::SeparateSpecular,
        }
    }

    fn faces(&self) -> impl Iterator<Item = (usize, &'static str)> + use<> {
        ["Front", "Back"].into_iter().enumerate().take(1 + usize::from(self.two_sided))
    }

    /// Sums the light that reaches each face, and then applies the face's material (§12.2.1.1).
    fn write(&self, text: &mut String) {
        let viewer = if self.local_viewer { "-normalize(place)" } else { "vec3(0.0, 0.0, 1.0)" };
        *text += &format!("vec3 viewer = {viewer}, ambientLight = gl_LightModel.ambient.rgb;\n");
        for (face, side) in self.faces() {
            for (member, name) in MATERIAL_MEMBERS.iter().enumerate() {
                let value = match (self.tracked[face][member], self.varies) {
                    (true, _) => "gl_Color".into(),
                    (false, true) => material_attribute(face, member),
                    (false, false) => format!("vec4(gl_{side}Material.{name})"),
                };
                *text += &format!("vec4 {name}{side} = {value};\n");
            }
            *text += &format!("vec3 diffuseLight{side} = vec3(0.0), specularLight{side} = vec3(0.0);\n");
        }
        for (index, light) in self.lights.iter().enumerate() {
            if let Some(light) = light {
                self.write_light(&format!("gl_LightSource[{index}]"), light, text);
            }
        }
        for (_, side) in self.faces() {
            let shine = format!("specularLight{side} * specular{side}.rgb");
            let (primary, secondary) =
                if self.separate_specular { ("vec3(0.0)", &*shine) } else { (&*shine, "vec3(0.0)") };
            *text += &format!(
                "gl_{side}Color = vec4(emission{side}.rgb + ambientLight * ambient{side}.rgb
                    + diffuseLight{side} * diffuse{side}.rgb + {primary}, diffuse{side}.a);
                gl_{side}SecondaryColor = vec4({secondary}, 1.0);\n"
            );
        }
    }

    fn write_light(&self, light: &str, key: &LightKey, text: &mut String) {
        let towards = if key.is_local { format!(" / {light}.position.w - place") } else { String::new() };
        *text += &format!(
            "{{\nvec3 towards = {light}.position.xyz{towards};
            float far = length(towards), strength = 1.0;
            towards /= max(far, 1e-30);\n"
        );
        if key.is_attenuated {
            *text += &format!(
                "strength /= {light}.constantAttenuation
                    + far * ({light}.linearAttenuation + far * {light}.quadraticAttenuation);\n"
            );
        }
        if key.is_spot {
            *text += &format!(
                "float aim = dot(-towards, normalize({light}.spotDirection));
                strength *= aim >= {light}.spotCosCutoff ? power(aim, {light}.spotExponent) : 0.0;\n"
            );
        }
        *text += &format!("ambientLight += strength * {light}.ambient.rgb;\n");
        for (face, side) in self.faces() {
            let normal = ["normal", "-normal"][face];
            *text += &format!(
                "float facing{side} = max(dot({normal}, towards), 0.0);
                diffuseLight{side} += strength * facing{side} * {light}.diffuse.rgb;\n"
            );
            if key.shines {
                *text += &format!(
                    "float shine{side} = power(dot({normal}, normalize(towards + viewer)), shininess{side}.x);
                    specularLight{side} += (facing{side} > 0.0 ? strength * shine{side} : 0.0) * {light}.specular.rgb;\n"
                );
            }
        }
        *text += "}\n";
    }
}

impl CoordinateKey {
    fn write(&self, unit: usize, text: &mut String) {
        let component = |(axis, mode): (usize, &Option<GenerationMode>)| {
            let plane = &"STRQ"[axis..=axis];
            match mode {
                None => format!("gl_MultiTexCoord{unit}[{axis}]"),
                Some(GenerationMode::ObjectLinear) => format!("dot(gl_ObjectPlane{plane}[{unit}], gl_Vertex)"),
                Some(GenerationMode::EyeLinear) => format!("dot(gl_EyePlane{plane}[{unit}], eye)"),
                Some(GenerationMode::SphereMap) => format!("sphere[{axis}]"),
                Some(GenerationMode::ReflectionMap) => format!("reflection[{axis}]"),
                Some(GenerationMode::NormalMap) => format!("normal[{axis}]"),
            }
        };
        let components: Vec<_> = self.generated.iter().enumerate().map(component).collect();
        let matrix = if self.has_matrix { format!("gl_TextureMatrix[{unit}] * ") } else { String::new() };
        *text += &format!("gl_TexCoord[{unit}] = {matrix}vec4({});\n", components.join(", "));
    }
}

impl VertexKey {
    pub fn new(state: &State, wanted: Wanted, materials_vary: bool) -> Self {
        let legacy = &state.legacy;
        let generated = |unit: usize, axis: usize| {
            legacy.is_on_for(unit, GL_TEXTURE_GEN_S + axis as u32).then_some(state.generations[unit][axis].mode)
        };
        let coordinate = |unit: usize| CoordinateKey {
            generated: from_fn(|axis| generated(unit, axis)),
            has_matrix: state.matrices.textures[unit].top != Matrix::IDENTITY,
        };
        Self {
            lighting: legacy.is_on(GL_LIGHTING).then(|| LightingKey::new(state, materials_vary)),
            normal: match (legacy.is_on(GL_NORMALIZE), legacy.is_on(GL_RESCALE_NORMAL)) {
                (true, _) => NormalScale::Normalized,
                (false, true) => NormalScale::Rescaled,
                (false, false) => NormalScale::Kept,
            },
            coordinates: from_fn(|unit| wanted.coordinates[unit].then(|| coordinate(unit))),
            fog: wanted.fog.then_some(state.fog.source),
            has_secondary_color: wanted.secondary_color,
            clips: state.render.clipping.distances.contains(&true),
            sizes_points: state.render.raster.point.size_from_program || legacy.derives_point_size(),
            has_size_array: false,
        }
    }

    pub fn source(&self) -> String {
        let mut text = String::from("#version 120\n");
        if self.lighting.as_ref().is_some_and(|lighting| lighting.varies) {
            let attributes =
                (0..2).flat_map(|face| (0..MATERIAL_MEMBERS.len()).map(move |it| material_attribute(face, it)));
            text.extend(attributes.map(|name| format!("attribute vec4 {name};\n")));
        }
        // Zero to the power of zero is one here, where `pow` leaves it undefined.
        text += "float power(float base, float exponent) { return pow(max(base, 1e-30), exponent); }
            void main() {\ngl_Position = ftransform();\n";
        self.write_eye_space(&mut text);
        match &self.lighting {
            Some(lighting) => lighting.write(&mut text),
            None if self.has_secondary_color => {
                text += "gl_FrontColor = gl_Color;\ngl_FrontSecondaryColor = gl_SecondaryColor;\n"
            }
            None => text += "gl_FrontColor = gl_Color;\n",
        }
        for (unit, coordinate) in self.coordinates.iter().enumerate() {
            if let Some(coordinate) = coordinate {
                coordinate.write(unit, &mut text);
            }
        }
        text += match self.fog {
            Some(FogSource::Depth) => "gl_FogFragCoord = abs(eye.z);\n",
            Some(FogSource::Coordinate) => "gl_FogFragCoord = gl_FogCoord;\n",
            None => "",
        };
        if self.clips {
            text += "gl_ClipVertex = eye;\n";
        }
        if self.sizes_points {
            text += if self.has_size_array { "float size = gl_FogCoord;\n" } else { "float size = gl_Point.size;\n" };
            text += "float far = length(place);
                float thinning = gl_Point.distanceConstantAttenuation
                    + far * (gl_Point.distanceLinearAttenuation + far * gl_Point.distanceQuadraticAttenuation);
                gl_PointSize = clamp(size * inversesqrt(thinning), gl_Point.sizeMin, gl_Point.sizeMax);\n";
        }
        text + "}\n"
    }

    /// Only what is used is declared, so that unused matrices are not computed for each draw.
    fn write_eye_space(&self, text: &mut String) {
        let generates = self.coordinates.iter().flatten().any(|coordinate| coordinate.generated != [None; 4]);
        let has_normal = self.lighting.is_some() || generates;
        if has_normal || self.fog.is_some() || self.clips || self.sizes_points {
            *text +=
                "vec4 eye = gl_ModelViewMatrix * gl_Vertex;\nvec3 place = eye.xyz / (eye.w == 0.0 ? 1.0 : eye.w);\n";
        }
        if has_normal {
            *text += match self.normal {
                NormalScale::Kept => "vec3 normal = gl_NormalMatrix * gl_Normal;\n",
                NormalScale::Rescaled => "vec3 normal = gl_NormalMatrix * gl_Normal * gl_NormalScale;\n",
                NormalScale::Normalized => "vec3 normal = normalize(gl_NormalMatrix * gl_Normal);\n",
            };
        }
        if generates {
            *text += "vec3 reflection = reflect(normalize(place), normal);
                vec2 sphere = reflection.xy / (2.0 * length(reflection + vec3(0.0, 0.0, 1.0))) + 0.5;\n";
        }
    }
}
