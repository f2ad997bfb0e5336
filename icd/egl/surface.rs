//! Windows and pbuffers (EGL 1.5 §3.5).

use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle, config, context, display, require};
use crate::gl::surface::{MAX_SIZE, Surface, SurfaceFormat};
use crate::icd::winsys::x11::Xid;
use crate::icd::winsys::{Config, Drawable};
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

const MAX_PBUFFER_SIZE: i32 = MAX_SIZE as i32;

pub struct EglSurface {
    pub drawable: Arc<Drawable>,
    window: Option<Xid>,
    largest: bool,
    swap_behavior: AtomicI32,
}

/// `eglCreatePbufferSurface`.
pub fn create_pbuffer(display: Handle, config: Handle, list: Attributes) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let config = config::lookup(config)?;
    let (mut size, mut largest, mut srgb) = ([0, 0], false, false);
    for &[name, value] in list {
        match (name, value) {
            (EGL_WIDTH | EGL_HEIGHT, ..0) => return Err(EglError(EGL_BAD_PARAMETER)),
            (EGL_WIDTH, _) => size[0] = value,
            (EGL_HEIGHT, _) => size[1] = value,
            (EGL_LARGEST_PBUFFER, _) => largest = value != EGL_FALSE,
            (EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR | EGL_GL_COLORSPACE_SRGB) => {
                srgb = value == EGL_GL_COLORSPACE_SRGB
            }
            (EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET, EGL_NO_TEXTURE)
            | (EGL_MIPMAP_TEXTURE, EGL_FALSE)
            | (EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE) => {}
            (EGL_VG_COLORSPACE, _) if value == EGL_VG_COLORSPACE_sRGB => {}
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        }
    }
    require(largest || size.iter().all(|&side| side <= MAX_PBUFFER_SIZE), EGL_BAD_ALLOC)?;
    let [width, height] = size.map(|side| side.min(MAX_PBUFFER_SIZE) as u32);
    let surface =
        Surface::new(SurfaceFormat { srgb, ..config.format() }, width, height).ok_or(EglError(EGL_BAD_ALLOC))?;
    Ok(display.surfaces.add(EglSurface::new(config, surface, None, largest)))
}

/// `eglCreateWindowSurface`. `id` reads the native window, once the display is known to have windows.
pub fn create_window(
    display: Handle,
    config: Handle,
    id: impl FnOnce(&display::Display) -> Option<Xid>,
    list: Attributes,
) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let config = config::lookup(config)?;
    let mut format = SurfaceFormat { double_buffered: true, ..config.format() };
    for &[name, value] in list {
        match (name, value) {
            (EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR | EGL_GL_COLORSPACE_SRGB) => {
                format.srgb = value == EGL_GL_COLORSPACE_SRGB
            }
            (EGL_RENDER_BUFFER, EGL_BACK_BUFFER | EGL_SINGLE_BUFFER) => {
                format.double_buffered = value == EGL_BACK_BUFFER
            }
            (EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE) => {}
            (EGL_VG_COLORSPACE, _) if value == EGL_VG_COLORSPACE_sRGB => {}
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        }
    }
    let found = display.screen().and_then(|screen| id(&display).and_then(|id| Some((id, screen.server.window(id)?))));
    let (id, window) = found.ok_or(EglError(EGL_BAD_NATIVE_WINDOW))?;
    require(!display.surfaces.any(|surface| surface.window == Some(id)), EGL_BAD_ALLOC)?;
    let surface = Surface::for_window(format, window).ok_or(EglError(EGL_BAD_ALLOC))?;
    Ok(display.surfaces.add(EglSurface::new(config, surface, Some(id), false)))
}

/// Refuses a surface for a pixmap or a client buffer, which no config has.
pub fn create_native(display: Handle, error: i32) -> EglResult<Handle> {
    display::open(display).and(Err(EglError(error)))
}

pub fn lookup(display: Handle, surface: Handle) -> EglResult<Arc<EglSurface>> {
    display::open(display)?.surfaces.get(surface).cloned()
}

/// `eglSwapBuffers`, which leaves a pbuffer as it is.
pub fn swap(display: Handle, surface: Handle) -> EglResult {
    let found = lookup(display, surface)?;
    require(context::current().is_some_and(|current| current.draw == surface), EGL_BAD_SURFACE)?;
    found.drawable.surface.swap();
    Ok(())
}

/// `eglWaitClient`. Every GL command is complete when it returns, but a window may not show its result yet.
pub fn wait_client() -> EglResult {
    let current = context::current().and_then(|current| lookup(current.display, current.draw).ok());
    current.iter().for_each(|surface| surface.drawable.surface.flush());
    Ok(())
}

/// `eglSwapInterval`, which changes nothing, since there is no retrace to wait for.
pub fn set_swap_interval(display: Handle) -> EglResult {
    drop(display::open(display)?);
    let current = context::current().filter(|current| current.display == display).ok_or(EglError(EGL_BAD_CONTEXT))?;
    require(current.draw != Handle::NONE, EGL_BAD_SURFACE)
}

impl EglSurface {
    fn new(config: Config, surface: Surface, window: Option<Xid>, largest: bool) -> Arc<Self> {
        let (drawable, swap_behavior) = (Drawable::new(config, surface), AtomicI32::new(EGL_BUFFER_DESTROYED));
        Arc::new(Self { drawable, window, largest, swap_behavior })
    }

    /// `eglQuerySurface`.
    pub fn attribute(&self, name: i32) -> EglResult<i32> {
        let surface = &self.drawable.surface;
        if matches!(name, EGL_WIDTH | EGL_HEIGHT) {
            surface.follow_window();
        }
        Ok(match name {
            EGL_CONFIG_ID => self.drawable.config.id() as i32,
            EGL_WIDTH => surface.size().0 as i32,
            EGL_HEIGHT => surface.size().1 as i32,
            EGL_GL_COLORSPACE if surface.format.srgb => EGL_GL_COLORSPACE_SRGB,
            EGL_GL_COLORSPACE => EGL_GL_COLORSPACE_LINEAR,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => EGL_UNKNOWN,
            EGL_LARGEST_PBUFFER => self.largest.into(),
            EGL_MIPMAP_TEXTURE | EGL_MIPMAP_LEVEL => 0,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_RENDER_BUFFER if self.window.is_some() && !surface.format.double_buffered => EGL_SINGLE_BUFFER,
            EGL_RENDER_BUFFER => EGL_BACK_BUFFER,
            EGL_SWAP_BEHAVIOR => self.swap_behavior.load(Ordering::Relaxed),
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => EGL_NO_TEXTURE,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_sRGB,
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        })
    }

    /// `eglSurfaceAttrib`.
    pub fn set_attribute(&self, name: i32, value: i32) -> EglResult {
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED) => {
                self.swap_behavior.store(value, Ordering::Relaxed)
            }
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) | (EGL_MIPMAP_LEVEL, _) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return Err(EglError(EGL_BAD_MATCH)),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE, _) => return Err(EglError(EGL_BAD_PARAMETER)),
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        }
        Ok(())
    }
}
