//! The exported GLX functions.

use super::config::{self, ConfigHandle, FbConfig};
use super::context::{self, ContextHandle, Current};
use super::drawable::{self, DrawableHandle};
use super::enums::*;
use super::{GlxError, GlxResult, Screen, require, server, strings};
use crate::icd::entry_points::Address;
use crate::icd::float_state;
use crate::icd::pointer::{AttributeList, InOne, OutOne, Text, give_answer};
use crate::icd::strings::{lasting, warn};
use crate::icd::winsys::{self, x11::XlibDisplay as Display};
use crate::journal::Journal;
use std::ffi::c_ulong;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use x11_dl::xlib::XVisualInfo;

const TRUE: i32 = 1;
const SUCCESS: i32 = 0;
const NO_PIXMAPS: GlxError = GlxError::Misuse("no config has GLX_PIXMAP_BIT");
const NOT_IMPLEMENTED: GlxError = GlxError::Misuse("not implemented");

/// Runs a function's body. Only its first misuse is reported, since the call may be in a loop.
fn guarded<R>(name: &str, reported: &AtomicBool, body: impl Fn() -> GlxResult<R>) -> Option<R> {
    let mut result = None;
    report_misuse(name, reported, &mut || body().map(|value| result = Some(value)));
    result
}

#[inline(never)]
fn report_misuse(name: &str, reported: &AtomicBool, work: &mut dyn FnMut() -> GlxResult) {
    let outcome = float_state::with_defaults(|| catch_unwind(AssertUnwindSafe(work)))
        .unwrap_or(Err(GlxError::Misuse("internal error")));
    Journal::note_attempt(name, if let Err(GlxError::Misuse(cause)) = outcome { Some(cause) } else { None });
    if let Err(GlxError::Misuse(cause)) = outcome
        && !reported.swap(true, Ordering::Relaxed)
    {
        warn(format_args!("{name}: {cause}"));
    }
}

/// Exports each row, and lists it in `FUNCTIONS`. A function that fails returns zero, or what follows its `else`.
macro_rules! functions {
    ($($name:ident($($parameters:tt)*) $(-> $Result:ty)? => $body:expr $(, else $failure:expr)?;)*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name($($parameters)*) $(-> $Result)? {
                static REPORTED: AtomicBool = AtomicBool::new(false);
                guarded(stringify!($name), &REPORTED, || $body)$(.or(Some($failure)))?.unwrap_or_default()
            }
        )*
        static FUNCTIONS: &[(&str, Address)] = &[$((stringify!($name), Address($name as _)),)*];
    };
}

