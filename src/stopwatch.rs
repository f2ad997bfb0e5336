//! Times the phases of a compile and link, for the `phases` benchmark.

use crate::glsl::phase::stopwatch::laps;
use crate::glsl::{self, Options};
use crate::link::{self, LinkOptions};
use std::time::Duration;

pub use crate::glsl::phase::Phase;
pub use crate::glsl::phase::stopwatch::PHASES;

/// Compiles and links a `.shader_test`, and gives the time of each phase. `None` if it does not link.
pub fn time(file: &[u8]) -> Option<[Duration; PHASES.len()]> {
    let test = crate::shader_test::parse(file);
    laps(|| {
        let compile = |(stage, text): &(_, Vec<u8>)| glsl::compile(*stage, text, &Options::default()).shader;
        let shaders = test.shaders.iter().map(compile).collect::<Option<Vec<_>>>()?;
        link::link(&shaders.iter().collect::<Vec<_>>(), &LinkOptions::default()).program.map(drop)
    })
}
