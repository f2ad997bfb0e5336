//! Vertex array objects (GL 4.6 §10.3).

mod arrays;
mod client;
mod format;
mod promises;
mod query;
mod slot;

pub use arrays::{RELATIVE_OFFSET_LIMIT, STRIDE_LIMIT};
pub use format::FormatArguments;
pub use slot::Slot;

use super::buffer::Buffer;
use super::namespace::{Namespace, object_name};
use super::{Context, GlResult, ensure};
use crate::exec::state::VertexFormat;
use std::sync::Arc;

object_name!(VertexArrayName, "vertex array");

#[derive(Clone)]
pub struct Attribute {
    pub enabled: bool,
    pub format: VertexFormat,
    pub relative_offset: u32,
    /// The place of its [`VertexBinding`].
    pub binding: Slot,
    /// The stride and pointer that a `gl*Pointer` command last took, kept for queries.
    given_stride: i32,
    given_pointer: usize,
    given_count: i32,
}

#[derive(Clone)]
pub struct VertexBinding {
    pub buffer: Option<Arc<Buffer>>,
    /// With no buffer, an address in the application's memory.
    pub offset: usize,
    pub stride: u32,
    pub divisor: u32,
}

#[derive(Clone)]
pub struct VertexArray {
    pub attributes: [Attribute; Slot::COUNT],
    pub bindings: [VertexBinding; Slot::COUNT],
    pub element_buffer: Option<Arc<Buffer>>,
    /// The first element and the count that `glLockArraysEXT` took.
    locked: Option<[i32; 2]>,
}

impl Default for VertexArray {
    fn default() -> Self {
        let attribute = |slot: Slot| Attribute {
            enabled: false,
            format: slot.initial_format(),
            relative_offset: 0,
            binding: slot,
            given_stride: 0,
            given_pointer: 0,
            given_count: 0,
        };
        let binding =
            |slot: Slot| VertexBinding { buffer: None, offset: 0, stride: slot.initial_format().size(), divisor: 0 };
        Self {
            attributes: Slot::all().map(attribute),
            bindings: Slot::all().map(binding),
            element_buffer: None,
            locked: None,
        }
    }
}

/// A context's vertex arrays. They are not shared.
#[derive(Default)]
pub struct VertexArrays {
    pub names: Namespace<VertexArrayName, Box<VertexArray>>,
    /// Stands for name 0. The core profile refuses commands that would change its attributes.
    default: Box<VertexArray>,
    bound_name: VertexArrayName,
    /// The unit that `glClientActiveTexture` chose.
    client_unit: u32,
}

/// What `glPushClientAttrib` keeps.
pub struct SavedArrays {
    name: VertexArrayName,
    array: Box<VertexArray>,
    client_unit: u32,
}

impl VertexArrays {
    pub fn save(&self) -> SavedArrays {
        SavedArrays { name: self.bound_name, array: Box::new(self.bound().clone()), client_unit: self.client_unit }
    }

    /// A vertex array that has been deleted meanwhile stays deleted.
    pub fn restore(&mut self, saved: SavedArrays) {
        self.client_unit = saved.client_unit;
        if saved.name.0 == 0 || self.names.contains(saved.name) {
            self.bound_name = saved.name;
            *self.bound_mut() = *saved.array;
        }
    }

    pub fn bound(&self) -> &VertexArray {
        self.names.get(self.bound_name).unwrap_or(&self.default)
    }

    pub fn bound_mut(&mut self) -> &mut VertexArray {
        self.names.get_mut(self.bound_name).unwrap_or(&mut self.default)
    }

    pub fn bound_name(&self) -> VertexArrayName {
        self.bound_name
    }

    /// A deleted buffer leaves the bound vertex array, and stays in the others (GL 4.6 §5.1.2).
    pub fn detach_buffer(&mut self, deleted: &Arc<Buffer>) {
        let array = self.bound_mut();
        for buffer in array.bindings.iter_mut().map(|binding| &mut binding.buffer).chain([&mut array.element_buffer]) {
            buffer.take_if(|buffer| Arc::ptr_eq(buffer, deleted));
        }
    }
}

/// The vertex array that a command acts on.
#[derive(Clone, Copy)]
pub enum Array {
    Bound,
    Named(VertexArrayName),
}

impl Context {
    fn vertex_array(&mut self, which: Array) -> GlResult<&mut VertexArray> {
        let arrays = &mut self.vertex_arrays;
        let name = match which {
            Array::Bound => arrays.bound_name,
            Array::Named(name) => name,
        };
        if name.0 != 0 {
            return Ok(arrays.names.existing(name)?);
        }
        ensure!(!self.api.is_core(), InvalidOperation, "the core profile has no vertex array 0: make and bind one");
        Ok(&mut arrays.default)
    }

    pub fn create_vertex_arrays(&mut self, names: &mut [VertexArrayName]) -> GlResult {
        self.vertex_arrays.names.create(names, |_| Box::default())
    }

    pub fn bind_vertex_array(&mut self, name: VertexArrayName) -> GlResult {
        if name.0 != 0 {
            self.vertex_arrays.names.get_or_create(name, false, Box::default)?;
        }
        self.vertex_arrays.bound_name = name;
        Ok(())
    }

    pub fn delete_vertex_arrays(&mut self, names: &[VertexArrayName]) -> GlResult {
        let arrays = &mut self.vertex_arrays;
        for &name in names {
            arrays.names.remove(name);
            if arrays.bound_name == name {
                arrays.bound_name = VertexArrayName(0);
            }
        }
        Ok(())
    }
}
