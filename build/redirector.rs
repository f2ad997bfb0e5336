//! Compiles the redirector that the command carries. Cargo cannot: a library without `std` needs `panic = "abort"`, which
//! is set for a whole build.

use std::env;
use std::path::Path;
use std::process::Command;

const SOURCE: &str = "src/bin/glassbox/redirect/lib.rs";
const NAMES: &str = "src/bin/glassbox/names.rs";
/// `glassbox_open` needs the `DT_RPATH`.
const LINKING: &str = "-Clink-arg=-Wl,-z,defs,--build-id=sha1,--disable-new-dtags,-rpath,$ORIGIN";

pub fn compile(out: &Path) {
    println!("cargo::rerun-if-changed={SOURCE}\ncargo::rerun-if-changed={NAMES}");
    let variable = |name| env::var_os(name).expect("cargo sets it");
    // Without the build's RUSTFLAGS: a sanitizer or a coverage counter would need its runtime.
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.args([SOURCE, "--crate-name=redirect", "--crate-type=cdylib", "--edition=2024"]);
    rustc.args(["-Copt-level=3", "-Clto", "-Cpanic=abort", "-Cstrip=symbols", LINKING]);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg("--target").arg(variable("TARGET")).arg("-o").arg(out.join("redirect.so"));
    assert!(rustc.status().expect("rustc starts").success(), "{SOURCE} does not compile");
}
