//! The driver that the command carries, and the folder from which programs load it.

use crate::names::{self, StandIn};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::ffi::{CString, OsStr, OsString};
use std::fs::{self, DirBuilder, OpenOptions};
use std::io::{self, Write};
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, process};

static LIBRARY: &[u8] = glassbox_embed::shared_library_bytes!(glassbox);
static REDIRECTOR: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/redirect.so"));

const MANIFEST_NAME: &str = "60_glassbox.json";
const MANIFEST: &[u8] = include_bytes!("../../../icd/60_glassbox.json");
const VENDOR_ALIASES: [&str; 2] = ["libEGL_glassbox.so.0", "libGLX_glassbox.so.0"];
const FOLDER_PREFIX: &str = "driver-";
/// How many builds stay unpacked. An older one may still be in use, so this is generous.
const KEPT_BUILDS: usize = 32;

/// How programs come to the driver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// It stands in for the system's OpenGL libraries.
    Direct,
    /// The system's libglvnd loads it as a vendor.
    Vendor,
}

impl Route {
    /// The names that programs and libglvnd open. Links to one file give one handle, and so one current context.
    fn aliases(self) -> impl Iterator<Item = String> {
        let libraries: &[StandIn] = if self == Self::Direct { &names::STAND_INS } else { &[names::OSMESA] };
        let names =
            |library: &'static StandIn| library.versions.iter().map(|tail| format!("{}.so{tail}", library.stem));
        libraries.iter().flat_map(names).chain(VENDOR_ALIASES.map(String::from))
    }

    /// The files beside the library.
    fn companions(self) -> impl Iterator<Item = (&'static str, &'static [u8])> {
        let redirector = (self == Self::Direct).then_some((names::REDIRECTOR, REDIRECTOR));
        redirector.into_iter().chain([(MANIFEST_NAME, MANIFEST)])
    }

    /// A vendor must not keep the SONAME `libGL.so.1`: once loaded, it would be taken for libglvnd's library of that
    /// name, even in a program that uses another vendor.
    fn library(self) -> Cow<'static, [u8]> {
        const SONAMES: [&[u8; 12]; 2] = [b"\0libGL.so.1\0", b"\0glassbox.0\0"];
        let mut library = Cow::Borrowed(LIBRARY);
        if self == Self::Vendor
            && let Some(start) = memchr::memmem::find(LIBRARY, SONAMES[0])
        {
            library.to_mut()[start..][..SONAMES[1].len()].copy_from_slice(SONAMES[1]);
        }
        library
    }
}

/// The variables that make a program and its children load the driver in `folder`.
pub fn environment(route: Route, folder: &Path) -> Vec<(&'static str, OsString)> {
    let mut search_path = folder.as_os_str().to_owned();
    // An empty entry would mean the current folder.
    if let Some(inherited) = env::var_os("LD_LIBRARY_PATH").filter(|path| !path.is_empty()) {
        search_path.push(":");
        search_path.push(inherited);
    }
    // Even on the direct route, a program may reach a copy of libglvnd under a name of its own.
    let mut variables = vec![
        ("LD_LIBRARY_PATH", search_path),
        ("__EGL_VENDOR_LIBRARY_FILENAMES", folder.join(MANIFEST_NAME).into()),
        ("__GLX_VENDOR_LIBRARY_NAME", "glassbox".into()),
    ];
    if route == Route::Direct {
        let inherited = |name| env::var_os(name).unwrap_or_default();
        variables.push(("LD_PRELOAD", preloads(&inherited("LD_PRELOAD"), folder)));
        variables.push(("ASAN_OPTIONS", asan_options(&inherited("ASAN_OPTIONS"))));
    }
    variables
}

/// The driver's functions then come before those of any library that a `DT_RPATH` leads to. The user's preloads stay
/// first, so that a tracer sees the calls. Those of an outer run give way.
fn preloads(inherited: &OsStr, folder: &Path) -> OsString {
    const OURS: [&str; 2] = [names::LIBRARY, names::REDIRECTOR];
    let users = inherited.as_bytes().split(|byte| b": ".contains(byte)).map(|path| Path::new(OsStr::from_bytes(path)));
    let users = users.filter(|path| path.file_name().is_some_and(|name| !OURS.iter().any(|ours| name == *ours)));
    // The list cannot hold a space, but the search path can.
    let folder = if folder.as_os_str().as_bytes().contains(&b' ') { Path::new("") } else { folder };
    let paths = users.map(Path::to_owned).chain(OURS.map(|name| folder.join(name)));
    Vec::from_iter(paths.map(PathBuf::into_os_string)).join(":".as_ref())
}

