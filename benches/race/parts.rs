//! The races. Each adds rows to the results.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::driver::{Driver, GLASSBOX, RIVALS, timed};
use crate::programs::{self, EXTENSIONS};
use crate::results::{Results, Unit};
use crate::shaders::Growth;

const ROUNDS: usize = 5;

type Part = fn(&[PathBuf], &mut Results);

pub const ALL: [(&str, Part); 6] =
    [("link", link), ("start", start), ("growth", growth), ("threads", threads), ("draw", draw), ("glmark2", glmark2)];

/// For each line that both workers print with a number in `column`, the two numbers.
fn column(sides: &[Vec<Vec<f64>>; 2], column: usize) -> Vec<[f64; 2]> {
    sides[0]
        .iter()
        .zip(&sides[1])
        .filter_map(|(ours, theirs)| Some([*ours.get(column)?, *theirs.get(column)?]))
        .collect()
}

fn both(task: &[&str]) -> [Vec<Vec<f64>>; 2] {
    RIVALS.map(|driver| driver.work(task).rows)
}

/// As [`both`], with the least of each number over rounds. One slow spell can cover a whole quick worker.
fn least_of_rounds(task: &[&str]) -> [Vec<Vec<f64>>; 2] {
    let mut least = both(task);
    for round in (1..ROUNDS).map(|_| both(task)) {
        let numbers = round.into_iter().flatten().flatten();
        least.iter_mut().flatten().flatten().zip(numbers).for_each(|(least, number)| *least = least.min(number));
    }
    least
}

/// The pairs of one line of a task, from workers that take turns, since the machine's speed drifts.
fn in_turns(drivers: [Driver; 2], task: &str) -> impl Fn(usize) -> Vec<[f64; 2]> + use<> {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| column(&drivers.map(|driver| driver.work(&[task]).rows), 0)).collect();
    move |line| rounds.iter().map(|round| round[line]).collect()
}

fn whole_processes(task: &str) -> Vec<[f64; 2]> {
    (0..20).map(|_| RIVALS.map(|driver| driver.work(&[task]).seconds)).collect()
}

fn link(folders: &[PathBuf], results: &mut Results) {
    let mut all = [Vec::new(), Vec::new()];
    for folder in folders {
        let sides = least_of_rounds(&["link", &folder.to_string_lossy()]);
        let refused =
            sides[0].iter().zip(&sides[1]).filter(|(ours, theirs)| ours.is_empty() && !theirs.is_empty()).count();
        assert_eq!(refused, 0, "Glassbox refused programs of {} that its peer links", folder.display());
        let (links, name) = (column(&sides, 0), folder.file_name().unwrap_or_default().display());
        results.add(&format!("Compile and link: {name}, {} programs", links.len()), Unit::Seconds, &links);
        all.iter_mut().zip(sides).for_each(|(all, side)| all.extend(side));
    }
    for (index, query) in
        ["glGetActiveUniform", "glGetActiveUniformsiv", "glGetUniformLocation"].into_iter().enumerate()
    {
        results.add(&format!("`{query}`"), Unit::Seconds, &column(&all, index + 1));
    }
}

fn start(folders: &[PathBuf], results: &mut Results) {
    results.add("A process with one context and one program", Unit::Seconds, &whole_processes("start"));
    let footprints = both(&["footprint"]);
    results.add("Peak memory of that process", Unit::Bytes, &column(&footprints, 0));
    results.add("Libraries that it loads, beyond libc", Unit::Bytes, &column(&footprints, 1));
    let programs = programs::find(&folders[0]);
    let pairs: Vec<_> =
        programs.iter().step_by(programs.len().div_ceil(40).max(1)).filter_map(|program| reflect(program)).collect();
    results.add("`glassbox reflect`, against `glslangValidator -l -q`", Unit::Seconds, &pairs);
}

/// `None` if either command is missing or refuses the program.
fn reflect(program: &Path) -> Option<[f64; 2]> {
    let write = |(index, (stage, text)): (usize, (_, Vec<u8>))| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("race-{index}.{}", EXTENSIONS[stage as usize]));
        std::fs::write(&path, text).expect("the target folder is writable");
        path
    };
    let files: Vec<_> = programs::read(program).into_iter().enumerate().map(write).collect();
    let seconds = |command: &mut Command| Some(timed(command.args(&files).env_remove("LD_LIBRARY_PATH"))?.1);
    Some([
        seconds(Command::new(GLASSBOX).arg("reflect"))?,
        seconds(Command::new("glslangValidator").args(["-l", "-q"]))?,
    ])
}

fn growth(_: &[PathBuf], results: &mut Results) {
    let pairs = in_turns(RIVALS, "growth");
    for (line, kind) in Growth::ALL.into_iter().enumerate() {
        let kind = format!("{kind:?}").to_lowercase();
        results.add(&format!("Time for 2,000 {kind} over time for 200"), Unit::Times, &pairs(line));
    }
}

fn threads(_: &[PathBuf], results: &mut Results) {
    results.add("Links from two threads over links from one", Unit::Times, &in_turns(RIVALS, "threads")(0));
}

fn draw(_: &[PathBuf], results: &mut Results) {
    results.add("A process that draws 256x256 and reads it back", Unit::Seconds, &whole_processes("frame"));
    let pairs = in_turns(RIVALS, "compute");
    for (line, name) in ["arithmetic", "reduction"].into_iter().enumerate() {
        results.add(&format!("Compute over a million elements: {name}"), Unit::Seconds, &pairs(line));
    }
    results.add("A 1024x1024 frame with 16 lights", Unit::Seconds, &in_turns(RIVALS, "fill")(0));
    let cores = in_turns([Driver::Glassbox, Driver::OneThread], "fill")(0);
    results.add("That frame on all cores, against itself on one", Unit::Seconds, &cores);
}

/// Needs glmark2 and an X display.
fn glmark2(_: &[PathBuf], results: &mut Results) {
    let frames = RIVALS.map(|driver| {
        let arguments = ["--off-screen", "--size", "800x600", "--benchmark", ":duration=1"];
        let (text, _) = timed(driver.command("glmark2").args(arguments)).unwrap_or_default();
        if let Some(renderer) = text.lines().find(|line| line.contains("GL_RENDERER")) {
            driver.check_renderer(renderer);
        }
        let seconds =
            |line: &str| Some(line.split_once("FrameTime:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1e3);
        text.lines().filter(|line| line.starts_with('[')).map(|line| Vec::from_iter(seconds(line))).collect()
    });
    let scenes = column(&frames, 0);
    results.add(&format!("A frame of glmark2 at 800x600, {} scenes", scenes.len()), Unit::Seconds, &scenes);
}
