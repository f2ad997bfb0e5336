//! `glassbox run --report`, `--strict` and `--screenshot`.

use super::prelude::*;
use crate::harness::process::*;
use crate::harness::x11::XServer;
use serde_json::{Value, json};
use std::fs;
use std::io::{BufRead, BufReader, Cursor};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub fn cases() -> Vec<Case> {
    cases![
        NoContext: version_1_is_still_written, schema_names_every_field, lookups_are_counted_through_a_crash,
            short_ranges_are_listed, children_and_forks_are_covered, a_flood_of_errors_stays_small,
            strict_fails_for_errors_alone, status_and_signals_are_passed_on, a_bad_path_is_refused_before_the_run,
            screenshot_is_the_last_flushed_frame, screenshot_is_the_last_swapped_frame, page_works_in_chromium,
            glmark2_is_reported
    ]
}

struct Bench {
    scratch: Scratch,
    client: PathBuf,
}

impl Bench {
    fn new() -> Self {
        let scratch = Scratch::new();
        fs::create_dir(scratch.0.join("tmp")).unwrap();
        Self { client: scratch.build_with("conformance/clients/mistakes.c", &["egl", "gl"]), scratch }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.0.join(name)
    }

    fn command(&self, flags: &str, program: impl AsRef<Path>) -> Command {
        let mut command = bare(env!("CARGO_BIN_EXE_glassbox"));
        command.current_dir(&self.scratch.0).env("XDG_CACHE_HOME", &self.scratch.0).env("TMPDIR", "tmp");
        command.arg("run").args(flags.split_whitespace()).arg("--").arg(program.as_ref());
        command
    }

    fn run(&self, flags: &str, steps: &str) -> Output {
        let output = output(self.command(flags, &self.client).args(steps.split_whitespace()));
        assert_eq!(fs::read_dir(self.path("tmp")).unwrap().count(), 0, "the journal is removed");
        output
    }

    fn report(&self, steps: &str) -> Value {
        assert_eq!(String::from_utf8_lossy(&self.run("--report r.json", steps).stderr), "");
        read_json(self.path("r.json"))
    }

    /// The width and the RGB bytes of `s.png`.
    fn screenshot(&self) -> (u32, Vec<u8>) {
        let mut reader = png::Decoder::new(Cursor::new(fs::read(self.path("s.png")).unwrap())).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        (reader.next_frame(&mut pixels).unwrap().width, pixels)
    }
}

fn read_json(path: PathBuf) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// Some fields of each element of a list.
fn columns(list: &Value, fields: &[&str]) -> Value {
    let row = |item: &Value| Value::from_iter(fields.iter().map(|&field| item[field].clone()));
    list.as_array().expect("a list").iter().map(row).collect()
}

const EVERY_KIND: &str = "lookups ranges error bad_compile bad_link frame";

