//! From arrays of attributes to shaded primitives (GL 4.6 §10 to §13.3).

mod tessellator;
mod topology;

pub use topology::Topology;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexType {
    U8,
    U16,
    U32,
}

impl IndexType {
    pub fn size(self) -> usize {
        1 << self as usize
    }
}

/// The vertices of a simple draw, or of one part of a multiple one.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The first vertex, or the byte at which the indices start.
    pub first: usize,
    pub count: u32,
    pub base_vertex: i32,
    pub instances: u32,
    pub base_instance: u32,
}
