//! Buffer ranges that are smaller than the blocks that read them (GL 4.6 §7.6.3, §7.7.2, §7.8).

use crate::gl::Context;
use crate::gl::buffer::{BufferRange, IndexedTarget};
use crate::gl::enums::*;
use crate::gl::program::{BlockKind, Executable};
use crate::glsl::Stage;
use crate::journal::Identity;
use crate::journal::format::{Finding, ShortBuffer};

/// What a program needs at one binding point.
#[derive(Clone, Copy)]
struct Need<'a> {
    target: IndexedTarget,
    binding: u32,
    block: Option<&'a str>,
    bytes: usize,
}

impl Need<'_> {
    fn target_and_noun(self) -> (GLenum, &'static str) {
        match self.target {
            IndexedTarget::Uniform => (GL_UNIFORM_BUFFER, "uniform block"),
            IndexedTarget::ShaderStorage => (GL_SHADER_STORAGE_BUFFER, "storage block"),
            _ => (GL_ATOMIC_COUNTER_BUFFER, "the atomic counter buffer"),
        }
    }

    fn sentence(self, range: Option<&BufferRange>) -> String {
        let (Need { binding, bytes, .. }, (_, noun)) = (self, self.target_and_noun());
        let subject = self.block.map_or_else(|| noun.to_owned(), |block| format!("{noun} `{block}`"));
        let found = match range {
            None => "no buffer".to_owned(),
            Some(range) if range.size == Some(usable(range)) => format!("a range of {} bytes", usable(range)),
            Some(range) if range.size.is_none() => format!("a buffer of {} bytes", usable(range)),
            Some(range) => format!("a range with {} bytes before its buffer ends", usable(range)),
        };
        format!("{subject} needs {bytes} bytes, but binding {binding} has {found}")
    }
}

fn needs(executable: &Executable) -> impl Iterator<Item = Need<'_>> {
    let table = executable.table();
    let kinds = [
        (IndexedTarget::Uniform, BlockKind::Uniform, &table.uniform_blocks),
        (IndexedTarget::ShaderStorage, BlockKind::Storage, &table.storage_blocks),
    ];
    let blocks = kinds.into_iter().flat_map(move |(target, kind, blocks)| {
        blocks.named().enumerate().map(move |(index, (name, block))| Need {
            target,
            binding: executable.binding(kind, index),
            block: Some(name),
            bytes: block.data_size as usize,
        })
    });
    blocks.chain(table.counter_buffers.iter().map(|buffer| Need {
        target: IndexedTarget::AtomicCounter,
        binding: buffer.binding,
        block: None,
        bytes: buffer.data_size as usize,
    }))
}

/// The bytes of a range that lie inside its buffer.
fn usable(range: &BufferRange) -> usize {
    range.buffer.size().saturating_sub(range.offset).min(range.size.unwrap_or(usize::MAX))
}

impl Context {
    /// A draw or a dispatch is about to run a program.
    #[inline]
    pub(in crate::gl) fn note_buffer_use(&mut self, executable: &Executable) {
        if self.is_observed() {
            self.check_used_ranges(executable);
        }
    }

    /// A binding point has changed. Only the journal hears of a short range here, since it may be meant for the next
    /// program.
    #[inline]
    pub(in crate::gl) fn note_buffer_binding(&mut self, target: IndexedTarget, binding: u32) {
        if self.journal.is_some() {
            self.check_bound_range(target, binding);
        }
    }

    #[cold]
    fn check_used_ranges(&mut self, executable: &Executable) {
        for need in needs(executable) {
            let range = self.bound_range(need.target, need.binding);
            if range.map_or(0, usable) < need.bytes {
                self.write_short_range(executable, need, range, true);
                if self.debug.output {
                    let (id, text) = (need.target_and_noun().0, need.sentence(range));
                    self.debug.report(GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, GL_DEBUG_SEVERITY_MEDIUM, id, text);
                }
            }
        }
    }

    #[cold]
    fn check_bound_range(&mut self, target: IndexedTarget, binding: u32) {
        let Some(range) = self.bound_range(target, binding).cloned() else { return };
        // A buffer is often bound before it has its data.
        let bytes = if range.buffer.size() == 0 { range.size.unwrap_or(usize::MAX) } else { usable(&range) };
        let in_use = |stage| Some(self.programs.stage_program(stage)?.executable().clone());
        let mut executables = Vec::from_iter(Stage::ALL.into_iter().filter_map(in_use));
        executables.dedup_by(|one, other| std::sync::Arc::ptr_eq(one, other));
        for executable in &executables {
            needs(executable)
                .filter(|need| need.target == target && need.binding == binding && bytes < need.bytes)
                .for_each(|need| self.write_short_range(executable, need, Some(&range), false));
        }
    }

    fn write_short_range(&self, executable: &Executable, need: Need, range: Option<&BufferRange>, used: bool) {
        let Some(journal) = self.journal else { return };
        let (key, target, bound) = (executable.journal_key, need.target_and_noun().0, range.map(usable));
        let identity = Identity::in_series(("range", key, target, need.block, used), (need.binding, bound));
        journal.note_finding(identity, key, || {
            Finding::ShortBuffer(ShortBuffer {
                block: need.block.map(str::to_owned),
                target: EnumName(target).to_string(),
                binding: need.binding,
                needed: need.bytes as u64,
                bound: bound.unwrap_or(0) as u64,
                used,
                message: need.sentence(range),
            })
        });
    }
}