/// Every field of `old` is in `new` with the same type, and with the same value unless it differs between runs or
/// is prose.
fn assert_keeps(old: &Value, new: &Value, path: &str) {
    let varies = ["/generator", "/command", "/processes", "/message", "/log", "/png_base64"];
    match old {
        Value::Object(fields) => fields.iter().for_each(|(name, old)| {
            assert_keeps(old, new.get(name).unwrap_or_else(|| panic!("{path}/{name}")), &format!("{path}/{name}"));
        }),
        Value::Array(items) => {
            assert_eq!(new.as_array().map(Vec::len), Some(items.len()), "{path}");
            items.iter().enumerate().for_each(|(at, old)| assert_keeps(old, &new[at], &format!("{path}/{at}")));
        }
        _ if varies.iter().any(|field| path.contains(field)) => {
            assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}");
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

fn version_1_is_still_written() {
    assert_keeps(&read_json(project_file("conformance/report-version-1.json")), &Bench::new().report(EVERY_KIND), "");
}

fn schema_names_every_field() {
    let (schema, report) = (read_json(project_file("docs/report.schema.json")), Bench::new().report(EVERY_KIND));
    let check = |value: &Value, definitions: &[&Value]| {
        let keys = |object: &Value| Vec::from_iter(object.as_object().expect("an object").keys().cloned());
        let mut named = Vec::from_iter(definitions.iter().flat_map(|definition| keys(&definition["properties"])));
        named.sort();
        named.dedup();
        assert_eq!(keys(value), named);
    };
    let definitions = &schema["$defs"];
    check(&report, &[&schema]);
    check(&report["programs"][0], &[&definitions["program"]]);
    check(&report["programs"][0]["shaders"][0], &[&definitions["shader"]]);
    for finding in report["findings"].as_array().unwrap() {
        check(finding, &[&definitions["finding"], &definitions[finding["kind"].as_str().unwrap()]]);
    }
}

fn lookups_are_counted_through_a_crash() {
    let report = Bench::new().report("lookups lookups crash");
    assert_eq!(report["exit"], json!({"status": null, "signal": 9}));
    assert_eq!(
        columns(&report["findings"], &["reason", "nearest", "count", "program"]),
        json!([["undeclared", "exposure", 2000, 0], ["never_read", null, 2, 0], ["undeclared", null, 2, 0]])
    );
    assert_eq!(columns(&report["programs"], &["links"]), json!([[2]]));
    let members = &report["programs"][0]["reflection"]["uniform_blocks"][0]["members"];
    assert_eq!(columns(members, &["name", "offset"]), json!([["range", 0], ["colour", 16]]));
}

fn short_ranges_are_listed() {
    assert_eq!(
        columns(&Bench::new().report("ranges")["findings"], &["block", "binding", "needed", "bound", "used", "count"]),
        json!([["Light", 2, 32, 16, true, 2], ["Light", 2, 32, 28, false, 1], ["Sums", 0, 16, 0, true, 1]])
    );
}

fn children_and_forks_are_covered() {
    let bench = Bench::new();
    succeed(
        bench.command("--report r.json", "sh").args(["-c", "cd / && \"$0\" forked && \"$0\" error"]).arg(&bench.client),
    );
    let report = read_json(bench.path("r.json"));
    assert_eq!(
        columns(&report["findings"], &["command", "code", "count"]),
        json!([["glBindBuffer", "GL_INVALID_ENUM", 4]])
    );
    assert_eq!(report["findings"][0]["processes"].as_array().map(Vec::len), Some(3));
}

fn a_flood_of_errors_stays_small() {
    let findings = columns(&Bench::new().report("flood error")["findings"], &["kind", "command", "count"]);
    let rest = json!([["gl_error", "glBindBuffer", 1], ["omitted", null, 19900]]);
    assert_eq!(json!(findings.as_array().unwrap()[100..]), rest);
}

fn strict_fails_for_errors_alone() {
    let bench = Bench::new();
    let rows = [
        ("report lookups ranges", 0, ""),
        ("error error", 1, "glBindBuffer: GL_INVALID_ENUM: GL_TEXTURE_2D is not a valid buffer target (2 times)"),
        ("bad_compile", 1, "`missing`"),
        ("bad_link", 1, "did not link"),
    ];
    for (steps, status, text) in rows {
        let output = bench.run("--strict", steps);
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{steps}: {stderr}");
        assert!(stderr.contains(text) && stderr.is_empty() == text.is_empty(), "{steps}: {stderr}");
    }
    assert!(bench.run("--report r.json", "error").status.success());
}

fn status_and_signals_are_passed_on() {
    let bench = Bench::new();
    assert_eq!(bench.run("--strict", "error crash").status.signal(), Some(9));
    let shell = |script: &str| output(bench.command("--strict", "sh").args(["-c", script]).arg(&bench.client)).status;
    assert_eq!(shell("\"$0\" error; exit 42").code(), Some(42));
    assert_eq!(shell("kill -TERM $$").signal(), Some(15));
    assert_eq!(output(&mut bench.command("--strict", "./absent")).status.code(), Some(127));

    let script = "trap 'exit 7' TERM; echo ready; for _ in $(seq 300); do sleep 0.1; done";
    let mut command = bench.command("--report r.json", "sh");
    let mut child = command.args(["-c", script]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next();
    succeed(bare("sh").args(["-c", &format!("kill -TERM {}", child.id())]));
    assert_eq!(child.wait().unwrap().code(), Some(7));
    assert_eq!(read_json(bench.path("r.json"))["exit"]["status"], 7);
}

fn a_bad_path_is_refused_before_the_run() {
    let bench = Bench::new();
    for (flags, status) in [("--report r.txt", 2), ("--report absent/r.html", 125), ("--screenshot tmp", 125)] {
        let output = bench.run(flags, "report");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(status), 0), "{flags}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(flags.split_once(' ').unwrap().1));
    }
}

fn screenshot_is_the_last_flushed_frame() {
    let bench = Bench::new();
    assert_eq!(bench.run("--screenshot s.png", "report").status.code(), Some(1));
    assert!(!bench.path("s.png").exists());
    bench.run("--screenshot s.png", "frame crash");
    assert_eq!(bench.screenshot(), (3, [vec![255, 0, 0], [0, 0, 255].repeat(5)].concat()));
}

fn screenshot_is_the_last_swapped_frame() {
    let (bench, server) = (Bench::new(), XServer::start());
    let client = bench.scratch.build_with("conformance/clients/swapped.c", &["glut", "gl"]);
    succeed(bench.command("--screenshot s.png", client).env("DISPLAY", &server.display));
    assert_eq!(bench.screenshot(), (40, [0, 255, 0].repeat(40 * 30)));
}

fn glmark2_is_reported() {
    let (bench, server) = (Bench::new(), XServer::start());
    output(bare("glmark2").arg("--help"));
    let mut command = bench.command("--strict --report r.json", "glmark2");
    let (stdout, _) =
        succeed(command.args(["--validate", "-b", "build", "-b", "bump"]).env("DISPLAY", &server.display));
    assert!(stdout.contains("Glassbox"), "{stdout}");
    let report = read_json(bench.path("r.json"));
    assert_eq!(columns(&report["programs"], &["links"]), json!([[1], [1]]));
    assert_eq!(columns(&report["findings"], &["name", "program"]), json!([["NormalMap", 1], ["HeightMap", 1]]));
}

fn page_works_in_chromium() {
    let bench = Bench::new();
    assert!(bench.run("--report r.html", "lookups fifty error frame").status.success());
    let probe = fs::read_to_string(project_file("conformance/clients/report_probe.js")).unwrap();
    let page = fs::read_to_string(bench.path("r.html")).unwrap();
    fs::write(bench.path("r.html"), format!("{page}<script>{probe}</script>")).unwrap();

    let mut browser = bare("chromium");
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync", "--dump-dom"]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // SAFETY: it has no arguments and cannot fail.
    browser.args((unsafe { libc::geteuid() } == 0).then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", bench.path("profile").display()));
    let (dom, _) = succeed(browser.arg(bench.path("r.html")));
    let seen: Value = serde_json::from_str(dom.split("SEEN").nth(1).expect("the probe ran")).expect("the probe ended");
    let expected = json!({
        "injected": false, "images": [3], "requests": 0, "findingsFirst": true, "fitsWidth": true,
        // The findings, the programs and the sources that can be seen.
        "searches": [[0, 1, 1], [1, 1, 0], [0, 1, 1], [0, 0, 0], [4, 51, 0]],
        "byteMap": ["range,float,0,4", "padding,,4,12", "colour,vec3,16,12", "padding,,28,4"],
    });
    assert_eq!(seen, expected);
}
