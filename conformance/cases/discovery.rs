//! However a program looks for OpenGL, it and its children get the driver, under `glassbox run` and `glassbox env`.

use super::prelude::*;
use crate::harness::process::*;
use std::fs;
use std::path::{Path, PathBuf};

pub fn cases() -> Vec<Case> {
    cases![
        NoContext: every_name_beats_an_rpath, absolute_paths_lead_to_the_driver, angle_and_other_libraries_are_left_alone,
            programs_linked_with_each_library_start, a_bundled_libglvnd_chooses_the_driver, find_library_leads_to_the_driver,
            a_library_keeps_its_own_search_path, sanitized_programs_start
    ]
}

const OPENED: &str = "conformance/clients/opened.c";
const NAMES: [&str; 13] = [
    "libEGL.so",
    "libEGL.so.1",
    "libGL.so",
    "libGL.so.1",
    "libGLESv2.so",
    "libGLESv2.so.2",
    "libGLX.so",
    "libGLX.so.0",
    "libOpenGL.so",
    "libOpenGL.so.0",
    "libOSMesa.so",
    "libOSMesa.so.6",
    "libOSMesa.so.8",
];

/// Runs a program by itself, as a grandchild, and in a shell that took the variables. Each must print `first_line`.
#[track_caller]
fn answers(scratch: &Scratch, program: &Path, arguments: &[&str], first_line: &str) {
    for script in [
        r#"exec "$0" run -- "$@""#,
        r#""$0" run --strict -- sh -c '"$@" || exit' sh "$@""#,
        r#"eval "$("$0" env)" && "$@""#,
    ] {
        let mut shell = bare("sh");
        shell.env("XDG_CACHE_HOME", &scratch.0).args(["-c", script, env!("CARGO_BIN_EXE_glassbox")]);
        let (stdout, stderr) = succeed(shell.arg(program).args(arguments));
        assert_eq!(stdout.lines().next(), Some(first_line), "{script} {arguments:?}: {stderr}");
        assert!(!stderr.contains("ld.so"), "{stderr}");
    }
}

/// A folder that holds another driver under each of these names.
fn other_driver(scratch: &Scratch, names: &[&str]) -> PathBuf {
    let library = scratch.compile("conformance/clients/other_driver.c", &["-shared".as_ref(), "-fPIC".as_ref()]);
    for name in names {
        fs::copy(&library, scratch.0.join(name)).unwrap();
    }
    scratch.0.clone()
}

/// `DT_RPATH`, which the loader tries before `LD_LIBRARY_PATH`. Conda's programs have one.
const RPATH_TO_OWN_FOLDER: &str = "-Wl,--disable-new-dtags,-rpath,$ORIGIN";

fn every_name_beats_an_rpath() {
    let scratch = Scratch::new();
    other_driver(&scratch, &NAMES);
    let opened = scratch.compile(OPENED, &[RPATH_TO_OWN_FOLDER.as_ref(), "-ldl".as_ref()]);
    assert_eq!(succeed(bare(&opened).args(["libEGL.so.1", "libGL.so.1"])).0, "another driver\n");
    for name in NAMES {
        answers(&scratch, &opened, &[name, name], "Glassbox");
    }
    let linked = scratch.compile("conformance/clients/linked.c", &[RPATH_TO_OWN_FOLDER.as_ref(), &library_path()]);
    answers(&scratch, &linked, &[], "Glassbox");
    // A launcher script may set a search path of its own.
    answers(&scratch, "env".as_ref(), &["LD_LIBRARY_PATH=/absent", linked.to_str().unwrap()], "Glassbox");
}

fn each_by_path(names: &[&str], renderer: &str) {
    let scratch = Scratch::new();
    let (folder, opened) = (other_driver(&scratch, names), scratch.build(OPENED));
    for name in names {
        answers(&scratch, &opened, &[folder.join(name).to_str().unwrap(); 2], renderer);
    }
}

fn absolute_paths_lead_to_the_driver() {
    each_by_path(&["libGL.so", "libGL.so.1", "libGL.so.1.7.0", "libEGL.so.1", "libOSMesa.so.8"], "Glassbox");
    let scratch = Scratch::new();
    let link = other_driver(&scratch, &["libEGL.so.1.1.0"]).join("libEGL.so");
    std::os::unix::fs::symlink("libEGL.so.1.1.0", &link).unwrap();
    answers(&scratch, &scratch.build(OPENED), &[link.to_str().unwrap(); 2], "Glassbox");
}

