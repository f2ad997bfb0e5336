//! Generates the driver's enums and entry points from Khronos's gl.xml. `icd/mod.rs` describes the result.

#[cfg(feature = "driver")]
#[path = "build/mod.rs"]
mod generate;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "driver")]
    generate::driver();
}
