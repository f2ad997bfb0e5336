//! EGL, GLX and OSMesa. Each case is one of the checks in a C client, which reports its renderer if that passes.

use super::prelude::*;
use crate::harness::process::*;
use crate::harness::x11::XServer;

/// Makes a case of each check of each client.
macro_rules! checks {
    ($($run:ident: $($case:ident = $check:literal),+;)*) => {
        pub fn cases() -> Vec<Case> {
            cases![NoContext: $($($case),+),*]
        }
        $($(fn $case() {
            $run($check);
        })+)*
    };
}

checks! {
    egl: egl_configs = "configs", egl_pbuffers = "pbuffers", egl_pixmaps = "pixmaps", egl_images = "images",
        egl_terminating = "terminating", egl_callback = "callback", egl_forking = "forking",
        egl_abandoning = "abandoning", egl_reconnecting = "reconnecting";
    glx: glx_visuals = "visuals", glx_early_queries = "early_queries", glx_errors = "errors", glx_sharing = "sharing",
        glx_pixmaps = "pixmaps", glx_fonts = "fonts", glx_copying = "copying", glx_old_extensions = "old_extensions",
        glx_kept_picture = "kept_picture";
    glx_on_plain_server: glx_few_visuals = "few_visuals";
    glx_from_cpp: glx_handler_throws = "";
    osmesa: osmesa_formats = "formats", osmesa_rows = "rows", osmesa_switching = "switching", osmesa_depth = "depth",
        osmesa_moving = "moving";
}

/// Under `glassbox run`, and as libglvnd's vendor.
fn with_server(options: &[&str], source: &str, packages: &[&str], check: &str) {
    let (scratch, server) = (Scratch::new(), XServer::start_with(options));
    let client = scratch.build_with(source, packages);
    for mut command in [scratch.glassbox_run(&client), scratch.under_glvnd(&client)] {
        assert_eq!(succeed(command.arg(check).env("DISPLAY", &server.display)).0, REPORT);
    }
}

fn egl(check: &str) {
    with_server(&[], "conformance/clients/egl_objects.c", &["egl", "gl", "x11"], check);
}

fn glx(check: &str) {
    with_server(&[], "conformance/clients/glx_objects.c", &["gl", "x11"], check);
}

/// Without its own GLX, the server has one visual of each kind.
fn glx_on_plain_server(check: &str) {
    with_server(&["-extension", "GLX"], "conformance/clients/glx_objects.c", &["gl", "x11"], check);
}

fn glx_from_cpp(check: &str) {
    with_server(&[], "conformance/clients/glx_throwing.cpp", &["gl", "x11"], check);
}

fn osmesa(check: &str) {
    let scratch = Scratch::new();
    let client = scratch.build_with("conformance/clients/osmesa.c", &["osmesa"]);
    assert_eq!(succeed(scratch.glassbox_run(client).arg(check)).0, REPORT);
}
