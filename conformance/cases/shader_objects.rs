//! Shader and program objects: names, lifetimes, and what a wrong shader gives (GL 4.6 §7.1 to §7.3).

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: one_namespace, attached_shader_outlives_deletion, program_in_use_outlives_deletion, attach_errors,
            source_is_joined, several_shaders_in_a_stage, compile_error_has_its_place, link_error_names_its_cause,
            failed_program_cannot_be_used, program_values, hostile_sources, null_and_negative_arguments,
            first_error_is_kept, separable_waits_for_a_link
    ]
}

fn one_namespace() {
    let (shader, program) = (glCreateShader(GL_VERTEX_SHADER), glCreateProgram());
    assert_ne!(shader, program);
    assert_eq!([glIsShader(shader), glIsProgram(shader), glIsShader(program), glIsProgram(program)], [1, 0, 0, 1]);
    refused(GL_INVALID_OPERATION, |out| glGetShaderiv(program, GL_SHADER_TYPE, out));
    assert_eq!(glCreateShader(GL_TEXTURE_2D), 0);
    expect_error(GL_INVALID_ENUM);
}

fn attached_shader_outlives_deletion() {
    let (shader, program) = (compile(GL_VERTEX_SHADER, VERTEX), glCreateProgram());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    assert_eq!((glIsShader(shader), shader_value(shader, GL_DELETE_STATUS)), (1, 1));
    relink(program);
    glDetachShader(program, shader);
    assert_eq!((glIsShader(shader), program_value(program, GL_LINK_STATUS)), (0, 1));
}

fn program_in_use_outlives_deletion() {
    let program = fragment("uniform float a;", "a");
    glUseProgram(program);
    glDeleteProgram(program);
    assert_eq!((program_value(program, GL_DELETE_STATUS), integer(GL_CURRENT_PROGRAM)), (1, program as i32));
    assert_eq!(active_uniform(program, 0).0, "a");
    glUseProgram(0);
    assert_eq!(glIsProgram(program), 0);
}

fn separable_waits_for_a_link() {
    let program = glCreateProgram();
    glAttachShader(program, compile(GL_VERTEX_SHADER, VERTEX));
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, 1);
    assert_eq!(program_value(program, GL_PROGRAM_SEPARABLE), 0);
    relink(program);
    assert_eq!(program_value(program, GL_PROGRAM_SEPARABLE), 1);
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, 0);
    assert_eq!(program_value(program, GL_PROGRAM_SEPARABLE), 0);
}

fn attach_errors() {
    let (shader, program) = (glCreateShader(GL_VERTEX_SHADER), glCreateProgram());
    glDetachShader(program, shader);
    expect_error(GL_INVALID_OPERATION);
    glAttachShader(program, shader);
    glAttachShader(program, shader);
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(program_value(program, GL_ATTACHED_SHADERS), 1);
}

fn source_is_joined() {
    let shader = glCreateShader(GL_VERTEX_SHADER);
    let parts = [c"#version 450\nvoid ma", c"in() {}CUT", c"\n"].map(|part| part.as_ptr().cast());
    glShaderSource(shader, 3, &parts, &[-1, 7, -1]);
    check_truncation("#version 450\nvoid main() {}\n", |room, length, out| {
        glGetShaderSource(shader, room, length, out)
    });
    glCompileShader(shader);
    assert_eq!([GL_SHADER_SOURCE_LENGTH, GL_COMPILE_STATUS].map(|name| shader_value(shader, name)), [29, 1]);
}

fn several_shaders_in_a_stage() {
    let helper = "#version 450\nuniform float shared_gain, own; float helper() { return own * shared_gain; }";
    let main = fragment_source("uniform float shared_gain; float helper();", "helper() + shared_gain");
    let program = link(&[(GL_FRAGMENT_SHADER, helper), (GL_FRAGMENT_SHADER, &main)]);
    assert_eq!(program_value(program, GL_ACTIVE_UNIFORMS), 2);
}

