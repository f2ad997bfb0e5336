//! Copies the resource table into the public records.

use super::*;
use crate::glsl::layout::Rules;
use crate::glsl::tree::{self, Primitive, Spacing, Winding};
use crate::glsl::types::{self, Opaque, Type};
use crate::glsl::{Shader, StageSet};
use crate::link::Program;
use crate::link::table::{self, Leaf, Resources, Table};

impl Reflection {
    /// Of the JSON form.
    pub(super) const VERSION: u32 = 1;

    /// `shaders` are those that were linked, in the same order.
    pub(crate) fn of(program: &Program, shaders: &[&Shader]) -> Self {
        let table = &program.table;
        Self {
            version: Self::VERSION,
            stages: list(table.stages),
            uniforms: each(&table.uniforms, |name, it| uniform(name, it, table)),
            uniform_blocks: each(&table.uniform_blocks, block),
            counter_buffers: table.counter_buffers.iter().map(counter_buffer).collect(),
            buffer_variables: each(&table.buffer_variables, buffer_variable),
            storage_blocks: each(&table.storage_blocks, block),
            inputs: each(&table.inputs, in_out),
            outputs: each(&table.outputs, in_out),
            feedback_varyings: each(&table.feedback_varyings, feedback_varying),
            feedback_buffers: table.feedback_buffers.iter().map(feedback_buffer).collect(),
            subroutines: subroutines(table),
            subroutine_uniforms: subroutine_uniforms(table),
            patch_vertices: table.facts.patch_vertices,
            tessellation: table.facts.tessellation.map(tessellation),
            geometry: table.facts.geometry.map(geometry),
            local_size: table.facts.local_size,
            inactive_uniforms: InactiveUniform::all(program, shaders),
            warnings: Vec::new(),
        }
    }
}

fn list(stages: StageSet) -> Vec<crate::Stage> {
    stages.iter().collect()
}

fn each<T, U>(resources: &Resources<T>, copy: impl Fn(String, &T) -> U) -> Vec<U> {
    resources.named().map(|(name, resource)| copy(name.to_owned(), resource)).collect()
}

fn uniform(name: String, uniform: &table::Uniform, table: &Table) -> Uniform {
    let has_unit = matches!(uniform.ty, Leaf::Opaque(Opaque::Sampler(_) | Opaque::Image(_)));
    Uniform {
        name,
        type_name: uniform.ty.to_string(),
        array_size: uniform.array_size,
        location: uniform.location,
        binding: uniform.word_offset.filter(|_| has_unit).map(|word| table.initial_words[word as usize]),
        block: uniform.block,
        counter_buffer: uniform.counter_buffer,
        offset: uniform.placement.map(|place| place.offset),
        array_stride: uniform.placement.map(|place| place.array_stride),
        matrix_stride: uniform.placement.map(|place| place.matrix_stride),
        row_major: uniform.placement.is_some_and(|place| place.row_major),
        stages: list(uniform.stages),
    }
}

fn buffer_variable(name: String, variable: &table::BufferVariable) -> BufferVariable {
    BufferVariable {
        name,
        type_name: variable.ty.to_string(),
        array_size: variable.array_size,
        block: variable.block,
        offset: variable.placement.offset,
        array_stride: variable.placement.array_stride,
        matrix_stride: variable.placement.matrix_stride,
        row_major: variable.placement.row_major,
        top_level_array_size: variable.top_level_array_size,
        top_level_array_stride: variable.top_level_array_stride,
        stages: list(variable.stages),
    }
}

fn block(name: String, block: &table::Block) -> Block {
    let members = block.declaration.members.iter();
    Block {
        name,
        binding: block.binding,
        data_size: block.data_size,
        variables: block.variables.clone().collect(),
        stages: list(block.stages),
        packing: match block.declaration.packing {
            tree::Packing::Shared => Packing::Shared,
            tree::Packing::Packed => Packing::Packed,
            tree::Packing::Std140 => Packing::Std140,
            tree::Packing::Std430 => Packing::Std430,
        },
        members: by_offset(members.map(|it| member(&it.name, &it.ty, it.offset, it.rules))),
    }
}

/// Only SPIR-V can declare members in another order.
fn by_offset(members: impl Iterator<Item = Member>) -> Vec<Member> {
    let mut members = Vec::from_iter(members);
    members.sort_by_key(|member| member.offset);
    members
}

