//! Races Glassbox against the system's OpenGL driver, in one run.
//!
//! ```text
//! cargo bench --bench race -- [--only PART,...] [--chart FILE.svg] [FOLDER...]
//! ```
//!
//! The parts are `link`, `start`, `growth`, `threads`, `draw` and `glmark2`. A folder holds `.shader_test` files, or
//! shaders whose stages share a stem. Each measurement runs in a new process: this program again, as a worker.

#[path = "../../conformance/client/mod.rs"]
pub mod client;
#[path = "../../src/shader_test.rs"]
pub mod shader_test;
#[path = "../common/shaders.rs"]
pub mod shaders;
#[path = "../../src/glsl"]
pub mod glsl {
    #[expect(dead_code, reason = "only the enum is needed here")]
    pub mod stage;
    pub use stage::Stage;
}

mod driver;
mod parts;
mod programs;
mod results;
mod scenes;
mod worker;

use std::path::PathBuf;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [first, task @ ..] = &arguments[..]
        && first == "--worker"
    {
        return worker::run(task);
    }
    let (mut only, mut chart, mut folders, mut arguments) = (None, None, Vec::new(), arguments.into_iter());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--only" => only = arguments.next(),
            "--chart" => chart = arguments.next(),
            _ => folders.push(PathBuf::from(argument)),
        }
    }
    if folders.is_empty() {
        folders.push(PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")));
    }
    println!("Against {}", driver::Driver::System.work(&["start"]).renderer);
    let mut results = results::Results::new();
    for (name, race) in parts::ALL {
        if only.as_ref().is_none_or(|only| only.split(',').any(|part| part == name)) {
            race(&folders, &mut results);
        }
    }
    if let Some(path) = chart {
        std::fs::write(&path, results.chart()).unwrap_or_else(|error| panic!("{path}: {error}"));
    }
}
