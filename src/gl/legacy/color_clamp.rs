//! What `GL_CLAMP_FRAGMENT_COLOR` does beside clamping fragments (GL 4.6 compatibility §18.1.1).

use crate::exec::format::Encoding;
use crate::gl::enums::*;
use crate::gl::framebuffer::{DrawTargets, WhichFramebuffer};
use crate::gl::get::{Value, Values};
use crate::gl::state::Clamp;
use crate::gl::{Context, Profile};

/// The state that is kept as it was given, and clamped when it is read.
const CLAMPED_STATE: [GLenum; 6] = [
    GL_ALPHA_TEST_REF,
    GL_BLEND_COLOR,
    GL_COLOR_CLEAR_VALUE,
    GL_FOG_COLOR,
    GL_TEXTURE_BORDER_COLOR,
    GL_TEXTURE_ENV_COLOR,
];

pub(super) fn clamps(setting: Clamp, targets: &DrawTargets) -> bool {
    let is_fixed = |encoding| matches!(encoding, Encoding::Unorm | Encoding::Snorm | Encoding::Srgb);
    match setting {
        Clamp::FixedOnly => targets.colors.iter().all(|(_, view)| is_fixed(view.format().encoding())),
        setting => setting == Clamp::Always,
    }
}

impl Context {
    pub(in crate::gl) fn clamps_fragment_colors(&self) -> bool {
        let targets = self.draw_targets(WhichFramebuffer::DRAW).unwrap_or_default();
        clamps(self.state.legacy.fragment_color_clamp, &targets)
    }

    pub(in crate::gl) fn clamps_query(&self, name: GLenum) -> bool {
        self.api.profile == Profile::Compatibility && CLAMPED_STATE.contains(&name) && self.clamps_fragment_colors()
    }

    pub(in crate::gl) fn clamped_answer(&self, name: GLenum, mut values: Values) -> Values {
        if self.clamps_query(name) {
            values.0.iter_mut().for_each(|value| *value = Value::Normalized(value.real().clamp(0.0, 1.0)));
        }
        values
    }
}
