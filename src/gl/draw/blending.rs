//! The ways of blending that a draw can refuse.

use super::resources::Stages;
use crate::exec::state::{Blend, BlendFactor};
use crate::gl::enums::EnumName;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::state::Named;
use crate::gl::{Context, GlResult, ensure};
use crate::glsl::Stage;
use crate::glsl::limits::DUAL_SOURCE_DRAW_BUFFERS;

impl Context {
    pub(super) fn check_blending(&self, targets: &DrawTargets, stages: &Stages) -> GlResult {
        self.check_second_source(targets)?;
        self.check_advanced_blending(targets, stages)
    }

    /// GL ES 3.2 §15.1.5.4.
    fn check_advanced_blending(&self, targets: &DrawTargets, stages: &Stages) -> GlResult {
        let states = targets.colors.iter().map(|color| &self.state.render.targets[color.0]);
        let Some(equation) = states.filter(|it| it.blend).find_map(|it| it.advanced) else { return Ok(()) };
        let name = EnumName(equation.name());
        ensure!(
            targets.colors.len() == 1 && !targets.names_later_buffers,
            InvalidOperation,
            "{name} blends into one colour buffer only, which must be draw buffer 0"
        );
        let fragment = stages[Stage::Fragment as usize].as_ref().and_then(|it| it.program.stage(Stage::Fragment));
        ensure!(
            fragment.is_some_and(|stage| stage.layout.blend_support.contains(equation)),
            InvalidOperation,
            "{name} needs a fragment shader that declares it, as `layout(blend_support_all_equations) out;` does"
        );
        Ok(())
    }

    /// GL 4.6 §17.3.6.3.
    fn check_second_source(&self, targets: &DrawTargets) -> GlResult {
        use BlendFactor::*;
        let is_second = |factor| {
            matches!(
                factor,
                SecondSourceColor | OneMinusSecondSourceColor | SecondSourceAlpha | OneMinusSecondSourceAlpha
            )
        };
        let needs_it = |blend: &Blend| is_second(blend.source) || is_second(blend.destination);
        let mut buffers = targets.colors.iter().map(|color| color.0);
        let Some(extra) = buffers.find(|&index| index >= DUAL_SOURCE_DRAW_BUFFERS as usize) else { return Ok(()) };
        let is_used = self
            .state
            .render
            .targets
            .iter()
            .any(|it| it.blend && it.advanced.is_none() && (needs_it(&it.rgb) || needs_it(&it.alpha)));
        ensure!(
            !is_used,
            InvalidOperation,
            "blending uses a second source colour, so draw buffer {extra} must be GL_NONE"
        );
        Ok(())
    }
}
