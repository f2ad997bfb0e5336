//! Writes a program as GLSL. None of the application's text is copied.

use super::opcode::Form;
use super::program::{Attribute, Fog, Instruction, Output, Program, Register, Sampler, Selector, Shape, Source};
use super::{Binding, Resource, Target};
use std::collections::{BTreeMap, HashMap};

/// The uniform that holds [`Translation::parameters`].
pub const PARAMETER_ARRAY: &str = "parameters";

const COMPONENTS: [&str; 4] = ["x", "y", "z", "w"];

pub struct Translation {
    /// The sampler of unit `n` is called `unitn`.
    pub source: String,
    pub parameters: Vec<Binding>,
}

pub fn generic_attribute(index: usize) -> String {
    format!("generic{index}")
}

struct Writer<'a> {
    target: Target,
    program: &'a Program,
    body: String,
    parameters: Vec<Binding>,
    /// The place of each binding in `parameters`.
    places: HashMap<Binding, usize>,
    /// The same for each array with relative addressing, by its start in the program's bindings.
    arrays: HashMap<usize, usize>,
    /// The variable that holds each result until the end.
    outputs: BTreeMap<Output, String>,
}

pub fn translate(target: Target, program: &Program) -> Translation {
    let (body, parameters, places, arrays, outputs) = Default::default();
    let mut writer = Writer { target, program, body, parameters, places, arrays, outputs };
    for (&start, &end) in &program.relative_arrays {
        writer.arrays.insert(start, writer.parameters.len());
        writer.places.extend(program.bindings[start..end].iter().copied().zip(writer.parameters.len()..));
        writer.parameters.extend(&program.bindings[start..end]);
    }
    program.instructions.iter().for_each(|instruction| writer.instruction(instruction));
    writer.results();
    Translation { source: writer.declarations() + &writer.body + "}\n", parameters: writer.parameters }
}

impl Shape {
    fn name(self) -> &'static str {
        match self {
            Self::D1 => "1D",
            Self::D2 => "2D",
            Self::D3 => "3D",
            Self::Cube => "Cube",
            Self::Rectangle => "2DRect",
        }
    }
}

fn sample(unit: usize, Sampler { shape, compares }: Sampler, coordinates: &str, biased: bool) -> String {
    let part = match (shape, compares) {
        (Shape::D1, false) => "x",
        (Shape::D2 | Shape::Rectangle, false) => "xy",
        _ => "xyz",
    };
    let function = if compares { "shadow" } else { "texture" };
    let bias = if biased && shape != Shape::Rectangle { ", a.w" } else { "" };
    format!("{function}{}(unit{unit}, {coordinates}.{part}{bias})", shape.name())
}

