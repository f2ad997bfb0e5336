//! What a shader's outputs take from its fragments' coverage: the sample mask, alpha to coverage and the alpha test
//! (GL 4.6 §17.3.1; compatibility profile §17.3.4).

use super::depth::outcomes;
use crate::exec::format::Encoding;
use crate::exec::raster::Draw;
use crate::exec::raster::quad::{EACH_SAMPLE, Quad, whole_samples};
use crate::exec::shader::{Machine, Slot};
use crate::exec::texture::Comparison;

struct AlphaTest {
    comparison: Comparison,
    reference: f32,
    clamps: bool,
    /// The largest code of a fixed-point buffer, at whose precision alphas are compared.
    codes: Option<f32>,
}

impl AlphaTest {
    fn passes(&self, alpha: f32) -> bool {
        let [alpha, reference] = [alpha, self.reference].map(|value| {
            let value = if self.clamps { value.clamp(0.0, 1.0) } else { value };
            self.codes.map_or(value, |codes| (value * codes + 0.5).floor())
        });
        outcomes(self.comparison)[usize::from(alpha >= reference) + usize::from(alpha > reference)]
    }
}

pub struct Coverage {
    alpha: Option<Slot>,
    sample_mask: Option<Slot>,
    samples: f32,
    alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    alpha_test: Option<AlphaTest>,
}

impl Coverage {
    /// `alpha` is that of draw buffer 0.
    pub fn new(draw: &Draw<'_>, alpha: Option<Slot>, sample_mask: Option<Slot>) -> Self {
        let first = draw.targets.colors.iter().find(|(buffer, _)| *buffer == 0).map(|(_, view)| view.format());
        let has_alpha = first.is_none_or(|format| !format.is_integer());
        let field = first.map(|format| format.layout().fields[3]);
        let field = field.filter(|field| field.encoding == Encoding::Unorm && field.bits >= 8);
        let test = draw.compatibility.alpha_test.filter(|&(comparison, _)| comparison != Comparison::Always);
        let (state, is_multisample) = (&draw.state.multisample, draw.is_multisample());
        Self {
            alpha,
            sample_mask: sample_mask.filter(|_| is_multisample),
            samples: draw.targets.samples as f32,
            alpha_to_coverage: is_multisample && has_alpha && state.alpha_to_coverage,
            alpha_to_one: is_multisample && has_alpha && state.alpha_to_one,
            alpha_test: test.filter(|_| has_alpha).map(|(comparison, reference)| AlphaTest {
                comparison,
                reference,
                clamps: draw.compatibility.clamp_fragment_colors,
                codes: field.map(|field| ((1u32 << field.bits) - 1) as f32),
            }),
        }
    }

    pub fn can_shrink(&self) -> bool {
        self.sample_mask.is_some() || self.alpha_to_coverage || self.alpha_test.is_some()
    }

    /// `scale` is the coverage of antialiased primitives.
    pub fn apply(&self, quads: &mut [Quad<'_>], machine: &Machine<'_>, scale: Option<&[u32]>) {
        let alphas = self.alpha.map(|slot| machine.floats(slot));
        let masks = self.sample_mask.map(|slot| machine.lanes(slot));
        for lane in 0..4 * quads.len() {
            let alpha = alphas.map_or(1.0, |alphas| alphas[lane]) * scale.map_or(1.0, |all| f32::from_bits(all[lane]));
            let mut mask = masks.map_or(u32::MAX, |masks| masks[lane]);
            if self.alpha_to_coverage {
                mask &= (1 << (alpha.clamp(0.0, 1.0) * self.samples + 0.5) as u32) - 1;
            }
            if self.alpha_test.as_ref().is_some_and(|test| !test.passes(if self.alpha_to_one { 1.0 } else { alpha })) {
                mask = 0;
            }
            quads[lane / 4].live &= whole_samples(mask) | !(EACH_SAMPLE << (lane % 4));
        }
    }
}
