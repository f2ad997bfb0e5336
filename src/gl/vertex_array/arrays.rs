//! The commands that describe generic attribute arrays (GL 4.6 §10.3.1, §10.3.2).

use super::format::FormatRule;
use super::{Array, FormatArguments, Slot, VertexArray, VertexBinding};
use crate::gl::buffer::{Buffer, BufferName, BufferTarget};
use crate::gl::enums::{GL_DEBUG_SEVERITY_MEDIUM, GL_DEBUG_TYPE_PORTABILITY, GL_VERTEX_ARRAY_BINDING};
use crate::gl::{Context, GlResult, ensure};
use crate::glsl::limits::VERTEX_ATTRIBS;
use std::sync::Arc;

pub const RELATIVE_OFFSET_LIMIT: u32 = 2047;
pub const STRIDE_LIMIT: u32 = 2048;

fn checked_stride(stride: i32) -> GlResult<u32> {
    ensure!(
        (0..=STRIDE_LIMIT as i32).contains(&stride),
        InvalidValue,
        "the stride {stride} is not from 0 to {STRIDE_LIMIT}"
    );
    Ok(stride as u32)
}

fn checked_placement(offset: isize, stride: i32) -> GlResult<(usize, u32)> {
    ensure!(offset >= 0, InvalidValue, "the offset {offset} is negative");
    Ok((offset as usize, checked_stride(stride)?))
}

impl VertexBinding {
    fn set(&mut self, buffer: Option<Arc<Buffer>>, (offset, stride): (usize, u32)) {
        (self.buffer, self.offset, self.stride) = (buffer, offset, stride);
    }
}

impl Context {
    /// The vertex array of a command that separates formats from buffers. OpenGL ES keeps these from the default one.
    fn array_with_bindings(&mut self, which: Array) -> GlResult<&mut VertexArray> {
        let refused = self.api.is_es() && self.vertex_arrays.bound_name.0 == 0;
        ensure!(!refused, InvalidOperation, "the default vertex array is bound");
        self.vertex_array(which)
    }

    pub fn enable_attribute(&mut self, which: Array, index: u32, enabled: bool) -> GlResult {
        // GL 4.6 §10.3.2 makes this an error, but applications rely on drivers that ignore it.
        if matches!(which, Array::Bound) && self.api.is_core() && self.vertex_arrays.bound_name().0 == 0 {
            Slot::generic(index)?;
            let text = format!(
                "attribute {index} is not changed, since no vertex array is bound; other drivers give an error"
            );
            self.debug.report(GL_DEBUG_TYPE_PORTABILITY, GL_DEBUG_SEVERITY_MEDIUM, GL_VERTEX_ARRAY_BINDING, text);
            return Ok(());
        }
        self.vertex_array(which)?.attributes[Slot::generic(index)?.index()].enabled = enabled;
        Ok(())
    }

    pub fn attribute_format(&mut self, which: Array, index: u32, format: FormatArguments, offset: u32) -> GlResult {
        let rule = FormatRule::generic(format.conversion, self.api);
        let attribute = &mut self.array_with_bindings(which)?.attributes[Slot::generic(index)?.index()];
        ensure!(offset <= RELATIVE_OFFSET_LIMIT, InvalidValue, "the offset {offset} is past {RELATIVE_OFFSET_LIMIT}");
        (attribute.format, attribute.relative_offset) = (rule.check(format)?, offset);
        Ok(())
    }

    pub fn attribute_binding(&mut self, which: Array, index: u32, binding: u32) -> GlResult {
        let attribute = &mut self.array_with_bindings(which)?.attributes[Slot::generic(index)?.index()];
        attribute.binding = Slot::binding(binding)?;
        Ok(())
    }

    pub fn binding_divisor(&mut self, which: Array, binding: u32, divisor: u32) -> GlResult {
        self.array_with_bindings(which)?.bindings[Slot::binding(binding)?.index()].divisor = divisor;
        Ok(())
    }

