//! What the fuzz targets and the mutation test ask of any input. Only they build it.

use crate::glsl::{self, Log, Options};
use crate::link::{self, LinkOptions};
use crate::shader_test::ShaderTest;
use crate::spirv::{self, Specialization};

#[cfg(fuzzing)]
pub fn preprocess(text: &[u8]) {
    let mut log = Log::default();
    let output = glsl::preprocess::preprocess(glsl::Stage::Fragment, text, &Options::default(), &mut log);
    check_log(&log, output.is_some());
}

/// The input is a `.shader_test`.
#[cfg(fuzzing)]
pub fn compile_and_link(file: &[u8]) {
    check_program(&crate::shader_test::parse(file));
}

/// Returns whether the program links.
pub(crate) fn check_program(test: &ShaderTest) -> bool {
    let compile = |(stage, text): &(_, Vec<u8>)| {
        let compiled = glsl::compile(*stage, text, &Options::default());
        check_log(&compiled.log, compiled.shader.is_some());
        compiled.shader
    };
    let Some(shaders) = test.shaders.iter().map(compile).collect::<Option<Vec<_>>>() else { return false };
    links(&shaders, test.separable)
}

/// The input is a SPIR-V module. Returns whether its first entry point links by itself.
pub fn specialize_and_link(module: &[u8]) -> bool {
    let first = spirv::entry_points(module, "").ok().and_then(|entries| entries.into_iter().next());
    let (stage, entry) = first.unwrap_or((glsl::Stage::Vertex, "main".into()));
    let specialized = spirv::specialize(stage, module, &Specialization { entry, constants: Vec::new() }, None);
    check_log(&specialized.log, specialized.shader.is_some());
    specialized.shader.is_some_and(|shader| links(&[shader], true))
}

fn links(shaders: &[glsl::Shader], separable: bool) -> bool {
    let linked = link::link(&shaders.iter().collect::<Vec<_>>(), &LinkOptions { separable, ..Default::default() });
    check_log(&linked.log, linked.program.is_some());
    linked.program.is_some()
}

fn check_log(log: &Log, succeeded: bool) {
    let text = log.to_string();
    assert_ne!(succeeded, log.has_errors(), "{text}");
    assert!(!text.contains('\0'), "a C string cannot hold this log: {text}");
    assert!(!log.diagnostics().iter().any(|diagnostic| diagnostic.message.starts_with("internal error")), "{text}");
}
