//! SPIR-V modules (GL 4.6 §7.2). They and their sources are in `spirv-fixtures/`.

use super::canvas::{Canvas, cover};
use super::dispatches::*;
use super::prelude::*;
use crate::harness::process::project_file;

pub fn cases() -> Vec<Case> {
    cases![
        Core: modules_compute_what_their_source_does, constants_are_specialized, explicit_layouts_are_honoured,
            stages_meet_by_location, names_are_optional, a_binary_keeps_its_constants, specializing_errors,
            linking_errors, ballots_and_wide_integers
    ]
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(project_file(&format!("spirv-fixtures/{name}"))).unwrap()
}

fn loaded(stage: u32, module: &[u8]) -> u32 {
    let shader = glCreateShader(stage);
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module, module.len() as i32);
    shader
}

fn specialize(shader: u32, entry: &str, constants: &[(u32, u32)]) {
    let (ids, values): (Vec<u32>, Vec<u32>) = constants.iter().copied().unzip();
    glSpecializeShader(shader, &c_string(entry), constants.len() as u32, &ids[..], &values[..]);
}

#[track_caller]
fn specialized(stage: u32, name: &str, entry: &str, constants: &[(u32, u32)]) -> u32 {
    let shader = loaded(stage, &fixture(&format!("{name}.spv")));
    specialize(shader, entry, constants);
    assert_eq!(shader_value(shader, GL_COMPILE_STATUS), 1, "{}", shader_log(shader));
    shader
}

fn plain(stage: u32, name: &str) -> u32 {
    specialized(stage, name, "main", &[])
}

fn holding(shaders: &[u32]) -> u32 {
    let program = glCreateProgram();
    shaders.iter().for_each(|&shader| glAttachShader(program, shader));
    program
}

#[track_caller]
fn use_shaders(shaders: &[u32]) -> u32 {
    let program = holding(shaders);
    relink(program);
    glUseProgram(program);
    program
}

fn run(count: usize) -> Vec<i32> {
    results_of(count, || glDispatchCompute(1, 1, 1))
}

fn modules_compute_what_their_source_does() {
    glUseProgram(link(&[(GL_COMPUTE_SHADER, &String::from_utf8(fixture("flow.comp")).unwrap())]));
    let expected = run(80);
    assert_eq!(expected[..5], [-80, 0, 21, 239, 0]);
    for name in ["flow.comp", "flow-optimized.comp"] {
        use_shaders(&[plain(GL_COMPUTE_SHADER, name)]);
        assert_eq!(run(80), expected, "{name}");
    }
}

fn ballots_and_wide_integers() {
    use_shaders(&[plain(GL_COMPUTE_SHADER, "ballot.comp")]);
    assert_eq!(run(8), [901, 901, 905, 913, 1, -255, -511, -767]);
}

const CONSTANTS: [(u32, u32); 4] = [(0, 3), (1, 4), (2, 1), (7, 2.5f32.to_bits())];

fn run_constants() -> Vec<i32> {
    bound_buffer(GL_ATOMIC_COUNTER_BUFFER, 0, &[0, -10]);
    run(6)
}

fn constants_are_specialized() {
    use_shaders(&[plain(GL_COMPUTE_SHADER, "constants.comp")]);
    assert_eq!(run_constants(), [1, 4, 8, 9, 6, -11]);
    use_shaders(&[specialized(GL_COMPUTE_SHADER, "constants.comp", "main", &CONSTANTS)]);
    glUniform1i(3, 100);
    assert_eq!(run_constants(), [3, 16, -32, 110, 6, -13]);
}

fn a_binary_keeps_its_constants() {
    let first = use_shaders(&[specialized(GL_COMPUTE_SHADER, "constants.comp", "main", &CONSTANTS)]);
    let (mut binary, mut format) = (vec![0u8; program_value(first, GL_PROGRAM_BINARY_LENGTH) as usize], 0u32);
    glGetProgramBinary(first, binary.len() as i32, NULL, &mut format, &mut binary[..]);
    let second = glCreateProgram();
    glProgramBinary(second, format, &binary[..], binary.len() as i32);
    glUseProgram(second);
    assert_eq!(run_constants(), [3, 16, -32, 15, 6, -13]);
}

fn explicit_layouts_are_honoured() {
    let program = use_shaders(&[specialized(GL_COMPUTE_SHADER, "layout.comp", "start", &[])]);
    let property = |property| uniform_property(program, ["inner.turn", "wide"], property);
    let properties = [GL_UNIFORM_OFFSET, GL_UNIFORM_ARRAY_STRIDE, GL_UNIFORM_MATRIX_STRIDE, GL_UNIFORM_IS_ROW_MAJOR];
    assert_eq!(properties.map(property), [[112, 16], [0, 32], [48, 0], [1, 0]]);
    assert_eq!(written(|out| glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE, out)), [176]);
    // Each word holds one more than its index.
    bound_buffer(GL_UNIFORM_BUFFER, 3, &Vec::from_iter(1..=44));
    assert_eq!(run(5), [13, 41, 3, -1, 6]);
}