fn compile_error_has_its_place() {
    let source = format!("#version 450{}void main() {{ gl_Position = nowhere; }}", "\n".repeat(36));
    let shader = compile(GL_VERTEX_SHADER, &source);
    let log = shader_log(shader);
    assert!(log.contains("37") && log.contains("nowhere"), "{log}");
    assert_eq!(
        [GL_COMPILE_STATUS, GL_INFO_LOG_LENGTH].map(|name| shader_value(shader, name)),
        [0, log.len() as i32 + 1]
    );
}

fn link_error_names_its_cause() {
    let vertex = "#version 450\nuniform vec4 clash; void main() { gl_Position = clash; }";
    let program =
        attach(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, &fragment_source("uniform int clash;", "clash"))]);
    glLinkProgram(program);
    assert_eq!(program_value(program, GL_LINK_STATUS), 0);
    assert!(program_log(program).contains("clash"), "{}", program_log(program));
}

fn failed_program_cannot_be_used() {
    glUseProgram(failed_link("", "1.0"));
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(integer(GL_CURRENT_PROGRAM), 0);
}

fn program_values() {
    let program = with_one_stage_using(GL_VERTEX_SHADER, "", "1.0");
    let names = [GL_ATTACHED_SHADERS, GL_TESS_CONTROL_OUTPUT_VERTICES, GL_TESS_GEN_MODE, GL_GEOMETRY_VERTICES_OUT];
    assert_eq!(names.map(|name| program_value(program, name)), [5, 3, GL_TRIANGLES as i32, 1]);
    refused(GL_INVALID_OPERATION, |out| glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, out));
    refused(GL_INVALID_ENUM, |out| glGetProgramiv(program, GL_COMPILE_STATUS, out));
    let program = compute("", "1.0");
    assert_eq!(written(|out| glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, out)), [4, 2, 1]);
}

/// Each gives a false status and a log, with no GL error: a caught panic would set one.
fn hostile_sources() {
    let deep = |open: &str| format!("#version 450\nvoid main() {{ float x = {}", open.repeat(200_000));
    let doubling: String = (0..60).map(|n| format!("#define M{n} M{0} M{0}\n", n + 1)).collect();
    let sources = [
        deep("("),
        deep("-"),
        deep("{"),
        doubling + "M0",
        "#version 450\n/* never closed".into(),
        "#if 1 / 0\n#endif\n@".into(),
        "#version 450\nfloat a[2147483647][2147483647]; void main() { a = 1; }".into(),
        "\u{1}\u{fffd}\\".into(),
    ];
    for (index, source) in sources.iter().enumerate() {
        let shader = compile(GL_VERTEX_SHADER, source);
        expect_error(GL_NO_ERROR);
        assert_eq!(shader_value(shader, GL_COMPILE_STATUS), 0, "source {index}");
        assert!(shader_value(shader, GL_INFO_LOG_LENGTH) > 1, "source {index} has no log");
    }
}

fn null_and_negative_arguments() {
    let (shader, program) = (compile(GL_VERTEX_SHADER, VERTEX), fragment("uniform float a;", "a"));
    let calls: [&dyn Fn(); 6] = [
        &|| glShaderSource(shader, -1, &VERTEX.as_ptr(), NULL),
        &|| glShaderSource(shader, 1, NULL, NULL),
        &|| glGetShaderInfoLog(shader, -1, NULL, NULL),
        &|| glGetActiveUniformsiv(program, 1, NULL, GL_UNIFORM_SIZE, &mut 0),
        &|| glGetUniformIndices(program, 1, NULL, &mut 0),
        &|| glProgramUniform1fv(program, 0, 1, NULL),
    ];
    for call in calls {
        call();
        expect_error(GL_INVALID_VALUE);
    }
    assert_eq!(read_text(|room, out| glGetShaderSource(shader, room, NULL, out)), VERTEX);
}

fn first_error_is_kept() {
    glCreateShader(GL_NONE);
    glLinkProgram(12345);
    expect_error(GL_INVALID_ENUM);
    expect_error(GL_NO_ERROR);
}
