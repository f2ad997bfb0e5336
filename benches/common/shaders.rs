//! Generated fragment shaders that grow in one way each.

#[derive(Clone, Copy, Debug)]
pub enum Growth {
    Functions,
    Members,
    Uniforms,
    Macros,
}

impl Growth {
    pub const ALL: [Self; 4] = [Self::Functions, Self::Members, Self::Uniforms, Self::Macros];

    /// Everything that it declares reaches the output.
    pub fn shader(self, count: usize) -> String {
        let each = |line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
        let (declarations, term): (_, fn(usize) -> String) = match self {
            Self::Functions => (each(&|i| format!("float f{i}(float x) {{ return sin(x) * {i}.5 + seed; }}\n")), |i| {
                format!("f{i}(sum)")
            }),
            Self::Members => {
                let members = each(&|i| format!("    {} m{i};\n", ["float", "vec3", "mat2", "ivec2"][i % 4]));
                (format!("layout(std430) buffer Block {{\n{members}}};\n"), |i| format!("float(m{i})"))
            }
            Self::Uniforms => (each(&|i| format!("uniform float u{i};\n")), |i| format!("u{i}")),
            Self::Macros => (each(&|i| format!("#define M{i}(x) (sin(x) * {i}.5)\n")), |i| format!("M{i}(sum)")),
        };
        let body = each(&|i| format!("    sum += {};\n", term(i)));
        format!(
            "#version 450\nuniform float seed;\nout vec4 color;\n{declarations}\
             void main() {{\n    float sum = seed;\n{body}    color = vec4(sum);\n}}\n"
        )
    }
}
