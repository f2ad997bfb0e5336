//! Runs a checked draw, and counts it in queries and transform feedback.

use super::arrays::VertexSources;
use super::buffers::{Access, UsedBuffers, UsedRange, Views};
use super::resources::BoundResources;
use super::setup::Setup;
use super::shaded::Reader;
use super::{Call, CheckedDraw};
use crate::exec::raster::{self, Compatibility, FragmentShader, Rasterizer, Targets};
use crate::exec::shader::{Fault, Resources};
use crate::exec::vertex::{self, Input, Pipeline, Recording, Run, STREAMS, Scratch, Shader, Sink};
use crate::gl::enums::*;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::legacy::Taker;
use crate::gl::{Context, GlResult, Profile, error};
use crate::glsl::Stage;
use crate::glsl::limits::FEEDBACK_BUFFERS;

/// The buffers that transform feedback writes, and how many vertices each stream has recorded.
type Feedback = ([UsedRange; FEEDBACK_BUFFERS as usize], [u64; STREAMS]);

struct Outcome {
    vertex: vertex::Statistics,
    raster: raster::Statistics,
    recorded: Option<[u64; STREAMS]>,
    ending: Result<(), Fault>,
}

impl Outcome {
    fn amount(&self, target: GLenum, stream: usize) -> u64 {
        let Self { vertex, raster, .. } = self;
        match target {
            GL_SAMPLES_PASSED | GL_ANY_SAMPLES_PASSED | GL_ANY_SAMPLES_PASSED_CONSERVATIVE => raster.samples_passed,
            GL_PRIMITIVES_GENERATED => vertex.generated[stream],
            GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN => vertex.written[stream],
            GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW => vertex.overflowed[stream],
            GL_TRANSFORM_FEEDBACK_OVERFLOW => vertex.overflowed.iter().sum(),
            GL_VERTICES_SUBMITTED => vertex.vertices_submitted,
            GL_PRIMITIVES_SUBMITTED => vertex.primitives_submitted,
            GL_VERTEX_SHADER_INVOCATIONS => vertex.vertex_invocations,
            GL_TESS_CONTROL_SHADER_PATCHES => vertex.control_patches,
            GL_TESS_EVALUATION_SHADER_INVOCATIONS => vertex.evaluation_invocations,
            GL_GEOMETRY_SHADER_INVOCATIONS => vertex.geometry_invocations,
            GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED => vertex.geometry_primitives,
            GL_CLIPPING_INPUT_PRIMITIVES => raster.clipping_inputs,
            GL_CLIPPING_OUTPUT_PRIMITIVES => raster.clipping_outputs,
            GL_FRAGMENT_SHADER_INVOCATIONS => raster.fragment_invocations,
            _ => 0,
        }
    }
}

/// A draw with everything gathered.
struct Job<'a, 'call> {
    context: &'a Context,
    checked: &'a CheckedDraw,
    setup: &'a Setup,
    compatibility: Compatibility,
    sources: &'a VertexSources<'call>,
    feedback: Option<Feedback>,
    runs: &'a [Run],
}

impl Job<'_, '_> {
    fn run(
        &self,
        views: Views,
        resources: [Resources; Stage::ALL.len()],
        scratch: &mut Scratch,
        taker: Option<&mut Taker>,
    ) -> Outcome {
        let (state, CheckedDraw { stages, topology, targets, .. }) = (&self.context.state.render, self.checked);
        let shader = |stage: Stage| {
            Some(Shader {
                kernel: stages[stage as usize].as_ref()?.kernel(stage)?,
                resources: resources[stage as usize],
            })
        };
        let DrawTargets { geometry, colors, depth, stencil, .. } = targets;
        let (extent, samples) = (geometry.extent, geometry.samples);
        let draw = raster::Draw {
            state,
            compatibility: &self.compatibility,
            targets: Targets { extent, samples, colors, depth: depth.as_ref(), stencil: stencil.as_ref() },
            linkage: &self.setup.linkage,
            shader: shader(Stage::Fragment).map(|Shader { kernel, resources }| FragmentShader { kernel, resources }),
        };
        let (mut rasterizer, takes) = (None, taker.is_some());
        let mut taker = taker.map(|taker| (taker, Reader::new(stages, self.setup, &self.compatibility)));
        let mut rasterize = |vertices: raster::Vertices, shape, primitives: &[raster::Primitive]| {
            if let Some((taker, reader)) = &mut taker {
                let shaded = primitives.iter().filter_map(|primitive| reader.primitive(vertices, shape, primitive));
                shaded.for_each(|primitive| taker.accept(self.context, &primitive));
                return Ok(());
            }
            rasterizer.get_or_insert_with(|| Rasterizer::new(draw)).draw(vertices, shape, primitives)
        };
        let recording = self.feedback.as_ref().map(|(ranges, vertices)| Recording {
            buffers: ranges.each_ref().map(|range| views.get(range)),
            vertices: *vertices,
        });
        let rasterize = (takes || !state.raster.discard).then_some(&mut rasterize as _);
        let mut sink = Sink { statistics: vertex::Statistics::default(), recording, rasterize };
        let shaders = std::array::from_fn(|index| shader(Stage::ALL[index]));
        let pipeline = Pipeline { plan: &self.setup.plan, shaders, topology: *topology, state: &state.assembly };
        let ending = self.submit(&pipeline, views, scratch, &mut sink);
        let (vertex, recorded) = (sink.statistics, sink.recording.map(|recording| recording.vertices));
        Outcome { vertex, recorded, raster: rasterizer.map(Rasterizer::finish).unwrap_or_default(), ending }
    }

