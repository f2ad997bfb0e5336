//! How the package is linked and embedded. A toy package with the same parts stands in for it, and builds in seconds.

use super::prelude::*;
use crate::harness::process::*;
use std::fs;
use std::path::Path;
use std::process::Command;

pub fn cases() -> Vec<Case> {
    cases![NoContext: only_the_library_is_called_libgl, dependents_inherit_nothing, the_fresh_library_is_embedded]
}

/// The dynamic section and the notes. A C compiler comes with `readelf`.
fn linking_of(file: impl AsRef<Path>) -> String {
    succeed(bare("readelf").args(["--dynamic", "--notes"]).arg(file.as_ref())).0
}

const MARKS: [&str; 3] = ["[libGL.so.1]", "SYMBOLIC", "NODELETE"];

fn only_the_library_is_called_libgl() {
    let library = linking_of(library_path());
    assert!(MARKS.iter().all(|mark| library.contains(mark)) && library.contains("Build ID"), "{library}");
    assert!(!linking_of(env!("CARGO_BIN_EXE_glassbox")).contains("libGL"));
    assert!(!linking_of(std::env::current_exe().unwrap()).contains("libGL"));
}

struct Toy(Scratch);

impl Toy {
    fn new() -> Self {
        let (toy, embed, linker) = (Self(Scratch::new()), project_file("embed"), project_file("build/linker.rs"));
        let package =
            |name, kinds| format!("package = {{ name = '{name}', edition = '2024' }}\nlib.crate-type = {kinds}\n");
        let rest = format!("dependencies.glassbox-embed.path = {embed:?}\nworkspace.members = ['user']");
        toy.write("Cargo.toml", &(package("toy", "['rlib', 'cdylib']") + &rest));
        toy.write("build.rs", &format!("#[path = {linker:?}] mod linker; fn main() {{ linker::pass_arguments() }}"));
        toy.write("src/lib.rs", "");
        let print = "std::io::Write::write_all(&mut std::io::stdout(), glassbox_embed::shared_library_bytes!(toy))";
        toy.write("src/main.rs", &format!("fn main() {{ {print}.unwrap() }}"));
        toy.write("tests/empty.rs", "");
        toy.write("benches/empty.rs", "");
        toy.write("user/Cargo.toml", &(package("user", "['cdylib']") + "dependencies.toy.path = '..'"));
        toy.write("user/src/lib.rs", "extern crate toy;");
        toy
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = bare(env!("CARGO"));
        cargo.current_dir(&self.0.0).args(arguments).arg("--offline").env_remove("CARGO_BUILD_TARGET");
        cargo.env("CARGO_TARGET_DIR", "products").env("CARGO_BUILD_BUILD_DIR", self.0.0.join("elsewhere"));
        cargo
    }
}

fn dependents_inherit_nothing() {
    let toy = Toy::new();
    succeed(&mut toy.cargo(&["build", "--workspace"]));
    let [own, user] = ["libtoy.so", "libuser.so"].map(|name| linking_of(toy.0.0.join("products/debug").join(name)));
    assert!(MARKS.iter().all(|mark| own.contains(mark) && !user.contains(mark)), "{own}{user}");
}

fn the_fresh_library_is_embedded() {
    let toy = Toy::new();
    for symbol in ["first_edition", "second_edition"] {
        toy.write("src/lib.rs", &format!("#[unsafe(no_mangle)] pub extern \"C\" fn {symbol}() {{}}"));
        succeed(&mut toy.cargo(&["check"]));
        let embedded = output(&mut toy.cargo(&["run"])).stdout;
        assert!(String::from_utf8_lossy(&embedded).contains(symbol), "the command lacks {symbol}");
    }
}
