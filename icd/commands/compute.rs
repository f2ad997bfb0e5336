//! Compute dispatches and memory barriers.

commands! {
    glDispatchCompute(gl, x, y, z) => gl.dispatch([x, y, z]);
    glDispatchComputeIndirect(gl, offset) => gl.dispatch_indirect(offset);
    glMemoryBarrier(gl, bits) => gl.memory_barrier(bits);
    glMemoryBarrierByRegion(gl, bits) => gl.memory_barrier_by_region(bits);
    // A draw has written all its pixels when it returns, and no texel is cached from one draw to the next.
    glTextureBarrier | glBlendBarrier | glFramebufferFetchBarrierEXT (_gl) => Ok(());
}
