//! Windows, pixmaps and pbuffers (EGL 1.5 §3.5 and §3.6), and showing them (§3.10).

use super::display::Display;
use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle, config, context, display, require};
use crate::exec::format::Format;
use crate::gl::enums::GL_TEXTURE_2D;
use crate::gl::pixels::InternalFormat;
use crate::gl::surface::{ColorBuffers, MAX_SIZE, Native, Surface, SurfaceFormat};
use crate::gl::texture::{DefinedImage, ImageShape, Texture};
use crate::icd::winsys::choose::given;
use crate::icd::winsys::x11::Xid;
use crate::icd::winsys::{self, Config, Drawable, Interface};
use parking_lot::Mutex;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Arc, Weak};

const MAX_PBUFFER_SIZE: i32 = MAX_SIZE as i32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NativeKind {
    Window,
    Pixmap,
}

enum Kind {
    Native(NativeKind, Xid),
    Pbuffer(Pbuffer),
}

struct Pbuffer {
    largest: bool,
    texture_format: i32,
    mipmapped: bool,
    mipmap_level: AtomicI32,
    /// The texture that it was last bound to.
    texture: Mutex<Weak<Texture>>,
}

pub struct EglSurface {
    pub drawable: Arc<Drawable>,
    pub config: Config,
    kind: Kind,
    swap_behavior: AtomicI32,
}

/// Applies an attribute that every kind of surface takes.
fn apply_common(format: &mut SurfaceFormat, name: i32, value: i32) -> EglResult {
    match (name, value) {
        (EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR | EGL_GL_COLORSPACE_SRGB) => {
            format.srgb = value == EGL_GL_COLORSPACE_SRGB;
            require(!format.srgb || format.has_byte_channels(), EGL_BAD_MATCH)
        }
        (EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE) => Ok(()),
        (EGL_VG_COLORSPACE, _) if value == EGL_VG_COLORSPACE_sRGB => Ok(()),
        (EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE) | (EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_LINEAR) => {
            Err(EglError(EGL_BAD_MATCH))
        }
        _ => Err(EglError(EGL_BAD_ATTRIBUTE)),
    }
}

/// `eglCreatePbufferSurface`.
pub fn create_pbuffer(display: Handle, config: Handle, list: Attributes) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let config = config::lookup(config)?;
    let mut format = SurfaceFormat { buffers: ColorBuffers::Back, ..config.format() };
    for &[name, value] in list {
        match (name, value) {
            (EGL_WIDTH | EGL_HEIGHT, ..0) => return Err(EglError(EGL_BAD_PARAMETER)),
            (EGL_WIDTH | EGL_HEIGHT | EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE, _)
            | (EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE | EGL_TEXTURE_RGB | EGL_TEXTURE_RGBA)
            | (EGL_TEXTURE_TARGET, EGL_NO_TEXTURE | EGL_TEXTURE_2D) => {}
            _ => apply_common(&mut format, name, value)?,
        }
    }
    let [texture_format, target] =
        [EGL_TEXTURE_FORMAT, EGL_TEXTURE_TARGET].map(|name| given(list, name).unwrap_or(EGL_NO_TEXTURE));
    require((texture_format == EGL_NO_TEXTURE) == (target == EGL_NO_TEXTURE), EGL_BAD_MATCH)?;
    // As in Mesa, a config with no alpha takes `EGL_TEXTURE_RGBA` too: its texels are opaque.
    require(target == EGL_NO_TEXTURE || config::binds_as(config, EGL_TEXTURE_RGB), EGL_BAD_ATTRIBUTE)?;
    let [width, height, largest, mipmapped] =
        [EGL_WIDTH, EGL_HEIGHT, EGL_LARGEST_PBUFFER, EGL_MIPMAP_TEXTURE].map(|name| given(list, name).unwrap_or(0));
    let (largest, mipmapped) = (largest != EGL_FALSE, mipmapped != EGL_FALSE);
    require(largest || width.max(height) <= MAX_PBUFFER_SIZE, EGL_BAD_ALLOC)?;
    let [width, height] = [width, height].map(|side| side.min(MAX_PBUFFER_SIZE) as u32);
    let mut halvings = 0..if largest { MAX_SIZE.ilog2() } else { 1 };
    let surface = halvings.find_map(|times| Surface::new(format, width >> times, height >> times));
    let pbuffer = Pbuffer { largest, texture_format, mipmapped, mipmap_level: 0.into(), texture: Weak::new().into() };
    Ok(display.surfaces.add(EglSurface::new(config, surface, Kind::Pbuffer(pbuffer))?))
}