    /// `glVertexAttribDivisor`, which also gives the attribute its own binding.
    pub fn attribute_divisor(&mut self, index: u32, divisor: u32) -> GlResult {
        let (slot, array) = (Slot::generic(index)?, self.vertex_array(Array::Bound)?);
        array.attributes[slot.index()].binding = slot;
        array.bindings[slot.index()].divisor = divisor;
        Ok(())
    }

    pub fn vertex_buffer(
        &mut self,
        which: Array,
        binding: u32,
        buffer: BufferName,
        offset: isize,
        stride: i32,
    ) -> GlResult {
        self.array_with_bindings(which)?;
        let (slot, placement) = (Slot::binding(binding)?, checked_placement(offset, stride)?);
        let generated = buffer.0 == 0 || self.shared.buffers.lock().is_reserved(buffer);
        ensure!(generated, InvalidOperation, "{} is not a generated buffer name", buffer.0);
        let buffer = self.buffer_to_bind(buffer)?;
        self.vertex_array(which)?.bindings[slot.index()].set(buffer, placement);
        Ok(())
    }

    /// The bindings that `glBindVertexBuffers` sets.
    pub fn vertex_binding_run(&mut self, which: Array, first: u32, count: usize) -> GlResult<&mut [VertexBinding]> {
        let (array, end) = (self.vertex_array(which)?, first as usize + count);
        ensure!(end <= VERTEX_ATTRIBS as usize, InvalidOperation, "there is no binding {}", end - 1);
        Ok(&mut array.bindings[first as usize..end])
    }

    pub fn reset_vertex_buffers(&mut self, which: Array, first: u32, count: usize) -> GlResult {
        self.vertex_binding_run(which, first, count)?.iter_mut().for_each(|binding| binding.set(None, (0, 16)));
        Ok(())
    }

    /// Each entry is a buffer, an offset and a stride. One in error is left out, and the others are still bound
    /// (GL 4.6 §2.3.1).
    pub fn vertex_buffers(
        &mut self,
        which: Array,
        first: u32,
        entries: impl Iterator<Item = (BufferName, isize, i32)>,
    ) -> GlResult {
        let mut outcome = Ok(());
        for ((buffer, offset, stride), binding) in entries.zip(first..) {
            let exists = self.optional_buffer(buffer);
            outcome = outcome.and(exists.and_then(|_| self.vertex_buffer(which, binding, buffer, offset, stride)));
        }
        outcome
    }

    pub fn element_buffer(&mut self, which: Array, buffer: BufferName) -> GlResult {
        let buffer = self.optional_buffer(buffer)?;
        self.vertex_array(which)?.element_buffer = buffer;
        Ok(())
    }

    fn optional_buffer(&self, name: BufferName) -> GlResult<Option<Arc<Buffer>>> {
        (name.0 != 0).then(|| self.buffer(name)).transpose()
    }

    pub fn attribute_pointer(&mut self, index: u32, format: FormatArguments, stride: i32, pointer: usize) -> GlResult {
        let rule = FormatRule::generic(format.conversion, self.api);
        self.set_pointer(Slot::generic(index)?, &rule, format, stride, pointer)
    }

    /// What every `gl*Pointer` command does: gives the attribute a format, and its own binding to the array buffer.
    pub(super) fn set_pointer(
        &mut self,
        slot: Slot,
        rule: &FormatRule,
        format: FormatArguments,
        given_stride: i32,
        pointer: usize,
    ) -> GlResult {
        let buffer = self.bound_buffer(BufferTarget::Array).cloned();
        let has_source = buffer.is_some() || pointer == 0 || self.vertex_arrays.bound_name.0 == 0;
        let array = self.vertex_array(Array::Bound)?;
        let (stride, format) = (checked_stride(given_stride)?, rule.check(format)?);
        ensure!(has_source, InvalidOperation, "a vertex array object cannot use client memory: bind GL_ARRAY_BUFFER");
        let attribute = &mut array.attributes[slot.index()];
        (attribute.format, attribute.relative_offset, attribute.binding) = (format, 0, slot);
        (attribute.given_stride, attribute.given_pointer, attribute.given_count) = (given_stride, pointer, 0);
        array.bindings[slot.index()].set(buffer, (pointer, if stride == 0 { format.size() } else { stride }));
        Ok(())
    }
}
