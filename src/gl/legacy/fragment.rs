//! The fixed-function fragment stage as GLSL: texturing, the colour sum and fog (GL 4.6 compatibility §16).

use super::vertex::Wanted;
use crate::exec::format::{Base, Swizzle};
use crate::exec::texture::TextureSnapshot;
use crate::gl::Context;
use crate::gl::enums::*;
use crate::gl::state::CombineSource::{Constant, Previous, Primary, Texture};
use crate::gl::state::{
    CombineFunction as Function, CombineOperand as Operand, CombineSource, Combiner, Environment, EnvironmentMode,
    FogMode,
};
use crate::gl::texture::TextureTarget;
use crate::glsl::limits::TEXTURE_COORDS;

/// In order of precedence, each with the name of its shape in GLSL (§16.2).
const TARGETS: [(GLenum, TextureTarget, &str); 5] = [
    (GL_TEXTURE_CUBE_MAP, TextureTarget::Cube, "Cube"),
    (GL_TEXTURE_3D, TextureTarget::D3, "3D"),
    (GL_TEXTURE_RECTANGLE, TextureTarget::Rectangle, "2DRect"),
    (GL_TEXTURE_2D, TextureTarget::D2, "2D"),
    (GL_TEXTURE_1D, TextureTarget::D1, "1D"),
];

/// All the state that the text depends on.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct FragmentKey {
    units: [Option<UnitKey>; TEXTURE_COORDS as usize],
    sums_colors: bool,
    fog: Option<FogMode>,
    clamps: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct UnitKey {
    target: TextureTarget,
    compares: bool,
    combiners: [Combiner; 2],
}

impl UnitKey {
    fn shape(&self) -> &'static str {
        TARGETS.iter().find(|row| row.1 == self.target).map_or("", |row| row.2)
    }
}

/// The components that a texture has for the texture functions, which for depths the depth mode gives.
fn base_of(texture: &TextureSnapshot) -> Base {
    match (texture.levels[0].format().base(), texture.swizzle) {
        (base, _) if base.is_color() => base,
        (_, [Swizzle::Zero, ..]) => Base::Alpha,
        (_, [.., Swizzle::One]) => Base::Luminance,
        _ => Base::Intensity,
    }
}

/// The older texture functions are each a pair of combiners (tables 16.2 and 16.3).
fn combiners(environment: &Environment, base: Base) -> [Combiner; 2] {
    let combiner = |function, sources| Combiner { function, sources, operands: [Operand::Color; 3], scale: 1 };
    let of_both = |function| combiner(function, [Texture, Previous, Previous]);
    let (kept, modulated) = (combiner(Function::Replace, [Previous; 3]), of_both(Function::Modulate));
    let color = match environment.mode {
        EnvironmentMode::Combine => return environment.combiners,
        EnvironmentMode::Replace => of_both(Function::Replace),
        EnvironmentMode::Modulate => modulated,
        EnvironmentMode::Add => of_both(Function::Add),
        EnvironmentMode::Blend => combiner(Function::Interpolate, [Constant, Previous, Texture]),
        EnvironmentMode::Decal => Combiner {
            operands: [Operand::Color, Operand::Color, Operand::Alpha],
            ..combiner(Function::Interpolate, [Texture, Previous, Texture])
        },
    };
    let alpha = match environment.mode {
        EnvironmentMode::Decal => kept,
        _ if base == Base::Intensity => color,
        _ if !base.components()[3] => kept,
        EnvironmentMode::Replace => color,
        _ => modulated,
    };
    [if base == Base::Alpha { kept } else { color }, alpha]
}

impl Context {
    /// `None` if the unit is off, as it is when its texture is incomplete.
    fn unit_key(&self, unit: usize) -> Option<UnitKey> {
        let &(_, target, _) = TARGETS.iter().find(|row| self.state.legacy.is_on_for(unit, row.0))?;
        let texture = self.sampled_texture(unit as u32, target)?;
        let is_flat = !matches!(target, TextureTarget::Cube | TextureTarget::D3);
        let compares = is_flat && texture.sampler.compares && texture.levels[0].format().base().has_depth();
        Some(UnitKey { target, compares, combiners: combiners(&self.state.environments.of(unit), base_of(&texture)) })
    }

    pub(super) fn fragment_key(&self, is_lit: bool) -> FragmentKey {
        let legacy = &self.state.legacy;
        let is_separate = self.state.lighting.color_control == crate::gl::state::ColorControl::SeparateSpecular;
        let mut key = FragmentKey {
            units: std::array::from_fn(|unit| self.unit_key(unit)),
            sums_colors: if is_lit { is_separate } else { legacy.is_on(GL_COLOR_SUM) },
            fog: legacy.is_on(GL_FOG).then_some(self.state.fog.mode),
            clamps: false,
        };
        key.clamps = key != FragmentKey::default() && self.clamps_fragment_colors();
        key
    }
}