fn angle_and_other_libraries_are_left_alone() {
    each_by_path(&["libEGL.so", "libGLESv2.so", "libGLU.so.1", "libGL.so.plugin", "mylibGL.so.1"], "another driver");
}

/// The system's libraries are libglvnd's.
fn system_folder() -> String {
    Scratch::new().build_with(OPENED, &["egl", "gl", "opengl", "glx", "glesv2"]);
    succeed(bare("pkg-config").args(["--variable=libdir", "egl"])).0.trim().to_owned()
}

fn programs_linked_with_each_library_start() {
    let (scratch, rpath) = (Scratch::new(), format!("-Wl,--disable-new-dtags,-rpath,{}", system_folder()));
    for libraries in ["-lEGL -lGL", "-lEGL -lOpenGL -lGLX", "-lGLESv2 -lEGL"] {
        for search in ["", &rpath] {
            let flags = format!("-Wl,--no-as-needed,-z,now {search} {libraries}");
            let flags = Vec::from_iter(flags.split_whitespace().map(Path::new));
            answers(&scratch, &scratch.compile("conformance/clients/linked.c", &flags), &[], "Glassbox");
        }
    }
}

/// Under names that are not redirected: ANGLE's, and those that a Python wheel gives.
fn a_bundled_libglvnd_chooses_the_driver() {
    let (scratch, system) = (Scratch::new(), system_folder());
    let copy = |from: &str, to: &str| {
        fs::copy(Path::new(&system).join(from), scratch.0.join(to)).unwrap();
        scratch.0.join(to).to_str().unwrap().to_owned()
    };
    let (egl, opened) = (copy("libEGL.so", "libEGL.so"), scratch.build(OPENED));
    for gl in [&copy("libOpenGL.so", "libOpenGL-0123abcd.so.0"), "libGL.so.1"] {
        answers(&scratch, &opened, &[&egl, gl], "Glassbox");
    }
}

fn find_library_leads_to_the_driver() {
    let scratch = Scratch::new();
    succeed(bare("python3").arg("--version"));
    let script =
        "import os, sys, ctypes.util as it; os.execv(sys.argv[1], ['opened', *map(it.find_library, sys.argv[2:])])";
    let opened = scratch.build(OPENED);
    for names in [["EGL", "GL"], ["EGL", "OSMesa"]] {
        answers(
            &scratch,
            "python3".as_ref(),
            &["-c", script, opened.to_str().unwrap(), names[0], names[1]],
            "Glassbox",
        );
    }
}

fn a_library_keeps_its_own_search_path() {
    const OPENER: &str = "conformance/clients/opener.c";
    let (scratch, plugins) = (Scratch::new(), Scratch::new());
    other_driver(&plugins, &["libplugin.so"]);
    let library = plugins.compile(OPENER, &["-shared", "-fPIC", "-Wl,-rpath,$ORIGIN", "-ldl"].map(Path::new));
    answers(&scratch, &scratch.build(OPENER), &[library.to_str().unwrap(), "libplugin.so"], "opened");
}

/// Their runtimes are particular about the order of libraries, and need much static TLS.
fn sanitized_programs_start() {
    let scratch = Scratch::new();
    for sanitizer in ["-fsanitize=address", "-fsanitize=thread", "-fsanitize=leak"] {
        let program = scratch.compile("conformance/clients/opener.c", &[sanitizer.as_ref(), "-ldl".as_ref()]);
        let plugin = Scratch::new();
        let library = plugin.compile("conformance/clients/opener.c", &["-shared", "-fPIC", "-ldl"].map(Path::new));
        let line = ["ASAN_OPTIONS=symbolize=0", program.to_str().unwrap(), library.to_str().unwrap(), "libm.so.6"];
        if !output(bare("env").args(line)).status.success() {
            not_supported(&format!("{sanitizer} does not work on this machine"));
        }
        answers(&scratch, &program, &line[2..], "opened");
        answers(&scratch, "env".as_ref(), &line, "opened");
    }
}
