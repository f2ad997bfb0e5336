//! The commands that read shaders, as a user runs them, and the examples in the docs.

use super::prelude::*;
use crate::harness::process::{Scratch, bare, output, project_file};
use std::fs;
use std::path::Path;

pub fn cases() -> Vec<Case> {
    cases![NoContext:
        docs_show_real_output,
        the_picture_is_current,
        encodings_give_one_result,
        options_reach_the_compiler,
        statuses_tell_bad_shaders_from_wrong_use,
        a_closed_pipe_is_quiet,
        check_finds_changes,
        spirv_files_are_read,
        check_warns_of_what_is_not_portable,
        version_1_json_stays_readable
    ]
}

const BLOCK: &str = "#version 450\nlayout(std140, binding = 1) uniform B { float a; vec2 b; }; // é\nvoid main() {}\n";

/// A folder with the project's examples in it, and the command on its path.
struct Shell(Scratch);

impl Shell {
    fn new() -> Self {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(project_file("examples"), scratch.0.join("examples")).unwrap();
        Self(scratch)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, bytes)).unwrap();
    }

    /// The exit status, and both streams.
    fn run(&self, line: &str) -> (i32, String) {
        let folder = Path::new(env!("CARGO_BIN_EXE_glassbox")).parent().unwrap();
        let mut shell = bare("sh");
        shell.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        shell.env("XDG_CACHE_HOME", &self.0.0).current_dir(&self.0.0).args(["-c", &format!("exec 2>&1; {line}")]);
        let result = output(&mut shell);
        (result.status.code().unwrap(), String::from_utf8_lossy(&result.stdout).into_owned())
    }

    #[track_caller]
    fn expect(&self, line: &str, status: i32, part: &str) {
        let result = self.run(line);
        assert!(result.0 == status && result.1.contains(part), "{line}: {}\n{}", result.0, result.1);
    }
}

/// A line of `...` stands for any lines.
fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown {
        [] => actual.is_empty(),
        [line, rest @ ..] if line.trim() == "..." => (0..=actual.len()).any(|skip| matches(rest, &actual[skip..])),
        [line, rest @ ..] => actual.first().is_some_and(|it| it.trim_end() == *line) && matches(rest, &actual[1..]),
    }
}

/// In a `console` block, each command that calls `glassbox` on the project's own files.
fn docs_show_real_output() {
    let docs = fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([project_file("README.md")]);
    let mut commands = 0;
    for page in pages {
        let (shell, text) = (Shell::new(), fs::read_to_string(&page).unwrap());
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            if line.contains("glassbox ") && (line.contains("examples") || line.contains("wflinfo")) {
                let (shown, actual) = (shown.trim_end(), shell.run(line).1);
                let agrees = matches(&Vec::from_iter(shown.lines()), &Vec::from_iter(actual.trim_end().lines()));
                assert!(agrees, "{page:?}: `{line}` prints\n{actual}");
                commands += 1;
            }
        }
    }
    assert!(commands >= 5);
}

fn the_picture_is_current() {
    let drawn = Shell::new().run("glassbox layout --svg - examples/lit.vert examples/lit.frag").1;
    assert!(drawn == fs::read_to_string(project_file("docs/layout.svg")).unwrap(), "docs/layout.svg is out of date");
}

fn encodings_give_one_result() {
    let shell = Shell::new();
    let marked = format!("\u{FEFF}{}", BLOCK.replace('\n', "\r\n"));
    let mut forms = vec![marked.clone().into_bytes(), BLOCK.chars().map(|it| it as u8).collect()];
    for text in [BLOCK, &marked] {
        forms.extend([u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect()));
    }
    for form in forms {
        shell.write("a.VERT.glsl", form);
        shell.expect("glassbox layout a.VERT.glsl", 0, "uniform B: std140, binding 1, 16 bytes, 4 of padding");
    }
}

fn options_reach_the_compiler() {
    let shell = Shell::new();
    shell.write("common/block.glsl", "layout(std140) uniform B { vec4 v[N]; };\n");
    shell.write("a.txt", "#version 330\n#include \"block.glsl\"\nvoid main() {}\n");
    shell.expect("glassbox layout --stage frag -D N=3 -I common - < a.txt", 0, "48 bytes");
    shell.expect("glassbox layout --stage frag -I common a.txt", 1, "common/block.glsl:1:35: error");
}

