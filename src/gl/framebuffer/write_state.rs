//! The parts of the fixed-function state that clears, blits and reads obey.

use crate::exec::image::{Extent, ImageView};
use crate::gl::Context;
use std::ops::Range;

impl Context {
    /// The columns and rows of a framebuffer that pass the first viewport's scissor test.
    pub(in crate::gl) fn scissored(&self, extent: Extent) -> [Range<u32>; 2] {
        let scissor = &self.state.render.scissors[0];
        let [x, y, width, height] = scissor.rectangle.map(i64::from);
        let span = |start: i64, length: i64, size: u32| {
            let clamp = |edge: i64| edge.clamp(0, size.into()) as u32;
            if scissor.enabled { clamp(start)..clamp(start + length) } else { 0..size }
        };
        [span(x, width, extent.width), span(y, height, extent.height)]
    }

    /// A framebuffer's image, which converts sRGB only while `GL_FRAMEBUFFER_SRGB` is on.
    pub(in crate::gl) fn with_srgb_setting(&self, view: &ImageView) -> ImageView {
        if self.state.render.color.encode_srgb { view.clone() } else { view.without_srgb() }
    }
}