fn stages_meet_by_location() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    let stages = [
        (GL_VERTEX_SHADER, "stages.vert"),
        (GL_TESS_CONTROL_SHADER, "stages.tesc"),
        (GL_TESS_EVALUATION_SHADER, "stages.tese"),
        (GL_GEOMETRY_SHADER, "stages.geom"),
        (GL_FRAGMENT_SHADER, "stages.frag"),
    ];
    let shaders = stages.map(|(stage, name)| plain(stage, name));
    let program = use_shaders(&shaders);
    assert_eq!([GL_ACTIVE_UNIFORMS, GL_TRANSFORM_FEEDBACK_VARYINGS].map(|it| program_value(program, it)), [2, 1]);
    glUniform1f(1, 0.5);
    let corners = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];
    super::canvas::draw(GL_PATCHES, &corners.map(|[x, y]| [[x, y, 0.0, 1.0], [0.5, 1.0, 0.0, 0.0]]));
    assert_eq!(canvas.colors(), [[0.625, 0.375, 0.5, 1.0]]);

    use_shaders(&[shaders[0], shaders[4]]);
    glUniform1f(1, 0.25);
    cover(0.0, [1.0, 2.0, 0.0, 0.0]);
    assert_eq!(canvas.colors(), [[0.25, 0.5, 0.25, 1.0]]);
}

fn names_are_optional() {
    let vertex = plain(GL_VERTEX_SHADER, "stages.vert");
    let named = use_shaders(&[vertex, plain(GL_FRAGMENT_SHADER, "stages.frag")]);
    assert_eq!(uniform_location(named, "gain"), 1);
    let program = use_shaders(&[vertex, plain(GL_FRAGMENT_SHADER, "stages-nameless.frag")]);
    assert_eq!(["gain", "uniform_1", ""].map(|name| uniform_location(program, name)), [-1; 3]);
    let queries = [GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORM_MAX_LENGTH, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH];
    assert_eq!(queries.map(|query| program_value(program, query)), [2, 1, 1]);
    let asked = [GL_NAME_LENGTH, GL_LOCATION];
    assert_eq!(written(|out| glGetProgramResourceiv(program, GL_UNIFORM, 0, 2, &asked, 2, NULL, out)), [1, 1]);
}

fn specializing_errors() {
    let module = fixture("constants.comp.spv");
    for bad in [&module[..16], &module[..41], &module[4..]] {
        let shader = loaded(GL_COMPUTE_SHADER, bad);
        expect_error(GL_INVALID_VALUE);
        specialize(shader, "main", &[]);
        expect_error(GL_INVALID_OPERATION);
    }
    let rows = [
        (GL_COMPUTE_SHADER, &module, "other", &[][..], GL_INVALID_VALUE, "no entry point \"other\""),
        (GL_COMPUTE_SHADER, &module, "main", &[(3, 0)], GL_INVALID_VALUE, "no specialization constant 3"),
        (GL_VERTEX_SHADER, &module, "main", &[], GL_INVALID_OPERATION, "is a compute entry point"),
        (GL_COMPUTE_SHADER, &module, "main", &[(1, u32::MAX)], GL_NO_ERROR, "OpTypeArray at word"),
    ];
    for (stage, module, entry, constants, error, message) in rows {
        let shader = loaded(stage, module);
        specialize(shader, entry, constants);
        expect_error(error);
        assert!(shader_value(shader, GL_COMPILE_STATUS) == 0 && shader_log(shader).contains(message), "{message}");
    }
    let shader = plain(GL_COMPUTE_SHADER, "constants.comp");
    specialize(shader, "main", &[]);
    expect_error(GL_INVALID_OPERATION);
    glCompileShader(shader);
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(shader_value(shader, GL_SPIR_V_BINARY), 1);
    glShaderSource(shader, 0, NULL, NULL);
    assert_eq!([GL_SPIR_V_BINARY, GL_COMPILE_STATUS].map(|name| shader_value(shader, name)), [0, 0]);
}

fn linking_errors() {
    let vertex = plain(GL_VERTEX_SHADER, "stages.vert");
    let rows = [
        (loaded(GL_FRAGMENT_SHADER, &fixture("stages.frag.spv")), "has not been specialized"),
        (compile(GL_FRAGMENT_SHADER, "void main() {}"), "cannot be linked with SPIR-V"),
        (plain(GL_VERTEX_SHADER, "stages.vert"), "two vertex shaders"),
    ];
    for (other, message) in rows {
        let program = holding(&[vertex, other]);
        glLinkProgram(program);
        assert!(program_value(program, GL_LINK_STATUS) == 0 && program_log(program).contains(message), "{message}");
    }
}
