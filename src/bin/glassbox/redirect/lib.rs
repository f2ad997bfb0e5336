//! The redirector: a small shared library, named in `LD_AUDIT`, that answers each request for an OpenGL library with the
//! driver. `LD_LIBRARY_PATH` cannot, since `DT_RPATH` and absolute paths come before it. See rtld-audit(7).
//!
//! Every process of a run loads it, in a namespace of its own. So it calls nothing, not even the C library, of which the
//! process would need a second copy. `build/redirector.rs` compiles it.

#![no_std]
#![no_builtins]

#[path = "../names.rs"]
#[expect(dead_code, reason = "the command reads the rest")]
mod names;

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The name as the program gave it, before any search.
const LA_SER_ORIG: c_uint = 1;
const PATH_MAX: usize = 4096;

/// The driver's path as a C string, or empty. It is written once, before the program starts.
static DRIVER: [AtomicU8; PATH_MAX] = [const { AtomicU8::new(0) }; PATH_MAX];

/// glibc gives a constructor the arguments of `main`.
#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: unsafe extern "C" fn(c_int, *const *const c_char, *const *const c_char) = find_driver;

/// The driver is beside this file, which `LD_AUDIT` names.
///
/// # Safety
/// `environment` must be null, or a list of C strings that ends with a null.
unsafe extern "C" fn find_driver(_: c_int, _: *const *const c_char, environment: *const *const c_char) {
    if environment.is_null() {
        return;
    }
    // SAFETY: the caller's promise.
    let variables = (0..).map(|index| unsafe { *environment.add(index) }).take_while(|variable| !variable.is_null());
    // SAFETY: the caller's promise.
    let lists = variables.filter_map(|variable| after(unsafe { bytes_of(variable) }, "LD_AUDIT="));
    let mut files = lists.flat_map(|list| list.split(|&byte| byte == b':')).map(folder_and_file);
    if let Some((folder, _)) = files.find(|(_, file)| matches!(after(file, names::REDIRECTOR), Some([])))
        && folder.len() + names::LIBRARY.len() < PATH_MAX
    {
        let path = folder.iter().copied().chain(names::LIBRARY.bytes());
        DRIVER.iter().zip(path).for_each(|(slot, byte)| slot.store(byte, Relaxed));
    }
}

/// `la_objsearch` is the same in every version of the interface.
#[unsafe(no_mangle)]
extern "C" fn la_version(version: c_uint) -> c_uint {
    version
}

/// # Safety
/// `name` must be a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn la_objsearch(name: *const c_char, _: *mut usize, step: c_uint) -> *const c_char {
    // SAFETY: the caller's promise.
    let is_ours = step == LA_SER_ORIG && DRIVER[0].load(Relaxed) != 0 && is_opengl(unsafe { bytes_of(name) });
    if is_ours { DRIVER.as_ptr().cast() } else { name }
}

/// For `glassbox.activate()`, in a process that started without the driver's variables. `dlopen` searches its caller's
/// `DT_RPATH`, which here is the driver's folder, and from then on knows the library by that name.
///
/// # Safety
/// As for `dlopen`.
#[unsafe(no_mangle)]
unsafe extern "C" fn glassbox_open(
    dlopen: unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void,
    name: *const c_char,
    flags: c_int,
) -> bool {
    // SAFETY: the caller's promise. Testing the result keeps this from being a tail call, which has no caller.
    !unsafe { dlopen(name, flags) }.is_null()
}

fn is_opengl(path: &[u8]) -> bool {
    let (folder, file) = folder_and_file(path);
    names::STAND_INS.iter().any(|library| match after(file, library.stem).and_then(|rest| after(rest, ".so")) {
        Some([]) => folder.is_empty() || !library.is_also_angle,
        Some(version) => version.iter().all(|byte| matches!(byte, b'.' | b'0'..=b'9')),
        None => false,
    })
}

/// The folder keeps its last slash.
fn folder_and_file(path: &[u8]) -> (&[u8], &[u8]) {
    let start = path.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    path.split_at_checked(start).unwrap_or_default()
}

/// `strip_prefix` would call `memcmp`.
fn after<'a>(text: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.iter().copied().eq(prefix.bytes()).then_some(rest)
}

/// `CStr` would call `strlen`.
///
/// # Safety
/// `text` must be a C string that outlives the result.
unsafe fn bytes_of<'a>(text: *const c_char) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe { core::slice::from_raw_parts(text.cast(), (0..).take_while(|&index| *text.add(index) != 0).count()) }
}

/// Nothing here can panic, and the linker drops this.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
