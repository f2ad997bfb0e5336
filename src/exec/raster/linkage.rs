//! Where in a shaded vertex the rasterizer and the fragment stage find what they read.

use crate::link::program::LinkedStage;
use crate::link::varyings::Interface;

/// It depends only on the two stages, so it is made once for each pair of them.
#[derive(Debug)]
pub struct Linkage {}

impl Linkage {
    /// `outputs` are those of the last stage before the rasterizer. `offset` gives the first word in a row of the
    /// varying with that index, packed in order of block element, element, field, column and row; or `None` if the
    /// rows lack it. Rows should hold every live output.
    pub fn new(_outputs: &Interface, _offset: &dyn Fn(usize) -> Option<u32>, _fragment: Option<&LinkedStage>) -> Self {
        Self {}
    }
}
