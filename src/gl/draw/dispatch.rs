//! Compute dispatches (GL 4.6 §19) and memory barriers (§7.13.2).

use crate::exec::compute::Dispatch;
use crate::exec::fork;
use crate::gl::enums::*;
use crate::gl::program::Executable;
use crate::gl::{Context, GlResult, ensure, error};
use crate::glsl::Stage;
use crate::glsl::limits::WORK_GROUP_COUNT;
use std::sync::Arc;

const REGION_BARRIERS: u32 = GL_ATOMIC_COUNTER_BARRIER_BIT
    | GL_FRAMEBUFFER_BARRIER_BIT
    | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT
    | GL_SHADER_STORAGE_BARRIER_BIT
    | GL_TEXTURE_FETCH_BARRIER_BIT
    | GL_UNIFORM_BARRIER_BIT;

const BARRIERS: u32 = REGION_BARRIERS
    | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT
    | GL_ELEMENT_ARRAY_BARRIER_BIT
    | GL_COMMAND_BARRIER_BIT
    | GL_PIXEL_BUFFER_BARRIER_BIT
    | GL_TEXTURE_UPDATE_BARRIER_BIT
    | GL_BUFFER_UPDATE_BARRIER_BIT
    | GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT
    | GL_QUERY_BUFFER_BARRIER_BIT
    | GL_TRANSFORM_FEEDBACK_BARRIER_BIT;

/// Every command is complete when it returns, so a barrier has only its argument to check.
fn check_barriers(bits: u32, known: u32) -> GlResult {
    let unknown = if bits == GL_ALL_BARRIER_BITS { 0 } else { bits & !known };
    ensure!(unknown == 0, InvalidValue, "the bits {unknown:#x} are not barriers that this command takes");
    Ok(())
}

fn check_counts(groups: [u32; 3]) -> GlResult {
    for ((count, most), axis) in groups.into_iter().zip(WORK_GROUP_COUNT).zip(['x', 'y', 'z']) {
        ensure!(count <= most, InvalidValue, "{count} work groups along {axis} are more than the limit of {most}");
    }
    Ok(())
}

impl Context {
    pub fn memory_barrier(&self, bits: u32) -> GlResult {
        check_barriers(bits, BARRIERS)
    }

    pub fn memory_barrier_by_region(&self, bits: u32) -> GlResult {
        check_barriers(bits, REGION_BARRIERS)
    }

    pub fn dispatch(&mut self, groups: [u32; 3]) -> GlResult {
        let executable = self.compute_program()?;
        check_counts(groups)?;
        self.run_dispatch(&executable, groups)
    }

    pub fn dispatch_indirect(&mut self, offset: isize) -> GlResult {
        let groups = self.command_words(GL_DISPATCH_INDIRECT_BUFFER, offset)?;
        let executable = self.compute_program()?;
        // Counts from a buffer that are past the limits give no error, and undefined results.
        if let Err(refusal) = check_counts(groups) {
            self.debug.report_failure(GL_DEBUG_SOURCE_API, 0, format_args!("nothing ran: {}", refusal.cause()));
            return Ok(());
        }
        self.run_dispatch(&executable, groups)
    }

    fn compute_program(&mut self) -> GlResult<Arc<Executable>> {
        self.check_pipeline_in_use()?;
        let executable = self.programs.stage_program(Stage::Compute).map(|program| program.executable().clone());
        executable.ok_or_else(|| error!(InvalidOperation, "no program in use has a compute shader"))
    }

    fn run_dispatch(&mut self, executable: &Arc<Executable>, groups: [u32; 3]) -> GlResult {
        const STAGE: Stage = Stage::Compute;
        let _deferral = fork::defer();
        let Some((linked, kernel)) = executable.program.stage(STAGE).zip(executable.kernel(STAGE)) else {
            return Err(error!(InvalidOperation, "the program was linked again without its compute shader"));
        };
        let (is_mapped, is_discarded) = (self.has_mapped_storage(), self.queries.discards());
        let (invocations, ending) = self.with_compute_resources(executable, |resources| {
            let dispatch =
                Dispatch { linked, kernel, resources, groups: if is_discarded { [0; 3] } else { groups }, is_mapped };
            (dispatch.invocations(), dispatch.run())
        })?;
        self.queries.count(|target, _| if target == GL_COMPUTE_SHADER_INVOCATIONS { invocations } else { 0 });
        ending.or_else(|fault| self.report_fault(fault))
    }
}
