//! The buffers of one draw or dispatch, each locked once however often it is bound.

use crate::exec::shader::BufferView;
use crate::gl::GlResult;
use crate::gl::buffer::{BufferRange, Memory};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

const USUAL: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Read,
    Write,
}

/// Bytes of one of the [`UsedBuffers`]. The default has none.
#[derive(Clone, Default)]
pub struct UsedRange {
    memory: usize,
    bytes: Range<usize>,
}

#[derive(Default)]
pub struct UsedBuffers(SmallVec<[(Arc<Memory>, Access); USUAL]>);

/// The bytes of locked [`UsedBuffers`].
#[derive(Clone, Copy)]
pub struct Views<'a>(&'a [BufferView<'a>]);

impl<'a> Views<'a> {
    pub fn get(self, range: &UsedRange) -> BufferView<'a> {
        self.0.get(range.memory).map_or_else(BufferView::default, |view| view.range(range.bytes.clone()))
    }
}

impl UsedBuffers {
    pub fn add(&mut self, memory: Arc<Memory>, bytes: Range<usize>, access: Access) -> UsedRange {
        let known = self.0.iter().position(|(other, _)| Arc::ptr_eq(other, &memory));
        let index = known.unwrap_or_else(|| {
            self.0.push((memory, access));
            self.0.len() - 1
        });
        self.0[index].1 = access.max(self.0[index].1);
        UsedRange { memory: index, bytes }
    }

    /// What a binding point holds. Fails if its buffer is mapped.
    pub fn add_binding(&mut self, range: Option<&BufferRange>, access: Access) -> GlResult<UsedRange> {
        let Some(BufferRange { buffer, offset, size }) = range else { return Ok(UsedRange::default()) };
        Ok(self.add(buffer.memory()?, *offset..size.map_or(usize::MAX, |size| offset + size), access))
    }

    /// Locks in order of address, so that contexts which share buffers cannot deadlock.
    pub fn with_views<R>(&self, work: impl FnOnce(Views) -> R) -> R {
        let mut order: SmallVec<[_; USUAL]> = self.0.iter().enumerate().collect();
        order.sort_by_key(|(_, (memory, _))| Arc::as_ptr(memory));
        let (mut read, mut written) = (SmallVec::<[_; USUAL]>::new(), SmallVec::<[_; USUAL]>::new());
        for (index, (memory, access)) in order {
            match access {
                Access::Read => read.push((index, memory.read())),
                Access::Write => written.push((index, memory.write())),
            }
        }
        let mut views = SmallVec::<[_; USUAL]>::from_elem(BufferView::default(), self.0.len());
        read.iter().for_each(|(index, bytes)| views[*index] = bytes.view());
        written.iter_mut().for_each(|(index, bytes)| views[*index] = bytes.view());
        work(Views(&views))
    }
}