impl FragmentKey {
    pub fn wanted(&self) -> Wanted {
        Wanted {
            coordinates: self.units.map(|unit| unit.is_some()),
            fog: self.fog.is_some(),
            secondary_color: self.sums_colors,
        }
    }

    fn units(&self) -> impl Iterator<Item = (usize, &UnitKey)> {
        self.units.iter().enumerate().filter_map(|(index, unit)| Some((index, unit.as_ref()?)))
    }

    fn clamped(&self, value: &str) -> String {
        if self.clamps { format!("clamp({value}, 0.0, 1.0)") } else { value.into() }
    }

    /// The sampler of unit `n` is called `unitn`.
    pub fn source(&self) -> String {
        let mut text = String::from("#version 120\n#extension GL_ARB_texture_rectangle : enable\n");
        for (index, unit) in self.units() {
            text +=
                &format!("uniform sampler{}{} unit{index};\n", unit.shape(), if unit.compares { "Shadow" } else { "" });
        }
        text += "void main() {\nvec4 color = gl_Color;\n";
        for (index, unit) in self.units() {
            let (function, shape) = (if unit.compares { "shadow" } else { "texture" }, unit.shape());
            let (form, part) = if unit.target == TextureTarget::Cube { ("", ".stp") } else { ("Proj", "") };
            let texel = self.clamped(&format!("{function}{shape}{form}(unit{index}, gl_TexCoord[{index}]{part})"));
            text += &format!("vec4 texel{index} = {texel};\n");
        }
        for (index, UnitKey { combiners: [color, alpha], .. }) in self.units() {
            let alpha = if color.function == Function::Dot3Rgba { color } else { alpha };
            let both = format!("vec4(({}).rgb, ({}).a)", self.combined(index, color), self.combined(index, alpha));
            text += &format!("color = {};\n", self.clamped(&both));
        }
        if self.sums_colors {
            text += &format!("color.rgb = {};\n", self.clamped("color.rgb + gl_SecondaryColor.rgb"));
        }
        if let Some(mode) = self.fog {
            let clarity = match mode {
                FogMode::Linear => "(gl_Fog.end - far) * gl_Fog.scale",
                FogMode::Exponential => "exp(-depth)",
                FogMode::SquaredExponential => "exp(-depth * depth)",
            };
            text += &format!(
                "float far = abs(gl_FogFragCoord), depth = gl_Fog.density * far;
                color.rgb = mix({}, color.rgb, clamp({clarity}, 0.0, 1.0));\n",
                self.clamped("gl_Fog.color.rgb")
            );
        }
        text + "gl_FragColor = color;\n}\n"
    }

    fn source_value(&self, unit: usize, source: CombineSource) -> String {
        match source {
            Texture => format!("texel{unit}"),
            CombineSource::Unit(other) if self.units[usize::from(other)].is_some() => format!("texel{other}"),
            // The result is undefined for a unit that is off.
            CombineSource::Unit(_) | Previous => "color".into(),
            Constant => self.clamped(&format!("gl_TextureEnvColor[{unit}]")),
            Primary => "gl_Color".into(),
        }
    }

    /// A `vec4`, of which the caller takes the colour or the alpha (tables 16.4 to 16.6).
    fn combined(&self, unit: usize, combiner: &Combiner) -> String {
        let [a, b, c] = [0, 1, 2].map(|argument| {
            let source = self.source_value(unit, combiner.sources[argument]);
            match combiner.operands[argument] {
                Operand::Color => source,
                Operand::OneMinusColor => format!("(1.0 - {source})"),
                Operand::Alpha => format!("{source}.aaaa"),
                Operand::OneMinusAlpha => format!("(1.0 - {source}.aaaa)"),
            }
        });
        let value = match combiner.function {
            Function::Replace => a,
            Function::Modulate => format!("{a} * {b}"),
            Function::Add => format!("{a} + {b}"),
            Function::AddSigned => format!("{a} + {b} - 0.5"),
            Function::Interpolate => format!("mix({b}, {a}, {c})"),
            Function::Subtract => format!("{a} - {b}"),
            Function::Dot3Rgb | Function::Dot3Rgba => format!("vec4(4.0 * dot({a}.rgb - 0.5, {b}.rgb - 0.5))"),
        };
        if combiner.scale == 1 { value } else { format!("({value}) * {}.0", combiner.scale) }
    }
}
