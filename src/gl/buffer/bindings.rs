//! A context's buffer binding points.

use super::Buffer;
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BufferTarget {
    Array,
    AtomicCounter,
    CopyRead,
    CopyWrite,
    DispatchIndirect,
    DrawIndirect,
    ElementArray,
    Parameter,
    PixelPack,
    PixelUnpack,
    Query,
    ShaderStorage,
    Texture,
    TransformFeedback,
    Uniform,
}

const TARGETS: [(GLenum, BufferTarget); 15] = [
    (GL_ARRAY_BUFFER, BufferTarget::Array),
    (GL_ATOMIC_COUNTER_BUFFER, BufferTarget::AtomicCounter),
    (GL_COPY_READ_BUFFER, BufferTarget::CopyRead),
    (GL_COPY_WRITE_BUFFER, BufferTarget::CopyWrite),
    (GL_DISPATCH_INDIRECT_BUFFER, BufferTarget::DispatchIndirect),
    (GL_DRAW_INDIRECT_BUFFER, BufferTarget::DrawIndirect),
    (GL_ELEMENT_ARRAY_BUFFER, BufferTarget::ElementArray),
    (GL_PARAMETER_BUFFER, BufferTarget::Parameter),
    (GL_PIXEL_PACK_BUFFER, BufferTarget::PixelPack),
    (GL_PIXEL_UNPACK_BUFFER, BufferTarget::PixelUnpack),
    (GL_QUERY_BUFFER, BufferTarget::Query),
    (GL_SHADER_STORAGE_BUFFER, BufferTarget::ShaderStorage),
    (GL_TEXTURE_BUFFER, BufferTarget::Texture),
    (GL_TRANSFORM_FEEDBACK_BUFFER, BufferTarget::TransformFeedback),
    (GL_UNIFORM_BUFFER, BufferTarget::Uniform),
];

impl BufferTarget {
    pub fn from_gl(target: GLenum) -> GlResult<Self> {
        let row = TARGETS.iter().find(|row| row.0 == target);
        row.map(|row| row.1).ok_or_else(|| GlError::bad_enum("buffer target", target))
    }
}

/// A target that also has numbered binding points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexedTarget {
    AtomicCounter,
    ShaderStorage,
    TransformFeedback,
    Uniform,
}

/// What a numbered binding point holds.
#[derive(Clone)]
pub struct BufferRange {
    pub buffer: Arc<Buffer>,
    pub offset: usize,
    /// `None` after `glBindBufferBase`: the whole buffer, whatever its size when it is used.
    pub size: Option<usize>,
}

#[derive(Default)]
pub struct BufferBindings {
    general: [Option<Arc<Buffer>>; TARGETS.len()],
    /// For each [`IndexedTarget`], its points up to the highest that was ever bound.
    indexed: [Vec<Option<BufferRange>>; 4],
}

impl Context {
    pub fn bound_buffer(&self, target: BufferTarget) -> Option<&Arc<Buffer>> {
        self.buffers.general[target as usize].as_ref()
    }

    pub fn bound_range(&self, target: IndexedTarget, index: u32) -> Option<&BufferRange> {
        self.buffers.indexed[target as usize].get(index as usize)?.as_ref()
    }
}
