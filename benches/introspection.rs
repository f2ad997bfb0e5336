//! Layout, link and queries at three sizes, through the C boundary of the built library.

#[path = "../conformance/client/mod.rs"]
pub mod client;

use client::egl::{Context, Profile};
use client::gl::*;
use client::*;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use std::hint::black_box;
use std::time::Duration;

/// Uniforms in a program.
const SIZES: [usize; 3] = [8, 64, 512];

/// Declares `count` variables of mixed types, each after `prefix`.
fn declarations(prefix: &str, count: usize) -> String {
    const TYPES: [&str; 8] = ["float", "vec3", "mat3", "ivec2", "float[3]", "mat2x4", "uint", "vec4[2]"];
    (0..count).map(|index| format!("{prefix}{} value{index};\n", TYPES[index % TYPES.len()])).collect()
}

/// A shader with one large block and almost no code, so that its link is mostly layout and naming.
fn block_shader(packing: &str, count: usize) -> String {
    let members = declarations("", count);
    format!("#version 450\n{packing} Block {{\n{members}}};\nvoid main() {{ gl_Position = vec4(value0); }}")
}

/// A vertex and a fragment shader that share `count` uniforms and use each in a function.
fn shader_pair(count: usize) -> [String; 2] {
    let uniforms = declarations("uniform ", count);
    let term = |index| format!("float(value{index}{})", if matches!(index % 8, 4 | 7) { "[1]" } else { "" });
    let steps: String = (0..count).map(|index| format!("x = mix(x, {}, fract(x));\n", term(index))).collect();
    let common = format!("#version 450\n{uniforms}float blend(float x) {{\n{steps}return x;\n}}\n");
    [
        format!(
            "{common}in vec4 position; out float v; void main() {{ v = blend(position.x); gl_Position = position; }}"
        ),
        format!("{common}in float v; out vec4 color; void main() {{ color = vec4(blend(v)); }}"),
    ]
}

fn build([vertex, fragment]: &[String; 2]) -> u32 {
    link(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)])
}

/// Measures, at each size, the work that `prepare` returns.
fn at_each_size<Work: FnMut()>(criterion: &mut Criterion, name: &str, prepare: impl Fn(usize) -> Work) {
    let _context = Context::current(Profile::Core);
    let mut group = criterion.benchmark_group(name);
    for size in SIZES {
        let mut work = prepare(size);
        group.throughput(Throughput::Elements(size as u64));
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| bencher.iter(&mut work));
        assert_eq!(glGetError(), GL_NO_ERROR, "{name} measured a refused call");
    }
}

fn layout(criterion: &mut Criterion) {
    for (name, packing) in [("layout/std140", "layout(std140) uniform"), ("layout/std430", "layout(std430) buffer")] {
        at_each_size(criterion, name, |size| {
            let program = attach(&[(GL_VERTEX_SHADER, &block_shader(packing, size))]);
            move || relink(program)
        });
    }
}

fn linking(criterion: &mut Criterion) {
    at_each_size(criterion, "link/compiled_shaders", |size| {
        let program = build(&shader_pair(size));
        move || relink(program)
    });
    at_each_size(criterion, "link/from_source", |size| {
        let sources = shader_pair(size);
        move || glDeleteProgram(build(&sources))
    });
}

/// Each round asks about every uniform once.
fn queries(criterion: &mut Criterion) {
    at_each_size(criterion, "query/glGetActiveUniform", |size| {
        let (program, mut name) = (build(&shader_pair(size)), [0; 32]);
        move || {
            (0..size as u32).for_each(|index| glGetActiveUniform(program, index, 32, &mut 0, &mut 0, &mut 0, &mut name))
        }
    });
    at_each_size(criterion, "query/glGetActiveUniformsiv", |size| {
        let program = link(&[(GL_VERTEX_SHADER, &block_shader("layout(std140) uniform", size))]);
        let (indices, mut offsets) = (Vec::from_iter(0..size as u32), vec![0; size]);
        move || glGetActiveUniformsiv(program, size as i32, &indices[..], GL_UNIFORM_OFFSET, &mut offsets[..])
    });
    at_each_size(criterion, "query/glGetUniformLocation", |size| {
        let program = build(&shader_pair(size));
        let names: Vec<_> = (0..size).map(|index| c_string(&format!("value{index}"))).collect();
        move || names.iter().for_each(|name| assert!(black_box(glGetUniformLocation(program, name)) >= 0))
    });
    at_each_size(criterion, "query/glGetProgramResourceiv", |size| {
        let (program, asked) = (build(&shader_pair(size)), [GL_TYPE, GL_ARRAY_SIZE, GL_LOCATION, GL_NAME_LENGTH]);
        let query = move |index| glGetProgramResourceiv(program, GL_UNIFORM, index, 4, &asked, 4, NULL, &mut [0; 4]);
        move || (0..size as u32).for_each(query)
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = layout, linking, queries
}
criterion_main!(benches);
