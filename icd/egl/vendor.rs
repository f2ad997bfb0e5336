//! The EGL vendor for libglvnd. The structures are the start of those in its `libeglabi.h`.

use super::List;
use super::enums::*;
use super::exports::{address_of, platform_display};
use super::{Handle, display};
use crate::icd::pointer::{InOne, OutOne, Text};
use crate::icd::strings::lasting;
use crate::icd::winsys::vendor::{Vendor, dispatchers};
use std::sync::OnceLock;

const ABI_MAJOR_VERSION: u32 = 0;
const PLATFORM_EXTENSIONS_STRING: i32 = 0;

#[derive(Clone, Copy)]
#[repr(C)]
struct Exports {
    init_thread: extern "C" fn(),
    current_objects: [usize; 5],
    fetch_dispatch_entry: extern "C" fn(Vendor, i32) -> usize,
    set_error: extern "C" fn(i32),
    set_last_vendor: extern "C" fn(Vendor) -> i32,
    vendor_of_display: extern "C" fn(Handle) -> Vendor,
    vendor_of_device: extern "C" fn(Handle) -> Vendor,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Imports {
    platform_display: unsafe extern "C" fn(i32, Handle, List<isize>) -> Handle,
    supports_api: extern "C" fn(i32) -> i32,
    vendor_string: extern "C" fn(i32) -> usize,
    address_of: extern "C" fn(Text) -> usize,
    dispatch_address: extern "C" fn(Text) -> usize,
    set_dispatch_index: extern "C" fn(Text, i32),
}

static EXPORTS: OnceLock<Exports> = OnceLock::new();

#[unsafe(no_mangle)]
extern "C" fn __egl_Main(version: u32, exports: InOne<Exports>, _vendor: Vendor, imports: OutOne<Imports>) -> i32 {
    let ours =
        Imports { platform_display, supports_api, vendor_string, address_of, dispatch_address, set_dispatch_index };
    let accept = || exports.read().map(|exports| EXPORTS.get_or_init(|| exports)).and_then(|_| imports.write(ours));
    (version >> 16 == ABI_MAJOR_VERSION && accept().is_ok()).into()
}

extern "C" fn supports_api(api: i32) -> i32 {
    matches!(api, EGL_OPENGL_API | EGL_OPENGL_ES_API).into()
}

extern "C" fn vendor_string(name: i32) -> usize {
    if name == PLATFORM_EXTENSIONS_STRING { lasting(display::PLATFORM_EXTENSIONS) } else { 0 }
}

/// The argument that tells which vendor a call is for.
enum Owner {
    Display(Handle),
    Device(Handle),
}

fn fetch(owner: Owner, index: i32) -> usize {
    let Some(exports) = EXPORTS.get() else { return 0 };
    (exports.init_thread)();
    let (vendor, error) = match owner {
        Owner::Display(display) => ((exports.vendor_of_display)(display), EGL_BAD_DISPLAY),
        Owner::Device(device) => ((exports.vendor_of_device)(device), EGL_BAD_DEVICE_EXT),
    };
    let address = if vendor.0 == 0 { 0 } else { (exports.fetch_dispatch_entry)(vendor, index) };
    if address == 0 {
        (exports.set_error)(error);
    } else {
        (exports.set_last_vendor)(vendor);
    }
    address
}

dispatchers! {
    eglClientWaitSyncKHR(display: Handle, fence: Handle, flags: i32, timeout: u64) -> i32 => Owner::Display(display);
    eglCreateImageKHR(display: Handle, context: Handle, target: i32, buffer: usize, list: usize) -> Handle =>
        Owner::Display(display);
    eglDestroyImageKHR(display: Handle, image: Handle) -> i32 => Owner::Display(display);
    eglGetDisplayDriverConfig(display: Handle) -> usize => Owner::Display(display);
    eglGetDisplayDriverName(display: Handle) -> usize => Owner::Display(display);
    eglQueryDisplayAttribEXT(display: Handle, name: i32, value: usize) -> i32 => Owner::Display(display);
    eglCreateSyncKHR(display: Handle, kind: i32, list: usize) -> Handle => Owner::Display(display);
    eglDestroySyncKHR(display: Handle, fence: Handle) -> i32 => Owner::Display(display);
    eglGetSyncAttribKHR(display: Handle, fence: Handle, name: i32, value: usize) -> i32 => Owner::Display(display);
    eglQueryDeviceAttribEXT(device: Handle, name: i32, value: usize) -> i32 => Owner::Device(device);
    eglQueryDeviceStringEXT(device: Handle, name: i32) -> usize => Owner::Device(device);
    eglWaitSyncKHR(display: Handle, fence: Handle, flags: i32) -> i32 => Owner::Display(display);
}
