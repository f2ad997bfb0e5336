//! What the linker is asked for.

/// The library's own calls must not reach another OpenGL, and its thread-local state must outlive `dlclose`.
/// The command tells one build from another by the build id.
const FOR_THE_LIBRARY: [&str; 4] = ["-Bsymbolic", "-z,nodelete", "-soname,libGL.so.1", "--build-id=sha1"];

/// Cargo hands `rustc-link-arg-cdylib` on to every cdylib that depends on this package. `rustc-link-arg` stays in the
/// package, but reaches its executables too, and the loader would take one with that SONAME for the library. So they
/// get another: the last one counts.
pub fn pass_arguments() {
    for argument in FOR_THE_LIBRARY {
        println!("cargo::rustc-link-arg=-Wl,{argument}");
    }
    for executables in ["bins", "tests", "benches"] {
        println!("cargo::rustc-link-arg-{executables}=-Wl,-soname,glassbox");
    }
}
