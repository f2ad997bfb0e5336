//! The glyphs of the server's fonts, as bitmaps.

use super::XlibDisplay;
use super::library::library;
use std::ffi::{c_char, c_int, c_uint, c_ulong};
use std::ptr::null_mut;
use x11_dl::xlib::{
    Display, GC, GCBackground, GCFont, GCForeground, XChar2b, XCharStruct, XFontStruct, XGCValues, XImage, XYPixmap,
};

library! {
    static XLIB: Xlib = ["libX11.so.6", "libX11.so"];
    XQueryFont(*mut Display, c_ulong) -> *mut XFontStruct;
    XFreeFontInfo(*mut *mut c_char, *mut XFontStruct, c_int) -> c_int;
    XTextExtents16(*mut XFontStruct, *const XChar2b, c_int, *mut c_int, *mut c_int, *mut c_int, *mut XCharStruct) -> c_int;
    XDefaultRootWindow(*mut Display) -> c_ulong;
    XCreatePixmap(*mut Display, c_ulong, c_uint, c_uint, c_uint) -> c_ulong;
    XFreePixmap(*mut Display, c_ulong) -> c_int;
    XCreateGC(*mut Display, c_ulong, c_ulong, *mut XGCValues) -> GC;
    XFreeGC(*mut Display, GC) -> c_int;
    XSetForeground(*mut Display, GC, c_ulong) -> c_int;
    XFillRectangle(*mut Display, c_ulong, GC, c_int, c_int, c_uint, c_uint) -> c_int;
    XDrawString16(*mut Display, c_ulong, GC, c_int, c_int, *const XChar2b, c_int) -> c_int;
    XGetImage(*mut Display, c_ulong, c_int, c_int, c_uint, c_uint, c_ulong, c_int) -> *mut XImage;
    XGetPixel(*mut XImage, c_int, c_int) -> c_ulong;
    XDestroyImage(*mut XImage) -> c_int;
}

/// The arguments of a `glBitmap`, for the default pixel storage.
#[derive(Default)]
pub struct Glyph {
    pub size: [i32; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    pub bits: Vec<u8>,
}

impl XlibDisplay {
    /// The glyph of each code, which is empty if the font has none. `None` if there is no such font.
    pub fn glyphs(self, font: c_ulong, codes: impl Iterator<Item = i32>) -> Option<Vec<Glyph>> {
        let (display, xlib) = (self.pointer()?, XLIB.as_ref()?);
        // SAFETY: the display is open, and `metrics` is the font's until it is freed.
        unsafe {
            let metrics = (xlib.XQueryFont)(display, font);
            if metrics.is_null() {
                return None;
            }
            let glyph = |code| draw_glyph(xlib, display, metrics, u16::try_from(code).ok()?);
            let glyphs = codes.map(|code| glyph(code).unwrap_or_default()).collect();
            (xlib.XFreeFontInfo)(null_mut(), metrics, 1);
            Some(glyphs)
        }
    }
}

/// # Safety
/// `display` must be open, and `font` one of its fonts.
unsafe fn draw_glyph(xlib: &Xlib, display: *mut Display, font: *mut XFontStruct, code: u16) -> Option<Glyph> {
    let [byte1, byte2] = code.to_be_bytes();
    let character = XChar2b { byte1, byte2 };
    // SAFETY: by this function's contract. Zeroes are valid for both structures, and the image is read within its size.
    unsafe {
        let mut extents: XCharStruct = std::mem::zeroed();
        (xlib.XTextExtents16)(font, &character, 1, &mut 0, &mut 0, &mut 0, &mut extents);
        let [left, right, ascent, descent] =
            [extents.lbearing, extents.rbearing, extents.ascent, extents.descent].map(i32::from);
        let (width, height, advance) = (right - left, ascent + descent, extents.width.into());
        if width <= 0 || height <= 0 {
            return Some(Glyph { advance, ..Glyph::default() });
        }

        let pixmap = (xlib.XCreatePixmap)(display, (xlib.XDefaultRootWindow)(display), width as _, height as _, 1);
        let mut values = XGCValues { font: (*font).fid, ..std::mem::zeroed() };
        let context = (xlib.XCreateGC)(display, pixmap, (GCFont | GCForeground | GCBackground).into(), &mut values);
        let mut image = null_mut();
        if !context.is_null() {
            (xlib.XFillRectangle)(display, pixmap, context, 0, 0, width as _, height as _);
            (xlib.XSetForeground)(display, context, 1);
            (xlib.XDrawString16)(display, pixmap, context, -left, ascent, &character, 1);
            image = (xlib.XGetImage)(display, pixmap, 0, 0, width as _, height as _, 1, XYPixmap);
            (xlib.XFreeGC)(display, context);
        }
        (xlib.XFreePixmap)(display, pixmap);
        if image.is_null() {
            return None;
        }

        let stride = (width as usize).div_ceil(32) * 4;
        let mut bits = vec![0; stride * height as usize];
        for (row, y) in bits.chunks_mut(stride).zip((0..height).rev()) {
            for x in (0..width).filter(|&x| (xlib.XGetPixel)(image, x, y) != 0) {
                row[x as usize / 8] |= 0x80 >> (x % 8);
            }
        }
        (xlib.XDestroyImage)(image);
        // GLX puts the raster position on the first row below the baseline.
        Some(Glyph { size: [width, height], origin: [-left as f32, (descent - 1) as f32], advance, bits })
    }
}
