//! The steps of the driver's build.

mod entry_points;
mod enums;
mod registry;
mod rows;

use std::path::{Path, PathBuf};
use std::{env, fs};

const COMMANDS_FOLDER: &str = "icd/commands";

pub fn driver() {
    println!("cargo::rerun-if-changed={COMMANDS_FOLDER}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let registry = registry::Registry::parse(str::from_utf8(khronos_api::GL_XML).expect("gl.xml is UTF-8"));
    let rows = rows::scan(Path::new(COMMANDS_FOLDER));
    let write = |name: &str, text: String| fs::write(out.join(name), text).expect("OUT_DIR is writable");
    write("enums.rs", enums::constants(&registry));
    write("enum_names.rs", enums::names(&registry));
    write("signatures.rs", entry_points::signatures(&registry, &rows));
    write("entry_points.rs", entry_points::functions(&registry, &rows));

    // The library's own calls must not reach another OpenGL, and its thread-local state must outlive `dlclose`.
    for argument in ["-Bsymbolic", "-z,nodelete", "-soname,libGL.so.1"] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
    }
}
