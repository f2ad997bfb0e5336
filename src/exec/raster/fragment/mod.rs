//! The life of a fragment: tests, shading and writes (GL 4.6 §14.9, §15, §17).

mod advanced_blend;
mod blend;
mod color;
mod coverage;
mod depth;
mod fetch;
mod inputs;
mod interpolate;
mod worker;

use smallvec::SmallVec;

use self::color::{Slots, Target};
use self::coverage::Coverage;
use self::depth::{DepthOnlyTest, Tests};
use self::fetch::Fetch;
use self::inputs::Input;
pub use self::worker::Worker;
use super::linkage::Output;
use super::quad::{EACH_SAMPLE, Samples, whole_samples};
use super::{Draw, FragmentShader};
use crate::exec::shader::{Facts, Slot};

/// The most lanes in a batch.
const MOST_LANES: usize = 256;

/// When the depth and stencil tests run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Testing {
    Early,
    /// After the shader, but what is sure to fail is not shaded.
    LateWithRejection,
    Late,
}

/// All that is worked out once for the fragments of a draw.
pub struct Stage<'a> {
    draw: Draw<'a>,
    /// `None` if running it would change nothing.
    shader: Option<FragmentShader<'a>>,
    facts: Facts,
    inputs: SmallVec<[(Input, Slot); 12]>,
    fetch: Option<Fetch<'a>>,
    written_depth: Option<Slot>,
    targets: Vec<Target<'a>>,
    coverage: Coverage,
    tests: Tests<'a>,
    plain_test: Option<DepthOnlyTest<'a>>,
    testing: Testing,
    /// What the sample coverage and the sample mask let through.
    allowed: Samples,
    /// All the samples of a quad's first pixel.
    each_sample: Samples,
    per_sample: bool,
    /// Some primitives may be smooth or round.
    antialiases: bool,
}

impl<'a> Stage<'a> {
    pub fn new(draw: Draw<'a>) -> Self {
        let facts = draw.shader.map(|shader| shader.kernel.facts()).unwrap_or_default();
        let outputs = draw.shader.map_or(&[][..], |shader| shader.kernel.outputs());
        let output = |kind: Output| {
            let port =
                outputs.iter().find(|port| draw.linkage.outputs[port.varying as usize] == kind && port.word == 0);
            port.map(|port| port.slot)
        };
        let color_slots = |buffer: usize| {
            let mut slots = Slots::default();
            for port in outputs {
                if let Some((source, at)) = draw.linkage.outputs[port.varying as usize].component(port.word, buffer) {
                    slots[source][at] = Some(port.slot);
                }
            }
            slots
        };
        let colors = draw.targets.colors.iter();
        let targets: Vec<_> =
            colors.filter_map(|(buffer, view)| Target::new(&draw, *buffer, view, color_slots(*buffer))).collect();
        let coverage = Coverage::new(&draw, color_slots(0)[0][3], output(Output::SampleMask));
        let (tests, raster) = (Tests::new(&draw), &draw.state.raster);
        let written_depth = output(Output::Depth).filter(|_| tests.exist());
        let is_round = draw.compatibility.round_points && draw.compatibility.snapped_points;
        let antialiases = !draw.is_multisample() && (raster.line.smooth || raster.polygon.smooth || is_round);

        let shrinks = facts.discards || coverage.can_shrink() || antialiases && is_round;
        let testing = if draw.linkage.early_tests {
            Testing::Early
        } else if facts.has_side_effects || written_depth.is_some() {
            Testing::Late
        } else if !shrinks {
            Testing::Early
        } else if tests.can_reject_ahead() {
            Testing::LateWithRejection
        } else {
            Testing::Late
        };
        let matters = !targets.is_empty() || facts.has_side_effects || testing != Testing::Early;
        let shader = draw.shader.filter(|_| matters);
        Self {
            draw,
            shader,
            facts,
            inputs: shader.map(|shader| inputs(&draw, shader)).unwrap_or_default(),
            fetch: Fetch::new(&draw),
            written_depth,
            targets,
            coverage,
            plain_test: tests.plain(),
            tests,
            testing: if shader.is_some() { testing } else { Testing::Early },
            allowed: allowed_samples(&draw),
            each_sample: EACH_SAMPLE >> (Samples::BITS - 4 * draw.targets.samples.max(1)),
            per_sample: draw.is_multisample() && (draw.linkage.per_sample || draw.demands_sample_shading())
                || draw.targets.samples > 1 && draw.linkage.fetches,
            antialiases,
        }
    }

    /// Whether the result could depend on which fragments are shaded first.
    pub fn is_ordered(&self) -> bool {
        // A vote depends on which quads share a batch.
        self.facts.has_side_effects || self.facts.votes
    }
}

fn inputs(draw: &Draw<'_>, shader: FragmentShader<'_>) -> SmallVec<[(Input, Slot); 12]> {
    let mut inputs = SmallVec::new();
    for port in shader.kernel.inputs() {
        inputs.push((Input::new(draw, port.varying, port.word), port.slot));
        inputs.extend(Input::replacement(draw, port.varying, port.word).map(|input| (input, port.slot)));
    }
    inputs.sort_by_key(|&(input, _): &(Input, Slot)| input);
    inputs
}

/// GL 4.6 §14.9.3.
fn allowed_samples(draw: &Draw<'_>) -> Samples {
    let (state, mut mask) = (&draw.state.multisample, u32::MAX);
    if draw.is_multisample() && state.uses_coverage {
        let covered = (1 << (state.coverage * draw.targets.samples as f32 + 0.5) as u32) - 1;
        mask = if state.invert_coverage { !covered } else { covered };
    }
    if draw.is_multisample() && state.uses_mask {
        mask &= state.mask;
    }
    whole_samples(mask)
}
