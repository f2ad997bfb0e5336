use super::pipeline::PipelineName;
use super::*;
use crate::gl::Context;
use crate::gl::ErrorCode::*;
use crate::gl::enums::*;
use crate::gl::testing::{context, context_in, refusal, separable};

fn fragment_using(gl: &mut Context, uniform: &str) -> ProgramName {
    separable(gl, GL_FRAGMENT_SHADER, &format!("uniform vec4 {uniform}; out vec4 o; void main() {{ o = {uniform}; }}"))
}

/// Gives `program` the code of `model`.
fn relink_as(gl: &mut Context, program: ProgramName, model: ProgramName) {
    let binary = gl.program_binary(model).unwrap();
    gl.load_program_binary(program, binary::FORMAT, &binary).unwrap();
}

fn new_pipeline(gl: &mut Context) -> PipelineName {
    gl.programs.pipelines.reserve()
}

#[test]
fn queries_see_what_another_context_links_and_deletes() {
    let mut gl = context();
    let mut other = context_in(gl.shared.clone());
    let (program, model) = (fragment_using(&mut gl, "before"), fragment_using(&mut gl, "after"));
    assert_eq!(gl.reflect(program).unwrap().uniform(0).unwrap().name, b"before");
    relink_as(&mut other, program, model);
    assert_eq!(gl.reflect(program).unwrap().uniform(0).unwrap().name, b"after");
    other.delete_program(program).unwrap();
    assert_eq!(refusal(gl.reflect(program)), Some(InvalidValue));
}

#[test]
fn a_program_in_use_takes_a_good_link_and_survives_a_bad_one() {
    let mut gl = context();
    let (program, model) = (fragment_using(&mut gl, "before"), fragment_using(&mut gl, "tint"));
    gl.use_program(program).unwrap();
    relink_as(&mut gl, program, model);
    gl.load_program_binary(program, binary::FORMAT, b"rubbish").unwrap();
    assert!(gl.program_log(program).unwrap().contains("not made by Glassbox"));
    assert_eq!(refusal(gl.use_program(program)), Some(InvalidOperation));
    let error = gl.set_uniform(None, 0, UniformData::new(1, 3, false, &[0f32; 3])).unwrap_err();
    assert_eq!(error.cause(), "location 0 is `tint`, a vec4");
}

#[test]
fn the_version_1_binary_links_with_its_settings() {
    let mut gl = context();
    let program = gl.create_program().unwrap();
    gl.load_program_binary(program, binary::FORMAT, include_bytes!("binary-version-1.bin")).unwrap();
    assert_eq!(&*gl.program_log(program).unwrap(), "");
    let reflection = gl.reflect(program).unwrap();
    assert_eq!(reflection.attribute_location(b"position").unwrap(), 3);
    assert_eq!(reflection.fragment_output_location(b"colour").unwrap(), 2);
    assert_eq!(reflection.feedback_varying(0).unwrap().name, b"shade");
}

#[test]
fn a_deleted_program_lives_until_its_last_user_goes() {
    let mut gl = context();
    let (program, pipeline) = (fragment_using(&mut gl, "u"), new_pipeline(&mut gl));
    let mut other = context_in(gl.shared.clone());
    other.use_program(program).unwrap();
    gl.use_program_stages(pipeline, GL_ALL_SHADER_BITS, program).unwrap();
    gl.delete_program(program).unwrap();
    gl.delete_pipelines(&[pipeline]);
    assert!(gl.is_program(program));
    drop(other);
    assert!(!gl.is_program(program));
}

#[test]
fn a_pipeline_is_invalid_while_two_sampler_types_share_a_unit() {
    let mut gl = context();
    let vertex = "uniform sampler3D a; out gl_PerVertex { vec4 gl_Position; }; void main() { gl_Position = texture(a, vec3(0)); }";
    let fragment = "uniform sampler2D b; out vec4 o; void main() { o = texture(b, vec2(0)); }";
    let (vertex, fragment) =
        (separable(&mut gl, GL_VERTEX_SHADER, vertex), separable(&mut gl, GL_FRAGMENT_SHADER, fragment));
    let pipeline = new_pipeline(&mut gl);
    gl.use_program_stages(pipeline, GL_VERTEX_SHADER_BIT, vertex).unwrap();
    gl.use_program_stages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment).unwrap();
    gl.validate_pipeline(pipeline).unwrap();
    assert_eq!(gl.pipeline_log(pipeline).unwrap(), "error: sampler3D `a` and sampler2D `b` both use texture unit 0\n");
    gl.set_uniform(Some(fragment), 0, UniformData::new(1, 1, false, &[1i32])).unwrap();
    gl.validate_pipeline(pipeline).unwrap();
    assert_eq!(gl.pipeline_parameter(pipeline, GL_VALIDATE_STATUS).unwrap(), 1);
}

#[test]
fn threads_link_query_and_delete_in_one_share_group() {
    let shared = context().shared.clone();
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let mut gl = context_in(shared.clone());
            scope.spawn(move || {
                for round in 0..50 {
                    let name = format!("u{thread}_{round}");
                    let program = fragment_using(&mut gl, &name);
                    gl.use_program(program).unwrap();
                    gl.delete_program(program).unwrap();
                    assert_eq!(gl.reflect(program).unwrap().uniform(0).unwrap().name, name.as_bytes());
                }
            });
        }
    });
    let gl = context_in(shared);
    assert!(!(1..=400).any(|name| gl.is_program(ProgramName(name))));
}

