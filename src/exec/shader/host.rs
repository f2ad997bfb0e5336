//! What a running kernel asks of its stage's driver.

use super::Outputs;

/// One word of a varying for each lane, which may be of any vertex of the lane's primitive or patch.
#[derive(Clone, Copy)]
pub struct VertexWords<'l> {
    /// Into the stage's input or output varyings.
    pub varying: u32,
    /// Below the declared size in the lanes of `mask`, which a patch may fall short of. Zero for a `patch` output.
    pub vertex: &'l [u32],
    /// Within the varying, and in range in the lanes of `mask`.
    pub word: &'l [u32],
    /// The other lanes hold anything, and must be left alone.
    pub mask: &'l [u32],
}

/// Where `interpolateAt*` evaluates an input.
#[derive(Clone, Copy)]
pub enum InterpolateAt<'l> {
    Centroid,
    /// Any number can occur.
    Sample(&'l [u32]),
    /// From the pixel's centre.
    Offset {
        x: &'l [f32],
        y: &'l [f32],
    },
}

/// Each method is called only for the stages that it names. Every slice has the batch's lanes.
pub trait Host {
    /// Tessellation and geometry: reads an input that has a per-vertex dimension. Those have no [`Port`](super::Port),
    /// so no vertex is copied for a lane. `out` starts as zeros.
    fn read_vertex_input(&mut self, _from: VertexWords<'_>, _out: &mut [u32]) {}

    /// Tessellation control: *every* output, per-vertex or `patch`, lives with the host and has no port, so that
    /// invocations see each other's. A whole patch must be in one batch; then `barrier()` has nothing to do.
    /// `out` starts as zeros.
    fn read_control_output(&mut self, _from: VertexWords<'_>, _out: &mut [u32]) {}

    /// Tessellation control: see [`Self::read_control_output`].
    fn write_control_output(&mut self, _to: VertexWords<'_>, _values: &[u32]) {}

    /// Geometry: the lanes of `mask` each emit a vertex. The host enforces `max_vertices`.
    fn emit_vertex(&mut self, _stream: u32, _mask: &[u32], _outputs: Outputs<'_>) {}

    /// Geometry.
    fn end_primitive(&mut self, _stream: u32, _mask: &[u32]) {}

    /// Fragment: one word of an input, in every lane. It need not have a port.
    fn interpolate(&mut self, _varying: u32, _word: u32, _at: InterpolateAt<'_>, _out: &mut [f32]) {}
}

/// The host of a vertex or compute shader, which asks for nothing.
pub struct NoHost;

impl Host for NoHost {}
