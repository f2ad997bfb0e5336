//! The part of EGL 1.5 that the cases use. Handles are addresses, and 0 is none.

#![allow(non_snake_case, reason = "declared as in C")]

use super::gl::{GL_RENDERER, glGetString};
use super::{NULL, Sink, Source, symbol, text_at};

pub const EGL_SUCCESS: i32 = 0x3000;
pub const EGL_BAD_ACCESS: i32 = 0x3002;
pub const EGL_BAD_ATTRIBUTE: i32 = 0x3004;
pub const EGL_BAD_CONFIG: i32 = 0x3005;
pub const EGL_BAD_CONTEXT: i32 = 0x3006;
pub const EGL_BAD_DISPLAY: i32 = 0x3008;
pub const EGL_BAD_MATCH: i32 = 0x3009;
pub const EGL_BAD_PARAMETER: i32 = 0x300c;
pub const EGL_BAD_SURFACE: i32 = 0x300d;
pub const EGL_RED_SIZE: i32 = 0x3024;
pub const EGL_DEPTH_SIZE: i32 = 0x3025;
pub const EGL_SURFACE_TYPE: i32 = 0x3033;
pub const EGL_NONE: i32 = 0x3038;
pub const EGL_RENDERABLE_TYPE: i32 = 0x3040;
pub const EGL_VERSION: i32 = 0x3054;
pub const EGL_EXTENSIONS: i32 = 0x3055;
pub const EGL_HEIGHT: i32 = 0x3056;
pub const EGL_WIDTH: i32 = 0x3057;
pub const EGL_CONTEXT_MAJOR_VERSION: i32 = 0x3098;
pub const EGL_CONTEXT_MINOR_VERSION: i32 = 0x30fb;
pub const EGL_CONTEXT_OPENGL_PROFILE_MASK: i32 = 0x30fd;
pub const EGL_OPENGL_API: u32 = 0x30a2;
pub const EGL_OPENGL_ES_API: u32 = 0x30a0;
pub const EGL_PLATFORM_SURFACELESS_MESA: u32 = 0x31dd;
pub const EGL_PBUFFER_BIT: i32 = 1;
pub const EGL_OPENGL_BIT: i32 = 8;

macro_rules! functions {
    ($($name:ident($($argument:ident $(.$pointer:ident)?: $Type:ty),*) -> $Result:ty;)*) => {$(
        pub fn $name($($argument: $Type),*) -> $Result {
            let name = stringify!($name);
            let find = || symbol(name).unwrap_or_else(|| panic!("{name} is not exported"));
            call!(find(); $($argument$(.$pointer())? => _,)*)
        }
    )*};
}

functions! {
    eglBindAPI(api: u32) -> u32;
    eglChooseConfig(display: usize, wishes.pointer: impl Source<i32>, configs.pointer: impl Sink<usize>, room: i32,
        count.pointer: impl Sink<i32>) -> u32;
    eglCreateContext(display: usize, config: usize, share: usize, attributes.pointer: impl Source<i32>) -> usize;
    eglCreatePbufferSurface(display: usize, config: usize, attributes.pointer: impl Source<i32>) -> usize;
    eglDestroyContext(display: usize, context: usize) -> u32;
    eglDestroySurface(display: usize, surface: usize) -> u32;
    eglGetConfigAttrib(display: usize, config: usize, name: i32, value.pointer: impl Sink<i32>) -> u32;
    eglGetCurrentContext() -> usize;
    eglGetDisplay(native: usize) -> usize;
    eglGetError() -> i32;
    eglGetPlatformDisplay(platform: u32, native: usize, attributes.pointer: impl Source<isize>) -> usize;
    eglGetProcAddress(name.pointer: impl Source<u8>) -> usize;
    eglInitialize(display: usize, major.pointer: impl Sink<i32>, minor.pointer: impl Sink<i32>) -> u32;
    eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32;
    eglQueryString(display: usize, name: i32) -> usize;
    eglQuerySurface(display: usize, surface: usize, name: i32, value.pointer: impl Sink<i32>) -> u32;
    eglSwapBuffers(display: usize, surface: usize) -> u32;
}

/// The surfaceless display, initialised.
pub fn display() -> usize {
    let display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, 0, NULL);
    assert_eq!(eglInitialize(display, NULL, NULL), 1, "eglInitialize failed with {:#x}", eglGetError());
    display
}

/// Another OpenGL on the machine may answer when ours fails to load.
pub fn assert_renderer() {
    let renderer = text_at(glGetString(GL_RENDERER));
    assert!(renderer.contains("Glassbox"), "GL_RENDERER is {renderer:?}");
}

/// The values of `EGL_CONTEXT_OPENGL_PROFILE_MASK`.
#[derive(Clone, Copy, Debug)]
pub enum Profile {
    Core = 1,
    Compatibility = 2,
}

/// An OpenGL 4.6 context with no surface, destroyed when dropped.
pub struct Context {
    pub handle: usize,
}

impl Context {
    /// `share` is a context whose objects this one shares, or 0.
    pub fn new(profile: Profile, share: usize) -> Self {
        let version = [EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 6];
        let attributes = [&version[..], &[EGL_CONTEXT_OPENGL_PROFILE_MASK, profile as i32, EGL_NONE]].concat();
        eglBindAPI(EGL_OPENGL_API);
        let handle = eglCreateContext(display(), 0, share, &attributes[..]);
        assert_ne!(handle, 0, "eglCreateContext failed with {:#x}", eglGetError());
        Self { handle }
    }

    /// A new context, current on this thread.
    pub fn current(profile: Profile) -> Self {
        let context = Self::new(profile, 0);
        context.make_current();
        context
    }

    /// A new OpenGL ES context, current on this thread.
    pub fn current_es(major: i32) -> Self {
        eglBindAPI(EGL_OPENGL_ES_API);
        let context = Self { handle: eglCreateContext(display(), 0, 0, &[EGL_CONTEXT_MAJOR_VERSION, major, EGL_NONE]) };
        context.make_current();
        context
    }

    pub fn make_current(&self) {
        assert_eq!(eglMakeCurrent(display(), 0, 0, self.handle), 1, "eglMakeCurrent failed: {:#x}", eglGetError());
        assert_renderer();
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        if eglGetCurrentContext() == self.handle {
            eglMakeCurrent(display(), 0, 0, 0);
        }
        eglDestroyContext(display(), self.handle);
    }
}
