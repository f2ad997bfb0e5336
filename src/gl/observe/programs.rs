//! Compiles and links.

use crate::Reflection;
use crate::gl::Context;
use crate::gl::program::{Compilation, Outcome, ProgramName};
use crate::journal::format::{Finding, Program, ProgramKey, Shader};
use crate::journal::{self, Identity, Journal};
use std::sync::Arc;

impl Context {
    pub(in crate::gl) fn note_failed_compile(&self, compilation: &Compilation) {
        let Some(journal) = self.journal else { return };
        let identity = Identity::of(("compile", compilation.stage as u8, &compilation.text)).failure(true);
        journal.note_finding(identity, None, || Finding::CompileFailure { shader: shader(compilation) });
    }

    #[inline]
    pub(in crate::gl) fn note_link(&self, name: ProgramName, shaders: &[Arc<Compilation>], outcome: &mut Outcome) {
        if let Some(journal) = self.journal {
            let key = write_link(journal, name, shaders, outcome);
            outcome.0.iter_mut().for_each(|executable| executable.journal_key = Some(key));
        }
    }
}

#[cold]
fn write_link(journal: &Journal, name: ProgramName, shaders: &[Arc<Compilation>], outcome: &Outcome) -> ProgramKey {
    let (executable, log) = outcome;
    let sources = Vec::from_iter(shaders.iter().map(|shader| (shader.stage as u8, &shader.text)));
    let key = journal::hash((sources, log, executable.as_ref().map(|executable| executable.recipe.encode())));
    let trees = Vec::from_iter(shaders.iter().filter_map(|compilation| compilation.shader.as_ref()));
    journal.note_link(key, name.0, || Program {
        shaders: shaders.iter().map(|compilation| shader(compilation)).collect(),
        log: log.clone(),
        reflection: executable.as_ref().map(|executable| Reflection::of(&executable.program, &trees)),
    });
    if executable.is_none() {
        let identity = Identity::of(("failed link", key)).failure(true);
        journal.note_finding(identity, Some(key), || Finding::LinkFailure { log: log.clone() });
    }
    key
}

fn shader(compilation: &Compilation) -> Shader {
    Shader { stage: compilation.stage.to_string(), source: compilation.listing(), log: compilation.log.clone() }
}
