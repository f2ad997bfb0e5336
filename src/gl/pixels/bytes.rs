//! The bytes that a command unpacks or packs. Those of a pixel buffer may be mapped, so they are copied by the row.

use crate::exec::buffer::{Reader, Writer};
use crate::gl::{GlResult, error};
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum UnpackBytes<'a> {
    Client(&'a [u8]),
    Buffer { reader: &'a Reader<'a>, start: usize, size: usize },
}

impl<'a> UnpackBytes<'a> {
    pub fn byte(self, offset: usize) -> u8 {
        match self {
            Self::Client(bytes) => bytes[offset],
            Self::Buffer { reader, start, .. } => reader.view().byte(start + offset),
        }
    }

    /// A row, which is copied to `scratch` if it has to be.
    pub fn row<'s>(&'s self, row: Range<usize>, scratch: &'s mut Vec<u8>) -> &'s [u8] {
        match *self {
            Self::Client(bytes) => &bytes[row],
            Self::Buffer { reader, start, .. } => {
                scratch.resize(row.len(), 0);
                reader.copy_out(start + row.start, scratch);
                scratch
            }
        }
    }

    pub fn whole(self) -> GlResult<Cow<'a, [u8]>> {
        match self {
            Self::Client(bytes) => Ok(bytes.into()),
            Self::Buffer { reader, start, size } => {
                let copy = bytemuck::try_zeroed_vec(size);
                let mut copy = copy.map_err(|()| error!(OutOfMemory, "there is no memory to copy {size} bytes"))?;
                reader.copy_out(start, &mut copy);
                Ok(copy.into())
            }
        }
    }
}

pub enum PackBytes<'a> {
    Client(&'a mut [u8]),
    Buffer { writer: Writer<'a>, start: usize, scratch: Vec<u8> },
}

impl PackBytes<'_> {
    /// Replaces a row with what `fill` makes, which must write every byte.
    pub fn write_row(&mut self, row: Range<usize>, fill: impl FnOnce(&mut [u8])) {
        match self {
            Self::Client(bytes) => fill(&mut bytes[row]),
            Self::Buffer { writer, start, scratch } => {
                scratch.resize(row.len(), 0);
                fill(scratch);
                writer.copy_in(*start + row.start, scratch);
            }
        }
    }

    /// Sets or clears the bits of `mask` in one byte.
    pub fn write_bits(&mut self, offset: usize, mask: u8, is_set: bool) {
        let changed = |byte: u8| if is_set { byte | mask } else { byte & !mask };
        match self {
            Self::Client(bytes) => bytes[offset] = changed(bytes[offset]),
            Self::Buffer { writer, start, .. } => {
                let byte = writer.view().byte(*start + offset);
                writer.copy_in(*start + offset, &[changed(byte)]);
            }
        }
    }
}