fn asan_options(inherited: &OsStr) -> OsString {
    let ours = OsStr::from_bytes(names::ASAN_OPTION.to_bytes());
    if inherited.as_bytes().starts_with(ours.as_bytes()) {
        return inherited.to_owned();
    }
    if inherited.is_empty() { ours.to_owned() } else { [ours, inherited].join(":".as_ref()) }
}

/// The folder that holds this build's driver under all its names. Only the first run writes it.
pub fn unpacked(route: Route) -> Result<PathBuf, String> {
    let [Some(library), Some(redirector)] = BUILD_IDS else {
        return Err("this build of the command holds no driver".into());
    };
    let digits =
        library.into_iter().zip(redirector).map(|(left, right)| left ^ right).flat_map(|byte| [byte >> 4, byte & 15]);
    let id: String = digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect();
    let mut message = "found no folder for the driver; set XDG_CACHE_HOME to one that you own".to_owned();
    for parent in parents() {
        let suffix = if route == Route::Vendor { "-glvnd" } else { "" };
        let folder = parent.join(format!("{FOLDER_PREFIX}{id}{suffix}"));
        match make_private(&parent).and_then(|()| unpack(route, &parent, &folder)) {
            Ok(()) => return Ok(folder),
            Err(error) => message += &format!("\n  {}: {error}", parent.display()),
        }
    }
    Err(message)
}

/// The linker's hashes. They are found at compile time, so that a run need not read the library.
static BUILD_IDS: [Option<[u8; 20]>; 2] = [build_id(LIBRARY), build_id(REDIRECTOR)];

/// Reads the ELF note that follows the program headers.
const fn build_id(library: &[u8]) -> Option<[u8; 20]> {
    const MOST_WORDS: usize = 4096;
    // The sizes of the note's name and of the hash, NT_GNU_BUILD_ID, and the name.
    const HEADER: [u32; 4] = [4, 20, 3, u32::from_ne_bytes(*b"GNU\0")];
    let (words, mut at, mut matched) = (library.as_chunks::<4>().0, 0, 0);
    while at < words.len() && at < MOST_WORDS {
        let word = u32::from_ne_bytes(words[at]);
        matched = if word == HEADER[matched] { matched + 1 } else { (word == HEADER[0]) as usize };
        at += 1;
        if matched == HEADER.len() {
            return library.split_at(at * 4).1.first_chunk().copied();
        }
    }
    None
}

fn user_id() -> u32 {
    // SAFETY: `geteuid` has no preconditions.
    unsafe { libc::geteuid() }
}

/// The places to try, best first.
fn parents() -> impl Iterator<Item = PathBuf> {
    let under = |variable, tail| env::var_os(variable).map(|base| Path::new(&base).join(tail));
    let temporary = env::temp_dir().join(format!("glassbox-{}", user_id()));
    let candidates = [under("XDG_CACHE_HOME", "glassbox"), under("HOME", ".cache/glassbox"), Some(temporary)];
    candidates.into_iter().flatten().filter(|path| path.is_absolute())
}

/// Makes a folder, or checks the one that is there, so that no other user can put code in it.
fn make_private(folder: &Path) -> io::Result<()> {
    if folder.as_os_str().as_bytes().iter().any(|byte| b":;$".contains(byte)) {
        return Err(io::Error::other("the loader's search path cannot hold `:`, `;` or `$`"));
    }
    let create = || DirBuilder::new().recursive(true).mode(0o700).create(folder);
    let metadata = fs::symlink_metadata(folder).or_else(|_| create().and_then(|()| fs::symlink_metadata(folder)))?;
    if !metadata.is_dir() || metadata.uid() != user_id() || metadata.mode() & 0o022 != 0 {
        return Err(io::Error::other("it is not a folder that only this user can write"));
    }
    if forbids_execution(folder)? {
        return Err(io::Error::other("its file system is mounted `noexec`"));
    }
    Ok(())
}

