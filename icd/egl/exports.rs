//! The exported EGL functions.

use super::context::{self, Current};
use super::enums::*;
use super::surface::NativeKind::{Pixmap, Window};
use super::{EglError, EglResult, Handle, List, config, display, image, pairs, require, surface, sync};
use crate::icd::entry_points::Address;
use crate::icd::pointer::{InOne, Out, OutOne, Text};
use crate::icd::strings::lasting;
use crate::icd::winsys::x11::Xid;
use crate::icd::winsys::{self, Config};
use crate::journal::Journal;
use std::cell::Cell;
use std::ffi::c_ulong;

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

/// Runs a function's body and sets the thread's error. Every EGL function returns zero when it fails.
fn guarded<R: Default>(name: &str, body: impl Fn() -> EglResult<R>) -> R {
    let mut result = R::default();
    set_error(name, &mut || body().map(|value| result = value));
    result
}

#[inline(never)]
fn set_error(name: &str, work: &mut dyn FnMut() -> EglResult) {
    let outcome = winsys::shielded(work).unwrap_or(Err(EglError(EGL_BAD_ALLOC)));
    Journal::note_attempt(name, outcome.as_ref().err());
    ERROR.set(outcome.map_or_else(|error| error.0, |()| EGL_SUCCESS));
}

/// Exports each row's names, and lists them in `FUNCTIONS`. A row with no result type returns an `EGLBoolean`.
macro_rules! functions {
    ($($($name:ident)|+ ($($parameters:tt)*) $(-> $Result:ty)? => $body:expr;)*) => {
        $(functions!(@each [$($name)+] { ($($parameters)*) [$($Result)?] $body });)*
        static FUNCTIONS: &[(&str, Address)] = &[$($((stringify!($name), Address($name as _)),)+)*];
    };
    (@each [$($name:ident)+] $definition:tt) => {
        $(functions!(@one $name $definition);)+
    };
    (@one $name:ident { ($($parameters:tt)*) [] $body:expr }) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($parameters)*) -> i32 {
            guarded(stringify!($name), || EglResult::<()>::map($body, |()| EGL_TRUE))
        }
    };
    (@one $name:ident { ($($parameters:tt)*) [$Result:ty] $body:expr }) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($parameters)*) -> $Result {
            guarded(stringify!($name), || $body)
        }
    };
}

