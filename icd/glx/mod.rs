//! GLX 1.4's symbols, so that programs which link them but use EGL can start. Only `glXGetProcAddress` works.

use super::entry_points::Address;
use super::pointer::In;
use super::strings::warn;
use super::winsys;
use std::sync::Once;

/// Exports functions that say that they are not implemented, and return `failure`.
macro_rules! unimplemented_functions {
    ($($failure:literal: $($name:ident)+;)+) => {
        $($(
            #[unsafe(no_mangle)]
            extern "C" fn $name() -> usize {
                static NAMED: Once = Once::new();
                NAMED.call_once(|| warn(format_args!("{} is not implemented", stringify!($name))));
                $failure
            }
        )+)+
        static FUNCTIONS: &[(&str, Address)] = &[$($((stringify!($name), Address($name as _)),)+)+];
    };
}

unimplemented_functions! {
    0: glXChooseFBConfig glXChooseVisual glXCopyContext glXCreateContext glXCreateGLXPixmap glXCreateNewContext
        glXCreatePbuffer glXCreatePixmap glXCreateWindow glXDestroyContext glXDestroyGLXPixmap glXDestroyPbuffer
        glXDestroyPixmap glXDestroyWindow glXGetClientString glXGetCurrentContext glXGetCurrentDisplay
        glXGetCurrentDrawable glXGetCurrentReadDrawable glXGetFBConfigs glXGetSelectedEvent glXGetVisualFromFBConfig
        glXIsDirect glXMakeContextCurrent glXMakeCurrent glXQueryDrawable glXQueryExtension glXQueryExtensionsString
        glXQueryServerString glXQueryVersion glXSelectEvent glXSwapBuffers glXUseXFont glXWaitGL glXWaitX;
    // GLX_NO_EXTENSION, since these return zero for success.
    3: glXGetConfig glXGetFBConfigAttrib glXQueryContext;
}

#[unsafe(no_mangle)]
extern "C" fn glXGetProcAddress(name: In<u8>) -> usize {
    let Ok(name) = name.c_bytes() else { return 0 };
    let own = || FUNCTIONS.iter().find(|row| row.0.as_bytes() == name).map(|row| row.1);
    winsys::gl_function(name).or_else(own).map_or(0, |address| address.0 as usize)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetProcAddressARB(name: In<u8>) -> usize {
    glXGetProcAddress(name)
}
