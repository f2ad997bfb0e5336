//! What is bound, and the limits of each kind of object.

use super::{Values, check_index, table};
use crate::gl::buffer::{BLOCK_OFFSET_ALIGNMENT, BufferTarget, IndexedTarget};
use crate::gl::enums::*;
use crate::gl::{Context, GlResult};
use crate::glsl::limits;

/// For each target with numbered points: their count, and the queries for buffer, start and size.
#[rustfmt::skip]
const INDEXED_BUFFERS: [(IndexedTarget, u32, [GLenum; 3]); 4] = [
    (IndexedTarget::Uniform, limits::UNIFORM_BUFFER_BINDINGS,
        [GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE]),
    (IndexedTarget::ShaderStorage, limits::STORAGE_BUFFER_BINDINGS,
        [GL_SHADER_STORAGE_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE]),
    (IndexedTarget::AtomicCounter, limits::ATOMIC_COUNTER_BINDINGS,
        [GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_START, GL_ATOMIC_COUNTER_BUFFER_SIZE]),
    (IndexedTarget::TransformFeedback, limits::FEEDBACK_BUFFERS,
        [GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, GL_TRANSFORM_FEEDBACK_BUFFER_START, GL_TRANSFORM_FEEDBACK_BUFFER_SIZE]),
];

impl Context {
    pub(super) fn object_value(&self, name: GLenum) -> Option<Values> {
        self.buffer_value(name).or_else(|| self.program_value(name))
    }

    fn program_value(&self, name: GLenum) -> Option<Values> {
        table!(name {
            GL_CURRENT_PROGRAM => self.programs.current_program().0,
            GL_PROGRAM_PIPELINE_BINDING => self.programs.bound_pipeline.0,
            GL_TRANSFORM_FEEDBACK_BINDING => self.feedbacks.bound_name().0,
            GL_TRANSFORM_FEEDBACK_ACTIVE => self.feedbacks.bound().is_active(),
            GL_TRANSFORM_FEEDBACK_PAUSED => self.feedbacks.bound().is_paused(),
            GL_NUM_PROGRAM_BINARY_FORMATS => 1,
            GL_PROGRAM_BINARY_FORMATS => crate::gl::program::binary::FORMAT,
            // 0xFFFFFFFF means no limit, so it must not be clamped.
            GL_MAX_SHADER_COMPILER_THREADS_KHR => self.programs.compiler_threads.cast_signed(),
        })
    }

    fn buffer_value(&self, name: GLenum) -> Option<Values> {
        table!(name {
            GL_ARRAY_BUFFER_BINDING => self.bound_buffer(BufferTarget::Array),
            GL_ATOMIC_COUNTER_BUFFER_BINDING => self.bound_buffer(BufferTarget::AtomicCounter),
            GL_COPY_READ_BUFFER_BINDING => self.bound_buffer(BufferTarget::CopyRead),
            GL_COPY_WRITE_BUFFER_BINDING => self.bound_buffer(BufferTarget::CopyWrite),
            GL_DISPATCH_INDIRECT_BUFFER_BINDING => self.bound_buffer(BufferTarget::DispatchIndirect),
            GL_DRAW_INDIRECT_BUFFER_BINDING => self.bound_buffer(BufferTarget::DrawIndirect),
            GL_ELEMENT_ARRAY_BUFFER_BINDING => self.bound_buffer(BufferTarget::ElementArray),
            GL_PARAMETER_BUFFER_BINDING => self.bound_buffer(BufferTarget::Parameter),
            GL_PIXEL_PACK_BUFFER_BINDING => self.bound_buffer(BufferTarget::PixelPack),
            GL_PIXEL_UNPACK_BUFFER_BINDING => self.bound_buffer(BufferTarget::PixelUnpack),
            GL_QUERY_BUFFER_BINDING => self.bound_buffer(BufferTarget::Query),
            GL_SHADER_STORAGE_BUFFER_BINDING => self.bound_buffer(BufferTarget::ShaderStorage),
            GL_TEXTURE_BUFFER_BINDING => self.bound_buffer(BufferTarget::Texture),
            GL_TRANSFORM_FEEDBACK_BUFFER_BINDING => self.bound_buffer(BufferTarget::TransformFeedback),
            GL_UNIFORM_BUFFER_BINDING => self.bound_buffer(BufferTarget::Uniform),
            GL_VERTEX_ARRAY_BINDING => self.vertex_arrays.bound_name().0,

            GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT | GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT => BLOCK_OFFSET_ALIGNMENT as u32,
            GL_MIN_MAP_BUFFER_ALIGNMENT => crate::exec::buffer::ALIGNMENT,
        })
    }

    pub(super) fn indexed_object_value(&self, name: GLenum, index: u32) -> GlResult<Option<Values>> {
        if let Some(&(target, count, [binding, start, _])) = INDEXED_BUFFERS.iter().find(|row| row.2.contains(&name)) {
            check_index(index, count)?;
            let range = self.bound_range(target, index);
            return Ok(Some(match name {
                _ if name == binding => range.map(|range| &range.buffer).into(),
                _ if name == start => range.map_or(0, |range| range.offset).into(),
                _ => range.and_then(|range| range.size).unwrap_or(0).into(),
            }));
        }
        self.vertex_arrays.bound().binding_value(name, index)
    }
}
