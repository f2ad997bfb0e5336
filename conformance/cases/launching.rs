//! What `glassbox run` hands on to its program, and `--require-context`.

use super::prelude::*;
use crate::harness::process::*;
use std::path::Path;

pub fn cases() -> Vec<Case> {
    cases![
        NoContext: signals_and_streams_arrive_unchanged, a_required_context_may_come_from_any_process,
            a_missing_context_fails_with_its_cause
    ]
}

const GLASSBOX: &str = env!("CARGO_BIN_EXE_glassbox");

fn signals_and_streams_arrive_unchanged() {
    let scratch = Scratch::new();
    let client = scratch.build("conformance/clients/inherited.c");
    for setup in ["default", "ignore", "block", "close", "ignore block close"] {
        let seen_through = |launcher: &[&str]| {
            let mut command = bare(&client);
            command.current_dir(&scratch.0).env("XDG_CACHE_HOME", &scratch.0);
            succeed(command.arg(setup).args(launcher).arg(&client)).0
        };
        let direct = seen_through(&[]);
        assert_eq!(direct.contains(&format!("ignores {}\n", libc::SIGPIPE)), setup.contains("ignore"));
        assert_eq!(direct.contains(&format!("blocks {}\n", libc::SIGTERM)), setup.contains("block"));
        assert_eq!(direct.contains("has 2\n"), !setup.contains("close"));
        for mode in ["--", "--strict", "--report=r.json"] {
            assert_eq!(seen_through(&[GLASSBOX, "run", mode]), direct, "{setup}, {mode}");
        }
    }
}

/// The status and both streams of a shell script under `--require-context`. `$0` is the client, and `$1` the command.
fn requiring(scratch: &Scratch, client: &Path, script: &str) -> (Option<i32>, String) {
    let mut command = bare(GLASSBOX);
    command.env("XDG_CACHE_HOME", &scratch.0).args(["run", "--require-context", "sh", "-c", script]);
    let output = output(command.arg(client).arg(GLASSBOX));
    (output.status.code(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

fn a_required_context_may_come_from_any_process() {
    let scratch = Scratch::new();
    let client = scratch.build("conformance/clients/opened.c");
    for (before, after, status) in
        [("exec", "", 0), ("", "; true", 0), ("", "; exit 3", 3), ("\"$1\" run --strict", "", 0)]
    {
        let script = format!("{before} \"$0\" libEGL.so.1 libGL.so.1{after}");
        assert_eq!(requiring(&scratch, &client, &script), (Some(status), "Glassbox\n".into()), "{script}");
    }
}

fn a_missing_context_fails_with_its_cause() {
    let scratch = Scratch::new();
    let client = scratch.build_linked("conformance/clients/no_context.c");
    let never_called = "none called its EGL, GLX or OSMesa";
    for (script, status, cause) in [
        ("true", 1, never_called),
        ("exit 3", 3, never_called),
        ("\"$0\"", 1, "no_context called it, but asked for no context"),
        ("\"$0\" 9", 1, "eglCreateContext: EGL_BAD_MATCH"),
    ] {
        let (actual, text) = requiring(&scratch, &client, script);
        let is_explained = text.contains("no process made an OpenGL context with Glassbox") && text.contains(cause);
        assert!(actual == Some(status) && is_explained, "{script}: {actual:?}\n{text}");
    }
}
