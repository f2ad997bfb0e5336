//! Holds the code to the table under "Walls" in `docs/architecture.md`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// One row of the table.
struct Wall {
    /// A folder or a file.
    path: String,
    imports: Vec<String>,
    /// Starts of the paths under `path` that may hold `unsafe`.
    unsafe_in: Vec<String>,
}

impl Wall {
    /// Its name in the crate.
    fn module(&self) -> &str {
        self.path.trim_start_matches("src/").trim_end_matches('/').trim_end_matches(".rs")
    }
}

fn walls() -> Vec<Wall> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Walls")).unwrap();
    let quoted = |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(str::to_owned));
    let wall = |row: &str| {
        let cells = Vec::from_iter(row.split('|'));
        let unsafe_in = if cells[3].trim() == "anywhere" { vec![String::new()] } else { quoted(cells[3]) };
        Wall { path: quoted(cells[1]).remove(0), imports: quoted(cells[2]), unsafe_in }
    };
    section.lines().filter(|line| line.starts_with("| `")).map(wall).collect()
}

fn sources(folder: &str, found: &mut Vec<String>) {
    for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            sources(&path, found);
        } else if path.ends_with(".rs") {
            found.push(path);
        }
    }
}

#[derive(Default)]
struct Mentions {
    /// What paths name right under the crate's root.
    roots: Vec<String>,
    has_unsafe: bool,
}

impl Mentions {
    /// `depth` is how many modules lie between the tokens and the root.
    fn scan(&mut self, tokens: TokenStream, depth: usize) {
        let tokens = Vec::from_iter(tokens);
        let word = |at: usize| tokens.get(at).map(|token| token.to_string()).unwrap_or_default();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => {
                    let is_module = group.delimiter() == Delimiter::Brace && word(at.wrapping_sub(2)) == "mod";
                    self.scan(group.stream(), depth + usize::from(is_module));
                }
                TokenTree::Ident(name) if name == "unsafe" => self.has_unsafe = true,
                TokenTree::Ident(name) if name == "crate" && word(at + 1) == "as" => self.roots.push("*".to_owned()),
                TokenTree::Ident(name) if name == "crate" || name == "super" => {
                    let steps = if name == "crate" { 1 } else { depth };
                    let climbs = (0..steps).all(|step| *name == word(at + 3 * step) && word(at + 3 * step + 1) == ":");
                    self.add(tokens.get(at + 3 * steps).filter(|_| climbs));
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, after_root: Option<&TokenTree>) {
        let Some(TokenTree::Group(list)) = after_root else {
            return self.roots.extend(after_root.map(TokenTree::to_string));
        };
        let items = Vec::from_iter(list.stream());
        items.split(|token| token.to_string() == ",").for_each(|item| self.add(item.first()));
    }
}

/// What a file does that the table forbids.
fn faults(walls: &[Wall], path: &str, text: &str) -> Vec<String> {
    let Some(wall) = walls.iter().find(|wall| path.starts_with(&wall.path)) else {
        return vec![format!("{path} has no row")];
    };
    let mut mentions = Mentions::default();
    let depth = path.trim_start_matches("src/").trim_end_matches("/mod.rs").split('/').count();
    mentions.scan(text.parse().unwrap(), depth);
    let mut faults = Vec::new();
    // A test may drive its module through the layers above, and the command is a crate of its own.
    if !path.ends_with("/tests.rs") && !path.starts_with("src/bin/") {
        for root in &mentions.roots {
            // The root's other names are the public API, which is `reflect`.
            let is_module = root == "*" || walls.iter().any(|wall| wall.module() == root);
            let module = if is_module { root } else { "reflect" };
            if module != wall.module() && !wall.imports.iter().any(|allowed| allowed == module) {
                faults.push(format!("{path} imports {module}"));
            }
        }
    }
    if mentions.has_unsafe && !wall.unsafe_in.iter().any(|start| path[wall.path.len()..].starts_with(start)) {
        faults.push(format!("{path} has unsafe code"));
    }
    faults
}

#[test]
fn the_code_keeps_to_its_walls() {
    let (walls, mut paths) = (walls(), Vec::new());
    ["src", "icd"].into_iter().for_each(|folder| sources(folder, &mut paths));
    let text = |path: &str| fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
    let mut found = Vec::from_iter(paths.iter().flat_map(|path| faults(&walls, path, &text(path))));
    for place in walls.iter().flat_map(|wall| wall.unsafe_in.iter().map(|start| format!("{}{start}", wall.path))) {
        if !paths.iter().any(|path| path.starts_with(&place) && text(path).contains("unsafe")) {
            found.push(format!("{place} is listed, but has no unsafe code"));
        }
    }
    assert!(found.is_empty(), "against docs/architecture.md:\n{}", found.join("\n"));
}

#[test]
fn each_way_through_a_wall_is_found() {
    let cases: [(&str, &str, &[&str]); 11] = [
        ("src/link/a.rs", "use crate::gl::Context;", &["imports gl"]),
        ("src/link/a.rs", "use crate::{glsl::Stage, exec::{a, b}};", &["imports exec"]),
        ("src/link/a.rs", "fn f() { m!(crate::Sources::new()) }", &["imports reflect"]),
        ("src/link/a.rs", "use super::super::icd; use super::gl;", &["imports icd"]),
        ("src/link/mod.rs", "mod inner { use super::super::gl; use super::exec; }", &["imports gl"]),
        ("src/link/a.rs", "use crate::*; use crate as root;", &["imports *", "imports *"]),
        ("src/link/a.rs", "fn f() { unsafe {} }", &["has unsafe code"]),
        ("src/link/a.rs", "/// crate::gl\npub(crate) const A: &str = \"unsafe\";", &[]),
        ("icd/a.rs", "use crate::gl; unsafe fn f() {}", &[]),
        ("src/gl/a.rs", "use crate::icd::pointer;", &["imports icd"]),
        ("src/new/a.rs", "", &["has no row"]),
    ];
    for (path, text, expected) in cases {
        assert_eq!(faults(&walls(), path, text), Vec::from_iter(expected.iter().map(|it| format!("{path} {it}"))));
    }
}
