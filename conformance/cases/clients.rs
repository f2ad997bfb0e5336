//! Tools, toolkits and language bindings find the driver, under `glassbox run` and as libglvnd's vendor.

use super::prelude::*;
use crate::harness::process::*;
use crate::harness::x11::XServer;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn cases() -> Vec<Case> {
    cases![
        NoContext: glxinfo, eglinfo, wflinfo, glx_windows_and_pbuffers, egl_windows, glfw_with_glew, sdl_with_epoxy,
            freeglut, qt, moderngl, pyopengl, glow, vendor_leaves_libgl_to_libglvnd
    ]
}

/// Runs a program both ways, and checks what it prints.
#[track_caller]
fn check_with(program: impl AsRef<Path>, prepare: impl Fn(&mut Command) -> &mut Command, check: impl Fn(&str)) {
    let (scratch, program) = (Scratch::new(), program.as_ref());
    if bare("sh").args(["-c", "command -v \"$0\""]).arg(program).output().is_ok_and(|found| !found.status.success()) {
        missing(&program.to_string_lossy());
    }
    for mut command in [scratch.glassbox_run(program), scratch.under_glvnd(program)] {
        check(&succeed(prepare(&mut command)).0);
    }
}

#[track_caller]
fn reports(program: impl AsRef<Path>, variables: &[(&str, &str)]) {
    check_with(program, |command| command.envs(variables.iter().copied()), |text| assert_eq!(text, REPORT));
}

#[track_caller]
fn has_lines(text: &str, starts: &[&str]) {
    for start in starts {
        assert!(
            text.lines().any(|line| line.trim_start().starts_with(start)),
            "no line starts with {start:?}:\n{text}"
        );
    }
}

fn glxinfo() {
    let server = XServer::start();
    let lines = [
        "direct rendering: Yes",
        "GLX version: 1.4",
        "Device: Glassbox",
        "OpenGL renderer string: Glassbox",
        "OpenGL core profile version string: 4.6 (Core Profile) Glassbox",
        "OpenGL version string: 4.6 (Compatibility Profile) Glassbox",
        "OpenGL ES profile version string: OpenGL ES 3.2 Glassbox",
    ];
    check_with("glxinfo", |command| command.env("DISPLAY", &server.display), |text| has_lines(text, &lines));
}

fn eglinfo() {
    let server = XServer::start();
    let check = |text: &str| {
        for platform in ["X11 platform:", "Surfaceless platform:", "Device platform:"] {
            let vendor = text.split_once(platform).and_then(|(_, rest)| rest.split_once("EGL vendor string: "));
            assert!(vendor.is_some_and(|(_, rest)| rest.starts_with("Glassbox")), "{platform}\n{text}");
        }
    };
    check_with("eglinfo", |command| command.env("DISPLAY", &server.display), check);
}

fn wflinfo() {
    let server = XServer::start();
    for platform in ["glx", "x11_egl", "surfaceless_egl"] {
        for (api, version) in [("gl", "4.6"), ("gles2", "OpenGL ES 3.2"), ("gles3", "OpenGL ES 3.2")] {
            let lines = ["OpenGL renderer string: Glassbox", &format!("OpenGL version string: {version}")];
            let arguments = ["--platform", platform, "--api", api];
            check_with(
                "wflinfo",
                |command| command.args(arguments).env("DISPLAY", &server.display),
                |text| has_lines(text, &lines),
            );
        }
    }
}

fn glx_windows_and_pbuffers() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    reports(scratch.build_with("conformance/clients/glx.c", &["gl", "x11"]), &[("DISPLAY", &server.display)]);
}

fn egl_windows() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    let client = scratch.build_with("conformance/clients/egl_x11.c", &["egl", "glesv2", "x11-xcb"]);
    check_with(client, |command| command.env("DISPLAY", &server.display), |text| assert_eq!(text, REPORT.repeat(3)));
}

fn glfw_with_glew() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    reports(scratch.build_with("conformance/clients/glfw_glew.c", &["glfw3", "glew"]), &[("DISPLAY", &server.display)]);
}

fn sdl_with_epoxy() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    let client = scratch.build_with("conformance/clients/sdl_epoxy.c", &["sdl2", "epoxy"]);
    reports(&client, &[("SDL_VIDEODRIVER", "x11"), ("DISPLAY", &server.display)]);
    reports(&client, &[("SDL_VIDEODRIVER", "offscreen")]);
}

fn freeglut() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    reports(scratch.build_with("conformance/clients/freeglut.c", &["glut", "gl"]), &[("DISPLAY", &server.display)]);
}

fn qt() {
    let (scratch, server) = (Scratch::new(), XServer::start());
    let client = scratch.build_with("conformance/clients/qt.cpp", &["Qt5Gui"]);
    for interface in ["xcb_glx", "xcb_egl"] {
        reports(
            &client,
            &[("QT_QPA_PLATFORM", "xcb"), ("QT_XCB_GL_INTEGRATION", interface), ("DISPLAY", &server.display)],
        );
    }
}

/// Runs a script with the Python that `.ci/run` sets up, or else the system's.
fn python_reports(module: &str, script: &str) {
    let python =
        Some(project_file("target/python/bin/python")).filter(|path| path.exists()).unwrap_or("python3".into());
    if !output(bare(&python).args(["-c", &format!("import {module}")])).status.success() {
        missing(module);
    }
    let script = project_file(script);
    check_with(python, |command| command.arg(&script).env("PYOPENGL_PLATFORM", "egl"), |text| assert_eq!(text, REPORT));
}

fn moderngl() {
    python_reports("moderngl", "conformance/clients/with_moderngl.py");
}

fn pyopengl() {
    python_reports("OpenGL", "conformance/clients/with_pyopengl.py");
}

fn glow() {
    let target = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("glow");
    let mut cargo = bare(env!("CARGO"));
    cargo.args(["build", "--locked", "--manifest-path"]).arg(project_file("conformance/clients/glow/Cargo.toml"));
    succeed(cargo.arg("--target-dir").arg(&target));
    reports(target.join("debug/glow-client"), &[]);
}

/// The program opens `libGL.so.1` after the vendor is loaded, and other vendors' contexts need that to be libglvnd's.
fn vendor_leaves_libgl_to_libglvnd() {
    let scratch = Scratch::new();
    let client = scratch.build_with("conformance/clients/beside.c", &["egl"]);
    assert_eq!(succeed(&mut scratch.under_glvnd(client)).0, "Glassbox\n");
}
