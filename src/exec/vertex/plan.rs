//! What follows from the shaders of a draw alone, worked out once for each set of them.

use super::rows::{Places, Row};
use crate::exec::shader::{Kernel, Slot};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::link::Program;
use crate::link::program::LinkedStage;
use crate::link::table::{Geometry, Tessellation};
use crate::link::varyings::{Interface, Varying, match_interfaces};
use smallvec::SmallVec;
use std::ops::Range;

/// What feeds a vertex shader's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Generic(u32),
    /// One of the compatibility profile's.
    Builtin(Builtin),
}

/// The inputs that the pipeline itself gives, each with its word.
pub(super) type SystemInputs = SmallVec<[(Builtin, usize, Slot); 4]>;

#[derive(Debug)]
pub struct Plan {
    /// Those that the vertex shader reads.
    pub attributes: Vec<Attribute>,
    /// For each word that it reads: which of the attributes, which word of that, and where it goes.
    pub(super) fetches: Vec<(usize, usize, Slot)>,
    pub(super) system: SystemInputs,
    pub(super) row: Row,
    pub(super) tessellation: Option<TessellationPlan>,
    pub(super) geometry: Option<GeometryPlan>,
    pub(super) records: Vec<FeedbackRecord>,
}

#[derive(Debug)]
pub(super) struct ControlPlan {
    pub vertices: usize,
    pub system: SystemInputs,
    pub routes: Places,
    pub vertex_row: Row,
    pub patch_row: Row,
    /// In a patch's row.
    pub outer_levels: Range<usize>,
    pub inner_levels: Range<usize>,
}

#[derive(Debug)]
pub(super) struct TessellationPlan {
    pub mode: Tessellation,
    pub control: Option<ControlPlan>,
    pub system: SystemInputs,
    pub routes: Places,
    /// Words of a patch's row, and where they go.
    pub patch_inputs: Vec<(Option<usize>, Slot)>,
    pub row: Row,
}

#[derive(Debug)]
pub(super) struct GeometryPlan {
    pub mode: Geometry,
    pub system: SystemInputs,
    pub routes: Places,
    pub row: Row,
}

/// What one feedback buffer takes from each vertex.
#[derive(Debug)]
pub(super) struct FeedbackRecord {
    pub binding: usize,
    pub stream: usize,
    /// In words.
    pub stride: usize,
    /// A word of the record, and the word of the row that it takes. With none, it is zero.
    pub words: Vec<(usize, Option<usize>)>,
}

/// The program and the kernel of each stage, the fragment stage included.
type Programs<'a> = [Option<(&'a Program, &'a Kernel)>; Stage::Compute as usize];

#[derive(Clone, Copy)]
struct ProgramStage<'a> {
    program: &'a Program,
    linked: &'a LinkedStage,
    kernel: &'a Kernel,
}

impl ProgramStage<'_> {
    /// For each of its inputs that is live, the output of `producer` that feeds it.
    fn sources(self, producer: ProgramStage) -> Vec<Option<u32>> {
        let sources = match_interfaces(&producer.linked.outputs, &self.linked.inputs).sources;
        sources
            .into_iter()
            .zip(&self.linked.inputs.varyings)
            .map(|(source, input)| source.filter(|_| input.live))
            .collect()
    }

    fn system_inputs(self) -> SystemInputs {
        let builtin = |varying: u32| self.linked.inputs.varyings[varying as usize].builtin;
        let inputs = self
            .kernel
            .inputs()
            .iter()
            .filter_map(|port| Some((builtin(port.varying)?, port.word as usize, port.slot)));
        inputs.filter(|input| !is_attribute(input.0)).collect()
    }

    /// A row of what the next stage, the rasterizer or transform feedback reads.
    fn row(self, next: Option<ProgramStage>) -> Row {
        let sources = next.map(|next| next.sources(self)).unwrap_or_default();
        let is_last = next.is_none_or(|next| next.linked.stage == Stage::Fragment);
        let is_captured = |index| self.program.captures.iter().any(|capture| capture.output == Some(index));
        Row::new(&self.linked.outputs, self.kernel, |index, output| {
            sources.contains(&Some(index)) || is_last && (output.builtin.is_some() || is_captured(index))
        })
    }
}

fn is_attribute(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(builtin, Vertex | Normal | VertexColor | VertexSecondaryColor | FogCoord | MultiTexCoord(_))
}

/// Which word of which attribute a word of an input is. Each column has a location (GL 4.6 §11.1.1).
fn attribute_word(input: &Varying, word: u32) -> Option<(Attribute, usize)> {
    if let Some(builtin) = input.builtin {
        return is_attribute(builtin).then_some((Attribute::Builtin(builtin), word as usize));
    }
    let column = input.ty.innermost().as_basic().map(|basic| u32::from(basic.rows) * basic.scalar.words())?;
    Some((Attribute::Generic(input.location? + word / column), (input.component + word % column) as usize))
}

fn is_per_patch(varying: &Varying) -> bool {
    varying.qualifiers.patch || matches!(varying.builtin, Some(Builtin::TessLevelOuter | Builtin::TessLevelInner))
}