    fn submit(&self, pipeline: &Pipeline, views: Views, scratch: &mut Scratch, sink: &mut Sink) -> Result<(), Fault> {
        let one_by_one = self.sources.reads_client();
        for (id, runs) in (0..).zip(self.runs.chunks(if one_by_one { 1 } else { usize::MAX })) {
            let (indices, run) = self.sources.indices(views, runs[0]);
            let attribute_data = self.sources.attribute_data(views, indices, &run);
            let input = Input {
                attribute_data: &attribute_data,
                indices,
                edge_flags: attribute_data.get(pipeline.plan.attributes.len()).copied(),
            };
            pipeline.draw(&input, if one_by_one { std::slice::from_ref(&run) } else { runs }, id, scratch, sink)?;
        }
        Ok(())
    }
}

impl Context {
    pub(super) fn run_draw(
        &mut self,
        call: Call,
        runs: &[Run],
        checked: &CheckedDraw,
        setup: &Setup,
        memory: &mut (BoundResources, Scratch),
    ) -> GlResult {
        let ((gathered, scratch), mut used) = (memory, UsedBuffers::default());
        let sources = self.sources(call, &setup.plan.attributes, &mut used)?;
        let feedback = self.feedback_buffers(setup, &mut used)?;
        self.gather(&checked.stages, gathered, &mut used)?;
        if self.queries.discards() {
            return Ok(());
        }
        let is_legacy = self.api.profile == Profile::Compatibility;
        let compatibility =
            if is_legacy { self.raster_compatibility(&checked.targets) } else { Compatibility::default() };
        let mut taker = self.takes_primitives().then(|| std::mem::take(&mut self.legacy.taker));
        let job = Job { context: self, checked, setup, compatibility, sources: &sources, feedback, runs };
        let outcome =
            used.with_views(|views| gathered.with_resources(views, |all| job.run(views, all, scratch, taker.as_mut())));
        self.queries.count(|target, stream| outcome.amount(target, stream));
        if let Some((capture, recorded)) = self.feedbacks.bound_mut().recording().zip(outcome.recorded) {
            capture.vertices = recorded;
        }
        if let Some(taker) = taker {
            self.legacy.taker = taker;
        }
        outcome.ending.or_else(|fault| self.report_fault(fault))
    }

    fn feedback_buffers(&mut self, setup: &Setup, used: &mut UsedBuffers) -> GlResult<Option<Feedback>> {
        let feedback = self.feedbacks.bound_mut();
        let Some(vertices) = feedback.recording().map(|capture| capture.vertices) else { return Ok(None) };
        let mut ranges: [UsedRange; _] = Default::default();
        for binding in setup.plan.feedback_bindings() {
            ranges[binding] = used.add_binding(feedback.ranges[binding].as_ref(), Access::Write)?;
        }
        Ok(Some((ranges, vertices)))
    }

    /// A shader that was stopped is no GL error, so it has only a debug message.
    pub fn report_fault(&mut self, fault: Fault) -> GlResult {
        if let Fault::OutOfMemory(_) | Fault::NoScratchMemory = fault {
            return Err(error!(OutOfMemory, "{fault}"));
        }
        self.debug.report_failure(GL_DEBUG_SOURCE_API, 0, format_args!("{fault}"));
        Ok(())
    }
}
