//! Unmodified C programs find the driver.

use super::prelude::*;
use crate::harness::process::*;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

pub fn cases() -> Vec<Case> {
    cases![
        Core: every_entry_point_is_exported;
        NoContext: linked_client_under_bare_preload, linked_client_under_run, run_serves_dlopen,
            unimplemented_call_names_itself_once, run_passes_arguments, run_passes_the_exit_status,
            run_passes_signals, run_reports_a_missing_program, example_prints_its_table, example_reports_a_wrong_shader
    ]
}

fn every_entry_point_is_exported() {
    assert!(STANDARD_COMMANDS.len() > 1000 && STANDARD_COMMANDS.contains(&"glSpecializeShader"));
    let is_missing = |name: &&&str| symbol(name).is_none() || egl::eglGetProcAddress(&c_string(name)) == 0;
    assert_eq!(STANDARD_COMMANDS.iter().filter(is_missing).collect::<Vec<_>>(), [&""; 0]);
}

const LINKED: &str = "conformance/clients/linked.c";
const LINKED_OUTPUT: &str = "Glassbox\nshift at 0\nweights[0] at 16\n";

fn linked_client_under_bare_preload() {
    let scratch = Scratch::new();
    assert_eq!(succeed(&mut preloaded(scratch.build_linked(LINKED))), (LINKED_OUTPUT.into(), String::new()));
}

fn linked_client_under_run() {
    let scratch = Scratch::new();
    assert_eq!(succeed(&mut scratch.glassbox_run(scratch.build_linked(LINKED))).0, LINKED_OUTPUT);
}

fn run_serves_dlopen() {
    let scratch = Scratch::new();
    let client = scratch.build("conformance/clients/opened.c");
    for names in [["libEGL.so.1", "libGL.so.1"], ["libEGL.so", "libOpenGL.so.0"], ["libEGL.so.1", "libGLESv2.so.2"]] {
        assert_eq!(succeed(scratch.glassbox_run(&client).args(names)).0, "Glassbox\n", "{names:?}");
    }
}

fn unimplemented_call_names_itself_once() {
    let scratch = Scratch::new();
    let (stdout, stderr) = succeed(&mut preloaded(scratch.build_linked("conformance/clients/unimplemented.c")));
    assert_eq!(stderr, "glassbox: glResetMinmax is not implemented\n");
    let lines: Vec<_> = stdout.lines().collect();
    assert!(lines[1].contains("glResetMinmax") && lines[1].contains("not implemented"), "{stdout}");
    assert_eq!([lines[0], lines[lines.len() - 1]], ["Glassbox", "errors 0x502 0x502"]);
}

fn run_passes_arguments() {
    let scratch = Scratch::new();
    let (stdout, _) = succeed(scratch.glassbox_run("printf").args(["<%s>", "two words", "", "--help", "--", "$HOME"]));
    assert_eq!(stdout, "<two words><><--help><--><$HOME>");
}

fn run_passes_the_exit_status() {
    let scratch = Scratch::new();
    assert_eq!(output(scratch.glassbox_run("sh").args(["-c", "exit 42"])).status.code(), Some(42));
    assert_eq!(output(scratch.glassbox_run("sh").args(["-c", "kill -KILL $$"])).status.signal(), Some(9));
}

fn run_passes_signals() {
    let scratch = Scratch::new();
    let script = "trap 'exit 7' TERM; echo ready; for _ in $(seq 300); do sleep 0.1; done";
    let mut child = scratch.glassbox_run("sh").args(["-c", script]).stdout(Stdio::piped()).spawn().expect("it starts");
    let ready = BufReader::new(child.stdout.take().expect("stdout is piped")).lines().next();
    succeed(bare("sh").args(["-c", &format!("kill -TERM {}", child.id())]));
    assert_eq!(child.wait().expect("it ends").code(), Some(7), "it said {ready:?}");
}

fn run_reports_a_missing_program() {
    let scratch = Scratch::new();
    let output = output(&mut scratch.glassbox_run(scratch.0.join("absent")));
    assert_eq!(output.status.code(), Some(127));
    assert!(String::from_utf8_lossy(&output.stderr).contains("absent"));
}

fn example_prints_its_table() {
    let scratch = Scratch::new();
    let mut example = scratch.glassbox_run(scratch.build_linked("examples/uniforms.c"));
    let (stdout, _) =
        succeed(example.args(["examples/lit.vert", "examples/lit.frag"]).current_dir(env!("CARGO_MANIFEST_DIR")));
    let (driver, table) = stdout.split_once('\n').expect("there is a first line");
    assert!(driver.contains("Glassbox"), "{driver}");
    assert!(table == include_str!("../../examples/lit.txt"), "examples/lit.txt differs from:\n{table}");
}

fn example_reports_a_wrong_shader() {
    let scratch = Scratch::new();
    let shader = scratch.0.join("wrong.frag");
    std::fs::write(&shader, "void main() { nowhere(); }").expect("the folder is writable");
    let output = output(preloaded(scratch.build_linked("examples/uniforms.c")).arg(shader));
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && stderr.contains("wrong.frag") && stderr.contains("nowhere"), "{stderr}");
}