impl Writer<'_> {
    fn declarations(&self) -> String {
        let (program, options) = (self.program, &self.program.options);
        let mut text = String::from("#version 120\n#extension GL_ARB_texture_rectangle : enable\n");
        let conventions =
            [(options.origin_upper_left, "origin_upper_left"), (options.pixel_center_integer, "pixel_center_integer")];
        let conventions = Vec::from_iter(conventions.into_iter().filter_map(|(is_on, name)| is_on.then_some(name)));
        if !conventions.is_empty() {
            text += "#extension GL_ARB_fragment_coord_conventions : enable\n";
            text += &format!("layout({}) varying vec4 gl_FragCoord;\n", conventions.join(", "));
        }
        if !self.parameters.is_empty() {
            text += &format!("uniform vec4 {PARAMETER_ARRAY}[{}];\n", self.parameters.len());
        }
        for (unit, sampler) in &program.samplers {
            let kind = if sampler.compares { "Shadow" } else { "" };
            text += &format!("uniform sampler{}{kind} unit{unit};\n", sampler.shape.name());
        }
        for attribute in &program.attributes {
            if let Attribute::Generic(index @ 1..) = *attribute {
                text += &format!("attribute vec4 {};\n", generic_attribute(index));
            }
        }
        text += "void main() {\nvec4 a, b, c;\n";
        text.extend((0..program.usage[Resource::Temporaries]).map(|at| format!("vec4 t{at} = vec4(0.0);\n")));
        text.extend((0..program.usage[Resource::AddressRegisters]).map(|at| format!("int address{at} = 0;\n")));
        text.extend(self.outputs.values().map(|name| format!("vec4 {name} = vec4(0.0, 0.0, 0.0, 1.0);\n")));
        text
    }

    fn attribute(&self, attribute: Attribute) -> String {
        match (attribute, self.target) {
            (Attribute::Position | Attribute::Generic(0), Target::Vertex) => "gl_Vertex".into(),
            (Attribute::Position, Target::Fragment) => "gl_FragCoord".into(),
            (Attribute::Normal, _) => "vec4(gl_Normal, 1.0)".into(),
            (Attribute::Color, _) => "gl_Color".into(),
            (Attribute::SecondaryColor, _) => "gl_SecondaryColor".into(),
            (Attribute::Fog, Target::Vertex) => "vec4(gl_FogCoord, 0.0, 0.0, 1.0)".into(),
            (Attribute::Fog, Target::Fragment) => "vec4(gl_FogFragCoord, 0.0, 0.0, 1.0)".into(),
            (Attribute::Coordinates(unit), Target::Vertex) => format!("gl_MultiTexCoord{unit}"),
            (Attribute::Coordinates(unit), Target::Fragment) => format!("gl_TexCoord[{unit}]"),
            (Attribute::Generic(index), _) => generic_attribute(index),
        }
    }

    fn parameter(&mut self, binding: Binding) -> String {
        if let Binding::Constant(bits) = binding {
            let [x, y, z, w] = bits.map(f32::from_bits);
            return format!("vec4({x:?}, {y:?}, {z:?}, {w:?})");
        }
        let place = self.places.entry(binding).or_insert_with(|| {
            self.parameters.push(binding);
            self.parameters.len() - 1
        });
        format!("{PARAMETER_ARRAY}[{place}]")
    }

    fn register(&mut self, register: &Register) -> String {
        match *register {
            Register::Temporary(number) => format!("t{number}"),
            Register::Address(number) => format!("address{number}"),
            Register::Attribute(attribute) => self.attribute(attribute),
            Register::Parameter(binding) => self.parameter(binding),
            Register::Output(output) => {
                let number = self.outputs.len();
                self.outputs.entry(output).or_insert_with(|| format!("result{number}")).clone()
            }
            Register::Relative { ref array, address, offset } => {
                format!("{PARAMETER_ARRAY}[address{address} + {}]", self.arrays[&array.start] as i32 + offset)
            }
        }
    }

    fn load(&mut self, variable: &str, source: &Source) {
        let register = self.register(&source.register);
        let sign = |at: usize| if source.negated[at] { "-" } else { "" };
        let letter = |selector| if let Selector::Component(at) = selector { Some(COMPONENTS[at]) } else { None };
        let swizzle: Option<String> = source.selectors.into_iter().map(letter).collect();
        if let Some(swizzle) = swizzle.filter(|_| source.negated == [source.negated[0]; 4]) {
            self.body += &format!("{variable} = {}{register}.{swizzle};\n", sign(0));
            return;
        }
        let parts = [0, 1, 2, 3].map(|at| match source.selectors[at] {
            Selector::Component(component) => format!("{}{variable}.{}", sign(at), COMPONENTS[component]),
            constant => format!("{}{}.0", sign(at), u8::from(constant == Selector::One)),
        });
        self.body += &format!("{variable} = {register};\n{variable} = vec4({});\n", parts.join(", "));
    }

    fn instruction(&mut self, instruction: &Instruction) {
        for (variable, source) in ["a", "b", "c"].into_iter().zip(&instruction.sources) {
            self.load(variable, source);
        }
        let (form, value) = (instruction.opcode.form, instruction.opcode.value);
        let Some((register, written)) = &instruction.destination else {
            self.body += &format!("if ({value}) discard;\n");
            return;
        };
        let destination = self.register(register);
        let mut result = match instruction.texture_unit {
            Some(unit) => sample(unit, self.program.samplers[&unit], value, form == Form::Sample { biased: true }),
            None => format!("vec4({value})"),
        };
        if instruction.saturates {
            result = format!("clamp({result}, 0.0, 1.0)");
        }
        let mask: String = (0..4).filter(|&at| written[at]).map(|at| COMPONENTS[at]).collect();
        self.body += &match form {
            Form::AddressLoad => format!("{destination} = int({value});\n"),
            _ => format!("{destination}.{mask} = {result}.{mask};\n"),
        };
    }

    /// §3.11.4.5.1.
    fn apply_fog(&mut self, fog: Fog, color: &str) {
        let [fog_color, settings, range] =
            [Binding::FogColor, Binding::FogParameters, Binding::ColorRange].map(|binding| self.parameter(binding));
        let clarity = match fog {
            Fog::Linear => "(b.z - c.x) * b.w",
            Fog::Exponential => "exp(-c.y)",
            Fog::SquaredExponential => "exp(-c.y * c.y)",
        };
        self.body += &format!(
            "a = {range}; b = {settings}; c.x = abs(gl_FogFragCoord); c.y = b.x * c.x;
            {color}.rgb = mix(clamp({fog_color}.rgb, a.x, a.y), clamp({color}.rgb, a.x, a.y), clamp({clarity}, 0.0, 1.0));\n"
        );
    }

    fn results(&mut self) {
        let options = &self.program.options;
        for (output, name) in self.outputs.clone() {
            if let (Output::FragmentColor(_), Some(fog)) = (output, options.fog) {
                self.apply_fog(fog, &name);
            }
            self.body += &match output {
                Output::Position => format!("gl_Position = {name};\n"),
                Output::VertexColor { face, is_secondary } => {
                    let rank = if is_secondary { "Secondary" } else { "" };
                    format!("gl_{}{rank}Color = {name};\n", ["Front", "Back"][face])
                }
                Output::Fog => format!("gl_FogFragCoord = {name}.x;\n"),
                Output::PointSize => format!("gl_PointSize = {name}.x;\n"),
                Output::Coordinates(unit) => format!("gl_TexCoord[{unit}] = {name};\n"),
                Output::FragmentColor(buffer) if options.draw_buffers => format!("gl_FragData[{buffer}] = {name};\n"),
                Output::FragmentColor(_) => format!("gl_FragColor = {name};\n"),
                Output::Depth => format!("gl_FragDepth = {name}.z;\n"),
            };
        }
        if options.position_invariant {
            self.body += "gl_Position = ftransform();\ngl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;\n";
        } else if self.target == Target::Vertex {
            // User clip planes do not apply (§2.11), and this point lies on every plane.
            self.body += "gl_ClipVertex = vec4(0.0);\n";
            if !self.outputs.contains_key(&Output::Position) {
                self.body += "gl_Position = vec4(0.0, 0.0, 0.0, 1.0);\n";
            }
        }
    }
}