fn forbids_execution(folder: &Path) -> io::Result<bool> {
    let path = CString::new(folder.as_os_str().as_bytes())?;
    let mut status = MaybeUninit::uninit();
    // SAFETY: the path is a C string, and `status` has room for the answer.
    if unsafe { libc::statvfs(path.as_ptr(), status.as_mut_ptr()) } != 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: `statvfs` succeeded, so it filled `status`.
    Ok(unsafe { status.assume_init() }.f_flag & libc::ST_NOEXEC != 0)
}

/// Whether every name leads to a whole library. A cache cleaner may have taken some.
fn is_complete(route: Route, folder: &Path) -> bool {
    let is_whole =
        |name: &str, size: usize| fs::metadata(folder.join(name)).is_ok_and(|file| file.len() == size as u64);
    route.aliases().all(|name| is_whole(&name, LIBRARY.len()))
        && route.companions().all(|(name, bytes)| is_whole(name, bytes.len()))
}

/// The library appears whole or not at all, and a run goes on only when it has seen every link. So any number of runs
/// may do this at once.
fn unpack(route: Route, parent: &Path, folder: &Path) -> io::Result<()> {
    if is_complete(route, folder) {
        return Ok(());
    }
    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    place(folder, names::LIBRARY, &route.library())?;
    for (name, bytes) in route.companions() {
        place(folder, name, bytes)?;
    }
    for alias in route.aliases() {
        allow_existing(symlink(names::LIBRARY, folder.join(alias)))?;
    }
    if !is_complete(route, folder) {
        return Err(io::Error::other(format!("{} holds files that are not the driver", folder.display())));
    }
    remove_old_builds(parent);
    Ok(())
}

fn place(folder: &Path, name: &str, bytes: &[u8]) -> io::Result<()> {
    let path = folder.join(name);
    if fs::metadata(&path).is_ok_and(|file| file.len() != bytes.len() as u64) {
        fs::remove_file(&path)?;
    }
    // Containers that share a cache can have equal process ids.
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let draft = folder.join(format!("draft-{}-{now}", process::id()));
    let mut file = OpenOptions::new().write(true).create_new(true).mode(0o500).open(&draft)?;
    // The first file must stay: a program that opened two names across a replacement would load two drivers.
    let link = || allow_existing(fs::hard_link(&draft, &path)).or_else(|_| fs::rename(&draft, &path));
    let outcome = file.write_all(bytes).and_then(|()| link());
    let _ = fs::remove_file(&draft);
    outcome
}

fn allow_existing(outcome: io::Result<()>) -> io::Result<()> {
    outcome.or_else(|error| if error.kind() == io::ErrorKind::AlreadyExists { Ok(()) } else { Err(error) })
}

/// Failing to tidy does not stop a run.
fn remove_old_builds(parent: &Path) {
    let entries = fs::read_dir(parent).into_iter().flatten().flatten();
    let mut builds: Vec<_> =
        entries.filter(|entry| entry.file_name().as_bytes().starts_with(FOLDER_PREFIX.as_bytes())).collect();
    builds.sort_by_cached_key(|entry| Reverse(entry.metadata().and_then(|metadata| metadata.modified()).ok()));
    for build in builds.iter().skip(KEPT_BUILDS) {
        let _ = fs::remove_dir_all(build.path());
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_users_preloads_stay_first_and_an_outer_runs_go() {
        let preloads = |inherited: &str, folder: &str| super::preloads(inherited.as_ref(), folder.as_ref());
        let outer = "a.so /old/libglassbox.so:/old/glassbox-redirect.so:/b.so";
        assert_eq!(preloads(outer, "/new"), "a.so:/b.so:/new/libglassbox.so:/new/glassbox-redirect.so");
        assert_eq!(preloads("", "/with space"), "libglassbox.so:glassbox-redirect.so");
    }

    #[test]
    fn the_build_id_is_read_from_its_note() {
        let note = [&[4u32, 4, 20, 3].map(u32::to_ne_bytes).concat()[..], b"GNU\0", &[7; 20]].concat();
        assert_eq!(super::build_id(&note), Some([7; 20]));
        assert_eq!(super::build_id(&note[..note.len() - 1]), None);
        assert_eq!(super::build_id(&[]), None);
    }
}