/// `eglCreateWindowSurface` and `eglCreatePixmapSurface`. `id` reads the native object, once the display is known to
/// have any.
pub fn create_native(
    display: Handle,
    config: Handle,
    kind: NativeKind,
    id: impl FnOnce(&Display) -> Option<Xid>,
    list: Attributes,
) -> EglResult<Handle> {
    let mut display = display::open(display)?;
    let is_window = kind == NativeKind::Window;
    let missing = EglError(if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP });
    // A platform without windows says so whatever the config is (EGL_MESA_platform_surfaceless).
    let server = display.screen().ok_or(missing)?.server;
    let config = config::lookup(config)?;
    let buffers = if is_window { ColorBuffers::FrontAndBack } else { ColorBuffers::Front };
    let mut format = SurfaceFormat { buffers, ..config.format() };
    for &[name, value] in list {
        match (name, value) {
            (EGL_RENDER_BUFFER, EGL_BACK_BUFFER) if is_window => format.buffers = ColorBuffers::FrontAndBack,
            (EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER) if is_window => format.buffers = ColorBuffers::Front,
            _ => apply_common(&mut format, name, value)?,
        }
    }
    let id = id(&display).ok_or(missing)?;
    let native = if is_window { server.window(id) } else { server.pixmap(id) }.ok_or(missing)?;
    require(format.has_byte_channels() && native.has_byte_channels(), EGL_BAD_MATCH)?;
    let has_surface = display.surfaces.any(|surface| matches!(surface.kind, Kind::Native(_, other) if other == id));
    require(!has_surface, EGL_BAD_ALLOC)?;
    let surface = Surface::for_native(format, Arc::new(native));
    Ok(display.surfaces.add(EglSurface::new(config, surface, Kind::Native(kind, id))?))
}

pub fn lookup(display: Handle, surface: Handle) -> EglResult<Arc<EglSurface>> {
    display::open(display)?.surfaces.get(surface).cloned()
}

/// `eglSwapBuffers`, which leaves a pbuffer or a pixmap as it is.
pub fn swap(display: Handle, surface: Handle) -> EglResult {
    let found = lookup(display, surface)?;
    require(context::current().is_some_and(|current| current.draw == surface), EGL_BAD_SURFACE)?;
    require(found.drawable.surface.swap() || found.is_pixmap(), EGL_BAD_NATIVE_WINDOW)
}

/// `eglCopyBuffers`.
pub fn copy_to_pixmap(display: Handle, surface: Handle, pixmap: Option<Xid>) -> EglResult {
    let surface = lookup(display, surface)?.drawable.surface.clone();
    let screen = display::open(display)?.screen();
    let pixmap = screen.and_then(|screen| screen.server.pixmap(pixmap?)).ok_or(EglError(EGL_BAD_NATIVE_PIXMAP))?;
    require(pixmap.has_byte_channels() && pixmap.size() == Some(surface.size()), EGL_BAD_MATCH)?;
    let images = surface.images();
    pixmap.put(&images.back.unwrap_or(images.front).view);
    Ok(())
}

/// It outlives its handle.
fn current_draw_surface() -> EglResult<Option<Arc<Surface>>> {
    let surface = winsys::with_current(Interface::Egl, |gl| gl.draw_surface.clone()).flatten();
    require(!surface.as_deref().is_some_and(Surface::is_gone), EGL_BAD_CURRENT_SURFACE).and(Ok(surface))
}

/// `eglWaitClient`. Every GL command is complete when it returns, but a window may not show its result yet.
pub fn wait_client() -> EglResult {
    current_draw_surface()?.inspect(|surface| surface.flush());
    Ok(())
}

/// `eglWaitNative`.
pub fn wait_native(engine: i32) -> EglResult {
    require(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER)?;
    if let Some(surface) = current_draw_surface()?.filter(|surface| surface.format.buffers == ColorBuffers::Front) {
        surface.exchange_with_native();
    }
    Ok(())
}

/// `eglSwapInterval`, which changes nothing, since there is no retrace to wait for.
pub fn set_swap_interval(display: Handle) -> EglResult {
    drop(display::open(display)?);
    let current = context::current().filter(|current| current.display == display).ok_or(EglError(EGL_BAD_CONTEXT))?;
    require(current.draw != Handle::NONE, EGL_BAD_SURFACE)
}

impl EglSurface {
    fn new(config: Config, surface: Option<Surface>, kind: Kind) -> EglResult<Arc<Self>> {
        let drawable = Drawable::for_one_thread(surface.ok_or(EglError(EGL_BAD_ALLOC))?);
        Ok(Arc::new(Self { drawable, config, kind, swap_behavior: EGL_BUFFER_DESTROYED.into() }))
    }

    pub fn is_pixmap(&self) -> bool {
        matches!(self.kind, Kind::Native(NativeKind::Pixmap, _))
    }

    pub fn follow_window(&self) -> EglResult {
        require(self.is_pixmap() || self.drawable.surface.follow_window(), EGL_BAD_NATIVE_WINDOW)
    }

