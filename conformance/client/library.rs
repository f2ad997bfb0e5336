//! Loads the library that cargo built.

use libloading::Library;
use std::path::PathBuf;
use std::sync::{LazyLock, OnceLock};

pub fn library_path() -> PathBuf {
    glassbox_embed::shared_library_path!(glassbox).into()
}

static CHOSEN: OnceLock<PathBuf> = OnceLock::new();

/// Sends every call to another EGL library, as a race against another driver needs.
pub fn choose_library(path: PathBuf) {
    CHOSEN.set(path).expect("no call has been made yet");
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let path = CHOSEN.get_or_init(library_path);
    // SAFETY: loading the driver runs no code of its own.
    unsafe { Library::new(path) }.unwrap_or_else(|error| panic!("cannot load {}: {error:?}", path.display()))
});

/// The address of an exported function.
pub fn symbol(name: &str) -> Option<usize> {
    // SAFETY: the symbol is only used as an address.
    unsafe { LIBRARY.get::<*const ()>(name) }.ok().map(|symbol| *symbol as usize)
}