fn statuses_tell_bad_shaders_from_wrong_use() {
    let shell = Shell::new();
    shell.write("bad.shader_test", "[require]\nGLSL >= 3.30\n\n[vertex shader]\nvoid main() { x; }\n");
    shell.write("a.txt", BLOCK);
    shell.write("kept.h", "kept");
    shell.expect("glassbox reflect bad.shader_test", 1, "bad.shader_test:5:15: error");
    shell.expect("glassbox bindings --lang c -o kept.h bad.shader_test; cat kept.h", 0, "\nkept");
    shell.expect("glassbox reflect a.txt", 2, "--stage");
    shell.expect("glassbox reflect absent.vert", 2, "cannot read absent.vert");
    shell.expect("glassbox bindings a.txt", 2, "--lang");
    shell.expect("glassbox check --against a.txt bad.shader_test", 2, "cannot use a.txt");
}

fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = bare(env!("CARGO_BIN_EXE_glassbox"));
    let result = output(command.arg("reflect").arg(project_file("examples/lit.vert")).stdout(writer));
    assert!(result.status.success() && result.stderr.is_empty(), "{result:?}");
}

fn spirv_files_are_read() {
    let shell = Shell::new();
    for name in ["stages.vert.spv", "stages.frag.spv", "layout.comp.spv"] {
        shell.write(&format!("made/{name}"), fs::read(project_file(&format!("spirv-fixtures/{name}"))).unwrap());
    }
    shell.write("bad.spv", &fs::read(project_file("spirv-fixtures/layout.comp.spv")).unwrap()[..28 + 4]);
    let rows = [
        ("reflect made/stages.vert.spv made/stages.frag.spv", 0, "gain"),
        ("layout made/layout.comp.spv", 0, "96    80  inner"),
        ("bindings --lang c made/layout.comp.spv", 0, "offsetof(type_Data, inner) == 96"),
        ("check made", 0, "2 programs"),
        ("reflect bad.spv", 1, "bad.spv:7:1: error: OpMemoryModel at word 7: the module ends inside it"),
    ];
    for (arguments, status, expected) in rows {
        let found = shell.run(&format!("glassbox {arguments}"));
        assert!(found.0 == status && found.1.contains(expected), "{arguments}: {found:?}");
    }
}

fn check_finds_changes() {
    let shell = Shell::new();
    for name in ["tree/a.vert", "tree/a.frag.glsl", "tree/deep/b.vs"] {
        shell.write(name, BLOCK);
    }
    shell.expect("glassbox check tree --save all.json", 0, "Checked 2 programs: 0 failed, 0 warnings.");
    shell.expect(
        "glassbox reflect --json tree/deep/b.vs > b.json; glassbox check ./tree/ --against all.json",
        0,
        "0 failed",
    );
    shell.write("tree/deep/b.vs", BLOCK.replace("vec2", "vec3").replace("= 1", "= 2"));
    shell.expect("glassbox check tree --against all.json", 1, "deep/b: error: uniform `b`: offset was 8, is now 16");
    shell.expect("glassbox check tree/deep --against b.json", 1, "type was vec2, is now vec3");
    shell.expect("glassbox check tree/deep/b.vs --against b.json", 1, "`B`: binding was 1, is now 2");
    shell.expect("rm tree/a.*; glassbox check tree --against all.json", 1, "a: error: the program is gone");
}

fn check_warns_of_what_is_not_portable() {
    let shell = Shell::new();
    shell.write(
        "a.vert",
        "#version 450\nuniform B { vec4 v[1025]; };\nuniform mat4 m[65];\nvoid main() { gl_Position = m[64][0]; }",
    );
    for part in ["`B` is `shared`", "16400, but OpenGL 4.6 promises only 16384", "vertex shader: 1040", "3 warnings"] {
        shell.expect("glassbox check a.vert", 0, part);
    }
}

fn version_1_json_stays_readable() {
    let shell = Shell::new();
    shell.write("a.shader_test", include_str!("../command/awkward.shader_test"));
    shell.write("one.json", include_str!("../command/reflection-version-1.json"));
    shell.write("all.json", include_str!("../command/check-version-1.json"));
    shell.expect("glassbox check a.shader_test --against one.json", 0, "0 failed");
    shell.write("a.vert", BLOCK);
    shell.expect("glassbox check a.vert --against all.json", 0, "0 failed");
}
