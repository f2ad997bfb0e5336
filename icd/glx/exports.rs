//! The exported GLX functions.

use super::config::{self, ConfigHandle, FbConfig};
use super::context::{self, ContextHandle, Current};
use super::drawable::{self, Class, DrawableHandle};
use super::enums::*;
use super::error::{self, Request};
use super::{GlxError, GlxResult, Screen, XError, aliases, font, server, strings};
use crate::icd::entry_points::Address;
use crate::icd::pointer::{AttributeList, InOne, OutOne, Text, give_answer};
use crate::icd::strings::{lasting, warn};
use crate::icd::winsys::{self, x11::XlibDisplay as Display};
use crate::journal::Journal;
use std::ffi::c_ulong;
use std::sync::atomic::{AtomicBool, Ordering};
use x11_dl::xlib::XVisualInfo;

const TRUE: i32 = 1;
const SUCCESS: i32 = 0;

/// Runs a function's body. Only its first misuse is reported on stderr, since the call may be in a loop.
fn guarded<R>(name: &str, reported: &AtomicBool, body: impl Fn() -> GlxResult<R>) -> GlxResult<R> {
    let mut result = None;
    report_misuse(name, reported, &mut || body().map(|value| result = Some(value)))?;
    result.ok_or(GlxError::NOT_OFFERED)
}

#[inline(never)]
fn report_misuse(name: &str, reported: &AtomicBool, work: &mut dyn FnMut() -> GlxResult) -> GlxResult {
    let outcome = winsys::shielded(work).unwrap_or(Err(GlxError::Misuse("internal error")));
    let cause = outcome.err().and_then(GlxError::cause);
    Journal::note_attempt(name, cause);
    if let Some(cause) = cause.filter(|_| !reported.swap(true, Ordering::Relaxed)) {
        warn(format_args!("{name}: {cause}"));
    }
    outcome
}

/// Exports each row, and lists it in `FUNCTIONS`. A function that fails returns zero, or what follows its `else`.
/// Only a row with `[raises(display, request, resource)]` has X errors. They are delivered last, with nothing locked,
/// so the handler may throw.
macro_rules! functions {
    ($(
        $name:ident($($parameters:tt)*) $(-> $Result:ty)? $([raises($display:expr, $request:ident, $resource:expr)])?
        => $body:expr $(, else $failure:expr)?;
    )*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C-unwind" fn $name($($parameters)*) $(-> $Result)? {
                static REPORTED: AtomicBool = AtomicBool::new(false);
                guarded(stringify!($name), &REPORTED, || $body)
                    $(.inspect_err(|error| error.raise($display, Request::$request, $resource)))?
                    .ok()$(.or(Some($failure)))?.unwrap_or_default()
            }
        )*
        static FUNCTIONS: &[(&str, Address)] = &[$((stringify!($name), Address($name as _)),)*];
    };
}

