//! The redirector: a small preloaded library whose `dlopen` answers each request for an OpenGL library with the driver.
//! `LD_LIBRARY_PATH` cannot, since `DT_RPATH` and absolute paths come before it.
//!
//! It is apart from the driver so that merely linking to that changes no `dlopen`. `LD_AUDIT` would do the same job, but
//! with it glibc cannot start a program whose libraries need much static TLS, as ThreadSanitizer's does.
//! `build/redirector.rs` compiles it.

#![no_std]

#[path = "../names.rs"]
#[expect(dead_code, reason = "the command reads the rest")]
mod names;

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::{null, null_mut};
use core::sync::atomic::{AtomicPtr, Ordering};

type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;

const RTLD_NEXT: *mut c_void = usize::MAX as _;
/// The loader knows the preloaded driver by its SONAME, and looks at what is loaded before it searches.
const DRIVER: &CStr = c"libGL.so.1";

#[link(name = "c")]
#[link(name = "dl")]
unsafe extern "C" {
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn realpath(path: *const c_char, resolved: *mut c_char) -> *mut c_char;
    fn free(memory: *mut c_void);
    safe fn abort() -> !;
}

/// The C library finds its caller by the return address, and searches the caller's own paths. So the last call must be
/// compiled as a jump, which the case `discovery.a_library_keeps_its_own_search_path` checks.
///
/// # Safety
/// As for the C library's.
#[unsafe(no_mangle)]
unsafe extern "C" fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void {
    // SAFETY: the caller's promise.
    unsafe { next_dlopen()(redirect(name), flags) }
}

/// For `glassbox.activate()`, in a process that started without the driver's variables. It searches this library's
/// `DT_RPATH`, which is the driver's folder, and from then on the loader knows the driver by that name.
///
/// # Safety
/// As for `dlopen`.
#[unsafe(no_mangle)]
unsafe extern "C" fn glassbox_open(name: *const c_char, flags: c_int) -> bool {
    // SAFETY: the caller's promise. Testing the result keeps this call from becoming a jump.
    !unsafe { next_dlopen()(name, flags) }.is_null()
}

/// For a program whose own `ASAN_OPTIONS` replace the command's.
#[unsafe(no_mangle)]
extern "C" fn __asan_default_options() -> *const c_char {
    names::ASAN_OPTION.as_ptr()
}

fn next_dlopen() -> Dlopen {
    static NEXT: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
    if NEXT.load(Ordering::Relaxed).is_null() {
        // SAFETY: the name is a C string.
        NEXT.store(unsafe { dlsym(RTLD_NEXT, c"dlopen".as_ptr()) }, Ordering::Relaxed);
    }
    // SAFETY: this library needs the one that has `dlopen`, so that comes after it.
    unsafe { core::mem::transmute(NEXT.load(Ordering::Relaxed)) }
}

/// # Safety
/// `name` must be null or a C string.
#[inline(never)]
unsafe fn redirect(name: *const c_char) -> *const c_char {
    if name.is_null() {
        return null();
    }
    // SAFETY: the caller's promise.
    let path = unsafe { CStr::from_ptr(name) };
    let is_ours = match kind_of(path) {
        Kind::OpenGl => true,
        Kind::MaybeAngle => links_to_opengl(path),
        Kind::Other => false,
    };
    if is_ours { DRIVER.as_ptr() } else { name }
}

enum Kind {
    OpenGl,
    MaybeAngle,
    Other,
}

fn kind_of(path: &CStr) -> Kind {
    let mut parts = path.to_bytes().rsplit(|&byte| byte == b'/');
    let (file, has_folder) = (parts.next().unwrap_or_default(), parts.next().is_some());
    for library in &names::STAND_INS {
        match file.strip_prefix(library.stem.as_bytes()).and_then(|rest| rest.strip_prefix(b".so")) {
            Some([]) if has_folder && library.is_also_angle => return Kind::MaybeAngle,
            Some(version) if version.iter().all(|byte| matches!(byte, b'.' | b'0'..=b'9')) => return Kind::OpenGl,
            _ => {}
        }
    }
    Kind::Other
}

/// A driver's name with no version is a link to one with a version. ANGLE's is not.
fn links_to_opengl(path: &CStr) -> bool {
    // SAFETY: `realpath` takes a C string, and gives null or a C string to be freed.
    unsafe {
        let resolved = realpath(path.as_ptr(), null_mut());
        let is_opengl = !resolved.is_null() && matches!(kind_of(CStr::from_ptr(resolved)), Kind::OpenGl);
        free(resolved.cast());
        is_opengl
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}