fn member(name: &str, ty: &Type, offset: u32, rules: Rules) -> Member {
    let arrays = std::iter::successors(ty.as_array(), |array| array.element.as_array());
    let members = match ty.innermost() {
        Type::Struct(definition) => {
            let fields = definition.fields.iter().zip(rules.field_offsets(definition));
            by_offset(fields.enumerate().map(|(at, (field, &offset))| {
                member(&field.name, &field.ty, offset as u32, rules.of_field(definition, at))
            }))
        }
        _ => Vec::new(),
    };
    let extent = rules.extent(ty);
    Member {
        name: name.to_owned(),
        type_name: ty.innermost().to_string(),
        offset,
        size: extent.size as u32,
        alignment: extent.alignment as u32,
        dimensions: arrays.map(|it| Dimension { length: it.len, stride: rules.array_stride(it) as u32 }).collect(),
        numeric: ty.innermost().as_basic().map(|basic| numeric(basic, rules)),
        members,
    }
}

fn numeric(basic: types::Basic, rules: Rules) -> Numeric {
    Numeric {
        scalar: match basic.scalar {
            types::Scalar::Bool => Scalar::Bool,
            types::Scalar::Int => Scalar::Int,
            types::Scalar::Uint => Scalar::Uint,
            types::Scalar::Float => Scalar::Float,
            types::Scalar::Double => Scalar::Double,
            types::Scalar::Int64 => Scalar::Int64,
            types::Scalar::Uint64 => Scalar::Uint64,
        },
        columns: basic.columns.into(),
        rows: basic.rows.into(),
        matrix_stride: if basic.is_matrix() { rules.matrix_stride(basic) as u32 } else { 0 },
        row_major: basic.is_matrix() && rules.row_major,
    }
}

fn counter_buffer(buffer: &table::CounterBuffer) -> CounterBuffer {
    let (variables, stages) = (buffer.counters.clone(), list(buffer.stages));
    CounterBuffer { binding: buffer.binding, data_size: buffer.data_size, variables, stages }
}

fn in_out(name: String, variable: &table::InOut) -> InOut {
    let &table::InOut { ty, array_size, location, component, index, patch, stages, .. } = variable;
    InOut { name, type_name: ty.to_string(), array_size, location, component, index, patch, stages: list(stages) }
}

fn feedback_varying(name: String, varying: &table::FeedbackVarying) -> FeedbackVarying {
    let &table::FeedbackVarying { ty, array_size, offset, buffer } = varying;
    FeedbackVarying { name, type_name: ty.map(|ty| ty.to_string()), array_size, offset, buffer }
}

fn feedback_buffer(buffer: &table::FeedbackBuffer) -> FeedbackBuffer {
    FeedbackBuffer { binding: buffer.binding, stride: buffer.stride, variables: buffer.varyings.clone() }
}

fn subroutines(table: &Table) -> Vec<Subroutine> {
    let of = |stage| each(&table.subroutines(stage).functions, |name, it| Subroutine { name, stage, index: it.index });
    table.stages.iter().flat_map(of).collect()
}

fn subroutine_uniforms(table: &Table) -> Vec<SubroutineUniform> {
    let of = |stage| {
        each(&table.subroutines(stage).uniforms, |name, uniform| {
            let table::SubroutineUniform { array_size, location, compatible } = uniform.clone();
            SubroutineUniform { name, stage, array_size, location, compatible }
        })
    };
    table.stages.iter().flat_map(of).collect()
}

fn tessellation(layout: table::Tessellation) -> Tessellation {
    let spacing = match layout.spacing {
        Spacing::Equal => "equal_spacing",
        Spacing::FractionalEven => "fractional_even_spacing",
        Spacing::FractionalOdd => "fractional_odd_spacing",
    };
    Tessellation {
        primitive: primitive(layout.primitive),
        spacing: spacing.to_owned(),
        winding: if layout.winding == Winding::CounterClockwise { "ccw" } else { "cw" }.to_owned(),
        point_mode: layout.point_mode,
    }
}

fn geometry(layout: table::Geometry) -> Geometry {
    let table::Geometry { input, output, max_vertices, invocations } = layout;
    Geometry { input: primitive(input), output: primitive(output), max_vertices, invocations }
}

fn primitive(primitive: Primitive) -> String {
    String::from(match primitive {
        Primitive::Points => "points",
        Primitive::Lines => "lines",
        Primitive::LinesAdjacency => "lines_adjacency",
        Primitive::LineStrip => "line_strip",
        Primitive::Triangles => "triangles",
        Primitive::TrianglesAdjacency => "triangles_adjacency",
        Primitive::TriangleStrip => "triangle_strip",
        Primitive::Quads => "quads",
        Primitive::Isolines => "isolines",
    })
}