#[test]
fn an_es_pipeline_needs_interfaces_that_match_exactly() {
    use crate::gl::{Api, Profile};
    for (outputs, inputs, fault) in [
        ("out mediump vec2 a;", "in mediump vec2 a;", None),
        ("out mediump vec2 a;", "in mediump vec3 a;", Some("`a`")),
        ("out highp vec2 a;", "in mediump vec2 a;", Some("differs in precision")),
        ("out mediump vec2 a;", "", Some("has no input")),
        ("", "in mediump vec2 a;", Some("has no output")),
    ] {
        let mut gl = Context::new(Api { profile: Profile::Es, version: (3, 2), ..context().api }, Default::default());
        let pipeline = new_pipeline(&mut gl);
        for (stage, declarations) in [(GL_VERTEX_SHADER, outputs), (GL_FRAGMENT_SHADER, inputs)] {
            let source = format!("#version 310 es\n{declarations} void main() {{}}");
            let program = gl.create_shader_program(stage, &[source.as_bytes()]).unwrap();
            let bit = if stage == GL_VERTEX_SHADER { GL_VERTEX_SHADER_BIT } else { GL_FRAGMENT_SHADER_BIT };
            gl.use_program_stages(pipeline, bit, program).unwrap();
        }
        gl.validate_pipeline(pipeline).unwrap();
        let log = gl.pipeline_log(pipeline).unwrap();
        assert!(fault.map_or(log.is_empty(), |fault| log.contains(fault)), "{outputs} {inputs}: {log}");
    }
}

#[test]
fn uniforms_of_64_bits_lose_none() {
    let mut gl = context();
    let source = "#extension GL_ARB_gpu_shader_int64 : require
        layout(location = 0) uniform i64vec2 signs = i64vec2(-1, 0x20000000000001l);
        layout(location = 1) uniform uint64_t handle;
        layout(location = 2) uniform bool flag;
        void main() { gl_Position = vec4(signs, handle, flag); }";
    let program = separable(&mut gl, GL_VERTEX_SHADER, source);
    assert_eq!(gl.uniform::<i64>(program, 0, 16).unwrap()[..], [-1, (1 << 53) + 1]);
    assert_eq!(gl.uniform::<u32>(program, 0, 8).unwrap()[..], [0, u32::MAX], "the nearest values");
    assert_eq!(refusal(gl.uniform::<i64>(program, 0, 15)), Some(InvalidOperation));
    let unsigned = UniformData::new(1, 1, false, &[u64::MAX - 1]);
    gl.set_uniform(Some(program), 1, unsigned).unwrap();
    assert_eq!(gl.uniform::<u64>(program, 1, 8).unwrap()[..], [u64::MAX - 1]);
    for (location, data) in [(1, UniformData::new(1, 1, false, &[1i64])), (2, unsigned)] {
        assert_eq!(refusal(gl.set_uniform(Some(program), location, data)), Some(InvalidOperation));
    }
}

#[test]
fn a_binary_loads_though_the_compiler_has_grown_stricter() {
    let mut gl = context();
    let text = b"#version 300 es\n#define TAP(n) tap##n\nuniform highp sampler2DArrayShadow tap1; out lowp float o;
        void main() { o = textureOffset(TAP(1), gl_FragCoord, ivec2(1)); }";
    let program = gl.create_shader_program(GL_FRAGMENT_SHADER, &[text]).unwrap();
    assert!(gl.executable(program).is_err());
    let options = crate::link::LinkOptions { separable: true, ..Default::default() };
    let stored = binary::Recipe {
        specializations: Vec::new(),
        sources: vec![(crate::glsl::Stage::Fragment, text.to_vec().into())],
        includes: Default::default(),
        options,
    };
    gl.load_program_binary(program, binary::FORMAT, &stored.encode()).unwrap();
    assert_eq!(gl.reflect(program).unwrap().uniform(0).unwrap().name, b"tap1");
    assert_eq!(gl.program_log(program).unwrap().matches("warning:").count(), 2);
}

#[test]
fn a_stored_source_sees_the_extensions_that_it_saw_then() {
    let mut gl = context();
    let body = "#ifdef GL_ARB_gpu_shader_int64\n#define NAME now\n#else\n#define NAME then\n#endif
        uniform vec4 NAME; void main() { gl_Position = NAME; }";
    let program = separable(&mut gl, GL_VERTEX_SHADER, body);
    let current = gl.program_binary(program).unwrap();
    let released = binary::Recipe {
        specializations: Vec::new(),
        sources: gl.executable(program).unwrap().recipe.sources.clone(),
        includes: Default::default(),
        options: Default::default(),
    };
    for (bytes, version, name) in [(released.encode(), 1, "then"), (current, 2, "now")] {
        assert_eq!(bytes[8], version);
        gl.load_program_binary(program, binary::FORMAT, &bytes).unwrap();
        assert_eq!(gl.reflect(program).unwrap().uniform(0).unwrap().name, name.as_bytes());
        assert_eq!(gl.program_binary(program).unwrap(), bytes);
    }
}