functions! {
    glXGetProcAddress(name: Text) -> usize => Ok(address_of(name));
    glXGetProcAddressARB(name: Text) -> usize => Ok(address_of(name));
    glXQueryExtension(display: Display, errors: OutOne<i32>, events: OutOne<i32>) -> i32 =>
        server(display).map(|_| error::codes(display)).map(|codes| put_pair([errors, events], [codes.first_error, codes.first_event]));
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
        config::choose_visual(display, screen, list);
    glXGetConfig(display: Display, visual: InOne<XVisualInfo>, name: i32, value: OutOne<i32>) -> i32 =>
        match FbConfig::of_visual(display, visual)? {
            Some(config) => put_attribute(value, config.attribute(name)),
            None if name == GLX_USE_GL => put_attribute(value, Some(0)),
            None => Ok(GLX_BAD_VISUAL),
        }, else GLX_BAD_VALUE;

    glXCreateContext(display: Display, visual: InOne<XVisualInfo>, share: ContextHandle, _direct: i32) -> ContextHandle
        [raises(display, CreateContext, 0)] => context::create(display, Some(visual_config(display, visual)?), share, &[]);
    glXCreateNewContext(display: Display, config: ConfigHandle, kind: i32, share: ContextHandle, _direct: i32) -> ContextHandle
        [raises(display, CreateNewContext, 0)] =>
        context::create(display, Some(FbConfig::lookup(display, config)?), share, &[[GLX_RENDER_TYPE, kind]]);
    glXCreateContextAttribsARB(display: Display, config: ConfigHandle, share: ContextHandle, _direct: i32, list: AttributeList<i32, 0>)
        -> ContextHandle [raises(display, CreateContextAttribs, 0)] => {
        let config = (!config.is_null()).then(|| FbConfig::lookup(display, config)).transpose()?;
        context::create(display, config, share, &list.pairs())
    };
    glXDestroyContext(display: Display, context: ContextHandle) [raises(display, DestroyContext, 0)] => context::destroy(context);
    glXCopyContext(display: Display, source: ContextHandle, target: ContextHandle, groups: c_ulong)
        [raises(display, CopyContext, 0)] => context::copy(source, target, groups as u32);
    glXIsDirect(display: Display, context: ContextHandle) -> i32 [raises(display, IsDirect, 0)] =>
        context::lookup(context).and(Ok(TRUE));
    glXQueryContext(display: Display, context: ContextHandle, name: i32, value: OutOne<i32>) -> i32
        [raises(display, QueryContext, 0)] =>
        put_attribute(value, context::lookup(context)?.attribute(name)), else GLX_BAD_CONTEXT;
    glXMakeCurrent(display: Display, draw: DrawableHandle, context: ContextHandle) -> i32 [raises(display, MakeCurrent, draw.0)] =>
        context::make_current(Current { display, draw, read: draw, context }).and(Ok(TRUE));
    glXMakeContextCurrent(display: Display, draw: DrawableHandle, read: DrawableHandle, context: ContextHandle) -> i32
        [raises(display, MakeContextCurrent, draw.0)] =>
        context::make_current(Current { display, draw, read, context }).and(Ok(TRUE));
    glXGetCurrentContext() -> ContextHandle => Ok(context::current().context);
    glXGetCurrentDisplay() -> Display => Ok(context::current().display);
    glXGetCurrentDrawable() -> DrawableHandle => Ok(context::current().draw);
    glXGetCurrentReadDrawable() -> DrawableHandle => Ok(context::current().read);
    glXUseXFont(font: c_ulong, first: i32, count: i32, base: u32) [raises(context::current().display, UseXFont, font)] =>
        font::make_lists(font, first, count, base);

    glXCreateWindow(display: Display, config: ConfigHandle, window: DrawableHandle, _list: usize) -> DrawableHandle
        [raises(display, CreateWindow, window.0)] => drawable::create_window(display, FbConfig::lookup(display, config)?, window);
    glXCreatePixmap(display: Display, config: ConfigHandle, pixmap: DrawableHandle, _list: usize) -> DrawableHandle
        [raises(display, CreatePixmap, pixmap.0)] => drawable::create_pixmap(display, FbConfig::lookup(display, config)?, pixmap);
    glXCreateGLXPixmap(display: Display, visual: InOne<XVisualInfo>, pixmap: DrawableHandle) -> DrawableHandle
        [raises(display, CreateGlxPixmap, pixmap.0)] => drawable::create_pixmap(display, visual_config(display, visual)?, pixmap);
    glXCreatePbuffer(display: Display, config: ConfigHandle, list: AttributeList<i32, 0>) -> DrawableHandle
        [raises(display, CreatePbuffer, 0)] => drawable::create_pbuffer(display, FbConfig::lookup(display, config)?, &list.pairs());
    glXDestroyWindow(display: Display, window: DrawableHandle) [raises(display, DestroyWindow, window.0)] =>
        drawable::destroy(display, window, Class::Window);
    glXDestroyPixmap(display: Display, pixmap: DrawableHandle) [raises(display, DestroyPixmap, pixmap.0)] =>
        drawable::destroy(display, pixmap, Class::Pixmap);
    glXDestroyGLXPixmap(display: Display, pixmap: DrawableHandle) [raises(display, DestroyGlxPixmap, pixmap.0)] =>
        drawable::destroy(display, pixmap, Class::Pixmap);
    glXDestroyPbuffer(display: Display, pbuffer: DrawableHandle) [raises(display, DestroyPbuffer, pbuffer.0)] =>
        drawable::destroy(display, pbuffer, Class::Pbuffer);
    glXQueryDrawable(display: Display, drawable: DrawableHandle, name: i32, value: OutOne<u32>)
        [raises(display, GetDrawableAttributes, drawable.0)] =>
        Ok(value.write(drawable::find(display, drawable, None)?.attribute(name)?)?);
    // A pbuffer is never clobbered, so the one event that can be selected never comes.
    glXSelectEvent(display: Display, drawable: DrawableHandle, mask: c_ulong) [raises(display, ChangeDrawableAttributes, drawable.0)] =>
        drawable::find(display, drawable, None).map(|found| found.event_mask.store(mask as u32, Ordering::Relaxed));
    glXGetSelectedEvent(display: Display, drawable: DrawableHandle, mask: OutOne<c_ulong>)
        [raises(display, GetDrawableAttributes, drawable.0)] =>
        Ok(mask.write(drawable::find(display, drawable, None)?.attribute(GLX_EVENT_MASK)?.into())?);
    glXSwapBuffers(display: Display, drawable: DrawableHandle) [raises(display, SwapBuffers, drawable.0)] =>
        drawable::find(display, drawable, None).map(|found| _ = found.drawable.surface.swap());
    glXCopySubBufferMESA(display: Display, drawable: DrawableHandle, x: i32, y: i32, width: i32, height: i32)
        [raises(display, VendorPrivate, drawable.0)] =>
        drawable::find(display, drawable, None).map(|found| found.drawable.surface.show_back([x, y, width, height]));
    glXSwapIntervalEXT(display: Display, drawable: DrawableHandle, interval: i32) [raises(display, VendorPrivate, drawable.0)] =>
        drawable::find(display, drawable, None)?.set_swap_interval(interval);
    glXSwapIntervalMESA(interval: i32) -> i32 => set_current_interval(interval, 0), else GLX_BAD_CONTEXT;
    glXSwapIntervalSGI(interval: i32) -> i32 => set_current_interval(interval, 1), else GLX_BAD_CONTEXT;
    glXGetSwapIntervalMESA() -> u32 =>
        Ok(context::current_drawable().map_or(0, |found| found.swap_interval.load(Ordering::Relaxed)));
    glXWaitGL() => context::current_drawable().map(|found| found.drawable.surface.flush()).or(Ok(()));
    glXWaitX() => context::current_drawable().map(|found| found.wait_for_server()).or(Ok(()));
}