functions! {
    glXGetProcAddress(name: Text) -> usize => Ok(address_of(name));
    glXGetProcAddressARB(name: Text) -> usize => Ok(address_of(name));
    // There are no GLX errors or events, so their numbers start nowhere.
    glXQueryExtension(display: Display, errors: OutOne<i32>, events: OutOne<i32>) -> i32 =>
        server(display).map(|_| put_pair([errors, events], [0, 0]));
    glXQueryVersion(display: Display, major: OutOne<i32>, minor: OutOne<i32>) -> i32 =>
        server(display).map(|_| put_pair([major, minor], [1, 4]));
    glXQueryExtensionsString(_display: Display, _screen: i32) -> usize => Ok(lasting(strings::EXTENSIONS));
    glXGetClientString(_display: Display, name: i32) -> usize => strings::string(name).map(lasting);
    glXQueryServerString(_display: Display, _screen: i32, name: i32) -> usize => strings::string(name).map(lasting);
    glXQueryRendererIntegerMESA(display: Display, screen: i32, renderer: i32, name: i32, values: *mut u32) -> i32 =>
        // SAFETY: the application promises room for the answer.
        check_renderer(display, screen, renderer).and_then(|()| unsafe { put_renderer_integers(name, values) });
    glXQueryCurrentRendererIntegerMESA(name: i32, values: *mut u32) -> i32 =>
        // SAFETY: the application promises room for the answer.
        context::require_current().and_then(|()| unsafe { put_renderer_integers(name, values) });
    glXQueryRendererStringMESA(display: Display, screen: i32, renderer: i32, name: i32) -> usize =>
        check_renderer(display, screen, renderer).and(strings::renderer_string(name)).map(lasting);
    glXQueryCurrentRendererStringMESA(name: i32) -> usize =>
        context::require_current().and(strings::renderer_string(name)).map(lasting);

    glXGetFBConfigs(display: Display, screen: i32, count: OutOne<i32>) -> usize =>
        put_configs(count, || Ok(Screen::new(display, screen)?.configs().collect()));
    glXChooseFBConfig(display: Display, screen: i32, list: AttributeList<i32, 0>, count: OutOne<i32>) -> usize =>
        put_configs(count, || {
            let screen = Screen::new(display, screen)?;
            Ok(if list.is_null() { screen.configs().collect() } else { config::choose(&screen, &list.pairs()) })
        });
    glXGetFBConfigAttrib(display: Display, config: ConfigHandle, name: i32, value: OutOne<i32>) -> i32 =>
        put_attribute(value, FbConfig::lookup(display, config)?.attribute(name)), else GLX_BAD_VALUE;
    glXGetVisualFromFBConfig(display: Display, config: ConfigHandle) -> usize =>
        FbConfig::lookup(display, config).map(|config| config.visual.map_or(0, |id| display.visual_info(config.screen, id)));
    glXChooseVisual(display: Display, screen: i32, list: config::VisualList) -> usize =>
        config::choose_visual(&Screen::new(display, screen)?, list).map(|id| display.visual_info(screen, id));
    glXGetConfig(display: Display, visual: InOne<XVisualInfo>, name: i32, value: OutOne<i32>) -> i32 =>
        match FbConfig::of_visual(display, visual)? {
            Some(config) => put_attribute(value, config.attribute(name)),
            None if name == GLX_USE_GL => put_attribute(value, Some(0)),
            None => Ok(GLX_BAD_VISUAL),
        }, else GLX_BAD_VALUE;

    glXCreateContext(display: Display, visual: InOne<XVisualInfo>, share: ContextHandle, _direct: i32) -> ContextHandle => {
        let config = FbConfig::of_visual(display, visual)?.ok_or(GlxError::Misuse("the visual has no OpenGL"))?;
        context::create(display, Some(config), share, &[])
    };
    glXCreateNewContext(display: Display, config: ConfigHandle, kind: i32, share: ContextHandle, _direct: i32)
        -> ContextHandle =>
        context::create(display, Some(FbConfig::lookup(display, config)?), share, &[[GLX_RENDER_TYPE, kind]]);
    glXCreateContextAttribsARB(display: Display, config: ConfigHandle, share: ContextHandle, _direct: i32, list: AttributeList<i32, 0>)
        -> ContextHandle => {
        let config = (!config.is_null()).then(|| FbConfig::lookup(display, config)).transpose()?;
        context::create(display, config, share, &list.pairs())
    };
    glXDestroyContext(_display: Display, context: ContextHandle) => context::destroy(context);
    glXIsDirect(_display: Display, context: ContextHandle) -> i32 => context::lookup(context).and(Ok(TRUE));
    glXQueryContext(_display: Display, context: ContextHandle, name: i32, value: OutOne<i32>) -> i32 =>
        put_attribute(value, context::lookup(context)?.attribute(name)), else GLX_BAD_CONTEXT;
    glXMakeCurrent(display: Display, draw: DrawableHandle, context: ContextHandle) -> i32 =>
        context::make_current(Current { display, draw, read: draw, context }).and(Ok(TRUE));
    glXMakeContextCurrent(display: Display, draw: DrawableHandle, read: DrawableHandle, context: ContextHandle) -> i32 =>
        context::make_current(Current { display, draw, read, context }).and(Ok(TRUE));
    glXGetCurrentContext() -> ContextHandle => Ok(context::current().context);
    glXGetCurrentDisplay() -> Display => Ok(context::current().display);
    glXGetCurrentDrawable() -> DrawableHandle => Ok(context::current().draw);
    glXGetCurrentReadDrawable() -> DrawableHandle => Ok(context::current().read);

    glXCreateWindow(display: Display, config: ConfigHandle, window: DrawableHandle, _list: usize) -> DrawableHandle =>
        drawable::create_window(display, FbConfig::lookup(display, config)?, window);
    glXCreatePbuffer(display: Display, config: ConfigHandle, list: AttributeList<i32, 0>) -> DrawableHandle =>
        drawable::create_pbuffer(display, FbConfig::lookup(display, config)?, &list.pairs());
    glXDestroyWindow(display: Display, window: DrawableHandle) => drawable::destroy(display, window);
    glXDestroyPbuffer(display: Display, pbuffer: DrawableHandle) => drawable::destroy(display, pbuffer);
    glXQueryDrawable(display: Display, drawable: DrawableHandle, name: i32, value: OutOne<u32>) =>
        Ok(value.write(drawable::adopt(display, drawable, None)?.attribute(name)?)?);
    // A pbuffer is never clobbered, so the one event that can be selected never comes.
    glXSelectEvent(display: Display, drawable: DrawableHandle, mask: c_ulong) =>
        drawable::adopt(display, drawable, None).map(|found| found.event_mask.store(mask as u32, Ordering::Relaxed));
    glXGetSelectedEvent(display: Display, drawable: DrawableHandle, mask: OutOne<c_ulong>) =>
        Ok(mask.write(drawable::adopt(display, drawable, None)?.attribute(GLX_EVENT_MASK)?.into())?);
    glXSwapBuffers(display: Display, drawable: DrawableHandle) =>
        drawable::adopt(display, drawable, None).map(|found| found.drawable.surface.swap());
    glXSwapIntervalEXT(display: Display, drawable: DrawableHandle, interval: i32) =>
        drawable::adopt(display, drawable, None)?.set_swap_interval(interval);
    glXSwapIntervalMESA(interval: i32) -> i32 => set_current_interval(interval, 0), else GLX_BAD_CONTEXT;
    glXSwapIntervalSGI(interval: i32) -> i32 => set_current_interval(interval, 1), else GLX_BAD_CONTEXT;
    glXGetSwapIntervalMESA() -> u32 =>
        Ok(context::current_drawable().map_or(0, |found| found.swap_interval.load(Ordering::Relaxed)));
    glXWaitGL() => context::current_drawable().map(|found| found.drawable.surface.flush()).or(Ok(()));
    // Asking for the window's size is a round trip, which waits for the server.
    glXWaitX() => context::current_drawable().map(|found| found.drawable.surface.follow_window()).or(Ok(()));

    glXCreateGLXPixmap() -> DrawableHandle => Err(NO_PIXMAPS);
    glXCreatePixmap() -> DrawableHandle => Err(NO_PIXMAPS);
    glXDestroyGLXPixmap() => Err(NO_PIXMAPS);
    glXDestroyPixmap() => Err(NO_PIXMAPS);
    glXCopyContext() => Err(NOT_IMPLEMENTED);
    glXUseXFont() => Err(NOT_IMPLEMENTED);
}

