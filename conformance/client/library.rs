//! Loads the library that cargo built.

use libloading::Library;
use std::path::PathBuf;
use std::sync::LazyLock;

/// Cargo leaves the library beside the test and benchmark executables.
pub fn library_path() -> PathBuf {
    std::env::current_exe().expect("the executable has a path").with_file_name("libglassbox.so")
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let path = library_path();
    // SAFETY: loading the driver runs no code of its own.
    unsafe { Library::new(&path) }.unwrap_or_else(|error| panic!("cannot load {}: {error:?}", path.display()))
});

/// The address of an exported function.
pub fn symbol(name: &str) -> Option<usize> {
    // SAFETY: the symbol is only used as an address.
    unsafe { LIBRARY.get::<*const ()>(name) }.ok().map(|symbol| *symbol as usize)
}
