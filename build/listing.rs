//! What each command does while a display list is compiled (GL 4.6 compatibility §21.4.1), as an `icd::listing::Listing`.

use super::entry_points::{result_type, scalar_type};
use super::registry::Command;

/// Commands that run at once have one of these in their name. So do those that give a result.
#[rustfmt::skip]
const IMMEDIATE: &[&str] = &[
    "glGet", "glGen", "glCreate", "glDelete", "glNewList", "glEndList", "glFlush", "glFinish", "glPixelStore", "Client",
    "Pointer", "Interleaved", "VertexArray", "AttribArray", "Format", "AttribBinding", "BindingDivisor", "RestartIndex",
    "BindBuffer", "VertexBuffer", "BufferData", "BufferSubData", "FeedbackBuffer", "Barrier", "Storage", "TexBuffer",
    "Framebuffer", "Renderbuffer", "Named", "glTexture", "CopyTexture", "CompressedTexture", "Invalidate", "ClearTex",
    "BindTextures", "BindSamplers", "BindImageTextures", "BindTextureUnit", "CopyImage",
    "tachShader", "CompileShader", "ShaderCompiler", "ShaderBinary", "ShaderSource", "SpecializeShader", "Location",
    "LinkProgram", "Validate", "ProgramBinary", "ProgramParameter", "ProgramPipeline", "Varyings", "Debug", "Label",
];

/// The room in `Listing::Kept`.
const MOST_POINTERS: usize = 2;

fn element_bytes(c_type: &str) -> usize {
    let rust_type = scalar_type(c_type.replace("const", "").trim_matches([' ', '*']));
    rust_type[1..].parse::<usize>().map_or(1, |bits| bits / 8)
}

/// The numbers in one element of a command whose name gives them: 6 for `glUniformMatrix2x3fv`.
fn components(name: &str) -> Option<usize> {
    let digits: Vec<_> = name.chars().filter_map(|letter| letter.to_digit(10)).map(|digit| digit as usize).collect();
    let first = *digits.first()?;
    Some(if name.contains("Matrix") { first * digits.get(1).unwrap_or(&first) } else { first })
}

/// The `Data` of a pointer. The lengths in gl.xml are wrong for many uniforms and attributes, so names come first.
fn data(name: &str, command: &Command, place: usize) -> Option<String> {
    let named = |wanted: &[&str]| command.names.iter().position(|name| wanted.contains(&name.as_str()));
    let (bytes, count) = (element_bytes(&command.parameters[place]), named(&["count", "n", "mapsize"]));
    let is_packed = name.contains("P1") || name.contains("P2") || name.contains("P3") || name.contains("P4");
    let fixed = command.lengths[place].as_deref().and_then(|length| length.parse::<usize>().ok());
    let each = match name {
        "glCallLists" => return Some("ListNames".into()),
        "glBitmap" => return Some("Bitmap".into()),
        "glPolygonStipple" => return Some("Stipple".into()),
        _ if name.starts_with("glCompressed") => return Some("Compressed".into()),
        _ if command.names[place] == "pixels" => {
            return Some(format!("Pixels({}, {})", named(&["width"])?, components(name).unwrap_or(2)));
        }
        _ if let Some(parameter) = named(&["pname", "buffer"]) => {
            return Some(format!("Parameter({parameter}, {bytes})"));
        }
        "glViewportArrayv" | "glScissorArrayv" => 4,
        "glDepthRangeArrayv" => 2,
        _ if is_packed => 1,
        _ => components(name).or(fixed).or(count.map(|_| 1))?,
    };
    Some(count.map_or(format!("Bytes({})", each * bytes), |count| format!("Counted({count}, {})", each * bytes)))
}

pub fn listing(name: &str, command: &Command) -> String {
    let draws = ["DrawArrays", "DrawElements", "DrawRangeElements", "ArrayElement"].iter().any(|it| name.contains(it));
    if name.contains("Indirect") || draws && name.contains("Instanced") {
        return "Refused".into();
    }
    if draws {
        return "Vertices".into();
    }
    let is_unlisted =
        |c_type: &String| c_type.contains('*') && !c_type.starts_with("const") || c_type.matches('*').count() > 1;
    if result_type(command) != "()"
        || command.parameters.iter().any(is_unlisted)
        || IMMEDIATE.iter().any(|it| name.contains(it))
    {
        return "Immediate".into();
    }
    let pointers = (0..command.parameters.len()).filter(|&place| command.parameters[place].contains('*'));
    let copies: Option<Vec<_>> =
        pointers.map(|place| Some(format!("Some(({place}, {}))", data(name, command, place)?))).collect();
    // A pointer of unknown length cannot be kept.
    let Some(mut copies) = copies else { return "Refused".into() };
    copies.resize(copies.len().max(MOST_POINTERS), "None".into());
    format!("Kept([{}])", copies.join(", "))
}