functions! {
    eglGetError() -> i32 => Ok(ERROR.get());
    eglGetProcAddress(name: Text) -> usize => Ok(address_of(name));

    eglGetDisplay(native: Handle) -> Handle =>
        // SAFETY: the native display is the application's own.
        Ok(unsafe { display::for_native(native) });
    eglGetPlatformDisplay(platform: i32, native: Handle, list: List<isize>) -> Handle =>
        // SAFETY: the native display is the application's own.
        unsafe { display::for_platform(platform, native, &pairs(list)) };
    eglGetPlatformDisplayEXT(platform: i32, native: Handle, list: List<i32>) -> Handle =>
        // SAFETY: the native display is the application's own.
        unsafe { display::for_platform(platform, native, &pairs(list)) };
    eglInitialize(display: Handle, major: OutOne<i32>, minor: OutOne<i32>) => display::initialize(display).map(|()| {
        major.write_optional(1);
        minor.write_optional(5);
    });
    eglTerminate(display: Handle) => display::terminate(display);
    eglQueryString(display: Handle, name: i32) -> usize => display::string(display, name).map(lasting);
    eglGetDisplayDriverName(display: Handle) -> usize => display::open(display).map(|_| lasting("glassbox"));
    eglGetDisplayDriverConfig(display: Handle) -> usize => display::driver_options(display);
    eglQueryDisplayAttribEXT(display: Handle, name: i32, value: OutOne<Handle>) =>
        put(value, display::attribute(display, name));
    eglQueryDevicesEXT(capacity: i32, devices: *mut Handle, count: OutOne<i32>) => {
        require(devices.is_null() || capacity > 0, EGL_BAD_PARAMETER)?;
        // SAFETY: the application promises room for `capacity` devices.
        put_list(&[display::DEVICE], unsafe { Out::new(devices, capacity.into()) }, count)
    };
    eglQueryDeviceStringEXT(device: Handle, name: i32) -> usize => display::device_string(device, name).map(lasting);
    eglQueryDeviceAttribEXT(device: Handle, _name: i32, _value: OutOne<isize>) =>
        Err(EglError(if device == display::DEVICE { EGL_BAD_ATTRIBUTE } else { EGL_BAD_DEVICE_EXT }));

    eglGetConfigs(display: Handle, configs: *mut Handle, capacity: i32, count: OutOne<i32>) => {
        display::open(display).map(drop)?;
        // SAFETY: the application promises room for `capacity` configs.
        put_list(&handles(Config::all()), unsafe { Out::new(configs, capacity.into()) }, count)
    };
    eglChooseConfig(display: Handle, list: List<i32>, configs: *mut Handle, capacity: i32, count: OutOne<i32>) => {
        let display = display::open(display)?;
        // SAFETY: the application promises room for `capacity` configs.
        put_list(&handles(config::choose(&display, &pairs(list))?), unsafe { Out::new(configs, capacity.into()) }, count)
    };
    eglGetConfigAttrib(display: Handle, config: Handle, name: i32, value: OutOne<i32>) =>
        display::open(display).and_then(|display| put(value, config::attribute(&display, config::lookup(config)?, name)));

    eglCreatePbufferSurface(display: Handle, config: Handle, list: List<i32>) -> Handle =>
        surface::create_pbuffer(display, config, &pairs(list));
    eglCreateWindowSurface(display: Handle, config: Handle, window: usize, list: List<i32>) -> Handle =>
        surface::create_native(display, config, Window, |_| as_id(window), &pairs(list));
    eglCreatePlatformWindowSurfaceEXT(display: Handle, config: Handle, window: IdPointer, list: List<i32>) -> Handle =>
        surface::create_native(display, config, Window, |display| read_id(display, window), &pairs(list));
    eglCreatePlatformWindowSurface(display: Handle, config: Handle, window: IdPointer, list: List<isize>) -> Handle =>
        surface::create_native(display, config, Window, |display| read_id(display, window), &pairs(list));
    eglCreatePixmapSurface(display: Handle, config: Handle, pixmap: usize, list: List<i32>) -> Handle =>
        surface::create_native(display, config, Pixmap, |_| as_id(pixmap), &pairs(list));
    eglCreatePlatformPixmapSurfaceEXT(display: Handle, config: Handle, pixmap: IdPointer, list: List<i32>) -> Handle =>
        surface::create_native(display, config, Pixmap, |display| read_id(display, pixmap), &pairs(list));
    eglCreatePlatformPixmapSurface(display: Handle, config: Handle, pixmap: IdPointer, list: List<isize>) -> Handle =>
        surface::create_native(display, config, Pixmap, |display| read_id(display, pixmap), &pairs(list));
    // Only OpenVG has client buffers.
    eglCreatePbufferFromClientBuffer(display: Handle, _kind: i32, _buffer: usize, config: Handle, _list: usize)
        -> Handle => display::open(display).and(config::lookup(config)).and(Err(EglError(EGL_BAD_PARAMETER)));
    eglDestroySurface(display: Handle, surface: Handle) => display::open(display)?.surfaces.destroy(surface);
    eglQuerySurface(display: Handle, surface: Handle, name: i32, value: OutOne<i32>) =>
        surface::lookup(display, surface)?.attribute(name)?.map_or(Ok(()), |found| put(value, Ok(found)));
    eglSurfaceAttrib(display: Handle, surface: Handle, name: i32, value: i32) =>
        surface::lookup(display, surface)?.set_attribute(name, value);
    eglBindTexImage(display: Handle, surface: Handle, buffer: i32) => surface::lookup(display, surface)?.bind_to_texture(buffer);
    eglReleaseTexImage(display: Handle, surface: Handle, buffer: i32) =>
        surface::lookup(display, surface)?.release_from_texture(buffer);
    eglCopyBuffers(display: Handle, surface: Handle, pixmap: usize) => surface::copy_to_pixmap(display, surface, as_id(pixmap));
    eglSwapBuffers(display: Handle, surface: Handle) => surface::swap(display, surface);
    eglSwapInterval(display: Handle, _interval: i32) => surface::set_swap_interval(display);

    eglBindAPI(api: i32) => context::bind_api(api);
    eglQueryAPI() -> i32 => Ok(context::bound_api());
    eglCreateContext(display: Handle, config: Handle, share: Handle, list: List<i32>) -> Handle =>
        context::create(display, config, share, &pairs(list));
    eglDestroyContext(display: Handle, context: Handle) => display::open(display)?.contexts.destroy(context);
    eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) =>
        context::make_current(Current { display, draw, read, context });
    eglGetCurrentContext() -> Handle => Ok(context::current().unwrap_or_default().context);
    eglGetCurrentDisplay() -> Handle => Ok(context::current().unwrap_or_default().display);
    eglGetCurrentSurface(role: i32) -> Handle => context::current_surface(role);
    eglQueryContext(display: Handle, context: Handle, name: i32, value: OutOne<i32>) =>
        put(value, context::attribute(display, context, name));
    eglReleaseThread() => {
        context::release_thread();
        Ok(())
    };

    eglWaitClient | eglWaitGL () => surface::wait_client();
    eglWaitNative(engine: i32) => surface::wait_native(engine);
    eglCreateSync(display: Handle, kind: i32, list: List<isize>) -> Handle =>
        sync::create(display, kind, !pairs(list).is_empty());
    eglCreateSyncKHR(display: Handle, kind: i32, list: List<i32>) -> Handle =>
        sync::create_khr(display, kind, !pairs(list).is_empty());
    eglDestroySync | eglDestroySyncKHR (display: Handle, fence: Handle) => display::open(display)?.fences.destroy(fence);
    eglClientWaitSync | eglClientWaitSyncKHR (display: Handle, fence: Handle, _flags: i32, _timeout: u64) -> i32 =>
        sync::client_wait(display, fence);
    eglWaitSync | eglWaitSyncKHR (display: Handle, fence: Handle, flags: i32) => sync::server_wait(display, fence, flags);
    eglGetSyncAttrib(display: Handle, fence: Handle, name: i32, value: OutOne<isize>) =>
        put(value, sync::attribute(display, fence, name).map(|value| value as isize));
    eglGetSyncAttribKHR(display: Handle, fence: Handle, name: i32, value: OutOne<i32>) =>
        put(value, sync::attribute(display, fence, name));

    eglCreateImage(display: Handle, context: Handle, target: i32, buffer: usize, list: List<isize>) -> Handle =>
        image::create(display, context, target, buffer, &pairs(list));
    eglCreateImageKHR(display: Handle, context: Handle, target: i32, buffer: usize, list: List<i32>) -> Handle =>
        image::create(display, context, target, buffer, &pairs(list));
    eglDestroyImage | eglDestroyImageKHR (display: Handle, image: Handle) => display::open(display)?.images.destroy(image);
}