/// `glXGetProcAddress`.
pub extern "C" fn address_of(name: Text) -> usize {
    match winsys::procedure(name, FUNCTIONS) {
        0 => winsys::procedure(name, aliases::FUNCTIONS),
        address => address,
    }
}

/// The address of one of the functions above, or 0.
pub fn own_address(name: &[u8]) -> usize {
    FUNCTIONS.iter().find(|row| row.0.as_bytes() == name).map_or(0, |row| row.1.0 as usize)
}

fn visual_config(display: Display, visual: InOne<XVisualInfo>) -> GlxResult<FbConfig> {
    FbConfig::of_visual(display, visual)?.ok_or(GlxError::Refused(XError::Value, "the visual has no OpenGL"))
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
        return Err(GlxError::NOT_OFFERED);
    }
    // SAFETY: `malloc` has no preconditions.
    let array = unsafe { libc::malloc(size_of_val(&handles[..])) }.cast::<ConfigHandle>();
    error::require(!array.is_null(), XError::Alloc, "there is no memory for the list")?;
    // SAFETY: the new memory has room for the handles.
    unsafe { array.copy_from_nonoverlapping(handles.as_ptr(), handles.len()) };
    count.write_optional(handles.len() as i32);
    Ok(array.expose_provenance())
}

fn check_renderer(display: Display, screen: i32, renderer: i32) -> GlxResult {
    Screen::new(display, screen).and(if renderer == 0 { Ok(()) } else { Err(GlxError::NOT_OFFERED) })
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
