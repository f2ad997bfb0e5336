//! `glXUseXFont` (GLX 1.4 §3.3.11).

use super::{GlxError, GlxResult, XError, context, require};
use crate::gl::Context;
use crate::gl::enums::GL_COMPILE;
use crate::gl::legacy::{ListName, ListedCall};
use crate::gl::pixels::PixelStore;
use crate::icd::pointer::In;
use crate::icd::winsys::x11::Glyph;
use crate::icd::winsys::{self, Interface};
use std::ffi::c_ulong;

/// A font's codes have 16 bits.
const MOST_GLYPHS: i32 = 1 << 16;

/// Makes `count` display lists from `base` on, each of which draws one glyph from `first` on.
pub fn make_lists(font: c_ulong, first: i32, count: i32, base: u32) -> GlxResult {
    context::require_current()?;
    let codes = first..first.saturating_add(count.min(MOST_GLYPHS));
    let glyphs = context::current().display.glyphs(font, codes);
    let glyphs = glyphs.ok_or(GlxError::Refused(XError::Font, "the font does not exist"))?;
    let compile = |gl: &mut Context| {
        require(!gl.legacy.lists.is_compiling(), XError::GlxContextState, "a display list is being compiled")?;
        for (glyph, offset) in glyphs.into_iter().zip(0..) {
            // No list can be named 0.
            if gl.new_list(ListName(base.wrapping_add(offset)), GL_COMPILE).is_ok() {
                gl.legacy.lists.add(bitmap_call(glyph));
                gl.end_list()?;
            }
        }
        Ok(())
    };
    winsys::with_current(Interface::Glx, compile).unwrap_or(Err(context::NONE_CURRENT))
}

fn bitmap_call(Glyph { size, origin, advance, bits }: Glyph) -> ListedCall {
    let action = Box::new(move |gl: &mut Context| {
        // SAFETY: the pointer and the length are those of `bits`.
        let source = unsafe { In::new(bits.as_ptr(), bits.len() as i64) };
        gl.with_unpacking(PixelStore::default(), |gl| gl.draw_bitmap(size, origin, [advance, 0.0], &source))
    });
    ListedCall { command: "glBitmap", inside_begin_end: false, action }
}
