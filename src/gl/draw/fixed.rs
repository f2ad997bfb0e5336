//! What a draw takes from the fixed functions.

use crate::exec::raster::Compatibility;
use crate::gl::framebuffer::DrawTargets;
use crate::gl::program::Executable;
use crate::gl::{Context, GlResult};
use crate::glsl::Stage;
use std::sync::Arc;

impl Context {
    /// The assembly program or the fixed functions that stand in for the missing vertex or fragment shader of a compatibility context. A
    /// draw keeps what it derives from the result for as long as the same `Arc` comes back.
    pub(super) fn generated_stage(&mut self, stage: Stage) -> GlResult<Option<Arc<Executable>>> {
        self.assembly_stage(stage)?.map_or_else(|| self.fixed_function_program(stage), Ok).map(Some)
    }

    /// Puts the present values of a program's built-in uniforms (`gl_DepthRange` and `gl_NumSamples` too) in this
    /// draw's copy of its words. The program's own are left alone, since another context may be drawing with them.
    pub(super) fn fill_builtin_uniforms(&mut self, executable: &Executable, words: &mut [u32]) {
        self.builtin_uniform_words(executable, |offset, word| words[offset] = word);
    }

    /// Called before each draw in a compatibility context.
    pub(super) fn raster_compatibility(&mut self, targets: &DrawTargets) -> Compatibility {
        self.compatibility_raster_state(targets)
    }
}
