//! What the fixtures cannot show: link options, stored values, inputs too large for a file, and random layouts.

mod layouts;
mod limits;
mod options;

use super::{LinkOptions, Program, link};
use crate::glsl::{self, Stage};

/// The program, or the log. Sources are GLSL 4.50, and must compile.
fn link_with(sources: &[(Stage, &str)], options: &LinkOptions) -> Result<Program, String> {
    let compile = |&(stage, source): &(Stage, &str)| {
        let compiled = glsl::compile(stage, format!("#version 450\n{source}").as_bytes(), &glsl::Options::default());
        compiled.shader.unwrap_or_else(|| panic!("{}", compiled.log))
    };
    let shaders: Vec<_> = sources.iter().map(compile).collect();
    let linked = link(&shaders.iter().collect::<Vec<_>>(), options);
    linked.program.ok_or_else(|| linked.log.to_string())
}

fn link_vertex(source: &str) -> Result<Program, String> {
    link_with(&[(Stage::Vertex, source)], &LinkOptions::default())
}

#[track_caller]
fn assert_refused(result: Result<Program, String>, reason: &str) {
    let log = result.map(drop).expect_err("the program linked");
    assert!(log.contains(reason), "{log}");
}
