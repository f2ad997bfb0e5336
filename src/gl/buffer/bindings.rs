//! A context's buffer binding points.

use super::{Buffer, BufferName};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure};
use crate::glsl::limits;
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
    Uniform,
    /// Its points belong to the bound transform feedback object.
    TransformFeedback,
}

impl IndexedTarget {
    fn from_gl(target: GLenum) -> GlResult<Self> {
        Ok(match target {
            GL_ATOMIC_COUNTER_BUFFER => Self::AtomicCounter,
            GL_SHADER_STORAGE_BUFFER => Self::ShaderStorage,
            GL_TRANSFORM_FEEDBACK_BUFFER => Self::TransformFeedback,
            GL_UNIFORM_BUFFER => Self::Uniform,
            _ => return Err(GlError::bad_enum("target with numbered binding points", target)),
        })
    }

    /// How many binding points it has, and what a range's offset and its size must be multiples of.
    fn rules(self) -> (u32, isize, isize) {
        match self {
            Self::AtomicCounter => (limits::ATOMIC_COUNTER_BINDINGS, 4, 1),
            Self::ShaderStorage => (limits::STORAGE_BUFFER_BINDINGS, BLOCK_OFFSET_ALIGNMENT, 1),
            Self::TransformFeedback => (limits::FEEDBACK_BUFFERS, 4, 4),
            Self::Uniform => (limits::UNIFORM_BUFFER_BINDINGS, BLOCK_OFFSET_ALIGNMENT, 1),
        }
    }

    /// Checks a binding point, and the span for it if a buffer is being bound. The span may pass the buffer's end,
    /// since the buffer's size can still change (GL 4.6 §6.1.1).
    pub fn check(self, index: u32, buffer: BufferName, span: Span) -> GlResult {
        let (count, offset_unit, size_unit) = self.rules();
        ensure!(index < count, InvalidValue, "there is no binding point {index}: the last is {}", count - 1);
        // §6.1.1 asks this only with a buffer, but Khronos's tests and other drivers ask it always.
        let offset = span.map_or(0, |span| span.0);
        ensure!(offset % offset_unit == 0, InvalidValue, "offset {offset} is not a multiple of {offset_unit}");
        if let Some((offset, size)) = span.filter(|_| buffer.0 != 0) {
            ensure!(offset >= 0, InvalidValue, "offset {offset} is negative");
            ensure!(size > 0, InvalidValue, "size {size} is not positive");
            ensure!(size % size_unit == 0, InvalidValue, "size {size} is not a multiple of {size_unit}");
        }
        Ok(())
    }
}

/// `GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT` and `GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT`.
pub const BLOCK_OFFSET_ALIGNMENT: isize = 16;

/// An offset and a size as a command gives them, or `None` for a whole buffer.
pub type Span = Option<(isize, isize)>;

/// What a numbered binding point holds.
#[derive(Clone)]
pub struct BufferRange {
    pub buffer: Arc<Buffer>,
    pub offset: usize,
    /// `None` after `glBindBufferBase`: up to the end of the buffer, whatever its size when it is used.
    pub size: Option<usize>,
}

impl BufferRange {
    /// `span` must have passed [`IndexedTarget::check`].
    pub fn new(buffer: Arc<Buffer>, span: Span) -> Self {
        Self { buffer, offset: span.map_or(0, |span| span.0 as usize), size: span.map(|span| span.1 as usize) }
    }
}

#[derive(Default)]
pub struct BufferBindings {
    general: [Option<Arc<Buffer>>; TARGETS.len()],
    /// For each [`IndexedTarget`] but the last, its points up to the highest that was ever bound.
    indexed: [Vec<Option<BufferRange>>; IndexedTarget::TransformFeedback as usize],
}

impl BufferBindings {
    pub fn unpack_binding(&mut self) -> &mut Option<Arc<Buffer>> {
        &mut self.general[BufferTarget::PixelUnpack as usize]
    }
}

impl Context {
    pub fn bound_buffer(&self, target: BufferTarget) -> Option<&Arc<Buffer>> {
        match target {
            BufferTarget::ElementArray => self.vertex_arrays.bound().element_buffer.as_ref(),
            _ => self.buffers.general[target as usize].as_ref(),
        }
    }

    /// Whether a buffer at a shader storage binding is mapped.
    pub fn has_mapped_storage(&self) -> bool {
        let mut ranges = self.buffers.indexed[IndexedTarget::ShaderStorage as usize].iter().flatten();
        ranges.any(|range| range.buffer.state.lock().mapping.is_some())
    }

