//! `glClearBufferData` and its kin, which fill a buffer object with one converted pixel (GL 4.6 §6.2.1).

use super::{ClientFormat, InternalFormat, PixelSource, PixelType, Traits};
use crate::exec::format::MAX_ELEMENT_BYTES;
use crate::gl::buffer::{Buffer, BufferTarget};
use crate::gl::{Context, EnumName, GLenum, GlResult, ensure, error};

impl Context {
    /// The buffer bound to a target. Unlike other buffer commands, these give `GL_INVALID_VALUE` if there is none.
    pub fn buffer_to_clear(&self, target: GLenum) -> GlResult<&Buffer> {
        let bound = self.bound_buffer(BufferTarget::from_gl(target)?).map(|buffer| &**buffer);
        bound.ok_or_else(|| error!(InvalidValue, "no buffer is bound to {}", EnumName(target)))
    }

    /// `span` is an offset and a size; `None` is the whole buffer. A null `value` stands for zeroes.
    pub fn clear_buffer_object(
        &self,
        buffer: &Buffer,
        internal: GLenum,
        span: Option<(isize, isize)>,
        pixel_type: PixelType,
        value: &dyn PixelSource,
    ) -> GlResult {
        let internal = InternalFormat::with_trait(&self.api, internal, Traits::BUFFER, "buffer format")?;
        let client = ClientFormat::new(&self.api, pixel_type).ok().filter(|client| client.base.is_color());
        let client = client.ok_or_else(|| error!(InvalidValue, "{pixel_type} do not describe a colour"))?;
        client.check_upload(&internal)?;

        let (layout, available) = (internal.format.layout(), buffer.size() as isize);
        let (offset, size) = span.unwrap_or((0, available));
        let fits = offset >= 0 && size >= 0 && size <= available - offset;
        ensure!(fits, InvalidValue, "{size} bytes at {offset} are outside {}", buffer.name);
        let (range, element) = (offset as usize..(offset + size) as usize, layout.bytes());
        let is_whole = range.start.is_multiple_of(element) && range.end.is_multiple_of(element);
        ensure!(is_whole, InvalidValue, "offset {offset} and size {size} must be multiples of {element}");
        let memory = buffer.memory_for(&range)?;

        let pattern = match value.offset() {
            0 => [0; MAX_ELEMENT_BYTES],
            _ => layout.encode(client.decode_pixel(value.bytes(client.layout.bytes())?, layout)),
        };
        // Another thread may have replaced the store in between.
        if range.end <= memory.size() {
            memory.write().fill(range, &pattern[..element]);
        }
        Ok(())
    }
}
