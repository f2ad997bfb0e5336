//! What crosses the C boundary besides arguments: exceptions, floating-point state, and the names that programs link.

use super::prelude::*;
use crate::harness::process::*;

pub fn cases() -> Vec<Case> {
    cases![NoContext: callbacks_throw_and_leave, floating_point_state_is_kept_apart, every_name_of_libglvnd_is_exported]
}

fn callbacks_throw_and_leave() {
    let scratch = Scratch::new();
    let client = scratch.build_with("conformance/clients/callbacks.cpp", &["egl", "gl"]);
    assert_eq!(succeed(&mut scratch.glassbox_run(client)).0, REPORT);
}

fn floating_point_state_is_kept_apart() {
    let scratch = Scratch::new();
    let client = scratch.build_with("conformance/clients/floating_point.c", &["egl", "gl"]);
    assert_eq!(succeed(scratch.glassbox_run(client).env("GLASSBOX_THREADS", "3")).0, REPORT);
}

fn every_name_of_libglvnd_is_exported() {
    let found = output(bare("pkg-config").args(["--variable=libdir", "gl"]));
    if !found.status.success() {
        missing("libglvnd");
    }
    let folder = String::from_utf8_lossy(&found.stdout);
    for library in ["GL.so.1", "OpenGL.so.0", "GLX.so.0", "EGL.so.1", "GLESv1_CM.so.1", "GLESv2.so.2"] {
        let (listing, _) =
            succeed(bare("nm").args(["-Dj", "--defined-only", &format!("{}/lib{library}", folder.trim())]));
        let names = Vec::from_iter(listing.lines().filter(|name| !name.starts_with('_')));
        assert!(names.len() > 30, "lib{library} has only {names:?}");
        assert_eq!(Vec::from_iter(names.into_iter().filter(|name| symbol(name).is_none())), [""; 0]);
    }
}
