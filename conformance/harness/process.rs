//! Builds and runs other programs on the driver.

use super::not_supported;
use crate::client::library_path;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

/// What `clients/report.h` prints, and each client that cannot include it.
pub const REPORT: &str = "Glassbox\ntint 0x8b52\n";

/// Ends a case for want of a program or a library. CI installs them all, so there it fails.
pub fn missing(what: &str) -> ! {
    assert!(std::env::var_os("CI").is_none_or(|value| value != "true"), "{what} is not installed");
    not_supported(&format!("{what} is not installed"))
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder under `target` that no other run uses, removed when dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("conformance-{}-{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&folder).expect("the target folder is writable");
        Self(folder)
    }

    /// Compiles a C file of the project, which calls `dlopen` or needs no library.
    pub fn build(&self, source: &str) -> PathBuf {
        self.compile(source, &["-ldl".as_ref()])
    }

    /// Compiles a C file of the project that calls GL and EGL directly. The driver stands in for the libraries at link
    /// time, but the program does not learn where it is: it only asks for `libGL.so.1`.
    pub fn build_linked(&self, source: &str) -> PathBuf {
        self.compile(source, &[&library_path(), "-ldl".as_ref(), "-pthread".as_ref()])
    }

    /// Compiles a C or C++ file of the project with the system's libraries, as pkg-config names them.
    pub fn build_with(&self, source: &str, packages: &[&str]) -> PathBuf {
        let found = output(bare("pkg-config").args(["--cflags", "--libs"]).args(packages));
        if !found.status.success() {
            missing(&packages.join(" or "));
        }
        let flags = String::from_utf8_lossy(&found.stdout);
        self.compile(source, &Vec::from_iter(flags.split_whitespace().chain(["-fPIC", "-ldl", "-lm"]).map(Path::new)))
    }

    pub fn compile(&self, source: &str, libraries: &[&Path]) -> PathBuf {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let program = self.0.join(Path::new(source).file_stem().expect("the source has a name"));
        let [variable, name, standard] =
            if source.ends_with(".cpp") { ["CXX", "c++", "-std=c++17"] } else { ["CC", "cc", "-std=c11"] };
        let mut compiler = Command::new(std::env::var_os(variable).unwrap_or(name.into()));
        compiler.args([standard, "-Wall", "-Wextra", "-Werror", "-I"]).arg(root.join("examples"));
        succeed(compiler.arg(root.join(source)).args(libraries).arg("-o").arg(&program));
        program
    }

    /// `glassbox run -- PROGRAM`, with what it unpacks kept in this folder.
    pub fn glassbox_run(&self, program: impl AsRef<Path>) -> Command {
        let mut command = bare(env!("CARGO_BIN_EXE_glassbox"));
        command.env("XDG_CACHE_HOME", &self.0).args(["run", "--"]).arg(program.as_ref());
        command
    }

    /// A program with the variables of `glassbox env --glvnd`.
    pub fn under_glvnd(&self, program: impl AsRef<Path>) -> Command {
        let mut env = bare(env!("CARGO_BIN_EXE_glassbox"));
        let (lines, _) = succeed(env.env("XDG_CACHE_HOME", &self.0).args(["env", "--glvnd", "--format", "plain"]));
        let mut command = bare(program);
        command.envs(lines.lines().filter_map(|line| line.split_once('=')));
        command
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // What is left behind goes with `cargo clean`.
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// A command without cargo's library path, and off the user's screen.
pub fn bare(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    for variable in ["LD_LIBRARY_PATH", "LD_PRELOAD", "DISPLAY", "WAYLAND_DISPLAY"] {
        command.env_remove(variable);
    }
    command
}

/// A command whose only way to the driver is `LD_PRELOAD`.
pub fn preloaded(program: impl AsRef<Path>) -> Command {
    let mut command = bare(program);
    command.env("LD_PRELOAD", library_path());
    command
}

/// Runs a command to its end. The case is not supported if the program is not installed.
#[track_caller]
pub fn output(command: &mut Command) -> Output {
    match command.output() {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => missing(&command.get_program().to_string_lossy()),
        result => result.expect("the program starts"),
    }
}

/// The standard output and standard error of a command that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> (String, String) {
    let output = output(command);
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    (stdout, stderr)
}
