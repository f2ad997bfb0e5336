//! Hints (GL 4.6 §21.5). They are kept for queries and change nothing else.

use crate::gl::Profile::{self, Compatibility, Core, Es};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult};

const TARGETS: [(GLenum, &[Profile]); 8] = [
    (GL_FRAGMENT_SHADER_DERIVATIVE_HINT, &[Compatibility, Core, Es]),
    (GL_LINE_SMOOTH_HINT, &[Compatibility, Core]),
    (GL_POLYGON_SMOOTH_HINT, &[Compatibility, Core]),
    (GL_TEXTURE_COMPRESSION_HINT, &[Compatibility, Core]),
    (GL_GENERATE_MIPMAP_HINT, &[Compatibility, Es]),
    (GL_FOG_HINT, &[Compatibility]),
    (GL_PERSPECTIVE_CORRECTION_HINT, &[Compatibility]),
    (GL_POINT_SMOOTH_HINT, &[Compatibility]),
];

#[derive(Clone)]
pub struct Hints([GLenum; TARGETS.len()]);

impl Default for Hints {
    fn default() -> Self {
        Self([GL_DONT_CARE; _])
    }
}

impl Context {
    fn hint_place(&self, target: GLenum) -> Option<usize> {
        TARGETS.iter().position(|(name, profiles)| *name == target && profiles.contains(&self.api.profile))
    }

    pub(in crate::gl) fn hint(&self, target: GLenum) -> Option<GLenum> {
        Some(self.state.hints.0[self.hint_place(target)?])
    }

    pub fn set_hint(&mut self, target: GLenum, mode: GLenum) -> GlResult {
        let place = self.hint_place(target).ok_or_else(|| GlError::bad_enum("hint target", target))?;
        if !matches!(mode, GL_FASTEST | GL_NICEST | GL_DONT_CARE) {
            return Err(GlError::bad_enum("hint", mode));
        }
        self.state.hints.0[place] = mode;
        Ok(())
    }
}