    pub fn bound_range(&self, target: IndexedTarget, index: u32) -> Option<&BufferRange> {
        let points = match target {
            IndexedTarget::TransformFeedback => &self.feedbacks.bound().ranges,
            _ => self.buffers.indexed[target as usize].as_slice(),
        };
        points.get(index as usize)?.as_ref()
    }

    /// A target whose numbered points may be changed now.
    fn free_target(&self, target: GLenum) -> GlResult<IndexedTarget> {
        let target = IndexedTarget::from_gl(target)?;
        if target == IndexedTarget::TransformFeedback {
            self.feedbacks.bound().check_inactive()?;
        }
        Ok(target)
    }

    fn set_range(&mut self, target: IndexedTarget, index: u32, range: Option<BufferRange>) {
        if target == IndexedTarget::TransformFeedback {
            self.feedbacks.bound_mut().ranges[index as usize] = range;
            return;
        }
        let points = &mut self.buffers.indexed[target as usize];
        points.resize(points.len().max(index as usize + 1), None);
        points[index as usize] = range;
        self.note_buffer_binding(target, index);
    }

    pub fn bind_buffer(&mut self, target: GLenum, name: BufferName) -> GlResult {
        let (target, buffer) = (BufferTarget::from_gl(target)?, self.buffer_to_bind(name)?);
        match target {
            BufferTarget::ElementArray => self.vertex_arrays.bound_mut().element_buffer = buffer,
            _ => self.buffers.general[target as usize] = buffer,
        }
        Ok(())
    }

    /// `glBindBufferRange` and `glBindBufferBase`.
    pub fn bind_buffer_range(&mut self, target: GLenum, index: u32, name: BufferName, span: Span) -> GlResult {
        let indexed = self.free_target(target)?;
        indexed.check(index, name, span)?;
        let range = self.buffer_to_bind(name)?.map(|buffer| BufferRange::new(buffer, span));
        self.set_range(indexed, index, range);
        self.bind_buffer(target, name)
    }

    /// `glBindBufferOffsetEXT`: a transform feedback buffer from `offset` to its end.
    pub fn bind_buffer_tail(&mut self, target: GLenum, index: u32, name: BufferName, offset: isize) -> GlResult {
        if self.free_target(target)? != IndexedTarget::TransformFeedback {
            return Err(GlError::bad_enum("target to bind at an offset", target));
        }
        ensure!(offset >= 0 && offset % 4 == 0, InvalidValue, "offset {offset} is negative or not a multiple of 4");
        self.bind_buffer_range(target, index, name, None)?;
        if let Some(range) = &mut self.feedbacks.bound_mut().ranges[index as usize] {
            range.offset = offset as usize;
        }
        Ok(())
    }

    /// `glBindBuffersRange` and `glBindBuffersBase`. A bad entry gives its error, and the others are bound all the
    /// same (GL 4.6 §2.3.1). The general binding point is left alone.
    pub fn bind_buffer_ranges(
        &mut self,
        target: GLenum,
        first: u32,
        entries: impl ExactSizeIterator<Item = (BufferName, Span)>,
    ) -> GlResult {
        let target = self.free_target(target)?;
        let (count, available) = (entries.len(), target.rules().0 as usize);
        ensure!(
            first as usize + count <= available,
            InvalidOperation,
            "{count} binding points from {first} on are more than the {available} there are"
        );
        let mut outcome = Ok(());
        for (index, (name, span)) in (first..).zip(entries) {
            let buffer = target
                .check(index, name, span.filter(|_| name.0 != 0))
                .and_then(|()| (name.0 != 0).then(|| self.buffer(name)).transpose());
            outcome = outcome.and(
                buffer.map(|buffer| self.set_range(target, index, buffer.map(|buffer| BufferRange::new(buffer, span)))),
            );
        }
        outcome
    }

    /// A deleted buffer leaves this context's binding points, and stays in other contexts' (GL 4.6 §5.1.2).
    pub(super) fn unbind_buffer(&mut self, deleted: &Arc<Buffer>) {
        for point in &mut self.buffers.general {
            point.take_if(|buffer| Arc::ptr_eq(buffer, deleted));
        }
        for point in self.buffers.indexed.iter_mut().flatten().chain(&mut self.feedbacks.bound_mut().ranges) {
            point.take_if(|range| Arc::ptr_eq(&range.buffer, deleted));
        }
        self.vertex_arrays.detach_buffer(deleted);
    }
}