/// `eglGetProcAddress`.
pub extern "C" fn address_of(name: Text) -> usize {
    winsys::procedure(name, FUNCTIONS)
}

/// How libglvnd asks for a display. `EGL_NONE` stands for the platform that `eglGetDisplay` would choose.
///
/// # Safety
/// The arguments must be the application's own.
pub unsafe extern "C" fn platform_display(platform: i32, native: Handle, list: List<isize>) -> Handle {
    guarded("eglGetPlatformDisplay", || match platform {
        // SAFETY: the native display is the application's own.
        EGL_NONE => Ok(unsafe { display::for_native(native) }),
        // SAFETY: as above.
        _ => unsafe { display::for_platform(platform, native, &pairs(list)) },
    })
}

/// Points to the id of a window or a pixmap, which has 32 bits in xcb, and is a `long` in Xlib.
#[derive(Clone, Copy)]
#[repr(C)]
union IdPointer<'call> {
    xcb: InOne<'call, u32>,
    xlib: InOne<'call, c_ulong>,
}

fn as_id(native: usize) -> Option<Xid> {
    native.try_into().ok().map(Xid)
}

fn read_id(display: &display::Display, id: IdPointer) -> Option<Xid> {
    // SAFETY: the display's platform says which of the two the application gave.
    unsafe { if display.is_xcb() { id.xcb.read().ok() } else { id.xlib.read().ok()?.try_into().ok() } }.map(Xid)
}

fn handles(configs: impl IntoIterator<Item = Config>) -> Vec<Handle> {
    configs.into_iter().map(|config| Handle(config.id())).collect()
}

fn put<T: Copy>(out: OutOne<T>, value: EglResult<T>) -> EglResult {
    Ok(out.write(value?)?)
}

/// Returns a list in EGL's way: as much as fits, or only its length if `out` is null.
fn put_list(list: &[Handle], out: Out<Handle>, count: OutOne<i32>) -> EglResult {
    require(!count.is_null(), EGL_BAD_PARAMETER)?;
    let mut length = list.len();
    if !out.is_null() {
        length = length.min(out.capacity().unwrap_or(0));
        if length > 0 {
            out.write_all(&list[..length])?;
        }
    }
    Ok(count.write(length as i32)?)
}
