//! The functions of the extensions that became GLX 1.3: SGIX_fbconfig, SGIX_pbuffer and SGI_make_current_read.
//!
//! Each calls the function of 1.3. Under libglvnd that is libglvnd's own, which must learn of every config, context and
//! drawable, and knows whose it is. So these serve as their own dispatch functions.

use super::enums::*;
use super::vendor::public_address;
use crate::icd::entry_points::Address;
use crate::icd::pointer::{AttributeList, InOne};
use std::ffi::{CStr, c_ulong};
use x11_dl::xlib::XVisualInfo;

/// A pointer that is only handed on.
type Opaque = usize;

/// Calls a function of GLX 1.3, or gives zero if it cannot be found.
macro_rules! call {
    ($name:ident($($argument:expr => $Type:ty),*) -> $Result:ty) => {{
        let name = const { CStr::from_bytes_with_nul(concat!(stringify!($name), "\0").as_bytes()) };
        let address = name.map_or(0, public_address);
        // SAFETY: the address is null, or that of the function of this name, which has these types.
        let function = unsafe { std::mem::transmute::<usize, Option<extern "C-unwind" fn($($Type),*) -> $Result>>(address) };
        function.map(|function| function($($argument),*)).unwrap_or_default()
    }};
}

/// Exports each row as another name for a function with the same parameters. `FUNCTIONS` lists those after `also` too.
macro_rules! aliases {
    ($($alias:ident = $name:ident($($argument:ident: $Type:ty),*) -> $Result:ty;)* @also $($other:ident)*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C-unwind" fn $alias($($argument: $Type),*) -> $Result {
                call!($name($($argument => $Type),*) -> $Result)
            }
        )*
        pub static FUNCTIONS: &[(&str, Address)] =
            &[$((stringify!($alias), Address($alias as _)),)* $((stringify!($other), Address($other as _)),)*];
    };
}

aliases! {
    glXChooseFBConfigSGIX = glXChooseFBConfig(display: Opaque, screen: i32, list: Opaque, count: Opaque) -> Opaque;
    glXGetFBConfigAttribSGIX = glXGetFBConfigAttrib(display: Opaque, config: Opaque, name: i32, value: Opaque) -> i32;
    glXGetVisualFromFBConfigSGIX = glXGetVisualFromFBConfig(display: Opaque, config: Opaque) -> Opaque;
    glXCreateContextWithConfigSGIX =
        glXCreateNewContext(display: Opaque, config: Opaque, kind: i32, share: Opaque, direct: i32) -> Opaque;
    glXDestroyGLXPbufferSGIX = glXDestroyPbuffer(display: Opaque, pbuffer: c_ulong) -> ();
    glXQueryGLXPbufferSGIX = glXQueryDrawable(display: Opaque, pbuffer: c_ulong, name: i32, value: Opaque) -> ();
    glXSelectEventSGIX = glXSelectEvent(display: Opaque, drawable: c_ulong, mask: c_ulong) -> ();
    glXGetSelectedEventSGIX = glXGetSelectedEvent(display: Opaque, drawable: c_ulong, mask: Opaque) -> ();
    glXMakeCurrentReadSGI = glXMakeContextCurrent(display: Opaque, draw: c_ulong, read: c_ulong, context: Opaque) -> i32;
    glXGetCurrentReadDrawableSGI = glXGetCurrentReadDrawable() -> c_ulong;
    @also glXCreateGLXPixmapWithConfigSGIX glXCreateGLXPbufferSGIX glXGetFBConfigFromVisualSGIX
}

#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glXCreateGLXPixmapWithConfigSGIX(
    display: Opaque,
    config: Opaque,
    pixmap: c_ulong,
) -> c_ulong {
    call!(glXCreatePixmap(display => Opaque, config => Opaque, pixmap => c_ulong, 0 => Opaque) -> c_ulong)
}

#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glXCreateGLXPbufferSGIX(
    display: Opaque,
    config: Opaque,
    width: i32,
    height: i32,
    list: AttributeList<i32, 0>,
) -> c_ulong {
    let list = [list.pairs(), vec![[GLX_PBUFFER_WIDTH, width], [GLX_PBUFFER_HEIGHT, height], [0, 0]]].concat();
    call!(glXCreatePbuffer(display => Opaque, config => Opaque, list.as_ptr() => *const [i32; 2]) -> c_ulong)
}

#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glXGetFBConfigFromVisualSGIX(display: Opaque, visual: InOne<XVisualInfo>) -> Opaque {
    let (Ok(info), mut id, mut count) = (visual.read(), 0, 0) else { return 0 };
    call!(glXGetConfig(display => Opaque, &info => *const XVisualInfo, GLX_FBCONFIG_ID => i32, &mut id => *mut i32) -> i32);
    let list = [GLX_FBCONFIG_ID, id, 0];
    let configs = call!(glXChooseFBConfig(
        display => Opaque, info.screen => i32, list.as_ptr() => *const i32, &mut count => *mut i32
    ) -> *mut Opaque);
    // SAFETY: the array is null, or has a config and is ours to free.
    unsafe {
        let config = configs.as_ref().copied().unwrap_or(0);
        libc::free(configs.cast());
        config
    }
}
