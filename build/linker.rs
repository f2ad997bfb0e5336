//! What the linker is asked for.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The library's own calls must not reach another OpenGL, and its thread-local state must outlive `dlclose`.
/// The command tells one build from another by the build id.
const REQUIRED: [&str; 4] = ["-Bsymbolic", "-z,nodelete", "-soname,libGL.so.1", "--build-id=sha1"];

/// Savings that not every toolchain offers, each with the instruction that says which targets get it.
const OPTIONAL: [(&str, &str); 3] = [
    // The unwinder is a fifth of `libgcc_s`, which then need not be loaded.
    ("rustc-link-arg", "-Wl,--push-state,--whole-archive,-l:libgcc_eh.a,--pop-state"),
    // Functions with the same code become one.
    ("rustc-cdylib-link-arg", "-Wl,--icf=all"),
    // At a fixed address the command has nothing to relocate before it starts a program.
    ("rustc-link-arg-bins", "-no-pie"),
];

pub fn pass_arguments(out: &Path) {
    for argument in REQUIRED {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
    }
    for (instruction, argument) in OPTIONAL {
        if links_with(argument, out) {
            println!("cargo::{instruction}={argument}");
        }
    }
}

/// Whether an empty program links with this argument, by the compiler, linker and flags of this build.
fn links_with(argument: &str, out: &Path) -> bool {
    let variable = |name| env::var(name).unwrap_or_default();
    let (source, program) = (out.join("probe.rs"), out.join("probe"));
    fs::write(&source, "fn main() {}").expect("OUT_DIR is writable");
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(source).arg("-o").arg(program).args(["--target", &variable("TARGET"), "-Cstrip=symbols"]);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.arg(format!("-Clink-arg={argument}")).output().is_ok_and(|output| output.status.success())
}
