//! What a draw takes from the fixed functions.

use crate::exec::raster::Compatibility;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::program::Executable;
use crate::gl::{Context, GlResult};
use crate::glsl::Stage;
use std::sync::Arc;

impl Context {
    /// A separable program that stands in for the missing vertex or fragment shader of a compatibility context. A
    /// draw keeps what it derives from the result for as long as the same `Arc` comes back.
    pub(super) fn generated_stage(&mut self, _stage: Stage) -> GlResult<Option<Arc<Executable>>> {
        Ok(None)
    }

    /// Stores the present values of a program's built-in uniforms (`gl_DepthRange` and `gl_NumSamples` too) among its
    /// words. Called before a draw or dispatch, in any profile, for each program with a uniform that starts `gl_`.
    pub(super) fn store_builtin_uniforms(&mut self, _executable: &Executable) {}

    /// Called before each draw in a compatibility context.
    pub(super) fn raster_compatibility(&mut self, _targets: &DrawTargets) -> Compatibility {
        Compatibility::default()
    }
}
