//! Vertex arrays, indices and indirect commands in the application's own memory.

#![allow(unsafe_code, reason = "OpenGL gives these no length: only the draw that reads them knows one")]

use crate::exec::buffer::BufferView;
use crate::exec::state::VertexFormat;
use crate::exec::vertex::{IndexType, Run};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

/// Lower addresses are never mapped: they are offsets into a buffer that the application did not bind.
const LOWEST_ADDRESS: usize = 1 << 16;

/// The application's promise that its memory holds whatever one of its draw calls selects.
#[derive(Clone, Copy)]
pub struct ClientArrays<'call>(PhantomData<&'call [u8]>);

impl<'call> ClientArrays<'call> {
    /// # Safety
    /// It must be used only to run the draw call that the application is now making, with that call's own arguments
    /// and the arrays that the application has set.
    pub unsafe fn new() -> Self {
        Self(PhantomData)
    }

    /// Empty where there cannot be any memory.
    fn selected(self, address: usize, length: usize) -> BufferView<'call> {
        if address < LOWEST_ADDRESS || address.checked_add(length).is_none_or(|end| end > isize::MAX as usize) {
            return BufferView::default();
        }
        // SAFETY: by the contract of `new` the draw selects these bytes. The view makes no reference to them.
        unsafe { BufferView::from_raw(std::ptr::with_exposed_provenance(address), length) }
    }

    /// Those of a run, whose `first` is their address.
    pub(in crate::gl) fn indices(self, run: &Run, ty: IndexType) -> BufferView<'call> {
        self.selected(run.first, run.count as usize * ty.size())
    }

    /// From the first of some elements of an array to the end of the last.
    pub(in crate::gl) fn elements(
        self,
        (address, stride, format): (usize, u32, VertexFormat),
        elements: RangeInclusive<u32>,
    ) -> BufferView<'call> {
        let [first, last] = [elements.start(), elements.end()].map(|&element| element as usize * stride as usize);
        if address < LOWEST_ADDRESS {
            return BufferView::default();
        }
        self.selected(address.wrapping_add(first), last.saturating_sub(first) + format.size() as usize)
    }

    /// One command of an indirect draw.
    pub(super) fn command(self, address: usize, size: usize) -> BufferView<'call> {
        self.selected(address, size)
    }
}