impl ControlPlan {
    fn new(control: ProgramStage, routes: Places) -> Option<Self> {
        let outputs: &Interface = &control.linked.outputs;
        let row = |per_patch| Row::new(outputs, control.kernel, |_, output| is_per_patch(output) == per_patch);
        let (vertex_row, patch_row) = (row(false), row(true));
        let place =
            |builtin| outputs.builtin(builtin).map_or(0..0, |(index, _)| patch_row.places[index as usize].clone());
        Some(Self {
            vertices: control.program.table.facts.patch_vertices? as usize,
            system: control.system_inputs(),
            outer_levels: place(Builtin::TessLevelOuter),
            inner_levels: place(Builtin::TessLevelInner),
            routes,
            vertex_row,
            patch_row,
        })
    }
}

impl TessellationPlan {
    fn new(
        (vertex, vertex_row): (ProgramStage, &Row),
        control: Option<ProgramStage>,
        evaluation: ProgramStage,
        next: Option<ProgramStage>,
    ) -> Option<Self> {
        let sources = evaluation.sources(control.unwrap_or(vertex));
        let control =
            control.and_then(|control| ControlPlan::new(control, vertex_row.routes(&control.sources(vertex))));
        let patch_routes = control.as_ref().map(|control| control.patch_row.routes(&sources));
        let ports = evaluation.kernel.inputs().iter();
        let own_ports = ports.filter(|port| evaluation.linked.inputs.varyings[port.varying as usize].builtin.is_none());
        let source = |varying: u32, word: u32| patch_routes.as_ref()?[varying as usize].clone().nth(word as usize);
        Some(Self {
            mode: evaluation.program.table.facts.tessellation?,
            system: evaluation.system_inputs(),
            routes: control.as_ref().map_or(vertex_row, |control| &control.vertex_row).routes(&sources),
            patch_inputs: own_ports.map(|port| (source(port.varying, port.word), port.slot)).collect(),
            row: evaluation.row(next),
            control,
        })
    }
}

fn records(program: &Program, row: &Row) -> Vec<FeedbackRecord> {
    let record = |buffer: &crate::link::table::FeedbackBuffer| {
        let mut words = Vec::new();
        for capture in program.captures.iter().filter(|capture| capture.buffer == buffer.binding) {
            let source = |word: u32| row.places[capture.output? as usize].clone().nth(word as usize);
            words.extend((capture.offset as usize / 4..).zip(capture.words.clone().map(source)));
        }
        FeedbackRecord {
            binding: buffer.binding as usize,
            stream: buffer.stream as usize,
            stride: buffer.stride as usize / 4,
            words,
        }
    };
    program.table.feedback_buffers.iter().map(record).filter(|record| record.stride > 0).collect()
}

impl Plan {
    /// `None` if there is no vertex shader.
    pub fn new(programs: Programs) -> Option<Self> {
        let unit = |stage: Stage| {
            let (program, kernel) = programs[stage as usize]?;
            Some(ProgramStage { program, linked: program.stage(stage)?, kernel })
        };
        let (vertex, control, evaluation) =
            (unit(Stage::Vertex)?, unit(Stage::TessControl), unit(Stage::TessEvaluation));
        let (geometry, fragment) = (unit(Stage::Geometry), unit(Stage::Fragment));
        let row = vertex.row(control.or(evaluation).or(geometry).or(fragment));
        let tessellation =
            evaluation.and_then(|it| TessellationPlan::new((vertex, &row), control, it, geometry.or(fragment)));
        let producer = evaluation.unwrap_or(vertex);
        let geometry_plan = geometry.and_then(|geometry| {
            let routes = tessellation.as_ref().map_or(&row, |plan| &plan.row).routes(&geometry.sources(producer));
            let mode = geometry.program.table.facts.geometry?;
            Some(GeometryPlan { mode, system: geometry.system_inputs(), routes, row: geometry.row(fragment) })
        });
        let (attributes, fetches, system, records) = (Vec::new(), Vec::new(), vertex.system_inputs(), Vec::new());
        let mut plan = Self { attributes, fetches, system, row, tessellation, geometry: geometry_plan, records };
        plan.records = self::records(geometry.unwrap_or(producer).program, plan.last_row());
        plan.add_fetches(vertex);
        Some(plan)
    }

    fn add_fetches(&mut self, vertex: ProgramStage) {
        for port in vertex.kernel.inputs() {
            let input = &vertex.linked.inputs.varyings[port.varying as usize];
            let Some((attribute, word)) = attribute_word(input, port.word) else { continue };
            let index = self.attributes.iter().position(|&known| known == attribute).unwrap_or_else(|| {
                self.attributes.push(attribute);
                self.attributes.len() - 1
            });
            self.fetches.push((index, word, port.slot));
        }
    }

    pub(super) fn last_row(&self) -> &Row {
        let tessellated = self.tessellation.as_ref().map(|plan| &plan.row);
        self.geometry.as_ref().map(|plan| &plan.row).or(tessellated).unwrap_or(&self.row)
    }

    /// Where an output of the last stage starts in the rows that the rasterizer gets.
    pub fn offset(&self, output: usize) -> Option<u32> {
        self.last_row().places[output].clone().next().map(|start| start as u32)
    }

    /// The binding points of the feedback buffers that the last stage writes.
    pub fn feedback_bindings(&self) -> impl Iterator<Item = usize> {
        self.records.iter().map(|record| record.binding)
    }
}
