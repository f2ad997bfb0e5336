//! What links here, but need not link or have the same layout on another driver (GL 4.6 chapter 23).

use glassbox::{Block, Packing, Reflection, Stage, Uniform};

use super::layout::declared_blocks;

const UNIFORM_BLOCK_SIZE: u32 = 16_384;

/// Counts something in one stage.
type Count = fn(&Reflection, Stage) -> u32;

/// What is counted, and the least limit of a stage before the rasterizer, of the fragment stage and of compute.
const PER_STAGE: [(&str, Count, [u32; 3]); 7] = [
    ("uniform components", |it, stage| sum(it, stage, components), [1024; 3]),
    ("samplers", |it, stage| sum(it, stage, |uniform| is_a(uniform, "sampler").into()), [16; 3]),
    ("images", images, [0, 8, 8]),
    ("atomic counters", counters, [0, 8, 8]),
    ("atomic counter buffers", counter_buffers, [0, 1, 8]),
    ("uniform blocks", |it, stage| blocks_in(&it.uniform_blocks, stage), [14; 3]),
    ("storage blocks", |it, stage| blocks_in(&it.storage_blocks, stage), [0, 8, 8]),
];

pub fn warnings(program: &Reflection) -> Vec<String> {
    let mut warnings = Vec::new();
    for (_, block) in declared_blocks(program) {
        if matches!(block.packing, Packing::Shared | Packing::Packed) {
            let (name, packing) = (block.declared_name(), block.packing);
            warnings.push(format!("block `{name}` is `{packing}`, so its offsets depend on the driver; use `std140`"));
        }
    }
    let mut limit = |what: &str, used: u32, least: u32| {
        if used > least {
            warnings.push(format!("{what}: {used}, but OpenGL 4.6 promises only {least}"));
        }
    };
    for (_, block) in declared_blocks(program).iter().filter(|(keyword, _)| *keyword == "uniform") {
        limit(&format!("bytes in block `{}`", block.declared_name()), block.data_size, UNIFORM_BLOCK_SIZE);
    }
    for &stage in &program.stages {
        let column = (stage as usize).saturating_sub(Stage::Geometry as usize);
        for (what, count, least) in PER_STAGE {
            limit(&format!("{what} in the {stage} shader"), count(program, stage), least[column]);
        }
    }
    for (what, used, least) in whole_program(program) {
        limit(what, used.unwrap_or(0), least);
    }
    warnings
}

fn whole_program(program: &Reflection) -> [(&'static str, Option<u32>, u32); 9] {
    let uniforms = || program.uniforms.iter();
    let units = |kind| uniforms().filter(|it| is_a(it, kind)).filter_map(|it| Some(it.binding? + last_unit(it))).max();
    let bindings = |blocks: &[Block]| blocks.iter().map(|block| block.binding + 1).max();
    let counter_buffers = || program.counter_buffers.iter();
    [
        ("uniform locations", uniforms().filter_map(|it| Some(it.location? + it.array_size)).max(), 1024),
        ("uniform buffer bindings", bindings(&program.uniform_blocks), 84),
        ("storage buffer bindings", bindings(&program.storage_blocks), 8),
        ("atomic counter buffer bindings", counter_buffers().map(|buffer| buffer.binding + 1).max(), 1),
        ("bytes in an atomic counter buffer", counter_buffers().map(|buffer| buffer.data_size).max(), 32),
        ("texture units", units("sampler"), 80),
        ("image units", units("image"), 8),
        ("vertices from the geometry shader", program.geometry.as_ref().map(|layout| layout.max_vertices), 256),
        ("local size in z", program.local_size.map(|[_, _, z]| z), 64),
    ]
}

/// How many units an array reaches past its first. With no `binding`, all its elements start on unit 0.
fn last_unit(uniform: &Uniform) -> u32 {
    if uniform.binding == Some(0) { 1 } else { uniform.array_size }
}

fn is_a(uniform: &Uniform, kind: &str) -> bool {
    uniform.type_name.contains(kind)
}

fn sum(program: &Reflection, stage: Stage, each: fn(&Uniform) -> u32) -> u32 {
    program.uniforms.iter().filter(|it| it.stages.contains(&stage)).map(|it| each(it) * it.array_size).sum()
}

/// The types of numbers: each scalar, the prefix of its vectors and matrices, and the components that it takes.
const SCALARS: [(&str, &str, u32); 5] =
    [("float", "", 1), ("int", "i", 1), ("uint", "u", 1), ("bool", "b", 1), ("double", "d", 2)];

#[rustfmt::skip]
const SHAPES: [(&str, u32); 12] = [
    ("vec2", 2), ("vec3", 3), ("vec4", 4), ("mat2", 4), ("mat2x3", 6), ("mat2x4", 8), ("mat3x2", 6), ("mat3", 9),
    ("mat3x4", 12), ("mat4x2", 8), ("mat4x3", 12), ("mat4", 16),
];

/// Of one element in the default block.
fn components(uniform: &Uniform) -> u32 {
    let of_type = |&(scalar, prefix, size): &(&str, &str, u32)| {
        let shape = SHAPES.iter().find(|shape| uniform.type_name.strip_prefix(prefix) == Some(shape.0));
        if uniform.type_name == scalar { Some(size) } else { shape.map(|shape| shape.1 * size) }
    };
    uniform.location.and(SCALARS.iter().find_map(of_type)).unwrap_or(0)
}

fn images(program: &Reflection, stage: Stage) -> u32 {
    sum(program, stage, |uniform| is_a(uniform, "image").into())
}

fn counters(program: &Reflection, stage: Stage) -> u32 {
    sum(program, stage, |uniform| uniform.counter_buffer.is_some().into())
}

fn counter_buffers(program: &Reflection, stage: Stage) -> u32 {
    program.counter_buffers.iter().filter(|buffer| buffer.stages.contains(&stage)).count() as u32
}

fn blocks_in(blocks: &[Block], stage: Stage) -> u32 {
    blocks.iter().filter(|block| block.stages.contains(&stage)).count() as u32
}
