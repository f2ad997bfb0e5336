//! What each stage uses of the things that GL limits.

use crate::glsl::{Stage, StageSet, limits};
use crate::link::error::{LinkResult, StageShader, within};

#[derive(Clone, Copy)]
pub enum Cost {
    Components,
    Samplers,
    Images,
    Counters,
    UniformBlocks,
    StorageBlocks,
}

/// In the order of [`Cost`]: what is counted, the limit in one stage, and GL's name for it.
const LIMITS: [(&str, u32, &str); 6] = [
    ("components of active uniforms", limits::UNIFORM_COMPONENTS, "GL_MAX_*_UNIFORM_COMPONENTS"),
    ("active samplers", limits::TEXTURE_IMAGE_UNITS, "GL_MAX_*_TEXTURE_IMAGE_UNITS"),
    ("active images", limits::IMAGE_UNIFORMS, "GL_MAX_*_IMAGE_UNIFORMS"),
    ("active atomic counters", limits::ATOMIC_COUNTERS, "GL_MAX_*_ATOMIC_COUNTERS"),
    ("active uniform blocks", limits::UNIFORM_BLOCKS, "GL_MAX_*_UNIFORM_BLOCKS"),
    ("active storage blocks", limits::STORAGE_BLOCKS, "GL_MAX_*_SHADER_STORAGE_BLOCKS"),
];

// Of the limits on a whole program, only that on counters can be passed while every stage is within its own.
const _: () = {
    const STAGES: u32 = 5;
    assert!(limits::ATOMIC_COUNTER_BINDINGS <= limits::ATOMIC_COUNTER_BUFFERS);
    assert!(STAGES * limits::ATOMIC_COUNTER_BUFFERS <= limits::COMBINED_ATOMIC_COUNTER_BUFFERS);
    assert!(STAGES * limits::TEXTURE_IMAGE_UNITS <= limits::COMBINED_TEXTURE_IMAGE_UNITS);
    assert!(STAGES * limits::IMAGE_UNIFORMS <= limits::COMBINED_IMAGE_UNIFORMS);
    assert!(STAGES * limits::UNIFORM_BLOCKS <= limits::COMBINED_UNIFORM_BLOCKS);
    assert!(STAGES * limits::STORAGE_BLOCKS <= limits::COMBINED_STORAGE_BLOCKS);
    let outputs = STAGES * (limits::IMAGE_UNIFORMS + limits::STORAGE_BLOCKS) + limits::DRAW_BUFFERS;
    assert!(outputs <= limits::COMBINED_OUTPUT_RESOURCES);
};

#[derive(Default)]
pub struct Budget {
    /// By stage, then by [`Cost`].
    spent: [[u64; LIMITS.len()]; 6],
    /// One bit for each binding that has an active counter.
    counter_bindings: u32,
}

impl Budget {
    pub fn spend(&mut self, stages: StageSet, cost: Cost, amount: u64) {
        for stage in stages.iter() {
            let spent = &mut self.spent[stage as usize][cost as usize];
            *spent = spent.saturating_add(amount);
        }
    }

    /// The most that one stage uses of the default block.
    pub fn components(&self) -> usize {
        self.spent.iter().map(|spent| spent[Cost::Components as usize]).max().unwrap_or(0) as usize
    }

    pub fn use_counter_binding(&mut self, binding: u32) {
        self.counter_bindings |= 1 << binding;
    }

    pub fn counter_bindings(&self) -> impl Iterator<Item = u32> {
        (0..limits::ATOMIC_COUNTER_BINDINGS).filter(|binding| self.counter_bindings >> binding & 1 != 0)
    }

    pub fn check(&self) -> LinkResult {
        for (stage, spent) in Stage::ALL.into_iter().zip(self.spent) {
            for (count, (things, limit, limit_name)) in spent.into_iter().zip(LIMITS) {
                within(count, limit, StageShader(stage), things, limit_name)?;
            }
        }
        let counters = self.spent.iter().map(|spent| spent[Cost::Counters as usize]).sum();
        let (things, limit_name) = ("atomic counters, counted in each stage", "GL_MAX_COMBINED_ATOMIC_COUNTERS");
        within(counters, limits::COMBINED_ATOMIC_COUNTERS, "program", things, limit_name)
    }
}