/// `glXGetProcAddress`.
pub extern "C" fn address_of(name: Text) -> usize {
    winsys::procedure(name, FUNCTIONS)
}

fn put_pair(outs: [OutOne<i32>; 2], values: [i32; 2]) -> i32 {
    outs.into_iter().zip(values).for_each(|(out, value)| out.write_optional(value));
    TRUE
}

fn put_attribute(out: OutOne<i32>, value: Option<i32>) -> GlxResult<i32> {
    let Some(value) = value else { return Ok(GLX_BAD_ATTRIBUTE) };
    Ok(out.write(value).and(Ok(SUCCESS))?)
}

/// An array that the application frees with `XFree`, which is `free`.
fn put_configs(count: OutOne<i32>, find: impl FnOnce() -> GlxResult<Vec<FbConfig>>) -> GlxResult<usize> {
    count.write_optional(0);
    let handles: Vec<_> = find()?.iter().map(FbConfig::handle).collect();
    if handles.is_empty() {
        return Err(GlxError::NotOffered);
    }
    // SAFETY: `malloc` has no preconditions.
    let array = unsafe { libc::malloc(size_of_val(&handles[..])) }.cast::<ConfigHandle>();
    require(!array.is_null(), "there is no memory for the list")?;
    // SAFETY: the new memory has room for the handles.
    unsafe { array.copy_from_nonoverlapping(handles.as_ptr(), handles.len()) };
    count.write_optional(handles.len() as i32);
    Ok(array.expose_provenance())
}

fn check_renderer(display: Display, screen: i32, renderer: i32) -> GlxResult {
    Screen::new(display, screen).and(if renderer == 0 { Ok(()) } else { Err(GlxError::NotOffered) })
}

/// # Safety
/// `out` must be null, or have room for the values of `name`.
unsafe fn put_renderer_integers(name: i32, out: *mut u32) -> GlxResult<i32> {
    // SAFETY: by this function's contract.
    Ok(unsafe { give_answer(out, strings::renderer_integers(name)?.into_iter()) }.and(Ok(TRUE))?)
}

fn set_current_interval(interval: i32, least: i32) -> GlxResult<i32> {
    if interval < least {
        return Ok(GLX_BAD_VALUE);
    }
    context::current_drawable()?.set_swap_interval(interval).and(Ok(SUCCESS))
}
