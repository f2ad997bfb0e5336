//! What one stage of one draw reads and writes besides its inputs and outputs.

use super::BufferView;
use crate::exec::sample::{ImageUnit, TextureUnit};

/// Whatever is past the end of a list is not bound.
#[derive(Clone, Copy, Default)]
pub struct Resources<'a> {
    /// The default block of the stage's program, laid out as its table's `initial_words`, built-in uniforms included.
    pub words: &'a [u32],
    /// Subroutine indices, by the stage's subroutine uniform location.
    pub subroutines: &'a [u32],
    /// By the index in the table's `uniform_blocks`.
    pub uniform_blocks: &'a [BufferView<'a>],
    /// By the index in the table's `storage_blocks`.
    pub storage_blocks: &'a [BufferView<'a>],
    /// By the index in the table's `counter_buffers`.
    pub counter_buffers: &'a [BufferView<'a>],
    /// By texture unit: the texture of the target that the program samples there.
    pub textures: &'a [TextureUnit<'a>],
    /// By image unit.
    pub images: &'a [ImageUnit<'a>],
}
