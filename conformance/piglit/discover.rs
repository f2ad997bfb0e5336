//! From a list's lines to piglit commands.

use std::fs;
use std::path::{Path, PathBuf};

pub struct Test {
    pub command: Vec<String>,
    pub may_skip: bool,
}

fn lines_of(list: &str) -> Vec<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("conformance/piglit/{list}.txt"));
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect()
}

pub fn list(piglit: &Path, name: &str) -> Vec<Test> {
    let mut tests = Vec::new();
    for line in lines_of(name) {
        if !piglit.join(&line).is_dir() {
            tests.push(Test { command: words(&format!("{line} -auto -fbo")), may_skip: false });
            continue;
        }
        for path in files(&piglit.join(&line)) {
            let text = String::from_utf8_lossy(&fs::read(&path).expect("piglit is readable")).into_owned();
            let path = path.strip_prefix(piglit).expect("it is inside piglit").display().to_string();
            let command = match name {
                "compiler" => parser_test(&path, &text).filter(|_| !path.ends_with(".shader_test")),
                _ => shader_test(&path, &text).filter(|_| only_links(&text) == (name == "linker")),
            };
            tests.extend(command.map(|command| Test { command, may_skip: true }));
        }
    }
    let misses = lines_of("known-misses");
    tests.retain(|test| !test.command.iter().any(|word| misses.contains(word)));
    tests
}

fn words(line: &str) -> Vec<String> {
    line.split_whitespace().map(String::from).collect()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> =
        fs::read_dir(folder).expect("piglit is readable").map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries.into_iter().flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// A single shader, with what it expects in a `[config]` comment.
fn parser_test(path: &str, text: &str) -> Option<Vec<String>> {
    let setting = |key: &str| text.lines().find_map(|line| Some(line.split_once(key)?.1.trim()));
    let (expected, version) = (setting("expect_result:")?, setting("glsl_version:")?);
    let is_es = ["1.00", "3.00", "3.10", "3.20"].iter().any(|es| version.starts_with(es));
    let mut command = words(&format!("glslparsertest{} {path} {expected}", if is_es { "_gles2" } else { "" }));
    command.push(version.to_owned());
    command.extend((setting("check_link:") == Some("true")).then(|| "--check-link".to_owned()));
    command.extend(setting("dummy_shader_include:").map(|_| "--dummy-shader-include".to_owned()));
    command.extend(setting("shader_include_path:").map(|path| format!("--shader-include-path={path}")));
    command.extend(words(setting("require_extensions:").unwrap_or_default()));
    Some(command)
}

fn shader_test(path: &str, text: &str) -> Option<Vec<String>> {
    let requires = |start: &str| text.lines().any(|line| line.starts_with(start));
    let suffix = match () {
        () if requires("GL ES >= 3") || requires("GLSL ES >= 3") => "_gles3",
        () if requires("GL ES") || requires("GLSL ES") => "_gles2",
        () => "",
    };
    path.ends_with(".shader_test").then(|| words(&format!("shader_runner{suffix} {path} -auto -fbo")))
}

fn only_links(text: &str) -> bool {
    let commands = text.rsplit_once("[test]").map_or("", |parts| parts.1);
    commands.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#') || line.starts_with("link "))
}
