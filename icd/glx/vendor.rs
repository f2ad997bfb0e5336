//! The GLX vendor for libglvnd. The structures are the start of those in its `libglxabi.h`.

use super::aliases;
use super::exports::{address_of, own_address};
use crate::icd::pointer::{InOne, OutOne, Text};
use crate::icd::winsys::vendor::{Vendor, dispatchers};
use crate::icd::winsys::x11::XlibDisplay as Display;
use std::ffi::{CStr, c_ulong};
use std::sync::OnceLock;

const ABI_MAJOR_VERSION: u32 = 1;

#[derive(Clone, Copy)]
#[repr(C)]
struct Exports {
    vendor_of_screen: extern "C" fn(Display, i32) -> Vendor,
    current_vendor: extern "C" fn() -> Vendor,
    fetch_dispatch_entry: extern "C" fn(Vendor, i32) -> usize,
    context_config_and_drawable_mappings: [usize; 9],
    vendor_of_drawable: extern "C" fn(Display, c_ulong) -> Vendor,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Imports {
    is_screen_supported: extern "C" fn(Display, i32) -> i32,
    address_of: extern "C" fn(Text) -> usize,
    dispatch_address: extern "C" fn(Text) -> usize,
    set_dispatch_index: extern "C" fn(Text, i32),
}

static EXPORTS: OnceLock<Exports> = OnceLock::new();

#[unsafe(no_mangle)]
extern "C" fn __glx_Main(version: u32, exports: InOne<Exports>, _vendor: Vendor, imports: OutOne<Imports>) -> i32 {
    let ours = Imports { is_screen_supported, address_of, dispatch_address: any_dispatch_address, set_dispatch_index };
    let accept = || exports.read().map(|exports| EXPORTS.get_or_init(|| exports)).and_then(|_| imports.write(ours));
    (version >> 16 == ABI_MAJOR_VERSION && accept().is_ok()).into()
}

extern "C" fn is_screen_supported(display: Display, screen: i32) -> i32 {
    super::Screen::new(display, screen).is_ok().into()
}

extern "C" fn any_dispatch_address(name: Text) -> usize {
    let alias = aliases::FUNCTIONS.iter().find(|row| name.bytes().is_ok_and(|name| row.0.as_bytes() == name));
    alias.map_or_else(|| dispatch_address(name), |row| row.1.0 as usize)
}

/// The address of a function of GLX 1.4 as the application knows it: libglvnd's if we are its vendor, or else ours.
pub fn public_address(name: &CStr) -> usize {
    if EXPORTS.get().is_none() {
        return own_address(name.to_bytes());
    }
    // SAFETY: both names are C strings. The library is the one that loaded us, and stays open for its own users.
    unsafe {
        let library = libc::dlopen(c"libGLX.so.0".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
        if library.is_null() {
            return 0;
        }
        let address = libc::dlsym(library, name.as_ptr());
        libc::dlclose(library);
        address.expose_provenance()
    }
}

fn fetch(find: impl FnOnce(&Exports) -> Vendor, index: i32) -> usize {
    let found = EXPORTS.get().map(|exports| (exports, find(exports))).filter(|(_, vendor)| vendor.0 != 0);
    found.map_or(0, |(exports, vendor)| (exports.fetch_dispatch_entry)(vendor, index))
}

fn current(exports: &Exports) -> Vendor {
    (exports.current_vendor)()
}

dispatchers! {
    glXCopySubBufferMESA(display: Display, drawable: c_ulong, x: i32, y: i32, width: i32, height: i32) -> () =>
        |exports| (exports.vendor_of_drawable)(display, drawable);
    glXGetSwapIntervalMESA() -> i32 => current;
    glXQueryCurrentRendererIntegerMESA(name: i32, values: usize) -> i32 => current;
    glXQueryCurrentRendererStringMESA(name: i32) -> usize => current;
    glXQueryRendererIntegerMESA(display: Display, screen: i32, renderer: i32, name: i32, values: usize) -> i32 =>
        |exports| (exports.vendor_of_screen)(display, screen);
    glXQueryRendererStringMESA(display: Display, screen: i32, renderer: i32, name: i32) -> usize =>
        |exports| (exports.vendor_of_screen)(display, screen);
    glXSwapIntervalEXT(display: Display, drawable: c_ulong, interval: i32) -> () =>
        |exports| (exports.vendor_of_drawable)(display, drawable);
    glXSwapIntervalMESA(interval: i32) -> i32 => current;
    glXSwapIntervalSGI(interval: i32) -> i32 => current;
}