    fn pbuffer(&self) -> Option<&Pbuffer> {
        if let Kind::Pbuffer(pbuffer) = &self.kind { Some(pbuffer) } else { None }
    }

    /// `eglQuerySurface`. What only pbuffers have is `None` for other surfaces, and no error.
    pub fn attribute(&self, name: i32) -> EglResult<Option<i32>> {
        let surface = &self.drawable.surface;
        if matches!(name, EGL_WIDTH | EGL_HEIGHT) {
            surface.follow_window();
        }
        let of_pbuffer = |value: fn(&Pbuffer) -> i32| Ok(self.pbuffer().map(value));
        Ok(Some(match name {
            EGL_CONFIG_ID => self.config.id() as i32,
            EGL_WIDTH => surface.size().0 as i32,
            EGL_HEIGHT => surface.size().1 as i32,
            EGL_GL_COLORSPACE if surface.format.srgb => EGL_GL_COLORSPACE_SRGB,
            EGL_GL_COLORSPACE => EGL_GL_COLORSPACE_LINEAR,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => EGL_UNKNOWN,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_RENDER_BUFFER if surface.format.buffers == ColorBuffers::Front => EGL_SINGLE_BUFFER,
            EGL_RENDER_BUFFER => EGL_BACK_BUFFER,
            EGL_SWAP_BEHAVIOR => self.swap_behavior.load(Ordering::Relaxed),
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_sRGB,
            EGL_LARGEST_PBUFFER => return of_pbuffer(|it| it.largest.into()),
            EGL_MIPMAP_TEXTURE => return of_pbuffer(|it| it.mipmapped.into()),
            EGL_MIPMAP_LEVEL => return of_pbuffer(|it| it.mipmap_level.load(Ordering::Relaxed)),
            EGL_TEXTURE_FORMAT => return of_pbuffer(|it| it.texture_format),
            EGL_TEXTURE_TARGET => {
                return of_pbuffer(
                    |it| if it.texture_format == EGL_NO_TEXTURE { EGL_NO_TEXTURE } else { EGL_TEXTURE_2D },
                );
            }
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        }))
    }

    /// `eglSurfaceAttrib`.
    pub fn set_attribute(&self, name: i32, value: i32) -> EglResult {
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED) => {
                self.swap_behavior.store(value, Ordering::Relaxed)
            }
            (EGL_MIPMAP_LEVEL, _) => {
                self.pbuffer().iter().for_each(|it| it.mipmap_level.store(value, Ordering::Relaxed))
            }
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return Err(EglError(EGL_BAD_MATCH)),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE, _) => return Err(EglError(EGL_BAD_PARAMETER)),
            _ => return Err(EglError(EGL_BAD_ATTRIBUTE)),
        }
        Ok(())
    }

    /// The pbuffer, and its colour buffer as a texture sees it.
    fn texture_image(&self, buffer: i32) -> EglResult<(&Pbuffer, DefinedImage)> {
        let pbuffer = self.pbuffer().ok_or(EglError(EGL_BAD_SURFACE))?;
        require(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER)?;
        let surface = &self.drawable.surface;
        let DefinedImage { shape, view } = surface.images().front;
        let view = match pbuffer.texture_format {
            EGL_TEXTURE_RGBA => Some(view),
            EGL_TEXTURE_RGB => view.reinterpreted(if surface.format.srgb { Format::Srgb8 } else { Format::Rgb8 }),
            _ => None,
        };
        let view = view.ok_or(EglError(EGL_BAD_MATCH))?;
        Ok((pbuffer, DefinedImage { shape: ImageShape { internal: InternalFormat::of(view.format()), ..shape }, view }))
    }

    /// `eglBindTexImage`, which does nothing if no context is current.
    pub fn bind_to_texture(&self, buffer: i32) -> EglResult {
        let (pbuffer, image) = self.texture_image(buffer)?;
        let mut texture = pbuffer.texture.lock();
        require(!texture.upgrade().is_some_and(|texture| texture.shares(&image)), EGL_BAD_ACCESS)?;
        if let Some(bound) = winsys::with_current(Interface::Egl, |gl| gl.share_as_texture(GL_TEXTURE_2D, Ok(image))) {
            *texture = Arc::downgrade(&bound.or(Err(EglError(EGL_BAD_MATCH)))?);
        }
        Ok(())
    }

    /// `eglReleaseTexImage`.
    pub fn release_from_texture(&self, buffer: i32) -> EglResult {
        let (pbuffer, image) = self.texture_image(buffer)?;
        std::mem::take(&mut *pbuffer.texture.lock()).upgrade().inspect(|texture| texture.stop_sharing(&image));
        Ok(())
    }
}
