//! What a successful link makes.

use super::binary::Recipe;
use crate::InactiveUniform;
use crate::exec::shader::Kernel;
use crate::glsl::Stage;
use crate::glsl::types::{Opaque, Texture};
use crate::journal::format::ProgramKey;
use crate::link::table::Leaf;
use crate::link::{self, Table};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Uniform,
    Storage,
}

/// A linked program with the values that the application can change. Those are atomic words, so that contexts on
/// several threads can share a program with no lock; ordering their changes is up to the application (GL 4.6 §5.3).
pub struct Executable {
    pub program: link::Program,
    /// What it was linked from.
    pub recipe: Recipe,
    /// What the journal knows it by, if there is one.
    pub(in crate::gl) journal_key: Option<ProgramKey>,
    /// Worked out when a location of -1 first needs explaining.
    pub(in crate::gl) inactive_uniforms: OnceLock<Vec<InactiveUniform>>,
    /// The default block, laid out as [`Table::initial_words`].
    words: Box<[AtomicU32]>,
    /// By [`BlockKind`], then by block index.
    bindings: [Box<[AtomicU32]>; 2],
    /// By stage, each prepared at its first use so that linking does not pay for it.
    kernels: [OnceLock<Box<Kernel>>; 6],
    uses: OnceLock<Uses>,
}

/// The uniforms whose values a draw must look at.
#[derive(Default)]
pub struct Uses {
    /// The word that holds the unit of each sampler, and its type, in order of word.
    pub samplers: Vec<(usize, Texture)>,
    pub images: Vec<usize>,
    pub builtin_uniforms: bool,
}

impl Uses {
    fn of(program: &link::Program) -> Self {
        let mut uses = Self::default();
        for (name, uniform) in program.table.uniforms.named() {
            let words = uniform.word_offset.map_or(0..0, |first| first as usize..(first + uniform.array_size) as usize);
            match uniform.ty {
                Leaf::Opaque(Opaque::Sampler(shape)) => uses.samplers.extend(words.map(|word| (word, shape))),
                Leaf::Opaque(Opaque::Image(_)) => uses.images.extend(words),
                _ => uses.builtin_uniforms |= name.starts_with("gl_"),
            }
        }
        // Unused elements and members stay at unit 0, where they must not clash with a sampler that is used.
        if !uses.samplers.is_empty() {
            let mut is_read = vec![false; program.table.initial_words.len()];
            for words in program.stages.iter().flat_map(|stage| stage.uniform_reads()) {
                is_read.iter_mut().take(words.end as usize).skip(words.start as usize).for_each(|word| *word = true);
            }
            uses.samplers.retain(|&(word, _)| is_read[word]);
        }
        uses
    }
}

impl Executable {
    pub fn new(program: link::Program, recipe: Recipe) -> Self {
        let table = &program.table;
        let words = table.initial_words.iter().map(|&word| word.into()).collect();
        let bindings = [&table.uniform_blocks, &table.storage_blocks]
            .map(|blocks| blocks.iter().map(|block| block.binding.into()).collect());
        Self {
            program,
            recipe,
            journal_key: None,
            inactive_uniforms: OnceLock::new(),
            words,
            bindings,
            kernels: Default::default(),
            uses: OnceLock::new(),
        }
    }

    pub fn uses(&self) -> &Uses {
        self.uses.get_or_init(|| Uses::of(&self.program))
    }

    /// What runs a stage, if the program has it.
    pub fn kernel(&self, stage: Stage) -> Option<&Kernel> {
        let linked = self.program.stage(stage)?;
        Some(self.kernels[stage as usize].get_or_init(|| Box::new(Kernel::new(linked))))
    }

    #[inline]
    pub fn table(&self) -> &Table {
        &self.program.table
    }

    #[inline]
    pub fn word(&self, offset: usize) -> u32 {
        self.words[offset].load(Ordering::Relaxed)
    }

    #[inline]
    pub(in crate::gl) fn set_word(&self, offset: usize, word: u32) {
        self.words[offset].store(word, Ordering::Relaxed);
    }

    /// The buffer binding point of a block.
    pub fn binding(&self, kind: BlockKind, block: usize) -> u32 {
        self.bindings[kind as usize][block].load(Ordering::Relaxed)
    }

    pub(super) fn set_binding(&self, kind: BlockKind, block: usize, binding: u32) {
        self.bindings[kind as usize][block].store(binding, Ordering::Relaxed);
    }
}
