//! The `.shader_test` format of piglit and shader-db: the shaders of one program in one file.

use crate::glsl::Stage;

const HEADERS: [(&str, Stage); 6] = [
    ("[vertex shader]", Stage::Vertex),
    ("[tessellation control shader]", Stage::TessControl),
    ("[tessellation evaluation shader]", Stage::TessEvaluation),
    ("[geometry shader]", Stage::Geometry),
    ("[fragment shader]", Stage::Fragment),
    ("[compute shader]", Stage::Compute),
];

const PASSTHROUGH_HEADER: &[u8] = b"[vertex shader passthrough]";
const PASSTHROUGH: &[u8] = b"#if __VERSION__ < 130\nattribute\n#else\nin\n#endif\nvec4 piglit_vertex;\n\
    void main() { gl_Position = piglit_vertex; }\n";

#[derive(Default)]
pub struct ShaderTest {
    /// Each text is padded with blank lines, so that its line numbers are those of the file.
    pub shaders: Vec<(Stage, Vec<u8>)>,
    /// `SSO ENABLED` among the requirements.
    pub separable: bool,
}

pub fn parse(file: &[u8]) -> ShaderTest {
    let file = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    let (mut test, mut version, mut in_shader) = (ShaderTest::default(), None, false);
    for (index, line) in lines(file).enumerate() {
        if line.starts_with(b"[") {
            let stage = HEADERS.iter().find(|row| line.starts_with(row.0.as_bytes())).map(|row| row.1);
            in_shader = stage.is_some();
            test.shaders.extend(stage.map(|stage| (stage, vec![b'\n'; index + 1])));
            test.shaders
                .extend(line.starts_with(PASSTHROUGH_HEADER).then(|| (Stage::Vertex, [b"\n", PASSTHROUGH].concat())));
        } else if let Some((_, text)) = test.shaders.last_mut().filter(|_| in_shader) {
            text.extend_from_slice(line);
            text.push(b'\n');
        } else {
            version = version.or_else(|| required_version(line));
            test.separable |= line.trim_ascii() == b"SSO ENABLED";
        }
    }
    for (_, text) in &mut test.shaders {
        if let Some(version) = version.as_ref().filter(|_| !lines(text).any(is_version_directive)) {
            text.splice(..0, version.bytes());
        }
    }
    test
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    text.split(|&byte| byte == b'\n')
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}

fn is_version_directive(line: &[u8]) -> bool {
    let line = line.rsplit(|&byte| byte == b'/').next().filter(|tail| tail.contains(&b'#')).unwrap_or(line);
    line.trim_ascii().strip_prefix(b"#").is_some_and(|rest| rest.trim_ascii().starts_with(b"version"))
}

/// The `#version` that a requirement such as `GLSL ES >= 3.00` stands for.
fn required_version(line: &[u8]) -> Option<String> {
    let (language, number) = std::str::from_utf8(line).ok()?.split_once(">=")?;
    let (major, minor) = number.split_whitespace().next()?.split_once('.')?;
    let number = format!("{major}{minor:0<2}").parse::<u16>().ok()?;
    match language.trim() {
        "GLSL ES" if number > 100 => Some(format!("#version {number} es")),
        "GLSL" | "GLSL ES" => Some(format!("#version {number}")),
        _ => None,
    }
}
