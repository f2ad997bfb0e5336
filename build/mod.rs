//! The steps of the driver's build.

mod availability;
mod client;
mod commands;
mod entry_points;
mod enums;
mod handlers;
mod link_only;
mod linker;
mod redirector;
mod registry;
mod table;
mod types;

use std::path::PathBuf;
use std::{env, fs};

/// Names a gl.xml to build from, in place of the packaged one.
const OTHER_REGISTRY: &str = "GLASSBOX_GL_XML";

fn gl_xml() -> String {
    println!("cargo::rerun-if-env-changed={OTHER_REGISTRY}");
    match env::var_os(OTHER_REGISTRY) {
        Some(path) => fs::read_to_string(&path).unwrap_or_else(|error| panic!("cannot read {path:?}: {error}")),
        None => String::from_utf8_lossy(khronos_api::GL_XML).into_owned(),
    }
}

pub fn driver() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let registry = registry::Registry::parse_gl(&gl_xml());
    let commands = commands::join(&registry);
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
    write("link_only.rs", link_only::functions(&registry, &commands));
    write("signatures.rs", handlers::signatures(&commands));
    write("entry_points.rs", entry_points::functions(&registry, &commands));

    linker::pass_arguments();
    if cfg!(feature = "cli") {
        redirector::compile(&out);
    }
}
