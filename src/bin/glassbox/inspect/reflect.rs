//! `glassbox reflect`.

use glassbox::{Block, InOut, Reflection, Stage};

use super::terminal::{self, nonzero, optional};
use super::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print versioned JSON instead of tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    program: input::Program,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let program = arguments.program.reflect()?;
    terminal::print(if arguments.json { program.to_json() + "\n" } else { tables(&program) })
}

fn tables(program: &Reflection) -> String {
    let sections = [
        uniforms(program),
        blocks("Uniform blocks", &program.uniform_blocks),
        counter_buffers(program),
        buffer_variables(program),
        blocks("Storage blocks", &program.storage_blocks),
        in_out("Inputs", &program.inputs),
        in_out("Outputs", &program.outputs),
        feedback_varyings(program),
        feedback_buffers(program),
        subroutines(program),
        subroutine_uniforms(program),
        stage_layouts(program),
        inactive_uniforms(program),
    ];
    let sections: Vec<_> = sections.into_iter().flatten().collect();
    if sections.is_empty() { "The program has no resources.\n".to_owned() } else { sections.join("\n") }
}

fn section<const N: usize>(title: &str, header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Option<String> {
    let rows: Vec<_> = rows.collect();
    (!rows.is_empty()).then(|| terminal::heading(title) + &terminal::table(header, &rows))
}

fn stages(stages: &[Stage]) -> String {
    const NAMES: [&str; 6] = ["vert", "tesc", "tese", "geom", "frag", "comp"];
    stages.iter().map(|&stage| NAMES[stage as usize]).collect::<Vec<_>>().join(" ")
}

fn numbers(numbers: &[u32], separator: &str) -> String {
    numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(separator)
}

/// The type as it would be declared, such as `row_major mat4x3[32]`.
pub fn declared_type(name: &str, element: &str, array_size: u32, row_major: bool) -> String {
    let dimension =
        if name.ends_with("[0]") || array_size > 1 { format!("[{}]", nonzero(array_size)) } else { "".into() };
    format!("{}{element}{dimension}", if row_major { "row_major " } else { "" })
}

fn uniforms(program: &Reflection) -> Option<String> {
    let header = ["#", "name", "type", "location", "binding", "block", "offset", "stride", "matrix stride", "stages"];
    let rows = program.uniforms.iter().enumerate().map(|(index, it)| {
        let counter_binding = it.counter_buffer.map(|buffer| program.counter_buffers[buffer as usize].binding);
        [
            index.to_string(),
            it.name.clone(),
            declared_type(&it.name, &it.type_name, it.array_size, it.row_major),
            optional(it.location),
            optional(it.binding.or(counter_binding)),
            it.block.map_or("", |block| program.uniform_blocks[block as usize].declared_name()).to_owned(),
            optional(it.offset),
            nonzero(it.array_stride.unwrap_or(0)),
            nonzero(it.matrix_stride.unwrap_or(0)),
            stages(&it.stages),
        ]
    });
    section("Uniforms", header, rows)
}

fn buffer_variables(program: &Reflection) -> Option<String> {
    let header = ["#", "name", "type", "block", "offset", "stride", "matrix stride", "top-level array", "stages"];
    let rows = program.buffer_variables.iter().enumerate().map(|(index, it)| {
        let top_level = format!("[{}], stride {}", nonzero(it.top_level_array_size), it.top_level_array_stride);
        [
            index.to_string(),
            it.name.clone(),
            declared_type(&it.name, &it.type_name, it.array_size, it.row_major),
            program.storage_blocks[it.block as usize].declared_name().to_owned(),
            it.offset.to_string(),
            nonzero(it.array_stride),
            nonzero(it.matrix_stride),
            if it.top_level_array_stride > 0 { top_level } else { String::new() },
            stages(&it.stages),
        ]
    });
    section("Buffer variables", header, rows)
}

fn blocks(title: &str, blocks: &[Block]) -> Option<String> {
    let rows = blocks.iter().enumerate().map(|(index, it)| {
        let (binding, size) = (it.binding.to_string(), it.data_size.to_string());
        [index.to_string(), it.name.clone(), it.packing.to_string(), binding, size, stages(&it.stages)]
    });
    section(title, ["#", "name", "layout", "binding", "size", "stages"], rows)
}

fn counter_buffers(program: &Reflection) -> Option<String> {
    let rows = program.counter_buffers.iter().enumerate().map(|(index, it)| {
        let counters = numbers(&it.variables, ", ");
        [index.to_string(), it.binding.to_string(), it.data_size.to_string(), counters, stages(&it.stages)]
    });
    section("Atomic counter buffers", ["#", "binding", "size", "uniforms", "stages"], rows)
}

fn in_out(title: &str, variables: &[InOut]) -> Option<String> {
    let rows = variables.iter().enumerate().map(|(index, it)| {
        [
            index.to_string(),
            it.name.clone(),
            if it.patch { "patch " } else { "" }.to_owned()
                + &declared_type(&it.name, &it.type_name, it.array_size, false),
            optional(it.location),
            nonzero(it.component),
            nonzero(it.index.unwrap_or(0)),
        ]
    });
    section(title, ["#", "name", "type", "location", "component", "index"], rows)
}

fn feedback_varyings(program: &Reflection) -> Option<String> {
    let rows = program.feedback_varyings.iter().enumerate().map(|(index, it)| {
        let ty = it.type_name.as_ref().map_or(String::new(), |ty| declared_type("", ty, it.array_size, false));
        [index.to_string(), it.name.clone(), ty, optional(it.buffer), optional(it.offset)]
    });
    section("Transform feedback varyings", ["#", "name", "type", "buffer", "offset"], rows)
}

fn feedback_buffers(program: &Reflection) -> Option<String> {
    let buffers = program.feedback_buffers.iter().enumerate();
    let rows = buffers.map(|(index, it)| [index.to_string(), it.binding.to_string(), it.stride.to_string()]);
    section("Transform feedback buffers", ["#", "binding", "stride"], rows)
}

fn subroutines(program: &Reflection) -> Option<String> {
    let rows = program.subroutines.iter().map(|it| [it.index.to_string(), it.name.clone(), stages(&[it.stage])]);
    section("Subroutines", ["#", "name", "stage"], rows)
}

fn subroutine_uniforms(program: &Reflection) -> Option<String> {
    let rows = program.subroutine_uniforms.iter().map(|it| {
        let compatible = numbers(&it.compatible, ", ");
        [it.name.clone(), it.array_size.to_string(), it.location.to_string(), compatible, stages(&[it.stage])]
    });
    section("Subroutine uniforms", ["name", "size", "location", "subroutines", "stage"], rows)
}

fn stage_layouts(program: &Reflection) -> Option<String> {
    let tessellation = program.tessellation.as_ref().map(|it| {
        format!("{}, {}, {}{}", it.primitive, it.spacing, it.winding, if it.point_mode { ", point_mode" } else { "" })
    });
    let geometry = program.geometry.as_ref().map(|it| {
        format!("{} to {}, max_vertices = {}, invocations = {}", it.input, it.output, it.max_vertices, it.invocations)
    });
    let layouts = [
        (Stage::TessControl, program.patch_vertices.map(|count| format!("vertices = {count}"))),
        (Stage::TessEvaluation, tessellation),
        (Stage::Geometry, geometry),
        (Stage::Compute, program.local_size.map(|size| format!("local size {}", numbers(&size, " x ")))),
    ];
    let rows = layouts.into_iter().filter_map(|(stage, layout)| Some([stages(&[stage]), layout?]));
    section("Stage layouts", ["stage", "layout"], rows)
}

fn inactive_uniforms(program: &Reflection) -> Option<String> {
    let rows = program.inactive_uniforms.iter().map(|it| {
        let read_at = it.read_at.as_ref().map_or(String::new(), ToString::to_string);
        [it.name.clone(), it.type_name.clone(), it.place.to_string(), it.reason.to_string(), read_at]
    });
    section("Inactive uniforms", ["name", "type", "declared", "reason", "read"], rows)
}
