//! The steps of the driver's build.

mod availability;
mod client;
mod entry_points;
mod enums;
mod linker;
mod listing;
mod redirector;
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
    write("availability.rs", availability::tables(&registry));
    write("client.rs", client::functions(&registry) + &client::signatures(&registry));
    write("enums.rs", enums::constants(&registry));
    write("enum_names.rs", enums::names(&registry));
    write(
        "egl_enums.rs",
        enums::window_system_constants(str::from_utf8(khronos_api::EGL_XML).expect("egl.xml is UTF-8")),
    );
    write(
        "glx_enums.rs",
        enums::window_system_constants(str::from_utf8(khronos_api::GLX_XML).expect("glx.xml is UTF-8")),
    );
    write("signatures.rs", entry_points::signatures(&registry, &rows));
    write("entry_points.rs", entry_points::functions(&registry, &rows));

    linker::pass_arguments();
    if cfg!(feature = "cli") {
        redirector::compile(&out);
    }
}
