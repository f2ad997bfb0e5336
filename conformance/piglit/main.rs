//! Runs Debian's piglit on the driver.
//!
//! ```text
//! cargo test --test piglit -- [--command PATH/TO/glassbox] [--every N] [LIST...]
//! ```
//!
//! A list is a `.txt` file beside this one. Each line is a folder of piglit, whose tests may skip for an extension that
//! the driver lacks, or a command, which must pass. `known-misses.txt` names the tests that are left out, and why.

mod discover;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use rayon::prelude::*;

use self::discover::Test;

const LISTS: [&str; 4] = ["api", "compiler", "linker", "execution"];
const TIMEOUT_SECONDS: &str = "120";

struct Runner {
    glassbox: PathBuf,
    piglit: PathBuf,
}

#[derive(PartialEq)]
enum Outcome {
    Pass,
    Skip,
    Fail,
}

impl Runner {
    fn output(&self, program: &Path, arguments: &[String]) -> String {
        let mut command = Command::new("timeout");
        command.arg(TIMEOUT_SECONDS).arg(&self.glassbox).args(["run", "--"]).arg(program).args(arguments);
        command
            .current_dir(&self.piglit)
            .env("PIGLIT_PLATFORM", "surfaceless_egl")
            .env("PIGLIT_SOURCE_DIR", &self.piglit);
        let output = command.output().expect("`timeout` is installed");
        let text = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        if output.status.code().is_some_and(|code| code <= 1) { text } else { format!("{text}\n{}", output.status) }
    }

    fn run(&self, test: &Test) -> Outcome {
        let output = self.output(&self.piglit.join("bin").join(&test.command[0]), &test.command[1..]);
        match output.lines().last().and_then(|line| line.strip_prefix("PIGLIT: {\"result\": \"")) {
            Some(result) if result.starts_with("pass") => Outcome::Pass,
            Some(result) if result.starts_with("skip") && test.may_skip => Outcome::Skip,
            _ => {
                println!("Fail: {}\n{output:.1500}", test.command.join(" "));
                Outcome::Fail
            }
        }
    }
}

fn main() -> ExitCode {
    let piglit = format!("/usr/lib/{}-linux-gnu/piglit", std::env::consts::ARCH).into();
    let mut runner = Runner { glassbox: env!("CARGO_BIN_EXE_glassbox").into(), piglit };
    let (mut lists, mut every, mut arguments) = (Vec::new(), 1, std::env::args().skip(1));
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().unwrap_or_else(|| panic!("{argument} needs a value"));
        match argument.as_str() {
            "--command" => runner.glassbox = std::fs::canonicalize(value()).expect("the command exists"),
            "--every" => every = value().parse().expect("--every takes a number"),
            _ => lists.push(argument),
        }
    }
    if lists.is_empty() {
        lists = LISTS.map(String::from).to_vec();
    }
    assert!(runner.piglit.is_dir(), "install Debian's piglit and waffle-utils");
    let about = runner.output(Path::new("wflinfo"), &["-p", "surfaceless_egl", "-a", "gl"].map(String::from));
    assert!(about.contains("renderer string: Glassbox"), "another driver answered:\n{about}");

    let (mut passed, mut failed) = (0, 0);
    for list in lists {
        let tests: Vec<Test> = discover::list(&runner.piglit, &list).into_iter().step_by(every).collect();
        let outcomes: Vec<Outcome> = tests.par_iter().map(|test| runner.run(test)).collect();
        let [pass, skip, fail] = [Outcome::Pass, Outcome::Skip, Outcome::Fail]
            .map(|kind| outcomes.iter().filter(|&outcome| *outcome == kind).count());
        println!("{list}: {pass} pass, {fail} fail, {skip} skip");
        // A driver that offered nothing would skip its way through.
        assert!(pass > skip, "most of the list `{list}` was skipped");
        (passed, failed) = (passed + pass, failed + fail);
    }
    println!("{passed} passed, {failed} failed");
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
